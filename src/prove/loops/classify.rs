//! The classes of expressions in Grabmayer's papers.

use crate::check::loops::class;
use crate::prove::rx::Facts;
use crate::syntax::rx::{Node, TermId, Terms};

pub struct Classes {
    pub normed: bool,
    pub one_free: bool,
    pub under_star_one_free: bool,
    pub one_return_less: bool,
}

#[derive(Clone, Copy)]
struct Returns {
    /// It can accept after one step or more.
    ends_later: bool,
    /// One step or more lead to a state that accepts, and can also accept later.
    may_go_on: bool,
    /// The operand of no star may go on.
    one_return_less: bool,
}

pub fn classify(terms: &Terms, root: TermId) -> Classes {
    let facts = terms.table(Facts::of);
    let returns = terms.table(|node, of: &[Returns]| {
        let (ends_later, may_go_on) = match node {
            Node::Zero | Node::One => (false, false),
            Node::Action(_) => (true, false),
            Node::Sum(e, f) => {
                (of[e].ends_later || of[f].ends_later, of[e].may_go_on || of[f].may_go_on)
            }
            Node::Product(e, f) => (
                facts[e].normed && facts[f].normed && (of[e].ends_later || of[f].ends_later),
                facts[f].accepts && (of[e].may_go_on || of[e].ends_later && of[f].ends_later)
                    || facts[e].normed && of[f].may_go_on,
            ),
            Node::Star(e) => (of[e].ends_later, of[e].ends_later),
        };
        let one_return_less = node.operands().all(|e| of[e].one_return_less)
            && !matches!(node, Node::Star(e) if of[e].may_go_on);
        Returns { ends_later, may_go_on, one_return_less }
    });
    let class = class::classes(terms)[root];
    Classes {
        normed: facts[root].normed,
        one_free: class.one_free,
        under_star_one_free: class.under_star_one_free,
        one_return_less: returns[root].one_return_less,
    }
}
