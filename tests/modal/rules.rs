//! Each side condition of the checker's rule rejects for its own reason.

use serde_json::{Value, json};

use crate::answer;
use crate::common::{accepts, check, is_rejected, rejects};

const LOOP: &str = "aut:des (0,3,3)\n(0,a,1)\n(1,a,0)\n(1,b,2)";

fn with(formula: &str, verdict: &str, positions: Value) -> Value {
    let mut stored = answer(LOOP, formula);
    let variant = if verdict == "holds" { "satisfied" } else { "violated" };
    (stored["claim"]["verdict"], stored["evidence"]) =
        (verdict.into(), json!({"modal": {variant: positions}}));
    stored
}

/// The rows of `mu X. <a>X` are the step, the variable, the modality and the fixed point.
#[test]
fn only_a_greatest_fixed_point_may_lean_on_itself() {
    let cycle = json!([[3, 0], [0, 0], [3, 1], [0, 1]]);
    accepts(&with("nu X. <a>X", "holds", cycle.clone()));
    is_rejected(&with("mu X. <a>X", "holds", cycle.clone()), "position-follows");
    accepts(&with("mu X. [a]X", "fails", cycle.clone()));
    is_rejected(&with("nu X. [a]X", "fails", cycle), "position-follows");
    is_rejected(&with("mu X. X", "holds", json!([[1, 0]])), "position-follows");
    accepts(&with("nu X. X", "holds", json!([[1, 0]])));
}

/// As `schemas/README.md` numbers them: `a`, `a*`, `b`, the sequence, `true` and the modality.
#[test]
fn a_least_fixed_point_is_listed_from_its_end() {
    let valid = with("<a*.b>true", "holds", json!([[2, 1], [1, 1], [0, 0], [1, 0]]));
    let positions = |stored: &mut Value| stored["evidence"]["modal"]["satisfied"].take();
    assert_eq!(positions(&mut answer(LOOP, "<a*.b>true")), positions(&mut valid.clone()));
    let altered = |rule, positions: Value| {
        rejects(&valid, rule, |s| s["evidence"]["modal"]["satisfied"] = positions)
    };
    altered("position-follows", json!([[2, 1], [0, 0], [1, 1], [1, 0]]));
    altered("position-follows", json!([[2, 0], [1, 0]]));
    altered("position-start", json!([[2, 1], [1, 1], [0, 0]]));
    altered("position-repeats", json!([[2, 1], [2, 1], [1, 1], [0, 0], [1, 0]]));
    altered("position-shape", json!([[6, 0]]));
    altered("position-shape", json!([[0, 4]]));
}

#[test]
fn a_box_needs_every_step_and_constants_keep_their_values() {
    let valid = answer(LOOP, "[a][true]<true*>true");
    rejects(&valid, "position-follows", |stored| {
        stored["evidence"]["modal"]["satisfied"].as_array_mut().unwrap().retain(|at| at[1] != 2);
    });
    is_rejected(&with("false", "holds", json!([[0, 0]])), "position-start");
    is_rejected(&with("true", "fails", json!([[0, 0]])), "position-start");
    is_rejected(&with("<a>false", "holds", json!([[1, 1], [0, 0]])), "position-follows");
}

#[test]
fn the_claim_must_fit() {
    let valid = answer("a.b", "<a>true");
    rejects(&valid, "claim-verdict", |stored| stored["claim"]["verdict"] = json!("fails"));
    rejects(&valid, "claim-verdict", |stored| stored["claim"]["verdict"] = json!("unknown"));
    rejects(&valid, "claim-subjects", |stored| stored["claim"]["subjects"][1] = json!("rx:a"));
    rejects(&valid, "claim-subjects", |stored| stored["claim"]["subjects"][0] = json!("mcf:true"));
    rejects(&valid, "claim-subjects", |stored| {
        stored["claim"]["subjects"][1] = json!("mcf:% false\n<a>true")
    });
    rejects(&valid, "claim-field", |stored| stored["claim"]["equivalence"] = json!("weak"));
    rejects(&valid, "position-follows", |stored| stored["claim"]["tau"] = json!(["a"]));
    rejects(&valid, "claim-kind", |stored| stored["evidence"] = json!({"values": "renamed"}));
}

#[test]
fn the_sentence_tells_long_formulas_apart() {
    let sentence = |last: &str| {
        let formula = format!("{}{last}", "true && ".repeat(60));
        check(&answer(LOOP, &formula)).unwrap().to_string()
    };
    assert_ne!(sentence("<a>true"), sentence("[a]true"));
}
