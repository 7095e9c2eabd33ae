//! How letrec terms are read, refused and printed.

use bisimcert::{ErrorKind, Kind, Question};

use crate::{SHARED, UNROLLED, share, unfold_alike};

#[test]
fn every_spelling_means_the_same() {
    let plain = r"letrec:let k = \x. \y. x; i = \z. z in k i (+ 1 i)";
    for spelling in [
        "let k = λx y. x; i = λz → z; in k i (+ 1 i)",
        r"let k x=\y->x;i z=z in k i(+ 1 i)",
        "let k x y = x\n    i z = z\nin k i (+ 1 i)",
        "let\tk x y = x\n\ti z = z\nin\tk i (+ 1 i)",
        "let k x y = x\n\ti z = z in k i (+ 1 i)",
        "let     k x y =\n\t\tx\n  \ti\n\t\tz = z\nin k i (+ 1 i)",
        "let \tk x y =\n          x\n        i\n          z = z\nin k i (+ 1 i)",
        "let\r\n  k x y =\r\n    x\r\n  i z\r\n    = z\r\nin k\r\n  i\r\n  (+ 1 i)",
        "let k x y =\n      x\n    i\n      z = z\nin k i (+ 1 i)",
        "-- first\nlet k x y = x--why\n    {- a {- nested -}\n comment -} i z = z\nin k i (+ 1 i) {--}",
        "let k = let a x = b x\n        b x y = x\n    in \\x y. x\n    i = let j z = z in j\nin k i (+ 1 i)",
        r"let 2 = \x y. x; <*> = \z. z; is-id? = <*> in 2 is-id? (+ 1 <*>)",
        r"letrec i z = z in (\x _. x) i (+ 1 \z. z)",
    ] {
        assert!(unfold_alike(plain, &format!("letrec:{spelling}")), "{spelling}");
    }
}

#[test]
fn scopes_are_lexical() {
    for (left, right, are_alike) in [
        (r"\x. \x. c x", r"\y z. c z", true),
        (r"\x. let y = x in \x. y", r"\a b. a", true),
        (r"\x. let x = x in x", r"\x. x", false),
        (r"(let f = c in f) f", "c f", true),
        ("let x = x in x", "let y = z; z = y in y", true),
        (r"(\x. x) (\x. x)", r"\x. x", false),
        ("+ 1", "+1", false),
        ("fλx.x", r"f (\x. x)", true),
    ] {
        assert_eq!(
            unfold_alike(&format!("letrec:{left}"), &format!("letrec:{right}")),
            are_alike,
            "{left}"
        );
    }
}

#[test]
fn results_are_named_in_order_and_avoid_constants() {
    assert_eq!(share(UNROLLED), SHARED);
    for (term, shared) in [
        (r"\f. let r = f (f r) in r", r"\x. let F = x F in F"),
        (r"\a. x F (c a) (c a) y+1", r"\z. let G = c z in x F G G y+1"),
        (r"(\a. a) (\b. b)", r"let F = \x. x in F F"),
        (r"\a. \b. c (a a) (\d. a a)", r"\x. let F = x x in \y. c F (\z. F)"),
        ("let unused = c; h = h in h", "let F = F in F"),
    ] {
        assert_eq!(share(&format!("letrec:{term}")), format!("letrec:{shared}"));
    }
}

#[test]
fn bad_input_is_refused_with_its_place() {
    for (term, message) in [
        ("", "1:1: expected a term, but the text ends"),
        (r"\. x", "1:2: expected a variable"),
        (r"\x y", "1:5: expected `.` or `->`"),
        ("f (x", "1:3: this bracket is not closed"),
        ("f x)", "1:4: expected an argument, found `)`"),
        ("f (x; y)", "1:5: expected `)`"),
        ("let a = b", "1:1: this `let` has no `in`"),
        ("let in a", "1:5: expected a name to bind"),
        ("let a b in a", "1:9: expected `=`"),
        ("let a = b) in a", "1:10: expected a binding or `in`"),
        ("let a = b; a = c in a", "1:12: `a` is bound twice"),
        ("let a = b c = d in a", "1:13: a binding begins after `;`"),
        ("let a = b\n  c\n e = d in a", "3:4: a binding begins after `;`"),
        ("a {- b", "1:3: this comment is not closed"),
        ("a \"b\"", "1:3: `\"` cannot stand in a term"),
        ("a\u{200b}b", "1:2:"),
        ("a\u{7}b", "1:2:"),
        (r"\n. n+1", "1:5: `n+1` is one word"),
    ] {
        let error =
            bisimcert::prove(&Question::new(Kind::Share, [format!("letrec:{term}")])).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{term}");
        assert!(error.to_string().contains(message), "{term}: {error}");
    }
}

#[test]
fn depth_costs_no_stack() {
    const DEEP: usize = 12_000;
    for (open, close) in [("(", ")"), (r"\x. ", ""), ("f (", ")"), ("let x = ", " in x")] {
        let term = format!("letrec:{}c{}", open.repeat(DEEP), close.repeat(DEEP));
        assert!(share(&term).contains('c'));
    }
    for (term, place) in [("(((c)))", "1:4"), (r"\x y z. c", "1:7"), ("((let a = b in c))", "1:9")]
    {
        let mut nested = Question::new(Kind::Share, [format!("letrec:{term}")]);
        nested.limits.nesting = 3;
        assert!(bisimcert::prove(&nested).is_ok());
        nested.limits.nesting = 2;
        let error = bisimcert::prove(&nested).unwrap_err().to_string();
        assert!(error.contains(&format!("{place}: nested more than 2 deep")), "{error}");
    }
}

#[test]
fn a_chain_that_doubles_stays_small() {
    let chain = |end: &str| {
        let bindings: String =
            (0..60).map(|n| format!("a{n} = a{0} b{0}; b{n} = b{0} a{0}; ", n + 1)).collect();
        format!("letrec:let {bindings} a60 = c; b60 = {end} in a0")
    };
    assert_eq!(share(&chain("c")).matches('=').count(), 59);
    assert!(!unfold_alike(&chain("c"), &chain("d")));
}
