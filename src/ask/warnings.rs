//! Signs that a question, though well formed, is not the one that was meant.

use super::dialect::{AS_ACTIONS, is_rate, is_silent_spelling};
use super::question::{Question, ReadAs};
use super::spelling::tokens;
use crate::cert::claim::{Claim, Equivalence, Kind, Preorder};
use crate::cert::subject::{File, Subject};
use crate::error::{Error, Result};
use crate::syntax::dot::Labelling;
use crate::syntax::graph_file::Input;
use crate::syntax::ids::HashSet;
use crate::syntax::label;
use crate::syntax::scanner::quote;
use crate::syntax::term::{Language, Term};

/// Whether a silent step is more than a step with the label `tau`.
pub fn sees_silence(claim: &Claim) -> bool {
    claim
        .equivalence
        .or(claim.preorder.map(Preorder::equivalence))
        .is_some_and(Equivalence::is_weak)
}

/// Refuses labels that other tools mean otherwise, or notes them. Nothing may be hidden yet.
pub fn about_labels(claim: &Claim, inputs: &[Input], question: &Question) -> Result<Vec<String>> {
    let hidden = label::ActionNames::new(&claim.tau);
    let asks = |name: &str| {
        sees_silence(claim)
            && claim.keep.is_empty()
            && !claim.rename.iter().any(|[old, _]| old == name)
            && hidden.naming(label::TAU).is_empty()
            && hidden.naming(name).is_empty()
    };
    let mut notes = Vec::new();
    for (index, input) in inputs.iter().enumerate().filter(|_| !question.plain) {
        let (Input::Graph(graph), subject) = (input, claim.subject(index)) else { continue };
        let refuse = |cause: String| Err(Error::input(format!("{subject} has {cause}")));
        let is_i = |name: &str| name == "i" && graph.tau().is_none();
        if let Some(name) =
            graph.labels.iter().find(|name| (is_i(name) || is_silent_spelling(name)) && asks(name))
        {
            return refuse(format!(
                "steps `{name}`: add `--tau {name}` if they are silent, or `--tau tau` if they are visible"
            ));
        }
        let is_told = question.read_as.contains(&ReadAs::Actions);
        if let Some(name) = graph.labels.iter().find(|name| !is_told && is_rate(name)) {
            return refuse(format!(
                "the rate or probability `{name}`; stochastic and probabilistic systems are not supported; {AS_ACTIONS}"
            ));
        }
        if let Some(Input::Term(Term { language: Language::Rx, source })) = inputs.get(index ^ 1) {
            let tokens = tokens(source);
            let is_letter = |token: &&(usize, &str)| {
                matches!(token.1, "0" | "1") && graph.label_id(token.1).is_some()
            };
            let quotes_digits = source.text.contains("\"0\"") || source.text.contains("\"1\"");
            let has_actions = source.text.contains(|c: char| c.is_alphabetic() || c == '"');
            if let Some((offset, digit)) = tokens.iter().find(is_letter).filter(|_| !quotes_digits)
            {
                let cause = format!(
                    "a bare `{digit}` is a constant; the action of {subject} needs quotes: \"{digit}\""
                );
                if !has_actions && tokens.len() > 1 {
                    return Err(
                        source.error(*offset, format!("{cause}; --plain takes the constant"))
                    );
                }
                notes.push(cause);
            }
        }
    }
    Ok(notes)
}

/// Refuses a claim whose answer depends on whether `i` is silent, where nothing says which.
pub fn refuse_unclear_silence(claim: &Claim, inputs: &[Input]) -> Result<()> {
    if !sees_silence(claim) || !claim.relabelling().is_identity() {
        return Ok(());
    }
    let is_unclear = |input: &Input| match input {
        Input::Graph(graph) => graph.tau().is_none() && graph.label_id("i").is_some(),
        _ => false,
    };
    // The second subject of `reduce` is our own quotient.
    let given = if claim.kind == Kind::Reduce && !claim.claimed { 1 } else { 2 };
    inputs.iter().take(given).position(is_unclear).map_or(Ok(()), |index| {
        Err(Error::input(format!(
            "{} has steps `i` and no `tau`: pass `--tau i` if they are silent, as in CADP, or \
             `--tau tau` if they are visible",
            claim.subject(index)
        )))
    })
}

