//! Coq confirms equal and different unfoldings, and refuses altered claims.

use fastrand::Rng;

use crate::UNROLLED;
use crate::coq::Export;
use crate::properties::random;

#[test]
fn equal_unfoldings() {
    Export::new(&["share", UNROLLED])
        .assert_proves("same_unfolding t u")
        .assert_refuses("Claim.v", "(Word \"x\")", "(Word \"f\")")
        .assert_refuses("Evidence.v", "(1, 1); (0, 0)", "(1, 1)");
}

#[test]
fn different_unfoldings() {
    Export::new(&["equiv", r"letrec:\x y. (*) x", r"letrec:\x y. (*) y"])
        .assert_proves("~ same_unfolding t u")
        .assert_refuses("Claim.v", "(Word \"x\")", "(Word \"y\")")
        .assert_refuses("Evidence.v", "Argument", "Function");
}

/// Coq does its own scoping, which must agree with ours, black holes and shadowing included.
#[test]
fn random_terms() {
    let mut rng = Rng::with_seed(1);
    let terms: Vec<String> = (0..40).map(|_| random(&mut rng, 12).to_string()).collect();
    Export::new(&["share", &format!("letrec:{}", terms.join(" "))])
        .assert_proves("same_unfolding t u");
}
