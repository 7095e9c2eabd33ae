//! Every reader gives the same result for a file as Windows or another editor saves it.

use std::io::Write;

use crate::common::folder::Folder;

fn variants(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(format!("\u{feff}{crlf}").as_bytes()).unwrap();
    vec![
        crlf.clone().into(),
        text.replace('\n', "\r").into(),
        text.replacen('\n', "\r\n", 1).into(),
        text.trim_end().into(),
        format!("\n\n{}", text.replace('\n', "  \n\n")).into(),
        format!("\u{feff}{text}").into(),
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{crlf}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        gzip.finish().unwrap(),
    ]
}

#[test]
fn every_reader_takes_every_variant() {
    let files = [
        ("g.aut", "des (0,2,2)\n(0,\"é\",1)\n(1,b,0)\n", "graph FILE"),
        ("g.fsm", "---\n---\n1 2 \"é\"\n2 1 \"b\"\n", "graph FILE"),
        ("g.dot", "digraph {\n__start0 -> p // start\np -> q [label=\"é\"]\n}\n", "graph FILE"),
        ("g.rx", "# two steps\né.\nb\n", "graph FILE"),
        ("g.tsp", "X = a.Y\nY = b.X + 1\ninit X\n", "graph FILE"),
        ("g.hop", "m.0 |\n'm.0\n", "graph FILE"),
        (
            "g.l",
            "let f x = x\n    g y = y\nin f g\n",
            "share FILE --json | grep -o '\"result\":\"[^\"]*'",
        ),
        (
            "w.dot",
            "digraph {\n__start0 -> p\np -> p [label=a, level=1]\n}\n",
            "lee '1.a*.0' --witness FILE --json | grep -o layered.:true",
        ),
        ("p.mil", "1. é = é + 0 by rearrange\n= 1.é by left-one\n", "derive --proof FILE"),
        (
            "c.toml",
            "[[claim]]\nname = \"é\"\nkind = \"equiv\"\nsubjects = [\"é\", \"é + é\"]\n",
            "prove FILE | tail -n 1",
        ),
    ];
    let folder = Folder::new();
    for (name, text, command) in files {
        let run = |name: &str, bytes: &[u8]| {
            folder
                .write(name, bytes)
                .shell(&format!("set -o pipefail; bisimcert {}", command.replace("FILE", name)))
                .exits(0)
                .stdout
        };
        let expected = run(name, text.as_bytes());
        variants(text)
            .iter()
            .for_each(|bytes| assert_eq!(run(&name.to_uppercase(), bytes), expected, "{name}"));
    }
    folder.run(&["equiv", "é", "é", "--cert", "p.json"]).exits(0);
    for bytes in variants(&folder.read("p.json")) {
        folder.write("q.json", bytes).shell("bisimcert-check q.json").exits(0);
    }
}

#[test]
fn what_cannot_be_decoded_is_refused() {
    let folder = Folder::new();
    let latin = [
        ("g.aut", &b"des (0,1,2)\n(0,\"\xe9\",1)\n"[..], "g.aut:2:5:"),
        ("g.rx", b"a +\n\"\xe9\"", "g.rx:2:2:"),
    ];
    for (name, bytes, place) in latin {
        folder.write(name, bytes).run(&["graph", name]).exits(2).says(place).says("not UTF-8");
    }
    for bytes in [&b"\xff\xfea\0b"[..], b"\xff\xfe\0\0a\0\0\0", b"\xff\xfe\0\xd8"] {
        folder
            .write("g.rx", bytes)
            .run(&["graph", "g.rx"])
            .exits(2)
            .says("neither UTF-8 nor UTF-16");
    }
    // What comes before the damage would parse.
    for (name, text) in
        [("cut.aut.gz", "des (0,0,1)"), ("cut.rx.gz", "a + b"), ("short.rx.gz", "a")]
    {
        let line = format!("printf '{text}' | gzip | head -c -8 > {name}; bisimcert graph {name}");
        folder.shell(&line).exits(2).says(&format!("{name}: unexpected end of file"));
    }
}

#[test]
fn standard_input_and_pipes_are_embedded() {
    let folder = Folder::new();
    folder.write("g.aut", "des (0,1,1)\n(0,a,0)\n");
    for subjects in ["- 'a*.0' < g.aut", "<(gzip < g.aut) <(echo 'rx:a*.0')"] {
        folder.shell(&format!("bisimcert equiv {subjects} --cert p.cert")).exits(0);
        folder
            .shell("mkdir -p away && cd away && bisimcert-check - < ../p.cert")
            .exits(0)
            .says("embedded");
    }
    folder.shell("bisimcert equiv - - < g.aut").exits(2).says("only one");
}
