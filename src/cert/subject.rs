//! How a claim names what it is about.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::sentence::mention;
use crate::syntax::dialect::Dialect;
use crate::syntax::graph_file::Format;
use crate::syntax::scanner::quote;
use crate::syntax::term::Language;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "a term behind its prefix, or a graph file with its digest")]
pub enum Subject {
    /// A term, behind its prefix.
    Term(String),
    File(File),
}

/// A graph file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct File {
    /// Relative to the certificate. It only helps to find the file: the digest identifies it.
    pub path: String,
    pub format: Format,
    /// Of the bytes as they are stored, or of `text` if that is present.
    pub sha256: String,
    /// The start state, in place of the one that the file marks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// The file itself, if it is embedded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Without one, a label is one action as it stands, and the label of a node is only its name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<Box<Dialect>>,
}

impl Subject {
    pub fn language(&self) -> Option<Language> {
        match self {
            Self::Term(text) => Language::split_prefix(text).map(|(language, _)| language),
            Self::File(_) => None,
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = match self {
            Self::Term(text) => return f.write_str(&mention(text)),
            Self::File(file) => file,
        };
        let embedded = if file.text.is_some() { "embedded, " } else { "" };
        let digest = file.sha256.get(..12).unwrap_or_default();
        let start = file.start.as_ref().map(|start| format!(", from state {}", quote(start)));
        let (path, start) = (mention(&file.path), start.unwrap_or_default());
        let reading =
            file.reading.as_ref().map(|reading| format!(", {reading}")).unwrap_or_default();
        write!(f, "{path} ({embedded}SHA-256 {digest}…{start}{reading})")
    }
}
