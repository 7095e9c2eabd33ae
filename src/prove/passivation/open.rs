//! The moves of open terms, as a base answers them, and a quick test that tells terms apart.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;

use super::arena::Arena;
use super::complementary::{RESIDUE, Site};
use super::store::{Bounded, Edit, Head, NIL, Name, Process};
use crate::check::passivation::congruence::fresh;
use crate::prove::deeply;
use crate::syntax::ids::HashMap;
use crate::syntax::passivation::Symbol;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct OpenMove {
    /// What acts, the running variable that it meets, and how many names it extrudes.
    pub label: (Head, Option<Name>, usize),
    /// The message, if there is one, and the continuation.
    pub targets: Vec<Process>,
    /// It is another move with its extruded names in another order, and needs no answer.
    pub is_variant: bool,
}

impl Arena<'_> {
    /// The names (`x`) or variables (`X`) that the checker takes as fresh for these terms.
    pub fn fresh(&mut self, stem: char, count: usize, terms: &[Process]) -> Vec<Symbol> {
        let taken: Vec<_> = terms.iter().map(|&term| self.store().names(term)).collect();
        let is_taken = |symbol| taken.iter().any(|names| names.contains(&Name::Free(symbol)));
        fresh(&mut self.ledger.terms, stem, count, is_taken)
    }

    /// The moves of one side of a pair.
    pub fn open_moves(&mut self, process: Process, pair: [Process; 2]) -> Bounded<Vec<OpenMove>> {
        let (offers, variables) = (self.semantics.offers(process)?, self.fresh('X', 2, &pair));
        let silent = |&target| OpenMove {
            label: (Head::Tau, None, 0),
            targets: vec![target],
            is_variant: false,
        };
        let mut moves: Vec<OpenMove> = offers.silent.iter().map(silent).collect();
        for site in &offers.sites {
            let (extruded, message, rest) = self.semantics.concretion(site, &[])?;
            let mut orders = vec![Vec::new()];
            for (count, name) in (1..).zip(self.fresh('x', extruded.len(), &pair)) {
                self.store().spend(orders.len() * count * count)?;
                let insert = |order: Vec<Symbol>| {
                    (0..count).map(move |at| [&order[..at], &[name], &order[at..]].concat())
                };
                orders = orders.into_iter().flat_map(insert).collect();
            }
            for (index, order) in orders.iter().enumerate() {
                let mut targets =
                    Vec::from_iter(site.message.map(|_| message).into_iter().chain([rest]));
                let open = [Name::Hole, RESIDUE].into_iter().chain(extruded.iter().copied());
                for (old, &new) in open.zip(variables.iter().chain(order)) {
                    for target in &mut targets {
                        *target = self.store().edit(*target, Edit::Rename(old, Name::Free(new)))?;
                    }
                }
                let label = (site.head, site.partner, extruded.len());
                moves.push(OpenMove { label, targets, is_variant: index > 0 });
            }
        }
        Ok(moves)
    }
}

/// Hashes of what a few rounds see of a term in which each variable is a prefix of its own. Terms
/// that a base equates have equal hashes.
#[derive(Default)]
pub struct Glances(HashMap<(Process, u32), u64>);

impl Glances {
    pub fn agree(
        &mut self,
        arena: &mut Arena,
        [left, right]: [Process; 2],
        rounds: u32,
    ) -> Bounded<bool> {
        for round in 0..=rounds {
            if self.of(arena, left, round)? != self.of(arena, right, round)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn of(&mut self, arena: &mut Arena, process: Process, rounds: u32) -> Bounded<u64> {
        arena.store().spend(1)?;
        if let Some(&known) = self.0.get(&(process, rounds)) {
            return Ok(known);
        }
        let mut seen = Vec::new();
        if let Some(fewer) = rounds.checked_sub(1) {
            let offers = arena.semantics.offers(process)?;
            for &target in &offers.silent {
                seen.push(hash(deeply(|| self.of(arena, target, fewer))?));
            }
            for site in offers.sites.iter().filter(|site| site.partner.is_none()) {
                seen.push(deeply(|| self.after(arena, site, fewer))?);
            }
        }
        seen.sort_unstable();
        seen.dedup();
        // In HOP too, since the attacker can reach every prefix.
        let glance = hash((arena.store().names(process), seen));
        self.0.insert((process, rounds), glance);
        Ok(glance)
    }

    fn after(&mut self, arena: &mut Arena, site: &Site, rounds: u32) -> Bounded<u64> {
        let (extruded, message, rest) = arena.semantics.concretion(site, &[])?;
        let received = match site.head {
            Head::Input(..) => arena.store().make(Head::Variable(Name::Captured(rounds)), &[])?,
            _ => NIL,
        };
        let mut targets =
            [message, arena.store().edit(rest, Edit::Substitute(Name::Hole, received))?];
        for &name in &extruded {
            for target in &mut targets {
                *target = arena.store().restrict(name, *target)?;
            }
        }
        let glances = [self.of(arena, targets[0], rounds)?, self.of(arena, targets[1], rounds)?];
        Ok(hash((site.head, extruded.len(), glances)))
    }
}

/// The seed is fixed, so that a question always gets the same evidence.
fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}
