//! Writes files whole or not at all: each is staged beside its place, and renamed at the end.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use flate2::write::GzEncoder;
use tempfile::TempPath;

use crate::check::directory_of;
use crate::error::{Error, Result};
use crate::syntax::source::io_error;

pub type Sink<'a> = &'a mut (dyn Write + Send);

pub const IN_USE: &str = "this command already reads or writes that file";

/// The files to remove on a signal. Whoever holds the lock is not interrupted.
static STAGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static USED_STANDARD_OUTPUT: AtomicBool = AtomicBool::new(false);

fn staged() -> MutexGuard<'static, Vec<PathBuf>> {
    STAGED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether a file went to standard output, where a report would now spoil it.
pub fn has_used_standard_output() -> bool {
    USED_STANDARD_OUTPUT.load(Relaxed)
}

pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// Whether the path is a pipe or a device. Renaming would replace that, and not write to it.
pub fn is_stream(path: &Path) -> bool {
    is_standard_output(path) || path.metadata().is_ok_and(|data| !data.is_file() && !data.is_dir())
}

/// Refuses, before any work is done, outputs that cannot be written or would destroy something.
pub fn refuse_conflicts(outputs: &[&Path], inputs: &[PathBuf], json: bool) -> Result<()> {
    let mut taken: Vec<PathBuf> =
        inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut is_output_taken = json;
    for &path in outputs {
        let refuse = |cause: &str| Err(Error::input(format!("{}: {cause}", path.display())));
        if is_standard_output(path) && std::mem::replace(&mut is_output_taken, true) {
            return refuse("standard output is already in use");
        } else if is_stream(path) {
            continue;
        } else if path.is_dir() || path.file_name().is_none() {
            return refuse("this is a folder; name a file");
        }
        let real = match destination(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return refuse("its folder does not exist");
            }
            real => real.map_err(|error| io_error(path.display(), error))?,
        };
        if taken.contains(&real) {
            return refuse(IN_USE);
        }
        taken.push(real);
    }
    Ok(())
}

/// The file that a path means, through any link.
fn destination(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| {
        let directory = Path::new(".").join(directory_of(path)).canonicalize()?;
        Ok(directory.join(path.file_name().unwrap_or_default()))
    })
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
        let written = if is_stream(path) {
            stream(path, write).map(|()| path.into())
        } else {
            self.file(path, write)
        };
        written.map_err(|error| io_error(path.display(), error))
    }

    /// Compresses if the name ends in `.gz`.
    pub fn stage_bytes(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.stage(path, |sink| as_named(path, sink, |sink| sink.write_all(bytes))).map(drop)
    }

    fn file(
        &mut self,
        path: &Path,
        write: impl FnOnce(Sink) -> io::Result<()>,
    ) -> io::Result<PathBuf> {
        remove_on_signal()?;
        let destination = destination(path)?;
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
        let place = temporary.to_path_buf();
        self.files.push((temporary, destination));
        Ok(place)
    }

    pub fn commit(self) -> Result<()> {
        let mut staged = staged();
        for (temporary, destination) in self.files {
            staged.retain(|path| *path != *temporary);
            temporary
                .persist(&destination)
                .map_err(|failure| io_error(destination.display(), failure.error))?;
        }
        Ok(())
    }
}

fn stream(path: &Path, write: impl FnOnce(Sink) -> io::Result<()>) -> io::Result<()> {
    let written = if is_standard_output(path) {
        USED_STANDARD_OUTPUT.store(true, Relaxed);
        write(&mut io::stdout()).and_then(|()| io::stdout().flush())
    } else {
        write(&mut File::options().write(true).open(path)?)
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

#[cfg(unix)]
fn remove_on_signal() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    static IS_WATCHING: Mutex<bool> = Mutex::new(false);
    let mut is_watching = IS_WATCHING.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::replace(&mut is_watching, true) {
        return Ok(());
    }
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGTERM, SIGXFSZ])?;
    let watch = move || {
        // Once it is caught, a limit on file size is an ordinary error of `write`.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let staged = staged();
            staged.iter().for_each(|path| drop(fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

#[cfg(not(unix))]
fn remove_on_signal() -> io::Result<()> {
    Ok(())
}
