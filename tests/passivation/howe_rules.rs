//! Each rule of the checker for `howe`: what it accepts, and each reason for which it rejects.

use serde_json::{Value, json};

use crate::common::{accepts, is_rejected, rejects};
use crate::howe;
use crate::rules::{argument, rows};
use crate::term::Tables;

fn small() -> Value {
    howe("--size 3 --names m --without replication,tau", &[]).1
}

fn listed(flags: &str, terms: &str) -> Value {
    howe(&format!("--terms terms {flags}"), &[("terms", terms)]).1
}

fn given(terms: &str, pairs: &str) -> Value {
    howe("--terms terms --relation pairs", &[("terms", terms), ("pairs", pairs)]).1
}

/// The weak closure adds `tau + X` and `0 + X`, in both directions.
fn open() -> Value {
    listed("-e weak", "tau + X\n0 + X")
}

fn broken() -> Value {
    listed("-e weak", "tau + m\n0 + m")
}

fn grammar(stored: &mut Value) -> &mut Value {
    &mut stored["claim"]["fragment"]["members"]["all"]
}

fn subterms(stored: &mut Value) -> &mut Vec<Value> {
    stored["claim"]["fragment"]["members"]["subterms"].as_array_mut().unwrap()
}

fn term(stored: &Value, text: &str) -> usize {
    Tables::of(stored).term(text)
}

#[test]
fn a_fragment_that_omits_a_term_is_rejected() {
    let valid = small();
    rejects(&valid, "fragment-complete", |it| drop(rows(it, "closure/classes").pop()));
    rejects(&valid, "fragment-complete", |it| grammar(it)["size"] = json!(4));
    rejects(&valid, "fragment-complete", |it| grammar(it)["size"] = json!(u32::MAX));
    rejects(&valid, "fragment-complete", |it| grammar(it)["without"] = json!(["tau"]));
    for (key, words) in [("names", ["m", "n"]), ("variables", ["X", "Z"]), ("channels", ["a", "a"])]
    {
        rejects(&valid, "fragment-complete", |it| grammar(it)[key] = json!(words));
    }
    let without_sums = howe("--size 3 --without replication,sum", &[]).1;
    rejects(&without_sums, "fragment-complete", |it| {
        grammar(it)["without"] = json!(["replication"])
    });
    rejects(&open(), "fragment-complete", |it| subterms(it).push(json!("X | X")));
}

#[test]
fn a_fragment_has_no_other_term() {
    rejects(&small(), "fragment-member", |it| grammar(it)["size"] = json!(2));
    rejects(&small(), "fragment-member", |it| grammar(it)["names"] = json!([]));
    rejects(&open(), "fragment-member", |it| drop(subterms(it).pop()));
    rejects(&open(), "fragment-member", |it| {
        rows(it, "closure/classes").extend(vec![json!(0); 99])
    });
    rejects(&small(), "claim-field", |it| grammar(it)["names"] = json!(["m", "X"]));
    for (key, words) in
        [("variables", ["X", "m"]), ("variables", ["X", "X Y"]), ("names", ["m", "m n"])]
    {
        rejects(&small(), "claim-field", |it| grammar(it)[key] = json!(words));
    }
    rejects(&small(), "claim-field", |it| it["claim"]["fragment"] = Value::Null);
    rejects(&broken(), "claim-field", |it| it["claim"]["fragment"] = Value::Null);
    rejects(&broken(), "claim-field", |it| it["claim"]["lemmas"] = json!(["symmetric"]));
}

#[test]
fn other_terms_may_follow_the_fragment() {
    let followed = |mut stored: Value, row: Value| {
        stored["evidence"]["passivation"]["terms"].as_array_mut().unwrap().push(row);
        accepts(&stored);
    };
    // The grammar has no composition of three.
    followed(howe("--size 4 --without replication,tau,sum", &[]).1, json!(["par", [0, 0, 0]]));
    // `tau.0` is an instance of `tau.X`, of which the lemma says nothing.
    let stored = given("X\ntau", "0 ~ 0");
    followed(stored.clone(), json!(["tau", [term(&stored, "X")]]));
}

