//! `.aut` and `.fsm` as other tools write them, and what must be refused.

use bisimcert::{Equivalence, Kind, Question, Verdict};

use crate::common::ask;
use crate::common::folder::Folder;
use crate::common::lts::Lts;

#[track_caller]
pub fn means(text: &str, transitions: &str, accepting: &[usize]) {
    means_with(text, transitions, accepting, |_| {});
}

/// In `transitions`, `_` stands for a blank and `;` for a comma.
#[track_caller]
pub fn means_with(
    text: &str,
    transitions: &str,
    accepting: &[usize],
    adjust: impl FnOnce(&mut Question),
) {
    let lts = Lts::new(transitions, accepting);
    let label = |label: &str| {
        label.replace('_', " ").replace(';', ",").replace('\\', "\\\\").replace('"', "\\\"")
    };
    let transitions = lts.transitions.iter().map(|(s, a, t)| (*s, label(a), *t)).collect();
    let certificate =
        ask(Kind::Equiv, &[text.to_owned(), Lts { transitions, ..lts }.subject()], |question| {
            question.equivalence = Some(Equivalence::Isomorphism);
            adjust(question);
        });
    assert_eq!(certificate.claim().verdict(), Verdict::Holds, "{text}");
}

#[track_caller]
pub fn is_refused(text: &str, message: &str) {
    let error = bisimcert::prove(&Question::new(Kind::Reduce, [text])).unwrap_err();
    assert!(
        error.kind() == bisimcert::ErrorKind::Input && error.to_string().contains(message),
        "{error}\nfor {text}"
    );
}

#[test]
fn aut_files() {
    means("aut:\n  des (0,0,1)", "", &[]);
    means("aut:des (0,2,2)\n(0,\"a\",1)\n(1,b,0)", "0 a 1, 1 b 0", &[]);
    means(
        "aut:\n\n des ( 1 , 4 , 9 )      \n\n ( 1 , a , 2 ) \n(1,\"a\",2)\n(0,c,1)\n(2,a,1)\n",
        "0 a 1, 1 a 0",
        &[],
    );
    means("aut:des (0,1,2)\n(0,\"s(1, [2, 3])\",1)", "0 s(1;_[2;_3]) 1", &[]);
    means("aut:des (0,1,2)\n(0,\"SEND !\"x\"\",1)", "0 SEND_!\"x\" 1", &[]);
    means("aut:des (0,2,2)\n(0,\"q(1|2)|p\",1)\n(0,\"q | p\",1)", "0 p|q(1|2) 1, 0 q_|_p 1", &[]);
    means("aut:des (7,2,4000000001)\n(7,a,4000000000)\n(4000000000,τ,7)", "0 a 1, 1 tau 0", &[]);
    means_with("aut:des (0,2,3)\n(0,a,1)\n(1,Terminate,2)", "0 a 1", &[1], |question| {
        question.accept = Some("Terminate".into())
    });
    means_with("aut:des (0,2,1)\n(0,a,0)\n(0,done,0)", "0 a 0", &[0], |question| {
        question.accept = Some("done".into())
    });
    means_with("aut:des (0,2,3)\n(0,a,1)\n(1,b,2)", "0 b 1", &[], |question| {
        question.start = vec!["1".into(), "0".into()]
    });
}

#[test]
fn labels_that_differ_stay_different() {
    for (left, right) in [
        ("a b", "a  b"),
        ("a ", "a"),
        ("b|a c", "a c|b"),
        ("1|a", "a|1"),
        ("f(b|a)", "f(a|b)"),
        ("f(x)(y)|a", "a|f(x)(y)"),
        ("i", "tau"),
    ] {
        let subjects = [left, right].map(|label| format!("aut:des (0,1,2)\n(0,\"{label}\",1)"));
        assert_eq!(ask(Kind::Equiv, &subjects, |_| {}).claim().verdict(), Verdict::Fails, "{left}");
    }
}

#[test]
fn a_multi_action_has_any_names_and_is_hidden_as_a_whole() {
    for name in ["b_1", "b'", "_b"] {
        let subjects = [format!("rx:\"a|{name}\""), format!("rx:\"{name}|a\"")];
        assert_eq!(ask(Kind::Equiv, &subjects, |_| {}).claim().verdict(), Verdict::Holds, "{name}");
    }
    means_with("rx:\"a|b\"", "0 tau 1", &[1], |question| question.tau = vec!["a,a|b".into()]);
}

