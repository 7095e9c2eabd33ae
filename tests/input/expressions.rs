//! The syntax of regular expressions, and how a word on the command line becomes a subject.

use bisimcert::{Kind, System, Verdict};

use crate::common::folder::Folder;
use crate::common::{ask, check, stored};
use crate::graphs::is_refused;

/// Equal terms, and no others, are derived by one step of reflexivity.
#[track_caller]
fn parses_as(text: &str, bracketed: &str) {
    let certificate = stored(&ask(Kind::Derive, &[text, bracketed], |question| {
        question.system = Some(System::MilMinus)
    }));
    assert_eq!(
        certificate["evidence"]["milner"]["derivation"]["steps"][0]["rule"], "refl",
        "{text}"
    );
    assert_eq!(
        certificate["evidence"]["milner"]["derivation"]["steps"].as_array().unwrap().len(),
        1,
        "{text}"
    );
}

#[test]
fn precedence_symbols_and_names() {
    parses_as("a + b + c.d.e*", "(a + b) + ((c.d).(e*))");
    parses_as("a(b)c**", "(a.b).((c*)*)");
    parses_as("letter∗ . _inner", "\"letter\"* . \"_inner\"");
    parses_as("a · b ⊛ c ⊛ d", "((((a.b)*).c)*).d");
    parses_as("rx:τ.\"a\" # comment\n + \"q|p\" % more\n // end", "tau.a + \"p|q\"");
    parses_as("let X1 = a + b; X2 = X1.X1; in X2*", "((a + b).(a + b))*");
    parses_as(r#"rx:"\u{61}\\\"\n""#, r#"rx:"a\u{5c}\u{22}\u{a}""#);
}

#[test]
fn letters_and_words() {
    let verdict = |letters: bool| {
        ask(Kind::Equiv, &["ab", "a.b"], |question| question.letters = letters).claim().verdict()
    };
    assert_eq!([verdict(false), verdict(true)], [Verdict::Fails, Verdict::Holds]);
    let named = ask(Kind::Equiv, &["let AB = ab in AB", "ab"], |question| question.letters = true);
    assert_eq!(named.claim().verdict(), Verdict::Holds);
    is_refused("a(b + ba)", "--letters");
    Folder::new().run(&["equiv", "a(b)", "ab"]).exits(2).says("--letters");
    Folder::new().run(&["equiv", "ab", "a(b"]).exits(2).says("not closed");
    // A reader of this claim would take the two for equal.
    let mut misleading = stored(&ask(Kind::Equiv, &["a.(b)", "ab"], |_| {}));
    misleading["claim"]["subjects"][0] = "rx:a(b)".into();
    assert!(check(&misleading).unwrap_err().to_string().contains("`ab` is ambiguous"));
}

#[test]
fn bad_expressions() {
    let faults = [
        ("rx:", ":1:1: expected an action"),
        ("a +\n + b", ":2:2: expected an action"),
        ("a.(b + (c)", ":1:3: this bracket is not closed"),
        ("a)", ":1:2: expected an operator"),
        ("é + 2", ":1:5: write the action `2` in quotes"),
        ("\"a", "quote is not closed"),
        ("rx:\"\\q\"", ":1:2: unknown escape"),
        ("rx:a + b + \"c\\q\"", ":1:11: unknown escape"),
        ("a + in", "write the action `in` in quotes"),
        ("a + let", "write the action `let` in quotes"),
        ("let in = a in a", "expected a name"),
        ("let let = a in a", "expected a name"),
        ("a +\r\n\r+", ":3:1: expected an action"),
        ("let X = a; X = b in X", "already in use"),
        ("let X = X.a in X", "already in use"),
        ("let X a in X", ":1:7: expected `=`"),
        ("(a ; b)", ":1:4: expected `)`"),
        ("let X = a", "expected `;` or `in`"),
        ("let 1 = a in a", "expected a name"),
    ];
    faults.iter().for_each(|(text, message)| is_refused(text, message));
}

#[test]
fn a_mistyped_file_name_is_never_an_expression() {
    for name in
        ["model.aut", "model.AUT", "model.aut.gz", "dir/model", "model.lts", "model.l", "spec.rx"]
    {
        is_refused(name, name);
    }
    is_refused(r"\x. x", "it needs a prefix such as `letrec:`");
    let folder = Folder::new();
    folder
        .write("model.out", "des (0,0,1)")
        .run(&["reduce", "model.out"])
        .exits(2)
        .says("write `rx:` before it");
    folder.run(&["reduce", "./model.out"]).exits(0).says("1 state ");
    folder.run(&["equiv", "\"in/out\"", "rx:model.aut"]).exits(1);
}

#[test]
fn input_cannot_fake_our_output() {
    let run =
        Folder::new().run(&["equiv", "rx:\"\u{1b}[2K\u{202e}`\" # holds\n + 0", "0"]).exits(1);
    assert!(!run.stdout.contains(['\u{1b}', '\u{202e}']), "{}", run.stdout);
    assert_eq!(run.stdout.lines().next().unwrap().matches('`').count(), 4);
}

#[test]
fn long_text_is_cut_short_and_large_results_get_names() {
    let folder = Folder::new();
    let long = "a.".repeat(150);
    folder
        .run(&["equiv", &format!("{long}b"), "b"])
        .exits(1)
        .says("a.a` (cut short) and `rx:b` are");
    let error = folder.run(&["graph", &format!("{long}+{long}b")]).exits(2).stderr;
    assert_eq!(
        error.lines().map(|line| line.len()).skip(1).collect::<Vec<_>>(),
        [124, 64],
        "{error}"
    );
    folder.run(&["readback", "\"\u{7}\"", "--json"]).exits(0).says(r#""result":"rx:\"\\u{7}\"""#);
    // Each has a subterm twice, and 119 or 121 nodes.
    for (more, has_names) in [(48, false), (49, true)] {
        let result = folder.run(&[
            "readback",
            &format!("(b + c + d + e + f).x.(b + c + d + e + f).y{}", ".a".repeat(more)),
            "--json",
        ]);
        assert_eq!(result.json()["result"].as_str().unwrap().contains("let X1"), has_names);
    }
}

#[test]
fn a_result_quotes_the_labels_that_would_mean_something_else() {
    let expression = r#"rx:"in"."let"."by"."X1"."1a".X"#;
    assert_eq!(ask(Kind::Readback, &[expression], |_| {}).claim().result(), Some(expression));
}
