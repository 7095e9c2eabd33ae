//! Decoding certificates, and the stand-alone checker's command line.

use bisimcert::{Certificate, Checker, Encoding, Kind};

use crate::common::ask;
use crate::common::folder::Folder;

fn bytes(encoding: Encoding) -> Vec<u8> {
    ask(Kind::Equiv, &["a", "b"], |_| {}).to_bytes(encoding)
}

#[track_caller]
fn is_malformed(bytes: &[u8], message: &str) {
    let error = Certificate::from_bytes(bytes).unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

#[test]
fn json_admits_nothing_unknown_or_twice() {
    let text = String::from_utf8(bytes(Encoding::Json)).unwrap();
    let edits = [
        (
            "\"verdict\": \"fails\"",
            "\"verdict\": \"fails\", \"verdict\": \"holds\"",
            "duplicate field",
        ),
        ("\"format\": 1,", "\"format\": 1, \"format\": 1,", "duplicate field"),
        ("\"kind\"", "\"note\": 1, \"kind\"", "unknown field"),
        ("\"format\"", "\"note\": 1, \"format\"", "unknown field"),
        ("\"format\": 1", "\"format\": 2", "this is format 2"),
        ("\"format\": 1", "\"format\": 2, \"new\": 0", "this is format 2"),
        ("\"a\",0]", "\"a\",4294967296]", "malformed"),
        ("\"a\",0]", "\"a\",18446744073709551616]", "malformed"),
        ("\"a\",0]", "\"a\",-1]", "malformed"),
        ("\"a\",0]", "0,0]", "expected a string"),
        ("}}\n}\n", "}}\n}\n{}", "trailing"),
    ];
    for (old, new, message) in edits {
        assert!(text.contains(old), "{old} in {text}");
        is_malformed(text.replace(old, new).as_bytes(), message);
    }
    is_malformed(b"", "not a certificate");
    is_malformed(format!("{{\"claim\": {}", "[".repeat(300_000)).as_bytes(), "malformed");
}

#[test]
fn the_binary_layout_is_as_documented() {
    let bytes = bytes(Encoding::Binary);
    let (head, rest) = bytes.split_at(10);
    assert_eq!(&head[..9], b"\x89BSC\r\n\x1a\n\x01");
    let (claim, evidence) = rest.split_at(head[9].into());
    assert_eq!(serde_json::from_slice::<serde_json::Value>(claim).unwrap()["verdict"], "fails");
    // bisimulation, different, formula; two rows: `and` of none, and `diamond` of "a" and row 0.
    assert_eq!(evidence, [0, 1, 0, 2, 0, 0, 3, 1, b'a', 0]);
}

#[test]
fn binary_lengths_that_lie() {
    let bytes = bytes(Encoding::Binary);
    (0..bytes.len()).for_each(|length| assert!(Certificate::from_bytes(&bytes[..length]).is_err()));
    is_malformed(&[&bytes[..], &[0]].concat(), "1 trailing bytes");
    is_malformed(&[&bytes[..8], &[2], &bytes[9..]].concat(), "this is format 2");
    // The length of the claim, of the table, and of a label.
    for place in [9, bytes.len() - 7, bytes.len() - 3] {
        for length in [1 << 31, 1 << 32, 1 << 62, u64::MAX] {
            is_malformed(
                &[&bytes[..place], &[253], &length.to_le_bytes(), &bytes[place + 1..]].concat(),
                "malformed",
            );
        }
    }
}

#[test]
fn the_checkers_command_line() {
    let folder = Folder::new();
    folder.write("good.cert", bytes(Encoding::Binary)).write("broken.json", "{");
    folder.write(
        "false.json",
        String::from_utf8(bytes(Encoding::Json)).unwrap().replace("rx:b", "rx:a"),
    );
    for checker in ["bisimcert-check", "bisimcert check"] {
        let check = |arguments: &str| folder.shell(&format!("{checker} {arguments}"));
        let report = check("good.cert --json").exits(0).json();
        assert_eq!(
            (&report["valid"], &report["claim"]["subjects"]),
            (&true.into(), &serde_json::json!(["rx:a", "rx:b"]))
        );
        assert_eq!(check("--json false.json").exits(1).json()["rule"], "formula-right");
        assert_eq!(check("good.cert broken.json --json").exits(2).json()["valid"], false);
        check("broken.json false.json good.cert")
            .exits(1)
            .says("good.cert: valid, fails")
            .says("false.json: rejected")
            .says("broken.json: not checked: malformed");
        check("-- good.cert").exits(0);
        check("good.cert --max-states 1").exits(3).says("--max-states");
        check("--help").exits(0).says("--max-cert-bytes");
        check("/dev/zero").exits(2).says("not a regular file");
        check("good.cert > /dev/full").exits(2);
        ["", "--magic good.cert", "good.cert --max-states", "good.cert --max-states x"]
            .iter()
            .for_each(|arguments| drop(check(arguments).exits(2)));
    }
    folder.shell("bisimcert-check -V").exits(0).says(env!("CARGO_PKG_VERSION"));
}

#[test]
fn the_library_checks_the_file_that_it_reads() {
    let (folder, text) = (Folder::new(), String::from_utf8(bytes(Encoding::Json)).unwrap());
    folder.write("false.json", text.replace("rx:b", "rx:a"));
    let error = Checker::default().check_file(folder.path("false.json")).unwrap_err();
    assert_eq!(error.rule(), Some("formula-right"));
}

#[test]
fn a_claim_cannot_make_the_checker_read_a_device() {
    let folder = Folder::new();
    folder.write("g.aut", "des (0,0,1)").run(&["reduce", "g.aut", "--cert", "p.json"]).exits(0);
    folder.shell("mkfifo pipe.aut").exits(0);
    // This is a regular file, and reading it fails.
    folder.shell("bisimcert-check p.json --subject /proc/self/mem").exits(2).says("Input/output");
    let absolute = folder.path("g.aut").display().to_string();
    for (path, message) in [("pipe.aut", "not a regular file"), (&absolute, "must be relative")] {
        folder
            .write("q.json", folder.read("p.json").replace("g.aut", path))
            .shell("bisimcert-check q.json")
            .exits(2)
            .says(message);
    }
}

#[test]
fn a_comment_in_a_claim_ends_where_it_seems_to() {
    let folder = Folder::new();
    folder.run(&["equiv", "a", "a", "--cert", "p.json"]).exits(0);
    let check = |subject: &str| {
        let mut stored = folder.json("p.json");
        stored["claim"]["subjects"][0] = subject.into();
        folder.write("q.json", stored.to_string()).run(&["check", "q.json"])
    };
    check("rx:a # c\n+ b").exits(1);
    check("rx:a # c\r+ b").exits(1);
    check(r"rx:a # c\n+ b").exits(0).says(r"`rx:a # c\\n+ b` (backslashes doubled)");
    check("rx:a\n# c\\n+ b").exits(0).says("(backslashes doubled)");
    check(r"rx:a # c\r+ b").exits(0).says(r"`rx:a # c\\r+ b` (backslashes doubled)");
}
