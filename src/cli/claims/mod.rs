//! `prove` and `audit`, over a file of named claims.

mod certified;
mod file;
mod judge;
mod schema;
mod verifier;

use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;
use serde_json::{Value, json};

pub use self::certified::for_each_certified;
use self::file::Entry;
pub use self::schema::schema;
use self::verifier::Verifier;
use super::arguments::{ClaimsArguments, LimitFlags};
use super::output::{self, Batch, Plan};
use super::{Reply, answer, terminal};
use crate::ask::Asked;
use crate::cert::sentence::count;
use crate::check::command::{warn, without_embedded_text};
use crate::check::directory_of;
use crate::error::{Error, Result};
use crate::explain::report::{Finding, Outcome, Status, annotations, html, junit};
use crate::prove::progress::Progress;

pub fn prove(arguments: &ClaimsArguments, limits: &LimitFlags) -> Result<Reply> {
    let with_details = arguments.html.is_some();
    remove_old_reports(arguments);
    let outcomes = for_each_claim(arguments, limits, "proving", |entry, asked| {
        if entry.guide().is_none()
            && let Ok(certificate) = judge::stored(entry, asked)
            && certificate.claim.verdict != crate::Verdict::Unknown
        {
            return judge::weigh(entry, asked, &certificate, Status::Valid, with_details);
        }
        let directory = directory_of(&entry.certificate);
        Plan::new(true).add_folder(directory)?;
        let certificate = asked.answer(&entry.question.limits, &Progress::default());
        let (certificate, mut batch) =
            (certificate.map_err(answer::own_evidence)?, Batch::default());
        output::create_directory(directory)?;
        answer::store(&mut batch, &entry.certificate, &certificate)?;
        batch.commit()?;
        judge::weigh(entry, asked, &certificate, Status::Proved, with_details)
    })?;
    finish(arguments, &outcomes, 3, false)
}

pub fn audit(arguments: &ClaimsArguments, verified: bool, limits: &LimitFlags) -> Result<Reply> {
    let with_details = arguments.html.is_some();
    remove_old_reports(arguments);
    let verifier = verified.then(Verifier::find).transpose()?;
    let outcomes = for_each_claim(arguments, limits, "checking", |entry, asked| {
        let certificate = match judge::stored(entry, asked) {
            Ok(certificate) => certificate,
            Err(fault) => return Ok(Finding { notes: asked.notes.clone(), ..*fault }),
        };
        let finding = judge::weigh(entry, asked, &certificate, Status::Valid, with_details)?;
        match &verifier {
            Some(verifier) if finding.status.is_good() => {
                verifier.confirm(&entry.certificate, certificate.claim, finding)
            }
            _ => Ok(finding),
        }
    })?;
    finish(arguments, &outcomes, 1, verified)
}

fn title(arguments: &ClaimsArguments) -> String {
    let mut title = arguments.file.display().to_string();
    if !arguments.only.is_empty() {
        title += &format!(", only {}", arguments.only.join(", "));
    }
    match arguments.shard {
        (_, 1) => title,
        (index, shards) => format!("{title}, shard {index}/{shards}"),
    }
}

fn for_each_claim(
    arguments: &ClaimsArguments,
    limits: &LimitFlags,
    stage: &'static str,
    work: impl Fn(&Entry, &Asked) -> Result<Finding> + Sync,
) -> Result<Vec<Outcome>> {
    let ClaimsArguments { file, only, shard: (index, shards), junit, html } = arguments;
    let reports: Vec<&Path> = junit.iter().chain(html).map(|path| path.as_path()).collect();
    let entries = file::read(file, limits)?;
    refuse_conflicts(file, &entries, &reports)?;
    let entries: Vec<Entry> =
        select(entries, only)?.into_iter().skip(index - 1).step_by(*shards).collect();
    Ok(terminal::with_progress(|progress| {
        progress.stage(stage, entries.len());
        let done = AtomicUsize::new(0);
        let outcome = |entry: Entry| {
            let started = Instant::now();
            let asked = Asked::load(&entry.question, &Progress::default());
            let finding = asked.and_then(|asked| work(&entry, &asked));
            let finding = finding.unwrap_or_else(|error| Finding::of_error(&error));
            progress.reach(done.fetch_add(1, Relaxed) + 1);
            let Entry { name, about, line, certificate, .. } = entry;
            let certificate = certificate.display().to_string();
            Outcome { name, about, line, certificate, finding, time: started.elapsed() }
        };
        entries.into_par_iter().with_max_len(1).map(outcome).collect()
    }))
}

