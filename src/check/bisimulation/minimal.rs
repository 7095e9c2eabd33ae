//! Confirms that no two states of a quotient are bisimilar. `docs/bisimulation.md` has the argument.
//!
//! Each boundary between two consecutive states has a depth: the round of refinement that separates
//! them. The *k-classes* are the intervals left by cutting at the depths up to k, and each is named
//! by its first state.

use rayon::prelude::*;

use super::partition::first_error;
use super::weak::WeakSteps;
use crate::error::{Result, ensure};
use crate::limits::Limits;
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
        tree.reserve_exact(depths.len());
        heights.reserve_exact(depths.len());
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

/// A state, as signatures see it.
#[derive(Clone, Copy)]
struct State<'a> {
    id: StateId,
    accepts: bool,
    diverges: bool,
    /// Sorted, and without the loop that stands for divergence.
    steps: &'a [Step],
}

impl<'a> State<'a> {
    fn of(graph: &'a Graph, silent: Option<LabelId>, id: StateId) -> Self {
        // Silent steps go to the left, so a loop is the last step.
        let (steps, diverges) = match graph.steps(id) {
            [others @ .., last] if Some(last.label) == silent && last.target == id => {
                (others, true)
            }
            steps => (steps, false),
        };
        Self { id, accepts: graph.accepting[id], diverges, steps }
    }
}

struct Signatures {
    silent: Option<LabelId>,
    classes: Classes,
}

impl Signatures {
    fn new(graph: &Graph, silent: Option<LabelId>, depths: &[u32]) -> Result<Self> {
        let (given, states) = (depths.len(), graph.state_count());
        ensure!(given + 1 == states, "line-shape", "{given} depths are given for {states} states");
        ensure!(!depths.contains(&0), "line-shape", "a depth is 0");
        Ok(Self { silent, classes: Classes::new(depths) })
    }

    /// A step is seen up to the (k-1)-class of its target; but a silent one that stays within its
    /// (k-1)-class is seen up to the k-class.
    fn seen(&self, k: u32, source: StateId, step: Step) -> Step {
        let is_inside =
            Some(step.label) == self.silent && step.target >= self.classes.class(k - 1, source);
        Step { target: self.classes.class(if is_inside { k } else { k - 1 }, step.target), ..step }
    }

    /// sig(k, state), largest entry first. It is lazy, since one state may be compared with many.
    fn signature(&self, k: u32, state: State) -> impl Iterator<Item = Entry> {
        let State { id, accepts, diverges, mut steps } = state;
        let moves = std::iter::from_fn(move || {
            let entry = self.seen(k, id, *steps.split_off_last()?);
            // Classes are intervals, so the steps that are seen alike are neighbours.
            if steps.last().is_some_and(|&step| step >= entry) {
                steps = &steps[..steps.partition_point(|&step| step < entry)];
            }
            Some(Entry::Move(entry))
        });
        moves.chain(diverges.then_some(Entry::Diverges)).chain(accepts.then_some(Entry::Accepts))
    }

    /// entry ∈ sig(k, state)
    fn contains(&self, k: u32, state: State, entry: Entry) -> bool {
        let State { id, accepts, diverges, steps } = state;
        match entry {
            Entry::Accepts => accepts,
            Entry::Diverges => diverges,
            Entry::Move(entry) => (steps.get(steps.partition_point(|&step| step < entry)))
                .is_some_and(|&step| self.seen(k, id, step) == entry),
        }
    }

    /// The largest entry of sig(k, s) is (tau, t), and sig(k, t) has all the others. So that silent
    /// move loses nothing.
    fn follows(&self, k: u32, s: State, t: State) -> bool {
        let mut entries = self.signature(k, s);
        let to_t = |label| Entry::Move(Step { label, target: t.id });
        self.silent.is_some_and(|tau| entries.next() == Some(to_t(tau)))
            && entries.all(|entry| self.contains(k, t, entry))
    }

    /// For a state after a boundary of depth d: itself, its (d-1)-class, and the d-class before it.
    fn compared(&self, state: StateId) -> [StateId; 3] {
        let Boundary { depth, parent, .. } = self.classes.0[state];
        [state, parent, self.classes.class(depth, StateId(state.0 - 1))]
    }

    /// The boundary before `state` is made in the round that its depth d says.
    fn boundary(&self, [state, parent, left]: [State; 3]) -> Result<()> {
        let depth = self.classes.0[state.id].depth;
        // sig(d-1, state) = sig(d-1, parent), or the one follows the other
        let k = depth - 1;
        let is_like = k == 0
            || self.signature(k, state).eq(self.signature(k, parent))
            || self.follows(k, state, parent);
        let (s, p, l) = (state.id, parent.id, left.id);
        ensure!(is_like, "line-equal", "states {p} and {s} already differ in round {k}");
        // sig(d, left) < sig(d, state)
        ensure!(
            self.signature(depth, left).lt(self.signature(depth, state)),
            "line-rises",
            "in round {depth}, the signature of state {s} is not above that of state {l}"
        );
        Ok(())
    }

    /// In round d, `state` follows no class. Only that of its last silent step could be one.
    fn leads(&self, graph: &Graph, state: State) -> Result<()> {
        let (s, Boundary { depth, parent, .. }) = (state.id, self.classes.0[state.id]);
        let is_inside = |step: &&Step| Some(step.label) == self.silent && step.target >= parent;
        if let Some(step) = state.steps.last().filter(is_inside) {
            let t = self.classes.class(depth, step.target);
            let is_inert = self.follows(depth, state, State::of(graph, self.silent, t));
            ensure!(!is_inert, "line-inert", "in round {depth}, state {s} is like state {t}");
        }
        Ok(())
    }
}

/// each boundary is made in its round  ⊢  no two states are bisimilar
///
/// With a silent label this is about branching bisimilarity, and a silent loop means divergence.
pub fn check(graph: &Graph, silent: Option<LabelId>, depths: &[u32]) -> Result<()> {
    let signatures = Signatures::new(graph, silent, depths)?;
    first_error(graph.par_states().map(|s| {
        // s -tau-> t only if t ≤ s
        let goes_left = graph.silent_steps(s, silent).next().is_none_or(|last| last.target <= s);
        ensure!(goes_left, "line-silent", "a silent step of state {s} goes to the right");
        if s.index() == 0 {
            return Ok(());
        }
        let states = signatures.compared(s).map(|id| State::of(graph, silent, id));
        signatures.boundary(states)?;
        signatures.leads(graph, states[0])
    }))
}

/// each boundary is made in its round, by weak steps  ⊢  no two states are weakly bisimilar
pub fn check_weak(graph: &Graph, depths: &[u32], limits: &Limits) -> Result<()> {
    let (signatures, mut weak) =
        (Signatures::new(graph, None, depths)?, WeakSteps::new(graph, limits));
    for ids in graph.states().skip(1).map(|state| signatures.compared(state)) {
        let behaviours = [weak.of(ids[0])?, weak.of(ids[1])?, weak.of(ids[2])?];
        signatures.boundary(std::array::from_fn(|index| {
            let (id, behaviour) = (ids[index], &*behaviours[index]);
            State { id, accepts: behaviour.accepts, diverges: false, steps: &behaviour.steps }
        }))?;
    }
    Ok(())
}
