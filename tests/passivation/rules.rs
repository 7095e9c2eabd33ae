//! Each rule of the checker for `equiv`: what it accepts, and each reason for which it rejects.

use bisimcert::{ErrorKind, Limits};
use serde_json::{Value, json};

use crate::common::{accepts, check, check_within, is_rejected, rejects, stored};
use crate::equiv;
use crate::term::Tables;

fn proved(left: &str, right: &str) -> Value {
    stored(&equiv(left, right, false, |question| question.limits.depth = 3))
}

pub fn argument<'a>(stored: &'a mut Value, path: &str) -> &'a mut Value {
    stored.pointer_mut(&format!("/evidence/passivation/argument/{path}")).unwrap()
}

pub fn rows<'a>(stored: &'a mut Value, path: &str) -> &'a mut Vec<Value> {
    argument(stored, path).as_array_mut().unwrap()
}

pub fn claim(verdict: &str, left: &str, right: &str) -> Value {
    let mut claim = json!({"kind": "equiv", "verdict": verdict, "subjects": [left, right], "equivalence": "strong"});
    if left.starts_with("hopi:") {
        claim["tests"] = json!({"inputs": [], "outputs": []});
    }
    claim
}

/// A certificate whose relation has the claim's subjects and these pairs.
fn relation(claim: &Value, pairs: &[[&str; 2]]) -> Value {
    let (mut tables, start) =
        (Tables::default(), [0, 1].map(|side| claim["subjects"][side].as_str().unwrap()));
    let pairs: Vec<Value> =
        pairs.iter().chain([&start]).map(|[left, right]| tables.pair(left, right)).collect();
    tables.certificate(claim, json!({"relation": {"pairs": pairs, "stopped": null}}))
}

#[test]
fn the_table_of_terms_is_well_formed() {
    let (hop, hopi) = (proved("hop:m + m", "hop:m"), proved("hopi:new x. x", "hopi:0"));
    let add = |row: Value| {
        move |it: &mut Value| {
            it["evidence"]["passivation"]["terms"].as_array_mut().unwrap().push(row)
        }
    };
    let faults = [
        json!(["tau", []]),
        json!(["tau", [0, 0]]),
        json!(["tau", [0, 0, 0]]),
        json!(["par", [0]]),
        json!(["tau", [3]]),
        json!([{"prefix": 1}, [0]]),
        json!([{"input": [0, 1]}, [0]]),
        json!([{"trigger": u32::MAX}, [0]]),
        json!([{"new": 0}, [0]]),
        json!(["nil", []]),
    ];
    faults.into_iter().for_each(|row| rejects(&hop, "term-table", add(row)));
    rejects(&hopi, "term-table", add(json!(["sum", [0, 0]])));
    rejects(&hopi, "term-table", add(json!([{"trigger": 0}, [0]])));
    rejects(&hop, "term-table", |it| it["evidence"]["passivation"]["symbols"] = json!(["m", "m"]));
    rejects(&hop, "term-table", |it| *argument(it, "relation/pairs/0/terms/0") = json!(3));
}

#[test]
fn the_claim_is_the_one_that_the_evidence_shows() {
    let (holds, fails) = (proved("hop:m + m", "hop:m"), proved("hop:m", "hop:n"));
    rejects(&holds, "claim-verdict", |it| it["claim"]["verdict"] = json!("fails"));
    rejects(&fails, "claim-verdict", |it| it["claim"]["verdict"] = json!("unknown"));
    rejects(&holds, "claim-subjects", |it| it["claim"]["kind"] = json!("howe"));
    rejects(&holds, "claim-equivalence", |it| it["claim"]["equivalence"] = json!("branching"));
    rejects(&holds, "claim-subjects", |it| it["claim"]["subjects"][1] = json!("hopi:m"));
    rejects(&holds, "claim-kind", |it| it["claim"]["subjects"][0] = json!("rx:m"));
    rejects(&holds, "claim-field", |it| it["claim"]["tau"] = json!(["m"]));
    rejects(&holds, "claim-field", |it| it["claim"]["depth"] = json!(1));
    rejects(&holds, "claim-field", |it| {
        it["claim"]["tests"] = json!({"inputs": [], "outputs": []})
    });
    rejects(&proved("hopi:m", "hopi:m"), "claim-field", |it| it["claim"]["tests"] = Value::Null);
}

