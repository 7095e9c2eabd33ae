//! A base for specifications with no signal and no guard. Coq derives the moves of its pairs itself.

use super::abbreviations::Abbreviations;
use super::folder::{Fact, Folder};
use super::subject::{Subject, hiding};
use super::{relation, tsp};
use crate::cert::claim::Equivalence;
use crate::cert::values::{Congruence, Written, WrittenId};
use crate::check::Context;
use crate::error::Result;
use crate::syntax::ids::{Id, ids};
use crate::syntax::term::Language;
use crate::syntax::values::parse;

/// `Evidence.v` imports the modules of both subjects, so each name of this one is written in full.
const PAIR: &str = "PlainBase.plain * PlainBase.plain";

pub fn export(
    folder: &mut Folder,
    cx: &Context,
    equivalence: Equivalence,
    evidence: &Congruence,
) -> Result<Fact> {
    let mut names = Vec::new();
    let [g, h] = [present(folder, cx, 0, &mut names)?, present(folder, cx, 1, &mut names)?];
    let mut parts = Abbreviations::new(&mut folder.evidence, "base", "PlainBase.plain");
    let texts = write(&mut parts, evidence, &names);
    let pair = |[x, y]: [WrittenId; 2]| format!("({}, {})", texts[x], texts[y]);
    let (pairs, rows) = (&evidence.base.pairs, &evidence.base.rows);
    let pairs = folder.evidence.table("pairs", PAIR, pairs.iter().copied().map(pair));
    let rows = folder.evidence.table("rows", PAIR, rows.iter().map(|row| pair(row.terms)));
    let both = format!("{} {}", g.process, h.process);
    let strong = folder.checked(
        "by_base",
        format!("bisimilar {both}"),
        "PlainBase.bisimilar_by_base",
        &[&g.proof, &h.proof, &pairs, &rows],
    );
    let statement = format!("{} {both}", relation::name(folder, equivalence));
    let weakening = match equivalence {
        Equivalence::DpBranching => "StrongFinest.to_dp_branching",
        Equivalence::Branching => "StrongFinest.to_branching",
        Equivalence::Weak => "StrongFinest.to_weak",
        Equivalence::Language => "StrongFinest.to_language",
        _ => return Ok(Fact::new(statement, strong)),
    };
    Ok(Fact::new(statement, folder.apply(weakening, &[&strong])))
}

struct Presented {
    /// A Coq term of type `process`.
    process: String,
    /// A proof that the subject's names stand for it.
    proof: String,
}

/// Defines a subject, and adds its names as terms of type `plain`.
fn present(
    folder: &mut Folder,
    cx: &Context,
    index: usize,
    names: &mut Vec<String>,
) -> Result<Presented> {
    let side = if index == 1 { "true" } else { "false" };
    let Ok(term) = cx.term(index, &[Language::Tsp]) else {
        let subject = Subject::numbered(folder, cx, index)?;
        names.extend(
            subject
                .graph
                .states()
                .map(|state| format!("(PlainBase.Name {side} (PlainBase.State {state}))")),
        );
        let listed = folder.apply("PlainSubjects.graph_presented", &[side, &subject.listing]);
        let proof = folder.apply("PlainBase.presents_bisimilar", &[&subject.bisimilar(), &listed]);
        return Ok(Presented { process: subject.link.process, proof });
    };
    let (name, specification) = (["g", "h"][index], parse(&term.source, cx.limits)?);
    folder.import("ValuePassing");
    folder.subjects.comment(&format!("[{name}] is {}.", cx.claim.subject(index)));
    tsp::define(&mut folder.subjects, name, &specification);
    let defined = |text: &String| {
        format!("(PlainBase.Name {side} (PlainBase.Defined {}))", folder.evidence.label(text))
    };
    names.extend(specification.names.iter().map(defined));
    let seen = cx.claim.relabelling().function();
    let renamed = specification.actions.iter().map(|old| [old.clone(), seen(old)]);
    let renaming = hiding(folder, name, &Vec::from_iter(renamed.filter(|[old, new]| old != new)));
    // Far above the depth of any name's derivation. Coq only counts up to it.
    let depth = (4 * specification.nodes.len() + 100).to_string();
    let (mut process, mut theorem) =
        (format!("(Tsp.graph {name})"), "PlainSubjects.specification_presented");
    if let Some(renaming) = &renaming {
        (process, theorem) =
            (format!("(rename {renaming} {process})"), "PlainSubjects.renamed_presented");
    }
    let own = [side, renaming.as_deref().unwrap_or("[]"), name, &depth];
    let own = folder.apply("PlainSubjects.of_specification", &own);
    let statement = folder.apply("PlainBase.presents", &[side, &own, &process]);
    let arguments =
        Vec::from_iter([side].into_iter().chain(renaming.as_deref()).chain([name, &depth]));
    let proof = folder.checked(&format!("{name}_presented"), statement, theorem, &arguments);
    Ok(Presented { process, proof })
}

/// Each term of the evidence, as `PlainSubjects.embed` makes it of what `tsp::define` writes.
fn write(parts: &mut Abbreviations, evidence: &Congruence, names: &[String]) -> Vec<String> {
    let Congruence { terms, base } = evidence;
    // `x + y + z` is one sum of three, so `x + y` is written only if it also stands elsewhere.
    let mut is_written = vec![false; terms.len()];
    let roots = base.pairs.iter().chain(base.rows.iter().map(|row| &row.terms));
    roots.flatten().for_each(|&root| is_written[root] = true);
    for term in terms {
        match *term {
            Written::Zero | Written::One | Written::Name(_) => {}
            Written::Prefix(_, x) | Written::Star(x) => is_written[x] = true,
            Written::Sum(x, y) if matches!(terms[x], Written::Sum(..)) => is_written[y] = true,
            Written::Sum(x, y)
            | Written::Product(x, y)
            | Written::Sequence(x, y)
            | Written::BinaryStar(x, y) => (is_written[x], is_written[y]) = (true, true),
        }
    }
    let mut texts = vec![String::new(); terms.len()];
    for term in ids::<WrittenId>(terms.len()).filter(|&term| is_written[term]) {
        texts[term] = match terms[term] {
            Written::Zero => "PlainBase.Zero".to_owned(),
            Written::One => "PlainBase.One".to_owned(),
            Written::Name(name) => names[name.index()].clone(),
            Written::Prefix(ref action, x) => {
                let action = parts.script.label(&action.0);
                parts.term(format!("PlainBase.Prefix {action} {}", texts[x]))
            }
            Written::Star(x) => parts.term(format!("PlainBase.Star {}", texts[x])),
            Written::Product(x, y) => {
                parts.term(format!("PlainBase.Then false {} {}", texts[x], texts[y]))
            }
            Written::Sequence(x, y) => {
                parts.term(format!("PlainBase.Then true {} {}", texts[x], texts[y]))
            }
            Written::BinaryStar(x, y) => {
                parts.term(format!("PlainBase.BinaryStar {} {}", texts[x], texts[y]))
            }
            Written::Sum(..) => {
                let (mut first, mut rest) = (term, "PlainBase.Zero".to_owned());
                while let Written::Sum(x, y) = terms[first] {
                    (first, rest) = (x, parts.term(format!("PlainBase.Sum {} {rest}", texts[y])));
                }
                parts.term(format!("PlainBase.Sum {} {rest}", texts[first]))
            }
        };
    }
    texts
}
