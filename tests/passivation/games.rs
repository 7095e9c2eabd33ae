//! `equiv`, against the papers' examples and against the definitions.

use std::cell::Cell;

use bisimcert::{Certificate, Encoding, Question, Verdict};
use fastrand::Rng;

use crate::common::{for_seeds, stored};
use crate::equiv;
use crate::naive::Naive;
use crate::term::{Style, Term, read};

#[track_caller]
fn verdict(left: &str, right: &str, weak: bool) -> Verdict {
    equiv(left, right, weak, |_| {}).claim().verdict()
}

#[test]
fn one_step_triggers_do_not_see_localities_and_two_step_ones_do() {
    let pair = |x: &str| [format!("{x} | !a[{x}] | !a[0]"), format!("!a[{x}] | !a[0]")];
    for weak in [false, true] {
        let [left, right] = pair("m.0").map(|body| format!("hop:{body}"));
        assert_eq!(verdict(&left, &right, weak), Verdict::Holds);
        let [left, right] = pair("m.n.0").map(|body| format!("hop:{body}"));
        assert_eq!(verdict(&left, &right, weak), Verdict::Fails);
        let [left, right] = pair("X").map(|body| format!("hop:b(X).({body})"));
        assert_eq!(verdict(&left, &right, weak), Verdict::Fails);
    }
}

#[test]
fn the_pairs_of_the_papers_differ_in_hopi() {
    let section_4 = |input: &str| {
        let tail = "(m | n | 'm.'m.p)] | 'n.b(Y).(Y | Y))";
        let head = if input == "X" { "hopi:c(X)." } else { "hopi:" };
        [
            format!("{head}new n b. (b[{input} | new m. 'a<new x. x.m>.{tail}"),
            format!("{head}new m n b. (b[{input} | 'a<0>.{tail}"),
        ]
    };
    let pairs = [
        ["hopi:'a<0>.!m.0", "hopi:'a<m.0>.!m.0"].map(String::from),
        ["hopi:0", "hopi:new x. x.m.0"].map(String::from),
        ["hopi:b[new c. (c | 'c.'c.m)]", "hopi:new c. b[c | 'c.'c.m]"].map(String::from),
        // Only a context whose locality is then duplicated sees that the scope was extruded.
        ["hopi:new c. 'a<new x. x.c>.(c | 'c.'c.m)", "hopi:new c. 'a<0>.(c | 'c.'c.m)"]
            .map(String::from),
        section_4("a(Z).q"),
        section_4("X"),
    ];
    for [left, right] in pairs {
        assert_eq!(verdict(&left, &right, false), Verdict::Fails, "{left}");
        assert_eq!(verdict(&left, &right, true), Verdict::Fails, "{left}");
    }
}

#[test]
fn a_won_game_of_hopi_holds_only_without_higher_order_barbs() {
    assert_eq!(verdict("hopi:new x. (x | 'x.m)", "hopi:tau.m", false), Verdict::Holds);
    assert_eq!(verdict("hopi:new a. (a[m] | a(X).0)", "hopi:tau.m", true), Verdict::Fails);
    assert_eq!(verdict("hopi:new a. ('a<m> | a(X).X)", "hopi:m", true), Verdict::Holds);
    assert_eq!(verdict("hopi:m.new x. (x | 'x.a[0])", "hopi:m.tau.a[0]", false), Verdict::Holds);
    // No base has these: one extrudes a name, and in the other a variable runs.
    assert_eq!(verdict("hopi:new x. a[x]", "hopi:a[new x. x]", false), Verdict::Unknown);
    assert_eq!(verdict("hopi:a(X).new x. (x[X] | x)", "hopi:a(X).X", false), Verdict::Unknown);
}

#[test]
fn the_tests_of_the_user_decide_what_is_told_apart() {
    let [left, right] = ["hopi:a(X).X", "hopi:a(X).(X | X)"];
    let with = |input: &str| {
        let certificate = equiv(left, right, false, |question| {
            question.tests.no_default_tests = true;
            question.tests.inputs = vec![input.to_owned()];
        });
        assert_eq!(stored(&certificate)["claim"]["tests"]["inputs"][0], input);
        certificate.claim().verdict()
    };
    assert_eq!(
        [with("0"), with("!m.0"), with("m.0")],
        [Verdict::Unknown, Verdict::Unknown, Verdict::Fails]
    );
}

#[test]
fn finite_games_are_decided_however_long_they_are() {
    let chain = "m.".repeat(150);
    assert_eq!(verdict(&format!("hop:{chain}n"), &format!("hop:{chain}0"), false), Verdict::Fails);
    assert_eq!(
        verdict(&format!("hop:{chain}(n + n)"), &format!("hop:{chain}n"), true),
        Verdict::Holds
    );
    // Each round takes a new trigger, and the game is finite only because they are renamed.
    assert_eq!(
        verdict("hop:b(Y).((Y + Y) | !a(X).0)", "hop:b(Y).(Y | !a(X).0)", false),
        Verdict::Holds
    );
    let omega = "a(X).(X | 'a<X>) | 'a<a(X).(X | 'a<X>)>";
    assert_eq!(verdict(&format!("hopi:new a. ({omega})"), "hopi:!tau", false), Verdict::Holds);
}

