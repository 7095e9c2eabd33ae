//! Readback into any star expression, or the evidence that there is none.

use super::attach::Attachments;
use super::peel::{Chart, Obstacle, peel};
use super::{certificate, table};
use crate::cert::Certificate;
use crate::cert::bisimulation::Quotient;
use crate::cert::claim::Verdict;
use crate::cert::loops::Evidence;
use crate::error::{Error, Result};
use crate::prove::Context;
use crate::syntax::graph::Graph;

/// The chart of a collapse that lacks LEE, or the certificate that no expression is bisimilar to it.
pub fn chart(
    cx: &Context,
    collapse: &Quotient,
    graph: &Graph,
    attached: &Attachments,
) -> Result<Result<Chart, Certificate>> {
    let refuted = |evidence: Evidence| Ok(Err(certificate(cx, Verdict::Fails, evidence)));
    match peel(graph, attached, cx.limits)? {
        Ok(chart) => Ok(Ok(chart)),
        Err(Obstacle::State(state)) => {
            refuted(Evidence::Unpeeled { collapse: collapse.clone(), state })
        }
        Err(Obstacle::Headless(components, limit)) => {
            let mut budget = cx.limits.step_budget();
            for component in components {
                if let Some((part, rows)) = table::refute(graph, &component, &mut budget)? {
                    return refuted(Evidence::Table { collapse: collapse.clone(), part, rows });
                }
            }
            Err(limit.unwrap_or_else(|| {
                Error::limit("an expression exists, but peeling with two heads does not find it")
            }))
        }
    }
}
