//! Prints a distinguishing formula: in symbols, in words, and as mCRL2's `.mcf`.

use super::{has_steps_by, mcrl2};
use crate::ask::warnings::may_have;
use crate::cert::Text;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::check::Context;
use crate::error::{Error, Result};
use crate::print::rx::action;
use crate::syntax::graph_file::Input;
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::label::{TAU, normalise};
use crate::syntax::scanner::quote;

/// A formula with more operators than this, as a tree, names what it shares.
const PLAIN_SIZE: u32 = 200;
/// A formula with more is clearer in symbols than in words.
const WORDED_SIZE: u32 = 10;

pub struct Printer<'a> {
    rows: &'a [Formula],
    root: FormulaId,
    /// The number of operators as a tree, as far as a `u32` counts.
    pub size: u32,
    /// The modal depth. Acceptance counts as a step.
    pub depth: u32,
    names: HashMap<FormulaId, usize>,
}

/// How acceptance is said, if the text is for mCRL2.
type Mcf<'a> = Option<&'a str>;

enum Piece {
    Text(String),
    /// A row, whether it is meant and not its negation, and whether it stands under an operator.
    Row(FormulaId, bool, bool),
}

impl<'a> Printer<'a> {
    /// The rows must be well formed.
    pub fn new(rows: &'a [Formula]) -> Self {
        let (mut sizes, mut depths) = (Vec::<u32>::new(), Vec::<u32>::new());
        let mut uses = vec![0_u32; rows.len()];
        for row in rows {
            let mut operands = row.operands();
            // mCRL2 has no optional step, so this operand is written twice.
            if let Formula::Until { action, after, .. } = row {
                operands.extend((action.0 == TAU).then_some(*after));
            }
            operands.iter().for_each(|&operand| uses[operand] += 1);
            sizes.push(operands.iter().fold(1, |sum, &f| sizes[f].saturating_add(sum)));
            let is_modal = !matches!(row, Formula::And(_) | Formula::Not(_));
            depths
                .push(operands.iter().map(|&f| depths[f]).max().unwrap_or(0) + u32::from(is_modal));
        }
        let root = FormulaId::new(rows.len() - 1);
        let is_named = |&f: &FormulaId| sizes[root] > PLAIN_SIZE && uses[f] > 1 && sizes[f] > 4;
        let names = ids(rows.len()).filter(is_named).zip(1..).collect();
        Self { rows, root, size: sizes[root], depth: depths[root], names }
    }

    fn named(&self) -> impl Iterator<Item = (FormulaId, usize)> {
        ids(self.rows.len()).filter_map(|row| Some((row, *self.names.get(&row)?)))
    }

    /// In symbols, with a line for each name.
    pub fn text(&self) -> String {
        let mut text = self.write(self.root, true, None);
        for (row, number) in self.named() {
            let word = if number == 1 { "where" } else { "     " };
            text += &format!("\n  {word} F{number} = {}", self.write(row, true, None));
        }
        text
    }

    /// mCRL2 has no accepting states, so acceptance is a step, labelled as `--accept` says.
    pub fn mcf(&self, cx: &Context) -> Result<String> {
        let accept = cx.claim.accept.as_deref().unwrap_or("Terminate");
        let actions = self.rows.iter().filter_map(|row| match row {
            Formula::Diamond(action, _) | Formula::WeakDiamond(action, _) => Some(&*action.0),
            Formula::Until { action, .. } => Some(&*action.0),
            _ => None,
        });
        let says_accepts = self.rows.iter().any(|row| {
            matches!(row, Formula::Accepts | Formula::UntilAccepts(_) | Formula::WeakAccepts)
        });
        let mut labels = actions.chain(says_accepts.then_some(accept));
        if let Some(label) = labels.clone().find(|label| !mcrl2::is_action(label)) {
            return Err(Error::input(format!("{} is no action in mCRL2's syntax", quote(label))));
        }
        let (marker, n) = (normalise(accept), mcrl2::fresh_variable(labels.clone()));
        if labels.any(|label| normalise(label) == marker) && has_two_senses(&marker, cx.inputs) {
            return Err(Error::input(format!(
                "{} would stand both for an action and for acceptance; choose another label with \
                 --accept",
                quote(accept)
            )));
        }
        let body = self.write(self.root, true, Some(accept));
        if self.names.is_empty() {
            return Ok(body);
        }
        // It has no names either. A parameter selects the row, and negations are pushed inwards.
        let mut text = format!("nu F({n}: Int = 0). (val({n} == 0) => ({body}))");
        for (row, number) in self.named() {
            for (sign, is_meant) in [("", true), ("-", false)] {
                let body = self.write(row, is_meant, Some(accept));
                text += &format!("\n  && (val({n} == {sign}{number}) => ({body}))");
            }
        }
        Ok(text)
    }

