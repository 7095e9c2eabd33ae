//! Writes a graph or a drawing in the format that a file's name asks for.

use std::path::{Path, PathBuf};

use super::output::{Batch, Sink, as_named, is_stream};
use crate::error::{Error, Result};
use crate::export::aut::Aut;
use crate::export::dot::Drawing;
use crate::prove::subject::extension;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Digesting;

/// Graphviz takes minutes beyond this, and the picture tells nothing.
const RENDERED_TRANSITIONS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    Aut,
    Dot,
    Svg,
    Png,
    Pdf,
}

impl GraphFormat {
    pub fn of(path: &Path) -> Option<Self> {
        match extension(&path.to_string_lossy()).as_str() {
            "gv" => Some(Self::Dot),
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
                    "{path}: a graph is written as .aut, .dot, .svg, .png or .pdf; see --format"
                ))
            })
    }

    pub fn render(self, drawing: &Drawing) -> Result<Vec<u8>> {
        let format = match self {
            Self::Aut => {
                return Err(Error::input(
                    "this is a picture and no process graph; write .dot or .svg",
                ));
            }
            Self::Dot => return Ok(drawing.dot().into_bytes()),
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
        };
        if drawing.edges() > RENDERED_TRANSITIONS {
            return Err(Error::input(format!(
                "a picture of more than {RENDERED_TRANSITIONS} transitions takes Graphviz too long; \
                 write a .dot file, or reduce the graph first"
            )));
        }
        drawing.render(format)
    }
}

/// A file that waits in a batch.
pub struct Staged {
    pub place: PathBuf,
    pub sha256: String,
}

pub fn stage(
    batch: &mut Batch,
    path: &Path,
    format: GraphFormat,
    graph: &Graph,
    accept: Option<&str>,
) -> Result<Staged> {
    if format == GraphFormat::Aut {
        let aut = Aut::new(graph, accept).map_err(|error| error.within(path.display()))?;
        return stage_with(batch, path, |sink| aut.write(sink));
    }
    let bytes = format.render(&Drawing::of(graph))?;
    stage_with(batch, path, |sink| sink.write_all(&bytes))
}

/// The digest is of the bytes as they are stored.
fn stage_with(
    batch: &mut Batch,
    path: &Path,
    write: impl FnOnce(Sink) -> std::io::Result<()>,
) -> Result<Staged> {
    let mut sha256 = String::new();
    let place = batch.stage(path, |sink| {
        let mut digesting = Digesting::new(sink);
        as_named(path, &mut digesting, write)?;
        sha256 = digesting.digest();
        Ok(())
    })?;
    Ok(Staged { place, sha256 })
}
