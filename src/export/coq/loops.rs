//! The claims `lee`, `readback` and `compact`.

use std::borrow::Cow;

use super::expression::Expression;
use super::folder::{Fact, Folder};
use super::relation::Respected;
use super::subject::Subject;
use super::{equiv, peeling, quotient};
use crate::cert::claim::Equivalence::{Isomorphism, Strong};
use crate::cert::loops::Evidence;
use crate::check::forest::Forest;
use crate::check::{self, Context};
use crate::error::Result;
use crate::prove::replay::component_numbers;
use crate::syntax::graph::{Graph, Rows, StateId, Step};
use crate::syntax::ids::Id;
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::term::Language;

pub fn export(folder: &mut Folder, cx: &Context, evidence: &Evidence) -> Result<Fact> {
    let subject = |folder: &mut Folder| Subject::numbered(folder, cx, 0);
    match evidence {
        Evidence::Witness(levels) => {
            let subject = subject(folder)?;
            folder.import("Loops");
            let heights = heights(folder, &subject.graph, levels);
            let levels = folder.evidence.table("levels", "N", levels);
            let statement = format!("LEE {0} /\\ has_layered_witness {0}", subject.link.process);
            let arguments = [&subject.listing, &levels, subject.isomorphic()?, &heights];
            Ok(folder.fact("witnessed", statement, "WitnessCheck.has_LEE", &arguments))
        }
        Evidence::Stuck(attached) => {
            let subject = subject(folder)?;
            stuck(folder, &subject, attached)
        }
        Evidence::Audited { bijection, .. } | Evidence::Faulty { bijection } => {
            let sides = [&subject(folder)?, &labelled(folder, cx)?];
            let mut facts = vec![equiv::isomorphic(folder, sides, bijection)?];
            facts.extend(audit(folder, cx)?);
            Ok(Fact::all(facts))
        }
        Evidence::Foreign(different) => {
            let sides = [&subject(folder)?, &labelled(folder, cx)?];
            equiv::different(folder, cx, sides, Isomorphism, different).map(Fact::all)
        }
        Evidence::Readback { blocks } => {
            let (subject, result) = (subject(folder)?, Readback::new(folder, cx)?);
            let bisimilar = equiv::bisimilar(folder, [&subject, &result.compact], blocks)?;
            Ok(Fact::all(result.expresses(folder, &subject, &bisimilar.proof)))
        }
        Evidence::Exact { collapse, bijection } => {
            let (subject, result) = (subject(folder)?, Readback::new(folder, cx)?);
            let (q, [onto, minimal]) = quotient::collapse(folder, cx, &subject, Strong, collapse)?;
            let exact = equiv::isomorphic(folder, [&q, &result.compact], bijection)?;
            let back = folder.apply("ProcessFacts.isomorphic_bisimilar", &[&exact.proof]);
            let proof = folder.apply("ProcessFacts.bisimilar_trans", &[&onto.proof, &back]);
            let facts = result.expresses(folder, &subject, &proof);
            Ok(Fact::all(facts.into_iter().chain([onto, minimal, exact])))
        }
        Evidence::Inexpressible { collapse, stuck: attached } => {
            let subject = subject(folder)?;
            let (q, [onto, minimal]) = quotient::collapse(folder, cx, &subject, Strong, collapse)?;
            Ok(Fact::all([onto, minimal, stuck(folder, &q, attached)?]))
        }
        Evidence::Unpeeled { collapse, state } => peeling::unpeeled(folder, cx, collapse, *state),
        Evidence::Table { collapse, part, rows } => {
            peeling::tabled(folder, cx, collapse, part, rows)
        }
        Evidence::Compact(image) => compact(folder, cx, Some(image)),
        Evidence::StartNotReentered => compact(folder, cx, None),
    }
}

/// The claim's result, and its compact interpretation.
pub struct Readback {
    pub expression: Expression,
    pub compact: Subject<'static>,
    /// The claim says nothing of its class.
    any: bool,
}

impl Readback {
    pub fn new(folder: &mut Folder, cx: &Context) -> Result<Self> {
        let expression = result(folder, cx)?;
        let graph = check::loops::result_graph(cx)?;
        let compact = Subject::interpreting(folder, &expression, true, graph, cx.limits)?;
        Ok(Self { expression, compact, any: cx.claim.any })
    }

    /// What every readback claims, from a proof that the subject is bisimilar to the compact graph.
    /// The plain graph is never listed: it can be exponentially larger.
    pub fn expresses(&self, folder: &mut Folder, subject: &Subject, proof: &str) -> Vec<Fact> {
        let name = &self.expression.name;
        let plain = folder.apply("ExpressionFacts.compact_bisimilar", &[name]);
        let statement = format!("bisimilar {} (interpretation {name})", subject.link.process);
        let proof = folder.apply("ProcessFacts.bisimilar_trans", &[proof, &plain]);
        let class = (!self.any).then(|| self.expression.is_under_star_one_free(folder));
        [Fact::new(statement, proof)].into_iter().chain(class).collect()
    }
}

