//! Loop elimination, and the readback of expressions from graphs.

mod any;
pub mod attach;
mod compact;
pub mod peel;
pub mod readback;
mod table;

use self::attach::Attachments;
use self::peel::Chart;
use self::readback::Style;
use super::bisimulation::{collapse, decide};
use super::{Context, Guide, Prove, rx};
use crate::cert::bisimulation::{Different, Equivalent, Quotient};
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::loops::Evidence;
use crate::cert::statement::loops::{Lee, Readback, Witness};
use crate::cert::{self, Certificate};
use crate::check::loops::witness;
use crate::error::{Error, ErrorKind, Result};
use crate::print::rx::print;
use crate::syntax::dot::Labelling;
use crate::syntax::graph::{Graph, StateId, Union};
use crate::syntax::graph_file::Input;
use crate::syntax::rx::parse;
use crate::syntax::source::Source;

pub fn certificate(cx: &Context, verdict: Verdict, evidence: Evidence) -> Certificate {
    cx.certificate(verdict, cert::Evidence::Loops(evidence))
}

impl Prove for Lee {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let attachments = Attachments::new(&*cx.graph(0)?, &[]);
        Ok(if attachments.is_complete() {
            certificate(cx, Verdict::Holds, Evidence::Witness(attachments.levels))
        } else {
            certificate(cx, Verdict::Fails, Evidence::Stuck(attachments.order))
        })
    }
}

fn isomorphism(
    cx: &Context,
    left: &Graph,
    right: &Graph,
) -> Result<Result<Vec<StateId>, Different>> {
    Ok(decide(cx.effort(), &Union::new(left, right), Equivalence::Isomorphism)?.map(|evidence| {
        match evidence {
            Equivalent::Bijection(bijection) => bijection,
            _ => unreachable!("an isomorphism is shown by a bijection"),
        }
    }))
}

impl Prove for Witness {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Input::Labelling(labelling) = &cx.inputs[1] else {
            unreachable!("it is read as a witness")
        };
        let bijection = match isomorphism(cx, &*cx.graph(0)?, &labelling.graph)? {
            Ok(bijection) => bijection,
            Err(different) => {
                return Ok(certificate(cx, Verdict::Fails, Evidence::Foreign(different)));
            }
        };
        match layer(cx, labelling) {
            Ok((is_layered, layered)) => {
                let mut certificate =
                    certificate(cx, Verdict::Holds, Evidence::Audited { bijection, layered });
                certificate.claim.layered = Some(is_layered);
                Ok(certificate)
            }
            Err(error) if error.kind() == ErrorKind::Rejected => {
                Ok(certificate(cx, Verdict::Fails, Evidence::Faulty { bijection }))
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether a user's witness is layered, and levels that are.
fn layer(cx: &Context, Labelling { graph, levels }: &Labelling) -> Result<(bool, Vec<u32>)> {
    Ok(match witness::audit(graph, levels, cx.limits)? {
        None => (true, levels.clone()),
        Some(_) => (false, Attachments::new(graph, &[]).levels),
    })
}

/// The collapse of the first subject, with a way to write it as an expression.
pub struct Expressible {
    pub collapse: Quotient,
    pub graph: Graph,
    pub attachments: Attachments,
    /// If the attachments are not complete.
    pub chart: Option<Chart>,
}

/// Or the certificate that there is none: none at all with `any`, and else no under-star-1-free one.
pub fn expressible(cx: &Context, any: bool) -> Result<Result<Expressible, Certificate>> {
    let (collapse, graph) = collapse(cx.effort(), &*cx.graph(0)?, Equivalence::Strong)?;
    let attachments = Attachments::new(&graph, &[]);
    if attachments.is_complete() {
        return Ok(Ok(Expressible { collapse, graph, attachments, chart: None }));
    } else if any {
        let chart = any::chart(cx, &collapse, &graph, &attachments)?;
        return Ok(chart.map(|chart| Expressible {
            collapse,
            graph,
            attachments,
            chart: Some(chart),
        }));
    }
    Ok(Err(certificate(
        cx,
        Verdict::Fails,
        Evidence::Inexpressible { collapse, stuck: attachments.order },
    )))
}

impl Prove for Readback {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { exact, any, verdict: _ } = self;
        let style = if exact { Style::Exact } else { Style::Short };
        let guided = match cx.guide {
            Some(Guide::Witness(name, labelling)) => {
                Some((&labelling.graph, follow(cx, name, labelling)?))
            }
            _ => None,
        };
        let Expressible { collapse, graph: collapsed, attachments, chart } =
            match expressible(cx, any)? {
                Ok(found) => found,
                Err(certificate) => return Ok(certificate),
            };
        let (graph, attachments) = match (&guided, &chart) {
            (Some((graph, attachments)), _) => (*graph, attachments),
            (_, Some(chart)) => (&chart.graph, &chart.attachments),
            _ => (&collapsed, &attachments),
        };
        let (terms, root) = readback::expression(graph, attachments, style, cx.limits)?;
        let text = print(&terms, root);
        // The checker numbers the states of the text, and sharing could hide a slip of the printer.
        let (terms, root) = parse(&Source::new("the result", &text), cx.limits)?;
        let found = rx::interpret(&terms, root, true, cx.limits)?;
        let evidence = if style == Style::Exact {
            let not_exact =
                |_| Error::input("this witness gives no exact readback; give one of the collapse");
            Evidence::Exact {
                bijection: isomorphism(cx, &collapsed, &found)?.map_err(not_exact)?,
                collapse,
            }
        } else {
            match decide(cx.effort(), &Union::new(&*cx.graph(0)?, &found), Equivalence::Strong)? {
                Ok(Equivalent::Partition(partition)) => {
                    Evidence::Readback { blocks: partition.blocks }
                }
                _ => {
                    return Err(Error::input("the witness is of a graph that behaves differently"));
                }
            }
        };
        let mut certificate = certificate(cx, Verdict::Holds, evidence);
        certificate.claim.result = Some(format!("rx:{text}"));
        Ok(certificate)
    }
}

/// The attachments that have the loops of a user's witness.
fn follow(cx: &Context, witness: &str, labelling: &Labelling) -> Result<Attachments> {
    let (_, levels) = layer(cx, labelling).map_err(|error| match error.kind() {
        ErrorKind::Rejected => Error::input(format!("{witness} is no witness: {error}")),
        _ => error,
    })?;
    if isomorphism(cx, &*cx.graph(0)?, &labelling.graph)?.is_err() {
        let subject = cx.claim.subject(0);
        return Err(Error::input(format!(
            "{witness} is not a labelling of the graph of {subject}"
        )));
    }
    let inside: Vec<StateId> =
        witness::layered(&labelling.graph, &levels)?.into_iter().map(|(state, _)| state).collect();
    Ok(Attachments { levels, ..Attachments::new(&labelling.graph, &inside) })
}
