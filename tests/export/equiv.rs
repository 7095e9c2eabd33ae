//! Both verdicts of `equiv`, in Coq.

use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::coq::Export;
use crate::{doubling, graph};

const ONCE: (&str, &str) = ("once.aut", "des (0,1,1)\n(0,\"a\",0)\n");
const TWICE: (&str, &str) = ("twice.aut", "des (0,2,2)\n(0,\"a\",1)\n(1,\"a\",0)\n");

/// From fine to coarse, each with its name in Coq.
const SPECTRUM: [(&str, &str); 6] = [
    ("isomorphism", "isomorphic"),
    ("strong", "bisimilar"),
    ("dp-branching", "dp_branching_bisimilar"),
    ("branching", "branching_bisimilar"),
    ("weak", "weakly_bisimilar"),
    ("language", "language_equivalent"),
];

/// A "no" comes with its formula, unless a word or the shapes refute it.
fn refuted(relation: &str, sides: &str) -> String {
    format!("~ {relation} {sides} /\\ distinguishes difference {sides}")
}

fn compare(equivalence: &str, left: &str, right: &str) -> Export {
    Export::new(&["equiv", left, right, "-e", equivalence])
}

#[test]
fn bisimilar_files() {
    Export::with_files(&[ONCE, TWICE], &["equiv", "once.aut", "twice.aut"])
        .assert_proves("bisimilar g h")
        .assert_refuses("Claim.v", "(1, \"a\", 0)", "(1, \"b\", 0)")
        .assert_refuses("Claim.v", "accepting := []", "accepting := [0]")
        .assert_refuses("Evidence.v", "[0; 0]", "[0; 1]");
}

#[test]
fn a_claim_about_expressions_is_about_their_interpretation() {
    let export = compare("strong", "(a + b)*", "(a*.b*)*");
    export
        .assert_proves("bisimilar (interpretation e) (interpretation f)")
        .assert_refuses("Claim.v", "Star (Act \"a\" + Act \"b\")", "Act \"a\" + Act \"b\"")
        .assert_refuses("Evidence.v", "(1, \"b\", 1)", "(1, \"a\", 1)");
    let error = export.error_with("Claim.v", "claim : bisimilar", "claim : isomorphic");
    assert!(error.contains("is expected to have type"), "{error}");
}

#[test]
fn a_formula_refutes() {
    compare("strong", "a.(b + c)", "a.b + a.c")
        .assert_proves(&refuted("bisimilar", "(interpretation e) (interpretation f)"));
    compare("strong", &graph("0 a 1, 1 b 2", &[]), &graph("0 a 1, 1 c 2", &[]))
        .assert_proves(&refuted("bisimilar", "g h"))
        .assert_refuses("Claim.v", "(1, \"c\", 2)", "(1, \"b\", 2)")
        .assert_refuses("Claim.v", "(0, \"a\", 1)", "(0, \"b\", 1)");
    let export = compare("strong", &graph("0 a 1", &[]), &graph("0 b 1", &[]));
    let error = export.error_with("Claim.v", "Diamond \"a\" Top", "Diamond \"c\" Top");
    assert!(error.contains("distinguishes difference"), "{error}");
}

#[test]
fn a_formula_of_any_depth_is_stated() {
    let [left, right] = [400, 401].map(|length| {
        graph(&String::from_iter((0..length).map(|s| format!("{s} a {},", s + 1))), &[])
    });
    let export = compare("strong", &left, &right);
    export.assert_proves(&refuted("bisimilar", "g h"));
    assert!(export.read("Subjects.v").contains("Notation difference := (formula_of operators)."));
}