#[test]
fn hiding_takes_any_arguments_and_no_other_name() {
    let silent = ["s", "s(1, (2))", "s !1", "s ?x", "s!1", "s|s(2)"].map(|label| (label, "tau"));
    let kept = ["send", "s1", "s(1)x", "s x", "s?x", "sx!", "s(1)(2)"].map(|label| (label, label));
    let folder = Folder::new();
    for (label, hidden) in silent.into_iter().chain(kept).chain([("s|r", "r")]) {
        let run = folder.run(&[
            "graph",
            &format!("aut:des (0,1,1)\n(0,{label},0)"),
            "--tau",
            "s",
            "--out",
            "-",
            "--format",
            "aut",
        ]);
        assert_eq!(run.stdout, format!("des (0,1,1)\n(0,\"{hidden}\",0)\n"));
    }
}

#[test]
fn a_hidden_action_may_have_commas_in_its_arguments() {
    let text = "aut:des (0,3,4)\n(0,\"s(1, 2)\",1)\n(1,\"s(1, 3)\",2)\n(2,r,3)";
    means_with(text, "0 tau 1, 1 s(1;_3) 2, 2 tau 3", &[], |question| {
        question.tau = vec!["s(1, 2), r".into()]
    });
}

#[test]
fn a_hidden_name_that_no_subject_has_is_pointed_out() {
    let subjects = ["aut:des (0,1,1)\n(0,\"send(1)|x\",0)", "tsp:ack(1,2)"];
    let flags = ["--tau", "send,sned,tau,ack(1, 2)"];
    let run = Folder::new().run(&[&["equiv"], &subjects[..], &flags].concat()).exits(1);
    let notes = Vec::from_iter(run.stdout.lines().filter(|line| line.starts_with("note")));
    assert_eq!(notes, ["note: no subject has an action \"sned\" to hide"]);
}

#[test]
fn bad_aut_files() {
    let faults = [
        ("", "the file is empty"),
        ("(0,a,1)", ":1:1: expected `des (start, transitions, states)`"),
        ("des (0,3,2)\n(0,a,1)", "announces 3 transitions, but the file has 1"),
        ("des (0,0,2)\n(0,a,1)", "announces 0 transitions, but the file has 1"),
        ("\ndes (0,1,2)\n\n(0,a,2)", ":4:6: state 2 is out of range"),
        ("des (2,0,2)", "state 2 is out of range"),
        ("des (0,1,2)\n(0,a,1", ":2:1: expected `(from, label, to)`"),
        ("des (0,1,2)\n(0,1)", "expected `(from, label, to)`"),
        ("des (0,1,2)\n(0,,1)", "the label is missing"),
        ("des (0,1,2)\n(0,\"a,1)", "quote is not closed"),
        ("des (0,1,2)\n(-0,a,1)", "expected a number"),
        ("des (0,1,2)\n(0,a,x/y)", "expected a number"),
        ("des (0,1,2)\n(,a,1)", "expected a number"),
        ("des (0,1,2)\n(0,a,18446744073709551617)", "up to 19 digits"),
        ("des (0,1,9999999999)\n(0,a,4294967296)", "above 2^32 - 1"),
        ("des (0,1,2)\n(0,a,0 1/3 1)", "probabilistic"),
        ("des (0 1/2 1,0,2)", "probabilistic"),
    ];
    faults.iter().for_each(|(text, message)| is_refused(&format!("aut:{text}"), message));
}

#[test]
fn a_fault_deep_in_a_large_file_has_its_line() {
    let lines = |end: &str| {
        format!(
            "aut:des (0,60001,2){end}{}(0,a,5){end}",
            format!("(0,\"a\",1){end}").repeat(60_000)
        )
    };
    let folder = Folder::new();
    for end in ["\n", "\r\n", "\r"] {
        folder
            .write("g.aut", &lines(end)[4..])
            .run(&["reduce", "g.aut"])
            .exits(2)
            .says("g.aut:60002:6:");
    }
}

