//! Reports on a whole file of claims.

pub mod html;
pub mod junit;

use std::time::Duration;

use crate::cert::claim::Claim;
use crate::error::printable;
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

/// One line of a report.
pub struct Outcome {
    pub name: String,
    pub about: Option<String>,
    pub certificate: String,
    pub status: Status,
    /// Present only if the checker has accepted it.
    pub claim: Option<Claim>,
    /// What is wrong. Empty if nothing is.
    pub cause: String,
    /// What a reader should know besides.
    pub notes: Vec<String>,
    pub details: Option<html::Details>,
    pub time: Duration,
}

impl Outcome {
    /// What is wrong, or else what is certified.
    pub fn message(&self) -> String {
        match &self.claim {
            Some(claim) if self.cause.is_empty() => format!("{}: {claim}", claim.verdict),
            _ => self.cause.clone(),
        }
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