#[test]
fn a_file_keeps_its_own_numbers_and_labels() {
    let file =
        "des (7,4,4000000000)\n(7,\"c(1)\",3999999999)\n(3999999999,a,7)\n(7,i,7)\n(2,b,7)\n";
    let command = ["equiv", "g.aut", "once.aut", "-e", "branching", "--tau", "c,i"];
    let export = Export::with_files(&[("g.aut", file), ONCE], &command);
    export
        .assert_proves("branching_bisimilar (rename g_hiding g) h")
        .assert_refuses("Claim.v", "(7, \"c(1)\", 3999999999)", "(7, \"c(1)\", 3999999998)")
        .assert_refuses("Claim.v", "(\"i\", \"tau\")", "(\"i\", \"a\")");
    let digest = format!("{:x}", <sha2::Sha256 as sha2::Digest>::digest(file));
    assert_eq!(export.read("Claim.v").matches(&digest).count(), 2);

    let named = "digraph { __start0 -> idle; idle -> busy [label=a]; busy -> idle [label=a]; }";
    let export = Export::with_files(&[("g.dot", named), ONCE], &["equiv", "g.dot", "once.aut"]);
    export.assert_proves("bisimilar g h");
    assert!(export.read("Claim.v").contains("g_names : list (string) := [\"idle\"; \"busy\"]"));
}

#[test]
fn a_refutation_needs_no_formula() {
    let [left, right] = ["0 a 1, 1 tau 1", "0 a 1, 1 b 1"].map(|graph| Lts::new(graph, &[]).aut());
    for (equivalence, name) in &SPECTRUM[..4] {
        let export = Export::new(&["equiv", &left, &right, "-e", equivalence, "--max-steps", "0"]);
        export.assert_proves(&format!("~ {name} g h"));
    }
}

#[test]
fn a_weak_refutation_needs_no_formula() {
    let [left, right] = ["a.tau.a.a.(b+tau.c).a.a", "a.a.a.(b+tau.c).a.a.a"];
    let export = Export::new(&["equiv", left, right, "-e", "weak", "--max-steps", "60"]);
    export.assert_proves("~ weakly_bisimilar (interpretation e) (interpretation f)");
}

#[test]
fn each_equivalence_holds_where_the_finer_one_fails() {
    // Each pair, and a change to the second graph that makes the whole claim false either way.
    let cases = [
        (
            "0 a 0",
            "0 a 1, 1 a 0",
            ["(1, \"a\", 0)", "(1, \"b\", 0)"],
            ["(0, \"a\", 1)", "(0, \"a\", 0)"],
        ),
        (
            "0 a 1",
            "0 tau 1, 1 a 2",
            ["(0, \"tau\", 1)", "(0, \"tau\", 1); (0, \"tau\", 0)"],
            [
                "initial := 0; accepting := []; transitions :=\n  [(0, \"tau\"",
                "initial := 1; accepting := []; transitions :=\n  [(0, \"tau\"",
            ],
        ),
        (
            "0 a 1",
            "0 tau 0, 0 a 1",
            ["(0, \"tau\", 0)", "(0, \"tau\", 1)"],
            ["; (0, \"tau\", 0)", ""],
        ),
        (
            "0 a 1, 1 b 3, 1 tau 2, 2 c 3",
            "0 a 1, 0 a 2, 1 b 3, 1 tau 2, 2 c 3",
            ["(0, \"a\", 2)", "(0, \"a\", 3)"],
            ["(0, \"a\", 2); ", ""],
        ),
    ];
    for (index, (left, right, unequal, too_equal)) in cases.into_iter().enumerate() {
        let (fails, holds) = (SPECTRUM[index].1, SPECTRUM[index + 1].1);
        let no = if index == 0 { format!("~ {fails} g h") } else { refuted(fails, "g h") };
        compare("all", &graph(left, &[]), &graph(right, &[]))
            .assert_proves(&format!("{holds} g h /\\ {no}"))
            .assert_refuses("Claim.v", unequal[0], unequal[1])
            .assert_refuses("Claim.v", too_equal[0], too_equal[1]);
    }
    compare("all", &graph("0 a 1", &[1]), &graph("0 a 1, 0 a 2", &[1]))
        .assert_proves(&format!(
            "language_equivalent g h /\\ {}",
            refuted("weakly_bisimilar", "g h")
        ))
        .assert_refuses("Claim.v", "(0, \"a\", 2)", "(0, \"b\", 1)")
        .assert_refuses("Claim.v", "(0, \"a\", 2)", "(0, \"a\", 1)");
}

