//! Searches for the heads of a component that never reaches acceptance.
//!
//! No exit shows its head. The candidates are the intersections of its states' steps into it. Once
//! one is cut, the states are normed, and some of them peel. Either all do, or two candidates share
//! the component between them. That two always suffice is tested, and not proved.

use std::collections::VecDeque;

use super::{Failure, Peeler, Twin, has, has_all};
use crate::error::Result;
use crate::syntax::graph::{StateId, Step, sort_steps};
use crate::syntax::ids::{HashMap, HashSet};

/// A candidate under which not all states peel.
struct Trial {
    head: Vec<Step>,
    unsolved: HashSet<StateId>,
}

impl Trial {
    fn leaves(&self, other: &Self) -> bool {
        self.head.iter().any(|step| other.unsolved.contains(&step.target))
    }
}

impl Peeler {
    /// Cuts one head or two. If it finds none, it puts a state of the least failure first.
    pub(super) fn find_heads(
        &mut self,
        component: &mut [StateId],
        is_stuck: impl Fn(&StateId) -> bool,
        twins: &mut Vec<Twin>,
    ) -> Result<bool> {
        let states = component.to_vec();
        let saved: Vec<Vec<Step>> = states.iter().map(|&state| self.rows[state].clone()).collect();
        let positions: HashMap<StateId, usize> = states.iter().copied().zip(0..).collect();
        let within = |row: &Vec<Step>| -> Vec<Step> {
            row.iter().copied().filter(|step| positions.contains_key(&step.target)).collect()
        };
        let inner: Vec<Vec<Step>> = saved.iter().map(within).collect();
        states.iter().for_each(|&state| self.is_free[state] = false);

        // A head is likely where the component is entered or branches most, or where another failed.
        // It is seldom at a state that eliminating loops has removed.
        let own = |state: &StateId| inner[positions[state]].clone();
        let (stuck, removed): (Vec<StateId>, Vec<StateId>) =
            states.iter().copied().partition(&is_stuck);
        let widest = inner.iter().max_by_key(|row| row.len());
        let mut likely: VecDeque<Vec<Step>> =
            inner.first().into_iter().chain(widest).cloned().collect();
        let (mut others, mut seen) = (stuck.iter().chain(&removed).map(own), HashSet::default());
        let (mut trials, mut least, nodes) = (Vec::<Trial>::new(), usize::MAX, self.rows.len());
        let found = loop {
            let Some(head) = likely.pop_front().or_else(|| others.next()) else { break false };
            if !seen.insert(head.clone()) {
                continue;
            }
            let (unsolved, Some(failure)) = self.try_head(&states, &head)? else {
                break true;
            };
            self.rows.truncate(nodes);
            states.iter().zip(&saved).for_each(|(&state, row)| self.rows[state].clone_from(row));
            if failure.size < least {
                least = failure.size;
                component.copy_from_slice(&states);
                component.swap(0, positions[&failure.leavers[0]]);
            }
            likely.extend(failure.leavers.iter().filter(|state| is_stuck(state)).take(2).map(own));
            let shared =
                inner.iter().map(|row| row.iter().copied().filter(|step| has(&head, step)));
            let mut shared: Vec<Vec<Step>> = shared.map(Vec::from_iter).collect();
            shared.retain(|steps| !steps.is_empty() && !seen.contains(steps));
            shared.sort_unstable();
            shared.dedup();
            likely.extend(shared);

            let trial = Trial { head, unsolved };
            if let Some(other) = self.partner(&trial, &trials)? {
                twins.push(self.cut_both(&states, [other, &trial])?);
                break true;
            }
            trials.push(trial);
        };
        states.iter().for_each(|&state| self.is_free[state] = true);
        Ok(found)
    }

    /// The states that do not peel under this head, and the first component that fails.
    fn try_head(
        &mut self,
        states: &[StateId],
        head: &[Step],
    ) -> Result<(HashSet<StateId>, Option<Failure>)> {
        self.charge(states)?;
        let holders: Vec<StateId> =
            states.iter().copied().filter(|&state| has_all(&self.rows[state], head)).collect();
        let node = self.cut(&holders, self.common(&holders));
        let region: Vec<StateId> = states.iter().copied().filter(|&state| state != node).collect();
        let (mut unsolved, mut first) = (HashSet::default(), None);
        for component in self.components(&region) {
            let mut steps = component.iter().flat_map(|&state| &self.rows[state]);
            if steps.any(|step| unsolved.contains(&step.target)) {
                unsolved.extend(component);
            } else if let Some(failure) = self.peel(component.clone())? {
                unsolved.extend(component);
                first = first.or(Some(failure));
            }
        }
        Ok((unsolved, first))
    }

    /// An earlier trial that solves all that this one does not, where each head leaves the other.
    fn partner<'t>(&mut self, trial: &Trial, earlier: &'t [Trial]) -> Result<Option<&'t Trial>> {
        for other in earlier {
            self.budget.spend(trial.head.len())?;
            if trial.leaves(other) && other.leaves(trial) {
                let shared = trial.unsolved.iter().any(|state| other.unsolved.contains(state));
                self.budget.spend(trial.unsolved.len())?;
                if !shared {
                    return Ok(Some(other));
                }
            }
        }
        Ok(None)
    }

    /// Each state lies under the first head if it can. Steps of a head lead to the states themselves.
    fn cut_both(&mut self, states: &[StateId], trials: [&Trial; 2]) -> Result<Twin> {
        let [first, second] = trials;
        let (mut overlap, mut alone, mut under_first) = (Vec::new(), Vec::new(), Vec::new());
        for &state in states {
            if first.unsolved.contains(&state) {
                alone.push(state);
                continue;
            } else if !second.unsolved.contains(&state) {
                overlap.push([state, self.add(self.rows[state].clone())]);
            }
            under_first.push(state);
        }
        overlap.sort_unstable();
        let copies: HashMap<StateId, StateId> =
            overlap.iter().map(|pair| (pair[0], pair[1])).collect();
        let under_second: Vec<StateId> =
            overlap.iter().map(|pair| pair[1]).chain(alone.iter().copied()).collect();
        for (Trial { head, .. }, under) in [(first, &under_first), (second, &under_second)] {
            let node = self.add(head.clone());
            for &state in under {
                if has_all(&self.rows[state], head) {
                    self.hand_over(state, head, node);
                }
            }
        }
        for &state in &under_second {
            for step in &mut self.rows[state] {
                step.target = copies.get(&step.target).copied().unwrap_or(step.target);
            }
            sort_steps(&mut self.rows[state]);
        }
        for component in self.components(&[under_first, under_second].concat()) {
            assert!(self.peel(component)?.is_none(), "it peeled in its trial");
        }
        let onward = first.head.iter().filter(|step| first.unsolved.contains(&step.target));
        let mut leaving: Vec<Step> = second.head.iter().chain(onward).copied().collect();
        sort_steps(&mut leaving);
        Ok(Twin { overlap, leaving, second: alone })
    }
}
