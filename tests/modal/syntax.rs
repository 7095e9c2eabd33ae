//! Formulas as mCRL2's users and tools write them, and what must be refused.

use bisimcert::{ErrorKind, Kind, Question};

use crate::holds;

#[test]
fn operators_bind_as_in_mcrl2() {
    for (process, formula, value) in [
        ("a.0", "true || false && false", true),
        ("a.0", "false => false => false", true),
        ("a.0", "true || true => false", false),
        ("a.0", "!true || true", true),
        ("a.0", "[b]false && false", false),
        ("a.0", "<b>mu X. false || true", false),
        ("a*.0", "false || nu X. <a>X && true", true),
        ("a.0", "<a + b.c>true", true),
        ("a.0", "<a.b*>true", true),
        ("a.a.b.0", "<!b*.b>true", true),
        ("a.a.b.0", "<a+.b>true && !<b+>true", true),
        ("a.a.b.0", "<c+ + a+>true && <(a)+>true", true),
        ("a.0", "<!a && b || a>true", true),
        ("a.b.0", "<a || c . b>true", true),
        ("a.0", "<tau + false*><a>true", true),
        ("a.0", "% a comment\nform <a>true;", true),
        ("a*.0", "mu X. nu X. <a>X", true),
    ] {
        assert_eq!(holds(process, formula), value, "{formula}");
    }
}

#[test]
fn actions_are_labels_but_for_blanks() {
    let process = r#""s(1, [-2, 3])|r"."SEND !1"."f(x y)".0"#;
    assert!(holds(process, r#"<r | s (1,[ -2,3 ])."SEND !1"."f(x  y)">true"#));
    let function = "f((lambda x: Nat. x < 2)[1 -> true])";
    assert!(holds(&format!("\"{function}\".0"), &format!("<{function}>true")));
    assert!(holds(process, "[r || s || s(1)]false && [true.true.f(xy)]false"));
    assert!(holds(process, r#"[true."SEND!1"]false"#));
}

#[test]
fn acceptance_is_a_step_into_a_deadlock() {
    assert!(holds("a", "<a.Terminate>[true]false && !<Terminate>true"));
    assert!(!holds("a*", "[true*]<true>true"));
}

#[test]
fn equations_stand_for_shared_parts() {
    let formula = |last: &str| {
        format!(
            "nu F(n: Int = 0). (val(n == 0) => (F(2) && [a]F(-1))) && (val(n == -1) => ({last})) \
             && (val(n == 2) => (mu D. F(-1) || <a>D))"
        )
    };
    assert!(holds("a.b*.0", &formula("nu E. <b>E")));
    assert!(!holds("a.b*.0", &formula("mu E. <b>E")));
    assert!(holds("a.0", "nu G(k: Int = 3). (val(k == 3) => <a>true)"));
}

#[test]
fn depth_costs_no_stack() {
    let (steps, negations) = ("<a>".repeat(20_000), "(!".repeat(20_000));
    assert!(holds("a*.0", &format!("{steps}{negations}true{}", ")".repeat(20_000))));
    assert!(holds("a.0", &format!("<{}a{}>true", "(".repeat(20_000), ")*".repeat(20_000))));
}

#[test]
fn anything_else_is_refused_by_name() {
    for (formula, message) in [
        ("mu X. nu Y. <a>X || <b>Y", "1:16: alternating fixed points"),
        ("nu X. <a*.b>X", "alternating"),
        ("nu X. !mu Y. nu Z. !X", "alternating"),
        ("mu X. !X", "odd number of negations"),
        ("nu X. X => true", "odd number of negations"),
        ("(mu X. true) && X", "a formula or a bound variable"),
        ("forall d: D. <a(d)>true", "`forall`: data is not supported"),
        ("<exists d: D. a(d)>true", "`exists`: data is not supported"),
        ("val(1 < 2)", "`val`: data"),
        ("<a(1 + 1)>true", "`a(1+1)`: data is not evaluated"),
        ("<a(2-1)>true", "`a(2-1)`: data is not evaluated"),
        ("<a(1 % one\n)>true", "no comment"),
        ("mu X(n: Nat = 0). X(n)", "no parameter of a fixed point"),
        ("nu X(n: Nat = 0). [a]X(n + 1)", "no parameter of a fixed point"),
        ("nu F(n: Int = 0). (val(n == 0) => <a>F(0))", "no parameter"),
        ("nu F(n: Int = 0). (val(n == 0) => F(1)) && (val(n == 1) => <a>F(1))", "no parameter"),
        ("nu F(n: Int = 0). (val(n == 0) => true) && (val(n == 0) => false)", "no parameter"),
        ("nu F(n: Int = 1). (val(n == 0) => false)", "no parameter"),
        ("nu F(n: Int = 0). (val(n == 0) => !F(1)) && (val(n == 1) => true)", "odd number"),
        ("<a @ 3>true", "`@`: time is not supported"),
        ("yaled", "time is not supported"),
        ("sup d: D. true", "quantitative"),
        ("act a; form true;", "`act`: declarations are not supported"),
        ("<!(a.b)>true", "apply to actions"),
        ("<a* && b>true", "apply to actions"),
        ("<a(1>true", "not closed"),
        ("<a]true", "expected `>`"),
        ("<(a>true", "expected `)`"),
        ("(true", "expected `)`"),
        ("true)", "expected `&&`"),
        ("", "expected a formula"),
    ] {
        let question = Question::new(Kind::Satisfies, ["a", &format!("mcf:{formula}")]);
        let error = bisimcert::prove(&question).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Input && error.to_string().contains(message),
            "{formula}: {error}"
        );
    }
}
