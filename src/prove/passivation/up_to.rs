//! Searches for the weak relation of a chain. In HOP, residues are absorbed by a strong base, and
//! targets are cut into components if no process is ever sent.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::arena::Arena;
use super::base::{Entry, Goal, Search, sorted};
use super::split::{absorptions, components, without};
use super::store::{Bounded, Head, Process};
use crate::cert::passivation::{Bound, Pair};
use crate::prove::deeply;
use crate::syntax::ids::HashMap;
use crate::syntax::passivation::{Calculus, NodeId, Operator};

/// How many pairs may wait for their answers, in each attempt.
const DEPTHS: [u32; 6] = [2, 4, 8, 16, 64, 400];

#[derive(Default)]
pub struct Relation {
    /// Each with the most silent steps in a row that its answers need.
    pairs: IndexMap<Goal, u32, RandomState>,
    products: Vec<Vec<Goal>>,
    related: IndexSet<Goal, RandomState>,
    /// Some pair may send a process, so there can be no product.
    sends: bool,
}

impl Relation {
    /// Extends the relation so that it holds two processes. It stays a bisimulation either way.
    pub fn relate(&mut self, arena: &mut Arena, strong: &mut Search, goal: Goal) -> Bounded<bool> {
        let sends = |head: &Head| matches!(head, Head::Output(_) | Head::Locality(_));
        let sends = goal.iter().any(|&term| arena.store().heads(term).iter().any(sends));
        if sends && !self.products.is_empty() {
            return Ok(false);
        }
        self.sends |= sends;
        for depth in DEPTHS {
            let failed = HashMap::default();
            let mut play = Play { relation: self, arena, strong, failed, is_cut: false };
            let is_won = play.prove(goal, depth)?;
            if is_won || !play.is_cut {
                return Ok(is_won);
            }
        }
        Ok(false)
    }

    pub fn write(&self, arena: &mut Arena) -> (Vec<Pair>, Vec<Vec<[NodeId; 2]>>) {
        let mut write = |goal: &Goal| goal.map(|term| arena.write(term));
        let pair = |(goal, &delay)| Pair { terms: write(goal), delay, rounds: None };
        let pairs = self.pairs.iter().map(pair).collect();
        (pairs, self.products.iter().map(|it| it.iter().map(&mut write).collect()).collect())
    }
}

/// One attempt.
struct Play<'a, 'b> {
    relation: &'a mut Relation,
    arena: &'a mut Arena<'b>,
    strong: &'a mut Search,
    failed: HashMap<Goal, u32>,
    is_cut: bool,
}

impl Play<'_, '_> {
    fn prove(&mut self, goal: Goal, depth: u32) -> Bounded<bool> {
        self.strong.charge(self.arena)?;
        let goal = sorted(self.arena.store().compact(goal)?.1);
        if goal[0] == goal[1] || self.relation.related.contains(&goal) {
            return Ok(true);
        } else if self.failed.get(&goal).is_some_and(|&failed| failed >= depth) {
            return Ok(false);
        }
        let Relation { pairs, products, related, .. } = &self.relation;
        let lengths = [pairs.len(), products.len(), related.len()];
        let mark = self.strong.mark();
        let outcome = deeply(|| self.attempt(goal, depth));
        if outcome == Ok(true) {
            self.relation.related.insert(goal);
            return outcome;
        }
        self.relation.pairs.truncate(lengths[0]);
        self.relation.products.truncate(lengths[1]);
        self.relation.related.truncate(lengths[2]);
        self.strong.undo(mark);
        self.failed.insert(goal, depth);
        if outcome == Err(Bound::Steps) { outcome } else { Ok(false) }
    }

    fn attempt(&mut self, goal: Goal, depth: u32) -> Bounded<bool> {
        let store = self.arena.store();
        // The attacker can reach every prefix of HOP, and HOπP compares free names anyway.
        let [left, right] = goal.map(|term| (store.names(term), store.facts(term).triggers));
        if left != right || self.arena.needs_tests(goal[0])? || self.arena.needs_tests(goal[1])? {
            return Ok(false);
        }
        if self.arena.calculus == Calculus::Hop {
            let absorbed = [self.absorb(goal[0])?, self.absorb(goal[1])?];
            if absorbed != goal {
                return self.prove(absorbed, depth);
            } else if self.strong.equate(self.arena, goal)?
                || !self.relation.sends && self.cut(goal, depth)?
            {
                return Ok(true);
            }
        }
        self.assume(goal, depth)
    }

