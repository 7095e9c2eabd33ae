//! Both verdicts of `derive`, and `readback` with a derivation.

use super::expression::{self, Expression};
use super::folder::{Fact, Folder};
use super::loops::{self, Readback};
use super::relation::Respected;
use super::subject::Subject;
use super::{equiv, language, quotient};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, System};
use crate::cert::milner::{Derivation, Evidence, Rule, Step, StepId};
use crate::check::Context;
use crate::check::milner::kernel;
use crate::error::Result;
use crate::export::laws::{self, RSP};
use crate::prove::replay;
use crate::syntax::graph::Union;
use crate::syntax::ids::Id;
use crate::syntax::term::Language;

pub fn export(
    folder: &mut Folder,
    cx: &Context,
    system: System,
    evidence: &Evidence,
) -> Result<Fact> {
    folder.import("Milner");
    let is_salomaa = system == System::Salomaa;
    let (system, soundness) = match system {
        System::MilMinus => ("MilMinus", "MilnerSound.MilMinus_sound"),
        System::Mil => ("Mil", "MilnerSound.Mil_sound"),
        System::MilUsp => ("MilUsp", "MilnerSound.MilUsp_sound"),
        System::Salomaa => ("Salomaa", "SalomaaSound.Salomaa_sound"),
    };
    if is_salomaa {
        folder.import("Language");
    }
    match evidence {
        Evidence::Derivation(derivation) => {
            let left = side(folder, cx, 0, "e")?;
            let has_result = cx.claim.result.is_some();
            let right =
                if has_result { loops::result(folder, cx) } else { side(folder, cx, 1, "f") }?;
            let [rows, steps] = write(folder, derivation)?;
            let derived = folder.fact(
                "derived",
                format!("derivable {system} {} {}", left.name, right.name),
                "DerivationCheck.derives",
                &[system, &left.finds, &right.finds, &rows, &steps],
            );
            let relation = if is_salomaa { "same_words" } else { "bisimilar" };
            let meaning = format!(
                "{relation} (interpretation {}) (interpretation {})",
                left.name, right.name
            );
            let proof =
                folder.apply(soundness, &[if has_result { "(proj1 claim)" } else { "claim" }]);
            folder.corollary("claim_by_soundness", meaning, proof);
            let class = has_result.then(|| right.is_under_star_one_free(folder));
            Ok(Fact::all([derived].into_iter().chain(class)))
        }
        Evidence::Different(different) => {
            let sides = [&Subject::numbered(folder, cx, 0)?, &Subject::numbered(folder, cx, 1)?];
            let differ = differ(folder, cx, sides, different)?;
            let sound = folder.apply(soundness, &["derived"]);
            let proof = format!("(fun derived => {} {sound})", differ[0].proof);
            let underivable = Fact::new(format!("~ derivable {system} e f"), proof);
            Ok(Fact::all([underivable].into_iter().chain(differ)))
        }
        Evidence::Solution { collapse, derivation, equations } => {
            let (subject, result) = (Subject::numbered(folder, cx, 0)?, Readback::new(folder, cx)?);
            let (q, [onto, minimal]) =
                quotient::collapse(folder, cx, &subject, Equivalence::Strong, collapse)?;
            let union = Union::new(&q.graph, &result.compact.graph);
            let (found, _) = replay::quotient(&union.graph, Equivalence::Strong, cx.limits)?;
            let back = equiv::bisimilar(folder, [&q, &result.compact], &found.blocks)?;
            let proof = folder.apply("ProcessFacts.bisimilar_trans", &[&onto.proof, &back.proof]);
            let facts = result.expresses(folder, &subject, &proof);
            let [rows, steps] = write(folder, derivation)?;
            let equations = folder.evidence.table("equations", "N", equations);
            let solves = folder.fact(
                "solved",
                format!("solves {system} {} q", result.expression.name),
                "SolutionCheck.solution",
                &[system, &result.expression.finds, "q", &rows, &steps, &equations],
            );
            Ok(Fact::all(facts.into_iter().chain([onto, minimal, solves])))
        }
    }
}

fn side(folder: &mut Folder, cx: &Context, index: usize, name: &str) -> Result<Expression> {
    folder.subjects.comment(&format!("[{name}] is {}.", cx.claim.subject(index)));
    Expression::define(folder, name, cx.term(index, &[Language::Rx])?, cx.limits)
}

/// That the sides differ in the sense for which the system is sound.
fn differ(
    folder: &mut Folder,
    cx: &Context,
    sides: [&Subject; 2],
    evidence: &Different,
) -> Result<Vec<Fact>> {
    let Different::Word(word) = evidence else {
        return equiv::different(folder, cx, sides, Equivalence::Strong, evidence);
    };
    let ([left, right], word) = (sides.map(|side| &*side.listing), language::word(folder, word));
    let statement = format!("~ same_words {left} {right}");
    let proof = folder.checked(
        "word_tells",
        statement,
        "LanguageCheck.not_same_words",
        &[left, right, &word],
    );
    let (name, theorem) = ("same_words", "LanguageCheck.same_words_respects");
    let respected = Respected { name, theorem, needs_isomorphism: false };
    Ok(vec![respected.carry(folder, sides, false, &proof)?])
}

/// Defines the terms and the steps. Coq works out each step's equation for itself.
fn write(folder: &mut Folder, derivation: &Derivation) -> Result<[String; 2]> {
    folder.require("DerivationCheck");
    let terms = kernel::table(derivation)?;
    let rows = expression::rows(&mut folder.evidence, "rows", &terms);
    let mut inferences = Vec::with_capacity(derivation.steps.len());
    for (index, Step { left, rule, .. }) in derivation.steps.iter().enumerate() {
        let back = |premise: StepId| index - premise.index();
        inferences.push(match *rule {
            Rule::Axiom(axiom) => {
                // The constructors in Coq have the names of the variants.
                let values = laws::sides(axiom)[0].bind(&terms, *left);
                values.iter().fold(format!("{axiom:?}"), |text, value| format!("{text} {value}"))
            }
            Rule::Refl => format!("Refl {left}"),
            Rule::Sym(p) => format!("Sym {}", back(p)),
            Rule::Trans(p, q) => format!("Trans {} {}", back(p), back(q)),
            Rule::Sum(p, q) => format!("InSum {} {}", back(p), back(q)),
            Rule::Product(p, q) => format!("InProduct {} {}", back(p), back(q)),
            Rule::Star(p) => format!("InStar {}", back(p)),
            Rule::Rsp(p) => {
                let values = RSP[0].bind(&terms, derivation.steps[p].right);
                format!("Rsp {} {} {}", back(p), values[1], values[2])
            }
            Rule::Usp(ref pairs) => {
                let pairs = pairs.iter().map(|&[p, q]| format!("({}, {})", back(p), back(q)));
                format!("Usp {}", folder.evidence.list(&format!("system{index}"), "N * N", pairs))
            }
        });
    }
    Ok([rows, folder.evidence.table("inferences", "inference", inferences)])
}
