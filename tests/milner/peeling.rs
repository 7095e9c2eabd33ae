//! Derivations that need peeling, and those without a fixed-point rule.

use bisimcert::{ErrorKind, Kind, Question, System};
use serde_json::Value;

use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::common::{ask, for_seeds, rejects, stored};
use crate::properties::{derive, is_true};
use crate::twins::{returning, twins};

pub fn readback(subject: &str, derive: bool) -> Value {
    stored(&ask(Kind::Readback, &[subject], |question| {
        (question.any, question.derive) = (true, derive)
    }))
}

#[track_caller]
fn assert_derives(system: System, left: &str, right: &str) {
    let claim = &derive(system, &[left, right])["claim"];
    assert!(claim["verdict"] == "holds" && claim["system"] == system.to_string(), "{claim}");
}

#[test]
fn an_expression_equals_the_peeling_of_its_collapse() {
    for_seeds(50, |rng| {
        let depth = rng.usize(..3);
        let term = returning(rng, depth).subject();
        for derive in [false, true] {
            assert_derives(
                System::Mil,
                &term,
                readback(&term, derive)["claim"]["result"].as_str().unwrap(),
            );
        }
    });
}

#[test]
fn twin_crystals_and_their_mutants_are_derivable_in_mil() {
    let with_two_heads = std::cell::Cell::new(0);
    for_seeds(40, |rng| {
        let is_mutant = rng.bool();
        let sides = twins(rng, is_mutant);
        // Changed as a graph, it is an expression or is refuted: it is never left open.
        readback(
            &sides[0].graph(true).quotient("strong").relative(rng, &["a", "b"]).subject(),
            true,
        );
        let [left, right] = sides.map(|side| side.subject());
        assert_derives(System::Mil, &left, &right);
        assert_eq!(readback(&left, false)["claim"]["verdict"], "holds");
        let solution = readback(&left, true)["evidence"].to_string();
        with_two_heads.set(with_two_heads.get() + usize::from(solution.contains("rsp")));
    });
    assert!(with_two_heads.get() > 0, "no overlap had a loop");
}

/// Greedy elimination gives a state of these the wrong parent.
#[test]
fn pairs_that_the_greedy_search_misses_are_derivable_in_mil() {
    for term in ["1 + a.(b.(1 + a))*", "1 + a.a.(a.(1 + a.a))*", "1 + a*.(c.(1 + a*))*"] {
        assert_derives(System::Mil, term, &format!("{term}*"));
    }
}

#[test]
fn a_readback_of_any_graph_solves_its_equations() {
    for_seeds(100, |rng| {
        let claim = &readback(&Lts::random(rng, 5, &["a", "b"]).subject(), true)["claim"];
        assert!(claim["system"] == "mil" && is_true(claim), "{claim}");
    });
    let unset = |c: &mut Value| _ = c["claim"].as_object_mut().unwrap().remove("any");
    rejects(&readback("(a.(1 + b))*", true), "result-class", unset);
    rejects(&readback(&Lts::new("0 a 1, 1 b 0", &[0, 1]).subject(), true), "claim-class", unset);
    let no_lee = crate::properties::solution("(a.(1 + b))*");
    rejects(&no_lee, "claim-class", |c| c["claim"]["any"] = true.into());
    rejects(&derive(System::Mil, &["(a.(1 + b))*"]), "claim-field", |c| {
        c["claim"]["any"] = true.into()
    });
}

#[test]
fn mil_minus_derives_instances_of_its_axioms() {
    let axioms = [
        "E + (F + G) = (E + F) + G",
        "E + F = F + E",
        "E + E = E",
        "E + 0 = E",
        "(E.F).G = E.(F.G)",
        "(E + F).G = E.G + F.G",
        "1.E = E",
        "E.1 = E",
        "0.E = 0",
        "E* = 1 + E.E*",
        "E* = (1 + E)*",
    ];
    for_seeds(12, |rng| {
        for axiom in axioms {
            let instance = ["E", "F", "G"].into_iter().fold(axiom.to_owned(), |text, variable| {
                let size = rng.usize(1..8);
                text.replace(variable, &Rx::random(rng, size).to_string())
            });
            let (left, right) = instance.split_once(" = ").unwrap();
            assert_derives(System::MilMinus, left, right);
            let within = |side: &str| format!("(c.({side}) + d)*.e");
            assert_derives(System::MilMinus, &within(right), &within(left));
        }
    });
    // The steps of the readback in Grabmayer's slides, and their result.
    assert_derives(System::MilMinus, "0*.a.1", "a");
    assert_derives(System::MilMinus, "0*.(b.1 + b.a)", "b + b.a");
    assert_derives(System::MilMinus, "0*.a.((a.(0*.(b.1 + b.(0*.a.1))))*.0)", "a.(a.(b + b.a))*.0");
    assert_derives(System::MilMinus, "a*.0", "a.a.a*.0");
}

#[test]
fn mil_minus_refutes_what_is_false_and_leaves_open_what_it_does_not_find() {
    assert_eq!(derive(System::MilMinus, &["a.(b + c)", "a.b + a.c"])["claim"]["verdict"], "fails");
    let answer = |left: &str, right: &str| {
        let mut question = Question::new(Kind::Derive, [left, right]);
        question.system = Some(System::MilMinus);
        bisimcert::prove(&question).map(drop).map_err(|error| error.kind())
    };
    assert_eq!(answer("a*.a*", "a*"), Err(ErrorKind::Limit));
    // Whatever it finds passes the kernel.
    for_seeds(200, |rng| {
        let size = rng.usize(1..20);
        let term = Rx::random(rng, size);
        let answer = answer(&term.subject(), &term.rewritten(rng).subject());
        assert!(matches!(answer, Ok(()) | Err(ErrorKind::Limit)), "{term}");
    });
}
