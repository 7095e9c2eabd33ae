//! `lee` and `readback` with their checks, on large graphs.

use anyhow::Result;

use crate::families::{Family, Transition, chain, write_aut};
use crate::harness::{Harness, row, table};

pub fn run(harness: &Harness) -> Result<()> {
    table("`lee` with its check", &["graph", "100,000 states, s", "1,000,000 states, s", "growth"]);
    let families: [(&str, Family, i32); 5] = [
        ("chain", chain, 0),
        ("loops nested as deep as there are states", nested, 0),
        ("every state returns to the start", returns, 0),
        ("ladder", ladder, 0),
        ("nested loops round a knot: no LEE", knotted, 1),
    ];
    for (name, family, status) in families {
        let mut seconds = Vec::new();
        for states in [100_000, 1_000_000] {
            harness.generate("in.aut", |out| write_aut(&family(states), out))?;
            seconds.push(harness.run(&["lee", "in.aut", "--cert", "proof.cert"], status)?.seconds);
        }
        row(&[
            name.to_owned(),
            format!("{:.3}", seconds[0]),
            format!("{:.3}", seconds[1]),
            format!("{:.1}", seconds[1] / seconds[0]),
        ]);
    }

    table("`readback` with its check", &["graph", "states", "bytes of the result", "s"]);
    let families: [(&str, Family, usize); 3] = [
        ("loops nested as deep as there are states", nested, 100_000),
        ("ladder", ladder, 100_000),
        ("exponential as a tree", fibonacci, 1_000),
    ];
    for (name, family, states) in families {
        harness.generate("in.aut", |out| write_aut(&family(states), out))?;
        let measure = harness.run(&["readback", "in.aut"], 0)?;
        let bytes = measure.json["result"].as_str().map_or(0, str::len);
        row(&[
            name.to_owned(),
            states.to_string(),
            bytes.to_string(),
            format!("{:.2}", measure.seconds),
        ]);
    }

    // Where `readback` fails it writes no expression, so it is also timed on a graph with LEE.
    let columns =
        ["graph", "`--any`, s", "`readback`, s", "ratio", "`readback` with LEE, s", "ratio"];
    table("`readback --any` with its check, on 100,000 states", &columns);
    let ends = [("a row of loops", "done", STATES + 1), ("that row in a perpetual loop", "d", 0)];
    for (name, label, target) in ends {
        for (file, has_lee) in [("in.aut", false), ("lee.aut", true)] {
            let end = (STATES, label.to_owned(), target);
            harness.generate(file, |out| write_aut(&[loops(has_lee), vec![end]].concat(), out))?;
        }
        let accept: &[&str] = if label == "done" { &["--accept", "done"] } else { &[] };
        let seconds = |arguments: &[&str], status: i32| -> Result<f64> {
            Ok(harness.run(&[&["readback"], arguments, accept].concat(), status)?.seconds)
        };
        let with_lee = seconds(&["lee.aut"], 0)?;
        let rows = [
            (format!("{name}, with LEE"), seconds(&["lee.aut", "--any"], 0)?, with_lee),
            (
                format!("{name}, without"),
                seconds(&["in.aut", "--any"], 0)?,
                seconds(&["in.aut"], 1)?,
            ),
        ];
        for (name, any, plain) in rows {
            let figures = [any, plain, any / plain, with_lee, any / with_lee];
            row(&[vec![name], figures.map(|figure| format!("{figure:.2}")).into()].concat());
        }
    }
    Ok(())
}

const STATES: usize = 100_000;

/// `(a.(1 + b))*.c`, again and again. With LEE, the body is `a.a*.b`.
fn loops(has_lee: bool) -> Vec<Transition> {
    let one = |s: usize| {
        let steps = [(s, "a", s + 1), (s, "c", s + 2), (s + 1, "a", s + 1), (s + 1, "b", s)];
        steps.into_iter().chain((!has_lee).then_some((s + 1, "c", s + 2)))
    };
    (0..STATES).step_by(2).flat_map(one).map(|(s, label, t)| (s, label.to_owned(), t)).collect()
}

fn steps(
    states: usize,
    from: impl Fn(usize) -> [(usize, &'static str, usize); 2],
) -> Vec<Transition> {
    (0..states - 1)
        .flat_map(from)
        .map(|(source, label, target)| (source, label.to_owned(), target))
        .collect()
}

fn nested(states: usize) -> Vec<Transition> {
    steps(states, |state| [(state, "a", state + 1), (state + 1, "b", state)])
}

fn returns(states: usize) -> Vec<Transition> {
    steps(states, |state| [(state, "a", state + 1), (state + 1, "b", 0)])
}

/// Two chains, with a rung from each state of the one to the other.
fn ladder(states: usize) -> Vec<Transition> {
    let rails = (0..states - 2).map(|state| (state, ["a", "b"][state % 2].to_owned(), state + 2));
    rails
        .chain((0..states - 1).step_by(2).map(|state| (state, "c".to_owned(), state + 1)))
        .collect()
}

fn knotted(states: usize) -> Vec<Transition> {
    [
        nested(states),
        vec![(states - 1, "c".to_owned(), states - 3), (states - 3, "c".to_owned(), states - 1)],
    ]
    .concat()
}

fn fibonacci(states: usize) -> Vec<Transition> {
    steps(states, |state| [(state, "a", state + 1), (state, "b", (state + 2).min(states - 1))])
}
