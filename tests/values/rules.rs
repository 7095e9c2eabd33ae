//! Each rule of the checker accepts, and each side condition rejects.

use bisimcert::{Equivalence, Kind};
use serde_json::{Value, json};

use crate::common::lts::Lts;
use crate::common::{accepts, ask, is_rejected, rejects, stored};
use crate::{ACCEPTING, AUTOMATON, FORGETFUL, STACK, briefly};

/// Two for each node of `ACCEPTING`.
const SYMBOLS: usize = 22;

fn proof(kind: Kind, subjects: &[&str]) -> Value {
    stored(&ask(kind, subjects, briefly))
}

fn edit(text: &mut Value, old: &str, new: &str) {
    assert!(text.as_str().unwrap().contains(old), "no {old} in {text}");
    *text = text.as_str().unwrap().replacen(old, new, 1).into();
}

fn list<'a>(certificate: &'a mut Value, table: &str) -> &'a mut Vec<Value> {
    certificate["evidence"]["values"]["schema"][table].as_array_mut().unwrap()
}

/// The first pair whose reason is this one.
fn pair<'a>(certificate: &'a mut Value, reason: &str) -> &'a mut Value {
    let has_reason =
        |pair: &&mut Value| pair["reason"] == reason || pair["reason"].get(reason).is_some();
    list(certificate, "pairs").iter_mut().find(has_reason).unwrap()
}

#[test]
fn kleene() {
    let valid = proof(Kind::Kleene, &[&Lts::new("0 a 1, 1 b 0", &[0, 1]).subject()]);
    rejects(&valid, "bijection", |c| c["evidence"]["values"]["bijection"] = json!([]));
    rejects(&valid, "bijection", |c| c["evidence"]["values"]["bijection"] = json!([0, 0]));
    rejects(&valid, "map-start", |c| c["evidence"]["values"]["bijection"] = json!([1, 0]));
    rejects(&valid, "map-moves", |c| edit(&mut c["claim"]["result"], "b.", "a."));
    rejects(&valid, "map-acceptance", |c| edit(&mut c["claim"]["result"], " + s1 -> 1", ""));
    rejects(&valid, "kleene-operators", |c| c["claim"]["sequencing"] = true.into());
    rejects(&valid, "kleene-operators", |c| edit(&mut c["claim"]["result"], "* .", " *;"));
    rejects(&valid, "kleene-operators", |c| {
        c["claim"]["result"] = "tsp:X = 1 + a.(1 + b.X) init X".into()
    });
    rejects(&valid, "claim-result", |c| c["claim"]["result"] = "rx:(a.b)*".into());
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&valid, "claim-field", |c| c["claim"]["depth"] = 3.into());
}

#[test]
fn pushdown_claims() {
    let valid = proof(Kind::Pushdown, &[ACCEPTING]);
    rejects(&valid, "claim-result", |c| c["claim"]["result"] = ACCEPTING.into());
    rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"][0] = "rx:a".into());
    rejects(&valid, "claim-field", |c| c["claim"]["tau"] = json!(["pop"]));
    let finite = proof(Kind::Pushdown, &["tsp:(1 + d -> a) . (d ^ b)"]);
    rejects(&finite, "partition-shape", |c| c["evidence"]["values"]["blocks"] = json!([]));
    rejects(&finite, "starts-related", |c| {
        edit(&mut c["claim"]["result"], "-a->", "-c->");
        let blocks = c["evidence"]["values"]["blocks"].as_array_mut().unwrap();
        *blocks = (0..blocks.len()).map(Value::from).collect();
    });
}

