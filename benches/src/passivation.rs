//! Howe's closure on large fragments, games that run into their bounds, and bases.

use anyhow::{Result, ensure};

use crate::equal::Laws;
use crate::harness::{Harness, row, table};

pub fn run(harness: &Harness) -> Result<()> {
    let columns =
        ["fragment", "terms", "pairs", "`howe` with its check, s", "MB", "checker alone, s", "MB"];
    table("`howe`", &columns);
    let fragments = [
        ("--size 6 --channels a --names m,n --without replication", 0),
        ("--size 7 --channels a --names m --without replication", 0),
        ("--size 7 --channels a --names m -e weak --without replication,sum", 0),
        ("--size 5 --channels a --names m", 0),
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
    let far = |end: &str| format!("hop:!a(X).b[X] | !m.{}{end}", "k.".repeat(26));
    let games = [
        ("replicated inputs", [&far("p"), &far("q"), "strong"]),
        ("an endless silent closure", ["hop:k.!tau.m", "hop:k.!tau.n", "weak"]),
        (
            "a name that only one side extrudes",
            ["hopi:!new x. a[x]", "hopi:!a[new x. x]", "strong"],
        ),
        (
            "a replicated private forwarder, weakly",
            ["hopi:new c. (!a(X).'c<X> | !c(Y).'b<Y>)", "hopi:!a(X).'b<X>", "weak"],
        ),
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

/// How many pairs that are bisimilar by construction get no proof.
pub fn equal_pairs(harness: &Harness) -> Result<()> {
    const PAIRS: u64 = 2500;
    table(
        "`equiv` on pairs that are equal by construction",
        &["game", "pairs", "`unknown`", "slowest, s"],
    );
    for (name, hopi, weak) in [
        ("strong HOP", false, false),
        ("weak HOP", false, true),
        ("strong HOπP", true, false),
        ("weak HOπP", true, true),
    ] {
        let (mut unknown, mut slowest) = (0, 0.0_f64);
        for seed in 0..PAIRS {
            let mut rng = fastrand::Rng::with_seed(seed);
            let size = rng.usize(2..10);
            let [left, right] = Laws { hopi, weak }.subjects(&mut rng, size);
            let sense = if weak { "weak" } else { "strong" };
            // The games would only add proofs, and take most of the time.
            let arguments =
                ["equiv", &left, &right, "-e", sense, "--max-positions=30", "--max-depth=2"];
            let measure = harness.once(harness.binary("bisimcert"), &arguments)?;
            ensure!(
                matches!(measure.status, Some(0 | 3)),
                "{arguments:?} ends with {:?}",
                measure.status
            );
            unknown += u64::from(measure.status == Some(3));
            slowest = slowest.max(measure.seconds);
        }
        row(&[name.to_owned(), PAIRS.to_string(), unknown.to_string(), format!("{slowest:.2}")]);
    }
    Ok(())
}
