//! The claims `lee` and `readback`.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use super::common::Pair;
use super::equiv;
use super::expression::Expression;
use super::net::{ACCEPTS, Net, place};
use super::package::{KERNEL, Package, refuse};
use super::set::Set;
use super::subject::Subject;
use crate::cert::claim::Equivalence::{Isomorphism, Strong};
use crate::cert::loops::Evidence;
use crate::error::Result;
use crate::prove::replay::{Attachments, component_numbers};
use crate::syntax::graph::{Graph, Rows, Step};
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::relabelling::Relabelling;
use crate::syntax::term::Language;

pub fn readback(package: &mut Package, evidence: &Evidence) -> Result<()> {
    let subject = Subject::new(package, 0)?;
    match evidence {
        Evidence::Inexpressible { collapse, .. } if !package.view.cx.claim.any => {
            let q = equiv::collapse(package, &subject, Strong, collapse)?;
            decide(package, &q);
        }
        Evidence::Exact { collapse, .. } => {
            let result = expresses(package, &subject)?;
            let q = equiv::collapse(package, &subject, Strong, collapse)?;
            Pair::new(&q, &result).equiv(package, Isomorphism, true)?;
        }
        _ if package.view.cx.claim.result.is_some() => drop(expresses(package, &subject)?),
        _ => return refuse("a `readback --any` that fails"),
    }
    Ok(())
}

pub fn result(package: &mut Package) -> Result<Expression> {
    let cx = package.view.cx;
    Expression::define(
        package,
        "r",
        &cx.result(&[Language::Rx])?,
        &format!("the result, {}", cx.claim.result_mention()),
    )
}

pub fn state_class(package: &mut Package) {
    if !package.view.cx.claim.any {
        package.state("r.underStarOneFree", KERNEL);
    }
}

/// States what every readback claims, and returns the result's compact graph. The plain one is never
/// listed: it can be exponentially larger.
pub fn expresses(package: &mut Package, subject: &Subject) -> Result<Subject> {
    let compact = result(package)?.subject(package, true, None, Relabelling::default())?;
    let same = Pair::new(subject, &compact).equivalent(package, Strong)?;
    let proof = format!("{same}.trans r.compact_bisimilar.symm");
    package.state(format!("Equivalent .strong {} r.process", subject.process), proof);
    state_class(package);
    Ok(compact)
}

/// States that LEE holds, or that it fails.
pub fn decide(package: &mut Package, subject: &Subject) {
    package.import("Loops");
    let (net, attachments) = (&subject.net, Attachments::new(&subject.graph, &[]));
    let tree = search([subject.start()], |state| targets(net, state).collect());
    let [parent, depth] = [0, 1].map(|field| {
        let numbers =
            (0..net.rows.len()).map(|state| tree.get(&state).map_or(0, |found| found[field]));
        package.evidence.numbers(["parent", "depth"][field], numbers)
    });
    let (statement, theorem) = if attachments.is_complete() {
        let order = eliminations(package, subject, &attachments.levels);
        (format!("LEE {}", subject.process), format!("lee {parent} {depth} {order}"))
    } else {
        let ways = ways(package, net, &attachments);
        (format!("¬ LEE {}", subject.process), format!("stuck {parent} {depth} {ways}"))
    };
    let proof = package.lemma(
        "loops",
        &statement,
        format!("Check.{theorem} {} {KERNEL} {KERNEL}", subject.shape),
    );
    package.state(statement, proof);
}

fn targets(net: &Net, state: usize) -> impl Iterator<Item = usize> {
    net.rows[state].iter().filter(|&&step| step != ACCEPTS).map(|step| step[1])
}

/// Breadth first: for each state that is found, its parent and its depth, from 1. A start is its own parent.
fn search(
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Vec<usize>,
) -> BTreeMap<usize, [usize; 2]> {
    let mut found = BTreeMap::new();
    let mut todo = VecDeque::from_iter(starts.into_iter().map(|start| (start, [start, 1])));
    while let Some((state, place @ [_, depth])) = todo.pop_front() {
        if let Entry::Vacant(entry) = found.entry(state) {
            entry.insert(place);
            todo.extend(next(state).into_iter().map(|target| (target, [state, depth + 1])));
        }
    }
    found
}

