//! Subjects with no signal, no guard and no stack of their own, as one specification.

use super::automaton::Automaton;
use super::{NameId, Node, Specification, TermId};
use crate::syntax::ids::{Id, Interner};
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::relabelling::Relabelling;

/// The names of each subject are numbered on from those of the last, so none is shared.
#[derive(Clone, Default)]
pub struct Plain {
    /// It has no `init` and no offsets. A name has a `'` for each subject before its own.
    pub specification: Specification,
    pub starts: Vec<TermId>,
    /// Whether `a.tau.x` is read as `a.x`, for any action a.
    pub skips_tau: bool,
}

impl Plain {
    pub fn new(skips_tau: bool) -> Self {
        Self { skips_tau, ..Self::default() }
    }

    /// Gives nothing if the specification has a signal or a guard.
    pub fn with_specification(mut self, own: &Specification, seen: Relabelling) -> Option<Self> {
        let (labels, names) = (self.labels(&own.actions, seen), self.names(own.names.iter()));
        let mut terms: Vec<TermId> = Vec::new();
        for &node in own.nodes.iter() {
            let node = match node {
                Node::Signal(..) | Node::Guard(..) => return None,
                Node::Zero | Node::One => node,
                Node::Name(name) => Node::Name(names[name]),
                Node::Prefix(a, x) => Node::Prefix(labels[a], self.continuation(terms[x])),
                Node::Star(x) => Node::Star(terms[x]),
                Node::Sum(x, y) => Node::Sum(terms[x], terms[y]),
                Node::Product(x, y) => Node::Product(terms[x], terms[y]),
                Node::Sequence(x, y) => Node::Sequence(terms[x], terms[y]),
                Node::BinaryStar(x, y) => Node::BinaryStar(terms[x], terms[y]),
            };
            terms.push(self.specification.nodes.intern(node));
        }
        self.specification.bodies.extend(own.bodies.iter().map(|&body| terms[body]));
        self.starts.push(terms[own.init]);
        Some(self)
    }

    /// Each control state becomes a name. Gives nothing if the automaton has a stack symbol.
    pub fn with_automaton(mut self, own: &Automaton, seen: Relabelling) -> Option<Self> {
        if own.symbols.len() > 0 {
            return None;
        }
        let (labels, names) = (self.labels(&own.actions, seen), self.names(own.controls.iter()));
        let Specification { nodes, bodies, .. } = &mut self.specification;
        for control in (0..names.len()).map(Id::new) {
            let mut body =
                nodes.intern(if own.accepting.contains(&control) { Node::One } else { Node::Zero });
            for (action, target) in own.rules((control, None)) {
                let target = nodes.intern(Node::Name(names[target.control]));
                let summand = nodes.intern(Node::Prefix(labels[*action], target));
                body = nodes.intern(Node::Sum(body, summand));
            }
            bodies.push(body);
        }
        self.starts.push(nodes.intern(Node::Name(names[own.start.control])));
        Some(self)
    }

    fn labels(&mut self, actions: &Interner<LabelId, String>, seen: Relabelling) -> Vec<LabelId> {
        let seen = seen.function();
        actions.iter().map(|action| self.specification.actions.intern(seen(action))).collect()
    }

    fn names(&mut self, own: indexmap::set::Iter<String>) -> Vec<NameId> {
        let (first, mark) = (self.specification.bodies.len(), "'".repeat(self.starts.len()));
        let ids = Vec::from_iter((first..first + own.len()).map(NameId::new));
        for name in own {
            // A control state may have a `'` of its own.
            let name = if name.contains('\'') { format!("{name:?}") } else { name.clone() };
            self.specification.names.intern(name + &mark);
        }
        ids
    }

    /// What follows a prefix. The prefixes inside `term` have had their turn.
    fn continuation(&self, term: TermId) -> TermId {
        match self.specification.nodes[term] {
            Node::Prefix(a, x) if self.skips_tau && self.specification.actions[a] == TAU => x,
            _ => term,
        }
    }
}
