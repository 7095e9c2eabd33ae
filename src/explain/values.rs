//! Kleene terms, schemas, and comparisons of the first steps, for a person.

use super::{DRAWN_STATES, Sketch, Summary, bisimulation, graph_listing, listing};
use crate::cert::bisimulation::{Equivalent, Evidence as Finite, Partition};
use crate::cert::congruence::Base;
use crate::cert::sentence::count;
use crate::cert::values::{Congruence, Evidence, Frame, Pair, Reason, Schema, WrittenId};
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
        _ => unreachable!("this evidence has no graphs"),
    };
    tell(&View { cx: Context { inputs: &graphs.map(Input::Graph), ..cx }, ..*view }, &evidence)
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let (Evidence::Bounded(_), Some(depth)) = (evidence, view.cx.claim.depth) else {
        return match evidence {
            Evidence::Different(_) => as_finite(view, evidence, bisimulation::summary),
            Evidence::Word(word) => {
                Ok(bisimulation::only_one_accepts(view, values::accepts(&view.cx, 0, word)?, word))
            }
            _ => Ok(Summary::default()),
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
        Evidence::Base(base) => return explain_base(view, base, false),
        Evidence::WeakBase(base) => return explain_base(view, base, true),
        Evidence::Word(_) => {
            return Ok(
                "The checker follows the word through all states that it leads to.\n".to_owned()
            );
        }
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

fn result(cx: &Context) -> Result<Option<Term>> {
    cx.claim.result.is_some().then(|| cx.result(&LANGUAGES)).transpose()
}

/// The subjects, or the subject and the result.
fn sides<'a>(cx: &Context<'a>, result: &'a Option<Term>) -> Result<[Process<'a>; 2]> {
    let side = |index: usize| match (cx.inputs.get(index), result) {
        (Some(Input::Term(term)), _) if LANGUAGES.contains(&term.language) => {
            Process::new(term, cx.limits)
        }
        (None, Some(term)) => Process::new(term, cx.limits),
        _ => Ok(Process::Automaton(Box::new(Automaton::of_graph(&*cx.graph(index)?)))),
    };
    Ok([side(0)?, side(1)?])
}

fn explain_base(view: &View, evidence: &Congruence, skips_tau: bool) -> Result<String> {
    let (cx, result) = (&view.cx, result(&view.cx)?);
    let seen = [0, 1].map(|side| cx.claim.relabelling_of_machine(side));
    let plain = prove::values::plain(&sides(cx, &result)?, &seen, skips_tau);
    let mut specification = plain.expect("the checker has accepted the base").specification;
    let terms = evidence.read(&mut specification)?;
    let equation = |sign: &str, pair: [WrittenId; 2]| {
        pair.map(|term| print::outline(&specification, terms[term])).join(sign)
    };
    let Base { pairs, rows } = &evidence.base;
    let mut text = String::new();
    if skips_tau {
        text += "Each `a.tau.x` is read as `a.x`.\n";
    }
    if pairs.is_empty() {
        return Ok(text + "They differ only in brackets, and in factors `1`.\n");
    }
    text += "A name or state of the second has a ' here. In each pair the sides accept alike, and \
             their moves match into equal terms:\n";
    text += &listing(view.full, pairs.iter().map(|&pair| equation("  ~  ", pair)));
    if !rows.is_empty() {
        text += "Terms are equal by those pairs, and by these equations between equal operands:\n";
        text += &listing(view.full, rows.iter().map(|row| equation("  =  ", row.terms)));
    }
    Ok(text)
}

fn explain_schema(view: &View, schema: &Schema) -> Result<String> {
    let result = result(&view.cx)?;
    let [left, right] = sides(&view.cx, &result)?;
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
        Evidence::Bijection(_)
        | Evidence::Blocks(_)
        | Evidence::Different(_)
        | Evidence::Bounded(_) => as_finite(view, evidence, bisimulation::picture),
        _ => Ok(None),
    }
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const STACK: &str = "A term behaves as the stack of its parts does, where no signal from below \
                         clashes or enables a move above.";
    const LOOKAHEAD: &str =
        "A formula or word that looks n steps ahead depends on the first n steps alone.";
    const BASE: &str = "With no signal and no guard, `.` and `;` keep what any number of rounds \
                        cannot tell apart, so a bisimulation up to congruence proves bisimilarity.";
    const LAWS: &str = "`.` and `;` are each associative, and `1` is a unit of both.";
    const SKIP: &str = "With no signal and no guard, `a.x` for `a.tau.x` keeps dp-branching \
                        bisimilarity.";
    const WORDS: &str = "Processes that are equivalent in this sense accept the same words.";
    Ok(match evidence {
        Evidence::Base(_) => vec![BASE, LAWS],
        Evidence::WeakBase(_) => vec![BASE, LAWS, SKIP],
        Evidence::Word(_) => vec![WORDS],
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
