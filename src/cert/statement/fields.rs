//! Takes a stored claim apart, and refuses a field that no part of its statement has taken.

use serde_json::Value;

use crate::cert::claim::{Claim, Equivalence, Verdict};
use crate::error::{Result, ensure, reject};
use crate::syntax::label::{TAU, normalise};
use crate::syntax::term::Language;

pub struct Fields<'a> {
    pub(super) claim: &'a Claim,
    /// A copy, from which each field is cleared as it is taken.
    pub(super) untaken: Claim,
}

/// The value of a field, which the statement now answers for.
macro_rules! take {
    ($fields:ident . $name:ident) => {{
        $fields.untaken.$name = Default::default();
        &$fields.claim.$name
    }};
}

pub(super) use take;

impl<'a> Fields<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        Self { claim, untaken: Claim { subjects: Vec::new(), ..claim.clone() } }
    }

    /// There are so many subjects, which may be graph files. The options that say how a subject
    /// becomes a graph are obeyed where subjects are read, for all kinds alike.
    pub fn graphs(&mut self, count: usize) -> Result<()> {
        let _ = (take!(self.tau), take!(self.accept), take!(self.compact));
        let (kept, renamed) = (take!(self.keep), take!(self.rename));
        let is_function = renamed.is_sorted_by(|one, next| one[0] < next[0]);
        ensure!(is_function, "claim-field", "the names to rename are not distinct and in order");
        // Labels are in normal form, so any other name would silently miss its action.
        let is_normal = kept.iter().chain(renamed.as_flattened()).all(|n| *n == normalise(n));
        ensure!(is_normal, "claim-field", "a name to keep or rename is not in normal form");
        let hides = renamed.iter().any(|[_, new]| new == TAU);
        ensure!(!hides, "claim-field", "renaming keeps arguments, and so cannot hide");
        self.count(count)
    }

    /// There are so many subjects, all terms of these languages.
    pub fn terms(&self, count: usize, languages: &[Language]) -> Result<()> {
        for (number, subject) in (1..).zip(&self.claim.subjects) {
            let fits = subject.language().is_some_and(|found| languages.contains(&found));
            let prefixes = || languages.iter().map(|l| format!("`{}:`", l.name()));
            ensure!(
                fits,
                "claim-subjects",
                "subject {number}, {subject}: a {} term is needed here",
                Vec::from_iter(prefixes()).join(" or ")
            );
        }
        self.count(count)
    }

    fn count(&self, count: usize) -> Result<()> {
        let found = self.claim.subjects.len();
        ensure!(found == count, "claim-subjects", "expected {count} subjects, found {found}");
        Ok(())
    }

    /// The verdict of a kind that has no bounded form.
    pub fn decided(&self) -> Result<Verdict> {
        let verdict = self.claim.verdict;
        ensure!(verdict != Verdict::Unknown, "claim-verdict", "this claim cannot be `{verdict}`");
        Ok(verdict)
    }

    /// Only a claim that holds has a result. A rule reads that as it reads a subject.
    pub fn result(&mut self) {
        if self.claim.verdict == Verdict::Holds {
            let _ = take!(self.result);
        }
    }

    /// The bound, which only an `unknown` has.
    pub fn depth(&mut self) -> Option<u32> {
        if self.claim.verdict == Verdict::Unknown { *take!(self.depth) } else { None }
    }

    pub fn equivalence(&mut self) -> Result<Equivalence> {
        match *take!(self.equivalence) {
            Some(equivalence) => Ok(equivalence),
            None => reject!("claim-field", "the claim names no equivalence"),
        }
    }

    /// Looks at the stored form, so that a field that is added to claims cannot be forgotten here.
    pub fn finish(self) -> Result<()> {
        let Ok(Value::Object(stored)) = serde_json::to_value(self.untaken) else {
            unreachable!("a claim is stored as an object");
        };
        let is_common = |field: &&String| ["kind", "verdict", "subjects"].contains(&field.as_str());
        match stored.keys().find(|field| !is_common(field)) {
            Some(field) => reject!("claim-field", "`{field}` does not apply to this claim"),
            None => Ok(()),
        }
    }
}

/// One kind of statement.
pub trait Form<'a>: Sized {
    fn parse(fields: &mut Fields<'a>) -> Result<Self>;

    /// What the rule confirms, and no more. Of the claim it uses just the subjects and the result.
    fn sentence(self, claim: &Claim) -> String;
}

impl Verdict {
    /// A side condition of every rule: the claim has the verdict that the evidence shows.
    pub(crate) fn must_be(self, shown: Self) -> Result<()> {
        ensure!(self == shown, "claim-verdict", "the evidence is for `{shown}`, not `{self}`");
        Ok(())
    }

    /// One word or the other, for a verdict that is not `unknown`.
    pub(super) fn either<'t>(self, holds: &'t str, fails: &'t str) -> &'t str {
        if self == Self::Holds { holds } else { fails }
    }
}
