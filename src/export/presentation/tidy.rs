//! Terms as a reader wants them: no units, no repeated summands, and no needless brackets.

use crate::syntax::rx::{Node, TermId, Terms};

/// A longer sum or product is left as it is, so that tidying stays linear.
const LONGEST: usize = 64;

/// Terms that differ by routine rearrangement become the same term here.
pub struct Tidy {
    pub terms: Terms,
    /// Change nothing.
    pub is_literal: bool,
}

impl Tidy {
    /// The operands must be tidy.
    pub fn add(&mut self, node: Node) -> TermId {
        let (unit, e, f, join): (Node, _, _, fn(TermId, TermId) -> Node) = match node {
            Node::Sum(e, f) if !self.is_literal => (Node::Zero, e, f, Node::Sum),
            Node::Product(e, f) if !self.is_literal => (Node::One, e, f, Node::Product),
            _ => return self.terms.add(node),
        };
        let mut parts = [self.parts(e, join), self.parts(f, join)].concat();
        parts.retain(|&part| self.terms[part] != unit);
        if unit == Node::Zero {
            parts.sort_unstable();
            parts.dedup();
        } else if let Some(zero) = parts.iter().position(|&part| self.terms[part] == Node::Zero) {
            parts.truncate(zero + 1);
        }
        let joined = parts.into_iter().reduce(|e, f| self.terms.add(join(e, f)));
        joined.unwrap_or_else(|| self.terms.add(unit))
    }

    fn parts(&self, term: TermId, join: fn(TermId, TermId) -> Node) -> Vec<TermId> {
        let (mut parts, mut front) = (Vec::new(), term);
        while let node @ (Node::Sum(e, f) | Node::Product(e, f)) = self.terms[front]
            && node == join(e, f)
        {
            if parts.len() == LONGEST {
                return vec![term];
            }
            parts.push(f);
            front = e;
        }
        parts.into_iter().chain([front]).rev().collect()
    }
}