/// Several blocks of the reader and batches of the builder, with every transition twice.
#[test]
fn a_large_file_has_each_transition_once() {
    let (folder, states) = (Folder::new(), 40_000);
    for repeated in [0..1, 8191..8193, states - 1..states, 0..states] {
        let sources: Vec<usize> = (0..states).chain(repeated).collect();
        let lines: String = sources
            .iter()
            .map(|s| format!("({s},b,{0})\r\n({s},a,{0})\r\n", (s + 1) % states))
            .collect();
        folder.write("g.aut", format!("des (0,{},{states})\r\n{lines}", 2 * sources.len()));
        folder.run(&["graph", "g.aut"]).exits(0).says("40000 states, 80000 transitions");
    }
    folder.write("g.aut", "\n".repeat(600_000) + "des (0,1,1)\n(0,a,1)");
    folder.run(&["graph", "g.aut"]).exits(2).says("g.aut:600002:6:");
    // Somewhere, a line end falls across two blocks.
    for padding in 0..9 {
        folder.write(
            "g.aut",
            format!(
                "des (0,0,1){}\r\n{}(0,a,1)",
                " ".repeat(padding),
                "(0,a,0)\r\n".repeat(30_000)
            ),
        );
        folder.run(&["graph", "g.aut"]).exits(2).says("g.aut:30002:6:");
    }
}

/// A line whose label has been met before is read by other code than the first.
#[test]
fn numbers_of_every_length_are_read_alike_on_every_line() {
    let numbers = [0, 7, 10, 909, 1234, 56789, 100_000, 9_999_999, 12_345_678, 987_654_321];
    for label in ["a", "\"a, 12\"", "\"a much longer label, 1234567890\""] {
        for space in ["", " ", "  "] {
            let line =
                |pair: &[u32]| format!("({},{space}{label},{space}{:02})\n", pair[0], pair[1]);
            let lines: String = numbers.windows(2).map(line).collect();
            let folder = Folder::new();
            folder.write("g.aut", format!("des (0,9,987654322)\n{lines}"));
            folder.run(&["reduce", "g.aut", "--cert", "c.json"]).exits(0).says("10 states and 9");
            let shown = folder.run(&["show", "c.json"]);
            numbers.iter().fold(shown, |shown, number| shown.says(&format!("{{{number}}}")));
        }
    }
    let after_one = |line: &str| format!("aut:des (0,2,100)\n(0,\"action\",1)\n{line}\n");
    is_refused(&after_one("(1,\"action\",100)"), "state 100 is out of range");
    is_refused(&after_one("(100,\"action\",1)"), "state 100 is out of range");
    for line in [
        "(,\"action\",1)",
        "(1,\"action\",)",
        "(1:,\"action\",1)",
        "(1,\"action\",/1)",
        "(1,\"action\",1 1)",
        "(1,\"action\",é1)",
    ] {
        is_refused(&after_one(line), "expected a number");
    }
}

