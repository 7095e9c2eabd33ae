//! `reduce` and its check beside merc, file to file.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::families::{self, Family};
use crate::harness::{Harness, Measure, row, table};

const SIZES: [usize; 2] = [1_000_000, 10_000_000];
const COMMON: [(&str, Family); 4] = [
    ("protocol", families::protocol),
    ("chain", families::chain),
    ("hubs", families::hubs),
    ("shuffled", families::shuffled),
];

pub fn strong(harness: &Harness) -> Result<()> {
    run(harness, "strong", &COMMON)
}

pub fn branching(harness: &Harness) -> Result<()> {
    let silent: [(&str, Family); 2] =
        [("silent chain", families::silent_chain), ("silent cube", families::silent_cube)];
    run(harness, "branching", &[&COMMON[..], &silent].concat())
}

fn run(harness: &Harness, equivalence: &str, families: &[(&str, Family)]) -> Result<()> {
    let columns = [
        "input",
        "transitions",
        "merc, s",
        "reduce / merc",
        "check / merc",
        "memory / merc",
        "growth: reduce, check",
    ];
    table(&format!("Reduction modulo {equivalence} bisimilarity"), &columns);
    let mut ratios = Vec::new();
    for file in &harness.files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        ratios.extend(Race::new(harness, equivalence, file, true)?.report(&name, None));
    }
    for (name, family) in families {
        let mut smaller = None;
        for size in SIZES {
            harness.generate("in.aut", |out| families::write_aut(&family(size), out))?;
            let has_peer =
                smaller.as_ref().is_none_or(|smaller: &Race| smaller.merc.status == Some(0));
            let race = Race::new(harness, equivalence, &harness.path("in.aut"), has_peer)?;
            ratios.extend(race.report(name, smaller.as_ref()));
            smaller = Some(race);
        }
    }
    let mean = |column: usize| {
        (ratios.iter().map(|row| row[column].ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    let means = [0, 1, 2].map(|column| format!("**{:.2}**", mean(column)));
    row(&[
        &["**geometric mean**".to_owned(), String::new(), String::new()],
        &means[..],
        &[String::new()],
    ]
    .concat());
    Ok(())
}

struct Race {
    transitions: f64,
    merc: Measure,
    reduce: Measure,
    check: Measure,
}

impl Race {
    /// merc is spared an input if it had no answer for a smaller one.
    fn new(harness: &Harness, equivalence: &str, file: &Path, has_peer: bool) -> Result<Self> {
        let (input, merc) =
            (file.to_string_lossy(), std::env::current_exe()?.with_file_name("merc-reduce"));
        let ours = [
            "reduce",
            &input,
            "-e",
            equivalence,
            "--tau",
            "tau",
            "--out",
            "ours.aut",
            "--cert",
            "proof.cert",
            "--no-check",
            "--json",
        ];
        let [merc, reduce, check] = harness.race([
            (if has_peer { &merc } else { Path::new("false") }, &[equivalence, &input, "merc.aut"]),
            (&harness.binary("bisimcert"), &ours),
            (&harness.binary("bisimcert-check"), &["proof.cert"]),
        ])?;
        ensure!(
            reduce.status == Some(0) && check.status == Some(0),
            "{input} is not reduced and checked"
        );
        ensure!(
            merc.status != Some(0) || merc.json["states"] == reduce.json["states"],
            "the quotients of {input} differ"
        );
        let transitions = harness
            .once(harness.binary("bisimcert"), &["graph", &input, "--json"])?
            .json["transitions"]
            .as_f64();
        Ok(Self { transitions: transitions.unwrap_or(f64::NAN), merc, reduce, check })
    }

    /// Prints a row, and returns its ratios unless merc gave no answer.
    fn report(&self, name: &str, smaller: Option<&Self>) -> Option<[f64; 3]> {
        let Self { transitions, merc, reduce, check } = self;
        let memory = reduce.megabytes.max(check.megabytes) / merc.megabytes;
        let ratios = [reduce.seconds / merc.seconds, check.seconds / merc.seconds, memory];
        let has_answered = merc.status == Some(0);
        let growth = smaller.map_or_else(String::new, |smaller| {
            let scale = 10.0 * smaller.transitions / transitions;
            format!(
                "{:.1}, {:.1}",
                scale * reduce.seconds / smaller.reduce.seconds,
                scale * check.seconds / smaller.check.seconds
            )
        });
        let cells = if has_answered {
            [
                format!("{:.3}", merc.seconds),
                format!("{:.2}", ratios[0]),
                format!("{:.2}", ratios[1]),
                format!("{memory:.2}"),
            ]
        } else {
            let (reduce, check) =
                (format!("({:.2} s)", reduce.seconds), format!("({:.2} s)", check.seconds));
            ["no answer".to_owned(), reduce, check, String::new()]
        };
        row(&[&[name.to_owned(), transitions.to_string()], &cells[..], &[growth]].concat());
        has_answered.then_some(ratios)
    }
}
