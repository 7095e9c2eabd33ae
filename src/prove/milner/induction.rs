//! The induction that ties an expression to a solution s of its graph.
//!
//! For a subterm g with the stack K after it, `own` proves `g°.s(K) = the sum of a.s(K')` over g's
//! own steps, and `full` proves `s(g :: K) = g.s(K)`. Where s(K) is simply the product of K, the
//! second is trivial, and the first shows in Mil⁻ that s is a solution.

use super::proof::{Equation, Proof, refl};
use super::stacks::Stacks;
use crate::cert::milner::Axiom;
use crate::error::Result;
use crate::prove::deeply;
use crate::prove::rx::{EMPTY, StackId};
use crate::syntax::ids::HashMap;
use crate::syntax::rx::Node::{Action, One, Product, Star, Sum, Zero};
use crate::syntax::rx::TermId;

/// Terms up to this size are first tried by rearranging, which reads better.
const SMALL: u32 = 60;

pub struct Induction<'p, 'a> {
    pub proof: &'p mut Proof<'a>,
    pub stacks: Stacks,
    /// For each state of the stacks, `s = the sum of its moves`. Absent if s is the product.
    solution: Option<Vec<Equation>>,
    products: HashMap<StackId, TermId>,
    equations: HashMap<StackId, Equation>,
    own: HashMap<(TermId, StackId), Equation>,
    full: HashMap<StackId, Equation>,
}

impl<'p, 'a> Induction<'p, 'a> {
    pub fn new(proof: &'p mut Proof<'a>, stacks: Stacks, solution: Option<Vec<Equation>>) -> Self {
        let (products, equations, own, full) = Default::default();
        Self { proof, stacks, solution, products, equations, own, full }
    }

    fn solved(&self, stack: StackId) -> Option<Equation> {
        let state =
            || self.stacks.states.find(&stack).expect("the induction meets only these stacks");
        self.solution.as_ref().map(|solution| solution[state()])
    }

    /// s(K)
    pub fn term(&mut self, stack: StackId) -> TermId {
        if let Some(known) =
            self.solved(stack).map(|p| p.left).or_else(|| self.products.get(&stack).copied())
        {
            return known;
        }
        let Some((top, below)) = self.stacks.machine.pop(stack) else { return self.proof.one };
        let below = deeply(|| self.term(below));
        let product = self.proof.times(top, below).right;
        self.products.insert(stack, product);
        product
    }

    /// `s(K) = a sum of the moves of K`
    pub fn equation(&mut self, stack: StackId) -> Result<Equation> {
        if let Some(known) = self.solved(stack).or_else(|| self.equations.get(&stack).copied()) {
            return Ok(known);
        }
        let Some((g, below)) = self.stacks.machine.pop(stack) else {
            return Ok(refl(self.proof.one));
        };
        let (full, moves) = (self.full(g, below)?, deeply(|| self.moves(g, below))?);
        let equation = self.proof.trans(full, moves);
        self.equations.insert(stack, equation);
        Ok(equation)
    }

    /// `e = s(e :: nothing)`
    pub fn principal(&mut self, e: TermId) -> Result<Equation> {
        let (full, end) = (self.full(e, EMPTY)?, self.equation(EMPTY)?);
        let ended = self.proof.product(refl(e), end);
        let ended = self.proof.then(ended, Axiom::RightOne);
        let equation = self.proof.trans(full, ended);
        Ok(self.proof.sym(equation))
    }

    /// `g° = the sum of g's own steps`, where s is the product.
    pub fn own_steps(&mut self, g: TermId) -> Result<Equation> {
        let (own, core) = (self.own(g, EMPTY)?, self.proof.core(g));
        let unit = self.proof.axiom(Axiom::RightOne, Product(core, self.proof.one));
        let back = self.proof.sym(unit);
        Ok(self.proof.trans(back, own))
    }

    /// `g.s(K) = a sum of the moves of g :: K`
    fn moves(&mut self, g: TermId, stack: StackId) -> Result<Equation> {
        let own = self.own(g, stack)?;
        if !self.proof.accepts(g) {
            return Ok(own);
        }
        let rest = self.equation(stack)?;
        let (peeled, both) = (self.proof.peel(g, rest.left), self.proof.sum(own, rest));
        Ok(self.proof.trans(peeled, both))
    }

