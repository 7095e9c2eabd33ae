//! Coq confirms claims about finite terms, and refuses altered ones.

use fastrand::Rng;

use crate::common::lts::Lts;
use crate::coq::Export;
use crate::naive::Process;
use crate::{ACCEPTING, AUTOMATON, alike, random};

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

/// Few states, so that no time goes into a search for finite graphs.
fn equiv<'a>(arguments: &[&'a str]) -> Vec<&'a str> {
    [&["equiv", "--max-states", "50"], arguments].concat()
}

const COUNTER: &str = "tsp:X = a.(X ; b) + c  init X";

#[test]
fn a_base_proves_bisimilarity() {
    Export::new(&equiv(&[COUNTER, "tsp:X = c + a.(X ; B)  B = b + b  init X"]))
        .assert_proves("bisimilar (Tsp.graph g) (Tsp.graph h)")
        .assert_refuses("Claim.v", "Tsp.Sequence", "Tsp.Product")
        .assert_refuses("Claim.v", "Tsp.Prefix \"c\" Tsp.One", "Tsp.Signal \"d\" Tsp.One")
        .assert_refuses("Evidence.v", "Then true", "Then false");
    Export::new(&equiv(&["tsp:X = a.(X ; b) *; c  init X", "tsp:X = c + a.(X ; b ; X)  init X"]))
        .assert_proves("bisimilar (Tsp.graph g) (Tsp.graph h)");
}

#[test]
fn a_base_relates_a_specification_to_a_finite_graph() {
    let forgetful = "tsp:T = 1 + a.(T . T) + b.T  init T";
    Export::new(&equiv(&["(a + b)*", forgetful]))
        .assert_proves("bisimilar (interpretation e) (Tsp.graph h)");
    let graph = Lts::new("0 a 1, 1 a 0, 0 tau 0, 1 tau 1", &[0, 1]).dot();
    for (sense, name) in [
        ("dp-branching", "dp_branching_bisimilar"),
        ("branching", "branching_bisimilar"),
        ("weak", "weakly_bisimilar"),
        ("language", "language_equivalent"),
    ] {
        let command = equiv(&[forgetful, "h.dot", "--tau", "b", "-e", sense]);
        Export::with_files(&[("h.dot", &graph)], &command)
            .assert_proves(&format!("{name} (rename g_hiding (Tsp.graph g)) h"));
    }
}

#[test]
fn random_bases() {
    let mut rng = Rng::with_seed(1);
    let count = std::env::var("BISIMCERT_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for _ in 0..6 * count {
        let [left, right] = alike::pair(&mut rng);
        Export::new(&equiv(&[&left, &right]))
            .assert_proves("bisimilar (Tsp.graph g) (Tsp.graph h)");
    }
}

#[test]
fn other_claims_are_refused_by_name() {
    let slow = "tsp:X = a.tau.(X ; b) + c  init X";
    for (command, cause) in [
        (vec!["pushdown", ACCEPTING], "a claim about a pushdown automaton"),
        (
            equiv(&["tsp:T = 1 + a.(T . T)  init T", "pda:init q  accept q  q [] -a-> q []"]),
            "automaton",
        ),
        (equiv(&[ACCEPTING, AUTOMATON]), "rests on a schema"),
        (equiv(&[slow, COUNTER, "-e", "weak"]), "reads `a.tau.x` as `a.x`"),
        (equiv(&[slow, "tsp:X = a.(X ; d) + c  init X", "-e", "weak"]), "a refutation"),
    ] {
        let refusal = Export::attempt("coq", &[], &command).err().unwrap();
        assert!(refusal.contains(cause) && refusal.contains("has no export to Coq"), "{refusal}");
    }
}
