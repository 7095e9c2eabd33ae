//! Runs the tests of the mutated copy against one mutant at a time.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Mutex;
use std::time::Instant;

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde_json::Value;

use crate::output_of;
use crate::sites::Mutant;
use crate::switch::{COVERAGE, MUTANT};

/// Tests of other tools, of time and of the sources say nothing about a mutant.
const LEFT_OUT: [&str; 8] = [
    "export",
    "coq",
    "verified/",
    "in_the_docs",
    "page::",
    "latex",
    "progress_shows",
    "every_rule",
];
/// A test hangs if it takes this many times as long as without the mutant, and two seconds more.
const SLOWDOWN: f64 = 10.0;

struct Test {
    /// Its target and its path in that.
    name: String,
    program: PathBuf,
    seconds: f64,
    reaches: BTreeSet<usize>,
}

pub struct Suite<'a> {
    tree: &'a Path,
    tests: Vec<Test>,
    /// How many mutants of a file each test has caught.
    catches: Mutex<HashMap<(String, usize), u32>>,
}

impl<'a> Suite<'a> {
    /// Builds the tests, and runs each to see which switches it reaches. With no
    /// `targets`, all are built.
    pub fn build(tree: &'a Path, targets: &[String]) -> Result<Self> {
        let mut build = Command::new("cargo");
        build.args(["test", "--no-run", "--message-format=json"]).current_dir(tree);
        build.args(targets);
        build.env("CARGO_PROFILE_DEV_OPT_LEVEL", "1").env("CARGO_PROFILE_DEV_DEBUG", "false");
        let mut tests = Vec::new();
        for line in output_of(&mut build)?.lines() {
            let built: Value = serde_json::from_str(line)?;
            if built["target"]["kind"][0] != "test" {
                continue;
            }
            let (Some(program), Some(target)) =
                (built["executable"].as_str(), built["target"]["name"].as_str())
            else {
                continue;
            };
            for line in output_of(Command::new(program).arg("--list"))?.lines() {
                let Some(path) = line.strip_suffix(": test") else { continue };
                let (name, reaches) = (format!("{target}/::{path}"), BTreeSet::new());
                if !LEFT_OUT.iter().any(|part| name.contains(part)) {
                    tests.push(Test { name, program: program.into(), seconds: 0.0, reaches });
                }
            }
        }
        tests.par_iter_mut().enumerate().try_for_each(|(index, test)| -> Result<()> {
            let (log, start) = (tree.join(format!("target/coverage-{index}")), Instant::now());
            fs::write(&log, "")?;
            let status = test.run(tree, (COVERAGE, &log.display().to_string()), 600.0)?;
            anyhow::ensure!(status.success(), "{} fails without any mutant", test.name);
            test.seconds = start.elapsed().as_secs_f64();
            test.reaches =
                fs::read_to_string(&log)?.lines().map(str::parse).collect::<Result<_, _>>()?;
            Ok(())
        })?;
        Ok(Self { tree, tests, catches: Mutex::default() })
    }

    /// The name of a test that fails or hangs with this mutant, if `patience` seconds find one.
    /// `hint` is tried first.
    pub fn catcher(
        &self,
        id: usize,
        mutant: &Mutant,
        hint: Option<&String>,
        patience: f64,
    ) -> Result<Option<String>> {
        let catches = || self.catches.lock().expect("no thread panics");
        let mut order: Vec<(f64, usize)> = Vec::new();
        for (index, test) in
            self.tests.iter().enumerate().filter(|(_, test)| test.reaches.contains(&id))
        {
            let caught = catches().get(&(mutant.file.clone(), index)).copied().unwrap_or(0);
            let cost = test.seconds / f64::from(1 + caught).powi(2);
            order.push((if hint == Some(&test.name) { 0.0 } else { cost }, index));
        }
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let start = Instant::now();
        for (_, index) in order.into_iter().take_while(|_| start.elapsed().as_secs_f64() < patience)
        {
            let test = &self.tests[index];
            if !test
                .run(self.tree, (MUTANT, &id.to_string()), 2.0 + SLOWDOWN * test.seconds)?
                .success()
            {
                *catches().entry((mutant.file.clone(), index)).or_default() += 1;
                return Ok(Some(test.name.clone()));
            }
        }
        Ok(None)
    }
}

impl Test {
    /// A mutant may loop, or allocate without end.
    fn run(
        &self,
        tree: &Path,
        (variable, value): (&str, &str),
        seconds: f64,
    ) -> Result<ExitStatus> {
        let (_, path) = self.name.split_once("::").context("a test's name has its target")?;
        let mut command = Command::new("timeout");
        command.args([
            "--signal=KILL",
            &seconds.to_string(),
            "prlimit",
            "--as=4000000000",
            "--core=0",
        ]);
        command.arg(&self.program).args(["--exact", path]).current_dir(tree).env(variable, value);
        command
            .env("CARGO_MANIFEST_DIR", tree)
            .env("INSTA_WORKSPACE_ROOT", tree)
            .env("INSTA_UPDATE", "no");
        command.env("RUST_BACKTRACE", "0");
        Ok(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status()?)
    }
}
