//! Confirms that no two states of a quotient are bisimilar. `docs/bisimulation.md` has the argument.
//!
//! The states stand in a line, with a depth on each boundary between neighbours. The *k-classes*
//! are what is left by cutting at the depths up to k, and each is named by its leftmost state.

use rayon::prelude::*;

use super::partition::first_error;
use crate::error::{Result, ensure};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{Id, ids};
use crate::syntax::label::LabelId;

/// Finds k-classes in logarithmic time, by skew-binary jumps up the tree of classes.
pub struct Classes(Vec<Boundary>);

#[derive(Clone, Copy, Default)]
struct Boundary {
    /// Of the boundary to the left. The first state has 0.
    depth: u32,
    /// The nearest state to the left with a smaller depth.
    parent: StateId,
    /// An ancestor.
    jump: StateId,
}

impl Classes {
    /// Every depth must be positive.
    pub fn new(depths: &[u32]) -> Self {
        let (mut tree, mut heights) = (vec![Boundary::default()], vec![0_u32]);
        for (mut parent, &depth) in ids::<StateId>(depths.len()).zip(depths) {
            while tree[parent].depth >= depth {
                parent = tree[parent].parent;
            }
            let (once, twice) = (tree[parent].jump, tree[tree[parent].jump].jump);
            let is_even = heights[parent] - heights[once] == heights[once] - heights[twice];
            tree.push(Boundary { depth, parent, jump: if is_even { twice } else { parent } });
            heights.push(heights[parent] + 1);
        }
        Self(tree)
    }

    pub fn class(&self, k: u32, mut state: StateId) -> StateId {
        while self.0[state].depth > k {
            let Boundary { parent, jump, .. } = self.0[state];
            state = if self.0[jump].depth >= k { jump } else { parent };
        }
        state
    }
}

/// An element of a signature.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Accepts,
    Diverges,
    /// A label, and the class of a target.
    Move(Step),
}

struct Line<'a> {
    graph: &'a Graph,
    silent: Option<LabelId>,
    classes: Classes,
}

impl Line<'_> {
    /// A state's steps without its silent loop, and whether it has one. That would be its last.
    fn steps(&self, state: StateId) -> (&[Step], bool) {
        match self.graph.steps(state) {
            [others @ .., last] if Some(last.label) == self.silent && last.target == state => {
                (others, true)
            }
            steps => (steps, false),
        }
    }

    /// A step is seen up to the (k-1)-class of its target; but a silent one that stays within its
    /// (k-1)-class is seen up to the k-class.
    fn seen(&self, k: u32, state: StateId, step: Step) -> Step {
        let is_inside =
            Some(step.label) == self.silent && step.target >= self.classes.class(k - 1, state);
        Step { target: self.classes.class(if is_inside { k } else { k - 1 }, step.target), ..step }
    }

    /// sig(k, state), largest entry first. It is lazy, since one state may be compared with many.
    fn signature(&self, k: u32, state: StateId) -> impl Iterator<Item = Entry> {
        let (mut steps, diverges) = self.steps(state);
        let moves = std::iter::from_fn(move || {
            let entry = self.seen(k, state, *steps.split_off_last()?);
            // Classes are intervals, so the steps that are seen alike are neighbours.
            if steps.last().is_some_and(|&step| step >= entry) {
                steps = &steps[..steps.partition_point(|&step| step < entry)];
            }
            Some(Entry::Move(entry))
        });
        let accepts = self.graph.accepting[state];
        moves.chain(diverges.then_some(Entry::Diverges)).chain(accepts.then_some(Entry::Accepts))
    }

    fn contains(&self, k: u32, state: StateId, entry: Entry) -> bool {
        let (steps, diverges) = self.steps(state);
        match entry {
            Entry::Accepts => self.graph.accepting[state],
            Entry::Diverges => diverges,
            Entry::Move(entry) => (steps.get(steps.partition_point(|&step| step < entry)))
                .is_some_and(|&step| self.seen(k, state, step) == entry),
        }
    }

    /// Whether the state's largest entry is a silent move to the class `other`, and `other` has
    /// all its remaining entries. That move then loses nothing.
    fn follows(&self, k: u32, state: StateId, other: StateId) -> bool {
        let mut entries = self.signature(k, state);
        self.silent
            .is_some_and(|label| entries.next() == Some(Entry::Move(Step { label, target: other })))
            && entries.all(|entry| self.contains(k, other, entry))
    }

    fn check(&self, state: StateId) -> Result<()> {
        let Boundary { depth, parent, .. } = self.classes.0[state];
        let silent = self.graph.steps_by(state, self.silent);
        let goes_left = silent.last().is_none_or(|step| step.target <= state);
        ensure!(goes_left, "line-silent", "a silent step of state {state} goes to the right");
        if state.index() == 0 {
            return Ok(());
        }
        // Before its round, the state is like the first of its class.
        let k = depth - 1;
        ensure!(
            k == 0
                || self.signature(k, state).eq(self.signature(k, parent))
                || self.follows(k, state, parent),
            "line-equal",
            "states {parent} and {state} already differ in round {k}"
        );
        // In its round, its signature is above that of the class to its left.
        let left = self.classes.class(depth, StateId(state.0 - 1));
        ensure!(
            self.signature(depth, left).lt(self.signature(depth, state)),
            "line-rises",
            "in round {depth}, the signature of state {state} is not above that of state {left}"
        );
        // And no silent step takes it to a class that can do as much.
        let last_silent = silent.iter().rfind(|step| step.target != state);
        if let Some(step) = last_silent.filter(|step| step.target >= parent) {
            let below = self.classes.class(depth, step.target);
            let is_inert = self.follows(depth, state, below);
            ensure!(
                !is_inert,
                "line-inert",
                "in round {depth}, state {state} is like state {below}"
            );
        }
        Ok(())
    }
}

/// With a silent label this is about branching bisimilarity, and a silent loop means divergence.
pub fn check(graph: &Graph, silent: Option<LabelId>, depths: &[u32]) -> Result<()> {
    let (given, states) = (depths.len(), graph.state_count());
    ensure!(given + 1 == states, "line-shape", "{given} depths are given for {states} states");
    ensure!(!depths.contains(&0), "line-shape", "a depth is 0");
    let line = Line { graph, silent, classes: Classes::new(depths) };
    first_error(graph.par_states().map(|state| line.check(state)))
}
