//! Searches for a derivation without a fixed-point rule, on pairs of stacks.
//!
//! Bisimilar expressions need not have one, and this search may miss one that they have.

use super::induction::Induction;
use super::proof::{Equation, refl};
use crate::error::Result;
use crate::limits::Budget;
use crate::prove::deeply;
use crate::prove::rx::{EMPTY, StackId};
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::label::LabelId;
use crate::syntax::rx::Node::{Action, One, Product, Star};
use crate::syntax::rx::TermId;

/// A pair is remembered, and takes some of the stack.
const STEPS_PER_PAIR: usize = 40;

/// The induction must have no solution, so that each stack stands for its product.
pub fn derive(induction: &mut Induction, roots: [TermId; 2]) -> Result<Option<Equation>> {
    let stacks = roots.map(|root| induction.stacks.machine.push(root, EMPTY));
    let budget = induction.proof.limits.step_budget();
    let (flat, known) = Default::default();
    Search { induction, flat, known, budget }.equal(stacks)
}

struct Search<'i, 'p, 'a> {
    induction: &'i mut Induction<'p, 'a>,
    flat: HashMap<StackId, (StackId, Equation)>,
    /// A pair that is still being tried counts as failed.
    known: HashMap<[StackId; 2], Option<Equation>>,
    budget: Budget,
}

