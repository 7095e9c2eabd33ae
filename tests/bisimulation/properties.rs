//! The provers on random input.

use bisimcert::Kind;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::lts::Lts;
use crate::common::rx::{Rx, product};
use crate::common::{accepts, ask, for_seeds, forgery, stored};
use crate::naive::{self, SPECTRUM, is_true};

const LABELS: [&str; 4] = ["a", "b", "tau", "tau"];
const BISIMILARITIES: [&str; 4] = ["strong", "dp-branching", "branching", "weak"];

pub fn answer(kind: Kind, equivalence: &str, subjects: &[&str]) -> Value {
    stored(&ask(kind, subjects, |question| {
        question.equivalence = serde_json::from_value(json!(equivalence)).ok()
    }))
}

/// The answer about two graphs, stripped of acceptance, where no step is left for a formula.
pub fn without_formula(equivalence: &str, graphs: [&Lts; 2]) -> Value {
    let graphs = graphs.map(|graph| Lts { accepting: vec![false; graph.len()], ..graph.clone() });
    // Reading DOT takes steps, and the oracles read only that.
    let frugal = ask(Kind::Equiv, &graphs.each_ref().map(Lts::aut), |question| {
        question.equivalence = serde_json::from_value(json!(equivalence)).ok();
        question.limits.steps = 0;
    });
    let mut certificate =
        answer(Kind::Equiv, equivalence, &[&graphs[0].subject(), &graphs[1].subject()]);
    certificate["evidence"] = stored(&frugal)["evidence"].take();
    certificate
}

fn pair(rng: &mut Rng, most_states: usize) -> [Lts; 2] {
    let labels = &LABELS[rng.usize(..2)..];
    let left = Lts::random(rng, most_states, labels);
    [left.relative(rng, labels), left]
}

#[test]
fn verdicts_are_those_of_the_definitions_in_both_orders() {
    for_seeds(250, |rng| {
        let mut graphs = pair(rng, 8);
        for equivalence in SPECTRUM.into_iter().chain(["all"]) {
            for _ in 0..2 {
                graphs.reverse();
                let [left, right] = &graphs;
                if equivalence == "language" && !left.beside(right).accepting.contains(&true) {
                    continue;
                }
                let certificate =
                    answer(Kind::Equiv, equivalence, &[&left.subject(), &right.subject()]);
                assert!(is_true(&certificate["claim"]), "{certificate}");
                let different = &certificate["evidence"]["bisimulation"]["different"];
                if let Some(rows) = different["formula"].as_array() {
                    assert!(
                        naive::satisfies(left, rows) && !naive::satisfies(right, rows),
                        "{certificate}"
                    );
                }
                if let Some(word) = different["word"].as_array() {
                    assert_eq!(Some(word.len()), left.shortest_difference(right, true));
                }
            }
        }
    });
}

#[test]
fn a_quotient_refutes_where_a_formula_costs_too_much() {
    for_seeds(150, |rng| {
        let graphs = pair(rng, 8);
        for equivalence in &BISIMILARITIES[..3] {
            let certificate = without_formula(equivalence, graphs.each_ref());
            accepts(&certificate);
            assert!(is_true(&certificate["claim"]), "{certificate}");
            let is_apart =
                certificate["evidence"]["bisimulation"]["different"]["apart"].is_object();
            assert_eq!(is_apart, certificate["claim"]["verdict"] == "fails");
        }
    });
}

#[test]
fn strong_formulas_have_least_depth() {
    for_seeds(400, |rng| {
        let [left, right] = pair(rng, 20);
        let certificate = answer(Kind::Equiv, "strong", &[&left.subject(), &right.subject()]);
        let rows = certificate["evidence"]["bisimulation"]["different"]["formula"].as_array();
        let round = left
            .beside(&right)
            .classes("strong")
            .iter()
            .position(|class| class[0] != class[left.len()]);
        assert_eq!(rows.map(|rows| naive::depth(rows, rows.len() - 1)), round);
    });
}

