//! Counterexamples: their paths are the subjects' own, and lead to the difference.

use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::naive::{LINEAR, SIMULATIONS};
use crate::properties::pair;

const LOSSY: &str = "des (0,4,40)\n(0,put,11)\n(11,send,12)\n(12,get,0)\n(11,mislay,37)\n";
const BUFFER: &str = "des (0,2,2)\n(0,put,1)\n(1,get,0)\n";

fn lossy() -> Folder {
    let folder = Folder::new();
    folder.write("l.aut", LOSSY).write("r.aut", BUFFER);
    folder
}

#[test]
fn paths_are_paths_of_the_subjects_for_every_relation() {
    let relations: Vec<&str> = ["strong", "dp-branching", "branching", "weak", "dp-weak"]
        .into_iter()
        .chain(LINEAR)
        .chain(SIMULATIONS)
        .collect();
    let folder = Folder::new();
    for_seeds(40, |rng| {
        let graphs = pair(rng, 6);
        for relation in &relations {
            let [left, right] = graphs.each_ref().map(Lts::subject);
            let report = folder
                .run(&["equiv", &left, &right, "-e", relation, "--tau", "b", "--json"])
                .json();
            if report["verdict"] != "fails" {
                continue;
            }
            assert!(report["reason"].is_string(), "{report}");
            for (side, graph) in graphs.iter().enumerate() {
                let number = |name: &Value| name.as_str().unwrap().parse::<usize>().unwrap();
                let end = report["paths"][side].as_array().unwrap().iter().fold(0, |state, hop| {
                    let step =
                        (state, hop["label"].as_str().unwrap().to_owned(), number(&hop["to"]));
                    assert!(
                        number(&hop["from"]) == state && graph.transitions.contains(&step),
                        "{report}"
                    );
                    step.2
                });
                assert_eq!(number(&report["ends"][side]["state"]), end);
            }
        }
    });
}

#[test]
fn a_deadlock_is_named_with_the_hidden_step_that_leads_to_it() {
    let folder = lossy();
    for command in
        ["equiv -e branching", "equiv -e weak", "equiv -e dp-weak", "refines -p weak-failures"]
    {
        let line = format!("bisimcert {command} l.aut r.aut --keep put,get --cert p.json");
        let report = folder.shell(&format!("{line} --json")).exits(1).json();
        let hop = |from, label, to| json!({"from": from, "label": label, "to": to});
        assert_eq!(
            report["paths"],
            json!([[hop("0", "put", "11"), hop("11", "mislay", "37")], [hop("0", "put", "1")]])
        );
        assert_eq!(report["ends"][0]["stuck"], "deadlock");
        assert_eq!(report["ends"][1]["offers"], json!(["get"]));
        folder
            .run(&["show", "p.json"])
            .says("0 -put-> 11 -mislay (hidden)-> 37, which is a deadlock");
    }
    folder.run(&["show", "p.json", "--out", "path.aut"]).exits(0);
    folder.run(&["equiv", "path.aut", "put.mislay.0", "-e", "isomorphism"]).exits(0);
}

#[test]
fn a_livelock_is_named_and_walked_round() {
    let folder = lossy();
    folder
        .write("l.aut", "des (0,5,9)\n(0,put,1)\n(1,get,0)\n(1,slip,7)\n(7,ping,8)\n(8,pong,7)\n");
    let run = |command: &str| {
        folder.shell(&format!("bisimcert {command} l.aut r.aut --keep put,get")).exits(1)
    };
    run("equiv -e branching").says("only the first can be in a livelock");
    run("refines -p failures-divergence").says("-pong (hidden)->").says("silent steps for ever");
}

