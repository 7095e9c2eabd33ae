//! Graphs with long silent paths, on which refinement changes its method.

use bisimcert::Kind;

use crate::common::folder::Folder;
use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::naive::{is_true, satisfies};
use crate::properties::answer;
use crate::shapes::{Transition, broom, comb, double_chain, tangle};

fn graph(transitions: Vec<Transition>) -> Lts {
    let states = transitions.iter().map(|t| t.0.max(t.2)).max().unwrap() + 1;
    Lts { accepting: vec![false; states], transitions: transitions.into_iter().collect() }
}

fn file(transitions: Vec<Transition>) -> String {
    graph(transitions).aut().split_off("aut:".len())
}

#[test]
fn tangles_reduce_as_the_definitions_say() {
    for_seeds(30, |rng| {
        let mut graph = graph(tangle(rng.u64(..), 160));
        let state = rng.usize(..graph.len());
        graph.accepting[state] = rng.bool();
        let equivalence = rng.choice(["branching", "dp-branching"]).unwrap();
        assert!(is_true(&answer(Kind::Reduce, equivalence, &[&graph.subject()])["claim"]));
    });
}

/// These are too large for the definitions, but the checker confirms each answer.
#[test]
fn large_tangles_are_certified() {
    for_seeds(60, |rng| {
        let (graph, equivalence) =
            (graph(tangle(rng.u64(..), 2000)), rng.choice(["branching", "dp-branching"]).unwrap());
        let claim = &answer(Kind::Reduce, equivalence, &[&graph.aut()])["claim"];
        assert!(claim["size"]["states"].as_u64().unwrap() as usize <= graph.len());
    });
}

#[test]
fn the_shapes_that_defeat_signatures_have_their_quotients_on_any_number_of_threads() {
    let (folder, n) = (Folder::new(), 20_000);
    for (shape, states) in
        [(broom(3 * n), n + 2), (comb(3 * n), 2 * n + 2), (double_chain(2 * n), n + 1)]
    {
        folder.write("in.aut", file(shape));
        let certificates = [1, 3].map(|threads| {
            let mut command = folder.command("bisimcert");
            command.args(["reduce", "in.aut", "-e", "branching", "--cert", "c.json"]);
            assert!(
                command
                    .env("RAYON_NUM_THREADS", threads.to_string())
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
            folder.read("c.json")
        });
        assert_eq!(certificates[0], certificates[1]);
        assert_eq!(folder.json("c.json")["claim"]["size"]["states"], states);
    }
}

#[test]
fn both_verdicts_are_certified_on_them() {
    let folder = Folder::new();
    for shape in [broom, comb, double_chain] {
        folder.write("l.aut", file(shape(6000))).write("r.aut", file(shape(6006)));
        let equiv =
            |other| ["equiv", "l.aut", other, "-e", "dp-branching", "--max-steps", "1000000"];
        folder.run(&equiv("l.aut")).exits(0);
        folder.run(&equiv("r.aut")).exits(1);
    }
}

/// The chain has 360,000 weak steps, which is more than may be stored here.
#[test]
fn weak_steps_are_searched_for_where_they_are_too_many_to_list() {
    let folder = Folder::new();
    folder.write("l.aut", file(double_chain(1200))).write("r.aut", file(double_chain(1202)));
    let reduce = |steps| folder.run(&["reduce", "l.aut", "-e", "weak", "--max-steps", steps]);
    reduce("100000").exits(0).says("601 states and 1200 transitions");
    reduce("1000").says("raise --max-steps");
    folder.run(&["equiv", "l.aut", "r.aut", "-e", "weak"]).exits(1);
}

#[test]
fn weak_formulas_tell_tangles_apart() {
    for_seeds(60, |rng| {
        let seed = rng.u64(..);
        let [left, right] = [30, 40].map(|size| graph(tangle(seed, size)));
        let certificate = answer(Kind::Equiv, "weak", &[&left.subject(), &right.subject()]);
        assert!(is_true(&certificate["claim"]));
        if certificate["claim"]["verdict"] == "fails" {
            let rows = certificate["evidence"]["bisimulation"]["different"]["formula"].as_array();
            assert!(satisfies(&left, rows.unwrap()) && !satisfies(&right, rows.unwrap()));
        }
    });
}
