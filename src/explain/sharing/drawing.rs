//! The term graph as Grabmayer and Rochel draw it, with a node `S` for each end of a scope.

use super::{label, name};
use crate::cert::sharing::Direction;
use crate::check::sharing::graph::Vertex;
use crate::error::Result;
use crate::export::dot::{Drawing, colour};
use crate::limits::Limits;
use crate::prove::sharing::interpret::Scoped;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner, ids};

pub struct Node {
    label: String,
    /// The scope that gives it its colour. An abstraction has its own.
    scope: Option<StateId>,
    /// An end of a scope has a successor in no direction.
    successors: Vec<(Option<Direction>, StateId)>,
    /// The abstraction of a variable, or of an end of its scope.
    back_link: Option<StateId>,
}

impl Node {
    pub fn edges(&self) -> impl Iterator<Item = (&'static str, StateId)> {
        let successors = self.successors.iter().map(|&(way, to)| (way.map_or("then", name), to));
        successors.chain(self.back_link.map(|binder| ("back", binder)))
    }
}

/// The vertices keep their numbers, and the ends of scopes follow.
pub struct Delimited {
    pub nodes: Vec<Node>,
}

impl Delimited {
    pub fn new(Scoped { graph, scopes }: &Scoped, limits: &Limits) -> Result<Self> {
        let (mut nodes, mut budget) = (Vec::new(), limits.step_budget());
        let mut ends: Interner<StateId, (StateId, StateId)> = Interner::default();
        for (vertex, &kind) in ids::<StateId>(scopes.len()).zip(&graph.vertices) {
            let scope =
                if let Vertex::Abstraction(..) = kind { Some(vertex) } else { scopes[vertex] };
            let mut successors = Vec::new();
            for (direction, child) in kind.children() {
                let open = std::iter::successors(scope, |&scope| scopes[scope]);
                let closed: Vec<StateId> =
                    open.take_while(|&open| Some(open) != scopes[child]).collect();
                budget.spend(closed.len())?;
                let end =
                    |next, &scope| StateId::new(scopes.len() + ends.intern((scope, next)).index());
                successors.push((Some(direction), closed.iter().rfold(child, end)));
                limits.allow_states(ends.len())?;
            }
            let back_link = if let Vertex::Variable(binder) = kind { Some(binder) } else { None };
            nodes.push(Node { label: label(graph, vertex), scope, successors, back_link });
        }
        nodes.extend(ends.iter().map(|&(scope, next)| Node {
            label: "S".to_owned(),
            scope: Some(scope),
            successors: vec![(None, next)],
            back_link: Some(scope),
        }));
        Ok(Self { nodes })
    }

    pub fn lines(&self) -> impl ExactSizeIterator<Item = String> {
        self.nodes.iter().enumerate().map(|(number, node)| {
            let edges = node.edges().map(|(edge, target)| format!(", {edge} -> {target}"));
            format!("{number}: {}{}", node.label, edges.collect::<String>())
        })
    }

    /// Each scope has a colour, and back links are dashed.
    pub fn draw(&self, drawing: &mut Drawing, prefix: &str, marked: Option<StateId>) {
        let id = |node: StateId| format!("{prefix}n{node}");
        let is_abstraction = |&node: &StateId| self.nodes[node].scope == Some(node);
        let abstractions: Vec<StateId> = ids(self.nodes.len()).filter(is_abstraction).collect();
        let colour = |scope: StateId| colour(abstractions.partition_point(|&other| other < scope));
        for (number, node) in ids::<StateId>(self.nodes.len()).zip(&self.nodes) {
            let fill =
                node.scope.map_or("white".to_owned(), |scope| format!("{}55", colour(scope)));
            let is_end = matches!(node.successors[..], [(None, _)]);
            let mut attributes = vec![
                ("label", node.label.as_str()),
                ("shape", if is_end { "square" } else { "ellipse" }),
                ("height", if is_end { "0.22" } else { "0.35" }),
                ("style", "filled"),
                ("fillcolor", &fill),
            ];
            attributes.extend(is_end.then_some(("width", "0.22")));
            if marked == Some(number) {
                attributes.extend([("color", "red"), ("penwidth", "3")]);
            }
            drawing.node(&id(number), &attributes);
            for &(direction, target) in &node.successors {
                let port = match direction {
                    Some(Direction::Function) => "sw",
                    Some(Direction::Argument) => "se",
                    _ => "s",
                };
                drawing.edge(&id(number), &id(target), &[("tailport", port)]);
            }
            if let Some(binder) = node.back_link {
                let link =
                    [("style", "dashed"), ("color", colour(binder)), ("constraint", "false")];
                drawing.edge(&id(number), &id(binder), &link);
            }
        }
        drawing.start(prefix, &id(StateId(0)));
    }
}