#[test]
fn a_relation_has_the_subjects_and_answers_every_move() {
    let valid = proved("hop:m.(n + n)", "hop:m.n");
    rejects(&valid, "relation-goal", |it| rows(it, "relation/pairs").clear());
    rejects(&valid, "relation-goal", |it| it["claim"]["subjects"][1] = json!("hop:m.k"));
    rejects(&valid, "relation-answer", |it| drop(rows(it, "relation/pairs").pop()));
    // In both directions, and for a message as for its continuation.
    for [left, right] in [
        ["m + n", "m"],
        ["m", "m + n"],
        ["'a<m>", "'a<n>"],
        ["'a<0>.m", "'a<0>.n"],
        ["a[m]", "'a<m>"],
    ] {
        let claim = claim("holds", &format!("hop:{left}"), &format!("hop:{right}"));
        is_rejected(&relation(&claim, &[]), "relation-answer");
    }
}

#[test]
fn a_weak_answer_stays_within_its_delay_and_the_weak_game() {
    let valid = stored(&equiv("hop:tau.tau.m", "hop:m", true, |_| {}));
    rejects(&valid, "relation-answer", |it| *argument(it, "relation/pairs/0/delay") = json!(1));
    rejects(&valid, "relation-answer", |it| it["claim"]["equivalence"] = json!("strong"));
    let strong = proved("hop:tau.m", "hop:m");
    rejects(&strong, "strategy-answer", |it| it["claim"]["equivalence"] = json!("weak"));
}

#[test]
fn a_stale_trigger_is_rejected() {
    // With one trigger for both inputs, the two sides would be equal in the end.
    let claim = claim("holds", "hop:a(X).a(Y).(X | m.Y)", "hop:a(X).a(Y).(Y | m.X)");
    let middle = ["a(Y).($0.$1 | m.Y)", "a(Y).(Y | m.$0.$1)"];
    is_rejected(&relation(&claim, &[middle]), "relation-answer");

    let mut tables = Tables::default();
    let mut attack = |attacker, defender, label: Value, target| {
        let challenge = json!({"label": label, "message": null, "target": tables.term(target)});
        json!({"attacker": tables.term(attacker), "defender": tables.term(defender), "challenge": challenge})
    };
    let input = || json!({"input": [0, null]});
    let first = attack("a(X).a(Y).X", "a(X).a(Y).Y", input(), "a(Y).$0.$1");
    let last = attack("$2.$3", "$0.$1", json!({"trigger": 2}), "$3");
    let [fresh, stale] =
        ["$2.$3", "$0.$1"].map(|target| attack("a(Y).$0.$1", "a(Y).Y", input(), target));
    let a = tables.symbol("a");
    let claim = self::claim("fails", "hop:a(X).a(Y).X", "hop:a(X).a(Y).Y");
    let with = |second| {
        let mut stored = tables.certificate(&claim, json!({"strategy": [last, second, first]}));
        (1..3).for_each(|row| {
            *argument(&mut stored, &format!("strategy/{row}/challenge/label/input/0")) = json!(a)
        });
        stored
    };
    accepts(&with(fresh));
    is_rejected(&with(stale), "strategy-move");
}

#[test]
fn triggers_are_renamed_on_both_sides_at_once() {
    let claim = claim("holds", "hop:a(X).(X + X)", "hop:a(X).X");
    accepts(&relation(&claim, &[["$4.$7 + $4.$7", "$4.$7"]]));
    is_rejected(&relation(&claim, &[["$4.$7 + $4.$7", "$0.$1"]]), "relation-answer");
    is_rejected(&relation(&claim, &[["$0.$0 + $0.$0", "$0.$0"]]), "relation-answer");
    // The renaming merges no two of four names.
    let claim = self::claim("holds", "hop:a(X).a(Y).(X + Y + X)", "hop:a(X).a(Y).(X + Y)");
    let middle = ["a(Y).($0.$1 + Y + $0.$1)", "a(Y).($0.$1 + Y)"];
    let last = |[a, b, c, d]: [u8; 4]| {
        [format!("${c}.${d} + ${a}.${b} + ${c}.${d}"), format!("${c}.${d} + ${a}.${b}")]
    };
    let with = |names| relation(&claim, &[middle, last(names).each_ref().map(String::as_str)]);
    accepts(&with([0, 1, 2, 3]));
    for merged in [
        [0, 0, 2, 3],
        [0, 1, 1, 3],
        [0, 1, 2, 2],
        [0, 1, 0, 1],
        [0, 1, 2, 0],
        [0, 1, 3, 2],
        [1, 0, 2, 3],
    ] {
        is_rejected(&with(merged), "relation-answer");
    }
}

