//! What `prove` and `audit` tell of a claim that goes wrong.

use serde_json::json;

use crate::common::folder::Folder;

const CLAIMS: &str = r#"[[claim]]
name = "link: 100%"
kind = "refines"
subjects = ["../models/link.aut", "../models/spec.aut"]
preorder = "weak-failures"
tau = ["send", "lose"]

[[claim]]
name = "sum-comm"
kind = "equiv"
subjects = ["a + b", "b + a"]
equivalence = "weak"
tau = ["sned"]

[[claim]]
name = "sum-idem"
kind = "equiv"
subjects = ["a + a", "a"]
"#;

const REASON: &str = "after put, only the implementation can be in a deadlock, at state 3";
const PATH: &str = "0 -put-> 1 -lose (hidden)-> 3";

fn project() -> Folder {
    let folder = Folder::new();
    folder
        .write("ci/claims.toml", CLAIMS)
        .write("models/link.aut", "des (0,4,4)\n(0,put,1)\n(1,send,2)\n(1,lose,3)\n(2,get,0)\n")
        .write("models/spec.aut", "des (0,2,2)\n(0,put,1)\n(1,get,0)\n");
    folder
}

#[test]
fn a_failure_has_its_reason_and_path_everywhere() {
    let folder = project();
    for command in ["prove", "audit"] {
        let line = format!("bisimcert {command} ci/claims.toml");
        folder
            .shell(&format!("{line} --junit r.xml --html r.html"))
            .exits(1)
            .says(REASON)
            .says(PATH);
        let query = |path: &str| {
            let path = format!("string({path})");
            folder.program("xmllint", &["--xpath", &path, "r.xml"]).exits(0).stdout
        };
        assert!(query("//failure/@message").contains(&format!("\nreason: {REASON}")));
        assert!(query("//failure").lines().any(|line| line.contains(PATH)));
        assert!(folder.read("r.html").contains(REASON));
        let report = folder.shell(&format!("{line} --json")).exits(1).json();
        assert_eq!(report["claims"][0]["reason"], REASON);
        assert_eq!(report["claims"][0]["paths"][0][1]["label"], "lose");
        assert_eq!(report["claims"][2].get("paths"), None);
    }
}

#[test]
fn an_audit_gives_the_notes_of_a_proof() {
    let folder = project();
    let notes = ["audit", "prove", "audit"].map(|command| {
        let line = format!("bisimcert {command} ci/claims.toml --only sum-comm --json");
        folder.shell(&line).json()["claims"][0]["notes"].clone()
    });
    assert!(notes[0][0].as_str().unwrap().contains("sned"));
    assert_eq!([&notes[0]; 2], [&notes[1], &notes[2]]);
}

#[test]
fn claims_are_selected_by_name() {
    let folder = project();
    let names = |flags: &str| {
        let report = folder.shell(&format!("bisimcert prove ci/claims.toml --json {flags}"));
        let report = report.exits(0).json();
        report["claims"].as_array().unwrap().iter().map(|claim| claim["name"].clone()).collect()
    };
    let selections: [serde_json::Value; 3] =
        ["--only sum-idem", "--only 'sum*'", "--only 'sum*' --shard 2/2"].map(names);
    assert_eq!(
        selections,
        [json!(["sum-idem"]), json!(["sum-comm", "sum-idem"]), json!(["sum-idem"])]
    );
    folder
        .shell("bisimcert prove ci/claims.toml --only sum-idem --only sum")
        .exits(2)
        .says("--only sum: no claim");
}

#[test]
fn github_gets_annotations() {
    let folder = project();
    let run = folder.shell("GITHUB_ACTIONS=true bisimcert prove ci/claims.toml").exits(1);
    let commands = Vec::from_iter(run.stderr.lines().filter(|line| line.starts_with("::")));
    let [error, warning] = commands[..] else { panic!("{}", run.stderr) };
    assert!(error.starts_with("::error file=ci/claims.toml,line=1,title=link%3A 100%25 ("));
    assert!(error.contains(&format!("%0Areason: {REASON}%0A")));
    assert!(warning.starts_with("::warning file=ci/claims.toml,line=8,"));
    assert!(!folder.shell("bisimcert prove ci/claims.toml").stderr.contains("::"));
}

#[test]
fn a_run_that_ends_early_leaves_no_report() {
    let folder = project();
    let line = "bisimcert prove ci/claims.toml --junit r.xml --html r.html";
    folder.shell(line).exits(1);
    folder.write("ci/claims.toml", "[[claim");
    folder.shell(line).exits(2);
    assert!(!folder.path("r.xml").exists() && !folder.path("r.html").exists());
    // What is no report may be an input.
    folder.shell("bisimcert prove ci/claims.toml --junit models/spec.aut").exits(2);
    assert!(folder.read("models/spec.aut").starts_with("des"));
}

#[test]
fn paths_are_those_that_the_user_wrote() {
    let folder = project();
    for command in ["prove", "audit"] {
        let run = folder.shell(&format!("bisimcert {command} ci/claims.toml")).exits(1);
        assert!(run.says("`../models/link.aut`").stdout.contains("`../models/spec.aut`"));
    }
}
