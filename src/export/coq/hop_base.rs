//! A base for strong HOP. Coq derives the steps of its open pairs itself.

use super::folder::{Fact, Folder, refuse};
use super::passivation::TermWriter;
use crate::cert::congruence::{Base, Row};
use crate::cert::passivation::{Evidence, Reason};
use crate::error::Result;
use crate::prove::replay::{Arena, stop};
use crate::syntax::passivation::{NodeId, Operator, is_variable};

/// The subjects have been defined as `t` and `u`.
pub fn export(
    folder: &mut Folder,
    arena: &mut Arena,
    evidence: &Evidence,
    base: &Base<NodeId, Reason>,
) -> Result<Fact> {
    if arena.weak {
        return refuse("a weak claim that rests on a chain");
    } else if evidence.terms.iter().any(|term| matches!(term.0, Operator::Trigger(_))) {
        return refuse("a base with triggers");
    }
    let mut fresh = Vec::new();
    for pair in &base.pairs {
        let [left, right] =
            pair.map(|term| arena.process(term).map_err(|bound| stop(bound, arena.limits)));
        fresh.push(arena.fresh('X', 2, &[left?, right?]));
    }
    let terms = &arena.ledger.terms;
    let (mut writer, mut pairs, mut rows) =
        (TermWriter::new(&mut folder.evidence, "base", terms), Vec::new(), Vec::new());
    for (pair, fresh) in base.pairs.iter().zip(fresh) {
        let [t, u] = pair.map(|term| writer.term(term));
        pairs.push(format!("({t}, {u}, ({}, {}))", fresh[0], fresh[1]));
    }
    for &Row { terms: pair, rule } in &base.rows {
        let [t, u] = pair.map(|term| writer.term(term));
        rows.push(match rule {
            Reason::Operator => format!("ByOperator {t} {u}"),
            Reason::Swap(x, y) if is_variable(&terms.symbols[x]) => {
                format!("BySwap {x} {y} {t} {u}")
            }
            _ => return refuse("a base that exchanges two names"),
        });
    }
    let pairs = folder.evidence.table("pairs", "term * term * (N * N)", pairs);
    let rows = folder.evidence.table("rows", "row", rows);
    let statement = "normal_bisimilar Strongly t u";
    let arguments = [&*pairs, &rows, "t", "u"];
    Ok(folder.fact("confirmed", statement, "HopBaseCheck.bisimilar_by_base", &arguments))
}
