//! Confirms that one state does not refine another.

use super::moves::{Moves, reversed};
use crate::cert::Text;
use crate::cert::bisimulation::Formula;
use crate::cert::claim::Preorder;
use crate::cert::refinement::{Attack, Challenge, Future};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::label::{LabelId, TAU};

fn step(graph: &Graph, from: StateId, label: &Text, target: StateId) -> Option<LabelId> {
    let label = graph.label_id(&label.0)?;
    graph.steps(from).binary_search(&Step { label, target }).ok().map(|_| label)
}

/// s -w-> s',  no prefix of w takes t to a set that allows all,
/// s' has a fault beside {t} after w  ⊢  s does not refine t
pub fn path(
    moves: &mut Moves,
    [mut state, specification]: [StateId; 2],
    steps: &[(Text, StateId)],
    futures: &[Future],
    limits: &Limits,
) -> Result<()> {
    let mut set = moves.close(vec![specification])?;
    let mut allows_all = moves.allows_all(&set);
    for (index, (label, target)) in steps.iter().enumerate() {
        let Some(label) = step(moves.graph, state, label, *target) else {
            reject!("path-step", "step {index} of the path is no step of the implementation");
        };
        state = *target;
        if Some(label) != moves.silent {
            set = moves.after(&set, label)?;
            allows_all |= moves.allows_all(&set);
        }
    }
    ensure!(!allows_all, "path-diverges", "the specification can diverge on the way");
    if moves.preorder == Preorder::ImpossibleFutures && !futures.is_empty() {
        return impossible(moves.graph, state, set, futures, limits);
    }
    let has_fault = moves.fault(state, &set)?.is_some();
    ensure!(has_fault, "path-fault", "the specification allows all that the last state does");
    Ok(())
}

/// s has none of the futures, each t ∈ U has one  ⊢  each t ∈ U has a weak trace that s lacks
fn impossible(
    graph: &Graph,
    state: StateId,
    mut set: Vec<StateId>,
    futures: &[Future],
    limits: &Limits,
) -> Result<()> {
    let back = reversed(graph, |_| true);
    let mut moves = Moves::new(&back, Preorder::WeakTrace, limits);
    for (index, Future { word, accepts }) in futures.iter().enumerate() {
        // The states that have this future, found from its end.
        moves.budget.spend(graph.state_count() / 8)?;
        let ends = graph.states().filter(|&end| !accepts || graph.accepting[end]);
        let mut able = moves.close(ends.collect())?;
        for letter in word.iter().rev() {
            let label = graph.label_id(&letter.0).filter(|_| letter.0 != TAU);
            let Some(label) = label else {
                reject!("future-letter", "future {index} has a letter that no visible step has");
            };
            able = moves.after(&able, label)?;
        }
        let is_lacking = able.binary_search(&state).is_err();
        ensure!(is_lacking, "future-impossible", "the last state has future {index}");
        set.retain(|other| able.binary_search(other).is_err());
    }
    ensure!(set.is_empty(), "future-each", "a state of the specification has none of the futures");
    Ok(())
}

/// The formula has only `true`, `accepts`, `&&` and `<a>`, and for ready simulation `!accepts` and
/// `[a]false`  ⊢  where it holds, it holds of all that simulates that
pub fn preserved(rows: &[Formula], preorder: Preorder) -> Result<()> {
    let is_true =
        |row: Option<&Formula>| matches!(row, Some(Formula::And(operands)) if operands.is_empty());
    for (index, row) in rows.iter().enumerate() {
        let is_preserved = match row {
            Formula::And(_) | Formula::Accepts | Formula::Diamond(..) => true,
            Formula::Not(f) if preorder == Preorder::ReadySimulation => match rows.get(f.index()) {
                Some(Formula::Accepts) => true,
                Some(Formula::Diamond(_, after)) => is_true(rows.get(after.index())),
                _ => false,
            },
            _ => false,
        };
        ensure!(is_preserved, "formula-operator", "row {index} cannot refute `{preorder}`");
    }
    Ok(())
}

/// Confirms that no coupled simulation holds the goal.
pub fn strategy(moves: &mut Moves, goal: [StateId; 2], attacks: &[Attack]) -> Result<()> {
    let (graph, mut won) = (moves.graph, HashSet::default());
    for (index, Attack { pair: pair @ [state, other], challenge }) in attacks.iter().enumerate() {
        let exist = state.max(other).index() < graph.state_count();
        ensure!(exist, "attack-shape", "attack {index} has no such state");
        let set = moves.close(vec![*other])?;
        let is_won = match challenge {
            // s accepts, no t' with t ⇒ t' does  ⊢  (s, t) is won
            Challenge::Acceptance => moves.fault(*state, &set)?.is_some(),
            // s -a-> s', (s', t') is won for each t =a=> t'  ⊢  (s, t) is won
            Challenge::Step(label, target) => {
                let Some(label) = step(graph, *state, label, *target) else {
                    reject!("attack-step", "attack {index} is by no step of its state");
                };
                moves.after(&set, label)?.iter().all(|&answer| won.contains(&[*target, answer]))
            }
            // (t', s) is won for each t ⇒ t'  ⊢  (s, t) is won
            Challenge::Coupling => set.iter().all(|&answer| won.contains(&[answer, *state])),
        };
        ensure!(is_won, "attack-answer", "attack {index} has an answer that is not yet refuted");
        won.insert(*pair);
    }
    ensure!(won.contains(&goal), "attack-goal", "no attack is on the starts");
    Ok(())
}
