//! Evaluates distinguishing formulas, at just the states where their value is asked for.

use super::closure::SilentCloser;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::cert::claim::Equivalence;
use crate::error::{Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{Id, id_type, ids};
use crate::syntax::label::{LabelId, TAU};

/// left ⊨ f, right ⊭ f, no operator of f tells equivalent states apart  ⊢  left ≁ right
///
/// f is the last row.
pub fn distinguishes(
    rows: &[Formula],
    equivalence: Equivalence,
    left: &Graph,
    right: &Graph,
    limits: &Limits,
) -> Result<()> {
    ensure!(!rows.is_empty(), "formula-shape", "the formula is empty");
    limits.step_budget().spend(rows.len())?;
    for (index, row) in rows.iter().enumerate() {
        let is_ordered = row.operands().iter().all(|operand| operand.index() < index);
        ensure!(is_ordered, "formula-shape", "row {index} has an operand that is not earlier");
        let is_sound = respects(row, equivalence);
        ensure!(is_sound, "formula-operator", "row {index} cannot refute `{equivalence}`");
    }
    let (at_left, at_right) = rayon::join(
        || holds(rows, left, left.start, limits),
        || holds(rows, right, right.start, limits),
    );
    ensure!(at_left?, "formula-left", "the formula does not hold for the first subject");
    ensure!(!at_right?, "formula-right", "the formula holds for the second subject too");
    Ok(())
}

fn respects(row: &Formula, equivalence: Equivalence) -> bool {
    use Equivalence::{Branching, DpBranching, Isomorphism, Strong, Weak};
    match row {
        Formula::And(_) | Formula::Not(_) => {
            matches!(equivalence, Isomorphism | Strong | DpBranching | Branching | Weak)
        }
        Formula::Accepts | Formula::Diamond(..) => matches!(equivalence, Isomorphism | Strong),
        Formula::Until { .. } | Formula::UntilAccepts(_) => {
            matches!(equivalence, DpBranching | Branching)
        }
        Formula::Diverges(_) => equivalence == DpBranching,
        Formula::WeakDiamond(..) | Formula::WeakAccepts => equivalence == Weak,
    }
}

id_type!(CoreId);

/// The operators to which all others are reduced.
enum Core {
    And(Vec<CoreId>),
    Not(CoreId),
    Accepts,
    /// One step. A label that the graph lacks has none.
    Step(Option<LabelId>, CoreId),
    /// One silent step, or none.
    MaybeSilent(CoreId),
    /// Any number of silent steps.
    Eventually(CoreId),
    /// An endless silent path on which the operand always holds.
    Forever(CoreId),
}

/// The cores, and the one that each row comes to.
fn reduce(rows: &[Formula], graph: &Graph) -> (Vec<Core>, Vec<CoreId>) {
    let (mut cores, mut meaning) = (Vec::new(), Vec::<CoreId>::new());
    for row in rows {
        let mut add = |core: Core| {
            cores.push(core);
            CoreId::new(cores.len() - 1)
        };
        let of = |operand: &FormulaId| meaning[*operand];
        let core = match row {
            Formula::And(operands) => Core::And(operands.iter().map(of).collect()),
            Formula::Not(f) => Core::Not(of(f)),
            Formula::Accepts => Core::Accepts,
            Formula::Diamond(action, f) => Core::Step(graph.label_id(&action.0), of(f)),
            Formula::Until { before, action, after } => {
                let step = match action.0.as_str() {
                    TAU => add(Core::MaybeSilent(of(after))),
                    action => add(Core::Step(graph.label_id(action), of(after))),
                };
                Core::Eventually(add(Core::And(vec![of(before), step])))
            }
            Formula::UntilAccepts(f) => {
                let accepts = add(Core::Accepts);
                Core::Eventually(add(Core::And(vec![of(f), accepts])))
            }
            Formula::Diverges(f) => Core::Eventually(add(Core::Forever(of(f)))),
            Formula::WeakDiamond(action, f) if action.0 == TAU => Core::Eventually(of(f)),
            Formula::WeakDiamond(action, f) => {
                let after = add(Core::Eventually(of(f)));
                Core::Eventually(add(Core::Step(graph.label_id(&action.0), after)))
            }
            Formula::WeakAccepts => Core::Eventually(add(Core::Accepts)),
        };
        let id = add(core);
        meaning.push(id);
    }
    (cores, meaning)
}

pub fn holds(rows: &[Formula], graph: &Graph, state: StateId, limits: &Limits) -> Result<bool> {
    Ok(values(rows, graph, state, limits)?.last().is_some_and(|states| !states.is_empty()))
}

/// For each row, the states where it holds, among those on which the last row at `state` depends.
/// Top down, finds where each operator is needed. Bottom up, keeps of those where it holds.
pub fn values(
    rows: &[Formula],
    graph: &Graph,
    state: StateId,
    limits: &Limits,
) -> Result<Vec<Vec<StateId>>> {
    let (cores, meaning) = reduce(rows, graph);
    let (tau, mut closer, mut budget) =
        (graph.tau(), SilentCloser::new(graph), limits.step_budget());
    let targets = |s: StateId, label: Option<LabelId>| {
        graph.steps_by(s, label).iter().map(|step| step.target)
    };
    let mut sets: Vec<Vec<StateId>> = vec![Vec::new(); cores.len()];
    sets[cores.len() - 1].push(state);
    for id in ids::<CoreId>(cores.len()).rev() {
        let mut asked = std::mem::take(&mut sets[id]);
        asked.sort_unstable();
        asked.dedup();
        if let Core::Eventually(_) | Core::Forever(_) = cores[id] {
            asked = closer.close(asked);
            budget.spend(closer.take_cost())?;
        }
        let mut ask = |operand: CoreId, states: &mut dyn Iterator<Item = StateId>| {
            let before = sets[operand].len();
            sets[operand].extend(states);
            budget.spend(sets[operand].len() - before)
        };
        let here = || asked.iter().copied();
        match cores[id] {
            Core::And(ref operands) => operands.iter().try_for_each(|&f| ask(f, &mut here()))?,
            Core::Accepts => {}
            Core::Not(f) | Core::Eventually(f) | Core::Forever(f) => ask(f, &mut here())?,
            Core::Step(label, f) => ask(f, &mut here().flat_map(|s| targets(s, label)))?,
            Core::MaybeSilent(f) => ask(f, &mut here().flat_map(|s| targets(s, tau).chain([s])))?,
        }
        sets[id] = asked;
    }
    for id in ids::<CoreId>(cores.len()) {
        let mut states = std::mem::take(&mut sets[id]);
        let at = |f: CoreId, state: StateId| sets[f].binary_search(&state).is_ok();
        match cores[id] {
            Core::And(ref operands) => states.retain(|&s| operands.iter().all(|&f| at(f, s))),
            Core::Not(f) => states.retain(|&s| !at(f, s)),
            Core::Accepts => states.retain(|&s| graph.accepting[s]),
            Core::Step(label, f) => states.retain(|&s| targets(s, label).any(|t| at(f, t))),
            Core::MaybeSilent(f) => {
                states.retain(|&s| targets(s, tau).chain([s]).any(|t| at(f, t)))
            }
            Core::Eventually(f) => {
                // It holds where f does, and where some silent step leads to where it holds.
                let found = spread(graph, &states, |s, _| usize::from(!at(f, s)));
                states =
                    states.into_iter().zip(found).filter_map(|(s, is)| is.then_some(s)).collect();
            }
            Core::Forever(f) => {
                // It fails where f does, and where every silent step leads to where it fails.
                let ends = spread(graph, &states, |s, steps| if at(f, s) { steps } else { 0 });
                states =
                    states.into_iter().zip(ends).filter_map(|(s, is)| (!is).then_some(s)).collect();
            }
        }
        sets[id] = states;
    }
    Ok(meaning.into_iter().map(|core| std::mem::take(&mut sets[core])).collect())
}

/// The least set that has each state of which `needed` silent successors are in it. `states` is
/// sorted and closed under silent steps, and `needed` is told how many a state has.
fn spread(
    graph: &Graph,
    states: &[StateId],
    needed: impl Fn(StateId, usize) -> usize,
) -> Vec<bool> {
    let (tau, mut missing, mut backward) = (graph.tau(), Vec::new(), Vec::new());
    for (index, &state) in states.iter().enumerate() {
        let steps = graph.steps_by(state, tau);
        missing.push(needed(state, steps.len()));
        backward.extend(steps.iter().map(|step| (step.target, index)));
    }
    backward.sort_unstable();
    let mut todo: Vec<usize> = (0..states.len()).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = todo.pop() {
        let from = backward.partition_point(|&(target, _)| target < states[index]);
        for &(_, source) in backward[from..].iter().take_while(|edge| edge.0 == states[index]) {
            todo.extend((missing[source] == 1).then_some(source));
            missing[source] = missing[source].saturating_sub(1);
        }
    }
    missing.into_iter().map(|count| count == 0).collect()
}
