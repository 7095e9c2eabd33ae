//! Each side condition of the checker rejects, and for its own reason.

use bisimcert::Kind;
use serde_json::{Value, json};

use crate::answer;
use crate::common::lts::Lts;
use crate::common::{accepts, is_rejected, rejects};

/// A claim about two graphs without acceptance, with one decision that is about their union.
fn claim(preorder: &str, graphs: [&str; 2], decision: Value) -> Value {
    let graphs = graphs.map(|steps| Lts::new(steps, &[]).subject());
    let mut certificate = answer(Kind::Refines, "trace", &graphs);
    certificate["claim"]["preorder"] = preorder.into();
    certificate["claim"]["verdict"] =
        if decision.get("refines").is_some() { "holds" } else { "fails" }.into();
    certificate["evidence"]["refinement"]["compared"] =
        json!({"strong": null, "silent": null, "decisions": [decision]});
    certificate
}

fn table(sets: Value, rows: &[(u32, u32, Value, Value)]) -> Value {
    let row = |(state, set, next, converse): &(u32, u32, Value, Value)| json!({"state": state, "set": set, "next": next, "converse": converse});
    json!({"sets": sets, "rows": rows.iter().map(row).collect::<Value>()})
}

fn holds(preorder: &str, graphs: [&str; 2], sets: Value, rows: &[(u32, u32, Value)]) -> Value {
    let rows: Vec<_> =
        rows.iter().map(|(state, set, next)| (*state, *set, next.clone(), Value::Null)).collect();
    let inclusion =
        json!({"start": 0, "table": table(sets, &rows), "traces": table(json!([]), &[])});
    claim(preorder, graphs, json!({"refines": [inclusion]}))
}

fn fails(preorder: &str, graphs: [&str; 2], refutation: Value) -> Value {
    claim(preorder, graphs, json!({"refuted": {"reversed": false, "refutation": refutation}}))
}

fn path(preorder: &str, graphs: [&str; 2], steps: Value) -> Value {
    fails(preorder, graphs, json!({"path": {"steps": steps, "futures": []}}))
}

fn decision(certificate: &mut Value) -> &mut Value {
    &mut certificate["evidence"]["refinement"]["compared"]["decisions"][0]
}

fn inclusion(certificate: &mut Value) -> &mut Value {
    &mut decision(certificate)["refines"][0]
}

const LATE: &str = "0 a 1, 1 b 2, 1 c 2";
const EARLY: &str = "0 a 1, 0 a 2, 1 b 3, 2 c 3";

/// LATE has the states 0 to 2, and EARLY 3 to 6.
fn late_within_early(preorder: &str) -> Value {
    let rows = [(0, 0, json!([1])), (1, 1, json!([2, 2])), (2, 2, json!([]))];
    holds(preorder, [LATE, EARLY], json!([[3], [4, 5], [6]]), &rows)
}

#[test]
fn a_table_is_closed_under_steps() {
    let valid = late_within_early("trace");
    let alter = |rule: &str, pointer: &str, value: Value| {
        rejects(&valid, rule, |c| *inclusion(c).pointer_mut(pointer).unwrap() = value);
    };
    for start in [json!(null), json!(1), json!(3)] {
        alter("table-start", "/start", start);
    }
    alter("table-start", "/table/sets/0", json!([3, 4]));
    alter("table-shape", "/table/sets/2", json!([7]));
    alter("table-shape", "/table/rows/2/state", json!(7));
    alter("table-shape", "/table/rows/2/set", json!(3));
    alter("table-shape", "/table/rows/1/next", json!([2]));
    alter("table-shape", "/table/rows/1/next", json!([2, 2, 2]));
    for next in [json!([null]), json!([2]), json!([3])] {
        alter("table-step", "/table/rows/0/next", next);
    }
    // A set that is larger than the true one, and one too small to go on.
    alter("table-step", "/table/sets/1", json!([4, 5, 6]));
    alter("table-step", "/table/sets/1", json!([4]));
    is_rejected(&late_within_early("simulation"), "table-simulation");
    is_rejected(&late_within_early("ready-simulation"), "table-simulation");
    is_rejected(&late_within_early("coupled-simulation"), "table-simulation");
}

