//! The statement about a modal formula.

use sha2::{Digest, Sha256};

use super::fields::{Fields, Form};
use crate::cert::claim::{Claim, Verdict};
use crate::cert::sentence::SHOWN_CHARACTERS;
use crate::cert::subject::Subject;
use crate::error::{Result, ensure};
use crate::syntax::graph_file::Format;
use crate::syntax::scanner::{is_word_character, quote};
use crate::syntax::term::Language;

/// The start of the first subject satisfies the second, which is a formula.
#[derive(Clone, Copy)]
pub struct Satisfies<'a> {
    pub verdict: Verdict,
    /// Formulas know no acceptance. As in mCRL2, it is a step with this label into a deadlock.
    pub termination: &'a str,
}

impl<'a> Form<'a> for Satisfies<'a> {
    fn parse(fields: &mut Fields<'a>) -> Result<Self> {
        fields.graphs(2)?;
        let claim = fields.claim;
        let is_formula = claim.subjects[1].language() == Some(Language::Mcf);
        ensure!(
            is_formula,
            "claim-subjects",
            "subject 2, {}: a formula is needed here",
            claim.subject(1)
        );
        // Or else a comment could stand in the sentence where the formula seems to.
        let has_lines =
            matches!(&claim.subjects[1], Subject::Term(text) if text.contains(['\n', '\r']));
        ensure!(!has_lines, "claim-subjects", "the formula of a claim must be on one line");
        let termination = claim.accept.as_deref().unwrap_or("Terminate");
        Ok(Self { verdict: fields.decided()?, termination })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { verdict, termination } = self;
        let verb = verdict.either("satisfies", "does not satisfy");
        let mut sentence = format!("{} {verb} {}", claim.subject(0), claim.subject(1));
        if let Subject::Term(formula) = &claim.subjects[1] {
            if formula.chars().count() > SHOWN_CHARACTERS {
                sentence += &format!(" (SHA-256 {:.12x}…)", Sha256::digest(formula));
            }
            let mut before_brackets = formula.split('(').rev().skip(1);
            // An escape may spell a bracket.
            if before_brackets.any(|text| text.trim_end().ends_with(is_word_character))
                || formula.contains('\\')
            {
                sentence += ", with arguments compared as text, blanks aside";
            }
        }
        let never_accepts = matches!(&claim.subjects[0], Subject::File(file) if matches!(file.format, Format::Aut | Format::Lts));
        if !never_accepts || claim.accept.is_some() {
            sentence += &format!(
                ", with acceptance as a visible step {} into a deadlock",
                quote(termination)
            );
        }
        sentence
    }
}
