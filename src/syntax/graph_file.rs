//! Reads a graph file in any format, and takes the digest of the very bytes that were read.

use std::io::{self, Read};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::dot::{self, Labelling};
use super::graph::Graph;
use super::source::{self, Source};
use super::term::Term;
use super::{aut, fsm, lts};
use crate::error::Result;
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
    pub accept: Option<&'a str>,
    pub hidden: &'a [String],
}

impl Reading<'_> {
    pub fn read(self, name: &str, raw: impl Read + Send, limits: &Limits) -> Result<Input> {
        let Self { format, start, accept, hidden } = self;
        let builder = match format {
            Format::Aut => aut::read(name, source::decode(name, raw, limits)?, start, limits)?,
            Format::Fsm => fsm::read(&Source::read(name, raw, limits)?, start)?,
            Format::Lts => lts::read(name, raw, start, limits)?,
            Format::Dot => dot::read(&Source::read(name, raw, limits)?, start, limits)?,
            Format::Witness => {
                let source = Source::read(name, raw, limits)?;
                return dot::read_labelling(&source, start, limits).map(Input::Labelling);
            }
        };
        let graph = builder.finish(accept).map_err(|error| error.within(name))?;
        Ok(Input::Graph(graph.hide(hidden)))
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
