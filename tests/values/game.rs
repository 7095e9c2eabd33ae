//! Games between processes with any number of states, as deep as their explored parts allow.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::common::lts::Lts;

/// The first states of a process. Those from `known` on have not been looked at.
pub struct Part {
    pub lts: Lts,
    pub known: usize,
}

type Moves = BTreeSet<(String, usize)>;

impl Part {
    fn steps(&self, state: usize) -> impl Iterator<Item = (String, usize)> {
        let from = (state, String::new(), 0)..(state + 1, String::new(), 0);
        self.lts.transitions.range(from).map(|(_, action, target)| (action.clone(), *target))
    }

    fn closure(&self, mut todo: Vec<usize>) -> Option<BTreeSet<usize>> {
        let mut closure = BTreeSet::new();
        while let Some(state) = todo.pop() {
            if state >= self.known {
                return None;
            }
            if closure.insert(state) {
                todo.extend(self.steps(state).filter(|step| step.0 == "tau").map(|step| step.1));
            }
        }
        Some(closure)
    }

    /// Whether a state accepts, and its moves, unless some are not known.
    fn behaviour(&self, state: usize, is_weak: bool) -> Option<(bool, Moves)> {
        if !is_weak {
            return (state < self.known)
                .then(|| (self.lts.accepting[state], self.steps(state).collect()));
        }
        let before = self.closure(vec![state])?;
        let mut moves: Moves = before.iter().map(|&state| ("tau".to_owned(), state)).collect();
        for (action, target) in before.iter().flat_map(|&state| self.steps(state)) {
            moves.extend(self.closure(vec![target])?.into_iter().map(|end| (action.clone(), end)));
        }
        Some((before.iter().any(|&state| self.lts.accepting[state]), moves))
    }
}

/// Whether the attacker wins within the parts. Branching bisimilarities are played as the weak one.
pub fn differ(parts: &[Part; 2], equivalence: &str) -> bool {
    if equivalence == "language" {
        return words_differ(parts);
    }
    let is_weak = !["strong", "isomorphism"].contains(&equivalence);
    let [left, right] = parts
        .each_ref()
        .map(|part| Vec::from_iter((0..part.known).map(|state| part.behaviour(state, is_weak))));
    let sides = |[p, q]: [usize; 2]| Some((left.get(p)?.as_ref()?, right.get(q)?.as_ref()?));
    let (mut positions, mut is_won) = (vec![[0, 0]], HashMap::from([([0, 0], false)]));
    for index in 0.. {
        let Some(&position) = positions.get(index) else { break };
        let Some((p, q)) = sides(position) else { continue };
        for (step, answer) in
            p.1.iter().flat_map(|step| q.1.iter().map(move |answer| (step, answer)))
        {
            let next = [step.1, answer.1];
            positions.extend(
                (step.0 == answer.0 && is_won.insert(next, false).is_none()).then_some(next),
            );
        }
    }
    loop {
        let before = positions.len();
        positions.reverse();
        positions.retain(|&position| {
            let Some((p, q)) = sides(position) else { return false };
            let holds = |step: &(String, usize), answer: &(String, usize)| {
                step.0 == answer.0 && !is_won[&[step.1, answer.1]]
            };
            let stands = p.0 == q.0
                && p.1.iter().all(|step| q.1.iter().any(|answer| holds(step, answer)))
                && q.1.iter().all(|answer| p.1.iter().any(|step| holds(step, answer)));
            is_won.insert(position, !stands);
            stands
        });
        if positions.len() == before {
            return is_won[&[0, 0]];
        }
    }
}

fn words_differ(parts: &[Part; 2]) -> bool {
    let (mut todo, mut met) = (vec![[vec![0], vec![0]]], HashSet::new());
    while let Some([left, right]) = todo.pop() {
        let (Some(left), Some(right)) = (parts[0].closure(left), parts[1].closure(right)) else {
            continue;
        };
        let sets = [left, right];
        let accepts = [0, 1].map(|side| sets[side].iter().any(|&s| parts[side].lts.accepting[s]));
        if accepts[0] != accepts[1] {
            return true;
        }
        let mut next: HashMap<String, [Vec<usize>; 2]> = HashMap::new();
        for side in 0..2 {
            for (action, target) in sets[side].iter().flat_map(|&state| parts[side].steps(state)) {
                next.entry(action).or_default()[side].push(target);
            }
        }
        next.remove("tau");
        if met.insert(sets) {
            todo.extend(next.into_values());
        }
    }
    false
}
