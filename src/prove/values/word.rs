//! A word that just one of two processes accepts, however many states they have.

use std::collections::BTreeMap;

use super::compare::within_limits;
use super::process::{Process, State, Walk};
use crate::cert::Text;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashSet, Id, Interner};
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::relabelling::Relabelling;

/// Sorted states of each process.
type Sets = [Vec<State>; 2];

/// Both processes, as one deterministic automaton.
struct Subsets<'p, 'a> {
    walks: [Walk<'p, 'a>; 2],
    starts: Sets,
    /// For each side and action, its letter, unless it is silent.
    letter_of: [Vec<Option<LabelId>>; 2],
    letters: Interner<LabelId, String>,
    budget: Budget,
}

/// Tries the candidates, which may have silent steps, and then all words by their length.
pub fn separating<'a>(
    sides: impl Fn() -> Result<[Process<'a>; 2]>,
    seen: [Relabelling; 2],
    candidates: &[Vec<String>],
    limits: &Limits,
) -> Result<Option<Vec<Text>>> {
    for candidate in candidates.iter().map(Some).chain([None]) {
        let mut sides = sides()?;
        let mut subsets = Subsets::new(&mut sides, seen, limits);
        let found = match candidate {
            Some(candidate) => subsets.confirm(candidate),
            None => subsets.search(),
        };
        if let Some(Some(word)) = within_limits(found)? {
            return Ok(Some(word.into_iter().map(|a| Text(subsets.letters[a].clone())).collect()));
        }
    }
    Ok(None)
}

impl<'p, 'a> Subsets<'p, 'a> {
    fn new(sides: &'p mut [Process<'a>; 2], seen: [Relabelling; 2], limits: &Limits) -> Self {
        let mut letters = Interner::default();
        let letter_of = [0, 1].map(|side| {
            let labels =
                sides[side].actions().iter().map(String::as_str).map(seen[side].function());
            labels.map(|label| (label != TAU).then(|| letters.intern(label))).collect()
        });
        let [(left, first), (right, second)] = sides.each_mut().map(|side| side.walk(limits));
        let (walks, starts) = ([left, right], [vec![first], vec![second]]);
        Self { walks, starts, letter_of, letters, budget: limits.step_budget() }
    }

    /// Whether just one set accepts after silent steps, and where each letter leads.
    fn expand(&mut self, sets: Sets) -> Result<(bool, BTreeMap<LabelId, Sets>)> {
        let (mut accepts, mut next) = ([false; 2], BTreeMap::<LabelId, Sets>::new());
        for (side, mut todo) in sets.into_iter().enumerate() {
            let (mut met, mut moves) = (HashSet::from_iter(todo.iter().copied()), Vec::new());
            while let Some(state) = todo.pop() {
                accepts[side] |= self.walks[side].expand(state, &mut moves)?;
                self.budget.spend(1 + moves.len())?;
                for (action, target) in moves.drain(..) {
                    match self.letter_of[side][action] {
                        Some(letter) => next.entry(letter).or_default()[side].push(target),
                        None => todo.extend(met.insert(target).then_some(target)),
                    }
                }
            }
        }
        for set in next.values_mut().flatten() {
            set.sort_unstable();
            set.dedup();
        }
        Ok((accepts[0] != accepts[1], next))
    }

    /// The shortest beginning of a way that separates the processes.
    fn confirm(&mut self, way: &[String]) -> Result<Option<Vec<LabelId>>> {
        let word: Vec<LabelId> = way.iter().filter_map(|label| self.letters.find(label)).collect();
        let mut sets = self.starts.clone();
        for length in 0..=word.len() {
            let (differ, mut next) = self.expand(sets)?;
            if differ {
                return Ok(Some(word[..length].to_vec()));
            }
            sets = word.get(length).and_then(|letter| next.remove(letter)).unwrap_or_default();
        }
        Ok(None)
    }

    fn search(&mut self) -> Result<Option<Vec<LabelId>>> {
        let mut met: Interner<StateId, Sets> = Interner::default();
        met.intern(self.starts.clone());
        let (mut origins, mut at) = (vec![None], StateId(0));
        while let Some(sets) = met.get(at).cloned() {
            let (differ, next) = self.expand(sets)?;
            if differ {
                let back = std::iter::successors(origins[at], |&(before, _): &(StateId, _)| {
                    origins[before]
                });
                let word = Vec::from_iter(back.map(|(_, letter)| letter));
                return Ok(Some(word.into_iter().rev().collect()));
            }
            for (letter, sets) in next {
                if met.intern(sets).index() == origins.len() {
                    origins.push(Some((at, letter)));
                }
            }
            at.0 += 1;
        }
        Ok(None)
    }
}