    fn own(&mut self, g: TermId, stack: StackId) -> Result<Equation> {
        if let Some(&known) = self.own.get(&(g, stack)) {
            return Ok(known);
        }
        self.proof.within_limits()?;
        let equation = deeply(|| self.own_by_cases(g, stack))?;
        self.own.insert((g, stack), equation);
        Ok(equation)
    }

    fn own_by_cases(&mut self, g: TermId, stack: StackId) -> Result<Equation> {
        let k = self.term(stack);
        if !self.proof.is_normed(g) && stack != EMPTY {
            let (end, own) = (self.term(EMPTY), self.own(g, EMPTY)?);
            let (with_k, with_end) = (self.proof.absorb(g, k), self.proof.absorb(g, end));
            let swap = self.proof.meet(with_k, with_end);
            return Ok(self.proof.trans(swap, own));
        }
        Ok(match self.proof.terms[g] {
            Zero | One => self.proof.distribute_right(&[], k),
            Action(_) => refl(self.proof.term(Product(g, k))),
            Sum(e, f) => {
                let parts = [self.own(e, stack)?, self.own(f, stack)?];
                self.proof.distribute_right(&parts, k)
            }
            Product(e, f) if !self.proof.is_normed(e) => {
                let (short, own) = (self.proof.absorb(e, f), self.own(e, stack)?);
                let short = self.proof.product(short, refl(k));
                self.proof.trans(short, own)
            }
            Product(e, f) if !self.proof.accepts(e) => self.own_before(e, f, stack)?,
            Product(e, f) => {
                let parts = [self.own_before(e, f, stack)?, self.own(f, stack)?];
                let both = self.proof.distribute_right(&parts, k);
                if self.proof.accepts(f) {
                    return Ok(both);
                }
                let peeled = self.proof.peel(e, f);
                let peeled = self.proof.product(peeled, refl(k));
                self.proof.trans(peeled, both)
            }
            Star(e) => self.own_before(e, g, stack)?,
        })
    }

    /// `(e°.f).s(K) = the sum of e's own steps`, when f and K follow.
    fn own_before(&mut self, e: TermId, f: TermId, stack: StackId) -> Result<Equation> {
        let (after, full) = (self.stacks.machine.push(f, stack), self.full(f, stack)?);
        let (core, back, own) = (self.proof.core(e), self.proof.sym(full), self.own(e, after)?);
        let inner = self.proof.prefix(core, back);
        Ok(self.proof.trans(inner, own))
    }

    /// g must be normed, unless the stack is empty.
    fn full(&mut self, g: TermId, stack: StackId) -> Result<Equation> {
        let (whole, k) = (self.stacks.machine.push(g, stack), self.term(stack));
        let Some(solved) = self.solved(whole) else {
            let product = self.proof.times(g, k);
            return Ok(self.proof.sym(product));
        };
        if let Some(&known) = self.full.get(&whole) {
            return Ok(known);
        }
        let goal = self.proof.term(Product(g, k));
        let is_small = self.proof.size(goal).max(self.proof.size(solved.left)) <= SMALL;
        let routine = if is_small { self.proof.rearrange(solved.left, goal)? } else { None };
        let equation = match (routine, self.proof.terms[g]) {
            (Some(routine), _) => routine,
            // s(e* :: K) = e°.s(e* :: K) + s(K)
            (_, Star(e)) => {
                let (own, rest) = (self.own(e, whole)?, self.equation(stack)?);
                let (moves, core) = (self.proof.sum(own, rest), self.proof.core(e));
                let unfolded = self.proof.meet_as_sums(solved, moves);
                let (folded, guard) = (self.proof.rsp(unfolded, core, k), self.proof.guard(e));
                let guard = self.proof.product(guard, refl(k));
                self.proof.meet(folded, guard)
            }
            _ => {
                let moves = self.moves(g, stack)?;
                self.proof.meet_as_sums(solved, moves)
            }
        };
        self.full.insert(whole, equation);
        Ok(equation)
    }
}