    /// A strongly bisimilar process, without the components that the others absorb.
    fn absorb(&mut self, mut term: Process) -> Bounded<Process> {
        for part in self.arena.store().parts(Head::Par, &term).to_vec() {
            let rest = without(self.arena, term, part)?.unwrap_or(term);
            if self.absorbs(rest, part)? {
                term = rest;
            }
        }
        Ok(term)
    }

    /// Whether `term | part` is equated with `term`.
    fn absorbs(&mut self, term: Process, part: Process) -> Bounded<bool> {
        for absorption in absorptions(self.arena, part, term)? {
            if self.strong.equate(self.arena, absorption)? {
                let others = without(self.arena, term, absorption[1])?.unwrap_or(term);
                self.strong.add(Entry::Operator(Operator::Par, vec![[others; 2], absorption]));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Relates two processes as a product of smaller pairs.
    fn cut(&mut self, goal: Goal, depth: u32) -> Bounded<bool> {
        let (shared, own) = components(self.arena, goal);
        let mut factors: Vec<Goal> = shared.iter().map(|&part| [part; 2]).collect();
        factors.extend(self.relation.pairs.keys().flat_map(|&[p, q]| [[p, q], [q, p]]));
        for side in [0, 1] {
            factors.extend(own[side].iter().map(|&part| [part; 2]));
        }
        factors.extend(own[0].iter().flat_map(|&p| own[1].iter().map(move |&q| [p, q])));
        for factor in factors {
            self.strong.charge(self.arena)?;
            let rests = [0, 1].map(|side| without(self.arena, goal[side], factor[side]));
            let rest = match [rests[0]?, rests[1]?] {
                [Some(left), Some(right)] => [left, right],
                // The other side may have the component too, once it is strongly rewritten.
                [Some(left), None]
                    if factor[0] == factor[1] && self.absorbs(goal[1], factor[1])? =>
                {
                    [left, goal[1]]
                }
                [None, Some(right)]
                    if factor[0] == factor[1] && self.absorbs(goal[0], factor[0])? =>
                {
                    [goal[0], right]
                }
                _ => continue,
            };
            if factor != goal && self.prove(factor, depth)? && self.prove(rest, depth)? {
                self.relation.products.push(vec![factor, rest]);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes a pair of the goal, and answers its moves.
    fn assume(&mut self, goal: Goal, depth: u32) -> Bounded<bool> {
        let mut challenges = Vec::new();
        for side in [0, 1] {
            let answers = self.arena.answers(goal[1 - side])?;
            for &challenge in self.arena.moves(goal[side])?.iter() {
                let mut options = answers.to(challenge).to_vec();
                self.arena.store().spend(1 + options.len())?;
                options.sort_by_cached_key(|&(answer, delay)| {
                    (
                        challenge.against(answer).map(|it| self.arena.distance(it)).sum::<u32>(),
                        delay,
                    )
                });
                challenges.push((challenge, options));
            }
        }
        challenges.sort_by_key(|(_, options)| options.len());
        if challenges.first().is_some_and(|(_, options)| options.is_empty()) {
            return Ok(false);
        } else if depth == 0 {
            self.is_cut = true;
            return Ok(false);
        }
        let (index, _) = self.relation.pairs.insert_full(goal, 0);
        self.relation.related.insert(goal);
        'challenges: for (challenge, options) in challenges {
            'answers: for (answer, delay) in options {
                for successor in challenge.against(answer) {
                    if !self.prove(successor, depth - 1)? {
                        continue 'answers;
                    }
                }
                self.relation.pairs[index] = delay.max(self.relation.pairs[index]);
                continue 'challenges;
            }
            return Ok(false);
        }
        Ok(true)
    }
}
