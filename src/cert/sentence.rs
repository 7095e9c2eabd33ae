//! A claim in words. Trusted: this is what a person reads once the checker has accepted it.

use std::fmt;

use super::claim::{Claim, Equivalence, Kind, Size, System, Verdict};
use super::subject::Subject;
use super::{passivation, sharing, values};
use crate::error::printable;
use crate::syntax::scanner::quote;
use crate::syntax::term::Language;

/// A longer term is cut short in a sentence.
pub const SHOWN_CHARACTERS: usize = 200;

/// A term or a path, on one line, and marked off so that it cannot pass for our own words.
pub fn mention(text: &str) -> String {
    let shown: String = text.chars().take(SHOWN_CHARACTERS).collect();
    let rest = if shown.len() < text.len() { " (cut short)" } else { "" };
    let (shown, note) = if shown.split(['\n', '\r']).any(feigns_a_line_end) {
        (shown.replace('\\', "\\\\"), " (backslashes doubled)")
    } else {
        (shown, "")
    };
    format!("`{}`{note}{rest}", shown.replace('`', "\\u{60}"))
}

/// A line end prints as `\n`. Those two characters inside a comment would seem to end it.
fn feigns_a_line_end(line: &str) -> bool {
    let mut comments = ["#", "%", "//", "--"].into_iter().filter_map(|sign| line.split_once(sign));
    comments.any(|(_, comment)| comment.contains("\\n") || comment.contains("\\r"))
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = match self {
            Self::Term(text) => return f.write_str(&mention(text)),
            Self::File(file) => file,
        };
        let embedded = if file.text.is_some() { "embedded, " } else { "" };
        let digest = file.sha256.get(..12).unwrap_or_default();
        let start = file.start.as_ref().map(|start| format!(", from state {}", quote(start)));
        let (path, start) = (mention(&file.path), start.unwrap_or_default());
        write!(f, "{path} ({embedded}SHA-256 {digest}…{start})")
    }
}

impl Equivalence {
    pub(crate) fn adjective(self) -> &'static str {
        match self {
            Self::Isomorphism => "isomorphic",
            Self::Strong => "strongly bisimilar",
            Self::DpBranching => "divergence-preserving branching bisimilar",
            Self::Branching => "branching bisimilar",
            Self::Weak => "weakly bisimilar",
            Self::Language => "language equivalent",
            Self::All => "equivalent in every sense",
        }
    }
}

impl Claim {
    /// A subject, as a sentence mentions it.
    pub(crate) fn subject(&self, index: usize) -> String {
        self.subjects.get(index).map_or_else(|| "nothing".to_owned(), Subject::to_string)
    }

    /// The result, as a sentence mentions it.
    pub(crate) fn result_mention(&self) -> String {
        mention(self.result.as_deref().unwrap_or_default())
    }

    /// The coarsest equivalence that a claim about all of them says does not hold.
    pub(crate) fn coarsest_failing(&self) -> Option<Equivalence> {
        Equivalence::SPECTRUM.into_iter().take_while(|&finer| Some(finer) != self.finest).last()
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match self.kind {
            Kind::Howe => passivation::sentence(self),
            Kind::Equiv if self.is_higher_order() => passivation::sentence(self),
            Kind::Share => sharing::sentence(self),
            Kind::Equiv if self.mentions(&[Language::Letrec]) => sharing::sentence(self),
            Kind::Kleene | Kind::Pushdown => values::sentence(self),
            Kind::Equiv if self.verdict == Verdict::Unknown => values::sentence(self),
            Kind::Equiv => equiv(self),
            Kind::Reduce => reduce(self),
            Kind::Lee => lee(self),
            Kind::Readback => readback(self),
            Kind::Derive => derive(self),
            Kind::Compact => format!(
                "{} functional bisimulation maps the graph of {} onto its compact graph",
                if self.verdict == Verdict::Holds { "a" } else { "no" },
                self.subject(0)
            ),
        };
        if !self.tau.is_empty() {
            let hidden: Vec<String> = self.tau.iter().map(|name| quote(name)).collect();
            text += &format!(", with {} hidden", hidden.join(", "));
        }
        if let Some(label) = &self.accept {
            text += &format!(", with {} in files read as acceptance", quote(label));
        }
        if self.compact {
            text += ", with expressions read by the compact interpretation";
        }
        f.write_str(&printable(&text))
    }
}

fn equiv(claim: &Claim) -> String {
    let (holding, failing) = match (claim.equivalence, claim.verdict) {
        (Some(Equivalence::All), _) => (claim.finest, claim.coarsest_failing()),
        (equivalence, Verdict::Holds) => (equivalence, None),
        (equivalence, _) => (None, equivalence),
    };
    let holding = holding.map(|equivalence| equivalence.adjective().to_owned());
    let failing = failing.map(|equivalence| format!("not {}", equivalence.adjective()));
    let parts: Vec<String> = holding.into_iter().chain(failing).collect();
    format!("{} and {} are {}", claim.subject(0), claim.subject(1), parts.join(", but "))
}

/// A number and its noun.
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number: u64 = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn reduce(claim: &Claim) -> String {
    let Size { states, transitions } = claim.size.unwrap_or(Size { states: 0, transitions: 0 });
    let quotient = claim.subjects.get(1).map_or_else(|| "a graph".to_owned(), Subject::to_string);
    format!(
        "{} is {} to {quotient} with {} and {}, which is minimal",
        claim.subject(0),
        claim.equivalence.map_or("", Equivalence::adjective),
        count(states, "state"),
        count(transitions, "transition"),
    )
}

fn lee(claim: &Claim) -> String {
    let (graph, witness) = (claim.subject(0), claim.subject(1));
    match (claim.subjects.len(), claim.verdict, claim.layered) {
        (1, Verdict::Holds, _) => format!("{graph} satisfies loop existence and elimination (LEE)"),
        (1, ..) => format!("{graph} does not satisfy loop existence and elimination (LEE)"),
        (_, Verdict::Holds, Some(true)) => format!("{witness} is a layered LEE witness of {graph}"),
        (_, Verdict::Holds, _) => format!("{witness} is a LEE witness of {graph}, but not layered"),
        _ => format!("the levels in {witness} are no LEE witness of {graph}"),
    }
}

fn readback(claim: &Claim) -> String {
    let graph = claim.subject(0);
    if claim.verdict != Verdict::Holds {
        return format!(
            "the collapse of {graph} lacks LEE, so no under-star-1-free expression is bisimilar to it"
        );
    }
    let result = claim.result_mention();
    let mut text = format!("{graph} is bisimilar to the under-star-1-free expression {result}");
    if claim.exact {
        text += ", whose compact graph is isomorphic to the collapse";
    }
    if let Some(system) = claim.system {
        text += &format!(", which in {system} provably solves the collapse's equations");
    }
    text
}

fn derive(claim: &Claim) -> String {
    let (left, system) = (claim.subject(0), claim.system.unwrap_or(System::Mil));
    match (claim.subjects.len(), claim.verdict) {
        (1, Verdict::Holds) => {
            format!("{left} = {} is derivable in {system}", claim.result_mention())
        }
        (1, _) => readback(claim),
        (_, Verdict::Holds) => format!("{left} = {} is derivable in {system}", claim.subject(1)),
        _ => {
            let sense = match system {
                System::Salomaa => "language equivalent with `tau` as a letter",
                _ => "bisimilar",
            };
            let right = claim.subject(1);
            format!(
                "{left} and {right} are not {sense}, so {system} does not derive their equality"
            )
        }
    }
}