#[test]
fn the_ends_of_the_spectrum() {
    compare("all", &graph("0 a 1, 0 b 2", &[2]), &graph("0 a 2, 0 b 1", &[1]))
        .assert_proves("isomorphic g h")
        .assert_refuses("Evidence.v", "[0; 2; 1]", "[0; 1; 2]");
    compare("all", &graph("0 a 1, 1 tau 2", &[2]), &graph("0 b 1", &[1]))
        .assert_proves("~ language_equivalent g h")
        .assert_refuses("Claim.v", "(0, \"b\", 1)", "(0, \"a\", 1)")
        .assert_refuses("Evidence.v", "[\"a\"]", "[\"a\"; \"a\"]");
}

#[test]
fn a_map_that_is_not_injective_is_no_isomorphism() {
    let export = compare("isomorphism", &graph("0 a 1, 0 b 2", &[]), &graph("0 a 2, 0 b 1", &[]));
    export.write("Evidence.v", &export.read("Evidence.v").replace("[0; 2; 1]", "[0; 1; 1]"));
    export.assert_refuses("Claim.v", "(0, \"a\", 2)", "(0, \"a\", 1)");
}

#[test]
fn graphs_that_colours_alone_do_not_tell_apart() {
    let hub: String = (1..=6).map(|state| format!("0 b {state},")).collect();
    let ring = graph(&format!("{hub} 1 a 2, 2 a 3, 3 a 4, 4 a 5, 5 a 6, 6 a 1"), &[]);
    let triangles = graph(&format!("{hub} 1 a 2, 2 a 3, 3 a 1, 4 a 5, 5 a 6, 6 a 4"), &[]);
    compare("isomorphism", &ring, &triangles).assert_proves("~ isomorphic g h");
}

#[test]
fn hidden_actions_and_the_compact_interpretation_are_in_the_statement() {
    Export::new(&["equiv", "a.\"c(1)\".b", "a.b", "-e", "branching", "--tau", "c"])
        .assert_proves(
            "branching_bisimilar (rename e_hiding (interpretation e)) (interpretation f)",
        )
        .assert_refuses("Claim.v", "(\"c(1)\", \"tau\")", "(\"c(2)\", \"tau\")");
    Export::new(&["equiv", "a.0.b + b.0.c", "(a + b).0", "-e", "isomorphism", "--compact"])
        .assert_proves("isomorphic (compact_interpretation e) (compact_interpretation f)");
}

#[test]
fn a_term_that_is_small_only_with_sharing_stays_small() {
    let [left, right] = doubling(60);
    let export = compare("strong", &left, &right);
    assert!(export.read("Subjects.v").len() + export.read("Evidence.v").len() < 20_000);
    export.assert_proves("bisimilar (interpretation e) (interpretation f)").assert_refuses(
        "Subjects.v",
        "RProduct 0 1",
        "RProduct 1 0",
    );
}

#[test]
fn random_graphs_get_the_theorem_that_the_definitions_give() {
    for_seeds(10, |rng| {
        let left = Lts::random(rng, 6, &["a", "b", "tau", "tau"]);
        let right = left.relative(rng, &["a", "b", "tau"]);
        let (equivalence, relation) = rng.choice(SPECTRUM).unwrap();
        let sign = if left.is_equivalent(&right, equivalence) { "" } else { "~ " };
        let export = compare(equivalence, &left.subject(), &right.subject());
        assert!(export.statement().starts_with(&format!("{sign}{relation} g h")));
        export.verify().unwrap();
    });
}

#[test]
fn random_expressions_have_the_same_graph_in_coq() {
    for_seeds(6, |rng| {
        let (term, compact) = (Rx::random(rng, 25), rng.bool());
        let (subject, listed) = (term.subject(), term.graph(compact).subject());
        let mut command = vec!["equiv", &subject, &listed, "-e", "isomorphism"];
        command.extend(compact.then_some("--compact"));
        let prefix = if compact { "compact_" } else { "" };
        Export::new(&command).assert_proves(&format!("isomorphic ({prefix}interpretation e) h"));
    });
}
