//! `prove` and `audit`, over a file of named claims.

mod file;
mod judge;
mod schema;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;
use serde_json::{Value, json};

use self::file::Entry;
use self::judge::{Finding, judge};
pub use self::schema::schema;
use super::arguments::{ClaimsArguments, LimitFlags};
use super::output::{self, Batch, Plan};
use super::{Reply, answer, terminal};
use crate::ask::prove_with_notes;
use crate::cert::sentence::count;
use crate::check::command::without_embedded_text;
use crate::check::directory_of;
use crate::error::{Error, Result};
use crate::explain::report::{Outcome, Status, html, junit};

pub fn prove(arguments: &ClaimsArguments, limits: &LimitFlags) -> Result<Reply> {
    let outcomes = for_each_claim(arguments, None, limits, "proving", |entry| {
        let stored = judge(entry, false);
        let is_settled =
            matches!(stored.status, Status::Valid | Status::Unexpected) && entry.guide().is_none();
        if is_settled {
            stored
        } else {
            prove_one(entry).unwrap_or_else(|error| Finding::of_error(&error))
        }
    })?;
    finish(arguments, &outcomes, 3)
}

fn prove_one(entry: &Entry) -> Result<Finding> {
    Plan::new(true).add_folder(directory_of(&entry.certificate))?;
    let (certificate, notes) = prove_with_notes(&entry.question).map_err(answer::own_evidence)?;
    output::create_directory(directory_of(&entry.certificate))?;
    let mut batch = Batch::default();
    answer::store(&mut batch, &entry.certificate, &certificate)?;
    batch.commit()?;
    Ok(Finding { notes, ..Finding::of_claim(entry, certificate.claim, Status::Proved) })
}

pub fn audit(
    arguments: &ClaimsArguments,
    page: Option<&Path>,
    limits: &LimitFlags,
) -> Result<Reply> {
    let outcomes =
        for_each_claim(arguments, page, limits, "checking", |entry| judge(entry, page.is_some()))?;
    if let Some(page) = page {
        output::write(page, html::write(&title(arguments), &outcomes).as_bytes())?;
    }
    finish(arguments, &outcomes, 1)
}

fn title(arguments: &ClaimsArguments) -> String {
    match (arguments.file.display(), arguments.shard) {
        (file, (_, 1)) => file.to_string(),
        (file, (index, shards)) => format!("{file}, shard {index}/{shards}"),
    }
}

fn for_each_claim(
    arguments: &ClaimsArguments,
    page: Option<&Path>,
    limits: &LimitFlags,
    stage: &'static str,
    work: impl Fn(&Entry) -> Finding + Sync,
) -> Result<Vec<Outcome>> {
    let ClaimsArguments { file, shard: (index, shards), junit } = arguments;
    let entries = file::read(file, limits)?;
    let reports: Vec<&Path> = junit.as_deref().into_iter().chain(page).collect();
    refuse_conflicts(file, &entries, &reports)?;
    let entries: Vec<Entry> = entries.into_iter().skip(index - 1).step_by(*shards).collect();
    Ok(terminal::with_progress(|progress| {
        progress.stage(stage, entries.len());
        let done = AtomicUsize::new(0);
        let outcome = |entry: Entry| {
            let started = Instant::now();
            let Finding { status, claim, cause, notes, details } = work(&entry);
            progress.reach(done.fetch_add(1, Relaxed) + 1);
            let Entry { name, about, certificate, .. } = entry;
            let certificate = certificate.display().to_string();
            Outcome {
                name,
                about,
                certificate,
                status,
                claim,
                cause,
                notes,
                details,
                time: started.elapsed(),
            }
        };
        entries.into_par_iter().with_max_len(1).map(outcome).collect()
    }))
}

/// No certificate or report may take the place of a file that any claim needs, in any shard.
fn refuse_conflicts(file: &Path, entries: &[Entry], reports: &[&Path]) -> Result<()> {
    output::protect([file]);
    for input in entries.iter().flat_map(|entry| answer::input_paths(&entry.question)) {
        // A pipe could block for ever, and an audit could not read it again.
        if output::is_stream(&input) {
            return Err(Error::input(format!("{}: not a regular file", input.display())));
        }
        output::protect([input]);
    }
    let mut plan = Plan::new(true);
    entries.iter().try_for_each(|entry| plan.add_stored(&entry.certificate))?;
    reports.iter().try_for_each(|report| plan.add(report))
}

/// The status is that of the gravest outcome. `bounded` is that of a claim left open.
fn finish(arguments: &ClaimsArguments, outcomes: &[Outcome], bounded: u8) -> Result<Reply> {
    if let Some(path) = &arguments.junit {
        output::write(path, junit::write(&title(arguments), outcomes).as_bytes())?;
    }
    let status_of = |outcome: &Outcome| match outcome.status {
        Status::Proved | Status::Valid => None,
        Status::Error => Some(2),
        Status::Bounded => Some(bounded),
        _ => Some(1),
    };
    let status = outcomes.iter().filter_map(status_of).min().unwrap_or(0);
    let line = |outcome: &Outcome| {
        let Outcome { name, status, cause, notes, .. } = outcome;
        let head = match &outcome.claim {
            Some(claim) if status.is_good() => format!("{status:12}{name} ({})\n", claim.verdict),
            _ => format!("{status:12}{name}: {cause}\n"),
        };
        notes.iter().fold(head, |text, note| text + &format!("{:12}note: {note}\n", ""))
    };
    let good = outcomes.iter().filter(|outcome| outcome.status.is_good()).count();
    let total = format!("{good} of {} certified as expected\n", count(outcomes.len(), "claim"));
    let claims = outcomes.iter().map(|outcome| {
        json!({
            "name": outcome.name,
            "status": outcome.status,
            "message": outcome.message(),
            "notes": outcome.notes,
            "certificate": outcome.certificate,
            "claim": outcome.claim.clone().map(without_embedded_text),
        })
    });
    let verdict = ["holds", "fails", "error", "unknown"][usize::from(status)];
    let json = json!({"verdict": verdict, "claims": claims.collect::<Value>()});
    Ok(Reply { status, text: outcomes.iter().map(line).chain([total]).collect(), json })
}