#[test]
fn classes_are_those_of_bisimilarity() {
    let valid = listed("", "m + m\nm.m");
    assert_eq!(*argument(&mut valid.clone(), "closure/classes"), json!([0, 1, 1, 2]));
    let with = |classes: Value, rounds: Value| {
        move |it: &mut Value| {
            *argument(it, "closure/classes") = classes;
            *argument(it, "closure/rounds") = rounds;
        }
    };
    rejects(&valid, "class-numbers", with(json!([0, 2, 2, 1]), json!([1, 2, 2])));
    rejects(&valid, "class-member", with(json!([0, 1, 1, 1]), json!([1, 1])));
    rejects(&valid, "class-member", |it| rows(it, "closure/pairs").clear());
    rejects(&valid, "class-member", |it| *argument(it, "closure/pairs/0/rounds") = json!(9));
    rejects(&valid, "class-distinct", with(json!([0, 1, 2, 3]), json!([1, 9, 9, 2])));
    rejects(&valid, "class-distinct", with(json!([0, 1, 1, 2]), json!([1, 1, 2])));
    rejects(&valid, "class-rounds", with(json!([0, 1, 1, 2]), json!([1, 2])));
    rejects(&valid, "class-rounds", with(json!([0, 1, 1, 2]), json!([1, 2, 501])));
    // Each variable has a trigger of its own.
    rejects(&listed("", "X\nY"), "class-member", with(json!([0, 0]), json!([0])));
}

#[test]
fn a_closure_that_omits_a_pair_is_rejected() {
    rejects(&open(), "closure-complete", |it| rows(it, "closure/derivation").clear());
    rejects(&open(), "closure-complete", |it| drop(rows(it, "closure/derivation").pop()));
}

#[test]
fn a_closure_that_adds_a_closed_pair_is_rejected() {
    let mut stored = given("tau + m\n0 + m", "k ~ k");
    stored["claim"]["fragment"]["relation"] = json!([["tau", "0"]]);
    stored["claim"]["lemmas"] = json!([]);
    let [nil, tau, m, silent, plain] =
        ["0", "tau", "m", "tau + m", "0 + m"].map(|text| term(&stored, text));
    *argument(&mut stored, "closure/classes") = json!([0, 0, 1, 2, 1, 3]);
    let base = |left: usize, right: usize| json!({"terms": [left, right], "rule": "base"});
    *argument(&mut stored, "closure/derivation") = json!([
        base(tau, nil), base(nil, tau), base(m, m),
        {"terms": [silent, plain], "rule": {"operator": [0, 2]}},
        {"terms": [plain, silent], "rule": {"operator": [1, 2]}},
    ]);
    is_rejected(&stored, "closure-adds");
}

/// Without an output test, nothing tells the two messages apart until they are received.
#[test]
fn a_closure_may_add_a_pair_with_one_open_side() {
    let flags = "--calculus hopi --no-default-tests --input 0";
    let mut stored = listed(flags, "'a<0> | a(Y).Y\n'a<tau.X> | a(Y).Y");
    assert_eq!(stored["claim"]["verdict"], "unknown");
    assert!(!rows(&mut stored, "closure/derivation").is_empty());
}

