//! The prover's interpretation of regular expressions: a machine on stacks of subterms.

use crate::check::rx::STACKS_PER_STATE;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{HashSet, Id, Interner, id_type};
use crate::syntax::label::LabelId;
use crate::syntax::rx::{Node, TermId, Terms};

id_type! {
    /// A list of factors. The stack k1, ..., kn stands for `1.k1...kn`.
    StackId
}

pub const EMPTY: StackId = StackId(0);

/// What can be told of a term without running it.
#[derive(Clone, Copy)]
pub struct Facts {
    pub accepts: bool,
    pub normed: bool,
}

impl Facts {
    pub fn of(node: Node, facts: &[Self]) -> Self {
        let (accepts, normed) = match node {
            Node::Zero => (false, false),
            Node::Action(_) => (false, true),
            Node::One | Node::Star(_) => (true, true),
            Node::Sum(e, f) => {
                (facts[e].accepts | facts[f].accepts, facts[e].normed | facts[f].normed)
            }
            Node::Product(e, f) => {
                (facts[e].accepts & facts[f].accepts, facts[e].normed & facts[f].normed)
            }
        };
        Self { accepts, normed }
    }
}

pub struct Machine {
    nodes: Vec<Node>,
    facts: Vec<Facts>,
    /// Whether to forget what lies under a factor that is not normed.
    compact: bool,
    cells: Interner<StackId, Option<(TermId, StackId)>>,
    budget: Budget,
    limits: Limits,
}

impl Machine {
    pub fn new(terms: &Terms, compact: bool, limits: &Limits) -> Self {
        let mut cells = Interner::default();
        cells.intern(None);
        let (nodes, facts) = (terms.nodes.iter().copied().collect(), terms.table(Facts::of));
        Self { nodes, facts, compact, cells, budget: limits.step_budget(), limits: limits.clone() }
    }

    pub fn push(&mut self, top: TermId, below: StackId) -> StackId {
        let is_forgotten = self.compact && !self.facts[top].normed;
        self.cells.intern(Some((top, if is_forgotten { EMPTY } else { below })))
    }

    pub fn pop(&self, stack: StackId) -> Option<(TermId, StackId)> {
        self.cells[stack]
    }

    /// Every stack so far, each after the one below it.
    pub fn stacks(&self) -> impl Iterator<Item = Option<(TermId, StackId)>> {
        self.cells.iter().copied()
    }

    /// Appends the moves of `top` on a stack, in the order of their derivation from the left, and
    /// says whether the whole accepts.
    pub fn moves(
        &mut self,
        top: Option<(TermId, StackId)>,
        moves: &mut Vec<(LabelId, StackId)>,
    ) -> Result<bool> {
        let (mut factor, mut todo, mut seen) = (top, Vec::new(), HashSet::default());
        while let Some((whole, below)) = factor {
            let mut next = Some((whole, below));
            while let Some((term, after)) = next {
                self.budget.spend(1)?;
                self.limits.allow_states((self.cells.len() + seen.len()) / STACKS_PER_STATE)?;
                next = match self.nodes[term] {
                    Node::Zero | Node::One => None,
                    Node::Action(label) => {
                        moves.push((label, after));
                        None
                    }
                    // Shared subterms would be visited exponentially often.
                    _ if !seen.insert((term, after)) => None,
                    Node::Sum(e, f) => {
                        todo.push((f, after));
                        Some((e, after))
                    }
                    Node::Product(e, f) => {
                        todo.extend(self.facts[e].accepts.then_some((f, after)));
                        Some((e, self.push(f, after)))
                    }
                    Node::Star(e) => Some((e, self.push(term, after))),
                }
                .or_else(|| todo.pop());
            }
            if !self.facts[whole].accepts {
                return Ok(false);
            }
            factor = self.pop(below);
        }
        Ok(true)
    }

    /// The stack that a term is, if it has the form `1.k1...kn` and nothing of it would be forgotten.
    fn as_stack(&mut self, mut term: TermId) -> Option<StackId> {
        let mut stack = EMPTY;
        while let Node::Product(e, f) = self.nodes[term] {
            let pushed = self.push(f, stack);
            if self.pop(pushed) != Some((f, stack)) {
                return None;
            }
            (term, stack) = (e, pushed);
        }
        (self.nodes[term] == Node::One).then_some(stack)
    }

    /// The graph of a term, and each state's stack. The start has none unless it is `1.k1...kn`.
    pub fn explore(
        &mut self,
        terms: &Terms,
        root: TermId,
    ) -> Result<(Graph, Vec<Option<StackId>>)> {
        let (labels, label_of) = sort_labels(terms.actions.iter().cloned().collect());
        let mut states: Interner<StateId, Option<StackId>> = Interner::default();
        states.intern(self.as_stack(root));
        let (mut rows, mut accepting) = (Rows::default(), Vec::new());
        let (mut moves, mut row) = (Vec::new(), Vec::new());
        while let Some(&stack) = states.get(StateId::new(rows.len())) {
            let top = stack.map_or(Some((root, EMPTY)), |stack| self.pop(stack));
            accepting.push(self.moves(top, &mut moves)?);
            for (action, stack) in moves.drain(..) {
                row.push(Step { label: label_of[action], target: states.intern(Some(stack)) });
            }
            self.limits.allow_states(states.len())?;
            rows.push(&mut row);
        }
        let graph = Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids };
        Ok((graph, states.iter().copied().collect()))
    }
}

/// The graph of a term under the plain or the compact interpretation.
pub fn interpret(terms: &Terms, root: TermId, compact: bool, limits: &Limits) -> Result<Graph> {
    let (graph, _) = Machine::new(terms, compact, limits).explore(terms, root)?;
    limits.allow_text(label_lengths(&graph)).map(|()| graph)
}

/// For each transition. A term writes a label once, and its graph may have it millions of times.
pub fn label_lengths(graph: &Graph) -> impl Iterator<Item = usize> {
    graph.states().flat_map(|state| graph.steps(state)).map(|step| graph.labels[step.label].len())
}