    fn write(&self, root: FormulaId, is_meant: bool, mcf: Mcf) -> String {
        let (mut text, mut todo) = (String::new(), vec![Piece::Row(root, is_meant, false)]);
        while let Some(piece) = todo.pop() {
            match piece {
                Piece::Text(piece) => join(&mut text, &piece),
                Piece::Row(row, is_meant, is_operand) => match self.names.get(&row) {
                    Some(number) if row != root => {
                        text += &match (mcf, is_meant) {
                            (None, true) => format!("F{number}"),
                            (None, false) => format!("!F{number}"),
                            (_, true) => format!("F({number})"),
                            (_, false) => format!("F(-{number})"),
                        };
                    }
                    _ => todo.extend(self.pieces(row, is_meant, is_operand, mcf).into_iter().rev()),
                },
            }
        }
        text
    }

    /// One operator, or its dual.
    fn pieces(&self, row: FormulaId, is_meant: bool, is_operand: bool, mcf: Mcf) -> Vec<Piece> {
        let either = |meant: &'static str, dual: &'static str| if is_meant { meant } else { dual };
        let (and, or, truth) =
            (either(" && ", " || "), either(" || ", " && "), either("true", "false"));
        let may = |path: &str| format!("{}{path}{}", either("<", "["), either(">", "]"));
        let label = |label: &Text| if mcf.is_some() { label.0.clone() } else { readable(&label.0) };
        let accepts =
            mcf.map_or_else(|| either("accepts", "!accepts").to_owned(), |a| may(a) + truth);
        let (text, operand) =
            (|text: &str| Piece::Text(text.to_owned()), |f| Piece::Row(f, is_meant, true));
        let eventually = |before: FormulaId, rest: Vec<Piece>| {
            let mut pieces = vec![text(&may("tau*"))];
            let is_needed = !self.is_true(before);
            pieces
                .extend([text("("), operand(before), text(and)].into_iter().filter(|_| is_needed));
            pieces.extend(rest.into_iter().chain(is_needed.then(|| text(")"))));
            pieces
        };
        match &self.rows[row] {
            Formula::Not(f) => vec![Piece::Row(*f, !is_meant, is_operand)],
            Formula::And(operands) if operands.is_empty() => vec![text(truth)],
            Formula::And(operands) => {
                let joined = operands.iter().flat_map(|&f| [text(and), operand(f)]).skip(1);
                let bracket = |bracket: &str| is_operand.then(|| text(bracket));
                bracket("(").into_iter().chain(joined).chain(bracket(")")).collect()
            }
            Formula::Accepts => vec![text(&accepts)],
            Formula::Diamond(action, f) => vec![text(&may(&label(action))), operand(*f)],
            &Formula::Until { before, ref action, after } => {
                let step = match (action.0 == TAU, mcf) {
                    (false, _) => vec![text(&may(&label(action))), operand(after)],
                    _ if self.is_true(before) => vec![operand(after)],
                    (true, None) => vec![text(&may("tau?")), operand(after)],
                    (true, _) => {
                        vec![
                            text("("),
                            operand(after),
                            text(or),
                            text(&may(TAU)),
                            operand(after),
                            text(")"),
                        ]
                    }
                };
                eventually(before, step)
            }
            Formula::UntilAccepts(f) => eventually(*f, vec![text(&accepts)]),
            Formula::Diverges(f) if mcf.is_none() => {
                vec![
                    text(either("diverges(", "!diverges(")),
                    Piece::Row(*f, true, false),
                    text(")"),
                ]
            }
            Formula::Diverges(f) => {
                let head = format!("{}({} D{row}. (", may("tau*"), either("nu", "mu"));
                vec![text(&head), operand(*f), text(&format!("{and}{}D{row}))", may(TAU)))]
            }
            Formula::WeakDiamond(action, f) if action.0 == TAU => {
                vec![text(&may("tau*")), operand(*f)]
            }
            Formula::WeakDiamond(action, f) => {
                vec![text(&may(&format!("tau*.{}.tau*", label(action)))), operand(*f)]
            }
            Formula::WeakAccepts => vec![text(&(may("tau*") + &accepts))],
        }
    }

    fn is_true(&self, row: FormulaId) -> bool {
        matches!(&self.rows[row], Formula::And(operands) if operands.is_empty())
    }

    /// What only one of the two subjects can do, if that is short.
    pub fn words(&self) -> Option<String> {
        (self.size <= WORDED_SIZE).then(|| match self.rows[self.root] {
            Formula::Not(f) => format!("only the second {}", self.phrase(f, true)),
            _ => format!("only the first {}", self.phrase(self.root, true)),
        })
    }

