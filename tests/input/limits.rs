//! Hostile input gets an answer or a refusal that names a limit, within 2 GB and the usual stack.

use crate::common::folder::{Folder, Run};

fn capped(folder: &Folder, line: &str) -> Run {
    folder.shell(&format!("ulimit -v 2000000; bisimcert --threads 2 {line}"))
}

#[test]
fn deep_nesting_needs_no_stack() {
    let (folder, depth) = (Folder::new(), 300_000);
    folder.write("brackets.rx", format!("{}a{}", "(".repeat(depth), ")".repeat(depth)));
    folder.write("products.rx", format!("{}a{}", "a.(".repeat(depth / 10), ")".repeat(depth / 10)));
    folder.write("stars.rx", format!("a{}", "*".repeat(depth)));
    folder.write(
        "deep.dot",
        format!("digraph {{ __start0 -> p {}{} }}", "{".repeat(depth), "}".repeat(depth)),
    );
    for line in [
        "equiv brackets.rx a",
        "classify stars.rx",
        "lee products.rx",
        "readback products.rx",
        "derive brackets.rx 'a + a'",
        "reduce deep.dot",
    ] {
        capped(&folder, line).exits(0);
    }
    capped(&folder, "equiv brackets.rx a --max-nesting 299999")
        .exits(2)
        .says("brackets.rx:1:300000")
        .says("--max-nesting");
    capped(&folder, "equiv brackets.rx a --max-nesting 300000").exits(0);
}

#[test]
fn a_chain_of_names_that_doubles() {
    let folder = Folder::new();
    for (name, sign) in [("products.rx", "."), ("sums.rx", " + ")] {
        let bindings: String =
            (1..=60).map(|n| format!("X{n} = X{0}{sign}X{0}; ", n - 1)).collect();
        folder.write(name, format!("let X0 = a; {bindings} in X60"));
    }
    folder.write("skips.rx", folder.read("products.rx").replace("X0 = a", "X0 = a + 1"));
    for line in [
        "equiv sums.rx a",
        "derive sums.rx a",
        "classify products.rx",
        "derive products.rx products.rx",
    ] {
        capped(&folder, line).exits(0);
    }
    for line in [
        "equiv products.rx a",
        "equiv skips.rx a",
        "derive products.rx a",
        "readback products.rx",
        "graph products.rx",
    ] {
        capped(&folder, &format!("{line} --max-states 50000")).exits(3).says("--max-states");
    }
}

#[test]
fn headers_that_lie_allocate_nothing() {
    let folder = Folder::new();
    folder.write("many.aut", "des (0,9999999999999999999,9999999999999999999)\n(0,a,1)\n");
    capped(&folder, "reduce many.aut").exits(2).says("but the file has 1");
    folder
        .write("wide.aut", "des (0,1,9999999999999999999)\n(0,a,4294967295)\n")
        .write("wide.fsm", "---\n---\n1 4294967295 \"a\"\n");
    capped(&folder, "equiv wide.aut wide.fsm").exits(0);
}

#[test]
fn limits_on_bytes_are_exact() {
    let folder = Folder::new();
    folder
        .write("g.aut", "des (0,0,1)\n")
        .write("g.rx", "a + b\n")
        .run(&["equiv", "a", "a", "--cert", "p.cert"])
        .exits(0);
    for (command, name, flag) in [
        ("bisimcert reduce", "g.aut", "aut"),
        ("bisimcert reduce", "g.rx", "text"),
        ("bisimcert-check", "p.cert", "cert"),
    ] {
        let size = folder.path(name).metadata().unwrap().len();
        folder.shell(&format!("{command} {name} --max-{flag}-bytes {size}")).exits(0);
        folder
            .shell(&format!("{command} {name} --max-{flag}-bytes={}", size - 1))
            .exits(2)
            .says(&format!("--max-{flag}-bytes"));
    }
    folder.write("line.aut", format!("des (0,0,1){}\n", " ".repeat((1 << 18) - 11)));
    folder.run(&["reduce", "line.aut", "--max-text-bytes", "262144"]).exits(0);
    folder.run(&["reduce", "line.aut", "--max-text-bytes", "262143"]).exits(2).says("a line of");
    // Compression does not get round them, and neither does an endless stream.
    folder.shell("head -c 3000000 /dev/zero | gzip > bomb.aut.gz; bisimcert reduce bomb.aut.gz --max-text-bytes 1000000").exits(2).says("--max-text-bytes");
    folder
        .shell("yes | bisimcert reduce - --max-text-bytes 1000000")
        .exits(2)
        .says("--max-text-bytes");
}

