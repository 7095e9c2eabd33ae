//! Whether the labels of nodes are names, or the outputs of a Moore machine.

use super::survey::{Survey, Tool};
use super::{Peer, ReadAs};
use crate::error::Result;
use crate::export::dot::MOORE;
use crate::syntax::dialect::{OUTPUT, split};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashMap, HashSet};

const SEPARATORS: [char; 3] = ['|', '/', '\n'];

/// What the labels of one drawing suggest.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Names,
    /// Each state has a word of its own.
    Words,
    /// States share labels, in a deterministic machine.
    Shared,
    /// Each state has a name, this separator and an output.
    After(char),
    /// This state is the reason for doubt.
    Unclear(StateId),
}

fn halves(text: &str, separator: char) -> Option<(&str, &str)> {
    let (name, output) = text.split_once(separator)?;
    (split(text, |c| c == separator)[0] == name).then_some((name.trim(), output.trim()))
}

/// The first item whose text an earlier one has too.
fn repeated<'a>(mut items: impl Iterator<Item = (StateId, &'a str)>) -> Option<StateId> {
    let mut seen = HashSet::default();
    items.find(|item| !seen.insert(item.1)).map(|item| item.0)
}

/// The states that show something else than their names.
fn labelled<'a>(survey: &'a Survey) -> impl Iterator<Item = (StateId, &'a str)> + Clone {
    let states = survey.states.iter().map(|(state, text)| (*state, text.as_str()));
    states.filter(|&(state, text)| {
        text.contains(char::is_alphanumeric) && text != survey.drawing.document.names[state]
    })
}

fn classify<'a>(survey: &'a Survey) -> Shown {
    let states = || survey.states.iter().map(|(state, text)| (*state, text.as_str()));
    let (count, labelled) = (survey.states.len(), labelled(survey));
    let first_with =
        |c| labelled.clone().find(|(_, text)| halves(text, c).is_some()).map(|item| item.0);
    match survey.tool {
        Tool::Bisimcert if survey.drawing.source.text.contains(MOORE) => {
            return Shown::After('|');
        }
        Tool::Other => {}
        Tool::Mcrl2
            if states().all(|(_, text)| !text.contains(['/', '|']) || text.starts_with('(')) =>
        {
            return Shown::Names;
        }
        Tool::Mcrl2 => {}
        _ => return Shown::Names,
    }
    // Of several separators, the first in a label ends its name.
    let mut separators = SEPARATORS;
    separators.sort_by_key(|&c| survey.states.first().and_then(|(_, text)| text.find(c)));
    for separator in separators {
        let parts: Option<Vec<_>> =
            states().map(|(s, text)| Some((s, halves(text, separator)?))).collect();
        let Some(parts @ [(first, _), ..]) = parts.as_deref() else { continue };
        let are_named = repeated(parts.iter().map(|&(state, (name, _))| (state, name))).is_none()
            || parts.iter().all(|(_, (name, _))| name.is_empty());
        let are_numbered = parts.iter().all(|(_, (name, _))| name.ends_with(char::is_numeric));
        let is_vector =
            parts.iter().any(|(_, (name, rest))| name.contains('=') || rest.contains('='));
        let repeats = repeated(parts.iter().map(|&(state, (_, output))| (state, output))).is_some();
        return match separator {
            // Such as a node that is called `q0/1`.
            _ if labelled.clone().next().is_none() && !(are_named && are_numbered) => Shown::Names,
            '\n' if is_vector && (!are_named || !repeats) => break,
            '\n' if !repeats => Shown::Unclear(*first),
            _ if are_named && !is_vector => Shown::After(separator),
            _ => Shown::Unclear(*first),
        };
    }
    if let Some(state) = first_with('|').or_else(|| first_with('/')) {
        return Shown::Unclear(state);
    }
    let is_total = labelled.clone().count() == count;
    let Some(state) = repeated(labelled.clone()) else {
        // Such as `s0: on` or `s0 (on)`.
        let annotation = |(state, text): (StateId, &'a str)| {
            let (name, rest) =
                text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_')?);
            let is_name =
                name.ends_with(char::is_numeric) || name == survey.drawing.document.names[state];
            (is_name && rest.starts_with([' ', ':', ',', '(', '[']) && !rest.contains('='))
                .then_some((state, rest.trim()))
        };
        let annotations: Option<Vec<_>> = states().map(annotation).collect();
        if let Some((state, annotations)) =
            annotations.and_then(|all| Some((repeated(all.iter().copied())?, all)))
        {
            let has_colons = annotations.iter().all(|item| item.1.starts_with(':'));
            return if has_colons { Shown::After(':') } else { Shown::Unclear(state) };
        }
        // Numbers are names where the nodes are numbered too.
        let is_numbered =
            |state: StateId| survey.drawing.document.names[state].contains(char::is_numeric);
        let is_word = |(state, text): (StateId, &str)| {
            !text.contains(|c: char| c.is_numeric() || "=([{<".contains(c))
                || text.parse::<i64>().is_ok() && !is_numbered(state)
        };
        return if is_total && states().all(is_word) { Shown::Words } else { Shown::Names };
    };
    let mut moves = HashSet::default();
    let is_deterministic =
        survey.steps.iter().all(|(edge, label)| moves.insert((edge.from, label)));
    let active: HashSet<StateId> = survey.steps.iter().map(|step| step.0.from).collect();
    let is_shared = repeated(labelled.filter(|item| active.contains(&item.0))).is_some();
    if is_total && is_deterministic && is_shared { Shown::Shared } else { Shown::Unclear(state) }
}

