//! mCRL2's binary `.lts`: its labels, its items, and what must be refused.

use bisimcert::{Equivalence, ErrorKind, Kind, Question, Verdict};

use crate::binary_lts::{Encoder, multi_action, parse, subject};
use crate::common::folder::Folder;
use crate::common::{ask, for_seeds};
use crate::graphs::{is_refused, means};

fn one_step(label: &str) -> String {
    subject(&Encoder::new().put(&format!("transition, 0, {label}, 1")).from(0))
}

#[track_caller]
fn is_labelled(label: &str, printed: &str) {
    let subjects = [one_step(label), format!("aut:des (0,1,2)\n(0,\"{printed}\",1)")];
    assert_eq!(ask(Kind::Equiv, &subjects, |_| {}).claim().verdict(), Verdict::Holds, "{printed}");
}

/// In a value, `X`, `Y` and `#B` are variables.
fn carrying(value: &str) -> String {
    let variables = [("X", "x, SortId(Nat)"), ("Y", "y, SortId(Nat)"), ("#B", "b, SortId(Bool)")];
    let spell = |text: String, (short, long)| text.replace(short, &format!("DataVarId({long})"));
    multi_action(&[("a", &variables.into_iter().fold(value.to_owned(), spell))])
}

#[track_caller]
fn prints(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(value, text)| is_labelled(&carrying(value), &format!("a({text})")));
}

#[test]
fn multi_actions() {
    is_labelled(&multi_action(&[]), "tau");
    is_labelled(&multi_action(&[("send'_2", "")]), "send'_2");
    let parts = [("s", "%2, $true"), ("r", ""), ("s", "%10, $true"), ("r", "")];
    is_labelled(&multi_action(&parts), "r|r|s(10, true)|s(2, true)");
}

#[test]
fn numbers() {
    prints(&[
        ("%0", "0"),
        ("%18446744073709551615", "18446744073709551615"),
        ("%1000000000000000000", "1000000000000000000"),
        ("$@concat_digit($@most_significant_digit(1), 0)", "18446744073709551616"),
        ("$@concat_digit($@concat_digit(%1, 0), 5)", "340282366920938463463374607431768211461"),
        ("$@c0, $@c1, $@cNat($@cDub($false, $@cDub($true, $@c1)))", "0, 1, 6"),
        ("$@cInt(%3), $@cNeg(%3), $Pos2Nat(%3), $Int2Real($Nat2Int(%3))", "3, -3, 3, 3"),
        ("$@cReal($@cNeg(%1), %2), $@cReal($@cInt(%7), %1), $@cReal(%7, $@c1)", "-1 / 2, 7, 7"),
    ]);
    for_seeds(20, |rng| {
        let (high, low) = (rng.u64(1..), rng.u64(..));
        let value = u128::from(high) << 64 | u128::from(low);
        prints(&[(&format!("$@concat_digit(%{high}, {low})"), &value.to_string())]);
    });
}

#[test]
fn containers() {
    prints(&[
        ("$mix($red, $pair(%1, $true))", "mix(red, pair(1, true))"),
        ("$`[]`, $|>(%0, $|>($@cReal(%1, %2), $`[]`))", "[], [0, 1 / 2]"),
        ("$|>($`[]`, $|>($|>(%1, $`[]`), $`[]`))", "[[], [1]]"),
        ("${}, $@fset_cons(%2, $@fset_insert(%1, ${}))", "{}, {2, 1}"),
        ("$@set($@false_, ${}), $@set($@true_, $@fset_cons(%1, ${}))", "{}, !{1}"),
        ("${:}, $@bag($@zero_, ${:})", "{:}, {:}"),
        (
            "$@fbag_cons($p, %2, $@fbag_insert($q, %1, $@fbag_cinsert($r, %3, ${:})))",
            "{p: 2, q: 1, r: 3}",
        ),
        ("$@set(Binder(Lambda, [X], $<(X, %3)), ${})", "{ x: Nat | x < 3 }"),
        ("$@bag(Binder(Lambda, [#B], %2), ${:})", "{ b: Bool | 2 }"),
    ]);
}

