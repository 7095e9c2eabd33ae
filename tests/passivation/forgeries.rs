//! Whatever the checker accepts of an altered certificate is true by the definitions.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use serde_json::{Value, json};

use crate::bases::proved;
use crate::common::forgery::forge;
use crate::common::stored;
use crate::games::{few_tests, play};
use crate::naive::Naive;
use crate::term::{Style, read};
use crate::{equiv, howe};

fn is_true(claim: &Value) -> bool {
    let [left, right] = [0, 1].map(|side| read(claim["subjects"][side].as_str().unwrap()));
    let rounds = claim["depth"].as_u64().map_or(1000, |depth| depth as usize);
    Naive::of(claim).lasts(&left, &right, rounds) == (claim["verdict"] != "fails")
}

fn games(style: Style, size: usize) {
    let family = |rng: &mut fastrand::Rng| {
        let ([left, right], certificate) = play(rng, style, size, false);
        let mut family = vec![stored(&certificate)];
        for other in [right, style.variant(rng, &left), style.variant(rng, &left)] {
            let [left, right] = [&left, &other].map(|term| style.subject(term));
            family.push(stored(&equiv(&left, &right, rng.bool(), few_tests)));
        }
        family
    };
    forge(1000, family, is_true);
}

#[test]
fn relations_and_strategies_of_hop() {
    games(Style { hopi: false, replication: false }, 6);
}

#[test]
fn relations_and_strategies_of_hopi() {
    games(Style { hopi: true, replication: false }, 3);
}

#[test]
fn bounded_relations() {
    let family = |rng: &mut fastrand::Rng| {
        let mut bounded = |length: usize| {
            let [left, right] =
                ["n", "k"].map(|end| format!("hop:{}({end} | !tau.0)", "m.".repeat(length)));
            stored(&equiv(&left, &right, false, |question| question.limits.depth = rng.u64(1..6)))
        };
        vec![bounded(2), bounded(3), bounded(4), bounded(4)]
    };
    // A claim about the weak game has the same answer here, and the naive silent closure is endless.
    forge(600, family, |claim| {
        let [left, right] =
            [0, 1].map(|side| claim["subjects"][side].as_str().unwrap().replace("!tau.0", "0"));
        let mut finite = claim.clone();
        finite["subjects"] = vec![left, right].into();
        is_true(&finite)
    });
}

/// Whether a deep game bears out a claim about endless processes, under tests that are not the
/// claim's. A free variable stands for a receiver that puts its message in a sum, or for a prefix.
fn survives(claim: &Value) -> bool {
    let mut own = claim.clone();
    let is_hopi = claim.get("tests").is_some();
    if is_hopi {
        let outputs = json!([{"receiver": "a(X).(X | X)", "context": "□"}]);
        own["tests"] = json!({"inputs": ["k.n"], "outputs": outputs});
    }
    let lasts = ["k.n", "a(Z).(Z + k)"].iter().all(|value| {
        let subject = |side| read(claim["subjects"][side].as_str().unwrap()).put("X", &read(value));
        Naive::of(&own).lasts(&subject(0), &subject(1), 5)
    });
    claim["verdict"] == "unknown" || lasts == (claim["verdict"] == "holds")
}

/// Each family has true pairs, and false ones that look like them. Five rounds tell those apart.
fn chains(weak: bool, families: &[&[[&str; 2]]]) {
    let prove = |&[left, right]: &[&str; 2]| {
        let certificate = proved(left, right, weak);
        if certificate["claim"]["verdict"] == "unknown" {
            stored(&equiv(left, right, weak, |_| {}))
        } else {
            certificate
        }
    };
    let families: Vec<Vec<Value>> =
        families.iter().map(|it| it.iter().map(prove).collect()).collect();
    let (next, known) = (Cell::new(0), RefCell::new(HashMap::new()));
    let family =
        |_: &mut fastrand::Rng| families[next.replace(next.get() + 1) % families.len()].clone();
    forge(200 * families.len(), family, |claim| {
        *known.borrow_mut().entry(claim.to_string()).or_insert_with(|| survives(claim))
    });
}

#[test]
fn strong_bases() {
    chains(
        false,
        &[
            &[["hop:!m.m", "hop:!m"], ["hop:!m.m.n", "hop:!m.n"], ["hop:!(m + n)", "hop:!m | !n"]],
            &[["hop:a[X + X]", "hop:a[X]"], ["hop:a[X | X]", "hop:a[X]"], ["hop:X + X", "hop:X"]],
            &[
                ["hopi:new x. new y. 'a<x.y>", "hopi:new y. new x. 'a<x.y>"],
                ["hopi:new x. 'a<x | 'x.'x.m>", "hopi:'a<new x. (x | 'x.'x.m)>"],
                ["hopi:new x. x['a<m>]", "hopi:'a<m>"],
            ],
            &[
                ["hopi:a(Y).new x. x[Y]", "hopi:a(Y).Y"],
                ["hopi:a(Y).new x. (x[Y] | x(Z))", "hopi:a(Y).(Y | tau)"],
                ["hopi:a(Y).(Y | new x. (x | 'x))", "hopi:a(Y).(Y | tau)"],
            ],
        ],
    );
}

#[test]
fn weak_chains_and_silent_paths() {
    chains(
        true,
        &[
            &[
                ["hop:!m.tau.n", "hop:!m.n"],
                ["hop:!m.(tau + n)", "hop:!m.n"],
                ["hop:!m.(tau.n + n)", "hop:!m.n"],
            ],
            &[
                ["hop:'a<tau> | a(Y).Y", "hop:'a<0> | a(Y).Y"],
                ["hop:'a<tau> | a(Y).(Y + m)", "hop:'a<0> | a(Y).(Y + m)"],
                ["hop:'a<tau.(m + n) + m>", "hop:'a<m + n>"],
            ],
            &[
                ["hop:tau.m", "hop:tau.n"],
                ["hop:tau.m", "hop:m"],
                ["hop:tau.tau.a[0]", "hop:n"],
                ["hop:tau.a[0]", "hop:'a<0>"],
            ],
        ],
    );
}

#[test]
fn closures_and_counterexamples() {
    let sums = [("terms", "tau + m\n0 + m\ntau.X + 0\nX + tau")];
    let open = [("terms", "tau + X\n0 + X\ntau.m\na[tau]\n'a<0>")];
    let given = |terms| [("terms", terms), ("pairs", "m + m ~ m\nk.m ~ k.(m + m)")];
    let family = [
        howe("--size 2 --names m --channels a --without replication", &[]),
        howe("--size 3 --without replication -e weak", &[]),
        howe("--terms terms --calculus hopi", &[("terms", "new x. x[X]\nnew x. (x | 'x)\ntau")]),
        howe("--terms terms", &sums),
        howe("--terms terms -e weak", &sums),
        howe("--terms terms -e weak", &open),
        howe("--terms terms --relation pairs", &[("terms", "0"), ("pairs", "k.m ~ k.n")]),
        howe("--terms terms --relation pairs", &given("a[m]")),
        howe("--terms terms --relation pairs", &given("a[m]\na[m + m]")),
    ];
    forge(1000, |_| family.iter().map(|(_, stored)| stored.clone()).collect(), howe::is_true);
}
