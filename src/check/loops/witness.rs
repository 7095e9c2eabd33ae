//! Witnesses of LEE: a level for each transition, 0 for the body and more for an entry of a loop.

use crate::check::forest::Forest;
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{HashMap, Id};

/// The entries of one level that leave one state.
#[derive(Clone, Copy)]
pub struct Loop<'a> {
    pub level: u32,
    pub head: StateId,
    pub targets: &'a [(u32, StateId, StateId)],
}

/// A graph with its levels.
pub struct Levelled<'a> {
    graph: &'a Graph,
    levels: &'a [u32],
    /// Level, source and target of each entry, in that order.
    entries: Vec<(u32, StateId, StateId)>,
}

impl<'a> Levelled<'a> {
    pub fn new(graph: &'a Graph, levels: &'a [u32]) -> Result<Self> {
        let (given, count) = (levels.len(), graph.transition_count());
        ensure!(
            given == count,
            "witness-shape",
            "{given} levels are given for {count} transitions"
        );
        let mut levelled = Self { graph, levels, entries: Vec::new() };
        let from = |state: StateId| {
            levelled.steps(state).map(move |(level, target)| (level, state, target))
        };
        levelled.entries = graph.states().flat_map(from).filter(|entry| entry.0 > 0).collect();
        levelled.entries.sort_unstable();
        Ok(levelled)
    }

    /// The level and the target of each step of a state.
    pub fn steps(&self, state: StateId) -> impl Iterator<Item = (u32, StateId)> + use<'a> {
        let levels = &self.levels[self.graph.rows.range(state)];
        levels.iter().copied().zip(self.graph.steps(state).iter().map(|step| step.target))
    }

    fn body(&self, state: StateId) -> impl Iterator<Item = StateId> + use<'a> {
        self.steps(state).filter(|&(level, _)| level == 0).map(|(_, target)| target)
    }

    /// From the lowest level up.
    pub fn loops(&self) -> impl Iterator<Item = Loop<'_>> {
        let loops = self.entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        loops.map(|targets| Loop { level: targets[0].0, head: targets[0].1, targets })
    }

    fn name(&self, Loop { level, head, .. }: Loop) -> String {
        format!("the loop of level {level} at state {}", self.graph.name(head))
    }

    fn refuse_acceptance(&self, around: Loop, state: StateId) -> Result<()> {
        let accepts = self.graph.accepting[state];
        ensure!(
            !accepts,
            "loop-acceptance",
            "state {} accepts inside {}",
            self.graph.name(state),
            self.name(around)
        );
        Ok(())
    }

    /// Body transitions have no cycle.
    fn check_body(&self) -> Result<()> {
        if let Err(state) = reachable(self.graph.states(), |state| self.body(state)) {
            reject!(
                "body-acyclic",
                "state {} lies on a cycle without any entry",
                self.graph.name(state)
            );
        }
        Ok(())
    }
}

/// The states that `next` leads to from the starts, or else one that lies on a cycle.
fn reachable<I: Iterator<Item = StateId>>(
    mut starts: impl Iterator<Item = StateId>,
    next: impl Fn(StateId) -> I,
) -> Result<Vec<StateId>, StateId> {
    let (mut is_on_path, mut reached): (HashMap<StateId, bool>, _) =
        (HashMap::default(), Vec::new());
    let mut path: Vec<(StateId, I)> = Vec::new();
    loop {
        let Some(state) = path.last_mut().map_or_else(|| starts.next(), |(_, steps)| steps.next())
        else {
            let Some((state, _)) = path.pop() else { return Ok(reached) };
            is_on_path.insert(state, false);
            continue;
        };
        match is_on_path.get(&state) {
            Some(true) => return Err(state),
            Some(false) => {}
            None => {
                is_on_path.insert(state, true);
                reached.push(state);
                path.push((state, next(state)));
            }
        }
    }
}

/// Confirms a layered witness: body transitions have no cycle; the entries of each loop, continued
/// by body transitions up to its head, return there and pass no accepting state; and the entries
/// of the states that they pass have lower levels.
///
/// Levels go upwards, so a state that has passed for one loop passes for every later one. It then
/// stands for the head of that loop if it returns there, and for `dead` if not, and so is walked
/// just once. Returns the states inside loops in that order, each with the level of its first.
pub fn layered(graph: &Graph, levels: &[u32]) -> Result<Vec<(StateId, u32)>> {
    let levelled = Levelled::new(graph, levels)?;
    levelled.check_body()?;
    let dead = StateId::new(graph.state_count());
    let (mut forest, mut inside) = (Forest::new(graph.state_count() + 1), Vec::new());
    for around @ Loop { level, head, targets } in levelled.loops() {
        // Each state comes up twice: to go on to its successors, and when those are done.
        let mut todo: Vec<(StateId, bool)> = targets.iter().map(|entry| (entry.2, false)).collect();
        while let Some((state, is_done)) = todo.pop() {
            let state = forest.root(state);
            if state == head || state == dead {
                continue;
            } else if is_done {
                let returns = levelled.body(state).any(|target| forest.root(target) == head);
                forest.attach(state, if returns { head } else { dead });
                inside.push((state, level));
                continue;
            }
            levelled.refuse_acceptance(around, state)?;
            let is_lower = levelled.steps(state).all(|(inner, _)| inner < level);
            ensure!(
                is_lower,
                "loop-layered",
                "state {} in {} has an entry that is not lower",
                graph.name(state),
                levelled.name(around)
            );
            todo.push((state, true));
            todo.extend(levelled.body(state).map(|target| (target, false)));
        }
        let returns = targets.iter().any(|entry| forest.root(entry.2) == head);
        ensure!(returns, "loop-returns", "no path of {} returns there", levelled.name(around));
    }
    Ok(inside)
}

/// Confirms a witness that need not be layered, and says why it is not, if so. A loop now goes on
/// by all that is left when the levels up to its own have been eliminated.
pub fn audit(graph: &Graph, levels: &[u32], limits: &Limits) -> Result<Option<String>> {
    // The definition below can take quadratic time.
    if layered(graph, levels).is_ok() {
        return Ok(None);
    }
    let levelled = Levelled::new(graph, levels)?;
    levelled.check_body()?;
    let (mut budget, mut unlayered) = (limits.step_budget(), None);
    for around @ Loop { level, head, targets } in levelled.loops() {
        let left = |state: StateId| {
            levelled
                .steps(state)
                .filter(move |step| step.0 == 0 || step.0 > level)
                .map(|step| step.1)
        };
        let starts = targets.iter().map(|entry| entry.2);
        let states = match reachable(starts.clone().filter(|&s| s != head), |s| {
            left(s).filter(|&t| t != head)
        }) {
            Ok(states) => states,
            Err(state) => reject!(
                "loop-finite",
                "in {}, a cycle through state {} avoids the head",
                levelled.name(around),
                graph.name(state)
            ),
        };
        let returns =
            starts.chain(states.iter().flat_map(|&state| left(state))).any(|target| target == head);
        ensure!(returns, "loop-returns", "no path of {} returns there", levelled.name(around));
        for state in states {
            budget.spend(1 + graph.steps(state).len())?;
            levelled.refuse_acceptance(around, state)?;
            for (inner, _) in levelled.steps(state).filter(|step| step.0 >= level) {
                let found = || {
                    format!(
                        "state {} in {} has an entry of level {inner}",
                        graph.name(state),
                        levelled.name(around)
                    )
                };
                ensure!(inner != level, "loop-distinct", "{} too", found());
                unlayered.get_or_insert_with(found);
            }
        }
    }
    Ok(unlayered)
}
