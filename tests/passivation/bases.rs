//! `equiv` and `howe` on processes with infinitely many states.

use std::cell::{Cell, RefCell};

use bisimcert::{ErrorKind, Kind, Question, Verdict};
use serde_json::{Value, json};

use crate::chain_rules::sentence;
use crate::common::folder::Folder;
use crate::common::{for_seeds, stored};
use crate::equal::Laws;
use crate::naive::Naive;
use crate::term::{Style, read};
use crate::{equiv, howe};

/// The certificate of a question with so few positions that no finite game is won first.
pub fn proved(left: &str, right: &str, weak: bool) -> Value {
    stored(&equiv(left, right, weak, |question| {
        (question.limits.positions, question.limits.depth) = (30, 2);
    }))
}

#[track_caller]
fn chain(left: &str, right: &str, weak: bool) -> Value {
    let certificate = proved(left, right, weak);
    assert_eq!(certificate["claim"]["verdict"], "holds", "{left} against {right}");
    let chain = &certificate["evidence"]["passivation"]["argument"]["chain"];
    assert!(chain.is_object(), "{left} against {right}");
    chain.clone()
}

#[test]
fn a_strong_base_proves_what_no_finite_relation_does() {
    let pairs = [
        ["hop:!m.m", "hop:!m"],
        ["hop:!m.m.m.m.m.m.m.m.m.m", "hop:!m"],
        ["hop:a(X).b(Y).!(X + Y)", "hop:a(X).b(Y).(!X | !Y)"],
        ["hop:!'a<m>.'a<m>", "hop:!'a<m>"],
        ["hopi:m | !a[m] | !a[0]", "hopi:!a[m] | !a[0]"],
        ["hopi:a(X).X | a(X).X", "hopi:a(X).(X | a(Y).Y)"],
        ["hopi:a(X).new x. x[x[X] | x[m]]", "hopi:a(X).(X | m)"],
        ["hopi:new x, y, z. 'a<x.y.z>.(x | y | z)", "hopi:new z, x, y. 'a<x.y.z>.(x | y | z)"],
        ["hopi:new x, y. 'a<x.y>.(x | x)", "hopi:new y, x. 'a<x.y>.x.x"],
        [
            "hopi:a(X).new m. (b[X | m] | !n.'m | !n)",
            "hopi:a(X).new m. (b[X | m] | !n.('m | n) | !n)",
        ],
        ["hopi:!new x. 'a<x>.!x.x", "hopi:!new x. 'a<x>.!x"],
    ];
    pairs.iter().for_each(|[left, right]| drop(chain(left, right, false)));
    assert_eq!(chain("hop:!m.m", "hop:!m", false)["base"]["pairs"].as_array().unwrap().len(), 1);
}

#[test]
fn a_weak_chain_erases_or_plays_up_to_components() {
    let erased = [
        ["hop:!a(X).tau.X", "hop:!a(X).X"],
        ["hop:!(tau.m + n)", "hop:!(m + n)"],
        ["hopi:new c. (!c.a(X).X | !'c)", "hopi:!a(X).X"],
        ["hopi:new c. (a(X).'c<X> | c(Y).'b<Y>)", "hopi:a(X).'b<X>"],
    ];
    for [left, right] in erased {
        assert!(chain(left, right, true)["links"][0]["erasure"].is_array(), "{left}");
    }
    let played = chain("hop:!k.(tau.(m + n) + m)", "hop:!k.(m + n)", true);
    assert!(played["products"][0].is_array());
    let sending = chain("hop:!m.m | 'a<tau.(k + n) + k>", "hop:!m | 'a<k + n>", true);
    assert!(sending["pairs"][0].is_object() && sending["products"] == json!([]));
}

#[test]
fn open_terms_of_strong_hop_are_compared_in_all_their_instances() {
    chain("hop:!a[X + X]", "hop:!a[X]", false);
    chain("hop:(X | Y) + (Y | X)", "hop:X | Y", false);
    let run = |left: &str, right: &str, sense: &str| {
        Folder::new().run(&["equiv", left, right, "-e", sense])
    };
    run("hop:X + X", "hop:X", "strong").exits(0).says("whatever processes their free variables");
    run("hop:X | !a[X] | !a[0]", "hop:!a[X] | !a[0]", "strong")
        .exits(1)
        .says("stands for a trigger");
    run("hop:a[X]", "hop:a[Y]", "strong").exits(1);
    for (left, right, sense) in
        [("hop:0", "hop:X", "strong"), ("hop:X", "hop:X", "weak"), ("hopi:X", "hopi:X", "strong")]
    {
        run(left, right, sense).exits(2).says("no input binds `X`");
    }
}

