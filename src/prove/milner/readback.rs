//! Derives that the readback of a collapse solves its equations: in Mil⁻, unless it has two heads.

use super::induction::Induction;
use super::proof::{Equation, Proof, refl};
use super::solve;
use super::stacks::Stacks;
use crate::cert::bisimulation::Equivalent;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::milner::{Axiom, Evidence};
use crate::cert::statement::milner::Solution;
use crate::cert::{self, Certificate};
use crate::error::{Error, Result};
use crate::print::rx::print;
use crate::prove::bisimulation::decide;
use crate::prove::loops::Expressible;
use crate::prove::loops::attach::Attachments;
use crate::prove::loops::readback::{Style, expression};
use crate::prove::rx::EMPTY;
use crate::prove::{Context, Prove, loops};
use crate::syntax::graph::{Graph, Union};
use crate::syntax::rx::{Node, TermId, Terms};

impl Prove for Solution {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        // Every system has the axioms of mil-minus, and `any` is asked in mil.
        let Self { any, system: _, verdict: _ } = self;
        let Expressible { collapse, graph, attachments, chart } = match loops::expressible(cx, any)?
        {
            Ok(found) => found,
            Err(certificate) => return Ok(certificate),
        };
        let (text, proof, equations) = match chart {
            None => of_loops(cx, &graph, &attachments)?,
            Some(chart) => {
                let mut proof = Proof::new(Terms::default(), cx.limits);
                let Some(equations) = solve::peeled(&mut proof, &graph, &chart)? else {
                    return Err(Error::limit(
                        "an expression exists, but no derivation was found; leave out --derive",
                    ));
                };
                (print(&proof.terms, equations[graph.start].left), proof, equations)
            }
        };
        let (derivation, equations) = proof.finish(&equations);
        let evidence = Evidence::Solution { collapse, derivation, equations };
        let mut certificate = cx.certificate(Verdict::Holds, cert::Evidence::Milner(evidence));
        certificate.claim.result = Some(format!("rx:{text}"));
        Ok(certificate)
    }
}

/// Each state of the collapse is one stack of the readback, and stands for the product of that.
fn of_loops<'a>(
    cx: &Context<'a>,
    graph: &Graph,
    attachments: &Attachments,
) -> Result<(String, Proof<'a>, Vec<Equation>)> {
    let (terms, root) = expression(graph, attachments, Style::LeftBracketed, cx.limits)?;
    let (text, mut stacks) = (print(&terms, root), Stacks::new(&terms, &[root], cx.limits)?);
    let (mut head, mut start) = (root, EMPTY);
    while let Node::Product(front, last) = terms[head] {
        (head, start) = (front, stacks.machine.push(last, start));
    }
    let start = if terms[head] == Node::One { start } else { stacks.machine.push(head, start) };
    let union = Union::new(graph, &stacks.graph);
    let Ok(Equivalent::Partition(partition)) = decide(cx.effort(), &union, Equivalence::Strong)?
    else {
        unreachable!("a readback is bisimilar to its graph");
    };
    // Steps lead to just one stack in each class, and the start's is the one that they return to.
    let (mut state_in, mut stack_of) =
        (vec![graph.start; partition.blocks.len()], vec![start; graph.state_count()]);
    graph.states().for_each(|state| state_in[partition.blocks[state]] = state);
    for step in stacks.graph.states().flat_map(|state| stacks.graph.steps(state)) {
        stack_of[state_in[partition.blocks[union.left_states..][step.target]]] =
            stacks.states[step.target];
    }
    let mut proof = Proof::new(terms, cx.limits);
    let mut induction = Induction::new(&mut proof, stacks, None);
    let own: Vec<Equation> =
        stack_of.into_iter().map(|stack| induction.equation(stack)).collect::<Result<_>>()?;
    // The start's expression is the result itself, whose brackets differ from its stack's.
    let mut names: Vec<Equation> = own.iter().map(|equation| refl(equation.left)).collect();
    names[graph.start] = rebracket(&mut proof, root);
    let mut equations = Vec::new();
    for state in graph.states() {
        let mut moves = Vec::from_iter(graph.accepting[state].then_some(refl(proof.one)));
        for step in graph.steps(state) {
            let action = proof.action(&graph.labels[step.label]);
            moves.push(proof.product(refl(action), names[step.target]));
        }
        let (own, moves) = (proof.trans(names[state], own[state]), proof.sum_all(moves));
        equations.push(proof.meet_as_sums(own, moves));
    }
    Ok((text, proof, equations))
}

/// `((e.f).g).h = e.(f.(g.h))`
fn rebracket(proof: &mut Proof, term: TermId) -> Equation {
    let mut equation = refl(term);
    while let Some(next) = proof.instance(Axiom::ProductAssoc, equation.right) {
        equation = proof.trans(equation, next);
    }
    equation
}