#[test]
fn schema_pairs() {
    let valid = proof(Kind::Equiv, &[AUTOMATON, ACCEPTING]);
    rejects(&valid, "schema-start", |c| list(c, "pairs").clear());
    rejects(&valid, "schema-acceptance", |c| edit(&mut c["claim"]["subjects"][0], "accept q", ""));
    rejects(&valid, "schema-left", |c| edit(&mut c["claim"]["subjects"][0], "-pop->", "-top->"));
    rejects(&valid, "schema-right", |c| {
        edit(&mut c["claim"]["subjects"][0], "q [x] -pop-> q []", "")
    });
    rejects(&valid, "schema-hidden", |c| pair(c, "unfold")["reason"] = "moves".into());
    rejects(&valid, "schema-unfold", |c| pair(c, "moves")["reason"] = "unfold".into());
    rejects(&valid, "schema-unfold", |c| {
        let mut longer = list(c, "frames").last().unwrap().clone();
        longer["words"][0] = json!([0, 0]);
        list(c, "frames").push(longer);
    });
    rejects(&valid, "claim-equivalence", |c| c["claim"]["equivalence"] = "isomorphism".into());
    rejects(&valid, "claim-kind", |c| c["claim"]["equivalence"] = "all".into());
    rejects(&valid, "claim-field", |c| c["claim"]["equivalence"] = Value::Null);
    rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"] = json!(["rx:a", "rx:a"]));
    // Below its top, the forgetful stack moves too.
    rejects(&valid, "schema-left", |c| c["claim"]["subjects"][1] = FORGETFUL.into());
    // No pair is needless.
    for index in 0..list(&mut valid.clone(), "pairs").len() {
        let mut shorter = valid.clone();
        list(&mut shorter, "pairs").remove(index);
        assert!(crate::common::check(&shorter).unwrap_err().rule().unwrap().starts_with("schema-"));
    }
}

#[test]
fn schema_folds() {
    let valid = proof(Kind::Equiv, &[AUTOMATON, ACCEPTING]);
    rejects(&valid, "schema-fold", |c| pair(c, "fold")["reason"]["fold"] = 99.into());
    // That frame lies over another rest.
    rejects(&valid, "schema-fold", |c| pair(c, "fold")["reason"]["fold"] = 1.into());
    rejects(&valid, "schema-fold", |c| {
        let mut other = pair(c, "fold").clone();
        other["tops"][1]["stack"] = json!([]);
        list(c, "pairs").push(other);
    });
    // A fold into an unfolding would justify both by each other.
    rejects(&valid, "schema-fold", |c| pair(c, "moves")["reason"] = json!({"fold": 0}));
}

#[test]
fn schema_shapes() {
    let valid = proof(Kind::Equiv, &[AUTOMATON, ACCEPTING]);
    rejects(&valid, "schema-shape", |c| list(c, "frames")[0]["rest"] = 0.into());
    rejects(&valid, "schema-shape", |c| list(c, "frames")[0]["rest"] = 2.into());
    rejects(&valid, "schema-shape", |c| list(c, "frames")[0]["below"] = 1.into());
    rejects(&valid, "schema-shape", |c| list(c, "frames")[0]["words"][1] = json!([u32::MAX]));
    // Just past the last symbol, and everywhere before.
    for symbol in 0..60 {
        let mut certificate = valid.clone();
        let mut other = pair(&mut certificate, "moves").clone();
        other["tops"][1]["stack"] = json!([symbol]);
        list(&mut certificate, "pairs").push(other);
        let rule =
            crate::common::check(&certificate).err().map(|error| error.rule().unwrap().to_owned());
        assert_eq!(rule.as_deref() == Some("schema-shape"), symbol >= SYMBOLS, "{symbol}");
    }
    rejects(&valid, "schema-summary", |c| {
        list(c, "frames").push(json!({"rest": 1, "words": [[], []], "below": 0}));
    });
    let frames = list(&mut valid.clone(), "frames").clone();
    let rests = frames.iter().filter_map(|frame| frame["rest"].as_u64()).max().unwrap() + 1;
    for (place, number) in [("/rest", rests), ("/tops/1/control", 1)] {
        rejects(&valid, "schema-shape", |c| {
            let mut other = pair(c, "moves").clone();
            *other.pointer_mut(place).unwrap() = number.into();
            list(c, "pairs").push(other);
        });
    }
}

