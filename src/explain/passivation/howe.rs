//! Tells Howe's closure on a fragment: its classes, and its derivations as trees.

use std::fmt::Write as _;

use super::strategy::Story;
use super::words::rest;
use crate::cert::claim::Verdict;
use crate::cert::passivation::{
    Attack, ClassId, Closure, Evidence, Fragment, Inference, InferenceId, Lemma, Members, Rule,
};
use crate::cert::sentence::{count, mention};
use crate::check::passivation::closure;
use crate::error::Result;
use crate::explain::Summary;
use crate::export::View;
use crate::prove::deeply;
use crate::prove::passivation::arena::{Arena, stop};
use crate::prove::passivation::closure::Derivation;
use crate::prove::passivation::fragment::Enumeration;
use crate::prove::passivation::given::{Given, Simulation};
use crate::prove::passivation::howe::gaps;
use crate::prove::passivation::ledger::Ledger;
use crate::prove::passivation::store::Bounded;
use crate::syntax::ids::{HashSet, Id, ids};
use crate::syntax::passivation::{HOLE, Node, NodeId, Operator, Role, Terms, parse};
use crate::syntax::source::Source;

/// The members of each class.
fn members(closure: &Closure) -> Vec<Vec<NodeId>> {
    let mut members: Vec<Vec<NodeId>> = Vec::new();
    for (term, class) in ids(closure.classes.len()).zip(&closure.classes) {
        members.resize(members.len().max(class.index() + 1), Vec::new());
        members[class.index()].push(term);
    }
    members
}

fn with_counts(mut summary: Summary, terms: u64, pairs: u64) -> Summary {
    summary.fields.insert("terms".to_owned(), terms.into());
    summary.fields.insert("pairs".to_owned(), pairs.into());
    summary
}

pub fn closure_summary(view: &View, evidence: &Evidence, found: &Closure) -> Result<Summary> {
    let (members, closure) =
        (members(found), closure::Closure::new(&found.classes, &found.derivation));
    let related = ids(found.classes.len()).flat_map(|term| closure.above(term));
    let pairs: u64 = related.map(|&class| members[class].len() as u64).sum();
    let added = pairs - members.iter().map(|class| (class.len() as u64).pow(2)).sum::<u64>();
    let mut summary = Summary::default();
    summary.notes.push(format!(
        "{} in {} {}; the closure has {}, and adds {}",
        count(found.classes.len(), "term"),
        members.len(),
        if members.len() == 1 { "class" } else { "classes" },
        count(pairs, "pair"),
        if added == 0 { "none".to_owned() } else { format!("{added} with an open term") },
    ));
    summary.notes.extend(missing_lemmas(view, evidence, found)?);
    if view.cx.claim.verdict == Verdict::Unknown {
        summary.reason = Some("some terms are alike only as far as the tests can tell".to_owned());
    }
    Ok(with_counts(summary, found.classes.len() as u64, pairs))
}

/// Why the claim lacks a lemma.
fn missing_lemmas(view: &View, evidence: &Evidence, found: &Closure) -> Result<Vec<String>> {
    let (claim, mut notes) = (view.cx.claim, Vec::new());
    let lacks = |lemma| !claim.lemmas.contains(&lemma);
    if lacks(Lemma::Substitutive) || lacks(Lemma::Symmetric) {
        let terms = Ledger::of(evidence).terms;
        for (lemma, gap) in gaps(super::bisimilarity(view).calculus, evidence, view.cx.limits)? {
            let Some([left, right]) = gap.map(|gap| gap.map(|term| mention(&terms.print(term))))
            else {
                continue;
            };
            notes.push(format!(
                "not {lemma} within the fragment: nothing leads from {left} to {right}"
            ));
        }
    }
    if let Some(Fragment { relation: Some(pairs), .. }) = &claim.fragment
        && lacks(Lemma::Simulation)
    {
        let mut arena = super::arena(view, evidence)?;
        let given = Given::read(&mut arena, pairs)?;
        let terms: Bounded<Vec<_>> =
            ids(found.classes.len()).map(|term| arena.process(term)).collect();
        match terms.and_then(|terms| given.simulation(&mut arena, &terms)) {
            Ok(Simulation::Holds(_)) => {}
            Ok(Simulation::Unanswered(pair)) => {
                let [left, right] = pair.map(|process| mention(&arena.print(process)));
                notes.push(format!("first moves are not shown to be answered: no answer of {right} was found to a move of {left}"));
            }
            Err(bound) => notes.push(format!(
                "first moves are not shown to be answered: {}",
                stop(bound, view.cx.limits)
            )),
        }
    }
    Ok(notes)
}

