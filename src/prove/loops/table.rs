//! The least table of `check::loops::table`, on a part of a component that grows until it refutes.
//!
//! A table is quadratic in its places, but a small part is enough for most graphs.

use std::collections::VecDeque;

use crate::check::loops::table::Table;
use crate::error::Result;
use crate::limits::Budget;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{HashMap, HashSet};

/// The part, and the row of each place.
pub type Refutation = (Vec<StateId>, Vec<Vec<StateId>>);

/// Nothing, if the table of the whole component allows an expression.
pub fn refute(
    graph: &Graph,
    component: &[StateId],
    budget: &mut Budget,
) -> Result<Option<Refutation>> {
    let (members, mut part) = (HashSet::from_iter(component.iter().copied()), vec![component[0]]);
    while part.len() < component.len() {
        let wanted = component.len().min(part.len() + part.len().div_ceil(2));
        while part.len() < wanted {
            part.extend(ear(graph, &members, &part, budget)?);
            part.sort_unstable();
        }
        let rows = least(graph, &part, budget)?;
        if rows[0].contains(&false) {
            let listed = |row: Vec<bool>| {
                part.iter().zip(row).filter_map(|(&state, is_in)| is_in.then_some(state)).collect()
            };
            let rows = rows.into_iter().map(listed).collect();
            return Ok(Some((part, rows)));
        }
    }
    Ok(None)
}

/// The states of a shortest path that leaves the part, and comes back to it.
fn ear(
    graph: &Graph,
    members: &HashSet<StateId>,
    part: &[StateId],
    budget: &mut Budget,
) -> Result<Vec<StateId>> {
    let is_in_part = |state: &StateId| part.binary_search(state).is_ok();
    let (mut todo, mut before) = (VecDeque::from_iter(part.iter().copied()), HashMap::default());
    loop {
        let state = todo.pop_front().expect("the component is strongly connected");
        budget.spend(graph.steps(state).len())?;
        for target in graph.steps(state).iter().map(|step| step.target) {
            if is_in_part(&target) && !is_in_part(&state) {
                let path = std::iter::successors(Some(state), |state| before.get(state).copied());
                return Ok(path.filter(|state| !is_in_part(state)).collect());
            } else if members.contains(&target) && !is_in_part(&target) {
                before.entry(target).or_insert_with(|| {
                    todo.push_back(target);
                    state
                });
            }
        }
    }
}

fn least(graph: &Graph, part: &[StateId], budget: &mut Budget) -> Result<Vec<Vec<bool>>> {
    let mut table = Table::new(graph, part, budget)?;
    (0..part.len()).for_each(|position| table.rows[table.own[position]][position] = true);
    let (mut order, mut has_grown) = (Vec::from_iter(0..table.places.len()), true);
    while std::mem::take(&mut has_grown) {
        for &outer in &order {
            for &inner in &order {
                if inner != outer && table.yields(inner, outer, budget)? {
                    let [ours, theirs] =
                        table.rows.get_disjoint_mut([inner, outer]).expect("they differ");
                    for (&ours, theirs) in ours.iter().zip(theirs) {
                        has_grown |= ours & !*theirs;
                        *theirs |= ours;
                    }
                }
            }
        }
        // A row grows along paths, which may run either way.
        order.reverse();
    }
    Ok(table.rows)
}
