//! How terms and automata are read, and refused.

use bisimcert::{Equivalence, ErrorKind, Kind, Question, Verdict};

use crate::common::ask;
use crate::{ACCEPTING, attempt, briefly};

#[track_caller]
fn assert_alike(left: &str, right: &str, equivalence: Equivalence) {
    let certificate = ask(Kind::Equiv, &[left, right], |question| {
        briefly(question);
        question.equivalence = Some(equivalence);
    });
    assert_eq!(certificate.claim().verdict(), Verdict::Holds, "{left} and {right}");
}

#[test]
fn operators_bind_as_documented() {
    for (bare, bracketed) in [
        ("a.b*", "a.((b.1)*)"),
        ("a*.b", "((a.1)*) . (b.1)"),
        ("a.(1 + b) ; c . d *; e", "((a.(1 + b)) ; (c.(d.1))) *; e"),
        ("(1 + a) ; (1 + b) . c", "((1 + a) ; (1 + b)) . c"),
        ("a* ; b", "(a*) ; b"),
        ("d ^ e -> a + b", "(d ^ (e -> a)) + b"),
        ("d ^ d -> a ; b", "d ^ (d -> (a ; b))"),
        ("0 ^ 0 -> 1 + 1 -> a", "(0 ^ (0 -> 1)) + (1 -> a)"),
        ("d ∧ d → a·b∗ # a comment", "d ^ d -> a.b*"),
        ("sum x in {p, q}. a(x).b + c", "a(p).b + a(q).b + c"),
        ("set D = {0, 1} sum x in D, y in D. a(x,y)", "a(0, 0) + a(0, 1) + a(1, 0) + a(1, 1)"),
        ("sum x in {p}. x.(sum x in {q}. x) . x", "p.q . p"),
        ("∑ x ∈ {p, q}· a(x) ∗; _b", "(a(p) *; \"_b\") + (a(q) *; \"_b\")"),
        ("settle.summer", "\"settle\".\"summer\""),
        ("set.sum.\"init\"", "\"set\".\"sum\".\"init\""),
    ] {
        assert_alike(&format!("tsp:{bare}"), &format!("tsp:{bracketed}"), Equivalence::Isomorphism);
    }
}

#[test]
fn terms_mean_what_the_paper_says() {
    let toss = "(toss.(heads ^ 1) + toss.(tails ^ 1))";
    for (term, expression) in [
        (&*format!("{toss} . (tails -> {toss})* . (heads -> 1)"), "toss*.toss"),
        (&format!("{toss} . (heads -> win + tails -> lose)"), "toss.win + toss.lose"),
        ("(a.1 + 1) ; b.1", "a.b"),
        ("(a.1 + 1) . b.1", "a.b + b"),
        ("d ^ (e -> 1)", "0"),
        ("a.(d ^ e ^ 1) + b", "b"),
        ("X = a.Y + 1  Y = b.X  init X", "(a.b)*"),
        ("X = a.b ; c ; X  init X", "(a.b.c)*.0"),
        (
            "set D = {p, q}  C(x in D) = out(x).C(x) + sum y in {q}. put.C(y)  init C(q)",
            "(\"out(q)\" + put)*.0",
        ),
        ("send(1,2).τ.\"Two words\"", "\"send(1, 2)\".tau.\"Two words\""),
    ] {
        assert_alike(&format!("tsp:{term}"), &format!("rx:{expression}"), Equivalence::Strong);
    }
}

#[test]
fn an_automaton_may_range_over_sets() {
    let ranged = "pda:set D = {0, 1}  init q  accept q
        for d in D: q [] -push(d)-> q [d]
        for d in D, e in D: q [e] -push(d)-> q [d e]
        for d in D: q [d] -pop(d)-> q []";
    let stack = "tsp:set D = {0, 1}
        S = 1 + sum d in D. push(d).T(d) ; S
        T(d in D) = 1 + pop(d).1 + sum e in D. push(e).T(e) ; T(d)
        init S";
    assert_alike(ranged, stack, Equivalence::Strong);
    assert_alike(
        "pda:init init  init [] -init-> accept []  accept accept",
        "rx:init",
        Equivalence::Strong,
    );
    assert_alike("pda:init initial  initial [] -a-> form []", "rx:a.0", Equivalence::Strong);
    assert_alike(
        "pda:init p [\"a b\"]  p [\"a b\"] -\"-\"-> p []",
        "rx:\"-\".0",
        Equivalence::Strong,
    );
}

