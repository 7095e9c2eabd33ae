//! Signs that a question, though well formed, is not the one that was meant.

use crate::cert::claim::{Claim, Equivalence, Kind};
use crate::error::{Error, Result};
use crate::syntax::dot::Labelling;
use crate::syntax::graph_file::Input;
use crate::syntax::ids::HashSet;
use crate::syntax::label;
use crate::syntax::scanner::quote;
use crate::syntax::term::{Language, Term};

/// Refuses a claim whose answer depends on whether `i` is silent, where nothing says which.
pub fn refuse_unclear_silence(claim: &Claim, inputs: &[Input]) -> Result<()> {
    let is_strong =
        matches!(claim.equivalence, None | Some(Equivalence::Strong | Equivalence::Isomorphism));
    if is_strong || !claim.tau.is_empty() {
        return Ok(());
    }
    let is_unclear = |input: &Input| match input {
        Input::Graph(graph) => graph.tau().is_none() && graph.label_id("i").is_some(),
        _ => false,
    };
    // The second subject of `reduce` is our own quotient.
    let given = if claim.kind == Kind::Reduce { 1 } else { 2 };
    inputs.iter().take(given).position(is_unclear).map_or(Ok(()), |index| {
        Err(Error::input(format!(
            "{} has steps `i` and no `tau`: pass `--tau i` if they are silent, as in CADP, or \
             `--tau tau` if they are visible",
            claim.subject(index)
        )))
    })
}

/// The hidden names that no subject has. Nothing may be hidden in `inputs` yet.
pub fn about_hiding(claim: &Claim, inputs: &[Input]) -> Vec<String> {
    let names = label::ActionNames::new(&claim.tau);
    // `--tau tau` only confirms that nothing else is silent.
    let (mut present, mut terms) = (HashSet::from_iter([label::TAU]), Vec::new());
    for input in inputs {
        match input {
            Input::Graph(graph) | Input::Labelling(Labelling { graph, .. }) => {
                for label in &graph.labels {
                    let parts = label::multi_action(label).into_iter().flatten();
                    present.extend(parts.chain([&**label]).flat_map(|part| names.naming(part)));
                }
            }
            Input::Term(term) => terms.push(may_have(term)),
        }
    }
    let is_absent =
        |name: &&String| !present.contains(name.as_str()) && !terms.iter().any(|has| has(name));
    let note = |name: &String| format!("no subject has an action {} to hide", quote(name));
    claim.tau.iter().filter(is_absent).map(note).collect()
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
