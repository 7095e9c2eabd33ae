//! Each side condition of the rules about finite graphs, broken on its own.

use bisimcert::Kind;
use serde_json::{Value, json};

use crate::common::lts::Lts;
use crate::common::{accepts, is_rejected, rejects};
use crate::properties::answer;

fn graph(transitions: &str, accepting: &[usize]) -> String {
    Lts::new(transitions, accepting).subject()
}

/// A claim about two subjects with evidence of our own choosing.
fn equiv(equivalence: &str, subjects: [&str; 2], verdict: &str, evidence: Value) -> Value {
    let mut certificate = answer(Kind::Equiv, equivalence, &subjects);
    certificate["claim"]["verdict"] = verdict.into();
    let side = if verdict == "holds" { "equivalent" } else { "different" };
    certificate["evidence"]["bisimulation"] = json!({side: evidence});
    certificate
}

fn partition(
    equivalence: &str,
    subjects: [&str; 2],
    blocks: &[u32],
    ranks: &[u32],
    classes: &[u32],
) -> Value {
    equiv(
        equivalence,
        subjects,
        "holds",
        json!({"partition": {"blocks": blocks, "ranks": ranks, "classes": classes}}),
    )
}

/// The claim that a graph is its own minimal quotient, with its states in their order.
fn minimal(equivalence: &str, transitions: &str, start: usize, depths: &[u32]) -> Value {
    let lts = Lts::new(transitions, &[]);
    let subject = lts.subject().replace("__start0 -> 0", &format!("__start0 -> {start}"));
    let mut certificate = answer(Kind::Reduce, equivalence, &[&subject]);
    certificate["claim"]["size"] =
        json!({"states": lts.len(), "transitions": lts.transitions.len()});
    let ranks = vec![0; if equivalence == "strong" { 0 } else { lts.len() }];
    let blocks = Vec::from_iter(0..lts.len());
    let classes = if equivalence == "weak" { blocks.clone() } else { Vec::new() };
    certificate["evidence"]["bisimulation"]["quotient"] = json!({"partition": {"blocks": blocks, "ranks": ranks, "classes": classes}, "depths": depths});
    certificate
}

#[test]
fn strong_partitions() {
    let same = |blocks: &[u32]| partition("strong", ["a.b", "a.b"], blocks, &[], &[]);
    accepts(&same(&[0, 1, 2, 0, 1, 2]));
    is_rejected(&same(&[]), "partition-shape");
    is_rejected(&same(&[0, 1, 2, 0, 1]), "partition-shape");
    is_rejected(&same(&[0, 1, 2, 0, 1, 2, 2]), "partition-shape");
    for huge in [6, (1 << 31) - 1, 1 << 31, u32::MAX] {
        is_rejected(&same(&[0, 1, huge, 0, 1, huge]), "partition-shape");
    }
    is_rejected(&same(&[0, 1, 3, 0, 1, 3]), "block-inhabited");
    is_rejected(&same(&[0, 1, 2, 3, 4, 5]), "starts-related");
    is_rejected(&partition("strong", ["a.b", "a.c"], &[0, 1, 2, 0, 1, 2], &[], &[]), "block-moves");
    is_rejected(&partition("strong", ["a", "a + b"], &[0, 1, 0, 1], &[], &[]), "block-moves");
    is_rejected(&partition("strong", ["a", "a.0"], &[0, 1, 0, 1], &[], &[]), "block-acceptance");
    is_rejected(&partition("strong", ["0", "0"], &[0, 0], &[0, 0], &[]), "partition-shape");
    is_rejected(&partition("strong", ["0", "0"], &[0, 0], &[], &[0]), "partition-shape");
    let rules = ["claim-equivalence", "claim-equivalence", "claim-kind"];
    for (other, rule) in ["isomorphism", "language", "all"].into_iter().zip(rules) {
        let mut certificate = same(&[0, 1, 2, 0, 1, 2]);
        certificate["claim"]["equivalence"] = other.into();
        is_rejected(&certificate, rule);
    }
}

