//! Kleene terms, schemas, and comparisons of the first steps, for a person.

use super::{DRAWN_STATES, Sketch, Summary, bisimulation, graph_listing, listing};
use crate::cert::bisimulation::{Equivalent, Evidence as Finite, Partition};
use crate::cert::sentence::count;
use crate::cert::values::{Evidence, Frame, Pair, Reason, Schema};
use crate::check::Context;
use crate::check::values::{self, lookahead};
use crate::error::{Error, Result};
use crate::export::View;
use crate::export::dot::Drawing;
use crate::print::values as print;
use crate::prove;
use crate::prove::values::process::{Extent, Process};
use crate::prove::values::stack::{follows_dot, term_of, value_of};
use crate::prove::values::{finite_graph, search_limits};
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::term::Term;
use crate::syntax::values::LANGUAGES;
use crate::syntax::values::automaton::{Automaton, Configuration, SymbolId};

/// Tells evidence about two finite graphs as the theory of bisimulation does.
fn as_finite<T>(
    view: &View,
    evidence: &Evidence,
    tell: fn(&View, &Finite) -> Result<T>,
) -> Result<T> {
    let cx = view.cx;
    let result = || values::graph(&cx.result(&LANGUAGES)?, cx.limits);
    let (graphs, evidence): ([Graph; 2], _) = match evidence.clone() {
        Evidence::Bijection(image) => (
            [result()?, cx.graph(0)?.into_owned()],
            Finite::Equivalent(Equivalent::Bijection(image)),
        ),
        Evidence::Blocks(blocks) => {
            let partition = Equivalent::Partition(Partition { blocks, ..Partition::default() });
            ([cx.graph(0)?.into_owned(), result()?], Finite::Equivalent(partition))
        }
        Evidence::Different(evidence) => {
            (values::cut_off(&cx, lookahead(&evidence)?)?, Finite::Different(evidence))
        }
        Evidence::Bounded(evidence) => {
            (values::cut_off(&cx, cx.claim.depth.unwrap_or(0))?, Finite::Equivalent(evidence))
        }
        Evidence::Schema(_) | Evidence::Renamed => unreachable!("this evidence has no graphs"),
    };
    tell(&View { cx: Context { inputs: &graphs.map(Input::Graph), ..cx }, ..*view }, &evidence)
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let (Evidence::Bounded(_), Some(depth)) = (evidence, view.cx.claim.depth) else {
        let is_different = matches!(evidence, Evidence::Different(_));
        return if is_different {
            as_finite(view, evidence, bisimulation::summary)
        } else {
            Ok(Summary::default())
        };
    };
    let advice = if u64::from(depth) == view.cx.limits.depth {
        "raise --max-depth to look further"
    } else {
        "to look further, raise --max-depth, --max-states and --max-steps"
    };
    let mut summary = Summary::because(format!(
        "a subject may have infinitely many states; we found no bisimulation, and no difference \
         within {}; {advice}",
        count(depth, "step"),
    ));
    summary.fields.insert("depth".into(), depth.into());
    Ok(summary)
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let preface = match evidence {
        Evidence::Schema(schema) => return explain_schema(view, schema),
        Evidence::Renamed => return Ok("They differ only in their names and values.\n".to_owned()),
        Evidence::Bijection(_) => "The states of the term are on the left.\n",
        Evidence::Bounded(_) => {
            "A state here is a state of a subject after some number of steps.\n"
        }
        Evidence::Blocks(_) | Evidence::Different(_) => "",
    };
    Ok(preface.to_owned() + &as_finite(view, evidence, bisimulation::explain)?)
}

/// A word as a stack of an automaton, or as the terms that it stands for.
fn word(side: &Process, word: &[SymbolId]) -> String {
    let machine = match side {
        Process::Automaton(automaton) => return format!("[{}]", print::stack(automaton, word)),
        Process::Term(machine) => machine,
    };
    let part = |(index, &symbol): (usize, &SymbolId)| {
        let sign = match (follows_dot(symbol), index) {
            (true, 0) => ". ",
            (true, _) => " . ",
            (false, 0) => "",
            (false, _) => " ; ",
        };
        format!("{sign}{}", print::factor(&machine.specification, term_of(symbol)))
    };
    format!("[{}]", word.iter().enumerate().map(part).collect::<String>())
}

