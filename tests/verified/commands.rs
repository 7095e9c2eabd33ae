//! The command line of `bisimcert-verify`, and `audit --verified`.

use serde_json::json;

use crate::common::folder::{BISIMCERT, Folder};
use crate::folder;

fn with_graphs() -> Folder {
    let folder = folder();
    folder.write("one.aut", "des (0,2,3)\n(0,a,1)\n(1,b,2)\n");
    folder.write("other.aut", "des (0,1,2)\n(0,a,1)\n");
    folder
}

#[test]
fn it_reports_as_the_checker_in_rust_does() {
    let folder = with_graphs();
    folder.shell("bisimcert equiv one.aut other.aut --keep a --cert no.json").exits(1);
    let [proved, rust] = ["verify", "check"]
        .map(|name| folder.shell(&format!("bisimcert-{name} no.json --json")).exits(0).json());
    assert_eq!((&proved["valid"], &proved["claim"]), (&json!(true), &rust["claim"]));
    let version = folder.shell("bisimcert-verify --version").stdout;
    assert_eq!(version.trim_end(), concat!("bisimcert-verify ", env!("CARGO_PKG_VERSION")));
    folder.shell("bisimcert-verify --help").exits(0).says("Usage");
    folder.shell("bisimcert-verify").exits(2).says("no certificate");
    folder.shell("bisimcert-verify no.json --fast").exits(2).says("unknown option --fast");
    for name in ["verify", "check"] {
        folder.shell(&format!("bisimcert-{name} -- -h")).exits(2).says("-h: not checked");
    }
    let odd = folder.read("no.json").replace("\"sha256\"", "\"reading\": [], \"sha256\"");
    folder.write("odd.json", odd).shell("bisimcert-verify odd.json").exits(2).says("an object");
    folder.shell("bisimcert-verify /dev/zero").exits(2).says("not a regular file");
    folder.shell("truncate -s 2G huge; bisimcert-verify huge").exits(3).says("more than");

    folder.write("lie.json", folder.read("no.json").replace("fails", "holds"));
    let both = folder.shell("bisimcert-verify no.json lie.json absent.json");
    both.exits(1).says("no.json: valid, fails").says("lie.json: rejected").says("absent.json");

    folder.shell("mv one.aut moved.aut; bisimcert-verify no.json").exits(2).says("one.aut");
    folder.shell("bisimcert-verify no.json --subject moved.aut").exits(0).says("`moved.aut`");
    let idle = folder.shell("bisimcert-verify no.json --subject moved.aut --subject lie.json");
    idle.exits(2).says("no claim is about this file");
    let changed = folder.shell("(cat moved.aut; echo) >one.aut; bisimcert-verify no.json");
    changed.exits(1).says("subject-digest");
}

#[test]
fn what_it_does_not_cover_is_refused_by_name() {
    let folder = with_graphs();
    folder.write("g.dot", "digraph { __start -> 0; 0 -> 0 [label=a] }");
    for (question, name) in [
        ("equiv one.aut a.b", "a subject that is a term"),
        ("reduce g.dot", "a subject in the format `dot`"),
        ("equiv one.aut other.aut -e isomorphism", "`equiv` by `isomorphism`"),
        ("refines one.aut other.aut -p all", "`refines` by `all`"),
        ("reduce one.aut -e trace", "`reduce` by `trace`"),
        ("reduce one.aut --claimed one.aut", "the field `claimed`"),
        ("lee one.aut", "a claim of the kind `lee`"),
    ] {
        folder.shell(&format!("bisimcert {question} --cert p.cert"));
        folder.shell("bisimcert-verify p.cert").exits(2).says(&format!("does not cover {name}"));
    }
}

#[test]
fn a_name_cannot_forge_a_line_of_its_output() {
    let folder = with_graphs();
    folder.run(&["reduce", "one.aut", "--tau", "\u{202e}\x1b[2K\"", "--cert", "p.json"]).exits(0);
    folder.shell("bisimcert-verify p.json").exits(0).says(r#"hiding "\u202e\u001b[2K\"""#);
}

#[test]
fn it_confirms_the_stored_samples_that_it_covers() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/format-1");
    let run = folder().shell(&format!("cd '{samples}'; bisimcert-verify --json *.json *.cert"));
    let reports = run.json()["certificates"].as_array().unwrap().clone();
    let covered = Vec::from_iter(reports.iter().filter(|report| report["covered"] != false));
    assert!(covered.len() > 3 && covered.iter().all(|r| r["valid"] == true), "{covered:?}");
}

#[test]
fn an_audit_says_which_claims_were_verified() {
    let folder = with_graphs();
    let claims = "[[claim]]\nname = 'files'\nkind = 'refines'\npreorder = 'trace'\n\
        subjects = ['other.aut', 'one.aut']\n\
        [[claim]]\nname = 'terms'\nkind = 'equiv'\nsubjects = ['a + a', 'a']";
    folder.write("claims.toml", claims).shell("bisimcert prove").exits(0);
    (folder.shell("bisimcert audit --verified --junit r.xml --html r.html").exits(0))
        .says("files (holds; verified)")
        .says("terms (holds; not verified: the proved checker does not cover a subject that is a term")
        .says("2 of 2 claims certified as expected, and 1 verified by the proved checker");
    assert!(["r.xml", "r.html"].iter().all(|name| folder.read(name).contains("; verified")));
    let report = folder.shell("bisimcert audit --verified --json").json();
    assert_eq!([0, 1].map(|index| report["claims"][index]["verified"] == true), [true, false]);

    let audit = format!("PATH=$PWD '{BISIMCERT}' audit --verified --only files");
    folder.shell(&audit).exits(2).says("--verified needs bisimcert-verify");
    for (script, status, cause) in [
        (r#"echo '{"valid": false, "error": "no"}'; exit 1"#, 1, "does not confirm it: no"),
        (r#"echo '{"valid": true}'"#, 2, "has confirmed another claim"),
        ("kill -9 $$", 2, "gave no report"),
    ] {
        folder.write("bisimcert-verify", format!("#!/bin/sh\n{script}\n"));
        folder.shell(&format!("chmod +x bisimcert-verify; {audit}")).exits(status).says(cause);
    }
}
