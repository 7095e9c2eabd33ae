//! `kleene` and `pushdown`, each with its check, and how often `equiv` finds no base.

use std::io::Write;

use anyhow::{Result, ensure};

use crate::harness::{Harness, row, table};

/// A ring with further steps at random. It has four transitions for each state, and half accept.
fn tangle(transitions: usize, out: &mut dyn Write) -> std::io::Result<()> {
    let (states, mut rng) = (transitions / 4, fastrand::Rng::with_seed(1));
    writeln!(out, "des (0,{},{states})", transitions + states / 2)?;
    for state in 0..states {
        writeln!(out, "({state},\"next\",{})", (state + 1) % states)?;
        for label in ["a", "b", "c"] {
            writeln!(out, "({state},\"{label}\",{})", rng.usize(..states))?;
        }
        if state % 2 == 0 {
            writeln!(out, "({state},\"done\",{state})")?;
        }
    }
    Ok(())
}

/// One state with a step to each of the others, and back.
fn hub(transitions: usize, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "des (0,{transitions},{})", transitions / 2 + 1)?;
    (1..=transitions / 2)
        .try_for_each(|spoke| writeln!(out, "(0,\"out\",{spoke})\n({spoke},\"back\",0)"))
}

fn stack(values: usize) -> String {
    let values: Vec<String> = (0..values).map(|value| value.to_string()).collect();
    format!(
        "set D = {{{}}}\nS = 1 + sum d in D. push(d).(T(d) ; S)\n\
         T(d in D) = 1 + pop(d).1 + sum e in D. push(e).(T(e) ; T(d))\ninit S\n",
        values.join(", ")
    )
}

pub const MEASURES: [&str; 3] = ["with check (s)", "memory (MB)", "check alone (s)"];

/// Seconds to prove and check, the megabytes that takes, and seconds to check alone.
pub fn measure(harness: &Harness, command: &[&str]) -> Result<[String; 3]> {
    let proved = harness.run(&[command, &["--cert", "measured.cert"]].concat(), 0)?;
    let checked = harness.check("measured.cert")?;
    Ok([
        format!("{:.2}", proved.seconds),
        format!("{:.0}", proved.megabytes),
        format!("{:.2}", checked.seconds),
    ])
}

pub fn run(harness: &Harness) -> Result<()> {
    table("kleene", &[&["graph", "transitions", "operators"][..], &MEASURES].concat());
    type Family = fn(usize, &mut dyn Write) -> std::io::Result<()>;
    for (name, family) in [("tangle", tangle as Family), ("hub", hub)] {
        for transitions in [1_000, 10_000, 100_000] {
            harness.generate("kleene.aut", |out| family(transitions, out))?;
            for (operators, flags) in [("`.` `*`", &[][..]), ("`;` `*;`", &["--sequencing"])] {
                let command = [&["kleene", "kleene.aut", "--accept", "done"], flags].concat();
                let head = [name.to_owned(), transitions.to_string(), operators.to_owned()];
                row(&[head, measure(harness, &command)?].concat());
            }
        }
    }
    table(
        "pushdown, on the stack that always accepts",
        &[&["values", "from"][..], &MEASURES].concat(),
    );
    for values in [2, 10, 50] {
        harness.write("stack.tsp", &stack(values))?;
        for (from, to) in [("stack.tsp", "stack.pda"), ("stack.pda", "back.tsp")] {
            let measures = measure(harness, &["pushdown", from, "--out", to])?;
            row(&[&[values.to_string(), from.to_owned()][..], &measures].concat());
        }
    }
    Ok(())
}

/// The share of `unknown` among random specifications that are bisimilar by construction.
pub fn bases(harness: &Harness) -> Result<()> {
    const PAIRS: u64 = 10_000;
    // Few states, so that the time goes into bases, and not into the search for a finite graph.
    const FLAGS: [&str; 3] = ["--max-states", "200", "--json"];
    let (mut unknown, mut seconds, mut megabytes) = (0, Vec::new(), 0.0_f64);
    for seed in 0..PAIRS {
        let [left, right] = crate::alike::pair(&mut fastrand::Rng::with_seed(seed));
        let command = [&["equiv", &left, &right][..], &FLAGS].concat();
        let measure = harness.once(harness.binary("bisimcert"), &command)?;
        ensure!(matches!(measure.status, Some(0 | 3)), "{command:?} ends with {}", measure.json);
        unknown += u32::from(measure.status == Some(3));
        megabytes = megabytes.max(measure.megabytes);
        seconds.push(measure.seconds);
    }
    seconds.sort_by(f64::total_cmp);
    table(
        "equiv, on recursive specifications that are equal by construction",
        &["pairs", "unknown", "median (s)", "slowest (s)", "most memory (MB)"],
    );
    row(&[
        PAIRS.to_string(),
        format!("{unknown} ({:.2}%)", 100.0 * f64::from(unknown) / PAIRS as f64),
        format!("{:.3}", seconds[seconds.len() / 2]),
        format!("{:.2}", seconds[seconds.len() - 1]),
        format!("{megabytes:.0}"),
    ]);
    Ok(())
}
