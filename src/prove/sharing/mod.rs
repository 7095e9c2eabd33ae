//! Equal unfoldings and maximal sharing, for the lambda calculus with letrec.

mod difference;
pub mod interpret;
mod readback;

use self::interpret::Scoped;
use super::{Context, Prove, bisimulation};
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::sharing::{Equal, Evidence};
use crate::cert::statement::sharing::{Share, Unfoldings};
use crate::cert::{self, Certificate};
use crate::error::Result;
use crate::syntax::graph::{Graph, Union};
use crate::syntax::term::{Language, Term};

fn subject(cx: &Context, index: usize) -> Result<Scoped> {
    Scoped::new(cx.term(index, &[Language::Letrec])?, cx.limits)
}

fn minimise(cx: &Context, graph: &Graph) -> Result<Quotient> {
    bisimulation::collapse(cx.effort(), graph, Equivalence::Strong).map(|(evidence, _)| evidence)
}

pub fn collapse(cx: &Context, term: &Scoped) -> Result<Scoped> {
    Ok(term.quotient(&minimise(cx, &term.process_graph())?.partition.blocks))
}

fn equal(cx: &Context, left: Scoped, right: Scoped) -> Result<Equal> {
    let union = Union::new(&left.process_graph(), &right.process_graph());
    let blocks = minimise(cx, &union.graph)?.partition.blocks;
    Ok(Equal { scopes: [left.scopes, right.scopes], blocks })
}

impl Prove for Unfoldings {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let (left, right) = (subject(cx, 0)?, subject(cx, 1)?);
        let (verdict, evidence) = match difference::find([&left, &right]) {
            Some(path) => (Verdict::Fails, Evidence::Different(path)),
            None => (Verdict::Holds, Evidence::Equal(equal(cx, left, right)?)),
        };
        Ok(cx.certificate(verdict, cert::Evidence::Sharing(evidence)))
    }
}

impl Prove for Share {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let subject = subject(cx, 0)?;
        let text = format!("letrec:{}", readback::print(&collapse(cx, &subject)?));
        let result = Scoped::new(&Term::from_claim("the result", &text)?, cx.limits)?;
        let minimal = minimise(cx, &result.process_graph())?;
        let evidence = Evidence::Shared { equal: equal(cx, subject, result)?, minimal };
        let mut certificate = cx.certificate(Verdict::Holds, cert::Evidence::Sharing(evidence));
        certificate.claim.result = Some(text);
        Ok(certificate)
    }
}