#[test]
fn a_captured_name_is_rejected() {
    // The message's `m` is free, so the receiver's restriction must not catch it.
    let sender = "hopi:new a. ('a<m> | a(X).new m. (X | 'm.n))";
    let honest = claim("holds", sender, "hopi:tau.(m | new x. 'x.n)");
    accepts(&relation(&honest, &[]));
    let captured = claim("holds", sender, "hopi:tau.new m. (m | 'm.n) | new x. x.m");
    is_rejected(
        &relation(&captured, &[["new m. (m | 'm.n)", "new m. (m | 'm.n) | new x. x.m"]]),
        "relation-names",
    );
    is_rejected(&relation(&captured, &[]), "relation-answer");
    // An extruded name must not catch the receiver's free name either.
    let extruder = "hopi:new a. (new m. 'a<'m> | a(X).(X | m.n))";
    accepts(&relation(&claim("holds", extruder, "hopi:tau.(m.n | new x. 'x)"), &[]));
    is_rejected(
        &relation(&claim("holds", extruder, "hopi:tau.(m.n | 'm)"), &[]),
        "relation-answer",
    );
}

#[test]
fn the_free_names_of_a_message_are_part_of_its_label() {
    let dropped = |left: &str, right: &str| {
        let mut claim = claim("unknown", left, right);
        claim["tests"]["outputs"] = json!([{"receiver": "a(X).0", "context": "□"}]);
        relation(&claim, &[])
    };
    accepts(&dropped("hopi:'a<m.m>.m", "hopi:'a<m>.m"));
    accepts(&dropped("hopi:new x. 'a<x>.m", "hopi:'a<0>.m"));
    is_rejected(&dropped("hopi:'a<0>.m", "hopi:'a<m>.m"), "relation-answer");
}

#[test]
fn a_restriction_does_not_cross_a_locality_or_a_replication() {
    for [left, right] in [
        ["b[new c. (c | 'c.'c.m)]", "new c. b[c | 'c.'c.m]"],
        ["!new c. (c | 'c.'c.m)", "new c. !(c | 'c.'c.m)"],
    ] {
        let mut stored =
            relation(&claim("holds", &format!("hopi:{left}"), &format!("hopi:{right}")), &[]);
        rows(&mut stored, "relation/pairs").clear();
        is_rejected(&stored, "relation-goal");
    }
}

#[test]
fn a_bounded_fact_does_not_pass_for_the_fact() {
    let bounded = proved("hop:m.m.m.n | !k", "hop:m.m.m | !k");
    rejects(&bounded, "relation-goal", |it| it["claim"]["depth"] = json!(4));
    rejects(&bounded, "relation-goal", |it| it["claim"]["depth"] = Value::Null);
    rejects(&bounded, "claim-field", |it| it["claim"]["verdict"] = json!("holds"));
    rejects(&bounded, "relation-answer", |it| *argument(it, "relation/pairs/0/rounds") = json!(4));
    rejects(&bounded, "relation-answer", |it| {
        *argument(it, "relation/pairs/0/rounds") = Value::Null
    });
    for [left, right] in [["new x. a[x]", "a[new x. x]"], ["m.a(X).new x. (x[X] | x)", "m.a(X).X"]]
    {
        let tested =
            stored(&equiv(&format!("hopi:{left}"), &format!("hopi:{right}"), false, |question| {
                question.tests.no_default_tests = true;
            }));
        rejects(&tested, "relation-tests", |it| it["claim"]["verdict"] = json!("holds"));
    }
    // Without a test an output has no move, so only its barb shows that it is there.
    for [left, right] in
        [["hopi:'a<0>", "hopi:new x. x.'a<0>"], ["hopi:new x. x.a(X)", "hopi:a(X)"]]
    {
        accepts(&relation(&claim("unknown", left, right), &[]));
        is_rejected(&relation(&claim("holds", left, right), &[]), "relation-tests");
    }
}

#[test]
fn a_strategy_refutes_every_answer_by_an_earlier_row() {
    let valid = proved("hop:m.(n + k)", "hop:m.(n + k) + m.n");
    rejects(&valid, "strategy-goal", |it| rows(it, "strategy").clear());
    rejects(&valid, "strategy-goal", |it| drop(rows(it, "strategy").pop()));
    rejects(&valid, "strategy-answer", |it| rows(it, "strategy").reverse());
    rejects(&valid, "strategy-move", |it| {
        *argument(it, "strategy/0/challenge/label") = json!("tau")
    });
    rejects(&valid, "strategy-move", |it| *argument(it, "strategy/1/challenge/message") = json!(0));
    rejects(&valid, "strategy-names", |it| *argument(it, "strategy/0/challenge") = Value::Null);
    let names = proved("hopi:m", "hopi:m | new x. x.n");
    rejects(&names, "strategy-names", |it| {
        *argument(it, "strategy/0/attacker") = argument(it, "strategy/0/defender").clone()
    });
}

