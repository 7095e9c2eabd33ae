//! The parser of regular formulas, and of the action formulas in them.
//!
//! ```text
//! path    = actions | "(" path ")" | path ( "*" | "+" ) | path "." path | path "+" path
//! actions = "true" | "false" | label | "(" actions ")" | "!" actions
//!         | actions ( "&&" | "||" | "=>" ) actions
//! label   = quoted | action { "|" action }
//! action  = name [ "(" values ")" ]
//! ```

use super::actions::{Actions, key};
use super::rows::{Parsed, Row, SubformulaId, is_name, unexpected};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::scanner::Scanner;

/// From the loosest to the tightest, after the bracket.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Bracket,
    Choice,
    Sequence,
    Star,
    Plus,
    Implies,
    Or,
    And,
    Not,
}

const SIGNS: [(&str, Operator); 6] = [
    ("+", Operator::Choice),
    (".", Operator::Sequence),
    ("*", Operator::Star),
    ("=>", Operator::Implies),
    ("||", Operator::Or),
    ("&&", Operator::And),
];

/// An action formula gets its row only once no operator on actions can take it.
enum Operand {
    Actions(Actions),
    Path(SubformulaId),
}

struct Parser<'p, 'a> {
    scanner: &'p mut Scanner<'a>,
    parsed: &'p mut Parsed,
    limits: &'p Limits,
    /// Each with its left operand, if it has one.
    waiting: Vec<(Operator, Option<Operand>)>,
    is_repeated: bool,
}

/// The row of a regular formula, and whether any part of it is repeated.
pub fn parse(
    scanner: &mut Scanner,
    parsed: &mut Parsed,
    limits: &Limits,
) -> Result<(SubformulaId, bool)> {
    let mut parser = Parser { scanner, parsed, limits, waiting: Vec::new(), is_repeated: false };
    loop {
        if parser.scanner.eat("(") {
            parser.waiting.push((Operator::Bracket, None));
        } else if parser.scanner.eat("!") {
            parser.waiting.push((Operator::Not, None));
        } else {
            let actions = parser.atom()?;
            if let Some(whole) = parser.end(Operand::Actions(actions))? {
                return Ok((parser.path(whole)?, parser.is_repeated));
            }
        }
        limits.allow_nesting(parser.waiting.len()).map_err(|cause| parser.scanner.error(cause))?;
    }
}

impl Parser<'_, '_> {
    fn add(&mut self, row: Row) -> Result<SubformulaId> {
        self.parsed.add(row, self.scanner.offset()..self.scanner.offset(), self.limits)
    }

    fn path(&mut self, operand: Operand) -> Result<SubformulaId> {
        match operand {
            Operand::Actions(actions) => self.add(Row::Step(actions)),
            Operand::Path(row) => Ok(row),
        }
    }

    fn actions(&self, operand: Operand) -> Result<Actions> {
        let cause = "`!`, `&&`, `||` and `=>` apply to actions, and not to regular formulas";
        match operand {
            Operand::Actions(actions) => Ok(actions),
            Operand::Path(_) => Err(self.scanner.error(cause)),
        }
    }

    fn atom(&mut self) -> Result<Actions> {
        if self.scanner.eat_word("true") {
            return Ok(Actions::only(None).not());
        } else if self.scanner.eat_word("false") {
            return Ok(Actions::only(None));
        }
        let label = match self.scanner.quoted()? {
            Some(label) => label,
            None => {
                let mut label = self.action()?;
                while !self.scanner.clone().eat("||") && self.scanner.eat("|") {
                    label += "|";
                    label += &self.action()?;
                }
                label
            }
        };
        self.limits.allow_states(self.parsed.actions.len() + 1)?;
        Ok(Actions::only(Some(self.parsed.actions.intern(key(&label)))))
    }

    /// Its arguments are not parsed, since they are compared as text.
    fn action(&mut self) -> Result<String> {
        let name = self.scanner.peek_word();
        if !is_name(name) {
            return Err(unexpected(self.scanner, "an action"));
        }
        self.scanner.skip(name.len());
        if self.scanner.peek() != Some('(') {
            return Ok(name.to_owned());
        }
        let (source, start, mut depth) = (self.scanner.source, self.scanner.offset(), 0_usize);
        let length = source.text[start..].find(|c: char| {
            depth = depth + usize::from(c == '(') - usize::from(c == ')');
            depth == 0
        });
        let length = length.ok_or_else(|| self.scanner.error("this bracket is not closed"))?;
        let arguments = &source.text[start..=start + length];
        if let Some(offset) = arguments.find(['%', '#', '"']).or_else(|| arguments.find("//")) {
            let cause = "no comment or quote may start in arguments; put the whole label in quotes";
            return Err(source.error(start + offset, cause));
        }
        self.scanner.skip(arguments.len());
        Ok(format!("{name}{arguments}"))
    }

    /// The operator that is next, and its length. A `+` is a choice if an operand follows it.
    fn operator(&self) -> Option<(Operator, usize)> {
        let mut ahead = self.scanner.clone();
        let &(sign, operator) = SIGNS.iter().find(|(sign, _)| ahead.eat(sign))?;
        let is_last =
            operator == Operator::Choice && ahead.peek().is_none_or(|c| ".+*)]>".contains(c));
        Some((if is_last { Operator::Plus } else { operator }, sign.len()))
    }

    /// Applies the operators that wait for an operand, until another operand is due. Returns the
    /// whole formula once it has ended.
    fn end(&mut self, mut x: Operand) -> Result<Option<Operand>> {
        loop {
            let next = self.operator();
            let is_due = |own: Operator| match next {
                Some((next, _)) => own > next || own == next && own == Operator::Choice,
                None => true,
            };
            if let Some((operator, left)) = self.waiting.pop_if(|top| is_due(top.0)) {
                x = self.apply(operator, left, x)?;
                continue;
            }
            let Some((operator, length)) = next else { return Ok(Some(x)) };
            if operator <= Operator::Plus {
                x = Operand::Path(self.path(x)?);
            }
            self.scanner.skip(length);
            if !matches!(operator, Operator::Star | Operator::Plus) {
                self.waiting.push((operator, Some(x)));
                return Ok(None);
            }
            x = self.apply(operator, None, x)?;
        }
    }

    fn apply(&mut self, operator: Operator, left: Option<Operand>, x: Operand) -> Result<Operand> {
        self.is_repeated |= matches!(operator, Operator::Star | Operator::Plus);
        let row = match (operator, left) {
            (Operator::Bracket, _) if self.scanner.eat(")") => return Ok(x),
            (Operator::Bracket, _) => return Err(unexpected(self.scanner, "`)`")),
            (Operator::Star, _) => Row::Star(self.path(x)?),
            (Operator::Plus, _) => Row::Plus(self.path(x)?),
            (Operator::Choice, Some(left)) => Row::Choice(self.path(left)?, self.path(x)?),
            (Operator::Sequence, Some(left)) => Row::Sequence(self.path(left)?, self.path(x)?),
            (_, None) => return Ok(Operand::Actions(self.actions(x)?.not())),
            (_, Some(left)) => {
                let (a, b) = (self.actions(left)?, self.actions(x)?);
                return Ok(Operand::Actions(match operator {
                    Operator::And => a.and(b),
                    Operator::Or => a.or(b),
                    _ => a.not().or(b),
                }));
            }
        };
        self.add(row).map(Operand::Path)
    }
}
