//! If a check costs more than it did, a stored certificate may now run into a limit. If it costs
//! less, some work may have gone uncounted. Each sample in `costly` is dominated by one kind of work.

use std::collections::BTreeSet;

use bisimcert::{Certificate, Checker, ErrorKind, Limits};

use crate::{SAMPLES, json_files};

/// For each certificate of a folder, the least limits under which it is accepted.
fn costs(folder: &str) -> String {
    let costs = json_files(folder).into_iter().map(|(path, _)| {
        let certificate = Certificate::read(&path, &Limits::default()).unwrap();
        let least = |set: fn(&mut Limits, u64)| {
            let is_too_low = |&limit: &u64| {
                let mut checker = Checker::default();
                set(&mut checker.limits, limit);
                let outcome = checker.check(&certificate, path.parent().unwrap());
                outcome
                    .map_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{path:?}"))
                    .is_err()
            };
            let enough =
                [0, 32, 512, 1 << 14].into_iter().find(|limit| !is_too_low(limit)).unwrap();
            Vec::from_iter(0..enough).partition_point(is_too_low)
        };
        let (steps, states) =
            (least(|limits, n| limits.steps = n), least(|limits, n| limits.states = n));
        format!("{}: {steps} steps, {states} states\n", path.file_stem().unwrap().display())
    });
    String::from_iter(BTreeSet::from_iter(costs))
}

#[test]
fn each_sample_costs_what_it_did() {
    insta::assert_snapshot!(costs(SAMPLES));
}

#[test]
fn each_kind_of_work_is_counted() {
    insta::assert_snapshot!(costs("tests/stored/costly"));
}
