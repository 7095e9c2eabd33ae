//! Loop elimination and readback, in Coq.

use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::coq::Export;
use crate::graph;

const HOLDS: &str = "LEE g /\\ has_layered_witness g";
const FAILS: &str = "~ LEE g /\\ ~ has_layered_witness g";
const G3: &str = "(a.(c.a + a.(b + b.(a + a)))*).0";
const TRIANGLE: &str = "0 b 1, 0 c 2, 1 a 0, 1 c 2, 2 a 0, 2 b 1";

#[test]
fn a_witness_gives_lee() {
    Export::new(&["lee", &graph("0 a 1, 1 b 0", &[0])])
        .assert_proves(HOLDS)
        .assert_refuses("Claim.v", "accepting := [0]", "accepting := [0; 1]")
        .assert_refuses("Evidence.v", "levels : list (N) := [1; 0]", "levels : list (N) := [0; 0]")
        .assert_refuses("Evidence.v", "levels : list (N) := [1; 0]", "levels : list (N) := [0; 1]")
        .assert_refuses("Evidence.v", "levels : list (N) := [1; 0]", "levels : list (N) := [1]");
    Export::new(&["lee", G3])
        .assert_proves("LEE (interpretation e) /\\ has_layered_witness (interpretation e)");
}

#[test]
fn stuck_states_refute_lee() {
    Export::new(&["lee", &graph("0 a 1, 1 b 0", &[0, 1])])
        .assert_proves(FAILS)
        .assert_refuses("Claim.v", "accepting := [0; 1]", "accepting := [0]")
        .assert_refuses("Evidence.v", "[Some 0; Some 1]", "[None; None]");
    Export::new(&["lee", &graph(TRIANGLE, &[])]).assert_proves(FAILS).assert_refuses(
        "Claim.v",
        "(1, \"c\", 2); ",
        "",
    );
    Export::new(&["lee", "(a.(1 + b))*"])
        .assert_proves("~ LEE (interpretation e) /\\ ~ has_layered_witness (interpretation e)");
}

#[test]
fn random_graphs_get_the_checked_verdict() {
    for_seeds(8, |rng| {
        let subject = Lts::random(rng, 9, &["a", "b"]).subject();
        let verdict =
            crate::common::ask(bisimcert::Kind::Lee, &[&subject], |_| ()).claim().verdict();
        let statement = if verdict == bisimcert::Verdict::Holds { HOLDS } else { FAILS };
        Export::new(&["lee", &subject]).assert_proves(statement);
    });
}

#[test]
fn a_users_levels_are_judged() {
    let audit = |[a, b, c]: [&str; 3]| {
        let edges =
            format!("0 -> 1 [label=\"{a}\"]; 1 -> 0 [label=\"{b}\"]; 0 -> 1 [label=\"{c}\"];");
        let witness = format!("digraph {{ __start0 -> 0; {edges} }}");
        let subject = graph("0 a 1, 1 b 0, 0 c 1", &[]);
        Export::with_files(
            &[("levels.dot", &witness)],
            &["lee", &subject, "--witness", "levels.dot"],
        )
    };
    let levels = "w (with_levels w w_levels)";
    audit(["a [1]", "b", "c [1]"])
        .assert_proves(&format!("isomorphic g w /\\ layered_witness {levels}"))
        .assert_refuses("Claim.v", "[1; 1; 0]", "[1; 0; 0]");
    audit(["a [1]", "b [2]", "c"])
        .assert_proves(&format!(
            "isomorphic g w /\\ witness {levels} /\\ ~ layered_witness {levels}"
        ))
        .assert_refuses("Claim.v", "[1; 0; 2]", "[1; 1; 0]");
    audit(["a [1]", "b", "c"])
        .assert_proves(&format!("isomorphic g w /\\ ~ witness {levels}"))
        .assert_refuses("Claim.v", "[1; 0; 0]", "[1; 1; 0]");
    audit(["a [1]", "b", "d [1]"])
        .assert_proves("~ isomorphic g w /\\ distinguishes difference g w");
}

