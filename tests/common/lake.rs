//! Builds the Lean package in `lean/`.

use std::process::Command;
use std::sync::Once;

pub const PACKAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/lean");

/// Checks all its proofs, and makes `bisimcert-verify`, which is on the path of every `Folder`.
pub fn build() {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| {
        // Test targets may run at the same time, and Lake takes no lock.
        let mut command = Command::new("flock");
        let output = command.args([".", "lake", "build"]).current_dir(PACKAGE).output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "`tests/run` installs Lean, if that is missing\n{text}");
    });
}