/// A file is written in pieces of equally many transitions, which cut through these rows.
#[test]
fn a_large_written_file_has_each_step_and_each_acceptance_once() {
    let spokes = (1..20_000).map(|state| format!("(0,\"a{state}\",{state})\n"));
    let ends = (0..20_000).step_by(3).map(|state| format!("({state},\"end\",20000)\n"));
    let text = format!("des (0,26666,20001)\n{}", spokes.chain(ends).collect::<String>());
    let folder = Folder::new();
    folder
        .write("g.aut", &text)
        .run(&["graph", "g.aut", "--accept", "end", "--out", "h.aut"])
        .exits(0);
    let sorted = |text: &str| {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    assert_eq!(sorted(&folder.read("h.aut")), sorted(&text));
}

#[test]
fn states_keep_the_names_of_their_file() {
    let folder = Folder::new();
    folder
        .run(&["graph", "aut:des (3,2,99)\n(3,a,98)\n(3,a,98)"])
        .exits(0)
        .says("1 transition\n  3 (start): a -> 98\n");
    folder.run(&["graph", "dot:digraph { a b c d e f; __start0 -> g }"]).exits(0).says("g (start)");
    folder.run(&["graph", "fsm:---\n0\n0\n0\n---\n", "--start", "3"]).exits(0).says("3 (start)");
    folder
        .run(&["graph", "fsm:---\n0\n0\n0\n---\n", "--start", "4"])
        .exits(2)
        .says("the states are 1 to 3");
}

#[test]
fn silence_and_acceptance_are_never_guessed() {
    let folder = Folder::new();
    folder.write("i.aut", "des (0,2,3)\n(0,i,1)\n(1,a,2)\n");
    folder.run(&["reduce", "i.aut", "-e", "weak"]).exits(2).says("--tau i");
    folder.run(&["reduce", "i.aut", "-e", "weak", "--tau", "i"]).exits(0).says("2 states");
    folder.run(&["reduce", "i.aut", "-e", "weak", "--tau", "tau"]).exits(0).says("3 states");
    folder.run(&["reduce", "i.aut", "--accept", "i"]).exits(2).says("has further steps");
    folder.run(&["graph", "a", "--out", "g.aut"]).exits(2).says("--accept");
    folder.run(&["graph", "a", "--out", "g.aut", "--accept", "a"]).exits(2).says("choose another");
}

#[test]
fn fsm_files() {
    means(
        "fsm:b(2) Bool \"F\" \"T\"\n---\n0\n1\n---\n1 2 \"a b\"\n2 1 \"c\"\n",
        "0 a_b 1, 1 c 0",
        &[],
    );
    means("fsm:---\n---\n1 2 \"a\"\n2 5 \"b\"\n---\n2\n", "0 b 1", &[]);
    means_with("fsm:---\n---\n1 2 \"a\"\n", "", &[], |question| {
        question.start = vec!["2".into(), "0".into()]
    });
    let faults = [
        ("---\n---\n0 1 \"a\"", ":3:1: states count from 1"),
        ("---\n---\n1 [1 1/2 2 1/2] \"a\"", "probabilistic"),
        ("---\n---\n1 2", "expected `from to"),
        ("---\n1 2 \"a\"\n---\n", "expected a state vector"),
        ("1 2 \"f(x)\"\n---\n---\n", "expected a parameter"),
        ("title\n---\n---\n", "expected a parameter"),
        ("---\n---\n---\n1\n2", "nothing may follow"),
        ("---\n---\n---\n---\n1", "expected a state number"),
        ("---\n", "ends before its transitions"),
    ];
    faults.iter().for_each(|(text, message)| is_refused(&format!("fsm:{text}"), message));
}

#[test]
fn what_we_write_reads_back_and_stays_text() {
    let folder = Folder::new();
    let term = r#"rx:"a\"]; x -> y [label=\"b".("c, d" + "\\N &lt; é" + "in / out" + " pad " + "<b>").("a\\" + 1)"#;
    for name in ["g.aut", "g.AUT.gz", "g.dot"] {
        folder.run(&["graph", term, "--accept", "end", "--out", name]).exits(0);
        folder.run(&["equiv", term, name, "--accept", "end", "-e", "isomorphism"]).exits(0);
    }
    folder.run(&["graph", term, "--out", "g.svg"]).exits(0);
    let svg = folder.read("g.svg");
    assert!(
        ["&lt;b&gt;", "\\N &amp;lt; é", "in / out"].iter().all(|text| svg.contains(text)),
        "{svg}"
    );
    folder
        .run(&["graph", r#""a\nb""#, "--accept", "end", "--out", "n.aut"])
        .exits(2)
        .says("cannot hold");
    folder
        .shell(r#"PATH=$(dirname "$(command -v bisimcert)") bisimcert graph a --out none.svg"#)
        .exits(2)
        .says("install Graphviz");
}

#[test]
fn an_fsm_file_that_we_write_counts_from_one_and_reads_back() {
    let folder = Folder::new();
    folder.write("g.aut", "des (1,3,3)\n(1,\"s(1, 2)\",0)\n(0,tau,1)\n(0,done,2)\n");
    let written = folder.shell("bisimcert graph g.aut --accept done --out - --format fsm").exits(0);
    assert_eq!(written.stdout, "---\n---\n1 2 \"tau\"\n1 3 \"done\"\n2 1 \"s(1, 2)\"\n---\n2\n");
    for subject in ["g.aut", "'(a.(b + c.d))*' --accept done", "0"] {
        let reduce = format!("bisimcert reduce {subject} --out q.fsm --cert p.json");
        folder.shell(&format!("{reduce} && bisimcert-check p.json")).exits(0).says("q.fsm");
    }
    folder.shell("bisimcert graph a --out a.fsm").exits(2).says("an .fsm file has no accepting");
    folder.shell(r#"bisimcert graph '"x\"".0' --out a.fsm"#).exits(2).says("cannot hold the label");
}
