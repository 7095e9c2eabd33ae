//! The certificates of a claims file, for a command that has a use for them.

use std::path::Path;

use super::{file, judge, refuse_conflicts};
use crate::ask::Asked;
use crate::check::{Context, directory_of};
use crate::cli::arguments::LimitFlags;
use crate::cli::output;
use crate::error::{Error, Result};
use crate::explain::report::{Finding, Status};
use crate::export::{Place, View};
use crate::prove::progress::Progress;

/// Passes on the name and the certificate of each claim. Stops at one that `audit` finds wrong.
pub fn for_each_certified(
    path: &Path,
    limits: &LimitFlags,
    mut work: impl FnMut(&str, &View) -> Result<()>,
) -> Result<()> {
    let entries = file::read(path, limits)?;
    refuse_conflicts(path, &entries, &[])?;
    output::protect(entries.iter().map(|entry| &entry.certificate));
    let mut visit = |entry: &file::Entry| {
        let fault = |Finding { status, message, .. }: &Finding| {
            Error::input(format!("{status}: {message}; `prove` and `audit` come before `export`"))
        };
        let asked = Asked::load(&entry.question, &Progress::default())?;
        let certificate = judge::stored(entry, &asked).map_err(|finding| fault(&finding))?;
        let finding = judge::weigh(entry, &asked, &certificate, Status::Valid, false)?;
        if finding.status == Status::Unexpected {
            return Err(fault(&finding));
        }
        let cx = Context::new(&certificate.claim, &asked.inputs, &entry.question.limits)?;
        let place = Place { directory: directory_of(&entry.certificate), moved: &[], words: &[] };
        work(&entry.name, &View { cx, evidence: &certificate.evidence, full: false, place })
    };
    entries.iter().try_for_each(|entry| visit(entry).map_err(|error| error.within(&entry.name)))
}
