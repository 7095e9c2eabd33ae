//! The library's one error type.

use std::fmt;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong. Each has an exit code of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad input or usage.
    Input,
    /// The work reached one of the [`Limits`](crate::Limits), so the answer is unknown.
    Limit,
    /// The checker refuses the certificate.
    Rejected,
}

/// An error with its cause and, where there is one, its place in the input.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    rule: Option<&'static str>,
    place: Option<Place>,
}

/// A position in a text. Lines and columns count from 1, and columns in characters.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub line_text: String,
}

impl Error {
    fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { kind, message: message.to_string(), rule: None, place: None }))
    }

    pub(crate) fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn rejected(rule: &'static str, message: impl fmt::Display) -> Self {
        let mut error = Self::new(ErrorKind::Rejected, message);
        error.0.rule = Some(rule);
        error
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Names the step or file that the error is about.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// What a rule says of a question, and not of a certificate, is a fault of usage.
    #[cfg(feature = "prover")]
    pub(crate) fn into_input(self) -> Self {
        Self::input(self.0.message)
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The checker's rule that a rejected certificate breaks.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MARGIN: usize = 60;
        let Details { message, rule, place, .. } = &*self.0;
        let rule = rule.map_or_else(String::new, |rule| format!(" (rule {rule})"));
        let cause = printable(message) + &rule;
        let Some(Place { file, line, column, line_text }) = place else {
            return f.write_str(&cause);
        };
        let skipped = column.saturating_sub(MARGIN);
        let shown = line_text.chars().skip(skipped).take(2 * MARGIN);
        let shown: String = shown.map(|c| if is_printable(c) { c } else { ' ' }).collect();
        let (file, indent) = (printable(file), column - skipped);
        write!(f, "{file}:{line}:{column}: {cause}\n  | {shown}\n  | {:>indent$}", "^")
    }
}

impl std::error::Error for Error {}

pub(crate) fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Escapes what could move the cursor or reorder a line, so that input cannot fake our output.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_printable(c) { shown.push(c) } else { shown.extend(c.escape_default()) }
    }
    shown
}

/// Rejects the certificate under a named rule. The message is built only on failure.
macro_rules! reject {
    ($rule:literal, $($message:tt)+) => {
        return Err($crate::error::Error::rejected($rule, format_args!($($message)+)))
    };
}

/// One side condition of a checker's rule.
macro_rules! ensure {
    ($condition:expr, $rule:literal, $($message:tt)+) => {
        if !$condition {
            $crate::error::reject!($rule, $($message)+);
        }
    };
}

pub(crate) use {ensure, reject};