#[test]
fn awkward_labels_survive_kleene_and_pushdown() {
    let labels = [
        "Up", "init", "sum", "0", "a(b)", "a(b,c)", "a(", "x y", "\\\"", "", "é", "a|b", "_x", "#",
    ];
    let expression = format!("rx:{}", labels.map(|label| format!("\"{label}\"")).join("."));
    let term = ask(Kind::Kleene, &[&expression], |_| {});
    let automaton = ask(Kind::Pushdown, &[term.claim().result().unwrap()], |_| {});
    let again = ask(Kind::Pushdown, &[automaton.claim().result().unwrap()], |_| {});
    assert_alike(again.claim().result().unwrap(), &expression, Equivalence::Strong);
}

#[test]
fn bad_input_is_refused_with_its_place() {
    for (subject, message) in [
        ("tsp:a + (d ^ 1 + e ^ b)", "1:12: inconsistent: the values `d` and `e`"),
        ("tsp:X = d -> e ^ 1\ninit X*", "1:5: inconsistent"),
        ("tsp:X = a.X + X ; a.1  init X", "1:11: the equation of `X` is unguarded"),
        ("tsp:X = (1 + a) ; X  init X", "1:15: the equation of `X` is unguarded"),
        ("tsp:X = (a + 1) ; X  init X", "1:15: the equation of `X` is unguarded"),
        ("tsp:X = a *; X  init X", "1:10: the equation of `X` is unguarded"),
        ("tsp:X = 1 + a.(X ; (d ^ 0))  init X", "1:12: ill-defined"),
        ("tsp:X = a.Y  init X", "1:7: `Y` has no equation"),
        ("tsp:T(d in {p}) = a  init T(q)", "1:23: `T(q)` has no equation"),
        ("tsp:X = a  X = b  init X", "1:8: `X` has two equations"),
        ("tsp:x = a.x  init x", "1:1: the name of an equation begins with a capital"),
        ("tsp:X = a.X", "or `init`, but the text ends"),
        ("tsp:a.d ^ 1", "1:3: a signal, guard or `sum` needs brackets"),
        ("tsp:= a", "1:1: expected a term"),
        ("tsp:a.init", "1:3: expected a term; if `init` is an action"),
        ("tsp:T(d in {p} = a  init 1", "1:12: expected `)`"),
        ("tsp:T(d in {p}) a  init 1", "1:13: expected `=`"),
        ("tsp:set D {p}  1", "1:7: expected `=`"),
        ("tsp:(a b)", "1:4: expected `)`"),
        ("tsp:a (b)", "1:3: expected an operator"),
        ("tsp:a b", "1:3: expected an operator"),
        ("tsp:a(b + c)", "1:5: expected `,` or the `)`"),
        ("tsp:a.(b", "1:3: this bracket is not closed"),
        ("tsp:a.2", "1:3: expected a term; if `2` is an action"),
        ("tsp:sum d in D. a", "1:10: no `set D"),
        ("tsp:set D = {a}  set D = {b}  1", "1:18: the set `D` is declared twice"),
        ("tsp:", "expected a term, but the text ends"),
        ("pda:p [] -a-> p []", "expected `init` and a state"),
        ("pda:init p  for d in {x} p [] -a-> p []", "1:22: expected `:`"),
        ("pda:init p  p [] a-> p []", "1:14: expected `-`"),
        ("pda:init p  init q", "1:9: an automaton has only one `init`"),
        ("pda:init p  accept q", "1:16: neither `init` nor a rule has this state"),
        ("pda:init p  p [x y] -a-> p []", "1:9: a rule reads one symbol"),
        ("pda:init p  p [x] -a-> p", "expected `[`"),
    ] {
        let error = attempt(Kind::Reduce, &[subject]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{subject}");
        assert!(error.to_string().contains(message), "{subject}: {error}");
    }
}

#[test]
fn depth_costs_no_stack() {
    const DEEP: usize = 15_000;
    for (open, close, states) in
        [("(", ")", 2), ("d ^ (", ")", 2), ("(0 + ", ")", 2), ("1 ; (", ")", 2)]
    {
        let term = format!("tsp:{}a{}", open.repeat(DEEP), close.repeat(DEEP));
        assert_eq!(ask(Kind::Reduce, &[term], |_| {}).claim().size(), Some((states, 1)));
    }
}

#[test]
fn an_acceptance_counts_once_however_often_it_is_derived() {
    let term = format!("tsp:{}a", "(1 + 0*) . ".repeat(60));
    assert_eq!(attempt(Kind::Reduce, &[&term]).unwrap().claim().size(), Some((2, 1)));
}

#[test]
fn what_grows_too_large_names_its_limit() {
    let doubling: String = (0..60).map(|n| format!("X{n} = a.(X{0} ; X{0})  ", n + 1)).collect();
    let mut nested = Question::new(Kind::Reduce, ["tsp:(((a)))"]);
    nested.limits.nesting = 3;
    assert!(bisimcert::prove(&nested).is_ok());
    nested.limits.nesting = 2;
    for (outcome, flag) in [
        (bisimcert::prove(&nested), "--max-nesting"),
        (
            attempt(Kind::Reduce, &[&format!("tsp:{}a", "sum x in {p, q}. ".repeat(60))]),
            "--max-steps",
        ),
        (attempt(Kind::Kleene, &[&format!("tsp:{doubling} X60 = b  init X0")]), "--max-states"),
        (attempt(Kind::Lee, &[ACCEPTING]), "may have infinitely many states"),
    ] {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(flag), "{error}");
    }
}

