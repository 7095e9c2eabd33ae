//! Each rule of the checker for bases, chains and silent paths: what it accepts, and each reason for
//! which it rejects. Most of the rejected claims are false.

use bisimcert::{ErrorKind, Limits};
use serde_json::{Value, json};

use crate::common::folder::Folder;
use crate::common::{accepts, check, check_within, is_rejected, rejects};
use crate::howe;
use crate::rules::{argument, claim, rows};
use crate::term::Tables;

/// A certificate that two terms are bisimilar. Each line is `RULE: P = Q`, where the rule is `pair`,
/// a row's, a link's, or `weak` for a pair of the weak game. A product is `product: P = Q & P = Q`.
fn chain(calculus: &str, goal: &str, lines: &[&str]) -> Value {
    let sides = |text: &'_ str| -> [String; 2] {
        <[&str; 2]>::from(text.split_once(" = ").unwrap()).map(String::from)
    };
    let (sense, goal) = goal.strip_prefix("weakly ").map_or(("strong", goal), |it| ("weak", it));
    let [left, right] = sides(goal).map(|term| format!("{calculus}:{term}"));
    let mut claim = claim("holds", &left, &right);
    claim["equivalence"] = sense.into();
    let mut tables = Tables::default();
    let [mut base, mut table, mut pairs, mut products, mut links] = [const { Vec::new() }; 5];
    for line in lines {
        let (rule, text) = line.split_once(": ").unwrap();
        let read = |pair| json!(sides(pair).map(|term| tables.term(&term)));
        let factors: Vec<Value> = text.split(" & ").map(read).collect();
        let terms = &factors[0];
        match rule.split(' ').collect::<Vec<_>>()[..] {
            ["pair"] => base.push(terms.clone()),
            ["weak"] => pairs.push(json!({"terms": terms, "delay": 2, "rounds": null})),
            ["product"] => products.push(json!(factors)),
            ["erasure" | "game"] => links.push(json!({rule: terms})),
            ["swap", x, y] => table.push(
                json!({"terms": terms, "rule": {"swap": [tables.symbol(x), tables.symbol(y)]}}),
            ),
            _ => table.push(json!({"terms": terms, "rule": rule})),
        }
    }
    let base = json!({"pairs": base, "rows": table});
    tables.certificate(
        &claim,
        json!({"chain": {"base": base, "pairs": pairs, "products": products, "links": links}}),
    )
}

/// The goal as the only line.
fn alone(calculus: &str, rule: &str, goal: &str) -> Value {
    chain(calculus, goal, &[&format!("{rule}: {}", goal.trim_start_matches("weakly "))])
}

fn terms(stored: &mut Value) -> &mut Vec<Value> {
    stored["evidence"]["passivation"]["terms"].as_array_mut().unwrap()
}

/// What the checker says of a valid certificate.
pub fn sentence(stored: &Value) -> String {
    let folder = Folder::new();
    folder.write("proof.json", stored.to_string());
    folder.run(&["check", "proof.json"]).exits(0).stdout.trim_end().to_owned()
}

fn absorption() -> Value {
    chain("hop", "!m.m = !m", &["pair: !m.m = !m", "operator: m | !m.m = m | !m"])
}

#[test]
fn a_base_joins_the_subjects_and_answers_every_move() {
    rejects(&absorption(), "base-answer", |it| rows(it, "chain/base/rows").clear());
    rejects(&absorption(), "base-premise", |it| rows(it, "chain/base/pairs").clear());
    rejects(&absorption(), "chain-goal", |it| it["claim"]["subjects"][1] = json!("hop:!n"));
    for verdict in ["fails", "unknown"] {
        rejects(&absorption(), "claim-verdict", |it| it["claim"]["verdict"] = json!(verdict));
    }
    for goal in [
        "m + n = m",
        "m = m + n",
        "m = 'm",
        "tau = m",
        "a(X) = b(X)",
        "a(X) = a",
        "'a<0> = 'b<0>",
        "'a<m> = 'a<n>",
        "'a<0>.m = 'a<0>.n",
        "'a<m> = 'a<0>.m",
        "a[m] = 'a<m>",
        "!a[m] = a[!m]",
        "a[0] = 0",
        "a[m | n] = a[m] | a[n]",
    ] {
        is_rejected(&alone("hop", "pair", goal), "base-answer");
    }
    accepts(&alone("hop", "pair", "a[0] = 'a<0>"));
}

