//! The moves of a process, up to a bound.

use std::fmt::Write as _;

use super::words::Triggers;
use crate::cert::passivation::{Bound, Label};
use crate::cert::statement::passivation::Bisimilarity;
use crate::error::{Error, Result};
use crate::explain::{DRAWN_STATES, Sketch};
use crate::export::dot::Drawing;
use crate::limits::Limits;
use crate::prove::Context;
use crate::prove::passivation::arena::{Arena, stop};
use crate::prove::passivation::equiv::max_depth;
use crate::prove::passivation::ledger::Ledger;
use crate::prove::passivation::store::{Bounded, Head, Name, Process};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner};
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Term;

/// States that have been met, each with its distance from the start and the names of its triggers.
struct Explorer<'a> {
    arena: Arena<'a>,
    states: Interner<StateId, Process>,
    met: Vec<(u64, Triggers)>,
    drawing: Drawing,
    listing: String,
    transitions: usize,
    is_first_order: bool,
}

pub fn sketch(cx: &Context, term: &Term, collapse: bool) -> Result<Sketch> {
    let (calculus, tests) = (Calculus::of(term.language), cx.claim.tests.as_ref());
    let bisimilarity = Bisimilarity { calculus, weak: false, tests };
    let mut explorer = Explorer {
        arena: Arena::new(bisimilarity, Ledger::default(), cx.limits)?,
        states: Interner::default(),
        met: Vec::new(),
        drawing: Drawing::new("LR"),
        listing: String::new(),
        transitions: 0,
        is_first_order: true,
    };
    let start = explorer.arena.read(&term.source)?;
    let rounds = max_depth(&explorer.arena, [start; 2]);
    // Each state is a whole term, so a listing is kept short unless more is asked for.
    let is_asked = cx.limits.states != Limits::default().states;
    let room = if is_asked { cx.limits.states } else { DRAWN_STATES as u64 };
    let cut = match explorer.explore(start, rounds, room) {
        Ok(true) => None,
        Ok(false) => Some(format!("more than {room} states; raise --max-states to go on")),
        Err(bound) => Some(stop(bound, cx.limits).to_string()),
    };
    if explorer.is_first_order && (cut.is_none() || rounds == u64::MAX && !is_asked) {
        match cx.graph(0) {
            Ok(graph) => return Ok(Sketch::Graph(graph.into_owned())),
            Err(error) if cut.is_none() => return Err(error),
            Err(_) => {}
        }
    }
    if collapse || !cx.claim.relabelling().is_identity() {
        return Err(Error::input(
            "--collapse, --tau, --keep and --rename need a finite process with only first-order moves",
        ));
    }
    let Explorer { drawing, listing, states, transitions, .. } = explorer;
    Ok(Sketch::Picture { drawing, listing, states: states.len(), transitions, cut })
}

impl Explorer<'_> {
    /// Goes breadth first. Gives false if there is no room for all states.
    fn explore(&mut self, start: Process, rounds: u64, room: u64) -> Bounded<bool> {
        self.meet(start, 0, &Triggers::default())?;
        self.drawing.start("", "s0");
        let (mut next, mut outcome) = (0, Ok(true));
        while let Some(&process) = self.states.get(StateId::new(next)) {
            let (distance, triggers) = self.met[next].clone();
            let text = triggers.print(&mut self.arena, process);
            self.drawing.node(
                &format!("s{next}"),
                &[("shape", "box"), ("style", "rounded"), ("label", &text)],
            );
            let _ = writeln!(self.listing, "{next}: {text}");
            if outcome == Ok(true) {
                outcome = match () {
                    () if distance >= rounds => Err(Bound::Depth),
                    () if self.states.len() as u64 > room => Ok(false),
                    () => self.list(next, process).map(|()| true),
                };
            }
            if outcome != Ok(true) {
                self.listing += "    not explored\n";
            }
            next += 1;
        }
        outcome
    }

    fn meet(&mut self, process: Process, distance: u64, triggers: &Triggers) -> Bounded<StateId> {
        let (used, [process, _]) = self.arena.store().compact([process; 2])?;
        let state = self.states.intern(process);
        self.met.resize(self.states.len(), (distance, triggers.compact(used)));
        Ok(state)
    }

    fn list(&mut self, source: usize, process: Process) -> Bounded<()> {
        let (distance, triggers) = self.met[source].clone();
        let mut barbs = Vec::new();
        for barb in self.arena.barbs(process)? {
            self.is_first_order &= matches!(barb, Head::Prefix(_) | Head::Coprefix(_));
            let bar = if matches!(barb, Head::Coprefix(_) | Head::Output(_)) { "'" } else { "" };
            barbs.extend(match barb.name() {
                Some(Name::Free(name)) => {
                    Some(format!("{bar}{}", self.arena.ledger.terms.symbols[name]))
                }
                Some(Name::Trigger(number)) => Some(triggers.name(number)),
                _ => None,
            });
        }
        barbs.sort_unstable();
        barbs.dedup();
        if !barbs.is_empty() {
            let _ = writeln!(self.listing, "    barbs: {}", barbs.join(" "));
        }
        for &step in self.arena.moves(process)?.iter() {
            let after = triggers.after(&self.arena, step.label);
            let mut label = after.label(&self.arena, step);
            if let (Label::Output(..), Some(message)) = (step.label, step.message) {
                label += &format!("<{}>", after.print(&mut self.arena, message));
            }
            let target = self.meet(step.target, distance + 1, &after)?;
            let _ = writeln!(self.listing, "    {label} -> {target}");
            self.drawing.edge(&format!("s{source}"), &format!("s{target}"), &[("label", label)]);
            self.transitions += 1;
        }
        Ok(())
    }
}