#[test]
fn guards_brackets_and_binders() {
    let outcome = |text: &str| {
        crate::common::folder::Folder::new().run(&["equiv", text, text, "--max-nesting", "3"])
    };
    for guarded in [
        "(a) ; (1) ; X",
        "(1) ; (a) ; X",
        "(a) + (b) + (c) + (d) + (e) + a.X",
        "sum d : {p}. a(d).X",
    ] {
        outcome(&format!("tsp:X = {guarded} init X")).exits(0);
    }
    outcome("tsp:X = a* ; X init X").exits(2).says("guard");
    outcome("tsp:sum d {p}. a").exits(2).says("`in`");
}

#[test]
fn a_variable_after_its_scope_is_no_constant() {
    for (subject, place) in [
        ("tsp:sum d in {p}. a(d) + b(d)", "1:24"),
        ("tsp:sum d in {p}. d -> a + d -> b", "1:24"),
        ("tsp:T(d in {p}) = a(d)  U = b(d)  init U", "1:27"),
        ("pda:init q  for d in {p}: q [] -a-> q [d]  q [d] -b-> q []", "1:43"),
    ] {
        let error = attempt(Kind::Reduce, &[subject]).unwrap_err().to_string();
        assert!(error.contains(&format!("{place}: the scope of the variable `d`")), "{error}");
    }
    for (term, meaning) in [
        ("tsp:sum d in {p}. (a(d) + b(d))", "tsp:a(p) + b(p)"),
        ("tsp:sum d in {p}. a(d) + b(\"d\")", "tsp:a(p) + b(d)"),
        ("tsp:sum d in {d, e}. a(d) + b(d)", "tsp:a(d) + a(e) + b(d)"),
    ] {
        let answer = attempt(Kind::Equiv, &[term, meaning]).unwrap();
        assert_eq!(answer.claim().verdict(), bisimcert::Verdict::Holds, "{term}");
    }
}
