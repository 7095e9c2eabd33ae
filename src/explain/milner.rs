//! Derivations, for a person.

use super::bisimulation::{self, INVARIANCE, side_by_side};
use super::{Summary, listing};
use crate::cert::claim::System;
use crate::cert::milner::{Derivation, Evidence, Rule, StepId};
use crate::cert::sentence::count;
use crate::check::bisimulation::language::Tau;
use crate::check::milner::kernel;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::export::presentation::{Presentation, number};
use crate::print::rx::{Printer, TEXT};
use crate::syntax::ids::Id;
use crate::syntax::rx::TermId;

/// Unless the view is full.
const SHOWN_LEMMAS: usize = 150;
/// Reasons stand in one column, as far as the equations are this short.
const WIDTH: usize = 72;

/// The derivation, and the steps that it is there for.
pub fn derivation(evidence: &Evidence) -> Option<(&Derivation, Vec<StepId>)> {
    match evidence {
        Evidence::Derivation(derivation) => {
            Some((derivation, vec![StepId::new(derivation.steps.len() - 1)]))
        }
        Evidence::Solution { derivation, equations, .. } => Some((derivation, equations.clone())),
        Evidence::Different(_) => None,
    }
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let steps = match evidence {
        Evidence::Different(different) => {
            return bisimulation::differ(view, different, Tau::Letter);
        }
        Evidence::Derivation(derivation) | Evidence::Solution { derivation, .. } => {
            derivation.steps.len()
        }
    };
    let mut summary = Summary {
        notes: vec![format!("derivation: {}", count(steps, "step"))],
        ..Summary::default()
    };
    summary.fields.insert("steps".into(), steps.into());
    if view.cx.claim.system == Some(System::MilUsp) {
        summary
            .notes
            .push("note: mil-usp adds the unique solution principle to Milner's system".into());
    }
    Ok(summary)
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let Some((derivation, goals)) = derivation(evidence) else { return Ok(String::new()) };
    let presentation = Presentation::new(derivation, &goals, view.full);
    let shown = if view.full { usize::MAX } else { SHOWN_LEMMAS };
    let printer = presentation.printer(shown, &TEXT);
    let mut text = String::new();
    if !view.full {
        text += "# Sums and products are rearranged without mention; --full shows every step.\n";
    }
    text.extend(printer.definitions().map(|(name, body)| format!("let {name} = {body}\n")));
    for (chain, number) in presentation.lemmas.iter().take(shown).zip(1..) {
        let (head, indent) =
            (format!("{number}. {}", printer.term(chain.first)), number.to_string().len() + 3);
        let mut lines: Vec<(String, String)> = (chain.links.iter())
            .map(|(reason, to)| {
                (format!("{:indent$} = {}", "", printer.term(*to)), reason.words(|n| n.to_string()))
            })
            .collect();
        text += "\n";
        match lines.first_mut() {
            Some((first, _)) => *first = format!("{head} {}", first.trim_start()),
            None => {
                lines.push((format!("{head} = {}", printer.term(chain.first)), "rearrange".into()))
            }
        }
        let width = lines
            .iter()
            .map(|(line, _)| line.chars().count())
            .filter(|&width| width <= WIDTH)
            .max()
            .unwrap_or(0);
        text.extend(lines.iter().map(|(line, reason)| format!("{line:width$}   by {reason}\n")));
    }
    if presentation.lemmas.len() > shown {
        text += &format!(
            "\n# And {} more; --full prints all.\n",
            count(presentation.lemmas.len() - shown, "lemma")
        );
    }
    if let Evidence::Solution { .. } = evidence {
        let lines = presentation
            .goals
            .iter()
            .enumerate()
            .map(|(state, &goal)| format!("state {state}: {}", number(goal)));
        text += &format!(
            "\nThe equation of each state of the collapse:\n{}",
            listing(view.full, lines)
        );
    }
    Ok(text)
}

/// Every step of the kernel, as `derive --proof` reads it.
pub fn script(evidence: &Evidence) -> Option<String> {
    let (derivation, _) = derivation(evidence)?;
    let terms = kernel::table(derivation).ok()?;
    let sides: Vec<TermId> =
        derivation.steps.iter().flat_map(|step| [step.left, step.right]).collect();
    let printer = Printer::new(&terms, &sides, 8, &TEXT);
    let mut text: String =
        printer.definitions().map(|(name, body)| format!("let {name} = {body}\n")).collect();
    for (step, number) in derivation.steps.iter().zip(1..) {
        let rule = match step.rule {
            Rule::Axiom(axiom) => &axiom.to_string(),
            Rule::Refl => "refl",
            Rule::Sym(_) => "sym",
            Rule::Trans(..) => "trans",
            Rule::Sum(..) | Rule::Product(..) | Rule::Star(_) => "cong",
            Rule::Rsp(_) => "rsp",
            Rule::Usp(_) => "usp",
        };
        let premises: String = step
            .rule
            .premises()
            .iter()
            .map(|premise| format!(" {}", premise.index() + 1))
            .collect();
        text += &format!(
            "{number}. {} = {} by {rule}{premises}\n",
            printer.term(step.left),
            printer.term(step.right)
        );
    }
    Some(text)
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    let Evidence::Different(_) = evidence else { return Ok(None) };
    Ok(side_by_side(view, [("first", &*view.cx.graph(0)?), ("second", &*view.cx.graph(1)?)], None))
}

pub fn trusts(view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    const MILNER: &str = "Milner's system is sound for bisimilarity (Milner).";
    Ok(match (evidence, view.cx.claim.system) {
        (Evidence::Derivation(_), _) => Vec::new(),
        (Evidence::Different(_), Some(System::Salomaa)) => {
            vec!["Salomaa's system is sound for languages (Salomaa)."]
        }
        (Evidence::Different(_), _) => vec![MILNER, INVARIANCE],
        (Evidence::Solution { .. }, _) => vec![MILNER],
    })
}
