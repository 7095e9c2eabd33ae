//! Others' quotients and maps, classes of expressions, and renaming.

use bisimcert::Kind;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::lts::Lts;
use crate::common::{ask, for_seeds, forgery, rejects, stored};
use crate::naive::is_true;
use crate::properties::pair;

const BISIMILARITIES: [&str; 4] = ["strong", "dp-branching", "branching", "weak"];

fn claimed(equivalence: &str, graph: &str, quotient: &str) -> Value {
    stored(&ask(Kind::Reduce, &[graph], |question| {
        question.equivalence = serde_json::from_value(json!(equivalence)).unwrap();
        question.claimed = Some(quotient.to_owned());
    }))
}

fn maps(from: &str, onto: &str) -> Value {
    stored(&ask(Kind::Maps, &[from, onto], |_| {}))
}

fn family(rng: &mut Rng) -> Vec<Value> {
    let (equivalence, [left, right]) = (rng.choice(BISIMILARITIES).unwrap(), pair(rng, 3));
    let mut stray = left.quotient(equivalence);
    stray.transitions.insert((stray.len(), "a".to_owned(), 0));
    stray.accepting.push(false);
    let graphs = [left.quotient(equivalence), stray, left.relative(rng, &["a"]), left, right];
    let [minimal, stray, relative, left, right] = graphs.map(|graph| graph.subject());
    let claimed = [&minimal, &stray, &right].map(|quotient| claimed(equivalence, &left, quotient));
    let maps = [
        maps(&left, &minimal),
        maps(&left, &relative),
        maps(&relative, &left),
        maps(&left, &right),
    ];
    claimed.into_iter().chain(maps).collect()
}

#[test]
fn audits_are_those_of_the_definitions() {
    for_seeds(150, |rng| {
        for certificate in family(rng) {
            assert!(is_true(&certificate["claim"]), "{certificate}");
        }
    });
}

#[test]
fn forgeries_that_pass_are_true() {
    forgery::forge(3_000, family, is_true);
}

#[test]
fn a_claimed_quotient_has_just_the_flaw_that_is_stated() {
    let (right, redundant, wrong) = (
        claimed("strong", "a.a*", "a.a*"),
        claimed("strong", "a*.0", "a.a*.0"),
        claimed("strong", "a", "b"),
    );
    rejects(&right, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&right, "claimed-flaw", |c| c["claim"]["flaw"] = "redundant".into());
    rejects(&right, "claim-kind", |c| c["claim"]["claimed"] = false.into());
    rejects(&redundant, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&redundant, "claimed-flaw", |c| c["claim"]["flaw"] = "unreachable".into());
    rejects(&wrong, "claimed-flaw", |c| c["claim"]["flaw"] = "redundant".into());
    rejects(&wrong, "formula-right", |c| c["claim"]["subjects"][1] = "rx:a".into());
    // Classes that keep two equivalent states apart would hide the flaw.
    let mut finer = redundant.clone();
    finer["claim"]["flaw"] = "inequivalent".into();
    finer["evidence"]["audit"]["classes"] =
        json!({"partition": {"blocks": [0, 0, 1, 1], "ranks": [], "classes": []}, "depths": [1]});
    assert!(crate::common::check(&finer).unwrap_err().rule().is_some());
}

#[test]
fn a_flaw_is_told_with_its_place() {
    let folder = Folder::new();
    folder.write("g.aut", "des (0,2,2)\n(0,x,1)\n(1,x,0)\n");
    let audit = |quotient: &str, flags: &str| {
        folder
            .write("q.aut", quotient)
            .shell(&format!("bisimcert reduce g.aut --claimed q.aut {flags}"))
    };
    audit("des (0,1,1)\n(0,x,0)\n", "--cert p.json && bisimcert show p.json")
        .exits(0)
        .says("{0, 1} ~ {0}");
    audit("des (7,2,9)\n(7,x,8)\n(8,x,7)\n", "").exits(1).says("nothing leads to");
    audit("des (1,2,2)\n(0,x,1)\n(1,x,0)\n", "").exits(1).says("its states 0 and 1 can be merged");
    audit("des (0,2,2)\n(0,x,0)\n(1,y,0)\n", "").exits(1).says("nothing leads to state 1");
    audit("des (0,1,2)\n(0,x,0)\n", "").exits(1).says("nothing leads to");
    audit("des (0,1,2)\n(0,x,1)\n", "").exits(1).says("0 -x-> 1, which is a deadlock");
    audit("des (0,1,1)\n(0,x,0)\n", "-e trace").exits(2).says("isomorphism");
    audit("des (0,1,1)\n(0,x,0)\n", "--out q.aut").exits(2);
    // The target of a step that stands for acceptance is no state of the graph.
    folder.write("g.aut", "des (0,2,2)\n(0,x,0)\n(0,done,1)\n");
    audit("des (0,2,2)\n(0,x,0)\n(0,done,1)\n", "--accept done").exits(0);
    // But a state with such a loop is one.
    audit("des (0,4,2)\n(0,x,0)\n(0,done,0)\n(1,x,0)\n(1,done,1)\n", "--accept done")
        .exits(1)
        .says("nothing leads to state 1");
}