#[test]
fn a_row_does_not_excuse_a_pair_from_its_moves() {
    is_rejected(&chain("hop", "k.m = k.n", &["pair: m = n", "operator: k.m = k.n"]), "base-answer");
    is_rejected(&chain("hop", "m = n", &["pair: m = n", "swap m n: m = n"]), "base-answer");
    is_rejected(&alone("hop", "swap m n", "m = n"), "base-premise");
}

#[test]
fn an_operator_row_has_one_operator_and_equated_operands() {
    let with = |goal: &str| chain("hop", goal, &["pair: X + X = X", &format!("operator: {goal}")]);
    accepts(&with("a(X).(X + X) = a(X).X"));
    accepts(&with("'a<X + X>.X = 'a<X>.(X + X)"));
    for goal in ["m.(X + X) = n.X", "a(X).(X + X) = a(Y).X", "X | X = X + X", "X = Y"] {
        is_rejected(&with(goal), "base-operator");
    }
    for goal in ["'a<X + X>.m = 'a<X>.n", "'a<m>.(X + X) = 'a<n>.X", "a[Y + Y] = a[Y]"] {
        is_rejected(&with(goal), "base-premise");
    }
    // `m | m | m` against `m | m`.
    rejects(&alone("hop", "operator", "m | m = m | m"), "base-operator", |it| {
        terms(it).push(json!(["par", [1, 1, 1]]));
        *argument(it, "chain/base/rows/0/terms/0") = json!(3);
    });
}

#[test]
fn a_swap_is_injective_and_keeps_names_and_variables_apart() {
    let with = |swap: &str, goal: &str| {
        let pairs = ["pair: m | 'n = m.'n + 'n.m", "pair: X + Y + Y = X + Y"];
        chain("hop", goal, &[pairs[0], pairs[1], &format!("swap {swap}: {goal}")])
    };
    accepts(&with("m n", "n | 'm = n.'m + 'm.n"));
    accepts(&with("k n", "m | 'k = m.'k + 'k.m"));
    accepts(&with("X Y", "Y + X + X = Y + X"));
    for swap in ["m n", "n m"] {
        is_rejected(&with(swap, "m | 'm = m.'m + 'm.m"), "base-premise");
    }
    is_rejected(&with("m X", "n | 'm = n.'m + 'm.n"), "base-swap");
    rejects(&with("m n", "n | 'm = n.'m + 'm.n"), "base-swap", |it| {
        *argument(it, "chain/base/rows/0/rule/swap") = json!([99, 99]);
    });
}

#[test]
fn the_table_keeps_names_and_variables_apart() {
    let valid = alone("hopi", "operator", "a(X).X = a(X).X");
    // The symbols are X and a.
    for operator in [
        json!({"prefix": 0}),
        json!({"input": [0, 0]}),
        json!({"input": [1, 1]}),
        json!({"new": 0}),
    ] {
        rejects(&valid, "term-table", |it| terms(it).push(json!([operator, [0]])));
    }
    rejects(&valid, "term-table", |it| terms(it).push(json!([{"variable": 1}, []])));
}

#[test]
fn the_checker_chooses_fresh_variables() {
    let with =
        |row: &str| chain("hop", "a(Y).(Y + Y) = a(Y).Y", &["pair: a(Y).(Y + Y) = a(Y).Y", row]);
    accepts(&with("pair: X0 + X0 = X0"));
    is_rejected(&with("pair: X1 + X1 = X1"), "base-answer");
    // These would be answered if X0 were taken again, or one variable for two.
    for goal in ["a(Y).(Y | X0 | X0) = a(Y).(Y | Y | X0)", "a(Y).Y = a(Y).X0", "a(Y).X0 = a(Y).Y"] {
        is_rejected(&alone("hop", "pair", goal), "base-answer");
    }
    is_rejected(&alone("hopi", "pair", "new y. 'a<y.x0> = new y. 'a<x0.y>"), "base-answer");
}

#[test]
fn a_base_is_not_played_with_triggers() {
    let goal = "a(X).(X + X) = a(X).X";
    is_rejected(
        &chain("hop", goal, &[&format!("pair: {goal}"), "pair: $0.$1 + $0.$1 = $0.$1"]),
        "base-answer",
    );
    // Nor is a pair of a game a row.
    let lifted = ["weak: m + m = m", "game: m + m = m", "operator: k.(m + m) = k.m"];
    is_rejected(&chain("hop", "weakly k.(m + m) = k.m", &lifted), "base-premise");
}

