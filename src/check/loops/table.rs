//! Confirms by a table that no star expression is bisimilar to a collapse.
//! `coq/proofs/PlacesCheck.v` has the proof.
//!
//! The table is about a part of the states, and sees only the steps within that. A *place* is the
//! empty set, or an intersection of some states' sets of steps. The *row* of a place Y holds each
//! state that may be an expression followed by a process with just the steps Y.

use std::collections::BTreeSet;

use crate::error::{Result, ensure, reject};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{Id, ids};

/// States are numbered by their positions in the part.
pub struct Table {
    /// In lexicographic order, so that the empty one is the first.
    pub places: Vec<Vec<Step>>,
    /// For each state, the place that has all its steps.
    pub own: Vec<usize>,
    /// For each place and each state, whether that is in the row.
    pub rows: Vec<Vec<bool>>,
}

impl Table {
    /// With empty rows. The part must be sorted.
    pub fn new(graph: &Graph, part: &[StateId], budget: &mut Budget) -> Result<Self> {
        let within = |step: &Step| {
            Some(Step { target: StateId::new(part.binary_search(&step.target).ok()?), ..*step })
        };
        let steps = |&state: &StateId| graph.steps(state).iter().filter_map(within).collect();
        let steps: Vec<Vec<Step>> = part.iter().map(steps).collect();
        let mut places = BTreeSet::from([Vec::new()]);
        for own in &steps {
            let mut found = vec![own.clone()];
            for place in &places {
                // Every two places will be compared, so give up before there are too many.
                budget.spend(1 + place.len() + places.len() / part.len())?;
                found.push(place.iter().copied().filter(|step| has(own, step)).collect());
            }
            places.extend(found);
        }
        let places = Vec::from_iter(places);
        budget.spend(places.len().saturating_mul(part.len()))?;
        let own = steps.iter().map(|own| places.partition_point(|place| place < own)).collect();
        Ok(Self { rows: vec![vec![false; part.len()]; places.len()], places, own })
    }

    /// Whether `inner` may be `L*.B` followed by `outer`: each of its steps leads into one of the two
    /// rows, or lies in `outer` while it has all of that. The row of `outer` must then hold the other.
    pub fn yields(&self, inner: usize, outer: usize, budget: &mut Budget) -> Result<bool> {
        let (ours, theirs) = (&self.places[inner], &self.places[outer]);
        budget.spend(1 + ours.len())?;
        let has_all = theirs.iter().all(|step| has(ours, step));
        let yields = ours.iter().all(|step| {
            self.rows[inner][step.target]
                || self.rows[outer][step.target]
                || has_all && has(theirs, step)
        });
        // For the comparison of the two rows that follows.
        budget.spend_bytes(if yields { self.own.len() } else { 0 })?;
        Ok(yields)
    }
}

fn has(place: &[Step], step: &Step) -> bool {
    place.binary_search(step).is_ok()
}

/// Returns the table, and a state of the part that no expression is bisimilar to.
pub fn check(
    graph: &Graph,
    part: &[StateId],
    rows: &[Vec<StateId>],
    limits: &Limits,
) -> Result<(Table, StateId)> {
    let is_part = part.is_sorted_by(|one, next| one < next)
        && part.iter().all(|state| state.index() < graph.state_count());
    ensure!(is_part, "table-part", "the part is no ascending list of states");
    let mut budget = limits.step_budget();
    let mut table = Table::new(graph, part, &mut budget)?;
    let count = table.places.len();
    ensure!(rows.len() == count, "table-shape", "there are {count} places, and each needs a row");
    for (row, states) in table.rows.iter_mut().zip(rows) {
        for state in states {
            let Ok(position) = part.binary_search(state) else {
                reject!("table-shape", "state {state} is in a row, but not in the part");
            };
            row[position] = true;
        }
    }
    // u is `1` followed by its own steps.
    for (position, state) in ids::<StateId>(part.len()).zip(part) {
        let is_own = table.rows[table.own[position]][position];
        ensure!(is_own, "table-own", "state {state} is not in the row of its own steps");
    }
    for (inner, outer) in (0..count).flat_map(|inner| (0..count).map(move |outer| (inner, outer))) {
        if table.yields(inner, outer, &mut budget)? {
            let mut both = table.rows[inner].iter().zip(&table.rows[outer]);
            let is_within = both.all(|(&ours, &theirs)| theirs || !ours);
            ensure!(is_within, "table-closed", "row {outer} must hold all of row {inner}");
        }
    }
    // An expression is itself, followed by no step.
    match table.rows[0].iter().position(|&is_in| !is_in) {
        Some(position) => Ok((table, part[position])),
        None => reject!("table-refutes", "every state is in the row of the empty place"),
    }
}
