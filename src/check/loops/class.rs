//! The classes of expressions in Grabmayer's papers. An expression is 1-free, up to the bracketing
//! of products, if it has no `1` and every star has a factor after it.

use crate::cert::claim::Classes;
use crate::check::rx::{accepting, normed};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::rx::{Node, Terms, parse};
use crate::syntax::term::Term;

#[derive(Clone, Copy)]
pub struct Class {
    pub one_free: bool,
    /// It is 1-free once a factor follows it.
    one_free_if_followed: bool,
    /// The operand of every star is 1-free.
    pub under_star_one_free: bool,
}

pub fn classes(terms: &Terms) -> Vec<Class> {
    terms.table(|node, of: &[Class]| {
        let (one_free, one_free_if_followed) = match node {
            Node::Zero | Node::Action(_) => (true, true),
            Node::One => (false, false),
            Node::Sum(e, f) => (of[e].one_free && of[f].one_free, of[e].one_free && of[f].one_free),
            Node::Product(e, f) => (
                of[e].one_free_if_followed && of[f].one_free,
                of[e].one_free_if_followed && of[f].one_free_if_followed,
            ),
            Node::Star(e) => (false, of[e].one_free),
        };
        let under_star_one_free = match node {
            Node::Star(e) => of[e].one_free,
            _ => node.operands().all(|e| of[e].under_star_one_free),
        };
        Class { one_free, one_free_if_followed, under_star_one_free }
    })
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

pub fn classify(term: &Term, limits: &Limits) -> Result<Classes> {
    let (terms, root) = parse(&term.source, limits)?;
    let (accepts, normed) = (accepting(&terms), normed(&terms));
    let returns = terms.table(|node, of: &[Returns]| {
        let (ends_later, may_go_on) = match node {
            Node::Zero | Node::One => (false, false),
            Node::Action(_) => (true, false),
            Node::Sum(e, f) => {
                (of[e].ends_later || of[f].ends_later, of[e].may_go_on || of[f].may_go_on)
            }
            Node::Product(e, f) => (
                normed[e] && normed[f] && (of[e].ends_later || of[f].ends_later),
                accepts[f] && (of[e].may_go_on || of[e].ends_later && of[f].ends_later)
                    || normed[e] && of[f].may_go_on,
            ),
            Node::Star(e) => (of[e].ends_later, of[e].ends_later),
        };
        let one_return_less = node.operands().all(|e| of[e].one_return_less)
            && !matches!(node, Node::Star(e) if of[e].may_go_on);
        Returns { ends_later, may_go_on, one_return_less }
    });
    let class = classes(&terms)[root];
    Ok(Classes {
        normed: normed[root],
        one_free: class.one_free,
        under_star_one_free: class.under_star_one_free,
        one_return_less: returns[root].one_return_less,
    })
}