/// The text after which each label has an output, if the labels have outputs.
pub fn outputs(survey: &Survey, peer: &Peer, notes: &mut Vec<String>) -> Result<Option<String>> {
    if survey.is_told(ReadAs::Names) && survey.tool != Tool::Bisimcert {
        return Ok(None);
    }
    let (shown, other) = (classify(survey), peer.survey.map(|peer| (peer, classify(peer))));
    let Some((first, _)) = labelled(survey).next().or(survey.states.first().map(|s| (s.0, "")))
    else {
        return Ok(None);
    };
    if let Shown::After(separator) = shown {
        return Ok(Some(separator.into()));
    } else if survey.is_told(ReadAs::Outputs) && survey.tool != Tool::Bisimcert {
        let has = |&c: &char| survey.states.iter().any(|(_, text)| halves(text, c).is_some());
        let starts_with_name = |&c: &char| {
            survey.states.iter().all(|(_, text)| {
                text.split_once(c).is_some_and(|(name, _)| name.ends_with(char::is_numeric))
            })
        };
        let separator = SEPARATORS
            .into_iter()
            .find(has)
            .or_else(|| [':', ',', ' '].into_iter().find(starts_with_name));
        return Ok(Some(separator.map(String::from).unwrap_or_default()));
    }
    let unclear = |state: StateId| {
        let cause = "this label may be a name, or an output as in a Moore machine; \
                     pass `--read-as names` or `--read-as outputs`";
        Err(survey.at_node(state, cause))
    };
    match (shown, other) {
        (Shown::Unclear(state), _) => unclear(state),
        (Shown::Shared, Some(other)) if shows_outputs(other, survey) => Ok(Some(String::new())),
        (Shown::Shared, None) if !peer.exists || peer.has(|label| label.starts_with(OUTPUT)) => {
            Ok(Some(String::new()))
        }
        (Shown::Shared, _) => unclear(first),
        (_, Some((peer, Shown::Shared | Shown::After(_))))
            if shows_outputs((survey, shown), peer) =>
        {
            Ok(Some(String::new()))
        }
        (Shown::Words, Some((peer, Shown::Words))) if are_relabelled(survey, peer) => {
            unclear(first)
        }
        (Shown::Words, _) if other.is_some() || !peer.exists => {
            notes.push(format!(
                "the labels of the nodes in {} are read as names; if they are outputs, pass `--read-as outputs`",
                survey.drawing.source.name
            ));
            Ok(None)
        }
        _ => Ok(None),
    }
}

/// Whether a drawing has outputs, given that `moore` has. Labels that all differ are outputs if
/// they are words, or just those of `moore`.
fn shows_outputs((survey, shown): (&Survey, Shown), moore: &Survey) -> bool {
    let output =
        |text| SEPARATORS.iter().find_map(|&c| halves(text, c)).map_or(text, |both| both.1);
    let known: HashSet<&str> = moore.states.iter().map(|(_, text)| output(text)).collect();
    let mut labels = labelled(survey);
    match shown {
        Shown::Names => {
            labels.clone().count() == survey.states.len()
                && labels.all(|item| known.contains(item.1))
        }
        Shown::Unclear(_) => false,
        _ => true,
    }
}

/// Whether two drawings have words in common, but give one node different ones.
fn are_relabelled(one: &Survey, other: &Survey) -> bool {
    let (names, other_names) = (&one.drawing.document.names, &other.drawing.document.names);
    let theirs: HashMap<&str, &str> =
        labelled(other).map(|(s, text)| (&*other_names[s], text)).collect();
    let words: HashSet<&str> = theirs.values().copied().collect();
    let differs = |(state, text): (StateId, &str)| {
        theirs.get(&*names[state]).is_some_and(|word| *word != text)
    };
    let start = |survey: &Survey| {
        let starts = survey.drawing.starts(&[]);
        labelled(survey).find(|item| starts.contains(&item.0)).map(|item| item.1.to_owned())
    };
    let shared = labelled(one).filter(|item| words.contains(item.1)).count();
    one.states.len() == other.states.len()
        && (shared > 0 && labelled(one).any(differs)
            || shared == words.len() && start(one) != start(other))
}
