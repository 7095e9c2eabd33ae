//! Searches for a strong bisimulation up to congruence.
//!
//! A goal is rewritten by the pairs that are assumed so far, and split into smaller goals. If that
//! fails, it is assumed itself, and its moves are answered. A goal that fails takes back all that it
//! has added. The search deepens by the number of assumptions that may wait for their answers.

use indexmap::IndexSet;

use super::arena::Arena;
use super::open::{Glances, OpenMove};
use super::store::{Bounded, Edit, Head, NIL, Name, Process};
use crate::cert::congruence::{Base, Row};
use crate::cert::passivation::{Bound, Reason};
use crate::prove::deeply;
use crate::syntax::ids::HashMap;
use crate::syntax::passivation::{Calculus, NodeId, Operator, Symbol};

pub type Goal = [Process; 2];

/// How deep each attempt goes, and how many rounds it looks ahead.
const ATTEMPTS: [(u32, u32); 6] = [(2, 2), (4, 2), (8, 2), (16, 3), (64, 3), (400, 3)];

/// A pair or a row of the base.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    Pair(Goal),
    Operator(Operator, Vec<Goal>),
    Swap(Goal, Symbol, Symbol),
    /// The outer name, the inner one, and their scope.
    Commute(Symbol, Symbol, Process),
    /// A name, its scope, and that without the localities.
    Transparent(Symbol, Goal),
}

#[derive(Clone, Copy)]
pub struct Mark([usize; 3]);

#[derive(Default)]
pub struct Search {
    entries: IndexSet<Entry, foldhash::fast::RandomState>,
    equated: IndexSet<Goal, foldhash::fast::RandomState>,
    /// The pairs of the present goal, each with its larger side first.
    pub(super) rules: Vec<Goal>,
    /// The depth at which a goal has failed in the present attempt.
    failed: HashMap<Goal, u32>,
    glances: Glances,
    rounds: u32,
    /// A deeper attempt might do better.
    is_cut: bool,
    /// No larger term is assumed.
    max_size: u32,
    /// The search stops once the store has only so many steps left.
    pub floor: u64,
}

pub fn sorted([left, right]: Goal) -> Goal {
    [left.min(right), left.max(right)]
}

impl Search {
    pub fn mark(&self) -> Mark {
        Mark([self.entries.len(), self.equated.len(), self.rules.len()])
    }

    pub fn undo(&mut self, Mark([entries, equated, rules]): Mark) {
        self.entries.truncate(entries);
        self.equated.truncate(equated);
        self.rules.truncate(rules);
    }

    pub fn add(&mut self, entry: Entry) {
        let is_idle = match &entry {
            Entry::Operator(Operator::Par, operands)
                if operands[0] == [NIL; 2] && operands.len() == 2 =>
            {
                true
            }
            Entry::Operator(_, operands) => operands.iter().all(|[p, q]| p == q),
            _ => false,
        };
        self.entries.extend((!is_idle).then_some(entry));
    }

    pub fn charge(&self, arena: &mut Arena) -> Bounded<()> {
        arena.store().spend(1)?;
        if arena.store().steps_left() < self.floor { Err(Bound::Steps) } else { Ok(()) }
    }

    /// Extends the base so that it equates two terms. It stays a base either way.
    pub fn equate(&mut self, arena: &mut Arena, goal: Goal) -> Bounded<bool> {
        self.max_size = 64 + goal.iter().map(|&term| 2 * arena.size(term)).sum::<u32>();
        for (depth, rounds) in ATTEMPTS {
            (self.rounds, self.is_cut, self.failed) = (rounds, false, HashMap::default());
            let is_proved = self.prove(arena, goal, depth)?;
            self.rules.clear();
            if is_proved || !self.is_cut {
                return Ok(is_proved);
            }
        }
        Ok(false)
    }

    pub(super) fn prove(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        self.charge(arena)?;
        if self.is_equated(goal) {
            return Ok(true);
        } else if self.failed.get(&sorted(goal)).is_some_and(|&failed| failed >= depth) {
            return Ok(false);
        }
        let mark = self.mark();
        let outcome = deeply(|| self.attempt(arena, goal, depth));
        if outcome == Ok(true) {
            self.equated.insert(sorted(goal));
            return outcome;
        }
        self.undo(mark);
        self.failed.insert(sorted(goal), depth);
        if outcome == Err(Bound::Steps) { outcome } else { Ok(false) }
    }

    fn is_equated(&self, goal: Goal) -> bool {
        goal[0] == goal[1] || self.equated.contains(&sorted(goal))
    }

    fn attempt(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        if !self.glances.agree(arena, goal, 0)? {
            return Ok(false);
        }
        let goal = [self.rewrite(arena, goal[0])?, self.rewrite(arena, goal[1])?];
        if self.is_equated(goal) {
            return Ok(true);
        }
        let [head, other] = goal.map(|term| arena.store().head(term));
        // Such terms are bisimilar only if their operands are.
        if head == other && !matches!(head, Head::Par | Head::Sum | Head::Bang | Head::New(())) {
            return self.operands(arena, goal, depth);
        } else if !self.glances.agree(arena, goal, 1)? {
            return Ok(false);
        }
        Ok(self.split(arena, goal, depth)? || self.assume(arena, goal, depth)?)
    }

