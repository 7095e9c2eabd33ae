//! Runs the binaries in a temporary folder.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

pub const BISIMCERT: &str = env!("CARGO_BIN_EXE_bisimcert");
pub const BISIMCERT_CHECK: &str = env!("CARGO_BIN_EXE_bisimcert-check");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The names in the folder itself, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A command that runs here, with our binaries first on its path.
    pub fn command(&self, program: &str) -> Command {
        let ours = PathBuf::from(BISIMCERT).parent().unwrap().to_owned();
        let others = std::env::var_os("PATH").unwrap_or_default();
        let proved = PathBuf::from(super::lake::PACKAGE).join(".lake/build/bin");
        let path =
            std::env::join_paths([ours, proved].into_iter().chain(std::env::split_paths(&others)));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path.unwrap());
        // Else a run under GitHub would annotate, and print more than the tests expect.
        command.env_remove("GITHUB_ACTIONS");
        command
    }

    pub fn program(&self, program: &str, arguments: &[&str]) -> Run {
        let output = self.command(program).args(arguments).output();
        let output =
            output.unwrap_or_else(|error| panic!("{program}: {error}; `tests/run` installs it"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Runs `bisimcert`.
    pub fn run(&self, arguments: &[&str]) -> Run {
        self.program(BISIMCERT, arguments)
    }

    /// What `show` prints about the answer to a question.
    pub fn shown(&self, question: &str) -> String {
        let line = format!("bisimcert {question} --cert p.json >/dev/null; bisimcert show p.json");
        self.shell(&line).exits(0).stdout
    }

    /// Runs a line of bash, in which `bisimcert` and `bisimcert-check` are ours.
    pub fn shell(&self, line: &str) -> Run {
        self.program("bash", &["-c", line])
    }
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// The text is on standard output or standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in:\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }
}
