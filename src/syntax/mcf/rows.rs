//! A formula as it is written, and the words that its parsers refuse.

use std::ops::Range;

use super::actions::{ActionId, Actions};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, Id, Interner, id_type};
use crate::syntax::scanner::Scanner;

id_type! {
    /// A subformula. `schemas/README.md` says how they are numbered.
    SubformulaId
}

pub enum Row {
    Truth(bool),
    /// By the place of its binder in `binders`.
    Variable(usize),
    /// The equation for this value.
    Call(i64),
    Not(SubformulaId),
    And(SubformulaId, SubformulaId),
    Or(SubformulaId, SubformulaId),
    Implies(SubformulaId, SubformulaId),
    Fixed {
        is_least: bool,
        body: SubformulaId,
    },
    /// `is_repeated` if the path has `*` or a postfix `+`.
    Modal {
        is_box: bool,
        path: SubformulaId,
        is_repeated: bool,
        body: SubformulaId,
    },
    // Regular formulas.
    Step(Actions),
    Sequence(SubformulaId, SubformulaId),
    Choice(SubformulaId, SubformulaId),
    Star(SubformulaId),
    Plus(SubformulaId),
}

impl Row {
    /// Whether it is a state formula that a reader need not look up.
    pub fn is_whole_formula(&self) -> bool {
        use Row::{Call, Choice, Plus, Sequence, Star, Step, Variable};
        !matches!(
            self,
            Variable(_) | Call(_) | Step(_) | Sequence(..) | Choice(..) | Star(_) | Plus(_)
        )
    }
}

#[derive(Default)]
pub struct Parsed {
    pub rows: Vec<Row>,
    pub spans: Vec<Range<usize>>,
    /// The rows of the fixed points, in the order in which they start.
    pub binders: Vec<SubformulaId>,
    pub equations: HashMap<i64, SubformulaId>,
    pub actions: Interner<ActionId, String>,
    pub root: SubformulaId,
}

impl Parsed {
    pub fn add(&mut self, row: Row, span: Range<usize>, limits: &Limits) -> Result<SubformulaId> {
        limits.allow_states(self.rows.len() + 1)?;
        self.rows.push(row);
        self.spans.push(span);
        Ok(SubformulaId::new(self.rows.len() - 1))
    }
}

/// Names what mCRL2 has and we lack, if that is next.
pub fn unexpected(scanner: &Scanner, expected: &str) -> Error {
    let (word, sign) = (scanner.peek_word(), scanner.peek());
    let lacking = match word {
        "val" | "forall" | "exists" => "data is",
        "sort" | "cons" | "map" | "var" | "eqn" | "act" => "declarations are",
        "inf" | "sup" | "sum" => "quantitative formulas are",
        "delay" | "yaled" => "time is",
        _ if sign == Some('@') => "time is",
        _ => return scanner.expected(expected),
    };
    let word = if word.is_empty() { "@" } else { word };
    scanner.error(format!("`{word}`: {lacking} not supported in formulas"))
}

pub fn is_name(word: &str) -> bool {
    const RESERVED: [&str; 13] = [
        "true", "false", "mu", "nu", "val", "forall", "exists", "delay", "yaled", "inf", "sup",
        "sum", "nil",
    ];
    word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !RESERVED.contains(&word)
}
