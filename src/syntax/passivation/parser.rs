//! The parser of HOP and HOπP. It keeps its own stack, so nesting costs no recursion.
//!
//! ```text
//! sum     = par { "+" par }
//! par     = unary { "|" unary }
//! unary   = "0" | Variable | "(" sum ")" | name "[" sum "]" | "!" unary
//!         | "new" name { [ "," ] name } "." unary
//!         | ( "tau" | name | "'" name ) [ "." unary ]
//!         | ( name "(" Variable ")" | "'" name "<" sum ">" ) [ [ "." ] unary ]
//! ```

use super::{Calculus, NodeId, Operator, Symbol, Terms};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::HashMap;
use crate::syntax::scanner::{Scanner, is_word_character};
use crate::syntax::source::Source;

/// The variable that stands for the hole of a context.
pub const HOLE: &str = "□";

/// What a text is meant to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A term without free variables.
    Process,
    /// Any term.
    Open,
    /// A process with one hole, under nothing but `|`, localities and restrictions.
    Context,
}

pub fn is_variable(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.chars().all(is_word_character)
}

/// A letter with a bar is a co-name in the papers, so it must not pass for a name of its own.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase() && !"νāēīōūȳḡ".contains(c))
        && word.chars().all(is_word_character)
        && !["tau", "τ", "new"].contains(&word)
}

pub fn parse(
    source: &Source,
    calculus: Calculus,
    role: Role,
    terms: &mut Terms,
    limits: &Limits,
) -> Result<NodeId> {
    limits.allow_term(&source.text)?;
    let scanner = Scanner::new(source);
    let (stack, bound) = (Vec::new(), HashMap::default());
    let mut parser = Parser { scanner, calculus, role, terms, stack, bound, has_hole: false };
    loop {
        let operand = parser.begin()?;
        limits.allow_nesting(parser.stack.len()).map_err(|cause| parser.scanner.error(cause))?;
        if let Some(operand) = operand
            && let Some(whole) = parser.finish(operand)?
        {
            return match parser.scanner.peek() {
                Some(_) => Err(parser.scanner.expected("an operator")),
                None if role == Role::Context && !parser.has_hole => {
                    Err(parser.scanner.error("a context needs a hole, written `□` or `_`"))
                }
                None => Ok(whole),
            };
        }
    }
}

/// What waits for the next operand.
enum Pending {
    /// An operator, and its first operand if it has two.
    Operator(Operator, Option<NodeId>),
    /// An open bracket at an offset, and the locality or output that it belongs to.
    Bracket(usize, Option<Operator>),
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    calculus: Calculus,
    role: Role,
    terms: &'a mut Terms,
    stack: Vec<Pending>,
    /// How many binders of each symbol are on the stack.
    bound: HashMap<Symbol, usize>,
    has_hole: bool,
}