#[test]
fn each_preorder_has_its_own_faults() {
    let empty = |preorder| {
        holds(preorder, ["0 a 1", ""], json!([[2], []]), &[(0, 0, json!([1])), (1, 1, json!([]))])
    };
    accepts(&empty("language"));
    is_rejected(&empty("trace"), "table-fault");
    rejects(&empty("language"), "table-fault", |c| c["claim"]["subjects"][0] = "rx:a".into());

    let stops = |preorder, specification| {
        holds(preorder, ["", specification], json!([[1]]), &[(0, 0, json!([]))])
    };
    for (laxer, stricter) in
        [("trace", "failures"), ("weak-trace", "weak-failures"), ("simulation", "ready-simulation")]
    {
        accepts(&stops(laxer, "0 a 1"));
        is_rejected(&stops(stricter, "0 a 1"), "table-fault");
    }
    is_rejected(&stops("failures-divergence", "0 a 1"), "table-fault");
    // Acceptance is an offer, and a state with a silent step refuses nothing.
    rejects(&stops("failures", ""), "table-fault", |c| c["claim"]["subjects"][1] = "rx:1".into());
    is_rejected(&stops("weak-failures", "0 tau 0"), "table-fault");
    accepts(&stops("failures-divergence", "0 tau 0"));
    accepts(&stops("weak-failures", "0 a 1, 0 tau 1"));

    let spins =
        |preorder| holds(preorder, ["0 tau 0", "0 a 1"], json!([[1]]), &[(0, 0, json!([0]))]);
    accepts(&spins("weak-failures"));
    is_rejected(&spins("failures-divergence"), "table-fault");
    is_rejected(&spins("trace"), "table-step");
}

#[test]
fn a_converse_is_a_state_of_the_set_that_refines_back() {
    // 0 does nothing, and 1 goes silently to 2, which does nothing either.
    let graphs = ["", "0 tau 1, 0 a 1"];
    let back = table(json!([[0]]), &[(2, 0, json!([]), Value::Null)]);
    let own = table(json!([[1]]), &[(0, 0, json!([]), json!([2, 0]))]);
    let futures = claim(
        "impossible-futures",
        graphs,
        json!({"refines": [{"start": 0, "table": own, "traces": back}]}),
    );
    let rows = [
        (0, 0, json!([]), json!([2, 1])),
        (2, 1, json!([]), json!([0, 2])),
        (0, 2, json!([]), json!([2, 1])),
    ];
    let own = table(json!([[1], [0], [2]]), &rows);
    let coupled = claim(
        "coupled-simulation",
        graphs,
        json!({"refines": [{"start": 0, "table": own, "traces": table(json!([]), &[])}]}),
    );
    for valid in [&futures, &coupled] {
        for converse in [json!(null), json!([0, null]), json!([1, 0]), json!([2, null])] {
            rejects(valid, "table-converse", |c| {
                inclusion(c)["table"]["rows"][0]["converse"] = converse
            });
        }
    }
    rejects(&futures, "table-shape", |c| inclusion(c)["traces"]["rows"][0]["set"] = 1.into());
    rejects(&futures, "table-fault", |c| inclusion(c)["traces"]["sets"][0] = json!([]));
}

#[test]
fn a_path_ends_in_a_fault() {
    let valid = path("failures", [EARLY, LATE], json!([["a", 1]]));
    for steps in [json!([["b", 1]]), json!([["z", 1]]), json!([["a", 3]]), json!([["a", 99]])] {
        rejects(&valid, "path-step", |c| {
            decision(c)["refuted"]["refutation"]["path"]["steps"] = steps
        });
    }
    is_rejected(&path("failures", [EARLY, LATE], json!([])), "path-fault");
    is_rejected(&path("trace", [EARLY, LATE], json!([["a", 1]])), "path-fault");
    is_rejected(&path("impossible-futures", [EARLY, LATE], json!([["a", 1]])), "path-fault");
    is_rejected(&path("simulation", ["0 a 1", ""], json!([["a", 1]])), "claim-equivalence");
    accepts(&path("trace", ["0 tau 1", ""], json!([["tau", 1]])));
    is_rejected(&path("weak-trace", ["0 tau 1", ""], json!([["tau", 1]])), "path-fault");
    for specification in ["0 tau 0", "0 a 1, 1 tau 1"] {
        let after =
            |preorder| path(preorder, ["0 a 1, 1 b 2", specification], json!([["a", 1], ["b", 2]]));
        accepts(&after("weak-failures"));
        is_rejected(&after("failures-divergence"), "path-diverges");
    }
}

#[test]
fn futures_are_impossible_here_and_possible_everywhere_there() {
    let futures = |preorder, graphs, words: &[&str], accepts: bool| {
        let futures: Vec<Value> =
            words.iter().map(|word| json!({"word": [word], "accepts": accepts})).collect();
        fails(preorder, graphs, json!({"path": {"steps": [["a", 1]], "futures": futures}}))
    };
    let stops = |words: &[&str]| futures("impossible-futures", ["0 a 1", EARLY], words, false);
    accepts(&stops(&["b", "c"]));
    is_rejected(&stops(&["b"]), "future-each");
    is_rejected(&stops(&["b", "c", "z"]), "future-letter");
    is_rejected(&futures("impossible-futures", ["0 a 1", EARLY], &["b", "c"], true), "future-each");
    is_rejected(
        &futures("impossible-futures", ["0 a 1", "0 a 1, 1 tau 1"], &["tau"], false),
        "future-letter",
    );
    is_rejected(
        &futures("impossible-futures", [EARLY, EARLY], &["b", "c"], false),
        "future-impossible",
    );
    is_rejected(&futures("weak-trace", ["0 a 1", EARLY], &["b", "c"], false), "path-fault");
}

