//! The habits of automata libraries: each is honoured, or refused by name.

use bisimcert::{Equivalence, Kind, ReadAs, Verdict};
use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::{ask, rejects, stored};
use crate::graphs::{is_refused, means_with};

fn dot(body: &str) -> String {
    format!("dot:digraph g {{\n{body}\n}}")
}

/// A drawing that starts at `p`.
fn from_p(body: &str) -> String {
    dot(&format!("__start0 -> p; {body}"))
}

/// The lines that `graph` prints for the states.
#[track_caller]
fn listing(subject: &str, flags: &[&str]) -> String {
    let run = Folder::new().run(&[&["graph", subject], flags].concat()).exits(0);
    let states = run.stdout.lines().filter(|line| line.starts_with("  "));
    states.map(str::trim).collect::<Vec<_>>().join("; ")
}

fn reading(subject: &str) -> Value {
    stored(&ask(Kind::Reduce, &[subject], |_| {}))["claim"]["subjects"][0]["reading"].clone()
}

fn verdict(left: &str, right: &str, equivalence: Equivalence) -> Verdict {
    ask(Kind::Equiv, &[left, right], |question| question.equivalence = Some(equivalence))
        .claim()
        .verdict()
}

#[test]
fn moore_outputs_in_every_spelling_are_one_machine() {
    let lamp = |label: &str, outputs: [&str; 3]| {
        let node = |(name, output): (&str, &str)| {
            format!("{name} [{}];", label.replace('N', name).replace('O', output))
        };
        let nodes: String = ["p", "q", "r"].into_iter().zip(outputs).map(node).collect();
        from_p(&format!("{nodes} p -> q -> r -> p [label=push]"))
    };
    let spellings = [
        "label=O",
        r#"label="N / O""#,
        r#"label="N|O", shape=record"#,
        r#"label="{ N | O }", shape=Mrecord"#,
        r#"label="N\nO""#,
        r#"label="N: O""#,
        "label=<N<br/><b>O</b>>",
        "label=<<table><tr><td>N</td><td>O</td></tr></table>>",
    ];
    let model = lamp(spellings[1], ["dark", "dark", "lit"]);
    for label in spellings {
        for (outputs, expected) in
            [(["dark", "dark", "lit"], Verdict::Holds), (["dark", "lit", "lit"], Verdict::Fails)]
        {
            assert_eq!(
                verdict(&model, &lamp(label, outputs), Equivalence::Strong),
                expected,
                "{label}"
            );
        }
        let reduced = ask(Kind::Reduce, &[lamp(label, ["0", "0", "1"])], |_| {});
        assert_eq!(reduced.claim().size().unwrap().0, 3, "{label}");
    }
    // Labels that all differ are outputs beside a Moore machine.
    let distinct = lamp("label=O", ["dark", "dim", "lit"]);
    assert_eq!(
        verdict(&distinct, &lamp(spellings[2], ["dark", "dim", "lit"]), Equivalence::Strong),
        Verdict::Holds
    );
    let permuted = lamp("label=O", ["dim", "dark", "lit"]);
    Folder::new().run(&["equiv", &distinct, &permuted]).exits(2).says("--read-as outputs");
    Folder::new().run(&["equiv", &distinct, &permuted, "--read-as", "outputs"]).exits(1);
    Folder::new().run(&["equiv", &distinct, &permuted, "--read-as", "names"]).exits(0);
    assert_eq!(
        listing(&dot(r#"__start0 -> "q0/1"; "q0/1" -> "q1/0" [label=a]"#), &[])
            .matches("moore_output")
            .count(),
        2
    );
}

#[test]
fn a_quotient_keeps_its_outputs() {
    let folder = Folder::new();
    let machine = from_p(
        r#"p [label="p|0"]; q [label="q|a, b"]; r [label="r|0"]; s [label="s|a, b"]; p -> q -> r -> s -> p [label=t]"#,
    );
    folder.write("g.dot", &machine[4..]);
    for name in ["q.dot", "q.aut", "q.fsm"] {
        folder
            .run(&["reduce", "g.dot", "--out", name, "--cert", "p.json"])
            .exits(0)
            .says("2 states");
        folder.shell(&format!("bisimcert-check p.json && bisimcert equiv g.dot {name}")).exits(0);
    }
    assert!(
        folder.read("q.dot").contains("| a, b\"") && !folder.read("q.dot").contains("moore_output")
    );
}

#[test]
fn mealy_steps_in_every_spelling_are_one_machine() {
    let model = from_p(r#"p -> p [label="coin/beep"]; p -> p [label="push/beep"]"#);
    let both = |label: &str| {
        from_p(&format!("p -> p [label={label}]; p -> p [label={}]", label.replace("coin", "push")))
    };
    for subject in [
        both(r#""coin / beep""#),
        both(r#"" coin/beep ""#),
        both(r#""coin|beep""#),
        both(r#""coin : beep""#),
        both(r#""coin\nbeep""#),
        both("<coin<br />beep>"),
        both("<<table><tr><td>coin</td><td>/</td><td>beep</td></tr></table>>"),
        from_p("p -> p [label=<coin | push<br/>beep>]"),
        from_p(r#"p -> p [label="coin, push / beep"]"#),
        from_p(r#"p -> p [label="coin / beep\npush / beep\l"]"#),
        "fsm:---\n---\n1 1 \"coin\" \"beep\"\n1 1 \"push\"\t\"beep\"".to_owned(),
        "aut:des (0,2,1)\n(0,\"coin / beep\",0)\n(0,\"push / beep\",0)".to_owned(),
    ] {
        assert_eq!(
            verdict(&model, &subject, Equivalence::Isomorphism),
            Verdict::Holds,
            "{subject}"
        );
    }
    let step = |label: &str| from_p(&format!("p -> p [label=\"{label}\"]"));
    assert_eq!(verdict(&step("in|out"), &step("out|in"), Equivalence::Strong), Verdict::Fails);
    // Beside a file that has multi-actions, it is one.
    assert_eq!(
        verdict(&step("in|out"), "aut:des (0,1,1)\n(0,\"out|in\",0)", Equivalence::Strong),
        Verdict::Holds
    );
}

#[test]
fn merged_labels_and_empty_words() {
    for (label, expression) in [
        (r#""x,y""#, "x + y"),
        (r#""x, y\nz""#, "x + y + z"),
        (r#""[x-z],a""#, "x + y + z + a"),
        (r#""x-z""#, "x + y + z"),
        (r#""[9-11]""#, r#""9" + "10" + "11""#),
        (r#""f(x,y),z""#, r#""f(x,y)" + z"#),
        (r#"",""#, r#"",""#),
        (r#""x,ε""#, "x + 1"),
        ("ɛ", "1"),
        ("λ", "1"),
        ("eps", "1"),
        ("<Epsilon>", "1"),
        (r#""<Epsilon>""#, "1"),
        (r#""&epsilon;""#, "1"),
        (r#""&tau;""#, "1"),
        (r#""\\varepsilon""#, "1"),
        ("TAU", "1"),
    ] {
        let automaton = from_p(&format!("q [shape=doublecircle]; p -> q [label={label}]"));
        assert_eq!(
            verdict(&automaton, expression, Equivalence::Language),
            Verdict::Holds,
            "{label}"
        );
    }
    means_with(&from_p(r#"p -> q [label="x,y"]"#), "0 x;y 1", &[], |question| {
        question.plain = true
    });
    means_with(
        &from_p(r#"p -> q [label="a|b"]; q -> p [label=c]"#),
        "0 a 1, 0 b 1, 1 c 0",
        &[],
        |question| question.read_as = vec![ReadAs::Lists],
    );
}

#[test]
fn marks_of_start_and_acceptance() {
    let edge = "p -> q [label=x]";
    for marks in [
        "go [shape=point]; go -> p; q [peripheries=2]",
        "p [is_start=True, is_final=False]; q [is_start=False, is_final=True]",
        "p [initial=true]; q [accepting=1]",
        r#""" -> p; q [shape=DoubleCircle]"#,
        r#"s [label=""]; s -> p; q [shape=doubleoctagon]"#,
        "s [shape=None]; s -> p [label=start]; q [shape=doublecircle]; q -> p [style=invis]",
        "i [shape=point]; f [shape=point]; i -> p; q -> f",
    ] {
        assert_eq!(
            listing(&dot(&format!("{edge}; {marks}")), &[]),
            "p (start): x -> q; q: accepts",
            "{marks}"
        );
    }
    let ringed = dot(&format!("{edge}; q [peripheries=2]"));
    assert_eq!(listing(&ringed, &["--start", "p"]), "p (start): x -> q; q: accepts");
    is_refused(&ringed, "start or acceptance");
    assert!(listing(&ringed, &["--read-as", "ring-start"]).starts_with("q (start)"));
    let mcrl2 = dot(r#"S0 [peripheries=2]; S0 -> S1 [label="a(1 / 2)"]; S1 -> S0 [label="c|b"]"#);
    means_with(&mcrl2, "0 b|c 1, 1 a(1_/_2) 0", &[], |question| {
        question.start = vec!["S1".into(), "0".into()]
    });
}

#[test]
fn several_starts() {
    let two = from_p("__start1 -> q; r [shape=doublecircle]; p -> r [label=x]; q -> r [label=y]");
    let sum = from_p("r [shape=doublecircle]; p -> r [label=x]; p -> r [label=y]");
    let twice = from_p(r#"__start1 -> q; r [shape=doublecircle]; {p q} -> r [label="x,y"]"#);
    assert_eq!(verdict(&two, "x + y", Equivalence::Language), Verdict::Holds);
    // Each start needs a match among the other's starts.
    assert_eq!(verdict(&two, &sum, Equivalence::Strong), Verdict::Fails);
    assert_eq!(verdict(&twice, &sum, Equivalence::Strong), Verdict::Holds);
    assert_eq!(ask(Kind::Readback, &[&two], |_| {}).claim().result(), Some("rx:x + y"));
    let folder = Folder::new();
    folder.run(&["equiv", &two, "x + y"]).exits(2).says("2 states are marked");
    folder
        .run(&["equiv", &two, "x + y", "--read-as", "sum"])
        .exits(0)
        .says("the sum of the marked starts");
    folder.run(&["equiv", &two, "y", "--start", "q"]).exits(0);
}

#[test]
fn a_dump_of_tlc() {
    let dump = r#"dot:strict digraph DiskGraph { node [shape=box, style=rounded] nodesep=0.35;
        subgraph cluster_graph { color="white";
        -41 [label="/\\ k = 0\n/\\ on = TRUE", style = filled]
        -41 -> 93 [label="Inc", color="2"]; -41 -> 93 [label="Jump"]; -41 -> 93 [label="Inc"];
        93 [label="/\\ k = 1\n/\\ on = TRUE"]; 93 -> -41 [label="Dec"]; {rank = same; -41;} }
        subgraph cluster_legend { node [style=filled, shape=record] Inc [label="Inc", fillcolor=2] } }"#;
    assert_eq!(listing(dump, &[]), "-41 (start): Inc -> 93, Jump -> 93; 93: Dec -> -41");
    assert!(listing(dump, &["--start", "-41"]).starts_with("-41 (start)"));
    is_refused(
        r#"dot:strict digraph DiskGraph { 1 [label="x = 1", style=filled] 1 -> 2 [label=""] }"#,
        "actionlabels",
    );
}

#[test]
fn other_kinds_of_machine_are_refused_by_name() {
    let race =
        |one: &str, other: &str| format!("p -> q [label=\"{one}\"]; p -> r [label=\"{other}\"]");
    let faults = [
        (race("roll:0.25", "roll:0.25"), "probabilistic"),
        (race("a/b:0.5", "a/c:0.5"), "probabilistic"),
        (race("0.3", "0.7"), "probabilistic"),
        (race("1/3", "2/3"), "probabilistic"),
        (race("a (0.5)", "b (0.5)"), "probabilistic"),
        (race("a, 1/4", "a, 3/4"), "probabilistic"),
        (race("0.1: a", "0.9: b"), "probabilistic"),
        (race("a [p=0.5]", "a [p=0.5]"), "probabilistic"),
        (race("a 25%", "a 75%"), "probabilistic"),
        (race("a; rate 2", "b"), "probabilistic"),
        ("p -> q [label=a, prob=0.5]".to_owned(), "probabilistic"),
        (race("a & !b", "c"), "Boolean guard"),
        (race("a&!b", "c"), "Boolean guard"),
        (race("!a", "1"), "Boolean guard"),
        (race("a || b", "c"), "Boolean guard"),
        (race("x <= 5", "c"), "Boolean guard"),
        (race("0\\nX", "1\\n1"), "Boolean guard"),
        (race("( / push(A)", "b"), "stack"),
        (race("a, Z / AZ", "b"), "stack"),
        (race("a,ε→X", "b"), "stack"),
        ("p -> q [label=a, modality=MAY]".to_owned(), "may from must"),
        ("p -> q [label=a, style=dashed]".to_owned(), "may step"),
        ("p -> q [label=a, cost=3]".to_owned(), "`cost` is no attribute"),
        ("p -> q [label=a, xlabel=b]".to_owned(), "`xlabel` is text"),
        ("p [peripheries=3]".to_owned(), "three rings"),
        ("label=\"Inf(0)\"; p -> p [label=a]".to_owned(), "ω-acceptance"),
        ("p -> p [label=\"a\\n{0,1}\"]".to_owned(), "ω-acceptance"),
        (race("0,0", "0,1"), "one action or several"),
        (race("b|a", "c"), "one action or several"),
        (race("coin, beep", "push, beep"), "input with its output"),
        (race("a, 1.5", "b, 2.0"), "rate"),
        (race(") / ('q0', '(')", "b"), "stack"),
        ("accepting=q".to_owned(), "of the whole graph"),
        ("p [label=\"s0 (on)\"]; q [label=\"s1 (on)\"]; p -> q [label=a]".to_owned(), "Moore"),
        (race("[^a]", "c") + "; q [shape=doublecircle]", "class of letters"),
        ("p [label=\"0 / a\"]; p -> q [label=a]".to_owned(), "Moore"),
    ];
    for (body, cause) in faults {
        is_refused(&from_p(&body), cause);
        is_refused(&from_p(&body), "subject 1:2:");
        let folder = Folder::new();
        folder.run(&["graph", &from_p(&body), "--read-as", "actions,decoration,names"]).exits(0);
    }
    is_refused("aut:des (0,1,1)\n(0,\"rate 1.5\",0)", "stochastic");
    is_refused("fsm:---\n---\n1 2 3 \"a\"", ":3:5: expected `from to");
    is_refused("fsm:---\n---\n1 2 \"a\" \"b\"\n2 1 \"a\"", ":4:5: expected `from to");
}

/// A claim about such a file stays what it was in format 1.
#[test]
fn an_ordinary_file_has_no_reading() {
    for labels in [
        ["send(1, 2)", "a|b"],
        ["SYN+ACK(V,V,0) / TIMEOUT", "RST / ALERT,CLOSE"],
        ["!a", "?a"],
        ["0", "1"],
        ["0/1", "1/1"],
        ["push(1) / ok", "pop / 1"],
        ["GET / HTTP 1.0", "go on"],
        ["G !1", "x := 1; y := 2"],
        ["log-in", "f(x <= 3)"],
    ] {
        let [a, b] = labels;
        let body = format!(
            "p [label=s0, color=red]; q [label=\"(1, true)\"]; p -> q [label=\"{a}\"]; p -> p [label=\"{b}\", penwidth=2]"
        );
        assert_eq!(reading(&from_p(&body)), Value::Null, "{labels:?}");
    }
    assert_eq!(reading("fsm:b(2) Bool \"F\" \"T\"\n---\n0\n1\n---\n1 2 \"x y\""), Value::Null);
}

#[test]
fn vectors_of_an_fsm_that_accept_or_show_an_output() {
    let table = |parameter: &str| format!("fsm:{parameter}\n---\n0\n1\n---\n1 2 \"x\"\n2 1 \"x\"");
    for parameter in [r#"label(2) label "reject" "accept""#, r#"accepting(2) Bool "false" "true""#]
    {
        assert_eq!(verdict(&table(parameter), "x.(x.x)*", Equivalence::Strong), Verdict::Holds);
    }
    let moore = from_p(r#"p [label="p/off"]; q [label="q/on"]; p -> q -> p [label=x]"#);
    assert_eq!(
        verdict(&table(r#"output(2) O "off" "on""#), &moore, Equivalence::Strong),
        Verdict::Holds
    );
    is_refused(&table(r#"label(1) label "accept""#), ":4:1: the parameter has no such value");
    is_refused(&(table(r#"label(2) label "reject" "accept""#) + "\n2 3 \"x\""), "needs a vector");
}

#[test]
fn silence_is_never_in_doubt() {
    let folder = Folder::new();
    let chain = |labels: [&str; 2]| {
        format!("aut:des (0,2,3)\n(0,\"{}\",1)\n(1,\"{}\",2)", labels[0], labels[1])
    };
    let weak = |labels, flags: &[&str]| {
        folder.run(&[&["equiv", &chain(labels), "a.0", "-e", "weak"], flags].concat())
    };
    weak(["i", "c"], &["--tau", "c"]).exits(2).says("--tau i");
    weak(["i", "c"], &["--tau", "c,tau"]).exits(1);
    weak(["Tau", "a"], &[]).exits(2).says("--tau Tau");
    weak(["Tau", "a"], &["--tau", "Tau"]).exits(0);
    weak(["c(1) @ 2", "a"], &["--tau", "c", "--cert", "p.json"]).exits(0).says("\"c\" hidden");
    folder.shell("bisimcert-check p.json").exits(0);
    weak(["c(1) @ 2", "a"], &["--tau", "c", "--plain"]).exits(0);
    folder.run(&["equiv", "\"b@1\".a.0", "a.0", "-e", "weak", "--tau", "b"]).exits(0);
    assert!(
        listing(&chain(["c|b(1) @ 2", "c@3"]), &["--tau", "c"])
            .starts_with("0 (start): \"b(1) @ 2\" -> 1; 1: tau")
    );
}

#[test]
fn a_witness_is_read_as_its_subject_is() {
    let folder = Folder::new();
    let lee = |body: &str, flags: &[&str]| {
        let drawing = from_p(body);
        folder.run(&[&["lee", &drawing, "--witness", &drawing], flags].concat())
    };
    lee("p -> p [label=a, level=1]; p -> q [label=done]", &["--accept", "done"]).exits(0);
    lee("p -> p [label=a, level=1]; p -> q [label=b]", &["--tau", "a"]).exits(0);
    lee("p -> p [label=\"a,ε\", level=1]", &[]).exits(0);
    lee("p -> p [label=a, level=1]; p -> p [label=b, level=2]", &["--tau", "a,b"])
        .exits(2)
        .says("another level");
    lee("p -> q [label=done, level=1]", &["--accept", "done"]).exits(2).says("marks acceptance");
}

#[test]
fn the_checker_obeys_the_reading_of_the_claim_and_no_other() {
    let automaton = from_p(r#"q [peripheries=2]; p -> q [label="x,y"]"#);
    let certificate = ask(Kind::Equiv, &[&*automaton, "x + y"], |_| {});
    let words = "read with \"peripheries=2\" as acceptance; \",\" as a separator of actions)";
    assert!(certificate.claim().to_string().contains(words), "{}", certificate.claim());
    let valid = stored(&certificate);
    for reading in [json!({"accepting": ["peripheries=2"]}), json!({"lists": ","})] {
        let mut altered = valid.clone();
        altered["claim"]["subjects"][0]["reading"] = reading;
        assert_eq!(
            crate::common::check(&altered).unwrap_err().kind(),
            bisimcert::ErrorKind::Rejected
        );
    }
    rejects(&valid, "claim-field", |stored| {
        stored["claim"]["subjects"][0]["reading"]["columns"] = true.into()
    });
    for table in ["aut:des (0,0,1)", "fsm:---\n---"] {
        for reading in [json!({}), json!({"lists": ","})] {
            let valid = stored(&ask(Kind::Equiv, &[table, "0"], |_| {}));
            rejects(&valid, "claim-field", |stored| {
                stored["claim"]["subjects"][0]["reading"] = reading
            });
        }
    }
}

#[test]
fn an_audit_compares_readings() {
    let folder = Folder::new();
    let claim = "[[claim]]\nname = 'n'\nkind = 'reduce'\nsubjects = ['g.dot']\n";
    folder
        .write("g.dot", &from_p("p -> q [label=\"x,y\"]")[4..])
        .write("claims.toml", format!("{claim}plain = true"));
    folder.shell("bisimcert prove && bisimcert audit").exits(0);
    folder.write("claims.toml", claim).run(&["audit"]).exits(1).says("differs in `subjects`");
    folder.shell("bisimcert prove && bisimcert audit").exits(0);
}

#[test]
fn spellings_of_textbooks_and_papers() {
    let folder = Folder::new();
    let equiv = |words: &[&str]| folder.run(&[&["equiv"], words].concat());
    equiv(&["(0+1)*01", "(0+1)*10", "--letters", "-e", "language"])
        .exits(1)
        .says("read as letters");
    equiv(&["(0+1)*1", "(0*1)(0*1)*", "--letters", "-e", "language"])
        .exits(0)
        .says("read as letters");
    equiv(&["(0+1)*.0.1", "(0+1)*.1.0", "-e", "language"]).exits(2).says("need quotes");
    equiv(&["(0+1)*.0.1", "(0+1)*.1.0", "-e", "language", "--plain"]).exits(0);
    equiv(&["a01", "a10", "--letters"]).exits(2).says("need quotes");
    equiv(&["a(b+1)*0", "ab*0", "--letters"]).exits(0);
    equiv(&[&from_p("p [shape=doublecircle]; p -> p [label=1]"), "1*"])
        .exits(2)
        .says("needs quotes: \"1\"");
    equiv(&["ε + x.x* + ∅", "x*"]).exits(0).says("`rx:1 + x.x* + 0`");
    equiv(&["\"ε\"", "1"]).exits(1);
    equiv(&["(a|ε)b", "ab ∪ b", "--letters", "-e", "language"]).exits(0);
    equiv(&["a|b", "a"]).exits(2).says("a choice is `+`");
    equiv(&["a.b ⊛ c", "(a.b)*.c"]).exits(0).says("`a.(b ⊛ c)`");
    assert!(!equiv(&["(a.b) ⊛ c + a ⊛ b", "a"]).stdout.contains("note"));
    equiv(&["hopi:νab.(a.b | b.a)", "hopi:0"]).exits(0).says("the names a, b");
    equiv(&["hopi:νab.(ab | a)", "hopi:a"]).exits(0);
    equiv(&["hop:ā | b\u{304}.c", "hop:'a | 'b.c"]).exits(0);
}

#[test]
fn a_file_that_we_cannot_read_is_named_with_the_way_out() {
    let folder = Folder::new();
    let graph = "des (0,1,2)\n(0,x,1)\n";
    folder
        .write("model.aut", graph)
        .write("a.aut.txt", graph)
        .write("b.txt", graph)
        .write("m.bcg", "x");
    folder
        .write("m.aut.xz", b"\xfd7zXZ\0")
        .write("z.aut", b"\x28\xb5\x2f\xfd")
        .write("m.bz2", "BZh9");
    folder.write("more.aut", "des (0,0,2)\n(0,x,1)\n");
    folder.run(&["equiv", "a.aut.txt", "b.txt"]).exits(0);
    for (name, way_out) in [
        ("m.aut.xz", "xz -dc"),
        ("z.aut", "zstd -dc"),
        ("m.bz2", "bzip2 -dc"),
        ("m.bcg", "bcg_io"),
        ("more.aut", "correct the header"),
        ("model.atu", "there is model.aut"),
        ("model.au", "there is model.aut"),
    ] {
        folder.run(&["reduce", name]).exits(2).says(way_out);
    }
    folder.run(&["reduce", "model"]).exits(0).says("not as the file model.aut");
    folder.run(&["reduce", "model.ack"]).exits(0);
}
