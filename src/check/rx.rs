//! Milner's process interpretation of regular expressions, and the compact one.
//!
//! A state is a term, taken apart along the left of its products: `(e.f).g` is the stack e, f, g.
//! States are numbered breadth first, with the steps of each in the order of their derivation.

use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{HashSet, Id, Interner, id_type};
use crate::syntax::rx::{Node, TermId, Terms};

/// So many stacks, which no step need reach, count as a state against the limit.
pub const STACKS_PER_STATE: usize = 4;

id_type!(StackId);

/// The factors that wait to the right of a term, nearest first.
type Stack = Option<StackId>;

/// Which terms accept at once: `1`, `e*`, a sum if either side does, a product if both do.
pub fn accepting(terms: &Terms) -> Vec<bool> {
    terms.table(|node, accepts: &[bool]| match node {
        Node::Zero | Node::Action(_) => false,
        Node::One | Node::Star(_) => true,
        Node::Sum(e, f) => accepts[e] || accepts[f],
        Node::Product(e, f) => accepts[e] && accepts[f],
    })
}

/// Which terms can reach acceptance.
pub fn normed(terms: &Terms) -> Vec<bool> {
    terms.table(|node, normed: &[bool]| match node {
        Node::Zero => false,
        Node::One | Node::Action(_) | Node::Star(_) => true,
        Node::Sum(e, f) => normed[e] || normed[f],
        Node::Product(e, f) => normed[e] && normed[f],
    })
}

struct Stacks {
    cells: Interner<StackId, (TermId, Stack)>,
    /// The terms that keep what waits to their right. In the plain interpretation, all do.
    keeps: Vec<bool>,
}

impl Stacks {
    fn push(&mut self, top: TermId, below: Stack) -> Stack {
        Some(self.cells.intern((top, below.filter(|_| self.keeps[top]))))
    }
}

/// The graph of a term. With `compact`, a step drops all that follows a factor that is not normed.
pub fn interpret(terms: &Terms, root: TermId, compact: bool, limits: &Limits) -> Result<Graph> {
    let accepts = accepting(terms);
    let keeps = if compact { normed(terms) } else { vec![true; accepts.len()] };
    let mut stacks = Stacks { cells: Interner::default(), keeps };
    let (labels, label_of) = sort_labels(terms.actions.iter().cloned().collect());

    // Every step leads to `1.k1...kn`, kept as its stack. The start may be such a term too, unless
    // it has factors that a step would drop.
    let (mut head, mut spine) = (root, None);
    while let Node::Product(e, f) = terms[head]
        && (stacks.keeps[f] || spine.is_none())
    {
        (head, spine) = (e, stacks.push(f, spine));
    }
    let mut states: Interner<StateId, (Option<TermId>, Stack)> = Interner::default();
    states.intern(if terms[head] == Node::One { (None, spine) } else { (Some(root), None) });

    let (mut rows, mut accepting, mut budget) = (Rows::default(), Vec::new(), limits.step_budget());
    let (mut row, mut todo) = (Vec::new(), Vec::new());
    while let Some(&(mut head, mut rest)) = states.get(StateId::new(rows.len())) {
        // The steps of a stack are those of each factor that has only accepting ones before it.
        let mut seen: HashSet<(TermId, Stack)> = HashSet::default();
        accepting.push(loop {
            let factor = match (head.take(), rest) {
                (Some(head), _) => head,
                (None, None) => break true,
                (None, Some(cell)) => {
                    let (top, below) = stacks.cells[cell];
                    rest = below;
                    top
                }
            };
            todo.push((factor, rest));
            while let Some((term, after)) = todo.pop() {
                budget.spend(1)?;
                if !seen.insert((term, after)) {
                    continue;
                }
                match terms[term] {
                    Node::Zero | Node::One => {}
                    // a -a-> 1
                    Node::Action(a) => {
                        row.push(Step { label: label_of[a], target: states.intern((None, after)) });
                    }
                    // e + f steps as e and as f do
                    Node::Sum(e, f) => todo.extend([(f, after), (e, after)]),
                    // e.f -a-> e'.f if e -a-> e'; and it steps as f does if e accepts
                    Node::Product(e, f) => {
                        todo.extend(accepts[e].then_some((f, after)));
                        todo.push((e, stacks.push(f, after)));
                    }
                    // e* -a-> e'.e* if e -a-> e'
                    Node::Star(e) => todo.push((e, stacks.push(term, after))),
                }
                limits.allow_states(
                    states.len().max((stacks.cells.len() + seen.len()) / STACKS_PER_STATE),
                )?;
            }
            if !accepts[factor] {
                break false;
            }
        });
        rows.push(&mut row);
    }
    Ok(Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids })
}