#[test]
fn each_inference_follows_by_its_rule() {
    for (valid, table) in [(open(), "closure/derivation"), (broken(), "counterexample/derivation")]
    {
        let set = |rule: Value| move |it: &mut Value| rows(it, table)[2]["rule"] = rule;
        rejects(&valid, "howe-base", set(json!("base")));
        rejects(&valid, "howe-premise", set(json!({"operator": [0, 2]})));
        rejects(&valid, "howe-premise", set(json!({"compose": 2})));
        rejects(&valid, "howe-compose", set(json!({"compose": 0})));
        for premises in [json!([0]), json!([1, 0]), json!([0, 1, 1])] {
            rejects(&valid, "howe-operator", set(json!({"operator": premises})));
        }
        rejects(&valid, "howe-operator", |it| rows(it, table)[2]["terms"][1] = json!(0));
        rejects(&valid, "howe-operator", |it| {
            rows(it, table)[2]["terms"][0] = rows(it, table)[2]["terms"][1].clone()
        });
        // The right term is the premise's, but the left one is not.
        rejects(&valid, "howe-compose", |it| {
            let right = rows(it, table)[2]["terms"][1].clone();
            rows(it, table).push(json!({"terms": [0, right], "rule": {"compose": 2}}));
        });
        // The left term is the premise's, but the base does not relate the right ones.
        rejects(&valid, "howe-compose", |it| {
            let left = rows(it, table)[2]["terms"][0].clone();
            rows(it, table).push(json!({"terms": [left, 0], "rule": {"compose": 2}}));
        });
    }
    rejects(&broken(), "howe-fragment", |it| drop(subterms(it).pop()));
    rejects(&broken(), "howe-fragment", |it| drop(subterms(it).remove(0)));
    rejects(&small(), "howe-fragment", |it| {
        let outside = rows(it, "closure/classes").len();
        rows(it, "closure/derivation").push(json!({"terms": [outside, outside], "rule": "base"}));
    });
}

#[test]
fn a_counterexample_is_closed_and_outside_the_base() {
    rejects(&broken(), "howe-goal", |it| rows(it, "counterexample/derivation").clear());
    rejects(&broken(), "strategy-goal", |it| drop(rows(it, "counterexample/derivation").pop()));
    rejects(&broken(), "strategy-goal", |it| rows(it, "counterexample/strategy").clear());
    rejects(&broken(), "howe-base", |it| rows(it, "counterexample/pairs").clear());
    let mut half_open = listed("-e weak", "tau + m\n0 + m\nX");
    let mut tables = Tables::of(&half_open);
    let row = json!({"terms": [tables.term("0"), tables.term("X")], "rule": "base"});
    rows(&mut half_open, "counterexample/derivation").push(row);
    is_rejected(
        &tables.certificate(
            &half_open["claim"].clone(),
            half_open["evidence"]["passivation"]["argument"].take(),
        ),
        "howe-goal",
    );
    rejects(&open(), "howe-goal", |it| {
        let [pairs, derivation] =
            ["pairs", "derivation"].map(|key| argument(it, "closure")[key].take());
        it["evidence"]["passivation"]["argument"] =
            json!({"counterexample": {"pairs": pairs, "derivation": derivation, "strategy": []}});
        (it["claim"]["verdict"], it["claim"]["lemmas"]) = (json!("fails"), json!([]));
    });
    let valid = given("k.m\nk.n", "m ~ n");
    rejects(&valid, "howe-goal", |it| {
        it["claim"]["fragment"]["relation"] = json!([["m", "n"], ["k.m", "k.n"]])
    });
    rejects(&valid, "howe-base", |it| it["claim"]["fragment"]["relation"] = json!([["m", "m"]]));
    let pair = json!({"terms": [0, 0], "delay": 0, "rounds": null});
    rejects(&valid, "howe-base", |it| rows(it, "counterexample/pairs").push(pair));
    let attack = json!({"attacker": 0, "defender": 0, "challenge": null});
    rejects(&valid, "howe-base", |it| rows(it, "counterexample/strategy").push(attack));
}

