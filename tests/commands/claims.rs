//! `prove` and `audit`.

use crate::common::folder::Folder;

const CLAIMS: &str = r#"
[[claim]]
name = "files"
kind = "equiv"
subjects = ["l.aut", "a*.0"]

[[claim]]
name = "choice <&> \"late\""
kind = "equiv"
subjects = ["a.(b + c)", "a.b + a.c"]
equivalence = "weak"
tau = ["x", "y"]
expect = "fails"

[[claim]]
name = "size"
kind = "reduce"
subjects = "l.aut"
states = 1
cert = "binary/size.cert"
"#;

fn proved() -> Folder {
    let folder = Folder::new();
    folder.write("ci/claims.toml", CLAIMS).write("ci/l.aut", "des (0,2,2)\n(0,a,1)\n(1,a,0)\n");
    assert_eq!(statuses(&folder, "audit", 1), ["missing"; 3]);
    assert_eq!(statuses(&folder, "prove", 0), ["proved"; 3]);
    folder
}

#[track_caller]
fn statuses(folder: &Folder, command: &str, status: i32) -> Vec<String> {
    let report =
        folder.shell(&format!("bisimcert {command} ci/claims.toml --json")).exits(status).json();
    report["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| claim["status"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn valid_certificates_are_kept_and_stale_ones_renewed() {
    let folder = proved();
    assert_eq!(statuses(&folder, "prove", 0), ["valid"; 3]);
    folder.write("ci/l.aut", "des (0,1,1)\n(0,a,0)\n");
    assert_eq!(statuses(&folder, "audit", 1), ["stale", "valid", "stale"]);
    assert_eq!(statuses(&folder, "prove", 0), ["proved", "valid", "proved"]);
    assert_eq!(statuses(&folder, "audit", 0), ["valid"; 3]);
    folder.shell("bisimcert-check ci/proofs/*.json ci/binary/size.cert").exits(0);
}

#[test]
fn an_audit_wants_exactly_the_claim() {
    let edits = [
        ("equivalence = \"weak\"", "", ["valid", "other-claim", "valid"]),
        ("\"x\", \"y\"", "\"x\"", ["valid", "other-claim", "valid"]),
        ("\"a.b + a.c\"", "\"a.b + a.d\"", ["valid", "other-claim", "valid"]),
        ("\"l.aut\", \"a*.0\"", "\"a*.0\", \"l.aut\"", ["other-claim", "valid", "valid"]),
        ("states = 1", "start = 1", ["valid", "valid", "other-claim"]),
        ("states = 1", "accept = \"done\"", ["valid", "valid", "other-claim"]),
        ("expect = \"fails\"", "", ["valid", "unexpected", "valid"]),
        ("states = 1", "states = 2", ["valid", "valid", "unexpected"]),
        ("expect", "max-states = 1\nexpect", ["valid", "bounded", "valid"]),
    ];
    let folder = proved();
    for (old, new, expected) in edits {
        folder.write("ci/claims.toml", CLAIMS.replace(old, new));
        assert_eq!(statuses(&folder, "audit", 1), expected, "{new}");
    }
    folder.write("ci/claims.toml", CLAIMS).write("ci/binary/size.cert", "junk");
    folder.write(
        "ci/proofs/files.json",
        folder.read("ci/proofs/files.json").replace("[0,0,0,0]", "[0,0,1,1]"),
    );
    assert_eq!(statuses(&folder, "audit", 1), ["invalid", "valid", "invalid"]);
    folder.shell("rm ci/l.aut").exits(0);
    assert_eq!(statuses(&folder, "audit", 2), ["error", "valid", "error"]);
}

#[test]
fn an_audit_tells_what_differs() {
    let folder = proved();
    let audit = || folder.run(&["audit", "ci/claims.toml"]).exits(1);
    folder.write("ci/claims.toml", CLAIMS.replace("states = 1", "embed = true\naccept = 'x'"));
    audit().says("size: its certificate differs in `accept`");
    folder.write("ci/claims.toml", CLAIMS.replace("states = 1", "finest = 'weak'"));
    audit().says("expected finest \"weak\", found none");
    folder.write("ci/l.aut", "des (0,1,1)\n(0,a,0)\n");
    audit().says("files: its certificate is about another version or place of l.aut");
}

#[test]
fn the_command_line_overrules_the_limits_of_a_file() {
    let folder = proved();
    folder.write("ci/claims.toml", CLAIMS.replace("expect", "max-states = 1\nexpect"));
    assert_eq!(statuses(&folder, "audit --max-states 9", 0), ["valid"; 3]);
}

#[test]
fn nothing_is_written_over_a_file_that_any_claim_needs() {
    let folder = proved();
    let before = ["ci/l.aut", "ci/proofs/files.json"].map(|name| folder.read(name));
    for flag in ["--html", "--junit"] {
        let line =
            format!("bisimcert audit ci/claims.toml --shard 2/3 {flag} ci/proofs/files.json");
        folder.shell(&line).exits(2).says("already reads or writes");
    }
    for file in ["l.aut", "claims.toml", "binary/../proofs/files.json"] {
        folder
            .write("ci/claims.toml", CLAIMS.replace("expect", &format!("cert = '{file}'\nexpect")));
        folder.shell("bisimcert prove ci/claims.toml").exits(2).says("already reads or writes");
    }
    assert_eq!(before, ["ci/l.aut", "ci/proofs/files.json"].map(|name| folder.read(name)));
}

#[test]
fn a_file_that_only_guides_is_followed_again_and_not_vouched_for() {
    let folder = Folder::new();
    let claims = "[[claim]]\nname = 'd'\nkind = 'derive'\nsubjects = ['a + a', 'a']\nproof = 'p.mil'\n\
                  [[claim]]\nname = 'r'\nkind = 'readback'\nsubjects = 'a*.0'\nwitness = 'w.dot'";
    let witness = "digraph { __start0 -> 0; 0 -> 1 [label=a]; 1 -> 1 [label=a, level=1] }";
    folder.write("ci/claims.toml", claims).write("ci/w.dot", witness);
    folder.shell("bisimcert derive 'a + a' a --out ci/p.mil").exits(0);
    for _ in 0..2 {
        assert_eq!(statuses(&folder, "prove", 0), ["proved"; 2]);
    }
    folder
        .run(&["audit", "ci/claims.toml"])
        .exits(0)
        .says("`proof` only guides")
        .says("`witness` only");
    folder.shell("rm ci/p.mil ci/w.dot").exits(0);
    assert_eq!(statuses(&folder, "audit", 2), ["error"; 2]);
}

#[test]
fn a_bounded_fact_is_not_the_fact() {
    let folder = Folder::new();
    let subjects = "['hop:!m.k.k.k.k.p', 'hop:!m.k.k.k.k.q']";
    folder.write(
        "ci/claims.toml",
        format!("[[claim]]\nname = 'n'\nkind = 'equiv'\nsubjects = {subjects}\nmax-depth = 4"),
    );
    assert_eq!(statuses(&folder, "prove", 3), ["bounded"]);
    assert_eq!(statuses(&folder, "audit", 1), ["bounded"]);
    let mut certificate = folder.json("ci/proofs/n.json");
    certificate["claim"]["verdict"] = "holds".into();
    folder.write("ci/proofs/n.json", certificate.to_string());
    assert_eq!(statuses(&folder, "audit", 1), ["invalid"]);
    folder.run(&["check", "ci/proofs/n.json"]).exits(1);
}

#[test]
fn an_audit_wants_howes_lemmas() {
    let (folder, claim) =
        (Folder::new(), "[[claim]]\nname = 'n'\nkind = 'howe'\nsize = 2\nnames = 'm'\n");
    folder.write("ci/claims.toml", claim);
    assert_eq!(statuses(&folder, "prove", 0), ["proved"]);
    let mut certificate = folder.json("ci/proofs/n.json");
    certificate["claim"]["lemmas"] = serde_json::json!([]);
    folder.write("ci/proofs/n.json", certificate.to_string());
    assert_eq!(statuses(&folder, "audit", 1), ["unexpected"]);
    folder.write("ci/claims.toml", format!("{claim}lemmas = []"));
    assert_eq!(statuses(&folder, "audit", 0), ["valid"]);
}

#[test]
fn shards_divide_the_claims() {
    let folder = proved();
    folder.shell("rm -r ci/proofs ci/binary").exits(0);
    assert_eq!(statuses(&folder, "prove --shard 1/2", 0).len(), 2);
    assert_eq!(statuses(&folder, "audit", 1), ["valid", "missing", "valid"]);
    assert_eq!(statuses(&folder, "prove --shard 2/2", 0), ["proved"]);
    assert!(statuses(&folder, "audit --shard 4/4", 0).is_empty());
    for shard in ["0/2", "3/2", "1/0", "1"] {
        folder.run(&["audit", "ci/claims.toml", "--shard", shard]).exits(2).says("from 1 to N");
    }
}

#[test]
fn junit_reports_are_xml() {
    let folder = proved();
    folder
        .shell("rm ci/proofs/files.json; bisimcert audit ci/claims.toml --junit report.xml")
        .exits(1);
    let query = |path: &str| {
        folder
            .program("xmllint", &["--xpath", &format!("string({path})"), "report.xml"])
            .exits(0)
            .stdout
    };
    let paths =
        ["//testsuite/@tests", "//testsuite/@failures", "//failure/@type", "//testcase[2]/@name"];
    assert_eq!(
        paths.map(|path| query(path).trim_end().to_owned()),
        ["3", "1", "missing", "choice <&> \"late\""]
    );
}

#[test]
fn a_fault_in_a_claims_file_has_its_place() {
    let faults = [
        ("equivalence =", "equivalance =", "11:15: `equiv` has no key `equivalance`"),
        ("\"weak\"", "\"wek\"", "11:15: invalid value 'wek'"),
        ("\"fails\"", "\"unknown\"", "13:10: `expect` is"),
        ("\"reduce\"", "\"show\"", "17:8: `kind` is one of"),
        ("name = \"size\"", "", "15:1: this claim has no `name`"),
        ("\"size\"", "\"a\\nvalid\"", "16:8: `name` has a control character"),
        ("\"size\"", "\"files\"", "15:1: this claim has the same name as `files`"),
        ("binary/size.cert", "proofs/Files.json", "15:1: this claim has the same certificate file"),
        ("states = 1", "out = \"q.aut\"", "19:7: `reduce` has no key `out`"),
        ("states = 1", "embed = 1", "19:9: `embed` is true or false"),
        ("\"l.aut\", \"a*.0\"", "\"l.aut\"", "2:1: the following required arguments"),
        ("\"a*.0\"", "\"-\"", "2:1: a stored claim cannot be about standard input"),
        (
            "\n[[claim]]\nname = \"files\"",
            "format = 2\n[[claim]]\nname = \"files\"",
            "1:10: this is format 2",
        ),
        ("[[claim]]", "[[claims]]", "2:3: unknown field `claims`"),
        (CLAIMS, "", "1:1: there is no `[[claim]]`"),
    ];
    for (old, new, message) in faults {
        Folder::new()
            .write("c.toml", CLAIMS.replace(old, new))
            .run(&["audit", "c.toml"])
            .exits(2)
            .says(&format!("c.toml:{message}"));
    }
}

#[test]
fn the_papers_results_are_certified() {
    Folder::new()
        .run(&["audit", concat!(env!("CARGO_MANIFEST_DIR"), "/certs/claims.toml")])
        .exits(0);
}
