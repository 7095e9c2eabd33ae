//! Random terms, specifications and automata, as text.

use fastrand::Rng;

fn pick(rng: &mut Rng, words: &[&'static str]) -> &'static str {
    words[rng.usize(..words.len())]
}

/// A term over these binary operators, with names only where an action guards them.
pub fn term(rng: &mut Rng, size: usize, signs: &[&'static str], names: &[&'static str]) -> String {
    part(rng, size, signs, names, false)
}

fn part(
    rng: &mut Rng,
    size: usize,
    signs: &[&'static str],
    names: &[&'static str],
    is_guarded: bool,
) -> String {
    if size <= 1 {
        let is_name = is_guarded && !names.is_empty() && rng.u8(..3) > 0;
        return pick(rng, if is_name { names } else { &["0", "1", "1", "a", "b"] }).to_owned();
    }
    let inner =
        |rng: &mut Rng, size: usize, is_guarded: bool| part(rng, size, signs, names, is_guarded);
    match rng.u8(..12) {
        0..=2 => format!("{}.({})", pick(rng, &["a", "b"]), inner(rng, size - 1, true)),
        3 => format!("{} ^ ({})", pick(rng, &["d", "e"]), inner(rng, size - 1, is_guarded)),
        4 => format!("{} -> ({})", pick(rng, &["d", "e"]), inner(rng, size - 1, is_guarded)),
        5 if signs.contains(&".") => format!("({})*", inner(rng, size - 1, is_guarded)),
        _ => {
            let left = rng.usize(1..size);
            let (x, y) = (inner(rng, left, is_guarded), inner(rng, size - left, is_guarded));
            format!("({x}) {} ({y})", pick(rng, signs))
        }
    }
}

/// Most have infinitely many states.
pub fn specification(rng: &mut Rng, signs: &[&'static str]) -> String {
    const NAMES: [&str; 3] = ["X", "Y", "Z"];
    let equations = NAMES.map(|name| {
        let (own, action) = (term(rng, 4, signs, &NAMES), pick(rng, &["a", "b"]));
        let first = pick(rng, &["X", "Y", "Z", "(d ^ 1)", "(e ^ Y)"]);
        let call = format!("{action}.({first} {} {})", pick(rng, &signs[1..]), pick(rng, &NAMES));
        match rng.u8(..8) {
            0 => format!("{name} = {own}"),
            1 => format!("{name} = d ^ ({own} + {call})"),
            _ => format!("{name} = {own} + {call}"),
        }
    });
    format!("tsp:{} init X", equations.join("  "))
}

pub fn automaton(rng: &mut Rng) -> String {
    let states = &["p", "q", "halt"][..rng.usize(1..=3)];
    let word = |rng: &mut Rng, most: usize| {
        let symbols: Vec<&str> = (0..rng.usize(..=most)).map(|_| pick(rng, &["x", "Y"])).collect();
        symbols.join(" ")
    };
    let mut text = format!("pda:init p [{}]", word(rng, 2));
    for state in states {
        for top in ["", "x", "Y"] {
            for _ in 0..rng.usize(usize::from(top.is_empty())..3) {
                let (action, target) = (pick(rng, &["a", "b"]), pick(rng, states));
                text += &format!("\n{state} [{top}] -{action}-> {target} [{}]", word(rng, 2));
            }
        }
        if rng.bool() {
            text += &format!("\naccept {state}");
        }
    }
    text
}

/// The same with one action changed, somewhere.
pub fn relative(rng: &mut Rng, subject: &str) -> String {
    let places: Vec<usize> =
        ["a.", "-a-"].iter().flat_map(|a| subject.match_indices(a)).map(|m| m.0).collect();
    let place = rng.choice(places).unwrap_or(subject.len());
    let (before, after) = subject.split_at(place);
    format!("{before}{}", after.replacen('a', "b", 1))
}
