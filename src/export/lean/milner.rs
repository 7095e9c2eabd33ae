//! Both verdicts of `derive`, and `readback` with a derivation. Each step becomes a theorem.

use super::common::Pair;
use super::expression::{Expression, Written};
use super::package::{KERNEL, Package, refuse};
use super::script::quote;
use super::subject::{self, Subject};
use super::{equiv, loops};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, System};
use crate::cert::milner::{Axiom, Derivation, Evidence, Rule, Step, StepId};
use crate::check::milner::kernel;
use crate::error::Result;
use crate::syntax::ids::Id;
use crate::syntax::term::Language;

pub fn export(package: &mut Package, evidence: &Evidence) -> Result<()> {
    package.import("Milner");
    let cx = package.view.cx;
    let system = match cx.claim.system {
        Some(System::MilMinus) => ".milMinus",
        Some(System::Mil) => ".mil",
        Some(System::MilUsp) => ".milUsp",
        Some(System::Salomaa) => ".salomaa",
        None => return refuse("a claim without a system"),
    };
    match evidence {
        Evidence::Derivation(derivation) => {
            let mut side = |index, name| {
                Expression::define(
                    package,
                    name,
                    cx.term(index, &[Language::Rx])?,
                    &cx.claim.subject(index),
                )
            };
            let has_result = cx.claim.result.is_some();
            side(0, "e")?;
            let right = if has_result { loops::result(package) } else { side(1, "f") }?;
            write(package, system, derivation)?;
            let last = format!("Evidence.step{}", derivation.steps.len() - 1);
            package.state(format!("Derivable {system} e {}", right.name), last);
            if has_result {
                loops::state_class(package);
            }
        }
        Evidence::Different(different) => {
            let (mut pair, underivable) =
                (Pair::of_claim(package)?, format!("¬ Derivable {system} e f"));
            if let Different::Word(word) = different {
                package.import("Refinement");
                let (_, likes) = pair.common(package, Equivalence::Strong)?.ordered(false);
                let word = Vec::from_iter(word.iter().map(|letter| package.code(&letter.0)));
                let word = package.evidence.lists("word", &[word]);
                let statement = "¬ SameWords e.process f.process";
                let proof = package.lemma(
                    "words",
                    statement,
                    format!("Check.otherWords Check.bit ({word} 0) {likes} {KERNEL}"),
                );
                package.state(underivable, format!("mt Derivable.sameWords {proof}"));
                package.state(statement, proof);
            } else {
                let [told, formula] = pair.different(package, Equivalence::Strong)?;
                package.state(underivable, format!("fun derived => {told}.1 derived.bisimilar"));
                package.state("¬ Equivalent .strong e.process f.process", format!("{told}.1"));
                package.state(formula, format!("{told}.2"));
            }
        }
        Evidence::Solution { collapse, derivation, equations } => {
            let subject = Subject::new(package, 0)?;
            loops::expresses(package, &subject)?;
            let q = equiv::collapse(package, &subject, Equivalence::Strong, collapse)?;
            let terms = write(package, system, derivation)?;
            let equations =
                Vec::from_iter(equations.iter().map(|&id| derived(&terms, derivation, id)));
            let sort = format!("Derived {system}");
            let equations =
                package.evidence.items("equations", &sort, "⟨.zero, .zero, .refl _⟩", &equations);
            let accept = subject::marker(&q.graph)
                .map_or(String::new(), |label| format!(" (some {})", quote(&label)));
            package.state(
                format!("Solves {system} r q{accept}"),
                format!("Check.solves {equations} {KERNEL}"),
            );
        }
    }
    Ok(())
}

/// A step, as a term of type `Derived`.
fn derived(terms: &Written, derivation: &Derivation, id: StepId) -> String {
    let Step { left, right, .. } = derivation.steps[id.index()];
    format!("⟨{}, {}, step{id}⟩", terms.atom(left), terms.atom(right))
}

fn write(package: &mut Package, system: &str, derivation: &Derivation) -> Result<Written> {
    let sides = Vec::from_iter(derivation.steps.iter().flat_map(|step| [step.left, step.right]));
    let terms = Written::in_evidence(package, &kernel::table(derivation)?, &sides);
    for (index, Step { left, right, rule }) in derivation.steps.iter().enumerate() {
        let proof = match rule {
            Rule::Axiom(axiom) => {
                // The constructors in Lean have the names of the variants.
                let name = format!("{axiom:?}");
                let rule = if matches!(axiom, Axiom::LeftDist | Axiom::RightZero) {
                    "languageLaw rfl"
                } else {
                    "law"
                };
                format!(".{rule} (.{}{} ..)", name[..1].to_lowercase(), &name[1..])
            }
            Rule::Refl => ".refl _".to_owned(),
            Rule::Sym(p) => format!(".symm step{p}"),
            Rule::Trans(p, q) => format!(".trans step{p} step{q}"),
            Rule::Sum(p, q) => format!(".sum step{p} step{q}"),
            Rule::Product(p, q) => format!(".product step{p} step{q}"),
            Rule::Star(p) => format!(".star step{p}"),
            Rule::Rsp(p) => format!(".rsp nofun {KERNEL} step{p}"),
            Rule::Usp(pairs) => {
                let pair = |pair: &[StepId; 2]| {
                    format!("({})", pair.map(|id| derived(&terms, derivation, id)).join(", "))
                };
                let (sort, script) = ("Derived .milUsp × Derived .milUsp", &mut package.evidence);
                format!(
                    "unique _ _ {} {KERNEL}",
                    script.list("system", sort, pairs.iter().map(pair).collect())
                )
            }
        };
        let (left, right) = (terms.atom(*left), terms.atom(*right));
        package.evidence.line(format_args!(
            "theorem step{index} : Derivable {system} {left} {right} := {proof}"
        ));
    }
    Ok(terms)
}
