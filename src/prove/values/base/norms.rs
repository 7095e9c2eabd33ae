//! The fewest steps in which a term can accept, or end. Bisimilar terms agree on both.

use std::collections::VecDeque;

use super::terms::{Sign, Terms};
use crate::error::Result;
use crate::syntax::ids::{Id, ids};
use crate::syntax::values::{Node, TermId};

/// Stands for "never", and for any number too large to count.
pub const NEVER: u64 = u64::MAX;

/// To end is to accept and have no move.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Norm {
    accepts: bool,
    is_stuck: bool,
    /// To accept, and to end, after at least one step.
    later: [u64; 2],
}

impl Norm {
    const ZERO: Self = Self { accepts: false, is_stuck: true, later: [NEVER; 2] };

    /// The steps to accept, and to end.
    pub fn steps(self) -> [u64; 2] {
        let at_once = self.at_once();
        [0, 1].map(|goal| if at_once[goal] { 0 } else { self.later[goal] })
    }

    fn at_once(self) -> [bool; 2] {
        [self.accepts, self.accepts && self.is_stuck]
    }

    /// Either `next` takes the last step, or it takes none.
    fn then(self, sign: Sign, next: Self) -> [u64; 2] {
        let before = self.steps()[usize::from(sign == Sign::Semicolon)];
        [0, 1].map(|goal| {
            let alone = if next.at_once()[goal] { self.later[goal] } else { NEVER };
            alone.min(before.saturating_add(next.later[goal]))
        })
    }
}

/// By term, as far as it has been needed.
pub struct Norms(Vec<Norm>);

impl Norms {
    /// The least solution of the equations.
    pub fn new(terms: &mut Terms) -> Result<Self> {
        let count = terms.specification.nodes.len();
        let mut users = vec![Vec::new(); count];
        for term in ids::<TermId>(count) {
            let operands = match terms.specification.nodes[term] {
                Node::Name(name) => [terms.specification.bodies[name]; 2],
                Node::Prefix(_, x) | Node::Star(x) => [x; 2],
                Node::Sum(x, y)
                | Node::Product(x, y)
                | Node::Sequence(x, y)
                | Node::BinaryStar(x, y) => [x, y],
                _ => continue,
            };
            operands.into_iter().for_each(|operand| users[operand].push(term));
        }
        let mut norms = Self(vec![Norm::ZERO; count]);
        // The flags come first: they settle because names are guarded, and then steps only fall.
        for is_counting in [false, true] {
            let (mut todo, mut is_due) = (VecDeque::from_iter(ids(count)), vec![true; count]);
            while let Some(term) = todo.pop_front() {
                is_due[term] = false;
                let norm = norms.derive(terms, term);
                let norm = if is_counting { norm } else { Norm { later: [NEVER; 2], ..norm } };
                if std::mem::replace(&mut norms.0[term], norm) != norm {
                    terms.budget.spend(users[term].len())?;
                    let is_new = |user: &&TermId| !std::mem::replace(&mut is_due[**user], true);
                    todo.extend(users[term].iter().filter(is_new));
                }
            }
        }
        Ok(norms)
    }

    pub fn of(&mut self, terms: &Terms, term: TermId) -> Norm {
        for next in (self.0.len()..=term.index()).map(TermId::new) {
            self.0.push(self.derive(terms, next));
        }
        self.0[term]
    }

    fn derive(&self, terms: &Terms, term: TermId) -> Norm {
        let of = |term: TermId| self.0[term];
        let either = |x: Norm, y: Norm| Norm {
            accepts: x.accepts || y.accepts,
            is_stuck: x.is_stuck && y.is_stuck,
            later: [0, 1].map(|goal| x.later[goal].min(y.later[goal])),
        };
        // A loop that has moved can always move again.
        let looping = |x: Norm, exit: Norm| {
            let later = [if exit.accepts { x.later[0] } else { NEVER }, NEVER];
            either(Norm { accepts: false, later, ..x }, exit)
        };
        const ONE: Norm = Norm { accepts: true, ..Norm::ZERO };
        match terms.specification.nodes[term] {
            Node::Zero | Node::Signal(..) | Node::Guard(..) => Norm::ZERO,
            Node::One => ONE,
            Node::Name(name) => of(terms.specification.bodies[name]),
            Node::Prefix(_, x) => {
                let later = of(x).steps().map(|steps| steps.saturating_add(1));
                Norm { accepts: false, is_stuck: false, later }
            }
            Node::Sum(x, y) => either(of(x), of(y)),
            Node::Star(x) => looping(of(x), ONE),
            Node::BinaryStar(x, y) => looping(of(x), of(y)),
            Node::Product(..) | Node::Sequence(..) => {
                let (sign, x, y) = terms.parts(term).expect("it is a composition");
                let (x, y) = (of(x), of(y));
                let is_stuck = x.is_stuck && (!x.accepts || y.is_stuck);
                Norm { accepts: x.accepts && y.accepts, is_stuck, later: x.then(sign, y) }
            }
        }
    }
}
