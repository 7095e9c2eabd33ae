//! Rewrites a term to one that the base equates with it, and adds the rows for that.

use super::arena::Arena;
use super::base::{Entry, Search};
use super::open::OpenMove;
use super::split::without;
use super::store::{Bounded, Edit, Head, Name, Process};
use crate::prove::deeply;
use crate::syntax::passivation::Operator;

/// Rules between terms of one size may undo each other, so only so many are applied in one place.
const REWRITES: usize = 16;

impl Arena<'_> {
    /// The operator of a term and its operands. What it binds gets a symbol that is fresh for `near`.
    pub fn take_apart(
        &mut self,
        term: Process,
        near: &[Process],
    ) -> Bounded<(Operator, Vec<Process>)> {
        let (head, mut operands) = (self.store().head(term), self.store().operands(term).to_vec());
        let stem = if head == Head::New(()) { 'x' } else { 'X' };
        let binder = head.binder().map(|()| self.fresh(stem, 1, near)[0]);
        if let Some(x) = binder {
            operands[0] = self.store().edit(operands[0], Edit::Open(Name::Free(x)))?;
        }
        let symbol = |name| match name {
            Name::Free(symbol) => symbol,
            _ => unreachable!("every binder above has been given a symbol"),
        };
        let operator = match head {
            Head::Prefix(Name::Trigger(number)) => Operator::Trigger(number),
            _ => head.map(symbol, |()| binder.unwrap_or_default()),
        };
        Ok((operator, operands))
    }

    /// The converse of `take_apart`.
    pub fn apply(&mut self, operator: Operator, operands: &[Process]) -> Bounded<Process> {
        self.store().apply(operator, operands.to_vec())
    }

    /// A term without any `tau.`.
    pub fn erase(&mut self, term: Process) -> Bounded<Process> {
        let (operator, operands) = self.take_apart(term, &[term])?;
        let operands = operands.into_iter().map(|operand| deeply(|| self.erase(operand)));
        let operands = operands.collect::<Bounded<Vec<_>>>()?;
        if operator == Operator::Tau { Ok(operands[0]) } else { self.apply(operator, &operands) }
    }

    /// Takes away the localities `x[...]` that are under nothing but `|` and each other.
    fn unwrap(&mut self, x: Name, term: Process) -> Bounded<Process> {
        if ![Head::Par, Head::Locality(x)].contains(&self.store().head(term)) {
            return Ok(term);
        }
        let parts = self.store().operands(term);
        let parts = parts.iter().map(|&part| deeply(|| self.unwrap(x, part)));
        let parts = parts.collect::<Bounded<Vec<_>>>()?;
        self.par(&parts)
    }
}

impl Search {
    /// Applies the present pairs, larger side to smaller, to all that runs in a term. What is under a
    /// prefix has its turn once that is taken off.
    pub(super) fn rewrite(&mut self, arena: &mut Arena, mut term: Process) -> Bounded<Process> {
        if matches!(
            arena.store().head(term),
            Head::Par | Head::Bang | Head::Locality(_) | Head::New(())
        ) {
            term =
                self.within(arena, term, |search, arena, operand| search.rewrite(arena, operand))?;
            term = self.reveal(arena, term)?;
        }
        for _ in 0..REWRITES {
            let before = term;
            arena.store().spend(self.rules.len())?;
            for index in 0..self.rules.len() {
                let rule = self.rules[index];
                if let Some(rest) = without(arena, term, rule[0])? {
                    self.add(Entry::Operator(Operator::Par, vec![[rest; 2], rule]));
                    term = arena.par(&[rest, rule[1]])?;
                }
            }
            if term == before {
                break;
            }
        }
        Ok(term)
    }