#[test]
fn quotients_are_those_of_the_definitions() {
    for_seeds(300, |rng| {
        let most_states = rng.choice([6, 15, 50]).unwrap();
        let [graph, _] = pair(rng, most_states);
        for equivalence in BISIMILARITIES {
            let claim = &answer(Kind::Reduce, equivalence, &[&graph.subject()])["claim"];
            assert!(is_true(claim), "{claim}");
            assert!(
                claim["size"]["transitions"].as_u64().unwrap() as usize <= graph.transitions.len()
            );
        }
    });
}

#[test]
fn a_weak_quotient_has_no_transition_to_spare() {
    for_seeds(300, |rng| {
        let [graph, _] = pair(rng, 15);
        let whole = graph.quotient("weak");
        let least = naive::without_spare_transitions(whole.clone());
        assert!(least.is_equivalent(&graph, "weak"));
        let mut certificate = answer(Kind::Reduce, "weak", &[&graph.subject()]);
        assert_eq!(certificate["claim"]["size"]["transitions"], least.transitions.len());
        // The quotient with all its transitions is as equivalent, and has as few states.
        certificate["claim"]["size"]["transitions"] = whole.transitions.len().into();
        accepts(&certificate);
    });
}

/// Long chains with a few hubs and shortcuts take many rounds, most of them sparse.
#[test]
fn deep_graphs_reduce_as_the_definitions_say() {
    for_seeds(25, |rng| {
        let states = rng.usize(40..120);
        let mut graph = Lts { accepting: vec![false; states], transitions: [].into() };
        let silence = rng.u8(..6);
        for state in 1..states {
            graph.transitions.insert((
                state - 1,
                (if rng.u8(..10) < silence { "tau" } else { "a" }).into(),
                state,
            ));
        }
        for _ in 0..rng.usize(..5) {
            let (hub, label, count) =
                (rng.usize(..states), rng.choice(LABELS).unwrap(), rng.choice([1, 3, 90]).unwrap());
            graph
                .transitions
                .extend((0..count).map(|_| (hub, label.into(), rng.usize(hub..states))));
        }
        let graph = graph.relative(rng, &LABELS);
        for equivalence in ["strong", "branching", "dp-branching"] {
            assert!(is_true(&answer(Kind::Reduce, equivalence, &[&graph.subject()])["claim"]));
        }
    });
}

#[test]
fn expressions_have_the_graphs_of_milners_rules() {
    for_seeds(500, |rng| {
        let size = rng.usize(1..16);
        let (mut term, compact) = (Rx::random(rng, size), rng.bool());
        // A start that looks like the target of a step.
        if rng.bool() {
            term = (0..4).fold(Rx::One, |front, _| product(front, Rx::random(rng, size % 3 + 1)));
        }
        let certificate =
            ask(Kind::Equiv, &[term.subject(), term.graph(compact).subject()], |question| {
                (question.equivalence, question.compact) =
                    (Some(bisimcert::Equivalence::Isomorphism), compact);
            });
        assert_eq!(certificate.claim().verdict(), bisimcert::Verdict::Holds, "{term}");
    });
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let [mut left, mut right] = pair(rng, 4);
        // Languages are compared only where something accepts.
        *left.accepting.last_mut().unwrap() |= !left.accepting.contains(&true);
        *right.accepting.last_mut().unwrap() |= !right.accepting.contains(&true);
        let frugal = without_formula(BISIMILARITIES[rng.usize(..3)], [&left, &right]);
        let mut subjects = [left.relative(rng, &LABELS), left, right].map(|graph| graph.subject());
        if rng.u8(..4) == 0 {
            let term = Rx::random(rng, 5);
            subjects = [term.rewritten(rng), term, Rx::random(rng, 4)].map(|term| term.subject());
        }
        let (equivalence, bisimilarity) =
            (rng.choice(SPECTRUM).unwrap(), rng.choice(BISIMILARITIES).unwrap());
        let [a, b, c] = subjects.each_ref().map(String::as_str);
        vec![
            frugal,
            answer(Kind::Equiv, equivalence, &[a, b]),
            answer(Kind::Equiv, equivalence, &[b, c]),
            answer(Kind::Equiv, bisimilarity, &[a, c]),
            answer(Kind::Equiv, "all", &[a, b]),
            answer(Kind::Reduce, bisimilarity, &[a]),
            answer(Kind::Reduce, bisimilarity, &[b]),
        ]
    };
    forgery::forge(10_000, family, is_true);
}
