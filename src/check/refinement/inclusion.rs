//! Confirms that one state refines another, in any preorder. `docs/refinement.md` has the argument.

use std::collections::hash_map::Entry;

use super::moves::Moves;
use crate::cert::claim::Preorder;
use crate::cert::refinement::{Inclusion, Link, Row, RowId, Table};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::label::LabelId;

/// every row is justified, (s, {t}) is covered  ⊢  s refines t
pub fn check(
    graph: &Graph,
    preorder: Preorder,
    [state, specification]: [StateId; 2],
    Inclusion { start, table, traces }: &Inclusion,
    limits: &Limits,
) -> Result<()> {
    let mut moves = Moves::new(graph, preorder, limits);
    shape(&mut moves, table)?;
    let converses = match preorder {
        Preorder::CoupledSimulation => Some(table),
        Preorder::ImpossibleFutures => {
            let mut moves = Moves::new(graph, Preorder::WeakTrace, limits);
            shape(&mut moves, traces)?;
            justify(&mut moves, traces, None).map_err(|error| error.within("the weak traces"))?;
            Some(traces)
        }
        _ => None,
    };
    let set = moves.close(vec![specification])?;
    let is_covered = covers(&mut moves, table, *start, state, &set)?;
    ensure!(is_covered, "table-start", "no row covers the starts");
    justify(&mut moves, table, converses)
}

fn shape(moves: &mut Moves, Table { sets, rows }: &Table) -> Result<()> {
    moves.budget.spend(sets.len() + rows.len())?;
    let exists = |state: &StateId| state.index() < moves.graph.state_count();
    for (index, set) in sets.iter().enumerate() {
        ensure!(set.iter().all(exists), "table-shape", "set {index} has no such state");
        // A simulation commits to one answer, where a linear preorder may keep all in play.
        let fits = set.len() == 1 || !moves.preorder.is_simulation();
        ensure!(fits, "table-simulation", "set {index} is not one state");
    }
    for (index, row) in rows.iter().enumerate() {
        ensure!(exists(&row.state), "table-shape", "row {index} has no such state");
        ensure!(row.set.index() < sets.len(), "table-shape", "row {index} has no such set");
    }
    Ok(())
}

/// s ∈ U  ⊢  (s, U) is covered          (s, V) is a row, V ⊆ U  ⊢  (s, U) is covered
fn covers(
    moves: &mut Moves,
    table: &Table,
    link: Link,
    state: StateId,
    set: &[StateId],
) -> Result<bool> {
    let has = |member: &StateId| set.binary_search(member).is_ok();
    let Some(link) = link else { return Ok(has(&state)) };
    let Some(row) = table.rows.get(link.index()) else { return Ok(false) };
    moves.budget.spend(table.sets[row.set].len() / 8)?;
    Ok(row.state == state && table.sets[row.set].iter().all(has))
}

/// U allows all  ⊢  (s, U) is justified
///
/// s has no fault beside U,  (s', U after a) is covered for each s -a-> s',
/// and where the preorder has converses, (t, {s}) is covered for some t ∈ U  ⊢  (s, U) is justified
fn justify(moves: &mut Moves, table: &Table, converses: Option<&Table>) -> Result<()> {
    let mut order: Vec<RowId> = ids(table.rows.len()).collect();
    order.sort_by_key(|&id| table.rows[id].set);
    for group in order.chunk_by(|&one, &next| table.rows[one].set == table.rows[next].set) {
        let set = moves.close(table.sets[table.rows[group[0]].set].clone())?;
        if moves.allows_all(&set) {
            continue;
        }
        let mut after: HashMap<LabelId, Vec<StateId>> = HashMap::default();
        for &id in group {
            let Row { state, ref next, converse, .. } = table.rows[id];
            if let Some(fault) = moves.fault(state, &set)? {
                reject!("table-fault", "row {id} has a fault of the kind {fault:?}");
            }
            let steps = moves.graph.steps(state);
            ensure!(
                next.len() == steps.len(),
                "table-shape",
                "row {id} needs a link for each step"
            );
            moves.budget.spend(steps.len())?;
            for (step, &link) in steps.iter().zip(next) {
                let reached = match after.entry(step.label) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(place) => place.insert(moves.after(&set, step.label)?),
                };
                let is_covered = covers(moves, table, link, step.target, reached)?;
                ensure!(is_covered, "table-step", "a step of row {id} is not covered");
            }
            let Some(converses) = converses else { continue };
            let Some((other, link)) = converse.filter(|(t, _)| set.binary_search(t).is_ok()) else {
                reject!("table-converse", "row {id} names no state of its set");
            };
            let own = moves.close(vec![state])?;
            let is_covered = covers(moves, converses, link, other, &own)?;
            ensure!(is_covered, "table-converse", "the converse of row {id} is not covered");
        }
    }
    Ok(())
}
