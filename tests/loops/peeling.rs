//! `readback --any`: the prover against the whole table, and each side condition of its rules.

use std::cell::RefCell;
use std::collections::BTreeSet;

use bisimcert::{ErrorKind, Kind, Limits, Question};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::common::{
    accepts, ask, check_within, for_seeds, forgery, is_rejected, kind_of_evidence, rejects, stored,
};
use crate::naive::is_true;
use crate::properties::readback;

const G1: &str = "0 a 1, 1 b 0";
const G2: &str = "0 b 1, 0 c 2, 1 a 0, 1 c 2, 2 a 0, 2 b 1";
/// With 0 accepting, the cycle of 1 and 2 has two different exits once the head 0 is cut.
const INNER: &str = "0 a 1, 1 b 2, 1 c 0, 2 b 1, 2 d 0";

fn any(subject: &str) -> Value {
    stored(&ask(Kind::Readback, &[subject], |question| question.any = true))
}

/// Each label names its target, so that many states share steps and few fall together.
fn dense(rng: &mut Rng, most_states: usize) -> Lts {
    let (states, acceptance, density) =
        (rng.usize(2..=most_states), rng.choice([0, 0, 3, 6]).unwrap(), rng.u8(3..7));
    let pairs = (0..states).flat_map(|s| (0..states).map(move |t| (s, format!("to{t}"), t)));
    let transitions = pairs.filter(|_| rng.u8(..10) < density).collect();
    reached(Lts {
        accepting: (0..states).map(|_| rng.u8(..10) < acceptance).collect(),
        transitions,
    })
}

fn reached(lts: Lts) -> Lts {
    lts.renumbered(&Vec::from_iter(lts.closure([0], |_| true)))
}

#[test]
fn verdicts_are_those_of_the_table_on_all_small_graphs() {
    for (states, labels) in [(2, &["a", "b"][..]), (3, &["a"])] {
        let from =
            |s| labels.iter().flat_map(move |a| (0..states).map(move |t| (s, a.to_string(), t)));
        let all: Vec<_> = (0..states).flat_map(from).collect();
        for bits in 0..1_usize << (states + all.len()) {
            let chosen =
                all.iter().enumerate().filter(|(index, _)| bits >> (states + index) & 1 == 1);
            let transitions = chosen.map(|(_, transition)| transition.clone()).collect();
            let lts =
                Lts { accepting: (0..states).map(|s| bits >> s & 1 == 1).collect(), transitions };
            // The others are like one of these, or like a smaller one.
            let others = Vec::from_iter([0].into_iter().chain((1..states).rev()));
            if lts.closure([0], |_| true).len() == states
                && lts.transitions <= lts.renumbered(&others).transitions
                && lts.quotient("strong").len() == states
            {
                assert!(is_true(&any(&lts.subject())["claim"]), "{}", lts.dot());
            }
        }
    }
}

#[test]
fn verdicts_are_those_of_the_table_on_random_graphs() {
    let kinds = RefCell::new(BTreeSet::new());
    for_seeds(400, |rng| {
        let lts = if rng.bool() { dense(rng, 6) } else { Lts::random(rng, 8, &["a", "b"]) };
        let certificate = any(&lts.subject());
        assert!(is_true(&certificate["claim"]), "{}", lts.dot());
        kinds.borrow_mut().insert(kind_of_evidence(&certificate)[1].clone());
    });
    assert_eq!(Vec::from_iter(kinds.into_inner()), ["readback", "table", "unpeeled"]);
}

#[test]
fn every_expression_is_read_back() {
    for_seeds(100, |rng| {
        let size = rng.usize(1..40);
        let term = Rx::random(rng, size);
        for subject in [term.subject(), format!("rx:{term}*.0")] {
            assert_eq!(any(&subject)["claim"]["verdict"], "holds", "{subject}");
        }
    });
}

/// The collapse of the graph, with the state that is called `name` in the graph as the evidence.
fn unpeeled(transitions: &str, accepting: &[usize], name: usize) -> Value {
    let mut certificate = refutation(transitions, accepting, "unpeeled", json!({}));
    let evidence = &mut certificate["evidence"]["loops"]["unpeeled"];
    evidence["state"] =
        evidence["collapse"]["partition"]["blocks"].get(name).cloned().unwrap_or(name.into());
    certificate
}

