//! Formulas as they are printed.

use crate::common::folder::Folder;
use crate::common::lts::Lts;

#[test]
fn reasons_read_well() {
    let folder = Folder::new();
    let questions = [
        "'a.(b + c)' 'a.b + a.c'",
        "'a.b + a.c' 'a.b + a.c + a.(b + c)'",
        "a a.0",
        "'a.(b + tau.c)' 'a.(b + tau.c) + a.c' -e branching",
        "'tau.a + b' 'a + b' -e branching",
        "'a.tau*' a -e dp-branching",
        "'tau.a + b' 'a + b' -e weak",
        "'a.(b + c)' 'a.b + a.c' -e all",
        "'(a.b)*' '(a + b)*' -e language",
        "'a*' 'a*.a*' -e isomorphism",
        "'\"x > y\"' 0",
    ];
    let printed = questions
        .map(|question| folder.shell(&format!("bisimcert equiv {question}")).exits(1).stdout);
    insta::assert_snapshot!(printed.join("\n"));
}

#[test]
fn a_formula_is_written_for_mcrl2() {
    let folder = Folder::new();
    folder
        .run(&[
            "equiv",
            "\"r(1, true)\"",
            "\"r(1, true)\".0",
            "--accept",
            "done",
            "--out",
            "why.mcf",
        ])
        .exits(1);
    assert_eq!(folder.read("why.mcf").lines().nth(1), Some("<r(1, true)><done>true"));
    // Such a label would become part of the formula.
    folder
        .run(&["equiv", "\"a>true || <b\"", "0", "--out", "bad.mcf"])
        .exits(2)
        .says("no action in mCRL2");
    assert_eq!(folder.names(), ["why.mcf"]);
}

/// Each level can be told from its neighbours only by two formulas of the level below.
#[test]
fn a_formula_that_is_exponential_as_a_tree_prints_with_names() {
    let levels = 40;
    let mut lines = vec![format!("(0,x,{})", 3 * levels + 3), format!("(1,y,{})", 3 * levels + 3)];
    for level in 1..=levels {
        let below = 3 * (level - 1);
        let targets = [[1, 2], [0, 2], [0, 1]];
        for (state, targets) in targets.iter().enumerate() {
            lines.extend(
                targets
                    .iter()
                    .map(|target| format!("({},a,{})", 3 * level + state, below + target)),
            );
        }
    }
    let folder = Folder::new();
    folder.write(
        "g.aut",
        format!("des (0,{},{})\n{}", lines.len(), 3 * levels + 4, lines.join("\n")),
    );
    let starts = [3 * levels, 3 * levels + 1].map(|state| state.to_string());
    let report = folder
        .run(&["equiv", "g.aut", "g.aut", "--start", &starts[0], "--start", &starts[1], "--json"])
        .exits(1)
        .json();
    assert_eq!(report["depth"], levels + 1);
    let (formula, mcf) = (report["formula"].as_str().unwrap(), report["mcf"].as_str().unwrap());
    assert!(formula.contains("where F1 = ") && formula.len() < 20_000, "{formula}");
    assert!(
        mcf.starts_with("nu F(n: Int = 0).") && !mcf.contains('!') && mcf.len() < 80_000,
        "{mcf}"
    );
}

#[test]
fn a_very_deep_formula_needs_no_stack() {
    let folder = Folder::new();
    for (name, length) in [("l.aut", 100_000), ("r.aut", 100_001)] {
        let lines: String =
            (0..length).map(|state| format!("({state},a,{})\n", state + 1)).collect();
        folder.write(name, format!("des (0,{length},{})\n{lines}", length + 1));
    }
    folder.run(&["equiv", "l.aut", "r.aut", "--out", "why.mcf"]).exits(1).says("depth 100001");
    assert_eq!(
        folder.read("why.mcf").matches("a>").count() + folder.read("why.mcf").matches("a]").count(),
        100_001
    );
}

/// Each state of these chains reaches all later ones silently, so a formula takes quadratic time.
#[test]
fn a_formula_that_costs_too_much_leaves_the_verdict() {
    let chain = |length: usize| {
        let line = |s: usize| format!("{s} tau {0}, {s} {1} {0},", s + 1, ["a", "b"][s % 2]);
        Lts::new(&(0..length).map(line).collect::<String>(), &[]).aut()
    };
    let reason = |steps: &str| {
        let question = ["equiv", &chain(300), &chain(301), "-e", "branching", "--max-steps", steps];
        Folder::new().run(&question).exits(1)
    };
    reason("50000000").says("a formula of depth");
    reason("100000").says("of refinement separates the starts; for a formula, raise --max-steps");
}