#[test]
fn functions() {
    let same = "Binder(Lambda, [X], X)";
    prints(&[
        ("Binder(Lambda, [X, Y, #B], $if(#B, X, Y))", "lambda x,y: Nat, b: Bool. if(b, x, y)"),
        (
            "Binder(Lambda, [DataVarId(l, SortCons(SortList, SortCons(SortFSet, SortId(D))))], %0)",
            "lambda l: List(FSet(D)). 0",
        ),
        (
            &format!("$@func_update($@func_update_stable({same}, %1, %2), %3, %4)"),
            "(lambda x: Nat. x)[1 -> 2][3 -> 4]",
        ),
        (&format!("DataAppl({same}, %1), DataAppl($f(%1), %2)"), "(lambda x: Nat. x)(1), f(1)(2)"),
        (&format!("$|>({same}, $`[]`)"), "[lambda x: Nat. x]"),
        (&format!("$|>({same}, $|>($f, $`[]`))"), "[(lambda x: Nat. x), f]"),
        ("$&&($&&(#B, #B), $&&(#B, $||(#B, #B)))", "(b && b) && b && (b || b)"),
        ("$==($==(#B, #B), $!=(#B, $>=(X, Y)))", "b == b == (b != x >= y)"),
        ("$=>($!($!(#B)), $!($<=(X, Y)))", "!!b => !(x <= y)"),
        (
            "$||(#B, Binder(Forall, [X], Binder(Exists, [Y], #B)))",
            "b || (forall x: Nat. exists y: Nat. b)",
        ),
    ]);
}

#[test]
fn a_label_that_we_might_misprint_is_refused() {
    for (value, culprit) in [
        ("$+(X, %1)", "+"),
        ("$div(X, %2)", "div"),
        ("$@succ_nat(X)", "@succ_nat"),
        ("$|>(%1, $rest)", "rest"),
        ("$|>(%1)", "|>"),
        ("$@fset_cons(%1, $`[]`)", "[]"),
        ("$@set($even, ${})", "@set"),
        ("$@set(Binder(Lambda, [X], $true), $@fset_cons(%1, ${}))", "@set"),
        ("$@cDub(#B, $@c1)", "@cDub"),
        ("$@most_significant_digit(X)", "@most_significant_digit"),
        ("Whr(X, [])", "Whr"),
        ("Binder(SetComp, [X], $true)", "SetComp"),
        ("Binder(Lambda, [], $true)", "Binder"),
        ("Binder(Lambda, [DataVarId(f, SortArrow([], SortId(D)))], %1)", "SortArrow"),
        ("$`two words`", "two words"),
        ("7", "<aterm_int>"),
    ] {
        is_refused(
            &one_step(&carrying(value)),
            &format!("a step of state 0: its label has `{culprit}`"),
        );
    }
    is_refused(&one_step(&multi_action(&[("`a|b`", "")])), "its label has `a|b`");
    is_refused(&one_step("TimedMultAct([], $@cReal(%1, %1))"), "timed systems are not supported");
}

#[test]
fn items_come_in_any_order_and_states_keep_their_numbers() {
    means(&subject(&Encoder::new().from(0)), "", &[]);
    let mut file = Encoder::new();
    file.put("[], initial_state, 1, 4000000000, [@node@(@empty@, @single_node@(%1))]");
    file.step(4_000_000_000, "a", 7).put("[]").step(7, "tau", 7).step(3, "b", 7);
    let text = subject(&file.end());
    means(&text, "0 a 1, 1 tau 1", &[]);
    let folder = Folder::new();
    folder.run(&["graph", &text]).exits(0).says("4000000000 (start): a -> 7");
    folder.run(&["graph", &text, "--start", "3"]).exits(0).says("3 (start): b -> 7");
    folder.run(&["graph", &text, "--start", "4000000001"]).exits(2).says("are 0 to 4000000000");
}

