//! Compiled into the mutated library: says which mutant is on.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The number of the mutant that is on.
pub const MUTANT: &str = "BISIMCERT_MUTANT";
/// A file that gets the number of each switch that is reached.
pub const COVERAGE: &str = "BISIMCERT_COVERAGE";
pub const MAX_MUTANTS: usize = 1 << 13;

#[allow(dead_code, reason = "only the mutated library calls it")]
pub fn on(id: usize) -> bool {
    static ON: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var(MUTANT).ok()?.parse().ok());
    static REACHED: [AtomicBool; MAX_MUTANTS] = [const { AtomicBool::new(false) }; MAX_MUTANTS];
    if ON.is_none() && !REACHED[id].load(Relaxed) {
        REACHED[id].store(true, Relaxed);
        if let Some(path) = std::env::var_os(COVERAGE) {
            let log = std::fs::File::options().append(true).open(path);
            // A test of full disks may forbid this. It then covers less, and so catches less.
            let _ = log.and_then(|mut log| log.write_all(format!("{id}\n").as_bytes()));
        }
    }
    *ON == Some(id)
}
