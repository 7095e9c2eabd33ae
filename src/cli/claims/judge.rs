//! Decides whether a stored certificate is a valid one of exactly the claim that an entry makes.

use super::file::Entry;
use crate::ask::Asked;
use crate::ask::kinds::signature;
use crate::cert::Certificate;
use crate::cert::claim::{Claim, Kind, System, Verdict};
use crate::cert::subject::Subject;
use crate::check::{Context, directory_of};
use crate::error::{Error, ErrorKind, Result};
use crate::explain::report::html::Details;
use crate::explain::report::{Finding, Status};
use crate::explain::{self};
use crate::export::{Place, View};

/// The entry's certificate, if that is a valid one of just the asked claim.
pub fn stored(entry: &Entry, asked: &Asked) -> Result<Certificate, Box<Finding>> {
    let (path, limits) = (&entry.certificate, &entry.question.limits);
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
    compare(
        asked.claim.clone(),
        &certificate.claim,
        &Vec::from_iter(entry.question.words().cloned()),
    )?;
    // The claims agree in digests and options, so these are the subjects that the checker would read.
    let cx = Context::new(&certificate.claim, &asked.inputs, limits).map_err(refused)?;
    cx.check(&certificate.evidence).map_err(refused)?;
    Ok(certificate)
}

/// Compares a certified answer with the expected one, and explains it if they differ.
pub fn weigh(
    entry: &Entry,
    asked: &Asked,
    Certificate { claim, evidence }: &Certificate,
    good: Status,
    with_details: bool,
) -> Result<Finding> {
    let (directory, words) =
        (directory_of(&entry.certificate), Vec::from_iter(entry.question.words().cloned()));
    let cx = Context::new(claim, &asked.inputs, &entry.question.limits)?;
    let view =
        View { cx, evidence, full: false, place: Place { directory, moved: &[], words: &words } };
    let (sentence, stored) =
        (view.sentence()?, serde_json::json!(Claim { subjects: Vec::new(), ..claim.clone() }));
    let wrong_pin = entry.pins.iter().find_map(|(key, place, expected)| {
        let found = stored.pointer(place).unwrap_or(&serde_json::Value::Null);
        // An empty list is not stored.
        let is_same = found == expected || found.is_null() && *expected == serde_json::json!([]);
        let found = if found.is_null() { "none".to_owned() } else { found.to_string() };
        (!is_same).then(|| format!("expected {key} {expected}, found {found}"))
    });
    let (status, message) = match (claim.verdict, wrong_pin) {
        (Verdict::Unknown, _) => (Status::Bounded, format!("shown only up to a bound: {sentence}")),
        (verdict, _) if verdict != entry.expect => (
            Status::Unexpected,
            format!("expected `{}`, found `{verdict}`: {sentence}", entry.expect),
        ),
        (_, Some(cause)) => (Status::Unexpected, cause),
        (verdict, _) => (good, format!("{verdict}: {sentence}")),
    };
    let mut notes = asked.notes(claim);
    notes.extend(entry.guide().filter(|_| good == Status::Valid).map(|key| {
        format!("`{key}` only guides `prove`; the certificate shows the claim, and not that file")
    }));
    let is_explained = !status.is_good() && claim.verdict != Verdict::Holds;
    let summary =
        if is_explained || with_details { explain::summary(&view)? } else { Default::default() };
    let details = with_details.then(|| Details::new(&view, sentence, &summary)).transpose()?;
    let summary = is_explained.then_some(summary);
    Ok(Finding {
        status,
        message,
        claim: Some(claim.clone()),
        notes,
        summary,
        details,
        verified: None,
    })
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
