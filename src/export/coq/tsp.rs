//! Terms with signals and guards in Coq.

use super::abbreviations::Abbreviations;
use super::folder::Folder;
use super::link::Link;
use super::script::Script;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::ids::ids;
use crate::syntax::term::Term;
use crate::syntax::values::{Node, Specification, TermId, parse};

/// Defines a term among the subjects, and links its process to `listing`: the Coq name of `graph`,
/// which is the checker's graph of the term, with nothing hidden.
pub fn link(
    folder: &mut Folder,
    name: &str,
    term: &Term,
    graph: &Graph,
    listing: &str,
    limits: &Limits,
) -> Result<Link> {
    folder.import("ValuePassing");
    let specification = parse(&term.source, limits)?;
    define(&mut folder.subjects, name, &specification);
    // Far above the depth of any state's derivation. Coq only counts up to it.
    let depth = 4 * (specification.nodes.len() + graph.state_count()) + 100;
    let process = format!("(Tsp.graph {name})");
    let proof = folder.checked(
        &format!("{name}_listed"),
        format!("isomorphic {process} {listing}"),
        "ValuePassingCheck.listed",
        &[name, &depth.to_string(), listing],
    );
    Ok(Link { process, proof, is_isomorphism: true })
}

pub fn define(script: &mut Script, name: &str, specification: &Specification) {
    let Specification { nodes, actions, values, names, bodies, init, .. } = specification;
    // `x + y + z` is one sum of three, so `x + y` is written only if it also stands elsewhere.
    let mut is_written = vec![false; nodes.len()];
    bodies.iter().chain([init]).for_each(|&root| is_written[root] = true);
    for node in nodes.iter() {
        match *node {
            Node::Zero | Node::One | Node::Name(_) => {}
            Node::Prefix(_, x) | Node::Signal(_, x) | Node::Guard(_, x) | Node::Star(x) => {
                is_written[x] = true
            }
            Node::Sum(x, y) if matches!(nodes[x], Node::Sum(..)) => is_written[y] = true,
            Node::Sum(x, y)
            | Node::Product(x, y)
            | Node::Sequence(x, y)
            | Node::BinaryStar(x, y) => {
                (is_written[x], is_written[y]) = (true, true);
            }
        }
    }
    let mut parts = Abbreviations::new(script, name, "Tsp.term");
    let mut texts = vec![String::new(); nodes.len()];
    for term in ids::<TermId>(nodes.len()).filter(|&term| is_written[term]) {
        let mut label = |text: &str| parts.script.label(text);
        let applied = match nodes[term] {
            Node::Zero | Node::One => {
                texts[term] =
                    if nodes[term] == Node::One { "Tsp.One" } else { "Tsp.Zero" }.to_owned();
                continue;
            }
            Node::Name(name) => format!("Tsp.Name {}", label(&names[name])),
            Node::Prefix(a, x) => format!("Tsp.Prefix {} {}", label(&actions[a]), texts[x]),
            Node::Signal(d, x) => format!("Tsp.Signal {} {}", label(&values[d]), texts[x]),
            Node::Guard(d, x) => format!("Tsp.Guard {} {}", label(&values[d]), texts[x]),
            Node::Star(x) => format!("Tsp.Star {}", texts[x]),
            Node::Product(x, y) => format!("Tsp.Product {} {}", texts[x], texts[y]),
            Node::Sequence(x, y) => format!("Tsp.Sequence {} {}", texts[x], texts[y]),
            Node::BinaryStar(x, y) => format!("Tsp.BinaryStar {} {}", texts[x], texts[y]),
            Node::Sum(..) => {
                let (mut first, mut summands) = (term, Vec::new());
                while let Node::Sum(x, y) = nodes[first] {
                    summands.push(texts[y].clone());
                    first = x;
                }
                summands.push(texts[first].clone());
                summands.reverse();
                format!("Tsp.Sum {}", parts.list("Tsp.term", summands))
            }
        };
        texts[term] = parts.term(applied);
    }
    let equation = |(name, &body): (&String, &TermId)| {
        format!("({}, {})", parts.script.label(name), texts[body])
    };
    let equations = names.iter().zip(bodies).map(equation).collect();
    let equations = parts.list("string * Tsp.term", equations);
    let body = format!("{{| Tsp.equations := {equations};\n     Tsp.init := {} |}}", texts[*init]);
    script.define(name, "Tsp.specification", body);
}
