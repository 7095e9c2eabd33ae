//! Sums as sets, with proofs.
//!
//! The normal form of a sum is the Patricia tree of its summands' ids. Sets that share much then
//! share subterms, so adding a summand takes logarithmically many steps, and not linearly many.

use super::proof::{Equation, Proof, refl};
use crate::cert::milner::Axiom;
use crate::prove::deeply;
use crate::syntax::rx::Node::{Product, Sum};
use crate::syntax::rx::TermId;

impl Proof<'_> {
    fn span(&self, term: TermId) -> (u32, u32) {
        self.sums.spans.get(&term).copied().unwrap_or((term.0, 0))
    }

    /// Notes that the sum of two normal forms, of which the left is wholly lower, is normal.
    fn branch(&mut self, low: TermId, high: TermId) -> TermId {
        let (sum, (first, _), (last, _)) =
            (self.term(Sum(low, high)), self.span(low), self.span(high));
        self.sums.spans.insert(sum, (first, u32::BITS - (first ^ last).leading_zeros()));
        sum
    }

    /// The normal sum of terms that are neither sums nor `0`. This takes no step.
    pub fn set(&mut self, mut summands: Vec<TermId>) -> TermId {
        summands.sort_unstable();
        summands.dedup();
        self.tree(&summands)
    }

    fn tree(&mut self, summands: &[TermId]) -> TermId {
        match *summands {
            [] => self.zero,
            [only] => only,
            [first, .., last] => {
                let bit = 1 << (first.0 ^ last.0).ilog2();
                let (low, high) =
                    summands.split_at(summands.partition_point(|term| term.0 & bit == 0));
                let (low, high) = (self.tree(low), self.tree(high));
                self.branch(low, high)
            }
        }
    }

    /// Proves a term equal to its normal form as a sum. Summands stay as they are.
    pub fn sorted(&mut self, term: TermId) -> Equation {
        let Sum(e, f) = self.terms[term] else { return refl(term) };
        if self.sums.spans.contains_key(&term) {
            return refl(term);
        } else if let Some(&known) = self.sums.normal.get(&term) {
            return known;
        }
        let (e, f) = deeply(|| (self.sorted(e), self.sorted(f)));
        let (inner, merged) = (self.sum(e, f), self.merge(e.right, f.right));
        let equation = self.trans(inner, merged);
        self.sums.normal.insert(term, equation);
        equation
    }

    /// `s + t` is a normal form, where `s` and `t` are.
    fn merge(&mut self, s: TermId, t: TermId) -> Equation {
        let ((s_key, s_bits), (t_key, t_bits)) = (self.span(s), self.span(t));
        let is_apart = u64::from(s_key ^ t_key) >> s_bits.max(t_bits) != 0;
        if s == t || t == self.zero {
            return self.axiom(if s == t { Axiom::SumIdem } else { Axiom::SumZero }, Sum(s, t));
        } else if s == self.zero || if is_apart { t_key < s_key } else { t_bits > s_bits } {
            let (swap, merged) = (self.axiom(Axiom::SumComm, Sum(s, t)), self.merge(t, s));
            return self.trans(swap, merged);
        } else if is_apart {
            return refl(self.branch(s, t));
        }
        let whole = self.term(Sum(s, t));
        if let Some(&known) = self.sums.normal.get(&whole) {
            return known;
        }
        let Sum(low, high) = self.terms[s] else { unreachable!("a summand spans no bits") };
        let (moved, low, high) = match self.terms[t] {
            // (low + high) + (t0 + t1) = (low + t0) + (high + t1)
            Sum(t0, t1) if t_bits == s_bits => {
                let (open, swap) =
                    (self.axiom(Axiom::SumAssoc, Sum(s, t)), self.swap_last(low, high, t0));
                let (swap, lower) = (self.sum(swap, refl(t1)), self.term(Sum(low, t0)));
                let close = self.nest(lower, high, t1);
                (self.chain([open, swap, close]), self.merge(low, t0), self.merge(high, t1))
            }
            _ if t_key >> (s_bits - 1) & 1 == 0 => {
                (self.swap_last(low, high, t), self.merge(low, t), refl(high))
            }
            _ => (self.nest(low, high, t), refl(low), self.merge(high, t)),
        };
        self.branch(low.right, high.right);
        let inner = self.sum(low, high);
        let equation = self.trans(moved, inner);
        self.sums.normal.insert(whole, equation);
        equation
    }

    /// (e + f) + g = e + (f + g)
    fn nest(&mut self, e: TermId, f: TermId, g: TermId) -> Equation {
        let inner = self.term(Sum(f, g));
        let assoc = self.axiom(Axiom::SumAssoc, Sum(e, inner));
        self.sym(assoc)
    }

    /// (e + f) + g = (e + g) + f
    fn swap_last(&mut self, e: TermId, f: TermId, g: TermId) -> Equation {
        let (nest, comm) = (self.nest(e, f, g), self.axiom(Axiom::SumComm, Sum(f, g)));
        let swap = self.sum(refl(e), comm);
        let swapped = self.trans(nest, swap);
        self.then(swapped, Axiom::SumAssoc)
    }

    /// Two sums with the same summands are equal.
    pub fn same_sum(&mut self, left: TermId, right: TermId) -> Equation {
        if left == right {
            return refl(left);
        }
        let (left, right) = (self.sorted(left), self.sorted(right));
        self.meet(left, right)
    }

    /// From e = S and f = T, where S and T have the same summands, e = f.
    pub fn meet_as_sums(&mut self, p: Equation, q: Equation) -> Equation {
        let (middle, back) = (self.same_sum(p.right, q.right), self.sym(q));
        self.chain([p, middle, back])
    }

    /// Adds up equations, with the brackets to the left.
    pub fn sum_all(&mut self, equations: impl IntoIterator<Item = Equation>) -> Equation {
        equations.into_iter().reduce(|p, q| self.sum(p, q)).unwrap_or(refl(self.zero))
    }

    pub fn sum_of(&mut self, terms: impl IntoIterator<Item = TermId>) -> TermId {
        self.sum_all(terms.into_iter().map(refl)).left
    }

    /// From `e_i.x = r_i`, `(the sum of e_i).x = the sum of r_i`.
    pub fn distribute_right(&mut self, parts: &[Equation], x: TermId) -> Equation {
        self.distribute(parts, Axiom::RightDist)
            .unwrap_or_else(|| self.axiom(Axiom::LeftZero, Product(self.zero, x)))
    }

    /// From `x.e_i = r_i`, `x.(the sum of e_i) = the sum of r_i`. Only Salomaa's system has this.
    pub fn distribute_left(&mut self, x: TermId, parts: &[Equation]) -> Equation {
        self.distribute(parts, Axiom::LeftDist)
            .unwrap_or_else(|| self.axiom(Axiom::RightZero, Product(x, self.zero)))
    }

    fn distribute(&mut self, parts: &[Equation], law: Axiom) -> Option<Equation> {
        parts.iter().copied().reduce(|p, q| {
            let whole = match (self.terms[p.left], self.terms[q.left]) {
                (Product(e, x), Product(f, _)) if law == Axiom::RightDist => {
                    Product(self.term(Sum(e, f)), x)
                }
                (Product(x, e), Product(_, f)) => Product(x, self.term(Sum(e, f))),
                _ => unreachable!("each part is about a product"),
            };
            let (split, inner) = (self.axiom(law, whole), self.sum(p, q));
            self.trans(split, inner)
        })
    }
}
