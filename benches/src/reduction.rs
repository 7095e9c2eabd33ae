//! `reduce` and its check beside merc, file to file.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::families::{self, Family};
use crate::harness::{Harness, Measure, TIMEOUT, row, table};
use crate::shapes;

const SIZES: [usize; 2] = [1_000_000, 10_000_000];
const COMMON: [(&str, Family); 3] =
    [("chain", families::chain), ("hubs", families::hubs), ("shuffled", families::shuffled)];
/// On smaller inputs the start of the process decides, so they are left out of the means.
const LEAST_IN_MEAN: f64 = 300_000.0;

pub fn strong(harness: &Harness) -> Result<()> {
    let others: [(&str, Family); 1] = [("protocol", families::protocol)];
    run(harness, "strong", &harness.files, SIZES, [&COMMON, &others])
}

pub fn branching(harness: &Harness) -> Result<()> {
    let others: [(&str, Family); 3] = [
        ("protocol", families::protocol),
        ("silent chain", families::silent_chain),
        ("silent cube", families::silent_cube),
    ];
    run(harness, "branching", &harness.files, SIZES, [&COMMON, &others])
}

pub fn weak(harness: &Harness) -> Result<()> {
    let others: [(&str, Family); 2] =
        [("comb", shapes::comb), ("double chain", shapes::double_chain)];
    run(harness, "weak", &harness.files, [1_000, 10_000], [&[], &others])
}

/// The means are over the files and the first list of families.
pub fn run(
    harness: &Harness,
    equivalence: &str,
    files: &[PathBuf],
    sizes: [usize; 2],
    families: [&[(&str, Family)]; 2],
) -> Result<()> {
    let columns = [
        "input",
        "transitions",
        "merc, s",
        "reduce / merc",
        "check / merc",
        "both / merc",
        "memory / merc",
        "growth: reduce, check",
    ];
    table(&format!("Reduction modulo {equivalence} bisimilarity"), &columns);
    let mut ratios = Vec::new();
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        ratios.extend(Race::new(harness, equivalence, file, true)?.report(&name, None));
    }
    for family in families[0] {
        ratios.extend(grow(harness, equivalence, sizes, family)?);
    }
    if !ratios.is_empty() {
        let mean = |column: usize| {
            (ratios.iter().map(|row| row[column].ln()).sum::<f64>() / ratios.len() as f64).exp()
        };
        let means = [0, 1, 2, 3].map(|column| format!("**{:.2}**", mean(column)));
        let head = ["**geometric mean**".to_owned(), String::new(), String::new()];
        row(&[&head[..], &means, &[String::new()]].concat());
    }
    families[1].iter().try_for_each(|family| grow(harness, equivalence, sizes, family).map(drop))
}

fn grow(
    harness: &Harness,
    equivalence: &str,
    sizes: [usize; 2],
    (name, family): &(&str, Family),
) -> Result<Vec<[f64; 4]>> {
    let (mut smaller, mut ratios) = (None, Vec::new());
    for size in sizes {
        harness.generate("in.aut", |out| families::write_aut(&family(size), out))?;
        // merc is spared an input that even linear growth would not let it finish.
        let has_peer = smaller.as_ref().is_none_or(|Race { merc, .. }| {
            merc.status == Some(0) && 10.0 * merc.seconds < TIMEOUT.as_secs_f64()
        });
        let race = Race::new(harness, equivalence, &harness.path("in.aut"), has_peer)?;
        ratios.extend(race.report(name, smaller.as_ref()));
        smaller = Some(race);
    }
    Ok(ratios)
}

/// The arguments for all of the work but the check.
pub fn arguments<'a>(input: &'a str, equivalence: &'a str) -> Vec<&'a str> {
    let outputs = ["--out", "ours.aut", "--cert", "proof.cert", "--no-check", "--json"];
    [["reduce", input, "-e", equivalence, "--tau", "tau"], outputs].concat()
}

struct Race {
    transitions: f64,
    merc: Measure,
    reduce: Measure,
    check: Measure,
}

impl Race {
    fn new(harness: &Harness, equivalence: &str, file: &Path, has_peer: bool) -> Result<Self> {
        let (input, merc) = (file.to_string_lossy(), harness.peer("merc-reduce")?);
        let [merc, reduce, check] = harness.race([
            (if has_peer { &merc } else { Path::new("false") }, &[equivalence, &input, "merc.aut"]),
            (&harness.binary("bisimcert"), &arguments(&input, equivalence)),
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

    /// Prints a row, and returns its ratios if they count towards the means.
    fn report(&self, name: &str, smaller: Option<&Self>) -> Option<[f64; 4]> {
        let Self { transitions, merc, reduce, check } = self;
        let seconds = [reduce.seconds, check.seconds, reduce.seconds + check.seconds];
        let megabytes = reduce.megabytes.max(check.megabytes);
        let [first, second, both] = seconds.map(|seconds| seconds / merc.seconds);
        let ratios = [first, second, both, megabytes / merc.megabytes];
        let has_answered = merc.status == Some(0);
        let mut cells = vec![name.to_owned(), transitions.to_string()];
        if has_answered {
            cells.push(format!("{:.3}", merc.seconds));
            cells.extend(ratios.map(|ratio| format!("{ratio:.2}")));
        } else {
            cells.push("no answer".to_owned());
            cells.extend(seconds.map(|seconds| format!("({seconds:.2} s)")));
            cells.push(format!("({megabytes:.0} MB)"));
        }
        cells.push(smaller.map_or_else(String::new, |smaller| {
            let scale = 10.0 * smaller.transitions / transitions;
            format!(
                "{:.1}, {:.1}",
                scale * reduce.seconds / smaller.reduce.seconds,
                scale * check.seconds / smaller.check.seconds
            )
        }));
        row(&cells);
        (has_answered && *transitions >= LEAST_IN_MEAN).then_some(ratios)
    }
}
