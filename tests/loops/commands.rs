//! What the commands about loops print and draw.

use crate::common::folder::Folder;
use crate::common::lts::Lts;

fn folder() -> Folder {
    let folder = Folder::new();
    let graphs = [
        ("g1.dot", Lts::new("0 a 1, 1 b 0", &[0, 1])),
        ("g4.dot", Lts::new("0 a 1, 1 a 2, 1 c 0, 2 b 0, 2 b 1", &[])),
        ("layered.dot", Lts::new("0 a 1, 1 a[2] 2, 1 c[1] 0, 2 b 0, 2 b 1", &[])),
        ("faulty.dot", Lts::new("0 a[1] 1, 1 a 2, 1 c 0, 2 b 0, 2 b 1", &[])),
        ("ring.dot", Lts::new("0 a 1, 1 b 0", &[])),
        ("unlayered.dot", Lts::new("0 a[1] 1, 1 b 2, 1 c[2] 3, 2 b 0, 3 d 0, 0 e 1", &[])),
    ];
    graphs.iter().for_each(|(name, lts)| _ = folder.write(name, lts.dot()));
    folder
}

#[test]
fn evidence_reads_well() {
    let folder = folder();
    folder.write("g.dot", Lts::new("0 a 1, 1 b 2, 1 c 3, 2 b 0, 3 d 0, 0 e 1", &[]).dot());
    let questions = [
        "lee '(a.(b.c)*.d)*.e'",
        "lee g1.dot",
        "lee g4.dot --witness layered.dot",
        "lee g4.dot --witness faulty.dot",
        "lee g4.dot --witness ring.dot",
        "readback g4.dot --exact",
        "readback '(a.(1 + b))*'",
        "compact 'a.0.b + a.0.c'",
    ];
    let shown = questions.map(|question| folder.shown(question));
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn an_unlayered_witness_gets_a_layered_one() {
    let folder = folder();
    folder.write("g.dot", Lts::new("0 a 1, 1 b 2, 2 c 0, 0 d 2", &[]).dot());
    folder.write("w.dot", Lts::new("0 a[1] 1, 1 b 2, 2 c[2] 0, 0 d 2", &[]).dot());
    folder
        .run(&["lee", "g.dot", "--witness", "w.dot", "--out", "better.dot"])
        .exits(0)
        .says("not layered: state 2 in the loop of level 1");
    folder
        .run(&["lee", "g.dot", "--witness", "better.dot"])
        .exits(0)
        .says("is a layered LEE witness");
}

#[test]
fn readbacks_are_fit_for_a_paper() {
    let folder = folder();
    let result = |arguments: &[&str]| {
        folder.run(&[&["readback", "--json"], arguments].concat()).exits(0).json()["result"].take()
    };
    assert_eq!(result(&["g4.dot", "--exact"]), "rx:1.a.(a.(b + b.a) + c.a)*.0");
    assert_eq!(result(&["(a.b + c.d).(e + f).g + 0"]), "rx:(a.b + c.d).(e + f).g");
    assert_eq!(result(&["1 + a.a*"]), "rx:a*");
    folder.run(&["derive", "(a.(1 + b))*"]).exits(1).says("lacks LEE");
    folder.write("odd.dot", "digraph { __start0 -> p; p -> p [label=\"a[1]\", level=1] }");
    assert_eq!(result(&["odd.dot", "--witness", "odd.dot"]), "rx:\"a[1]\"*.0");
    // The user's loop is the one that is read back.
    folder
        .write("first.dot", Lts::new("0 a[1] 1, 1 b 0", &[]).dot())
        .write("second.dot", Lts::new("0 a 1, 1 b[1] 0", &[]).dot());
    assert_eq!(result(&["ring.dot", "--witness", "first.dot"]), "rx:(a.b)*.0");
    assert_eq!(result(&["ring.dot", "--witness", "second.dot"]), "rx:a.(b.a)*.0");
    folder.run(&["readback", "g4.dot", "--witness", "faulty.dot"]).exits(2).says("is no witness");
    folder
        .run(&["readback", "g4.dot", "--witness", "first.dot"])
        .exits(2)
        .says("is not a labelling of");
}

#[test]
fn large_readbacks_stay_small() {
    let folder = folder();
    let aut = |lines: Vec<String>, states: usize| {
        format!("des (0,{},{states})\n{}", lines.len(), lines.join("\n"))
    };
    let fibonacci = (0..100)
        .flat_map(|s| [format!("({s},a,{})", s + 1), format!("({s},b,{})", (s + 2).min(100))]);
    let ladder = (0..4000).flat_map(|s| {
        [format!("({s},{},{})", ["a", "b"][s % 2], s + 2), format!("({0},c,{1})", s & !1, s | 1)]
    });
    let nested =
        (0..20_000).flat_map(|s| [format!("({s},a,{})", s + 1), format!("({},b,{s})", s + 1)]);
    for (text, most) in [
        (aut(fibonacci.collect(), 101), 50_000),
        (aut(ladder.collect(), 4002), 200_000),
        (aut(nested.collect(), 20_001), 200_000),
    ] {
        folder.write("g.aut", text).run(&["readback", "g.aut", "--out", "result.rx"]).exits(0);
        assert!(folder.read("result.rx").len() < most);
        folder.run(&["equiv", "g.aut", "result.rx", "--compact"]).exits(0);
    }
}

#[test]
fn pictures_are_drawn() {
    let folder = folder();
    folder.run(&["lee", "(a.(b.c)*.d)*", "--out", "loops.svg"]).exits(0);
    folder.run(&["lee", "g1.dot", "--out", "stuck.svg"]).exits(1);
    let (loops, stuck) = (folder.read("loops.svg"), folder.read("stuck.svg"));
    assert!(
        ["b [1]", "a [2]", "#0072b2", "#009e73"].iter().all(|part| loops.contains(part)),
        "{loops}"
    );
    assert!(stuck.contains("#c1121f"));
}
