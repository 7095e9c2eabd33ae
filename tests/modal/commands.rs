//! `satisfies` on the command line, in claims files and in `show`.

use serde_json::json;

use crate::common::folder::Folder;
use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::holds;
use crate::naive::LABELS;

const PROTOCOL: &str =
    "des (5,5,9)\n(5,send,1)\n(1,ack,5)\n(1,timeout,2)\n(2,send,1)\n(2,quit,8)\n";

#[test]
fn a_counterexample_is_a_path_in_the_files_own_names() {
    let folder = Folder::new();
    folder.write("g.aut", PROTOCOL).write("f.mcf", "% no deadlock\n[true*]\n  <true>true\n");
    let run = folder.shell("bisimcert satisfies g.aut f.mcf --tau timeout --json").exits(1).json();
    let hop = |from, label, to| json!({"from": from, "label": label, "to": to});
    assert_eq!(
        run["paths"],
        json!([[hop("5", "send", "1"), hop("1", "timeout", "2"), hop("2", "quit", "8")]])
    );
    assert_eq!(run["claim"]["subjects"][1], "mcf:[true*] <true>true");
    let told = [
        "g.aut f.mcf",
        "g.aut '[true*.send.(!ack)*.send]false'",
        "g.aut '[send] mu X. [!(ack || quit)]X'",
        "g.aut '[true*.send]<true*.akc>true'",
        "g.aut '<true*.quit>true'",
        "g.aut '[true*.send]<true*.ack>true'",
        "a.b - <f.mcf",
    ];
    insta::assert_snapshot!(
        told.map(|question| folder.shown(&format!("satisfies {question}"))).join("\n")
    );
    folder.shell("bisimcert satisfies g.aut f.mcf --out p.dot").exits(1);
    assert_eq!(folder.read("p.dot").matches("penwidth").count(), 3);
}

#[test]
fn it_is_a_claim_like_any_other() {
    let folder = Folder::new();
    let claim = "[[claim]]\nname = 'live'\nkind = 'satisfies'\nsubjects = ['g.aut', 'f.mu']\n";
    folder.write("g.aut", PROTOCOL).write("f.mu", "<true*.ack>true").write("c.toml", claim);
    folder.shell("bisimcert prove c.toml && bisimcert audit c.toml --html a.html").exits(0);
    folder.write("f.mu", "<true*.ack>true % a comment").run(&["audit", "c.toml"]).exits(0);
    folder.write("f.mu", "<true*.send>true").run(&["audit", "c.toml"]).exits(1);
    folder
        .shell("bisimcert export proofs/live.json --to coq --out p")
        .exits(2)
        .says("no export to Coq");
    folder
        .write("bad.mcf", "% one\n<a>tru")
        .run(&["satisfies", "g.aut", "bad.mcf"])
        .exits(2)
        .says("bad.mcf:2:4");
    folder.run(&["satisfies", "g.aut", "missing.mcf"]).exits(2).says("missing.mcf");
    for command in
        ["equiv a mcf:true", "graph mcf:true", "reduce mcf:true", "satisfies mcf:true true"]
    {
        folder.shell(&format!("bisimcert {command}")).exits(2).says("a formula is not a process");
    }
}

#[test]
fn each_formula_that_we_write_is_true_of_the_first_alone() {
    let (folder, written) = (Folder::new(), std::cell::Cell::new(0));
    let confirm = |left: &str, right: &str, equivalence: &str| {
        let run = folder.run(&["equiv", left, right, "-e", equivalence, "--json"]).json();
        if let Some(formula) = run["mcf"].as_str() {
            assert!(holds(left, formula) && !holds(right, formula), "{run}");
            written.set(written.get() + 1);
        }
    };
    for_seeds(60, |rng| {
        let left = Lts::random(rng, 6, &LABELS);
        let equivalence = rng.choice(["strong", "branching", "dp-branching", "weak"]).unwrap();
        confirm(&left.subject(), &left.relative(rng, &LABELS).subject(), equivalence);
    });
    assert!(written.get() > 10);
}

/// Each level needs both formulas of the one below, so as a tree the formula doubles.
#[test]
fn so_is_one_with_shared_parts() {
    let level = |n: usize| {
        let (x, y, z) = (format!("X{}", n - 1), format!("Y{}", n - 1), format!("Z{}", n - 1));
        format!("; X{n} = a.{x} + a.{y}; Y{n} = a.{y} + a.{z}; Z{n} = a.{z} + a.{x}")
    };
    let levels = String::from_iter((1..=12).map(level));
    let [left, right] =
        ["X12", "Y12"].map(|body| format!("rx:let X0 = b.0; Y0 = c.0; Z0 = d.0{levels} in {body}"));
    let folder = Folder::new();
    folder.run(&["equiv", &left, &right, "--out", "why.mcf"]).exits(1);
    assert!(folder.read("why.mcf").contains("nu F(n: Int = 0)"), "{}", folder.read("why.mcf"));
    folder.run(&["satisfies", &left, "why.mcf"]).exits(0);
    folder.run(&["satisfies", &right, "why.mcf"]).exits(1);
}