fn has_variable(terms: &Terms, pair: [NodeId; 2]) -> bool {
    let has = terms.table(|Node(operator, operands), has: &[bool]| {
        matches!(operator, Operator::Variable(_)) || operands.iter().any(|&operand| has[operand])
    });
    pair.iter().any(|&term| has[term])
}

pub fn counterexample_summary(
    view: &View,
    evidence: &Evidence,
    derivation: &[Inference],
) -> Result<Summary> {
    let (Some(fragment), Some(last)) = (&view.cx.claim.fragment, derivation.last()) else {
        return Ok(Summary::default());
    };
    let mut terms = Ledger::of(evidence).terms;
    let (context, inner) = context(&mut terms, derivation, last);
    let say = |term| mention(&terms.print(term));
    let ([left, right], [p, q]) = (last.terms.map(say), inner.terms.map(say));
    let (base, relates) = if fragment.relation.is_some() {
        ("the given relation", "related")
    } else if super::bisimilarity(view).weak && has_variable(&terms, inner.terms) {
        // Weakly, terms that agree on triggers may differ on other instances.
        ("the comparison by triggers", "alike on triggers")
    } else {
        ("bisimilarity", "bisimilar")
    };
    let mut summary = Summary::because(match inner.rule {
        Rule::Base => format!(
            "{base} is no congruence: {p} and {q} are {relates}, but in the context {} they give \
             {left} and {right}, which are not",
            say(context)
        ),
        _ => format!("the closure relates {left} to {right}, and {base} does not"),
    });
    let printed = |pair: [NodeId; 2]| pair.map(|term| terms.print(term)).to_vec();
    summary.fields.insert("counterexample".to_owned(), printed(last.terms).into());
    if matches!(inner.rule, Rule::Base) {
        summary.fields.insert("pair".to_owned(), printed(inner.terms).into());
        summary.fields.insert("context".to_owned(), terms.print(context).into());
    }
    let mut all = Terms::default();
    let size = match &fragment.members {
        Members::All(grammar) => Enumeration::new(fragment.calculus, grammar, &mut all)
            .count(grammar.size, u64::from(u32::MAX)),
        Members::Subterms(texts) => {
            for text in texts {
                parse(
                    &Source::new("a term", text),
                    fragment.calculus,
                    Role::Open,
                    &mut all,
                    view.cx.limits,
                )?;
            }
            all.nodes.len() as u64
        }
    };
    Ok(with_counts(summary, size, derivation.len() as u64))
}

/// The largest context that both sides of a row share, and the row for what is in its hole.
fn context<'a>(
    terms: &mut Terms,
    rows: &'a [Inference],
    row: &'a Inference,
) -> (NodeId, &'a Inference) {
    if let Rule::Operator(premises) = &row.rule {
        let mut differing =
            premises.iter().enumerate().filter(|&(_, &it)| rows[it].terms[0] != rows[it].terms[1]);
        if let (Some((index, &premise)), None) = (differing.next(), differing.next()) {
            let Node(operator, mut operands) = terms.nodes[row.terms[0]].clone();
            let (hole, inner) = deeply(|| context(terms, rows, &rows[premise]));
            operands[index] = hole;
            return (terms.add(operator, operands), inner);
        }
    }
    let hole = terms.symbol(HOLE);
    (terms.add(Operator::Variable(hole), []), row)
}

pub fn counterexample(
    arena: &mut Arena,
    derivation: &[Inference],
    strategy: &[Attack],
    shown: usize,
) -> Result<String> {
    let Some(last) = derivation.last() else { return Ok(String::new()) };
    let mut text = "The closure has this derivation:\n".to_owned();
    tree(&arena.ledger.terms, derivation, InferenceId::new(derivation.len() - 1), &mut text);
    if strategy.is_empty() {
        return Ok(text + "\nThe given relation does not have its conclusion.\n");
    }
    let [left, right] =
        last.terms.map(|term| arena.process(term).map_err(|bound| stop(bound, arena.limits)));
    text += "\nIts two sides are not bisimilar. ";
    Ok(text + &Story::replay(arena, strategy, [left?, right?])?.tell(shown))
}

