//! Joins terms by a chain: a strong base, and in the weak game erasures and a relation.

use super::arena::Arena;
use super::base::{Goal, Search, sorted};
use super::store::{Bounded, Head, Process};
use super::up_to::Relation;
use crate::cert::passivation::{Chain, Link};
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::passivation::Calculus;

/// How many restrictions and sums of one term are rewritten before its `tau.` are erased.
const UNFOLDINGS: u32 = 100;

#[derive(Default)]
pub struct Joiner {
    strong: Search,
    relation: Relation,
    erasures: Vec<Goal>,
    games: Vec<Goal>,
    joined: HashSet<Goal>,
    reduced: HashMap<Process, Process>,
}

impl Joiner {
    /// Extends the chain so that it joins two terms, if that takes about so many steps at most.
    pub fn join(&mut self, arena: &mut Arena, goal: Goal, steps: u64) -> bool {
        if self.joined.contains(&sorted(goal)) {
            return true;
        }
        self.allow(arena, if arena.weak { steps / 4 } else { steps });
        let is_joined = self.strong.equate(arena, goal) == Ok(true)
            || arena.weak && self.weakly(arena, goal, steps / 4);
        self.joined.extend(is_joined.then_some(sorted(goal)));
        is_joined
    }

    fn allow(&mut self, arena: &mut Arena, steps: u64) {
        self.strong.floor = arena.store().steps_left().saturating_sub(steps);
    }

    fn weakly(&mut self, arena: &mut Arena, goal: Goal, steps: u64) -> bool {
        let goal = goal.map(|term| self.reduce(arena, term, steps / 2));
        self.allow(arena, steps);
        if self.strong.equate(arena, goal) == Ok(true) {
            return true;
        }
        self.allow(arena, steps);
        let is_won = arena.variables(&goal).is_empty()
            && self.relation.relate(arena, &mut self.strong, goal) == Ok(true);
        self.games.extend(is_won.then_some(goal));
        is_won
    }

    /// A term that the chain joins with this one, and that has as few silent steps as it can.
    pub fn reduce(&mut self, arena: &mut Arena, start: Process, steps: u64) -> Process {
        if let Some(&known) = self.reduced.get(&start) {
            return known;
        }
        self.allow(arena, steps);
        let (mut term, mut budget) = (start, UNFOLDINGS);
        loop {
            term = self.strong.unfold(arena, term, &mut budget).unwrap_or(term);
            match erasure(arena, term) {
                Ok(erased) if erased != term => {
                    self.erasures.push([term, erased]);
                    term = erased;
                }
                _ => break,
            }
        }
        self.reduced.insert(start, term);
        term
    }

    pub fn write(&self, arena: &mut Arena) -> Chain {
        let base = self.strong.write(arena);
        let (pairs, products) = self.relation.write(arena);
        let mut write = |goal: &Goal| goal.map(|term| arena.write(term));
        let mut links: Vec<Link> =
            self.erasures.iter().map(|it| Link::Erasure(write(it))).collect();
        links.extend(self.games.iter().map(|it| Link::Game(write(it))));
        Chain { base, pairs, products, links }
    }
}

/// The term without its `tau.`, if the checker allows that.
fn erasure(arena: &mut Arena, term: Process) -> Bounded<Process> {
    let may_have_sum = arena.calculus == Calculus::Hop
        && (arena.store().heads(term).contains(&Head::Sum) || !arena.variables(&[term]).is_empty());
    if may_have_sum { Ok(term) } else { arena.erase(term) }
}
