//! Decides LEE by attaching each state to its one way out, as `check::loops::stuck` defines that.
//!
//! A root watches two of its moves that lead into different trees. When two trees are joined, only
//! the shorter of their lists of watchers is visited, so all takes O(m log m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{Id, ids};

pub struct Attachments {
    pub order: Vec<StateId>,
    /// Of each state. Past the states come `exit` and `dead`. A root is its own parent.
    pub parents: Vec<StateId>,
    /// For each transition: 0, or the least level that it can have as an entry.
    pub levels: Vec<u32>,
}

/// The two extra roots of a graph.
pub fn exit_and_dead(graph: &Graph) -> [StateId; 2] {
    [0, 1].map(|offset| StateId::new(graph.state_count() + offset))
}

impl Attachments {
    /// Attaches the states of `first`, each of which must be ready in its turn, and then all it can.
    pub fn new(graph: &Graph, first: &[StateId]) -> Self {
        // Inner states first: that gives short expressions.
        Self::in_order(graph, first, &postorder(graph, [graph.start]))
    }

    /// The same, where `order` lists the states to attach, and all that they lead to.
    pub fn in_order(graph: &Graph, first: &[StateId], order: &[StateId]) -> Self {
        let count = graph.state_count() + 2;
        let mut attacher = Attacher {
            graph,
            done: Self {
                order: Vec::new(),
                parents: ids(count).collect(),
                levels: vec![0; graph.transition_count()],
            },
            above: ids(count).map(|state| (state, 0)).collect(),
            watches: vec![Watch::default(); count],
            watchers: vec![Vec::new(); count],
            woken: Vec::new(),
        };
        first.iter().for_each(|&state| attacher.attach(state));
        let mut turns = vec![0; count];
        order.iter().zip(0..).for_each(|(&state, turn)| turns[state] = turn);
        let mut waiting: BinaryHeap<Reverse<u32>> = BinaryHeap::new();
        for turn in 0..order.len() as u32 {
            waiting.push(Reverse(turn));
            while let Some(Reverse(turn)) = waiting.pop() {
                let state = order[turn as usize];
                if attacher.done.parents[state] == state && !attacher.watch(state) {
                    attacher.attach(state);
                    waiting.extend(attacher.woken.drain(..).map(|state| Reverse(turns[state])));
                }
            }
        }
        attacher.done
    }

    /// Whether the graph has LEE.
    pub fn is_complete(&self) -> bool {
        self.order.len() + 2 == self.parents.len()
    }
}

pub fn postorder(graph: &Graph, roots: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
    let (mut order, mut seen) = (Vec::new(), vec![false; graph.state_count()]);
    for root in roots {
        let is_new = !std::mem::replace(&mut seen[root], true);
        let mut path = Vec::from_iter(is_new.then(|| (root, graph.steps(root).iter())));
        while let Some((state, steps)) = path.last_mut() {
            match steps.find(|step| !std::mem::replace(&mut seen[step.target], true)) {
                Some(step) => path.push((step.target, graph.steps(step.target).iter())),
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }
    order
}

#[derive(Clone, Copy, Default)]
struct Watch {
    targets: [Option<StateId>; 2],
    /// How many moves have been looked at. The others among those lead nowhere else.
    passed: u32,
}

struct Attacher<'a> {
    graph: &'a Graph,
    done: Attachments,
    /// An ancestor, and the highest level of an entry that the body passes on its way there.
    above: Vec<(StateId, u32)>,
    watches: Vec<Watch>,
    /// For each root, the roots that watch a move into its tree.
    watchers: Vec<Vec<StateId>>,
    woken: Vec<StateId>,
}

impl Attacher<'_> {
    /// A state's root, and the highest level on the way.
    fn find(&mut self, mut state: StateId) -> (StateId, u32) {
        let mut highest = 0;
        while self.above[state].0 != state {
            let (parent, level) = self.above[state];
            let (grandparent, further) = self.above[parent];
            self.above[state] = (grandparent, level.max(further));
            (state, highest) = (grandparent, highest.max(level).max(further));
        }
        (state, highest)
    }

    /// Finds two ways out, if the root still has them.
    fn watch(&mut self, state: StateId) -> bool {
        let ([exit, dead], steps) = (exit_and_dead(self.graph), self.graph.steps(state));
        let Watch { targets, mut passed } = self.watches[state];
        let (mut old, mut ways) = (targets.into_iter().flatten(), [None; 2]);
        while ways[1].is_none() {
            let (target, is_new) = match old.next() {
                Some(target) => (target, false),
                None if passed as usize
                    >= steps.len() + usize::from(self.graph.accepting[state]) =>
                {
                    break;
                }
                None => (steps.get(passed as usize).map_or(exit, |step| step.target), true),
            };
            passed += u32::from(is_new);
            let root = self.find(target).0;
            if root != state && root != dead && ways[0] != Some(root) {
                ways[usize::from(ways[0].is_some())] = Some(root);
                self.watchers[root].extend(is_new.then_some(state));
            }
        }
        self.watches[state] = Watch { targets: ways, passed };
        ways[1].is_some()
    }

    fn attach(&mut self, state: StateId) {
        let (graph, [exit, dead]) = (self.graph, exit_and_dead(self.graph));
        let mut parent = if graph.accepting[state] { exit } else { dead };
        let (mut level, mut beyond) = (0, 0);
        for step in graph.steps(state) {
            match self.find(step.target) {
                (root, inner) if root == state => level = level.max(inner + 1),
                (root, passed) => {
                    parent = if root == dead { parent } else { root };
                    beyond = beyond.max(passed);
                }
            }
        }
        for (step, index) in graph.steps(state).iter().zip(graph.rows.range(state)) {
            self.done.levels[index] = if self.find(step.target).0 == state { level } else { 0 };
        }
        self.above[state] = (parent, level.max(beyond));
        self.done.parents[state] = parent;
        self.done.order.push(state);

        // Only a watcher of both trees loses a way out, and the parent; under `dead`, all do.
        let mut visited = std::mem::take(&mut self.watchers[state]);
        if parent != dead && visited.len() > self.watchers[parent].len() {
            std::mem::swap(&mut visited, &mut self.watchers[parent]);
        }
        if parent != dead {
            self.watchers[parent].extend(&visited);
            self.woken.extend((self.watches[parent].passed > 0).then_some(parent));
        }
        self.woken.extend(visited);
    }
}