/// Defines the `Eliminations` of a layered witness: its loops, from the lowest level up.
fn eliminations(
    package: &mut Package,
    Subject { net, graph, .. }: &Subject,
    levels: &[u32],
) -> String {
    let levelled = |state| graph.steps(state).iter().zip(&levels[graph.rows.range(state)]);
    let body = Rows::build(graph.state_count(), |state, row| {
        let steps = levelled(state).filter(|&(_, &level)| level == 0);
        row.extend(steps.map(|(&step, _)| Step { label: LabelId(0), ..step }));
    });
    let body = Graph {
        labels: vec![TAU.to_owned()],
        ..graph.with_rows(body, graph.accepting.clone(), graph.start)
    };
    let mut loops: BTreeMap<(u32, usize), Vec<[usize; 2]>> = BTreeMap::new();
    for state in graph.states() {
        for (step, &level) in levelled(state).filter(|&(_, &level)| level > 0) {
            let step = [package.code(&graph.labels[step.label]), place(step.target)];
            loops.entry((level, place(state))).or_default().push(step);
        }
    }
    let next = |state: usize| body.steps(Id::new(state - 1)).iter().map(|step| place(step.target));
    let (mut heads, mut insides, mut rounds) = (vec![0], vec![Set::default()], vec![Vec::new()]);
    let mut turns = HashMap::default();
    for ((_, head), entries) in loops {
        turns.extend(entries.iter().map(|&step| ((head, step), heads.len())));
        let goes_on = |state| if state == head { Vec::new() } else { next(state).collect() };
        let tree = search(entries.iter().map(|step| step[1]), goes_on);
        let parent =
            |state: &usize| tree.get(state).map(|found| found[0]).filter(|parent| parent != state);
        let mut round = Vec::from_iter(std::iter::successors(parent(&head), parent));
        round.reverse();
        heads.push(head);
        insides.push(tree.into_keys().filter(|&state| state != head).collect());
        rounds.push(round);
    }
    let turn = |(state, row): (usize, &Vec<[usize; 2]>)| {
        row.iter().map(|&step| turns.get(&(state, step)).copied().unwrap_or(0)).collect()
    };
    let (script, count) = (&mut package.evidence, heads.len() - 1);
    let levels = script.lists("levels", &Vec::from_iter(net.rows.iter().enumerate().map(turn)));
    let heights = component_numbers(&body).into_iter().map(|height| height as usize);
    let heights = script.numbers("height", [0].into_iter().chain(heights));
    let tables = [
        script.numbers("head", heads),
        script.sets("inside", &insides),
        script.lists("round", &rounds),
    ];
    let body =
        format!("⟨{count}, levelIn {} {levels}, {heights}, {}⟩", net.name, tables.join(", "));
    script.fresh("order", "Eliminations", body)
}

/// Each state's home, which is the stuck root of its tree or else 0; its rank; and one stuck state.
fn ways(
    package: &mut Package,
    net: &Net,
    Attachments { order, parents, .. }: &Attachments,
) -> String {
    let count = net.rows.len();
    let mut homes = Vec::from_iter((0..count).chain([0; 2]));
    order.iter().rev().for_each(|&state| homes[place(state)] = homes[place(parents[state])]);
    let mut sources = vec![Vec::new(); count];
    for state in 1..count {
        targets(net, state)
            .filter(|&t| homes[t] == homes[state])
            .for_each(|t| sources[t].push(state));
    }
    let is_end = |&state: &usize| {
        homes[state] == state || homes[state] == 0 && net.rows[state].contains(&ACCEPTS)
    };
    let tree = search((1..count).filter(is_end), |state| sources[state].clone());
    let ranks = package
        .evidence
        .numbers("rank", (0..count).map(|state| tree.get(&state).map_or(0, |found| found[1])));
    let stuck = (1..count).find(|&state| homes[state] == state).unwrap_or(0);
    format!("{} {ranks} {stuck}", package.evidence.numbers("home", homes))
}
