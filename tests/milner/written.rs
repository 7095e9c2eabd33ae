//! Derivations as people write and read them.

use crate::common::folder::{Folder, Run};
use crate::common::for_seeds;
use crate::common::rx::Rx;

fn audit(text: &str, more: &[&str]) -> Run {
    Folder::new().write("mine.mil", text).run(&[&["derive", "--proof", "mine.mil"], more].concat())
}

const STAR_TWICE: &str = "\
# The star twice is the star.
let S = a*
1. S = 1 + a.S          by star-unfold
2. S = a.S + (a.S + 1)  by 1
     = a.S + S          by 1
3. S = S.S              by rsp 2

4. S.S = S              by sym 3
";

#[test]
fn a_written_derivation_is_audited() {
    audit(STAR_TWICE, &[]).exits(0).says("`rx:a*.a*` = `rx:a*` is derivable in mil");
    audit(STAR_TWICE, &["a*.(1.a*)", "a* + 0"]).exits(0);
    audit(STAR_TWICE, &["a*", "b*"])
        .exits(2)
        .says("mine.mil:8:28: the last line is not the claimed equation");
    audit(STAR_TWICE, &["--system", "mil-minus"])
        .exits(2)
        .says("mine.mil:6:28: mil-minus does not have `rsp`");
    audit(STAR_TWICE, &["a*"]).exits(2).says("both sides");
}

#[test]
fn a_rule_applies_anywhere_and_up_to_rearrangement() {
    let lines = [
        "1.a = a + 0 by rearrange",
        "c + (a + b + d).c.d = d.(c.d) + c + a.c.d + b.c.d by right-dist",
        "(b.a*.c)* = (b.((a.a* + 1).c))* by star-unfold",
        "d.(a + b).c = d.(b.c + a.c) by right-dist",
        "1. a* = (a + 1)* by star-one\nb.a*.a*.c + a* = (1 + a)* + b.a*.(a + 1)*.c by 1",
        "1. a* = 1 + a.a* by star-unfold\n2. a* = (1 + a)* by star-one\n(a + 1)* = a.a* + 1 by trans 2, 1",
        "1. a* = 1 + a.a* by star-unfold\nb + a.a* + c + 1 = c + a* + b by 1",
    ];
    lines.iter().for_each(|text| drop(audit(text, &[]).exits(0)));
    audit("a.(b + c + d) = a.d + a.c + a.b by left-dist", &["--system", "salomaa"]).exits(0);
    audit("ab + ab = ab by rearrange", &["--letters"]).exits(0).says("`rx:a.b + a.b`");
}

#[test]
fn an_error_names_its_line() {
    let faults = [
        (
            "a = a by refl\na.(b + c) = a.b + a.c by left-dist",
            "2:26: mil does not have `left-dist`",
        ),
        ("a.0 = 0 by rearrange", "1:12: this equation does not follow by rearranging"),
        (
            "a.(b + c) = a.b + a.c by right-dist",
            "1:26: this equation does not follow by right-dist",
        ),
        (
            "1. a = 1.a + 0 by rearrange\na = 1*.0 by rsp 1",
            "2:13: rsp does not apply: the body of the star accepts",
        ),
        ("1. a = a by refl\na = b*.a by rsp 1", "2:13: rsp needs the cited line to say"),
        ("1. a = b by 1", "1:13: no earlier line has the number 1"),
        ("1. a = a by refl\n1. a = a by refl", "2:1: there is already a line 1"),
        (
            "1. a = a by refl\na = b by 1\na = a by refl",
            "2:10: this equation does not follow by replacing",
        ),
        ("a = a by magic", "1:10: a rule is"),
        ("a = a", "1:6: expected `by`"),
        ("= a by refl", "1:1: expected an action"),
        ("# nothing", "1:1: there is no equation"),
    ];
    faults.iter().for_each(|(text, message)| {
        drop(audit(text, &[]).exits(2).says(&format!("mine.mil:{message}")))
    });
}

#[test]
fn our_own_derivations_read_back() {
    let folder = Folder::new();
    for_seeds(20, |rng| {
        let term = Rx::random(rng, 9);
        let (left, right, system) =
            (term.subject(), term.unfolded().subject(), rng.choice(["mil", "mil-usp"]).unwrap());
        folder.run(&["derive", &left, &right, "--system", system, "--out", "steps.mil"]).exits(0);
        folder.run(&["derive", &left, &right, "--system", system, "--proof", "steps.mil"]).exits(0);
    });
}

#[test]
fn proofs_read_well() {
    let folder = Folder::new();
    let questions = [
        "derive 'a(a(b+ba))*0' '(aa(ba)*b)*0' --letters",
        "derive 'a*' 'a*.a*' --system mil-usp",
        "readback '(a.b)*' --derive",
        "derive 'a.0' 0",
    ];
    let shown = questions.map(|question| folder.shown(question));
    insta::assert_snapshot!(shown.join("\n"));
    folder
        .shell("bisimcert derive 'b + 1.a' 'a + b' --cert p.json && bisimcert show p.json --full")
        .exits(0)
        .says("by left-one")
        .says("by sum-comm");
}

#[test]
fn latex_compiles_and_keeps_labels_as_text() {
    let folder = Folder::new();
    let hostile = r#""\\input{x} $%&#_^~ é""#;
    let long = Rx::random(&mut fastrand::Rng::with_seed(3), 60);
    let equations = [
        [format!("({hostile}**.send)*"), format!("({hostile}*.send)*")],
        [long.subject(), long.unfolded().subject()],
    ];
    for [left, right] in &equations {
        folder.run(&["derive", left, right, "--cert", "p.json"]).exits(0);
        folder.run(&["export", "p.json", "--to", "latex", "--out", "paper"]).exits(0);
        folder.shell("cd paper && pdflatex -halt-on-error -interaction=nonstopmode claim.tex && pdftotext claim.pdf -").exits(0).says("by rsp");
        assert_eq!(
            folder.shell("pdftotext paper/claim.pdf -").stdout.contains("\\input{x}"),
            left.contains("input")
        );
    }
    folder.run(&["equiv", "a", "a", "--cert", "p.json"]).exits(0);
    folder
        .run(&["export", "p.json", "--to", "latex", "--out", "other"])
        .exits(2)
        .says("only a derivation");
}

/// `equiv -e language` calls these two equivalent.
#[test]
fn a_refutation_says_that_tau_is_a_letter() {
    Folder::new()
        .run(&["derive", "tau.a", "a", "--system", "salomaa"])
        .exits(1)
        .says("not language equivalent with `tau` as a letter");
}
