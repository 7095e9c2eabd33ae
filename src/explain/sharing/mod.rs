//! Unfoldings and sharing, for a person.

mod drawing;

use self::drawing::Delimited;
use super::{DRAWN_STATES, Sketch, Summary, listing};
use crate::cert::sentence::{count, mention};
use crate::cert::sharing::{Direction, Equal, Evidence};
use crate::check::sharing::graph::{TermGraph, Vertex};
use crate::check::sharing::{Symbol, follow, graphs};
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::prove;
use crate::prove::sharing::interpret::Scoped;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, ids};
use crate::syntax::term::Term;

/// A longer path is left to `show`.
const SUMMARY_STEPS: usize = 30;

fn name(direction: Direction) -> &'static str {
    match direction {
        Direction::Body => "body",
        Direction::Function => "function",
        Direction::Argument => "argument",
    }
}

/// What an unfolding has at the end of a path.
fn found(graph: &TermGraph, path: &[Direction]) -> Result<String> {
    let (symbol, vertex) = follow(graph, path)?;
    Ok(match symbol {
        Symbol::Abstraction => "an abstraction".to_owned(),
        Symbol::Application => "an application".to_owned(),
        Symbol::Constant(word) => format!("the constant {}", mention(word)),
        Symbol::BlackHole => "a black hole".to_owned(),
        Symbol::Variable(steps) => {
            let number = 1 + path[..steps].iter().filter(|&&step| step == Direction::Body).count();
            let variable = mention(&label(graph, vertex));
            format!("the variable {variable} of abstraction {number} on that path")
        }
    })
}

fn label(graph: &TermGraph, vertex: StateId) -> String {
    match graph.vertices[vertex] {
        Vertex::Abstraction(variable, _) => format!("λ{}", graph.words[variable]),
        Vertex::Application(..) => "@".to_owned(),
        Vertex::Variable(binder) => label(graph, binder).replacen('λ', "", 1),
        Vertex::Constant(word) => graph.words[word].clone(),
        Vertex::BlackHole => "●".to_owned(),
    }
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let mut summary = Summary::default();
    match evidence {
        Evidence::Equal(_) => {}
        Evidence::Shared { equal: Equal { scopes, .. }, .. } => {
            let [before, after] = scopes.each_ref().map(Vec::len);
            summary.notes.push(format!("size: {} before, {after} after", count(before, "node")));
            summary.fields.insert("before".into(), before.into());
            summary.fields.insert("after".into(), after.into());
        }
        Evidence::Different(path) => {
            let steps: Vec<&str> = path.iter().copied().map(name).collect();
            let place = match steps.len() {
                0 => "at the root".to_owned(),
                n if n <= SUMMARY_STEPS || view.full => format!("at {}", steps.join(".")),
                n => format!("after {n} steps, which `show --full` prints"),
            };
            let [left, right] = graphs(&view.cx)?.map(|graph| found(&graph, path));
            summary.reason =
                Some(format!("{place}, the first has {}, and the second {}", left?, right?));
            summary.fields.insert("path".into(), steps.into());
        }
    }
    Ok(summary)
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let graphs @ [left, right] = &graphs(&view.cx)?;
    let Equal { blocks, .. } = match evidence {
        Evidence::Equal(equal) | Evidence::Shared { equal, .. } => equal,
        Evidence::Different(path) => {
            let mut pair = [StateId(0); 2];
            let mut lines =
                vec![format!("root: {} and {}", label(left, pair[0]), label(right, pair[1]))];
            for &direction in path {
                for (graph, vertex) in graphs.iter().zip(&mut pair) {
                    let child =
                        graph.vertices[*vertex].children().find(|&(way, _)| way == direction);
                    *vertex = child.map_or(*vertex, |(_, child)| child);
                }
                let (ours, theirs) = (label(left, pair[0]), label(right, pair[1]));
                lines.push(format!("{}: {ours} and {theirs}", name(direction)));
            }
            let lines = listing(view.full, lines.into_iter());
            return Ok(format!("What the two unfoldings have along the path:\n{lines}"));
        }
    };
    let mut members =
        vec![[Vec::new(), Vec::new()]; blocks.iter().max().map_or(0, |b| b.index() + 1)];
    let vertices = [0, 1]
        .into_iter()
        .flat_map(|side| ids(graphs[side].vertices.len()).map(move |v| (side, v)));
    vertices.zip(blocks).for_each(|((side, vertex), &block)| members[block][side].push(vertex));
    members.sort_unstable();
    let set = |graph: &TermGraph, vertices: &[StateId]| {
        let names: Vec<String> =
            vertices.iter().map(|&v| format!("{v} {}", label(graph, v))).collect();
        format!("{{{}}}", names.join(", "))
    };
    let lines = members
        .iter()
        .map(|[ours, theirs]| format!("{} ~ {}", set(left, ours), set(right, theirs)));
    let mut text = format!(
        "These nodes unfold alike, with those of the first term on the left; `graph` lists them:\n{}",
        listing(view.full, lines)
    );
    if let Evidence::Shared { minimal, .. } = evidence {
        let rounds = count(minimal.depths.iter().copied().max().unwrap_or(0), "round");
        text += &format!("Any two nodes of the result differ within {rounds} of refinement.\n");
    }
    Ok(text)
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    let graphs = graphs(&view.cx)?;
    if graphs.iter().map(|graph| graph.vertices.len()).sum::<usize>() > DRAWN_STATES && !view.full {
        return Ok(None);
    }
    let titles = match evidence {
        Evidence::Shared { .. } => ["before", "after"],
        _ => ["first", "second"],
    };
    let path = if let Evidence::Different(path) = evidence { Some(&path[..]) } else { None };
    let mut drawing = Drawing::new("TB");
    for (graph, title) in graphs.into_iter().zip(titles) {
        let marked = path.map(|path| follow(&graph, path)).transpose()?.map(|(_, vertex)| vertex);
        let scoped = Scoped::of(graph);
        let delimited = Delimited::new(&scoped, view.cx.limits)?;
        drawing.cluster(title, |drawing| delimited.draw(drawing, title, marked));
    }
    Ok(Some(drawing))
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const COMPLETENESS: &str = "Terms with the same unfolding have bisimilar eager-scope term \
        graphs (Grabmayer and Rochel, Maximal Sharing in the Lambda Calculus with letrec).";
    Ok(matches!(evidence, Evidence::Shared { .. }).then_some(COMPLETENESS).into_iter().collect())
}

pub fn sketch(cx: &prove::Context, term: &Term, collapse: bool) -> Result<Sketch> {
    let mut scoped = Scoped::new(term, cx.limits)?;
    if collapse {
        scoped = prove::sharing::collapse(cx, &scoped)?;
    }
    let (delimited, mut drawing) = (Delimited::new(&scoped, cx.limits)?, Drawing::new("TB"));
    delimited.draw(&mut drawing, "", None);
    Ok(Sketch::Picture {
        drawing,
        listing: listing(true, delimited.lines()),
        states: delimited.nodes.len(),
        transitions: delimited.nodes.iter().map(|node| node.edges().count()).sum(),
        cut: None,
    })
}
