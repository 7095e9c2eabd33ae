//! Lean's kernel proves the exported claims, and refuses them once they are altered.

use std::cell::RefCell;

use crate::batch::{Batch, has_standard_axioms};
use crate::common::for_seeds;
use crate::common::lts::Lts;
use crate::common::rx::Rx;
use crate::{AWKWARD, awkward_sum, documented, doubling, graph, two_laws};

const SENSES: [(&str, &str); 4] = [
    ("strong", ".strong"),
    ("dp-branching", ".dpBranching"),
    ("branching", ".branching"),
    ("weak", ".weak"),
];

const PREORDERS: [(&str, &str); 10] = [
    ("simulation", ".simulation"),
    ("ready-simulation", ".readySimulation"),
    ("coupled-simulation", ".coupledSimulation"),
    ("trace", ".trace"),
    ("weak-trace", ".weakTrace"),
    ("language", ".language"),
    ("failures", ".failures"),
    ("weak-failures", ".weakFailures"),
    ("failures-divergence", ".failuresDivergence"),
    ("impossible-futures", ".impossibleFutures"),
];

const GRAPHS: &str = "g.process h.process";
const TERMS: &str = "e.process f.process";
const TRIANGLE: &str = "0 b 1, 0 c 2, 1 a 0, 1 c 2, 2 a 0, 2 b 1";

fn refuted(sense: &str, sides: &str) -> String {
    format!("¬ Equivalent {sense} {sides} ∧ Distinguishes difference {sides}")
}

#[test]
fn each_bisimilarity_holds_where_the_finer_one_fails() {
    let mut batch = Batch::new();
    let pairs = [
        ("0 a 0", "0 a 1, 1 a 0"),
        ("0 a 1", "0 tau 1, 1 a 2"),
        ("0 a 1", "0 tau 2, 2 tau 0, 2 a 1"),
        ("0 a 1, 1 b 3, 1 tau 2, 2 c 3", "0 a 1, 0 a 2, 1 b 3, 1 tau 2, 2 c 3"),
    ];
    for (index, (left, right)) in pairs.into_iter().enumerate() {
        let ([left, right], (equivalence, sense)) =
            ([left, right].map(|it| graph(it, &[])), SENSES[index]);
        batch.proves(
            &["equiv", &left, &right, "-e", equivalence],
            &format!("Equivalent {sense} {GRAPHS}"),
        );
        let Some(&(finer, fine)) = SENSES.get(index.wrapping_sub(1)) else {
            batch
                .refuses("(1, \"a\", 0)", "(1, \"b\", 0)")
                .refuses("(1, \"a\", 0)", "(1, \"a\", 2)");
            continue;
        };
        if equivalence != "weak" {
            batch.refuses(sense, fine);
        }
        batch.proves(&["equiv", &left, &right, "-e", finer], &refuted(fine, GRAPHS));
    }
    batch.proves(&["equiv", "a.tau.b", "a.(b + tau)", "-e", "weak"], &refuted(".weak", TERMS));
    batch
        .proves(&["equiv", "a", "b"], &refuted(".strong", TERMS))
        .refuses("(.visible \"a\")", "(.visible \"c\")");
    batch.proves(
        &["equiv", "a.0.b + b.0.c", "(a + b).0", "-e", "isomorphism", "--compact"],
        "SameShape e.compact f.compact",
    );
    batch.proves(
        &["equiv", "a.(b + c)", "a.b + a.c", "-e", "language"],
        &format!("BothWays .language {TERMS}"),
    );
    batch.verify();
}

#[test]
fn a_formula_that_is_too_large_to_write_out_is_stated_too() {
    let mut batch = Batch::new();
    let [left, right] = [130, 131].map(|length| {
        graph(&String::from_iter((0..length).map(|s| format!("{s} message {},", s + 1))), &[])
    });
    batch.proves(&["equiv", &left, &right], &refuted(".strong", GRAPHS));
    assert!(batch.text().contains("def difference : Formula := Check.formula"));
    batch.verify();
}