    /// Makes a pair of the goal, and answers its moves.
    fn assume(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        if let Some(symbols) = gap(arena, goal) {
            let swap = Edit::Rename(Name::Free(symbols[0]), Name::Free(symbols[1]));
            let swapped = [arena.store().edit(goal[0], swap)?, arena.store().edit(goal[1], swap)?];
            let is_proved = self.prove(arena, swapped, depth)?;
            self.add(Entry::Swap(goal, symbols[0], symbols[1]));
            return Ok(is_proved);
        }
        let is_large = goal.iter().any(|&term| arena.size(term) > self.max_size);
        if is_large || !self.glances.agree(arena, goal, self.rounds)? {
            return Ok(false);
        }
        let moves = [arena.open_moves(goal[0], goal)?, arena.open_moves(goal[1], goal)?];
        let runs = moves.iter().flatten().any(|step| matches!(step.label.0, Head::Variable(_)));
        if runs && arena.calculus == Calculus::Hopi {
            return Ok(false);
        } else if depth == 0 {
            self.is_cut = true;
            return Ok(false);
        }
        self.add(Entry::Pair(goal));
        self.equated.insert(sorted(goal));
        let mut rule = sorted(goal);
        rule.sort_by_key(|&term| std::cmp::Reverse(arena.size(term)));
        self.rules.push(rule);
        for (challenges, answers) in [(&moves[0], &moves[1]), (&moves[1], &moves[0])] {
            for challenge in challenges.iter().filter(|step| !step.is_variant) {
                if !self.answer(arena, challenge, answers, depth - 1)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn answer(
        &mut self,
        arena: &mut Arena,
        challenge: &OpenMove,
        answers: &[OpenMove],
        depth: u32,
    ) -> Bounded<bool> {
        arena.store().spend(answers.len())?;
        let goals = |answer: &OpenMove| -> Vec<Goal> {
            challenge.targets.iter().zip(&answer.targets).map(|(&p, &q)| [p, q]).collect()
        };
        let mut options: Vec<Vec<Goal>> =
            answers.iter().filter(|answer| answer.label == challenge.label).map(goals).collect();
        options.sort_by_cached_key(|goals| {
            let open = goals.iter().filter(|&&goal| !self.is_equated(goal));
            open.map(|&goal| arena.distance(goal)).sum::<u32>()
        });
        for goals in options {
            if self.all(arena, &goals, depth)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn all(&mut self, arena: &mut Arena, goals: &[Goal], depth: u32) -> Bounded<bool> {
        let mark = self.mark();
        for &goal in goals {
            if !self.prove(arena, goal, depth)? {
                self.undo(mark);
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn write(&self, arena: &mut Arena) -> Base<NodeId, Reason> {
        let mut base = Base::default();
        for entry in &self.entries {
            let (terms, rule) = match *entry {
                Entry::Pair(pair) => {
                    base.pairs.push(pair.map(|term| arena.write(term)));
                    continue;
                }
                Entry::Operator(operator, ref operands) => {
                    let apply = |side: usize| {
                        let operands: Vec<_> =
                            operands.iter().map(|it| arena.write(it[side])).collect();
                        arena.ledger.terms.add(operator, operands)
                    };
                    ([0, 1].map(apply), Reason::Operator)
                }
                Entry::Swap(pair, x, y) => (pair.map(|term| arena.write(term)), Reason::Swap(x, y)),
                Entry::Commute(x, y, scope) => {
                    let scope = arena.write(scope);
                    let mut restrict = |term, x| arena.ledger.terms.add(Operator::New(x), [term]);
                    let orders = [[y, x], [x, y]];
                    (
                        orders.map(|names| names.into_iter().fold(scope, &mut restrict)),
                        Reason::Commute,
                    )
                }
                Entry::Transparent(x, pair) => {
                    let [scope, bare] = pair.map(|term| arena.write(term));
                    ([arena.ledger.terms.add(Operator::New(x), [scope]), bare], Reason::Transparent)
                }
            };
            base.rows.push(Row { terms, rule });
        }
        base
    }
}

/// A fresh symbol of the goal, and an earlier one that it does not use. Closing such gaps keeps the
/// base finite where moves keep bringing new symbols.
fn gap(arena: &mut Arena, goal: Goal) -> Option<[Symbol; 2]> {
    let names = arena.store().names(goal[0]);
    ['X', 'x'].into_iter().find_map(|stem| {
        let unused = arena.fresh(stem, 1, &goal)[0];
        let symbols = &arena.ledger.terms.symbols;
        let number = |symbol: Symbol| symbols[symbol].strip_prefix(stem)?.parse::<u32>().ok();
        names.iter().find_map(|&name| match name {
            Name::Free(symbol) if number(symbol) > number(unused) => Some([symbol, unused]),
            _ => None,
        })
    })
}
