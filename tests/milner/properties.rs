//! The provers on random input.

use bisimcert::{Kind, System};
use fastrand::Rng;
use serde_json::Value;

use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::common::{ask, for_seeds, forgery, rejects, stored};

pub fn derive(system: System, sides: &[&str]) -> Value {
    stored(&ask(Kind::Derive, sides, |question| question.system = Some(system)))
}

pub fn solution(subject: &str) -> Value {
    stored(&ask(Kind::Readback, &[subject], |question| question.derive = true))
}

/// Each system is sound, and all but mil-minus are complete.
pub fn is_true(claim: &Value) -> bool {
    if claim["any"] == true {
        return crate::loops::is_true(claim);
    }
    let (left, result) = (Lts::of_subject(claim, 0), claim["result"].as_str().map(Rx::parse));
    if result.iter().any(|result| !result.starred().iter().all(|e| e.is_one_free())) {
        return false;
    }
    let right = result.map(|result| result.graph(true));
    let Some(right) = right.or_else(|| claim["subjects"].get(1).map(|_| Lts::of_subject(claim, 1)))
    else {
        // Every language has an under-star-1-free expression.
        return claim["verdict"] == "fails"
            && claim["system"] != "salomaa"
            && !crate::loops::has_lee(&left.quotient("strong"));
    };
    let is_equal = match claim["system"].as_str() {
        Some("salomaa") if claim["kind"] == "derive" => {
            left.shortest_difference(&right, false).is_none()
        }
        _ => left.is_equivalent(&right, "strong"),
    };
    claim["verdict"] == if is_equal { "holds" } else { "fails" }
}

#[test]
fn bisimilar_expressions_are_derivable_in_mil() {
    for_seeds(300, |rng| {
        let size = rng.usize(1..30);
        let term = Rx::random(rng, size);
        let other = if rng.bool() { term.rewritten(rng) } else { term.unfolded() };
        for system in [System::Mil, System::MilUsp] {
            let claim = &derive(system, &[&term.subject(), &other.subject()])["claim"];
            assert!(
                claim["verdict"] == "holds" && claim["system"] == system.to_string(),
                "{claim}"
            );
        }
    });
}

#[test]
fn verdicts_are_those_of_the_semantics() {
    for_seeds(600, |rng| {
        let size = rng.usize(2..7);
        let sides = [(); 2].map(|()| Rx::random(rng, size).subject());
        for system in [System::Mil, System::Salomaa] {
            let claim = &derive(system, &[&sides[0], &sides[1]])["claim"];
            assert!(is_true(claim), "{claim}");
        }
    });
}

#[test]
fn laws_of_languages_are_derivable_in_salomaa() {
    let laws = [
        "E.(F + G) = E.F + E.G",
        "(E + F)* = (E*.F)*.E*",
        "E.(F.E)* = (E.F)*.E",
        "E.0 + F = F",
        "(E*.F*)* = (E + F)*",
    ];
    for_seeds(120, |rng| {
        let mut law = rng.choice(laws).unwrap().to_owned();
        for variable in ["E", "F", "G"] {
            law = law.replace(
                variable,
                &Rx::random(rng, 5).to_string().replace('b', rng.choice(["b", "tau"]).unwrap()),
            );
        }
        let (left, right) = law.split_once(" = ").unwrap();
        assert_eq!(derive(System::Salomaa, &[left, right])["claim"]["verdict"], "holds", "{law}");
    });
}

#[test]
fn an_expression_equals_its_readback_which_solves_the_collapse() {
    for_seeds(250, |rng| {
        let size = rng.usize(1..25);
        let term =
            if rng.bool() { Rx::random_in_class(rng, size, false) } else { Rx::random(rng, size) }
                .subject();
        let readback = stored(&ask(Kind::Readback, &[&term], |_| {}));
        for certificate in [derive(System::Mil, &[&term]), solution(&term)] {
            assert_eq!(certificate["claim"]["result"], readback["claim"]["result"]);
            assert!(is_true(&certificate["claim"]));
        }
        assert!(is_true(&solution(&Lts::random(rng, 7, &["a", "b"]).subject())["claim"]));
    });
}

/// The collapses of these lack LEE, so they need empty steps.
#[test]
fn hard_pairs_stay_in_mil() {
    for (left, right) in [
        ("(a.(1 + b))*", "(a + a.b)*.(a.(1 + b))*"),
        ("(a*.b*)*", "(a*.b*)*.(a*.b*)*"),
        ("(a.(1 + b))*", "1 + a.(1 + b).(a.(b + 1))*"),
    ] {
        let certificate = derive(System::Mil, &[left, right]);
        assert!(is_true(&certificate["claim"]), "{certificate}");
    }
}

#[test]
fn salomaa_equates_every_expression_with_an_under_star_one_free_one() {
    let inexpressible = derive(System::Mil, &["(a.(1 + b))*"]);
    rejects(&inexpressible, "claim-system", |c| c["claim"]["system"] = "salomaa".into());
    for_seeds(80, |rng| {
        let size = rng.usize(2..7);
        let term = format!("rx:({}.(1 + b) + c)*", &Rx::random(rng, size).subject()[3..]);
        let claim = &derive(System::Salomaa, &[&term])["claim"];
        assert!(claim["verdict"] == "holds" && is_true(claim), "{claim}");
    });
}

#[test]
fn no_step_is_unused_or_repeated() {
    let certificate = derive(System::Mil, &["a.(a.(b + b.a))*.0", "(a.a.(b.a)*.b)*.0"]);
    let steps = certificate["evidence"]["milner"]["derivation"]["steps"].as_array().unwrap();
    let sides: std::collections::HashSet<String> =
        steps.iter().map(|step| format!("{} {}", step["left"], step["right"])).collect();
    assert_eq!(sides.len(), steps.len());
    let rules: String = steps.iter().map(|step| step["rule"].to_string()).collect();
    let cited: std::collections::HashSet<usize> =
        rules.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect();
    assert_eq!(cited, (0..steps.len() - 1).collect());
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let size = rng.usize(2..6);
        let term = Rx::random(rng, size);
        let [a, b, c] = [term.unfolded(), term, Rx::random(rng, size)].map(|term| term.subject());
        let system = rng.choice([System::Mil, System::MilUsp, System::Salomaa]).unwrap();
        let distributed = [format!("rx:a.({} + b)", &b[3..]), format!("rx:a.{} + a.b", &b[3..])];
        vec![
            derive(system, &[&a, &b]),
            derive(system, &[&b, &c]),
            derive(System::Salomaa, &[&distributed[0], &distributed[1]]),
            derive(
                System::Mil,
                &["a*", "a*.a*"].map(|side| format!("rx:{side}")).each_ref().map(String::as_str),
            ),
            derive(System::Mil, &[&b]),
            derive(system, &["rx:(a.(1 + b))*"]),
            solution(&b),
            crate::peeling::readback("rx:(a.(1 + b))*", true),
        ]
    };
    forgery::forge(4_000, family, is_true);
}
