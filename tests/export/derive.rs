//! Derivations in Coq, and their absence.

use crate::common::for_seeds;
use crate::common::rx::Rx;
use crate::coq::Export;
use crate::{doubling, graph};

fn derive(system: &str, left: &str, right: &str) -> Export {
    Export::new(&["derive", left, right, "--system", system])
}

/// The same evidence, for a claim about another system.
#[track_caller]
fn assert_needs(export: &Export, system: &str, weaker: &str) {
    let text = export.read("Claim.v");
    export.assert_refuses(
        "Claim.v",
        &text,
        &text.replace(&format!(" {system} "), &format!(" {weaker} ")),
    );
}

#[test]
fn a_derivation_in_mil_gives_bisimilarity_too() {
    let export = derive("mil", "a*.a*", "a*");
    export
        .assert_proves("derivable Mil e f")
        .assert_refuses(
            "Claim.v",
            "f : expression := Star (Act \"a\")",
            "f : expression := Act \"a\"",
        )
        .assert_refuses("Evidence.v", "StarUnfold", "StarOne")
        .assert_refuses("Evidence.v", "Sym 1", "Sym 0");
    let corollary = "claim_by_soundness : bisimilar (interpretation e) (interpretation f).";
    assert!(export.read("Claim.v").contains(corollary));
    assert_needs(&export, "Mil", "MilMinus");
}

#[test]
fn the_rules_of_other_systems_stay_out_of_mil() {
    let export = derive("salomaa", "a.(b + c) + d.0", "a.b + a.c");
    assert_needs(export.assert_proves("derivable Salomaa e f"), "Salomaa", "Mil");
    let export = derive("mil-usp", "(a + b)*", "(a*.b*)*");
    assert_needs(export.assert_proves("derivable MilUsp e f"), "MilUsp", "Mil");
}

#[test]
fn rsp_needs_a_body_that_does_not_accept() {
    // 1 = 1.1 + 0 is derivable, and the rule would make 1 = 1*.0 of it.
    let export = derive("mil", "a + a", "a");
    export.write(
        "Unguarded.v",
        "From Bisimcert Require Import Milner Terms DerivationCheck.\nLocal Open Scope N_scope.\n\
         Definition rows := [ROne; RZero; RProduct 0 0; RSum 2 1; RStar 0; RProduct 4 1].\n\
         Definition steps := [SumZero 2; LeftOne 0; Trans 2 1; Sym 1; Rsp 1 0 1].\n\
         Example only_the_last_fails :\n\
           map (conclusions Mil (load rows) steps) [3; 4] = [Some (0, 3); None].\n\
         Proof. vm_compute. reflexivity. Qed.\n",
    );
    export.compile(Some("Unguarded.v"));
}

#[test]
fn soundness_refutes_derivability() {
    derive("mil", "a.(b + c)", "a.b + a.c").assert_proves(
        "~ derivable Mil e f /\\ ~ bisimilar (interpretation e) (interpretation f) /\\ \
         distinguishes difference (interpretation e) (interpretation f)",
    );
    derive("salomaa", "a.tau", "a")
        .assert_proves(
            "~ derivable Salomaa e f /\\ ~ same_words (interpretation e) (interpretation f)",
        )
        .assert_refuses("Evidence.v", "[\"a\"]", "[\"tau\"]");
}

#[test]
fn an_expression_equals_its_readback() {
    Export::new(&["derive", "(a + a.1)*.b"])
        .assert_proves("derivable Mil e r /\\ under_star_one_free r");
}

#[test]
fn a_readback_solves_the_equations_of_the_collapse() {
    Export::new(&["readback", &graph("0 a 1, 1 b 0, 1 c 2", &[2]), "--derive"])
        .assert_proves(
            "bisimilar g (interpretation r) /\\ under_star_one_free r /\\ bisimilar g q /\\ \
             minimal bisimilar q /\\ solves MilMinus r q",
        )
        .assert_refuses("Evidence.v", "equations : list (N) := [", "equations : list (N) := [0; ");
}

#[test]
fn shared_terms_stay_shared() {
    let [left, right] = doubling(60);
    derive("mil", &left, &right).assert_proves("derivable Mil e f");
}

#[test]
fn random_derivations() {
    for_seeds(6, |rng| {
        let term = Rx::random(rng, 20);
        let (system, name) =
            rng.choice([("mil", "Mil"), ("mil-usp", "MilUsp"), ("salomaa", "Salomaa")]).unwrap();
        derive(system, &term.subject(), &term.unfolded().rewritten(rng).subject())
            .assert_proves(&format!("derivable {name} e f"));
    });
}
