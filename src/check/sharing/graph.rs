//! The term graph of a letrec term: its syntax tree, with each name replaced by its definition.

use crate::cert::sharing::Direction;
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{Id, Interner};
use crate::syntax::sharing::{Meaning, Node, Program, TermId, WordId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vertex {
    /// Its variable, as it is written, and its body.
    Abstraction(WordId, StateId),
    Application(StateId, StateId),
    /// The variable of this abstraction.
    Variable(StateId),
    Constant(WordId),
    /// What `let x = x in x` unfolds to.
    BlackHole,
}

impl Vertex {
    pub fn children(self) -> impl Iterator<Item = (Direction, StateId)> {
        let children = match self {
            Self::Abstraction(_, body) => [Some((Direction::Body, body)), None],
            Self::Application(function, argument) => {
                [Some((Direction::Function, function)), Some((Direction::Argument, argument))]
            }
            _ => [None, None],
        };
        children.into_iter().flatten()
    }
}

/// The root is vertex 0.
pub struct TermGraph {
    pub vertices: Vec<Vertex>,
    pub words: Interner<WordId, String>,
}

/// What a subterm comes to, once `let` and names are stepped through.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Abstraction(TermId, WordId, TermId),
    Application(TermId, [TermId; 2]),
    Variable(TermId),
    Constant(WordId),
    BlackHole,
}

/// let B in t  unfolds as t does;  a name unfolds as its definition does;  and a subterm that only
/// leads to itself in this way is a black hole.
fn heads(program: &Program) -> Vec<Head> {
    let mut heads: Vec<Option<Head>> = vec![None; program.nodes.len()];
    for mut term in (0..program.nodes.len()).map(TermId::new) {
        let mut passed = Vec::new();
        let head = loop {
            if let Some(head) = heads[term] {
                break head;
            }
            heads[term] = Some(Head::BlackHole);
            passed.push(term);
            match program.nodes[term] {
                Node::Let(_, next) | Node::Word(_, Meaning::Defined(next)) => term = next,
                Node::Word(_, Meaning::Variable(binder)) => break Head::Variable(binder),
                Node::Word(word, Meaning::Constant) => break Head::Constant(word),
                Node::Abstraction(variable, body) => break Head::Abstraction(term, variable, body),
                Node::Application(function, argument) => {
                    break Head::Application(term, [function, argument]);
                }
            }
        };
        passed.into_iter().for_each(|term| heads[term] = Some(head));
    }
    heads.into_iter().flatten().collect()
}

impl TermGraph {
    pub fn new(program: Program) -> Self {
        let heads = heads(&program);
        let (mut found, mut vertices) = (Interner::<StateId, Head>::default(), Vec::new());
        found.intern(heads[program.root]);
        while let Some(&head) = found.get(StateId::new(vertices.len())) {
            let mut vertex = |term: TermId| found.intern(heads[term]);
            vertices.push(match head {
                Head::Abstraction(_, variable, body) => Vertex::Abstraction(variable, vertex(body)),
                Head::Application(_, [f, a]) => Vertex::Application(vertex(f), vertex(a)),
                Head::Variable(binder) => Vertex::Variable(vertex(binder)),
                Head::Constant(word) => Vertex::Constant(word),
                Head::BlackHole => Vertex::BlackHole,
            });
        }
        Self { vertices, words: program.words }
    }

    /// As a process graph: a vertex has a step to each child and to its scope, and a leaf has a loop
    /// that says what it is. `scopes` must have an entry for each vertex.
    pub fn with_scopes(&self, scopes: &[Option<StateId>]) -> Graph {
        const EDGES: [&str; 6] =
            ["body", "function", "argument", "scope", "variable", "black hole"];
        let constants = self.words.iter().map(|word| format!("constant {word}"));
        let (labels, ids) =
            sort_labels(EDGES.map(str::to_owned).into_iter().chain(constants).collect());
        let (edges, constants) = ids.split_at(EDGES.len());
        let [body, function, argument, scope, variable, black_hole] =
            std::array::from_fn(|n| edges[n]);
        let rows = Rows::build(self.vertices.len(), |vertex, row| {
            let mut step = |label, target| row.push(Step { label, target });
            match self.vertices[vertex] {
                Vertex::Abstraction(_, target) => step(body, target),
                Vertex::Application(left, right) => {
                    step(function, left);
                    step(argument, right);
                }
                Vertex::Variable(_) => step(variable, vertex),
                Vertex::Constant(word) => step(constants[word], vertex),
                Vertex::BlackHole => step(black_hole, vertex),
            }
            scopes[vertex].into_iter().for_each(|target| step(scope, target));
        });
        let accepting = vec![false; self.vertices.len()];
        Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids }
    }
}
