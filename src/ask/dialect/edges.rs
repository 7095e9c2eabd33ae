//! How a drawing spells its actions: Mealy steps, several actions on one edge, and silence.

use super::foreign::AS_ACTIONS;
use super::survey::{Survey, Tool};
use super::{Peer, ReadAs};
use crate::error::Result;
use crate::syntax::dialect::{Dialect, range, split};
use crate::syntax::ids::HashSet;
use crate::syntax::label::{self, TAU};

/// Whether other tools write this for the silent step or the empty word.
pub fn is_silent_spelling(label: &str) -> bool {
    let word =
        label.trim_matches(['<', '>', '$', '{', '}']).trim_start_matches(['@', '\\', '_', '#']);
    label != TAU
        && ["ε", "ɛ", "ϵ", "𝜀", "𝜖", "𝜏", "λ", "eps", "epsilon", "varepsilon", "tau"]
            .contains(&word.to_lowercase().as_str())
}

fn pieces(text: &str, separator: char) -> Vec<&str> {
    split(text, |c| c == separator).into_iter().map(str::trim).collect()
}

/// Whether the separator has text on both sides.
fn divides(text: &str, separator: char) -> bool {
    text.contains(separator)
        && pieces(text, separator).iter().filter(|piece| !piece.is_empty()).count() > 1
}

pub fn actions(
    survey: &Survey,
    peer: &Peer,
    is_acceptor: bool,
    dialect: &mut Dialect,
) -> Result<()> {
    if survey.tool != Tool::Other {
        return Ok(());
    }
    let is_padded = |label: &str| !label.trim().is_empty() && label.trim() != label;
    dialect.mealy = mealy(survey, peer, is_acceptor);
    if survey.is_told(ReadAs::Actions) {
        return Ok(());
    }
    dialect.trim = survey.texts().any(is_padded) && !peer.has_verbatim(is_padded);
    for separator in ['\n', ',', ';', '|'] {
        if Some(separator) != dialect.mealy
            && is_list(survey, peer, is_acceptor, separator, dialect.mealy)?
        {
            dialect.lists.push(separator);
        }
    }
    let inputs = survey.texts().flat_map(|label| {
        let items = split(label, |c| dialect.lists.contains(c));
        items.into_iter().map(move |item| (label, item))
    });
    for (label, item) in inputs {
        let input = split(item, |c| Some(c) == dialect.mealy)[0].trim();
        let is_class = input.len() > 2 && input.starts_with('[') && input.ends_with(']');
        let is_range = range(input).is_some();
        let is_alike = |kind: fn(char) -> bool| input.split('-').all(|end| end.chars().all(kind));
        let is_run = is_acceptor
            && [char::is_lowercase, char::is_uppercase, char::is_numeric].into_iter().any(is_alike);
        if !(is_range || is_class && is_acceptor) || peer.spells(label) {
            continue;
        } else if is_range && (is_class || is_run || survey.is_told(ReadAs::Lists)) {
            dialect.ranges = true;
        } else if is_class {
            let cause =
                "this may be a class of letters; list them with commas, or as one range `[x-z]`";
            return Err(survey.at_label(label, format!("{cause}; {AS_ACTIONS}")));
        }
    }
    Ok(())
}

/// The character between input and output.
fn mealy(survey: &Survey, peer: &Peer, is_acceptor: bool) -> Option<char> {
    let is_pair = |text: &str, separator: char| {
        let sides = pieces(text, separator);
        sides.len() == 2 && !sides.contains(&"")
    };
    let all = |separator: char| {
        survey.labels.len() > 0 && survey.texts().all(|label| is_pair(label, separator))
    };
    let all_lines = |c: char| {
        survey.labels.len() > 0 && survey.texts().flat_map(str::lines).all(|line| is_pair(line, c))
    };
    let document = survey.drawing.document;
    let is_html = survey
        .steps
        .iter()
        .all(|(edge, _)| document.value(edge.attributes, "label").is_some_and(|l| l.is_html));
    let is_told = survey.is_told(ReadAs::Mealy);
    let has_slash =
        |label: &str| label.contains('/') && pieces(label, '/').len() > 1 && label.trim() != "/";
    if survey.texts().any(has_slash) {
        return Some('/');
    } else if survey.is_told(ReadAs::Actions) || survey.is_told(ReadAs::Lists) && !is_told {
        return None;
    }
    let has_rows = || {
        survey
            .texts()
            .all(|label| label.lines().all(|line| line.contains('|') && !line.contains(" | ")))
    };
    if all('\n') && !has_rows() && (is_told || !is_acceptor && (is_html || peer.has(has_slash))) {
        Some('\n')
    } else if all_lines('|')
        && (is_told || !is_acceptor && !peer.has_verbatim(|label| label.contains('|')))
    {
        Some('|')
    } else {
        let is_meant = |&c: &char| all_lines(c) && (is_told || c != ',' && peer.has(has_slash));
        [':', '→', ','].into_iter().find(is_meant)
    }
}

/// Whether a separator joins the actions of several edges.
fn is_list(
    survey: &Survey,
    peer: &Peer,
    is_acceptor: bool,
    separator: char,
    mealy: Option<char>,
) -> Result<bool> {
    let is_step = |text: &str| mealy.is_some_and(|c| pieces(text, c).len() > 1);
    let alone: HashSet<&str> = survey.texts().map(str::trim).collect();
    // Such as `coin, beep` or `send, 3` on every edge: nothing that comes first also comes second.
    let are_pairs = separator == ',' && !is_acceptor && survey.labels.len() > 1 && {
        let pair = |label| <[&str; 2]>::try_from(pieces(label, ',')).ok();
        survey.texts().map(pair).collect::<Option<Vec<_>>>().is_some_and(|pairs| {
            let firsts: HashSet<&str> = pairs.iter().map(|pair| pair[0]).collect();
            pairs.iter().all(|pair| !firsts.contains(pair[1]))
        })
    };
    let mut found = false;
    for label in survey.texts().filter(|label| divides(label, separator)) {
        let mut items = pieces(label.trim(), separator);
        let has_steps = items.iter().all(|item| is_step(item));
        if let Some(mealy) = mealy.filter(|_| !has_steps) {
            // An output may be a list of its own.
            items = pieces(pieces(label, mealy)[0], separator);
        }
        if items.len() == 1 || peer.spells(label) {
            continue;
        }
        let is_word = |word: &str| {
            (split(word, |c| c == ' ').len() == 1 || alone.contains(word)) && !word.contains('"')
        };
        let are_words =
            items.iter().all(|item| !item.is_empty() && pieces(item, ',').into_iter().all(is_word));
        let are_letters =
            items.iter().all(|item| item.chars().count() == 1 || alone.contains(item));
        let are_distinct = items.iter().collect::<HashSet<_>>().len() == items.len();
        let is_sure = match separator {
            _ if survey.is_told(ReadAs::Lists) || has_steps && separator != '|' => true,
            ',' => are_words && are_distinct && !are_pairs,
            '\n' => are_words && are_distinct && (is_acceptor || are_letters),
            '|' if mealy == Some('\n') => true,
            // A multi-action, unless sorting its parts would lose an order.
            '|' if !is_acceptor && label::normalise(label) == label => continue,
            ';' if !is_acceptor => continue,
            _ => false,
        };
        if !is_sure {
            let cause = "this may be one action or several, or an input with its output; pass \
                         `--read-as actions`, `--read-as lists` or `--read-as mealy`";
            return Err(survey.at_label(label, cause));
        }
        found = true;
    }
    Ok(found)
}