/// Read symbol by symbol, both terms would match their automata; but not as they really behave.
#[test]
fn schema_signals() {
    let valid = proof(Kind::Pushdown, &["tsp:(1 + e -> a) . (d ^ b)"]);
    rejects(&valid, "schema-signal", |c| edit(&mut c["claim"]["subjects"][0], "e ->", "d ->"));
    let valid = proof(Kind::Pushdown, &["tsp:c.(d ^ 1) ; (d ^ b) + 0"]);
    rejects(&valid, "schema-right", |c| edit(&mut c["claim"]["subjects"][0], "c.(d", "c.(e"));
    let valid = proof(Kind::Pushdown, &["tsp:c.(d ^ 1) ; (d ^ b)"]);
    rejects(&valid, "schema-signal", |c| edit(&mut c["claim"]["subjects"][0], "(d ^ b", "(e ^ b"));
    // The step into an inconsistent term is dropped.
    let valid = proof(Kind::Pushdown, &["tsp:(a) . (d ^ b + d ^ c)"]);
    rejects(&valid, "schema-signal", |c| edit(&mut c["claim"]["subjects"][0], "d ^ c", "e ^ c"));
}

#[test]
fn renaming() {
    let valid = proof(Kind::Equiv, &[FORGETFUL, &FORGETFUL.replace('T', "Top")]);
    assert_eq!(valid["evidence"]["values"], "renamed");
    for (old, new) in [("pop", "top"), ("init S", "init Top"), (" . S", " ; S")] {
        rejects(&valid, "renamed", |c| edit(&mut c["claim"]["subjects"][1], old, new));
    }
    rejects(&valid, "renamed", |c| {
        c["claim"]["subjects"] = json!([
            "tsp:X = a.Y  Y = b.X  Z = a.Y  init a.Z",
            "tsp:X = a.Y  Y = b.X  Z = b.X  init a.Z"
        ]);
    });
    rejects(&valid, "claim-kind", |c| c["claim"]["equivalence"] = "all".into());
    rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"][1] = AUTOMATON.into());
}

#[test]
fn differences() {
    let valid = proof(Kind::Equiv, &[FORGETFUL, ACCEPTING]);
    rejects(&valid, "formula-right", |c| c["claim"]["subjects"][1] = FORGETFUL.into());
    rejects(&valid, "formula-left", |c| c["claim"]["subjects"][0] = ACCEPTING.into());
    rejects(&valid, "formula-shape", |c| {
        c["evidence"]["values"]["different"]["formula"] = json!([])
    });
    let quotient = json!({"partition": {"blocks": [], "ranks": [], "classes": []}, "depths": []});
    for different in [json!({"choices": []}), json!({"apart": quotient})] {
        rejects(&valid, "lookahead-finite", |c| c["evidence"]["values"]["different"] = different);
    }
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    for equivalence in [Equivalence::Weak, Equivalence::Branching, Equivalence::Language] {
        let valid = stored(&ask(Kind::Equiv, &[ACCEPTING, STACK], |question| {
            briefly(question);
            question.equivalence = Some(equivalence);
        }));
        rejects(&valid, "lookahead-silent", |c| c["claim"]["tau"] = json!(["pop"]));
        for side in [0, 1] {
            rejects(&valid, "lookahead-silent", |c| {
                edit(&mut c["claim"]["subjects"][side], "pop", "tau")
            });
        }
    }
}