#[test]
fn branching_partitions() {
    let stutter =
        |blocks: &[u32], ranks: &[u32]| partition("branching", ["tau.a", "a"], blocks, ranks, &[]);
    accepts(&stutter(&[0, 0, 1, 0, 1], &[1, 0, 0, 0, 0]));
    is_rejected(&stutter(&[0, 0, 1, 0, 1], &[]), "partition-shape");
    is_rejected(&stutter(&[0, 0, 1, 0, 1], &[1, 0, 1, 0, 1]), "block-inhabited");
    is_rejected(&stutter(&[0, 0, 1, 0, 1], &[1, 1, 0, 0, 0]), "rank-descends");
    is_rejected(&stutter(&[0, 0, 1, 0, 1], &[0, 0, 0, 0, 0]), "anchors-apart");
    // A silent cycle cannot stand in for a move that it never makes.
    let cycle = graph("0 tau 1, 1 tau 0", &[]);
    is_rejected(
        &partition("branching", [&cycle, "a.0"], &[0, 0, 0, 1], &[1, 1, 0, 0], &[]),
        "rank-descends",
    );
    is_rejected(
        &partition("branching", [&cycle, "a.0"], &[0, 0, 0, 1], &[1, 0, 0, 0], &[]),
        "block-moves",
    );
    is_rejected(
        &partition("branching", [&cycle, "1"], &[0, 0, 0], &[1, 0, 0], &[]),
        "block-acceptance",
    );
    // A choice that the silent step throws away.
    let choice = graph("0 tau 1, 0 b 2, 1 a 2", &[2]);
    is_rejected(
        &partition("branching", [&choice, "a"], &[0, 0, 1, 0, 1], &[1, 0, 0, 0, 0], &[]),
        "block-moves",
    );
    is_rejected(
        &partition("branching", ["1 + tau.0", "0"], &[0, 0, 0], &[1, 0, 0], &[]),
        "block-acceptance",
    );
}

#[test]
fn divergence_is_preserved() {
    let cycle = graph("0 tau 1, 1 tau 0", &[]);
    accepts(&partition("branching", [&cycle, "0"], &[0, 0, 0], &[1, 0, 0], &[]));
    is_rejected(
        &partition("dp-branching", [&cycle, "0"], &[0, 0, 0], &[1, 0, 0], &[]),
        "block-moves",
    );
    // The divergence lies before the anchor.
    let early = graph("0 tau 0, 0 tau 1", &[]);
    is_rejected(
        &partition("dp-branching", [&early, "0"], &[0, 0, 0], &[1, 0, 0], &[]),
        "block-moves",
    );
    accepts(&partition(
        "dp-branching",
        [&cycle, &graph("0 tau 0", &[])],
        &[0, 0, 0],
        &[1, 0, 0],
        &[],
    ));
}

#[test]
fn weak_partitions() {
    let valid = answer(Kind::Equiv, "weak", &["a.(b + tau.c)", "a.(b + tau.c) + a.c"]);
    fn classes(certificate: &mut Value) -> &mut Vec<Value> {
        certificate["evidence"]["bisimulation"]["equivalent"]["partition"]["classes"]
            .as_array_mut()
            .unwrap()
    }
    rejects(&valid, "partition-shape", |c| classes(c).clear());
    rejects(&valid, "partition-shape", |c| c["claim"]["equivalence"] = "branching".into());
    rejects(&valid, "starts-related", |c| {
        *classes(c) = (0..classes(c).len()).map(Value::from).collect()
    });
    is_rejected(
        &partition("weak", ["a.0", "b.0"], &[0, 1, 2, 1], &[0; 4], &[0, 1, 0]),
        "block-moves",
    );
    is_rejected(&partition("weak", ["0", "1"], &[0, 1], &[0; 2], &[0, 0]), "block-acceptance");
}

