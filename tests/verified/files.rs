//! Both programs read a file alike.

use fastrand::Rng;

use crate::common::folder::Folder;
use crate::common::for_seeds;
use crate::{folder, reports};

const CLEAN: &str = "des (0,4,3)\n(0,\"a, b\",1)\n(1,\"tau\",2)\n(2,\"é 😀\",0)\n(2,\"x\"y\",2)\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn is_confirmed(folder: &Folder, question: &str) {
    folder.shell(&format!("bisimcert {question} --cert p.cert")).exits(0);
    folder.shell("bisimcert-verify p.cert").exits(0).says("valid, holds");
}

#[test]
fn every_spelling_is_the_clean_file() {
    let folder = folder();
    folder.write("clean.aut", CLEAN);
    let marked = format!("\u{feff}{CLEAN}");
    let spellings: [Vec<u8>; 14] = [
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        format!("\n \n{}", CLEAN.replace('\n', " \t\n\n\x0c ")).into(),
        CLEAN.replace('(', "( ").replace(",\"", " , \"").replace("\",", "\"\t, 00").into(),
        CLEAN.replace("des ", "des").replace(",\"", ",").replace("\",", ",").into(),
        CLEAN.replace("tau", "τ").into(),
        // Sparse numbers, a repeated transition, and states that nothing reaches.
        CLEAN.replace("(0,4,3)", "(0,4,4294967296)").replace('1', "4294967295").into(),
        (CLEAN.replace("(0,4,3)", "(0,7,9)") + "(1,tau,2)\n(7,z,0)\n(5,z,7)").into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
    ];
    for spelling in spellings {
        is_confirmed(folder.write("other.aut", spelling), "equiv clean.aut other.aut");
    }
    folder.write("other.aut", CLEAN.replace("des (0", "des (1"));
    is_confirmed(&folder, "equiv other.aut clean.aut --start 2");
}

#[test]
fn gzip_is_undone_and_the_sentence_says_so() {
    let folder = folder();
    let mut rng = Rng::with_seed(1);
    let line = |state: usize| format!("({state},\"a({})\",{})\n", rng.u16(..900), state + 1);
    folder.write(
        "long.aut",
        format!("des (0,9000,9001)\n{}", String::from_iter((0..9000).map(line))),
    );
    folder.write("short.aut", CLEAN);
    // Two members, with a name in each header; the short file gets the fixed code.
    folder.shell("split -n 2 long.aut; gzip -c xaa xab >long.aut.gz; gzip -k short.aut").exits(0);
    for name in ["long", "short"] {
        is_confirmed(&folder, &format!("equiv {name}.aut {name}.aut.gz"));
        let packed = folder.shell("gzip -c p.cert | bisimcert-verify -");
        packed.exits(0).says("unpacked by code that is not proved");
    }
}

fn label(rng: &mut Rng) -> String {
    let parts = [
        "a",
        "b",
        "c",
        "ab",
        "a(1)",
        "a(b|c)",
        "b(1, (2))",
        "a(1)(2)",
        "a(",
        "a !1",
        "b  ?x",
        "c!",
        "tau",
        "τ",
        "é",
        "a'",
        "1",
        "",
        "a(@)",
        "a b",
    ];
    let chosen = Vec::from_iter((0..rng.usize(1..=3)).map(|_| *rng.choice(&parts).unwrap()));
    chosen.join("|") + rng.choice(["", "", "", "@1", " @ (1|2)"]).unwrap()
}

/// The written quotient has the labels as `bisimcert` has made them, each on a step of its own.
#[test]
fn labels_are_renamed_and_hidden_alike() {
    let folder = folder();
    for_seeds(40, |rng| {
        let line = |state: usize| format!("({state},\"{}\",{})\n", label(rng), state + 1);
        let lines = String::from_iter((0..150).map(line));
        folder.write("g.aut", format!("des (0,152,153)\n{lines}(150,end,151)\n(7,y|x,152)"));
        let options = [
            ["--tau", "a"],
            ["--tau", "tau,b(1, (2))"],
            ["--tau", "a|b,c@1"],
            ["--keep", "a,c,end"],
            ["--rename", "a=c,b=a,a(1)=b"],
            ["--accept", "x|y"],
        ];
        let count = rng.usize(..4);
        let chosen = rng.choose_multiple(options, count).concat();
        let question = ["reduce", "g.aut", "--out", "q.aut", "--cert", "p.json"];
        folder.run(&[&question[..], &chosen].concat()).exits(0);
        folder.shell("bisimcert-verify p.json").exits(0);
    });
}

