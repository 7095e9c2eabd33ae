//! `howe`, against a naive closure.

use serde_json::{Value, json};

use crate::common::for_seeds;
use crate::howe;
use crate::naive_howe::Howe;
use crate::term::{Style, read};

/// Whether a stored claim about Howe's closure is true.
pub fn is_true(claim: &Value) -> bool {
    let naive = Howe::of(claim);
    let states =
        |lemma: &str| claim["lemmas"].as_array().is_some_and(|all| all.contains(&json!(lemma)));
    naive.added().is_empty() == (claim["verdict"] != "fails")
        && (!states("simulation") || naive.answers_first_moves(&crate::naive::Naive::of(claim)))
        && (!states("symmetric") || naive.is_symmetric())
        && (!states("substitutive") || claim.get("tests").is_some() || naive.is_substitutive())
}

/// The report has the naive closure's verdict, sizes and lemmas.
#[track_caller]
fn agrees(flags: &str, files: &[(&str, &str)]) -> Value {
    let (report, stored) = howe(flags, files);
    let (claim, naive) = (&stored["claim"], Howe::of(&stored["claim"]));
    assert_eq!(report["terms"], naive.terms.len(), "{claim}");
    assert_eq!(report["verdict"] == "fails", !naive.added().is_empty(), "{claim}");
    if report["verdict"] == "fails" {
        let pair = [0, 1].map(|side| read(report["counterexample"][side].as_str().unwrap()));
        assert!(naive.added().contains(&pair.each_ref()), "{report}");
    } else {
        assert_eq!(report["pairs"], naive.closure.len(), "{claim}");
        let states =
            |lemma: &str| claim["lemmas"].as_array().is_some_and(|all| all.contains(&json!(lemma)));
        assert_eq!(states("symmetric"), naive.is_symmetric(), "{claim}");
        if claim.get("tests").is_none() && !flags.contains("--variables") {
            assert_eq!(states("substitutive"), naive.is_substitutive(), "{claim}");
        }
    }
    report
}

#[test]
fn strong_bisimilarity_is_a_congruence_on_small_terms() {
    let report = agrees("--size 4 --channels a --names m --without replication,output,tau", &[]);
    assert_eq!(report["claim"]["lemmas"], json!(["substitutive", "symmetric", "simulation"]));
    let report = agrees("--size 3 --channels a,b --variables X,Y --without replication", &[]);
    // Putting `Y` for `X` in `a(Y).X` is no instance, since the binder would capture it.
    assert_eq!(report["claim"]["lemmas"], json!(["substitutive", "symmetric", "simulation"]));
}

#[test]
fn weak_bisimilarity_is_one_without_sums() {
    let report = agrees("--size 4 --channels a -e weak --without sum,replication", &[]);
    assert_eq!(report["claim"]["lemmas"], json!(["substitutive", "symmetric", "simulation"]));
}

#[test]
fn with_sums_the_weak_closure_first_adds_open_pairs_and_then_closed_ones() {
    assert_eq!(agrees("--size 4 --names m -e weak --without replication", &[])["verdict"], "holds");
    agrees("--size 5 --names m -e weak --without replication,parallel", &[]);
    // With replication the fragment cannot be classified, but the counterexample is found.
    let (report, _) = howe("--size 7 --channels a --names m -e weak", &[]);
    assert_eq!((&report["pair"], &report["context"]), (&json!(["tau.0", "0"]), &json!("□ + m.0")));
}

#[test]
fn replication_is_classified_where_the_games_are_finite() {
    let (report, _) = howe("--size 3 --channels a --names m", &[]);
    assert_eq!((&report["verdict"], &report["terms"]), (&json!("holds"), &json!(98)));
}

#[test]
fn in_hopi_a_base_that_rests_on_tests_is_not_called_bisimilarity() {
    let tests = "--no-default-tests --input m.n --input 'a(Z).k' --receiver 'a(X).(X | X)' --context 'c[_]'";
    for sense in ["strong", "weak"] {
        let flags = format!(
            "--calculus hopi --size 3 --channels a --names m --without replication -e {sense}"
        );
        assert_eq!(agrees(&format!("{flags} {tests}"), &[])["verdict"], "holds");
        let flags = format!("--calculus hopi --terms terms -e {sense}");
        let terms = [("terms", "new x. (x[X] | x)\na[0]")];
        let report = agrees(&format!("{flags} {tests}"), &terms);
        assert_eq!(report["verdict"], "unknown");
        assert!(
            report["statement"]
                .as_str()
                .unwrap()
                .contains("under the claim's 2 inputs and 2 output tests")
        );
        assert_eq!(howe(&flags, &terms).0["verdict"], "unknown");
    }
    let terms = [("terms", "new x. (x | 'x.m)\ntau.m\nn.tau.m\nn.new x. (x | 'x.m)")];
    assert_eq!(agrees("--calculus hopi --terms terms", &terms)["verdict"], "holds");
}

#[test]
fn a_given_relation_is_tested() {
    let with = |pairs: &str, terms: &str| {
        agrees("--terms terms --relation pairs", &[("terms", terms), ("pairs", pairs)])
    };
    let report = with("m + m ~ m", "a[m]\na[m + m]");
    assert_eq!((&report["verdict"], &report["context"]), (&json!("fails"), &json!("a[□]")));
    let simulates = |report: Value| {
        report["claim"]["lemmas"].as_array().unwrap().contains(&json!("simulation"))
    };
    assert!(!simulates(with("m ~ n", "0")));
    // The targets, such as `b[m + m] | k | trigger` and `b[m] | k | trigger`, leave the fragment.
    let pairs = "m + m ~ m\na(X).(X | k.b[m + m] + 0) ~ a(X).(k.b[m] | X)\nb[m + m] ~ b[m]\nk.b[m + m] ~ k.b[m]";
    assert!(simulates(with(pairs, "0")));
}

#[test]
fn listed_terms_agree_with_the_naive_closure() {
    let style = Style { hopi: false, replication: false };
    for_seeds(12, |rng| {
        let mut lines = Vec::new();
        for _ in 0..4 {
            let term = style.term(rng, 4, &["X"]);
            let terms = [style.variant(rng, &term), style.variant(rng, &term), term];
            lines.extend(terms.map(|term| term.to_string().replace('Y', "X")));
        }
        let sense = rng.choice(["strong", "weak", "weak"]).unwrap();
        agrees(&format!("--terms terms -e {sense}"), &[("terms", &lines.join("\n"))]);
    });
}

#[test]
fn a_sentence_says_no_more_than_one_round_and_names_the_triggers() {
    // No simulation holds the first pair: the second one's targets leave the fragment.
    let pairs = [("pairs", "!m.k ~ !m.l\nk | !m.k ~ l | !m.l")];
    let others = "tau,input,output,locality,parallel,sum";
    let flags = format!("--size 4 --names k,l,m --without {others} --relation pairs");
    let sentence = howe(&flags, &pairs).0["statement"].to_string();
    assert!(sentence.contains("whose own moves are not compared"), "{sentence}");
    assert!(!sentence.contains("simulation"), "{sentence}");

    let terms = "b(X).(('a<tau.0> | X) | a(Y).(Y + m))\nb(X).((X | 'a<0>) | a(Y).(Y + m))";
    let (report, _) = howe("--terms terms -e weak", &[("terms", terms)]);
    assert!(report["statement"].to_string().contains("open terms compared by triggers"));
    assert!(report["reason"].to_string().contains("alike on triggers"), "{report}");
}