#[test]
fn a_strategy_that_omits_an_answer_is_rejected() {
    let valid = proved("hop:m.a + m.b + m.c", "hop:m.a + m.b");
    assert_eq!(rows(&mut valid.clone(), "strategy").len(), 3);
    for row in [0, 1] {
        rejects(&valid, "strategy-answer", |it| drop(rows(it, "strategy").remove(row)));
    }
}

#[test]
fn a_strategy_that_goes_round_in_a_circle_is_rejected() {
    let mut tables = Tables::default();
    let (left, right) = (tables.term("!m"), tables.term("!(m + m)"));
    let challenge = json!({"label": {"prefix": 0}, "message": null, "target": left});
    let attack = json!({"attacker": left, "defender": right, "challenge": challenge});
    let stored = tables.certificate(
        &claim("fails", "hop:!m", "hop:!(m + m)"),
        json!({"strategy": [attack, attack]}),
    );
    is_rejected(&stored, "strategy-answer");
}

#[test]
fn a_weak_game_refuses_a_receiver_that_could_move_first() {
    let mut stored = stored(&equiv("hopi:m", "hopi:n", true, |_| {}));
    stored["claim"]["tests"]["outputs"][0]["receiver"] = json!("tau | a(X).X");
    assert_eq!(check(&stored).unwrap_err().kind(), ErrorKind::Input);
    stored["claim"]["equivalence"] = json!("strong");
    accepts(&stored);
}

#[test]
fn the_checker_keeps_to_its_limits() {
    let (valid, mut limits) = (proved("hop:m.(n + n)", "hop:m.n"), Limits::default());
    limits.term_size = 6;
    assert!(check_within(&valid, &limits).is_ok());
    limits.term_size = 5;
    assert!(check_within(&valid, &limits).unwrap_err().to_string().contains("--max-term-size"));

    // Sixty rows double a term.
    let mut doubled = valid.clone();
    let terms = doubled["evidence"]["passivation"]["terms"].as_array_mut().unwrap();
    (terms.len() - 1..63).for_each(|last| terms.push(json!([{"output": 0}, [last, last]])));
    assert_eq!(check(&doubled).unwrap_err().kind(), ErrorKind::Limit);

    let mut inert = valid.clone();
    let terms = inert["evidence"]["passivation"]["terms"].as_array_mut().unwrap();
    terms.push(json!(["par", [0, 0]]));
    (terms.len() - 1..63).for_each(|last| terms.push(json!(["par", [last, last]])));
    assert_eq!(check(&inert).unwrap_err().kind(), ErrorKind::Limit);

    // Weak answers that never end.
    let mut endless = proved("hop:n | !tau.m", "hop:!tau.m");
    endless["claim"]["equivalence"] = json!("weak");
    assert_eq!(check(&endless).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_checker_recurses_only_to_its_stated_depth() {
    let mut limits = Limits::default();
    limits.term_size = 1 << 20;
    let nested = |layers: usize| {
        let mut stored = proved("hop:m + m", "hop:m");
        let terms = stored["evidence"]["passivation"]["terms"].as_array_mut().unwrap();
        let prefix = terms.iter().position(|row| row[0].get("prefix").is_some()).unwrap();
        let mut last = prefix;
        for operator in ["par", "sum"].repeat(layers) {
            terms.push(json!([operator, [prefix, last]]));
            last = terms.len() - 1;
        }
        *argument(&mut stored, "relation/pairs/0/terms") = json!([last, prefix]);
        check_within(&stored, &limits).unwrap_err()
    };
    assert_eq!(nested(249).rule(), Some("relation-answer"));
    assert!(nested(250).to_string().contains("nested more than 500 deep"));
}

/// In each case, it is the restriction round a target that makes that too large.
#[test]
fn a_target_that_is_too_large_is_not_cut_down() {
    let cases = [
        (["hopi:new x. !m.x", "hopi:new x. !m.'x"], "□", 8),
        (["hopi:!'a<0>.m", "hopi:!'a<0>.'m"], "new m. □", 9),
    ];
    for ([left, right], context, size) in cases {
        let mut claim = claim("unknown", left, right);
        claim["tests"]["outputs"] = json!([{"receiver": "a(X).0", "context": context}]);
        claim["depth"] = json!(1);
        let (mut stored, mut limits) = (relation(&claim, &[]), Limits::default());
        *argument(&mut stored, "relation/pairs/0/rounds") = json!(1);
        limits.term_size = size;
        check_within(&stored, &limits).unwrap();
        limits.term_size = size - 1;
        assert_eq!(check_within(&stored, &limits).unwrap_err().kind(), ErrorKind::Limit);
    }
}
