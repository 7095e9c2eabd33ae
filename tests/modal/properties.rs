//! The prover against the definitions, and forgeries against the checker.

use std::cell::RefCell;
use std::collections::HashMap;

use bisimcert::{Kind, Question};
use fastrand::Rng;
use serde_json::Value;

use crate::common::forgery::forge;
use crate::common::lts::Lts;
use crate::common::{for_seeds, stored};
use crate::naive::{LABELS, Tree};

/// A formula that is within what we support, and the answers about it.
fn answers(rng: &mut Rng, graphs: &[Lts]) -> (Tree, Vec<Value>) {
    loop {
        let formula = Tree::random(rng, 5, &[]);
        let ask = |lts: &Lts| {
            let subjects = [lts.subject(), format!("mcf:{}", formula.text())];
            bisimcert::prove(&Question::new(Kind::Satisfies, subjects)).map(|found| stored(&found))
        };
        match graphs.iter().map(ask).collect() {
            Ok(answers) => return (formula, answers),
            Err(error) => {
                let error = error.to_string();
                assert!(error.contains("alternating") || error.contains("odd number"), "{error}");
            }
        }
    }
}

#[test]
fn verdicts_are_those_of_the_definitions() {
    for_seeds(300, |rng| {
        let graphs = [3, 6, 9].map(|states| Lts::random(rng, states, &LABELS));
        let (formula, answers) = answers(rng, &graphs);
        for (lts, answer) in graphs.iter().zip(answers) {
            assert_eq!(
                answer["claim"]["verdict"] == "holds",
                formula.holds(lts, "Terminate"),
                "{answer}"
            );
        }
    });
}

#[test]
fn forgeries_that_pass_are_true() {
    let formulas = RefCell::new(HashMap::new());
    let family = |rng: &mut Rng| {
        let lts = Lts::random(rng, 4, &LABELS);
        let graphs = [lts.relative(rng, &LABELS), lts.relative(rng, &LABELS), lts];
        let of_formula = |_| {
            let (formula, answers) = answers(rng, &graphs);
            formulas.borrow_mut().insert(format!("mcf:{}", formula.text()), formula);
            answers
        };
        (0..2).flat_map(of_formula).collect()
    };
    forge(3000, family, |claim| {
        let formula = &formulas.borrow()[claim["subjects"][1].as_str().unwrap()];
        let holds = formula.holds(&Lts::of_subject(claim, 0), "Terminate");
        claim["kind"] == "satisfies" && claim["verdict"] == if holds { "holds" } else { "fails" }
    });
}
