//! Builds the product, and measures whole processes in a temporary folder.

use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use wait4::Wait4;

/// The first argument with which this program measures another.
pub const MEASURE: &str = "--measure";
/// A run is repeated up to this often, while the runs so far took less than `PATIENCE`.
const RUNS: usize = 5;
const PATIENCE: f64 = 3.0;
/// A run that takes longer is stopped, unless it is one of `Harness::at_length`.
pub const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Harness {
    /// The `.aut` files that the user gave.
    pub files: Vec<PathBuf>,
    binaries: PathBuf,
    folder: tempfile::TempDir,
}

pub struct Measure {
    /// On the wall clock.
    pub seconds: f64,
    /// The peak of resident memory.
    pub megabytes: f64,
    /// Absent after a signal or the timeout.
    pub status: Option<i32>,
    /// Standard output, if that is JSON.
    pub json: Value,
}

impl Harness {
    pub fn new(files: &[String]) -> Result<Self> {
        let here = Path::new(env!("CARGO_MANIFEST_DIR"));
        for package in [here, &here.join("..")] {
            let mut cargo = Command::new(env!("CARGO"));
            cargo
                .args(["build", "--quiet", "--release", "--target-dir", "target"])
                .current_dir(package);
            ensure!(cargo.status()?.success(), "{} does not build", package.display());
        }
        let files =
            files.iter().map(|file| Path::new(file).canonicalize().with_context(|| file.clone()));
        let (files, folder) = (files.collect::<Result<_>>()?, tempfile::tempdir()?);
        Ok(Self { files, binaries: here.join("../target/release"), folder })
    }

    /// A file in the folder where everything runs.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        self.generate(name, |out| out.write_all(text.as_bytes()))
    }

    pub fn generate(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> Result<()> {
        let mut out = BufWriter::new(std::fs::File::create(self.path(name))?);
        write(&mut out)?;
        // Or else the disk would be busy during the measurement.
        Ok(out.into_inner()?.sync_all()?)
    }

    pub fn binary(&self, name: &str) -> PathBuf {
        self.binaries.join(name)
    }

    /// One of the programs round the peer.
    pub fn peer(&self, name: &str) -> Result<PathBuf> {
        Ok(std::env::current_exe()?.with_file_name(name))
    }

    /// Runs any program once.
    pub fn once(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Result<Measure> {
        self.within(TIMEOUT, program.as_ref(), arguments)
    }

    /// Runs one of our programs once, for as long as it needs. It must succeed.
    pub fn at_length(&self, program: &str, arguments: &[&str]) -> Result<Measure> {
        let measure = self.within(60 * TIMEOUT, &self.binary(program), arguments)?;
        ensure!(measure.status == Some(0), "{program} {arguments:?} fails: {}", measure.json);
        Ok(measure)
    }

    pub fn within(&self, timeout: Duration, program: &Path, arguments: &[&str]) -> Result<Measure> {
        // A child's peak starts at that of its parent, so a fresh small process starts it.
        let mut command = Command::new(std::env::current_exe()?);
        command.args([MEASURE, &timeout.as_secs().to_string()]);
        command.arg(program).args(arguments).current_dir(self.folder.path());
        let mut report: Value =
            serde_json::from_slice(&command.stderr(Stdio::inherit()).output()?.stdout)?;
        let number = |key: &str| report[key].as_f64().unwrap_or(f64::NAN);
        let status = report["status"].as_i64().map(|status| status as i32);
        Ok(Measure {
            seconds: number("seconds"),
            megabytes: number("megabytes"),
            status,
            json: report["json"].take(),
        })
    }

    /// The quickest run of each command. They take turns, so that noise hits all alike.
    pub fn race<const N: usize>(&self, commands: [(&Path, &[&str]); N]) -> Result<[Measure; N]> {
        let (mut best, mut spent): ([Option<Measure>; N], _) = ([const { None }; N], [0.0; N]);
        for _ in 0..RUNS {
            for (index, (program, arguments)) in commands.iter().enumerate() {
                if spent[index] < PATIENCE {
                    let measure = self.once(program, arguments)?;
                    spent[index] += measure.seconds;
                    if best[index].as_ref().is_none_or(|best| measure.seconds < best.seconds) {
                        best[index] = Some(measure);
                    }
                }
            }
        }
        Ok(best.map(|measure| measure.expect("each has run")))
    }

    /// The quickest run of `bisimcert ARGUMENTS --json`, which must end with this status.
    pub fn run(&self, arguments: &[&str], status: i32) -> Result<Measure> {
        let [measure] =
            self.race([(&self.binary("bisimcert"), &[arguments, &["--json"]].concat())])?;
        ensure!(
            measure.status == Some(status),
            "{arguments:?} ends with {:?}: {}",
            measure.status,
            measure.json
        );
        Ok(measure)
    }

    /// The quickest run of `bisimcert-check`, which must accept.
    pub fn check(&self, certificate: &str) -> Result<Measure> {
        let [measure] = self.race([(&self.binary("bisimcert-check"), &[certificate])])?;
        ensure!(measure.status == Some(0), "{certificate} is not accepted");
        Ok(measure)
    }
}

pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// Runs a command for at most so many seconds, and prints what it took.
pub fn measure(arguments: &[String]) -> Result<()> {
    let (timeout, command) = (Duration::from_secs(arguments[0].parse()?), &arguments[1..]);
    let started = Instant::now();
    let mut child = Command::new(&command[0]).args(&command[1..]).stdout(Stdio::piped()).spawn()?;
    let (id, mut output) = (child.id(), Vec::new());
    std::thread::spawn(move || {
        std::thread::sleep(timeout);
        Command::new("kill").args(["-KILL", &id.to_string()]).status()
    });
    child.stdout.take().context("no output")?.read_to_end(&mut output)?;
    let usage = child.wait4()?;
    let report = json!({
        "seconds": started.elapsed().as_secs_f64(),
        "megabytes": usage.rusage.maxrss as f64 / 1e6,
        "status": usage.status.code(),
        "json": serde_json::from_slice::<Value>(&output).unwrap_or_default(),
    });
    println!("{report}");
    Ok(())
}
