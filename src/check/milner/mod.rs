//! The claim `derive`, and `readback` with a derivation.

pub mod kernel;

use super::bisimulation::formula;
use super::bisimulation::language::{self, Tau};
use super::{Check, Context, loops, other_kind};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, System, Verdict};
use crate::cert::milner::{Derivation, Evidence, Step, StepId};
use crate::cert::statement::milner::{Equation, OwnReadback, Solution};
use crate::cert::{self, Evidence::Milner};
use crate::error::{Result, ensure, reject};
use crate::limits::Budget;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::rx::{Node, TermId, Terms};
use crate::syntax::term::Language;

impl Check for Equation {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, system } = self;
        let (system, right) = (named(system)?, cx.term(1, &[Language::Rx])?);
        match evidence {
            Milner(Evidence::Derivation(derivation)) => {
                verdict.must_be(Verdict::Holds)?;
                derives(cx, system, derivation, |terms| terms.parse(&right.source, cx.limits))
            }
            // e and f differ in a sense for which the system is sound  ⊢  it does not derive e = f
            Milner(Evidence::Different(different)) => {
                verdict.must_be(Verdict::Fails)?;
                let (left, right) = (cx.graph(0)?, cx.graph(1)?);
                match (different, system == System::Salomaa) {
                    (Different::Word(word), true) => {
                        language::separates(word, &left, &right, Tau::Letter, cx.limits)
                    }
                    (Different::Formula(rows), false) => {
                        formula::distinguishes(rows, Equivalence::Strong, &left, &right, cx.limits)
                    }
                    _ => reject!("claim-system", "this does not refute an equation of {system}"),
                }
            }
            _ => other_kind(),
        }
    }
}

impl Check for OwnReadback {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, system } = self;
        if let Milner(Evidence::Derivation(derivation)) = evidence {
            verdict.must_be(Verdict::Holds)?;
            return derives(cx, named(system)?, derivation, |terms| loops::result(cx, terms));
        }
        // e is bisimilar to no such f, the system is sound for that  ⊢  it derives no e = f
        let is_sound = system != Some(System::Salomaa);
        ensure!(is_sound, "claim-system", "salomaa also equates terms that are not bisimilar");
        loops::inexpressible(cx, verdict, false, evidence)
    }
}

impl Check for Solution {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, system, any } = self;
        let Milner(Evidence::Solution { collapse, derivation, equations }) = evidence else {
            return loops::inexpressible(cx, verdict, any, evidence);
        };
        // s provably solves the equations of the collapse of G  ⊢  G ~ s(start)
        verdict.must_be(Verdict::Holds)?;
        let graph = loops::collapsed(cx, collapse)?;
        let mut terms = kernel::check(derivation, system, cx.limits)?;
        let result = loops::result(cx, &mut terms)?;
        let principal =
            solves(&graph, &mut terms, derivation, equations, &mut cx.limits.step_budget())?;
        ensure!(principal == result, "goal", "the start's expression is not the result");
        Ok(())
    }
}

fn named(system: Option<System>) -> Result<System> {
    let Some(system) = system else { reject!("claim-field", "the claim names no system") };
    Ok(system)
}

/// Each step follows by a rule of the system, the last is e = f  ⊢  the system derives e = f
fn derives(
    cx: &Context,
    system: System,
    derivation: &Derivation,
    right: impl FnOnce(&mut Terms) -> Result<TermId>,
) -> Result<()> {
    let mut terms = kernel::check(derivation, system, cx.limits)?;
    let left = terms.parse(&cx.term(0, &[Language::Rx])?.source, cx.limits)?;
    let goal = (left, right(&mut terms)?);
    let last = derivation.steps.last().map(|step| (step.left, step.right));
    ensure!(last == Some(goal), "goal", "the last step is not the claimed equation");
    Ok(())
}

/// Each state u has a step `s(u) = the sum of a.s(w) over its transitions, and 1 if it accepts`.
/// Returns s(start).
fn solves(
    graph: &Graph,
    terms: &mut Terms,
    derivation: &Derivation,
    equations: &[StepId],
    budget: &mut Budget,
) -> Result<TermId> {
    let steps: Option<Vec<&Step>> =
        equations.iter().map(|id| derivation.steps.get(id.index())).collect();
    let Some(steps) = steps.filter(|steps| steps.len() == graph.state_count()) else {
        reject!("solution-shape", "each state needs one step of the derivation");
    };
    let actions: Vec<TermId> = graph.labels.iter().map(|label| terms.action(label)).collect();
    for state in graph.states() {
        let moves = graph
            .steps(state)
            .iter()
            .map(|step| Node::Product(actions[step.label], steps[step.target].left));
        let expected: HashSet<Node> =
            moves.chain(graph.accepting[state].then_some(Node::One)).collect();
        let (mut found, mut todo) = (HashSet::default(), vec![steps[state].right]);
        while let Some(term) = todo.pop() {
            budget.spend(1)?;
            match terms[term] {
                Node::Zero => {}
                Node::Sum(e, f) => todo.extend([e, f]),
                summand => found.extend([summand]),
            }
        }
        ensure!(
            found == expected,
            "solution-equation",
            "the step of state {state} is not its equation"
        );
    }
    Ok(steps[graph.start].left)
}
