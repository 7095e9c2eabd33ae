//! Bisimulations up to congruence, for specifications with no signal and no guard.

mod looks;
mod norms;
mod search;
mod terms;

use self::looks::Looks;
use self::search::{Pair, Row, Search};
use self::terms::Terms;
use super::compare::within_limits;
use super::process::{Extent, Process, explore};
use super::search_limits;
use crate::cert::Text;
use crate::cert::congruence::{self, Base};
use crate::cert::values::{Congruence, Rule, Written, WrittenId};
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::deeply;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::label::LabelId;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::plain::Plain;
use crate::syntax::values::{Node, Specification, TermId};

/// For each attempt: the rounds that a guess must stand, the size of a pair that is tried as it
/// is, and how much larger than the largest term of the subjects a pair may be.
const ATTEMPTS: [(u32, usize, usize); 6] =
    [(3, 3, 2), (4, 2, 3), (5, 5, 5), (7, 3, 8), (10, 8, 16), (40, 3, 64)];

/// A way to acceptance is followed for this many steps at most.
const LONGEST_WAY: u64 = 100_000;

/// The subjects as one specification, unless one has a signal, a guard or a stack symbol.
pub fn plain(sides: &[Process], seen: &[Relabelling], skips_tau: bool) -> Option<Plain> {
    let add = |plain: Plain, (side, &seen): (&Process, &Relabelling)| match side {
        Process::Term(machine) => plain.with_specification(&machine.specification, seen),
        Process::Automaton(automaton) => plain.with_automaton(automaton, seen),
    };
    sides.iter().zip(seen).try_fold(Plain::new(skips_tau), add)
}

fn looks(plain: &Plain, limits: &Limits) -> Result<Looks> {
    Looks::new(Terms::new(plain.specification.clone(), limits.step_budget()))
}

/// A base that equates the two starts.
pub fn prove(plain: &Plain, limits: &Limits) -> Result<Option<Congruence>> {
    let limits = search_limits(limits);
    for (rounds, small, slack) in ATTEMPTS {
        let attempt = || {
            let mut looks = looks(plain, &limits)?;
            let terms = &mut looks.terms;
            let goal = [terms.normal(plain.starts[0])?, terms.normal(plain.starts[1])?];
            let mut largest = 0;
            for term in ids(plain.specification.nodes.len()) {
                // The checker pays this for the term's normal form, and must not run out of steps.
                let top = terms.parts(term).map_or(0, |(_, top, _)| terms.size(top));
                terms.budget.spend(top)?;
                largest = largest.max(terms.size(term) + slack);
            }
            looks.rounds = rounds;
            if !looks.are_alike(goal)? {
                return Ok(Some(None));
            }
            let Some(search) = Search::run(&mut looks, goal, small, largest)? else {
                return Ok(None);
            };
            let (pairs, rows) = (search.pairs.into_keys().collect(), Vec::from_iter(search.rows));
            Ok(Some(Some(evidence(&mut looks.terms.specification, pairs, rows))))
        };
        if let Some(Some(outcome)) = within_limits(attempt())? {
            return Ok(outcome);
        }
    }
    Ok(None)
}

fn evidence(specification: &mut Specification, pairs: Vec<Pair>, rows: Vec<Row>) -> Congruence {
    let sides = |(sign, tops, rests): Row| {
        [0, 1].map(|side| specification.nodes.intern(sign.node(tops[side], rests[side])))
    };
    let rows: Vec<Pair> = rows.into_iter().map(sides).collect();
    let mut table = Table { specification, terms: Vec::new(), written: HashMap::default() };
    let mut write = |pair: Pair| pair.map(|term| table.write(term));
    let pairs = pairs.into_iter().map(&mut write).collect();
    let row = |terms: Pair| congruence::Row { terms: write(terms), rule: Rule::Operator };
    let rows = rows.into_iter().map(row).collect();
    Congruence { terms: table.terms, base: Base { pairs, rows } }
}

struct Table<'a> {
    specification: &'a Specification,
    terms: Vec<Written>,
    written: HashMap<TermId, WrittenId>,
}

impl Table<'_> {
    fn write(&mut self, term: TermId) -> WrittenId {
        if let Some(&known) = self.written.get(&term) {
            return known;
        }
        let Specification { nodes, actions, .. } = self.specification;
        let written = deeply(|| match nodes[term] {
            Node::Zero => Written::Zero,
            Node::One => Written::One,
            Node::Name(name) => Written::Name(name),
            Node::Prefix(a, x) => Written::Prefix(Text(actions[a].clone()), self.write(x)),
            Node::Star(x) => Written::Star(self.write(x)),
            Node::Sum(x, y) => Written::Sum(self.write(x), self.write(y)),
            Node::Product(x, y) => Written::Product(self.write(x), self.write(y)),
            Node::Sequence(x, y) => Written::Sequence(self.write(x), self.write(y)),
            Node::BinaryStar(x, y) => Written::BinaryStar(self.write(x), self.write(y)),
            Node::Signal(..) | Node::Guard(..) => unreachable!("a plain term has no value"),
        });
        let id = WrittenId::new(self.terms.len());
        self.terms.push(written);
        self.written.insert(term, id);
        id
    }
}

/// The actions of a shortest way on which a term accepts (goal 0) or ends (goal 1).
fn shortest_way(looks: &mut Looks, mut term: TermId, goal: usize) -> Result<Option<Vec<LabelId>>> {
    let (steps, mut way) = (looks.norm(term)[goal], Vec::new());
    if steps > LONGEST_WAY {
        return Ok(None);
    }
    for left in (0..steps).rev() {
        let behaviour = looks.terms.behaviour(term)?;
        looks.terms.budget.spend(behaviour.moves.len())?;
        let nearer = behaviour.moves.iter().find(|step| looks.norm(step.1)[goal] == left);
        let &(action, target) = nearer.expect("a norm counts the steps of a way");
        way.push(action);
        term = target;
    }
    Ok(Some(way))
}

/// For each subject that has them, a shortest way to accept, and one to end.
pub fn shortest_ways(plain: &Plain, limits: &Limits) -> Result<Vec<Vec<String>>> {
    let (mut looks, mut ways) = (looks(plain, limits)?, Vec::new());
    for goal in 0..2 {
        for &start in &plain.starts {
            let start = looks.terms.normal(start)?;
            let spell = |action: LabelId| plain.specification.actions[action].clone();
            let way = shortest_way(&mut looks, start, goal)?;
            ways.extend(way.map(|way| way.into_iter().map(spell).collect()));
        }
    }
    Ok(ways)
}

/// The graph of the one subject, if terms that look alike for so many rounds are one state.
pub fn guess_graph(plain: &Plain, rounds: u32, limits: &Limits) -> Result<Graph> {
    let mut looks = looks(plain, limits)?;
    looks.rounds = rounds;
    let start = looks.terms.normal(plain.starts[0])?;
    let mut firsts = HashMap::from_iter([(looks.look(start)?, start)]);
    explore(start, &plain.specification.actions, Extent::Whole, limits, |term, moves| {
        let behaviour = looks.terms.behaviour(term)?;
        for &(action, target) in &behaviour.moves {
            moves.push((action, *firsts.entry(looks.look(target)?).or_insert(target)));
        }
        Ok(behaviour.accepts)
    })
}
