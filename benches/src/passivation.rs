//! Howe's closure on large fragments, and games that run into their bounds.

use anyhow::Result;

use crate::harness::{Harness, row, table};

pub fn run(harness: &Harness) -> Result<()> {
    let columns =
        ["fragment", "terms", "pairs", "`howe` with its check, s", "MB", "checker alone, s", "MB"];
    table("`howe`", &columns);
    let fragments = [
        ("--size 6 --channels a --names m,n --without replication", 0),
        ("--size 7 --channels a --names m --without replication", 0),
        ("--size 7 --channels a --names m -e weak --without replication,sum", 0),
        ("--size 5 --channels a --names m --calculus hopi --without replication", 3),
    ];
    for (flags, status) in fragments {
        let arguments: Vec<&str> =
            ["howe", "--cert", "proof.cert"].into_iter().chain(flags.split(' ')).collect();
        let (whole, check) = (harness.run(&arguments, status)?, harness.check("proof.cert")?);
        row(&[
            format!("`{flags}`"),
            whole.json["terms"].to_string(),
            whole.json["pairs"].to_string(),
            format!("{:.1}", whole.seconds),
            format!("{:.0}", whole.megabytes),
            format!("{:.1}", check.seconds),
            format!("{:.0}", check.megabytes),
        ]);
    }

    table("`equiv` on endless games, until it says `unknown`", &["game", "s", "MB"]);
    let games = [
        ("replicated inputs", ["hop:!a(X).b[X] | !m.m", "hop:!a(X).b[X + X] | !m", "strong"]),
        ("an endless silent closure", ["hop:!tau.m | !tau.n", "hop:!tau.(m | n)", "weak"]),
        ("Example 1 in HOπP", ["hopi:m | !a[m] | !a[0]", "hopi:!a[m] | !a[0]", "strong"]),
        ("Example 1 in HOπP, weakly", ["hopi:m | !a[m] | !a[0]", "hopi:!a[m] | !a[0]", "weak"]),
    ];
    for (name, [left, right, sense]) in games {
        let measure = harness.run(&["equiv", left, right, "-e", sense], 3)?;
        row(&[
            name.to_owned(),
            format!("{:.2}", measure.seconds),
            format!("{:.0}", measure.megabytes),
        ]);
    }
    Ok(())
}
