//! Exports a claim as a Lake package, whose theorem Lean's kernel checks.
//!
//! Each subject is tied to a finite net, and two nets to their common quotient. The evidence for the
//! checkers of `lean/Bisimcert/Export/Check` is then found anew on that quotient.

mod common;
mod equiv;
mod expression;
mod formula;
mod library;
mod loops;
mod milner;
mod net;
mod package;
mod refinement;
mod script;
mod set;
mod splitting;
mod subject;

use self::common::Pair;
use self::package::{Package, refuse};
use super::View;
use super::project::{File, Name};
use crate::cert::Evidence::{Bisimulation, Loops, Milner, Refinement};
use crate::cert::bisimulation::Evidence as Chain;
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::refinement::Evidence::Spectrum;
use crate::cert::statement::Statement as S;
use crate::error::Result;

pub fn export(view: &View, name: &Name) -> Result<Vec<File>> {
    let (mut package, claim) = (Package::new(view, name), view.cx.claim);
    let (p, holds) = (&mut package, claim.verdict == Verdict::Holds);
    if claim.verdict == Verdict::Unknown {
        return refuse("a bounded claim");
    }
    match (view.cx.statement, view.evidence) {
        (S::Equiv(equiv), Bisimulation(_)) => Pair::of_claim(p)?.equiv(p, equiv.equivalence, holds),
        (S::Refines(refines), _) => {
            Pair::of_claim(p)?.refines(p, refines.preorder, refines.mutual, holds)
        }
        (S::Preorders(all), _) => {
            let mut pair = Pair::of_claim(p)?;
            let mut relations = all.placement.relations();
            relations.try_for_each(|(relation, verdict)| match relation.preorder() {
                Some(preorder) => pair.refines(p, preorder, false, verdict == Verdict::Holds),
                None => refuse("this relation"),
            })
        }
        (S::Spectrum(all), Bisimulation(_) | Refinement(Spectrum { .. })) => {
            let finest = all.finest.map(|finest| (finest, Verdict::Holds));
            let failing = all.coarsest_failing().map(|failing| (failing, Verdict::Fails));
            let mut pair = Pair::of_claim(p)?;
            for (relation, verdict) in
                finest.into_iter().chain(failing).chain(all.placement.relations())
            {
                let holds = verdict == Verdict::Holds;
                if relation == Equivalence::DpWeak || relation == Equivalence::Isomorphism && !holds
                {
                    p.subjects.comment(&format!("The theorem leaves out `{relation}`."));
                } else {
                    pair.equiv(p, relation, holds)?;
                }
            }
            Ok(())
        }
        (S::Reduce(reduce), Bisimulation(Chain::Quotient(evidence))) => {
            let subject = subject::Subject::new(p, 0)?;
            equiv::collapse(p, &subject, reduce.equivalence, evidence).map(drop)
        }
        (S::Lee(_), _) => subject::Subject::new(p, 0).map(|subject| loops::decide(p, &subject)),
        (S::Readback(_) | S::OwnReadback(_) | S::Solution(_), Loops(evidence)) => {
            loops::readback(p, evidence)
        }
        (S::Equation(_) | S::OwnReadback(_) | S::Solution(_), Milner(evidence)) => {
            milner::export(p, evidence)
        }
        (S::Equiv(_), _) => refuse("a claim about terms with values or a stack"),
        (S::DpWeak(_), _) => refuse("`dp-weak`"),
        (S::Automaton(_), _) => refuse("a reduction by traces or language"),
        (S::Witness(_), _) => refuse("`lee --witness`"),
        (S::Claimed(_), _) => refuse("`reduce --claimed`"),
        (S::Game(_), _) => refuse("a claim about higher-order processes"),
        (S::Unfoldings(_), _) => refuse("a claim about `letrec:` terms"),
        _ => refuse(&format!("this claim of the kind `{}`", claim.kind)),
    }?;
    package.finish()
}
