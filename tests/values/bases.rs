//! Bases and words against the definitions, on random input.

use bisimcert::{Certificate, Equivalence, Kind, Question, Verdict};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::forgery::forge;
use crate::common::{ask, for_seeds, kind_of_evidence, stored};
use crate::naive::is_true;
use crate::{alike, briefly, random};

/// Few states, so that no time goes into a search for finite graphs.
fn quickly(question: &mut Question) {
    (question.limits.states, question.limits.depth) = (50, 4);
}

fn compare(pair: &[impl AsRef<str>], equivalence: Equivalence) -> Certificate {
    ask(Kind::Equiv, pair, |question| {
        quickly(question);
        question.equivalence = Some(equivalence);
    })
}

fn evidence(certificate: &Certificate) -> String {
    kind_of_evidence(&stored(certificate))[1].clone()
}

#[test]
fn pairs_that_are_equal_by_construction_are_proved() {
    let counts = std::cell::Cell::new([0; 2]);
    for_seeds(150, |rng| {
        let pair = alike::pair(rng);
        let certificate = compare(&pair, Equivalence::Strong);
        assert_ne!(certificate.claim().verdict(), Verdict::Fails, "{pair:?}");
        let is_unknown = certificate.claim().verdict() == Verdict::Unknown;
        if is_unknown {
            println!("unknown: '{}' '{}'", pair[0], pair[1]);
        }
        counts.set([counts.get()[0] + usize::from(is_unknown), counts.get()[1] + 1]);
    });
    let [unknown, all] = counts.get();
    assert!(100 * unknown <= all, "{unknown} of {all} are unknown");
}

#[test]
fn near_misses_get_true_verdicts() {
    for_seeds(40, |rng| {
        let [left, right] = alike::pair(rng);
        let pair = [left, random::relative(rng, &right)];
        let certificate = ask(Kind::Equiv, &pair, briefly);
        assert!(is_true(&json!(certificate.claim())), "{}", certificate.claim());
    });
}

#[test]
fn each_step_of_the_search_is_needed_somewhere() {
    for pair in [
        // A tail absorbs what is above it.
        [
            "tsp:X = a.(X ; X) + b  U = a.U + b.U  init X ; U",
            "tsp:X = a.(X ; X ; X) + b  U = a.U + b.U  init X ; U",
        ],
        // A top that never ends hides what is below it.
        ["tsp:X = a.(X . X . b) + c.(X . c)  init X", "tsp:X = a.X + c.(X . X . X)  init X"],
        ["tsp:T = 1 + a.(T . T)  init T", "rx:a*"],
        ["tsp:T = 1 + a.(T . T)  init T", "pda:init q  accept q  q [] -a-> q []"],
        // The stacks are cut at different places.
        [
            "tsp:X = a.(X ; b) + c.b  Z = d.(X ; Z ; e) + f  init Z",
            "tsp:Y = a.(Y ; b) + c  W = b.Z  Z = d.(Y ; W ; e) + f  init Z",
        ],
        // No place matches until a head is split.
        ["tsp:X = a.(X ; b) + c.b  init X ; d", "tsp:Y = a.(Y ; b) + c  D = b.d  init Y ; D"],
        ["tsp:X = a.((X ; b) . c*) + d  init X", "tsp:X = d + a.((X ; b ; 1) . c* . c*)  init X"],
        ["tsp:X = a.(X ; b) *; c  init X", "tsp:X = c + a.(X ; b ; X)  init X"],
    ] {
        assert_eq!(evidence(&compare(&pair, Equivalence::Strong)), "base", "{pair:?}");
    }
}

#[test]
fn a_silent_step_after_a_prefix_is_skipped() {
    let pair = ["tsp:X = a.tau.tau.(X ; b) + c  init X", "tsp:X = a.(X ; b) + c  init X"];
    for equivalence in [Equivalence::DpBranching, Equivalence::Weak, Equivalence::Language] {
        assert_eq!(evidence(&compare(&pair, equivalence)), "weak-base");
    }
    assert_eq!(compare(&pair, Equivalence::Strong).claim().verdict(), Verdict::Fails);
}

#[test]
fn a_formula_is_preferred_to_a_word() {
    let pair = ["1", "0"].map(|end| format!("tsp:X = a.(X ; b) + tau.tau.{end}  init X"));
    assert_eq!(evidence(&compare(&pair, Equivalence::Strong)), "different");
    assert_eq!(evidence(&compare(&pair, Equivalence::Weak)), "word");
}

#[test]
fn words_reach_beyond_the_depth() {
    let doubling = |end: &str| {
        let names = (1..8).map(|n| format!("A{n} = a.(A{m} ; A{m})  ", m = n - 1));
        format!("tsp:A0 = a  {}X = b.(X ; X) + c.(A7 ; {end})  init X", names.collect::<String>())
    };
    let certificate = stored(&compare(&[doubling("1"), doubling("a")], Equivalence::Strong));
    assert_eq!(certificate["evidence"]["values"]["word"].as_array().unwrap().len(), 256);
    let signalling =
        |d: &str| format!("tsp:X = a.(X ; b) + tau.k.k.k.k.k.({d} ^ 1)  init X ; (d -> e)");
    let pair = [signalling("d"), signalling("f")];
    assert_eq!(evidence(&compare(&pair, Equivalence::Weak)), "word");
}

#[test]
fn a_stack_that_collapses_has_a_finite_automaton() {
    for subject in
        ["tsp:X = a.(X . b*) + c  init X", "tsp:T = 1 + a.(T . T) + b.b.b.b.b.b.0  init T"]
    {
        let certificate = ask(Kind::Pushdown, &[subject], |question| question.limits.states = 200);
        assert_eq!(evidence(&certificate), "base");
        assert!(is_true(&json!(certificate.claim())), "{}", certificate.claim());
    }
}

/// The same with a silent step after one prefix.
fn slower(rng: &mut Rng, subject: &str) -> String {
    let places = Vec::from_iter(subject.match_indices("a.").map(|found| found.0 + 2));
    let Some(place) = rng.choice(places) else { return subject.to_owned() };
    format!("{}tau.{}", &subject[..place], &subject[place..])
}

#[test]
fn forgeries_of_bases_and_words_that_pass_are_true() {
    let family = |rng: &mut Rng| -> Vec<Value> {
        let [left, right] = alike::pair(rng);
        let (other, slow) = (random::relative(rng, &right), slower(rng, &right));
        let word = ["b", "c"].map(|end| format!("tsp:X = k.tau.(X ; {end}) + c  init X"));
        let all = [
            (Equivalence::Strong, [&left, &right]),
            (Equivalence::Strong, [&left, &other]),
            (Equivalence::Weak, [&left, &slow]),
            (Equivalence::Weak, [&word[0], &word[1]]),
        ];
        let answers = all.into_iter().map(|(equivalence, pair)| {
            stored(&ask(Kind::Equiv, &pair, |question| {
                briefly(question);
                question.equivalence = Some(equivalence);
            }))
        });
        let is_new = |kind: &str| ["base", "weak-base", "word"].contains(&kind);
        answers.filter(|stored| is_new(&kind_of_evidence(stored)[1])).collect()
    };
    forge(500, family, is_true);
}
