//! Our reading of generated DOT files against Graphviz's own, and of what we write against itself.

use bisimcert::{Equivalence, Kind, ReadAs, Verdict};
use fastrand::Rng;
use serde_json::Value;

use crate::common::ask;
use crate::common::folder::Folder;
use crate::common::lts::Lts;

const NODES: [&str; 9] =
    ["p", "q", "\"q\"", "<q>", "\"r&amp;\"", "\"r&\"", "\"s\\\\\"", "-1.5", "\"t\" + \"u\""];
const LABELS: [&str; 12] = [
    "a",
    "b",
    "\"c\\\"\"",
    "\"\\H\"",
    "\"\\T-\\G\"",
    "\"\\E\"",
    "\"d\\\\H\"",
    "\"&#101;&#x66;\"",
    "\"&Omega;&beta;&lt;\"",
    "\"g\\lh\\k\"",
    "\"i\\\nj\"",
    "<<b>k&amp;</b>>",
];

fn group(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth > 0 { 6 } else { 3 }) {
        0 => format!("{}:n, {}", rng.choice(NODES).unwrap(), rng.choice(NODES).unwrap()),
        1 | 2 => rng.choice(NODES).unwrap().to_owned(),
        _ => {
            let head =
                rng.choice(["", "subgraph", "subgraph x", "SubGraph x", "subgraph y"]).unwrap();
            format!("{head} {{ {} }}", statements(rng, depth - 1, 0))
        }
    }
}

fn statements(rng: &mut Rng, depth: usize, least: usize) -> String {
    let count = rng.usize(least..least + 3);
    let statement = |_| {
        let label = format!("label={}", rng.choice(LABELS).unwrap());
        let shape = format!("shape={}", rng.choice(["circle", "doublecircle"]).unwrap());
        let text = match rng.usize(..8) {
            0 => format!("edge [{label}]"),
            1 => format!("node [{shape}]"),
            2 | 3 => format!("{} [{shape}]", group(rng, depth)),
            _ => {
                let chain: Vec<String> = (0..rng.usize(2..4)).map(|_| group(rng, depth)).collect();
                let key = rng.choice(["", "", "[key=k]", "[key=l]"]).unwrap();
                format!("{} [{}]{key}", chain.join(" -> "), if rng.bool() { &label } else { "" })
            }
        };
        text + rng.choice([";", "; // -> x\n", "; /* } */"]).unwrap()
    };
    (0..count).map(statement).collect()
}

/// A drawing as Graphviz lays it out, from the node `p` on.
fn drawn(layout: &Value) -> Lts {
    let objects = layout["objects"].as_array().unwrap();
    let is_named = |name: &'static str| move |object: &Value| object["name"] == name;
    let start = objects.iter().position(is_named("p")).unwrap();
    let marker = objects.iter().position(is_named("__start0")).unwrap();
    let state = |index: usize| if index == start { 0 } else { index + 1 };
    let end = |edge: &Value, end: &str| state(edge[end].as_u64().unwrap() as usize);
    let edges = layout["edges"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|edge| end(edge, "tail") != state(marker));
    let transitions = edges.map(|edge| {
        let lines =
            edge["_ldraw_"].as_array().unwrap().iter().filter_map(|step| step["text"].as_str());
        let quoted =
            |line: &str| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        (end(edge, "tail"), lines.map(quoted).collect::<Vec<_>>().join("\\n"), end(edge, "head"))
    });
    let mut accepting = vec![false; objects.len() + 1];
    for (index, object) in objects.iter().enumerate() {
        accepting[state(index)] = object["shape"] == "doublecircle";
    }
    Lts { transitions: transitions.collect(), accepting }
}