/// The names to hide, keep or rename that no subject has. Nothing may be hidden in `inputs` yet.
pub fn about_hiding(claim: &Claim, inputs: &[Input]) -> Vec<String> {
    let old = claim.rename.iter().map(|[old, _]| old);
    let names = label::ActionNames::new(claim.tau.iter().chain(&claim.keep).chain(old.clone()));
    // `--tau tau` only confirms that nothing else is silent.
    let (mut present, mut terms) = (HashSet::from_iter([label::TAU]), Vec::new());
    for subject in &claim.subjects {
        if let Subject::File(File { reading: Some(reading), .. }) = subject {
            present.extend(reading.silent.iter().map(String::as_str));
        }
    }
    for input in inputs {
        match input {
            Input::Graph(graph) | Input::Labelling(Labelling { graph, .. }) => {
                for label in &graph.labels {
                    let parts =
                        label::multi_action(label::without_time(label).0).into_iter().flatten();
                    present.extend(parts.chain([&**label]).flat_map(|part| names.naming(part)));
                }
            }
            Input::Term(term) => terms.push(may_have(term)),
        }
    }
    let is_absent =
        |name: &&String| !present.contains(name.as_str()) && !terms.iter().any(|has| has(name));
    let note =
        |name: &String, verb: &str| format!("no subject has an action {} to {verb}", quote(name));
    let mut notes: Vec<String> = old.filter(is_absent).map(|name| note(name, "rename")).collect();
    let stem = |name: &str| name.split('(').next().unwrap_or_default().to_owned();
    let new: HashSet<String> = claim.rename.iter().map(|[_, new]| stem(new)).collect();
    for (names, verb) in [(&claim.tau, "hide"), (&claim.keep, "keep")] {
        let absent = names.iter().filter(is_absent).filter(|name| !new.contains(&stem(name)));
        notes.extend(absent.map(|name| note(name, verb)));
    }
    notes
}

/// Tells whether a term may have an action. It spells arguments and escapes otherwise than a label.
pub fn may_have(Term { source, .. }: &Term) -> impl Fn(&str) -> bool {
    let known: HashSet<&str> = source.text.split(|c: char| !c.is_alphanumeric()).collect();
    let has_escapes = source.text.contains('\\');
    move |action| {
        let word = action.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        has_escapes || word.is_empty() || known.contains(word)
    }
}

/// What makes an answer say less, or something else, than it seems to.
pub fn about_answer(claim: &Claim, inputs: &[Input]) -> Vec<String> {
    let accepts = |input: &Input| matches!(input, Input::Graph(g) if g.accepting.contains(&true));
    let is_file = |input: &Input| matches!(input, Input::Graph(_));
    let mut notes = Vec::new();
    if let Some(label) = &claim.accept
        && inputs.iter().any(is_file)
        && !inputs.iter().any(accepts)
    {
        notes.push(format!("no file has a step {} to read as acceptance", quote(label)));
    }
    notes.extend(inputs.iter().find_map(call).map(|call| {
        format!("`{call}` is read as a product; an action with arguments is written \"{call}\"")
    }));
    notes
}

/// The first piece of an expression that looks like `r(0)`.
fn call(input: &Input) -> Option<String> {
    let Input::Term(Term { language: Language::Rx, source }) = input else { return None };
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let code = source.text.lines().flat_map(|line| {
        let uncommented = line.split(['#', '%']).next().and_then(|rest| rest.split("//").next());
        uncommented.unwrap_or_default().split('"').step_by(2)
    });
    let mut brackets = code.flat_map(|text| text.split('(').zip(text.split('(').skip(1)));
    brackets.find_map(|(before, after)| {
        let name = before.rsplit(|c: char| !in_word(c)).next()?;
        let (argument, _) = after.split_once(')')?;
        let is_call = name.starts_with(char::is_alphabetic) && argument.chars().all(in_word);
        is_call.then(|| format!("{name}({argument})"))
    })
}
