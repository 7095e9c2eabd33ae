//! Derivations for language equivalence. Both sides solve the equations of their joint subset
//! automaton, and RSP* eliminates its states one by one, with the same coefficients on both sides.

use std::collections::{BTreeMap, BTreeSet};

use super::induction::Induction;
use super::proof::{Equation, Proof, refl};
use crate::error::Result;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner, id_type, ids};
use crate::syntax::label::LabelId;
use crate::syntax::rx::Node::{Product, Star};
use crate::syntax::rx::TermId;

id_type! {
    /// An unknown: a pair of sets of stacks, one for each side.
    UnknownId
}

/// Stands for `1` on both sides, so that acceptance is a coefficient like any other.
const END: UnknownId = UnknownId(0);
const START: UnknownId = UnknownId(1);

type Coefficients = BTreeMap<UnknownId, TermId>;

/// On each side: `x = the sum of c.y` over the coefficients, in their order.
#[derive(Clone)]
struct Row {
    coefficients: Coefficients,
    sides: [Equation; 2],
}

/// The two starts must accept the same words.
pub fn derive(induction: &mut Induction) -> Result<Equation> {
    let (values, rows) = joint_automaton(induction)?;
    let mut system =
        System { proof: induction.proof, values, users: vec![BTreeSet::new(); rows.len()], rows };
    for id in ids::<UnknownId>(system.rows.len()) {
        system.rows[id].coefficients.keys().for_each(|&used| system.users[used].extend([id]));
    }
    // The fewest new coefficients first. An outdated cost is corrected when it comes up.
    let mut queue: BTreeSet<(usize, UnknownId)> =
        ids(system.rows.len()).skip(2).map(|id| (0, id)).collect();
    while let Some((cost, id)) = queue.pop_first() {
        match system.users[id].len() * system.rows[id].coefficients.len() {
            now if now > cost => queue.extend([(now, id)]),
            _ => system.eliminate(id)?,
        }
    }
    let [left, right] = system.solved(START).sides;
    Ok(system.proof.meet(left, right))
}

/// The value of each unknown on each side, and its equation.
fn joint_automaton(induction: &mut Induction) -> Result<(Vec<[TermId; 2]>, Vec<Row>)> {
    let (graph, one) = (induction.stacks.graph.clone(), induction.proof.one);
    let mut unknowns: Interner<UnknownId, [Vec<StateId>; 2]> = Interner::default();
    unknowns.intern([Vec::new(), Vec::new()]);
    unknowns.intern([0, 1].map(|side| vec![induction.stacks.starts[side]]));
    let (mut values, mut rows) =
        (vec![[one; 2]], vec![Row { coefficients: BTreeMap::new(), sides: [refl(one); 2] }]);
    while let Some(sets) = unknowns.get(UnknownId::new(rows.len())).cloned() {
        induction.proof.limits.allow_states(unknowns.len())?;
        induction.proof.within_limits()?;
        let mut after: BTreeMap<LabelId, [BTreeSet<StateId>; 2]> = BTreeMap::new();
        for (side, set) in sets.iter().enumerate() {
            for step in set.iter().flat_map(|&state| graph.steps(state)) {
                after.entry(step.label).or_default()[side].insert(step.target);
            }
        }
        // Each summand `a.x`, and on each side its proof of being a sum of moves.
        let mut summands: Vec<(TermId, UnknownId, [Equation; 2])> = Vec::new();
        if sets[0].iter().any(|&state| graph.accepting[state]) {
            summands.push((one, END, [induction.proof.times(one, one); 2]));
        }
        for (label, targets) in after {
            let (action, targets) =
                (induction.proof.action(&graph.labels[label]), targets.map(Vec::from_iter));
            let sides = targets.each_ref().map(|set| {
                let step = |&state: &StateId| {
                    let summand = Product(action, induction.term(induction.stacks.states[state]));
                    refl(induction.proof.term(summand))
                };
                let parts: Vec<Equation> = set.iter().map(step).collect();
                induction.proof.distribute_left(action, &parts)
            });
            summands.push((action, unknowns.intern(targets), sides));
        }
        let mut sides = [refl(one); 2];
        let mut coefficients = Coefficients::new();
        for (side, set) in sets.iter().enumerate() {
            let members: Result<Vec<Equation>> = set
                .iter()
                .map(|&state| induction.equation(induction.stacks.states[state]))
                .collect();
            let (own, moves) = (
                induction.proof.sum_all(members?),
                induction.proof.sum_all(summands.iter().map(|summand| summand.2[side])),
            );
            let listed: Vec<(TermId, UnknownId, TermId)> = (summands.iter())
                .map(|&(action, id, proofs)| {
                    (
                        action,
                        id,
                        induction.proof.terms[proofs[side].left].operands().last().unwrap_or(one),
                    )
                })
                .collect();
            let equation = induction.proof.meet_as_sums(own, moves);
            (coefficients, sides[side]) = collect(induction.proof, equation, &listed);
        }
        values.push(sides.map(|side| side.left));
        rows.push(Row { coefficients, sides });
    }
    Ok((values, rows))
}

