//! Up to its language, every expression is under-star-1-free.

use crate::check::rx::accepting;
use crate::syntax::rx::{Node, TermId, Terms};

/// Gives each outermost star, as its operand, a 1-free expression for the words of the old operand
/// that are not empty.
pub fn under_stars(old: &Terms, root: TermId) -> (Terms, TermId) {
    let (accepts, mut terms) = (accepting(old), old.clone());
    // For each term: those words, if it has any action; and the term with its stars rewritten.
    let (mut proper, mut whole) = (Vec::<Option<TermId>>::new(), Vec::<TermId>::new());
    for &node in old.nodes.iter() {
        let summands = match node {
            Node::Zero | Node::One => vec![],
            Node::Action(_) => vec![Some(terms.add(node))],
            Node::Sum(e, f) => vec![proper[e], proper[f]],
            Node::Product(e, f) => vec![
                proper[e].zip(proper[f]).map(|(e, f)| terms.add(Node::Product(e, f))),
                proper[e].filter(|_| accepts[f]),
                proper[f].filter(|_| accepts[e]),
            ],
            Node::Star(e) => vec![proper[e].map(|e| {
                let star = terms.add(Node::Star(e));
                terms.add(Node::Product(star, e))
            })],
        };
        proper.push(summands.into_iter().flatten().reduce(|e, f| terms.add(Node::Sum(e, f))));
        whole.push(terms.add(match node {
            Node::Sum(e, f) => Node::Sum(whole[e], whole[f]),
            Node::Product(e, f) => Node::Product(whole[e], whole[f]),
            Node::Star(e) => proper[e].map_or(Node::One, Node::Star),
            _ => node,
        }));
    }
    (terms, whole[root])
}
