//! Exports a claim to Coq, and has `coqc` verify it. Include it with `#[path]`.

// Each test target uses its own part of this.
#![allow(dead_code)]

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// The files that depend on the claim. All others are the library's.
const GENERATED: [&str; 2] = ["Evidence.v", "Claim.v"];

/// Runs a program, and gives all that it printed, as an error if it failed.
pub fn run(directory: &Path, program: &str, arguments: &[&str]) -> Result<String, String> {
    let mut command = Command::new("timeout");
    command.args(["600", program]).args(arguments).current_dir(directory);
    let output = command.output().expect("`timeout` runs");
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    match output.status.code() {
        Some(0) => Ok(text),
        // A tool that is missing, killed or too slow has refused nothing.
        Some(124..) | None => panic!("`{program}` did not run to its end: {text}"),
        Some(_) => Err(text),
    }
}

/// A folder that `bisimcert export` wrote.
pub struct Export {
    home: TempDir,
}

impl Export {
    /// Runs a command with a claim, such as `["equiv", "a", "a + a"]`, and exports it to Coq.
    pub fn new(command: &[&str]) -> Self {
        Self::with_files(&[], command)
    }

    /// The same, in a directory that has these files.
    pub fn with_files(files: &[(&str, &str)], command: &[&str]) -> Self {
        Self::attempt("coq", files, command).unwrap_or_else(|error| panic!("{command:?}: {error}"))
    }

    /// Exports to any target. The error is what a refusing `export` printed.
    pub fn attempt(target: &str, files: &[(&str, &str)], command: &[&str]) -> Result<Self, String> {
        let home = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(home.path().join(name), text).unwrap());
        let bisimcert =
            |arguments: &[&str]| run(home.path(), env!("CARGO_BIN_EXE_bisimcert"), arguments);
        // A claim that fails has a certificate too.
        let verdict = bisimcert(&[command, &["--cert", "claim.cert"]].concat());
        assert!(home.path().join("claim.cert").exists(), "{command:?}: {verdict:?}");
        bisimcert(&["export", "claim.cert", "--to", target, "--out", "out"])?;
        Ok(Self { home })
    }

    pub fn path(&self) -> PathBuf {
        self.home.path().join("out")
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path().join(file)).unwrap()
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::write(self.path().join(file), text).unwrap();
    }

    /// What `Theorem claim` says, on one line.
    pub fn statement(&self) -> String {
        let text = self.read("Claim.v");
        let (_, rest) = text.split_once("\nTheorem claim :").expect("there is a theorem");
        let (statement, _) = rest.split_once(".\nProof.").expect("it has a proof");
        statement.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn coqc(&self, file: &str) -> Result<String, String> {
        run(&self.path(), "coqc", &["-Q", ".", "Bisimcert", file])
    }

    /// Compiles the folder, and gives what Coq printed of `Claim.v`, or its first error.
    pub fn verify(&self) -> Result<String, String> {
        self.compile_library();
        // Many tests alter only the claim.
        let (evidence, compiled) = (self.read("Evidence.v"), self.path().join("Evidence.compiled"));
        if fs::read_to_string(&compiled).ok().as_ref() != Some(&evidence) {
            fs::write(&compiled, "").unwrap();
            self.coqc("Evidence.v")?;
            fs::write(compiled, evidence).unwrap();
        }
        self.coqc("Claim.v")
    }

    /// Coq proves exactly this statement, from no assumption.
    #[track_caller]
    pub fn assert_proves(&self, statement: &str) -> &Self {
        assert_eq!(self.statement(), statement);
        match self.verify() {
            Ok(output) => assert!(output.contains("Closed under the global context"), "{output}"),
            Err(error) => panic!("{error}\n{:.4000}", self.read("Claim.v")),
        }
        self
    }

    /// With the first `old` in a file changed to `new`, the file is still well formed, but a
    /// checker's answer is no longer `true`. The file is put back afterwards.
    #[track_caller]
    pub fn assert_refuses(&self, file: &str, old: &str, new: &str) -> &Self {
        let error = self.error_with(file, old, new);
        assert!(error.contains("\"true = true\""), "refused for another reason: {error}");
        self
    }

    /// Coq's error when the first `old` in a file is changed to `new`. The file is put back.
    #[track_caller]
    pub fn error_with(&self, file: &str, old: &str, new: &str) -> String {
        let text = self.read(file);
        assert!(text.contains(old), "{file} has no `{old}`:\n{text:.4000}");
        self.write(file, &text.replacen(old, new, 1));
        let outcome = self.verify();
        self.write(file, &text);
        outcome.expect_err(&format!("Coq accepts `{new}` for `{old}`"))
    }

    /// Each library file is compiled once, and kept under the digest of all that went into it.
    fn compile_library(&self) {
        static VERSION: LazyLock<String> =
            LazyLock::new(|| run(Path::new("."), "coqc", &["--version"]).unwrap());
        static COMPILING: Mutex<()> = Mutex::new(());
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("coq");
        fs::create_dir_all(&cache).unwrap();
        let (project, mut digests) = (self.read("_CoqProject"), HashMap::<&str, String>::new());
        let files = project.lines().filter(|line| !GENERATED.contains(line));
        for module in files.filter_map(|file| file.strip_suffix(".v")) {
            let text = self.read(&format!("{module}.v"));
            let mut hasher = Sha256::new().chain_update(&*VERSION).chain_update(&text);
            let requires = text.lines().filter(|line| line.starts_with("From Bisimcert"));
            let needed = requires.flat_map(|line| line.split([' ', '.']));
            needed.filter_map(|word| digests.get(word)).for_each(|digest| hasher.update(digest));
            let digest = format!("{:x}", hasher.finalize());
            let kept = cache.join(format!("{module}-{digest}.vo"));
            let compiled = self.path().join(format!("{module}.vo"));
            if !kept.exists() {
                let _turn = COMPILING.lock().unwrap_or_else(PoisonError::into_inner);
                if !kept.exists() {
                    self.coqc(&format!("{module}.v")).unwrap_or_else(|error| panic!("{error}"));
                    let copy = tempfile::NamedTempFile::new_in(&cache).unwrap();
                    fs::copy(&compiled, &copy).unwrap();
                    // If another process was first, all go on with its file.
                    let _ = copy.persist_noclobber(&kept);
                }
            }
            fs::copy(kept, compiled).unwrap();
            digests.insert(module, digest);
        }
    }
}
