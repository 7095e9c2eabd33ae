//! Routine rearrangement at every depth: sums are sets, products are lists, and units go.

use super::proof::{Equation, Proof, refl};
use crate::cert::milner::Axiom;
use crate::error::Result;
use crate::prove::deeply;
use crate::syntax::rx::Node::{Action, One, Product, Star, Sum, Zero};
use crate::syntax::rx::TermId;

impl Proof<'_> {
    /// Proves two terms equal, if rearranging them does that.
    pub fn rearrange(&mut self, left: TermId, right: TermId) -> Result<Option<Equation>> {
        if left == right {
            return Ok(Some(refl(left)));
        }
        let (left, right) = (self.normalise(left)?, self.normalise(right)?);
        Ok((left.right == right.right).then(|| self.meet(left, right)))
    }

    pub fn normalise(&mut self, term: TermId) -> Result<Equation> {
        if let Some(&known) = self.normal.get(&term) {
            return Ok(known);
        }
        let equation = deeply(|| -> Result<Equation> {
            Ok(match self.terms[term] {
                Zero | One | Action(_) => refl(term),
                Sum(e, f) => {
                    let (e, f) = (self.normalise(e)?, self.normalise(f)?);
                    let inner = self.sum(e, f);
                    let sorted = self.sorted(inner.right);
                    self.trans(inner, sorted)
                }
                Product(e, f) => {
                    let front = self.normalise(e)?;
                    self.append(front, f)?
                }
                Star(e) => {
                    let e = self.normalise(e)?;
                    self.star(e)
                }
            })
        })?;
        self.normal.insert(term, equation);
        Ok(equation)
    }

    /// From `e = its normal form`, the same of `e.f`. Going by the factors of f as it is written
    /// keeps a product that is nested to the right linear.
    fn append(&mut self, front: Equation, f: TermId) -> Result<Equation> {
        if let Product(g, h) = self.terms[f] {
            let (back, middle) =
                (self.associate(front.left, g, h), deeply(|| self.append(front, g))?);
            let (open, rest) = (self.sym(back), deeply(|| self.append(middle, h))?);
            return Ok(self.trans(open, rest));
        }
        let last = self.normalise(f)?;
        let (inner, joined) =
            (self.product(front, last), self.concatenate(front.right, last.right)?);
        Ok(self.trans(inner, joined))
    }

    /// `e.f` is a normal form, where `e` and `f` are. Brackets go to the left, as the parser's do.
    fn concatenate(&mut self, e: TermId, f: TermId) -> Result<Equation> {
        self.within_limits()?;
        Ok(match self.terms[f] {
            _ if e == self.zero => self.axiom(Axiom::LeftZero, Product(e, f)),
            Product(front, last) if e != self.one => {
                let (back, front) =
                    (self.associate(e, front, last), deeply(|| self.concatenate(e, front))?);
                let (open, inner) = (self.sym(back), self.product(front, refl(last)));
                let rest = self.concatenate(front.right, last)?;
                self.chain([open, inner, rest])
            }
            // What follows a 0 is lost.
            _ => match self.terms[e] {
                Product(front, last) if last == self.zero => {
                    let (open, lost) = (
                        self.associate(front, last, f),
                        self.axiom(Axiom::LeftZero, Product(last, f)),
                    );
                    let inner = self.product(refl(front), lost);
                    self.trans(open, inner)
                }
                _ => self.times(e, f),
            },
        })
    }

    /// `e.f` is itself without a factor `1`.
    pub fn times(&mut self, e: TermId, f: TermId) -> Equation {
        match (e == self.one, f == self.one) {
            (true, _) => self.axiom(Axiom::LeftOne, Product(e, f)),
            (_, true) => self.axiom(Axiom::RightOne, Product(e, f)),
            _ => refl(self.term(Product(e, f))),
        }
    }

    /// (e.f).g = e.(f.g)
    pub fn associate(&mut self, e: TermId, f: TermId, g: TermId) -> Equation {
        let front = self.term(Product(e, f));
        self.axiom(Axiom::ProductAssoc, Product(front, g))
    }

    /// From `f.g = r`, `(e.f).g = e.r`.
    pub fn prefix(&mut self, e: TermId, p: Equation) -> Equation {
        let Product(f, g) = self.terms[p.left] else {
            unreachable!("the premise is about a product")
        };
        let (open, inner) = (self.associate(e, f, g), self.product(refl(e), p));
        self.trans(open, inner)
    }
}
