//! mCRL2's command lines, and its names of relations.

use crate::binary_lts::{Encoder, multi_action};
use crate::common::folder::Folder;

/// `late` is `a.(b + c)`, `early` is `a.b + a.c`, and `busy` is `late` with a step `h(1)` inside.
fn folder() -> Folder {
    let folder = Folder::new();
    folder
        .write("late.aut", "des (0,3,3)\n(0,a,1)\n(1,b,2)\n(1,c,2)\n")
        .write("early.aut", "des (0,4,4)\n(0,a,1)\n(0,a,2)\n(1,b,3)\n(2,c,3)\n")
        .write("busy.aut", "des (0,4,5)\n(0,a,1)\n(1,\"h(1)\",2)\n(2,b,3)\n(2,c,4)\n")
        .shell("for tool in ltscompare ltsconvert; do ln -s $(command -v bisimcert) $tool; done")
        .exits(0);
    folder
}

#[test]
fn ltscompare_prints_the_answer_and_succeeds_for_both() {
    let folder = folder();
    for (line, answer) in [
        ("-ebisim late.aut early.aut", false),
        ("-e trace late.aut early.aut", true),
        ("--equivalence=branching-bisim-gj --tau=h,g late.aut busy.aut", true),
        ("-eweak-bisim --tau= late.aut busy.aut", false),
        ("-enone -psim early.aut late.aut", true),
        ("late.aut -pready-sim early.aut", false),
        ("-pweak-trace-ac -sd --no-preprocessing --tau h busy.aut early.aut", true),
        ("-pfailures late.aut early.aut", true),
        ("-pfailures early.aut late.aut", false),
        ("-pfailures late.aut <early.aut", false),
        ("-pfailures late.aut - <early.aut", true),
        ("-pfailures - - < <(cat early.aut; printf '\\4'; cat late.aut)", false),
    ] {
        for program in ["./ltscompare", "bisimcert ltscompare"] {
            let run = folder.shell(&format!("{program} {line}")).exits(0);
            assert_eq!(run.stdout, format!("{answer}\n"), "{line}");
            assert!(run.stderr.starts_with(if answer { "holds: " } else { "fails: " }), "{run:?}");
        }
    }
    let run = folder.shell("./ltscompare -q -ebisim --cert p.json late.aut early.aut").exits(0);
    assert_eq!(run.stderr, "");
    folder.shell("bisimcert-check p.json").exits(0).says("not strongly bisimilar");
    folder.shell("./ltscompare --version && ./ltscompare --help-all").exits(0).says("--in1");
}

#[test]
fn every_word_is_a_file_and_i_is_visible() {
    let folder = folder();
    folder
        .shell("cp late.aut a; cp late.aut x.fsm; cp late.aut rx:a; sed s/a,/i,/ late.aut >i.aut")
        .exits(0);
    for line in ["a late.aut", "--in1=aut x.fsm a", "-i aut -j aut rx:a - <a", "i.aut i.aut"] {
        assert_eq!(
            folder.shell(&format!("./ltscompare -eweak-bisim {line}")).exits(0).stdout,
            "true\n"
        );
    }
    folder.shell("./ltscompare -eweak-bisim i.aut a").exits(0).says("note: ").says("`--tau i`");
    folder.shell("./ltscompare -ebisim b b").exits(1).says("b: No such file");
    folder.shell("./ltscompare -ebisim --in1=fsm a a").exits(1).says("second `---`");
}

#[test]
fn counterexamples_have_mcrl2s_names() {
    let folder = folder();
    let before = folder.names();
    folder.shell("./ltscompare -c -etrace late.aut early.aut").exits(0);
    folder.shell("./ltscompare --counter-example-file=x -ebisim late.aut early.aut").exits(0);
    assert_eq!(folder.names(), before);
    folder.shell("./ltscompare -c -ebisim late.aut early.aut").exits(0);
    folder.shell("./ltscompare -c --counter-example-file=why -ebisim late.aut early.aut").exits(0);
    assert_eq!(folder.read("why"), folder.read("Counterexample.mcf"));
    assert!(folder.read("why").contains("[a]<"), "{}", folder.read("why"));
    folder.shell("./ltscompare -c -ptrace-ac busy.aut late.aut").exits(0);
    assert_eq!(folder.read("counter_example_trace_preorder.trc"), "a\nh(1)\n");
    folder
        .shell("./ltscompare -c --counter-example-file=late.aut -ebisim late.aut early.aut")
        .exits(1);
}

