//! Formulas as the rows of `Check/Formula.lean`, each with the states where it holds.

use super::net::{ACCEPTS, Net, SILENT};
use super::package::{ALPHABET, KERNEL, Package};
use super::set::Set;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::error::Result;
use crate::limits::{Budget, Limits};

/// A formula that takes more bytes as a tree is stated by its rows.
const WRITTEN_BYTES: usize = 4_000;

/// An operator, with its action and the rows of its operands.
#[derive(Clone, Copy)]
pub enum Row {
    Top,
    Not(usize),
    And(usize, usize),
    Diamond(usize, usize),
    WeakDiamond(usize, usize),
    JustBefore(usize, usize, usize),
    Diverges(usize),
}

pub struct Formulas<'a> {
    /// The net, with its steps turned round.
    pub back: &'a Net,
    pub values: Vec<Set>,
    rows: Vec<Row>,
    budget: Budget,
}

/// That a formula tells two processes apart.
pub struct Told {
    /// Of `¬ Equivalent … ∧ statement`.
    pub proof: String,
    pub statement: String,
    /// A proof that the formula is the last of the `rows`.
    pub written: String,
    pub rows: String,
}

impl<'a> Formulas<'a> {
    /// Row 0 is `Top`.
    pub fn new(back: &'a Net, limits: &Limits) -> Self {
        Self { back, values: vec![back.all()], rows: vec![Row::Top], budget: limits.step_budget() }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn value(&mut self, row: Row) -> Result<Set> {
        let (back, values) = (self.back, &self.values);
        let value = match row {
            Row::Top => back.all(),
            Row::Not(f) => values[0].filter(|state| !values[f].has(state)),
            Row::And(f, g) => values[f].filter(|state| values[g].has(state)),
            Row::Diamond(code, f) => back.post(code, &values[f]),
            Row::WeakDiamond(code, f) => back.weak_post(code, &values[f]),
            Row::JustBefore(f, code, g) => {
                let next = back.post(code, &values[g]);
                back.close(values[f].filter(|s| next.has(s) || code == SILENT && values[g].has(s)))
            }
            Row::Diverges(f) => {
                back.close(values[f].filter(|s| back.next(SILENT, s).any(|t| t == s)))
            }
        };
        self.budget.spend(1 + back.rows.len() / 64)?;
        Ok(value)
    }

    pub fn add(&mut self, row: Row) -> Result<usize> {
        let value = self.value(row)?;
        self.values.push(value);
        self.rows.push(row);
        Ok(self.len() - 1)
    }

    /// Adds a formula of a certificate, and returns its row.
    pub fn translate(&mut self, package: &mut Package, formulas: &[Formula]) -> Result<usize> {
        let mut places: Vec<usize> = Vec::new();
        for formula in formulas {
            let (at, accept) = (|f: &FormulaId| places[*f], ACCEPTS[0]);
            let place = match formula {
                Formula::And(operands) => match &operands[..] {
                    [] => Ok(0),
                    [first, others @ ..] => {
                        others.iter().try_fold(at(first), |all, f| self.add(Row::And(all, at(f))))
                    }
                },
                Formula::Not(f) => self.add(Row::Not(at(f))),
                Formula::Accepts => self.add(Row::Diamond(accept, 0)),
                Formula::Diamond(a, f) => self.add(Row::Diamond(package.code(&a.0), at(f))),
                Formula::Until { before, action, after } => {
                    self.add(Row::JustBefore(at(before), package.code(&action.0), at(after)))
                }
                Formula::UntilAccepts(f) => self.add(Row::JustBefore(at(f), accept, 0)),
                Formula::Diverges(f) => self.add(Row::Diverges(at(f))),
                Formula::WeakDiamond(a, f) => self.add(Row::WeakDiamond(package.code(&a.0), at(f))),
                Formula::WeakAccepts => self.add(Row::WeakDiamond(accept, 0)),
            };
            places.push(place?);
        }
        Ok(places.pop().unwrap_or(0))
    }

    /// Defines the rows and their values.
    pub fn write(&self, package: &mut Package) -> [String; 2] {
        let fields = |row: &Row| match *row {
            Row::Top => vec![],
            Row::Not(f) => vec![1, f],
            Row::And(f, g) => vec![2, f, g],
            Row::Diamond(code, f) => vec![3, code, f],
            Row::WeakDiamond(code, f) => vec![4, code, f],
            Row::JustBefore(f, code, g) => vec![5, f, code, g],
            Row::Diverges(f) => vec![6, f],
        };
        let script = &mut package.evidence;
        let fields = script.lists("fields", &Vec::from_iter(self.rows.iter().map(fields)));
        let rows = script.fresh("formulas", "Nat → Row", format!("fun k => Row.of ({fields} k)"));
        [rows, script.sets("values", &self.values)]
    }

    /// Defines a row's formula among the subjects. `premises` are those of `Check.apart`.
    pub fn tell(
        &self,
        package: &mut Package,
        last: usize,
        sense: &str,
        both: &str,
        premises: &str,
    ) -> Told {
        let ([rows, values], name) = (self.write(package), package.formula_name());
        let built = format!("Check.formula {ALPHABET} {rows} (Nat.succ {last}) {last}");
        let written = if let Some(text) = self.text(package, last) {
            package
                .subjects
                .comment(&format!("`{name}` is true of the one and false of the other."));
            package.subjects.define(&name, "Formula", text);
            KERNEL.to_owned()
        } else {
            package.subjects.comment(&format!(
                "`{name}` is too large to write out, so the evidence has its parts."
            ));
            package.subjects.line(format_args!("noncomputable def {name} : Formula := {built}"));
            format!("{name}.eq_def")
        };
        let written = package.lemma("written", format!("{name} = {built}"), written);
        let statement = format!("Distinguishes {name} {both}");
        let proof = format!("Check.apart {values} {premises} {written} {KERNEL}");
        let proof =
            package.lemma("told", format!("¬ Equivalent {sense} {both} ∧ {statement}"), proof);
        Told { proof, statement, written, rows }
    }

    fn text(&self, package: &Package, last: usize) -> Option<String> {
        let mut texts: Vec<Option<String>> = Vec::new();
        for &row in &self.rows[..=last] {
            let of = |f: usize| {
                texts[f]
                    .as_ref()
                    .map(|text| if f == 0 { text.clone() } else { format!("({text})") })
            };
            let text = || match row {
                Row::Top => Some(".top".to_owned()),
                Row::Not(f) => Some(format!(".not {}", of(f)?)),
                Row::And(f, g) => Some(format!(".and {} {}", of(f)?, of(g)?)),
                Row::Diamond(code, f) => {
                    Some(format!(".diamond {} {}", package.action(code), of(f)?))
                }
                Row::WeakDiamond(code, f) => {
                    Some(format!(".weakDiamond {} {}", package.action(code), of(f)?))
                }
                Row::JustBefore(f, code, g) => {
                    Some(format!(".justBefore {} {} {}", of(f)?, package.action(code), of(g)?))
                }
                Row::Diverges(f) => Some(format!(".diverges {}", of(f)?)),
            };
            texts.push(text().filter(|text| text.len() <= WRITTEN_BYTES));
        }
        texts.pop()?
    }
}
