//! `refines` with its check, beside merc.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::families::{Transition, write_aut};
use crate::harness::{Harness, row, table};

const PREORDERS: [&str; 3] = ["weak-trace", "weak-failures", "failures-divergence"];

pub fn run(harness: &Harness) -> Result<()> {
    let columns = ["input", "preorder", "verdict", "merc, s", "`refines` / merc", "memory / merc"];
    table("Refinement", &columns);
    for file in &harness.files {
        harness.write("impl.aut", &thinned(&std::fs::read_to_string(file)?))?;
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        PREORDERS.iter().try_for_each(|preorder| race(harness, &name, preorder, file))?;
    }
    let generated = [
        (
            "14th letter from the end",
            "trace",
            [from_the_end(14, &["a"]), from_the_end(14, &["a", "c"])],
        ),
        ("layers", "weak-failures", [layers(500, 499), layers(500, 500)]),
    ];
    for (name, preorder, graphs) in generated {
        for (file, graph) in ["impl.aut", "spec.aut"].into_iter().zip(graphs) {
            harness.generate(file, |out| write_aut(&graph, out))?;
        }
        race(harness, name, preorder, Path::new("spec.aut"))?;
    }
    Ok(())
}

/// An `.aut` file without every thousandth transition.
fn thinned(text: &str) -> String {
    let mut lines = text.lines();
    let header: Vec<&str> = lines.next().unwrap_or_default().split(',').collect();
    let kept: Vec<&str> =
        lines.zip(1..).filter(|line| line.1 % 1000 != 0).map(|line| line.0).collect();
    format!("{},{},{}\n{}\n", header[0], kept.len(), header[header.len() - 1], kept.join("\n"))
}

/// Does `end` if one of the letters came `k` steps before. The subset automaton is exponential.
fn from_the_end(k: usize, letters: &[&str]) -> Vec<Transition> {
    let step = |from: usize, label: &str, to: usize| (from, label.to_owned(), to);
    let any = |from, to| ["a", "b", "c"].map(|letter| step(from, letter, to));
    let guesses = letters.iter().map(|letter| step(0, letter, 1));
    let counts = (1..k).flat_map(|state| any(state, state + 1));
    any(0, 0).into_iter().chain(guesses).chain(counts).chain([step(k, "end", k + 1)]).collect()
}

/// A chain with many labels on each step, which a search without care takes once for each path.
fn layers(width: usize, length: usize) -> Vec<Transition> {
    let layer = |state| (0..width).map(move |label| (state, format!("a{label}"), state + 1));
    (0..length).flat_map(layer).collect()
}

fn race(harness: &Harness, name: &str, preorder: &str, specification: &Path) -> Result<()> {
    let spec = specification.to_string_lossy();
    let [merc, ours] = harness.race([
        (&harness.peer("merc-refine")?, &[preorder, "impl.aut", &spec]),
        (
            &harness.binary("bisimcert"),
            &["refines", "impl.aut", &spec, "-p", preorder, "--tau", "tau", "--json"],
        ),
    ])?;
    let verdict = ours.json["verdict"].as_str().unwrap_or("no answer");
    let mut cells = vec![name.to_owned(), format!("`{preorder}`"), verdict.to_owned()];
    if let Some(holds) = merc.json.as_bool() {
        ensure!(ours.status != Some(i32::from(holds)), "the verdicts on {name} differ");
        let ratios = [ours.seconds / merc.seconds, ours.megabytes / merc.megabytes];
        cells.push(format!("{:.3}", merc.seconds));
        cells.extend(ratios.map(|ratio| format!("{ratio:.2}")));
    } else {
        let ours = [format!("({:.2} s)", ours.seconds), format!("({:.0} MB)", ours.megabytes)];
        cells.extend(["no answer".to_owned()].into_iter().chain(ours));
    }
    row(&cells);
    Ok(())
}
