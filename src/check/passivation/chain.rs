//! Chains: a strong base, and in a weak claim links between whole terms.
//!
//! Weak bisimilarity is transitive, but no congruence, and a bisimulation up to it proves nothing.
//! So a link is proved alone: no row, no product and no target of a move can use one.

use super::bisimilarity::Relation;
use super::game::Game;
use super::process::ProcessId;
use crate::cert::passivation::{Chain, Link};
use crate::check::congruence::Equations;
use crate::error::{Result, ensure};
use crate::syntax::passivation::Calculus;

/// The terms that a chain joins. All their instances are bisimilar.
pub struct Joined {
    strong: Equations<ProcessId>,
    /// On the classes of `strong`.
    weak: Equations<ProcessId>,
}

impl Joined {
    pub fn check(game: &mut Game, chain: &Chain) -> Result<Self> {
        let Chain { base, pairs, products, links } = chain;
        let is_hop = game.table.calculus == Calculus::Hop;
        let is_strong = links.is_empty() && pairs.is_empty() && products.is_empty();
        ensure!(game.weak || is_strong, "chain-strong", "a strong claim has nothing but a base");
        ensure!(is_hop || products.is_empty(), "product-calculus", "up to `|` is for HOP only");
        let mut strong = Equations::check(&mut game.table, base)?;
        let mut relation = Relation::up_to(game, pairs, is_hop.then_some(&mut strong), products)?;
        ensure!(
            !relation.rests_on_tests,
            "relation-tests",
            "a pair has a higher-order barb, so rests on tests"
        );
        let erased = if links.is_empty() { Vec::new() } else { game.table.erasures()? };
        let mut joined = Vec::new();
        for (index, &link) in links.iter().enumerate() {
            let (Link::Erasure(terms) | Link::Game(terms)) = link;
            let pair = game.table.pair(terms)?;
            match link {
                // Without sums, firing `tau.` discards nothing, and keeps the erasure. Any other
                // move is a move of the erasure, which the other term makes after some `tau.`.
                Link::Erasure(_) => {
                    let [left, right] = terms.map(|term| erased[term]);
                    let may_get_sum = is_hop && !game.table.variables(&pair).is_empty();
                    ensure!(
                        left.is_some() && right.is_some() && !may_get_sum,
                        "erasure-sum",
                        "link {index} has a sum, or a variable that may stand for one"
                    );
                    ensure!(
                        left == right,
                        "erasure-equal",
                        "link {index} differs in more than `tau.`"
                    );
                }
                Link::Game(_) => {
                    let is_related = relation.relates(game, pair, None)?;
                    ensure!(is_related, "relation-goal", "link {index} is not in the relation");
                }
            }
            joined.push(pair);
        }
        let joined: Vec<_> = joined.iter().map(|pair| pair.map(|it| strong.class(it))).collect();
        Ok(Self { strong, weak: Equations::generated(&joined) })
    }

    pub fn has(&mut self, pair: [ProcessId; 2]) -> bool {
        self.weak.equates(pair.map(|process| self.strong.class(process)))
    }
}
