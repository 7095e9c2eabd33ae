//! The commands, as a user runs them.

use crate::common::folder::Folder;
use crate::{ACCEPTING, AUTOMATON, FORGETFUL, STACK, UNDECIDED};

const BRIEFLY: [&str; 2] = ["--max-states", "500"];

#[test]
fn a_finite_term_is_a_subject_like_any_other() {
    let (folder, term) = (Folder::new(), "tsp:X = a.Y + 1  Y = b.X  init X");
    folder.run(&["reduce", term]).exits(0).says("2 states and 2 transitions");
    folder.run(&["graph", term]).exits(0).says("0 (start): accepts, a -> 1");
    folder.run(&["lee", term]).exits(0);
    folder.run(&["readback", term]).exits(0).says("rx:(a.b)*");
    folder.run(&["equiv", term, "a*", "-e", "weak", "--tau", "b"]).exits(0);
}

#[test]
fn results_are_written_and_read_as_files() {
    let folder = Folder::new();
    folder.write(
        "stack.tsp",
        format!("\u{feff}{}\r\n", STACK[4..].replace("  ", " % an equation\r\n")),
    );
    folder.run(&["pushdown", "stack.tsp", "--out", "stack.pda", "--cert", "c.json"]).exits(0);
    folder.run(&["show", "c.json"]).exits(0).says("their moves match");
    folder.run(&["pushdown", "stack.pda", "--out", "again.tsp"]).exits(0);
    folder.run(&[&["equiv", "again.tsp", "stack.tsp"][..], &BRIEFLY].concat()).exits(0);
    folder.run(&["kleene", "a*.b", "--out", "term.tsp", "--cert", "k.json"]).exits(0);
    folder.run(&["equiv", "term.tsp", "a*.b", "-e", "isomorphism"]).exits(0);
    folder.run(&["show", "k.json", "--out", "k.dot"]).exits(0);
}

#[test]
fn infinite_processes_get_each_verdict() {
    let folder = Folder::new();
    let equiv = |arguments: &[&str]| folder.run(&[&["equiv"], arguments, &BRIEFLY].concat());
    equiv(&[ACCEPTING, AUTOMATON]).exits(0);
    equiv(&[ACCEPTING, AUTOMATON, "-e", "weak", "--tau", "pop"]).exits(0);
    equiv(&["tsp:X = a.(X ; b)  init X", "a*.0"]).exits(0);
    equiv(&[ACCEPTING, STACK, "--out", "f.mcf"]).exits(1).says("<push>accepts");
    equiv(&[ACCEPTING, STACK, "-e", "language"]).exits(1).says("only the first accepts push");
    equiv(&[ACCEPTING, STACK, "-e", "all"]).exits(3).says("only finite graphs");
    let run = equiv(&[UNDECIDED[0], UNDECIDED[1], "--max-depth", "6", "--cert", "c.json"]);
    run.exits(3).says("cut off after 6 steps").says("--max-depth");
    folder.run(&["check", "c.json"]).exits(0).says("beyond that, nothing is claimed");
}

#[test]
fn a_base_is_shown_with_all_that_it_trusts() {
    let (folder, counter) = (Folder::new(), "tsp:X = a.(X ; b) + c  init X");
    let slow = ["equiv", "tsp:X = a.tau.(X ; b) + c  init X", counter, "-e", "weak"];
    folder.run(&[&slow[..], &BRIEFLY, &["--cert", "c.json"]].concat()).exits(0);
    let trusted = "; trusted: strong bisimulation up to congruence, that `.` and `;` are each \
                   associative with the unit `1`";
    let skip = ", that `a.tau.x` may be read as `a.x`";
    folder.run(&["check", "c.json"]).exits(0).says(&format!("{trusted}{skip}"));
    folder.run(&["show", "c.json"]).exits(0).says("X'  ~  X").says("X' ; b.1  =  X ; b.1");
    let collapsing = ["pushdown", "tsp:X = a.(X . b*) + c  init X", "--cert", "p.json"];
    folder.run(&[&collapsing[..], &BRIEFLY].concat()).exits(0).says(&format!("{trusted}\n"));
    folder.run(&["show", "p.json"]).exits(0).says("their moves match");
    let other =
        ["equiv", slow[1], "tsp:X = a.(X ; d) + c  init X", "-e", "weak", "--cert", "w.json"];
    folder.run(&[&other[..], &BRIEFLY].concat()).exits(1).says("only the first accepts a.c.b");
    folder.run(&["show", "w.json"]).exits(0).says("follows the word");
}

#[test]
fn an_infinite_graph_is_drawn_in_part() {
    let run =
        Folder::new().run(&[&["graph", ACCEPTING, "--max-depth", "3"][..], &BRIEFLY].concat());
    run.exits(3).says("its first 3 steps");
}

#[test]
fn a_specification_without_an_automaton_is_told_why() {
    let skipping = "tsp:P = a.(P ; A) + b.(Q ; B)  Q = b.(Q ; B) + c.(keep ^ 1) + d.(skip ^ 1)
        A = a.1  B = keep -> b.(keep ^ 1) + skip -> 1  init P";
    let pushdown = |term: &str| Folder::new().run(&[&["pushdown", term][..], &BRIEFLY].concat());
    pushdown(skipping).exits(3).says("falls through `B` under the value `skip`");
    pushdown(FORGETFUL).exits(3).says("falls through `T`");
    // Here control falls through one term at most.
    pushdown("tsp:X = a.(X ; (d -> 1 + e -> b) ; c.(e ^ 1)) + f.(d ^ 1)  init X").exits(0);
    // Here a name below the top signals.
    pushdown("tsp:S = empty ^ (1 + push.(T ; S))  T = 1 + pop.1 + push.(T ; U)  U = pop.1  init S")
        .exits(0);
}

#[test]
fn a_symbol_of_the_stack_is_told_in_outline() {
    let folder = crate::common::folder::Folder::new();
    folder
        .run(&[
            "pushdown",
            "tsp:X = c + a.(X ; (b + (c + d)* . (e + f.f.f.f.f.f.f.f.f.f.f.f))) init X",
            "--cert",
            "p.json",
        ])
        .exits(0);
    folder.run(&["show", "p.json"]).exits(0).says("[(b.1 + (c.1 + d.1)* . (e.1 + f.f.f.f.…))]");
}
