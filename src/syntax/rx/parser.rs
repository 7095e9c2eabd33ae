//! The parser of regular expressions. It keeps its own stack, so nesting costs no recursion.
//!
//! ```text
//! text    = [ "let" name "=" sum { ";" name "=" sum } [ ";" ] "in" ] sum
//! sum     = product { "+" product }
//! product = starred { [ "." | "⊛" ] starred }
//! starred = ( "0" | "1" | word | quoted | "(" sum ")" ) { "*" }
//! ```

use super::{Node, TermId, Terms};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::scanner::Scanner;
use crate::syntax::source::Source;

pub struct Parser<'a> {
    pub scanner: Scanner<'a>,
    /// Whether each letter is an action, and not each word.
    pub letters: bool,
    limits: &'a Limits,
    names: HashMap<&'a str, TermId>,
    /// The words read as actions.
    words: HashSet<&'a str>,
    /// Where a product without its dot, and a word of several letters, were first seen.
    dotless: Option<usize>,
    long_word: Option<(usize, &'a str)>,
}

/// What stands to the left of the next operand, inside one pair of brackets.
#[derive(Default)]
struct Pending {
    bracket_offset: usize,
    sum: Option<TermId>,
    product: Option<TermId>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, limits: &'a Limits) -> Self {
        Self {
            scanner: Scanner::new(source),
            letters: false,
            limits,
            names: HashMap::default(),
            words: HashSet::default(),
            dotless: None,
            long_word: None,
        }
    }

    /// Parses the whole text.
    pub fn parse(&mut self, terms: &mut Terms) -> Result<TermId> {
        self.limits.allow_term(&self.scanner.source.text)?;
        if self.scanner.eat_word("let") {
            self.binding(terms)?;
            while self.scanner.eat(";") && self.scanner.peek_word() != "in" {
                self.binding(terms)?;
            }
            if !self.scanner.eat_word("in") {
                return Err(self.scanner.expected("`;` or `in`"));
            }
        }
        let term = self.sum(terms, "in")?;
        match self.scanner.peek() {
            None => Ok(term),
            Some(_) => Err(self.scanner.expected("an operator")),
        }
    }

    /// Parses `name = sum`.
    pub fn binding(&mut self, terms: &mut Terms) -> Result<()> {
        let (name, offset) = (self.scanner.peek_word(), self.scanner.offset());
        if !name.starts_with(char::is_alphabetic) || name == "let" || name == "in" {
            return Err(self.scanner.expected("a name"));
        }
        self.scanner.skip(name.len());
        self.scanner.expect("=")?;
        let term = self.sum(terms, "in")?;
        // A use before the definition was read as an action, which is hardly what was meant.
        if self.words.contains(name) || self.names.insert(name, term).is_some() {
            let cause =
                format!("`{name}` is already in use; a name is defined once, before its uses");
            return Err(self.scanner.source.error(offset, cause));
        }
        Ok(())
    }

    /// Parses an expression, up to the word `keyword` or anything else that cannot continue it.
    pub fn sum(&mut self, terms: &mut Terms, keyword: &str) -> Result<TermId> {
        let (mut pending, mut outer) = (Pending::default(), Vec::new());
        loop {
            while self.scanner.peek() == Some('(') {
                let inner = Pending { bracket_offset: self.scanner.offset(), ..Pending::default() };
                outer.push(std::mem::replace(&mut pending, inner));
                self.limits
                    .allow_nesting(outer.len())
                    .map_err(|cause| self.scanner.error(cause))?;
                self.scanner.skip(1);
            }
            let mut term = self.atom(terms)?;
            // Each turn ends one operand; a closing bracket makes an operand of what it encloses.
            loop {
                while self.scanner.eat("*") || self.scanner.eat("∗") {
                    term = terms.add(Node::Star(term));
                }
                term = pending.product.take().map_or(term, |e| terms.add(Node::Product(e, term)));
                if self.scanner.eat("⊛") {
                    pending.product = Some(terms.add(Node::Star(term)));
                    break;
                }
                if self.product_sign(keyword) {
                    pending.product = Some(term);
                    break;
                }
                term = pending.sum.take().map_or(term, |e| terms.add(Node::Sum(e, term)));
                if self.scanner.eat("+") {
                    pending.sum = Some(term);
                    break;
                }
                if self.scanner.peek() == Some('|') {
                    return Err(self
                        .scanner
                        .error("a choice is `+`, and a multi-action needs quotes"));
                }
                let Some(enclosing) = outer.pop() else { return Ok(term) };
                if self.scanner.peek().is_none() {
                    let source = self.scanner.source;
                    return Err(source.error(pending.bracket_offset, "this bracket is not closed"));
                }
                self.scanner.expect(")")?;
                pending = enclosing;
            }
        }
    }

    /// Moves over a dot, or notes that an operand follows without one.
    fn product_sign(&mut self, keyword: &str) -> bool {
        if [".", "·", "⋅"].iter().any(|dot| self.scanner.eat(dot)) {
            return true;
        }
        let word = self.scanner.peek_word();
        let follows =
            matches!(self.scanner.peek(), Some('(' | '"')) || !word.is_empty() && word != keyword;
        if follows {
            self.dotless.get_or_insert(self.scanner.offset());
        }
        follows
    }

    fn atom(&mut self, terms: &mut Terms) -> Result<TermId> {
        if let Some(label) = self.scanner.quoted()? {
            return Ok(terms.action(&label));
        }
        let mut word = self.scanner.peek_word();
        let Some(first) = word.chars().next() else {
            return Err(self.scanner.expected("an action, `0`, `1` or `(`"));
        };
        if self.letters && !self.names.contains_key(word) {
            word = &word[..first.len_utf8()];
        }
        let term = match (word, self.names.get(word)) {
            (_, Some(&term)) => term,
            ("0", _) => terms.add(Node::Zero),
            ("1", _) => terms.add(Node::One),
            _ if word == "let" || word == "in" || !(first.is_alphabetic() || first == '_') => {
                return Err(self.scanner.error(format!("write the action `{word}` in quotes")));
            }
            _ => {
                if word.len() > first.len_utf8() {
                    self.long_word.get_or_insert((self.scanner.offset(), word));
                }
                self.words.insert(word);
                terms.action(word)
            }
        };
        self.scanner.skip(word.len());
        Ok(term)
    }
}

/// With `a(b + c)` in a claim, `ab` may be one action or two.
pub fn refuse_ambiguity(parsers: &[Parser]) -> Result<()> {
    let has_dotless = parsers.iter().any(|parser| parser.dotless.is_some());
    match parsers.iter().find_map(|parser| Some((parser.scanner.source, parser.long_word?))) {
        Some((source, (offset, word))) if has_dotless => Err(source.error(
            offset,
            format!(
                "`{word}` is ambiguous beside a product without its dot; pass --letters to make \
                 each letter an action, or write every dot; an action with arguments needs quotes"
            ),
        )),
        _ => Ok(()),
    }
}
