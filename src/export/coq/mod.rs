//! Exports a claim as a Coq theorem, with a proof that needs nothing of ours to be believed.
//!
//! A theory writes its subjects and evidence into a [`Folder`], adds lemmas that run the library's
//! checkers, and returns the theorem as a [`Fact`](folder::Fact).

mod abbreviations;
mod equiv;
mod expression;
mod folder;
mod formula;
mod language;
mod library;
mod link;
mod loops;
mod milner;
mod passivation;
mod quotient;
mod relation;
mod script;
mod sharing;
mod splitters;
mod subject;
mod tsp;
mod values;

use self::folder::Folder;
use super::{File, View};
use crate::cert::Evidence;
use crate::error::Result;

pub fn export(view: &View) -> Result<Vec<File>> {
    let (mut folder, cx) = (Folder::default(), &view.cx);
    let theorem = match view.evidence {
        Evidence::Bisimulation(evidence) => equiv::export(&mut folder, cx, evidence),
        Evidence::Loops(evidence) => loops::export(&mut folder, cx, evidence),
        Evidence::Milner(evidence) => milner::export(&mut folder, cx, evidence),
        Evidence::Passivation(evidence) => passivation::export(&mut folder, cx, evidence),
        Evidence::Values(evidence) => values::export(&mut folder, cx, evidence),
        Evidence::Sharing(evidence) => sharing::export(&mut folder, cx, evidence),
    }?;
    folder.finish(cx.claim, &theorem)
}
