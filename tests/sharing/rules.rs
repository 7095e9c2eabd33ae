//! Each rule of the checker accepts, and each side condition rejects.

use bisimcert::Kind;
use serde_json::{Value, json};

use crate::common::{accepts, ask, check_within, is_rejected, rejects, stored};
use crate::{SHARED, UNROLLED};

fn proof(kind: Kind, subjects: &[&str]) -> Value {
    stored(&ask(kind, subjects, |_| {}))
}

fn equal(certificate: &mut Value) -> &mut Value {
    &mut certificate["evidence"]["sharing"]["equal"]
}

fn shared(certificate: &mut Value) -> &mut Value {
    &mut certificate["evidence"]["sharing"]["shared"]
}

#[test]
fn claims() {
    let valid = proof(Kind::Equiv, &[UNROLLED, SHARED]);
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&valid, "claim-equivalence", |c| c["claim"]["equivalence"] = "weak".into());
    rejects(&valid, "claim-field", |c| c["claim"]["tau"] = json!(["f"]));
    rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"][1] = "rx:a".into());
    rejects(&valid, "claim-subjects", |c| c["claim"]["kind"] = "share".into());
    let valid = proof(Kind::Share, &[UNROLLED]);
    rejects(&valid, "claim-result", |c| c["claim"]["result"] = "rx:a".into());
    rejects(&valid, "claim-result", |c| c["claim"]["result"] = Value::Null);
}

#[test]
fn equal_unfoldings() {
    // The vertices are λx, λy, the application, x and y.
    let valid = proof(Kind::Equiv, &[r"letrec:\x y. x y", r"letrec:\a b. a b"]);
    assert_eq!(valid["evidence"]["sharing"]["equal"]["scopes"][0], json!([null, 0, 1, 0, 1]));
    for side in 0..2 {
        rejects(&valid, "scope-shape", |c| equal(c)["scopes"][side] = json!([]));
        rejects(&valid, "scope-shape", |c| equal(c)["scopes"][side][1] = 1.into());
        rejects(&valid, "scope-variable", |c| equal(c)["scopes"][side][3] = 1.into());
        rejects(&valid, "scope-open", |c| equal(c)["scopes"][side][1] = Value::Null);
        rejects(&valid, "scope-open", |c| equal(c)["scopes"][side][2] = 0.into());
    }
    rejects(&valid, "partition-shape", |c| equal(c)["blocks"] = json!([]));
    rejects(&valid, "starts-related", |c| equal(c)["blocks"] = (0..10).collect());
    // Variables that differ only in their abstractions.
    rejects(&valid, "block-moves", |c| {
        c["claim"]["subjects"][1] = r"letrec:\a b. b a".into();
        equal(c)["scopes"][1] = json!([null, 0, 1, 1, 0]);
    });
    let valid = proof(Kind::Equiv, &["letrec:f c", "letrec:let g = f in g c"]);
    for other in ["letrec:f d", "letrec:let c = c in f c"] {
        rejects(&valid, "block-moves", |c| c["claim"]["subjects"][1] = other.into());
    }
}

#[test]
fn different_unfoldings() {
    let path = |c: &mut Value, path: Value| c["evidence"]["sharing"]["different"] = path;
    let valid =
        proof(Kind::Equiv, &[r"letrec:let f = \x y. f x in f", r"letrec:let f = \x y. f y in f"]);
    rejects(&valid, "path-differs", |c| path(c, json!([])));
    rejects(&valid, "path-differs", |c| path(c, json!(["body", "body", "function"])));
    rejects(&valid, "path-exists", |c| path(c, json!(["argument"])));
    rejects(&valid, "path-exists", |c| path(c, json!(["body", "body", "argument", "body"])));
    rejects(&valid, "path-differs", |c| c["claim"]["subjects"][1] = r"letrec:\y x. c y".into());
    // One abstraction is passed twice, and binds anew the second time.
    let mut again =
        proof(Kind::Equiv, &[r"letrec:let f = \x. f x in f", r"letrec:\x. (\y. c x) x"]);
    path(&mut again, json!(["body", "function", "body", "argument"]));
    rejects(&again, "path-differs", |c| {
        c["claim"]["subjects"][1] = r"letrec:\x. (\y. c y) x".into()
    });
}

#[test]
fn a_result_that_could_share_more_is_rejected() {
    let mut forged = proof(Kind::Share, &["letrec:f c (f c)"]);
    let mut itself = proof(Kind::Equiv, &["letrec:f c (f c)"; 2]);
    forged["claim"]["result"] = "letrec:f c (f c)".into();
    shared(&mut forged)["equal"] = equal(&mut itself).clone();
    let blocks = shared(&mut forged)["minimal"]["partition"]["blocks"].as_array_mut().unwrap();
    blocks.insert(1, blocks[1].clone());
    is_rejected(&forged, "share-maximal");
    // Nor can the two copies be passed off as different.
    shared(&mut forged)["minimal"] = json!({"partition": {"blocks": [0, 1, 2, 3, 4], "ranks": [], "classes": []}, "depths": [1, 1, 1, 1]});
    is_rejected(&forged, "line-rises");
}

/// Scopes that stay open too long are sound for equality, but could keep copies apart.
#[test]
fn lazy_scopes_show_equality_but_not_maximality() {
    let (term, lazy) = (r"letrec:\x. c c", json!([[null, 0, null], [null, 0, null]]));
    let mut equality = proof(Kind::Equiv, &[term; 2]);
    equal(&mut equality)["scopes"] = lazy.clone();
    accepts(&equality);
    rejects(&proof(Kind::Share, &[term]), "scope-eager", |c| shared(c)["equal"]["scopes"] = lazy);
}

#[test]
fn long_walks_out_of_scopes_are_limited() {
    let variables: Vec<String> = (0..400).map(|n| format!("x{n}")).collect();
    let term =
        format!("letrec:\\{}. {}{}", variables.join(" "), variables.join(" ("), ")".repeat(399));
    let (valid, mut limits) = (proof(Kind::Share, &[&term]), bisimcert::Limits::default());
    limits.steps = 4000;
    assert!(check_within(&valid, &limits).unwrap_err().to_string().contains("--max-steps"));
}

#[test]
fn a_closed_subterm_leaves_all_scopes_at_once() {
    let variables: String = (0..200).map(|n| format!("x{n} ")).collect();
    let term = format!("letrec:\\{variables}. {variables}{}", "c ".repeat(200));
    let (valid, mut limits) = (proof(Kind::Equiv, &[&term, &term]), bisimcert::Limits::default());
    limits.steps = 1300;
    check_within(&valid, &limits).unwrap();
}