/// Over several of the reader's blocks, with indices that grow wider on the way.
#[test]
fn random_graphs_are_read_as_written() {
    for_seeds(2, |rng| {
        let (states, count) = (rng.usize(1..300), rng.usize(8_000..12_000));
        let (mut file, mut aut) = (Encoder::new(), format!("aut:des (0,{count},{states})"));
        let labels = Vec::from_iter((0..40).map(|n| (n, parse(&carrying(&format!("%{n}"))))));
        for _ in 0..count {
            let (source, target) = (rng.usize(..states), rng.usize(..states));
            let (number, label) = rng.choice(&labels).unwrap();
            file.packet(0b10, "transition", &[]);
            file.bits(0b11, 2).integer(source as u64).put_term(label);
            file.bits(0b11, 2).integer(target as u64);
            aut += &format!("\n({source},a({number}),{target})");
        }
        let answer = ask(Kind::Equiv, &[subject(&file.from(0)), aut], |question| {
            question.equivalence = Some(Equivalence::Isomorphism);
        });
        assert_eq!(answer.claim().verdict(), Verdict::Holds);
    });
}

#[test]
fn a_broken_file_is_refused_with_its_cause() {
    let refused = |bytes: Vec<u8>, cause: &str| is_refused(&subject(&bytes), cause);
    let items = |text: &str, cause: &str| refused(Encoder::new().put(text).from(0), cause);
    let silent = multi_action(&[]);
    items("initial_state, 1, 0", "a second initial state");
    items("initial_state, 2, 0, %1, 1, %1", "probabilistic");
    items("probabilistic_transition", "probabilistic");
    items("transitions", "unknown item `transitions`");
    items("7", "expected a term, not an integer");
    items("transition, [], 0", "expected an integer");
    items("transition, 0, 1", "expected a term");
    items("transition, 0, a, 1", "expected a multi-action");
    items(&format!("transition, 0, {silent}, 4294967296"), "above 2^32 - 1");
    refused(Encoder::new().end(), "no initial state");
    refused(Encoder::new().put("transition, 0").end(), "expected a term");
    refused(Encoder::bare().put("linear_process_specification").end(), "holds a `linear_process");
    refused(Encoder::bare().put("labelled_transition_system, 0, 0, 0, 0, 0, a").end(), "a list");
    refused(vec![0x00, 0x8b, 0xaf, 0x83, 0x07, 0], "version 8307");
    refused(vec![0x00, 0x8b, 0xae, 0x83, 0x08, 0], "not mCRL2's binary format");
    refused([Encoder::new().from(0), vec![0, 0, 1]].concat(), "something follows the end");
    refused(Encoder::bare().bits(0b01, 2).bits(1, 1).end(), "symbol 1 is used, but not yet");
    refused(Encoder::bare().bits(0b10, 2).bits(0, 1).end(), "expected a term's symbol");
    refused(Encoder::bare().bits(0b00, 2).integer(1).bits(0xff, 8).end(), "not UTF-8");
    refused(Encoder::bare().bits(0b11, 2).bits(!0, 64).bits(0xff02, 16).end(), "more than 64 bits");
    refused(Encoder::bare().bits(0b00, 2).integer(1 << 60).end(), "is it cut off?");
    for (name, arguments, cause) in
        [("f", &[0][..], "term 0 is used, but not yet"), ("<aterm_int>", &[], "a term's symbol")]
    {
        let mut file = Encoder::bare();
        file.packet(0b10, name, arguments);
        refused(file.end(), cause);
    }
    is_refused("lts:008baf830", "1:10: expected a hexadecimal digit");
}

