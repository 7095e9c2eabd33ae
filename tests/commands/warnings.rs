//! Questions that are probably not the ones meant, and answers that could be misread.

use serde_json::json;

use crate::common::folder::Folder;

const LOOP: &str = "des (0,1,1)\n(0,a,0)\n";

#[test]
fn a_warning_is_noted_wherever_the_answer_is_told() {
    let folder = Folder::new();
    let claim = "[[claim]]\nname = 'n'\nkind = 'equiv'\nsubjects = ['l.aut', 'l.aut']\n\
                 accept = 'dnoe'\ntau = 'sned'";
    folder.write("l.aut", LOOP).write("claims.toml", claim);
    let notes = [
        "no subject has an action \"sned\" to hide",
        "no file has a step \"dnoe\" to read as acceptance",
    ];
    let told = |line: &str| folder.shell(&format!("bisimcert {line} --json")).exits(0).json();
    assert_eq!(told("equiv l.aut l.aut --accept dnoe --tau sned")["notes"], json!(notes));
    assert_eq!(told("prove")["claims"][0]["notes"], json!(notes));
    assert_eq!(told("show proofs/n.json")["notes"], json!(notes[1..]));
    folder.shell("bisimcert audit --html a.html --junit a.xml").exits(0).says(notes[1]);
    assert!(
        ["a.html", "a.xml"]
            .iter()
            .all(|report| folder.read(report).contains("to read as acceptance"))
    );
    assert_eq!(told("equiv l.aut l.aut").get("notes"), None);
    folder.run(&["equiv", "l.aut", "l.aut", "--accept", "τ"]).exits(2).says("the silent action");
}

#[test]
fn arguments_without_quotes_are_pointed_out() {
    let note = |text: &str| Folder::new().run(&["lee", text, "--json"]).json()["notes"][0].clone();
    assert_eq!(
        note("a.r(0)"),
        "`r(0)` is read as a product; an action with arguments is written \"r(0)\""
    );
    for text in ["a(b + c)", "\"r(0)\"", "a.(b)", "a # r(0)"] {
        assert_eq!(note(text), json!(null), "{text}");
    }
    Folder::new().run(&["lee", "put(0)"]).exits(2).says("needs quotes");
}

#[test]
fn an_audit_asks_whether_i_is_silent() {
    let folder = Folder::new();
    folder.write("i.aut", "des (0,1,2)\n(0,i,1)\n");
    folder.shell("bisimcert equiv i.aut 0 -e weak --tau tau --cert p.json").exits(1);
    let mut certificate = folder.json("p.json");
    certificate["claim"].as_object_mut().unwrap().remove("tau");
    let claim = "[[claim]]\nname = 'n'\nkind = 'equiv'\nsubjects = ['i.aut', '0']\n\
                 equivalence = 'weak'\nexpect = 'fails'\ncert = 'p.json'";
    folder.write("p.json", certificate.to_string()).write("claims.toml", claim);
    folder.run(&["check", "p.json"]).exits(0);
    folder.run(&["audit"]).exits(2).says("has steps `i` and no `tau`");
}

#[test]
fn a_named_subject_must_be_one_of_a_claim() {
    let folder = Folder::new();
    folder.write("l.aut", LOOP).write("other.aut", "des (0,0,1)\n");
    folder
        .shell("bisimcert lee l.aut --embed --cert p.json && bisimcert lee a --cert q.json")
        .exits(0);
    for command in ["bisimcert-check q.json", "bisimcert check", "bisimcert show"] {
        let run = |file: &str| folder.shell(&format!("{command} p.json --subject {file}"));
        run("l.aut").exits(0);
        let refused = run("other.aut").exits(2).says("other.aut: no claim is about this file");
        assert_eq!(refused.stdout, "");
        run("none.aut").exits(2).says("none.aut");
    }
    // A rejection is the graver news.
    folder.write("p.json", folder.read("p.json").replace("holds", "fails"));
    folder.shell("bisimcert-check p.json --subject l.aut").exits(1);
}