#[test]
fn a_running_variable_moves_alone_and_with_all_beside_it() {
    accepts(&alone(
        "hop",
        "pair",
        "(X | Y | m | a(Z).Z | 'a<n>) + (X | Y | m | a(Z).Z | 'a<n>) = X | Y | m | a(Z).Z | 'a<n>",
    ));
    for goal in ["X = 0", "X = Y", "X + m = m", "X | X = X", "a[X] = 'a<X>", "!X = X"] {
        is_rejected(&alone("hop", "pair", goal), "base-answer");
    }
    // Variables run beside a prefix. Each way to go on needs its row: first those that keep the
    // prefix, and then those that have used it.
    let cases: [(&str, &str, &[&str], &[&str]); 6] = [
        ("X", "tau", &["X0"], &["X"]),
        ("X", "'k", &["X0"], &["X", "X1"]),
        ("X", "'a<0>", &["X0"], &["X", "X1"]),
        ("X | Y", "tau", &["X0 | Y", "X | X0", "X0 | X1"], &["X | Y"]),
        ("X | Y", "k", &["X0 | Y", "X | X0", "X0 | X1"], &["X | Y", "X1 | Y", "X | X1"]),
        ("!X", "tau", &["!X | X0", "!X | X0 | X1"], &["!X"]),
    ];
    for (running, prefix, before, after) in cases {
        let guarded = |rest: &str| format!("({rest}) | {prefix}.(m + m) = ({rest}) | {prefix}.m");
        let bare = |rest: &&str| format!("operator: ({rest}) | (m + m) = ({rest}) | m");
        let mut lines = vec![
            format!("pair: {}", guarded(running)),
            "pair: m + m = m".to_owned(),
            format!("operator: {prefix}.(m + m) = {prefix}.m"),
        ];
        lines.extend(before.iter().map(|rest| format!("operator: {}", guarded(rest))));
        lines.extend(after.iter().map(bare));
        let valid =
            chain("hop", &guarded(running), &Vec::from_iter(lines.iter().map(String::as_str)));
        for row in 1..lines.len() - 2 {
            rejects(&valid, "base-answer", |it| drop(rows(it, "chain/base/rows").remove(row)));
        }
    }
}

#[test]
fn a_pair_of_hopi_has_the_same_free_names_and_no_running_variable() {
    accepts(&alone("hopi", "pair", "new x. x = 0"));
    is_rejected(&alone("hopi", "pair", "new x. x.m = 0"), "base-names");
    let guarded = |pair: &str, goal: &str| {
        chain("hopi", goal, &[&format!("pair: {pair}"), &format!("operator: {goal}")])
    };
    is_rejected(&guarded("new x. x.X = 0", "a(X).new x. x.X = a(X).0"), "base-names");
    accepts(&guarded("new x. x.X = new x. 'x.X", "a(X).new x. x.X = a(X).new x. 'x.X"));
    for term in ["X", "!X", "b[X]", "new x. b[X | x]"] {
        let pair = format!("{term} | new x. x = {term}");
        is_rejected(
            &guarded(&pair, &format!("a(X).({term} | new x. x) = a(X).{term}")),
            "base-running",
        );
    }
    // The moves of X show no difference, yet `a(Z).q` for X does.
    let rest = "'a<new x. x.m>.(m | n | 'm.'m.p)] | 'n.b(Y).(Y | Y))";
    let [inside, outside] = [
        format!("new n. new b. (b[X | new m. {rest}"),
        format!("new m. new n. new b. (b[X | {rest}"),
    ];
    is_rejected(
        &guarded(&format!("{inside} = {outside}"), &format!("c(X).{inside} = c(X).{outside}")),
        "base-running",
    );
    // In any other row it may run.
    let goal = "a(X).(X | new x. x) = a(X).(X | 0)";
    accepts(&chain(
        "hopi",
        goal,
        &["pair: new x. x = 0", "operator: X | new x. x = X | 0", &format!("operator: {goal}")],
    ));
}

