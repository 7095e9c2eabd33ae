//! Each rule of the kernel, and each of its side conditions broken on its own.

use bisimcert::{ErrorKind, Limits, System};
use serde_json::{Value, json};

use crate::common::rx::Rx;
use crate::common::{accepts, check, check_within, is_rejected, rejects};
use crate::properties::{derive, solution};

/// The claim of the last equation, with exactly these steps.
fn proof(system: &str, steps: &[(&str, Value)]) -> Value {
    fn add(term: &Rx, table: &mut Vec<Value>) -> usize {
        let node = match term {
            Rx::Zero => json!("zero"),
            Rx::One => json!("one"),
            Rx::Action(name) => json!({"action": name.as_bytes()[0] - b'a'}),
            Rx::Sum(e, f) => json!({"sum": [add(e, table), add(f, table)]}),
            Rx::Product(e, f) => json!({"product": [add(e, table), add(f, table)]}),
            Rx::Star(e) => json!({"star": add(e, table)}),
        };
        table.iter().position(|known| *known == node).unwrap_or_else(|| {
            table.push(node);
            table.len() - 1
        })
    }
    let mut terms = Vec::new();
    let mut step = |(equation, rule): &(&str, Value)| {
        let sides: Vec<usize> =
            equation.split('=').map(|side| add(&Rx::parse(side), &mut terms)).collect();
        json!({"left": sides[0], "right": sides[1], "rule": rule})
    };
    let rows: Vec<Value> = steps.iter().map(&mut step).collect();
    let subjects: Vec<String> =
        steps[steps.len() - 1].0.split('=').map(|side| format!("rx:{side}")).collect();
    json!({
        "format": 1,
        "claim": {"kind": "derive", "verdict": "holds", "subjects": subjects, "system": system},
        "evidence": {"milner": {"derivation": {"actions": ["a", "b", "c", "d"], "terms": terms, "steps": rows}}},
    })
}

fn axiom(name: &str) -> Value {
    json!({"axiom": name})
}

const AXIOMS: [(&str, &str); 13] = [
    ("sum-assoc", "a + (b + c) = (a + b) + c"),
    ("sum-comm", "a + b = b + a"),
    ("sum-idem", "a + a = a"),
    ("sum-zero", "a + 0 = a"),
    ("product-assoc", "(a.b).c = a.(b.c)"),
    ("right-dist", "(a + b).c = a.c + b.c"),
    ("left-one", "1.a = a"),
    ("right-one", "a.1 = a"),
    ("left-zero", "0.a = 0"),
    ("star-unfold", "a* = 1 + a.a*"),
    ("star-one", "a* = (1 + a)*"),
    ("left-dist", "a.(b + c) = a.b + a.c"),
    ("right-zero", "a.0 = 0"),
];

#[test]
fn an_axiom_admits_its_instances_and_no_near_miss() {
    for (name, equation) in AXIOMS {
        accepts(&proof("salomaa", &[(equation, axiom(name))]));
        for (other, _) in AXIOMS.iter().filter(|(other, _)| *other != name) {
            is_rejected(&proof("salomaa", &[(equation, axiom(other))]), "axiom");
        }
        for (place, old) in equation.match_indices(['a', 'b', 'c', '0', '1', '+', '.', '*']) {
            // What follows or precedes a 0 is free.
            if old != "a" || !name.ends_with("t-zero") {
                let new = match old {
                    "+" => ".",
                    "." => "+",
                    "*" => "",
                    _ => "d",
                };
                let missed = [&equation[..place], new, &equation[place + 1..]].concat();
                is_rejected(&proof("salomaa", &[(&missed, axiom(name))]), "axiom");
            }
        }
    }
}

#[test]
fn only_salomaa_has_left_distributivity_and_a_right_zero() {
    for (name, equation) in AXIOMS {
        for system in ["mil-minus", "mil", "mil-usp"] {
            let outcome = check(&proof(system, &[(equation, axiom(name))]))
                .map_err(|error| error.rule().unwrap().to_owned());
            assert_eq!(
                outcome.err(),
                ["left-dist", "right-zero"].contains(&name).then(|| "step-system".to_owned())
            );
        }
    }
}

