//! What holds of every exported folder.

use std::fs;

use crate::coq::{CLOSED, Export, compile_project, coqtop, run};
use crate::{AWKWARD, awkward_sum, documented, two_laws};

/// Builds the folder as its user does, with nothing from the cache.
fn make(export: &Export) -> String {
    let command = "coq_makefile -f _CoqProject -o Makefile && make";
    let output =
        run(&export.path(), "sh", &["-c", command]).unwrap_or_else(|error| panic!("{error}"));
    assert!(output.contains(CLOSED), "{output}");
    assert!(!output.contains("Warning"), "{output}");
    output
}

#[test]
fn make_verifies_it_whatever_the_labels_and_file_names() {
    let name = "x *) \"(*.dot";
    let dot = "digraph { __start0 -> 0; 0 -> 1 [label=\"(* \\\"\"]; }";
    let sum = format!("rx:{} + \"{}\"", awkward_sum(), "long ".repeat(400));
    let export = Export::with_files(&[(name, dot)], &["equiv", &sum, name]);
    assert!(export.statement().starts_with("~ bisimilar (interpretation e) h"));
    make(&export);
    assert!(export.read("Claim.v").ends_with("\nPrint Assumptions claim.\n"));

    // Coq has the very bytes of each label.
    let mut text = "From Bisimcert Require Import Expression Claim.\nLocal Open Scope N_scope.\n\
        Fixpoint labels e := match e with\n\
          Sum e f => labels e ++ labels f\n\
          | Act a => [map Ascii.N_of_ascii (list_ascii_of_string a)] | _ => [] end.\n"
        .to_owned();
    for (index, label) in AWKWARD.into_iter().chain([&*"long ".repeat(400)]).enumerate() {
        let bytes = format!("{:?}", label.as_bytes()).replace(',', ";");
        text += &format!("Goal nth {index} (labels e) [] = {bytes}. Proof. now vm_compute. Qed.\n");
    }
    export.write("Bytes.v", &text);
    run(&export.path(), "coqc", &["-Q", ".", "Bisimcert", "Bytes.v"]).unwrap();
}

#[test]
fn the_manuals_corollary_follows_from_two_exports() {
    let folder = two_laws("coq");
    folder.write("laws/Mine.v", documented("coq")).shell("echo Mine.v >> laws/_CoqProject");
    assert_eq!(compile_project(&folder.path("laws")).matches(CLOSED).count(), 3);
}

#[test]
fn each_equivalence_is_one() {
    let relations = "bisimilar isomorphic branching_bisimilar weakly_bisimilar same_words \
        language_equivalent (derivable&Mil) (normal_bisimilar&Weakly) same_unfolding";
    let mut text =
        "Import ProcessLaws SilentLaws LanguageLaws MilnerLaws HopLaws LetrecLaws.\n".to_owned();
    for relation in relations.split(' ').map(|relation| relation.replace('&', " ")) {
        text += &format!(
            "Goal forall x y z, {relation} y x -> {relation} y z -> {relation} x z /\\ {relation} x x.\n\
             Proof. split; [transitivity y; [symmetry|]; assumption | reflexivity]. Qed.\n"
        );
    }
    coqtop::load(&text).unwrap();
    let export = Export::new(&["equiv", "a.tau", "a", "-e", "branching"]);
    assert!(export.read("SilentLaws.v").contains("Theorem dp_branching_trans"));
}

#[test]
fn it_has_only_what_its_claim_needs_and_is_the_same_each_time() {
    let command = ["equiv", "aut:des (0,1,1)\n(0,a,0)", "aut:des (0,1,1)\n(0,a,0)"];
    let files = "Process.v Graph.v ProcessFacts.v Table.v GraphFacts.v StrongCheck.v ProcessLaws.v \
         Evidence.v Claim.v";
    let project = Export::new(&command).read("_CoqProject");
    assert_eq!(project.lines().skip(1).collect::<Vec<_>>().join(" "), files);

    let command = ["reduce", "(a.tau.(b + tau.c)* + a.c*.tau)*", "-e", "weak"];
    let [first, second] = [(); 2].map(|()| Export::new(&command));
    for file in ["Claim.v", "Evidence.v", "_CoqProject"] {
        assert_eq!(first.read(file), second.read(file));
    }
}

/// A reader of a theorem has to read only `definitions/`.
#[test]
fn definitions_have_no_proofs_and_need_none() {
    let library = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("coq");
    let files = |folder: &str| {
        fs::read_dir(library.join(folder)).unwrap().map(|entry| entry.unwrap().path())
    };
    let proofs: Vec<_> = files("proofs").map(|path| path.file_stem().unwrap().to_owned()).collect();
    for path in files("definitions") {
        let text = fs::read_to_string(&path).unwrap();
        let mut required = text
            .lines()
            .filter(|line| line.contains("Require"))
            .flat_map(|line| line.split([' ', '.']));
        assert!(required.all(|word| !proofs.contains(&word.into())), "{path:?}");
        assert!(!text.contains("Proof."), "{path:?}");
    }
}

#[test]
fn nothing_in_the_library_rests_on_an_assumption() {
    let modules = String::from_iter(coqtop::modules().map(|name| format!(" Bisimcert.{name}")));
    let listed = coqtop::load(&format!("Set Search Output Name Only.\nSearch _ inside{modules}."));
    let listed = listed.unwrap();
    let names =
        Vec::from_iter(listed.lines().filter(|line| !line.is_empty() && !line.contains(' ')));
    assert!(names.contains(&"MilnerSound.Mil_sound") && names.len() > 1000, "{listed}");
    let all = String::from_iter(names.iter().map(|name| format!("let _ := @{name} in\n")));
    let printed = coqtop::load(&format!("Definition all := {all} tt.\nPrint Assumptions all."));
    assert!(printed.as_ref().unwrap().contains(CLOSED), "{printed:?}");
}

#[test]
fn these_tests_notice_an_assumption() {
    let export = Export::new(&["equiv", "a", "a + a"]);
    for (file, assumption) in [
        ("Claim.v", "Lemma cheat : False. Admitted."),
        ("Claim.v", "Parameter cheat : False."),
        ("Evidence.v", "Axiom cheat : False."),
        ("Evidence.v", "Local Axiom cheat : False."),
    ] {
        let error = export.error_with(file, "\nDefinition", &format!("\n{assumption}\nDefinition"));
        assert!(error.contains("cheat"), "{error}");
    }
}