#[test]
fn ltsconvert_converts_and_reduces() {
    let folder = folder();
    let printed = |line: &str| {
        let run = folder.shell(&format!("./ltsconvert {line}")).exits(0);
        assert_eq!(run.stderr, "");
        run.stdout
    };
    assert!(printed("busy.aut").starts_with("des (0,4,5)\n"));
    assert!(printed("-n -enone --tau=h <busy.aut").contains("(1,\"tau\",2)"));
    for reduction in
        ["-ebranching-bisim --tau=h busy.aut", "-D early.aut", "-edeterminisation early.aut"]
    {
        assert_eq!(printed(&format!("{reduction} q.fsm --cert=p.json")), "");
        folder
            .shell("bisimcert-check p.json && bisimcert equiv q.fsm late.aut -e isomorphism")
            .exits(0);
    }
    assert!(printed("-ofsm late.aut | ./ltsconvert --in=fsm --out=dot").starts_with("digraph"));
    folder.shell("./ltsconvert -v -ebisim late.aut q.aut").exits(0).says("holds: ");
}

#[test]
fn an_lts_file_is_written_with_the_terms_of_its_original() {
    let (folder, mut file) = (folder(), Encoder::new());
    let both = multi_action(&[("h", "%1"), ("s", "$@concat_digit(%1, 2), $|>($red, $`[]`)")]);
    file.put(&format!("transition, 0, {both}, 1, [@empty@]")).step(1, "h", 2).step(2, "done", 3);
    folder.write("m.lts", file.step(0, "h", 0).from(0));
    for (flags, sense) in
        [("", "isomorphism"), ("-ebranching-bisim --tau=h --cert p.json", "branching --tau h")]
    {
        for files in ["m.lts q.lts", "--out=lts <m.lts >q.lts", "m.lts q && mv q q.lts"] {
            let compare = format!("bisimcert equiv m.lts q.lts -e {sense}");
            folder.shell(&format!("./ltsconvert {flags} {files} && {compare}")).exits(0);
        }
    }

    let reduce = "bisimcert reduce m.lts -e weak --tau h --accept done --out q.lts --cert p.json";
    folder.shell(&format!("{reduce} && bisimcert-check p.json")).exits(0).says("q.lts");
    folder
        .shell("bisimcert graph q.lts --accept done")
        .says("2 states, 1 transition")
        .says("[red])");
    folder.shell("./ltsconvert late.aut q.lts").exits(1).says("only from an .lts file");
}

#[test]
fn every_error_has_status_1_and_a_lacking_flag_is_named() {
    let folder = folder();
    for (line, message) in [
        ("ltscompare late.aut early.aut", "give either"),
        ("ltscompare -ebisim -psim late.aut early.aut", "give either"),
        ("ltscompare -ebisimm late.aut early.aut", "bisimm"),
        ("ltscompare -ebisim", "FILE"),
        ("ltscompare -ebisim --bogus late.aut early.aut", "--bogus"),
        ("ltscompare -ebisim --structured-output late.aut early.aut", "--structured-output"),
        ("ltscompare -ebisim --timings late.aut early.aut", "--timings"),
        ("ltscompare -ebisim --cert - late.aut early.aut", "standard output"),
        ("ltsconvert --no-reach late.aut", "--no-reach"),
        ("ltsconvert --lps=m.lps late.aut", "--lps"),
        ("ltsconvert -etau-star late.aut", "-e tau-star"),
        ("ltsconvert -esim late.aut", "simulation"),
        ("ltsconvert -D -ebisim late.aut", "give either"),
        ("ltsconvert -D --max-steps 1 early.aut", "--max-steps"),
        ("ltsconvert --cert p.json late.aut", "--cert needs"),
        ("ltsconvert late.aut late.aut", "already reads"),
    ] {
        for program in ["./", "bisimcert --threads 1 "] {
            assert_eq!(folder.shell(&format!("{program}{line}")).exits(1).says(message).stdout, "");
        }
    }
}

#[test]
fn mcrl2s_names_are_taken_everywhere_and_never_stored() {
    let folder = folder();
    let suffixes = ["", "-gj", "-gj-lazy-BLC", "-jgkw", "-gjkw", "-gv", "-sig"];
    let names = suffixes.map(|suffix| (format!("dpbranching-bisim{suffix}"), "dp-branching"));
    let others =
        [("bisim", "strong"), ("dpweak-bisim", "dp-weak"), ("coupled-sim", "coupled-simulation")];
    for (theirs, ours) in
        names.into_iter().chain(others.map(|(theirs, ours)| (theirs.into(), ours)))
    {
        let run = folder.run(&["equiv", "a", "a", "-e", &theirs, "--json"]).exits(0);
        assert_eq!(run.json()["claim"]["equivalence"], ours);
    }
    let claims = "[[claim]]\nname = 'r'\nkind = 'reduce'\nsubjects = 'busy.aut'\nequivalence = 'weak-bisim'\n\
                  [[claim]]\nname = 's'\nkind = 'refines'\nsubjects = ['early.aut', 'late.aut']\npreorder = 'sim'\n";
    folder
        .write("c.toml", claims)
        .shell("bisimcert prove c.toml && bisimcert audit c.toml")
        .exits(0);
}
