//! The checker ties evidence to exactly the claim, and to exactly the subjects.

use bisimcert::{ErrorKind, Kind, Limits};
use serde_json::json;

use crate::common::folder::Folder;
use crate::common::lts::Lts;
use crate::common::{ask, check_within, rejects, stored};
use crate::properties::answer;

#[test]
fn evidence_backs_one_claim_only() {
    let valid = answer(Kind::Equiv, "strong", &["a.b", "a.b + a.b"]);
    rejects(&valid, "claim-kind", |c| c["claim"]["kind"] = "reduce".into());
    for verdict in ["fails", "unknown"] {
        rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = verdict.into());
    }
    for subjects in [
        json!([]),
        json!(["rx:a.b"]),
        json!(["rx:a.b", "rx:a.b", "rx:a.b"]),
        json!(["letrec:x", "rx:a"]),
    ] {
        rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"] = subjects);
    }
    rejects(&valid, "claim-kind", |c| c["claim"]["subjects"] = json!(["hop:0", "hop:0"]));
    rejects(&valid, "block-moves", |c| c["claim"]["subjects"][1] = "rx:a.c".into());
    rejects(&valid, "claim-field", |c| {
        drop(c["claim"].as_object_mut().unwrap().remove("equivalence"))
    });
    let unchecked = json!({"result": "rx:a", "exact": true, "system": "mil", "depth": 3, "layered": true, "finest": "strong"});
    for (field, value) in unchecked.as_object().unwrap() {
        rejects(&valid, "claim-field", |c| c["claim"][field] = value.clone());
    }
}

#[test]
fn hidden_actions_are_those_of_the_claim() {
    let hidden = stored(&ask(Kind::Equiv, &["a", "b"], |question| {
        question.tau = vec!["a".into(), "b".into()]
    }));
    rejects(&hidden, "block-moves", |c| c["claim"]["tau"] = json!(["a"]));
    rejects(&answer(Kind::Equiv, "strong", &["a", "b"]), "formula-left", |c| {
        c["claim"]["tau"] = json!(["a", "b"])
    });
}

#[test]
fn an_embedded_file_matches_its_digest() {
    let valid = answer(Kind::Equiv, "strong", &[&Lts::new("0 a 1", &[1]).subject(), "a"]);
    rejects(&valid, "subject-digest", |c| {
        c["claim"]["subjects"][0]["text"] = Lts::new("0 a 1, 2 a 1", &[1]).dot().into()
    });
}

#[test]
fn a_file_is_bound_by_its_digest_and_found_when_moved() {
    for cert in ["proofs/p.json", "proofs/p.cert"] {
        let folder = Folder::new();
        folder
            .write("l.aut", "des (0,1,1)\n(0,a,0)\n")
            .write("r.aut", "des (0,2,2)\n(0,a,1)\n(1,a,0)\n")
            .write("proofs/.keep", "");
        folder.run(&["equiv", "l.aut", "r.aut", "--cert", cert]).exits(0);
        let check =
            |more: &str| folder.shell(&format!("cd proofs && bisimcert-check ../{cert} {more}"));
        check("").exits(0).says("`../l.aut`");
        folder.shell("mv l.aut moved.aut").exits(0);
        check("").exits(2).says("--subject");
        check("--subject ../moved.aut").exits(0);
        // Swapped, and then edited without any change of meaning.
        folder.shell("cp r.aut l.aut").exits(0);
        check("").exits(1).says("subject-digest");
        folder.shell("cp moved.aut l.aut && echo >> l.aut").exits(0);
        check("--json").exits(1).says("\"valid\":false");
    }
}

#[test]
fn a_written_quotient_is_bound_too() {
    for out in ["q.aut", "q.aut.gz", "q.dot"] {
        let folder = Folder::new();
        folder
            .run(&[
                "reduce",
                "a.b + a.(b + b) + c",
                "--accept",
                "done",
                "--out",
                out,
                "--cert",
                "p.json",
            ])
            .exits(0)
            .says(out);
        folder.run(&["equiv", out, "a.b + c", "--accept", "done", "-e", "isomorphism"]).exits(0);
        folder.shell("bisimcert-check p.json").exits(0);
        folder.run(&["reduce", "a.b + d", "--accept", "done", "--out", out]).exits(0);
        folder.shell("bisimcert-check p.json").exits(1).says("subject-digest");
    }
}

#[test]
fn a_weak_quotient_keeps_acceptance() {
    let run = Folder::new().run(&[
        "reduce",
        "a.(1 + tau.0)",
        "-e",
        "weak",
        "--out",
        "q.dot",
        "--cert",
        "p.json",
    ]);
    run.exits(0).says("3 states");
}

#[test]
fn trivial_graphs_are_no_special_case() {
    for equivalence in ["strong", "dp-branching", "branching", "weak"] {
        let claim = &answer(Kind::Reduce, equivalence, &["aut:des (0,0,1)"])["claim"];
        assert_eq!(claim["size"], json!({"states": 1, "transitions": 0}));
    }
    assert_eq!(
        answer(Kind::Equiv, "all", &["aut:des (0,0,1)", "0"])["claim"]["finest"],
        "isomorphism"
    );
}

#[test]
fn the_checkers_limits_are_exact() {
    let valid = answer(Kind::Equiv, "strong", &["((a)).b.c", "a.b.c"]);
    let within = |adjust: fn(&mut Limits)| {
        let mut limits = Limits::default();
        adjust(&mut limits);
        check_within(&valid, &limits).map(drop).map_err(|error| error.kind())
    };
    assert_eq!(
        (within(|l| l.states = 4), within(|l| l.states = 3)),
        (Ok(()), Err(ErrorKind::Limit))
    );
    assert_eq!((within(|l| l.steps = 5), within(|l| l.steps = 4)), (Ok(()), Err(ErrorKind::Limit)));
    assert_eq!(
        (within(|l| l.nesting = 2), within(|l| l.nesting = 1)),
        (Ok(()), Err(ErrorKind::Input))
    );
}