#[test]
fn a_given_relation_fixes_the_classes() {
    let valid = given("k", "m ~ n");
    rejects(&valid, "class-given", |it| it["claim"]["fragment"]["relation"] = json!([["m", "k"]]));
    rejects(&valid, "howe-base", |it| it["claim"]["verdict"] = json!("unknown"));
    rejects(&valid, "howe-base", |it| rows(it, "closure/rounds").push(json!(1)));
    let pair = json!({"terms": [0, 0], "delay": 0, "rounds": null});
    rejects(&valid, "howe-base", |it| rows(it, "closure/pairs").push(pair));
    rejects(&valid, "howe-base", |it| {
        let argument = &mut it["evidence"]["passivation"]["argument"];
        let chain =
            json!({"base": {"pairs": [], "rows": []}, "pairs": [], "products": [], "links": []});
        *argument = json!({"chained-closure": {"closure": argument["closure"], "chain": chain}});
    });
    rejects(&small(), "claim-verdict", |it| {
        it["claim"]["verdict"] = json!("fails");
        it["claim"].as_object_mut().unwrap().remove("lemmas");
    });
    rejects(&small(), "howe-base", |it| {
        rows(it, "closure/targets").push(json!({"terms": [0, 0], "rule": "base"}))
    });
}

#[test]
fn a_lemma_is_claimed_only_where_it_holds() {
    let claiming =
        |lemma: &'static str| move |it: &mut Value| it["claim"]["lemmas"] = json!([lemma]);
    rejects(
        &listed("-e weak", "tau.X\ntau.(0 + X)\ntau + X"),
        "lemma-substitutive",
        claiming("substitutive"),
    );
    rejects(&given("0", "m ~ n"), "lemma-simulation", claiming("simulation"));
    // `tau + X` is related to `0 + X`, and so to `X`. Nothing under `k` leads back.
    rejects(
        &listed("-e weak", "k.(tau + X)\nk.X\n0 + X"),
        "lemma-symmetric",
        claiming("symmetric"),
    );
    let lifted = given("0", "m + m ~ m\na(X).(X | (m + m)) ~ a(X).(m | X)");
    rejects(&lifted, "lemma-simulation", |it| rows(it, "closure/targets").clear());
    rejects(&lifted, "howe-base", |it| {
        rows(it, "closure/targets").last_mut().unwrap()["rule"] = json!("base")
    });
    rejects(&lifted, "term-table", |it| {
        rows(it, "closure/targets").push(json!({"terms": [999, 999], "rule": {"operator": []}}))
    });
    // Targets that the relation has need no derivation.
    let mut direct = given("0", "m + m ~ m");
    assert_eq!(direct["claim"]["lemmas"][2], "simulation");
    rows(&mut direct, "closure/targets").clear();
    accepts(&direct);
}

/// With `Y` for `X`, the first two terms would become the others, which are not related.
#[test]
fn a_substitution_that_would_capture_is_no_instance() {
    let stored = listed("", "a(Y).X\na(Z).X\na(Y).Y\na(Z).Y");
    assert_eq!(stored["claim"]["lemmas"][0], "substitutive");
}

#[test]
fn a_base_that_rests_on_tests_gives_no_verdict_on_bisimilarity() {
    for terms in ["new x. a[x]\na[new x. x]", "new x. (x[X] | x)"] {
        let tested = listed("--calculus hopi --no-default-tests --input m", terms);
        rejects(&tested, "relation-tests", |it| it["claim"]["verdict"] = json!("holds"));
        rejects(&tested, "claim-field", |it| it["claim"]["tests"]["inputs"] = json!([]));
    }
    // With only the input 0, `X` passes for `X | X`, and for `0`.
    for pair in [["X", "(X | X)"], ["X", "0"], ["0", "X"]] {
        let (mut tables, inputs) = (Tables::default(), pair.map(|body| format!("a(X).{body}")));
        let mut row = |left, right, rule| json!({"terms": [tables.term(left), tables.term(right)], "rule": rule});
        let derivation = [
            row(pair[0], pair[1], json!("base")),
            row(&inputs[0], &inputs[1], json!({"operator": [0]})),
        ];
        let claim = json!({
            "kind": "howe", "verdict": "fails", "subjects": [], "equivalence": "strong",
            "fragment": {"calculus": "hopi", "members": {"subterms": inputs}},
            "tests": {"inputs": ["0"], "outputs": []},
        });
        let argument =
            json!({"counterexample": {"pairs": [], "derivation": derivation, "strategy": []}});
        is_rejected(&tables.certificate(&claim, argument), "relation-tests");
    }
}
