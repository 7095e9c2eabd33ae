//! Evidence as a person wants it: in a line, at length, and as a picture. One module per theory.

mod audit;
pub mod bisimulation;
mod loops;
pub mod milner;
mod modal;
mod passivation;
pub mod paths;
mod refinement;
pub mod report;
mod sharing;
mod values;

use serde_json::{Map, Value};

use crate::cert::bisimulation::{Different, Formula};
use crate::cert::sentence::SHOWN_CHARACTERS;
use crate::cert::subject::Subject;
use crate::cert::{self, Evidence};
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::export::formula::readable;
use crate::prove;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::graph_file::Input;
use crate::syntax::term::Language;

/// What is printed with a verdict. The claim's `result`, `size` and `system` are printed anyway.
#[derive(Default)]
pub struct Summary {
    /// Why the claim fails, or which bound was reached and the flag that raises it.
    pub reason: Option<String>,
    /// The reason is short and in plain words, so that no path would tell it better.
    is_worded: bool,
    /// Further fields for `--json`.
    pub fields: Map<String, Value>,
    /// Further lines for a person.
    pub notes: Vec<String>,
}

impl Summary {
    pub fn because(reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::default() }
    }

    /// The reason and the notes, as they are printed.
    pub fn text(&self) -> String {
        let reason = self.reason.iter().map(|reason| format!("reason: {reason}\n"));
        reason.chain(self.notes.iter().map(|note| format!("{note}\n"))).collect()
    }
}

macro_rules! by_theory {
    ($function:ident, $view:ident) => {
        match $view.evidence {
            Evidence::Bisimulation(evidence) => bisimulation::$function($view, evidence),
            Evidence::Loops(evidence) => loops::$function($view, evidence),
            Evidence::Milner(evidence) => milner::$function($view, evidence),
            Evidence::Passivation(evidence) => passivation::$function($view, evidence),
            Evidence::Values(evidence) => values::$function($view, evidence),
            Evidence::Sharing(evidence) => sharing::$function($view, evidence),
            Evidence::Refinement(evidence) => refinement::$function($view, evidence),
            Evidence::Modal(evidence) => modal::$function($view, evidence),
            Evidence::Audit(evidence) => audit::$function($view, evidence),
        }
    };
}

/// Follows every proof, so it must cost no more than one.
pub fn summary(view: &View) -> Result<Summary> {
    let mut summary: Summary = by_theory!(summary, view)?;
    if let Some(story) = paths::story(view)? {
        story.tell(&mut summary, view.full);
    }
    Ok(summary)
}

/// The evidence at length, in whole lines. The caller prints the summary first, and escapes controls.
pub fn explain(view: &View) -> Result<String> {
    by_theory!(explain, view)
}

/// The parts of a claim that its sentence only counts or, if the view is full, cuts short.
pub fn abridged(view: &View) -> String {
    let claim = view.cx.claim;
    let mut parts = passivation::counted(claim);
    let terms = claim.subjects.iter().filter_map(|subject| match subject {
        Subject::Term(text) => Some(text),
        Subject::File(_) => None,
    });
    let is_cut = |text: &&String| view.full && text.chars().count() > SHOWN_CHARACTERS;
    let long = terms.chain(&claim.result).filter(is_cut);
    parts.push(("long terms", long.map(|text| text.replace('\n', "\n    ")).collect()));
    let section = |(title, lines): (&str, Vec<String>)| {
        format!("The claim's {title}:\n{}", listing(view.full, lines.into_iter()))
    };
    parts.into_iter().filter(|(_, lines)| !lines.is_empty()).map(section).collect()
}

/// A picture, if the evidence has one of at most [`DRAWN_STATES`] nodes or the view is full.
pub fn picture(view: &View) -> Result<Option<Drawing>> {
    match paths::story(view)? {
        Some(story) if story.leading().is_some() => Ok(Some(story.draw())),
        _ => by_theory!(picture, view),
    }
}

/// A formula that is true of the first subject alone, if the evidence has one.
pub fn formula(evidence: &Evidence) -> Option<Vec<Formula>> {
    let different = match evidence {
        Evidence::Bisimulation(chain)
        | Evidence::Refinement(cert::refinement::Evidence::Spectrum { chain, .. }) => {
            bisimulation::difference(chain)?
        }
        Evidence::Refinement(evidence) => return refinement::formula(evidence),
        Evidence::Milner(cert::milner::Evidence::Different(different))
        | Evidence::Values(cert::values::Evidence::Different(different))
        | Evidence::Audit(cert::audit::Evidence::Different(different)) => different,
        _ => return None,
    };
    if let Different::Formula(rows) = different { Some(rows.clone()) } else { None }
}

/// Indented lines. Unless `full`, a long list is cut short, and says so.
pub fn listing(full: bool, lines: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 60;
    let left_out = if full { 0 } else { lines.len().saturating_sub(SHOWN) };
    let shown = lines.len() - left_out;
    let rest = (left_out > 0).then(|| format!("and {left_out} more; --full prints all"));
    lines.take(shown).chain(rest).map(|line| format!("  {line}\n")).collect()
}

/// A graph, one state a line.
pub fn graph_listing(graph: &Graph, full: bool) -> String {
    let line = |state: StateId| {
        let start = if state == graph.start { " (start)" } else { "" };
        let steps = graph.steps(state).iter();
        let steps = steps.map(|step| {
            format!("{} -> {}", readable(&graph.labels[step.label]), graph.name(step.target))
        });
        let moves: Vec<String> =
            graph.accepting[state].then(|| "accepts".to_owned()).into_iter().chain(steps).collect();
        let moves = if moves.is_empty() { "no steps".to_owned() } else { moves.join(", ") };
        format!("{}{start}: {moves}", graph.name(state))
    };
    listing(full, graph.states().map(line))
}

/// A larger picture tells nothing, and takes Graphviz long.
pub const DRAWN_STATES: usize = 150;

/// The published theorems and the assumptions that a claim rests on, beyond the checker's code.
pub fn trusts(view: &View) -> Result<Vec<&'static str>> {
    by_theory!(trusts, view)
}

/// What `graph` makes of a subject.
pub enum Sketch {
    /// A whole finite process graph, which can be written in any format.
    Graph(Graph),
    /// A term graph, or the part of a process within a bound: it can only be listed or drawn.
    Picture {
        drawing: Drawing,
        listing: String,
        states: usize,
        transitions: usize,
        /// Which bound cut it short, and the flag that raises that.
        cut: Option<String>,
    },
}

/// The caller collapses a [`Sketch::Graph`]. For a picture, `collapse` is honoured or refused here.
pub fn sketch(cx: &prove::Context, collapse: bool) -> Result<Sketch> {
    match &cx.inputs[0] {
        Input::Term(term) if !matches!(term.language, Language::Rx | Language::Mcf) => {
            match term.language {
                Language::Hop | Language::Hopi => passivation::sketch(cx, term, collapse),
                Language::Letrec => sharing::sketch(cx, term, collapse),
                _ => values::sketch(cx, term, collapse),
            }
        }
        _ => Ok(Sketch::Graph(cx.graph(0)?.into_owned())),
    }
}
