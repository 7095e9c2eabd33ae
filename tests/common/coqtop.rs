//! Builds the Coq library once, and verifies exported folders in sessions that have it loaded.
//!
//! `coqc` takes over a second to load the library, and as long again for `Print Assumptions`, since
//! that walks through the library's proofs. Most claims then take a small part of a second.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{LazyLock, Mutex};

use sha2::{Digest, Sha256};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/coq");

/// The paths of the library's files, without `.v`.
fn paths() -> impl Iterator<Item = &'static str> {
    include_str!("../../coq/_CoqProject").lines().filter_map(|line| line.strip_suffix(".v"))
}

pub fn modules() -> impl Iterator<Item = &'static str> {
    paths().map(|path| path.rsplit('/').next().unwrap())
}

/// A built copy of `coq/`. It is kept between runs, and `make` brings it up to date.
fn library() -> &'static Path {
    static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
        let version = Command::new("coqc").arg("--version").output().expect("`coqc` runs").stdout;
        let name = format!("coq-{:.8x}", Sha256::digest(version));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        let script = r#"set -e
            for file in _CoqProject $(grep '\.v$' "$0/_CoqProject"); do
                mkdir -p "$(dirname $file)"
                cmp -s "$0/$file" $file || cp "$0/$file" $file
            done
            coq_makefile -f _CoqProject -o Makefile
            make -j"$(nproc)""#;
        let mut build = Command::new("flock");
        build.args(["lock", "sh", "-c", script, SOURCE]).current_dir(&folder);
        let output = build.output().expect("`flock` runs");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !errors.contains("Warning"), "{errors}");
        folder
    });
    &BUILT
}

/// A file of the built library, such as `Graph.v` or `Graph.vo`.
pub fn library_file(module: &str, extension: &str) -> PathBuf {
    let (path, _) = paths().zip(modules()).find(|&(_, known)| known == module).expect(module);
    library().join(format!("{path}.{extension}"))
}

struct Session {
    coqtop: Child,
    output: BufReader<ChildStdout>,
}

impl Session {
    /// It ends with the tests, when its input is closed.
    fn start() -> Self {
        let mut command = Command::new("sh");
        command.args(["-c", "exec coqtop -q -Q definitions Bisimcert -Q proofs Bisimcert 2>&1"]);
        command.current_dir(library()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut coqtop = command.spawn().unwrap();
        let mut session = Self { output: BufReader::new(coqtop.stdout.take().unwrap()), coqtop };
        let all = Vec::from_iter(modules()).join(" ");
        let printed = session.say(&format!("From Bisimcert Require {all}."));
        assert!(!printed.contains("Error"), "{printed}");
        session
    }

    /// All that Coq prints in answer to a sentence.
    fn say(&mut self, sentence: &str) -> String {
        writeln!(self.coqtop.stdin.as_ref().unwrap(), "{sentence}\nLocate end_of_answer.").unwrap();
        let mut printed = String::new();
        while !printed.ends_with("end_of_answer\n") {
            // A Coq that is missing or killed has refused nothing.
            assert!(self.output.read_line(&mut printed).unwrap() > 0, "coqtop ended: {printed}");
        }
        printed
    }
}

/// What Coq prints of a text, as an error if it refuses that. The text leaves no trace. It may name
/// anything in the library, and has nothing imported.
pub fn load(text: &str) -> Result<String, String> {
    static IDLE: Mutex<Vec<Session>> = Mutex::new(Vec::new());
    let idle = IDLE.lock().unwrap().pop();
    let mut session = idle.unwrap_or_else(Session::start);
    let file = tempfile::Builder::new().suffix(".v").tempfile().unwrap();
    fs::write(&file, text).unwrap();
    // `Fail` undoes the text either way, and prints an error while the names in it still exist.
    let printed = session.say(&format!("Fail Timeout 600 Load \"{}\".", file.path().display()));
    assert!(!printed.contains("Timeout!"), "{printed}");
    IDLE.lock().unwrap().push(session);
    if !printed.contains("The command has not failed!") {
        assert!(printed.contains("The command has indeed failed"), "{printed}");
        return Err(printed);
    }
    Ok(printed.rsplit_once("Toplevel input").unwrap().0.replace("Coq < ", ""))
}

/// A file as a module of that name. Its imports end with it, as a file's do.
pub fn as_module(name: &str, text: &str) -> String {
    let line = |line: &str| match line.strip_prefix("From Bisimcert Require ") {
        None => format!("{line}\n"),
        Some(required) => match required.strip_prefix("Import ") {
            Some(names) => format!("Import Bisimcert.{}\n", names.replace(' ', " Bisimcert.")),
            None => String::new(),
        },
    };
    format!("Module {name}.\n{}End {name}.\n", String::from_iter(text.split('\n').map(line)))
}
