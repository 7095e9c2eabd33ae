//! The formula of `satisfies`, as it goes into the claim.

use std::fs::File;
use std::io;

use super::question::Question;
use crate::error::Result;
use crate::syntax::mcf;
use crate::syntax::scanner::{Scanner, quote};
use crate::syntax::source::{Source, io_error};

/// Reads a file of any name, or text. Text needs no prefix if it has a modality.
pub fn read(word: &str, question: &Question) -> Result<Source> {
    let (path, limits) = (question.directory.join(word), &question.limits);
    let name = path.display().to_string();
    let is_text = word.contains(['<', '[']) && !path.is_file() || ["true", "false"].contains(&word);
    let source = match word.strip_prefix("mcf:").or(is_text.then_some(word)) {
        Some(text) => Source::read("the formula", text.as_bytes(), limits)?,
        None if word == "-" => Source::read("standard input", io::stdin(), limits)?,
        None => Source::read(&name, File::open(&path).map_err(|e| io_error(&name, e))?, limits)?,
    };
    // Here, where an error still has its place in the user's text.
    mcf::parse(&source, limits)?;
    Ok(Source::new(&source.name, on_one_line(&source)?))
}

/// Without comments, so that the sentence shows the formula, and a new comment needs no new proof.
fn on_one_line(source: &Source) -> Result<String> {
    let (mut scanner, mut text) = (Scanner::new(source), String::new());
    while let Some(first) = scanner.peek() {
        if source.text[..scanner.offset()].ends_with(char::is_whitespace) && !text.is_empty() {
            text.push(' ');
        }
        match scanner.quoted()? {
            Some(label) => text += &quote(&label),
            None => {
                text.push(first);
                scanner.skip(first.len_utf8());
            }
        }
    }
    Ok(text)
}
