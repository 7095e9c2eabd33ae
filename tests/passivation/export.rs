//! Coq proves the exported claims, and refuses them once they are altered.

use crate::coq::Export;

const EXAMPLE_1: [&str; 3] = ["equiv", "hop:m.0 | !a[m.0] | !a[0]", "hop:!a[m.0] | !a[0]"];

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn a_relation_proves_bisimilarity() {
    Export::new(&EXAMPLE_1)
        .assert_proves("normal_bisimilar Strongly t u")
        .assert_refuses("Claim.v", "<{ \"m\" · ∅ |", "<{ \"n\" · ∅ |")
        .assert_refuses("Evidence.v", "Locality", "Input");
}

#[test]
fn triggers_are_renamed_and_silent_steps_are_followed() {
    let [left, right] =
        ["hop:a(X).a(Y).(tau.X | 'b<Y + Y> | !c(Z).0)", "hop:a(X).tau.a(Y).(!!c(X) | 'b<Y> | X)"];
    Export::new(&["equiv", left, right, "-e", "weak"])
        .assert_proves("normal_bisimilar Weakly t u")
        .assert_refuses("Claim.v", "'\"b\"< #2 >", "'\"b\"< #1 >");
    Export::new(&["equiv", "hop:tau.!tau.m", "hop:!tau.m", "-e", "weak"])
        .assert_proves("normal_bisimilar Weakly t u");
}

#[test]
fn a_strategy_proves_the_negation() {
    let command = ["equiv", "hop:b(X).(X | !a[X] | !a[0])", "hop:b(X).(!a[X] | !a[0])"];
    Export::new(&command)
        .assert_proves("~ normal_bisimilar Strongly t u")
        .assert_refuses("Claim.v", "(#1 |", "(∅ |")
        .assert_refuses("Evidence.v", ", 0)", ", 9)");
    let talking = [
        "equiv",
        "hop:!(ü' | 'ü') | a[tau.k] | a(X).X",
        "hop:!ü' | !'ü' | a[k] | a(X).(X | X)",
        "-e",
        "weak",
    ];
    Export::new(&talking).assert_proves("~ normal_bisimilar Weakly t u");
}

#[test]
fn a_closure_proves_that_no_closed_pair_is_added() {
    let statement = |strength| {
        format!(
            "forall t u, howe {strength} F t u -> closed t -> closed u -> normal_bisimilar {strength} t u"
        )
    };
    Export::new(&words("howe --size 3 --channels a --names m --variables X,Y"))
        .assert_proves(&statement("Strongly"))
        .assert_refuses("Claim.v", "AllTerms 3", "AllTerms 4")
        .assert_refuses("Evidence.v", "(Inert, (0, []))", "(Inert, (1, []))");
    Export::with_files(&[("terms", "tau + X\n0 + X\nm.tau")], &words("howe --terms terms -e weak"))
        .assert_proves(&statement("Weakly"))
        .assert_refuses("Evidence.v", "[1]))", "[]))");
}

#[test]
fn a_counterexample_proves_that_one_is() {
    let statement =
        "exists t u, howe Weakly F t u /\\ closed t /\\ closed u /\\ ~ normal_bisimilar Weakly t u";
    Export::new(&words("howe --size 5 --channels a --names m -e weak"))
        .assert_proves(statement)
        .assert_refuses("Claim.v", "AllTerms 5", "AllTerms 4")
        .assert_refuses("Claim.v", "; Choice]", "]");
    Export::with_files(
        &[("terms", "a(X).(tau + X)\na(X).X\n0 + X")],
        &words("howe --terms terms -e weak"),
    )
    .assert_proves(statement);
}

#[test]
fn other_claims_are_refused() {
    let cases = [
        ("equiv hopi:m hopi:n", "a claim about HOπP"),
        ("equiv hop:m.m.m.m.n hop:m.m.m.m.k --max-positions 2 --max-depth 2", "a bounded claim"),
        ("equiv hop:!tau.m.m hop:!m -e weak --max-positions 30", "rests on a chain"),
        ("equiv hop:m rx:m.0", "the graph of a higher-order process"),
        ("howe --relation pairs", "a given relation"),
    ];
    for (line, cause) in cases {
        let error = Export::attempt("coq", &[("pairs", "m ~ n")], &words(line)).err().unwrap();
        assert!(error.contains(cause) && error.contains("no export to Coq"), "{error}");
    }
}