/// Takes `x = some sum of the c.y` to the form of a row. Each summand is c, y's id and y's value.
fn collect(
    proof: &mut Proof,
    equation: Equation,
    summands: &[(TermId, UnknownId, TermId)],
) -> (Coefficients, Equation) {
    let mut groups: BTreeMap<UnknownId, (TermId, Vec<TermId>)> = BTreeMap::new();
    summands.iter().for_each(|&(c, id, y)| groups.entry(id).or_insert((y, Vec::new())).1.push(c));
    let (mut coefficients, mut spread) = (Coefficients::new(), Vec::new());
    for (id, (y, group)) in groups {
        let parts: Vec<Equation> = group.iter().map(|&c| refl(proof.term(Product(c, y)))).collect();
        spread.push(proof.distribute_right(&parts, y));
        coefficients.insert(id, proof.sum_of(group));
    }
    let spread = proof.sum_all(spread);
    (coefficients, proof.meet_as_sums(equation, spread))
}

struct System<'p, 'a> {
    proof: &'p mut Proof<'a>,
    values: Vec<[TermId; 2]>,
    rows: Vec<Row>,
    /// The rows that mention each unknown.
    users: Vec<BTreeSet<UnknownId>>,
}

impl System<'_, '_> {
    /// `factor.(the sum of c.y) = the sum of (factor.c).y`, and those new coefficients.
    fn scale(
        &mut self,
        factor: TermId,
        coefficients: &Coefficients,
        side: usize,
    ) -> (Coefficients, Equation) {
        let (mut scaled, mut parts) = (Coefficients::new(), Vec::new());
        for (&id, &c) in coefficients {
            let assoc = self.proof.associate(factor, c, self.values[id][side]);
            parts.push(self.proof.sym(assoc));
            scaled.insert(id, self.proof.term(Product(factor, c)));
        }
        (scaled, self.proof.distribute_left(factor, &parts))
    }

    fn products(&mut self, coefficients: &Coefficients, side: usize) -> TermId {
        let products: Vec<TermId> = coefficients
            .iter()
            .map(|(&id, &c)| self.proof.term(Product(c, self.values[id][side])))
            .collect();
        self.proof.sum_of(products)
    }

    /// A row as `x = c.y + the rest`, and c and the rest's coefficients.
    fn isolate(
        &mut self,
        row: &Row,
        id: UnknownId,
        side: usize,
    ) -> (Equation, TermId, Coefficients) {
        let mut rest = row.coefficients.clone();
        let c = rest.remove(&id).expect("the row mentions the unknown");
        let summands =
            [self.proof.term(Product(c, self.values[id][side])), self.products(&rest, side)];
        let isolated = refl(self.proof.sum_of(summands));
        (self.proof.meet_as_sums(row.sides[side], isolated), c, rest)
    }

    /// An unknown's row, without that unknown on its right.
    fn solved(&mut self, id: UnknownId) -> Row {
        let old = self.rows[id].clone();
        let mut new = old.clone();
        for side in (0..2).filter(|_| old.coefficients.contains_key(&id)) {
            let (isolated, c, rest) = self.isolate(&old, id, side);
            let (sum, star) = (self.products(&rest, side), self.proof.term(Star(c)));
            let (folded, (coefficients, spread)) =
                (self.proof.rsp(isolated, c, sum), self.scale(star, &rest, side));
            (new.coefficients, new.sides[side]) = (coefficients, self.proof.trans(folded, spread));
        }
        new
    }

    fn eliminate(&mut self, id: UnknownId) -> Result<()> {
        let solved = self.solved(id);
        solved.coefficients.keys().for_each(|&used| {
            self.users[used].remove(&id);
        });
        for user in std::mem::take(&mut self.users[id]).into_iter().filter(|&user| user != id) {
            self.proof.within_limits()?;
            let old = self.rows[user].clone();
            for side in 0..2 {
                let (isolated, c, rest) = self.isolate(&old, id, side);
                let (put, (scaled, spread)) = (
                    self.proof.product(refl(c), solved.sides[side]),
                    self.scale(c, &solved.coefficients, side),
                );
                let (put, others) = (self.proof.trans(put, spread), self.products(&rest, side));
                let inner = self.proof.sum(put, refl(others));
                let summands: Vec<_> = rest
                    .iter()
                    .chain(&scaled)
                    .map(|(&y, &c)| (c, y, self.values[y][side]))
                    .collect();
                let equation = self.proof.trans(isolated, inner);
                (self.rows[user].coefficients, self.rows[user].sides[side]) =
                    collect(self.proof, equation, &summands);
            }
            solved.coefficients.keys().for_each(|&used| self.users[used].extend([user]));
        }
        Ok(())
    }
}
