//! Derivations that people write: one equation a line, with its rule. `docs/milner.md` has the format.

mod fill;
mod parser;

use self::fill::{bridge, connect};
use self::parser::{Justification, Line};
use super::proof::{Equation, Proof, refl};
use crate::cert::claim::System;
use crate::cert::milner::{Rule, StepId};
use crate::check::milner::kernel;
use crate::error::Result;
use crate::limits::Limits;
use crate::print::rx::print;
use crate::syntax::rx::Node::{Product, Star, Sum};
use crate::syntax::rx::{TermId, Terms};
use crate::syntax::source::Source;

pub struct Script {
    pub source: Source,
    /// Each letter is an action.
    pub letters: bool,
}

impl Script {
    /// The two sides of the last line.
    pub fn conclusion(&self, limits: &Limits) -> Result<[Source; 2]> {
        let mut terms = Terms::default();
        let lines = parser::parse(&self.source, &mut terms, self.letters, limits)?;
        let Line { first, right, .. } = lines[lines.len() - 1];
        Ok([first, right].map(|side| Source::new(&self.source.name, print(&terms, side))))
    }

    /// Turns every line into steps of the kernel, and returns the last as the goal.
    pub(super) fn audit(
        &self,
        proof: &mut Proof,
        system: System,
        [left, right]: [TermId; 2],
    ) -> Result<Equation> {
        let Self { source, letters } = self;
        let lines = parser::parse(source, &mut proof.terms, *letters, proof.limits)?;
        proof.catch_up();
        let mut proved: Vec<Equation> = Vec::new();
        for line in &lines {
            let premises: Vec<Equation> =
                line.premises.iter().map(|&index| proved[index]).collect();
            let step = justify(proof, line, &premises, system)?
                .map_err(|cause| source.error(line.offset, cause))?;
            let so_far = proved
                .last()
                .copied()
                .filter(|_| line.first != line.left)
                .unwrap_or(refl(line.left));
            proved.push(proof.trans(so_far, step));
        }
        let last = proved[proved.len() - 1];
        let goal = bridge(proof, [left, right], last)?;
        goal.ok_or_else(|| {
            source.error(lines[lines.len() - 1].offset, "the last line is not the claimed equation")
        })
    }
}

/// The line's equation, or why its rule does not give that.
fn justify(
    proof: &mut Proof,
    line: &Line,
    premises: &[Equation],
    system: System,
) -> Result<Result<Equation, String>> {
    let sides = [line.left, line.right];
    let (rule, name) = match line.justification {
        Justification::Axiom(axiom) => (Rule::Axiom(axiom), axiom.to_string()),
        Justification::Rsp => (Rule::Rsp(StepId(0)), "rsp".to_owned()),
        Justification::Usp => (Rule::Usp(Vec::new()), "usp".to_owned()),
        Justification::Trans => (Rule::Refl, "chaining the cited lines".to_owned()),
        Justification::Replace if premises.is_empty() => (Rule::Refl, "rearranging".to_owned()),
        Justification::Replace => (Rule::Refl, "replacing equals by the cited lines".to_owned()),
    };
    if !kernel::allows(system, &rule) {
        return Ok(Err(format!("{system} does not have `{name}`; see --system")));
    }
    let found = match line.justification {
        Justification::Axiom(axiom) => fill::by_axiom(proof, axiom, sides)?,
        Justification::Replace => connect(proof, premises, sides)?,
        Justification::Trans => chain(proof, premises, sides)?,
        Justification::Rsp => return rsp(proof, premises, sides),
        Justification::Usp => {
            let (pairs, odd) = premises.as_chunks::<2>();
            let equations: Vec<_> =
                pairs.iter().map(|pair| pair.map(|p| (p.left, p.right))).collect();
            match kernel::unique_solution(&proof.terms, &equations, &mut proof.limits.step_budget())
            {
                Err(error) => return Ok(Err(error.to_string())),
                Ok(_) if !odd.is_empty() => {
                    return Ok(Err("usp cites its lines in pairs".to_owned()));
                }
                Ok(_) => {
                    let equation = proof.usp(pairs);
                    bridge(proof, sides, equation)?
                }
            }
        }
    };
    Ok(found.ok_or_else(|| format!("this equation does not follow by {name}")))
}

/// Each line may be used in either direction.
fn chain(
    proof: &mut Proof,
    premises: &[Equation],
    [left, right]: [TermId; 2],
) -> Result<Option<Equation>> {
    let mut so_far = refl(left);
    for &premise in premises {
        let mut next = bridge(proof, [so_far.right, premise.right], premise)?;
        if next.is_none() {
            let back = proof.sym(premise);
            next = bridge(proof, [so_far.right, back.right], back)?;
        }
        let Some(next) = next else { return Ok(None) };
        so_far = proof.trans(so_far, next);
    }
    bridge(proof, [left, right], so_far)
}

/// The conclusion `e = f*.g` says what the premise must be.
fn rsp(
    proof: &mut Proof,
    premises: &[Equation],
    [e, right]: [TermId; 2],
) -> Result<Result<Equation, String>> {
    let (mut head, mut factors) = (right, Vec::new());
    while let Product(front, last) = proof.terms[head] {
        factors.push(last);
        head = front;
    }
    let (Star(f), &[premise]) = (proof.terms[head], premises) else {
        return Ok(Err("rsp cites one line, and concludes e = f*.g".to_owned()));
    };
    if proof.accepts(f) {
        return Ok(Err("rsp does not apply: the body of the star accepts at once".to_owned()));
    }
    let g = factors.into_iter().rev().reduce(|e, f| proof.term(Product(e, f))).unwrap_or(proof.one);
    let again = Sum(proof.term(Product(f, e)), g);
    let unfolded = proof.term(again);
    let folded = chain(proof, &[premise], [e, unfolded])?.map(|premise| proof.rsp(premise, f, g));
    let found = folded.map_or(Ok(None), |folded| bridge(proof, [e, right], folded))?;
    Ok(found.ok_or_else(|| {
        format!(
            "rsp needs the cited line to say that the left side equals {}",
            print(&proof.terms, unfolded)
        )
    }))
}
