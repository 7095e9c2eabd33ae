//! The complete fallback: a bisimulation, written out as one use of the unique solution principle.

use super::induction::Induction;
use super::proof::{Equation, refl};
use crate::error::Result;
use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{HashMap, Id, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::rx::Node::Product;
use crate::syntax::rx::TermId;

/// `classes` is bisimilarity of the stacks, whose two starts it must relate.
pub fn derive(induction: &mut Induction, classes: &[StateId]) -> Result<Equation> {
    let graph = induction.stacks.graph.clone();
    let mut pairs: Interner<StateId, [StateId; 2]> = Interner::default();
    pairs.intern([induction.stacks.starts[0], induction.stacks.starts[1]]);
    let mut system: Vec<[Equation; 2]> = Vec::new();
    while let Some(&pair) = pairs.get(StateId::new(system.len())) {
        let kind = |step: &Step| (step.label, classes[step.target]);
        let answers: [HashMap<(LabelId, StateId), StateId>; 2] = pair
            .map(|state| graph.steps(state).iter().map(|step| (kind(step), step.target)).collect());
        let ours = graph
            .steps(pair[0])
            .iter()
            .map(|step| (step.label, [step.target, answers[1][&kind(step)]]));
        let theirs = graph
            .steps(pair[1])
            .iter()
            .map(|step| (step.label, [answers[0][&kind(step)], step.target]));
        let mut matched: Vec<(LabelId, [StateId; 2])> = ours.chain(theirs).collect();
        matched.sort_unstable();
        matched.dedup();
        let mut equations = [refl(induction.proof.one); 2];
        for (side, equation) in equations.iter_mut().enumerate() {
            let mut summands: Vec<TermId> =
                Vec::from_iter(graph.accepting[pair[0]].then_some(induction.proof.one));
            for &(label, targets) in &matched {
                pairs.intern(targets);
                let (action, target) = (
                    induction.proof.action(&graph.labels[label]),
                    induction.stacks.states[targets[side]],
                );
                let summand = Product(action, induction.term(target));
                summands.push(induction.proof.term(summand));
            }
            let (own, sum) = (
                induction.equation(induction.stacks.states[pair[side]])?,
                induction.proof.sum_of(summands),
            );
            *equation = induction.proof.meet_as_sums(own, refl(sum));
        }
        induction.proof.within_limits()?;
        system.push(equations);
    }
    Ok(induction.proof.usp(&system))
}
