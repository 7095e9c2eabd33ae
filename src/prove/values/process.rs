//! Explores a term or an automaton, breadth first. The checker numbers the states alike.

use std::hash::Hash;

use super::terms::Machine;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{HashMap, Id, Interner, id_type};
use crate::syntax::label::LabelId;
use crate::syntax::term::{Language, Term};
use crate::syntax::values::TermId;
use crate::syntax::values::automaton::{Automaton, ControlId, SymbolId};

id_type!(CellId);

pub enum Process<'a> {
    Term(Box<Machine<'a>>),
    Automaton(Box<Automaton>),
}

/// How far to explore.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The states within so many steps. Those at the edge have no moves.
    Within(u32),
    /// Likewise, but with a copy of a state for each number of steps that leads to it.
    Layers(u32),
}

impl<'a> Process<'a> {
    pub fn new(term: &'a Term, limits: &Limits) -> Result<Self> {
        Ok(if term.language == Language::Pda {
            Self::Automaton(Box::new(Automaton::parse(&term.source, limits)?))
        } else {
            Self::Term(Box::new(Machine::new(&term.source, limits)?))
        })
    }

    /// If not, it may still be finite.
    pub fn is_plainly_finite(&self) -> bool {
        match self {
            Self::Term(machine) => machine.is_tail_recursive(),
            Self::Automaton(automaton) => {
                automaton.rules.values().flatten().all(|(_, target)| target.stack.len() <= 1)
            }
        }
    }

    pub fn actions(&self) -> &Interner<LabelId, String> {
        match self {
            Self::Term(machine) => &machine.specification.actions,
            Self::Automaton(automaton) => &automaton.actions,
        }
    }

    /// Starts a walk, with a budget of its own.
    pub fn walk(&mut self, limits: &Limits) -> (Walk<'_, 'a>, State) {
        let mut cells = Cells::default();
        let start = match self {
            Self::Term(machine) => {
                machine.budget = limits.step_budget();
                State::Term(machine.specification.init)
            }
            Self::Automaton(automaton) => {
                State::Stack(automaton.start.control, cells.push(&automaton.start.stack, None))
            }
        };
        (Walk { process: self, cells, budget: limits.step_budget() }, start)
    }

    pub fn graph(&mut self, extent: Extent, limits: &Limits) -> Result<Graph> {
        let actions = self.actions().clone();
        let (mut walk, start) = self.walk(limits);
        explore(start, &actions, extent, limits, |state, moves| walk.expand(state, moves))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum State {
    Term(TermId),
    Stack(ControlId, Option<CellId>),
}

pub struct Walk<'p, 'a> {
    process: &'p mut Process<'a>,
    cells: Cells,
    budget: Budget,
}

impl Walk<'_, '_> {
    /// Appends the moves of a state, and says whether it accepts.
    pub fn expand(&mut self, state: State, moves: &mut Vec<(LabelId, State)>) -> Result<bool> {
        match (&mut *self.process, state) {
            (Process::Term(machine), State::Term(term)) => {
                let enabled = machine.enabled(term, None)?.into_iter();
                moves.extend(enabled.map(|(action, target)| (action, State::Term(target))));
                machine.accepts(term, None)
            }
            (Process::Automaton(automaton), State::Stack(control, stack)) => {
                let cell = stack.map(|stack| self.cells.0[stack]);
                for (action, target) in automaton.rules((control, cell.map(|cell| cell.0))) {
                    self.budget.spend(1 + target.stack.len())?;
                    let stack = self.cells.push(&target.stack, cell.and_then(|cell| cell.1));
                    moves.push((*action, State::Stack(target.control, stack)));
                }
                Ok(automaton.accepting.contains(&control))
            }
            _ => unreachable!("a process is asked about its own states"),
        }
    }
}

/// Stacks that share their lower parts.
#[derive(Default)]
struct Cells(Interner<CellId, (SymbolId, Option<CellId>)>);

impl Cells {
    fn push(&mut self, word: &[SymbolId], mut stack: Option<CellId>) -> Option<CellId> {
        for &symbol in word.iter().rev() {
            stack = Some(self.0.intern((symbol, stack)));
        }
        stack
    }
}

/// `expand` appends the moves of a state, and says whether it accepts.
pub fn explore<S: Copy + Eq + Hash>(
    start: S,
    actions: &Interner<LabelId, String>,
    extent: Extent,
    limits: &Limits,
    mut expand: impl FnMut(S, &mut Vec<(LabelId, S)>) -> Result<bool>,
) -> Result<Graph> {
    let (labels, label_of) = sort_labels(actions.iter().cloned().collect());
    let (mut rows, mut accepting) = (Rows::default(), Vec::new());
    let (mut layer, mut count) = (vec![start], 1);
    let mut numbers: HashMap<S, StateId> = HashMap::from_iter([(start, StateId(0))]);
    let (mut moves, mut row) = (Vec::new(), Vec::new());
    for depth in 0.. {
        let is_edge = extent == Extent::Within(depth) || extent == Extent::Layers(depth);
        if let Extent::Layers(_) = extent {
            numbers = HashMap::default();
        }
        for state in std::mem::take(&mut layer) {
            accepting.push(expand(state, &mut moves)?);
            for (action, target) in moves.drain(..).filter(|_| !is_edge) {
                let target = *numbers.entry(target).or_insert_with(|| {
                    layer.push(target);
                    count += 1;
                    StateId::new(count - 1)
                });
                row.push(Step { label: label_of[action], target });
            }
            limits.allow_states(count)?;
            rows.push(&mut row);
        }
        if layer.is_empty() {
            break;
        }
    }
    Ok(Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids })
}
