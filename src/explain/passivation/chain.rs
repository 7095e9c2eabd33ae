//! Tells a chain, and a silent path to a move that has no answer.

use std::fmt::Write as _;

use super::words::rest;
use crate::cert::passivation::{Chain, Evidence, Link, Reason};
use crate::cert::sentence::{count, mention};
use crate::error::Result;
use crate::export::View;
use crate::prove::passivation::arena::stop;
use crate::prove::passivation::ledger::Ledger;
use crate::prove::passivation::store::{Head, Name};
use crate::syntax::passivation::NodeId;

pub fn tell(evidence: &Evidence, chain: &Chain, shown: usize) -> String {
    let Chain { base, pairs, products, links } = chain;
    let (terms, mut text) = (Ledger::of(evidence).terms, String::new());
    let join = |[left, right]: [NodeId; 2], sign: &str| {
        format!("{}  {sign}  {}", terms.print(left), terms.print(right))
    };
    let mut section = |title: &str, rows: usize, row: &dyn Fn(usize) -> String| {
        if rows > 0 {
            let _ = writeln!(text, "{title}:");
            text.extend((0..rows.min(shown)).map(|index| format!("  {}\n", row(index))));
            text += &rest(rows, shown);
        }
    };
    section(
        "Each move of these pairs has an answer, and the pairs and equations join the targets",
        base.pairs.len(),
        &|index| join(base.pairs[index], "~"),
    );
    section(
        "These equations follow from the pairs and from those above",
        base.rows.len(),
        &|index| {
            let reason = match base.rows[index].rule {
                Reason::Operator => "one operator".to_owned(),
                Reason::Swap(x, y) => {
                    format!("exchange {} and {}", terms.symbols[x], terms.symbols[y])
                }
                Reason::Commute => "restrictions commute".to_owned(),
                Reason::Transparent => "a private locality".to_owned(),
            };
            format!("{}    ({reason})", join(base.rows[index].terms, "="))
        },
    );
    section(
        "Each move of these pairs has a weak answer that leads to related processes",
        pairs.len(),
        &|index| join(pairs[index].terms, "≈"),
    );
    section("Related pairs may be composed in these ways", products.len(), &|index| {
        let factors = products[index].iter().map(|&factor| join(factor, "≈"));
        factors.collect::<Vec<_>>().join("    with    ")
    });
    section("These links relate whole terms", links.len(), &|index| match links[index] {
        Link::Erasure(ends) => format!("{}    (erase each tau)", join(ends, "≈")),
        Link::Game(ends) => format!("{}    (the weak game)", join(ends, "≈")),
    });
    if text.is_empty() { "The terms have the same normal form.\n".to_owned() } else { text }
}

/// Why the end of a silent path has a move without an answer.
pub fn barb(view: &View, evidence: &Evidence, path: &[NodeId]) -> Result<String> {
    let mut arena = super::arena(view, evidence)?;
    let subjects = super::start(view, &mut arena)?;
    let stop = |bound| stop(bound, view.cx.limits);
    let [first, last] = [0, path.len() - 1].map(|index| arena.process(path[index]).map_err(stop));
    let (first, last) = (first?, last?);
    let defender = subjects[usize::from(subjects[0] == first)];
    let (barbs, answered) = (arena.barbs(last).map_err(stop)?, arena.prefixes(defender));
    let symbols = &arena.ledger.terms.symbols;
    let action = match barbs.into_iter().find(|barb| !answered.contains(barb)) {
        Some(Head::Prefix(Name::Free(m))) => format!("do {}", symbols[m]),
        Some(Head::Coprefix(Name::Free(m))) => format!("do '{}", symbols[m]),
        Some(Head::Input(Name::Free(a), ())) => format!("receive on {}", symbols[a]),
        Some(Head::Output(Name::Free(a))) => format!("send on {}", symbols[a]),
        _ => "move".to_owned(),
    };
    let [attacker, defender] = [first, defender].map(|process| mention(&arena.print(process)));
    let steps = count(path.len() - 1, "silent step");
    Ok(format!("after {steps}, {attacker} can {action}, and no part of {defender} ever can"))
}

pub fn path(evidence: &Evidence, path: &[NodeId], shown: usize) -> String {
    let (terms, mut text) =
        (Ledger::of(evidence).terms, "The attacker's silent path:\n".to_owned());
    text.extend(path.iter().take(shown).map(|&term| format!("  {}\n", terms.print(term))));
    text + &rest(path.len(), shown)
}
