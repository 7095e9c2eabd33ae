//! Proves that the two nodes of a state under two heads have equal expressions.
//!
//! Both families solve one system: the overlap, with the steps that leave it as its acceptance. That
//! peels too. Eliminating its nodes by RSP* turns either family into the same expressions.

use super::proof::{Equation, Proof, refl};
use crate::cert::milner::Axiom;
use crate::error::Result;
use crate::prove::deeply;
use crate::prove::loops::attach::{Attachments, exit_and_dead};
use crate::prove::loops::peel::{Chart, Twin, has, has_all, peel};
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step};
use crate::syntax::ids::{HashMap, Id, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::rx::Node::{Product, Star, Sum};
use crate::syntax::rx::TermId;

/// Rewrites the equations of the chart's nodes, so that those of states mention no copy. Says
/// whether the overlap peeled.
pub fn merge(
    proof: &mut Proof,
    graph: &Graph,
    twin: &Twin,
    equations: &mut [Equation],
) -> Result<bool> {
    if twin.overlap.is_empty() {
        return Ok(true);
    }
    let summand = |proof: &mut Proof, step: &Step| {
        let action = proof.action(&graph.labels[step.label]);
        proof.term(Product(action, equations[step.target].left))
    };
    // A step out of the component is one label, which leads to a last state without steps.
    let (mut prefixes, end) =
        (Interner::<LabelId, TermId>::default(), StateId::new(twin.overlap.len()));
    let (mut rows, mut accepting) = (Rows::default(), Vec::new());
    for &[state, _] in &twin.overlap {
        let (accepts, mut row) = (has_all(graph.steps(state), &twin.leaving), Vec::new());
        for step in graph.steps(state).iter().filter(|step| !(accepts && has(&twin.leaving, step)))
        {
            let (prefix, target) = match twin
                .overlap
                .binary_search_by_key(&step.target, |pair| pair[0])
            {
                Ok(position) => (proof.action(&graph.labels[step.label]), StateId::new(position)),
                Err(_) => (summand(proof, step), end),
            };
            row.push(Step { label: prefixes.intern(prefix), target });
        }
        rows.push(&mut row);
        accepting.push(accepts);
    }
    rows.push(&mut Vec::new());
    accepting.push(false);
    let labels = vec![String::new(); prefixes.len()];
    let overlap = Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids };
    let Ok(chart) = peel(&overlap, &Attachments::new(&overlap, &[]), proof.limits)? else {
        return Ok(false);
    };

    let leaving: Vec<TermId> = twin.leaving.iter().map(|step| summand(proof, step)).collect();
    let leaving = refl(proof.sum_of(leaving));
    let mut families = Vec::new();
    for side in 0..2 {
        let given = twin.overlap.iter().map(|pair| equations[pair[side]]);
        let given = given.chain([refl(proof.zero), leaving]).collect();
        let mut system = System { proof, prefixes: &prefixes, given, links: HashMap::default() };
        families.push(system.eliminate(&chart, end)?);
    }
    let mut originals: HashMap<TermId, Equation> = HashMap::default();
    for (&original, &copy) in families[0].iter().zip(&families[1]) {
        let back = proof.sym(copy);
        originals.insert(copy.right, proof.trans(back, original));
    }
    for &state in &twin.second {
        let rewritten = rewrite(proof, equations[state].right, &originals);
        equations[state] = proof.trans(equations[state], rewritten);
    }
    Ok(true)
}

/// In a normal sum of moves, whose depth is at most the bits of an id.
fn rewrite(proof: &mut Proof, sum: TermId, originals: &HashMap<TermId, Equation>) -> Equation {
    match proof.terms[sum] {
        Sum(e, f) => {
            let (e, f) = (rewrite(proof, e, originals), rewrite(proof, f, originals));
            proof.sum(e, f)
        }
        Product(action, target) if originals.contains_key(&target) => {
            proof.product(refl(action), originals[&target])
        }
        _ => refl(sum),
    }
}

/// One solution r of the overlap's chart.
struct System<'p, 'a> {
    proof: &'p mut Proof<'a>,
    prefixes: &'p Interner<LabelId, TermId>,
    /// For each node, `r = the sum of its moves`, where an empty step stands for its target's moves.
    given: Vec<Equation>,
    /// For each eliminated node: an ancestor p, and `e.r(p) = r(the node)`.
    links: HashMap<StateId, (StateId, Equation)>,
}

impl System<'_, '_> {
    /// For each state before `end`, `e.r(acceptance) = r(the state)`. No e depends on r.
    fn eliminate(&mut self, chart: &Chart, end: StateId) -> Result<Vec<Equation>> {
        let (graph, one) = (&chart.graph, StateId::new(end.index() + 1));
        for head in graph.states().skip(self.given.len()) {
            let summand = |&Step { label, target }: &Step| match self.prefixes.get(label) {
                Some(&prefix) if target == end => prefix,
                Some(&prefix) => self.proof.term(Product(prefix, self.given[target].left)),
                None => self.given[target].right,
            };
            let summands: Vec<TermId> = graph.steps(head).iter().map(summand).collect();
            self.given.push(refl(self.proof.sum_of(summands)));
        }
        for &node in chart.attachments.order.iter().filter(|&&node| node != end && node != one) {
            self.proof.within_limits()?;
            let parent = chart.attachments.parents[node];
            let parent = if parent == exit_and_dead(graph)[0] { one } else { parent };
            let (own, after) = (self.given[node], self.given[parent].left);
            let (mut loops, mut ways) = (Vec::new(), Vec::new());
            for &Step { label, target } in graph.steps(node) {
                let (root, path) = self.path(target);
                let part = match self.prefixes.get(label) {
                    Some(&prefix) if target == end => self.proof.absorb(prefix, after),
                    Some(&prefix) => self.proof.prefix(prefix, path),
                    None => self.proof.trans(path, self.given[target]),
                };
                if root == node { &mut loops } else { &mut ways }.push(part);
            }
            let ways = self.proof.distribute_right(&ways, after);
            let link = if loops.is_empty() {
                self.proof.meet_as_sums(ways, own)
            } else {
                // r = L.r + B.r(parent), so r = L*.(B.r(parent))
                let loops = self.proof.distribute_right(&loops, own.left);
                let (Product(l, _), Product(b, _)) =
                    (self.proof.terms[loops.left], self.proof.terms[ways.left])
                else {
                    unreachable!("distributing starts from a product");
                };
                let (both, star) = (self.proof.sum(loops, ways), self.proof.term(Star(l)));
                let unfolded = self.proof.meet_as_sums(own, both);
                let (solved, piece) =
                    (self.proof.rsp(unfolded, l, ways.left), self.proof.term(Product(star, b)));
                let open = self.proof.axiom(Axiom::ProductAssoc, Product(piece, after));
                self.proof.meet(open, solved)
            };
            self.links.insert(node, (parent, link));
        }
        Ok((0..end.index()).map(|state| self.path(StateId::new(state)).1).collect())
    }

    /// The root p of a node's tree, and `e.r(p) = r(the node)`.
    fn path(&mut self, node: StateId) -> (StateId, Equation) {
        let Some(&(parent, link)) = self.links.get(&node) else {
            return (node, self.proof.times(self.proof.one, self.given[node].left));
        };
        if !self.links.contains_key(&parent) {
            return (parent, link);
        }
        let Product(piece, _) = self.proof.terms[link.left] else {
            unreachable!("a link is a product")
        };
        let (root, rest) = deeply(|| self.path(parent));
        let longer = self.proof.prefix(piece, rest);
        let link = (root, self.proof.trans(longer, link));
        self.links.insert(node, link);
        link
    }
}
