//! Claims about the unfoldings of letrec terms. Coq does its own scoping, from the names.

use super::abbreviations::Abbreviations;
use super::folder::{Fact, Folder};
use crate::cert::claim::Kind;
use crate::cert::sharing::{Direction, Equal, Evidence};
use crate::check::Context;
use crate::check::sharing::graph::TermGraph;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::sharing::{Meaning, Node, Program, TermId, WordId, parse};
use crate::syntax::term::Language;

id_type!(RowId);

pub fn export(folder: &mut Folder, cx: &Context, evidence: &Evidence) -> Result<Fact> {
    const LETREC: &[Language] = &[Language::Letrec];
    folder.import("Letrec");
    let (second, mention) = match cx.claim.kind {
        Kind::Share => (cx.result(LETREC)?, cx.claim.result_mention()),
        _ => (cx.term(1, LETREC)?.clone(), cx.claim.subject(1)),
    };
    let programs =
        [parse(&cx.term(0, LETREC)?.source, cx.limits)?, parse(&second.source, cx.limits)?];
    for (name, mention, program) in
        [("t", cx.claim.subject(0), &programs[0]), ("u", mention, &programs[1])]
    {
        folder.subjects.comment(&format!("[{name}] is {mention}."));
        define(folder, name, program);
    }
    // No way to a head passes a subterm twice.
    let is_passed =
        |node: &&Node| matches!(node, Node::Let(..) | Node::Word(_, Meaning::Defined(_)));
    let passed =
        programs.iter().map(|program| program.nodes.iter().filter(is_passed).count()).max();
    let fuel = format!("(N.to_nat {})", passed.unwrap_or(0) + 1);
    let (statement, theorem, data) = match evidence {
        Evidence::Different(path) => {
            let name = |direction: &Direction| format!("{direction:?}");
            let path = folder.evidence.table("way", "direction", path.iter().map(name));
            ("~ same_unfolding t u", "LetrecCheck.unfold_differently", path)
        }
        Evidence::Equal(equal) | Evidence::Shared { equal, .. } => {
            let rows = rows(&programs.map(TermGraph::new), equal, cx.limits)?;
            (
                "same_unfolding t u",
                "LetrecCheck.unfold_alike",
                folder.evidence.table("rows", "row", rows),
            )
        }
    };
    if let Evidence::Shared { .. } = evidence {
        folder
            .subjects
            .comment("The theorem is the equal unfolding. It does not state maximality.");
    }
    let proof = folder.checked("unfoldings", statement, theorem, &[&fuel, "t", "u", &data]);
    Ok(Fact::new(statement, proof))
}

fn define(folder: &mut Folder, name: &str, Program { nodes, words, root }: &Program) {
    let mut parts = Abbreviations::new(&mut folder.subjects, name, "term");
    let mut texts: Vec<String> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let mut word = |word: &WordId| parts.script.label(&words[*word]);
        let mut text = |term: &TermId| std::mem::take(&mut texts[*term]);
        let applied = match node {
            Node::Word(x, _) => format!("Word {}", word(x)),
            Node::Abstraction(x, body) => format!("Lambda {} {}", word(x), text(body)),
            Node::Application(left, right) => format!("Apply {} {}", text(left), text(right)),
            Node::Let(bindings, body) => {
                let pairs =
                    bindings.iter().map(|(x, term)| format!("({}, {})", word(x), text(term)));
                let pairs = pairs.collect();
                format!("Letrec {} {}", parts.list("string * term", pairs), text(body))
            }
        };
        texts.push(parts.term(applied));
    }
    folder.subjects.define(name, "term", &texts[*root]);
}

/// The pairs of vertices that the roots lead to, each with the pairing of its open scopes.
fn rows(
    graphs: &[TermGraph; 2],
    Equal { scopes, .. }: &Equal,
    limits: &Limits,
) -> Result<Vec<String>> {
    let mut pairs: Interner<RowId, [StateId; 2]> = Interner::default();
    let (mut rows, mut budget) = (Vec::new(), limits.step_budget());
    pairs.intern([StateId(0); 2]);
    while let Some(&pair @ [v, w]) = pairs.get(RowId::new(rows.len())) {
        let [ours, theirs] = [0, 1].map(|side| {
            std::iter::successors(scopes[side][pair[side]], move |&scope| scopes[side][scope])
        });
        let paired: Vec<String> = ours.zip(theirs).map(|(x, y)| format!("({x}, {y})")).collect();
        // Coq counts rows from 1, and ignores the children that a head lacks.
        let mut children = [1; 2];
        let both = graphs[0].vertices[v].children().zip(graphs[1].vertices[w].children());
        for (child, ((_, v), (_, w))) in children.iter_mut().zip(both) {
            *child += pairs.intern([v, w]).index();
        }
        let row = format!("Row [{}] ({v}, {w}) {} {}", paired.join("; "), children[0], children[1]);
        budget.spend(row.len())?;
        rows.push(row);
    }
    Ok(rows)
}
