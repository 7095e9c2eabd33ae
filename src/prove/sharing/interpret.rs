//! From a term to its graph, with every scope closed as early as it can be.
//!
//! The paper's graph has a vertex for each end of a scope, and so can be quadratic. Ours links each
//! vertex to its innermost open scope, which says as much in linear space.

use crate::check::forest::Forest;
use crate::check::sharing::graph::{TermGraph, Vertex};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::{Id, ids};
use crate::syntax::sharing::{Meaning, Node, Program, TermId, parse};
use crate::syntax::term::Term;

pub struct Scoped {
    pub graph: TermGraph,
    /// For each vertex, the innermost abstraction whose variable it needs.
    pub scopes: Vec<Option<StateId>>,
}

/// Numbers the vertices as they are first asked for.
struct Numbering<'a> {
    program: &'a Program,
    /// By term.
    vertices: Vec<Option<StateId>>,
    is_passed: Vec<bool>,
    /// By abstraction, and by word.
    variables: Vec<Option<StateId>>,
    constants: Vec<Option<StateId>>,
    black_hole: Option<StateId>,
    /// A term for each vertex but the black hole.
    queue: Vec<Option<TermId>>,
}

impl Numbering<'_> {
    fn vertex(&mut self, mut term: TermId) -> StateId {
        let mut passed = Vec::new();
        let (slot, head) = loop {
            match self.program.nodes[term] {
                _ if self.vertices[term].is_some() => break (&mut self.vertices[term], None),
                _ if self.is_passed[term] => break (&mut self.black_hole, None),
                Node::Let(_, next) | Node::Word(_, Meaning::Defined(next)) => {
                    self.is_passed[term] = true;
                    passed.push(std::mem::replace(&mut term, next));
                }
                Node::Word(_, Meaning::Variable(x)) => break (&mut self.variables[x], Some(term)),
                Node::Word(word, Meaning::Constant) => {
                    break (&mut self.constants[word], Some(term));
                }
                _ => break (&mut self.vertices[term], Some(term)),
            }
        };
        let vertex = *slot.get_or_insert_with(|| {
            self.queue.push(head);
            StateId::new(self.queue.len() - 1)
        });
        passed.into_iter().for_each(|term| self.vertices[term] = Some(vertex));
        vertex
    }
}

fn vertices(program: &Program) -> Vec<Vertex> {
    let count = program.nodes.len();
    let mut numbering = Numbering {
        program,
        vertices: vec![None; count],
        is_passed: vec![false; count],
        variables: vec![None; count],
        constants: vec![None; program.words.len()],
        black_hole: None,
        queue: Vec::new(),
    };
    numbering.vertex(program.root);
    let mut vertices = Vec::new();
    while let Some(&head) = numbering.queue.get(vertices.len()) {
        vertices.push(match head.map(|term| &program.nodes[term]) {
            Some(&Node::Abstraction(x, body)) => Vertex::Abstraction(x, numbering.vertex(body)),
            Some(&Node::Application(function, argument)) => {
                Vertex::Application(numbering.vertex(function), numbering.vertex(argument))
            }
            Some(&Node::Word(_, Meaning::Variable(x))) => Vertex::Variable(numbering.vertex(x)),
            Some(&Node::Word(word, _)) => Vertex::Constant(word),
            Some(Node::Let(..)) | None => Vertex::BlackHole,
        });
    }
    vertices
}

/// Searches back from each variable to its abstraction, inner abstractions first. A vertex that has
/// its scope already can only be entered through that abstraction, so the search jumps there.
fn eager_scopes(vertices: &[Vertex]) -> Vec<Option<StateId>> {
    let (mut parents, mut variables) = (vec![Vec::new(); vertices.len()], Vec::new());
    for (vertex, &kind) in ids::<StateId>(vertices.len()).zip(vertices) {
        kind.children().for_each(|(_, child)| parents[child].push(vertex));
        if let Vertex::Variable(binder) = kind {
            variables.push((binder, vertex));
        }
    }
    // Breadth first, an abstraction comes before all that lies in its scope.
    variables.sort_unstable();
    let mut scopes = vec![None; vertices.len()];
    let mut entries = Forest::new(vertices.len());
    for (binder, variable) in variables.into_iter().rev() {
        let mut todo = vec![variable];
        while let Some(vertex) = todo.pop().map(|vertex| entries.root(vertex)) {
            if vertex != binder {
                scopes[vertex] = Some(binder);
                entries.attach(vertex, binder);
                todo.extend(&parents[vertex]);
            }
        }
    }
    scopes
}

impl Scoped {
    pub fn new(term: &Term, limits: &Limits) -> Result<Self> {
        let program = parse(&term.source, limits)?;
        Ok(Self::of(TermGraph { vertices: vertices(&program), words: program.words }))
    }

    pub fn of(graph: TermGraph) -> Self {
        Self { scopes: eager_scopes(&graph.vertices), graph }
    }

    pub fn process_graph(&self) -> Graph {
        self.graph.with_scopes(&self.scopes)
    }

    /// Merges the vertices of each block. The result is numbered breadth first too, so it does not
    /// depend on how the blocks are.
    pub fn quotient(&self, blocks: &[StateId]) -> Self {
        let (mut numbers, mut firsts) = (vec![None; blocks.len()], Vec::new());
        for (vertex, &block) in ids::<StateId>(blocks.len()).zip(blocks) {
            numbers[block].get_or_insert_with(|| {
                firsts.push(vertex);
                StateId::new(firsts.len() - 1)
            });
        }
        let image = |vertex: StateId| numbers[blocks[vertex]].expect("each block has a vertex");
        let vertex = |&first: &StateId| match self.graph.vertices[first] {
            Vertex::Abstraction(variable, body) => Vertex::Abstraction(variable, image(body)),
            Vertex::Application(left, right) => Vertex::Application(image(left), image(right)),
            Vertex::Variable(binder) => Vertex::Variable(image(binder)),
            leaf => leaf,
        };
        let vertices = firsts.iter().map(vertex).collect();
        let scopes = firsts.iter().map(|&first| self.scopes[first].map(image)).collect();
        Self { graph: TermGraph { vertices, words: self.graph.words.clone() }, scopes }
    }

    /// How many scopes are open at each vertex.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths: Vec<u32> = Vec::with_capacity(self.scopes.len());
        for scope in &self.scopes {
            depths.push(scope.map_or(0, |scope| depths[scope] + 1));
        }
        depths
    }
}
