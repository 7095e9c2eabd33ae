//! All output goes through here. A file is written whole or not at all: it is staged beside its
//! place, and renamed at the end.

mod guard;
mod signals;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use flate2::write::GzEncoder;
use tempfile::TempPath;

use self::guard::Place;
pub use self::guard::{Plan, protect};
use self::signals::staged;
use crate::check::directory_of;
use crate::error::Result;
use crate::syntax::source::io_error;

pub type Sink<'a> = &'a mut (dyn Write + Send);

static USED_STANDARD_OUTPUT: AtomicBool = AtomicBool::new(false);

/// Whether a file went to standard output, where a report would now spoil it.
pub fn has_used_standard_output() -> bool {
    USED_STANDARD_OUTPUT.load(Relaxed)
}

pub fn is_standard_output(path: &Path) -> bool {
    matches!(Place::of(path), Ok(Place::StandardOutput))
}

/// Whether the path is a pipe, a device or an open descriptor.
pub fn is_stream(path: &Path) -> bool {
    Place::of(path).is_ok_and(|place| !matches!(place, Place::File(_)))
}

/// Refuses, before any work is done, outputs that cannot be written or would destroy something.
pub fn refuse_conflicts(outputs: &[&Path], inputs: &[PathBuf], json: bool) -> Result<()> {
    protect(inputs);
    let mut plan = Plan::new(json);
    outputs.iter().try_for_each(|path| plan.add(path))
}

/// Files that appear together. Dropping it removes what was staged.
#[derive(Default)]
pub struct Batch {
    files: Vec<(TempPath, PathBuf)>,
}

impl Batch {
    /// Returns where the bytes lie until the commit. A stream gets them at once.
    pub fn stage(
        &mut self,
        path: &Path,
        write: impl FnOnce(Sink) -> io::Result<()>,
    ) -> Result<PathBuf> {
        let written = match Place::allowed(path)? {
            Place::File(destination) => self.file(destination, write),
            place => stream(path, &place, write).map(|()| path.into()),
        };
        written.map_err(|error| io_error(path.display(), error))
    }

    /// Compresses if the name ends in `.gz`.
    pub fn stage_bytes(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.stage(path, |sink| as_named(path, sink, |sink| sink.write_all(bytes))).map(drop)
    }

    fn file(
        &mut self,
        destination: PathBuf,
        write: impl FnOnce(Sink) -> io::Result<()>,
    ) -> io::Result<PathBuf> {
        signals::watch()?;
        let (mut file, temporary) = {
            let mut staged = staged();
            let mut builder = tempfile::Builder::new();
            let made = builder
                .prefix(".bisimcert-")
                .make_in(directory_of(&destination), |path| File::create_new(path))?;
            staged.push(made.path().to_owned());
            made.into_parts()
        };
        if let Ok(old) = destination.metadata() {
            file.set_permissions(old.permissions())?;
        }
        write(&mut file)?;
        // Otherwise a crash after the rename could leave an empty file in place of the old one.
        file.sync_all()?;
        let place = temporary.to_path_buf();
        self.files.push((temporary, destination));
        Ok(place)
    }

    pub fn commit(self) -> Result<()> {
        let (mut staged, mut folders) = (staged(), std::collections::BTreeSet::new());
        for (temporary, destination) in self.files {
            folders.insert(directory_of(&destination).to_owned());
            staged.retain(|path| *path != *temporary);
            temporary
                .persist(&destination)
                .map_err(|failure| io_error(destination.display(), failure.error))?;
        }
        // The files are whole either way, and not every system can sync a folder.
        folders
            .iter()
            .for_each(|folder| drop(File::open(folder).and_then(|folder| folder.sync_all())));
        Ok(())
    }
}

fn stream(
    path: &Path,
    place: &Place,
    write: impl FnOnce(Sink) -> io::Result<()>,
) -> io::Result<()> {
    let written = match place {
        Place::StandardOutput => {
            USED_STANDARD_OUTPUT.store(true, Relaxed);
            write(&mut io::stdout()).and_then(|()| io::stdout().flush())
        }
        Place::StandardError => write(&mut io::stderr()),
        // Opening a descriptor anew forgets its position.
        _ => write(&mut File::options().append(true).open(path)?),
    };
    // A reader that has left, as `head` does, changes no verdict.
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

/// Writes through gzip if the name ends in `.gz`.
pub fn as_named(
    path: &Path,
    sink: Sink,
    write: impl FnOnce(Sink) -> io::Result<()>,
) -> io::Result<()> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
        return write(sink);
    }
    let mut encoder = GzEncoder::new(sink, flate2::Compression::fast());
    write(&mut encoder)?;
    encoder.finish().map(drop)
}

/// Writes one file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut batch = Batch::default();
    batch.stage(path, |sink| sink.write_all(bytes))?;
    batch.commit()
}

pub fn create_directory(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|error| io_error(path.display(), error))
}
