//! Each side condition of a base or a word rejects, and so does each trap of the theory.

use bisimcert::{ErrorKind, Limits};
use serde_json::{Value, json};

use crate::common::{accepts, check_within, is_rejected, rejects};
use crate::naive::{Node, Process};

/// A base written by hand. `names` are those of both subjects in their order, as the terms call them.
fn base(subjects: [&str; 2], names: &[&str], pairs: &[[&str; 2]], rows: &[[&str; 2]]) -> Value {
    fn write(term: &Node, names: &[&str], table: &mut Vec<Value>) -> usize {
        let mut part = |term: &Node| write(term, names, table);
        let row = match term {
            Node::Leaf(leaf) if leaf == "0" => json!("zero"),
            Node::Leaf(leaf) if leaf == "1" => json!("one"),
            Node::Leaf(leaf) => {
                json!({"name": names.iter().position(|name| name == leaf).unwrap()})
            }
            Node::Prefix(action, x) => json!({"prefix": [action, part(x)]}),
            Node::Star(x) => json!({"star": part(x)}),
            Node::Binary(x, "+", y) => json!({"sum": [part(x), part(y)]}),
            Node::Binary(x, ".", y) => json!({"product": [part(x), part(y)]}),
            Node::Binary(x, ";", y) => json!({"sequence": [part(x), part(y)]}),
            Node::Binary(x, _, y) => json!({"binary-star": [part(x), part(y)]}),
            Node::Signal(..) | Node::Guard(..) => panic!("a base has no value"),
        };
        table.push(row);
        table.len() - 1
    }
    let mut terms = Vec::new();
    let mut pair =
        |pair: &[&str; 2]| pair.map(|text| write(&Process::term(text), names, &mut terms));
    let pairs = Vec::from_iter(pairs.iter().map(&mut pair));
    let rows =
        Vec::from_iter(rows.iter().map(|row| json!({"terms": pair(row), "rule": "operator"})));
    let evidence = json!({"base": {"terms": terms, "base": {"pairs": pairs, "rows": rows}}});
    certificate(subjects, "holds", evidence)
}

fn certificate(subjects: [&str; 2], verdict: &str, evidence: Value) -> Value {
    let claim =
        json!({"kind": "equiv", "verdict": verdict, "subjects": subjects, "equivalence": "strong"});
    json!({"format": 1, "claim": claim, "evidence": {"values": evidence}})
}

fn weakly(mut certificate: Value) -> Value {
    let evidence = certificate["evidence"]["values"]["base"].take();
    certificate["evidence"]["values"] = json!({"weak-base": evidence});
    certificate["claim"]["equivalence"] = "dp-branching".into();
    certificate
}

/// Two closed terms, as the one pair or with no pair.
fn closed(terms: [&str; 2], is_pair: bool) -> Value {
    let subjects = terms.map(|term| format!("tsp:{term}"));
    base([&subjects[0], &subjects[1]], &[], &Vec::from_iter(is_pair.then_some(terms)), &[])
}

const COUNTER: &str = "tsp:X = a.(X ; b) + c  init X";

fn counters(left: &str, right: &str) -> Value {
    base([left, right], &["X", "Y"], &[["X", "Y"]], &[["X ; b", "Y ; b"]])
}

fn part<'a>(certificate: &'a mut Value, path: &str) -> &'a mut Value {
    certificate.pointer_mut(&format!("/evidence/values/base/{path}")).unwrap()
}

#[test]
fn claims() {
    let valid = counters(COUNTER, "tsp:X = c + a.(X ; b)  init X");
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&valid, "claim-equivalence", |c| c["claim"]["equivalence"] = "isomorphism".into());
    rejects(&valid, "claim-kind", |c| c["claim"]["equivalence"] = "all".into());
    let weak = weakly(valid);
    rejects(&weak, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&weak, "claim-equivalence", |c| c["claim"]["equivalence"] = "strong".into());
    rejects(&weak, "claim-equivalence", |c| c["claim"]["equivalence"] = "isomorphism".into());
}

#[test]
fn tables() {
    let valid = counters(COUNTER, COUNTER);
    rejects(&valid, "term-table", |c| *part(c, "terms/0") = json!({"name": 2}));
    rejects(&valid, "term-table", |c| *part(c, "terms/0") = json!({"star": 0}));
    rejects(&valid, "term-table", |c| *part(c, "base/pairs/0/1") = 99.into());
    rejects(&valid, "term-table", |c| *part(c, "base/rows/0/terms/0") = 99.into());
    rejects(&valid, "base-goal", |c| *part(c, "base") = json!({"pairs": [], "rows": []}));
    rejects(&valid, "base-premise", |c| *part(c, "base/pairs") = json!([]));
    rejects(&valid, "base-answer", |c| *part(c, "base/rows") = json!([]));
}

