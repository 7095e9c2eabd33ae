//! Finds the subjects of a claim again, and reads them.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::cert::claim::{Claim, Kind};
use crate::cert::subject::{File, Subject};
use crate::error::{Error, Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph_file::{Digesting, Input, Reading};
use crate::syntax::rx::refuse_ambiguous_pair;
use crate::syntax::source::open;
use crate::syntax::term::{Language, Term};

impl Claim {
    /// The options for a quotient that `reduce` has written, if they differ: it has the new names.
    pub(crate) fn for_written_quotient(&self) -> Option<Self> {
        let is_renamed = self.kind == Kind::Reduce && !self.claimed && !self.rename.is_empty();
        is_renamed.then(|| Self { rename: Vec::new(), ..self.clone() })
    }

    /// A file's own options, with those of the claim.
    pub(crate) fn reading<'a>(&'a self, own: Reading<'a>) -> Reading<'a> {
        Reading { accept: self.accept.as_deref(), relabelling: self.relabelling(), ..own }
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
        let (start, dialect) = (self.start.as_deref(), self.reading.as_deref());
        let reading = claim.reading(Reading { start, dialect, ..Reading::plain(self.format) });
        let input = reading.read(name, &mut stream, limits);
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

/// Reads the subjects of a statement, which has at most two. A file is sought among `moved`, and
/// then from `directory`.
pub fn load(
    claim: &Claim,
    directory: &Path,
    moved: &[PathBuf],
    limits: &Limits,
) -> Result<Vec<Input>> {
    let for_quotient = claim.for_written_quotient();
    let load = |(index, subject): (usize, &Subject)| match subject {
        Subject::Term(text) => {
            Term::from_claim(&format!("subject {}", index + 1), text).map(Input::Term)
        }
        Subject::File(file) => {
            let options = for_quotient.as_ref().filter(|_| index == 1).unwrap_or(claim);
            file.load(options, directory, moved, limits)
        }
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
