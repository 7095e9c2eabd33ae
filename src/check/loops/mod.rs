//! The claims `lee`, `readback`, `compact` and `classify`.

pub mod class;
pub mod peeling;
pub mod stuck;
pub mod table;
pub mod witness;

use super::bisimulation::{self, isomorphism};
use super::{Check, Context, other_kind, rx};
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::loops::Evidence;
use crate::cert::statement::audit::Classify;
use crate::cert::statement::loops::{Compact, Lee, Readback, Witness};
use crate::cert::{self, Evidence::Loops};
use crate::error::{ErrorKind, Result, ensure, reject};
use crate::syntax::dot::Labelling;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::rx::{TermId, Terms, parse};
use crate::syntax::term::Language;

impl Check for Lee {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict } = self;
        match evidence {
            // G has a layered witness  ⊢  G satisfies LEE
            Loops(Evidence::Witness(levels)) => {
                verdict.must_be(Verdict::Holds)?;
                witness::layered(&*cx.graph(0)?, levels).map(drop)
            }
            // attaching states of G gets stuck  ⊢  G lacks LEE
            Loops(Evidence::Stuck(attached)) => {
                verdict.must_be(Verdict::Fails)?;
                stuck::check(&*cx.graph(0)?, attached).map(drop)
            }
            _ => other_kind(),
        }
    }
}

impl Check for Witness {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, layered: claimed } = self;
        let Labelling { graph, levels } = labelling(cx)?;
        match evidence {
            // G ≅ W, the levels of W meet every condition  ⊢  W is a witness of G
            Loops(Evidence::Audited { bijection, layered }) => {
                verdict.must_be(Verdict::Holds)?;
                isomorphism::bijection(&*cx.graph(0)?, graph, bijection)?;
                let is_layered = witness::audit(graph, levels, cx.limits)?.is_none();
                let word = if is_layered { "layered" } else { "not layered" };
                ensure!(claimed == Some(is_layered), "witness-layered", "the witness is {word}");
                witness::layered(graph, layered).map(drop)
            }
            // G ≅ W, the levels of W break a condition  ⊢  W is no witness of G
            Loops(Evidence::Faulty { bijection }) => {
                verdict.must_be(Verdict::Fails)?;
                isomorphism::bijection(&*cx.graph(0)?, graph, bijection)?;
                match witness::audit(graph, levels, cx.limits) {
                    Ok(_) => reject!("witness-faulty", "the levels break no condition"),
                    Err(error) if error.kind() == ErrorKind::Rejected => Ok(()),
                    Err(error) => Err(error),
                }
            }
            // G ≇ W  ⊢  W is no witness of G
            Loops(Evidence::Foreign(different)) => {
                verdict.must_be(Verdict::Fails)?;
                let ours = cx.graph(0)?;
                bisimulation::different(
                    &ours,
                    graph,
                    Equivalence::Isomorphism,
                    different,
                    cx.limits,
                )
            }
            _ => other_kind(),
        }
    }
}

impl Check for Readback {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, exact, any } = self;
        match evidence {
            // G ~ the compact graph of e  ⊢  G ~ e.  That graph is bisimilar to the plain one, and
            // can be exponentially smaller.
            Loops(Evidence::Readback { blocks }) => {
                verdict.must_be(Verdict::Holds)?;
                ensure!(!exact, "claim-field", "the evidence says nothing about `exact`");
                bisimulation::bisimilar(&*cx.graph(0)?, &result_graph(cx)?, blocks)
            }
            // the collapse of G ≅ the compact graph of e  ⊢  G ~ e, exactly
            Loops(Evidence::Exact { collapse, bijection }) => {
                verdict.must_be(Verdict::Holds)?;
                isomorphism::bijection(&collapsed(cx, collapse)?, &result_graph(cx)?, bijection)
            }
            _ => inexpressible(cx, verdict, any, evidence),
        }
    }
}

/// G ≁ e, for every e if `any`, and else for every under-star-1-free e.
pub fn inexpressible(
    cx: &Context,
    verdict: Verdict,
    any: bool,
    evidence: &cert::Evidence,
) -> Result<()> {
    let graph = |is_about_any: bool, collapse: &Quotient| {
        verdict.must_be(Verdict::Fails)?;
        ensure!(
            any == is_about_any,
            "claim-class",
            "the evidence is about another class of expressions"
        );
        collapsed(cx, collapse)
    };
    match evidence {
        // The collapse of G lacks LEE  ⊢  G ≁ e, for every under-star-1-free e.  By Grabmayer's
        // theorems (I) and (C), the collapse of such an expression has LEE.
        Loops(Evidence::Inexpressible { collapse, stuck }) => {
            stuck::check(&graph(false, collapse)?, stuck).map(drop)
        }
        // a component of the collapse of G does not pass  ⊢  G ≁ e, for every e
        Loops(Evidence::Unpeeled { collapse, state }) => {
            peeling::check(&graph(true, collapse)?, *state, cx.limits).map(drop)
        }
        // a closed table leaves out a state of the collapse of G  ⊢  G ≁ e, for every e
        Loops(Evidence::Table { collapse, part, rows }) => {
            table::check(&graph(true, collapse)?, part, rows, cx.limits).map(drop)
        }
        _ => other_kind(),
    }
}

impl Check for Compact {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let (Self { verdict }, [plain, compact]) = (self, both_interpretations(cx)?);
        match evidence {
            // the map keeps the start, acceptance and the steps of each state  ⊢  there is one
            Loops(Evidence::Compact(image)) => {
                verdict.must_be(Verdict::Holds)?;
                isomorphism::functional(&plain, &compact, image)
            }
            // only the plain graph has a step into its start  ⊢  there is no such map
            Loops(Evidence::StartNotReentered) => {
                verdict.must_be(Verdict::Fails)?;
                ensure!(
                    reenters_start(&plain) && !reenters_start(&compact),
                    "start-reentered",
                    "it is not so that only the plain graph returns to its start"
                );
                Ok(())
            }
            _ => other_kind(),
        }
    }
}

/// The classes are read off the syntax, so there is nothing to add.
impl Check for Classify {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { classes } = self;
        let cert::Evidence::Audit(cert::audit::Evidence::Syntax) = evidence else {
            return other_kind();
        };
        let found = class::classify(cx.term(0, &[Language::Rx])?, cx.limits)?;
        ensure!(classes == Some(found), "classes", "the expression is not in just these classes");
        Ok(())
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

/// Parses the claim's result, which must be under-star-1-free unless the claim has `any`.
pub fn result(cx: &Context, terms: &mut Terms) -> Result<TermId> {
    let root = terms.parse(&cx.result(&[Language::Rx])?.source, cx.limits)?;
    let is_in_class = cx.claim.any || class::classes(terms)[root].under_star_one_free;
    ensure!(is_in_class, "result-class", "the result is not under-star-1-free");
    Ok(root)
}

pub fn result_graph(cx: &Context) -> Result<Graph> {
    let mut terms = Terms::default();
    let root = result(cx, &mut terms)?;
    rx::interpret(&terms, root, true, cx.limits)
}

pub fn both_interpretations(cx: &Context) -> Result<[Graph; 2]> {
    let (terms, root) = parse(&cx.term(0, &[Language::Rx])?.source, cx.limits)?;
    Ok([
        rx::interpret(&terms, root, false, cx.limits)?,
        rx::interpret(&terms, root, true, cx.limits)?,
    ])
}

pub fn reenters_start(graph: &Graph) -> bool {
    graph.states().flat_map(|state| graph.steps(state)).any(|step| step.target == graph.start)
}
