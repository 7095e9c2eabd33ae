//! What the checker in Rust accepts, the proved one does; and what that accepts is true.

use std::collections::BTreeSet;

use bisimcert::{Certificate, Encoding, Kind};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::lts::{ACCEPT, Lts};
use crate::common::{ask, for_seeds, forgery, stored};
use crate::preorders::{LINEAR, SIMULATIONS};
use crate::{bisimilarities, folder, preorders, reports};

const SENSES: [&str; 4] = ["strong", "dp-branching", "branching", "weak"];

fn pair(rng: &mut Rng, most_states: usize) -> [Lts; 2] {
    let labels = &["a", "b", "tau", "tau"][..rng.usize(2..=4)];
    let left = Lts::random(rng, most_states, labels);
    let mut pair = [left.relative(rng, labels), left];
    rng.shuffle(&mut pair);
    pair
}

/// Each question that the proved checker covers.
fn questions(graphs: &[Lts; 2]) -> Vec<(Kind, &'static str)> {
    let mut questions = Vec::from_iter(SENSES.map(|sense| (Kind::Reduce, sense)));
    for name in LINEAR.into_iter().chain(SIMULATIONS).chain(SENSES) {
        let has_words = name != "language" || graphs[0].accepting.contains(&true);
        questions.extend((has_words && !SENSES.contains(&name)).then_some((Kind::Refines, name)));
        questions.extend((name != "language").then_some((Kind::Equiv, name)));
    }
    questions
}

fn answer(graphs: &[Lts; 2], (kind, relation): (Kind, &str)) -> Value {
    let subjects = graphs.each_ref().map(Lts::accepting_aut);
    stored(&ask(kind, &subjects[..if kind == Kind::Reduce { 1 } else { 2 }], |question| {
        question.accept = Some(ACCEPT.to_owned());
        match kind {
            Kind::Refines => question.preorder = serde_json::from_value(json!(relation)).unwrap(),
            _ => question.equivalence = serde_json::from_value(json!(relation)).unwrap(),
        }
    }))
}

/// That the starts are different states of a minimal quotient, which the prover says only of large
/// graphs. A new start that leads to both makes their union one graph.
fn apart(graphs: &[Lts; 2], sense: &str) -> Option<Value> {
    let mut both = graphs[0].beside(&graphs[1]);
    let root = both.len();
    both.accepting.push(false);
    both.transitions.extend([0, graphs[0].len()].map(|start| (root, "zz".to_owned(), start)));
    let subject = both.accepting_aut().replacen("des (0", &format!("des ({root}"), 1);
    let reduced = stored(&ask(Kind::Reduce, &[subject], |question| {
        question.accept = Some(ACCEPT.to_owned());
        question.equivalence = serde_json::from_value(json!(sense)).unwrap();
    }));
    let mut quotient = reduced["evidence"]["bisimulation"]["quotient"].clone();
    quotient["depths"].as_array_mut()?.pop();
    for column in ["blocks", "ranks", "classes"] {
        quotient["partition"][column].as_array_mut()?.pop();
    }
    let mut certificate = answer(graphs, (Kind::Equiv, sense));
    certificate["evidence"] = json!({"bisimulation": {"different": {"apart": quotient}}});
    crate::common::check(&certificate).is_ok().then_some(certificate)
}

fn is_true(claim: &Value) -> bool {
    match claim["equivalence"].as_str() {
        Some(name) if SENSES.contains(&name) && claim["kind"] != "refines" => {
            bisimilarities::is_true(claim)
        }
        _ => preorders::is_true(claim),
    }
}

/// Every other certificate is in the binary encoding, if it has one.
fn encoded(index: usize, certificate: &Value) -> Vec<u8> {
    let json = certificate.to_string().into_bytes();
    let decoded = Certificate::from_bytes(&json).ok().filter(|_| index.is_multiple_of(2));
    decoded.map_or(json, |certificate| certificate.to_bytes(Encoding::Binary))
}

#[test]
fn it_confirms_every_answer_of_the_prover() {
    let certificates = std::cell::RefCell::new(Vec::new());
    for_seeds(60, |rng| {
        let (graphs, mut certificates) = (pair(rng, 12), certificates.borrow_mut());
        certificates.extend(questions(&graphs).into_iter().map(|asked| answer(&graphs, asked)));
        certificates.extend(SENSES.into_iter().filter_map(|sense| apart(&graphs, sense)));
    });
    let certificates = certificates.into_inner();
    let bytes = Vec::from_iter(certificates.iter().enumerate().map(|(i, c)| encoded(i, c)));
    let mut seen = BTreeSet::new();
    for (certificate, report) in certificates.iter().zip(reports(&folder(), &bytes)) {
        assert_eq!(report["valid"], true, "{report}\nfor {certificate}");
        let is_apart = certificate["evidence"].to_string().contains("apart");
        let parts = ["kind", "equivalence", "preorder", "verdict"];
        seen.insert((parts.map(|part| report["claim"][part].to_string()), is_apart));
    }
    // Both verdicts of 13 equivalences and 10 preorders, and 4 reductions and quotients that refute.
    assert_eq!(seen.len(), 2 * (13 + 10) + 4 + 4, "{seen:?}");
}

#[test]
fn forgeries_fare_alike_in_both_checkers() {
    let family = |rng: &mut Rng| {
        let graphs = pair(rng, 4);
        let (questions, reversed) = (questions(&graphs), [graphs[1].clone(), graphs[0].clone()]);
        let sense = *rng.choice(&SENSES).unwrap();
        let chosen = rng.choose_multiple(questions, 3).into_iter();
        let chosen = chosen.chain([(Kind::Reduce, sense), (Kind::Equiv, sense)]);
        let mut family = Vec::from_iter(chosen.map(|asked| answer(&graphs, asked)));
        family.push(answer(&reversed, (Kind::Reduce, sense)));
        family.extend(apart(&graphs, sense));
        family
    };
    let tried = forgery::forge(4_000, family, is_true);
    let bytes = Vec::from_iter(tried.iter().enumerate().map(|(i, (c, _))| encoded(i, c)));
    let (mut confirmed, mut rejected) = (0, 0);
    for ((forged, is_accepted), report) in tried.iter().zip(reports(&folder(), &bytes)) {
        if report["valid"] == true {
            confirmed += 1;
            assert!(*is_accepted || is_true(&forged["claim"]), "a false claim passes: {forged}");
        } else if report["covered"] == true {
            rejected += 1;
            assert!(!is_accepted, "only the checker in Rust accepts {forged}\n{report}");
        }
    }
    println!(
        "forgeries in the proved checker: {confirmed} confirmed and true, {rejected} rejected"
    );
    assert!(confirmed > 200 && rejected > 1_000);
}