/// A pattern is a name, or the beginning of one and `*`. One that selects nothing is a slip.
fn select(mut entries: Vec<Entry>, patterns: &[String]) -> Result<Vec<Entry>> {
    let fits = |pattern: &str, entry: &Entry| {
        entry.name == pattern
            || pattern.strip_suffix('*').is_some_and(|start| entry.name.starts_with(start))
    };
    if let Some(idle) =
        patterns.iter().find(|pattern| !entries.iter().any(|entry| fits(pattern, entry)))
    {
        return Err(Error::input(format!("--only {idle}: no claim has such a name")));
    }
    entries
        .retain(|entry| patterns.is_empty() || patterns.iter().any(|pattern| fits(pattern, entry)));
    Ok(entries)
}

/// A run that ends early must not leave an earlier one's report to be taken for its own.
fn remove_old_reports(arguments: &ClaimsArguments) {
    arguments.junit.iter().chain(&arguments.html).for_each(|path| remove_old_report(path));
}

/// It is not yet known which files are inputs, so only what begins as our reports do is removed.
fn remove_old_report(path: &Path) {
    if output::is_stream(path) {
        return;
    }
    let mut head = Vec::new();
    let is_read =
        std::fs::File::open(path).and_then(|file| file.take(400).read_to_end(&mut head)).is_ok();
    let head = String::from_utf8_lossy(&head);
    if is_read && (head.starts_with(junit::HEAD) || head.starts_with(html::HEAD)) {
        // If it cannot be removed it cannot be replaced, and that is reported.
        let _ = path.canonicalize().and_then(std::fs::remove_file);
    }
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
fn finish(
    arguments: &ClaimsArguments,
    outcomes: &[Outcome],
    bounded: u8,
    verified: bool,
) -> Result<Reply> {
    if let Some(path) = &arguments.junit {
        output::write(path, junit::write(&title(arguments), outcomes).as_bytes())?;
    }
    if let Some(path) = &arguments.html {
        output::write(path, html::write(&title(arguments), outcomes).as_bytes())?;
    }
    if std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        annotations::write(&arguments.file.to_string_lossy(), outcomes).lines().for_each(warn);
    }
    let status_of = |outcome: &Outcome| match outcome.finding.status {
        Status::Proved | Status::Valid => None,
        Status::Error => Some(2),
        Status::Bounded => Some(bounded),
        _ => Some(1),
    };
    let status = outcomes.iter().filter_map(status_of).min().unwrap_or(0);
    let lines = |Outcome { name, finding, .. }: &Outcome| {
        let head = match (&finding.claim, finding.status) {
            (Some(claim), status) if status.is_good() => {
                format!("{status:12}{name} ({}{})\n", claim.verdict, finding.verification())
            }
            (_, status) => format!("{status:12}{name}: {}\n", finding.message),
        };
        finding.remarks().lines().fold(head, |text, line| text + &format!("{:12}{line}\n", ""))
    };
    let good = outcomes.iter().filter(|outcome| outcome.is_good()).count();
    let mut total = format!("{good} of {} certified as expected", count(outcomes.len(), "claim"));
    if verified {
        let proved = outcomes.iter().filter(|o| o.finding.verified == Some(Ok(()))).count();
        total += &format!(", and {proved} verified by the proved checker");
    }
    let claims = outcomes.iter().map(|Outcome { name, certificate, finding, .. }| {
        let mut json = json!({
            "name": name,
            "status": finding.status,
            "message": finding.message,
            "notes": finding.notes,
            "certificate": certificate,
            "claim": finding.claim.clone().map(without_embedded_text),
        });
        if verified {
            json["verified"] = json!(finding.verified == Some(Ok(())));
        }
        if let Some(summary) = &finding.summary {
            json["reason"] = json!(summary.reason);
            summary.fields.iter().for_each(|(key, value)| json[key] = value.clone());
        }
        json
    });
    let verdict = ["holds", "fails", "error", "unknown"][usize::from(status)];
    let json = json!({"verdict": verdict, "claims": claims.collect::<Value>()});
    Ok(Reply { status, text: outcomes.iter().map(lines).chain([total + "\n"]).collect(), json })
}