#[test]
fn a_readback_is_bisimilar_and_in_its_class() {
    let export = Export::new(&["readback", &graph("0 a 1, 1 b 0", &[0])]);
    export
        .assert_proves("bisimilar g (interpretation r) /\\ under_star_one_free r")
        .assert_refuses("Claim.v", "(1, \"b\", 0)", "(1, \"b\", 1)")
        .assert_refuses("Claim.v", "Act \"a\" · Act \"b\"", "Act \"b\" · Act \"a\"");
    export.write(
        "Class.v",
        "From Bisimcert Require Import Expression Terms ClassCheck.\nLocal Open Scope N_scope.\n\
         Example refused : check (plain (Star One)) [ROne; RStar 0] = false.\n\
         Proof. reflexivity. Qed.\n",
    );
    export.compile(Some("Class.v"));
}

#[test]
fn an_exact_readback_is_isomorphic_to_the_collapse() {
    Export::new(&["readback", G3, "--exact"]).assert_proves(
        "bisimilar (interpretation e) (interpretation r) /\\ under_star_one_free r /\\ \
         bisimilar (interpretation e) q /\\ minimal bisimilar q /\\ \
         isomorphic q (compact_interpretation r)",
    );
}

#[test]
fn where_readback_fails_the_collapse_lacks_lee() {
    Export::new(&["readback", &graph(TRIANGLE, &[])]).assert_proves(
        "bisimilar g q /\\ minimal bisimilar q /\\ ~ LEE q /\\ ~ has_layered_witness q",
    );
}

#[test]
fn the_compact_graph_is_an_image_of_the_plain_one_or_is_not() {
    let statement = "functionally_bisimilar (interpretation e) (compact_interpretation e)";
    let compact = |term: &str| Export::new(&["graph", term, "--compact"]);
    compact("a.0.b + b.0.c").assert_proves(statement);
    compact("1.a*.0.b").assert_proves(&format!("~ {statement}"));
}

const NO_EXPRESSION: &str = "forall r, ~ bisimilar g (interpretation r)";

#[test]
fn a_component_that_does_not_peel_refutes_every_expression() {
    let refuted = |transitions: &str, accepting: &[usize]| {
        let export = Export::new(&["readback", &graph(transitions, accepting), "--any"]);
        export.assert_proves(NO_EXPRESSION);
        export
    };
    refuted("0 a 1, 1 b 0", &[0, 1]).assert_refuses("Evidence.v", "[None; None]", "[]");
    // Cuts that keep acceptance as the key, one that makes an exit the key, and one after that.
    refuted("0 a 0, 1 a 0, 2 a 0, 0 b 1, 1 c 2, 2 d 1", &[0, 1, 2]);
    refuted("0 a 1, 1 b 2, 1 c 0, 2 b 1, 2 d 0", &[0]);
    refuted("0 a 1, 1 b 2, 1 c 0, 2 b 3, 2 d 1, 3 b 2, 3 e 1", &[0]);
    refuted("0 a 0, 1 a 0, 2 a 0, 0 b 1, 1 c 2, 2 d 1, 0 e 3, 1 e 3, 2 e 3", &[3]);
    refuted("0 a 0, 1 a 0, 0 b 1, 1 c 2, 2 c 1, 2 a 0", &[0, 1]);
}

#[test]
fn a_table_refutes_every_expression() {
    Export::new(&["readback", &graph(TRIANGLE, &[]), "--any"])
        .assert_proves(NO_EXPRESSION)
        .assert_refuses("Evidence.v", "first_row : list (N) := []", "first_row : list (N) := [0]")
        .assert_refuses("Evidence.v", "part : list (N) := [0; 1; 2]", "part : list (N) := [0; 1]");
    let after_acceptance = "0 a 1, 1 b 2, 1 c 3, 2 a 1, 2 c 3, 3 a 1, 3 b 2, 3 d 4";
    Export::new(&["readback", &graph(after_acceptance, &[0]), "--any", "--derive"])
        .assert_proves(NO_EXPRESSION);
}

#[test]
fn any_expression_is_bisimilar_and_in_no_class() {
    let bisimilar = "bisimilar (interpretation e) (interpretation r)";
    Export::new(&["readback", "(a.(1 + b))*", "--any"]).assert_proves(bisimilar);
    Export::new(&["readback", "(a.(1 + b))*", "--any", "--derive"]).assert_proves(&format!(
        "{bisimilar} /\\ bisimilar (interpretation e) q /\\ minimal bisimilar q /\\ solves Mil r q"
    ));
}
