//! A claim with just the fields of its kind. Sentence, rule and prover all take it apart without
//! `..`, so none of them can ignore an option.
//!
//! What a statement is about, its subjects and its result, stays in the [`Claim`]. A question is a
//! statement too, with the verdict `holds` and with `None` for what is still to be found.

pub mod audit;
pub mod bisimulation;
mod fields;
pub mod loops;
pub mod milner;
pub mod modal;
pub mod passivation;
pub mod refinement;
pub mod sharing;
pub mod values;

use std::fmt;

use self::fields::{Fields, Form};
use super::claim::{Claim, Equivalence, Kind, Preorder};
use crate::error::{Result, printable};
use crate::syntax::relabelling::Relabelling;
use crate::syntax::scanner::quote;
use crate::syntax::term::Language;

/// Declares the kinds of statement, and a macro that does one thing with whichever is at hand.
macro_rules! statements {
    ($d:tt $($name:ident($form:ty),)+) => {
        #[derive(Clone, Copy)]
        pub enum Statement<'a> {
            $($name($form),)+
        }

        macro_rules! with_statement {
            ($d statement:expr, $d form:ident => $d body:expr) => {
                match $d statement {
                    $($crate::cert::statement::Statement::$name($d form) => $d body,)+
                }
            };
        }

        pub(crate) use with_statement;
    };
}

statements! { $
    Equiv(bisimulation::Equiv),
    Spectrum(bisimulation::Spectrum<'a>),
    Reduce(bisimulation::Reduce),
    Lee(loops::Lee),
    Witness(loops::Witness),
    Readback(loops::Readback),
    Compact(loops::Compact),
    Equation(milner::Equation),
    OwnReadback(milner::OwnReadback),
    Solution(milner::Solution),
    Game(passivation::Game<'a>),
    Howe(passivation::Howe<'a>),
    Kleene(values::Kleene),
    Pushdown(values::Pushdown),
    Unfoldings(sharing::Unfoldings),
    Share(sharing::Share),
    Satisfies(modal::Satisfies<'a>),
    Refines(refinement::Refines),
    DpWeak(refinement::DpWeak),
    Preorders(refinement::Preorders<'a>),
    Automaton(refinement::Automaton),
    Claimed(audit::Claimed),
    Maps(audit::Maps),
    Classify(audit::Classify),
}

impl<'a> Statement<'a> {
    pub fn parse(claim: &'a Claim) -> Result<Self> {
        let (mut fields, is_pair) = (Fields::new(claim), claim.subjects.len() == 2);
        let (f, sense) = (&mut fields, claim.equivalence.unwrap_or(Equivalence::Strong));
        use Equivalence::{All, DpWeak, Trace, WeakTrace};
        let statement = match claim.kind {
            // Two such processes are compared by other bisimilarities than those of their graphs.
            Kind::Equiv if claim.is_higher_order() => Self::Game(Form::parse(f)?),
            Kind::Equiv if claim.mentions(&[Language::Letrec]) => Self::Unfoldings(Form::parse(f)?),
            Kind::Equiv if sense == All => Self::Spectrum(Form::parse(f)?),
            Kind::Equiv if sense == DpWeak => Self::DpWeak(Form::parse(f)?),
            Kind::Equiv if sense.is_other() => Self::Refines(Form::parse(f)?),
            Kind::Equiv => Self::Equiv(Form::parse(f)?),
            Kind::Refines if claim.preorder == Some(Preorder::All) => {
                Self::Preorders(Form::parse(f)?)
            }
            Kind::Refines => Self::Refines(Form::parse(f)?),
            Kind::Reduce if claim.claimed => Self::Claimed(Form::parse(f)?),
            Kind::Reduce if matches!(sense, Equivalence::Language | Trace | WeakTrace) => {
                Self::Automaton(Form::parse(f)?)
            }
            Kind::Reduce => Self::Reduce(Form::parse(f)?),
            Kind::Lee if is_pair => Self::Witness(Form::parse(f)?),
            Kind::Lee => Self::Lee(Form::parse(f)?),
            Kind::Readback if claim.system.is_some() => Self::Solution(Form::parse(f)?),
            Kind::Readback => Self::Readback(Form::parse(f)?),
            Kind::Compact => Self::Compact(Form::parse(f)?),
            Kind::Derive if is_pair => Self::Equation(Form::parse(f)?),
            Kind::Derive => Self::OwnReadback(Form::parse(f)?),
            Kind::Kleene => Self::Kleene(Form::parse(f)?),
            Kind::Pushdown => Self::Pushdown(Form::parse(f)?),
            Kind::Share => Self::Share(Form::parse(f)?),
            Kind::Satisfies => Self::Satisfies(Form::parse(f)?),
            Kind::Howe => Self::Howe(Form::parse(f)?),
            Kind::Maps => Self::Maps(Form::parse(f)?),
            Kind::Classify => Self::Classify(Form::parse(f)?),
        };
        fields.finish().map(|()| statement)
    }

    /// What a person reads once the checker has accepted the claim.
    pub fn sentence(self, claim: &Claim) -> String {
        let mut text = with_statement!(self, form => form.sentence(claim));
        let Relabelling { renamed, hidden, kept } = claim.relabelling();
        let list =
            |names: &[String]| Vec::from_iter(names.iter().map(|name| quote(name))).join(", ");
        if !renamed.is_empty() {
            let pairs =
                renamed.iter().map(|[old, new]| format!("{} to {}", quote(old), quote(new)));
            text += &format!(", after renaming {}", Vec::from_iter(pairs).join(", "));
            if let Self::Reduce(reduce) | Self::Automaton(refinement::Automaton(reduce)) = self
                && reduce.is_written
            {
                text += " in the first";
            }
        }
        if !hidden.is_empty() {
            text += &format!(", with {} hidden", list(hidden));
        }
        if !kept.is_empty() {
            text += &format!(", with all actions but {} hidden", list(kept));
        }
        if let Some(label) = &claim.accept {
            text += &format!(", with {} in files read as acceptance", quote(label));
        }
        if claim.compact {
            text += ", with expressions read by the compact interpretation";
        }
        printable(&text)
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Statement::parse(self) {
            Ok(statement) => f.write_str(&statement.sentence(self)),
            Err(error) => write!(f, "nothing, since the claim is malformed: {error}"),
        }
    }
}