fn refutation(transitions: &str, accepting: &[usize], kind: &str, mut fields: Value) -> Value {
    let subject = Lts::new(transitions, accepting).subject();
    let mut exact = readback(&subject, true);
    let variant = kind_of_evidence(&exact)[1].clone();
    fields["collapse"] = exact["evidence"]["loops"][variant]["collapse"].take();
    let claim = json!({"kind": "readback", "verdict": "fails", "subjects": exact["claim"]["subjects"], "any": true});
    json!({"format": 1, "claim": claim, "evidence": {"loops": {kind: fields}}})
}

#[test]
fn components_that_do_not_pass() {
    // No step is shared; or just one to a state that never accepts.
    accepts(&unpeeled(G1, &[0, 1], 0));
    accepts(&unpeeled("0 a 1, 1 b 0, 0 c 2, 1 c 2", &[0, 1], 1));
    // A step is shared, but not the exits.
    accepts(&unpeeled("0 a 1, 1 a 1, 1 b 0, 0 c 2, 1 d 2", &[2], 0));
    accepts(&unpeeled("0 a 1, 1 a 1, 1 b 0, 0 c 2, 1 c 2", &[0, 2], 0));
    // After a cut; where the cut states accept; and where they keep the steps that are not shared.
    accepts(&unpeeled(INNER, &[0], 2));
    accepts(&unpeeled("0 a 0, 1 a 0, 2 a 0, 0 b 1, 1 c 2, 2 d 1", &[0, 1, 2], 1));

    for state in [2, 3, u32::MAX as usize] {
        is_rejected(&unpeeled("0 a 1, 1 b 0, 0 c 2", &[0, 1], state), "peel-normed");
    }
    is_rejected(&unpeeled(G2, &[], 0), "peel-normed");
    is_rejected(&unpeeled(INNER, &[0], 0), "peel-cycle");
    is_rejected(&unpeeled("0 c 1, 1 a 2, 2 b 1", &[0, 1, 2], 0), "peel-cycle");
    for state in [0, 1] {
        is_rejected(&unpeeled(G1, &[0], state), "peel-cycle");
        // A step to a state that never accepts is no exit, and a shared exit is no fault.
        is_rejected(&unpeeled("0 a 1, 1 b 0, 1 c 2", &[0], state), "peel-cycle");
        is_rejected(&unpeeled("0 a 1, 1 a 1, 1 b 0, 0 c 2, 1 c 2", &[2], state), "peel-cycle");
        is_rejected(&unpeeled("0 a 1, 1 a 1, 1 b 0", &[0, 1], state), "peel-cycle");
    }
}

#[test]
fn tables() {
    let valid = any(&Lts::new(G2, &[]).subject());
    let table = &valid["evidence"]["loops"]["table"];
    assert_eq!((&table["part"], table["rows"].as_array().unwrap().len()), (&json!([0, 1, 2]), 7));
    let with = |field: &str, value: Value, rule: &str| {
        rejects(&valid, rule, |c| c["evidence"]["loops"]["table"][field] = value)
    };
    for part in [json!([0, 2, 1]), json!([0, 1, 1, 2]), json!([0, 1, 2, 3]), json!([u32::MAX])] {
        with("part", part, "table-part");
    }
    let full = |count: usize| json!(vec![[0, 1, 2]; count]);
    with("rows", full(6), "table-shape");
    with("rows", full(8), "table-shape");
    with("rows", json!(vec![[0, 1, 2, 3]; 7]), "table-shape");
    with("rows", json!(vec![[0; 0]; 7]), "table-own");
    with("rows", full(7), "table-refutes");
    is_rejected(&refutation(G2, &[], "table", json!({"part": [], "rows": [[]]})), "table-refutes");

    // Of an expression, no table is closed that leaves out a state. Each needs its own way to yield.
    for (transitions, states, places) in
        [("0 a 0", 1, 2), (G1, 2, 3), ("0 a 1, 1 a 1, 1 b 0", 2, 3)]
    {
        for bits in 0..1 << (states * places) {
            let row = |place: u32| {
                Vec::from_iter((0..states).filter(|s| bits >> (place * states + s) & 1 == 1))
            };
            let fields = json!({"part": Vec::from_iter(0..states), "rows": Vec::from_iter((0..places).map(row))});
            let error =
                crate::common::check(&refutation(transitions, &[], "table", fields)).unwrap_err();
            assert!(
                ["table-own", "table-closed", "table-refutes"].contains(&error.rule().unwrap())
            );
        }
    }
    // The prover's table is the least, so each of its entries is needed.
    for transitions in [G2, "0 b 1, 0 c 2, 1 a 0, 1 c 2, 2 a 0, 2 d 3, 3 b 1"] {
        let valid = any(&Lts::new(transitions, &[]).subject());
        for (place, row) in
            valid["evidence"]["loops"]["table"]["rows"].as_array().unwrap().iter().enumerate()
        {
            for entry in 0..row.as_array().unwrap().len() {
                let mut less = valid.clone();
                less["evidence"]["loops"]["table"]["rows"][place]
                    .as_array_mut()
                    .unwrap()
                    .remove(entry);
                assert!(crate::common::check(&less).is_err(), "{less}");
            }
        }
    }
}

