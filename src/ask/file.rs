//! A graph file among the subjects: how it is read, and how a claim names it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::question::Question;
use crate::cert::claim::Claim;
use crate::cert::subject::{File, Subject};
use crate::check::subject::digest_of;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::dialect::Dialect;
use crate::syntax::graph_file::{Digesting, Format, Input, Reading};
use crate::syntax::source::{Source, io_error, open};

pub enum Content {
    Stored(PathBuf),
    /// It cannot be read again, or it is to be embedded.
    Text(Source),
}

pub struct GraphFile {
    pub content: Content,
    pub format: Format,
    pub start: Option<String>,
    pub reading: Option<Dialect>,
}

impl GraphFile {
    pub fn new(content: Content, format: Format) -> Self {
        Self { content, format, start: None, reading: None }
    }

    pub fn source(&self, limits: &Limits) -> Result<Cow<'_, Source>> {
        match &self.content {
            Content::Stored(path) => {
                Source::read(&path.display().to_string(), open(path)?, limits).map(Cow::Owned)
            }
            Content::Text(source) => Ok(Cow::Borrowed(source)),
        }
    }

    /// Gives the digest too.
    pub fn read(&self, reading: Reading, limits: &Limits) -> Result<(Input, String)> {
        match &self.content {
            Content::Stored(path) => {
                let (name, mut stream) = (path.display().to_string(), Digesting::new(open(path)?));
                Ok((reading.read(&name, &mut stream, limits)?, stream.finish(&name, limits)?))
            }
            Content::Text(Source { name, text }) => {
                Ok((reading.read(name, text.as_bytes(), limits)?, self.digest(limits)?))
            }
        }
    }

    /// Reads it by its own options and those of a claim.
    pub fn load(&self, claim: &Claim, limits: &Limits) -> Result<(Input, String)> {
        let (start, dialect) = (self.start.as_deref(), self.reading.as_ref());
        self.read(claim.reading(Reading { start, dialect, ..Reading::plain(self.format) }), limits)
    }

    pub fn digest(&self, limits: &Limits) -> Result<String> {
        match &self.content {
            Content::Stored(path) => digest_of(path, limits),
            Content::Text(Source { name, text }) => {
                Digesting::new(text.as_bytes()).finish(name, limits)
            }
        }
    }

    /// The file as a claim names it.
    pub fn subject(self, question: &Question, sha256: String) -> Result<Subject> {
        let Self { content, format, start, reading } = self;
        let (path, text) = match content {
            Content::Stored(path) => {
                let base = question.certificate_directory.as_ref().unwrap_or(&question.directory);
                (relative(&path, base)?, None)
            }
            Content::Text(Source { name, text }) => {
                (Path::new(&name).file_name().unwrap_or_default().display().to_string(), Some(text))
            }
        };
        Ok(Subject::File(File {
            path,
            format,
            sha256,
            start,
            text,
            reading: reading.map(Box::new),
        }))
    }
}

/// The way from a directory to a file, with `/` on every system. Neither needs to exist yet.
fn relative(file: &Path, directory: &Path) -> Result<String> {
    let from = real_path(directory)?;
    let to =
        real_path(crate::check::directory_of(file))?.join(file.file_name().unwrap_or_default());
    let no_way =
        || Error::input(format!("{}: no relative path leads there; use --embed", file.display()));
    let way = pathdiff::diff_paths(to, from).filter(|way| way.is_relative()).ok_or_else(no_way)?;
    let parts: Option<Vec<&str>> = way.iter().map(|part| part.to_str()).collect();
    Ok(parts.ok_or_else(no_way)?.join("/"))
}

/// A path that may not exist yet, without links, since `..` would leave a link's target and not the link.
pub fn real_path(path: &Path) -> Result<PathBuf> {
    match (Path::new(".").join(path).canonicalize(), path.parent(), path.file_name()) {
        (Ok(real), ..) => Ok(real),
        (Err(_), Some(parent), Some(name)) => Ok(real_path(parent)?.join(name)),
        (Err(error), ..) => Err(io_error(path.display(), error)),
    }
}
