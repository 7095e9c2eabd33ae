//! Files are written whole or not at all, and are the same on any number of threads.

use crate::common::folder::Folder;

/// Large enough for every parallel path, and hardly reducible.
fn large() -> Folder {
    let (mut rng, states) = (fastrand::Rng::with_seed(1), 20_000);
    let mut step = |from: usize, to: Option<usize>| {
        format!(
            "({from},{},{})\n",
            rng.choice(["a", "b", "tau"]).unwrap(),
            to.unwrap_or_else(|| rng.usize(from..states))
        )
    };
    let lines: String =
        (0..states).map(|s| step(s, Some((s + 1) % states)) + &step(s, None)).collect();
    let folder = Folder::new();
    folder.write("g.aut", format!("des (0,{},{states})\n{lines}", 2 * states));
    folder
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = large();
    for question in [
        "reduce g.aut --out q.aut",
        "reduce g.aut -e dp-branching --out q.aut",
        "equiv g.aut g.aut --start 0 --start 7 -e branching",
    ] {
        let digests = [1, 5].map(|threads| {
            folder.shell(&format!("bisimcert {question} --cert p.cert --threads {threads}; cat p.cert q.aut | sha256sum")).exits(0).stdout
        });
        assert_eq!(digests[0], digests[1]);
    }
}

#[test]
fn a_full_disk_leaves_the_old_files() {
    let folder = large();
    folder.write("q.aut", "old").write("p.json", "old");
    folder
        .shell("ulimit -f 64; bisimcert reduce g.aut --out q.aut --cert p.json")
        .exits(2)
        .says("q.aut: File too large");
    folder
        .run(&["reduce", "g.aut", "--out", "q.aut", "--cert", "/dev/full"])
        .exits(2)
        .says("No space left");
    assert_eq!(folder.names(), ["g.aut", "p.json", "q.aut"]);
    assert_eq!([folder.read("q.aut"), folder.read("p.json")], ["old", "old"]);
}

#[test]
fn an_interrupt_leaves_nothing() {
    for (signal, status) in [("INT", 130), ("TERM", 143), ("HUP", 129)] {
        let folder = Folder::new();
        // Nobody reads the pipe, so the program waits there with the quotient staged.
        let script = format!(
            "set -m; mkfifo pipe; bisimcert reduce a.0 --out q.aut --cert pipe &
             until compgen -G '.bisimcert-*'; do kill -0 $! || exit; sleep 0.01; done
             kill -{signal} $!; wait $!"
        );
        folder.shell(&script).exits(status);
        assert_eq!(folder.names(), ["pipe"]);
    }
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let folder = large();
    for command in ["reduce g.aut --out -", "graph g.aut --full"] {
        let run =
            folder.shell(&format!("set -o pipefail; bisimcert {command} | head -n 1")).exits(0);
        assert!(run.stdout.lines().count() == 1 && !run.stderr.contains("panic"));
    }
}

#[test]
fn outputs_never_replace_inputs_or_each_other() {
    let folder = Folder::new();
    folder.write("g.aut", "des (0,0,1)\n").shell("ln -s g.aut link.aut; mkdir dir").exits(0);
    let faults = [
        ("--out g.aut", "already reads or writes"),
        ("--cert ./link.aut", "already reads or writes"),
        ("--out q.aut --cert q.aut", "already reads or writes"),
        ("--cert dir", "this is a folder"),
        ("--cert nowhere/p.json", "nowhere/p.json: its folder does not exist"),
        ("--out - --json", "standard output is already in use"),
        ("--out q.bcg", "a graph is written as"),
    ];
    faults.iter().for_each(|(flags, message)| {
        drop(folder.shell(&format!("bisimcert reduce g.aut {flags}")).exits(2).says(message))
    });
    assert_eq!(folder.names(), ["dir", "g.aut", "link.aut"]);
}

#[test]
fn json_is_one_object_whatever_happens() {
    let folder = Folder::new();
    let cases = [
        ("a a", 0, "holds"),
        ("a b", 1, "fails"),
        ("a '('", 2, "error"),
        ("a", 2, "error"),
        ("a.a a --max-states 1", 3, "unknown"),
    ];
    for (arguments, status, verdict) in cases {
        assert_eq!(
            folder.shell(&format!("bisimcert equiv {arguments} --json")).exits(status).json()["verdict"],
            verdict
        );
    }
    assert!(
        folder.run(&["graph", "a.a", "--max-states", "1", "--json"]).json()["reason"].is_string()
    );
    assert_eq!(folder.run(&["equiv", "a", "a", "--no-check", "--json"]).json()["checked"], false);
    folder.shell("bisimcert equiv a b --cert - | bisimcert-check -").exits(0);
}

#[test]
fn nothing_unchecked_is_shown_or_exported() {
    let folder = Folder::new();
    folder.run(&["derive", "a + a", "a", "--cert", "p.json"]).exits(0);
    folder.write("p.json", folder.read("p.json").replace("\"rx:a\"", "\"rx:b\""));
    folder.run(&["show", "p.json"]).exits(1).says("rejected: ").says("rule goal");
    folder.run(&["export", "p.json", "--to", "latex", "--out", "paper"]).exits(1);
    assert_eq!(folder.names(), ["p.json"]);
}