#[test]
fn minimality() {
    accepts(&minimal("strong", "1 a 0, 2 a 1", 2, &[1, 2]));
    is_rejected(&minimal("strong", "1 a 0, 2 a 1", 2, &[1]), "line-shape");
    is_rejected(&minimal("strong", "1 a 0, 2 a 1", 2, &[1, 0]), "line-shape");
    is_rejected(&minimal("strong", "1 a 0, 2 a 1", 2, &[1, 1]), "line-rises");
    is_rejected(&minimal("strong", "1 a 0, 2 a 1", 2, &[2, 3]), "line-equal");
    is_rejected(&minimal("strong", "1 a 0, 2 a 1", 2, &[1, u32::MAX]), "line-equal");
    // State 2 has fewer moves than the first of its class, which excuses only a silent step.
    let fewer = "1 a 0, 1 b 0, 2 b 0, 3 c 1, 3 c 2";
    is_rejected(&minimal("strong", fewer, 3, &[1, 2, 1]), "line-equal");
    // Equivalent, with distinct signatures, and yet not minimal.
    for depth in [1, 2, 3, u32::MAX] {
        is_rejected(&minimal("strong", "0 a 1, 1 a 0", 0, &[depth]), "line-rises");
    }
    accepts(&minimal("branching", "1 a 0, 1 tau 0", 1, &[1]));
    is_rejected(&minimal("branching", "0 a 1, 0 tau 1", 0, &[1]), "line-silent");
    is_rejected(&minimal("branching", "1 tau 0", 1, &[1]), "line-inert");
    is_rejected(&minimal("branching", "1 a 0, 2 tau 1, 2 a 0", 2, &[1, 1]), "line-inert");
    is_rejected(&minimal("dp-branching", "0 tau 0, 1 tau 1, 1 tau 0", 1, &[1]), "line-inert");
    is_rejected(&minimal("weak", "1 tau 0", 1, &[1]), "line-rises");
    let valid = answer(Kind::Reduce, "strong", &["a.b + a.b"]);
    rejects(&valid, "quotient-size", |c| c["claim"]["size"]["states"] = 2.into());
    rejects(&valid, "quotient-size", |c| c["claim"]["size"]["transitions"] = 3.into());
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&valid, "claim-subjects", |c| {
        c["claim"]["subjects"] = json!(["rx:a.b + a.b", "rx:c", "rx:d"])
    });
    let written = answer(Kind::Equiv, "strong", &["a.b", "a.c"])["claim"]["subjects"][1].clone();
    rejects(&valid, "map-start", |c| c["claim"]["subjects"].as_array_mut().unwrap().push(written));
}

#[test]
fn weak_minimality() {
    accepts(&minimal("weak", "1 a 0, 1 tau 0, 2 a 1, 2 tau 1", 2, &[1, 2]));
    is_rejected(&minimal("weak", "1 a 0, 1 tau 0, 2 a 1, 2 tau 1", 2, &[1]), "line-shape");
    is_rejected(&minimal("weak", "1 a 0, 1 tau 0, 2 a 1, 2 tau 1", 2, &[1, 3]), "line-equal");
    is_rejected(&minimal("weak", "1 a 0, 2 tau 1", 2, &[1, 2]), "line-rises");
    // Of its six transitions it can spare two, and the claim is about none of them or both.
    let valid = answer(Kind::Reduce, "weak", &["a.(b + c + tau.c) + a.c"]);
    assert_eq!(valid["claim"]["size"], json!({"states": 4, "transitions": 4}));
    for wrong in [3, 5, 7] {
        rejects(&valid, "quotient-size", |c| c["claim"]["size"]["transitions"] = wrong.into());
    }
}

