//! The claims `equiv` and `reduce`, about finite graphs.

use super::folder::{Fact, Folder, refuse};
use super::quotient::{self, Part};
use super::relation::Respected;
use super::splitters::{self, Refinement};
use super::subject::Subject;
use super::{formula, language};
use crate::cert::bisimulation::{Different, Equivalent, Evidence, Partition};
use crate::cert::claim::Equivalence;
use crate::check::Context;
use crate::check::bisimulation::partition;
use crate::error::Result;
use crate::prove::replay;
use crate::syntax::graph::{Graph, StateId, Union};

/// The senses are the one that the evidence may show to hold, and the one that it may refute.
pub fn export(
    folder: &mut Folder,
    cx: &Context,
    [holds, fails]: [Option<Equivalence>; 2],
    evidence: &Evidence,
) -> Result<Fact> {
    let left = Subject::numbered(folder, cx, 0)?;
    let (holding, failing) = match evidence {
        Evidence::Quotient(evidence) => {
            let Some(equivalence) = holds else { return refuse("this claim") };
            let (_, facts) = quotient::collapse(folder, cx, &left, equivalence, evidence)?;
            return Ok(Fact::all(facts));
        }
        Evidence::Equivalent(evidence) => (holds.zip(Some(evidence)), None),
        Evidence::Different(evidence) => (None, fails.zip(Some(evidence))),
        Evidence::Spectrum { finest, failing } => {
            (holds.zip(finest.as_ref()), fails.zip(failing.as_ref()))
        }
    };
    let sides = [&left, &Subject::numbered(folder, cx, 1)?];
    let mut facts = Vec::new();
    if let Some((equivalence, evidence)) = holding {
        facts.push(equivalent(folder, cx, sides, equivalence, evidence)?);
    }
    if let Some((equivalence, evidence)) = failing {
        facts.extend(different(folder, cx, sides, equivalence, evidence)?);
    }
    Ok(Fact::all(facts))
}

fn equivalent(
    folder: &mut Folder,
    cx: &Context,
    sides: [&Subject; 2],
    equivalence: Equivalence,
    evidence: &Equivalent,
) -> Result<Fact> {
    let respected = Respected::of(folder, equivalence);
    let proof = match evidence {
        Equivalent::Bijection(image) => return isomorphic(folder, sides, image),
        Equivalent::Partition(found) if equivalence == Equivalence::Strong => {
            return bisimilar(folder, sides, &found.blocks);
        }
        Equivalent::Partition(found) => silently(folder, cx, sides, equivalence, found)?,
        Equivalent::Subsets { blocks, .. } => {
            language::equivalent(folder, sides, blocks, cx.limits)?
        }
    };
    respected.carry(folder, sides, true, &proof)
}

pub fn isomorphic(folder: &mut Folder, sides: [&Subject; 2], image: &[StateId]) -> Result<Fact> {
    let [left, right] = sides.map(|side| side.listing.as_str());
    let image = folder.evidence.table("image", "N", image);
    let statement = format!("isomorphic {left} {right}");
    let proof = folder.checked(
        "bijection",
        statement,
        "StrongCheck.image_isomorphic",
        &[left, right, &image],
    );
    Respected::of(folder, Equivalence::Isomorphism).carry(folder, sides, true, &proof)
}

/// `blocks` is a strong bisimulation on the union of the graphs.
pub fn bisimilar(folder: &mut Folder, sides: [&Subject; 2], blocks: &[StateId]) -> Result<Fact> {
    let union = Union::new(&sides[0].graph, &sides[1].graph);
    let common = folder.evidence.graph("common", &partition::strong(&union.graph, blocks)?);
    let [left, right] = Part::halves(sides, &union).map(|part| part.onto(folder, &common, blocks));
    let right = folder.apply("ProcessFacts.bisimilar_sym", &[&right]);
    let proof = folder.apply("ProcessFacts.bisimilar_trans", &[&left, &right]);
    Respected::of(folder, Equivalence::Strong).carry(folder, sides, true, &proof)
}

/// A proof that the listings are related by a bisimilarity with silent steps.
fn silently(
    folder: &mut Folder,
    cx: &Context,
    sides: [&Subject; 2],
    equivalence: Equivalence,
    found: &Partition,
) -> Result<String> {
    let union = Union::new(&sides[0].graph, &sides[1].graph);
    let common = partition::quotient(&union.graph, equivalence, found, cx.limits)?;
    let (common, parts) = (folder.evidence.graph("common", &common), Part::halves(sides, &union));
    if equivalence == Equivalence::Weak {
        let [left, right] =
            quotient::weakly_onto(folder, &union.graph, &parts, &common, found, cx.limits)?;
        let right = folder.apply("WeakCheck.weak_sym", &[&right]);
        return Ok(folder.apply("WeakCheck.weak_trans", &[&left, &right]));
    }
    let [left, right] = parts.each_ref().map(|part| part.listing);
    let tables = parts.map(|part| part.ranked(folder, found));
    let statement = format!("{} {left} {right}", Respected::of(folder, equivalence).name);
    let divergence = (equivalence == Equivalence::DpBranching).to_string();
    let arguments = [&divergence, left, right, &common, &tables[0], &tables[1]];
    Ok(folder.checked("same_quotient", statement, "BranchingCheck.common_quotient", &arguments))
}

