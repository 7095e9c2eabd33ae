//! Single runs on inputs that are too large to hold as text. The largest takes 6 GB of disk.

use anyhow::Result;

use crate::families::{Visitor, visit_protocol, visit_silent_cube};
use crate::harness::{Harness, row, table};
use crate::reduction;

type Input = (&'static str, fn(usize, Visitor), usize);

const INPUTS: [Input; 3] = [
    ("silent cube", visit_silent_cube, 46_000_000),
    ("protocol", visit_protocol, 46_000_000),
    ("protocol", visit_protocol, 200_000_000),
];

pub fn run(harness: &Harness) -> Result<()> {
    let columns = [
        "input",
        "states",
        "transitions",
        "reduce, s",
        "check, s",
        "bytes per transition: reduce, check",
    ];
    table("Large inputs, modulo branching bisimilarity", &columns);
    for (name, visit_all, size) in INPUTS {
        let (mut states, mut transitions) = (0, 0);
        visit_all(size, &mut |from, _, to| {
            (states, transitions) = (states.max(1 + from.max(to)), transitions + 1_usize);
        });
        harness.generate("in.aut", |out| {
            let mut written = writeln!(out, "des (0,{transitions},{states})");
            visit_all(size, &mut |from, label, to| {
                if written.is_ok() {
                    written = writeln!(out, "({from},\"{label}\",{to})");
                }
            });
            written
        })?;
        let reduce =
            harness.at_length("bisimcert", &reduction::arguments("in.aut", "branching"))?;
        let check = harness.at_length("bisimcert-check", &["proof.cert"])?;
        let bytes = [&reduce, &check].map(|run| 1e6 * run.megabytes / transitions as f64);
        row(&[
            name.to_owned(),
            states.to_string(),
            transitions.to_string(),
            format!("{:.1}", reduce.seconds),
            format!("{:.1}", check.seconds),
            format!("{:.1}, {:.1}", bytes[0], bytes[1]),
        ]);
    }
    Ok(())
}
