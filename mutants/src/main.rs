//! Mutation testing of the trusted code.
//!
//! `cargo mutants` compiles once for each mutant, which here takes most of a day. This takes its
//! list, adds to it, and compiles all mutants into one build, each behind a switch. It fails unless
//! the survivors are just those of `equivalent.txt`. Arguments narrow it to files with such paths,
//! and `--test=NAME` to those test targets.

mod sites;
mod source;
mod switch;
mod trial;
mod weave;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::sites::Mutant;

/// For how long a mutant must pass tests in order to survive.
const LISTED_SECONDS: f64 = 2.0;
const UNLISTED_SECONDS: f64 = 15.0;

/// What an earlier run has found. It only saves time.
#[derive(Default, Serialize, Deserialize)]
struct Memory {
    unviable: BTreeSet<String>,
    /// The test that caught each mutant.
    catchers: BTreeMap<String, String>,
}

fn output_of(command: &mut Command) -> Result<String> {
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("{command:?}"))?;
    ensure!(output.status.success(), "{command:?} fails");
    Ok(String::from_utf8(output.stdout)?)
}

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("the project's folder")?;
    let [listing, tree, remembered] =
        ["listing", "tree", "memory.json"].map(|name| root.join("target/mutants").join(name));
    let mut memory: Memory = fs::read(&remembered)
        .map_or(Ok(Memory::default()), |bytes| serde_json::from_slice(&bytes))?;
    let project = weave::Project::read(root, &listing, &tree)?;
    let (targets, parts): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.starts_with("--test="));
    let is_chosen =
        |name: &str| parts.is_empty() || parts.iter().any(|part| name.starts_with(part));
    let woven = project.weave(&tree, &is_chosen, &mut memory.unviable);
    fs::write(&remembered, serde_json::to_vec(&memory)?)?;
    woven?;

    let chosen = project.mutants.iter().enumerate().filter(|(_, mutant)| is_chosen(&mutant.name));
    let (unviable, viable): (Vec<(usize, &Mutant)>, Vec<_>) =
        chosen.partition(|(_, mutant)| memory.unviable.contains(&mutant.name));
    let listed = fs::read_to_string(root.join("mutants/equivalent.txt"))?;
    let mut equivalent: BTreeSet<&str> =
        listed.lines().filter(|line| line.starts_with("src/") && is_chosen(line)).collect();

    let suite = trial::Suite::build(&tree, &targets)?;
    let trial = |&(id, mutant): &(usize, &Mutant)| {
        let is_listed = equivalent.contains(mutant.name.as_str());
        let patience = if is_listed { LISTED_SECONDS } else { UNLISTED_SECONDS };
        let catcher = suite.catcher(id, mutant, memory.catchers.get(&mutant.name), patience)?;
        if catcher.is_none() && !is_listed {
            println!("survives, in line {}: {}", mutant.line, mutant.name);
        }
        Ok(catcher)
    };
    let catchers: Vec<Option<String>> = viable.par_iter().map(trial).collect::<Result<_>>()?;
    let (mut caught, mut excused, mut missed) = (0, 0, 0);
    for (&(_, mutant), catcher) in viable.iter().zip(catchers) {
        if let Some(test) = catcher {
            memory.catchers.insert(mutant.name.clone(), test);
            caught += 1;
        } else if equivalent.remove(mutant.name.as_str()) {
            excused += 1;
        } else {
            missed += 1;
        }
    }
    fs::write(&remembered, serde_json::to_vec(&memory)?)?;

    equivalent.iter().for_each(|name| println!("listed, but no survivor: {name}"));
    project.constants.iter().for_each(|name| println!("left to `cargo mutants`: {name}"));
    println!(
        "{caught} caught, {excused} equivalent, {missed} survive; {} do not compile",
        unviable.len()
    );
    ensure!(missed == 0 && equivalent.is_empty(), "the survivors are not those of equivalent.txt");
    Ok(())
}
