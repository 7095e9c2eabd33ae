//! Decides whether a stored certificate is a valid one of exactly the claim that an entry makes.

use super::file::Entry;
use crate::cert::Certificate;
use crate::cert::claim::{Claim, Kind, System, Verdict};
use crate::cert::subject::{File, Subject};
use crate::check::{Checker, Context, directory_of};
use crate::error::{Error, ErrorKind};
use crate::export::View;
use crate::export::report::Status;
use crate::export::report::html::Details;
use crate::prove::Asked;

pub struct Finding {
    pub status: Status,
    pub claim: Option<Claim>,
    pub cause: String,
    pub details: Option<Details>,
}

impl Finding {
    fn fault(status: Status, cause: impl ToString) -> Self {
        Self { status, claim: None, cause: cause.to_string(), details: None }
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
        Self { status, claim: Some(claim), cause, details: None }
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
    compare(asked, &certificate.claim)?;
    let checker = Checker { subjects: Vec::new(), limits: limits.clone() };
    let inputs = checker.checked_inputs(&certificate, directory_of(path)).map_err(refused)?;
    let Certificate { claim, evidence } = certificate;
    let view = View {
        cx: Context { claim: &claim, inputs: &inputs, limits },
        evidence: &evidence,
        full: false,
    };
    let details =
        with_details.then(|| Details::new(&view)).transpose().map_err(|e| Finding::of_error(&e))?;
    Ok(Finding { details, ..Finding::of_claim(entry, claim, Status::Valid) })
}

/// The stored claim must be the asked one in all but its answer.
fn compare(mut asked: Claim, stored: &Claim) -> Result<(), Box<Finding>> {
    if asked.kind == Kind::Readback {
        // A witness only guides the search.
        asked.subjects.truncate(1);
    }
    let is_default_system =
        asked.system.is_none() && matches!(stored.system, Some(System::Mil | System::MilUsp));
    let Claim { verdict, size, finest, layered, depth, .. } = *stored;
    let system = if is_default_system { stored.system } else { asked.system };
    let mut asked = Claim {
        verdict,
        size,
        finest,
        layered,
        depth,
        system,
        result: stored.result.clone(),
        lemmas: stored.lemmas.clone(),
        ..asked
    };
    let mut changed = None;
    for pair in asked.subjects.iter_mut().zip(&stored.subjects) {
        if let (Subject::File(now), Subject::File(then)) = pair
            && (now.path == then.path || now.sha256 == then.sha256)
            && (now.format, &now.start) == (then.format, &then.start)
            && now != then
        {
            changed = Some(std::mem::replace::<File>(now, then.clone()).path);
        }
    }
    Err(Box::new(match changed {
        _ if asked != *stored => {
            Finding::fault(Status::OtherClaim, format!("its certificate says that {stored}"))
        }
        Some(path) => Finding::fault(
            Status::Stale,
            format!("{path} has changed or moved since it was proved"),
        ),
        None => return Ok(()),
    }))
}