#[test]
fn text_that_is_written_once_is_not_read_without_end() {
    let (folder, many) = (Folder::new(), "p ".repeat(100_000));
    folder.write("wide.l", format!("let f = \\{many}. a\n    g {many}= b in c"));
    capped(&folder, "equiv wide.l letrec:c").exits(0);
    let (group, label) = (format!("{{ {} }}", "p ".repeat(2000)), "x".repeat(100_000));
    let nodes: String = (0..20_000).map(|n| format!("p{n} ")).collect();
    for statements in [
        format!("{group} -> {group} [label={label}]"),
        format!("node [label={label}] {nodes}"),
        format!("{} [label={label}]", nodes.trim_end().replace(' ', ",")),
    ] {
        folder.write("wide.dot", format!("digraph {{ __start0 -> p; {statements} }}"));
        capped(&folder, "reduce wide.dot").exits(3).says("--max-steps");
    }
}

#[test]
fn following_dense_steps_counts_against_the_limit() {
    let summands: Vec<String> = (0..100).map(|n| format!("(a + tau).(1 + x{n})")).collect();
    let subjects = [format!("rx:({})*", summands.join(" + ")), "rx:0".to_owned()];
    let mut rows = vec![serde_json::json!("weak-accepts")];
    rows.extend((0..300).map(|row| serde_json::json!({"weak-diamond": ["tau", row]})));
    for (equivalence, different) in [
        ("weak", serde_json::json!({"formula": rows})),
        ("language", serde_json::json!({"word": vec!["a"; 300]})),
    ] {
        let stored = serde_json::json!({
            "format": 1,
            "claim": {"kind": "equiv", "verdict": "fails", "subjects": subjects,
                      "equivalence": equivalence},
            "evidence": {"bisimulation": {"different": different}},
        });
        let folder = Folder::new();
        folder.write("p.json", stored.to_string());
        folder.shell("bisimcert-check p.json --max-steps 150000").exits(3).says("--max-steps");
        folder.shell("bisimcert-check p.json").exits(0);
    }
}

#[test]
fn a_term_is_bounded_by_its_tokens_and_by_its_labels_spelt_out() {
    let folder = Folder::new();
    for language in ["rx", "tsp", "pda", "hop", "letrec"] {
        folder.write(&format!("stars.{language}"), format!("a{}", "*".repeat(5_000_001)));
        capped(&folder, &format!("equiv stars.{language} stars.{language}"))
            .exits(3)
            .says("too long");
    }
    folder.run(&["equiv", "tsp:a", "b", "-e", "language", "--cert", "p.json"]).exits(1);
    let stars = format!("tsp:a{}", "*".repeat(1_000_001));
    folder.write("p.json", folder.read("p.json").replace("tsp:a", &stars));
    capped(&folder, "check p.json").exits(3).says("--max-nesting");
    let doubled = |times: usize| {
        let bindings: String = (1..=times).map(|n| format!("X{n} = X{0}.X{0}; ", n - 1)).collect();
        format!("let X0 = {}; {bindings} in X{times}", "a".repeat(10_000))
    };
    folder.write("long.rx", doubled(14)).write("short.rx", doubled(8));
    for line in ["readback long.rx", "kleene long.rx", "equiv long.rx 0 -e language"] {
        capped(&folder, line).exits(3).says("the labels are too long").says("--max-steps");
    }
    // A result names a long label, and so writes it once.
    assert!(capped(&folder, "readback short.rx").exits(0).stdout.len() < 20_000);
}

#[test]
fn large_input_of_a_simple_kind_takes_nearly_linear_work() {
    let folder = Folder::new();
    let actions: Vec<String> = (0..1000).map(|n| format!("a{n}")).collect();
    let reversed: Vec<&str> = actions.iter().rev().map(String::as_str).collect();
    let [sum, reversed] = [actions.join(" + "), reversed.join(" + ")];
    folder.write(
        "sum.mil",
        format!("{sum} + b* = b* + {reversed} by rearrange\n= 1 + b.b* + {sum} by star-unfold"),
    );
    capped(&folder, "derive --proof sum.mil --max-steps 3000000").exits(0);
    let stack = "A B ".repeat(2500);
    folder
        .write("deep.pda", format!("init q [{stack}]\naccept q\nq [A] -a-> q []\nq [B] -b-> q []"));
    capped(&folder, "pushdown deep.pda --max-steps 3000000").exits(0);
}

#[test]
fn a_result_or_a_fragment_that_cannot_fit_is_refused_early() {
    let (folder, states) = (Folder::new(), 15_000);
    let lines: String =
        (0..states).map(|s| format!("({s},a,{})\n({s},b,{})\n", s + 1, s / 2)).collect();
    folder.write("half.aut", format!("des (0,{},{})\n{lines}", 2 * states, states + 1));
    capped(&folder, "readback half.aut --max-steps 300000").exits(3).says("--max-steps");
    let channels: Vec<String> = (0..300).map(|n| format!("c{n}")).collect();
    for fragment in [
        format!("--size 3 --channels {}", channels.join(",")),
        "--size 8 --channels a --names m".into(),
    ] {
        capped(&folder, &format!("howe {fragment}")).exits(3).says("the fragment is too large");
    }
}