impl Search<'_, '_, '_> {
    /// `g :: K`, and that `g.s(K)` is its expression.
    fn push(&mut self, g: TermId, below: StackId) -> (StackId, Equation) {
        let (k, whole) = (self.induction.term(below), self.induction.stacks.machine.push(g, below));
        let proof = &mut *self.induction.proof;
        (whole, if proof.is_normed(g) { proof.times(g, k) } else { proof.absorb(g, k) })
    }

    /// An equal stack whose top is neither a product nor `1`.
    fn flatten(&mut self, stack: StackId) -> Result<(StackId, Equation)> {
        if let Some(&known) = self.flat.get(&stack) {
            return Ok(known);
        }
        let (mut flat, mut equation) = (stack, refl(self.induction.term(stack)));
        while let Some((top, below)) = self.induction.stacks.machine.pop(flat) {
            self.induction.proof.within_limits()?;
            self.budget.spend(1)?;
            match self.induction.proof.terms[top] {
                One => flat = below,
                Product(e, f) => {
                    let (old, (rest, inner)) = (self.push(top, below).1, self.push(f, below));
                    let ((whole, outer), proof) = (self.push(e, rest), &mut *self.induction.proof);
                    let (back, open) = (proof.sym(old), proof.prefix(e, inner));
                    (flat, equation) = (whole, proof.chain([equation, back, open, outer]));
                }
                _ => break,
            }
        }
        self.flat.insert(stack, (flat, equation));
        Ok((flat, equation))
    }

    fn equal(&mut self, stacks: [StackId; 2]) -> Result<Option<Equation>> {
        let ((left, to_left), (right, to_right)) =
            (self.flatten(stacks[0])?, self.flatten(stacks[1])?);
        self.budget.spend(1)?;
        let found = match self.known.get(&[left, right]) {
            _ if to_left.right == to_right.right => Some(refl(to_left.right)),
            Some(&known) => known,
            None => {
                self.budget.spend(STEPS_PER_PAIR)?;
                self.known.insert([left, right], None);
                let found = deeply(|| match self.by_factors([left, right])? {
                    None => self.by_moves([left, right]),
                    found => Ok(found),
                })?;
                self.known.insert([left, right], found);
                found
            }
        };
        Ok(found.map(|middle| {
            let front = self.induction.proof.trans(to_left, middle);
            self.induction.proof.meet(front, to_right)
        }))
    }

    /// The tops are equal, and so are the rests.
    fn by_factors(&mut self, stacks: [StackId; 2]) -> Result<Option<Equation>> {
        let [Some((g, left)), Some((h, right))] =
            stacks.map(|stack| self.induction.stacks.machine.pop(stack))
        else {
            return Ok(None);
        };
        let tops = match [g, h].map(|top| self.induction.proof.terms[top]) {
            _ if g == h => Some(refl(g)),
            [Action(_), Action(_)] => None,
            [Star(e), Star(f)] => self.stars([e, f])?,
            _ => None,
        };
        let alone = [g, h].map(|top| self.induction.stacks.machine.push(top, EMPTY));
        let Some(tops) = tops.map_or_else(|| self.equal(alone), |tops| Ok(Some(tops)))? else {
            return Ok(None);
        };
        let Some(rests) = self.equal([left, right])? else { return Ok(None) };
        let (first, second) = (self.push(g, left).1, self.push(h, right).1);
        let proof = &mut *self.induction.proof;
        let (back, both) = (proof.sym(first), proof.product(tops, rests));
        Ok(Some(proof.chain([back, both, second])))
    }

    /// `e* = f*`, if `e° = f°`.
    fn stars(&mut self, bodies: [TermId; 2]) -> Result<Option<Equation>> {
        let alone = bodies.map(|body| self.induction.stacks.machine.push(body, EMPTY));
        if let Some(equal) = self.equal(alone)? {
            return Ok(Some(self.induction.proof.star(equal)));
        }
        let Some(steps) = self.steps(alone)? else { return Ok(None) };
        let [e, f] = bodies;
        let (left, right) = (self.induction.own_steps(e)?, self.induction.own_steps(f)?);
        let (cores, proof) = (self.conclude([left, right], steps), &mut *self.induction.proof);
        let (first, inner, second) = (proof.guard(e), proof.star(cores), proof.guard(f));
        let front = proof.trans(first, inner);
        Ok(Some(proof.meet(front, second)))
    }

    /// Both accept or neither does, and their steps match.
    fn by_moves(&mut self, stacks: [StackId; 2]) -> Result<Option<Equation>> {
        let accepts = stacks.map(|stack| {
            let term = self.induction.term(stack);
            self.induction.proof.accepts(term)
        });
        if accepts[0] != accepts[1] {
            return Ok(None);
        }
        let Some(mut moves) = self.steps(stacks)? else { return Ok(None) };
        moves.extend(accepts[0].then_some(refl(self.induction.proof.one)));
        let sides = [self.induction.equation(stacks[0])?, self.induction.equation(stacks[1])?];
        Ok(Some(self.conclude(sides, moves)))
    }

    /// From two sides as sums, and equations that cover the summands of both.
    fn conclude(&mut self, [left, right]: [Equation; 2], moves: Vec<Equation>) -> Equation {
        let proof = &mut *self.induction.proof;
        let all = proof.sum_all(moves);
        let front = proof.meet_as_sums(left, refl(all.left));
        let front = proof.trans(front, all);
        proof.meet_as_sums(front, right)
    }

    /// For each step of either side, that it equals one of the other.
    fn steps(&mut self, stacks: [StackId; 2]) -> Result<Option<Vec<Equation>>> {
        let mut steps: [Vec<(LabelId, StackId)>; 2] = Default::default();
        for (stack, steps) in stacks.into_iter().zip(&mut steps) {
            let machine = &mut self.induction.stacks.machine;
            machine.moves(machine.pop(stack), steps)?;
            steps.sort_unstable();
            steps.dedup();
        }
        let labels = |side: usize| HashSet::from_iter(steps[side].iter().map(|step| step.0));
        if labels(0) != labels(1) {
            return Ok(None);
        }
        let mut matched = Vec::new();
        for side in 0..2 {
            'steps: for &(label, target) in &steps[side] {
                let others = &steps[1 - side];
                let later = &others[others.partition_point(|step| step.0 < label)..];
                let same = others.binary_search(&(label, target)).is_ok().then_some(target);
                let answers = later.iter().take_while(|step| step.0 == label).map(|step| step.1);
                for answer in same.into_iter().chain(answers) {
                    let pair = if side == 0 { [target, answer] } else { [answer, target] };
                    if let Some(targets) = self.equal(pair)? {
                        let action = self.induction.proof.term(Action(label));
                        matched.push(self.induction.proof.product(refl(action), targets));
                        continue 'steps;
                    }
                }
                return Ok(None);
            }
        }
        Ok(Some(matched))
    }
}
