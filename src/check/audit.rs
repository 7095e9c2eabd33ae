//! The claims `reduce --claimed` and `maps`.

use super::bisimulation::{self, isomorphism};
use super::{Check, Context, other_kind};
use crate::cert::audit::Evidence;
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::{Equivalence, Flaw, Verdict};
use crate::cert::statement::audit::{Claimed, Maps};
use crate::cert::{self, Evidence::Audit};
use crate::error::{Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Step, Union, sort_steps};
use crate::syntax::ids::{HashMap, Id};

impl Check for Claimed {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, equivalence, flaw } = self;
        let (graph, claimed) = (cx.graph(0)?, cx.graph(1)?);
        let found = match evidence {
            // A ≁ Q  ⊢  Q is no quotient of A
            Audit(Evidence::Different(evidence)) => {
                bisimulation::different(&graph, &claimed, equivalence, evidence, cx.limits)?;
                Some(Flaw::Inequivalent)
            }
            // states are equivalent just if they share a class  ⊢  Q has the flaw that those show
            Audit(Evidence::Classes(evidence)) => {
                let union = Union::new(&graph, &claimed);
                bisimulation::collapse(&union.graph, equivalence, evidence, cx.limits)?;
                first_flaw(&union, &claimed, evidence)
            }
            _ => return other_kind(),
        };
        verdict.must_be(if found.is_none() { Verdict::Holds } else { Verdict::Fails })?;
        ensure!(flaw == found, "claimed-flaw", "the evidence shows another flaw, or none");
        Ok(())
    }
}

pub fn first_flaw(union: &Union, claimed: &Graph, classes: &Quotient) -> Option<Flaw> {
    let [first, second] = union.starts.map(|start| classes.partition.class(start));
    if first != second {
        Some(Flaw::Inequivalent)
    } else if claimed.unreached().is_some() {
        Some(Flaw::Unreachable)
    } else {
        twins(union.left_states, claimed, classes).map(|_| Flaw::Redundant)
    }
}

/// Two states of the second graph in one class. In the union, they come after `shift` others.
pub fn twins(shift: usize, claimed: &Graph, classes: &Quotient) -> Option<[StateId; 2]> {
    let mut members = HashMap::default();
    claimed.states().find_map(|state| {
        let class = classes.partition.class(StateId::new(shift + state.index()));
        members.insert(class, state).map(|earlier| [earlier, state])
    })
}

impl Check for Maps {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict } = self;
        let (from, onto) = (cx.graph(0)?, cx.graph(1)?);
        match evidence {
            // the map keeps the start, acceptance and the steps of each state  ⊢  there is one
            Audit(Evidence::Image(image)) => {
                verdict.must_be(Verdict::Holds)?;
                isomorphism::functional(&from, &onto, image)
            }
            // A ≁ B  ⊢  there is none
            Audit(Evidence::Different(evidence)) => {
                verdict.must_be(Verdict::Fails)?;
                bisimulation::different(&from, &onto, Equivalence::Strong, evidence, cx.limits)
            }
            // no map that keeps the classes is one  ⊢  there is none
            Audit(Evidence::Classes(evidence)) => {
                verdict.must_be(Verdict::Fails)?;
                let union = Union::new(&from, &onto);
                bisimulation::collapse(&union.graph, Equivalence::Strong, evidence, cx.limits)?;
                let is_none = find_map(&union, &evidence.partition.blocks, cx.limits)?.is_none();
                ensure!(is_none, "map-none", "a functional bisimulation exists");
                Ok(())
            }
            _ => other_kind(),
        }
    }
}

/// Tries every map of the first half of a union into the second that keeps these classes. That
/// there is none has no short evidence in general, as a graph that cannot be coloured has none.
pub fn find_map(union: &Union, class: &[StateId], limits: &Limits) -> Result<Option<Vec<StateId>>> {
    let (graph, [start, goal], count) = (&union.graph, union.starts, union.left_states);
    if class[start] != class[goal] || 2 * count < graph.state_count() {
        return Ok(None);
    }
    // Breadth first, so that a state's image is one step from that of an earlier state.
    let (mut order, mut place) = (vec![(start, None)], vec![usize::MAX; count]);
    place[start] = 0;
    // A state's steps are compared as soon as it and its targets have images.
    let mut ready: Vec<Vec<StateId>> = vec![Vec::new(); count];
    for index in 0..count {
        let (state, mut last) = (order[index].0, index);
        for &Step { label, target } in graph.steps(state) {
            if place[target] == usize::MAX {
                place[target] = order.len();
                order.push((target, Some((state, label))));
            }
            last = last.max(place[target]);
        }
        ready[last].push(state);
    }
    let (mut image, mut budget, mut row) = (vec![goal; count], limits.step_budget(), Vec::new());
    // For each state that has an image, the candidates that are left.
    let mut untried = vec![vec![goal]];
    while let Some(candidates) = untried.last_mut() {
        let Some(candidate) = candidates.pop() else {
            untried.pop();
            continue;
        };
        let index = untried.len() - 1;
        image[order[index].0] = candidate;
        let mut fits = true;
        for &state in &ready[index] {
            row.clear();
            row.extend(graph.steps(state).iter().map(|&s| Step { target: image[s.target], ..s }));
            budget.spend(1 + row.len())?;
            sort_steps(&mut row);
            fits &= row == graph.steps(image[state]);
        }
        match order.get(index + 1) {
            _ if !fits => {}
            Some(&(next, Some((parent, label)))) => {
                let steps = graph.steps_by(image[parent], Some(label));
                budget.spend(1 + steps.len())?;
                let targets = steps.iter().rev().map(|step| step.target);
                untried.push(targets.filter(|&target| class[target] == class[next]).collect());
            }
            _ => return Ok(Some(image.iter().map(|s| StateId::new(s.index() - count)).collect())),
        }
    }
    Ok(None)
}