impl Parser<'_> {
    /// Reads a whole operand, or else what opens one.
    fn begin(&mut self) -> Result<Option<NodeId>> {
        let (word, offset) = (self.scanner.peek_word(), self.scanner.offset());
        if self.scanner.eat("(") {
            self.stack.push(Pending::Bracket(offset, None));
        } else if self.scanner.eat("!") {
            self.push(Operator::Bang, None);
        } else if self.scanner.eat_word("new") || self.scanner.eat("ν") {
            self.restrictions(offset)?;
        } else if self.scanner.eat_word("0") {
            return Ok(Some(self.terms.add(Operator::Nil, [])));
        } else if self.scanner.eat_word("tau") || self.scanner.eat_word("τ") {
            return Ok(self.continuation(Operator::Tau, None));
        } else if self.role == Role::Context
            && (self.scanner.eat_word("_") || self.scanner.eat(HOLE))
        {
            return self.hole(offset).map(Some);
        } else if is_variable(word) {
            let variable = self.terms.symbol(word);
            if self.role != Role::Open && self.bound.get(&variable).is_none_or(|&count| count == 0)
            {
                let cause = format!("no input binds `{word}`; a capitalised name is a variable");
                return Err(self.scanner.error(cause));
            }
            self.scanner.skip(word.len());
            return Ok(Some(self.terms.add(Operator::Variable(variable), [])));
        } else if self.scanner.eat("'") {
            let name = self.name("a name")?;
            let offset = self.scanner.offset();
            if !self.scanner.eat("<") && !self.scanner.eat("⟨") {
                return Ok(self.continuation(Operator::Coprefix(name), None));
            }
            self.stack.push(Pending::Bracket(offset, Some(Operator::Output(name))));
        } else {
            let name = self.name("a process")?;
            return self.after_name(name);
        }
        Ok(None)
    }

    fn after_name(&mut self, name: Symbol) -> Result<Option<NodeId>> {
        let offset = self.scanner.offset();
        if self.scanner.eat("[") {
            self.stack.push(Pending::Bracket(offset, Some(Operator::Locality(name))));
            return Ok(None);
        }
        if matches!(self.scanner.peek(), Some('<' | '⟨')) {
            return Err(self.scanner.error("an output is on a co-name, as in `'a<P>.Q`"));
        }
        if !self.scanner.eat("(") {
            return Ok(self.continuation(Operator::Prefix(name), None));
        }
        let word = self.scanner.peek_word();
        if !is_variable(word) {
            return Err(self.scanner.expected("a variable, which starts with a capital"));
        }
        self.scanner.skip(word.len());
        self.scanner.expect(")")?;
        let variable = self.terms.symbol(word);
        Ok(self.continuation(Operator::Input(name, variable), None))
    }

    fn name(&mut self, what: &str) -> Result<Symbol> {
        let word = self.scanner.peek_word();
        if word.is_empty() {
            return Err(self.scanner.expected(what));
        }
        if !is_name(word) {
            return Err(self.scanner.error(format!(
                "`{word}` is no name; a name starts with a small letter, and its co-name is `'a`"
            )));
        }
        self.scanner.skip(word.len());
        Ok(self.terms.symbol(word))
    }

    fn restrictions(&mut self, offset: usize) -> Result<()> {
        if self.calculus == Calculus::Hop {
            return Err(self.scanner.source.error(offset, "HOP has no restriction; `hopi:` has"));
        }
        loop {
            let name = self.name("a name")?;
            self.push(Operator::New(name), None);
            if self.dot() {
                return Ok(());
            }
            if !self.scanner.eat(",") && self.scanner.peek_word().is_empty() {
                return Err(self.scanner.expected("`.`"));
            }
        }
    }

    fn hole(&mut self, offset: usize) -> Result<NodeId> {
        let evaluates = |pending: &Pending| match *pending {
            Pending::Operator(operator, _) => matches!(operator, Operator::Par | Operator::New(_)),
            Pending::Bracket(_, operator) => matches!(operator, None | Some(Operator::Locality(_))),
        };
        if std::mem::replace(&mut self.has_hole, true) || !self.stack.iter().all(evaluates) {
            let cause = "a context has one hole, under nothing but `|`, localities and `new`";
            return Err(self.scanner.source.error(offset, cause));
        }
        let hole = self.terms.symbol(HOLE);
        Ok(self.terms.add(Operator::Variable(hole), []))
    }

    fn dot(&mut self) -> bool {
        [".", "·", "⋅"].iter().any(|dot| self.scanner.eat(dot))
    }

    /// After a prefix: waits for what follows it, or gives the term if `.0` is left out.
    fn continuation(&mut self, operator: Operator, message: Option<NodeId>) -> Option<NodeId> {
        // The papers write no dot after a closing bracket.
        let is_dotless = matches!(operator, Operator::Input(..) | Operator::Output(_))
            && self.scanner.peek().is_some_and(|c| is_word_character(c) || "(!".contains(c));
        self.push(operator, message);
        (!self.dot() && !is_dotless).then(|| self.terms.add(Operator::Nil, []))
    }

    fn push(&mut self, operator: Operator, first: Option<NodeId>) {
        if let Some(binder) = operator.binder() {
            *self.bound.entry(binder).or_default() += 1;
        }
        self.stack.push(Pending::Operator(operator, first));
    }

    /// Gives `term` to the waiting operators, up to a bracket or one that `stops`.
    fn reduce(&mut self, mut term: NodeId, stops: impl Fn(Operator) -> bool) -> NodeId {
        while let Some(&Pending::Operator(operator, first)) = self.stack.last()
            && !stops(operator)
        {
            self.stack.pop();
            if let Some(count) = operator.binder().and_then(|binder| self.bound.get_mut(&binder)) {
                *count -= 1;
            }
            term = self.terms.add(operator, Vec::from_iter(first.into_iter().chain([term])));
        }
        term
    }

    /// Ends an operand, and any brackets after it. Gives the whole term if no operand follows.
    fn finish(&mut self, mut term: NodeId) -> Result<Option<NodeId>> {
        loop {
            term = self.reduce(term, |operator| operator == Operator::Sum);
            if self.scanner.eat("|") || self.scanner.eat("∣") {
                self.push(Operator::Par, Some(term));
                return Ok(None);
            }
            term = self.reduce(term, |_| false);
            if self.scanner.peek() == Some('+') && self.calculus == Calculus::Hopi {
                return Err(self.scanner.error("HOπP has no sum; `hop:` has"));
            }
            if self.scanner.eat("+") {
                self.push(Operator::Sum, Some(term));
                return Ok(None);
            }
            let Some(Pending::Bracket(offset, owner)) = self.stack.pop() else {
                return Ok(Some(term));
            };
            if self.scanner.peek().is_none() {
                return Err(self.scanner.source.error(offset, "this bracket is not closed"));
            }
            match owner {
                None => self.scanner.expect(")")?,
                Some(output @ Operator::Output(_)) => {
                    if !self.scanner.eat("⟩") {
                        self.scanner.expect(">")?;
                    }
                    let Some(nil) = self.continuation(output, Some(term)) else { return Ok(None) };
                    term = nil;
                }
                Some(locality) => {
                    self.scanner.expect("]")?;
                    term = self.terms.add(locality, [term]);
                }
            }
        }
    }
}