#[test]
fn equational_rules() {
    let third = |equation: &str, rule: Value| {
        proof(
            "mil-minus",
            &[
                ("a + 0 = a", axiom("sum-zero")),
                ("a = a + 0", json!({"sym": 0})),
                ("b.1 = b", axiom("right-one")),
                (equation, rule),
            ],
        )
    };
    let cases = [
        (json!("refl"), "a = a", &["a = b"][..], "refl"),
        (json!({"sym": 2}), "b = b.1", &["b.1 = b", "b = b.c", "c = b.1"], "sym"),
        (json!({"trans": [0, 1]}), "a + 0 = a + 0", &["a + 0 = a", "a = a + 0"], "trans-ends"),
        (
            json!({"sum": [0, 2]}),
            "a + 0 + b.1 = a + b",
            &["a + 0 + b.1 = a + c", "c + b.1 = a + b", "(a + 0).(b.1) = a.b"],
            "congruence",
        ),
        (
            json!({"product": [0, 2]}),
            "(a + 0).(b.1) = a.b",
            &["(a + 0).(b.1) = c.b", "(a + 0).c = a.b", "a + 0 + b.1 = a + b"],
            "congruence",
        ),
        (json!({"star": 2}), "(b.1)* = b*", &["(b.1)* = c*", "c* = b*", "b.1 = b*"], "congruence"),
    ];
    for (rule, right, wrong, cause) in cases {
        accepts(&third(right, rule.clone()));
        wrong.iter().for_each(|equation| is_rejected(&third(equation, rule.clone()), cause));
    }
    is_rejected(&third("a + 0 = b", json!({"trans": [0, 2]})), "trans-middle");
    // A step that cites itself, or a later one.
    for premise in [3, 4, u32::MAX] {
        is_rejected(&third("a = b", json!({"sym": premise})), "step-premise");
    }
    // One premise more, and one fewer.
    for rule in [
        json!({"trans": [0]}),
        json!({"trans": [0, 1, 0]}),
        json!({"sym": [0, 0]}),
        json!("sym"),
        json!({"refl": 0}),
        json!({"sum": [0]}),
        json!({"usp": [[0]]}),
    ] {
        assert!(check(&third("a = a", rule)).unwrap_err().to_string().contains("malformed"));
    }
}

#[test]
fn the_fixed_point_rule() {
    let unfolded = [
        ("a* = 1 + a.a*", axiom("star-unfold")),
        ("1 + a.a* = a.a* + 1", axiom("sum-comm")),
        ("a* = a.a* + 1", json!({"trans": [0, 1]})),
    ];
    let rsp = |system: &str, equation: &str, premise: u32| {
        proof(system, &[&unfolded[..], &[(equation, json!({"rsp": premise}))]].concat())
    };
    accepts(&rsp("mil", "a* = a*.1", 2));
    is_rejected(&rsp("mil-minus", "a* = a*.1", 2), "step-system");
    is_rejected(&rsp("mil", "a* = a*.1", 0), "rsp-premise");
    is_rejected(&rsp("mil", "1 + a.a* = a*.1", 1), "rsp-premise");
    for wrong in ["b = a*.1", "a* = b*.1", "a* = a*.b", "a* = a.1", "a* = a*"] {
        is_rejected(&rsp("mil", wrong, 2), "rsp-conclusion");
    }
    // With an accepting body, a = 1.a + 0 would give a = 1*.0.
    let unsound = [
        ("1.a + 0 = 1.a", axiom("sum-zero")),
        ("1.a = a", axiom("left-one")),
        ("1.a + 0 = a", json!({"trans": [0, 1]})),
        ("a = 1.a + 0", json!({"sym": 2})),
        ("a = 1*.0", json!({"rsp": 3})),
    ];
    ["mil", "mil-usp", "salomaa"]
        .iter()
        .for_each(|system| is_rejected(&proof(system, &unsound), "rsp-guarded"));
}

