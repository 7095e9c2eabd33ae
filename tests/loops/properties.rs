//! The provers, and Grabmayer's theorems, on random input.

use bisimcert::{Kind, Verdict};
use fastrand::Rng;
use serde_json::Value;

use crate::common::folder::Folder;
use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::common::{ask, for_seeds, forgery, stored};
use crate::naive::{self, Levels, is_true};

const LABELS: [&str; 3] = ["a", "b", "c"];

pub fn lee(subject: &str) -> Value {
    stored(&ask(Kind::Lee, &[subject], |_| {}))
}

pub fn audit(subject: &str, witness: &str) -> Value {
    stored(&ask(Kind::Lee, &[subject], |question| question.witness = Some(witness.into())))
}

pub fn readback(subject: &str, exact: bool) -> Value {
    stored(&ask(Kind::Readback, &[subject], |question| question.exact = exact))
}

pub fn compact(subject: &str) -> Value {
    stored(&ask(Kind::Compact, &[subject], |_| {}))
}

fn found_levels(lts: &Lts) -> Option<Levels> {
    let levels: Vec<u32> =
        serde_json::from_value(lee(&lts.subject())["evidence"]["loops"]["witness"].take()).ok()?;
    Some(lts.transitions.iter().cloned().zip(levels).collect())
}

/// Often a witness, or nearly one.
fn random_levels(rng: &mut Rng, lts: &Lts) -> Levels {
    let mut levels = found_levels(lts)
        .unwrap_or_else(|| lts.transitions.iter().map(|t| (t.clone(), 0)).collect());
    let changes = rng.u8(..6);
    levels
        .values_mut()
        .for_each(|level| *level = if rng.u8(..10) < changes { rng.u32(..4) } else { *level });
    levels
}

#[test]
fn lee_agrees_with_exhaustive_elimination() {
    for_seeds(1500, |rng| {
        let lts = Lts::random(rng, 6, &LABELS[..2]);
        let levels = found_levels(&lts);
        assert_eq!(levels.is_some(), naive::has_lee(&lts), "{}", lts.dot());
        assert!(levels.is_none_or(|levels| naive::witness(&lts, &levels) == Some(true)));
    });
}

#[test]
fn audits_agree_with_the_definition_and_guide_readbacks() {
    let seen = std::cell::RefCell::new(std::collections::BTreeSet::new());
    for_seeds(1500, |rng| {
        let lts = Lts::random(rng, 5, &LABELS);
        let witness = naive::labelled(&lts, &random_levels(rng, &lts));
        let claim = &audit(&lts.subject(), &witness)["claim"];
        assert!(is_true(claim), "{claim}");
        seen.borrow_mut().insert(claim["layered"].as_bool());
        if claim["verdict"] == "holds" {
            let guided =
                ask(Kind::Readback, &[lts.subject()], |question| question.witness = Some(witness));
            assert!(is_true(&stored(&guided)["claim"]));
        }
    });
    assert_eq!(seen.into_inner().len(), 3, "faulty, layered and unlayered witnesses all occur");
}

#[test]
fn readbacks_are_right_and_exist_just_if_the_collapse_has_lee() {
    for_seeds(800, |rng| {
        let lts = Lts::random(rng, 7, &LABELS);
        for exact in [false, true] {
            let claim = &readback(&lts.subject(), exact)["claim"];
            assert!(is_true(claim), "{claim}");
        }
    });
}

#[test]
fn theorems_i_c_and_ic() {
    for_seeds(400, |rng| {
        let size = rng.usize(1..40);
        let term = Rx::random_in_class(rng, size, false);
        let collapse = term.graph(true).quotient("strong");
        // (I) for both interpretations, and (C).
        for lts in [term.graph(false), term.graph(true), collapse.clone()] {
            assert_eq!(
                found_levels(&lts).and_then(|levels| naive::witness(&lts, &levels)),
                Some(true),
                "{term}"
            );
        }
        // (IC): the collapse is the compact graph of another such expression.
        let claim = &readback(&term.subject(), true)["claim"];
        assert!(claim["verdict"] == "holds" && is_true(claim), "{claim}");
    });
}

#[test]
fn theorems_c_and_e_plus() {
    for_seeds(600, |rng| {
        let lts = Lts::random(rng, 5, &LABELS).relative(rng, &LABELS);
        if found_levels(&lts).is_some() {
            assert!(naive::has_lee(&lts.quotient("strong")));
            let result =
                Rx::parse(readback(&lts.subject(), true)["claim"]["result"].as_str().unwrap());
            assert!(naive::maps_onto(&lts, &result.graph(true), &[0]));
        }
    });
}

#[test]
fn the_compact_graph_is_an_image_of_the_plain_one() {
    for_seeds(400, |rng| assert!(is_true(&compact(&Rx::random(rng, 10).subject())["claim"])));
    // The paper's remark overlooks a start that keeps a dead tail.
    let exception = ask(Kind::Compact, &["1.a*.0.b"], |_| {});
    assert_eq!(exception.claim().verdict(), Verdict::Fails);
    assert!(is_true(&stored(&exception)["claim"]));
}

#[test]
fn classes_are_those_of_the_definitions() {
    let folder = Folder::new();
    for_seeds(150, |rng| {
        let size = rng.usize(1..12);
        let term = Rx::random(rng, size);
        let returns = |e: &&Rx| {
            let lts = e.graph(false);
            let later = |s: usize| lts.closure(lts.from(s).map(|t| t.2), |_| true);
            later(0)
                .into_iter()
                .any(|s| lts.accepting[s] && later(s).iter().any(|&t| lts.accepting[t]))
        };
        let expected = serde_json::json!({
            "normed": term.graph(false).accepting.contains(&true),
            "one_free": term.is_one_free(),
            "under_star_one_free": term.starred().iter().all(|e| e.is_one_free()),
            "one_return_less": !term.starred().iter().any(returns),
        });
        let report = folder.run(&["classify", &term.subject(), "--json"]).json();
        assert_eq!(report["claim"]["classes"], expected, "{term}");
        expected.as_object().unwrap().iter().for_each(|(key, is)| assert_eq!(&report[key], is));
    });
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let lts = Lts::random(rng, 4, &LABELS[..2]);
        let [ours, other] = [lts.subject(), lts.relative(rng, &LABELS[..2]).subject()];
        let [first, second] = [(); 2].map(|()| naive::labelled(&lts, &random_levels(rng, &lts)));
        let term =
            rng.choice([Rx::random(&mut rng.clone(), 6).subject(), "1.a*.0.b".into()]).unwrap();
        let audits = [audit(&ours, &first), audit(&ours, &second), audit(&other, &first)];
        [
            vec![
                lee(&ours),
                lee(&other),
                readback(&ours, true),
                readback(&other, false),
                compact(&term),
            ],
            audits.into(),
        ]
        .concat()
    };
    forgery::forge(10_000, family, is_true);
}