/// That the subjects are not equivalent, and then that the formula tells them apart, if there is one.
pub fn different(
    folder: &mut Folder,
    cx: &Context,
    sides: [&Subject; 2],
    equivalence: Equivalence,
    evidence: &Different,
) -> Result<Vec<Fact>> {
    let respected = Respected::of(folder, equivalence);
    let listings @ [left, right] = sides.map(|side| side.listing.as_str());
    let statement = format!("~ {} {left} {right}", respected.name);
    let union = || Union::new(&sides[0].graph, &sides[1].graph);
    let told = match evidence {
        Different::Formula(rows) => Some(formula::distinguishes(folder, listings, rows)),
        _ => None,
    };
    let by_formula = |folder: &mut Folder, theorem| {
        folder.apply(theorem, &[told.as_deref().unwrap_or_default()])
    };
    let proof = match (evidence, equivalence) {
        (Different::Word(word), _) => {
            let word = language::word(folder, word);
            let arguments = [left, right, &word];
            folder.checked("word_tells", statement, "LanguageCheck.not_equivalent", &arguments)
        }
        // The checker makes its own choices, since its colours are hashes.
        (Different::Choices(_), _) | (Different::Apart(_), Equivalence::Isomorphism) => {
            folder.checked("shapes_differ", statement, "ShapeCheck.not_isomorphic", &listings)
        }
        (Different::Formula(_), Equivalence::Strong) => {
            by_formula(folder, "FormulaCheck.not_bisimilar")
        }
        (Different::Formula(_), Equivalence::Isomorphism) => {
            by_formula(folder, "FormulaCheck.not_isomorphic")
        }
        (Different::Formula(_) | Different::Apart(_), Equivalence::Weak) => {
            let union = union();
            let (found, graph) = replay::quotient(&union.graph, Equivalence::Branching, cx.limits)?;
            let reduced = folder.evidence.graph("reduced", &graph);
            let [[left, from_left], [right, from_right]] =
                Part::halves(sides, &union).map(|part| part.reduced(folder, &reduced, &found));
            let saturated = [&left, &right].map(|graph| quotient::saturate(folder, graph));
            let saturated = saturated.each_ref().map(String::as_str);
            let graph = quotient::saturated(&graph, cx.limits)?;
            let [one, other] =
                union.starts.map(|start| Graph { start: found.blocks[start], ..graph.clone() });
            let both = Union::new(&one, &other);
            let strong = apart(folder, cx, saturated, &both, Equivalence::Strong)?;
            let statement = format!("~ weakly_bisimilar {left} {right}");
            let arguments = [&*left, &right, &strong];
            let weak = folder.checked("weakly_apart", statement, "WeakCheck.not_weak", &arguments);
            let arguments = ["WeakCheck.weak_respects", &from_left, &from_right, &weak];
            folder.apply("ProcessFacts.carry_not", &arguments)
        }
        // One checker serves for this and for minimality.
        (Different::Formula(_) | Different::Apart(_), _) => {
            apart(folder, cx, listings, &union(), equivalence)?
        }
    };
    let refuted = respected.carry(folder, sides, false, &proof)?;
    Ok([refuted].into_iter().chain(told.map(|told| formula::carry(folder, sides, &told))).collect())
}

/// A proof that refinement separates the starts of two listed graphs.
fn apart(
    folder: &mut Folder,
    cx: &Context,
    [left, right]: [&str; 2],
    union: &Union,
    equivalence: Equivalence,
) -> Result<String> {
    let respected = Respected::of(folder, equivalence);
    let statement = format!("~ {} {left} {right}", respected.name);
    let Refinement { sense, heights, splitters } =
        splitters::starts(folder, union, equivalence, cx.limits)?;
    let mut respects = folder.apply(respected.theorem, &[]);
    if !respected.needs_isomorphism {
        let finer = "(@ProcessFacts.isomorphic_bisimilar)";
        respects = folder.apply("ProcessFacts.respects_finer", &[finer, &respects]);
    }
    let arguments = [sense, left, right, &heights, &splitters, &respects];
    Ok(folder.checked("starts_apart", statement, "ApartCheck.apart", &arguments))
}
