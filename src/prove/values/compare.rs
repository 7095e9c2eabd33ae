//! `equiv` where a subject may have infinitely many states.

use super::process::{Extent, Process};
use super::schema::Search;
use super::{LANGUAGES, certificate, finite_graph, search_limits};
use crate::cert::Certificate;
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::values::{Evidence, Schema};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::prove::{Context, bisimulation};
use crate::syntax::graph::Union;
use crate::syntax::graph_file::Input;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::automaton::Automaton;

/// How far the search for a schema looks ahead where it has a choice, in each of its attempts.
const LOOKAHEADS: [u32; 3] = [1, 3, 6];

pub fn equiv(cx: &Context, equivalence: Equivalence) -> Result<Certificate> {
    if let [Process::Term(left), Process::Term(right)] = sides(cx)?
        && left.specification.is_renaming_of(&right.specification)
    {
        return Ok(certificate(cx, Verdict::Holds, Evidence::Renamed));
    }
    if equivalence != Equivalence::Isomorphism
        && let Some(schema) = schema(cx)?
    {
        return Ok(certificate(cx, Verdict::Holds, Evidence::Schema(schema)));
    }
    deepen(cx, equivalence)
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
fn deepen(cx: &Context, equivalence: Equivalence) -> Result<Certificate> {
    let (mut sides, limits) = (sides(cx)?, search_limits(cx.limits));
    let deepest = u32::try_from(cx.limits.depth).unwrap_or(u32::MAX);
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