#[test]
fn extruded_names_are_paired_off() {
    accepts(&alone("hopi", "pair", "new x. new y. 'a<x.y>.x = new y. new x. 'a<x.y>.x"));
    accepts(&alone(
        "hopi",
        "pair",
        "new x. new y. new z. 'a<x.y.z> = new z. new x. new y. 'a<x.y.z>",
    ));
    for goal in [
        "new x. new y. 'a<x.y>.x = new x. new y. 'a<x.y>.y",
        "new x. new y. 'a<x.y> = new x. 'a<x.x>",
        "new x. 'a<x> = 'a<new x. x>",
        "m | 'a<0> = m | 'a<new x. x.m>",
        "new m. 'a<0>.(m | 'm.'m.p) = new m. 'a<new x. x.m>.(m | 'm.'m.p)",
        "new x. !(x | 'x.'x.m) = !new x. (x | 'x.'x.m)",
        "new x. b[x | 'x] = b[new x. (x | 'x)]",
    ] {
        is_rejected(&alone("hopi", "pair", goal), "base-answer");
    }
    // One order of the names is answered, and the checker chooses it.
    let goal = "new x. new y. 'a<x.y>.(x | x) = new x. new y. 'a<x.y>.x.x";
    accepts(&chain("hopi", goal, &[&format!("pair: {goal}"), "pair: x0 | x0 = x0.x0"]));
    is_rejected(
        &chain("hopi", goal, &[&format!("pair: {goal}"), "pair: x1 | x1 = x1.x1"]),
        "base-answer",
    );
    let names = (0..12).map(|number| format!("y{number}."));
    let term = format!(
        "{} 'a<{}0>",
        names.clone().map(|name| format!("new {name} ")).collect::<String>(),
        names.collect::<String>()
    );
    let mut limits = Limits::default();
    limits.steps = 100_000;
    let outcome = check_within(&alone("hopi", "pair", &format!("{term} = {term}")), &limits);
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn restrictions_commute_and_cross_nothing() {
    accepts(&alone("hopi", "commute", "new x. new y. b[x.y] = new y. new x. b[x.y]"));
    for goal in [
        "m = n",
        "new x. new y. x.m = new y. new x. x.n",
        "new x. new y. m.x = new y. new m. m.x",
        "new x. new y. m.x = new m. new x. m.x",
        "new x. b[x] = b[new x. x]",
        "new x. !x = !new x. x",
        "new x. 'a<x> = 'a<new x. x>",
    ] {
        is_rejected(&alone("hopi", "commute", goal), "base-commute");
    }
}

#[test]
fn a_private_locality_is_transparent_only_if_its_name_has_no_other_use() {
    for goal in ["new x. x[m] = m", "new x. (x[x[m] | b[n]] | x[k]) = m | b[n] | k"] {
        accepts(&alone("hopi", "transparent", goal));
    }
    for goal in [
        "x[m] = m",
        "new x. x[m] = n",
        "new x. b[m] = m",
        "new x. x[x] = x",
        "new x. (x[m] | x(Y).0) = m | x(Y).0",
        "new x. b[x[m]] = b[m]",
        "new x. 'a<x[m]> = 'a<m>",
        "new x. !x[m] = m",
    ] {
        is_rejected(&alone("hopi", "transparent", goal), "base-transparent");
    }
}

#[test]
fn a_strong_claim_has_no_weak_evidence() {
    for line in ["erasure: tau.m = m", "game: m = m", "weak: m + m = m", "product: m = m"] {
        rejects(&chain("hop", "weakly m = m", &[line]), "chain-strong", |it| {
            it["claim"]["equivalence"] = json!("strong");
        });
    }
}

#[test]
fn erasure_needs_one_normal_form_and_no_sum() {
    accepts(&alone("hop", "erasure", "weakly !a(X).tau.(X | b[tau]) = tau.!a(X).(b[0] | X)"));
    accepts(&alone("hopi", "erasure", "weakly new x. tau.(x | m) = m | new x. x"));
    is_rejected(&alone("hop", "erasure", "weakly tau.m = n"), "erasure-equal");
    for goal in [
        "tau + m = m",
        "m = tau + m",
        "tau + m = 0 + m",
        "'a<tau> | a(X).(X + m) = 'a<0> | a(X).(X + m)",
    ] {
        is_rejected(&alone("hop", "erasure", &format!("weakly {goal}")), "erasure-sum");
    }
    let open = "erasure: 'a<tau> | X = 'a<0> | X";
    is_rejected(&chain("hop", "weakly 0 = 0", &[open]), "erasure-sum");
    accepts(&chain("hopi", "weakly 0 = 0", &[open]));
}

#[test]
fn links_are_chained_with_the_base_but_are_no_rows() {
    let lines = ["pair: m + m = m", "erasure: tau.m = m", "erasure: m = m | tau"];
    accepts(&chain("hop", "weakly m + m = m | tau", &lines));
    is_rejected(&chain("hop", "weakly m + m = m | tau", &lines[..2]), "chain-goal");
    let lifted = ["erasure: tau = 0", "operator: tau + m = 0 + m"];
    is_rejected(&chain("hop", "weakly tau + m = 0 + m", &lifted), "base-premise");
    // A base is strong in a weak claim too.
    is_rejected(&alone("hop", "pair", "weakly tau.m = m"), "base-answer");
}

#[test]
fn a_weak_relation_is_not_up_to_weak_bisimilarity() {
    let (game, pair) = ("game: tau.m = 0", "weak: tau.m = 0");
    is_rejected(
        &chain("hop", "weakly tau.m = 0", &[game, pair, "erasure: m = tau.m"]),
        "relation-answer",
    );
    is_rejected(
        &chain("hop", "weakly tau.m = 0", &[game, pair, "weak: m = tau.m"]),
        "relation-answer",
    );
    is_rejected(&chain("hop", "weakly tau.m = 0", &[game]), "relation-goal");
    rejects(
        &chain("hop", "weakly tau.m = m", &["game: tau.m = m", "weak: tau.m = m"]),
        "relation-goal",
        |it| {
            *argument(it, "chain/pairs/0/rounds") = json!(5);
        },
    );
}

#[test]
fn a_weak_relation_is_up_to_the_base_in_hop_and_rests_on_no_test_in_hopi() {
    let lines = [
        "game: tau.k.(m | m) = k.m.m",
        "weak: tau.k.(m | m) = k.m.m",
        "weak: k.(m | m) = k.m.m",
        "pair: m | m = m.m",
    ];
    accepts(&chain("hop", "weakly tau.k.(m | m) = k.m.m", &lines));
    is_rejected(&chain("hopi", "weakly tau.k.(m | m) = k.m.m", &lines), "relation-answer");
    let played = |goal: &str| {
        chain(
            "hopi",
            &format!("weakly {goal}"),
            &[&format!("game: {goal}"), &format!("weak: {goal}")],
        )
    };
    accepts(&played("tau.m = m"));
    is_rejected(&played("a(X).X = a(X).(X | X)"), "relation-tests");
}

#[test]
fn a_game_on_triggers_proves_no_open_terms() {
    is_rejected(&chain("hop", "weakly 0 = 0", &["weak: X = 0"]), "relation-open");
    let mut tables = Tables::default();
    let relation =
        json!({"relation": {"pairs": [tables.pair("$0.$1 + $0.$1", "$0.$1")], "stopped": null}});
    let bounded = tables.certificate(&claim("unknown", "hop:X + X", "hop:X"), relation);
    rejects(&bounded, "relation-open", |it| it["claim"]["verdict"] = json!("holds"));
    assert!(sentence(&bounded).ends_with("; in that game each free variable stands for a trigger"));
    // Weak triggers do not decide open terms, so no weak claim has any.
    let open = alone("hop", "erasure", "weakly 'a<tau> | X = 'a<0> | X");
    assert!(check(&open).unwrap_err().to_string().contains("no input binds `X`"));
    // Each variable has a trigger of its own.
    rejects(&bounded, "relation-goal", |it| it["claim"]["subjects"][0] = json!("hop:X + Y"));
}

#[test]
fn up_to_components_needs_related_factors_that_send_nothing() {
    let goal = "!k.tau.m = !k.m";
    let with = |calculus: &str, more: &[&str]| {
        let (game, pair) = (format!("game: {goal}"), format!("weak: {goal}"));
        chain(
            calculus,
            &format!("weakly {goal}"),
            &[&[&game, &pair, "weak: tau.m = m"], more].concat(),
        )
    };
    let product = "product: tau.m = m & !k.tau.m = !k.m";
    accepts(&with("hop", &[product]));
    is_rejected(&with("hop", &[]), "relation-answer");
    is_rejected(&with("hopi", &[product]), "product-calculus");
    is_rejected(&with("hop", &[product, "product: m = m & m = n"]), "product-factor");
    // A product is no factor of itself.
    is_rejected(&with("hop", &["product: tau.m | !k.tau.m = m | !k.m"]), "product-factor");
    for line in [
        "product: k.'a<0> = k.'a<0>",
        "product: a[0] = a[0]",
        "product: X = X",
        "weak: m = a[0]",
        "weak: 'a<0> = m",
    ] {
        is_rejected(&with("hop", &[product, line]), "product-output");
    }
    // The receiver puts the message in a sum.
    let goal = "'a<tau> | a(X).(X + m) = 'a<0> | a(X).(X + m)";
    let lines = [
        &format!("game: {goal}"),
        "weak: 'a<tau> = 'a<0>",
        "weak: tau = 0",
        "product: 'a<tau> = 'a<0> & a(X).(X + m) = a(X).(X + m)",
    ];
    is_rejected(&chain("hop", &format!("weakly {goal}"), &lines), "product-output");
}

#[test]
fn a_silent_path_ends_at_a_prefix_that_the_defender_lacks() {
    let barb = |attacker: &str, defender: &str, path: &[&str]| {
        let (mut tables, mut claim) = (
            Tables::default(),
            claim("fails", &format!("hop:{defender}"), &format!("hop:{attacker}")),
        );
        claim["equivalence"] = json!("weak");
        let path: Vec<usize> =
            [attacker].iter().chain(path).map(|term| tables.term(term)).collect();
        tables.certificate(&claim, json!({"barb": path}))
    };
    let valid = barb("tau.tau.m", "!tau.'m", &["tau.m", "m"]);
    rejects(&valid, "claim-verdict", |it| it["claim"]["verdict"] = json!("holds"));
    rejects(&valid, "barb-start", |it| drop(rows(it, "barb").remove(0)));
    rejects(&valid, "barb-start", |it| rows(it, "barb").clear());
    rejects(&valid, "barb-step", |it| drop(rows(it, "barb").remove(1)));
    rejects(&valid, "barb-absent", |it| drop(rows(it, "barb").pop()));
    is_rejected(&barb("k.m", "k", &["m"]), "barb-step");
    for [attacker, defender] in [["a(X)", "a[0]"], ["'a<0>", "a(X) | b[0]"], ["m | n", "m"]] {
        accepts(&barb(attacker, defender, &[]));
    }
    for [attacker, defender] in [
        ["tau", "0"],
        ["m", "'a<m> | a(X).X"],
        ["'a<0>", "tau.a[0]"],
        ["a[0]", "tau.'a<0>"],
        ["a(X)", "tau.a(Y)"],
    ] {
        is_rejected(&barb(attacker, defender, &[]), "barb-absent");
    }
}

#[test]
fn a_chained_closure_joins_the_open_terms_themselves() {
    let (_, valid) = howe("--terms terms", &[("terms", "!m.m\n!m\nX + X")]);
    rejects(&valid, "claim-verdict", |it| it["claim"]["verdict"] = json!("unknown"));
    rejects(&valid, "howe-base", |it| it["claim"]["fragment"]["relation"] = json!([]));
    rejects(&valid, "howe-base", |it| {
        rows(it, "chained-closure/closure/pairs")
            .push(json!({"terms": [0, 0], "delay": 0, "rounds": null}));
    });
    // The pair of `X + X` and `X` gives way to its instance.
    rejects(&valid, "class-member", |it| {
        let mut tables = Tables::of(it);
        let [open, closed] = [["X + X", "X"], ["$0.$1 + $0.$1", "$0.$1"]]
            .map(|pair| pair.map(|term| tables.term(term)));
        let pairs = rows(it, "chained-closure/chain/base/pairs");
        *pairs
            .iter_mut()
            .find(|pair| pair.as_array().unwrap().contains(&json!(open[0])))
            .unwrap() = json!(closed);
        *it = tables.certificate(&it["claim"], it["evidence"]["passivation"]["argument"].clone());
    });
}

#[test]
fn what_is_trusted_is_read_off_the_rules() {
    let lines = ["pair: m | m = m.m", "weak: tau.m = m", "game: tau.m = m"];
    let [hop, hopi] = ["hop", "hopi"].map(|it| sentence(&chain(it, "weakly tau.m = m", &lines)));
    assert!(hop.ends_with("congruence, weak bisimulation up to strong bisimilarity"), "{hop}");
    assert!(hopi.contains("congruence, that complementary moves"), "{hopi}");
}
