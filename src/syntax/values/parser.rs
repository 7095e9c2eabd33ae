//! The parser of specifications. It keeps its own stack, so nesting costs no recursion.
//!
//! ```text
//! text     = { declaration | equation } "init" sum | { declaration } sum
//! equation = Name [ "(" range { "," range } ")" ] "=" sum
//! sum      = summand { "+" summand }
//! summand  = { atom "^" | atom "->" | "sum" range { "," range } "." } chain
//! chain    = factor { ( "." | ";" | "*;" ) factor }
//! factor   = { action "." } ( "0" | "1" | action | Name | "(" sum ")" ) { "*" }
//! ```

use super::reader::{Atom, Reader, Repetition, applied};
use super::{NameId, Node, Specification, TermId, ValueId};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::label::{self, LabelId};
use crate::syntax::source::Source;

const DOTS: [&str; 3] = [".", "·", "⋅"];

type Binary = fn(TermId, TermId) -> Node;

/// A term, and what guardedness needs to know of this occurrence of it.
#[derive(Clone, Copy)]
struct Operand {
    term: TermId,
    /// Whether its form shows that it cannot accept before it has moved.
    must_move: bool,
    /// Where it has a name that no action guards.
    unguarded: Option<usize>,
}

/// An operator that waits for its last operand.
enum Waiting<'a> {
    Prefix(LabelId),
    Chain(Binary, Operand),
    Valued(fn(ValueId, TermId) -> Node, ValueId),
    /// `sum`, with the summands that have been read.
    Indexed(Repetition<'a>, Option<Operand>),
    Sum(Operand),
    Bracket,
}

struct Parser<'a> {
    reader: Reader<'a>,
    limits: &'a Limits,
    specification: Specification,
    /// Each with its offset, innermost last.
    waiting: Vec<(Waiting<'a>, usize)>,
    brackets: usize,
    bodies: HashMap<NameId, TermId>,
}

pub fn parse(source: &Source, limits: &Limits) -> Result<Specification> {
    limits.allow_term(&source.text)?;
    let mut parser = Parser {
        reader: Reader::new(source, limits),
        limits,
        specification: Specification::default(),
        waiting: Vec::new(),
        brackets: 0,
        bodies: HashMap::default(),
    };
    while parser.reader.declaration()? || parser.equation()? {}
    if !parser.reader.scanner.eat_word("init") && !parser.bodies.is_empty() {
        return Err(parser.reader.scanner.expected("an operator, an equation or `init`"));
    }
    parser.specification.init = parser.sum()?.term;
    if parser.reader.scanner.peek().is_some() {
        return Err(parser.reader.scanner.expected("an operator"));
    }
    let Parser { mut specification, bodies, .. } = parser;
    for id in ids::<NameId>(specification.names.len()) {
        let Some(&body) = bodies.get(&id) else {
            let (name, term) =
                (&specification.names[id], specification.nodes.intern(Node::Name(id)));
            let cause = format!("`{name}` has no equation; if it is an action, write it in quotes");
            return Err(source.error(specification.offsets[term], cause));
        };
        specification.bodies.push(body);
    }
    Ok(specification)
}