pub fn result(folder: &mut Folder, cx: &Context) -> Result<Expression> {
    folder.subjects.comment(&format!("[r] is the result, {}.", cx.claim.result_mention()));
    Expression::define(folder, "r", &cx.result(&[Language::Rx])?, cx.limits)
}

/// Numbers that fall along the body, as far as that has no cycle.
fn heights(folder: &mut Folder, graph: &Graph, levels: &[u32]) -> String {
    let rows = Rows::build(graph.state_count(), |state, row| {
        let steps = graph.steps(state).iter().zip(&levels[graph.rows.range(state)]);
        let body = steps.filter(|&(_, &level)| level == 0);
        row.extend(body.map(|(&step, _)| Step { label: LabelId(0), ..step }));
    });
    let body = graph.with_rows(rows, graph.accepting.clone(), graph.start);
    let numbers = component_numbers(&Graph { labels: vec![TAU.to_owned()], ..body });
    folder.evidence.table("heights", "N", numbers)
}

/// Each state's home is the stuck root of its tree, if that has one.
fn stuck(folder: &mut Folder, subject: &Subject, attached: &[StateId]) -> Result<Fact> {
    let (graph, count) = (&*subject.graph, subject.graph.state_count());
    let (exit, dead) = (StateId::new(count), StateId::new(count + 1));
    let mut forest = Forest::new(count + 2);
    for &state in attached {
        let mut roots = graph.steps(state).iter().map(|step| forest.root(step.target));
        let way = roots.find(|&root| root != state && root != dead);
        forest.attach(state, way.unwrap_or(if graph.accepting[state] { exit } else { dead }));
    }
    let homes = graph.states().map(|state| match forest.root(state) {
        root if root.index() < count => format!("Some {root}"),
        _ => "None".to_owned(),
    });
    let homes = folder.evidence.table("homes", "option N", homes);
    folder.import("Loops");
    let statement = format!("~ LEE {0} /\\ ~ has_layered_witness {0}", subject.link.process);
    Ok(folder.fact("stuck", statement, "StuckCheck.no_LEE", &[subject.isomorphic()?, &homes]))
}

/// The graph of the user's witness, as `w`.
fn labelled<'a>(folder: &mut Folder, cx: &Context<'a>) -> Result<Subject<'a>> {
    let mention = cx.claim.with_whole_digests(&cx.claim.subject(1));
    folder.subjects.comment(&format!("[w] is the reachable part of {mention}, numbered from 0."));
    Ok(Subject::listed(folder, "w", Cow::Borrowed(&check::loops::labelling(cx)?.graph)))
}

/// What the user's levels are, and what they are not.
fn audit(folder: &mut Folder, cx: &Context) -> Result<Vec<Fact>> {
    folder.import("Loops");
    let labelling = check::loops::labelling(cx)?;
    let levels = folder.subjects.table("w_levels", "N", &labelling.levels);
    let heights = heights(folder, &labelling.graph, &labelling.levels);
    let answers: &[(bool, bool)] = match cx.claim.layered {
        Some(true) => &[(true, true)],
        Some(false) => &[(false, true), (true, false)],
        None => &[(false, false)],
    };
    let fact = |&(layered, holds): &(bool, bool)| {
        let notion = if layered { "layered_witness" } else { "witness" };
        let (sign, theorem) =
            if holds { ("", "WitnessCheck.is_a") } else { ("~ ", "WitnessCheck.is_no") };
        let statement = format!("{sign}{notion} w (with_levels w {levels})");
        let arguments = ["w", &levels, &layered.to_string(), &heights];
        folder.fact(&format!("{notion}_decided"), statement, theorem, &arguments)
    };
    Ok(answers.iter().map(fact).collect())
}

/// Whether an expression's graph maps onto its compact graph.
fn compact(folder: &mut Folder, cx: &Context, image: Option<&[StateId]>) -> Result<Fact> {
    folder.subjects.comment(&cx.claim.subject(0));
    let expression = Expression::define(folder, "e", cx.term(0, &[Language::Rx])?, cx.limits)?;
    let [plain, compact] = check::loops::both_interpretations(cx)?;
    let plain = Subject::interpreting(folder, &expression, false, plain, cx.limits)?;
    let compact = Subject::interpreting(folder, &expression, true, compact, cx.limits)?;
    let (left, right) = (&*plain.listing, &*compact.listing);
    let statement = format!("functionally_bisimilar {left} {right}");
    let proof = match image {
        Some(image) => {
            let image = folder.evidence.table("image", "N", image);
            folder.checked("maps", statement, "MapCheck.functional", &[left, right, &image])
        }
        None => folder.checked(
            "lost",
            format!("~ {statement}"),
            "MapCheck.not_functional",
            &[left, right],
        ),
    };
    let (name, theorem) = ("functionally_bisimilar", "MapCheck.functional_respects");
    let respected = Respected { name, theorem, needs_isomorphism: true };
    respected.carry(folder, [&plain, &compact], image.is_some(), &proof)
}
