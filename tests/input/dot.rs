//! DOT as other tools write it, and what must be refused.

use crate::common::folder::Folder;
use crate::graphs::{is_refused, means, means_with};

fn dot(body: &str) -> String {
    format!("dot:digraph g {{\n{body}\n}}")
}

#[test]
fn dot_files() {
    means(
        &dot(
            "s0 [shape=\"circle\" label=\"0\"]; s1 [shape=doublecircle]; s0 -> s1 [label=a]; __start0 -> s0",
        ),
        "0 a 1",
        &[1],
    );
    means(
        &dot(
            "node [shape=doublecircle]; 1; node [shape=circle]; i [shape=point]; i -> 0; 0 -> 1 [label=a]",
        ),
        "0 a 1",
        &[1],
    );
    means(
        &dot(
            "/* a\n */ __start0 -> x // b\n# c\nx -> y -> x [label=\"in / out\"] x -> y [label=\"in/\" + \"b\"]",
        ),
        "0 in/out 1, 1 in/out 0, 0 in/b 1",
        &[],
    );
    means(
        &dot("edge [label=a]; subgraph s { edge [label=b]; p -> q } q -> p; p [peripheries=2]"),
        "0 b 1, 1 a 0",
        &[],
    );
    means(
        &dot(
            "rankdir=LR; graph [x=y]; __start0 -> \"a b\":n; \"a b\" -> -1.5 [label=\"x\\\"&amp;\\\\\"][color=red]",
        ),
        "0 x\"&\\ 1",
        &[],
    );
    means_with(&dot("p -> q [label=a]"), "0 a 1", &[], |question| {
        question.start = vec!["p".into()]
    });
}

#[test]
fn bad_dot_files() {
    let faults = [
        ("p [peripheries=2]; q [shape=doublecircle]", "start or acceptance"),
        ("__start0 -> p; p -> }", ":2:21: expected a name"),
        ("__start0 -> p; p -> ; q", ":2:21: expected a name"),
        ("__start0 -> p = q", ":2:15: expected a name"),
        ("__start0 -> p; subgraph s p", "expected `{`"),
        ("__start0 -> p; rankdir = ;", "expected a name"),
        ("__start0 -> p: ;", "expected a name"),
        ("__start0 -> p; graph [x]", "expected `=`"),
        ("p -> q [label=a]", "--start"),
        ("__start0 -> p; p -> q", ":2:21: this edge has no label"),
        ("__start0 -> p; p -> __start0 [label=a]", "into the start marker"),
        ("__start0 -> p; p -- q", "needs `->`"),
        ("__start0 -> p; p -> q [label=a b]", "needs quotes"),
        ("__start0 -> p; p -> q [label=\"a]", "closed quotes"),
        ("__start0 -> p /* ", "not closed"),
        ("__start0 -> p } digraph {", "nothing may follow"),
        ("__start0 -> p {", "cut off"),
        ("__start0 -> 1p", "in quotes"),
        ("__start0 -> p; p -> p [label=\"\"]", "this edge has no label"),
        ("__start0 -> p; p -> q [label=a, dir=back]", "`dir` redraws"),
        ("__start0 -> p; p -> q [label=“a”]", "unexpected"),
        ("__start0 -> p; p -> \u{a0}q [label=a] @", "unexpected"),
        ("__start0 -> p; p -> q [label=<<b>a</b>]", "`<` is not closed"),
    ];
    faults.iter().for_each(|(body, message)| is_refused(&dot(body), message));
    is_refused("dot:digraph g __start0 -> p }", "expected `{`");
    let nested = dot("__start0 -> p {{}}");
    Folder::new().run(&["graph", &nested, "--max-nesting", "1"]).exits(2).says("--max-nesting");
}

/// Stored certificates have no reading, and must keep their meaning.
#[test]
fn the_plain_reading_is_that_of_format_1() {
    for (body, message) in [
        ("__start0 -> p; __start1 -> q", "2 states are marked"),
        ("__start0 -> p; p [label=\"0 / a\"]", "Moore"),
        ("__start0 -> p; p [shape=record, label=\"{ A | init }\"]", "Moore"),
        ("__start0 -> p; p -> p [label=<a>]", "HTML"),
        ("__start0 -> p; p [peripheries=2]", "start or acceptance"),
    ] {
        Folder::new().run(&["graph", &dot(body), "--plain"]).exits(2).says(message);
    }
    for (body, transitions) in [
        (
            "edge [label=a]; subgraph s { edge [label=b]; p -> q } subgraph s { q -> r }",
            "0 b 1, 1 a 2",
        ),
        ("subgraph s { q } p -> subgraph s { r } [label=a]", "0 a 1"),
        ("p -> q [key=k, label=a]; p -> q [key=k, label=b]", "0 a 1, 0 b 1"),
        (r#"p -> "x&amp;" [label="\H"]; "x&" -> p [label="f(1 / 2)"]"#, "0 \\H 1, 1 f(1/2) 0"),
        ("p [label=on]; q [label=on]; p -> q [label=ε, modality=may]", "0 ε 1"),
    ] {
        means_with(&dot(&format!("__start0 -> p; {body}")), transitions, &[], |question| {
            question.plain = true
        });
    }
}

#[test]
fn rarer_forms() {
    means(&dot("__start0 -> p\u{a0}; p -> subgraph s { q r } [label=a]"), "0 a 1, 0 a 2", &[]);
    // A slash in the name of a node is no output, and its blanks matter.
    means(
        &dot(r#"__start0 -> "a/b"; "a/b" [label="a/b"]; "a/b" -> "a / b" [label=c]"#),
        "0 c 1",
        &[],
    );
    means(
        &dot(
            "i [style=invis]; i -> é; é -> {x y} [label=a; dir=forward, tooltip=<<b>a</b>>]; {x y} -> é [label=b]",
        ),
        "0 a 1, 0 a 2, 1 b 0, 2 b 0",
        &[],
    );
    means(
        "dot:strict digraph { __start0 -> p; p -> q [label=a]; q -> p [label=a] }",
        "0 a 1, 1 a 0",
        &[],
    );
    Folder::new()
        .run(&["graph", &dot("__start0 -> p"), "--start", "__start0"])
        .exits(2)
        .says("no such state");
    is_refused("dot:graph { a -- b }", "expected `digraph`");
    is_refused(
        "dot:strict digraph { __start0 -> p; p -> p [label=a]; p -> p [label=b] }",
        "`strict` merges",
    );
}

/// The parser looks one token ahead, and must not lose a fault that it meets there.
#[test]
fn a_fault_between_any_two_tokens_has_its_place() {
    let text = r#"strict digraph g { x = y ; graph [ x = y ] subgraph s { __start0 -> p : n , q } p -> q [ label = "a" + "b" , x = y ] } ; "#;
    for (offset, _) in format!(" {text}").match_indices(' ') {
        for (fault, cause) in [("@", ""), ("/*", " the comment is not closed")] {
            let faulty = format!("dot:{}{fault} {}", &text[..offset], &text[offset..]);
            is_refused(&faulty, &format!(":1:{}:{cause}", offset + 1));
        }
    }
}
