//! The syntax, the errors and the limits, and what `show` and `graph` print.

use bisimcert::Verdict;

use crate::common::folder::Folder;
use crate::equiv;

#[test]
fn spellings_of_one_process_are_read_alike() {
    let spellings = [
        ["hop:m.n | k + 'm", "hop:((m.(n.0)) | k.0) + 'm.0"],
        ["hop:m ∣ n", "hop:m | n"],
        ["hop:!m.n | k", "hop:(!(m.n)) | k"],
        ["hop:τ·m # a comment\n | 'a⟨m⟩n", "hop:tau.m | 'a<m>.n"],
        ["hop:a(X)(X | X)", "hop:a(Other).(Other | Other)"],
        ["hop:a(X).a(X).X", "hop:a(X).a(Y).Y"],
        ["hop:m' | m_1", "hop:m_1.m' + m'.m_1"],
        ["hopi:new x. x | 'x", "hopi:(new y. y) | 'x"],
        ["hopi:νx.νy.(x | 'x.y.m)", "hopi:new x, y. (x | 'x.y.m)"],
    ];
    for [left, right] in spellings {
        assert_eq!(equiv(left, right, false, |_| {}).claim().verdict(), Verdict::Holds, "{left}");
    }
}

#[test]
fn bad_input_is_refused_with_its_place_and_cause() {
    let cases = [
        ("hop:m | X", "1:5: no input binds `X`"),
        ("hop:a(X).X | X", "1:10: no input binds `X`"),
        ("hop:a(x).x", "1:3: expected a variable"),
        ("hop:m.\n  a[m", "2:4: this bracket is not closed"),
        ("hop:a[m)", "1:4: expected `]`"),
        ("hop:a(X.0", "1:4: expected `)`"),
        ("hop:'a<0)", "1:5: expected `>`"),
        ("hop:m | _", "1:5: `_` is no name"),
        ("hopi:new x, .0", "1:8: expected a name"),
        ("hop:a<0>", "1:2: an output is on a co-name"),
        ("hop:'tau", "1:2: `tau` is no name"),
        ("hop:m n", "1:3: expected an operator"),
        ("hop:a[0].m", "1:5: expected an operator"),
        ("hop:1", "1:1: `1` is no name"),
        ("hop:m.", "the text ends"),
        ("hop:new x. x", "1:1: HOP has no restriction"),
        ("hopi:m + n", "1:3: HOπP has no sum"),
    ];
    for (text, cause) in cases {
        let other = if text.starts_with("hopi") { "hopi:0" } else { "hop:0" };
        Folder::new().run(&["equiv", text, other]).exits(2).says(cause);
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    let folder = Folder::new();
    folder.write("terms", "m\n\n# fine so far\n  m | (n\n").write("pairs", "m ~ n\nm ~ a[X]\n");
    let cases = [
        ("equiv hop:0 hopi:0", "different calculi"),
        ("equiv hop:0 hop:0 -e branching", "`-e strong` or `-e weak`"),
        ("equiv hop:0 hop:0 --tau m", "do not apply"),
        ("equiv hop:0 hop:0 --input m", "only to processes of HOπP"),
        ("equiv hopi:0 hopi:0 --context 'm._'", "one hole, under nothing but"),
        ("equiv hopi:0 hopi:0 --context '_ | _'", "has one hole"),
        ("equiv hopi:0 hopi:0 --context 'b[m]'", "needs a hole"),
        ("equiv hopi:0 hopi:0 -e weak --receiver 'tau.a(X).X'", "no silent step"),
        ("equiv 'hop:a[m]' rx:m", "has no process graph"),
        ("howe", "needs a fragment"),
        ("howe --size 0", "at least 1"),
        ("howe --size 2 --names M", "--names cannot have `M`"),
        ("howe --size 2 --terms terms", "not both"),
        ("howe --terms terms --names m", "need --size"),
        ("howe --terms terms", "terms:4:7: this bracket is not closed"),
        ("howe --relation terms", "terms:1:1: expected one pair"),
        ("howe --relation pairs", "pairs:2:7: no input binds `X`"),
    ];
    for (line, cause) in cases {
        folder.shell(&format!("bisimcert {line}")).exits(2).says(cause);
    }
}

#[test]
fn each_bound_gives_unknown_and_names_its_flag() {
    let folder = Folder::new();
    // They are bisimilar, but no base shows it: only one of them extrudes a name.
    let endless = "equiv 'hopi:!m.m | new x. a[x]' 'hopi:!m | a[new x. x]' --no-default-tests";
    for (limit, flag) in [
        ("24", "--max-depth"),
        ("5", "--max-positions"),
        ("16", "--max-term-size"),
        ("50", "--max-steps"),
    ] {
        folder.shell(&format!("bisimcert {endless} {flag} {limit}")).exits(3).says(flag);
    }
    let cases = [
        ("equiv 'hop:k.!tau.m' 'hop:k.!tau.n' -e weak", "endlessly many"),
        ("howe --size 40 --names m", "--max-states"),
        ("howe --size 4000000000 --names m", "--max-term-size"),
        ("howe --size 3 --channels a --calculus hopi -e weak", "--without replication"),
        ("reduce 'hop:!m.n' --max-states 10", "--max-states"),
        ("graph 'hop:!m.n'", "--max-depth"),
        ("graph 'hop:!a(X).X' --max-states 10", "--max-states"),
    ];
    for (line, flag) in cases {
        folder.shell(&format!("bisimcert {line}")).exits(3).says(flag);
    }
}

#[test]
fn deep_and_long_input_does_not_overflow_the_stack() {
    let (folder, many) = (Folder::new(), 300_000);
    folder.write("brackets.hop", format!("{}m{}", "(".repeat(many), ")".repeat(many)));
    folder.run(&["equiv", "brackets.hop", "hop:m"]).exits(0);
    folder.write("localities.hop", format!("{}m{}", "a[".repeat(many), "]".repeat(many)));
    folder.run(&["equiv", "localities.hop", "hop:m"]).exits(3).says("--max-term-size");
    folder.write("prefixes.hop", "m.".repeat(600) + "0");
    folder
        .run(&["equiv", "prefixes.hop", "hop:m", "--max-term-size", "999"])
        .exits(3)
        .says("500 deep");
    folder
        .run(&["equiv", "localities.hop", "hop:m", "--max-nesting", "9"])
        .exits(2)
        .says("--max-nesting");
}

#[test]
fn first_order_processes_compare_with_other_graphs() {
    let folder = Folder::new();
    folder.run(&["equiv", "hop:m | 'm", r#"rx:(m."'m" + "'m".m + tau).0"#]).exits(0);
    folder.run(&["equiv", "hopi:new x. (x.m | 'x)", "rx:m.0", "-e", "weak"]).exits(0);
    folder.run(&["equiv", "hop:!m", "rx:m.m.0"]).exits(1);
    assert_eq!(folder.run(&["reduce", "hop:m | m | m", "--json"]).json()["states"], 4);
}

#[test]
fn graph_lists_barbs_and_moves() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.run(&["graph", "hop:a(X).b[X]"]).exits(0).stdout, @r"
    5 states, 6 transitions
    0: a(X).b[X]
        barbs: a
        a(t1.u1.0) -> 1
    1: b[t1.u1.0]
        barbs: 'b t1
        t1 -> 2
        'b<t1.u1.0> -> 3
    2: b[u1.0]
        barbs: 'b u1
        u1 -> 4
        'b<u1.0> -> 3
    3: 0
    4: b[0]
        barbs: 'b
        'b<0> -> 3
    ");
    folder.run(&["graph", "hopi:a[m]"]).exits(0).says("('a, a(X).(X | X), b[□], {m})");
}

#[test]
fn show_tells_a_strategy_as_a_game() {
    let folder = Folder::new();
    folder
        .run(&["equiv", "hop:a(X).a(Y).'b<X>", "hop:a(X).a(Y).b[Y]", "--cert", "proof.json"])
        .exits(1);
    insta::assert_snapshot!(folder.run(&["show", "proof.json"]).exits(0).stdout, @r"
    fails: `hop:a(X).a(Y).'b<X>` and `hop:a(X).a(Y).b[Y]` are not strongly normal bisimilar
    reason: the attacker wins in 3 rounds; in the longest play, after a(t1.u1.0), a(t2.u2.0): `b[t2.u2.0]` can do t2, and `'b<t1.u1.0>.0` cannot

    The attacker moves on one side, and the defender must answer on the other.

    Position 1
      left:  a(X).a(Y).'b<X>.0
      right: a(X).a(Y).b[Y]
      The attacker plays a(t1.u1.0) on the left, to a(X).'b<t1.u1.0>.0
      If the defender goes to a(X).b[X], this is position 2.

    Position 2
      left:  a(X).'b<t1.u1.0>.0
      right: a(X).b[X]
      The attacker plays a(t2.u2.0) on the right, to b[t2.u2.0]
      If the defender goes to 'b<t1.u1.0>.0, this is position 3.

    Position 3
      left:  'b<t1.u1.0>.0
      right: b[t2.u2.0]
      The attacker plays t2 on the right, to b[u2.0]
      The defender has no answer, and loses.
    ");
    folder
        .run(&["equiv", "hopi:'a<m>.n", "hopi:'a<m>.n.new x. x.m", "--out", "game.dot"])
        .exits(1)
        .says("is free in");
    assert!(folder.read("game.dot").contains("m is free only on the right"));
}

#[test]
fn show_tells_a_derivation_as_a_tree() {
    let folder = Folder::new();
    folder.write("terms", "k.(tau + m)\nk.m\n0 + m");
    folder.run(&["howe", "--terms", "terms", "-e", "weak", "--cert", "proof.cert"]).exits(1);
    insta::assert_snapshot!(folder.run(&["show", "proof.cert"]).exits(0).stdout, @r"
    fails: Howe's closure of weak normal bisimilarity, with open terms compared by triggers, taken within the subterms of the claim's 3 HOP terms, adds a closed pair
    reason: bisimilarity is no congruence: `tau.0` and `0` are bisimilar, but in the context `□ + m.0` they give `tau.0 + m.0` and `0 + m.0`, which are not

    The claim's terms:
      k.(tau.0 + m.0)
      k.m.0
      0 + m.0
    The closure has this derivation:
      tau.0 + m.0  R•  0 + m.0    (operator)
      ├─ tau.0  R•  0    (base)
      └─ m.0  R•  m.0    (base)

    Its two sides are not bisimilar. The attacker moves on one side, and the defender must answer on the other.

    Position 1
      left:  tau.0 + m.0
      right: m.0
      The attacker plays tau on the left, to 0
      If the defender goes to m.0, this is position 2.

    Position 2
      left:  0
      right: m.0
      The attacker plays m on the right, to 0
      The defender has no answer, and loses.
    ");
    folder.write("terms", "k.(tau + X)\nk.X\n0 + X");
    folder
        .run(&["howe", "--terms", "terms", "-e", "weak", "--cert", "proof.cert"])
        .exits(0)
        .says("not symmetric");
    folder
        .run(&["show", "proof.cert"])
        .exits(0)
        .says("(composition: the base relates 0 + X to the right side)");
    folder.write("terms", "k.a[m + m]\nk.a[m]");
    folder.run(&["howe", "--terms", "terms", "--cert", "proof.cert"]).exits(0);
    folder.run(&["show", "proof.cert"]).exits(0).says("     └─ m.0  R•  m.0 + m.0    (base)");
}

#[test]
fn terms_are_read_and_printed_with_their_brackets() {
    let folder = crate::common::folder::Folder::new();
    let terms = [
        "a[m.0 + n.0]",
        "'a<m.0 + n.0>.0",
        "a[m.0 | n.0 | k.0 + k.0]",
        "a[m.0 | (n.0 + k.0)]",
        "a[k.0 + m.0 + n.0]",
    ];
    for term in terms {
        let listing = folder.run(&["graph", &format!("hop:{term}")]).exits(0).stdout;
        let printed = listing.lines().nth(1).unwrap().trim_start_matches("0: ");
        assert_eq!(printed.matches('(').count(), term.matches('(').count(), "{printed}");
        folder.run(&["equiv", &format!("hop:{term}"), &format!("hop:{printed}")]).exits(0);
    }
    for binders in ["x, y", "x y"] {
        folder.run(&["equiv", &format!("hopi:new {binders}. x.y"), "hopi:0"]).exits(0);
    }
    folder.run(&["graph", "hopi:new x (x)"]).exits(2).says("expected `.`");
    folder.run(&["equiv", "hopi:a[0]", "hopi:0", "--context", "b[0]"]).exits(2).says("hole");
    folder
        .run(&["howe", "--size", "1", "--names", "m,n"])
        .exits(0)
        .says("over no channel, names `m,n` and variable `X`,");
}
