//! How a claim names what it is about, and how that is found again.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::claim::Claim;
use crate::error::{Error, Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph_file::{Digesting, Format, Input, Reading};
use crate::syntax::rx::refuse_ambiguous_pair;
use crate::syntax::source::open;
use crate::syntax::term::{Language, Term};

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
}

impl Subject {
    pub fn language(&self) -> Option<Language> {
        match self {
            Self::Term(text) => Language::split_prefix(text).map(|(language, _)| language),
            Self::File(_) => None,
        }
    }
}

impl Claim {
    pub(crate) fn reading<'a>(&'a self, format: Format, start: Option<&'a str>) -> Reading<'a> {
        Reading { format, start, accept: self.accept.as_deref(), hidden: &self.tau }
    }
}

impl File {
    /// Parses and hashes in one pass, so that the digest is of the very bytes that were parsed.
    fn parse(
        &self,
        claim: &Claim,
        name: &str,
        raw: impl Read + Send,
        limits: &Limits,
    ) -> Result<Input> {
        let mut stream = Digesting::new(raw);
        let input =
            claim.reading(self.format, self.start.as_deref()).read(name, &mut stream, limits);
        let (found, claimed) = (stream.finish(name, limits)?, &self.sha256);
        ensure!(
            found == *claimed,
            "subject-digest",
            "{name} is not the file that the claim is about: its SHA-256 is {found}, not {claimed}"
        );
        input
    }

    fn load(
        &self,
        claim: &Claim,
        directory: &Path,
        moved: &[PathBuf],
        limits: &Limits,
    ) -> Result<Input> {
        if let Some(text) = &self.text {
            return self.parse(claim, &format!("embedded {}", self.path), text.as_bytes(), limits);
        }
        let mut path = directory.join(&self.path);
        if let Some(found) = find(moved, &self.sha256, limits)? {
            path.clone_from(found);
        } else if Path::new(&self.path).has_root() {
            return Err(Error::input(format!("{}: a subject's path must be relative", self.path)));
        }
        let hint = |error: Error| Error::input(format!("{error}; if it has moved, use --subject"));
        self.parse(claim, &path.display().to_string(), open(&path).map_err(hint)?, limits)
    }
}

pub fn digest_of(path: &Path, limits: &Limits) -> Result<String> {
    Digesting::new(open(path)?).finish(&path.display().to_string(), limits)
}

fn find<'a>(paths: &'a [PathBuf], digest: &str, limits: &Limits) -> Result<Option<&'a PathBuf>> {
    for path in paths {
        if digest_of(path, limits)? == digest {
            return Ok(Some(path));
        }
    }
    Ok(None)
}

/// Reads the subjects of a claim. A file is sought among `moved`, and then from `directory`.
pub fn load(
    claim: &Claim,
    directory: &Path,
    moved: &[PathBuf],
    limits: &Limits,
) -> Result<Vec<Input>> {
    let count = claim.subjects.len();
    ensure!(count <= 2, "claim-subjects", "no claim has {count} subjects");
    let load = |(index, subject): (usize, &Subject)| match subject {
        Subject::Term(text) => {
            Term::from_claim(&format!("subject {}", index + 1), text).map(Input::Term)
        }
        Subject::File(file) => file.load(claim, directory, moved, limits),
    };
    let mut subjects = claim.subjects.iter().enumerate();
    let (first, second) = (subjects.next(), subjects.next());
    let (first, second) = rayon::join(|| first.map(load), || second.map(load));
    let inputs = first.into_iter().chain(second).collect::<Result<Vec<Input>>>()?;
    if let [Input::Term(left), Input::Term(right)] = &inputs[..]
        && [left.language, right.language] == [Language::Rx; 2]
    {
        refuse_ambiguous_pair([&left.source, &right.source], limits)?;
    }
    Ok(inputs)
}