#[test]
fn a_formula_has_only_what_the_simulation_preserves() {
    let formula = |preorder, graphs, rows: Value| fails(preorder, graphs, json!({"formula": rows}));
    let (stops, goes_on) = (["", "0 a 1"], ["0 a 1, 1 b 2", "0 a 1, 0 a 2, 1 b 3"]);
    accepts(&formula("simulation", ["0 a 1", ""], json!([{"and": []}, {"diamond": ["a", 0]}])));
    is_rejected(
        &formula("trace", ["0 a 1", ""], json!([{"and": []}, {"diamond": ["a", 0]}])),
        "claim-equivalence",
    );
    is_rejected(
        &formula("simulation", stops, json!([{"and": []}, {"diamond": ["a", 0]}])),
        "formula-left",
    );
    let refuses = json!([{"and": []}, {"diamond": ["a", 0]}, {"not": 1}]);
    accepts(&formula("ready-simulation", stops, refuses.clone()));
    is_rejected(&formula("simulation", stops, refuses), "formula-operator");
    // [a]<b>true is true of the first alone, which the second ready simulates.
    let always =
        json!([{"and": []}, {"diamond": ["b", 0]}, {"not": 1}, {"diamond": ["a", 2]}, {"not": 3}]);
    is_rejected(&formula("ready-simulation", goes_on, always), "formula-operator");
    for row in [json!({"not": 0}), json!("weak-accepts")] {
        is_rejected(
            &formula("ready-simulation", stops, json!([{"and": []}, row])),
            "formula-operator",
        );
    }
    let both = json!([{"and": []}, {"and": [0]}, {"diamond": ["a", 1]}, {"not": 2}]);
    is_rejected(&formula("ready-simulation", stops, both), "formula-operator");
}

#[test]
fn a_strategy_refutes_every_answer() {
    let attacks = json!([
        {"pair": [1, 0], "challenge": {"step": ["a", 2]}},
        {"pair": [0, 1], "challenge": "coupling"},
    ]);
    let valid = fails("coupled-simulation", ["", "0 a 1"], json!({"strategy": attacks}));
    let alter = |rule: &str, pointer: &str, value: Value| {
        rejects(&valid, rule, |c| {
            *decision(c)["refuted"]["refutation"]["strategy"].pointer_mut(pointer).unwrap() = value
        });
    };
    alter("attack-shape", "/0/pair", json!([3, 0]));
    alter("attack-shape", "/0/pair", json!([1, 3]));
    alter("attack-step", "/0/challenge", json!({"step": ["a", 1]}));
    alter("attack-answer", "/0/challenge", json!("acceptance"));
    alter("attack-answer", "/0/challenge", json!("coupling"));
    alter("attack-answer", "/0/pair", json!([1, 1]));
    alter("attack-goal", "/1", attacks[0].clone());
    rejects(&valid, "claim-equivalence", |c| c["claim"]["preorder"] = "simulation".into());
}

#[test]
fn decisions_fit_the_claim() {
    let (holds, fails) = (
        answer(Kind::Refines, "trace", &["a.0", "a"]),
        answer(Kind::Refines, "trace", &["a", "a.0"]),
    );
    rejects(&holds, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&holds, "claim-verdict", |c| c["claim"]["verdict"] = "unknown".into());
    rejects(&fails, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&holds, "claim-field", |c| c["claim"]["preorder"] = Value::Null);
    rejects(&holds, "claim-field", |c| c["claim"]["holding"] = json!(["simulation"]));
    rejects(&holds, "comparison-shape", |c| {
        c["evidence"]["refinement"]["compared"]["decisions"] = json!([])
    });
    rejects(&holds, "table-step", |c| c["claim"]["subjects"][0] = "rx:b.0".into());
    let recast = |c: &mut Value, kind: &str, [old, new]: [&str; 2]| {
        (c["claim"]["kind"], c["claim"][new]) = (kind.into(), c["claim"][old].take());
    };
    rejects(&holds, "comparison-shape", |c| recast(c, "equiv", ["preorder", "equivalence"]));
    let converse = answer(Kind::Equiv, "trace", &["a.0", "a"]);
    rejects(&converse, "comparison-direction", |c| {
        recast(c, "refines", ["equivalence", "preorder"])
    });
    let mutual = answer(Kind::Equiv, "trace", &["a.(b + c)", "a.b + a.c"]);
    rejects(&mutual, "table-start", |c| decision(c)["refines"][1] = inclusion(c).clone());
    rejects(&mutual, "claim-equivalence", |c| c["claim"]["equivalence"] = "dp-weak".into());
}

