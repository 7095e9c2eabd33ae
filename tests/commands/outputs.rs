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
        ("--out q.lts", "a graph is written as"),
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