#[test]
fn a_prefix_that_occurs_nowhere_needs_no_silent_closure() {
    let folder = Folder::new();
    for [left, right, reason] in [
        ["hop:!tau.m", "hop:!tau.n", "after 1 silent step, `!tau.m.0` can do m, and no part of"],
        ["hopi:!tau.m | new x. x.a(X)", "hopi:!tau.m | tau.a[0]", "can send on a"],
    ] {
        folder
            .run(&["equiv", left, right, "-e", "weak", "--cert", "proof.json"])
            .exits(1)
            .says(reason);
        folder.run(&["show", "proof.json"]).exits(0).says("The attacker's silent path");
    }
}

#[test]
fn the_sentence_names_what_the_evidence_trusts() {
    let trusted = |left: &str, right: &str, weak: bool| {
        let text = sentence(&proved(left, right, weak));
        text.split_once("; trusted: the laws of the normal form").unwrap().1.to_owned()
    };
    let (base, tests) = (
        ", strong bisimulation up to congruence",
        ", that complementary moves are contextual ones under a test",
    );
    assert_eq!(trusted("hop:!m.m", "hop:!m", false), base);
    assert_eq!(
        trusted("hopi:new x, y. 'a<x.y>", "hopi:new y, x. 'a<x.y>", false),
        format!("{base}, that restrictions commute{tests}")
    );
    assert_eq!(
        trusted("hopi:new x. x['a<m>]", "hopi:'a<m>", false),
        format!("{base}, that a private locality without a receiver is transparent{tests}")
    );
    assert_eq!(
        trusted("hop:!m.tau.n", "hop:!m.n", true),
        ", that `tau.` can be erased where there is no sum"
    );
    assert_eq!(
        trusted("hop:!k.(tau.(m + n) + m)", "hop:!k.(m + n)", true),
        ", weak bisimulation up to `|` where no process is sent"
    );
    assert_eq!(
        trusted("hop:!m.m | 'a<tau.(k + n) + k>", "hop:!m | 'a<k + n>", true),
        format!("{base}, weak bisimulation up to strong bisimilarity")
    );
    assert_eq!(trusted("hop:!tau.m", "hop:!tau.n", true), ", that silent steps create no prefix");
}

#[test]
fn howe_has_exact_classes_with_replication_and_in_hopi() {
    for flags in [
        "--size 4 --names m",
        "--size 3 --channels a --names m -e weak --without sum",
        "--size 3 --channels a --calculus hopi --without replication",
        "--size 3 --channels a --calculus hopi --without replication -e weak",
    ] {
        let (report, certificate) = howe(flags, &[]);
        assert_eq!(report["verdict"], "holds", "{flags}");
        // Weak triggers do not speak for all instances, and HOπP has no triggers.
        let is_exact = report["statement"].as_str().unwrap().contains("bisimilar in all instances");
        assert_eq!(is_exact, flags == "--size 4 --names m", "{flags}");
        assert!(
            certificate["evidence"]["passivation"]["argument"]["chained-closure"].is_object(),
            "{flags}"
        );
    }
}

#[test]
fn nearly_all_pairs_that_are_equal_by_construction_are_proved() {
    let (count, unknown) = (Cell::new(0), RefCell::new(Vec::new()));
    for_seeds(100, |rng| {
        let (laws, size) = (Laws { hopi: rng.bool(), weak: rng.bool() }, rng.usize(2..7));
        let [left, right] = laws.subjects(rng, size);
        let mut question = Question::new(Kind::Equiv, [&left, &right]);
        question.equivalence = crate::sense(laws.weak);
        (question.limits.positions, question.limits.depth) = (30, 2);
        question.limits.steps = 5_000_000;
        let verdict = match bisimcert::prove(&question) {
            Ok(certificate) => certificate.claim().verdict(),
            Err(error) if error.kind() == ErrorKind::Limit => Verdict::Unknown,
            Err(error) => panic!("{error}"),
        };
        assert_ne!(verdict, Verdict::Fails, "{left} against {right}");
        count.set(count.get() + 1);
        if verdict == Verdict::Unknown {
            unknown.borrow_mut().push(format!("{} {left} against {right}", laws.weak));
        }
    });
    assert!(unknown.borrow().len() * 100 <= count.get(), "{:#?}", unknown.borrow());
}

#[test]
fn what_a_base_proves_lasts_in_the_game_of_the_definition() {
    let chains = Cell::new(0);
    for_seeds(300, |rng| {
        let style = Style { hopi: rng.bool(), replication: true };
        let size = rng.usize(2..6);
        let left = style.term(rng, size, &[]);
        let right = style.variant(rng, &left);
        let certificate =
            stored(&equiv(&style.subject(&left), &style.subject(&right), false, |question| {
                crate::games::few_tests(question);
                (question.limits.positions, question.limits.depth) = (30, 1);
            }));
        if certificate["evidence"]["passivation"]["argument"]["chain"].is_object() {
            chains.set(chains.get() + 1);
            let rounds = if style.hopi { 2 } else { 3 };
            assert!(
                Naive::of(&certificate["claim"]).lasts(&read(&left.to_string()), &right, rounds),
                "{left} against {right}"
            );
        }
    });
    assert!(chains.get() > 30, "only {} pairs have a base", chains.get());
}
