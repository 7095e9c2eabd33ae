//! Coq confirms claims about finite terms, and refuses altered ones.

use fastrand::Rng;

use crate::common::lts::Lts;
use crate::coq::Export;
use crate::naive::Process;
use crate::{ACCEPTING, random};

#[test]
fn kleene() {
    let figure = Lts::new("0 a 1, 1 b 0", &[0, 1]).dot();
    Export::with_files(&[("g.dot", &figure)], &["kleene", "g.dot"])
        .assert_proves("isomorphic (Tsp.graph result) g")
        .assert_refuses("Claim.v", "Tsp.Prefix \"b\"", "Tsp.Prefix \"a\"")
        .assert_refuses("Evidence.v", "image : list (N) := [0; 1]", "image : list (N) := [1; 0]");
    Export::new(&["kleene", "tsp:X = \"*) \\\" (*\".X + b  init X", "--sequencing"])
        .assert_proves("isomorphic (Tsp.graph result) (Tsp.graph g)");
}

#[test]
fn sequencing_waits() {
    Export::new(&["equiv", "tsp:(a.1 + 1) ; b.1", "tsp:a.b"])
        .assert_proves("bisimilar (Tsp.graph g) (Tsp.graph h)")
        .assert_refuses("Claim.v", "Tsp.Sequence", "Tsp.Product");
}

/// Coq has a semantics of its own, which must give the same graphs.
#[test]
fn random_terms() {
    let mut rng = Rng::with_seed(1);
    let terms = std::iter::repeat_with(|| random::term(&mut rng, 12, &["+", ".", ";", "*;"], &[]));
    let consistent =
        terms.filter(|term| Process::parse(&format!("tsp:{term}")).is_consistent().unwrap());
    let summands: Vec<String> = consistent.take(150).map(|term| format!("go.({term})")).collect();
    let term = format!("tsp:{}", summands.join(" + "));
    Export::new(&["equiv", &term, &term]).assert_proves("bisimilar (Tsp.graph g) (Tsp.graph h)");
}

#[test]
fn pushdown_has_no_export() {
    let refusal = Export::attempt("coq", &[], &["pushdown", ACCEPTING]).err().unwrap();
    assert!(refusal.contains("has no export to Coq"), "{refusal}");
}