#[test]
fn a_spectrum_has_evidence_for_each_relation_that_it_names() {
    let (all, some) =
        (answer(Kind::Refines, "all", &["a", "a"]), answer(Kind::Refines, "all", &["a", "a + b"]));
    rejects(&all, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&some, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&all, "claim-verdict", |c| _ = c["claim"]["holding"].as_array_mut().unwrap().pop());
    rejects(&all, "claim-field", |c| c["claim"]["holding"][0] = "trace".into());
    rejects(&some, "claim-field", |c| c["claim"]["failing"][0] = "trace".into());
    let none = crate::common::check(&answer(Kind::Refines, "all", &["a", "b"])).unwrap();
    assert!(none.to_string().contains("is a refinement of `rx:b` by none of "), "{none}");
    rejects(&some, "claim-equivalence", |c| c["claim"]["failing"][0] = "dp-weak".into());
    let spectrum = answer(Kind::Equiv, "all", &["a.(b + c)", "a.b + a.c"]);
    rejects(&spectrum, "claim-equivalence", |c| c["claim"]["holding"][0] = "strong".into());
    rejects(&spectrum, "comparison-shape", |c| c["claim"]["failing"] = json!([]));
    rejects(&spectrum, "claim-equivalence", |c| c["claim"]["finest"] = "weak".into());
    let chain = json!({"bisimulation": spectrum["evidence"]["refinement"]["spectrum"]["chain"]});
    rejects(&spectrum, "claim-kind", |c| c["evidence"] = chain);
}

#[test]
fn divergence_is_marked_on_every_silent_cycle() {
    let graphs = ["0 tau 1, 1 tau 0", ""].map(|steps| Lts::new(steps, &[]).subject());
    let (different, same) =
        (answer(Kind::Equiv, "dp-weak", &graphs), answer(Kind::Equiv, "dp-weak", &["tau.a", "a"]));
    rejects(&different, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&same, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    for valid in [&different, &same] {
        rejects(valid, "claim-equivalence", |c| c["claim"]["equivalence"] = "weak-trace".into());
    }
    // Without the reduction the cycle is no loop, and the graphs are weakly bisimilar.
    rejects(&different, "marked-cycle", |c| {
        c["claim"]["verdict"] = "holds".into();
        c["evidence"]["refinement"]["compared"]["silent"] = Value::Null;
        *decision(c) = decision(&mut same.clone()).take();
    });
    // The evidence about the marked graphs is checked, whichever the verdict.
    for (valid, other) in [(&same, ["rx:tau.a", "rx:b"]), (&different, ["rx:0", "rx:0"])] {
        let mut forged = valid.clone();
        forged["claim"]["subjects"] = json!(other);
        forged["evidence"]["refinement"]["compared"]["silent"] = Value::Null;
        let error = crate::common::check(&forged).unwrap_err();
        assert!(error.rule().is_some_and(|rule| !rule.starts_with("claim-")), "{error}");
    }
    // The mark is no action of the user's.
    let named = answer(Kind::Equiv, "dp-weak", &["tau*.0", "livelock*.0"]);
    assert_eq!(named["claim"]["verdict"], "fails");
}

#[test]
fn an_automaton_is_minimal_and_has_its_size() {
    let valid = answer(Kind::Reduce, "trace", &["a.b + a.c + d.(b + c)"]);
    assert_eq!(valid["claim"]["size"], json!({"states": 3, "transitions": 4}));
    rejects(&valid, "quotient-size", |c| c["claim"]["size"]["states"] = 4.into());
    rejects(&valid, "claim-kind", |c| c["claim"]["equivalence"] = "strong".into());
    rejects(&valid, "partition-shape", |c| c["claim"]["equivalence"] = "weak-trace".into());
    rejects(&valid, "block-moves", |c| {
        c["claim"]["subjects"][0] = "rx:a.b + a.c + d.(b + b)".into()
    });
    let mut finer = valid.clone();
    finer["evidence"]["refinement"]["automaton"]["minimal"] = json!({"partition": {"blocks": [0, 1, 2, 3], "ranks": [], "classes": []}, "depths": [1, 1, 1]});
    assert!(crate::common::check(&finer).unwrap_err().rule().is_some());
    assert_eq!(
        answer(Kind::Reduce, "language", &["a.0 + b*.0"])["claim"]["size"],
        json!({"states": 1, "transitions": 0})
    );
}
