//! Computes Howe's closure on a fragment, with a derivation for each pair that it adds.

use super::store::{Bounded, Store};
use crate::cert::passivation::{ClassId, Inference, InferenceId, Rule};
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet, Id, ids};
use crate::syntax::passivation::{Node, NodeId, Terms};

pub struct Closure<'a> {
    terms: &'a Terms,
    classes: &'a [ClassId],
    /// For each term, the first term of each other class that its operator relates it to.
    added: Vec<Vec<NodeId>>,
}

impl<'a> Closure<'a> {
    /// What a term is related to depends only on its operands, so one pass is enough.
    pub fn new(terms: &'a Terms, classes: &'a [ClassId], store: &mut Store) -> Bounded<Self> {
        let (mut images, mut seen) = (HashMap::<_, Vec<NodeId>>::default(), HashSet::default());
        for term in ids::<NodeId>(classes.len()) {
            let Node(operator, operands) = &terms.nodes[term];
            let key = (*operator, [0, 1].map(|i| operands.get(i).map(|&operand| classes[operand])));
            if seen.insert((key, classes[term])) {
                images.entry(key).or_default().push(term);
            }
        }
        let mut added: Vec<Vec<NodeId>> = Vec::with_capacity(classes.len());
        for term in ids::<NodeId>(classes.len()) {
            let Node(operator, operands) = &terms.nodes[term];
            let choices = |index: usize| -> Vec<Option<ClassId>> {
                let Some(operand) = operands.get(index) else { return vec![None] };
                added[*operand].iter().chain([operand]).map(|&other| Some(classes[other])).collect()
            };
            let mut others: Vec<NodeId> = Vec::new();
            for first in choices(0) {
                for second in choices(1) {
                    others.extend(images.get(&(*operator, [first, second])).into_iter().flatten());
                    store.spend(1)?;
                }
            }
            store.spend(others.len())?;
            others.retain(|&other| classes[other] != classes[term]);
            others.sort_unstable_by_key(|&other| (classes[other], other));
            others.dedup_by_key(|other| classes[*other]);
            added.push(others);
        }
        Ok(Self { terms, classes, added })
    }

    /// Whether a pair of the closure is one pair of the base in a common context.
    fn is_in_context(&self, [mut left, mut right]: [NodeId; 2]) -> bool {
        while self.added[left].contains(&right) {
            let operands = self.terms.nodes[left].1.iter().zip(&self.terms.nodes[right].1);
            let mut differing = operands.filter(|(p, q)| p != q);
            let (Some((&p, &q)), None) = (differing.next(), differing.next()) else { return false };
            (left, right) = (p, q);
        }
        self.classes[left] == self.classes[right]
    }

    /// The smallest closed pair that the closure adds. One that shows a context in which the base
    /// is no congruence goes before any other.
    pub fn counterexample(&self, is_closed: &[bool]) -> Option<[NodeId; 2]> {
        let (sizes, mut closed) = (self.terms.sizes(), HashMap::default());
        for term in ids::<NodeId>(self.classes.len()).filter(|&term| is_closed[term]) {
            closed.entry(self.classes[term]).or_insert(term);
        }
        let pairs =
            self.additions().filter(|&[left, _]| is_closed[left]).filter_map(|[left, via]| {
                Some([left, if is_closed[via] { via } else { *closed.get(&self.classes[via])? }])
            });
        pairs.min_by_key(|&pair @ [left, right]| {
            (!self.is_in_context(pair), sizes[left] + sizes[right], sizes[right], pair)
        })
    }

    /// One pair for each term and each class that the closure adds to it.
    pub fn additions(&self) -> impl Iterator<Item = [NodeId; 2]> {
        let rows = ids(self.added.len()).zip(&self.added);
        rows.flat_map(|(term, others)| others.iter().map(move |&other| [term, other]))
    }

    /// Derivations of pairs of the closure, which share their premises.
    pub fn derivation(&self, goals: impl IntoIterator<Item = [NodeId; 2]>) -> Vec<Inference> {
        let mut derivation = Derivation::default();
        for goal in goals {
            self.derive(goal, &mut derivation);
        }
        derivation.rows
    }

    fn derive(
        &self,
        terms @ [left, right]: [NodeId; 2],
        derivation: &mut Derivation,
    ) -> InferenceId {
        if let Some(&known) = derivation.known.get(&terms) {
            return known;
        }
        let via = self.added[left].iter().find(|&&via| self.classes[via] == self.classes[right]);
        let rule = match via {
            None => Rule::Base,
            Some(&via) if via != right => Rule::Compose(self.derive([left, via], derivation)),
            Some(_) => {
                let operands = self.terms.nodes[left].1.iter().zip(&self.terms.nodes[right].1);
                let premise = |(&p, &q)| deeply(|| self.derive([p, q], derivation));
                Rule::Operator(operands.map(premise).collect())
            }
        };
        derivation.add(terms, rule)
    }
}

#[derive(Default)]
pub struct Derivation {
    pub rows: Vec<Inference>,
    known: HashMap<[NodeId; 2], InferenceId>,
}

impl Derivation {
    pub fn add(&mut self, terms: [NodeId; 2], rule: Rule) -> InferenceId {
        *self.known.entry(terms).or_insert_with(|| {
            self.rows.push(Inference { terms, rule });
            InferenceId::new(self.rows.len() - 1)
        })
    }
}
