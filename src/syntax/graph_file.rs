//! Reads a graph file in any format, and takes the digest of the very bytes that were read.

use std::io::{self, Read};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::builder::Builder;
use super::dialect::Dialect;
use super::dot::{self, Labelling};
use super::graph::Graph;
use super::label;
use super::relabelling::Relabelling;
use super::source::{self, Source};
use super::term::Term;
use super::{aut, fsm, lts};
use crate::error::{Result, ensure};
use crate::limits::Limits;

/// The format of a graph file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Aut,
    Fsm,
    Dot,
    /// DOT with loop levels on its edges.
    Witness,
    /// mCRL2's binary format. Its `text` is its bytes in hexadecimal.
    Lts,
}

impl Format {
    pub fn is_drawing(self) -> bool {
        matches!(self, Self::Dot | Self::Witness)
    }

    /// Whether every option of a reading means something in this format.
    fn has(self, dialect: &Dialect) -> bool {
        match self {
            Self::Dot | Self::Witness => !dialect.columns,
            _ if *dialect == Dialect::default() => false,
            Self::Fsm => *dialect == dialect.for_fsm(),
            _ => *dialect == dialect.for_aut(),
        }
    }
}

/// A subject once it has been read. A term is parsed by its own theory.
#[derive(Clone, Debug)]
pub enum Input {
    Graph(Graph),
    Labelling(Labelling),
    Term(Term),
}

/// The options that decide which graph a file stands for.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub format: Format,
    pub start: Option<&'a str>,
    /// Absent for the reading of format 1.
    pub dialect: Option<&'a Dialect>,
    pub accept: Option<&'a str>,
    pub relabelling: Relabelling<'a>,
}

impl Reading<'_> {
    /// The file as it stands.
    pub fn plain(format: Format) -> Self {
        Self {
            format,
            start: None,
            dialect: None,
            accept: None,
            relabelling: Relabelling::default(),
        }
    }

    pub fn read(self, name: &str, raw: impl Read + Send, limits: &Limits) -> Result<Input> {
        let Self { format, start, dialect, accept, relabelling } = self;
        let fits = dialect.is_none_or(|dialect| format.has(dialect));
        ensure!(fits, "claim-field", "the reading of {name} does not fit its format");
        let none = Dialect::default();
        let options = dialect.unwrap_or(&none);
        let finish = |builder: Builder| {
            let graph = builder.finish(accept).map_err(|error| error.within(name))?;
            let graph = if dialect.is_some() {
                options.relabel(graph, !format.is_drawing())
            } else {
                graph
            };
            Ok(relabelling.apply(graph))
        };
        let builder = match format {
            Format::Aut => aut::read(name, source::decode(name, raw, limits)?, start, limits)?,
            Format::Fsm => fsm::read(&Source::read(name, raw, limits)?, start, options)?,
            Format::Dot => dot::read(&Source::read(name, raw, limits)?, start, dialect, limits)?,
            Format::Lts => lts::read(name, raw, start, limits)?,
            Format::Witness => {
                let source = Source::read(name, raw, limits)?;
                let (marker, rename) = (accept.map(label::normalise), options.renaming(false));
                let seen = relabelling.function();
                let relabel = |written: &str| {
                    let label = Some(label::normalise(written))
                        .filter(|label| Some(label) != marker.as_ref());
                    label.map(|label| seen(&rename(&label)))
                };
                let labelling =
                    dot::read_labelling(&source, (start, dialect), limits, finish, relabel);
                return labelling.map(Input::Labelling);
            }
        };
        finish(builder).map(Input::Graph)
    }
}

/// Hashes all that passes through it.
pub struct Digesting<S> {
    stream: S,
    hasher: Sha256,
}

impl<S: Read> Digesting<S> {
    pub fn new(stream: S) -> Self {
        Self { stream, hasher: Sha256::new() }
    }

    /// The SHA-256 of the whole stream, with whatever a parser left unread, in hexadecimal.
    pub fn finish(mut self, name: &str, limits: &Limits) -> Result<String> {
        let mut rest = self.by_ref().take(limits.aut_bytes.saturating_add(1));
        io::copy(&mut rest, &mut io::sink()).map_err(|error| source::io_error(name, error))?;
        if rest.limit() == 0 {
            return Err(source::too_long(name, limits.aut_bytes, "max-aut-bytes"));
        }
        Ok(format!("{:x}", self.hasher.finalize()))
    }
}

impl<S: Read> Read for Digesting<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.hasher.update(&buffer[..length]);
        Ok(length)
    }
}