#[test]
fn rows() {
    let with = |rows: &[[&str; 2]]| base(["tsp:a", "tsp:a + a"], &[], &[["a", "a + a"]], rows);
    let (inner, outer) = (["(a) . b", "(a + a) . b"], ["c ; ((a) . b)", "c ; ((a + a) . b)"]);
    accepts(&with(&[inner, outer]));
    is_rejected(&with(&[outer, inner]), "base-premise");
    is_rejected(&with(&[["(a) . b", "(c) . b"]]), "base-premise");
    is_rejected(&with(&[["a ; b", "a ; c"]]), "base-premise");
    is_rejected(&with(&[["(a) . b", "(a) ; b"]]), "base-operator");
    is_rejected(&with(&[["(a) ; b", "(a) . b"]]), "base-operator");
    is_rejected(&with(&[["a + b", "a + b"]]), "base-operator");
}

#[test]
fn pairs_accept_alike_and_answer_both_ways() {
    accepts(&closed(["1 + a", "a + 1"], true));
    is_rejected(&closed(["1 + a", "a"], true), "base-acceptance");
    is_rejected(&closed(["a", "1 + a"], true), "base-acceptance");
    for terms in [["a + b", "a"], ["a", "a + b"], ["a", "b"], ["a.b", "a.c"]] {
        is_rejected(&closed(terms, true), "base-answer");
    }
    // Each pair is looked at, and its sides being equated excuses none.
    let subjects = ["tsp:a.b", "tsp:a.c"];
    is_rejected(
        &base(subjects, &[], &[["a.b", "a.c"], ["b", "c"], ["c", "b"]], &[]),
        "base-answer",
    );
}

#[test]
fn equations_are_symmetric_and_transitive() {
    let pairs = [["a + 0", "a"], ["a + a", "a + 0"]];
    accepts(&base(["tsp:a", "tsp:a + a"], &[], &pairs, &[]));
}

#[test]
fn the_laws() {
    for sign in [".", ";"] {
        for law in [["(a* o b*) o c*", "a* o (b* o c*)"], ["1 o a*", "a*"], ["a* o 1", "a*"]] {
            let [left, right] = law.map(|side| side.replace('o', sign));
            accepts(&closed([&left, &right], false));
        }
    }
    is_rejected(&closed(["a* . b*", "b* . a*"], false), "base-goal");
    is_rejected(&closed(["a* . 0", "a*"], false), "base-goal");
    is_rejected(&closed(["0 . a*", "a*"], false), "base-goal");
}

#[test]
fn a_mix_is_not_regrouped_and_sequencing_does_not_distribute() {
    for terms in [
        ["((1 + a) ; 1) . b", "(1 + a) ; (1 . b)"],
        ["((1 + a) . (1 + 0)) ; b", "(1 + a) . ((1 + 0) ; b)"],
        ["((1 + a) ; (1 + c)) . b", "(1 + a) ; ((1 + c) . b)"],
        ["((1 + a) ; (1 + c)) . b", "(1 + a) . (1 + c) . b"],
        ["(1 + a) . b", "(1 + a) ; b"],
        ["(a + 1) ; b", "a.b + b"],
    ] {
        is_rejected(&closed(terms, false), "base-goal");
        is_rejected(&closed(terms, true), "base-answer");
    }
}

#[test]
fn nothing_cancels() {
    let (subjects, names) = (["tsp:U = a.U  init a", "tsp:a.a"], ["U"]);
    let pairs = [["a ; U", "U"], ["(a.a) ; U", "U"]];
    accepts(&base(
        ["tsp:U = a.U  init a ; U", "tsp:V = a.V  init (a.a) ; V"],
        &["U", "V"],
        &[["a ; U", "(a.a) ; V"], ["U", "a ; V"], ["U", "V"]],
        &[],
    ));
    is_rejected(&base(subjects, &names, &pairs, &[]), "base-goal");
    is_rejected(&base(subjects, &names, &pairs, &[["a ; 1", "(a.a) ; 1"]]), "base-premise");
}

#[test]
fn names_that_are_spelt_alike_are_kept_apart() {
    let subjects = ["tsp:X = a  init X", "tsp:X = b  init X"];
    is_rejected(&base(subjects, &[], &[], &[]), "base-goal");
    is_rejected(&base(subjects, &["X", "Y"], &[["X", "Y"]], &[]), "base-answer");
    let subjects = ["pda:init \"q'\"  \"q'\" [] -a-> q []", "pda:init q  q [] -b-> q []"];
    is_rejected(&base(subjects, &[], &[], &[]), "base-goal");
}

#[test]
fn values_and_stacks_are_refused() {
    for (subject, other) in [
        ("tsp:d ^ 1", "tsp:1"),
        ("tsp:d -> a", "tsp:0"),
        ("tsp:X = d -> a  init 1", "tsp:1"),
        ("pda:init q [x]  q [x] -a-> q []", "tsp:0"),
    ] {
        is_rejected(&base([subject, other], &[], &[], &[]), "base-subjects");
        is_rejected(&weakly(base([other, subject], &[], &[], &[])), "base-subjects");
    }
}

