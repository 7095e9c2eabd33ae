//! What is right or wrong with another's quotient or map, for a person.

use super::{Summary, bisimulation, listing};
use crate::cert::audit::Evidence;
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Classes, Flaw};
use crate::check::audit::twins;
use crate::check::bisimulation::language::Tau;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;
use crate::syntax::graph::StateId;

pub fn summary(view: &View, evidence: &Evidence) -> Result<Summary> {
    let (cx, mut summary) = (&view.cx, Summary::default());
    match evidence {
        Evidence::Different(different) => {
            return bisimulation::differ(view, different, Tau::Silent);
        }
        Evidence::Classes(classes) => {
            let claimed = cx.graph(1)?;
            summary.reason = match cx.claim.flaw {
                Some(Flaw::Unreachable) => {
                    claimed.unreached().map(|state| format!("nothing leads to {state}"))
                }
                Some(Flaw::Redundant) => {
                    twins(cx.graph(0)?.state_count(), &claimed, classes).map(|pair| {
                        let [one, other] = pair.map(|state| claimed.name(state));
                        format!("its states {one} and {other} can be merged")
                    })
                }
                Some(Flaw::Inequivalent) => Some("the starts are in different classes".to_owned()),
                None if cx.claim.claimed => None,
                None => Some(
                    "no map that keeps the classes of bisimilarity gives each state one image"
                        .to_owned(),
                ),
            };
        }
        Evidence::Image(_) => {}
        Evidence::Syntax => {
            for (name, is) in cx.claim.classes.iter().flat_map(Classes::named) {
                summary.notes.push(format!("{name:19}{}", if is { "yes" } else { "no" }));
                summary.fields.insert(name.replace('1', "one").replace('-', "_"), is.into());
            }
        }
    }
    summary.fields.extend(cx.claim.flaw.map(|flaw| ("flaw".to_owned(), flaw.to_string().into())));
    Ok(summary)
}

/// The class of each state of both graphs, if the evidence has classes.
fn classes(view: &View, evidence: &Evidence) -> Result<Option<Vec<StateId>>> {
    Ok(match evidence {
        Evidence::Classes(classes) => {
            let states = view.cx.graph(0)?.state_count() + view.cx.graph(1)?.state_count();
            Some(
                crate::syntax::ids::ids(states)
                    .map(|state| classes.partition.class(state))
                    .collect(),
            )
        }
        Evidence::Image(image) => {
            Some(image.iter().copied().chain(view.cx.graph(1)?.states()).collect())
        }
        Evidence::Different(_) | Evidence::Syntax => None,
    })
}

pub fn explain(view: &View, evidence: &Evidence) -> Result<String> {
    let Some(classes) = classes(view, evidence)? else { return Ok(String::new()) };
    let members =
        bisimulation::members(view, &[&*view.cx.graph(0)?, &*view.cx.graph(1)?], &classes);
    let lines = listing(view.full, members.into_iter());
    Ok(format!("These states are alike, with those of the first subject on the left:\n{lines}"))
}

pub fn picture(view: &View, evidence: &Evidence) -> Result<Option<Drawing>> {
    let Some(classes) = classes(view, evidence)? else { return Ok(None) };
    let (first, second) = (view.cx.graph(0)?, view.cx.graph(1)?);
    Ok(bisimulation::side_by_side(view, [("first", &first), ("second", &second)], Some(&classes)))
}

pub fn trusts(_view: &View, evidence: &Evidence) -> Result<Vec<&'static str>> {
    let is_formula = matches!(evidence, Evidence::Different(Different::Formula(_)));
    Ok(is_formula.then_some(bisimulation::INVARIANCE).into_iter().collect())
}
