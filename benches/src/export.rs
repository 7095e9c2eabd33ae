//! How long Coq, Lean and Metamath take to verify an export.

use anyhow::{Result, ensure};

use crate::families::{self, write_aut};
use crate::harness::{Harness, TIMEOUT, row, table};

const TRANSITIONS: usize = 12_000;
/// Lean's kernel interprets the checkers, so it gets less.
const LEAN_TRANSITIONS: usize = 2_000;
const LEAN_DEPTH: usize = 50;
/// Of the nested loops, which gives a derivation of a little over 50,000 steps.
const DEPTH: usize = 1_250;

const COQ: &str = "coq_makefile -f _CoqProject -o Makefile && make | grep -q 'Closed under'";
const LEAN: &str = "lake build > log && grep -q 'depends on axioms' log && ! grep -q sorryAx log";
const METAMATH: &str = "metamath 'set scroll continuous' 'read claim.mm' 'verify proof *' exit \
    > log && grep -q 'were verified' log && ! grep -q '?Error' log";

pub fn run(harness: &Harness) -> Result<()> {
    table("Exports", &["claim", "size", "target", "`export`, s", "verification, s", "peak, MB"]);
    let mut systems = Vec::new();
    for (name, transitions) in [
        ("random.aut", families::shuffled(TRANSITIONS)),
        ("chain.aut", families::chain(TRANSITIONS)),
    ] {
        harness.generate(name, |out| write_aut(&transitions, out))?;
        systems.push(harness.path(name));
    }
    for path in systems.iter().chain(&harness.files) {
        let (name, path) = (path.file_name().unwrap_or_default().display(), path.to_string_lossy());
        let transitions = harness.run(&["graph", &path], 0)?.json["transitions"].take();
        // Coq needs minutes just to read a larger one.
        if transitions.as_u64() > Some(2 * TRANSITIONS as u64) {
            eprintln!("{name} is left out: it has {transitions} transitions");
            continue;
        }
        for equivalence in ["strong", "branching"] {
            harness.run(
                &["reduce", &path, "-e", equivalence, "--tau", "tau", "--cert", "claim.cert"],
                0,
            )?;
            let claim = format!("`reduce {name} -e {equivalence}`");
            verify(harness, &claim, &format!("{transitions} transitions"), "coq", COQ)?;
        }
    }

    derivation(harness, DEPTH, &[("coq", COQ), ("metamath", METAMATH)])
}

/// The first row is nearly all the library's time.
pub fn lean(harness: &Harness) -> Result<()> {
    table(
        "Exports to Lean",
        &["claim", "size", "target", "`export`, s", "verification, s", "peak, MB"],
    );
    for (name, transitions, equivalence) in [
        ("chain.aut", families::chain(1), "strong"),
        ("chain.aut", families::chain(LEAN_TRANSITIONS), "strong"),
        ("random.aut", families::shuffled(LEAN_TRANSITIONS), "branching"),
    ] {
        harness.generate(name, |out| write_aut(&transitions, out))?;
        let size = format!("{} transitions", harness.run(&["graph", name], 0)?.json["transitions"]);
        harness.run(&["reduce", name, "-e", equivalence, "--cert", "claim.cert"], 0)?;
        verify(harness, &format!("`reduce {name} -e {equivalence}`"), &size, "lean", LEAN)?;
    }
    derivation(harness, LEAN_DEPTH, &[("lean", LEAN)])
}

fn derivation(harness: &Harness, depth: usize, targets: &[(&str, &str)]) -> Result<()> {
    for (name, core) in [("left.rx", "a*"), ("right.rx", "a**")] {
        harness.write(name, &format!("{}{core}{}", "(a.".repeat(depth), ".b)*".repeat(depth)))?;
    }
    let derived = harness.run(&["derive", "left.rx", "right.rx", "--cert", "claim.cert"], 0)?;
    let size = format!("{} steps", derived.json["steps"]);
    targets.iter().try_for_each(|(target, command)| {
        verify(harness, "`derive`, nested loops", &size, target, command)
    })
}

/// Exports `claim.cert` into an empty folder, so that the library is compiled too.
fn verify(harness: &Harness, claim: &str, size: &str, target: &str, command: &str) -> Result<()> {
    let export = harness.run(&["export", "claim.cert", "--to", target, "--out", "exported"], 0)?;
    let verified = harness.within(
        10 * TIMEOUT,
        "sh".as_ref(),
        &["-c", &format!("cd exported && {command}")],
    )?;
    ensure!(verified.status == Some(0), "{target} does not verify {claim}");
    row(&[
        claim.to_owned(),
        size.to_owned(),
        target.to_owned(),
        format!("{:.2}", export.seconds),
        format!("{:.1}", verified.seconds),
        format!("{:.0}", verified.megabytes),
    ]);
    Ok(std::fs::remove_dir_all(harness.path("exported"))?)
}
