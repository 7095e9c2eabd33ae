//! `share` with its check, on ordinary programs and on the worst cases.

use anyhow::Result;
use fastrand::Rng;

use crate::harness::{Harness, row, table};
use crate::values::{MEASURES, measure};

/// A random term over the words in scope, with abstractions and local definitions.
fn expression(rng: &mut Rng, size: usize, functions: usize, locals: usize) -> String {
    if size <= 1 {
        return match rng.u8(..8) {
            0 => format!("f{}", rng.usize(..functions)),
            1 => ["+", "0", "1"][rng.usize(..3)].to_owned(),
            _ => format!("x{}", rng.usize(..locals)),
        };
    }
    let (left, shape) = (rng.usize(1..size), rng.u8(..10));
    let mut part = |size: usize, locals: usize| expression(rng, size, functions, locals);
    match shape {
        0 => format!("(\\x{locals}. {})", part(size, locals + 1)),
        1 => format!(
            "(let x{locals} = {} in {})",
            part(left, locals + 1),
            part(size - left, locals + 1)
        ),
        _ => format!("({} {})", part(left, locals), part(size - left, locals)),
    }
}

/// Mutually recursive functions, each of which is written twice.
fn program(nodes: usize) -> String {
    let (functions, mut rng) = (nodes / 60, Rng::with_seed(1));
    let bindings = (0..functions).map(|number| {
        let body = expression(&mut rng, 40, functions, 2);
        format!("    f{number} x0 x1 = {body}\n    g{number} x0 x1 = {body}\n")
    });
    let calls: String = (0..functions).map(|number| format!(" f{number} g{number}")).collect();
    format!("let\n{}in main{calls}\n", bindings.collect::<String>())
}

/// A loop that is unrolled, but for one call. Refinement needs as many rounds as it is long.
fn unrolled(nodes: usize) -> String {
    format!("\\f g. let r = g {}r{} in r", "(f ".repeat(nodes), ")".repeat(nodes))
}

/// Each variable is used under all later ones, so the paper's graph is quadratic.
fn scopes(nodes: usize) -> String {
    let variables: Vec<String> = (0..nodes / 3).map(|number| format!("x{number}")).collect();
    format!(
        "\\{}. {}{}",
        variables.join(" "),
        variables.join(" ("),
        ")".repeat(variables.len() - 1)
    )
}

pub fn run(harness: &Harness) -> Result<()> {
    table("share", &[&["term", "nodes before", "nodes after"][..], &MEASURES].concat());
    type Family = fn(usize) -> String;
    let families: [(&str, Family, [usize; 3]); 3] = [
        ("program", program, [10_000, 100_000, 1_000_000]),
        ("unrolled loop", unrolled, [10_000, 100_000, 900_000]),
        ("nested scopes", scopes, [10_000, 30_000, 100_000]),
    ];
    for (name, family, sizes) in families {
        for nodes in sizes {
            harness.write("program.l", &family(nodes))?;
            let report = harness.run(&["share", "program.l", "--no-check"], 0)?.json;
            let head = [name.to_owned(), report["before"].to_string(), report["after"].to_string()];
            row(&[head, measure(harness, &["share", "program.l"])?].concat());
        }
    }
    Ok(())
}