#[test]
fn a_claim_says_which_expressions_it_is_about() {
    let unset = |c: &mut Value| _ = c["claim"].as_object_mut().unwrap().remove("any");
    // The collapse lacks LEE, and yet it is an expression.
    rejects(&readback("(a.(1 + b))*", false), "claim-class", |c| c["claim"]["any"] = true.into());
    rejects(&any("(a.(1 + b))*"), "result-class", unset);
    rejects(&any("(a.(1 + b))*"), "block-moves", |c| {
        c["claim"]["result"] = "rx:(a.(1 + c))*".into()
    });
    rejects(&readback("a*", true), "claim-field", |c| c["claim"]["any"] = true.into());
    for (transitions, accepting) in [(G1, &[0, 1][..]), (G2, &[])] {
        let valid = any(&Lts::new(transitions, accepting).subject());
        rejects(&valid, "claim-class", unset);
        rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    }
    // The graph does not peel, but its collapse does.
    let twice = readback(&Lts::new("0 a 1, 1 a 0", &[0, 1]).subject(), false);
    rejects(&unpeeled(G1, &[0, 1], 0), "line-rises", |c| {
        c["claim"]["subjects"] = twice["claim"]["subjects"].clone()
    });

    for change in [
        |q: &mut Question| q.exact = true,
        |q: &mut Question| q.witness = Some("rx:a".into()),
        |q: &mut Question| q.kind = Kind::Lee,
    ] {
        let mut question = Question::new(Kind::Readback, ["rx:a"]);
        question.any = true;
        change(&mut question);
        assert!(bisimcert::prove(&question).unwrap_err().to_string().contains("--any"));
    }
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let lts = dense(rng, 4);
        let others = [
            lts.relative(rng, &["a"]),
            Lts::new(G2, &[]).relative(rng, &["a", "b"]),
            Lts::new(INNER, &[0]).relative(rng, &["b"]),
        ];
        let mut family = Vec::from_iter(others.iter().map(|other| any(&other.subject())));
        for subject in [lts.subject(), "rx:(a.(1 + b))*".into()] {
            family.extend([any(&subject), readback(&subject, false)]);
        }
        family
    };
    forgery::forge(1_500, family, is_true);
}

/// Loops that nest as deep as there are states, round one that lacks LEE.
fn nested(depth: usize) -> String {
    let steps =
        (0..depth).map(|s| format!("{s} a {}, {} b {s},", s + 1, s + 1)).collect::<String>();
    let (x, y) = (depth + 1, depth + 2);
    Lts::new(
        &format!(
            "{steps} {depth} c {x}, {x} d {y}, {y} d {y}, {y} e {x}, {x} f {depth}, {y} f {depth}"
        ),
        &[0],
    )
    .subject()
}

/// Two long braids lead from state 1 back to it. The start is inside one, where no head is.
#[test]
fn a_head_far_from_the_start_is_found_in_few_trials() {
    const LENGTH: usize = 200;
    let mut steps = format!("0 go {LENGTH},");
    for (name, first) in [("p", 2), ("q", LENGTH + 6)] {
        let (x, y) = (first + LENGTH + 2, first + LENGTH + 3);
        steps += &format!("1 {name} {first}, {} e {x}, {} f {x},", x - 2, x - 1);
        steps += &format!("{x} a {y}, {y} a {y}, {y} b {x}, {x} {name} 1, {y} {name} 1,");
        for s in first..first + LENGTH {
            steps += &format!("{s} a{} {}, {s} b {},", s % 2, s + 2, (s + 2) ^ 1);
        }
    }
    let mut question = Question::new(Kind::Readback, [reached(Lts::new(&steps, &[])).subject()]);
    (question.any, question.limits.steps) = (true, 100_000);
    assert!(bisimcert::prove(&question).unwrap().claim().result().is_some());
}

