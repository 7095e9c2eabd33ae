//! A forest that grows by making one root the child of another node, and finds roots quickly.

use crate::syntax::graph::StateId;
use crate::syntax::ids::ids;

pub struct Forest {
    /// An ancestor of each node, or the node itself if it is a root.
    above: Vec<StateId>,
}

impl Forest {
    pub fn new(count: usize) -> Self {
        Self { above: ids(count).collect() }
    }

    /// Halves the path that it walks.
    pub fn root(&mut self, mut node: StateId) -> StateId {
        while self.above[node] != node {
            self.above[node] = self.above[self.above[node]];
            node = self.above[node];
        }
        node
    }

    /// Both must be roots.
    pub fn attach(&mut self, child: StateId, parent: StateId) {
        self.above[child] = parent;
    }
}
