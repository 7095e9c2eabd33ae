//! Which terms a fragment has.

use super::table::Table;
use crate::cert::passivation::{Construct, Grammar, Members};
use crate::error::{Result, ensure};
use crate::syntax::ids::{HashSet, ids};
use crate::syntax::passivation::{
    Calculus, Node, NodeId, Operator, Role, Symbol, is_name, is_variable,
};
use crate::syntax::source::Source;

/// For each term of the table, whether it is in the fragment.
pub fn membership(table: &mut Table, members: &Members) -> Result<Vec<bool>> {
    match members {
        Members::All(grammar) => {
            let operators = operators(table, grammar)?;
            let sizes = table.terms.sizes();
            Ok(table.terms.table(|Node(operator, operands), inside: &[bool]| {
                sizes[inside.len()] <= grammar.size
                    && operators.contains(operator)
                    && operands.len() == operator.arity()
                    && operands.iter().all(|&operand| inside[operand])
            }))
        }
        Members::Subterms(texts) => {
            let read = |text| table.read(&Source::new("a term of the fragment", text), Role::Open);
            let listed = texts.iter().map(read).collect::<Result<Vec<NodeId>>>()?;
            let mut inside = vec![false; table.terms.nodes.len()];
            listed.into_iter().for_each(|term| inside[term] = true);
            for term in ids::<NodeId>(inside.len()).rev() {
                for &operand in &table.terms.nodes[term].1 {
                    inside[operand] |= inside[term];
                }
            }
            Ok(inside)
        }
    }
}

/// Confirms that the first `count` terms of the table are the fragment.
pub fn exactly(table: &mut Table, members: &Members, count: usize) -> Result<()> {
    let inside = membership(table, members)?;
    ensure!(count <= inside.len(), "fragment-member", "there are more classes than terms");
    for (term, &is_inside) in inside.iter().enumerate() {
        ensure!(
            is_inside || term >= count,
            "fragment-member",
            "term {term} is not in the fragment"
        );
        ensure!(!is_inside || term < count, "fragment-complete", "term {term} has no class");
    }
    let Members::All(grammar) = members else { return Ok(()) };
    // By induction on size, each term is listed if each operator on listed operands is.
    let sizes = table.terms.sizes();
    let mut terms: Vec<(u32, NodeId)> = sizes.into_iter().zip(ids(count)).collect();
    terms.sort_unstable();
    let up_to = |room: u32| terms.iter().take_while(move |&&(size, _)| size <= room);
    let Some(room) = grammar.size.checked_sub(1) else { return Ok(()) };
    for operator in operators(table, grammar)? {
        // The table has it, and so, as above, among its first `count`.
        let listed =
            |operands: Vec<NodeId>| table.terms.nodes.find(&Node(operator, operands)).is_some();
        let is_complete = match operator.arity() {
            0 => listed(Vec::new()),
            1 => up_to(room).all(|&(_, operand)| listed(vec![operand])),
            _ => up_to(room).all(|&(size, left)| {
                up_to(room - size).all(|&(_, right)| listed(vec![left, right]))
            }),
        };
        ensure!(is_complete, "fragment-complete", "a term of the fragment is left out");
    }
    Ok(())
}

fn operators(table: &mut Table, grammar: &Grammar) -> Result<HashSet<Operator>> {
    let Grammar { channels, names, variables, without, .. } = grammar;
    ensure!(
        channels.iter().chain(names).all(|word| is_name(word))
            && variables.iter().all(|word| is_variable(word)),
        "claim-field",
        "the fragment has an ill-formed name or variable"
    );
    table.processes.budget.spend(channels.len().saturating_mul(variables.len()))?;
    let [channels, names, variables] = [channels, names, variables]
        .map(|words| words.iter().map(|word| table.terms.symbol(word)).collect::<Vec<Symbol>>());
    let mut operators = HashSet::from_iter([Operator::Nil]);
    operators.extend(variables.iter().map(|&x| Operator::Variable(x)));
    let mut allow = |construct: Construct, operator: Operator| {
        operators.extend((!without.contains(&construct)).then_some(operator));
    };
    allow(Construct::Tau, Operator::Tau);
    allow(Construct::Replication, Operator::Bang);
    allow(Construct::Parallel, Operator::Par);
    for &m in &names {
        allow(Construct::Prefix, Operator::Prefix(m));
        allow(Construct::Prefix, Operator::Coprefix(m));
    }
    for &a in &channels {
        allow(Construct::Output, Operator::Output(a));
        allow(Construct::Locality, Operator::Locality(a));
        variables.iter().for_each(|&x| allow(Construct::Input, Operator::Input(a, x)));
    }
    match table.calculus {
        Calculus::Hop => allow(Construct::Sum, Operator::Sum),
        Calculus::Hopi => (names.iter().chain(&channels))
            .for_each(|&x| allow(Construct::Restriction, Operator::New(x))),
    }
    Ok(operators)
}