#[test]
fn formulas() {
    let formula = |equivalence: &str, subjects, rows: Value| {
        equiv(equivalence, subjects, "fails", json!({"formula": rows}))
    };
    let can_a = json!([{"and": []}, {"diamond": ["a", 0]}]);
    accepts(&formula("strong", ["a", "b"], can_a.clone()));
    is_rejected(&formula("strong", ["a", "b"], json!([])), "formula-shape");
    is_rejected(&formula("strong", ["a", "b"], json!([{"not": 0}])), "formula-shape");
    is_rejected(
        &formula("strong", ["a", "b"], json!([{"diamond": ["a", 1]}, {"and": []}])),
        "formula-shape",
    );
    is_rejected(&formula("strong", ["b", "a"], can_a.clone()), "formula-left");
    is_rejected(&formula("strong", ["a", "a + b"], can_a.clone()), "formula-right");
    // Each of these is true of the one and false of the other, but sees more than it may.
    for equivalence in ["dp-branching", "branching", "weak", "language"] {
        is_rejected(&formula(equivalence, ["a", "tau.a"], can_a.clone()), "formula-operator");
        is_rejected(&formula(equivalence, ["1", "tau"], json!(["accepts"])), "formula-operator");
    }
    accepts(&formula("weak", ["1", "0"], json!(["weak-accepts", {"weak-diamond": ["tau", 0]}])));
    accepts(&formula("weak", ["tau.tau.tau.tau", "tau.tau.0"], json!(["weak-accepts"])));
    let diverges = json!([{"and": []}, {"diverges": 0}]);
    accepts(&formula("dp-branching", ["tau*", "1"], diverges.clone()));
    is_rejected(&formula("branching", ["tau*", "1"], diverges), "formula-operator");
    let until = json!([{"and": []}, {"until": {"before": 0, "action": "a", "after": 0}}]);
    is_rejected(&formula("weak", ["a", "b"], until), "formula-operator");
    is_rejected(&formula("strong", ["1", "0"], json!(["weak-accepts"])), "formula-operator");
}

#[test]
fn quotients_that_refute() {
    let apart = |equivalence: &str,
                 subjects,
                 blocks: &[u32],
                 ranks: &[u32],
                 classes: &[u32],
                 depths: &[u32]| {
        let partition = json!({"blocks": blocks, "ranks": ranks, "classes": classes});
        equiv(
            equivalence,
            subjects,
            "fails",
            json!({"apart": {"partition": partition, "depths": depths}}),
        )
    };
    for equivalence in ["strong", "isomorphism"] {
        accepts(&apart(equivalence, ["tau.0", "0"], &[1, 0, 0], &[], &[], &[1]));
    }
    accepts(&apart("weak", ["a.0", "0"], &[1, 0, 0], &[0; 3], &[0, 1], &[1]));
    is_rejected(&apart("strong", ["a.0", "a.0"], &[1, 0, 1, 0], &[], &[], &[1]), "starts-apart");
    // The blocks of the starts differ, but not their classes.
    is_rejected(&apart("weak", ["0", "0"], &[0, 1], &[0; 2], &[0, 0], &[]), "starts-apart");
    is_rejected(&apart("strong", ["0", "0"], &[0, 1], &[], &[], &[1]), "line-rises");
    is_rejected(&apart("branching", ["tau.0", "0"], &[1, 0, 0], &[0; 3], &[], &[1]), "line-inert");
    is_rejected(&apart("strong", ["a.0", "a.0"], &[1, 0, 0, 0], &[], &[], &[1]), "block-moves");
    is_rejected(&apart("language", ["a.0", "0"], &[1, 0, 0], &[], &[], &[1]), "claim-equivalence");
}

