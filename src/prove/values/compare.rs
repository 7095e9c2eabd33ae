//! `equiv` where a subject may have infinitely many states.

use super::process::{Extent, Process};
use super::schema::Search;
use super::{LANGUAGES, base, certificate, finite_graph, search_limits, word};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::values::{Evidence, Schema};
use crate::cert::{Certificate, Text};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::prove::{Context, bisimulation};
use crate::syntax::graph::Union;
use crate::syntax::graph_file::Input;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::automaton::Automaton;
use crate::syntax::values::plain::Plain;

/// How far the search for a schema looks ahead where it has a choice, in each of its attempts.
const LOOKAHEADS: [u32; 3] = [1, 3, 6];

pub fn equiv(cx: &Context, equivalence: Equivalence) -> Result<Certificate> {
    if let [Process::Term(left), Process::Term(right)] = sides(cx)?
        && left.specification.is_renaming_of(&right.specification)
    {
        return Ok(certificate(cx, Verdict::Holds, Evidence::Renamed));
    }
    let is_provable = equivalence != Equivalence::Isomorphism;
    if is_provable && let Some(evidence) = base(cx, equivalence)? {
        return Ok(certificate(cx, Verdict::Holds, evidence));
    }
    let Some(word) = word(cx)? else {
        if is_provable && let Some(schema) = schema(cx)? {
            return Ok(certificate(cx, Verdict::Holds, Evidence::Schema(schema)));
        }
        return deepen(cx, equivalence, cx.limits.depth);
    };
    // A formula may show a difference sooner than any word does. A strong one counts silent steps.
    let letters = if equivalence.is_weak() { word.len() as u64 } else { u64::MAX };
    let depth = cx.limits.depth.min(letters);
    let formula = within_limits(deepen(cx, equivalence, depth))?;
    let formula = formula.filter(|found| found.claim.verdict == Verdict::Fails);
    Ok(formula.unwrap_or_else(|| certificate(cx, Verdict::Fails, Evidence::Word(word))))
}

fn base(cx: &Context, equivalence: Equivalence) -> Result<Option<Evidence>> {
    let (sides, seen) = (sides(cx)?, relabellings(cx));
    let Some(plain) = base::plain(&sides, &seen, false) else { return Ok(None) };
    cx.progress.stage("seeking a base", 0);
    if let Some(evidence) = base::prove(&plain, cx.limits)? {
        return Ok(Some(Evidence::Base(evidence)));
    }
    let has_skipped =
        |weak: &Plain| !weak.specification.nodes.iter().eq(plain.specification.nodes.iter());
    match base::plain(&sides, &seen, equivalence.is_weak()).filter(has_skipped) {
        Some(weak) => Ok(base::prove(&weak, cx.limits)?.map(Evidence::WeakBase)),
        None => Ok(None),
    }
}

fn word(cx: &Context) -> Result<Option<Vec<Text>>> {
    cx.progress.stage("seeking a word", 0);
    // The checker counts its steps in its own way, and must not run out of them.
    let steps = search_limits(cx.limits).steps / 4;
    let (limits, mut ways) = (Limits { steps, ..cx.limits.clone() }, Vec::new());
    for (side, seen) in sides(cx)?.into_iter().zip(relabellings(cx)) {
        if let Some(plain) = base::plain(&[side], &[seen], false) {
            ways.extend(within_limits(base::shortest_ways(&plain, &limits))?.unwrap_or_default());
        }
    }
    ways.sort_by_key(Vec::len);
    ways.dedup();
    word::separating(|| sides(cx), relabellings(cx), &ways, &limits)
}

pub const TOO_LARGE: &str =
    "a subject has infinitely many states, or more than --max-states lets us try";

pub fn has_finite_graphs(cx: &Context) -> Result<bool> {
    for input in cx.inputs {
        if let Input::Term(term) = input
            && LANGUAGES.contains(&term.language)
            && !Process::new(term, cx.limits)?.is_plainly_finite()
            && finite_graph(term, cx.limits)?.is_none()
        {
            return Ok(false);
        }
    }
    Ok(true)
}

fn sides<'a>(cx: &Context<'a>) -> Result<[Process<'a>; 2]> {
    let side = |index: usize| match &cx.inputs[index] {
        Input::Term(term) if LANGUAGES.contains(&term.language) => Process::new(term, cx.limits),
        _ => Ok(Process::Automaton(Box::new(Automaton::of_graph(&*cx.graph(index)?)))),
    };
    Ok([side(0)?, side(1)?])
}

fn relabellings<'a>(cx: &Context<'a>) -> [Relabelling<'a>; 2] {
    [0, 1].map(|side| cx.claim.relabelling_of_machine(side))
}

/// An attempt that reaches a limit has found nothing.
pub fn within_limits<T>(attempt: Result<T>) -> Result<Option<T>> {
    match attempt {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        attempt => attempt.map(Some),
    }
}

fn schema(cx: &Context) -> Result<Option<Schema>> {
    cx.progress.stage("seeking a schema", 0);
    let limits = Limits { steps: cx.limits.steps / 4, ..cx.limits.clone() };
    for lookahead in LOOKAHEADS {
        let [mut left, mut right] = sides(cx)?.map(|side| side.stacked(&limits));
        let search = Search::run([&mut *left, &mut *right], relabellings(cx), lookahead, &limits);
        if let Some(Some(search)) = within_limits(search)? {
            return Ok(Some(search.schema()));
        }
    }
    Ok(None)
}

/// Compares ever more of the first steps, until they differ or a limit is reached.
fn deepen(cx: &Context, equivalence: Equivalence, deepest: u64) -> Result<Certificate> {
    let (mut sides, limits) = (sides(cx)?, search_limits(cx.limits));
    let deepest = u32::try_from(deepest).unwrap_or(u32::MAX);
    let (mut depth, mut agreed) = (0, None);
    loop {
        let [left, right] = sides.each_mut().map(|side| side.graph(Extent::Layers(depth), &limits));
        let (Some(left), Some(right)) = (within_limits(left)?, within_limits(right)?) else {
            break;
        };
        let [first, second] = relabellings(cx);
        let union = Union::new(&first.apply(left), &second.apply(right));
        let is_strong = matches!(equivalence, Equivalence::Strong | Equivalence::Isomorphism);
        match bisimulation::decide(cx.effort(), &union, equivalence)? {
            Ok(evidence) => agreed = Some((depth, evidence)),
            // Such a difference may come from the cut alone.
            Err(Different::Choices(_)) => {}
            Err(_) if !is_strong && union.graph.tau().is_some() => {}
            Err(evidence) => {
                return Ok(certificate(cx, Verdict::Fails, Evidence::Different(evidence)));
            }
        }
        if depth == deepest {
            break;
        }
        depth = deepest.min(depth.saturating_add(1 + depth / 8));
    }
    let Some((depth, evidence)) = agreed else {
        return Err(Error::limit(format!("{TOO_LARGE}, and its first steps decide nothing")));
    };
    let mut certificate = certificate(cx, Verdict::Unknown, Evidence::Bounded(evidence));
    certificate.claim.depth = Some(depth);
    Ok(certificate)
}