#[test]
fn the_unique_solution_principle() {
    let usp = |system: &str, equation: &str, pairs: Value| {
        let known = [
            ("a* = 1 + a.a*", axiom("star-unfold")),
            ("b* = 1 + b.b*", axiom("star-unfold")),
            ("a.0 = a.0", json!("refl")),
            ("a.1 = a.1", json!("refl")),
            ("1* = 1 + 1.1*", axiom("star-unfold")),
        ];
        proof(system, &[&known[..], &[(equation, json!({"usp": pairs}))]].concat())
    };
    accepts(&usp("mil-usp", "a* = a*", json!([[0, 0]])));
    is_rejected(&usp("mil", "a* = a*", json!([[0, 0]])), "step-system");
    is_rejected(&usp("mil-usp", "a* = b*", json!([[0, 0]])), "usp-conclusion");
    is_rejected(&usp("mil-usp", "a* = b*", json!([])), "usp-shape");
    is_rejected(&usp("mil-usp", "a* = b*", json!([[0, 1]])), "usp-shape");
    is_rejected(&usp("mil-usp", "a* = a.0", json!([[0, 2]])), "usp-shape");
    is_rejected(&usp("mil-usp", "1* = 1*", json!([[4, 4]])), "usp-shape");
    is_rejected(&usp("mil-usp", "a.0 = a.1", json!([[2, 3]])), "usp-closed");
}

#[test]
fn the_table_and_the_goal() {
    let valid = proof("mil", &[("a + 0 = a", axiom("sum-zero")), ("a = a + 0", json!({"sym": 0}))]);
    fn part<'a>(certificate: &'a mut Value, name: &str) -> &'a mut Vec<Value> {
        certificate["evidence"]["milner"]["derivation"][name].as_array_mut().unwrap()
    }
    rejects(&valid, "goal", |c| part(c, "steps").clear());
    rejects(&valid, "goal", |c| part(c, "steps").truncate(1));
    rejects(&valid, "goal", |c| c["claim"]["subjects"][1] = "rx:b + 0".into());
    rejects(&valid, "goal", |c| part(c, "actions").swap(0, 1));
    rejects(&valid, "terms-distinct", |c| part(c, "actions")[1] = "a".into());
    rejects(&valid, "terms-distinct", |c| part(c, "terms").push("zero".into()));
    rejects(&valid, "terms-ordered", |c| part(c, "terms").push(json!({"star": 3})));
    rejects(&valid, "terms-ordered", |c| part(c, "terms").push(json!({"action": 4})));
    rejects(&valid, "step-terms", |c| part(c, "steps")[0]["right"] = 3.into());
    rejects(&valid, "claim-field", |c| c["claim"]["tau"] = json!(["a"]));
    rejects(&valid, "claim-field", |c| c["claim"]["result"] = "rx:a + 0".into());
}

#[test]
fn a_refutation_fits_its_system() {
    let word = derive(System::Salomaa, &["tau.a", "tau.b"]);
    assert_eq!(word["evidence"]["milner"]["different"]["word"][0], "tau");
    rejects(&derive(System::Mil, &["a.(b + c)", "a.b + a.c"]), "claim-system", |c| {
        c["claim"]["system"] = "salomaa".into()
    });
    rejects(&derive(System::Salomaa, &["tau", "1"]), "claim-system", |c| {
        c["claim"]["system"] = "mil".into()
    });
}

#[test]
fn solutions() {
    let valid = solution("a.b*");
    fn equations(certificate: &mut Value) -> &mut Vec<Value> {
        certificate["evidence"]["milner"]["solution"]["equations"].as_array_mut().unwrap()
    }
    rejects(&valid, "solution-shape", |c| equations(c).truncate(1));
    rejects(&valid, "solution-shape", |c| equations(c)[0] = 1000.into());
    rejects(&valid, "solution-equation", |c| equations(c).reverse());
    rejects(&valid, "goal", |c| c["claim"]["result"] = "rx:b*".into());
    // Sixty rows double a sum.
    let mut doubled = valid.clone();
    let derivation = &mut doubled["evidence"]["milner"]["solution"]["derivation"];
    let terms = derivation["terms"].as_array_mut().unwrap();
    let last = terms.len() + 59;
    (terms.len() - 1..last).for_each(|row| terms.push(json!({"sum": [row, row]})));
    let steps = derivation["steps"].as_array_mut().unwrap();
    steps.push(json!({"left": last, "right": last, "rule": "refl"}));
    equations(&mut doubled)[0] = (steps.len() - 1).into();
    let mut limits = Limits::default();
    limits.steps = 10_000;
    assert_eq!(check_within(&doubled, &limits).unwrap_err().kind(), ErrorKind::Limit);
    rejects(&valid, "claim-system", |c| c["claim"]["system"] = "salomaa".into());
}