#[test]
fn a_label_that_needs_unicode_tables_is_refused() {
    let folder = folder();
    folder.write("g.aut", "des (0,2,2)\n(0,\"→|a\",1)\n(0,\"a|→\",1)");
    folder.shell("bisimcert reduce g.aut --cert p.json").exits(0).says("2 transitions");
    folder.shell("bisimcert-verify p.json").exits(2).says("does not cover the label \"→|a\"");
    folder.write("g.aut", "des (0,2,2)\n(0,\"a|b\",1)\n(0,\"b|c\",1)");
    folder.shell("bisimcert reduce g.aut --rename a=z→,c=z→ --cert p.json").exits(0);
    folder.shell("bisimcert-verify p.json").exits(2).says("does not cover the new name");
}

#[test]
fn a_malformed_file_is_refused_with_its_place() {
    let folder = folder();
    folder.write("g.aut", CLEAN).shell("bisimcert reduce g.aut --cert p.json").exits(0);
    let digest = || folder.shell("sha256sum g.aut").stdout[..64].to_owned();
    let (certificate, clean) = (folder.read("p.json"), digest());
    for (old, new, cause) in [
        ("(0,4,3)", "(0,5,3)", "is it cut off?"),
        ("(0,4,3)", "(0,9999999999999999999,3)", "is it cut off?"),
        (
            "(0,4,3)",
            "(0,3,3)",
            "line 1, byte 12: the header announces 3 transitions, but the file has 4",
        ),
        ("(0,4,3)", "(0,4,2)", "line 3, byte 1: a state is not below 2"),
        ("(0,4,3)", "(3,4,3)", "the start is not one of the 3 states"),
        ("des", "sed", "line 1, byte 1: expected `des"),
        ("\"tau\"", "\"tau", "line 3, byte 4: the label is missing, or its quote"),
        ("\"tau\"", &"x".repeat(60_000), "longer than 50,000 bytes"),
        ("(1,", "(x,", "line 3, byte 2: expected a number"),
        (",1)", ",1) x", "line 2, byte 11: expected a number"),
    ] {
        folder.write("g.aut", CLEAN.replace(old, new));
        folder.write("p.json", certificate.replace(&clean, &digest()));
        folder.shell("bisimcert-verify p.json").exits(2).says(cause);
    }
}

#[test]
fn no_cut_off_certificate_passes() {
    let folder = folder();
    folder.write("g.aut", CLEAN);
    let question = "bisimcert reduce g.aut -e weak --cert";
    folder.shell(&format!("{question} p.json; {question} p.cert; gzip -k p.cert")).exits(0);
    let mut damaged = vec![b"{\"claim\":".iter().chain(&[b'['; 100_000]).copied().collect()];
    for name in ["p.json", "p.cert", "p.cert.gz"] {
        let whole = std::fs::read(folder.path(name)).unwrap();
        let whole = if name == "p.json" { whole.trim_ascii_end() } else { &whole };
        damaged.extend((0..whole.len()).map(|length| whole[..length].to_vec()));
        damaged.push([whole, b"x"].concat());
    }
    // A list of blocks that announces 2^64 - 1 of them.
    let binary = std::fs::read(folder.path("p.cert")).unwrap();
    let evidence = binary.windows(2).position(|pair| pair == b"\n}").unwrap() + 4;
    damaged.push([&binary[..evidence], &[253], &[255; 8]].concat());
    for report in reports(&folder, &damaged) {
        assert_eq!(report["verdict"], "error", "{report}");
    }
}