#[test]
fn progress_shows_only_on_a_terminal() {
    let folder = Folder::new();
    let slow = "(sleep 1.5; echo rx:a) | TERM=xterm bisimcert equiv - a";
    assert_eq!(folder.shell(slow).exits(0).stderr, "");
    folder
        .program("script", &["-qec", &format!("stty cols 80; {slow}"), "/dev/null"])
        .exits(0)
        .says("reading")
        .says("holds");
}

#[test]
fn no_input_is_lost_under_any_of_its_names() {
    let (folder, graph) = (Folder::new(), "digraph { __start0 -> p; p -> p [label=a] }");
    folder.write("g.dot", graph).write("copy.dot", graph);
    let setup = "bisimcert lee g.dot --cert g.json && ln g.dot hard.dot && ln -s g.dot soft.dot &&
                 mkdir paper && bisimcert derive a+a a --cert paper/claim.tex";
    let certificate =
        folder.shell(&format!("{setup} >/dev/null; cksum paper/claim.tex")).exits(0).stdout;
    for command in [
        "show g.json --out g.dot",
        "show g.json --out soft.dot",
        "show - --out g.dot < g.json",
        "show g.json --subject copy.dot --out copy.dot",
        "reduce g.dot --out hard.dot",
        "reduce - --out g.dot < g.dot",
        "reduce /dev/stdin --out g.dot < g.dot",
        "reduce g.dot --out - >> g.dot",
        "reduce g.dot --out /dev/fd/3 3>> g.dot",
        "export paper/claim.tex --to latex --out paper",
    ] {
        folder.shell(&format!("bisimcert {command}")).exits(2).says("already reads or writes");
    }
    assert_eq!([folder.read("g.dot"), folder.read("copy.dot")], [graph; 2]);
    assert!(certificate.ends_with(&folder.shell("cksum paper/claim.tex").stdout));
}

#[test]
fn an_open_descriptor_is_written_to_and_not_replaced() {
    let folder = Folder::new();
    folder.shell("ln -s /dev/stderr link").exits(0);
    for (flags, written) in [
        ("--out /dev/stderr 2>>log", "des ("),
        ("--out link 2>>log", "des ("),
        ("--cert /dev/fd/1 >>log", "\"format\": 1"),
        ("--out /proc/self/fd/5 5>>log", "des ("),
    ] {
        folder.write("log", "earlier\n").shell(&format!("bisimcert reduce a.0 {flags}")).exits(0);
        let log = folder.read("log");
        assert!(log.starts_with("earlier\n") && log.contains(written), "{flags}: {log}");
    }
    folder
        .shell("bisimcert reduce a.0 --cert log >>log")
        .exits(2)
        .says("already goes to that file");
}

#[test]
fn a_link_is_followed_and_a_bad_place_is_found_before_the_work() {
    let folder = Folder::new();
    folder.write("kept.json", "old");
    folder.shell("ln -s new.aut link.aut; ln -s loop loop; chmod a-w kept.json").exits(0);
    folder.shell("bisimcert reduce a.0 --out link.aut && test -L link.aut -a -s new.aut").exits(0);
    // The subject is not even looked for.
    for (path, message) in
        [("kept.json", "write-protected"), ("loop", "circle"), ("/proc/p.json", "/proc/p.json: ")]
    {
        folder.run(&["reduce", "absent.aut", "--cert", path]).exits(2).says(message);
    }
    folder
        .run(&["export", "absent.json", "--to", "coq", "--out", "/proc/a/b"])
        .exits(2)
        .says("/proc/a/b: ");
}

#[test]
fn a_hangup_is_ignored_under_nohup() {
    let script = "mkfifo pipe; nohup bisimcert reduce a.0 --out q.aut --cert pipe &
        until compgen -G '.bisimcert-*'; do kill -0 $! || exit; sleep 0.01; done
        kill -HUP $!; sleep 0.2; timeout 10 cat pipe >/dev/null; wait $! && test -s q.aut";
    Folder::new().shell(script).exits(0);
}

#[test]
fn a_claims_file_names_only_regular_files() {
    let folder = Folder::new();
    folder.shell("mkfifo pipe.json pipe.aut").exits(0);
    for (subject, certificate) in [("a", "pipe.json"), ("a", "/dev/null"), ("pipe.aut", "p.json")] {
        let claim =
            format!("name = 'x'\nkind = 'lee'\nsubjects = ['{subject}']\ncert = '{certificate}'");
        folder.write("claims.toml", format!("[[claim]]\n{claim}"));
        folder.shell("timeout 20 bisimcert prove").exits(2).says("not a regular file");
    }
}

#[test]
fn an_expected_answer_of_the_wrong_type_is_an_error_in_the_file() {
    let folder = Folder::new();
    for pin in
        ["states = '3'", "transitions = 1.0", "result = 1", "layered = 'true'", "lemmas = [1]"]
    {
        folder.write(
            "claims.toml",
            format!("[[claim]]\nname = 'x'\nkind = 'reduce'\nsubjects = 'a'\n{pin}"),
        );
        folder.run(&["prove"]).exits(2).says("claims.toml:5:").says("must be of type");
    }
}
