//! Whatever the checker accepts of an altered certificate is true by the definitions.

use serde_json::Value;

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

#[test]
fn closures_and_counterexamples() {
    let sums = [("terms", "tau + m\n0 + m\ntau.X + 0\nX + tau")];
    let open = [("terms", "tau + X\n0 + X\ntau.m\na[tau]\n'a<0>")];
    let given = |terms| [("terms", terms), ("pairs", "m + m ~ m\nk.m ~ k.(m + m)")];
    let family = [
        howe("--size 2 --names m --channels a --without replication", &[]),
        howe("--size 3 --without replication -e weak", &[]),
        howe("--terms terms", &sums),
        howe("--terms terms -e weak", &sums),
        howe("--terms terms -e weak", &open),
        howe("--terms terms --relation pairs", &[("terms", "0"), ("pairs", "k.m ~ k.n")]),
        howe("--terms terms --relation pairs", &given("a[m]")),
        howe("--terms terms --relation pairs", &given("a[m]\na[m + m]")),
    ];
    forge(1000, |_| family.iter().map(|(_, stored)| stored.clone()).collect(), howe::is_true);
}
