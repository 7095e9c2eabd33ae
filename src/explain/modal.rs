//! Why a formula is true or false: one play of the winner's strategy, and the strategy itself.

use serde_json::json;

use super::paths::{Outlook, Walk};
use super::{DRAWN_STATES, Summary, listing};
use crate::cert::modal::{Evidence, Position};
use crate::cert::sentence::count;
use crate::cert::statement::Statement;
use crate::check::modal::Game;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::{Drawing, colour};
use crate::export::formula::readable;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, HashSet, Id, ids};
use crate::syntax::mcf::{self, SubformulaId};
use crate::syntax::term::Language;

/// Of a longer subformula, so many characters are shown.
const SHOWN_CHARACTERS: usize = 80;
/// A reason spells out a path of up to so many steps.
const SPELT_STEPS: usize = 8;

struct Strategy<'a> {
    game: Game<'a>,
    text: &'a str,
    termination: &'a str,
    /// That of the formula at the start.
    value: bool,
    positions: &'a [Position],
}

/// The play, for as long as the loser has no choice.
struct Play {
    /// Each with its source. The last may be the step of acceptance.
    steps: Vec<(StateId, Step)>,
    /// The innermost part of the formula that is met at the last state.
    subformula: Option<SubformulaId>,
    /// The steps from this one on repeat for ever.
    cycle: Option<usize>,
}

fn with_strategy<T>(
    view: &View,
    evidence: &Evidence,
    tell: impl FnOnce(&Strategy) -> Result<T>,
) -> Result<T> {
    let Statement::Satisfies(statement) = view.cx.statement else {
        unreachable!("this evidence is valid only for `satisfies`");
    };
    let (source, graph) = (&view.cx.term(1, &[Language::Mcf])?.source, view.cx.graph(0)?);
    let (formula, termination) = (mcf::parse(source, view.cx.limits)?, statement.termination);
    let (Evidence::Satisfied(positions) | Evidence::Violated(positions)) = evidence;
    let (game, value) =
        (Game::new(&graph, &formula, termination), matches!(evidence, Evidence::Satisfied(_)));
    tell(&Strategy { game, text: &source.text, termination, value, positions })
}

