//! Claims about higher-order processes, in words.

use super::{Fragment, Grammar, Lemma, Members, Tests};
use crate::cert::claim::{Claim, Equivalence, Verdict};
use crate::cert::sentence::{count, mention};
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Language;

pub fn sentence(claim: &Claim) -> String {
    match &claim.fragment {
        Some(fragment) => howe(claim, fragment),
        None => equiv(claim),
    }
}

fn strength(claim: &Claim) -> &'static str {
    if claim.equivalence == Some(Equivalence::Weak) { "weak" } else { "strong" }
}

fn style(calculus: Calculus) -> &'static str {
    if calculus == Calculus::Hop { "normal" } else { "complementary" }
}

fn under_tests(claim: &Claim) -> String {
    claim.tests.as_ref().map_or_else(String::new, |Tests { inputs, outputs }| {
        let (inputs, outputs) = (count(inputs.len(), "input"), count(outputs.len(), "output test"));
        format!(" under the claim's {inputs} and {outputs}")
    })
}

fn equiv(claim: &Claim) -> String {
    let both = format!("{} and {}", claim.subject(0), claim.subject(1));
    let calculus = if claim.mentions(&[Language::Hopi]) { Calculus::Hopi } else { Calculus::Hop };
    let (strength, style) = (strength(claim), style(calculus));
    match claim.verdict {
        Verdict::Holds => format!("{both} are {strength}ly {style} bisimilar"),
        Verdict::Fails => format!("{both} are not {strength}ly {style} bisimilar"),
        Verdict::Unknown => format!(
            "the {strength} {style} game does not tell {both} apart{}{}; \
             whether they are bisimilar is unknown",
            claim.depth.map_or_else(String::new, |depth| format!(" in {}", count(depth, "round"))),
            under_tests(claim),
        ),
    }
}

fn howe(claim: &Claim, Fragment { calculus, members, relation }: &Fragment) -> String {
    let language = if *calculus == Calculus::Hop { "HOP" } else { "HOπP" };
    let terms = match members {
        Members::All(grammar) => all(language, grammar),
        Members::Subterms(terms) => {
            format!(
                "the subterms of the claim's {}",
                count(terms.len(), &format!("{language} term"))
            )
        }
    };
    let bisimilarity = format!("{} {} bisimilarity", strength(claim), style(*calculus));
    let (base, scope) = match (relation, claim.verdict) {
        (Some(pairs), _) => {
            let pairs = count(pairs.len(), "pair");
            (format!("the equivalence of the claim's {pairs}"), under_tests(claim))
        }
        (None, Verdict::Unknown) => (bisimilarity + &under_tests(claim), String::new()),
        (None, _) => (bisimilarity, String::new()),
    };
    let amount = if claim.verdict == Verdict::Fails { "a" } else { "no" };
    let mut text =
        format!("Howe's closure of {base}, taken within {terms}, adds {amount} closed pair");
    for lemma in &claim.lemmas {
        text += &match lemma {
            Lemma::Substitutive => "; it is substitutive there".to_owned(),
            Lemma::Symmetric => "; its transitive closure is symmetric".to_owned(),
            Lemma::Simulation => format!("; it is a {} simulation{scope}", strength(claim)),
        };
    }
    if claim.verdict == Verdict::Unknown {
        text += "; for bisimilarity itself this is unknown";
    }
    text
}

fn all(language: &str, Grammar { size, channels, names, variables, without }: &Grammar) -> String {
    let list = |noun: &str, words: &[String]| match words {
        [] => format!("no {noun}"),
        [word] => format!("{noun} {}", mention(word)),
        _ => format!("{noun}s {}", mention(&words.join(","))),
    };
    let mut text = format!(
        "the {language} terms of at most {} over {}, {} and {}",
        count(*size, "node"),
        list("channel", channels),
        list("name", names),
        list("variable", variables),
    );
    if !without.is_empty() {
        let without: Vec<String> = without.iter().map(ToString::to_string).collect();
        text += &format!(" without {}", without.join(" or "));
    }
    text
}