#[test]
fn a_file_keeps_its_own_numbers_and_labels() {
    let mut batch = Batch::new();
    let file = "des (7,5,4000000000)\n(7,\"c(1)|x\",3999999999)\n(3999999999,i,8)\n(8,b,7)\n(8,ok,8)\n(2,b,7)\n";
    let named = "digraph { __start0 -> idle; idle -> busy [label=y]; busy [shape=doublecircle]; busy -> idle [label=b]; }";
    batch.folder.write("g.aut", file).write("h.dot", named);
    let command = "equiv g.aut h.dot -e branching --tau c,i --rename x=y --accept ok";
    batch
        .proves(
            &Vec::from_iter(command.split(' ')),
            "Equivalent .branching (g.process g_reading) (h.process h_reading)",
        )
        .refuses("(7, \"c(1)|x\", 3999999999)", "(7, \"c(1)|x\", 3999999998)")
        .refuses("hide := [\"c\", ", "hide := [");
    assert!(batch.text().contains(&format!("{:x}", <sha2::Sha256 as sha2::Digest>::digest(file))));
    assert!(batch.text().contains("h_names : List String := [\"idle\", \"busy\"]"));

    // Lean has the very characters of each label.
    let sum = format!("rx:{} + \"-/ #exit /-\"", awkward_sum());
    batch.export(&["derive", &format!("{sum} + 0"), &sum]).unwrap();
    let labels = AWKWARD.into_iter().chain(["-/ #exit /-"]);
    let codes = Vec::from_iter(labels.map(|label| Vec::from_iter(label.chars().map(u32::from))));
    batch.builds_on(&format!(
        "def labels : Expr → List String | .sum e f => labels e ++ labels f | .act a => [a] | _ => []\n\
         #guard (labels f).map (·.toList.map Char.toNat) = {codes:?}"
    ));
    batch.proves(&["equiv", &sum, "a"], &refuted(".strong", TERMS));
    batch.verify();
}

#[test]
fn a_quotient_is_equivalent_and_minimal() {
    let mut batch = Batch::new();
    let system = graph("0 a 1, 0 a 2, 1 tau 2, 2 b 3, 2 c 4, 3 tau 3, 4 d 0, 4 d 5", &[]);
    let statement = |sense: &str| {
        format!("Equivalent {sense} g.process q.process ∧ IsMinimal {sense} q.process")
    };
    for (equivalence, sense) in SENSES {
        batch.proves(&["reduce", &system, "-e", equivalence], &statement(sense));
    }
    batch.proves(
        &["reduce", &graph("0 a 1, 0 b 2, 1 tau 1", &[]), "-e", "dp-branching"],
        &statement(".dpBranching"),
    );
    batch.refuses(".dpBranching", ".branching");

    let chain = graph(&String::from_iter((0..100).map(|s| format!("{s} a {},", s + 1))), &[]);
    batch.proves(&["reduce", &chain], &statement(".strong"));
    let claim = batch.folder.read("out/Case6.lean");
    assert!(claim.lines().take(24).any(|line| line.starts_with("theorem claim")), "{claim}");
    batch.verify();
}

#[test]
fn each_preorder_holds_and_fails() {
    let mut batch = Batch::new();
    let refuting = |preorder: &str| match preorder {
        "simulation" | "coupled-simulation" => ["a.(b + c)", "a.b + a.c"],
        "trace" | "weak-trace" | "language" => ["a.b + a", "a.b"],
        "failures-divergence" => ["a.tau*.b", "a.b"],
        _ => ["a.b + a.c", "a.(b + c)"],
    };
    for (preorder, name) in PREORDERS {
        let right = if ["coupled-simulation", "impossible-futures"].contains(&preorder) {
            "tau.a.b + tau.a.(b + c)"
        } else {
            "a.b + a.(b + c)"
        };
        batch
            .proves(&["refines", "a.b", right, "-p", preorder], &format!("Refines {name} {TERMS}"));
        let [left, right] = refuting(preorder);
        let statement = batch.export(&["refines", left, right, "-p", preorder]).unwrap();
        assert!(statement.starts_with(&format!("¬ Refines {name} {TERMS}")), "{statement}");
    }
    batch.proves(
        &["refines", "a.b + a.c", "a.(b + c)", "-p", "trace"],
        &format!("Refines .trace {TERMS}"),
    );
    batch.refuses(".trace", ".failures");
    batch.proves(
        &["refines", "a.tau*.b", "a.b", "-p", "failures-divergence"],
        &format!("¬ Refines .failuresDivergence {TERMS}"),
    );
    batch.refuses(".failuresDivergence", ".weakFailures");
    batch.verify();
}

/// `-e all` and `-p all` put many relations into one theorem.
#[test]
fn random_graphs_get_the_theorems_that_the_checker_gives() {
    let batch = RefCell::new(Batch::new());
    for_seeds(1, |rng| {
        let (mut batch, labels) = (batch.borrow_mut(), ["a", "b", "tau", "tau"]);
        let left = Lts::random(rng, 6, &labels);
        let right = left.relative(rng, &labels);
        let statement =
            batch.export(&["equiv", &left.subject(), &right.subject(), "-e", "all"]).unwrap();
        for (equivalence, sense) in
            SENSES.into_iter().filter(|it| statement.contains(&format!("Equivalent {} ", it.1)))
        {
            assert_eq!(
                statement.contains(&format!("¬ Equivalent {sense} ")),
                !left.is_equivalent(&right, equivalence)
            );
        }
        batch.export(&["refines", &left.subject(), &right.subject(), "-p", "all"]).unwrap();
        let system = Lts::random(rng, 12, &labels).subject();
        batch.export(&["reduce", &system, "-e", rng.choice(SENSES).unwrap().0]).unwrap();
        batch.export(&["lee", &system]).unwrap();
        let term = Rx::random(rng, 14);
        batch.export(&["readback", &term.subject()]).unwrap();
        let system = rng.choice(["mil", "mil-usp", "salomaa"]).unwrap();
        batch
            .export(&["derive", &term.subject(), &term.unfolded().subject(), "--system", system])
            .unwrap();
    });
    batch.borrow().verify();
}

