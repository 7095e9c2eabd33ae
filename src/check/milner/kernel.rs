//! The kernel of Milner's system. It matches each step against one rule, and rearranges nothing.

use crate::cert::claim::System;
use crate::cert::milner::{Axiom, Derivation, Rule, Step, StepId};
use crate::check::rx::accepting;
use crate::error::{Result, ensure, reject};
use crate::limits::{Budget, Limits};
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::rx::Node::{Action, One, Product, Star, Sum, Zero};
use crate::syntax::rx::{Node, TermId, Terms};

/// The two sides of an equation. Equal terms have equal ids.
pub type Sides = (TermId, TermId);

/// Confirms every step, and returns the table of terms.
pub fn check(derivation: &Derivation, system: System, limits: &Limits) -> Result<Terms> {
    let mut budget = limits.step_budget();
    budget.spend(derivation.steps.len())?;
    let terms = table(derivation)?;
    let mut kernel = Kernel { terms: &terms, accepts: accepting(&terms), system, budget };
    for (index, step) in derivation.steps.iter().enumerate() {
        kernel
            .step(step, &derivation.steps[..index])
            .map_err(|error| error.within(format!("step {index}")))?;
    }
    Ok(terms)
}

pub fn table(derivation: &Derivation) -> Result<Terms> {
    let mut terms = Terms::default();
    for (index, action) in derivation.actions.iter().enumerate() {
        let is_new = terms.actions.intern(action.0.clone()).index() == index;
        ensure!(is_new, "terms-distinct", "action {index} repeats an earlier one");
    }
    for (index, &node) in derivation.terms.iter().enumerate() {
        let is_built = match node {
            Action(action) => action.index() < derivation.actions.len(),
            _ => node.operands().all(|operand| operand.index() < index),
        };
        ensure!(is_built, "terms-ordered", "term {index} has a part that is not earlier");
        ensure!(
            terms.add(node).index() == index,
            "terms-distinct",
            "term {index} repeats an earlier one"
        );
    }
    Ok(terms)
}

struct Kernel<'a> {
    terms: &'a Terms,
    accepts: Vec<bool>,
    system: System,
    budget: Budget,
}

impl Kernel<'_> {
    fn step(&mut self, step: &Step, earlier: &[Step]) -> Result<()> {
        let (terms, system, left, right) = (self.terms, self.system, step.left, step.right);
        let exist = left.max(right).index() < terms.nodes.len();
        ensure!(exist, "step-terms", "a side is no term of the table");
        ensure!(allows(system, &step.rule), "step-system", "{system} does not have this rule");
        let premise = |id: StepId| match earlier.get(id.index()) {
            Some(step) => Ok((step.left, step.right)),
            None => reject!("step-premise", "premise {id} is not an earlier step"),
        };
        match step.rule {
            Rule::Axiom(axiom) => {
                ensure!(
                    is_instance(terms, axiom, left, right),
                    "axiom",
                    "this is no instance of {axiom}"
                );
            }
            // e = e
            Rule::Refl => ensure!(left == right, "refl", "the sides differ"),
            // e = f  ⊢  f = e
            Rule::Sym(p) => {
                ensure!(premise(p)? == (right, left), "sym", "this does not mirror step {p}")
            }
            // e = f, f = g  ⊢  e = g
            Rule::Trans(p, q) => {
                let ((e, f), (middle, g)) = (premise(p)?, premise(q)?);
                ensure!(f == middle, "trans-middle", "step {q} does not go on where step {p} ends");
                ensure!(
                    (left, right) == (e, g),
                    "trans-ends",
                    "the sides are not the ends of the chain"
                );
            }
            // e = e', f = f'  ⊢  e + f = e' + f'  and  e.f = e'.f'
            Rule::Sum(p, q) | Rule::Product(p, q) => {
                let join = if let Rule::Sum(..) = step.rule { Sum } else { Product };
                let ((e, e2), (f, f2)) = (premise(p)?, premise(q)?);
                let is_joined = terms[left] == join(e, f) && terms[right] == join(e2, f2);
                ensure!(is_joined, "congruence", "the sides are not built from the premises");
            }
            // e = f  ⊢  e* = f*
            Rule::Star(p) => {
                let (e, f) = premise(p)?;
                let is_starred = terms[left] == Star(e) && terms[right] == Star(f);
                ensure!(is_starred, "congruence", "the sides are not built from the premise");
            }
            // e = f.e + g, where f does not accept  ⊢  e = f*.g
            Rule::Rsp(p) => {
                let (e, unfolded) = premise(p)?;
                let Some((f, g)) = fixed_point(terms, e, unfolded) else {
                    reject!("rsp-premise", "step {p} is not of the form e = f.e + g");
                };
                let is_solved = matches!(terms[right], Product(star, rest) if terms[star] == Star(f) && rest == g);
                ensure!(left == e && is_solved, "rsp-conclusion", "this is not e = f*.g");
                ensure!(!self.accepts[f], "rsp-guarded", "the body of the star accepts at once");
            }
            Rule::Usp(ref pairs) => {
                let equations = pairs.iter().map(|&[p, q]| Ok([premise(p)?, premise(q)?]));
                let conclusion = unique_solution(
                    terms,
                    &equations.collect::<Result<Vec<_>>>()?,
                    &mut self.budget,
                )?;
                ensure!(
                    conclusion == (left, right),
                    "usp-conclusion",
                    "this is not the first pair of unknowns"
                );
            }
        }
        Ok(())
    }
}

