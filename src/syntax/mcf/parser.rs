//! The parser of state formulas. It keeps its own stack, so nesting costs no recursion.
//!
//! ```text
//! text    = formula | "form" formula ";" | equations
//! formula = "true" | "false" | Variable | "(" formula ")" | "!" formula
//!         | "<" path ">" formula | "[" path "]" formula
//!         | formula ( "&&" | "||" | "=>" ) formula | ( "mu" | "nu" ) Variable "." formula
//! ```
//!
//! Those bind ever less tightly, and to the right. `equations` is the one use of data that is read.
//! It is how we write a formula with shared parts, since mCRL2 has no abbreviations:
//!
//! ```text
//! nu F(n: Int = 0). (val(n == 0) => (formula)) && (val(n == 1) => (formula)) && ...
//! ```
//!
//! The first may use any other as `F(1)`, and the others those between the first and themselves. So
//! nothing is recursive.

use super::paths;
use super::rows::{Parsed, Row, SubformulaId, is_name, unexpected};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::scanner::Scanner;
use crate::syntax::source::Source;

/// An operator that waits for its last operand.
enum Waiting<'a> {
    Not,
    Modal {
        is_box: bool,
        path: SubformulaId,
        is_repeated: bool,
    },
    /// With its place in `INFIX`.
    Infix(usize, SubformulaId),
    Fixed {
        is_least: bool,
        variable: &'a str,
    },
    Bracket,
}

type Binary = fn(SubformulaId, SubformulaId) -> Row;

/// From the loosest to the tightest.
const INFIX: [(&str, Binary); 3] = [("=>", Row::Implies), ("||", Row::Or), ("&&", Row::And)];

struct Parser<'a> {
    scanner: Scanner<'a>,
    limits: &'a Limits,
    parsed: Parsed,
    /// Each with the offset at which its formula starts.
    waiting: Vec<(Waiting<'a>, usize)>,
    /// For each variable, its binders that are open.
    bound: HashMap<&'a str, Vec<usize>>,
    /// The name of the equations, and the uses of them that are still to be looked up.
    name: Option<&'a str>,
    calls: Vec<(i64, usize)>,
}

pub fn parse(source: &Source, limits: &Limits) -> Result<Parsed> {
    let (parsed, waiting, bound, name, calls) = Default::default();
    let scanner = Scanner::new(source);
    let mut parser = Parser { scanner, limits, parsed, waiting, bound, name, calls };
    let mut ahead = parser.scanner.clone();
    let name = ahead.eat_word("nu").then(|| ahead.peek_word());
    parser.parsed.root = if name.is_some_and(|name| ahead.eat(name) && ahead.eat("(")) {
        (parser.scanner, parser.name) = (ahead, name);
        parser.equations()?
    } else if parser.scanner.eat_word("form") {
        let root = parser.formula()?;
        parser.scanner.expect(";").map(|()| root)?
    } else {
        parser.formula()?
    };
    match parser.scanner.peek() {
        None => Ok(parser.parsed),
        Some(_) => Err(unexpected(&parser.scanner, "`&&`, `||` or `=>`")),
    }
}

const PARAMETERS: &str = "data is not supported in formulas, and so no parameter of a fixed point";

impl<'a> Parser<'a> {
    fn formula(&mut self) -> Result<SubformulaId> {
        loop {
            let start = self.scanner.offset();
            if let Some(row) = self.begin()? {
                let operand = self.parsed.add(row, start..self.scanner.offset(), self.limits)?;
                if let Some(whole) = self.end(operand, start)? {
                    return Ok(whole);
                }
            }
        }
    }

    /// Reads an operand that has no parts, or else an operator that opens one.
    fn begin(&mut self) -> Result<Option<Row>> {
        let (word, start) = (self.scanner.peek_word(), self.scanner.offset());
        let opened = match (word, self.scanner.peek()) {
            ("true" | "false", _) => {
                self.scanner.skip(word.len());
                return Ok(Some(Row::Truth(word == "true")));
            }
            ("mu" | "nu", _) => {
                self.scanner.skip(word.len());
                let variable = self.scanner.peek_word();
                if !is_name(variable) {
                    return Err(self.scanner.expected("a variable"));
                }
                self.scanner.skip(variable.len());
                if self.scanner.peek() == Some('(') {
                    return Err(self.scanner.error(PARAMETERS));
                }
                self.scanner.expect(".")?;
                self.bound.entry(variable).or_default().push(self.parsed.binders.len());
                self.parsed.binders.push(SubformulaId(0));
                Waiting::Fixed { is_least: word == "mu", variable }
            }
            (_, Some(sign @ ('<' | '['))) => {
                self.scanner.skip(1);
                let (path, is_repeated) =
                    paths::parse(&mut self.scanner, &mut self.parsed, self.limits)?;
                let closing = if sign == '<' { ">" } else { "]" };
                if !self.scanner.eat(closing) {
                    return Err(unexpected(&self.scanner, &format!("`{closing}`")));
                }
                Waiting::Modal { is_box: sign == '[', path, is_repeated }
            }
            _ if self.scanner.eat("!") => Waiting::Not,
            _ if self.scanner.eat("(") => Waiting::Bracket,
            _ => return self.variable(word).map(Some),
        };
        self.waiting.push((opened, start));
        self.limits.allow_nesting(self.waiting.len()).map_err(|cause| self.scanner.error(cause))?;
        Ok(None)
    }

