//! The graph of a term or of an automaton: all of it, or its first steps.
//!
//! States are numbered breadth first, with the moves of each in the order of their derivation.

use super::terms::{Semantics, Value};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::label::LabelId;
use crate::syntax::term::{Language, Term};
use crate::syntax::values::TermId;
use crate::syntax::values::automaton::{Automaton, ControlId, SymbolId};

id_type!(StackId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum State {
    Term(TermId),
    Stack(ControlId, Option<StackId>),
}

pub enum Process<'a> {
    Term(Box<Semantics<'a>>),
    Automaton(Box<Automaton>),
}

impl<'a> Process<'a> {
    pub fn new(term: &'a Term, limits: &Limits) -> Result<Self> {
        Ok(match term.language {
            Language::Pda => Self::Automaton(Automaton::parse(&term.source, limits)?.into()),
            _ => Self::Term(Semantics::new(&term.source, limits)?.into()),
        })
    }

    pub fn actions(&self) -> &Interner<LabelId, String> {
        match self {
            Self::Term(semantics) => &semantics.specification.actions,
            Self::Automaton(automaton) => &automaton.actions,
        }
    }

    pub fn first_state(&self, stacks: &mut Stacks) -> State {
        match self {
            Self::Term(semantics) => State::Term(semantics.specification.init),
            Self::Automaton(automaton) => {
                State::Stack(automaton.start.control, push(stacks, &automaton.start.stack, None))
            }
        }
    }

    /// Whether a state accepts, and its moves.
    pub fn expand(
        &mut self,
        state: State,
        stacks: &mut Stacks,
        budget: &mut Budget,
    ) -> Result<(bool, Vec<(LabelId, State)>)> {
        match (self, state) {
            (Self::Term(semantics), State::Term(term)) => {
                let (accepts, moves) = semantics.behaviour(term, Value::None)?;
                Ok((accepts, moves.into_iter().map(|(a, to)| (a, State::Term(to))).collect()))
            }
            // p [X] -a-> q [w]  ⊢  (p, Xv) -a-> (q, wv)        p [] -a-> q [w]  ⊢  (p, ε) -a-> (q, w)
            (Self::Automaton(automaton), State::Stack(control, stack)) => {
                let (top, below) = stack.map(|stack| stacks[stack]).unzip();
                let mut moves = Vec::new();
                for (action, to) in automaton.rules((control, top)) {
                    budget.spend(1 + to.stack.len())?;
                    let stack = push(stacks, &to.stack, below.flatten());
                    moves.push((*action, State::Stack(to.control, stack)));
                }
                Ok((automaton.accepting.contains(&control), moves))
            }
            _ => unreachable!("a process is asked about its own states"),
        }
    }

    /// With a depth, the process is cut off there: a state also counts the steps that led to it,
    /// and after that many it may still accept, but has no move.
    pub fn graph(&mut self, depth: Option<u32>, limits: &Limits) -> Result<Graph> {
        let (labels, label_of) = sort_labels(self.actions().iter().cloned().collect());
        let (mut stacks, mut budget) = (Stacks::default(), limits.step_budget());
        let (mut rows, mut accepting, mut row) = (Rows::default(), Vec::new(), Vec::new());
        let mut states: Interner<StateId, (State, Option<u32>)> = Interner::default();
        states.intern((self.first_state(&mut stacks), depth));
        while let Some(&(state, steps_left)) = states.get(StateId::new(rows.len())) {
            let (accepts, moves) = self.expand(state, &mut stacks, &mut budget)?;
            for (action, target) in moves.into_iter().filter(|_| steps_left != Some(0)) {
                let target = states.intern((target, steps_left.map(|steps| steps - 1)));
                row.push(Step { label: label_of[action], target });
            }
            limits.allow_states(states.len())?;
            accepting.push(accepts);
            rows.push(&mut row);
        }
        Ok(Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids })
    }
}

pub type Stacks = Interner<StackId, (SymbolId, Option<StackId>)>;

fn push(stacks: &mut Stacks, word: &[SymbolId], below: Option<StackId>) -> Option<StackId> {
    word.iter().rfold(below, |below, &top| Some(stacks.intern((top, below))))
}
