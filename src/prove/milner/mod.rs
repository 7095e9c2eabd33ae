//! Finds derivations in Milner's system and its relatives.

mod induction;
mod lemmas;
mod minus;
mod normal;
mod one_free;
mod proof;
mod readback;
mod salomaa;
pub mod script;
mod search;
mod solve;
mod stacks;
mod sums;
mod twin;
mod usp;

use self::induction::Induction;
use self::proof::{Equation, Proof};
use self::stacks::Stacks;
use super::bisimulation::{collapse, decide, language};
use super::loops::readback::{Style, expression};
use super::{Context, Guide, Prove, loops};
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, System, Verdict};
use crate::cert::milner::Evidence;
use crate::cert::statement::milner as statement;
use crate::cert::{self, Certificate};
use crate::error::{Error, ErrorKind, Result};
use crate::print::rx::print;
use crate::syntax::graph::{Graph, StateId, Union};
use crate::syntax::rx::{TermId, Terms, parse};
use crate::syntax::source::Source;
use crate::syntax::term::Language;

/// Larger terms may be small only as DAGs, and their products would not fit as lists.
const REARRANGED_SIZE: u32 = 1_000_000;

fn certificate(cx: &Context, verdict: Verdict, system: System, evidence: Evidence) -> Certificate {
    let mut certificate = cx.certificate(verdict, cert::Evidence::Milner(evidence));
    certificate.claim.system = Some(system);
    certificate
}

impl Prove for statement::Equation {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let (Self { system, verdict: _ }, mut terms) = (self, Terms::default());
        let mut side = |index| terms.parse(&cx.term(index, &[Language::Rx])?.source, cx.limits);
        let sides = [side(0)?, side(1)?];
        derive(cx, system, terms, sides)
    }
}

impl Prove for statement::OwnReadback {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { system, verdict: _ } = self;
        let (mut terms, left) = parse(&cx.term(0, &[Language::Rx])?.source, cx.limits)?;
        let (found, root) = match loops::expressible(cx, false)? {
            Ok(found) => expression(&found.graph, &found.attachments, Style::Short, cx.limits)?,
            Err(_) if system == Some(System::Salomaa) => one_free::under_stars(&terms, left),
            Err(certificate) => return Ok(certificate),
        };
        let text = print(&found, root);
        let right = terms.parse(&Source::new("the result", &text), cx.limits)?;
        let mut certificate = derive(cx, system, terms, [left, right])?;
        certificate.claim.result = Some(format!("rx:{text}"));
        Ok(certificate)
    }
}

fn derive(
    cx: &Context,
    asked: Option<System>,
    terms: Terms,
    sides: [TermId; 2],
) -> Result<Certificate> {
    let (system, mut proof) = (asked.unwrap_or(System::Mil), Proof::new(terms, cx.limits));
    let found = match cx.guide {
        Some(Guide::Script(script)) => Ok((script.audit(&mut proof, system, sides)?, system)),
        _ => equate(cx, asked, &mut proof, sides)?,
    };
    Ok(match found {
        Ok((equation, system)) => {
            let derivation = proof.finish(&[equation]).0;
            certificate(cx, Verdict::Holds, system, Evidence::Derivation(derivation))
        }
        Err(different) => certificate(cx, Verdict::Fails, system, Evidence::Different(different)),
    })
}

/// The equation and the system that it was derived in, or what tells its sides apart.
fn equate(
    cx: &Context,
    asked: Option<System>,
    proof: &mut Proof,
    roots: [TermId; 2],
) -> Result<Result<(Equation, System), Different>> {
    let ([left, right], system) = (roots, asked.unwrap_or(System::Mil));
    // Made before the table of terms grows, since the machine copies that.
    let terms = proof.terms.clone();
    if left == right || proof.size(left).max(proof.size(right)) <= REARRANGED_SIZE {
        match proof.rearrange(left, right) {
            Ok(Some(equation)) => return Ok(Ok((equation, system))),
            _ => *proof = Proof::new(terms.clone(), proof.limits),
        }
    }
    let collapsed = || Joint::new(cx, &terms, roots);
    let joint = collapsed()?;
    let starts = [0, 1].map(|side| joint.classes[joint.stacks.starts[side]]);
    let is_bisimilar = starts[0] == starts[1];
    if !is_bisimilar && system != System::Salomaa {
        let union = Union::new(&*cx.graph(0)?, &*cx.graph(1)?);
        return Ok(Err(
            decide(cx.effort(), &union, Equivalence::Strong)?.expect_err("the classes differ")
        ));
    } else if !is_bisimilar
        && let Err(word) = language::compare(&joint.quotient, None, starts, cx.limits)?
    {
        return Ok(Err(Different::Word(word)));
    }
    let mut unused = Some(joint);
    if let Some(joint) =
        unused.take_if(|_| is_bisimilar && matches!(system, System::Mil | System::Salomaa))
    {
        match in_mil(proof, joint, roots) {
            Ok(Some(equation)) => return Ok(Ok((equation, system))),
            Err(error) if error.kind() != ErrorKind::Limit || asked == Some(System::Mil) => {
                return Err(error);
            }
            Ok(None) if asked == Some(System::Mil) => {
                return Err(Error::limit(
                    "the sides are bisimilar, but no derivation in mil was found; use --system mil-usp",
                ));
            }
            _ => *proof = Proof::new(terms.clone(), proof.limits),
        }
    }
    let Joint { stacks, classes, .. } = unused.map_or_else(collapsed, Ok)?;
    // Here each side is the expression of its own start.
    let mut induction = Induction::new(proof, stacks, None);
    Ok(Ok(match system {
        System::Salomaa => (salomaa::derive(&mut induction)?, system),
        System::MilMinus => match minus::derive(&mut induction, roots)? {
            Some(equation) => (equation, system),
            None => {
                return Err(Error::limit(
                    "the sides are bisimilar, but no derivation in mil-minus was found, and there may be none; use --system mil, or --proof",
                ));
            }
        },
        _ => (usp::derive(&mut induction, &classes)?, System::MilUsp),
    }))
}

/// The stacks of both sides, and their collapse.
struct Joint {
    stacks: Stacks,
    classes: Vec<StateId>,
    quotient: Graph,
}

impl Joint {
    fn new(cx: &Context, terms: &Terms, roots: [TermId; 2]) -> Result<Self> {
        let stacks = Stacks::new(terms, &roots, cx.limits)?;
        let (evidence, quotient) = collapse(cx.effort(), &stacks.graph, Equivalence::Strong)?;
        Ok(Self { stacks, classes: evidence.partition.blocks, quotient })
    }
}

/// Both sides equal one solution of their joint collapse.
fn in_mil(proof: &mut Proof, joint: Joint, roots: [TermId; 2]) -> Result<Option<Equation>> {
    let Joint { stacks, classes, quotient } = joint;
    let Some(solution) = solve::solve(proof, &quotient)? else { return Ok(None) };
    let solution = classes.iter().map(|&class| solution[class]).collect();
    let mut induction = Induction::new(proof, stacks, Some(solution));
    let (left, right) = (induction.principal(roots[0])?, induction.principal(roots[1])?);
    Ok(Some(proof.meet(left, right)))
}