#[test]
fn where_no_path_explains_it_the_game_is_shown_to_branch() {
    let (left, right) = ("a.(b.c + b.d)", "a.b.c + a.b.d");
    for relation in ["strong", "weak", "ready-simulation", "coupled-simulation"] {
        let report =
            Folder::new().run(&["equiv", left, right, "-e", relation, "--json"]).exits(1).json();
        assert!(report.get("difference").is_none() && report["choices"][0].is_string(), "{report}");
        assert_ne!(report["ends"][0]["offers"], report["ends"][1]["offers"], "{report}");
    }
    let reason = Folder::new().run(&["equiv", "a.(b.c + b.d) + a.b.d", "a.(b.c + b.d)"]);
    reason.says("a state that has no b-step to a state that can do c");
}

/// A ring of 600 states with hidden steps, and that with one transition edited.
#[test]
fn an_edit_of_a_large_graph_is_found_and_drawn() {
    let ring = |edited: &str| {
        let step = |s: usize| {
            format!(
                "({s},{},{})\n",
                if s.is_multiple_of(3) { format!("a{s}") } else { "inner".into() },
                (s + 1) % 600
            )
        };
        let steps: String =
            (0..600).map(|s| if s == 400 { edited.to_owned() } else { step(s) }).collect();
        format!("des (0,600,601)\n{steps}")
    };
    let folder = Folder::new();
    folder.write("old.aut", ring("(400,inner,401)\n"));
    for (edited, told) in [
        ("(400,inner,600)\n", "400 -inner-> 600"),
        ("(400,inner,7)\n", "400 -inner-> 7"),
        ("(400,x,401)\n", "400 -x-> 401"),
    ] {
        folder.write("new.aut", ring(edited));
        let run =
            folder.shell("bisimcert equiv new.aut old.aut -e branching --tau inner --out why.dot");
        let run = run.exits(1).says(&format!("only the first has {told}")).says("after the same ");
        assert!(
            run.stdout.lines().count() < 200 && !run.stdout.contains("<tau*><tau*>"),
            "{}",
            run.stdout
        );
        let picture = folder.read("why.dot");
        assert!(picture.contains("earlier steps") && picture.lines().count() < 150, "{picture}");
    }
    folder.shell("dot -Tsvg why.dot | xmllint --noout -").exits(0);
}

#[test]
fn the_usual_slips_get_hints() {
    let folder = lossy();
    let hints = |left: &str, right: &str, flags: &[&str]| {
        let [left, right] =
            [left, right].map(|label| format!("aut:des (0,1,1)\n(0,\"{label}\",0)"));
        folder.run(&[&["equiv", &left, &right, "--json"], flags].concat()).json()["hints"]
            .to_string()
    };
    assert!(hints("c(1,2)", "c(1, 2)", &[]).contains("differ only in blanks"));
    assert!(hints("Send", "send", &[]).contains("differ only in case"));
    assert!(hints("send", "get", &[]).contains("only the second has the actions get"));
    assert!(hints("a", "b", &["--tau", "a"]).contains("`-e branching` does not"));
    assert!(!hints("a", "b", &["--tau", "a", "-e", "weak"]).contains("-e branching"));
}

#[test]
fn refinements_work_in_claims_files_and_say_where_they_fail() {
    let folder = lossy();
    let claim = |name: &str, rest: &str| {
        format!(
            "[[claim]]\nname = '{name}'\nkind = 'refines'\nsubjects = ['l.aut', 'r.aut']\nkeep = ['put', 'get']\n{rest}\n"
        )
    };
    let claims = claim("safe", "preorder = 'weak-trace'")
        + &claim("placed", "preorder = 'all'\nexpect = 'fails'");
    folder
        .write("claims.toml", &claims)
        .shell("bisimcert prove && bisimcert audit --html a.html")
        .exits(0);
    assert!(folder.read("a.html").contains("Laveaux"));
    folder.run(&["show", "proofs/safe.json"]).exits(0).says("within {");
    folder
        .run(&["export", "proofs/safe.json", "--to", "coq", "--out", "c"])
        .exits(2)
        .says("no export");
    folder.write("claims.toml", claims.replace("weak-trace", "weak-failures"));
    folder.run(&["audit"]).exits(1).says("differs in `preorder`");
}
