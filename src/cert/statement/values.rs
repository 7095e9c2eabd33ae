//! Statements about terms with signals and guards.

use super::fields::{Fields, Form, take};
use crate::cert::claim::{Claim, Verdict};
use crate::error::Result;
use crate::syntax::values::LANGUAGES;

/// A graph is isomorphic to that of the result, which has no names and one kind of composition.
#[derive(Clone, Copy)]
pub struct Kleene {
    pub sequencing: bool,
}

impl Form<'_> for Kleene {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.graphs(1)?;
        fields.claim.verdict.must_be(Verdict::Holds)?;
        fields.result();
        Ok(Self { sequencing: *take!(fields.sequencing) })
    }

    fn sentence(self, claim: &Claim) -> String {
        let Self { sequencing } = self;
        format!(
            "{} is isomorphic to the graph of {}, a closed term over signals, guards, {}",
            claim.subject(0),
            claim.result_mention(),
            if sequencing { "`+`, `;` and `*;`" } else { "`+`, `.` and `*`" },
        )
    }
}

/// A specification and a pushdown automaton are strongly bisimilar. One of them is the result.
#[derive(Clone, Copy)]
pub struct Pushdown;

impl Form<'_> for Pushdown {
    fn parse(fields: &mut Fields) -> Result<Self> {
        fields.terms(1, &LANGUAGES)?;
        fields.claim.verdict.must_be(Verdict::Holds)?;
        fields.result();
        Ok(Self)
    }

    fn sentence(self, claim: &Claim) -> String {
        format!("{} is strongly bisimilar to {}", claim.subject(0), claim.result_mention())
    }
}
