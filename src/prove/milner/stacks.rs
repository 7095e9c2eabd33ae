//! The graph of the stacks that an induction over some expressions meets, reached or not.

use crate::error::Result;
use crate::limits::Limits;
use crate::prove::rx::{EMPTY, Facts, Machine, StackId};
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{HashSet, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::rx::{Node, TermId, Terms};

pub struct Stacks {
    /// It forgets what follows a factor that is not normed.
    pub machine: Machine,
    pub states: Interner<StateId, StackId>,
    /// It starts where the first expression does.
    pub graph: Graph,
    pub starts: Vec<StateId>,
}

impl Stacks {
    /// The starts, and the stack after each subterm.
    pub fn new(terms: &Terms, roots: &[TermId], limits: &Limits) -> Result<Self> {
        let (mut machine, facts) = (Machine::new(terms, true, limits), terms.table(Facts::of));
        let mut states: Interner<StateId, StackId> = Interner::default();
        let starts: Vec<StateId> =
            roots.iter().map(|&root| states.intern(machine.push(root, EMPTY))).collect();
        states.intern(EMPTY);
        let (mut todo, mut seen): (Vec<(TermId, StackId)>, _) =
            (roots.iter().map(|&root| (root, EMPTY)).collect(), HashSet::default());
        while let Some((term, after)) = todo.pop() {
            let after = if facts[term].normed { after } else { EMPTY };
            if !seen.insert((term, after)) {
                continue;
            }
            limits.allow_states(seen.len())?;
            states.intern(after);
            match terms[term] {
                Node::Zero | Node::One | Node::Action(_) => {}
                Node::Sum(e, f) => todo.extend([(f, after), (e, after)]),
                Node::Product(e, _) if !facts[e].normed => todo.push((e, EMPTY)),
                Node::Product(e, f) => todo.extend([(f, after), (e, machine.push(f, after))]),
                Node::Star(e) => {
                    let again = machine.push(term, after);
                    states.intern(again);
                    todo.push((e, again));
                }
            }
        }
        let (labels, label_of) = sort_labels(terms.actions.iter().cloned().collect());
        let (mut rows, mut accepting, mut moves) = (Rows::default(), Vec::new(), Vec::new());
        for &stack in states.iter() {
            accepting.push(machine.moves(machine.pop(stack), &mut moves)?);
            let step = |(action, stack): (LabelId, StackId)| Step {
                label: label_of[action],
                target: states.find(&stack).expect("a step leads to the stack after its action"),
            };
            rows.push(&mut moves.drain(..).map(step).collect());
        }
        let graph = Graph { labels, rows, accepting, start: starts[0], names: Names::Ids };
        Ok(Self { machine, states, graph, starts })
    }
}
