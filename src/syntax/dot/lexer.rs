//! The tokens of Graphviz's DOT language.

use std::borrow::Cow;

use crate::error::Result;
use crate::syntax::source::Source;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// A name or a numeral.
    Bare(&'a str),
    /// The text between quotes, with its escapes still in it.
    Quoted(Cow<'a, str>),
    /// The text between `<` and `>`.
    Html(&'a str),
    Symbol(&'a str),
    End,
}

pub struct Lexer<'a> {
    pub source: &'a Source,
    pub token: Token<'a>,
    /// Where `token` starts.
    pub offset: usize,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source) -> Result<Self> {
        let mut lexer = Self { source, token: Token::End, offset: 0, rest: &source.text };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Returns the current token, and moves to the next.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        self.skip_blanks()?;
        self.offset = self.position();
        let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || is_foreign_letter(c);
        let next = match self.rest.chars().next() {
            None => Token::End,
            Some('"') => Token::Quoted(self.quoted()?),
            Some('<') => Token::Html(self.html()?),
            _ if self.rest.starts_with("->") || self.rest.starts_with("--") => {
                Token::Symbol(self.take(2))
            }
            Some('{' | '}' | '[' | ']' | '=' | ';' | ',' | ':') => Token::Symbol(self.take(1)),
            Some('-' | '.' | '0'..='9') => {
                let tail =
                    self.rest[1..].trim_start_matches(|c: char| c == '.' || c.is_ascii_digit());
                if tail.starts_with(is_name) {
                    // Graphviz would split it into a number and a name.
                    return Err(self.source.error(self.offset, "put this name in quotes"));
                }
                Token::Bare(self.take(self.rest.len() - tail.len()))
            }
            Some(c) if is_name(c) => {
                Token::Bare(self.take(self.rest.find(|c| !is_name(c)).unwrap_or(self.rest.len())))
            }
            Some(c) => return Err(self.source.error(self.offset, format!("unexpected {c:?}"))),
        };
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn position(&self) -> usize {
        self.source.text.len() - self.rest.len()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let unclosed = || self.source.error(self.position(), "the comment is not closed");
                self.rest = comment.split_once("*/").ok_or_else(unclosed)?.1;
            } else {
                return Ok(());
            }
        }
    }

    /// A string, or several joined by `+`.
    fn quoted(&mut self) -> Result<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        loop {
            let mut escaped = false;
            let closing = self.rest.strip_prefix('"').and_then(|inner| {
                inner.find(|c: char| {
                    let closes = c == '"' && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                })
            });
            let Some(length) = closing else {
                return Err(self
                    .source
                    .error(self.position(), "expected a string in closed quotes"));
            };
            text += &self.take(length + 2)[1..=length];
            self.skip_blanks()?;
            let Some(rest) = self.rest.strip_prefix('+') else { return Ok(text) };
            self.rest = rest;
            self.skip_blanks()?;
        }
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0_i64;
        let closing = self.rest.find(|c: char| {
            depth += i64::from(c == '<') - i64::from(c == '>');
            depth == 0
        });
        let end = closing.ok_or_else(|| self.source.error(self.offset, "`<` is not closed"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}

/// Typographic quotes are left out: they would silently become part of a label.
fn is_foreign_letter(c: char) -> bool {
    !c.is_ascii() && !c.is_whitespace() && !matches!(c, '\u{2018}'..='\u{201f}' | '\u{feff}')
}
