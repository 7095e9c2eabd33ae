//! Each side condition of the rules about loops, broken on its own.

use serde_json::{Value, json};

use crate::common::lts::Lts;
use crate::common::{accepts, is_rejected, rejects};
use crate::properties::{audit, compact, lee, readback};

const G1: &str = "0 a 1, 1 b 0";
/// Loops at 0 and at 1. Its transitions are in this order.
const NESTED: &str = "0 a 1, 1 b 2, 1 c 0, 2 d 1";

fn with_evidence(transitions: &str, accepting: &[usize], verdict: &str, evidence: Value) -> Value {
    let mut certificate = lee(&Lts::new(transitions, accepting).subject());
    (certificate["claim"]["verdict"], certificate["evidence"]["loops"]) =
        (verdict.into(), evidence);
    certificate
}

#[test]
fn layered_witnesses() {
    let witness = |transitions, accepting: &[usize], levels: &[u32]| {
        with_evidence(transitions, accepting, "holds", json!({"witness": levels}))
    };
    accepts(&witness(NESTED, &[0], &[2, 1, 0, 0]));
    accepts(&witness(NESTED, &[0], &[u32::MAX, 7, 0, 0]));
    is_rejected(&witness(NESTED, &[0], &[]), "witness-shape");
    is_rejected(&witness(NESTED, &[0], &[2, 1, 0, 0, 0]), "witness-shape");
    is_rejected(&witness(NESTED, &[0], &[2, 0, 0, 0]), "body-acyclic");
    is_rejected(&witness("0 a 0", &[], &[0]), "body-acyclic");
    is_rejected(&witness(NESTED, &[0], &[1, 1, 0, 0]), "loop-layered");
    is_rejected(&witness(NESTED, &[0], &[1, 2, 0, 0]), "loop-layered");
    is_rejected(&witness(G1, &[0, 1], &[1, 0]), "loop-acceptance");
    is_rejected(&witness(NESTED, &[1], &[2, 1, 0, 0]), "loop-acceptance");
    is_rejected(&witness("0 a 1", &[], &[1]), "loop-returns");
    // Acceptance at a dead end of the loop, and a return that an inner loop only seems to make.
    is_rejected(&witness("0 a 1, 1 b 0, 1 c 2", &[2], &[1, 0, 0]), "loop-acceptance");
    is_rejected(&witness("0 a 1, 1 b 1, 1 c 2", &[], &[2, 1, 0]), "loop-returns");
}

#[test]
fn stuck_graphs() {
    let stuck = |transitions, accepting: &[usize], order: &[u32]| {
        with_evidence(transitions, accepting, "fails", json!({"stuck": order}))
    };
    let with_tail = "0 a 1, 1 b 0, 1 c 2";
    accepts(&stuck(with_tail, &[0, 1], &[2]));
    for order in [&[2, 2][..], &[3], &[4], &[u32::MAX]] {
        is_rejected(&stuck(with_tail, &[0, 1], order), "attach-root");
    }
    is_rejected(&stuck(with_tail, &[0, 1], &[2, 1]), "attach-one-way");
    is_rejected(&stuck(with_tail, &[0, 1], &[]), "stuck-two-ways");
    is_rejected(&stuck(G1, &[0], &[]), "stuck-two-ways");
    is_rejected(&stuck(G1, &[0], &[1]), "stuck-two-ways");
    is_rejected(&stuck(G1, &[0], &[1, 0]), "stuck-remains");
    is_rejected(&stuck("0 a 0", &[], &[0]), "stuck-remains");
    is_rejected(&stuck("0 a 0", &[], &[0, 0]), "attach-root");
}

#[test]
fn users_witnesses() {
    let subject = Lts::new(NESTED, &[]).subject();
    let levelled = |transitions: &str| audit(&subject, &Lts::new(transitions, &[]).subject());
    let layered = levelled("0 a[2] 1, 1 b[1] 2, 1 c 0, 2 d 1");
    rejects(&layered, "witness-layered", |c| c["claim"]["layered"] = false.into());
    rejects(&layered, "bijection", |c| c["evidence"]["loops"]["audited"]["bijection"] = json!([]));
    rejects(&layered, "body-acyclic", |c| {
        c["evidence"]["loops"]["audited"]["layered"] = json!([0, 0, 0, 0])
    });
    rejects(&layered, "claim-subjects", |c| {
        c["claim"]["subjects"][1] = c["claim"]["subjects"][0].clone()
    });
    let pass_off = |from: &Value, rule: &str| {
        rejects(&layered, rule, |c| {
            c["claim"]["subjects"][1] = from["claim"]["subjects"][1].clone()
        })
    };
    pass_off(&levelled("0 a[1] 1, 1 b[2] 2, 1 c 0, 2 d 1"), "loop-finite");
    pass_off(&levelled("0 a[1] 1, 1 b[1] 2, 1 c 0, 2 d 1"), "loop-distinct");
    pass_off(&levelled("0 a[2] 1, 1 b[1] 2, 1 c[1] 0, 2 d 1"), "loop-returns");
    pass_off(&levelled("0 a[2] 1, 1 b[1] 2, 1 e 0, 2 d 1"), "map-moves");

    let faulty = levelled("0 a 1, 1 b 2, 1 c 0, 2 d 1");
    let foreign = levelled("0 a[1] 0");
    for (certificate, rule) in [(&faulty, "witness-faulty"), (&foreign, "formula-right")] {
        assert_eq!(certificate["claim"]["verdict"], "fails");
        rejects(certificate, rule, |c| {
            c["claim"]["subjects"][1] = layered["claim"]["subjects"][1].clone()
        });
    }
    rejects(&faulty, "map-start", |c| {
        c["evidence"]["loops"]["faulty"]["bijection"] = json!([1, 0, 2])
    });
}

