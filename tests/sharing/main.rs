//! The lambda calculus with letrec: equal unfoldings, and maximal sharing.
#![cfg(feature = "prover")]

mod commands;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/coq.rs"]
mod coq;
mod exports;
mod naive;
mod properties;
mod rules;
mod syntax;

use bisimcert::{Kind, Verdict};

/// The running example of Grabmayer's slides, and its shared form.
const UNROLLED: &str = r"letrec:\x. \f. let r = f (f r x) x in r";
const SHARED: &str = r"letrec:\x y. let F = y F x in F";

fn share(term: &str) -> String {
    common::ask(Kind::Share, &[term], |_| {}).claim().result().unwrap().to_owned()
}

fn unfold_alike(left: &str, right: &str) -> bool {
    common::ask(Kind::Equiv, &[left, right], |_| {}).claim().verdict() == Verdict::Holds
}
