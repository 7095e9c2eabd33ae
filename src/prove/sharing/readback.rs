//! From a term graph to a term that has just that graph.
//!
//! A vertex that is used twice gets a binding, just inside the abstraction of its scope. Names are
//! given in the order of the text, and each only once, so none can capture another.

use super::interpret::Scoped;
use crate::check::sharing::graph::Vertex;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashMap, HashSet, ids};
use crate::syntax::sharing::alphanumeric_parts;

/// A larger term has its outermost bindings on lines of their own.
const ONE_LINE_VERTICES: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Nothing follows, so an abstraction needs no brackets.
    Open,
    Function,
    Argument,
}

enum Piece {
    Text(&'static str),
    /// The variable of an abstraction.
    Variable(StateId),
    /// The name of a binding.
    Name(StateId),
    /// A vertex, by its name if it has one.
    Use(StateId, Place),
    Definition(StateId, Place),
    /// The bindings of a scope, and a body.
    Scope(Option<StateId>, StateId),
}

/// Hands out `x`, `y`, `z`, `x1` and so on, or the like, and passes over what constants spell.
struct Supply<'a> {
    letters: [char; 3],
    reserved: &'a HashSet<&'a str>,
    tried: usize,
    given: HashMap<StateId, String>,
}

impl<'a> Supply<'a> {
    fn new(letters: [char; 3], reserved: &'a HashSet<&'a str>) -> Self {
        Self { letters, reserved, tried: 0, given: HashMap::default() }
    }

    fn name(&mut self, vertex: StateId) -> &str {
        self.given.entry(vertex).or_insert_with(|| {
            loop {
                let (letter, round) = (self.letters[self.tried % 3], self.tried / 3);
                self.tried += 1;
                let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
                if !self.reserved.contains(name.as_str()) {
                    return name;
                }
            }
        })
    }
}

struct Layout<'a> {
    vertices: &'a [Vertex],
    is_named: Vec<bool>,
    bindings: HashMap<Option<StateId>, Vec<StateId>>,
}

impl<'a> Layout<'a> {
    fn new(Scoped { graph, scopes }: &'a Scoped) -> Self {
        let vertices = &graph.vertices;
        let mut uses = vec![0_usize; vertices.len()];
        uses[0] = 1;
        vertices
            .iter()
            .flat_map(|vertex| vertex.children())
            .for_each(|(_, child)| uses[child] += 1);
        let needs_name = |(vertex, uses): (&Vertex, usize)| match vertex {
            Vertex::Abstraction(..) | Vertex::Application(..) => uses > 1,
            Vertex::Variable(_) | Vertex::Constant(_) => false,
            Vertex::BlackHole => true,
        };
        let is_named: Vec<bool> = vertices.iter().zip(uses).map(needs_name).collect();
        let mut bindings: HashMap<Option<StateId>, Vec<StateId>> = HashMap::default();
        for vertex in ids::<StateId>(vertices.len()).filter(|&vertex| is_named[vertex]) {
            bindings.entry(scopes[vertex]).or_default().push(vertex);
        }
        Self { vertices, is_named, bindings }
    }

    fn scope(&self, scope: Option<StateId>, body: StateId) -> Vec<Piece> {
        let is_tall = scope.is_none() && self.vertices.len() > ONE_LINE_VERTICES;
        let (between, after) = if is_tall { (";\n    ", "\nin ") } else { ("; ", " in ") };
        let mut pieces = Vec::new();
        for &vertex in self.bindings.get(&scope).into_iter().flatten() {
            pieces.push(Piece::Text(if pieces.is_empty() { "let " } else { between }));
            pieces.extend([Piece::Name(vertex), Piece::Text(" = ")]);
            pieces.push(Piece::Definition(vertex, Place::Open));
        }
        pieces.extend((!pieces.is_empty()).then_some(Piece::Text(after)));
        pieces.push(Piece::Use(body, Place::Open));
        pieces
    }

    /// Writes `\x y.` for `\x. \y.`.
    fn abstraction(&self, mut binder: StateId, mut body: StateId) -> Vec<Piece> {
        let mut pieces = vec![Piece::Text("\\"), Piece::Variable(binder)];
        while let Vertex::Abstraction(_, inner) = self.vertices[body]
            && !self.is_named[body]
            && !self.bindings.contains_key(&Some(binder))
        {
            (binder, body) = (body, inner);
            pieces.extend([Piece::Text(" "), Piece::Variable(binder)]);
        }
        pieces.extend([Piece::Text(". "), Piece::Scope(Some(binder), body)]);
        pieces
    }
}

pub fn print(scoped: &Scoped) -> String {
    use Piece::{Definition, Name, Scope, Text, Use, Variable};
    let (layout, words) = (Layout::new(scoped), &scoped.graph.words);
    let constants = layout.vertices.iter().filter_map(|vertex| match vertex {
        Vertex::Constant(word) => Some(&words[*word]),
        _ => None,
    });
    let reserved = constants.flat_map(|word| alphanumeric_parts(word)).collect();
    let mut variables = Supply::new(['x', 'y', 'z'], &reserved);
    let mut names = Supply::new(['F', 'G', 'H'], &reserved);
    let (mut text, mut todo) = (String::new(), vec![Scope(None, StateId(0))]);
    while let Some(piece) = todo.pop() {
        let mut parts = Vec::new();
        match piece {
            Text(piece) => text += piece,
            Variable(binder) => text += variables.name(binder),
            Name(vertex) => text += names.name(vertex),
            Use(vertex, _) if layout.is_named[vertex] => parts.push(Name(vertex)),
            Scope(scope, body) => parts = layout.scope(scope, body),
            Use(vertex, place) | Definition(vertex, place) => match layout.vertices[vertex] {
                Vertex::Constant(word) => text += &words[word],
                Vertex::Variable(binder) => parts.push(Variable(binder)),
                Vertex::BlackHole => parts.push(Name(vertex)),
                Vertex::Abstraction(_, body) if place == Place::Open => {
                    parts = layout.abstraction(vertex, body);
                }
                Vertex::Application(left, right) if place != Place::Argument => {
                    parts.extend([
                        Use(left, Place::Function),
                        Text(" "),
                        Use(right, Place::Argument),
                    ]);
                }
                _ => parts.extend([Text("("), Definition(vertex, Place::Open), Text(")")]),
            },
        }
        todo.extend(parts.into_iter().rev());
    }
    text
}
