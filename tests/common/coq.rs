//! Exports a claim to Coq, and has Coq verify it. Include it with `#[path]`.

// Each test target uses its own part of this.
#![allow(dead_code)]

#[path = "coqtop.rs"]
pub mod coqtop;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// The files that depend on the claim. All others are the library's.
const GENERATED: [&str; 3] = ["Subjects.v", "Evidence.v", "Claim.v"];

/// What `Print Assumptions` says if there are none.
pub const CLOSED: &str = "Closed under the global context";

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

/// Compiles the files of a folder that are not the library's, and gives all that Coq printed.
pub fn compile_project(folder: &Path) -> String {
    let (project, mut printed) = (fs::read_to_string(folder.join("_CoqProject")), String::new());
    for module in project.unwrap().lines().filter_map(|line| line.strip_suffix(".v")) {
        if coqtop::modules().any(|known| known == module) {
            fs::copy(coqtop::library_file(module, "vo"), folder.join(format!("{module}.vo")))
                .unwrap();
        } else {
            let compiled = run(folder, "coqc", &["-Q", ".", "Bisimcert", &format!("{module}.v")]);
            printed += &compiled.unwrap_or_else(|error| panic!("{module}: {error}"));
        }
    }
    printed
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

    /// The folder's own modules, each after those that it needs.
    fn generated(&self) -> Vec<&'static str> {
        let files = GENERATED.into_iter().filter(|file| self.path().join(file).exists());
        files.map(|file| file.trim_end_matches(".v")).collect()
    }

    /// What `Theorem claim` says, on one line.
    pub fn statement(&self) -> String {
        let text = self.read("Claim.v");
        let (_, rest) = text.split_once("\nTheorem claim :").expect("there is a theorem");
        let (statement, _) = rest.split_once(".\nProof.").expect("it has a proof");
        statement.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The library's modules in the folder, which must be those of `coq/`, each after all it needs.
    fn library(&self) -> Vec<String> {
        let project = self.read("_CoqProject");
        let files = project.lines().filter(|line| !GENERATED.contains(line));
        let modules = Vec::from_iter(files.filter_map(|file| file.strip_suffix(".v")));
        for (index, module) in modules.iter().chain(&self.generated()).enumerate() {
            let text = self.read(&format!("{module}.v"));
            let is_library = index < modules.len();
            let original = || fs::read_to_string(coqtop::library_file(module, "v")).unwrap();
            assert!(!is_library || text == original(), "{module}.v is not the library's");
            // A session has every module, so it would not miss one that the folder lacks.
            let requires = text.lines().filter(|line| line.starts_with("From Bisimcert Require"));
            let required = Vec::from_iter(requires.flat_map(|line| line.split([' ', '.'])));
            let earlier = &modules[..index.min(modules.len())];
            for lacking in coqtop::modules().filter(|module| !earlier.contains(module)) {
                let is_named = !is_library && text.contains(&format!("({lacking}."));
                assert!(!required.contains(&lacking) && !is_named, "{module}.v needs {lacking}");
            }
        }
        modules.into_iter().map(str::to_owned).collect()
    }

    /// Compiles the folder's own files with `coqc`, and then a further one that builds on them.
    pub fn compile(&self, further: Option<&str>) {
        for module in self.library() {
            let compiled = self.path().join(format!("{module}.vo"));
            fs::copy(coqtop::library_file(&module, "vo"), compiled).unwrap();
        }
        let own = self.generated().into_iter().map(|module| format!("{module}.v"));
        for file in own.chain(further.map(str::to_owned)) {
            let printed = run(&self.path(), "coqc", &["-Q", ".", "Bisimcert", &file]).unwrap();
            assert!(file != "Claim.v" || printed.contains(CLOSED), "{printed}");
        }
    }

    /// Has Coq verify the folder, and gives its first error. A folder that adds an assumption to
    /// the library is an error too; a test shows that the library has none.
    pub fn verify(&self) -> Result<(), String> {
        self.library();
        assert!(self.read("Claim.v").ends_with("\nPrint Assumptions claim.\n"));
        let module = |name: &&str| {
            let text = self.read(&format!("{name}.v"));
            coqtop::as_module(name, text.trim_end_matches("Print Assumptions claim.\n"))
        };
        let (own, kinds) = (self.generated(), "[is:Axiom | is:Parameter | is:Conjecture]");
        let text = String::from_iter(own.iter().map(module));
        let printed = coqtop::load(&format!("{text}Search {kinds} inside {}.", own.join(" ")))?;
        if printed.contains(':') {
            Err(format!("assumed, or warned of: {printed}"))
        } else {
            Ok(())
        }
    }

    /// Coq proves exactly this statement, from no assumption.
    #[track_caller]
    pub fn assert_proves(&self, statement: &str) -> &Self {
        assert_eq!(self.statement(), statement);
        if let Err(error) = self.verify() {
            panic!("{error}\n{:.4000}", self.read("Claim.v"));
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
}
