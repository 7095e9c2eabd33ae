//! The provers against the definitions, on random input.

use bisimcert::{ErrorKind, Kind, Verdict};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::forgery::forge;
use crate::common::lts::Lts;
use crate::common::{ask, for_seeds, stored};
use crate::naive::{Process, is_true};
use crate::{ACCEPTING, AUTOMATON, UNDECIDED, attempt, briefly, random};

fn assert_true(certificate: &bisimcert::Certificate) {
    assert!(is_true(&json!(certificate.claim())), "{}", certificate.claim());
}

#[test]
fn a_term_has_the_graph_that_the_rules_give() {
    for_seeds(800, |rng| {
        let signs: &[&str] =
            rng.choice([&["+", "."][..], &["+", ";", "*;"], &["+", ".", ";", "*;"]]).unwrap();
        let size = rng.usize(2..16);
        let term = format!("tsp:{}", random::term(rng, size, signs, &[]));
        let process = Process::parse(&term);
        if process.is_consistent().unwrap() {
            let graph = process.graph(None, 1000).unwrap().unwrap();
            let certificate = ask(Kind::Equiv, &[&term, &graph.subject()], |question| {
                question.equivalence = Some(bisimcert::Equivalence::Isomorphism);
            });
            assert_eq!(certificate.claim().verdict(), Verdict::Holds, "{term}");
        } else {
            let error = attempt(Kind::Reduce, &[&term]).unwrap_err();
            assert!(error.to_string().contains("inconsistent"), "{term}: {error}");
        }
    });
}

#[test]
fn kleene_gives_every_automaton_back() {
    for_seeds(300, |rng| {
        let graph = Lts::random(rng, 7, &["a", "b", "tau"]);
        assert_true(&ask(Kind::Kleene, &[graph.subject()], |question| {
            question.sequencing = rng.bool()
        }));
    });
}

#[test]
fn an_automaton_goes_through_pushdown_and_back() {
    for_seeds(80, |rng| {
        let automaton = random::automaton(rng);
        let there = ask(Kind::Pushdown, &[&automaton], |_| {});
        let specification = there.claim().result().unwrap();
        let back = ask(Kind::Pushdown, &[specification], |_| {});
        [&there, &back].into_iter().for_each(assert_true);
        let again = ask(Kind::Equiv, &[&*automaton, back.claim().result().unwrap()], |question| {
            question.limits.states = 2000;
        });
        assert_eq!(again.claim().verdict(), Verdict::Holds, "{automaton}");
    });
}

#[test]
fn the_variable_of_a_result_is_no_word_of_the_automaton() {
    for (control, action) in
        [("state", "a"), ("q", "state"), ("q(state)", "state_2"), ("q", "a(1, state)")]
    {
        let automaton = format!(
            "pda:init p []  accept p  p [] -a-> {control} [x]  {control} [x] -{action}-> p []"
        );
        let there = ask(Kind::Pushdown, &[&automaton], |_| {});
        let same = ask(Kind::Equiv, &[&automaton, there.claim().result().unwrap()], |_| {});
        assert_eq!(same.claim().verdict(), Verdict::Holds, "{automaton}");
    }
}

/// Whether the first steps of a specification have a meaning.
fn is_meaningful(specification: &str) -> bool {
    let process = Process::parse(specification);
    process.is_consistent().unwrap_or(false) && process.graph(Some(7), 60).is_ok()
}

#[test]
fn a_specification_has_its_automaton_or_a_reason() {
    let translated = std::cell::Cell::new([0; 2]);
    for_seeds(120, |rng| {
        let signs: &[&str] = if rng.u8(..4) == 0 { &["+", ";", ".", "*;"] } else { &["+", ";"] };
        let specification = random::specification(rng, signs);
        let outcome = attempt(Kind::Pushdown, &[&specification]);
        match &outcome {
            Ok(certificate) if is_meaningful(&specification) => assert_true(certificate),
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::Input => {
                let text = error.to_string();
                assert!(text.contains("ill-defined") || !is_meaningful(&specification), "{text}");
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{specification}: {error}"),
        }
        let [yes, all] = translated.get();
        translated.set([yes + usize::from(outcome.is_ok()), all + 1]);
    });
    let [yes, all] = translated.get();
    assert!(2 * yes > all, "only {yes} of {all} have an automaton");
}

#[test]
fn without_values_every_specification_over_sequencing_has_an_automaton() {
    for_seeds(60, |rng| {
        let mut specification = random::specification(rng, &["+", ";"]);
        for valued in ["d ^ ", "e ^ ", "d -> ", "e -> "] {
            specification = specification.replace(valued, "");
        }
        assert_true(&ask(Kind::Pushdown, &[&specification], |_| {}));
    });
}

fn infinite(rng: &mut Rng) -> String {
    loop {
        let subject = if rng.bool() {
            random::automaton(rng)
        } else {
            random::specification(rng, &["+", ";", "."])
        };
        if is_meaningful(&subject)
            && Process::parse(&subject).graph(None, 12).is_ok_and(|graph| graph.is_none())
        {
            return subject;
        }
    }
}

#[test]
fn infinite_processes_are_told_apart_within_the_depth() {
    for_seeds(60, |rng| {
        let left = infinite(rng);
        let right = random::relative(rng, &left);
        match attempt(Kind::Equiv, &[&left, &right]) {
            Ok(certificate) => assert_true(&certificate),
            Err(error) => assert!(error.to_string().contains("ill-defined"), "{left}: {error}"),
        }
    });
}

#[test]
fn forgeries_of_kleene_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let graph = Lts::random(rng, 4, &["a", "b"]);
        let graphs = [graph.relative(rng, &["a", "b"]), graph.relative(rng, &["a", "b"]), graph];
        let kleene =
            |graph: Lts| ask(Kind::Kleene, &[graph.subject()], |q| q.sequencing = rng.bool());
        graphs.map(kleene).iter().map(stored).collect()
    };
    forge(1000, family, is_true);
}

#[test]
fn forgeries_about_stacks_that_pass_are_true() {
    let family = |rng: &mut Rng| -> Vec<Value> {
        let left = infinite(rng);
        let right = random::relative(rng, &left);
        let pushdown = [&left, &right].map(|subject| attempt(Kind::Pushdown, &[subject]));
        let twin = pushdown[0].as_ref().map_or(&*left, |found| found.claim().result().unwrap());
        let equiv = [&right, twin, &left].map(|other| attempt(Kind::Equiv, &[&left, other]));
        let fixed = match rng.u8(..3) {
            0 => ask(Kind::Equiv, &UNDECIDED, briefly),
            1 => ask(Kind::Equiv, &[ACCEPTING, AUTOMATON], briefly),
            // It is finite, and a signal from below enables the move by `a`.
            _ => ask(Kind::Pushdown, &["tsp:(1 + d -> a) . (d ^ b)"], briefly),
        };
        let all = pushdown.iter().chain(&equiv).flatten().chain([&fixed]).map(stored);
        all.filter(|stored| stored["evidence"].get("values").is_some()).collect()
    };
    forge(500, family, is_true);
}
