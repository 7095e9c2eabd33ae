//! The spellings of textbooks and papers. A term is rewritten in ours, and the claim shows that.

use std::ops::Range;

use super::question::Question;
use crate::cert::claim::{Claim, Equivalence, System};
use crate::error::Result;
use crate::print::rx::print;
use crate::syntax::ids::HashSet;
use crate::syntax::rx::{self, Parser, Terms};
use crate::syntax::scanner::{Scanner, is_word_character};
use crate::syntax::source::Source;
use crate::syntax::term::{Language, Term};

const EMPTY_WORDS: [&str; 3] = ["ε", "ɛ", "ϵ"];

/// The words and signs of a text with their offsets, without comments. A quoted label is one token.
pub fn tokens(source: &Source) -> Vec<(usize, &str)> {
    let (mut scanner, mut tokens) = (Scanner::new(source), Vec::new());
    while let Some(first) = scanner.peek() {
        let (offset, word) = (scanner.offset(), scanner.peek_word());
        let length = word.len().max(first.len_utf8());
        match scanner.quoted() {
            Ok(Some(_)) => {}
            Ok(None) => scanner.skip(length),
            // The parser reports it.
            Err(_) => break,
        }
        tokens.push((offset, &source.text[offset..offset + length]));
    }
    tokens
}

/// The edits are in the order of the text.
fn edited(text: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (range, new) in edits {
        result.extend([&text[done..range.start], &new]);
        done = range.end;
    }
    result + &text[done..]
}

/// Replaces the tokens for which `new` has another spelling.
fn respell(source: &mut Source, new: impl Fn(&str) -> Option<String>) {
    let edits =
        tokens(source).into_iter().filter_map(|(at, old)| Some((at..at + old.len(), new(old)?)));
    source.text = edited(&source.text, edits);
}

/// Rewrites the terms of a claim, or refuses ambiguous ones. Returns notes on what was rewritten.
pub fn spell_out(terms: Vec<&mut Term>, claim: &Claim, question: &Question) -> Result<Vec<String>> {
    let (mut notes, mut expressions) = (Vec::new(), Vec::new());
    for Term { language, source } in terms {
        question.limits.allow_term(&source.text)?;
        match language {
            Language::Rx => expressions.push(source),
            Language::Hop | Language::Hopi if !question.plain => {
                overlines(source);
                restrictions(source, &mut notes);
            }
            _ => {}
        }
    }
    // The lines of a proof stay as they are, so the sides that they prove must too.
    if !question.plain && question.proof.is_none() {
        let is_language = claim.equivalence == Some(Equivalence::Language)
            || claim.system == Some(System::Salomaa);
        digits(&mut expressions, is_language, question.letters, &mut notes)?;
        expressions.iter_mut().for_each(|source| signs(source, is_language, question.letters));
    }
    if let ([left, right], false) = (&expressions[..], question.letters) {
        rx::refuse_ambiguous_pair([left, right], &question.limits)?;
    }
    for source in expressions {
        notes.extend(loose_star(source));
        if question.letters {
            // Each letter is a token then.
            question.limits.allow_text([8 * source.text.len()].into_iter())?;
            let (mut parser, mut terms) = (Parser::new(source, &question.limits), Terms::default());
            parser.letters = true;
            let root = parser.parse(&mut terms)?;
            source.text = print(&terms, root);
        }
    }
    Ok(notes)
}

/// `ε` is the empty word and `∅` the empty set. Among languages, so is `λ`, and `|` is a choice.
fn signs(source: &mut Source, is_language: bool, letters: bool) {
    let is_empty_word = |word: &str| EMPTY_WORDS.contains(&word) || is_language && word == "λ";
    respell(source, |token| match token {
        "∅" => Some("0".to_owned()),
        "∪" => Some("+".to_owned()),
        "|" | "∣" if is_language => Some("+".to_owned()),
        _ if is_empty_word(token) => Some("1".to_owned()),
        _ if letters => {
            Some(token.replace(|c: char| is_empty_word(c.encode_utf8(&mut [0; 4])), "1"))
        }
        _ => None,
    });
}

