//! Derives in Mil⁻ that the readback of a collapse solves its equations.

use super::induction::Induction;
use super::proof::{Equation, Proof, refl};
use super::stacks::Stacks;
use crate::cert::bisimulation::Equivalent;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::milner::{Axiom, Evidence};
use crate::cert::statement::milner::Solution;
use crate::cert::{self, Certificate};
use crate::error::Result;
use crate::print::rx::print;
use crate::prove::bisimulation::decide;
use crate::prove::loops::readback::{Style, expression};
use crate::prove::rx::EMPTY;
use crate::prove::{Context, Prove, loops};
use crate::syntax::graph::Union;
use crate::syntax::rx::{Node, TermId};

/// Each state of the collapse is one stack of the readback, and stands for the product of that.
impl Prove for Solution {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        // Every system has the axioms of mil-minus.
        let Self { system: _, verdict: _ } = self;
        let (collapse, graph, attachments) = match loops::expressible(cx)? {
            Ok(found) => found,
            Err(certificate) => return Ok(certificate),
        };
        let (terms, root) = expression(&graph, &attachments, Style::LeftBracketed, cx.limits)?;
        let (text, mut stacks) =
            (print(&terms, root), Stacks::new(&terms, &[root], false, cx.limits)?);
        let (mut head, mut start) = (root, EMPTY);
        while let Node::Product(front, last) = terms[head] {
            (head, start) = (front, stacks.machine.push(last, start));
        }
        let start = if terms[head] == Node::One { start } else { stacks.machine.push(head, start) };
        let union = Union::new(&graph, &stacks.graph);
        let Ok(Equivalent::Partition(partition)) =
            decide(cx.effort(), &union, Equivalence::Strong)?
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
        let (derivation, equations) = proof.finish(&equations);
        let evidence = Evidence::Solution { collapse, derivation, equations };
        let mut certificate = cx.certificate(Verdict::Holds, cert::Evidence::Milner(evidence));
        certificate.claim.result = Some(format!("rx:{text}"));
        Ok(certificate)
    }
}

/// `((e.f).g).h = e.(f.(g.h))`
fn rebracket(proof: &mut Proof, term: TermId) -> Equation {
    let mut equation = refl(term);
    while let Some(next) = proof.instance(Axiom::ProductAssoc, equation.right) {
        equation = proof.trans(equation, next);
    }
    equation
}
