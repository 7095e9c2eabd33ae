//! Chooses the tests of a game in HOπP.

use std::collections::BTreeSet;

use super::question::Question;
use crate::cert::claim::{Claim, Kind};
use crate::cert::passivation::{Members, OutputTest, Tests};
use crate::cert::subject::Subject;
use crate::error::{Error, Result};
use crate::syntax::passivation::{Calculus, HOLE, Node, Operator, Role, Terms, parse};
use crate::syntax::source::Source;
use crate::syntax::term::Term;

/// The user's tests, after the default ones for the channels that they and the claim use.
pub fn choose(question: &Question, claim: &Claim) -> Result<Tests> {
    let (options, mut terms) = (&question.tests, Terms::default());
    let mut read = |name: &str, text: &str, role| {
        let term =
            parse(&Source::new(name, text), Calculus::Hopi, role, &mut terms, &question.limits)?;
        Ok(terms.print(term))
    };
    for (number, subject) in (1..).zip(&claim.subjects) {
        if let Subject::Term(text) = subject {
            // A subject's errors are reported with its own file's name, once it is read to be played.
            let Term { source, .. } = Term::from_claim(&format!("subject {number}"), text)?;
            drop(read(&source.name, &source.text, Role::Open));
        }
    }
    let mut read_all = |flag: &str, texts: &[String], role| {
        texts.iter().map(|text| read(flag, text, role)).collect::<Result<Vec<String>>>()
    };
    let mut inputs = read_all("--input", &options.inputs, Role::Process)?;
    let receivers = read_all("--receiver", &options.receivers, Role::Process)?;
    let given_contexts = read_all("--context", &options.contexts, Role::Context)?;
    let mut channels = BTreeSet::new();
    if let Some(fragment) = &claim.fragment {
        read_all(
            "--relation",
            fragment.relation.as_deref().unwrap_or_default().as_flattened(),
            Role::Open,
        )?;
        match &fragment.members {
            Members::Subterms(texts) => drop(read_all("--terms", texts, Role::Open)?),
            Members::All(grammar) => {
                channels.extend(grammar.channels.iter().cloned());
                for word in grammar.channels.iter().chain(&grammar.names) {
                    terms.symbol(word);
                }
            }
        }
    }
    for Node(operator, _) in terms.nodes.iter() {
        if let Operator::Input(a, _) | Operator::Output(a) | Operator::Locality(a) = *operator {
            channels.insert(terms.symbols[a].clone());
        }
    }

    let (mut contexts, mut all_receivers, mut last) =
        (vec![HOLE.to_owned()], Vec::new(), Vec::new());
    if !options.no_default_tests {
        let [b, m, n, q] = ["b", "m", "n", "q"].map(|stem| unused(&terms, stem));
        let mut defaults = vec!["0".to_owned(), format!("{m}.0"), format!("{m}.{n}.0")];
        defaults.extend(channels.iter().map(|a| format!("{a}(Z).{q}.0")));
        inputs.splice(0..0, defaults);
        contexts.push(format!("{b}[{HOLE}]"));
        // They drop, run, duplicate and relocate the message.
        let bodies = ["0".to_owned(), "X".to_owned(), "(X | X)".to_owned(), format!("{b}[X]")];
        let on = |a: &String| bodies.each_ref().map(|body| format!("{a}(X).{body}"));
        all_receivers.extend(channels.iter().flat_map(on));
        if claim.kind == Kind::Equiv {
            all_receivers.extend(on(&b));
        } else {
            // `howe` and `graph` need finite games, so there a locality of the tests is only used up.
            last.extend(on(&b).into_iter().take(2));
        }
    }
    if inputs.is_empty() && claim.fragment.is_some() {
        return Err(Error::input("`howe` needs an --input to put for the variables"));
    }
    contexts.extend(given_contexts);
    all_receivers.extend(receivers);
    let test = |receiver: &String, context: &str| OutputTest {
        receiver: receiver.clone(),
        context: context.to_owned(),
    };
    let outputs = contexts
        .iter()
        .flat_map(|context| all_receivers.iter().map(move |receiver| test(receiver, context)));
    let outputs = outputs.chain(last.iter().map(|receiver| test(receiver, HOLE))).collect();
    Ok(Tests { inputs, outputs })
}

/// A name that no term has.
fn unused(terms: &Terms, stem: &str) -> String {
    let (mut name, mut number) = (stem.to_owned(), 0);
    while terms.symbols.find(&name).is_some() {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}