    fn phrase(&self, row: FormulaId, is_meant: bool) -> String {
        let can = if is_meant { "can" } else { "cannot" };
        let that = |lead: &str, f: FormulaId| {
            if self.is_true(f) {
                String::new()
            } else {
                format!(" {lead} that {}", self.phrase(f, true))
            }
        };
        let after = |f: FormulaId| that("and reach a state", f);
        let before = |f: FormulaId| match that("from a state", f) {
            phrase if phrase.is_empty() => phrase,
            phrase => format!(" ({})", phrase.trim_start()),
        };
        let way = |action: &Text| match action.0.as_str() {
            TAU => "silent way".to_owned(),
            action => format!("way through {}", readable(action)),
        };
        match &self.rows[row] {
            Formula::Not(f) => self.phrase(*f, !is_meant),
            Formula::And(operands) => {
                let parts: Vec<String> =
                    operands.iter().map(|&f| self.phrase(f, is_meant)).collect();
                let is_flat = parts.iter().all(|part| !part.contains(" that "));
                let bracket = |part: String| if is_flat { part } else { format!("({part})") };
                let parts: Vec<String> = parts.into_iter().map(bracket).collect();
                parts.join(if is_meant { " and " } else { " or " })
            }
            Formula::Accepts => (if is_meant { "accepts" } else { "does not accept" }).to_owned(),
            // "Cannot do b and reach a state that" would read as if no b could be done.
            Formula::Diamond(action, f) if !is_meant && !self.is_true(*f) => {
                format!("has no {}-step{}", readable(&action.0), that("to a state", *f))
            }
            Formula::Until { before: f, action, after: g } if !is_meant && !self.is_true(*g) => {
                format!("has no {}{}{}", way(action), before(*f), that("to a state", *g))
            }
            Formula::Until { before: f, action, .. } if !is_meant && action.0 != TAU => {
                format!("cannot get to do {}{}", readable(&action.0), that("from a state", *f))
            }
            Formula::UntilAccepts(f) if !is_meant => {
                format!("cannot get to accept{}", that("in a state", *f))
            }
            Formula::WeakDiamond(action, f) if !is_meant && !self.is_true(*f) => {
                format!("has no {}{}", way(action), that("to a state", *f))
            }
            Formula::Diamond(action, f) => format!("{can} do {}{}", readable(&action.0), after(*f)),
            Formula::Until { before: f, action, after: g } if action.0 == TAU => {
                format!("{can} go on silently{}{}", before(*f), after(*g))
            }
            Formula::Until { before: f, action, after: g } => {
                format!("{can} get to do {}{}{}", readable(&action.0), before(*f), after(*g))
            }
            Formula::UntilAccepts(f) => format!("{can} get to accept{}", before(*f)),
            Formula::Diverges(f) => {
                format!("{can} go on silently for ever{}", that("in a way", *f))
            }
            Formula::WeakDiamond(action, f) if action.0 == TAU => {
                format!("{can} go on silently{}", after(*f))
            }
            Formula::WeakDiamond(action, f) => {
                format!("{can} get to do {}{}", readable(&action.0), after(*f))
            }
            Formula::WeakAccepts => format!("{can} get to accept"),
        }
    }
}

/// Silent steps after silent steps say no more, so `<tau*><tau*>` is written `<tau*>`.
fn join(text: &mut String, piece: &str) {
    for (open, close) in [("<tau*", "tau*>"), ("[tau*", "tau*]")] {
        let Some(rest) = piece.strip_prefix(open).filter(|_| text.ends_with(close)) else {
            continue;
        };
        match rest.strip_prefix('.') {
            // The weak step goes on where the earlier operator ends.
            Some(_) => {
                text.pop();
                return text.push_str(rest);
            }
            None => return text.push_str(&rest[1..]),
        }
    }
    text.push_str(piece);
}

/// Whether the subjects may have both this action and an accepting state.
fn has_two_senses(marker: &str, inputs: &[Input]) -> bool {
    let has_action = |input: &Input| match input {
        Input::Graph(graph) => has_steps_by(graph, marker),
        Input::Labelling(_) => false,
        Input::Term(term) => may_have(term)(marker),
    };
    let never_accepts =
        |input: &Input| matches!(input, Input::Graph(graph) if !graph.accepting.contains(&true));
    inputs.iter().any(has_action) && !inputs.iter().all(never_accepts)
}

/// A label in a formula or a word: bare if nothing around it could be taken for a part of it.
pub fn readable(label: &str) -> String {
    if mcrl2::is_action(label) { label.to_owned() } else { action(label) }
}