fn configuration(side: &Process, top: &Configuration) -> String {
    match (side, value_of(top.control)) {
        (Process::Automaton(automaton), _) => print::configuration(automaton, top),
        (Process::Term(_), None) => word(side, &top.stack),
        (Process::Term(machine), Some(d)) => {
            format!(
                "{} ^ {}",
                print::atom(&machine.specification.values[d]),
                word(side, &top.stack)
            )
        }
    }
}

fn explain_schema(view: &View, schema: &Schema) -> Result<String> {
    let cx = view.cx;
    let result = cx.claim.result.is_some().then(|| cx.result(&LANGUAGES)).transpose()?;
    let side = |index: usize| match (cx.inputs.get(index), &result) {
        (Some(Input::Term(term)), _) if LANGUAGES.contains(&term.language) => {
            Process::new(term, cx.limits)
        }
        (None, Some(term)) => Process::new(term, cx.limits),
        _ => Ok(Process::Automaton(Box::new(Automaton::of_graph(&*cx.graph(index)?)))),
    };
    let (left, right) = (side(0)?, side(1)?);
    let frames = schema.frames.iter().map(|Frame { suffix, words: [u, v], below }| {
        format!("R{suffix} has {} and {} over R{below}", word(&left, u), word(&right, v))
    });
    let pairs = schema.pairs.iter().map(|Pair { tops: [p, q], suffix, reason }| {
        let reason = match reason {
            Reason::Moves => "their moves match".to_owned(),
            Reason::Unfold => format!("by cases on R{suffix}"),
            Reason::Fold(frame) => format!("as a pair over R{}", schema.frames[*frame].suffix),
        };
        format!(
            "{} ~ {} over R{suffix}: {reason}",
            configuration(&left, p),
            configuration(&right, q)
        )
    });
    Ok(format!(
        "Each R is a set of pairs of stacks, and R0 has just the two empty ones:\n{}\
         Over any two stacks of its set, each of these pairs is bisimilar:\n{}",
        listing(view.full, frames),
        listing(view.full, pairs),
    ))
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    match evidence {
        Evidence::Schema(_) | Evidence::Renamed => Ok(None),
        _ => as_finite(view, evidence, bisimulation::picture),
    }
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const STACK: &str = "A term behaves as the stack of its parts does, where no signal from below \
                         clashes or enables a move above.";
    const LOOKAHEAD: &str =
        "A formula or word that looks n steps ahead depends on the first n steps alone.";
    Ok(match evidence {
        Evidence::Schema(_) => vec![STACK],
        Evidence::Different(_) => vec![bisimulation::INVARIANCE, LOOKAHEAD],
        _ => Vec::new(),
    })
}

/// The whole graph if it is finite, or else as many of the first steps as a picture can hold.
pub fn sketch(cx: &prove::Context, term: &Term, collapse: bool) -> Result<Sketch> {
    if let Some(graph) = finite_graph(term, cx.limits)? {
        return Ok(Sketch::Graph(cx.claim.relabelling().apply(graph)));
    }
    let cause = "the process has infinitely many states, or more than --max-states lets us try";
    if collapse {
        return Err(Error::limit(format!("{cause}, so it cannot be collapsed")));
    }
    let (mut process, limits) = (Process::new(term, cx.limits)?, search_limits(cx.limits));
    let (mut graph, mut depth) = (process.graph(Extent::Within(0), &limits)?, 0);
    while u64::from(depth) < limits.depth.min(DRAWN_STATES as u64) {
        match process.graph(Extent::Within(depth + 1), &limits) {
            Ok(larger) if larger.state_count() <= DRAWN_STATES => {
                (graph, depth) = (larger, depth + 1)
            }
            _ => break,
        }
    }
    let graph = cx.claim.relabelling().apply(graph);
    Ok(Sketch::Picture {
        drawing: Drawing::of(&graph),
        listing: graph_listing(&graph, true),
        states: graph.state_count(),
        transitions: graph.transition_count(),
        cut: Some(format!("{cause}; these are its first {}", count(depth, "step"))),
    })
}
