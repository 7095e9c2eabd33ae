//! A distinguishing formula: as the theorem states it, and as rows for `FormulaCheck.v`.

use super::folder::{Fact, Folder};
use super::script::{Script, wrap};
use super::subject::Subject;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::syntax::label::TAU;

/// A formula that takes more bytes as a tree is stated by its rows.
const WRITTEN_BYTES: usize = 4_000;

/// Defines the formula as `difference`, and returns a proof that it tells two listed graphs apart.
pub fn distinguishes(folder: &mut Folder, [left, right]: [&str; 2], rows: &[Formula]) -> String {
    folder.import("HennessyMilner");
    folder.subjects.comment("[difference] is true of the first and false of the second.");
    let operators = if let Some(text) = write(&mut folder.subjects, rows) {
        let text = wrap(words(&text).into_iter(), "", "    ");
        folder.subjects.define("difference", "formula", text);
        operators(&mut folder.evidence, rows)
    } else {
        let operators = operators(&mut folder.subjects, rows);
        // Not a definition, which Coq might unfold all the way to compare it with its body.
        folder.subjects.line(format_args!("Notation difference := (formula_of {operators})."));
        operators
    };
    let statement = format!("distinguishes difference {left} {right}");
    folder.checked("formula_tells", statement, "FormulaCheck.tells", &[left, right, &operators])
}

/// The same of the subjects.
pub fn carry(folder: &mut Folder, sides: [&Subject; 2], proof: &str) -> Fact {
    let ([left, right], links) =
        (sides.map(|side| &side.link.process), sides.map(Subject::bisimilar));
    let proof = folder.apply("FormulaCheck.carry", &[&links[0], &links[1], proof]);
    Fact::new(format!("distinguishes difference {left} {right}"), proof)
}

/// Splits at the blanks outside strings.
fn words(text: &str) -> Vec<&str> {
    let mut is_quoted = false;
    Vec::from_iter(text.split(|c: char| {
        is_quoted ^= c == '"';
        c == ' ' && !is_quoted
    }))
}

fn write(script: &mut Script, rows: &[Formula]) -> Option<String> {
    let mut texts: Vec<Option<String>> = Vec::new();
    for row in rows {
        let of = |operand: &FormulaId| {
            let text = texts[*operand].as_ref()?;
            Some(if text.contains(' ') { format!("({text})") } else { text.clone() })
        };
        let mut text = || match row {
            Formula::And(operands) => match &operands[..] {
                [] => Some("Top".to_owned()),
                [only] => texts[*only].clone(),
                [first, others @ .., last] => {
                    let and = |all: String, f| {
                        (all.len() < WRITTEN_BYTES).then_some(format!("(And {all} {})", of(f)?))
                    };
                    Some(format!("And {} {}", others.iter().try_fold(of(first)?, and)?, of(last)?))
                }
            },
            Formula::Not(f) => Some(format!("Not {}", of(f)?)),
            Formula::Accepts => Some("Accepts".to_owned()),
            Formula::Diamond(a, f) => Some(format!("Diamond {} {}", script.label(&a.0), of(f)?)),
            Formula::Until { before, action, after } if action.0 == TAU => {
                Some(format!("UntilSilent {} {}", of(before)?, of(after)?))
            }
            Formula::Until { before, action, after } => {
                Some(format!("Until {} {} {}", of(before)?, script.label(&action.0), of(after)?))
            }
            Formula::UntilAccepts(f) => Some(format!("Eventually (And {} Accepts)", of(f)?)),
            Formula::Diverges(f) => Some(format!("Eventually (Forever {})", of(f)?)),
            Formula::WeakDiamond(a, f) if a.0 == TAU => Some(format!("Eventually {}", of(f)?)),
            Formula::WeakDiamond(a, f) => {
                Some(format!("WeakDiamond {} {}", script.label(&a.0), of(f)?))
            }
            Formula::WeakAccepts => Some("Eventually Accepts".to_owned()),
        };
        let text = text().filter(|text| text.len() <= WRITTEN_BYTES);
        texts.push(text);
    }
    texts.pop()?
}

/// Defines rows whose last unfolds to what [`write`] gives.
fn operators(script: &mut Script, rows: &[Formula]) -> String {
    let (mut operators, mut places) = (Vec::new(), Vec::<usize>::new());
    for row in rows {
        let mut add = |operator: String| {
            operators.push(operator);
            operators.len() - 1
        };
        let mut diamond = |action: &str, f: usize| format!("ODiamond {} {f}", script.label(action));
        let eventually = |f: usize| format!("OEventually {f}");
        let place = match row {
            Formula::And(operands) => (operands.iter().map(|&f| places[f]))
                .reduce(|all, f| add(format!("OAnd {all} {f}")))
                .unwrap_or_else(|| add("OTop".to_owned())),
            Formula::Not(f) => add(format!("ONot {}", places[*f])),
            Formula::Accepts => add("OAccepts".to_owned()),
            Formula::Diamond(a, f) => add(diamond(&a.0, places[*f])),
            Formula::Until { before, action, after } => {
                let mut step = add(diamond(&action.0, places[*after]));
                if action.0 == TAU {
                    step = add(format!("OOr {} {step}", places[*after]));
                }
                let both = add(format!("OAnd {} {step}", places[*before]));
                add(eventually(both))
            }
            Formula::UntilAccepts(f) => {
                let accepts = add("OAccepts".to_owned());
                let both = add(format!("OAnd {} {accepts}", places[*f]));
                add(eventually(both))
            }
            Formula::Diverges(f) => {
                let forever = add(format!("OForever {}", places[*f]));
                add(eventually(forever))
            }
            Formula::WeakDiamond(a, f) if a.0 == TAU => add(eventually(places[*f])),
            Formula::WeakDiamond(a, f) => {
                let after = add(eventually(places[*f]));
                let step = add(diamond(&a.0, after));
                add(eventually(step))
            }
            Formula::WeakAccepts => {
                let accepts = add("OAccepts".to_owned());
                add(eventually(accepts))
            }
        };
        places.push(place);
    }
    operators.truncate(places.last().map_or(0, |last| last + 1));
    script.table("operators", "operator", operators)
}
