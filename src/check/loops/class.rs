//! Which expressions are 1-free, up to the bracketing of products: they have no `1`, and every
//! star has a factor after it.

use crate::syntax::rx::{Node, Terms};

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
