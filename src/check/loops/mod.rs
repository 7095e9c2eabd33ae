//! The claims `lee`, `readback` and `compact`.

pub mod class;
pub mod stuck;
pub mod witness;

use super::bisimulation::{self, isomorphism};
use super::{Context, rx};
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::{Equivalence, Kind, READING, Verdict};
use crate::cert::loops::Evidence;
use crate::error::{ErrorKind, Result, ensure, reject};
use crate::syntax::dot::Labelling;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::ids::Id;
use crate::syntax::rx::{TermId, Terms, parse};
use crate::syntax::term::Language;

pub fn check(cx: &Context, evidence: &Evidence) -> Result<()> {
    let claim = cx.claim;
    match evidence {
        Evidence::Witness(levels) => {
            claim.expect(Kind::Lee, Verdict::Holds, 1, &[&READING])?;
            witness::layered(&*cx.graph(0)?, levels).map(drop)
        }
        Evidence::Stuck(attached) => {
            claim.expect(Kind::Lee, Verdict::Fails, 1, &[&READING])?;
            stuck::check(&*cx.graph(0)?, attached).map(drop)
        }
        Evidence::Audited { bijection, layered } => {
            claim.expect(Kind::Lee, Verdict::Holds, 2, &[&READING, &["layered"]])?;
            let Labelling { graph, levels } = labelling(cx)?;
            isomorphism::bijection(&*cx.graph(0)?, graph, bijection)?;
            let is_layered = witness::audit(graph, levels, cx.limits)?.is_none();
            let word = if is_layered { "layered" } else { "not layered" };
            ensure!(claim.layered == Some(is_layered), "witness-layered", "the witness is {word}");
            witness::layered(graph, layered).map(drop)
        }
        Evidence::Faulty { bijection } => {
            claim.expect(Kind::Lee, Verdict::Fails, 2, &[&READING])?;
            let Labelling { graph, levels } = labelling(cx)?;
            isomorphism::bijection(&*cx.graph(0)?, graph, bijection)?;
            match witness::audit(graph, levels, cx.limits) {
                Ok(_) => reject!("witness-faulty", "the levels break no condition"),
                Err(error) if error.kind() == ErrorKind::Rejected => Ok(()),
                Err(error) => Err(error),
            }
        }
        Evidence::Foreign(different) => {
            claim.expect(Kind::Lee, Verdict::Fails, 2, &[&READING])?;
            let (ours, theirs) = (cx.graph(0)?, &labelling(cx)?.graph);
            bisimulation::different(&ours, theirs, Equivalence::Isomorphism, different, cx.limits)
        }
        // The compact graph is bisimilar to the plain one, and can be exponentially smaller.
        Evidence::Readback { blocks } => {
            claim.expect(Kind::Readback, Verdict::Holds, 1, &[&READING, &["result"]])?;
            bisimulation::bisimilar(&*cx.graph(0)?, &result_graph(cx)?, blocks)
        }
        Evidence::Exact { collapse, bijection } => {
            claim.expect(Kind::Readback, Verdict::Holds, 1, &[&READING, &["result", "exact"]])?;
            isomorphism::bijection(&collapsed(cx, collapse)?, &result_graph(cx)?, bijection)
        }
        // Grabmayer's theorems (I) and (C): the collapse of such an expression would have LEE.
        Evidence::Inexpressible { collapse, stuck } => {
            let kind = if claim.kind == Kind::Derive { Kind::Derive } else { Kind::Readback };
            claim.expect(kind, Verdict::Fails, 1, &[&READING, &["exact", "system"]])?;
            stuck::check(&collapsed(cx, collapse)?, stuck).map(drop)
        }
        Evidence::Compact(image) => {
            let [plain, compact] = both_interpretations(cx, Verdict::Holds)?;
            let is_map = image.len() == plain.state_count()
                && image.iter().all(|state| state.index() < compact.state_count());
            ensure!(is_map, "map-shape", "each state needs one image in the compact graph");
            isomorphism::homomorphism(&plain, &compact, image)
        }
        // A functional bisimulation takes a step into the start to a step into the start.
        Evidence::StartNotReentered => {
            let [plain, compact] = both_interpretations(cx, Verdict::Fails)?;
            let is_lost = reenters_start(&plain) && !reenters_start(&compact);
            ensure!(
                is_lost,
                "start-reentered",
                "it is not so that only the plain graph returns to its start"
            );
            Ok(())
        }
    }
}

pub fn labelling<'a>(cx: &Context<'a>) -> Result<&'a Labelling> {
    match cx.inputs.get(1) {
        Some(Input::Labelling(labelling)) => Ok(labelling),
        _ => reject!("claim-subjects", "subject 2 must be a witness"),
    }
}

/// The collapse of the first subject under strong bisimilarity.
pub fn collapsed(cx: &Context, evidence: &Quotient) -> Result<Graph> {
    bisimulation::collapse(&*cx.graph(0)?, Equivalence::Strong, evidence, cx.limits)
}

/// Parses the claim's result, which must be under-star-1-free.
pub fn result(cx: &Context, terms: &mut Terms) -> Result<TermId> {
    let root = terms.parse(&cx.result(&[Language::Rx])?.source, cx.limits)?;
    let is_in_class = class::classes(terms)[root].under_star_one_free;
    ensure!(is_in_class, "result-class", "the result is not under-star-1-free");
    Ok(root)
}

pub fn result_graph(cx: &Context) -> Result<Graph> {
    let mut terms = Terms::default();
    let root = result(cx, &mut terms)?;
    rx::interpret(&terms, root, true, cx.limits)
}

pub fn both_interpretations(cx: &Context, verdict: Verdict) -> Result<[Graph; 2]> {
    cx.claim.expect(Kind::Compact, verdict, 1, &[])?;
    let (terms, root) = parse(&cx.term(0, &[Language::Rx])?.source, cx.limits)?;
    Ok([
        rx::interpret(&terms, root, false, cx.limits)?,
        rx::interpret(&terms, root, true, cx.limits)?,
    ])
}

pub fn reenters_start(graph: &Graph) -> bool {
    graph.states().flat_map(|state| graph.steps(state)).any(|step| step.target == graph.start)
}
