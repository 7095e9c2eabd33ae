//! `bisimcert-verify` on a reduction, beside the time in which merc computes that.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::families::{self, Family};
use crate::harness::{Harness, Measure, row, table};
use crate::reduction::arguments;

const FAMILIES: [(&str, Family, &str); 4] = [
    ("chain", families::chain, "strong"),
    ("hubs", families::hubs, "strong"),
    ("shuffled", families::shuffled, "strong"),
    ("protocol", families::protocol, "branching"),
];

pub fn run(harness: &Harness) -> Result<()> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("../lean");
    let built = Command::new("lake")
        .args(["-q", "build", "bisimcert-verify"])
        .current_dir(&package)
        .status();
    ensure!(
        built.is_ok_and(|status| status.success()),
        "`lake build` fails in {}",
        package.display()
    );
    let verifier = package.join(".lake/build/bin/bisimcert-verify");
    let verify = (&*verifier, &["proof.cert"][..]);

    let columns =
        ["input", "bisimilarity", "merc, s", "verify / merc", "verify / check", "memory, MB"];
    table("The proved checker, on real systems", &columns);
    let mut ratios = Vec::new();
    for (file, sense) in
        harness.files.iter().flat_map(|file| [(file, "strong"), (file, "branching")])
    {
        let input = file.to_string_lossy();
        harness.at_length("bisimcert", &arguments(&input, sense))?;
        let [merc, check, verified] = harness.race([
            (&harness.peer("merc-reduce")?, &[sense, &input, "merc.aut"]),
            (&harness.binary("bisimcert-check"), verify.1),
            verify,
        ])?;
        ensure!([&merc, &verified].iter().all(|run| run.status == Some(0)), "{input} fails");
        ratios.push(verified.seconds / merc.seconds);
        row(&[
            file.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            sense.to_owned(),
            format!("{:.2}", merc.seconds),
            format!("{:.2}", verified.seconds / merc.seconds),
            format!("{:.1}", verified.seconds / check.seconds),
            format!("{:.0}", verified.megabytes),
        ]);
    }
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        row(&["**geometric mean**", "", "", &format!("**{mean:.2}**"), "", ""].map(str::to_owned));
    }

    let columns = ["input", "bisimilarity", "verify, s", "memory, MB", "growth"];
    table("The proved checker, on ten million transitions", &columns);
    for (name, family, sense) in FAMILIES {
        let measure = |size: usize| -> Result<Measure> {
            harness.generate("in.aut", |out| families::write_aut(&family(size), out))?;
            harness.at_length("bisimcert", &arguments("in.aut", sense))?;
            let [verified] = harness.race([verify])?;
            ensure!(verified.status == Some(0), "{name} is not verified");
            Ok(verified)
        };
        let (small, large) = (measure(1_000_000)?, measure(10_000_000)?);
        row(&[
            name.to_owned(),
            sense.to_owned(),
            format!("{:.1}", large.seconds),
            format!("{:.0}", large.megabytes),
            format!("{:.1}", large.seconds / small.seconds),
        ]);
    }
    Ok(())
}
