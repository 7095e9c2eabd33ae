//! Quotients in Coq: equivalent, and minimal.

use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::coq::Export;
use crate::graph;

const BISIMILARITIES: [(&str, &str); 4] = [
    ("strong", "bisimilar"),
    ("dp-branching", "dp_branching_bisimilar"),
    ("branching", "branching_bisimilar"),
    ("weak", "weakly_bisimilar"),
];

fn statement(relation: &str) -> String {
    format!("{relation} g q /\\ minimal {relation} q")
}

#[test]
fn every_bisimilarity_has_its_quotient() {
    let system = graph("0 a 1, 0 a 2, 1 tau 2, 2 b 3, 2 c 4, 3 tau 3, 4 d 0", &[]);
    for (equivalence, relation) in BISIMILARITIES {
        Export::new(&["reduce", &system, "-e", equivalence])
            .assert_proves(&statement(relation))
            .assert_refuses("Claim.v", "(4, \"d\", 0)", "(4, \"d\", 2)")
            .assert_refuses(
                "Evidence.v",
                "list (splitter) :=",
                "list (splitter) := []. Definition unused :=",
            );
    }
}

/// The states of `0 -a-> 1 -a-> 0` have different signatures if each is a block.
#[test]
fn a_quotient_that_is_not_minimal_is_refused() {
    let export = Export::new(&["reduce", &graph("0 a 1, 1 b 0", &[])]);
    export.assert_proves(&statement("bisimilar"));
    for file in ["Claim.v", "Evidence.v"] {
        export.write(file, &export.read(file).replace("\"b\"", "\"a\""));
    }
    let error = export.verify().unwrap_err();
    assert!(error.contains("ApartCheck.colours"), "{error}");
}

#[test]
fn divergence_does_not_split_for_plain_branching_bisimilarity() {
    let export =
        Export::new(&["reduce", &graph("0 a 1, 0 b 2, 1 tau 1", &[]), "-e", "dp-branching"]);
    export.assert_proves(&statement("dp_branching_bisimilar"));
    let lemma = |relation: &str, sense: &str| {
        format!("minimal {relation} q).\n  {{ refine (ApartCheck.all_apart ApartCheck.{sense}")
    };
    let text = export.read("Claim.v");
    let weakened = text
        .replace(
            &lemma("dp_branching_bisimilar", "DpBranching"),
            &lemma("branching_bisimilar", "Branching"),
        )
        .replace("minimal dp_branching_bisimilar", "minimal branching_bisimilar");
    export.assert_refuses("Claim.v", &text, &weakened);
}

#[test]
fn a_long_chain_comes_in_parts() {
    let chain: String =
        (0..1500).map(|state| format!("({state},\"step\",{})\n", state + 1)).collect();
    let file = format!("des (0,1500,1501)\n{chain}");
    let command = ["reduce", "chain.aut", "--out", "small.aut"];
    let export = Export::with_files(&[("chain.aut", &file)], &command);
    export.assert_proves(&statement("bisimilar"));
    assert!(export.read("Claim.v").lines().take(24).any(|line| line.starts_with("Theorem claim")));
}

#[test]
fn random_graphs_reduce() {
    for_seeds(8, |rng| {
        let system = Lts::random(rng, 14, &["a", "b", "tau", "tau"]);
        let (equivalence, relation) = rng.choice(BISIMILARITIES).unwrap();
        Export::new(&["reduce", &system.subject(), "-e", equivalence])
            .assert_proves(&statement(relation));
    });
}
