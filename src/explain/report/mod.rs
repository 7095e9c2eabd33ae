//! Reports on a whole file of claims.

pub mod annotations;
pub mod html;
pub mod junit;

use std::time::Duration;

use super::Summary;
use crate::cert::claim::Claim;
use crate::error::{Error, ErrorKind, printable};
use crate::syntax::named::named;

named! {
    /// What became of one claim of a claims file.
    Status {
        /// It was proved just now, with the expected verdict
        Proved "proved",
        /// Its certificate is valid, and has the expected verdict
        Valid "valid",
        /// It has no certificate
        Missing "missing",
        /// A file has changed since the certificate was made
        Stale "stale",
        /// The checker refuses the certificate
        Invalid "invalid",
        /// It is shown only up to a bound, or a limit was reached
        Bounded "bounded",
        /// The certificate is of another claim
        OtherClaim "other-claim",
        /// The answer is certified, and is not the expected one
        Unexpected "unexpected",
        /// A subject cannot be read, or the certificate cannot be written
        Error "error",
    }
}

impl Status {
    pub fn is_good(self) -> bool {
        matches!(self, Self::Proved | Self::Valid)
    }
}

/// What was found for one claim.
pub struct Finding {
    pub status: Status,
    /// What is wrong, or else what is certified.
    pub message: String,
    /// Present only if the checker has accepted it.
    pub claim: Option<Claim>,
    /// What a reader should know besides.
    pub notes: Vec<String>,
    /// Why it does not hold, if that was not expected.
    pub summary: Option<Summary>,
    pub details: Option<html::Details>,
    /// If the proved checker was asked: that it agrees, or why it cannot tell.
    pub verified: Option<Result<(), String>>,
}

impl Finding {
    pub fn fault(status: Status, cause: impl ToString) -> Self {
        let message = cause.to_string();
        Self {
            status,
            message,
            claim: None,
            notes: Vec::new(),
            summary: None,
            details: None,
            verified: None,
        }
    }

    pub fn of_error(error: &Error) -> Self {
        Self::fault(
            if error.kind() == ErrorKind::Limit { Status::Bounded } else { Status::Error },
            error,
        )
    }

    /// What follows the verdict.
    pub fn verification(&self) -> String {
        match &self.verified {
            None => String::new(),
            Some(Ok(())) => "; verified".to_owned(),
            Some(Err(cause)) => format!("; not verified: {}", printable(cause)),
        }
    }

    /// The lines that follow the message.
    pub fn remarks(&self) -> String {
        let notes = self.notes.iter().map(|note| format!("note: {note}\n"));
        self.summary.iter().map(Summary::text).chain(notes).collect()
    }

    pub fn text(&self) -> String {
        format!("{}{}\n{}", self.message, self.verification(), self.remarks()).trim_end().to_owned()
    }
}

/// One line of a report.
pub struct Outcome {
    pub name: String,
    pub about: Option<String>,
    /// Where the claim begins in its file.
    pub line: usize,
    pub certificate: String,
    pub finding: Finding,
    pub time: Duration,
}

impl Outcome {
    pub fn is_good(&self) -> bool {
        self.finding.status.is_good()
    }
}

/// Escapes what could move the cursor or reorder a line, and keeps the lines.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// Text for XML or HTML, between tags or inside quotes.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable_lines(text).chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(c)),
            // No XML document may hold these, not even as references.
            '\u{fffe}' | '\u{ffff}' => escaped.extend(c.escape_unicode()),
            _ => escaped.push(c),
        }
    }
    escaped
}
