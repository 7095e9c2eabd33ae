//! The process graph of a process that makes only first-order moves.
//!
//! States are normal forms, numbered breadth first, with the steps of each in the order of their
//! derivation.

use super::contextual::{Action, Derivation};
use super::process::{Name, ProcessId};
use super::table::Table;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{Id, Interner};
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Term;

pub fn graph(term: &Term, limits: &Limits) -> Result<Graph> {
    let mut table = Table::new(Calculus::of(term.language), &[], &[], limits)?;
    let mut states: Interner<StateId, ProcessId> = Interner::default();
    states.intern(table.read_process(&term.source)?);
    let (mut labels, mut steps) = (Interner::<LabelId, String>::default(), Vec::new());
    while let Some(&process) = states.get(StateId::new(steps.len())) {
        let mut row = Vec::new();
        for step in Derivation::new(&mut table.processes).steps(process)? {
            let label = labels.intern(match step.action {
                Action::Tau => TAU.to_owned(),
                Action::Prefix(Name::Free(m)) => table.terms.symbols[m].clone(),
                Action::Coprefix(Name::Free(m)) => format!("'{}", table.terms.symbols[m]),
                _ => {
                    return Err(Error::input(format!(
                        "{}: this process can send or receive a process, so it has no process \
                         graph; compare it with another process of its calculus",
                        term.source.name
                    )));
                }
            });
            row.push(Step { label, target: states.intern(step.continuation) });
        }
        limits.allow_states(states.len())?;
        steps.push(row);
    }
    let (labels, sorted) = sort_labels(labels.iter().cloned().collect());
    let mut rows = Rows::default();
    for mut row in steps {
        row.iter_mut().for_each(|step| step.label = sorted[step.label]);
        rows.push(&mut row);
    }
    let accepting = vec![false; states.len()];
    Ok(Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids })
}