    /// Replaces each operand by a term that is equated with it.
    fn within(
        &mut self,
        arena: &mut Arena,
        term: Process,
        mut change: impl FnMut(&mut Self, &mut Arena, Process) -> Bounded<Process>,
    ) -> Bounded<Process> {
        let (operator, old) = arena.take_apart(term, &[term])?;
        let new = old.iter().map(|&operand| deeply(|| change(self, arena, operand)));
        let new = new.collect::<Bounded<Vec<_>>>()?;
        if new == old {
            return Ok(term);
        }
        let changed = arena.apply(operator, &new)?;
        self.add(Entry::Operator(operator, old.into_iter().zip(new).map(Into::into).collect()));
        Ok(changed)
    }

    /// Drops a restriction whose name is only that of some localities, and drops these.
    fn reveal(&mut self, arena: &mut Arena, term: Process) -> Bounded<Process> {
        if arena.store().head(term) != Head::New(()) {
            return Ok(term);
        }
        let mark = self.mark();
        for variant in [vec![term], self.hoistings(arena, term)?].concat() {
            let (Operator::New(x), scope) = arena.take_apart(variant, &[variant])? else {
                continue;
            };
            let bare = arena.unwrap(Name::Free(x), scope[0])?;
            if !arena.store().mentions(bare, Name::Free(x)) {
                self.add(Entry::Transparent(x, [scope[0], bare]));
                return Ok(bare);
            }
        }
        self.undo(mark);
        Ok(term)
    }

    /// Prepares a term for erasure: a restriction with one move becomes that prefix, and sums go
    /// where they can. `budget` bounds how often, since a restriction may unfold for ever.
    pub fn unfold(
        &mut self,
        arena: &mut Arena,
        term: Process,
        budget: &mut u32,
    ) -> Bounded<Process> {
        self.charge(arena)?;
        let term = self
            .within(arena, term, |search, arena, operand| search.unfold(arena, operand, budget))?;
        let term = self.reveal(arena, term)?;
        for guess in simpler(arena, term)? {
            if *budget > 0 && self.equate(arena, [term, guess])? {
                *budget -= 1;
                return deeply(|| self.unfold(arena, guess, budget));
            }
        }
        Ok(term)
    }
}

/// Terms that may be bisimilar to this one, and lack its outermost restriction or sum.
fn simpler(arena: &mut Arena, term: Process) -> Bounded<Vec<Process>> {
    let operands = arena.store().operands(term);
    Ok(match arena.store().head(term) {
        Head::Sum => operands.to_vec(),
        Head::Bang if arena.store().head(operands[0]) == Head::Sum => {
            let summands = arena.store().operands(operands[0]);
            let copies = arena.par(&summands)?;
            vec![arena.store().make(Head::Bang, &[copies])?]
        }
        Head::New(()) => Vec::from_iter(prefixed(arena, term)?),
        _ => Vec::new(),
    })
}

/// A restriction as the prefix of its only move. If it lasts through all its moves, as their
/// replicated prefixes.
fn prefixed(arena: &mut Arena, term: Process) -> Bounded<Option<Process>> {
    let (mut moves, mut parts) = (arena.open_moves(term, [term; 2])?, Vec::new());
    moves.dedup();
    let (is_only, received) = (moves.len() == 1, Name::Free(arena.fresh('X', 1, &[term])[0]));
    for OpenMove { label: (head, _, extruded), mut targets, .. } in moves {
        let last = targets.len() - 1;
        let residue = without(arena, targets[last], term)?;
        let may_grow =
            arena.store().facts(term).replicates && arena.size(targets[last]) >= arena.size(term);
        if matches!(head, Head::Variable(_))
            || extruded > 0
            || residue.is_none() && (!is_only || may_grow)
        {
            return Ok(None);
        }
        targets[last] = residue.unwrap_or(targets[last]);
        if head.binder().is_some() {
            targets[last] = arena.store().edit(targets[last], Edit::Close(received))?;
        }
        let part = arena.store().make(head, &targets)?;
        parts.push(if residue.is_some() { arena.store().make(Head::Bang, &[part])? } else { part });
    }
    arena.par(&parts).map(Some)
}
