//! Knows every file that the command reads, and where a path really leads.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::check::directory_of;
use crate::error::{Error, Result};
use crate::syntax::ids::HashSet;
use crate::syntax::source::io_error;

const IN_USE: &str = "this command already reads or writes that file";
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// What stays the same under all names of a regular file.
#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = PathBuf;

/// A file that standard input comes from is among them from the start.
static INPUTS: LazyLock<Mutex<HashSet<Identity>>> =
    LazyLock::new(|| Mutex::new(identity(Path::new("/dev/stdin")).into_iter().collect()));

fn inputs() -> MutexGuard<'static, HashSet<Identity>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().filter(Metadata::is_file).map(|data| (data.dev(), data.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    path.metadata().ok().filter(Metadata::is_file).and_then(|_| path.canonicalize().ok())
}

/// From now on, nothing is written over these files.
pub fn protect(paths: impl IntoIterator<Item = impl AsRef<Path>>) {
    inputs().extend(paths.into_iter().filter_map(|path| identity(path.as_ref())));
}

/// Where the bytes for a path go.
#[derive(PartialEq)]
pub enum Place {
    StandardOutput,
    StandardError,
    /// A pipe, a device or an open descriptor. Renaming would replace it, or the file behind it.
    Stream,
    /// A regular file, which need not exist yet, by its path without links.
    File(PathBuf),
}

impl Place {
    pub fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::StandardOutput);
        }
        let mut real = path.to_owned();
        for _ in 0..MAX_LINKS {
            let folder = Path::new(".").join(directory_of(&real)).canonicalize()?;
            let name = real.file_name().unwrap_or_default();
            let has_descriptors = folder == Path::new("/dev/fd")
                || folder.starts_with("/proc") && folder.ends_with("fd");
            match name.to_str() {
                Some("1") if has_descriptors => return Ok(Self::StandardOutput),
                Some("2") if has_descriptors => return Ok(Self::StandardError),
                _ if has_descriptors => return Ok(Self::Stream),
                _ => real = folder.join(name),
            }
            match real.read_link() {
                Ok(target) => real = folder.join(target),
                Err(_) if real.metadata().is_ok_and(|data| !data.is_file() && !data.is_dir()) => {
                    return Ok(Self::Stream);
                }
                Err(_) => return Ok(Self::File(real)),
            }
        }
        Err(io::Error::other("its links lead round in a circle"))
    }

    /// The place of an output, unless writing there would destroy something.
    pub fn allowed(path: &Path) -> Result<Self> {
        let refuse = |cause: &str| Err(Error::input(format!("{}: {cause}", path.display())));
        let is_folder =
            path.is_dir() || path.file_name().is_none() || path.to_string_lossy().ends_with('/');
        let place = match Self::of(path) {
            _ if is_folder && path != Path::new("-") => {
                return refuse("this is a folder; name a file");
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return refuse("its folder does not exist");
            }
            place => place.map_err(|error| io_error(path.display(), error))?,
        };
        let standard = ["/dev/stdout", "/dev/stderr"].map(Path::new);
        let file = identity(if place == Self::StandardOutput { standard[0] } else { path });
        let is_replaced = matches!(place, Self::File(_));
        if file.as_ref().is_some_and(|file| inputs().contains(file)) {
            refuse(IN_USE)
        } else if is_replaced && file.is_some() && standard.map(identity).contains(&file) {
            refuse("standard output or standard error already goes to that file")
        } else if is_replaced && path.metadata().is_ok_and(|data| data.permissions().readonly()) {
            refuse("this file is write-protected")
        } else {
            Ok(place)
        }
    }
}

/// The outputs of a command. Each is tried before any work is done.
pub struct Plan {
    files: HashSet<PathBuf>,
    writable: HashSet<PathBuf>,
    is_output_taken: bool,
}

impl Plan {
    /// With `is_output_taken`, standard output is needed for the report.
    pub fn new(is_output_taken: bool) -> Self {
        Self { files: HashSet::default(), writable: HashSet::default(), is_output_taken }
    }

    pub fn add(&mut self, path: &Path) -> Result<()> {
        let refuse = |cause: &str| Err(Error::input(format!("{}: {cause}", path.display())));
        match Place::allowed(path)? {
            Place::StandardOutput if std::mem::replace(&mut self.is_output_taken, true) => {
                refuse("standard output is already in use")
            }
            Place::File(real) if !self.files.insert(real.clone()) => refuse(IN_USE),
            Place::File(real) => {
                self.try_folder(directory_of(&real)).map_err(|e| io_error(path.display(), e))
            }
            _ => Ok(()),
        }
    }

    /// A regular file that may be written later, in a folder that may have to be made.
    pub fn add_stored(&mut self, path: &Path) -> Result<()> {
        let real = match Path::new(".").join(directory_of(path)).exists() {
            true => match Place::of(path) {
                Ok(Place::File(real))
                    if identity(path).is_none_or(|file| !inputs().contains(&file)) =>
                {
                    real
                }
                Ok(Place::File(_)) => {
                    return Err(Error::input(format!("{}: {IN_USE}", path.display())));
                }
                _ => return Err(Error::input(format!("{}: not a regular file", path.display()))),
            },
            false => crate::ask::file::real_path(path).unwrap_or_else(|_| path.to_owned()),
        };
        let is_new = self.files.insert(real);
        is_new.then_some(()).ok_or_else(|| Error::input(format!("{}: {IN_USE}", path.display())))
    }

    /// A folder to be filled, and to be made if it does not exist.
    pub fn add_folder(&mut self, path: &Path) -> Result<()> {
        let here = Path::new(".").join(path);
        let existing = here.ancestors().find(|folder| folder.exists()).unwrap_or(&here);
        self.try_folder(existing).map_err(|error| io_error(path.display(), error))
    }

    fn try_folder(&mut self, folder: &Path) -> io::Result<()> {
        if self.writable.insert(folder.to_owned()) {
            tempfile::tempfile_in(folder).map_err(|error| io::Error::from(error.kind()))?;
        }
        Ok(())
    }
}
