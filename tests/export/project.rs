//! Several exports in one folder.

use crate::common::folder::Folder;

const CLAIMS: &str = r#"
[[claim]]
name = "moment-of-choice"
kind = "equiv"
subjects = ["a.(b + c)", "a.b + a.c"]
expect = "fails"

[[claim]]
name = "graph"
kind = "reduce"
subjects = ["g.aut"]
tau = ["b"]

[[claim]]
name = "Moment of choice!"
kind = "equiv"
subjects = ["a + a", "a"]

[[claim]]
name = "live"
kind = "satisfies"
subjects = ["g.aut", "mcf:<a>true"]
"#;

pub fn claims() -> Folder {
    let folder = Folder::new();
    folder.write("claims.toml", CLAIMS).write("g.aut", "des (0,2,2)\n(0,a,1)\n(1,b,0)\n");
    folder
}

#[test]
fn nothing_is_overwritten_in_silence() {
    let targets = [
        ("coq", "Claim.v"),
        ("lean", "Claim.lean"),
        ("metamath", "claim.mm"),
        ("latex", "claim.tex"),
    ];
    for (target, file) in targets {
        let folder = Folder::new();
        folder.shell("bisimcert derive a+a a --cert 1.json; bisimcert derive b+0 b --cert 2.json");
        let export =
            |rest: &str| folder.shell(&format!("bisimcert export --to {target} -o d {rest}"));
        export("1.json").exits(0);
        let path = format!("d/{file}");
        let (first, before) = (folder.read(&path), folder.shell("ls -Ai d").stdout);
        export("1.json").exits(0);
        if target == "lean" {
            export("2.json").exits(2).says("--name").says("--force");
        }
        assert_eq!(folder.shell("ls -Ai d").stdout, before);
        export("2.json --name Other").exits(0);
        assert_eq!(folder.read(&path), first);
        export("1.json --name Other").exits(2).says("--force");
        let force = if target == "lean" { "--force" } else { "" };
        export(&format!("2.json {force}")).exits(0).says(&format!("note: replaced {path}"));
        assert_ne!(folder.read(&path), first);
    }
}

#[test]
fn a_users_own_project_is_kept() {
    let folder = Folder::new();
    folder.shell("bisimcert equiv a+a a --cert 1.json").exits(0);
    folder
        .write("ours/_CoqProject", "-Q . Bisimcert\nMine.v")
        .write("theirs/_CoqProject", "-Q . X\n");
    folder.shell("bisimcert export 1.json --to coq -o ours").exits(0);
    assert!(folder.read("ours/_CoqProject").starts_with("-Q . Bisimcert\nMine.v\nProcess.v\n"));
    folder.shell("bisimcert export 1.json --to coq -o theirs").exits(2).says("_CoqProject");
    assert_eq!(folder.shell("ls -A theirs").stdout, "_CoqProject\n");
    for lakefile in ["lakefile.toml", "lakefile.lean"] {
        folder.write(&format!("{lakefile}.d/{lakefile}"), "import Lake\n");
        folder.shell(&format!("bisimcert export 1.json --to lean -o {lakefile}.d")).exits(2);
    }
}

#[test]
fn a_name_is_one_that_a_module_can_have() {
    for name in ["", "../x", "a b", "1st", "fun", "graph", "Evidence", "Lake", &"x".repeat(300)] {
        let command = ["export", "1.json", "--to", "coq", "-o", "d", "--name", name];
        Folder::new().run(&command).exits(2).says("--name");
    }
}

#[test]
fn a_claims_file_is_one_project() {
    let folder = claims();
    let export = |rest: &str| folder.shell(&format!("bisimcert export claims.toml --to {rest}"));
    export("coq -o d").exits(2).says("moment-of-choice: missing").says("`prove`");
    assert!(!folder.path("d").exists());
    folder.run(&["prove"]).exits(0);
    let report = export("coq -o d").exits(0).says("left out    live: a claim about a modal");
    report.says("graph as ClaimGraph").says("as MomentOfChoice\n").says("as MomentOfChoice_2");
    let project = folder.read("d/_CoqProject");
    assert_eq!(project.lines().filter(|&line| line == "Process.v").count(), 1);
    assert_eq!(
        crate::coq::compile_project(&folder.path("d")).matches(crate::coq::CLOSED).count(),
        3
    );

    let json = export("coq -o e --name Paper --json").exits(0).json();
    assert_eq!(json["claims"][1]["module"], "PaperGraph");
    export("metamath -o f").exits(2).says("no claim exports");
    folder.write("g.aut", "des (0,1,1)\n(0,a,0)\n");
    export("coq -o g").exits(2).says("graph: stale");
}

#[test]
fn a_slow_export_says_so() {
    let folder = Folder::new();
    let chain = String::from_iter((0..20_000).map(|s| format!("({s},a,{})\n", s + 1)));
    folder.write("g.aut", format!("des (0,20000,20001)\n{chain}"));
    folder.shell("bisimcert equiv g.aut g.aut --cert 1.cert; bisimcert equiv a a --cert 2.cert");
    folder.shell("bisimcert export 1.cert --to coq -o large").exits(0).says("Coq will be slow");
    folder.shell("bisimcert export 1.cert --to lean -o large").exits(0).says("Lean will be slow");
    let small = folder.shell("bisimcert export 2.cert --to coq -o small").exits(0);
    assert!(!small.stdout.contains("slow"));
}