#[test]
fn languages() {
    let word = |equivalence: &str, subjects, word: &[&str]| {
        equiv(equivalence, subjects, "fails", json!({"word": word}))
    };
    accepts(&word("language", ["a.tau.b", "a"], &["a", "b"]));
    is_rejected(&word("language", ["a.b", "a"], &["b"]), "word-separates");
    is_rejected(&word("language", ["a", "a + b"], &["a"]), "word-separates");
    is_rejected(&word("language", ["tau", "1"], &["tau"]), "word-visible");
    is_rejected(&word("strong", ["a", "b"], &["a"]), "claim-equivalence");

    let subsets = |subjects, pairs: Value| {
        equiv(
            "language",
            subjects,
            "holds",
            json!({"subsets": {"blocks": [0, 1, 2, 3, 4, 5], "pairs": pairs}}),
        )
    };
    accepts(&subsets(["a.b", "a.b"], json!([[[0], [3]], [[1], [4]], [[2], [5]]])));
    is_rejected(&subsets(["a.b", "a.b"], json!([])), "starts-related");
    is_rejected(&subsets(["a.b", "a.b"], json!([[[0], [3]], [[1], [4]]])), "subsets-moves");
    is_rejected(
        &subsets(["a.b", "a.c"], json!([[[0], [3]], [[1], [4]], [[2], [5]]])),
        "subsets-moves",
    );
    is_rejected(
        &subsets(["a.b", "a.b.0"], json!([[[0], [3]], [[1], [4]], [[2], [5]]])),
        "subsets-acceptance",
    );
    is_rejected(&subsets(["a.b", "a.b"], json!([[[0], [6]]])), "subsets-shape");
    is_rejected(&subsets(["a.b", "a.b"], json!([[[0, 0], [0]], [[0], [3]]])), "subsets-shape");
}

#[test]
fn isomorphisms() {
    let bijection = |subjects, image: &[u32]| {
        equiv("isomorphism", subjects, "holds", json!({"bijection": image}))
    };
    accepts(&bijection(["a.b", "a.b"], &[0, 1, 2]));
    for image in [&[0, 1][..], &[0, 1, 1], &[0, 1, 3], &[0, 1, 2, 2]] {
        is_rejected(&bijection(["a.b", "a.b"], image), "bijection");
    }
    is_rejected(&bijection(["0", "a.0"], &[0]), "bijection");
    is_rejected(&bijection(["a.b", "a.b"], &[1, 0, 2]), "map-start");
    is_rejected(&bijection(["a", "a.0"], &[0, 1]), "map-acceptance");
    is_rejected(&bijection(["a", "b"], &[0, 1]), "map-moves");
    is_rejected(&bijection(["a", "a + b"], &[0, 1]), "map-moves");

    // Colours alone do not tell a hexagon from two triangles.
    let spokes = "0 a 1, 0 a 2, 0 a 3, 0 a 4, 0 a 5, 0 a 6, 1 b 2, 2 b 3, 4 b 5, 5 b 6";
    let (hexagon, triangles) = (
        graph(&format!("{spokes}, 3 b 4, 6 b 1"), &[]),
        graph(&format!("{spokes}, 3 b 1, 6 b 4"), &[]),
    );
    let choices = |subjects, choices: &[u32]| {
        equiv("isomorphism", subjects, "fails", json!({"choices": choices}))
    };
    assert_eq!(
        answer(Kind::Equiv, "isomorphism", &[&hexagon, &triangles]),
        choices([&hexagon, &triangles], &[1])
    );
    for bad in [&[][..], &[1, 1], &[7], &[0]] {
        is_rejected(&choices([&hexagon, &triangles], bad), "choices-complete");
    }
    is_rejected(&choices([&hexagon, &hexagon], &[1; 50]), "choices-complete");
}

#[test]
fn spectra() {
    let valid = answer(Kind::Equiv, "all", &["a.tau.b", "a.b"]);
    assert_eq!(valid["claim"]["finest"], "dp-branching");
    for side in ["finest", "failing"] {
        rejects(&valid, "spectrum", |c| {
            c["evidence"]["refinement"]["spectrum"]["chain"]["spectrum"][side] = Value::Null
        });
    }
    rejects(&valid, "claim-field", |c| c["claim"]["equivalence"] = "branching".into());
    rejects(&valid, "formula-operator", |c| c["claim"]["finest"] = "branching".into());
    rejects(&valid, "partition-shape", |c| c["claim"]["finest"] = "strong".into());
    rejects(&valid, "claim-equivalence", |c| c["claim"]["finest"] = "all".into());
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
}