/// Textbooks have `0` and `1` as letters. Read as constants, `(0+1)*01` and `(0+1)*10` are equal.
fn digits(
    sources: &mut [&mut Source],
    is_language: bool,
    letters: bool,
    notes: &mut Vec<String>,
) -> Result<()> {
    const CAUSE: &str = "`0` and `1` are deadlock and acceptance; as letters they need quotes, as in \
                         `(\"0\" + \"1\")*`; --plain takes them as constants without asking";
    let (mut has_actions, mut has_several, mut sign) = (false, false, None);
    for (index, source) in sources.iter().enumerate() {
        let tokens = tokens(source);
        let is_action = |token: &str| {
            token.contains(|c: char| c == '"' || c.is_alphabetic() && !"εɛϵλ".contains(c))
        };
        has_actions |= tokens.iter().any(|token| is_action(token.1));
        has_several |=
            tokens.iter().map(|token| token.1.matches(char::is_numeric).count()).sum::<usize>() > 1;
        let has_run =
            |word: &str| word.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit));
        let run = tokens
            .iter()
            .find(|token| letters && has_run(token.1) && !token.1.starts_with(char::is_uppercase));
        let is_any_word = |window: &&[(usize, &str)]| {
            let text: String = window.iter().map(|token| token.1).collect();
            is_language && matches!(&*text.replace(['|', '∪'], "+"), "(0+1)*" | "(1+0)*")
        };
        let any_word = || tokens.windows(6).find(is_any_word).map(|window| (window[0].0, false));
        sign =
            sign.or(run.map(|token| (token.0, true)).or_else(any_word).map(|found| (index, found)));
    }
    if letters && !has_actions && (sign.is_some() || is_language && has_several) {
        let quoted = |c: char| if c.is_ascii_digit() { format!("\"{c}\"") } else { c.to_string() };
        sources
            .iter_mut()
            .for_each(|source| respell(source, |token| Some(token.chars().map(quoted).collect())));
        notes.push(
            "the digits are read as letters, as if in quotes, since there are no others".to_owned(),
        );
    } else if let Some((index, (offset, is_run))) =
        sign.filter(|(_, found)| found.1 || !has_actions)
    {
        let or_letters = if is_run { "" } else { ", and --letters as letters" };
        return Err(sources[index].error(offset, format!("{CAUSE}{or_letters}")));
    }
    Ok(())
}

/// In the paper's Figure 1, `⊛` binds more tightly than a product on its left.
fn loose_star(source: &Source) -> Option<String> {
    if !source.text.contains('⊛') {
        return None;
    }
    // For each open bracket: how many operands the product so far has.
    let mut operands = vec![0];
    for (_, token) in tokens(source) {
        match token {
            "(" => operands.push(0),
            "⊛" if *operands.last()? > 1 => {
                return Some(
                    "`⊛` binds as `.` does, so `a.b ⊛ c` is `(a.b)*.c`; write `a.(b ⊛ c)` for the other reading".to_owned(),
                );
            }
            "+" | ";" | "=" | "in" => *operands.last_mut()? = 0,
            _ if token == ")" || token.starts_with(|c| c == '"' || is_word_character(c)) => {
                operands.truncate(operands.len() - usize::from(token == ")"));
                *operands.last_mut()? += 1;
            }
            _ => {}
        }
    }
    None
}

/// `ā` is the co-name `'a`, whether its bar is a part of the letter or a character of its own.
fn overlines(source: &mut Source) {
    let tokens = tokens(source);
    let mut edits = Vec::new();
    let is_bar = |token: &str| matches!(token, "\u{304}" | "\u{305}" | "\u{af}" | "\u{203e}");
    for (index, &(at, token)) in tokens.iter().enumerate() {
        let follows_bar = index > 0
            && is_bar(tokens[index - 1].1)
            && source.text[..at].ends_with(tokens[index - 1].1);
        let has_bar =
            tokens.get(index + 1).is_some_and(|next| is_bar(next.1) && next.0 == at + token.len());
        let mut barred = "āēīōūȳḡ".chars().zip("aeiouyg".chars());
        if let Some((bar, bare)) = barred.find(|pair| token.starts_with(pair.0)) {
            edits.push((at..at + bar.len_utf8(), format!("'{bare}")));
        } else if has_bar && token.starts_with(char::is_lowercase) {
            let prefix = if follows_bar { "" } else { "'" };
            edits.push((
                at..at + token.len() + tokens[index + 1].1.len(),
                format!("{prefix}{token}"),
            ));
        }
    }
    source.text = edited(&source.text, edits);
}

/// The papers write `νab.P` for `νa.νb.P`. That is meant where `ab` occurs nowhere else.
fn restrictions(source: &mut Source, notes: &mut Vec<String>) {
    let tokens = tokens(source);
    // The offset of what a token binds, if it follows `ν` or `new`.
    let bound =
        |index: usize| match (index.checked_sub(1).map(|before| tokens[before].1), tokens[index]) {
            (_, (at, word)) if word.starts_with('ν') => {
                Some((at + 'ν'.len_utf8(), &word['ν'.len_utf8()..]))
            }
            (Some("ν" | "new"), token) => Some(token),
            _ => None,
        };
    let uses = (0..tokens.len()).filter(|&index| bound(index).is_none());
    let used: HashSet<&str> = uses.map(|index| tokens[index].1.trim_start_matches('\'')).collect();
    let mut edits = Vec::new();
    for (at, name) in (0..tokens.len()).filter_map(bound) {
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let is_short_for_several = letters.len() > 1
            && name.chars().all(char::is_lowercase)
            && !used.contains(name)
            && letters.iter().any(|letter| used.contains(&**letter));
        if is_short_for_several {
            notes.extend(edits.is_empty().then(|| {
                format!("`{name}` is never used, so it is read as the names {}", letters.join(", "))
            }));
            edits.push((at..at + name.len(), letters.join(" ")));
        }
    }
    source.text = edited(&source.text, edits);
}
