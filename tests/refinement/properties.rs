//! The provers on random input.

use bisimcert::{ErrorKind, Kind, Preorder, Question};
use fastrand::Rng;
use serde_json::Value;

use crate::answer;
use crate::common::lts::Lts;
use crate::common::{ask, for_seeds, forgery, stored};
use crate::naive::{self, LINEAR, SIMULATIONS, is_true};

const LABELS: [&str; 4] = ["a", "b", "tau", "tau"];

/// Two graphs that are often related in one sense and not in another. Both have a language.
pub fn pair(rng: &mut Rng, most_states: usize) -> [Lts; 2] {
    let labels = &LABELS[..rng.usize(2..=4)];
    let left = Lts::random(rng, most_states, labels);
    let mut right = left.relative(rng, labels);
    for _ in 0..rng.usize(..3) {
        let label = rng.choice(labels).unwrap().to_string();
        right.transitions.insert((rng.usize(..right.len()), label, rng.usize(..right.len())));
    }
    let mut pair = [left, right];
    rng.shuffle(&mut pair);
    pair
}

fn relations(graphs: &[Lts; 2]) -> impl Iterator<Item = &'static str> {
    let has_language = graphs[0].accepting.contains(&true);
    LINEAR.into_iter().chain(SIMULATIONS).filter(move |&name| name != "language" || has_language)
}

#[test]
fn verdicts_are_those_of_the_definitions_and_words_are_shortest() {
    for_seeds(200, |rng| {
        let graphs @ [left, right] = &pair(rng, 7);
        let (subjects, both) = (graphs.each_ref().map(Lts::subject), left.beside(right));
        for (kind, relation) in
            relations(graphs).flat_map(|name| [(Kind::Refines, name), (Kind::Equiv, name)])
        {
            let certificate = answer(kind, relation, &subjects);
            assert!(is_true(&certificate["claim"]), "{certificate}");
            let decision = &certificate["evidence"]["refinement"]["compared"]["decisions"][0];
            let Some(steps) = decision["refuted"]["refutation"]["path"]["steps"].as_array() else {
                continue;
            };
            let is_letter =
                |step: &&Value| step[0] != "tau" || ["trace", "failures"].contains(&relation);
            let directions = [[0, left.len()], [left.len(), 0]];
            let directions = &directions[..if kind == Kind::Equiv { 2 } else { 1 }];
            let shortest =
                directions.iter().filter_map(|&starts| naive::shortest(&both, relation, starts));
            assert_eq!(
                Some(steps.iter().filter(is_letter).count()),
                shortest.min(),
                "{certificate}"
            );
        }
    });
}

#[test]
fn a_spectrum_places_every_relation() {
    for_seeds(200, |rng| {
        let subjects = pair(rng, 6).map(|graph| graph.subject());
        for kind in [Kind::Refines, Kind::Equiv] {
            let claim = &answer(kind, "all", &subjects)["claim"];
            let placed =
                ["holding", "failing"].map(|key| claim[key].as_array().map_or(0, Vec::len));
            assert!(is_true(claim) && placed[0] + placed[1] == 10, "{claim}");
        }
        assert!(is_true(&answer(Kind::Equiv, "dp-weak", &subjects)["claim"]));
    });
}

#[test]
fn automata_are_those_of_the_definition() {
    for_seeds(200, |rng| {
        let graphs = pair(rng, 8);
        for equivalence in
            relations(&graphs).filter(|name| name.ends_with("trace") || *name == "language")
        {
            let claim = &answer(Kind::Reduce, equivalence, &[graphs[0].subject()])["claim"];
            assert!(is_true(claim), "{claim}");
        }
    });
}

/// The words whose letter `from_end` is an a. Its subset automaton has 2^from_end states.
fn looking_back(from_end: usize) -> String {
    format!("(a + b)*.a{}", ".(a + b)".repeat(from_end - 1))
}

#[test]
fn antichains_spare_the_subset_automaton() {
    let subjects = [format!("b.{}", looking_back(40)), looking_back(40) + " + c"];
    let certificate = answer(Kind::Refines, "language", &subjects);
    assert_eq!(certificate["claim"]["verdict"], "holds");
    assert!(certificate["evidence"].to_string().len() < 100_000);
}

#[test]
fn an_explosion_ends_at_a_limit_and_a_spectrum_goes_on_without_it() {
    // Each word leads to its own set of as many states, so no set is within another.
    let parity =
        format!("(a + b)*.(a.c + b.d) + (a + b)*.(a{0}.e + b{0}.f)", ".(a + b)".repeat(30));
    let mut question = Question::new(Kind::Refines, ["(a + b).".repeat(40) + "0", parity]);
    (question.preorder, question.limits.steps) = (Some(Preorder::WeakTrace), 200_000);
    let error = bisimcert::prove(&question).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.to_string().contains("--max-steps"),
        "{error}"
    );

    question.preorder = Some(Preorder::All);
    let claim = &stored(&bisimcert::prove(&question).unwrap())["claim"];
    assert!(claim["holding"].as_array().unwrap().contains(&"trace".into()), "{claim}");
    assert!(!claim.to_string().contains("weak-failures"), "{claim}");
}

#[test]
fn a_long_simulation_has_a_row_for_each_state_only() {
    let chain = |length: usize| {
        let steps = (0..length).map(|state| (state, "a".to_owned(), state + 1));
        Lts { accepting: vec![false; length + 1], transitions: steps.collect() }.aut()
    };
    let certificate = ask(Kind::Refines, &[chain(5_000), chain(5_001)], |question| {
        (question.preorder, question.limits.steps) = (Some(Preorder::Simulation), 100_000);
    });
    let decision = &stored(&certificate)["evidence"]["refinement"]["compared"]["decisions"][0];
    assert_eq!(decision["refines"][0]["table"]["rows"].as_array().unwrap().len(), 5_001);
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let graphs = pair(rng, 4);
        let names: Vec<&str> = relations(&graphs).filter(|&name| name != "language").collect();
        let [a, b] = graphs.each_ref().map(Lts::subject);
        let (relation, automaton) =
            (*rng.choice(&names).unwrap(), rng.choice(["trace", "weak-trace"]).unwrap());
        let mut family = vec![
            answer(Kind::Refines, relation, &[&a, &b]),
            answer(Kind::Refines, relation, &[&b, &a]),
            answer(Kind::Refines, rng.choice(&names).unwrap(), &[&a, &b]),
            answer(Kind::Equiv, relation, &[&a, &b]),
            answer(Kind::Equiv, "dp-weak", &[&a, &b]),
            answer(rng.choice([Kind::Refines, Kind::Equiv]).unwrap(), "all", &[&a, &b]),
            answer(Kind::Reduce, automaton, &[&a]),
        ];
        if graphs[0].accepting.contains(&true) {
            family.push(answer(Kind::Refines, "language", &[&a, &b]));
            family.push(answer(Kind::Reduce, "language", &[&a]));
        }
        family
    };
    forgery::forge(5_000, family, is_true);
}
