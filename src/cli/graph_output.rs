//! Writes a graph or a drawing in the format that a file's name asks for.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::output::{Batch, Sink, as_named, is_stream};
use crate::ask::Question;
use crate::ask::subject::extension;
use crate::cert::claim::Claim;
use crate::cert::subject::{File, Subject};
use crate::error::{Error, Result};
use crate::export::aut::Aut;
use crate::export::dot::Drawing;
use crate::export::fsm::Fsm;
use crate::export::has_steps_by;
use crate::export::lts::{Lts, Original};
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Format;
use crate::syntax::label::TAU;
use crate::syntax::source::open;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    Aut,
    Fsm,
    Dot,
    Svg,
    Png,
    Pdf,
    /// .aut with `i` for the silent step
    Cadp,
    /// mCRL2's binary format, if the subject is in that
    Lts,
}

impl GraphFormat {
    pub fn of(path: &Path) -> Option<Self> {
        match extension(&path.to_string_lossy()).as_str() {
            "gv" => Some(Self::Dot),
            "cadp" => None,
            extension => clap::ValueEnum::from_str(extension, false).ok(),
        }
    }

    /// The format that is given, or that of the name, or the default for a stream.
    pub fn choose(path: &Path, given: Option<Self>, for_stream: Self) -> Result<Self> {
        given
            .or_else(|| Self::of(path))
            .or_else(|| is_stream(path).then_some(for_stream))
            .ok_or_else(|| {
                let path = path.display();
                Error::input(format!(
                    "{path}: a graph is written as .aut, .fsm, .lts, .dot, .svg, .png or .pdf; see --format"
                ))
            })
    }

    pub fn refuse_table(self) -> Result<()> {
        if matches!(self, Self::Aut | Self::Fsm | Self::Cadp | Self::Lts) {
            return Err(Error::input(
                ".aut, .fsm and .lts hold only a whole finite process graph; write this picture as .dot or .svg",
            ));
        }
        Ok(())
    }

    pub fn render(self, drawing: &Drawing) -> Result<Vec<u8>> {
        match self {
            Self::Svg => drawing.render("svg"),
            Self::Png => drawing.render("png"),
            Self::Pdf => drawing.render("pdf"),
            _ => self.refuse_table().map(|()| drawing.dot().into_bytes()),
        }
    }
}

/// Returns where the bytes lie until the commit. A `hasher` gets them as they are stored.
pub fn stage(
    batch: &mut Batch,
    (path, format): (&Path, GraphFormat),
    graph: &Graph,
    (question, claim): (&Question, &Claim),
    hasher: Option<&mut Sha256>,
) -> Result<PathBuf> {
    let accept = claim.accept.as_deref();
    let stage = |write: &dyn Fn(Sink) -> io::Result<()>| {
        batch.stage(path, |sink| as_named(path, &mut Hashing { sink, hasher }, write))
    };
    if matches!(format, GraphFormat::Aut | GraphFormat::Cadp) {
        let silent = if format == GraphFormat::Cadp { "i" } else { TAU };
        let aut = Aut::new(graph, accept, silent).map_err(|error| error.within(path.display()))?;
        return stage(&|sink| aut.write(sink));
    }
    if format == GraphFormat::Fsm {
        let fsm = Fsm::new(graph, accept).map_err(|error| error.within(path.display()))?;
        return stage(&|sink| fsm.write(sink));
    }
    if format == GraphFormat::Lts {
        let lts = original(question, claim).and_then(|original| Lts::new(graph, accept, original));
        let lts = lts.map_err(|error| error.within(path.display()))?;
        return stage(&|sink| lts.write(sink));
    }
    if format == GraphFormat::Dot && has_steps_by(graph, "") {
        let path = path.display();
        return Err(Error::input(format!("{path}: DOT cannot hold a step with an empty label")));
    }
    let bytes = format.render(&Drawing::of(graph)).map_err(|error| error.within(path.display()))?;
    stage(&|sink| sink.write_all(&bytes))
}

/// Reads the subject again, for its declarations.
fn original(question: &Question, claim: &Claim) -> Result<Original> {
    match claim.subjects.first() {
        Some(Subject::File(File { format: Format::Lts, path, text: Some(text), .. })) => {
            Original::read(path, text.as_bytes(), &question.limits)
        }
        Some(Subject::File(File { format: Format::Lts, path, .. })) => {
            let file = open(&question.directory.join(&question.subjects[0]))?;
            Original::read(path, file, &question.limits)
        }
        _ => Err(Error::input(
            "an .lts file is written only from an .lts file, which has the sorts of its actions; \
             name an .aut file",
        )),
    }
}

struct Hashing<'a> {
    sink: Sink<'a>,
    hasher: Option<&'a mut Sha256>,
}

impl Write for Hashing<'_> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let length = self.sink.write(buffer)?;
        self.hasher.iter_mut().for_each(|hasher| hasher.update(&buffer[..length]));
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
