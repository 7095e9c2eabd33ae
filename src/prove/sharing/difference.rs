//! Finds a path to a place where two unfoldings differ.

use std::mem::discriminant;

use super::interpret::Scoped;
use crate::cert::sharing::Direction;
use crate::check::forest::Forest;
use crate::check::sharing::graph::Vertex;
use crate::syntax::graph::StateId;
use crate::syntax::ids::Id;

/// A breadth-first search that remembers how it came to each entry.
struct Trail<T>(Vec<(T, Option<(usize, Direction)>)>);

impl<T> Trail<T> {
    fn path(&self, mut index: usize) -> Vec<Direction> {
        let mut path = Vec::new();
        while let Some((before, direction)) = self.0[index].1 {
            path.push(direction);
            index = before;
        }
        path.reverse();
        path
    }
}

/// Whether two vertices show the same symbol, whichever variables they are.
fn look_alike([left, right]: [&Scoped; 2], [v, w]: [StateId; 2]) -> bool {
    match (left.graph.vertices[v], right.graph.vertices[w]) {
        (Vertex::Constant(a), Vertex::Constant(b)) => left.graph.words[a] == right.graph.words[b],
        (ours, theirs) => discriminant(&ours) == discriminant(&theirs),
    }
}

/// Walks both graphs, and skips the pairs that others imply (Hopcroft and Karp).
pub fn find(terms @ [left, right]: [&Scoped; 2]) -> Option<Vec<Direction>> {
    let (depths, shift) = (terms.map(Scoped::depths), left.scopes.len());
    let mut classes = Forest::new(shift + right.scopes.len());
    let (mut trail, mut next) = (Trail(vec![([StateId(0); 2], None)]), 0);
    while let Some(&(pair @ [v, w], _)) = trail.0.get(next) {
        if !look_alike(terms, pair) {
            return Some(trail.path(next));
        }
        // The deeper one needs a variable whose partner the other does not need.
        if depths[0][v] != depths[1][w] {
            let deeper = usize::from(depths[0][v] < depths[1][w]);
            let onward = to_variable(terms[deeper], pair[deeper]);
            return Some([trail.path(next), until_unlike(terms, pair, onward)].concat());
        }
        let (ours, theirs) = (classes.root(v), classes.root(StateId::new(shift + w.index())));
        if ours != theirs {
            classes.attach(ours, theirs);
            let children =
                left.graph.vertices[v].children().zip(right.graph.vertices[w].children());
            trail.0.extend(children.map(|((way, v), (_, w))| ([v, w], Some((next, way)))));
        }
        next += 1;
    }
    None
}

/// A shortest path from a vertex to the variable of its scope, which does not bind it anew.
fn to_variable(term: &Scoped, from: StateId) -> Vec<Direction> {
    let binder = term.scopes[from].expect("a deeper vertex has a scope");
    let mut seen = vec![false; term.scopes.len()];
    (seen[from], seen[binder]) = (true, true);
    let (mut trail, mut next) = (Trail(vec![(from, None)]), 0);
    while term.graph.vertices[trail.0[next].0] != Vertex::Variable(binder) {
        for (direction, child) in term.graph.vertices[trail.0[next].0].children() {
            if !std::mem::replace(&mut seen[child], true) {
                trail.0.push((child, Some((next, direction))));
            }
        }
        next += 1;
    }
    trail.path(next)
}

/// The path, cut short where the two terms first look different.
fn until_unlike(
    terms: [&Scoped; 2],
    mut pair: [StateId; 2],
    mut path: Vec<Direction>,
) -> Vec<Direction> {
    let common = path.iter().take_while(|&&direction| {
        let is_alike = look_alike(terms, pair);
        for (term, vertex) in terms.iter().zip(&mut pair) {
            let child = term.graph.vertices[*vertex].children().find(|&(way, _)| way == direction);
            *vertex = child.map_or(*vertex, |(_, child)| child);
        }
        is_alike
    });
    path.truncate(common.count());
    path
}
