//! What a few rounds see of a term. Terms that look different are not bisimilar.

use super::norms::Norms;
use super::terms::{ENTRY_STEPS, Sign, Terms};
use crate::error::Result;
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, Interner, id_type};
use crate::syntax::label::LabelId;
use crate::syntax::values::TermId;

id_type!(TreeId);

/// A class of ~k, which is a tree of depth k.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Tree {
    rounds: u32,
    accepts: bool,
    /// Sorted.
    moves: Vec<(LabelId, TreeId)>,
}

/// The one class of ~0.
const ANY: TreeId = TreeId(0);

pub type Look = (TreeId, [u64; 2]);

/// ~k is a congruence, so the class of a stack follows from those of its parts.
pub struct Looks {
    pub terms: Terms,
    pub norms: Norms,
    pub rounds: u32,
    trees: Interner<TreeId, Tree>,
    of_term: HashMap<(TermId, u32), TreeId>,
    joined: HashMap<(Sign, TreeId, TreeId), TreeId>,
    shortened: HashMap<TreeId, TreeId>,
}

impl Looks {
    pub fn new(mut terms: Terms) -> Result<Self> {
        let (norms, mut trees) = (Norms::new(&mut terms)?, Interner::default());
        trees.intern(Tree::default());
        let (of_term, joined, shortened) = Default::default();
        Ok(Self { terms, norms, rounds: 0, trees, of_term, joined, shortened })
    }

    pub fn norm(&mut self, term: TermId) -> [u64; 2] {
        self.norms.of(&self.terms, term).steps()
    }

    pub fn look(&mut self, term: TermId) -> Result<Look> {
        Ok((self.tree(term, self.rounds)?, self.norm(term)))
    }

    pub fn are_alike(&mut self, [x, y]: [TermId; 2]) -> Result<bool> {
        self.terms.budget.spend(1)?;
        // Most differences show early, where trees are small.
        let early = self.rounds.min(2);
        Ok(x == y
            || self.norm(x) == self.norm(y)
                && self.tree(x, early)? == self.tree(y, early)?
                && self.look(x)? == self.look(y)?)
    }

    fn tree(&mut self, term: TermId, rounds: u32) -> Result<TreeId> {
        if let Some(&known) = self.of_term.get(&(term, rounds)).or((rounds == 0).then_some(&ANY)) {
            return Ok(known);
        }
        let tree = deeply(|| match self.terms.parts(term) {
            Some((sign, x, y)) => {
                let (x, y) = (self.tree(x, rounds)?, self.tree(y, rounds)?);
                self.join(sign, x, y)
            }
            None => {
                let behaviour = self.terms.behaviour(term)?;
                let step = |&(action, target)| Ok((action, self.tree(target, rounds - 1)?));
                let moves = behaviour.moves.iter().map(step).collect::<Result<_>>()?;
                self.intern(Tree { rounds, accepts: behaviour.accepts, moves })
            }
        })?;
        self.of_term.insert((term, rounds), tree);
        Ok(tree)
    }

    /// Both trees are of one depth.
    fn join(&mut self, sign: Sign, x: TreeId, y: TreeId) -> Result<TreeId> {
        if let Some(&known) = self.joined.get(&(sign, x, y)).or((x == ANY).then_some(&ANY)) {
            return Ok(known);
        }
        let (mut tree, rest) = (self.trees[x].clone(), self.shorten(y)?);
        for (_, target) in &mut tree.moves {
            *target = deeply(|| self.join(sign, *target, rest))?;
        }
        if sign.passes(tree.accepts, tree.moves.is_empty()) {
            tree.moves.extend(&self.trees[y].moves);
        }
        tree.accepts &= self.trees[y].accepts;
        let tree = self.intern(tree)?;
        self.joined.insert((sign, x, y), tree);
        Ok(tree)
    }

    /// What one round fewer sees.
    fn shorten(&mut self, whole: TreeId) -> Result<TreeId> {
        let is_last = self.trees[whole].rounds == 1;
        if let Some(&known) = self.shortened.get(&whole).or(is_last.then_some(&ANY)) {
            return Ok(known);
        }
        let mut tree = self.trees[whole].clone();
        tree.rounds -= 1;
        for (_, target) in &mut tree.moves {
            *target = deeply(|| self.shorten(*target))?;
        }
        let tree = self.intern(tree)?;
        self.shortened.insert(whole, tree);
        Ok(tree)
    }

    fn intern(&mut self, mut tree: Tree) -> Result<TreeId> {
        self.terms.budget.spend(2 * ENTRY_STEPS + 2 * tree.moves.len())?;
        tree.moves.sort_unstable();
        tree.moves.dedup();
        Ok(self.trees.intern(tree))
    }
}
