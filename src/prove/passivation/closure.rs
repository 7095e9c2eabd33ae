//! Computes Howe's closure on a fragment, with a derivation for each pair that it adds.

use crate::cert::passivation::{ClassId, Inference, InferenceId, Rule};
use crate::prove::deeply;
use crate::prove::passivation::store::{Bounded, Store};
use crate::syntax::ids::{HashMap, HashSet, Id, ids};
use crate::syntax::passivation::{Node, NodeId, Terms};

pub struct Closure<'a> {
    terms: &'a Terms,
    classes: &'a [ClassId],
    /// For each term, the first term of each other class that its operator relates it to.
    pub added: Vec<Vec<NodeId>>,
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