#[test]
fn an_endless_silent_closure_allows_a_proof_but_no_strategy() {
    assert_eq!(verdict("hop:tau.!tau.m", "hop:!tau.m", true), Verdict::Holds);
    assert_eq!(verdict("hop:!tau.m", "hop:m", true), Verdict::Fails);
    assert_eq!(verdict("hop:k.n.!tau.m", "hop:k.n.!tau.n", true), Verdict::Unknown);
}

#[test]
fn a_bound_gives_the_bounded_fact() {
    let certificate =
        equiv("hop:!m.k.k.p", "hop:!m.k.k.q", false, |question| question.limits.depth = 3);
    assert_eq!(stored(&certificate)["claim"]["depth"], 3);
    assert_eq!(
        certificate.claim().to_string(),
        "the strong normal game does not tell `hop:!m.k.k.p` and `hop:!m.k.k.q` apart in 3 rounds; \
         whether they are bisimilar is unknown"
    );
    // The attacker needs exactly four rounds.
    let within = |depth| {
        let certificate =
            equiv("hop:m.m.m.n | !k", "hop:m.m.m | !k", false, |q| q.limits.depth = depth);
        certificate.claim().verdict()
    };
    assert_eq!([within(3), within(4)], [Verdict::Unknown, Verdict::Fails]);
}

#[test]
fn certificates_are_the_same_on_every_run() {
    let bytes = || {
        equiv("hop:b(X).(X | !a[X] | !a[0])", "hop:b(X).(!a[X] | !a[0])", true, |_| {})
            .to_bytes(Encoding::Binary)
    };
    assert!((0..5).map(|_| bytes()).all(|other| other == bytes()));
}

/// Tests that keep the games of small processes finite. One context captures a name.
pub fn few_tests(question: &mut Question) {
    if question.subjects[0].starts_with("hopi:") {
        let tests = &mut question.tests;
        tests.no_default_tests = true;
        tests.inputs = ["m.n", "a(Z).'m"].map(String::from).into();
        tests.receivers = ["a(X).0", "new m. a(X).(X | m.n | X)"].map(String::from).into();
        tests.contexts = vec!["c[new m. (□ | 'm.k)]".to_owned()];
    }
}

/// Two similar processes, and the answer about them.
pub fn play(rng: &mut Rng, style: Style, size: usize, weak: bool) -> ([Term; 2], Certificate) {
    let pair = || {
        let size = rng.usize(2..=size);
        let left = style.term(rng, size, &[]);
        let right = style.variant(rng, &left);
        [left, right]
    };
    // A receiver doubles each message, and the naive game grows with the factorial of their number.
    let is_small =
        |term: &Term| !style.hopi || term.to_string().matches(['[', '<', 'X', 'Y']).count() <= 2;
    let [left, right] =
        std::iter::repeat_with(pair).find(|pair| pair.iter().all(is_small)).unwrap();
    let certificate = equiv(&style.subject(&left), &style.subject(&right), weak, |question| {
        few_tests(question);
        question.limits.depth = if style.replication { 3 } else { 100 };
    });
    ([left, right], certificate)
}

fn agrees_with_the_definition(seeds: u64, style: Style, size: usize, weak: bool) {
    let lost = Cell::new(0);
    for_seeds(seeds, |rng| {
        let ([left, right], certificate) = play(rng, style, size, weak);
        assert_eq!(read(&left.to_string()), left);
        let (naive, claim) = (Naive::of(&stored(&certificate)["claim"]), certificate.claim());
        let fails = claim.verdict() == Verdict::Fails;
        lost.set(lost.get() + u64::from(fails));
        if style.replication {
            // A strategy may be longer than the bound, but every short one is found.
            assert!(fails || naive.lasts(&left, &right, 3), "{claim}");
            assert!(!fails || (1..8).any(|rounds| !naive.lasts(&left, &right, rounds)), "{claim}");
        } else {
            assert_eq!(fails, !naive.bisimilar(&left, &right), "{claim}");
            assert!(style.hopi || claim.verdict() != Verdict::Unknown, "{claim}");
        }
    });
    assert!(lost.get() > seeds / 10, "the pairs are too much alike");
}

#[test]
fn normal_bisimilarity_agrees_with_its_definition() {
    let style = Style { hopi: false, replication: false };
    agrees_with_the_definition(400, style, 7, false);
    agrees_with_the_definition(250, style, 6, true);
}

#[test]
fn complementary_bisimilarity_agrees_with_the_contextual_definition() {
    let style = Style { hopi: true, replication: false };
    agrees_with_the_definition(150, style, 6, false);
    agrees_with_the_definition(60, style, 5, true);
}

#[test]
fn the_normal_form_of_replication_agrees_with_its_rule() {
    agrees_with_the_definition(250, Style { hopi: false, replication: true }, 5, false);
    agrees_with_the_definition(80, Style { hopi: true, replication: true }, 4, false);
}
