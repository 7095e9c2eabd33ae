//! The claim `derive`, and `readback` with a derivation.

pub mod kernel;

use super::bisimulation::formula;
use super::bisimulation::language::{self, Tau};
use super::{Context, loops};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, Kind, READING, System, Verdict};
use crate::cert::milner::{Derivation, Evidence, Step, StepId};
use crate::error::{Result, ensure, reject};
use crate::limits::Budget;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::rx::{Node, TermId, Terms};
use crate::syntax::term::Language;

pub fn check(cx: &Context, evidence: &Evidence) -> Result<()> {
    let claim = cx.claim;
    let Some(system) = claim.system else { reject!("claim-field", "the claim names no system") };
    let side = |index: usize| cx.term(index, &[Language::Rx]);
    match evidence {
        Evidence::Derivation(derivation) => {
            let has_result = claim.result.is_some();
            claim.expect(
                Kind::Derive,
                Verdict::Holds,
                if has_result { 1 } else { 2 },
                &[&["system", "result"]],
            )?;
            let mut terms = kernel::check(derivation, system, cx.limits)?;
            let left = terms.parse(&side(0)?.source, cx.limits)?;
            let right = if has_result {
                loops::result(cx, &mut terms)?
            } else {
                terms.parse(&side(1)?.source, cx.limits)?
            };
            let last = derivation.steps.last().map(|step| (step.left, step.right));
            ensure!(
                last == Some((left, right)),
                "goal",
                "the last step is not the claimed equation"
            );
            Ok(())
        }
        // Each system is sound: Salomaa's for languages, and the others for bisimilarity.
        Evidence::Different(different) => {
            claim.expect(Kind::Derive, Verdict::Fails, 2, &[&["system"]])?;
            let (left, right) = (cx.graph_of(side(0)?)?, cx.graph_of(side(1)?)?);
            match (different, system == System::Salomaa) {
                (Different::Word(word), true) => {
                    language::separates(word, &left, &right, Tau::Letter, cx.limits)
                }
                (Different::Formula(rows), false) => {
                    formula::distinguishes(rows, Equivalence::Strong, &left, &right, cx.limits)
                }
                _ => {
                    reject!("claim-system", "this evidence does not refute an equation of {system}")
                }
            }
        }
        Evidence::Solution { collapse, derivation, equations } => {
            claim.expect(Kind::Readback, Verdict::Holds, 1, &[&READING, &["system", "result"]])?;
            // The result is bisimilar to the graph only if the equations hold up to bisimilarity.
            ensure!(
                system != System::Salomaa,
                "claim-system",
                "salomaa is unsound for bisimilarity"
            );
            let graph = loops::collapsed(cx, collapse)?;
            let mut terms = kernel::check(derivation, system, cx.limits)?;
            let result = loops::result(cx, &mut terms)?;
            let principal =
                solves(&graph, &mut terms, derivation, equations, &mut cx.limits.step_budget())?;
            ensure!(principal == result, "goal", "the start's expression is not the result");
            Ok(())
        }
    }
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
