//! The commands, as a user runs them.

use crate::common::folder::Folder;
use crate::{SHARED, UNROLLED};

#[test]
fn share_reads_and_writes_files_and_gives_the_sizes() {
    let folder = Folder::new();
    folder.write("running.l", "\u{feff}λx. λf.\r\n\tlet r = f (f r x) x\r\n\tin r\r\n");
    let arguments = ["share", "running.l", "--out", "shared.l", "--cert", "c.json", "--json"];
    let report = folder.run(&arguments).exits(0).json();
    assert_eq!((&report["before"], &report["after"]), (&8.into(), &6.into()));
    assert_eq!(format!("letrec:{}", folder.read("shared.l").trim()), SHARED);
    folder.run(&["show", "c.json"]).exits(0).says("{2 @, 6 @} ~ {2 @}");
    folder.run(&["show", "c.json", "--out", "both.svg"]).exits(0);
}

#[test]
fn equiv_tells_where_unfoldings_differ() {
    let folder = Folder::new();
    let run = folder.run(&["equiv", r"letrec:\x y. c x", r"letrec:\x y. c y", "--cert", "c.json"]);
    run.exits(1).says("at body.body.argument, the first has the variable `x` of abstraction 1");
    folder.run(&["show", "c.json"]).exits(0).says("argument: x and y");
    folder.run(&["equiv", "letrec:let h = h in h", "letrec:h"]).exits(1).says("a black hole");
}

#[test]
fn graph_has_the_ends_of_scopes_before_and_after_the_collapse() {
    let folder = Folder::new();
    folder.run(&["graph", UNROLLED]).exits(0).says("9 states").says("8: S, then -> ");
    folder.run(&["graph", UNROLLED, "--collapse", "--out", "g.dot"]).exits(0).says("7 states");
    assert_eq!(folder.read("g.dot").matches("dashed").count(), 3);
}

#[test]
fn a_letrec_term_is_no_process() {
    let folder = Folder::new();
    folder.run(&["equiv", SHARED, "a*"]).exits(2).says("`letrec:` term is needed");
    folder.run(&["equiv", SHARED, SHARED, "-e", "weak"]).exits(2).says("does not apply");
    folder.run(&["reduce", SHARED]).exits(2).says("not a process");
}