impl Parser<'_> {
    fn error(&self, offset: usize, cause: impl std::fmt::Display) -> Error {
        self.reader.scanner.source.error(offset, cause)
    }

    /// Reads an equation, if one is next.
    fn equation(&mut self) -> Result<bool> {
        let mut ahead = self.reader.scanner.clone();
        let (word, offset) = (ahead.peek_word(), ahead.offset());
        ahead.skip(word.len());
        let has_parameters = word.starts_with(char::is_uppercase) && ahead.eat("(");
        if word.is_empty() || !has_parameters && ahead.peek() != Some('=') {
            return Ok(false);
        }
        if !word.starts_with(char::is_uppercase) {
            return Err(self.error(offset, "the name of an equation begins with a capital"));
        }
        self.reader.scanner = ahead;
        let mut ranges = Vec::new();
        if has_parameters {
            ranges = self.reader.list(Reader::range)?;
            self.reader.scanner.expect(")")?;
        }
        self.reader.scanner.expect("=")?;
        let mut repetition = self.reader.repeat(ranges)?;
        loop {
            let name = applied(word, repetition.values());
            let id = self.specification.names.intern(name.clone());
            let body = self.sum()?;
            if let Some(offset) = body.unguarded {
                let cause = "is unguarded: a name in an equation must come after an action";
                return Err(self.error(offset, format!("the equation of `{name}` {cause}")));
            }
            if self.bodies.insert(id, body.term).is_some() {
                return Err(self.error(offset, format!("`{name}` has two equations")));
            }
            if !self.reader.again(&mut repetition)? {
                return Ok(true);
            }
        }
    }

    fn add(&mut self, node: Node, offset: usize) -> TermId {
        let term = self.specification.nodes.intern(node);
        if term.index() == self.specification.offsets.len() {
            self.specification.offsets.push(offset);
        }
        term
    }

    fn leaf(&mut self, node: Node, offset: usize) -> Operand {
        let must_move = matches!(node, Node::Zero | Node::Prefix(..));
        let unguarded = matches!(node, Node::Name(_)).then_some(offset);
        Operand { term: self.add(node, offset), must_move, unguarded }
    }

    fn binary(&mut self, operator: Binary, x: Operand, y: Operand, offset: usize) -> Operand {
        let node = operator(x.term, y.term);
        let (must_move, guards_y) = match node {
            Node::Sum(..) => (x.must_move && y.must_move, false),
            Node::BinaryStar(..) => (y.must_move, false),
            _ => (x.must_move || y.must_move, x.must_move),
        };
        let unguarded = x.unguarded.or(y.unguarded.filter(|_| !guards_y));
        Operand { term: self.add(node, offset), must_move, unguarded }
    }

    fn sum(&mut self) -> Result<Operand> {
        loop {
            if let Some(operand) = self.begin()?
                && let Some(whole) = self.end(operand)?
            {
                return Ok(whole);
            }
        }
    }

    /// Reads an operand that has no parts, or else an operator that opens one.
    fn begin(&mut self) -> Result<Option<Operand>> {
        let offset = self.reader.scanner.offset();
        let opened = if self.reader.scanner.eat("(") {
            self.brackets += 1;
            self.limits.allow_nesting(self.brackets).map_err(|cause| self.error(offset, cause))?;
            Waiting::Bracket
        } else if self.reader.eat_binder("sum") || self.reader.scanner.eat("∑") {
            let ranges = self.reader.list(Reader::range)?;
            if !self.reader.eat_any(&DOTS) {
                return Err(self.reader.scanner.expected("`.`"));
            }
            Waiting::Indexed(self.reader.repeat(ranges)?, None)
        } else {
            let Atom { text, is_literal, .. } = self.reader.atom("a term")?;
            if self.reader.eat_any(&["^", "∧"]) {
                Waiting::Valued(Node::Signal, self.specification.values.intern(text))
            } else if self.reader.eat_any(&["->", "→", ":→", ":->"]) {
                Waiting::Valued(Node::Guard, self.specification.values.intern(text))
            } else if !is_literal && let Some(node) = self.constant(&text, offset)? {
                return Ok(Some(self.leaf(node, offset)));
            } else {
                let action = self.specification.actions.intern(label::normalise(&text));
                if !self.reader.eat_any(&DOTS) {
                    let one = self.add(Node::One, offset);
                    return Ok(Some(self.leaf(Node::Prefix(action, one), offset)));
                }
                Waiting::Prefix(action)
            }
        };
        if let (Waiting::Valued(..) | Waiting::Indexed(..), Some((before, _))) =
            (&opened, self.waiting.last())
            && let Waiting::Prefix(_) | Waiting::Chain(..) = before
        {
            let cause = "a signal, guard or `sum` needs brackets here, as in `a.(d ^ x)`";
            return Err(self.error(offset, cause));
        }
        self.waiting.push((opened, offset));
        Ok(None)
    }

    /// What a word means, unless it is an action.
    fn constant(&mut self, word: &str, offset: usize) -> Result<Option<Node>> {
        Ok(match word {
            "0" => Some(Node::Zero),
            "1" => Some(Node::One),
            _ if word.starts_with(char::is_uppercase) => {
                Some(Node::Name(self.specification.names.intern(word.to_owned())))
            }
            _ if word != "init" && word.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                None
            }
            _ => {
                let cause =
                    format!("expected a term; if `{word}` is an action, write it in quotes");
                return Err(self.error(offset, cause));
            }
        })
    }

    /// Applies the operators that wait for an operand, tightest first, until another operand is
    /// due. Returns the whole term once it has ended.
    fn end(&mut self, mut x: Operand) -> Result<Option<Operand>> {
        loop {
            let offset = self.reader.scanner.offset();
            let mut ahead = self.reader.scanner.clone();
            let is_binary_star = ahead.eat("*;") || ahead.eat("∗;");
            if !is_binary_star && self.reader.eat_any(&["*", "∗"]) {
                x = Operand { term: self.add(Node::Star(x.term), offset), must_move: false, ..x };
                continue;
            }
            while let Some(&(Waiting::Prefix(action), offset)) = self.waiting.last() {
                x = self.leaf(Node::Prefix(action, x.term), offset);
                self.waiting.pop();
            }
            if let Some(&(Waiting::Chain(operator, left), offset)) = self.waiting.last() {
                x = self.binary(operator, left, x, offset);
                self.waiting.pop();
            }
            let chains: [(&[&str], Binary); 3] = [
                (&DOTS, Node::Product),
                (&[";"], Node::Sequence),
                (&["*;", "∗;"], Node::BinaryStar),
            ];
            if let Some((_, operator)) = chains.iter().find(|(signs, _)| self.reader.eat_any(signs))
            {
                self.waiting.push((Waiting::Chain(*operator, x), offset));
                return Ok(None);
            }
            let Some(summands) = self.end_summand(x)? else { return Ok(None) };
            x = summands;
            if self.reader.scanner.eat("+") {
                self.waiting.push((Waiting::Sum(x), offset));
                return Ok(None);
            }
            let Some((_bracket, opening)) = self.waiting.pop() else { return Ok(Some(x)) };
            if self.reader.scanner.peek().is_none() {
                return Err(self.error(opening, "this bracket is not closed"));
            }
            self.reader.scanner.expect(")")?;
            self.brackets -= 1;
        }
    }

    /// Returns all the summands since the last open bracket, unless a `sum` has further values.
    fn end_summand(&mut self, mut x: Operand) -> Result<Option<Operand>> {
        while let Some((waiting, offset)) = self.waiting.pop() {
            match waiting {
                Waiting::Valued(operator, value) => {
                    x.term = self.add(operator(value, x.term), offset)
                }
                Waiting::Sum(left) => x = self.binary(Node::Sum, left, x, offset),
                Waiting::Indexed(mut repetition, left) => {
                    x = left.map_or(x, |left| self.binary(Node::Sum, left, x, offset));
                    if self.reader.again(&mut repetition)? {
                        self.waiting.push((Waiting::Indexed(repetition, Some(x)), offset));
                        return Ok(None);
                    }
                }
                bracket => {
                    self.waiting.push((bracket, offset));
                    break;
                }
            }
        }
        Ok(Some(x))
    }
}