/// Nothing counts the transitions, so only the end packet shows that a file is whole.
#[test]
fn a_cut_file_is_refused_and_an_altered_one_causes_no_panic() {
    let bytes = Encoder::new().put("initial_state, 1, 0").step(0, "a", 1).step(1, "b", 2).end();
    let last = bytes.iter().rposition(|&byte| byte != 0).unwrap();
    (0..=last).for_each(|length| is_refused(&subject(&bytes[..length]), "at byte"));
    for_seeds(200, |rng| {
        let mut altered = bytes.clone();
        altered[rng.usize(5..bytes.len())] ^= 1 << rng.u8(..8);
        if let Err(error) = bisimcert::prove(&Question::new(Kind::Reduce, [subject(&altered)])) {
            assert_eq!(error.kind(), ErrorKind::Input, "{error}");
        }
    });
}

/// A step whose argument is `f(x, x)`, or `f(x)`, or `f(x, 0)`, around `1`, many times over.
fn nested(function: &str, depth: usize, arguments: impl Fn(usize, usize) -> Vec<usize>) -> String {
    let mut file = Encoder::new();
    let [head, mut value, zero, label, empty, time] =
        [function, "%1", "0", "ActId(a, [])", "[]", "DataVarId(@undefined_real, SortId(Real))"]
            .map(|text| file.store(&parse(text)));
    for _ in 0..depth {
        value = file.packet(0b01, "DataAppl", &[vec![head], arguments(value, zero)].concat());
    }
    let values = file.packet(0b01, "<list_constructor>", &[value, empty]);
    let action = file.packet(0b01, "Action", &[label, values]);
    let actions = file.packet(0b01, "<list_constructor>", &[action, empty]);
    file.put("transition, 0").packet(0b10, "TimedMultAct", &[actions, time]);
    subject(&file.put("1").from(0))
}

#[test]
fn labels_may_be_deep_but_not_enormous() {
    let deep = format!("0 a({}1{}) 1", "f(".repeat(30_000), ")".repeat(30_000));
    means(&nested("$f", 30_000, |x, _| vec![x]), &deep, &[]);
    is_refused(&nested("$f", 60, |x, _| vec![x, x]), "too long to print");
    is_refused(&nested("$@concat_digit", 20_000, |x, zero| vec![x, zero]), "too long to print");
    let mut question = Question::new(Kind::Reduce, [nested("$f", 12, |x, _| vec![x, x])]);
    assert!(bisimcert::prove(&question).is_ok());
    question.limits.text_bytes = 10_000;
    assert!(bisimcert::prove(&question).unwrap_err().to_string().contains("--max-text-bytes"));
}

#[test]
fn it_is_a_subject_as_a_file_compressed_piped_or_embedded() {
    let folder = Folder::new();
    let bytes = Encoder::new().step(0, "a", 1).step(1, "h", 2).step(2, "b", 0).from(0);
    folder.write("m.lts", &bytes).write("M.LTS", &bytes).write("dir/m", &bytes);
    folder.shell("gzip -k m.lts").exits(0);
    for given in ["m.lts", "M.LTS", "m.lts.gz", "dir/m", "- <m.lts", "- <m.lts.gz", "m.lts --embed"]
    {
        let ask = format!("bisimcert equiv '(a.b)*.0' -e branching --tau h --cert p.json {given}");
        folder.shell(&format!("{ask} && bisimcert-check p.json")).exits(0);
    }
    folder.shell("bisimcert reduce m.lts --max-aut-bytes 20").exits(2).says("--max-aut-bytes");
    folder.shell("rm m.lts && bisimcert-check p.json").exits(0);
    let text = folder.json("p.json")["claim"]["subjects"][1]["text"].clone();
    assert_eq!(format!("lts:{}", text.as_str().unwrap()), subject(&bytes));
    folder
        .write("t.lts", "des (0,0,1)")
        .run(&["reduce", "t.lts"])
        .exits(2)
        .says("give it that ext");
}