pub fn allows(system: System, rule: &Rule) -> bool {
    match rule {
        Rule::Axiom(Axiom::LeftDist | Axiom::RightZero) => system == System::Salomaa,
        Rule::Rsp(_) => system != System::MilMinus,
        Rule::Usp(_) => system == System::MilUsp,
        _ => true,
    }
}

/// Whether `left = right` is the axiom, read from left to right.
fn is_instance(terms: &Terms, axiom: Axiom, left: TermId, right: TermId) -> bool {
    let is = |term: TermId, node: Node| terms[term] == node;
    match (axiom, terms[left], terms[right]) {
        // e + (f + g) = (e + f) + g
        (Axiom::SumAssoc, Sum(e, fg), Sum(ef, g)) => {
            matches!(terms[fg], Sum(f, last) if last == g && is(ef, Sum(e, f)))
        }
        // e + f = f + e
        (Axiom::SumComm, Sum(e, f), _) => is(right, Sum(f, e)),
        // e + e = e
        (Axiom::SumIdem, ..) => is(left, Sum(right, right)),
        // e + 0 = e
        (Axiom::SumZero, Sum(e, zero), _) => e == right && is(zero, Zero),
        // (e.f).g = e.(f.g)
        (Axiom::ProductAssoc, Product(ef, g), Product(e, fg)) => {
            matches!(terms[ef], Product(first, f) if first == e && is(fg, Product(f, g)))
        }
        // (e + f).g = e.g + f.g
        (Axiom::RightDist, Product(sum, g), Sum(eg, fg)) => {
            matches!(terms[sum], Sum(e, f) if is(eg, Product(e, g)) && is(fg, Product(f, g)))
        }
        // 1.e = e
        (Axiom::LeftOne, Product(one, e), _) => is(one, One) && e == right,
        // e.1 = e
        (Axiom::RightOne, Product(e, one), _) => is(one, One) && e == right,
        // 0.e = 0
        (Axiom::LeftZero, Product(zero, _), Zero) => zero == right,
        // e* = 1 + e.e*
        (Axiom::StarUnfold, Star(e), Sum(one, again)) => {
            is(one, One) && is(again, Product(e, left))
        }
        // e* = (1 + e)*
        (Axiom::StarOne, Star(e), Star(sum)) => {
            matches!(terms[sum], Sum(one, f) if is(one, One) && f == e)
        }
        // e.(f + g) = e.f + e.g
        (Axiom::LeftDist, Product(e, sum), Sum(ef, eg)) => {
            matches!(terms[sum], Sum(f, g) if is(ef, Product(e, f)) && is(eg, Product(e, g)))
        }
        // e.0 = 0
        (Axiom::RightZero, Product(_, zero), Zero) => zero == right,
        _ => false,
    }
}

/// The f and g of `e = f.e + g`.
fn fixed_point(terms: &Terms, e: TermId, unfolded: TermId) -> Option<Sides> {
    let Sum(again, g) = terms[unfolded] else { return None };
    let Product(f, tail) = terms[again] else { return None };
    (tail == e).then_some((f, g))
}

/// x_i = X_i and y_i = Y_i are one guarded system, in the x and in the y  ⊢  x_0 = y_0
pub fn unique_solution(
    terms: &Terms,
    equations: &[[Sides; 2]],
    budget: &mut Budget,
) -> Result<Sides> {
    let unknowns: HashSet<Sides> = equations.iter().map(|[(x, _), (y, _)]| (*x, *y)).collect();
    let mut todo: Vec<Sides> = equations.iter().map(|[(_, x), (_, y)]| (*x, *y)).collect();
    let mut seen = HashSet::default();
    while let Some((x, y)) = todo.pop() {
        budget.spend(1)?;
        match (terms[x], terms[y]) {
            (Zero, Zero) | (One, One) => {}
            (Sum(x1, x2), Sum(y1, y2)) => {
                todo.extend([(x1, y1), (x2, y2)].into_iter().filter(|&pair| seen.insert(pair)))
            }
            (Product(a, x), Product(b, y)) if a == b && matches!(terms[a], Action(_)) => {
                ensure!(
                    unknowns.contains(&(x, y)),
                    "usp-closed",
                    "an action leads to no pair of unknowns"
                );
            }
            _ => reject!(
                "usp-shape",
                "two right-hand sides are not the same sum of 0, 1 and prefixes"
            ),
        }
    }
    match equations.first() {
        Some(&[(x, _), (y, _)]) => Ok((x, y)),
        None => reject!("usp-shape", "there is no equation"),
    }
}
