//! Provers for terms with signals and guards, and for pushdown automata.

mod base;
mod compare;
mod kleene;
pub mod process;
mod schema;
pub mod stack;
mod terms;
mod to_automaton;
mod to_specification;
mod word;

pub use self::base::plain;
use self::compare::within_limits;
pub use self::compare::{TOO_LARGE, equiv, has_finite_graphs};
use self::process::{Extent, Process};
use self::schema::Search;
use self::stack::TermStack;
use super::rx::label_lengths;
use super::{Context, Prove, bisimulation};
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::statement::values::{Kleene, Pushdown};
use crate::cert::values::Evidence;
use crate::cert::{self, Certificate};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::print::values as print;
use crate::syntax::graph::{Graph, Union};
use crate::syntax::relabelling::Relabelling;
use crate::syntax::term::{Language, Term};
use crate::syntax::values::LANGUAGES;
use crate::syntax::values::automaton::Automaton;

fn certificate(cx: &Context, verdict: Verdict, evidence: Evidence) -> Certificate {
    cx.certificate(verdict, cert::Evidence::Values(evidence))
}

/// Exploring what may be infinite is expected to fail, so it gets only a twentieth of large limits.
pub fn search_limits(limits: &Limits) -> Limits {
    let default = Limits::default();
    let part = |limit: u64, default: u64| limit.min(limit.max(default) / 20);
    let (states, steps) = (part(limits.states, default.states), part(limits.steps, default.steps));
    Limits { states, steps, ..limits.clone() }
}

/// A term's finite graph.
pub fn graph(term: &Term, limits: &Limits) -> Result<Graph> {
    let mut process = Process::new(term, limits)?;
    let graph = process.graph(Extent::Whole, limits).map_err(|error| {
        if error.kind() != ErrorKind::Limit || process.is_plainly_finite() {
            return error;
        }
        error.within(format_args!("{} may have infinitely many states", term.source.name))
    })?;
    limits.allow_text(label_lengths(&graph)).map(|()| graph)
}

/// A term's graph, unless a brief search suggests that it is infinite.
pub fn finite_graph(term: &Term, limits: &Limits) -> Result<Option<Graph>> {
    let mut process = Process::new(term, limits)?;
    if process.is_plainly_finite() {
        return graph(term, limits).map(Some);
    }
    let graph = within_limits(process.graph(Extent::Whole, &search_limits(limits)))?;
    limits.allow_text(graph.iter().flat_map(label_lengths)).map(|()| graph)
}

impl Prove for Kleene {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { sequencing } = self;
        let graph = cx.graph(0)?;
        cx.limits.allow_text(label_lengths(&graph))?;
        let (result, image) = kleene::term(&graph, sequencing);
        let mut certificate = certificate(cx, Verdict::Holds, Evidence::Bijection(image));
        certificate.claim.result = Some(result);
        Ok(certificate)
    }
}

impl Prove for Pushdown {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let subject = cx.term(0, &LANGUAGES)?;
        let (result, evidence) = match with_stack(cx, subject) {
            Err(error) if error.kind() == ErrorKind::Limit && subject.language == Language::Tsp => {
                match finite_graph(subject, cx.limits)? {
                    Some(graph) => without_stack(cx, &graph)?,
                    None => collapsed(subject, cx.limits)?.ok_or(error)?,
                }
            }
            translation => translation?,
        };
        let mut certificate = certificate(cx, Verdict::Holds, evidence);
        certificate.claim.result = Some(result);
        Ok(certificate)
    }
}

fn with_stack(cx: &Context, subject: &Term) -> Result<(String, Evidence)> {
    let limits = cx.limits;
    let result = match Process::new(subject, limits)? {
        Process::Automaton(automaton) => {
            format!("tsp:{}", to_specification::translate(&automaton, limits)?)
        }
        Process::Term(machine) => {
            let automaton = to_automaton::translate(&mut TermStack::new(*machine, limits), limits)?;
            format!("pda:{}", print::automaton(&automaton))
        }
    };
    // The evidence must number states and symbols as the text does.
    let term = Term::from_claim("the result", &result)?;
    let mut left = Process::new(subject, limits)?.stacked(limits);
    let mut right = Process::new(&term, limits)?.stacked(limits);
    let search = Search::run([&mut *left, &mut *right], Default::default(), 1, limits)?;
    Ok((result, Evidence::Schema(search.expect("a translation keeps each move").schema())))
}

/// A finite graph is an automaton as it stands.
fn without_stack(cx: &Context, graph: &Graph) -> Result<(String, Evidence)> {
    let result = format!("pda:{}", print::automaton(&Automaton::of_graph(graph)));
    let copy = self::graph(&Term::from_claim("the result", &result)?, cx.limits)?;
    let (quotient, _) =
        bisimulation::collapse(cx.effort(), &Union::new(graph, &copy).graph, Equivalence::Strong)?;
    Ok((result, Evidence::Blocks(quotient.partition.blocks)))
}

/// Infinitely many terms may behave in finitely many ways. This guesses them, and proves the guess.
fn collapsed(subject: &Term, limits: &Limits) -> Result<Option<(String, Evidence)>> {
    let (subject, seen) = (|| Process::new(subject, limits), [Relabelling::default(); 2]);
    let Some(alone) = base::plain(&[subject()?], &seen, false) else { return Ok(None) };
    let (mut last, mut tried) = (String::new(), String::new());
    for rounds in [3, 6, 12, 24, 48, 96] {
        let guess = base::guess_graph(&alone, rounds, &search_limits(limits));
        let Some(graph) = within_limits(guess)? else { break };
        let result = format!("pda:{}", print::automaton(&Automaton::of_graph(&graph)));
        // A guess is worth a search once more rounds leave it as it is.
        if std::mem::replace(&mut last, result) != last || last == tried {
            continue;
        }
        tried.clone_from(&last);
        let term = Term::from_claim("the result", &tried)?;
        let both = base::plain(&[subject()?, Process::new(&term, limits)?], &seen, false);
        if let Some(evidence) = base::prove(&both.expect("a graph has no stack"), limits)? {
            return Ok(Some((tried, Evidence::Base(evidence))));
        }
    }
    Ok(None)
}
