//! Confirms the scopes that evidence assigns to a term graph.
//!
//! The scopes that are *open* at a vertex are its own, that of that abstraction, and so on outwards.

use super::graph::{TermGraph, Vertex};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::StateId;
use crate::syntax::ids::ids;

/// Following a link is much cheaper than other steps, and needs no memory.
const LINKS_PER_STEP: usize = 16;

/// For each vertex, those of the same scope that need its variable if this one does.
pub struct Needs(Vec<Vec<StateId>>);

/// A variable is in the scope of its abstraction. An edge may close scopes, innermost first; only
/// the edge into the body of an abstraction opens one.
///
/// So on any path from the root, a variable's abstraction is the last one passed with one scope
/// fewer open. Paths with equal heads and equal numbers of open scopes therefore bind alike.
pub fn nest(graph: &TermGraph, scopes: &[Option<StateId>], limits: &Limits) -> Result<Needs> {
    let (given, count) = (scopes.len(), graph.vertices.len());
    ensure!(given == count, "scope-shape", "{given} scopes are given for {count} vertices");
    for (vertex, scope) in ids::<StateId>(count).zip(scopes) {
        let is_earlier = scope.is_none_or(|scope| scope < vertex);
        ensure!(is_earlier, "scope-shape", "the scope of vertex {vertex} is not an earlier vertex");
    }
    let (mut needs, mut budget) = (vec![Vec::new(); count], limits.step_budget());
    for (vertex, &kind) in ids::<StateId>(count).zip(&graph.vertices) {
        if let Vertex::Variable(binder) = kind {
            let is_bound = scopes[vertex] == Some(binder);
            ensure!(is_bound, "scope-variable", "variable {vertex} is not in its own scope");
        }
        let opened = matches!(kind, Vertex::Abstraction(..)).then_some(vertex);
        for (_, child) in kind.children() {
            // The child is in the scope that this edge opens, or neither has one.
            if scopes[child] == opened {
                continue;
            }
            let (mut outer, mut links) = (vertex, 0);
            while scopes[outer] != scopes[child] {
                let Some(next) = scopes[outer] else {
                    reject!("scope-open", "the scope of vertex {child} is not open at {vertex}");
                };
                (outer, links) = (next, links + 1);
            }
            budget.spend(links / LINKS_PER_STEP)?;
            needs[child].push(outer);
        }
    }
    Ok(Needs(needs))
}

/// Each scope is closed as early as it can be: every vertex needs the variable of its own scope.
pub fn eager(graph: &TermGraph, scopes: &[Option<StateId>], needs: &Needs) -> Result<()> {
    let mut is_justified: Vec<bool> = scopes.iter().map(Option::is_none).collect();
    let is_variable = |&vertex: &StateId| matches!(graph.vertices[vertex], Vertex::Variable(_));
    let mut todo: Vec<StateId> = ids(scopes.len()).filter(is_variable).collect();
    while let Some(vertex) = todo.pop() {
        if !std::mem::replace(&mut is_justified[vertex], true) {
            todo.extend(&needs.0[vertex]);
        }
    }
    match is_justified.iter().position(|&is_justified| !is_justified) {
        Some(vertex) => {
            reject!("scope-eager", "vertex {vertex} does not need its scope's variable")
        }
        None => Ok(()),
    }
}