#[test]
fn past_a_limit_the_verdict_is_unknown() {
    let mut limits = Limits::default();
    limits.steps = 20_000;
    let mut question = Question::new(Kind::Readback, [nested(200)]);
    (question.any, question.limits) = (true, limits.clone());
    assert_eq!(bisimcert::prove(&question).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(any(&nested(200))["claim"]["verdict"], "holds");

    // Each state steps to all the others, so every set of steps is a place.
    let all = (0..30)
        .flat_map(|s| (0..30).filter(move |&t| t != s).map(move |t| format!("{s} to{t} {t},")));
    let all = all.collect::<String>();
    let forged = refutation(&all, &[], "table", json!({"part": Vec::from_iter(0..30), "rows": []}));
    assert_eq!(check_within(&forged, &limits).unwrap_err().kind(), ErrorKind::Limit);
    // The search for heads runs out, and a small part refutes it all the same.
    question.subjects = vec![Lts::new(&all, &[]).subject()];
    let refuted = stored(&bisimcert::prove(&question).unwrap());
    assert_eq!(refuted["evidence"]["loops"]["table"]["part"].as_array().unwrap().len(), 3);
}

#[test]
fn evidence_reads_well() {
    let folder = Folder::new();
    for (name, transitions, accepting) in
        [("g1.dot", G1, &[0, 1][..]), ("g2.dot", G2, &[]), ("inner.dot", INNER, &[0])]
    {
        folder.write(name, Lts::new(transitions, accepting).dot());
        folder.run(&["readback", name, "--any", "--out", "reason.dot"]).exits(1);
        assert!(folder.read("reason.dot").contains("#C1121F"));
    }
    let subjects = ["g1.dot", "inner.dot", "g2.dot", "'(a.(1 + b))*'", "'(c.(a.(1 + b))*.d)*.0'"];
    insta::assert_snapshot!(
        subjects.map(|subject| folder.shown(&format!("readback {subject} --any"))).join("\n")
    );
}

/// Each table here is closed but for the steps that a place shares with the one that follows it.
#[test]
fn a_table_must_heed_shared_steps() {
    let tried = RefCell::new(0);
    for_seeds(300, |rng| {
        let lts = dense(rng, 4);
        let lts = Lts { accepting: vec![false; lts.len()], ..lts };
        if any(&lts.subject())["claim"]["verdict"] != "holds" {
            return;
        }
        let steps = lts.transitions.iter().map(|(s, a, t)| format!("{s} {a} {t},"));
        let mut forged = refutation(&String::from_iter(steps), &[], "table", json!({}));
        let table = &mut forged["evidence"]["loops"]["table"];
        let blocks: Vec<usize> =
            serde_json::from_value(table["collapse"]["partition"]["blocks"].clone()).unwrap();
        let mut own = vec![BTreeSet::new(); blocks.iter().max().unwrap() + 1];
        lts.transitions.iter().for_each(|(s, a, t)| _ = own[blocks[*s]].insert((a, blocks[*t])));
        let mut places = BTreeSet::from([BTreeSet::new()]);
        for steps in &own {
            places.extend(places.clone().iter().map(|place| place & steps).chain([steps.clone()]));
        }
        let row =
            |place: &BTreeSet<_>| BTreeSet::from_iter((0..own.len()).filter(|&s| own[s] == *place));
        let mut rows = Vec::from_iter(places.iter().map(row));
        for _ in 0..places.len() * own.len() {
            for (inner, place) in places.iter().enumerate() {
                for outer in 0..rows.len() {
                    let both = &rows[inner] | &rows[outer];
                    if place.iter().all(|step| both.contains(&step.1)) {
                        rows[outer] = both;
                    }
                }
            }
        }
        if rows[0].len() < own.len() {
            (table["part"], table["rows"]) = (json!(Vec::from_iter(0..own.len())), json!(rows));
            is_rejected(&forged, "table-closed");
            *tried.borrow_mut() += 1;
        }
    });
    assert!(tried.into_inner() > 0);
}