pub fn closure(evidence: &Evidence, closure: &Closure, shown: usize) -> String {
    let (terms, members) = (Ledger::of(evidence).terms, members(closure));
    let mut text = "The classes of the base relation:\n".to_owned();
    for class in members.iter().take(shown) {
        let listed: Vec<String> =
            class.iter().take(shown.div_ceil(8)).map(|&term| terms.print(term)).collect();
        let more = if listed.len() < class.len() {
            format!("  ~  ... ({} in all)", class.len())
        } else {
            String::new()
        };
        let _ = writeln!(text, "  {}{more}", listed.join("  ~  "));
    }
    text += &rest(members.len(), shown);
    let is_added = |&row: &InferenceId| {
        let [left, right] = closure.derivation[row].terms;
        closure.classes[left] != closure.classes[right]
    };
    let added: Vec<InferenceId> = ids(closure.derivation.len()).filter(is_added).collect();
    if added.is_empty() {
        text += "\nEvery operator preserves these classes, so the closure adds nothing to them.\n";
        if let Some(pair) = example(&terms, closure, &members) {
            let mut derivation = Derivation::default();
            let root = by_operators(&terms, &closure.classes, pair, &mut derivation);
            text += "This derivation, for one, ends in a pair that the base has already:\n";
            tree(&terms, &derivation.rows, root, &mut text);
        }
    } else {
        text += "\nThe closure also relates each of these terms to the whole class of the other:\n";
        let shown = shown.div_ceil(3);
        added.iter().take(shown).for_each(|&row| tree(&terms, &closure.derivation, row, &mut text));
        text += &rest(added.len(), shown);
    }
    let is_compound = |&row: &InferenceId| !matches!(closure.targets[row].rule, Rule::Base);
    let targets: Vec<InferenceId> = ids(closure.targets.len()).filter(is_compound).collect();
    if !targets.is_empty() {
        text += "\nMoves and their answers lead to the base relation, or to these pairs:\n";
        targets.iter().take(shown).for_each(|&row| tree(&terms, &closure.targets, row, &mut text));
        text += &rest(targets.len(), shown);
    }
    text
}

/// Whether two terms apply one operator to operands of the same classes.
fn correspond(terms: &Terms, classes: &[ClassId], pair: [NodeId; 2]) -> bool {
    let [Node(first, lefts), Node(second, rights)] = pair.map(|term| &terms.nodes[term]);
    first == second && lefts.iter().zip(rights).all(|(&p, &q)| classes[p] == classes[q])
}

/// Two terms of one class that correspond, as late in the fragment as there are any.
fn example(terms: &Terms, closure: &Closure, members: &[Vec<NodeId>]) -> Option<[NodeId; 2]> {
    let neighbours =
        members.iter().flat_map(|class| class.windows(2).map(|pair| [pair[1], pair[0]]));
    neighbours.filter(|&pair| correspond(terms, &closure.classes, pair)).max()
}

/// Derives a pair of the base by the rule for operators, as far down as that applies.
fn by_operators(
    terms: &Terms,
    classes: &[ClassId],
    pair: [NodeId; 2],
    derivation: &mut Derivation,
) -> InferenceId {
    if pair[0] == pair[1] || !correspond(terms, classes, pair) {
        return derivation.add(pair, Rule::Base);
    }
    let operands = terms.nodes[pair[0]].1.iter().zip(&terms.nodes[pair[1]].1);
    let premise = |(&p, &q)| deeply(|| by_operators(terms, classes, [p, q], derivation));
    let premises = operands.map(premise).collect();
    derivation.add(pair, Rule::Operator(premises))
}

/// A derivation with its premises below it. One that has been told is not told again.
fn tree(terms: &Terms, rows: &[Inference], root: InferenceId, text: &mut String) {
    let (mut todo, mut told) = (vec![(root, "  ".to_owned(), "  ".to_owned())], HashSet::default());
    while let Some((row, branch, indent)) = todo.pop() {
        let Inference { terms: [left, right], rule } = &rows[row];
        let (reason, premises) = match rule {
            Rule::Base => ("base".to_owned(), &[][..]),
            _ if !told.insert(row) => ("as above".to_owned(), &[][..]),
            Rule::Operator(premises) => ("operator".to_owned(), &premises[..]),
            Rule::Compose(premise) => {
                let middle = terms.print(rows[*premise].terms[1]);
                (
                    format!("composition: the base relates {middle} to the right side"),
                    std::slice::from_ref(premise),
                )
            }
        };
        let _ = writeln!(
            text,
            "{branch}{}  R•  {}    ({reason})",
            terms.print(*left),
            terms.print(*right)
        );
        for (index, &premise) in premises.iter().enumerate().rev() {
            let (fork, line) =
                if index + 1 == premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            todo.push((premise, format!("{indent}{fork}"), format!("{indent}{line}")));
        }
    }
}
