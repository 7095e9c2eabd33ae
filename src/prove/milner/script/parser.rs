//! Parses a written derivation.
//!
//! ```text
//! line = "let" name "=" sum | [ number "." ] [ sum ] "=" sum "by" [ rule ] { number [ "," ] }
//! ```

use clap::ValueEnum;

use crate::cert::milner::Axiom;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::HashMap;
use crate::syntax::rx::{Parser, TermId, Terms, refuse_ambiguity};
use crate::syntax::scanner::Scanner;
use crate::syntax::source::Source;

#[derive(Clone, Copy)]
pub enum Justification {
    Axiom(Axiom),
    /// Rearranges, and replaces equals by the cited lines.
    Replace,
    Trans,
    Rsp,
    Usp,
}

pub struct Line {
    /// Where its rule stands.
    pub offset: usize,
    /// The left side of the chain that the line ends. It proves that equal to `right`.
    pub first: TermId,
    pub left: TermId,
    pub right: TermId,
    pub justification: Justification,
    /// Earlier lines, by their place among all.
    pub premises: Vec<usize>,
}

/// There is at least one line.
pub fn parse(
    source: &Source,
    terms: &mut Terms,
    letters: bool,
    limits: &Limits,
) -> Result<Vec<Line>> {
    let mut parser = Parser::new(source, limits);
    parser.letters = letters;
    let (mut lines, mut numbers, mut start) = (Vec::<Line>::new(), HashMap::default(), 0);
    let mut chain_number = None;
    for text in source.text.split('\n') {
        parser.scanner = Scanner::over(source, start..start + text.len());
        start += text.len() + 1;
        if parser.scanner.eat_word("let") {
            parser.binding(terms)?;
        } else if parser.scanner.peek().is_some() {
            let (offset, number) = (parser.scanner.offset(), line_number(&mut parser.scanner));
            let is_continued = parser.scanner.peek() == Some('=');
            let line = line(&mut parser, terms, lines.last().filter(|_| is_continued), &numbers)?;
            if let Some(number) = number.filter(|number| numbers.contains_key(number)) {
                return Err(source.error(offset, format!("there is already a line {number}")));
            }
            // A chain's number stands for all of it so far.
            chain_number = number.or(chain_number.filter(|_| is_continued));
            numbers.extend(chain_number.map(|number| (number, lines.len())));
            lines.push(line);
        }
        if parser.scanner.peek().is_some() {
            return Err(parser.scanner.expected("the end of the line"));
        }
    }
    refuse_ambiguity(&[parser])?;
    if lines.is_empty() { Err(source.error(0, "there is no equation")) } else { Ok(lines) }
}

/// `1. a = a` has a number, and `1.a = a` has a product: a blank after the dot decides.
fn line_number(scanner: &mut Scanner) -> Option<u64> {
    let word = scanner.peek_word();
    let after = scanner.source.text[scanner.offset() + word.len()..].strip_prefix('.')?;
    let number = word.parse().ok().filter(|_| after.starts_with([' ', '\t']))?;
    scanner.skip(word.len() + 1);
    Some(number)
}

fn line(
    parser: &mut Parser,
    terms: &mut Terms,
    previous: Option<&Line>,
    numbers: &HashMap<u64, usize>,
) -> Result<Line> {
    let left = previous.map_or_else(|| parser.sum(terms, "by"), |previous| Ok(previous.right))?;
    parser.scanner.expect("=")?;
    let right = parser.sum(terms, "by")?;
    let scanner = &mut parser.scanner;
    if !scanner.eat_word("by") {
        return Err(scanner.expected("`by` and a rule"));
    }
    let (offset, justification) = (scanner.offset(), rule(scanner)?);
    let mut premises = Vec::new();
    while let Ok(number) = scanner.peek_word().parse::<u64>() {
        let earlier = numbers
            .get(&number)
            .ok_or_else(|| scanner.error(format!("no earlier line has the number {number}")))?;
        if let Justification::Axiom(axiom) = justification {
            return Err(scanner.error(format!("{axiom} is an axiom, and cites no line")));
        }
        premises.push(*earlier);
        scanner.skip(scanner.peek_word().len());
        scanner.eat(",");
    }
    Ok(Line {
        offset,
        first: previous.map_or(left, |previous| previous.first),
        left,
        right,
        justification,
        premises,
    })
}

fn rule(scanner: &mut Scanner) -> Result<Justification> {
    let rest = &scanner.source.text[scanner.offset()..];
    let name =
        &rest[..rest.find(|c: char| !c.is_ascii_alphabetic() && c != '-').unwrap_or(rest.len())];
    let justification = match (name, Axiom::from_str(name, false)) {
        (_, Ok(axiom)) => Justification::Axiom(axiom),
        ("rearrange" | "refl" | "sym" | "cong", _) => Justification::Replace,
        ("", _) if scanner.peek().is_some_and(|c| c.is_ascii_digit()) => Justification::Replace,
        ("trans", _) => Justification::Trans,
        ("rsp", _) => Justification::Rsp,
        ("usp", _) => Justification::Usp,
        _ => {
            let axioms: Vec<String> =
                Axiom::value_variants().iter().map(Axiom::to_string).collect();
            let axioms = axioms.join(", ");
            return Err(scanner.error(format!(
                "a rule is line numbers, rearrange, refl, sym, cong, trans, rsp, usp, {axioms}"
            )));
        }
    };
    scanner.skip(name.len());
    Ok(justification)
}