    fn variable(&mut self, word: &str) -> Result<Row> {
        let start = self.scanner.offset();
        if let Some(&binder) = self.bound.get(word).and_then(|binders| binders.last()) {
            self.scanner.skip(word.len());
            return Ok(Row::Variable(binder));
        } else if self.name != Some(word) {
            let known = if is_name(word) { "a formula or a bound variable" } else { "a formula" };
            return Err(unexpected(&self.scanner, known));
        }
        self.scanner.skip(word.len());
        let value = self.integer_between(&["("], &[")"])?;
        self.calls.push((value, start));
        Ok(Row::Call(value))
    }

    /// Applies the operators that wait for an operand, until another operand is due. Returns the
    /// whole formula once it has ended.
    fn end(&mut self, mut f: SubformulaId, mut start: usize) -> Result<Option<SubformulaId>> {
        loop {
            let level = INFIX.iter().position(|(sign, _)| self.scanner.clone().eat(sign));
            let is_due = |waiting: &Waiting| match *waiting {
                Waiting::Not | Waiting::Modal { .. } => true,
                Waiting::Infix(own, _) => Some(own) > level,
                Waiting::Fixed { .. } | Waiting::Bracket => level.is_none(),
            };
            let Some((waiting, opening)) = self.waiting.pop_if(|top| is_due(&top.0)) else {
                let Some(level) = level else { return Ok(Some(f)) };
                self.scanner.skip(INFIX[level].0.len());
                self.waiting.push((Waiting::Infix(level, f), start));
                return Ok(None);
            };
            start = opening;
            let row = match waiting {
                Waiting::Bracket if self.scanner.eat(")") => continue,
                Waiting::Bracket => return Err(unexpected(&self.scanner, "`)`")),
                Waiting::Not => Row::Not(f),
                Waiting::Modal { is_box, path, is_repeated } => {
                    Row::Modal { is_box, path, is_repeated, body: f }
                }
                Waiting::Infix(level, left) => INFIX[level].1(left, f),
                Waiting::Fixed { is_least, variable } => {
                    if let Some(binder) = self.bound.get_mut(variable).and_then(Vec::pop) {
                        self.parsed.binders[binder] = SubformulaId::new(self.parsed.rows.len());
                    }
                    Row::Fixed { is_least, body: f }
                }
            };
            f = self.parsed.add(row, start..self.scanner.offset(), self.limits)?;
        }
    }

    fn tokens(&mut self, tokens: &[&str]) -> Result<()> {
        let is_next = |token: &&str| {
            self.scanner.eat_word(token)
                || self.scanner.peek_word().is_empty() && self.scanner.eat(token)
        };
        if tokens.iter().all(is_next) { Ok(()) } else { Err(self.scanner.error(PARAMETERS)) }
    }

    fn integer_between(&mut self, before: &[&str], after: &[&str]) -> Result<i64> {
        self.tokens(before)?;
        let (sign, digits) = (if self.scanner.eat("-") { -1 } else { 1 }, self.scanner.peek_word());
        let value: i64 = digits.parse().map_err(|_| self.scanner.error(PARAMETERS))?;
        self.scanner.skip(digits.len());
        self.tokens(after).map(|()| sign * value)
    }

    /// What follows `nu F(`. Gives the first equation.
    fn equations(&mut self) -> Result<SubformulaId> {
        let n = self.scanner.peek_word();
        if !is_name(n) {
            return Err(self.scanner.expected("a parameter"));
        }
        let first = self.integer_between(&[n, ":", "Int", "="], &[")", "."])?;
        let head = ["(", "val", "(", n, "=="];
        if self.integer_between(&head, &[")", "=>"])? != first {
            return Err(self.scanner.error(PARAMETERS));
        }
        let root = self.formula()?;
        self.scanner.expect(")")?;
        let first_calls = std::mem::take(&mut self.calls);
        while self.scanner.eat("&&") {
            let value = self.integer_between(&head, &[")", "=>"])?;
            let body = self.formula()?;
            self.look_up_calls()?;
            if self.parsed.equations.insert(value, body).is_some() || value == first {
                return Err(self.scanner.error(PARAMETERS));
            }
            self.scanner.expect(")")?;
        }
        self.calls = first_calls;
        self.look_up_calls().map(|()| root)
    }

    fn look_up_calls(&mut self) -> Result<()> {
        match self.calls.drain(..).find(|(value, _)| !self.parsed.equations.contains_key(value)) {
            Some((_, offset)) => Err(self.scanner.source.error(offset, PARAMETERS)),
            None => Ok(()),
        }
    }
}