#[test]
fn what_a_sentence_abridges_can_be_read_whole() {
    let (folder, long) = (Folder::new(), "a.".repeat(150) + "last");
    let claims = format!(
        "[[claim]]\nname = 'long'\nkind = 'lee'\nsubjects = '{long}'\n\
         [[claim]]\nname = 'given'\nkind = 'howe'\nterms = 't.txt'\nrelation = 'r.txt'\nlemmas = []\n\
         expect = 'fails'"
    );
    folder
        .write("claims.toml", claims)
        .write("t.txt", "m.n | m\nn.n | m\n")
        .write("r.txt", "m.n ~ n.n\n");
    folder.run(&["prove"]).exits(0);
    folder.run(&["show", "proofs/long.json", "--full"]).exits(0).says(&format!("\n  rx:{long}\n"));
    folder
        .run(&["show", "proofs/given.json"])
        .exits(0)
        .says("pairs:\n  m.n.0 ~ n.n.0\n")
        .says("\n  n.n.0 | m.0\n");
    folder.run(&["audit", "--html", "a.html"]).exits(0);
    assert!([&long, "m.n.0 ~ n.n.0"].iter().all(|part| folder.read("a.html").contains(part)));
}

#[test]
fn no_mcf_has_one_label_for_an_action_and_for_acceptance() {
    let folder = Folder::new();
    let equiv = |rest: &str| folder.shell(&format!("bisimcert equiv {rest} --out f.mcf"));
    for pair in ["1 Terminate.0", "Terminate.0 1", "Terminate.0+1 1"] {
        equiv(pair).exits(2).says("choose another label with --accept");
        equiv(&format!("{pair} --accept done")).exits(1);
    }
    folder.write("l.aut", "des (0,1,2)\n(0,Terminate,1)\n").write("r.aut", "des (0,0,1)\n");
    for flags in ["", "--accept Terminate"] {
        equiv(&format!("l.aut r.aut {flags}")).exits(1);
        assert_eq!(folder.read("f.mcf").lines().nth(1), Some("<Terminate>true"));
    }
}

#[test]
fn labels_at_the_edge_of_a_format() {
    let folder = Folder::new();
    folder.run(&["graph", r#""a\"/b""#]).exits(0).says("2 states");
    folder.run(&["graph", r#""a\\"/b"#]).exits(2).says("if this is a term");
    folder.write("e.aut", "des (0,1,1)\n(0,\"\",0)\n");
    folder.run(&["graph", "e.aut", "--out", "e.dot"]).exits(2).says("empty label");
    folder.run(&["lee", "a*", "--out", "p.aut"]).exits(2).says("p.aut: .aut, .fsm and .lts hold");
}

#[test]
fn languages_that_cannot_but_be_empty_are_not_compared() {
    let folder = Folder::new();
    let claim = "[[claim]]\nname = 'n'\nkind = 'equiv'\nsubjects = ['l.aut', 'l.aut']\n\
                 equivalence = 'language'\ncert = 'p.json'";
    folder.write("l.aut", LOOP).write("claims.toml", claim);
    folder.run(&["equiv", "l.aut", "l.aut", "-e", "language"]).exits(2).says("--accept");
    folder.run(&["equiv", "l.aut", "hop:m", "-e", "language"]).exits(2).says("weak-trace");

    const EMPTY: &str = "no state accepts, so both languages are empty";
    folder.run(&["equiv", "l.aut", "b.0", "-e", "all"]).exits(1).says(EMPTY);
    folder.run(&["equiv", "a.0", "b.0", "-e", "language"]).exits(0).says(EMPTY);
    assert!(!folder.run(&["equiv", "a", "a + a.0", "-e", "language"]).stdout.contains(EMPTY));

    // An earlier release answered the question, and its certificate still checks.
    folder.run(&["equiv", "l.aut", "l.aut", "--cert", "p.json"]).exits(0);
    let mut stored = folder.json("p.json");
    stored["claim"]["equivalence"] = "language".into();
    stored["evidence"]["bisimulation"]["equivalent"] =
        json!({"subsets": {"blocks": [0, 0], "pairs": []}});
    folder.write("p.json", stored.to_string());
    folder.shell("bisimcert-check p.json").exits(0).says(EMPTY);
    folder.run(&["audit"]).exits(2).says("--accept");
}