impl Strategy<'_> {
    fn graph(&self) -> &Graph {
        self.game.graph
    }

    fn is_end(&self, state: StateId) -> bool {
        state.index() == self.graph().state_count()
    }

    fn label(&self, step: Step) -> &str {
        self.graph().labels.get(step.label.index()).map_or(self.termination, String::as_str)
    }

    fn subformula(&self, node: SubformulaId) -> Option<String> {
        let text = self.text[self.game.formula.nodes[node].text.clone()?].trim_end();
        let cut = text.char_indices().nth(SHOWN_CHARACTERS).map(|(offset, _)| offset);
        Some(cut.map_or_else(|| format!("`{text}`"), |cut| format!("`{}…`", &text[..cut])))
    }

    fn play(&self, view: &View) -> Result<Play> {
        let (game, mut play) =
            (&self.game, Play { steps: Vec::new(), subformula: None, cycle: None });
        let ranks = game.ranks(self.positions, view.cx.limits)?;
        let (mut position, mut seen) = (game.start(), HashMap::default());
        loop {
            let node = &game.formula.nodes[position.0];
            if let Some(earlier) = seen.insert(position, play.steps.len()) {
                play.cycle = Some(earlier).filter(|&earlier| earlier < play.steps.len());
                return Ok(play);
            } else if node.text.is_some() {
                play.subformula = Some(position.0);
            }
            let mut moves = game.moves(position);
            let next = if node.is_universal == self.value {
                moves.next().filter(|_| moves.next().is_none())
            } else {
                let ranked =
                    moves.filter_map(|to| Some((game.rank(&ranks, self.value, to.1)?, to)));
                ranked.min().map(|(_, to)| to)
            };
            let Some((label, next)) = next else { return Ok(play) };
            if let Some(label) = label {
                play.steps.push((position.1, Step { label, target: next.1 }));
                play.subformula = None;
            }
            position = next;
        }
    }

    fn reason(&self, play: &Play) -> String {
        let spelt = |steps: &[(StateId, Step)]| match steps.len() {
            ..=SPELT_STEPS => {
                Vec::from_iter(steps.iter().map(|step| readable(self.label(step.1)))).join(", ")
            }
            length => format!("{} of the path below", count(length, "step")),
        };
        let (stem, cycle) = play.steps.split_at(play.cycle.unwrap_or(play.steps.len()));
        let after = if stem.is_empty() {
            "at the start".to_owned()
        } else {
            format!("after {}", spelt(stem))
        };
        let last = play.steps.last().map_or(self.graph().start, |step| step.1.target);
        let state = if self.is_end(last) {
            "the terminated process".to_owned()
        } else {
            format!("state {}", self.graph().name(last))
        };
        let is_constant = play.subformula.is_some_and(|node| self.game.constant(node).is_some());
        let verb = if self.value { "satisfies" } else { "does not satisfy" };
        match play.subformula.and_then(|node| self.subformula(node)) {
            _ if !cycle.is_empty() => format!("{after}, it can repeat {} for ever", spelt(cycle)),
            _ if is_constant && !stem.is_empty() => format!("it can do {}", spelt(stem)),
            Some(text) => format!("{after}, {state} {verb} {text}"),
            None => format!("{after}, {state} {verb} the rest of the modality"),
        }
    }

    /// The path in the subject's own names, and its lines.
    fn path(&self, view: &View, play: &Play) -> (serde_json::Value, Vec<String>) {
        let (plain, seen) = (view.plain_graphs(), view.cx.claim.relabelling().function());
        let (graph, plain) = (self.graph(), plain.first().unwrap_or(self.graph()));
        let steps = play.steps.iter().map(|step| step.1).filter(|step| !self.is_end(step.target));
        let walk = Walk::new(plain, &seen, steps.map(|step| (self.label(step), step.target)));
        let end = match play.cycle {
            Some(first) => format!("closes a cycle of {}", count(play.steps.len() - first, "step")),
            None => Outlook::new(graph, walk.end(), false).words(),
        };
        (walk.json(graph), walk.lines("path", graph, &end, view.full))
    }

    /// An action that no step has is probably misspelt.
    fn absent_actions(&self) -> Vec<String> {
        let (graph, actions) = (self.graph(), &self.game.formula.actions);
        let labels = graph.labels.iter().map(String::as_str).chain([self.termination, "tau"]);
        let present = HashSet::from_iter(labels.map(mcf::key));
        let absent = actions.iter().filter(|action| !present.contains(*action)).take(SPELT_STEPS);
        absent
            .map(|action| {
                format!("the formula has the action {}, and the graph has not", readable(action))
            })
            .collect()
    }
}

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    with_strategy(view, evidence, |strategy| {
        let (mut summary, hints) = (Summary::default(), strategy.absent_actions());
        if !strategy.value {
            let play = strategy.play(view)?;
            let path;
            (summary.reason, (path, summary.notes)) =
                (Some(strategy.reason(&play)), strategy.path(view, &play));
            summary.fields.insert("paths".into(), json!([path]));
            summary.fields.extend(play.cycle.map(|first| ("cycle".to_owned(), first.into())));
        }
        summary.notes.extend(hints.iter().map(|hint| format!("hint: {hint}")));
        summary.fields.extend((!hints.is_empty()).then(|| ("hints".to_owned(), json!(hints))));
        Ok(summary)
    })
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    with_strategy(view, evidence, |strategy| {
        let (play, mut text) = (strategy.play(view)?, String::new());
        if strategy.value && !play.steps.is_empty() {
            let lines = strategy.path(view, &play).1.join("\n");
            text += &format!("It holds since {}.\n{lines}\n", strategy.reason(&play));
        }
        let mut states = vec![Vec::new(); strategy.game.formula.nodes.len()];
        strategy.positions.iter().for_each(|&(node, state)| states[node].push(state));
        let line = |(node, states): (SubformulaId, &mut Vec<StateId>)| {
            let subformula = strategy.subformula(node).filter(|_| !states.is_empty())?;
            states.sort_unstable();
            let name = |&state: &StateId| {
                if strategy.is_end(state) {
                    "the end".to_owned()
                } else {
                    strategy.graph().name(state)
                }
            };
            Some(match states.len() {
                many if many > SPELT_STEPS && !view.full => {
                    format!("{subformula} at {many} states")
                }
                _ => format!(
                    "{subformula} at {}",
                    Vec::from_iter(states.iter().map(name)).join(", ")
                ),
            })
        };
        let lines = Vec::from_iter(ids(states.len()).zip(&mut states).rev().filter_map(line));
        let (size, value) = (count(strategy.positions.len(), "position"), strategy.value);
        Ok(text
            + &format!("The strategy has {size}. By it, these are {value}:\n")
            + &listing(view.full, lines.into_iter()))
    })
}

/// The graph, with the play in colour.
pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    with_strategy(view, evidence, |strategy| {
        let (play, mut drawing) = (strategy.play(view)?, Drawing::new("LR"));
        let marked = |is_marked: bool| match is_marked {
            true => vec![("color", colour(0).to_owned()), ("penwidth", "2".to_owned())],
            false => Vec::new(),
        };
        if strategy.graph().state_count() <= DRAWN_STATES {
            let on_step = |source, step, _| marked(play.steps.contains(&(source, step)));
            drawing.graph("", strategy.graph(), |_| Vec::new(), on_step);
            return Ok(Some(drawing));
        } else if play.steps.is_empty() || play.steps.len() > DRAWN_STATES && !view.full {
            return Ok(None);
        }
        drawing.start("", &strategy.graph().name(strategy.graph().start));
        for &(source, step) in play.steps.iter().filter(|step| !strategy.is_end(step.1.target)) {
            let [from, to] = [source, step.target].map(|state| strategy.graph().name(state));
            let label = vec![("label", strategy.label(step).to_owned())];
            drawing.edge(&from, &to, &[label, marked(true)].concat());
        }
        Ok(Some(drawing))
    })
}

pub fn trusts(_view: &View, _evidence: &Evidence) -> Result<Vec<&'static str>> {
    Ok(vec!["A formula of the modal μ-calculus holds if its verifier wins its game."])
}