#[test]
fn bounded_claims() {
    let [left, right] =
        ["a.a.a.b.0", "a.a.a.c.0"].map(|end| format!("tsp:X = a.(X ; b) init a.a.a.({end} + d.X)"));
    let valid = proof(Kind::Equiv, &[&left, &right]);
    assert_eq!(
        (&valid["claim"]["verdict"], &valid["claim"]["depth"]),
        (&json!("unknown"), &json!(5))
    );
    rejects(&valid, "claim-field", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&valid, "claim-field", |c| c["claim"]["depth"] = Value::Null);
    rejects(&valid, "partition-shape", |c| c["claim"]["depth"] = 6.into());
    rejects(&valid, "block-moves", |c| edit(&mut c["claim"]["subjects"][1], "init a", "init b"));
    // It is no evidence about the whole graphs, even where those are finite.
    let mut whole = proof(Kind::Equiv, &["tsp:a.b", "tsp:a.b + 0"]);
    accepts(&whole);
    whole["evidence"] = valid["evidence"].clone();
    is_rejected(&whole, "claim-verdict");
}

/// A subject that is no specification has its actions hidden twice on its way to the rules.
#[test]
fn both_subjects_are_hidden_alike() {
    for (label, hidden, left) in [("a|b|c", json!(["a|b", "c"]), "a|b"), ("a|τ", json!(["a"]), "τ")]
    {
        let subjects = [format!("tsp:\"{label}\""), format!("rx:\"{label}\"")];
        let forged = json!({
            "format": 1,
            "claim": {"kind": "equiv", "verdict": "fails", "subjects": subjects,
                      "equivalence": "strong", "tau": hidden},
            "evidence": {"values": {"different": {"formula": [{"and": []}, {"diamond": [left, 0]}]}}},
        });
        is_rejected(&forged, "formula-left");
    }
}

/// An automaton's moves depend on the symbol under an empty top.
#[test]
fn an_empty_top_shows_no_moves() {
    let valid = proof(
        Kind::Equiv,
        &[AUTOMATON, &AUTOMATON.replace("[x x]", "[x y] q [y] -push-> q [x y] q [y] -pop-> q []")],
    );
    rejects(&valid, "schema-hidden", |c| pair(c, "unfold")["reason"] = "moves".into());
}

#[test]
fn a_finite_graph_keeps_its_start() {
    let certificate =
        proof(Kind::Equiv, &["tsp:X = a.(X ; b) init c.X", "aut:des (1,2,2)\n(1,c,0)\n(0,a,0)"]);
    assert_eq!(certificate["claim"]["verdict"], "holds");
}

/// Once X accepts, what lies under the pair's tops moves too, or signals a value that lets X move.
#[test]
fn the_rest_of_a_stack_is_not_overlooked() {
    // What acts may also lie under a term that only lets control pass.
    for passing in ["", "(1 + g -> c) . "] {
        for (below, more) in [("b", ""), ("(e ^ f -> b)", "+ e -> b")] {
            let call = format!("a.(X . {passing}{below})");
            is_noticed(&format!("X = (0 . 1) + {call} {more} init {call}"), "a*.0");
        }
        let call = format!("a.(X ; {}b)", passing.replace('.', ";"));
        is_noticed(&format!("X = d.(0 . 1 + g -> c) + {call} init {call}"), "a.a*.d.0");
    }
}

#[track_caller]
fn is_noticed(specification: &str, expression: &str) {
    // The guard rules out a base, so that the evidence is a schema.
    let valid = proof(Kind::Equiv, &[&format!("tsp:G = g -> 0 {specification}"), expression]);
    rejects(&valid, "schema-hidden", |c| edit(&mut c["claim"]["subjects"][0], "0 . 1", "0 + 1"));
}

/// Were an empty fold allowed into a fold, a pair could justify itself.
#[test]
fn folds_into_folds_end() {
    let long = format!("pda:init q [{}]\nq [A] -a-> q []", "A ".repeat(40));
    let valid = proof(Kind::Pushdown, &[&long]);
    rejects(&valid, "schema-fold", |c| {
        let (mut circular, frame) = (pair(c, "moves").clone(), list(c, "frames").len());
        let rest = circular["rest"].clone();
        list(c, "frames").push(json!({"rest": rest, "words": [[], []], "below": rest}));
        circular["reason"] = json!({"fold": frame});
        *pair(c, "moves") = circular;
    });
}
