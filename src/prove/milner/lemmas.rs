//! Lemmas of Mil⁻ about acceptance and dead ends.

use super::proof::{Equation, Proof, refl};
use crate::cert::milner::Axiom;
use crate::prove::deeply;
use crate::syntax::rx::Node::{Action, One, Product, Star, Sum, Zero};
use crate::syntax::rx::TermId;

impl Proof<'_> {
    /// g°: the term without its immediate acceptance.
    pub fn core(&mut self, g: TermId) -> TermId {
        if !self.accepts(g) {
            return g;
        } else if let Some(&core) = self.lemmas.cores.get(&g) {
            return core;
        }
        let node = deeply(|| match self.terms[g] {
            Zero | One | Action(_) => Zero,
            Sum(e, f) => Sum(self.core(e), self.core(f)),
            Product(e, f) => {
                let first = Product(self.core(e), f);
                Sum(self.term(first), self.core(f))
            }
            Star(e) => Product(self.core(e), g),
        });
        let core = self.term(node);
        self.lemmas.cores.insert(g, core);
        core
    }

    /// `g = 1 + g°` if g accepts, and else `g = g`.
    fn split(&mut self, g: TermId) -> Equation {
        if !self.accepts(g) {
            return refl(g);
        } else if let Some(&known) = self.lemmas.splits.get(&g) {
            return known;
        }
        let as_sum = deeply(|| match self.terms[g] {
            Zero | One | Action(_) => refl(g),
            Sum(e, f) => {
                let (e, f) = (self.split(e), self.split(f));
                self.sum(e, f)
            }
            Product(e, f) => {
                let (peeled, core, f) = (self.peel(e, f), self.core(e), self.split(f));
                let first = self.term(Product(core, f.left));
                let inner = self.sum(refl(first), f);
                self.trans(peeled, inner)
            }
            Star(e) => {
                let (guarded, core) = (self.guard(e), self.core(e));
                let (unfolded, back) = (self.then(guarded, Axiom::StarUnfold), self.sym(guarded));
                let again = self.product(refl(core), back);
                let inner = self.sum(refl(self.one), again);
                self.trans(unfolded, inner)
            }
        });
        let goal = Sum(self.one, self.core(g));
        let goal = refl(self.term(goal));
        let equation = self.meet_as_sums(as_sum, goal);
        self.lemmas.splits.insert(g, equation);
        equation
    }

    /// `g.x = g°.x + x`, for a g that accepts.
    pub fn peel(&mut self, g: TermId, x: TermId) -> Equation {
        let split = self.split(g);
        let split = self.then(split, Axiom::SumComm);
        let whole = self.product(split, refl(x));
        let (apart, first) = (self.then(whole, Axiom::RightDist), Product(self.core(g), x));
        let (first, unit) = (self.term(first), self.times(self.one, x));
        let inner = self.sum(refl(first), unit);
        self.trans(apart, inner)
    }

    /// `g* = g°*`
    pub fn guard(&mut self, g: TermId) -> Equation {
        let (split, core) = (self.split(g), self.core(g));
        let inner = self.star(split);
        if core == g {
            return inner;
        }
        let with_one = self.axiom(Axiom::StarOne, Star(core));
        self.meet(inner, with_one)
    }

    /// `g.x = g`, for a g that is not normed.
    pub fn absorb(&mut self, g: TermId, x: TermId) -> Equation {
        if x == self.one {
            return self.times(g, x);
        } else if let Some(&known) = self.lemmas.absorbed.get(&(g, x)) {
            return known;
        }
        let equation = deeply(|| match self.terms[g] {
            Sum(e, f) => {
                let parts = [self.absorb(e, x), self.absorb(f, x)];
                self.distribute_right(&parts, x)
            }
            Product(e, f) if self.is_normed(e) => {
                let last = self.absorb(f, x);
                self.prefix(e, last)
            }
            // (e.f).x = e.x = e = e.f
            Product(e, f) => {
                let (short, alone) = (self.absorb(e, f), self.absorb(e, x));
                let inner = self.product(short, refl(x));
                let gone = self.trans(inner, alone);
                self.meet(gone, short)
            }
            _ => self.axiom(Axiom::LeftZero, Product(g, x)),
        });
        self.lemmas.absorbed.insert((g, x), equation);
        equation
    }
}