#[test]
fn a_map_is_a_function_and_a_bisimulation() {
    let cycle = |length: usize| {
        let steps = (0..length).map(|state| (state, "a".to_owned(), (state + 1) % length));
        Lts { accepting: vec![false; length], transitions: steps.collect() }.subject()
    };
    let (holds, fails) = (maps(&cycle(6), &cycle(3)), maps(&cycle(6), &cycle(4)));
    rejects(&holds, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    rejects(&fails, "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&maps("a", "b"), "claim-verdict", |c| c["claim"]["verdict"] = "holds".into());
    rejects(&holds, "map-shape", |c| c["evidence"]["audit"]["image"][5] = 3.into());
    rejects(&holds, "map-moves", |c| c["evidence"]["audit"]["image"][5] = 1.into());
    let mut forged = maps(&cycle(5), &cycle(4));
    forged["claim"]["subjects"] = holds["claim"]["subjects"].clone();
    crate::common::is_rejected(&forged, "map-none");
}

#[test]
fn classes_are_certified() {
    let valid = stored(&ask(Kind::Classify, &["(a.(1 + b))*"], |_| {}));
    let classes = json!({"normed": true, "one_free": false, "under_star_one_free": false, "one_return_less": false});
    assert_eq!(valid["claim"]["classes"], classes);
    for (key, value) in classes.as_object().unwrap() {
        rejects(&valid, "classes", |c| c["claim"]["classes"][key] = json!(value == false));
    }
    rejects(&valid, "claim-verdict", |c| c["claim"]["verdict"] = "fails".into());
    let line = "bisimcert classify a.0 --cert p.json && bisimcert-check p.json";
    Folder::new().shell(line).exits(0).says("`rx:a.0` is not normed, 1-free, under-star-1-free");
}

#[test]
fn renaming_is_all_at_once_and_before_hiding() {
    let folder = Folder::new();
    let same = |left: &str, right: &str, flags: &str| {
        let line = format!(
            "bisimcert graph '{left}' {flags} --out g.dot && bisimcert equiv g.dot '{right}'"
        );
        folder.shell(&line).exits(0);
    };
    same("a.b", "b.a", "--rename a=b,b=a");
    same(
        r#""a(1)"."a(2)"."ab"."a !3""#,
        r#""c(1)"."d"."ab"."c !3""#,
        "--rename a=c --rename 'a(2)=d'",
    );
    same(r#""a|b(1)".c"#, r#""b(1)|z".c"#, "--rename a=z");
    same("a.b.c", "tau.a.c", "--rename a=b,b=a --tau b");
    same(r#""put(1)|x".y."get"."a b""#, r#""put(1)".tau.get.tau"#, "--keep put,get");
    same("a.b.c", "tau.b.tau", "--keep a,b --tau a");
    for flags in ["--rename a", "--rename a=b,a=c", "--rename a=tau", "--rename =a", "--keep a,"] {
        folder.shell(&format!("bisimcert equiv a b {flags}")).exits(2);
    }
    folder
        .run(&["equiv", "a", "a", "--keep", "a,sned", "--rename", "x=y"])
        .says("\"sned\" to keep")
        .says("\"x\" to rename");

    // A written quotient has the new names already, and a file beside a machine is renamed once.
    folder.write("l.aut", "des (0,2,2)\n(0,a,1)\n(1,b,0)\n");
    folder.shell("bisimcert reduce l.aut --rename a=b,b=a --out q.aut --cert p.json && bisimcert check p.json").exits(0);
    let growing = "tsp:X = a.b.(X ; X) init X";
    folder
        .run(&["equiv", "l.aut", growing, "--rename", "a=b,b=a"])
        .exits(0)
        .says("renaming \"a\" to \"b\"");

    let valid = stored(&ask(Kind::Equiv, &["a.c", "b.d"], |question| {
        (question.rename, question.keep) = (vec!["a=b".into()], vec!["b".into()]);
    }));
    rejects(&valid, "block-moves", |c| c["claim"]["rename"] = json!([["a", "c"]]));
    rejects(&valid, "block-moves", |c| c["claim"]["keep"] = json!(["b", "c"]));
    rejects(&valid, "claim-field", |c| c["claim"]["rename"] = json!([["a", "b"], ["a", "c"]]));
    for pair in [["b|a", "c"], ["a", "c|b"], ["a", "tau"]] {
        rejects(&valid, "claim-field", |c| c["claim"]["rename"] = json!([pair]));
    }
    rejects(&valid, "claim-field", |c| c["claim"]["keep"] = json!(["b|a"]));
    same(r#""a|b".c"#, r#""a|b".tau"#, "--keep 'b|a'");
    same(r#""a|b".c"#, "tau.c", "--tau 'b|a'");
}

#[test]
fn timed_actions_are_hidden_by_their_new_names() {
    let folder = Folder::new();
    folder.write("t.aut", "des (0,2,3)\n(0,\"b @ 1\",1)\n(1,a,2)\n");
    let line = "bisimcert equiv t.aut a.0 -e weak --rename b=c";
    folder.shell(&format!("{line} --tau c --cert p.json && bisimcert-check p.json")).exits(0);
    folder.shell(&format!("{line} --tau b")).exits(1);
}

#[test]
fn keeping_names_the_outputs_that_it_keeps() {
    let machine = |output: &str| {
        format!(
            "dot:digraph {{ __start0 -> p; p [label=\"p / {output}\"]; q [label=\"q / off\"]; p -> q [label=a]; q -> p [label=b] }}"
        )
    };
    let folder = Folder::new();
    folder
        .run(&["equiv", &machine("on"), &machine("dim"), "-e", "weak", "--keep", "a"])
        .exits(1)
        .says("all actions but \"a\", \"moore_output\" hidden");
    folder.run(&["equiv", "\"moore_output(1)\".a", "a", "-e", "weak", "--keep", "a"]).exits(0);
}

#[test]
fn a_written_quotient_is_all_of_its_file() {
    let (whole, more) = ("aut:des (0,1,1)\n(0,a,0)", "aut:des (0,2,2)\n(0,a,0)\n(1,b,0)");
    let mut valid = stored(&ask(Kind::Reduce, &["b*.0"], |q| q.rename = vec!["b=a".into()]));
    let [whole, more] = [whole, more].map(|file| maps("a*.0", file)["claim"]["subjects"][1].take());
    valid["claim"]["subjects"].as_array_mut().unwrap().push(whole);
    assert!(crate::common::check(&valid).unwrap().to_string().ends_with("\"a\" in the first"));
    rejects(&valid, "quotient-size", |c| c["claim"]["subjects"][1] = more);
    rejects(&valid, "claim-subjects", |c| c["claim"]["subjects"][1] = "rx:b*.0".into());
    Folder::new()
        .run(&["maps", "a*.0", "aut:des (0,2,2)\n(0,a,0)\n(1,b,0)"])
        .exits(0)
        .says("only the part that its start reaches");
}

#[test]
fn no_claim_has_a_subject_to_spare_or_is_left_open() {
    let answer = |kind: Kind, relation: &str| crate::answer(kind, relation, &["a", "b"]);
    let valid = [
        claimed("strong", "a", "b"),
        maps("a", "b"),
        stored(&ask(Kind::Classify, &["a"], |_| {})),
        stored(&ask(Kind::Satisfies, &["a", "<b>true"], |_| {})),
        answer(Kind::Refines, "trace"),
        answer(Kind::Refines, "all"),
        answer(Kind::Equiv, "dp-weak"),
        answer(Kind::Equiv, "all"),
    ];
    for valid in &valid {
        rejects(valid, "claim-subjects", |c| {
            c["claim"]["subjects"].as_array_mut().unwrap().push("rx:c".into());
        });
        rejects(valid, "claim-verdict", |c| c["claim"]["verdict"] = "unknown".into());
    }
}

/// Classes that keep the starts apart would leave no map to try.
#[test]
fn the_classes_that_deny_a_map_are_checked() {
    let mut forged = maps("(a.a)*.0", "(a.a.a)*.0");
    assert!(forged["evidence"]["audit"]["classes"].is_object());
    forged["claim"]["subjects"] = json!(["rx:a*.0", "rx:a*.0"]);
    forged["evidence"]["audit"]["classes"] =
        json!({"partition": {"blocks": [0, 0, 1, 1], "ranks": [], "classes": []}, "depths": [1]});
    let error = crate::common::check(&forged).unwrap_err();
    assert!(error.rule().is_some_and(|rule| rule.starts_with("line-")), "{error}");
}

#[test]
fn the_subset_automaton_is_within_the_limits() {
    let folder = Folder::new();
    let term = format!("(a + b)*.a{}", ".(a + b)".repeat(7));
    folder.run(&["reduce", &term, "-e", "trace", "--cert", "p.json"]).exits(0);
    folder.run(&["check", "p.json", "--max-states", "60"]).exits(3).says("--max-states");
}