#[test]
fn generated_files_are_read_as_graphviz_draws_them() {
    let (mut rng, folder) = (Rng::with_seed(1), Folder::new());
    let files: Vec<String> = (0..150)
        .map(|_| {
            let (body, all) = (statements(&mut rng, 2, 3), NODES.join(" "));
            format!(
                "digraph g {{ edge [label=z]; __start0 -> p; {body} p -> {{ {all} }} [label=y] }}\n"
            )
        })
        .collect();
    let layouts = folder
        .write("all.dot", files.concat())
        .program("dot", &["-Tjson", "-Kneato", "-Gmaxiter=1", "all.dot"])
        .exits(0);
    let layouts: Vec<Value> = serde_json::Deserializer::from_str(&layouts.stdout)
        .into_iter()
        .map(Result::unwrap)
        .collect();
    assert_eq!(layouts.len(), files.len());
    for (file, layout) in files.iter().zip(&layouts) {
        let certificate =
            ask(Kind::Equiv, &[format!("dot:{file}"), drawn(layout).subject()], |question| {
                question.equivalence = Some(Equivalence::Isomorphism);
                question.read_as = vec![ReadAs::Actions, ReadAs::Names];
            });
        assert_eq!(
            certificate.claim().verdict(),
            Verdict::Holds,
            "{file}\n{}",
            drawn(layout).dot()
        );
    }
}

#[test]
fn whatever_we_write_reads_back() {
    const PIECES: [&str; 22] = [
        "a",
        ",",
        " ",
        "/",
        "|",
        "\\\\",
        "\\\"",
        "\\n",
        "\\u{d}",
        "\\u{1}",
        "\\u{0}",
        "\\u{ffff}",
        "\\u{9}",
        "&amp;",
        "&#13;",
        "H",
        "ε",
        "[x-z]",
        ":0.5",
        "(",
        ")",
        "moore_output",
    ];
    let (mut rng, folder) = (Rng::with_seed(2), Folder::new());
    for round in 0..12 {
        let label = |_| {
            format!(
                "\"{}\"",
                (0..rng.usize(1..4)).map(|_| rng.choice(PIECES).unwrap()).collect::<String>()
            )
        };
        let labels: Vec<String> = (0..12).map(label).collect();
        let output = if round % 2 == 0 { "\"moore_output(a|\\u{d}b)\"*." } else { "" };
        folder.write("g.rx", format!("{output}({})", labels.join(" + ")));
        folder
            .shell("bisimcert reduce g.rx --out q.dot --cert p.json && bisimcert-check p.json")
            .exits(0);
        folder.run(&["equiv", "q.dot", "g.rx"]).exits(0);
        folder.run(&["graph", "g.rx", "--out", "g.svg"]).exits(0);
        let is_xml = |c: char| !c.is_control() && c != '\u{ffff}' || c == '\n' || c == '\t';
        assert!(folder.read("g.svg").chars().all(is_xml) && !folder.read("g.svg").contains("&#1;"));
    }
}

#[test]
fn a_picture_never_costs_the_verdict() {
    let folder = Folder::new();
    folder.write("long.rx", ["a"; 2100].join("."));
    folder
        .run(&["reduce", "long.rx", "--out", "q.svg", "--cert", "p.json"])
        .exits(0)
        .says("q.svg is not written");
    folder
        .write("bin/dot", "#!/bin/sh\necho broken >&2; exit 1")
        .shell("chmod +x bin/dot")
        .exits(0);
    let run = folder.shell("PATH=bin:$PATH bisimcert equiv a b --out why.svg --json").exits(1);
    assert!(run.json()["notes"][0].as_str().unwrap().contains("Graphviz failed: broken"));
    folder.write("bin/dot", "#!/bin/sh\nexec sleep 600");
    folder
        .shell("PATH=bin:$PATH timeout 300 bisimcert lee a --out why.svg")
        .exits(0)
        .says("takes too long");
    assert_eq!(folder.names(), ["bin", "long.rx", "p.json"]);
}

#[test]
fn cadp_gets_its_own_silent_step() {
    let folder = Folder::new();
    folder
        .run(&["reduce", "tau.a.0", "--out", "q.aut", "--format", "cadp", "--cert", "p.json"])
        .exits(0);
    assert!(folder.read("q.aut").contains(",\"i\",") && !folder.read("q.aut").contains("tau"));
    folder.shell("bisimcert-check p.json && bisimcert equiv q.aut tau.a.0 --tau i").exits(0);
    folder
        .run(&["graph", "i.0", "--out", "q.aut", "--format", "cadp"])
        .exits(2)
        .says("taken for a silent step");
}