#[test]
fn readbacks() {
    let (short, exact) = (readback("a*.b + a*.b", false), readback("a*.b + a*.b", true));
    rejects(&short, "result-class", |c| c["claim"]["result"] = "rx:(1 + a)*.b".into());
    rejects(&short, "result-class", |c| c["claim"]["result"] = "rx:(a*)*.b".into());
    for body in ["1.a", "a.1", "a.b*", "(1 + a).b", "(a + 1).b", "a.1.b", "1.a.b"] {
        rejects(&short, "result-class", |c| {
            c["claim"]["result"] = format!("rx:({body})*.b").into()
        });
    }
    rejects(&short, "block-moves", |c| c["claim"]["result"] = "rx:a*.c".into());
    rejects(&short, "claim-result", |c| c["claim"]["result"] = "tsp:a".into());
    rejects(&short, "claim-field", |c| c["claim"]["exact"] = true.into());
    rejects(&short, "starts-related", |c| {
        c["evidence"]["loops"]["readback"]["blocks"] = json!([0, 1, 2, 3, 4, 5])
    });
    rejects(&exact, "bijection", |c| c["claim"]["result"] = "rx:a*.b".into());
    rejects(&exact, "line-shape", |c| {
        c["evidence"]["loops"]["exact"]["collapse"]["depths"] = json!([])
    });

    // The graph lacks LEE, but its collapse does not.
    let mut unminimal = readback(&Lts::new(G1, &[0, 1]).subject(), false);
    accepts(&unminimal);
    unminimal["claim"]["subjects"] =
        lee(&Lts::new("0 a 1, 1 a 0", &[0, 1]).subject())["claim"]["subjects"].take();
    is_rejected(&unminimal, "line-rises");
}

#[test]
fn compact_graphs() {
    let valid = compact("a.0.b + a.0.c");
    for image in [json!([0, 1]), json!([0, 1, 2]), json!([0, 1, 1, 1])] {
        rejects(&valid, "map-shape", |c| c["evidence"]["loops"]["compact"] = image);
    }
    rejects(&valid, "map-moves", |c| c["evidence"]["loops"]["compact"] = json!([0, 1, 0]));
    assert_eq!(
        compact("a.(b.0).c + a.(b.0).d")["evidence"]["loops"]["compact"],
        json!([0, 1, 1, 2, 2])
    );
    // A product is normed only if its first factor is.
    assert_eq!(compact("a.(0.b).c + a.(0.b).d")["evidence"]["loops"]["compact"], json!([0, 1, 1]));
    for subject in ["rx:1.a*.0", "rx:a*.0.b"] {
        rejects(&compact("1.a*.0.b"), "start-reentered", |c| {
            c["claim"]["subjects"][0] = subject.into()
        });
    }
}

/// An audit that gives up has found no fault.
#[test]
fn a_limit_does_not_refute_a_witness() {
    let loops = (1..=40).map(|n| format!("0 a{n}[{n}] 1, {n} b {},", n + 1)).collect::<String>()
        + "41 c[50] 0, 0 e 1";
    let labelled = Lts::new(&loops, &[]);
    let bare = labelled
        .transitions
        .iter()
        .map(|(s, a, t)| (*s, a.split('[').next().unwrap().to_owned(), *t));
    let mut certificate = audit(
        &Lts { transitions: bare.collect(), ..labelled.clone() }.subject(),
        &labelled.subject(),
    );
    assert!(
        crate::common::check(&certificate).unwrap().to_string().contains("is a LEE witness of")
    );
    let bijection = certificate["evidence"]["loops"]["audited"]["bijection"].take();
    certificate["evidence"]["loops"] = json!({"faulty": {"bijection": bijection}});
    (certificate["claim"]["verdict"], certificate["claim"]["layered"]) =
        ("fails".into(), Value::Null);
    let within = |steps: u64| {
        let mut limits = bisimcert::Limits::default();
        limits.steps = steps;
        crate::common::check_within(&certificate, &limits).unwrap_err().kind()
    };
    assert_eq!(
        [within(3_401), within(3_402)],
        [bisimcert::ErrorKind::Limit, bisimcert::ErrorKind::Rejected]
    );
}