#[test]
fn loops_and_readback() {
    let mut batch = Batch::new();
    let (nested, round) = ("(a.(c.a + a.(b + b.(a + a)))*).0", graph("0 a 1, 1 b 0, 1 c 2", &[2]));
    batch.proves(&["lee", nested], "LEE e.process");
    batch.proves(&["lee", "(a.(1 + b))*"], "¬ LEE e.process");
    batch.proves(&["lee", &graph(TRIANGLE, &[])], "¬ LEE g.process").refuses("(1, \"c\", 2), ", "");
    let expressed = "Equivalent .strong (g.process g_reading) r.process";
    batch.proves(&["readback", &round], &format!("{expressed} ∧ r.underStarOneFree"));
    batch.proves(&["readback", "(a.(1 + b))*", "--any"], "Equivalent .strong e.process r.process");
    let collapse = |p: &str, q: &str| format!("Equivalent .strong {p} {q} ∧ IsMinimal .strong {q}");
    let statement = format!("{} ∧ ¬ LEE q.process", collapse("g.process", "q.process"));
    batch.proves(&["readback", &graph(TRIANGLE, &[])], &statement);
    assert!(
        batch
            .export(&["readback", nested, "--exact"])
            .unwrap()
            .ends_with("∧ SameShape q.process r.compact")
    );
    let solved = batch.export(&["readback", &round, "--derive"]).unwrap();
    assert!(solved.ends_with("∧ Solves .milMinus r q (some \"✓\")"), "{solved}");
    batch.verify();
}

#[test]
fn derivations_and_their_absence() {
    let mut batch = Batch::new();
    batch.proves(&["derive", "a*.a*", "a*"], "Derivable .mil e f");
    batch.builds_on("example : Equivalent .strong e.process f.process := claim.bisimilar");
    batch.proves(
        &["derive", "(a + b)*", "(a*.b*)*", "--system", "mil-usp"],
        "Derivable .milUsp e f",
    );
    batch.proves(
        &["derive", "a.(b + c) + d.0", "a.b + a.c", "--system", "salomaa"],
        "Derivable .salomaa e f",
    );
    batch.proves(&["derive", "(a + a.1)*.b"], "Derivable .mil e r ∧ r.underStarOneFree");
    let [left, right] = doubling(60);
    batch.proves(&["derive", &left, &right], "Derivable .mil e f");
    batch.proves(
        &["derive", "a.(b + c)", "a.b + a.c"],
        &format!("¬ Derivable .mil e f ∧ {}", refuted(".strong", TERMS)),
    );
    batch.proves(
        &["derive", "a.tau", "a", "--system", "salomaa"],
        &format!("¬ Derivable .salomaa e f ∧ ¬ SameWords {TERMS}"),
    );
    batch.verify();
}

#[test]
fn what_has_no_theorem_is_refused_by_name() {
    let [doubled, _] = doubling(60);
    for (command, name) in [
        (&["equiv", "hop:m", "hop:m"][..], "higher-order"),
        (&["equiv", "tsp:a", "tsp:a"], "`tsp:`"),
        (&["equiv", "a", "a", "-e", "dp-weak"], "`dp-weak`"),
        (&["equiv", "a*", "1.a*", "-e", "isomorphism"], "not isomorphic"),
        (&["equiv", &doubled, "a.b"], "ways to take a step"),
        (&["reduce", "a", "-e", "trace"], "by traces"),
        (&["readback", &graph(TRIANGLE, &[]), "--any"], "`readback --any`"),
        (&["satisfies", "a", "mcf:true"], "`satisfies`"),
    ] {
        let refusal = Batch::new().export(command).unwrap_err();
        assert!(refusal.contains(name) && refusal.contains("has no export to Lean"), "{refusal}");
    }
}

/// The one build from nothing, as a user does it.
#[test]
fn lake_builds_the_manuals_corollary_from_two_exports() {
    let folder = two_laws("lean");
    folder.shell("bisimcert export twice.json --to lean -o laws && bisimcert export twice.json --to lean -o laws --name def").exits(0);
    folder.write("laws/Mine.lean", documented("lean"));
    let built = folder
        .shell("cd laws && echo '@[default_target] lean_lib Mine' >> lakefile.lean && lake build")
        .exits(0);
    let axioms = Vec::from_iter(built.stdout.lines().filter(|line| line.contains("axioms")));
    assert!(axioms.len() == 5 && axioms.iter().all(|line| has_standard_axioms(line)), "{built:?}");
    assert!(!built.stdout.contains("warning") && built.stdout.contains("'claim' "), "{built:?}");
    assert!(folder.read("laws/Claim.lean").ends_with("\n#print axioms claim\n"));
}