#[test]
fn states_are_names() {
    let with = |automaton| {
        base(
            ["tsp:T = 1 + a.(T . T)  init T", automaton],
            &["T", "Q"],
            &[["T", "Q"], ["Q . Q", "Q"]],
            &[["T . T", "Q . Q"]],
        )
    };
    accepts(&with("pda:init q  accept q  q [] -a-> q []"));
    is_rejected(&with("pda:init q  q [] -a-> q []"), "base-acceptance");
    is_rejected(&with("pda:init q  accept q  q [] -a-> q []  q [] -b-> q []"), "base-answer");
    let mut pushdown = with("pda:init q  accept q  q [] -a-> q []");
    let [subject, result] = [0, 1].map(|side| pushdown["claim"]["subjects"][side].clone());
    pushdown["claim"] =
        json!({"kind": "pushdown", "verdict": "holds", "subjects": [subject], "result": result});
    rejects(&pushdown, "base-acceptance", |c| {
        c["claim"]["result"] = "pda:init q  q [] -a-> q []".into()
    });
    rejects(&pushdown, "claim-kind", |c| c["evidence"] = weakly(c.clone())["evidence"].take());
}

#[test]
fn labels_are_compared_after_hiding() {
    let mut hidden = counters(COUNTER, "tsp:X = d.(X ; b) + c  init X");
    is_rejected(&hidden, "base-answer");
    hidden["claim"]["tau"] = json!(["a", "d"]);
    accepts(&hidden);
}

#[test]
fn only_a_silent_prefix_right_after_a_prefix_is_skipped() {
    let slow = counters("tsp:X = a.tau.tau.(X ; b) + c  init X", COUNTER);
    is_rejected(&slow, "base-answer");
    accepts(&weakly(slow));
    let mut hidden = weakly(counters(COUNTER, "tsp:X = a.h.(X ; b) + c  init X"));
    is_rejected(&hidden, "base-answer");
    hidden["claim"]["tau"] = json!(["h"]);
    accepts(&hidden);
    for terms in
        [["(1 + a) . tau.b", "(1 + a) . b"], ["a.(tau.b + c)", "a.(b + c)"], ["tau.a + b", "a + b"]]
    {
        is_rejected(&weakly(closed(terms, false)), "base-goal");
        is_rejected(&weakly(closed(terms, true)), "base-answer");
    }
    // X is weakly `1`, and yet `X ; b` never does b.
    let subjects = ["tsp:X = 1 + tau.X  init X ; b", "tsp:1 ; b"];
    is_rejected(
        &weakly(base(subjects, &["X"], &[["X", "1"]], &[["X ; b", "1 ; b"]])),
        "base-answer",
    );
}

fn word(subjects: [&str; 2], word: &[&str]) -> Value {
    certificate(subjects, "fails", json!({"word": word}))
}

#[test]
fn words() {
    let subjects = ["tsp:X = tau.a.tau.(X ; b) + c.tau  init X", "tsp:X = a.(X ; d) + c  init X"];
    let valid = word(subjects, &["a", "c", "b"]);
    accepts(&word(subjects, &["a", "c", "d"]));
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&valid, "claim-kind", |c| c["claim"]["equivalence"] = "weak-trace".into());
    rejects(&valid, "word-separates", |c| c["claim"]["tau"] = json!(["b", "d"]));
    for letters in [&["c"][..], &[], &["a", "c"], &["a", "c", "b", "b"], &["a", "a", "c", "b"]] {
        is_rejected(&word(subjects, letters), "word-separates");
    }
    is_rejected(&word(["tsp:tau", "tsp:0"], &["tau"]), "word-visible");
    accepts(&word(["tsp:1 + a", "tsp:a"], &[]));
    is_rejected(&word(["tsp:1 + a.0", "tsp:0"], &["a"]), "word-separates");
    // Every state that a letter leads to counts.
    is_rejected(&word(["tsp:a.0 + a + a.b", "tsp:a"], &["a"]), "word-separates");
}

#[test]
fn work_is_charged_to_the_limits() {
    let endless = word(["pda:init q [x]  q [x] -tau-> q [x x]", "tsp:1"], &[]);
    let chain = vec!["a*"; 100].join(" . ");
    for (certificate, states, steps) in [
        (&endless, 50, u64::MAX),
        (&endless, u64::MAX, 1000),
        (&closed([&chain, &chain], false), 50, 1000),
    ] {
        let mut limits = Limits::default();
        (limits.states, limits.steps) = (states, steps);
        assert_eq!(check_within(certificate, &limits).unwrap_err().kind(), ErrorKind::Limit);
    }
}
