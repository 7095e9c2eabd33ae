//! Exports a claim as a Coq theorem, with a proof that needs nothing of ours to be believed.
//!
//! A theory writes its subjects and evidence into a [`Folder`], adds lemmas that run the library's
//! checkers, and returns the theorem as a [`Fact`](folder::Fact).

mod abbreviations;
mod equiv;
mod expression;
mod folder;
mod formula;
mod hop_base;
mod language;
mod library;
mod link;
mod loops;
mod milner;
mod passivation;
mod peeling;
mod quotient;
mod relation;
mod script;
mod sequential_base;
mod sharing;
mod splitters;
mod subject;
mod tsp;
mod values;

use self::folder::{Folder, refuse};
pub use self::library::modules;
use super::View;
use super::project::{File, Name};
use crate::cert::Evidence::{
    Bisimulation, Loops, Milner, Passivation, Refinement, Sharing, Values,
};
use crate::cert::refinement::Evidence::Spectrum;
use crate::cert::statement::Statement as S;
use crate::cert::statement::bisimulation::{Equiv, Reduce};
use crate::cert::statement::milner::{Equation, OwnReadback, Solution};
use crate::cert::statement::passivation::{Game, Howe};
use crate::error::Result;

pub fn export(view: &View, name: &Name) -> Result<Vec<File>> {
    let (mut folder, cx) = (Folder::new(view, name)?, &view.cx);
    let f = &mut folder;
    let theorem = match (cx.statement, view.evidence) {
        (
            S::Equiv(Equiv { equivalence, .. }) | S::Reduce(Reduce { equivalence, .. }),
            Bisimulation(evidence),
        ) => equiv::export(f, cx, [Some(equivalence); 2], evidence),
        (
            S::Spectrum(spectrum),
            Bisimulation(evidence) | Refinement(Spectrum { chain: evidence, .. }),
        ) => {
            if spectrum.placement.relations().next().is_some() {
                f.subjects.comment("The theorem is the claim's first part, up to its semicolon.");
            }
            equiv::export(f, cx, [spectrum.finest, spectrum.coarsest_failing()], evidence)
        }
        (S::Lee(_) | S::Witness(_) | S::Readback(_) | S::Compact(_), Loops(evidence))
        | (S::OwnReadback(_) | S::Solution(_), Loops(evidence)) => loops::export(f, cx, evidence),
        (
            S::Equation(Equation { system: Some(system), .. })
            | S::OwnReadback(OwnReadback { system: Some(system), .. })
            | S::Solution(Solution { system, .. }),
            Milner(evidence),
        ) => milner::export(f, cx, system, evidence),
        (S::Game(Game { bisimilarity, .. }), Passivation(evidence)) => {
            passivation::export(f, cx, bisimilarity, None, evidence)
        }
        (S::Howe(Howe { bisimilarity, fragment, .. }), Passivation(evidence)) => {
            passivation::export(f, cx, bisimilarity, Some(fragment), evidence)
        }
        (S::Equiv(_) | S::Kleene(_) | S::Pushdown(_), Values(evidence)) => {
            values::export(f, cx, evidence)
        }
        (S::Unfoldings(_) | S::Share(_), Sharing(evidence)) => sharing::export(f, cx, evidence),
        (S::Refines(_) | S::DpWeak(_) | S::Preorders(_) | S::Automaton(_), _) => {
            refuse("a claim about a preorder, or an equivalence beyond bisimilarity and language,")
        }
        (S::Satisfies(_), _) => refuse("a claim about a modal formula"),
        (S::Claimed(_) | S::Maps(_) | S::Classify(_), _) => refuse("a claim of this kind"),
        // Each kind is named, so that a new one has to say here whether it exports.
        (S::Equiv(_) | S::Spectrum(_) | S::Reduce(_) | S::Game(_) | S::Howe(_), _)
        | (S::Lee(_) | S::Witness(_) | S::Readback(_) | S::Compact(_), _)
        | (S::Equation(_) | S::OwnReadback(_) | S::Solution(_), _)
        | (S::Kleene(_) | S::Pushdown(_) | S::Unfoldings(_) | S::Share(_), _) => {
            refuse("this evidence")
        }
    }?;
    folder.finish(cx.claim, &theorem)
}
