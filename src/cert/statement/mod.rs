//! A claim with just the fields of its kind. Sentence, rule and prover all take it apart without
//! `..`, so none of them can ignore an option.
//!
//! What a statement is about, its subjects and its result, stays in the [`Claim`]. A question is a
//! statement too, with the verdict `holds` and with `None` for what is still to be found.

pub mod bisimulation;
mod fields;
pub mod loops;
pub mod milner;
pub mod passivation;
pub mod sharing;
pub mod values;

use std::fmt;

use self::fields::{Fields, Form};
use super::claim::{Claim, Equivalence, Kind};
use crate::error::{Result, printable};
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
    Spectrum(bisimulation::Spectrum),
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
}

impl<'a> Statement<'a> {
    pub fn parse(claim: &'a Claim) -> Result<Self> {
        let (mut fields, is_pair) = (Fields::new(claim), claim.subjects.len() == 2);
        let f = &mut fields;
        let statement = match claim.kind {
            // Two such processes are compared by other bisimilarities than those of their graphs.
            Kind::Equiv if claim.is_higher_order() => Self::Game(Form::parse(f)?),
            Kind::Equiv if claim.mentions(&[Language::Letrec]) => Self::Unfoldings(Form::parse(f)?),
            Kind::Equiv if claim.equivalence == Some(Equivalence::All) => {
                Self::Spectrum(Form::parse(f)?)
            }
            Kind::Equiv => Self::Equiv(Form::parse(f)?),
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
            Kind::Howe => Self::Howe(Form::parse(f)?),
        };
        fields.finish().map(|()| statement)
    }

    /// What a person reads once the checker has accepted the claim.
    pub fn sentence(self, claim: &Claim) -> String {
        let mut text = with_statement!(self, form => form.sentence(claim));
        if !claim.tau.is_empty() {
            let hidden: Vec<String> = claim.tau.iter().map(|name| quote(name)).collect();
            text += &format!(", with {} hidden", hidden.join(", "));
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
