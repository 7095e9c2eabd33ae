//! Decides whether a stored certificate is a valid one of exactly the claim that an entry makes.

use super::file::Entry;
use crate::ask::kinds::signature;
use crate::ask::{Asked, refuse_unmeant, warnings};
use crate::cert::Certificate;
use crate::cert::claim::{Claim, Kind, System, Verdict};
use crate::cert::subject::Subject;
use crate::check::{Checker, Context, directory_of};
use crate::error::{Error, ErrorKind};
use crate::explain::report::Status;
use crate::explain::report::html::Details;
use crate::export::View;

pub struct Finding {
    pub status: Status,
    pub claim: Option<Claim>,
    pub cause: String,
    pub notes: Vec<String>,
    pub details: Option<Details>,
}

impl Finding {
    fn fault(status: Status, cause: impl ToString) -> Self {
        Self { status, claim: None, cause: cause.to_string(), notes: Vec::new(), details: None }
    }

    pub fn of_error(error: &Error) -> Self {
        Self::fault(
            if error.kind() == ErrorKind::Limit { Status::Bounded } else { Status::Error },
            error,
        )
    }

    /// Compares a certified answer with the expected one.
    pub fn of_claim(entry: &Entry, claim: Claim, good: Status) -> Self {
        let stored = serde_json::json!(Claim { subjects: Vec::new(), ..claim.clone() });
        let wrong_pin = entry.pins.iter().find_map(|(key, place, expected)| {
            let found = stored.pointer(place).unwrap_or(&serde_json::Value::Null);
            // An empty list is not stored.
            let is_same =
                found == expected || found.is_null() && *expected == serde_json::json!([]);
            let found = if found.is_null() { "none".to_owned() } else { found.to_string() };
            (!is_same).then(|| format!("expected {key} {expected}, found {found}"))
        });
        let (status, cause) = match (claim.verdict, wrong_pin) {
            (Verdict::Unknown, _) => {
                (Status::Bounded, format!("shown only up to a bound: {claim}"))
            }
            (verdict, _) if verdict != entry.expect => (
                Status::Unexpected,
                format!("expected `{}`, found `{verdict}`: {claim}", entry.expect),
            ),
            (_, Some(cause)) => (Status::Unexpected, cause),
            _ => (good, String::new()),
        };
        Self { status, claim: Some(claim), cause, notes: Vec::new(), details: None }
    }
}

pub fn judge(entry: &Entry, with_details: bool) -> Finding {
    examine(entry, with_details).unwrap_or_else(|fault| *fault)
}

fn examine(entry: &Entry, with_details: bool) -> Result<Finding, Box<Finding>> {
    let (path, limits) = (&entry.certificate, &entry.question.limits);
    let asked = Asked::describe(&entry.question).map_err(|error| Finding::of_error(&error))?;
    if !path.exists() {
        return Err(
            Finding::fault(Status::Missing, format!("there is no {}", path.display())).into()
        );
    }
    let refused = |error: Error| match error.kind() {
        ErrorKind::Limit => Finding::of_error(&error),
        _ => Finding::fault(Status::Invalid, error),
    };
    let certificate = Certificate::read(path, limits).map_err(refused)?;
    compare(asked, &certificate.claim, &entry.question.subjects)?;
    let checker = Checker { subjects: Vec::new(), limits: limits.clone() };
    let inputs = checker.checked_inputs(&certificate, directory_of(path)).map_err(refused)?;
    let Certificate { claim, evidence } = certificate;
    refuse_unmeant(&claim, &inputs).map_err(|error| Finding::of_error(&error))?;
    let mut notes = warnings::about_answer(&claim, &inputs);
    notes.extend(entry.guide().map(|key| {
        format!("`{key}` only guides `prove`; the certificate shows the claim, and not that file")
    }));
    let cx = Context::new(&claim, &inputs, limits).map_err(refused)?;
    let view = View { cx, evidence: &evidence, full: false };
    let details =
        with_details.then(|| Details::new(&view)).transpose().map_err(|e| Finding::of_error(&e))?;
    Ok(Finding { notes, details, ..Finding::of_claim(entry, claim, Status::Valid) })
}

/// The stored claim must be the asked one in all but its answer.
fn compare(mut asked: Claim, stored: &Claim, words: &[String]) -> Result<(), Box<Finding>> {
    // A question without a system leaves the choice between these two to the prover.
    if asked.system.is_none() && matches!(stored.system, Some(System::Mil | System::MilUsp)) {
        asked.system = stored.system.filter(|_| asked.kind == Kind::Derive);
    }
    let mut asked = signature(asked.kind).answered(asked, stored);
    let mut changed = None;
    for (index, pair) in asked.subjects.iter_mut().zip(&stored.subjects).enumerate() {
        if let (Subject::File(now), Subject::File(then)) = pair
            && (now.path == then.path || now.sha256 == then.sha256)
            && (now.format, &now.start) == (then.format, &then.start)
            && (now.reading == then.reading || now.sha256 != then.sha256)
            && now != then
        {
            changed = Some(words.get(index).unwrap_or(&now.path).clone());
            now.clone_from(then);
        }
    }
    Err(Box::new(match changed {
        _ if asked != *stored => {
            let fields = differences(&asked, stored).join("`, `");
            let cause = format!("its certificate differs in `{fields}`: it says that {stored}");
            Finding::fault(Status::OtherClaim, cause)
        }
        Some(path) => Finding::fault(
            Status::Stale,
            format!("its certificate is about another version or place of {path}"),
        ),
        None => return Ok(()),
    }))
}

/// The fields in which two claims differ. Their sentences may leave those out.
fn differences(one: &Claim, other: &Claim) -> Vec<String> {
    let claims = [one, other].map(|claim| serde_json::json!(claim));
    let fields = claims.iter().filter_map(serde_json::Value::as_object).flat_map(|all| all.keys());
    let differing = fields.filter(|field| claims[0][field] != claims[1][field]).cloned();
    differing.collect::<std::collections::BTreeSet<String>>().into_iter().collect()
}
