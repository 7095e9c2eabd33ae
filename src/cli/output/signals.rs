//! Removes the staged files when a signal ends the program.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static STAGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove. Whoever holds the lock is not interrupted.
pub fn staged() -> MutexGuard<'static, Vec<PathBuf>> {
    STAGED.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
pub fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    static IS_WATCHING: Mutex<bool> = Mutex::new(false);
    let mut is_watching = IS_WATCHING.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::replace(&mut is_watching, true) {
        return Ok(());
    }
    // A signal that we were told to ignore, as by `nohup`, must stay ignored. Where the system
    // does not tell, a stray temporary file is the lesser harm.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let fatal =
        [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let mut signals = signal_hook::iterator::Signals::new(fatal.chain([SIGXFSZ]))?;
    let watch = move || {
        // Once it is caught, a limit on file size is an ordinary error of `write`.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let staged = staged();
            staged.iter().for_each(|path| drop(std::fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// A bit for each signal, from 1 on.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub fn watch() -> io::Result<()> {
    Ok(())
}
