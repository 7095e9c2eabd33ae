//! A provable solution of a collapse, read off its attachments or those of its chart.
//!
//! A state's expression is its piece `L*.B`, followed by its parent's expression. Unfolding the
//! star once and distributing gives the sum of its moves.

use super::proof::{Equation, Proof, refl};
use super::search::{Attachment, Move, Search};
use super::twin;
use crate::cert::milner::Axiom;
use crate::check::forest::Forest;
use crate::error::Result;
use crate::prove::deeply;
use crate::prove::loops::attach::{Attachments, exit_and_dead, postorder};
use crate::prove::loops::peel::{Chart, Obstacle, peel};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::rx::Node::{Product, Star};
use crate::syntax::rx::TermId;

/// For each state, `s = the sum of its moves`; or nothing, if peeling fails.
pub fn solve(proof: &mut Proof, graph: &Graph) -> Result<Option<Vec<Equation>>> {
    let reached = postorder(graph, [graph.start]);
    let mut is_reached = vec![false; graph.state_count()];
    reached.iter().for_each(|&state| is_reached[state] = true);
    // With LEE, this order is done in one pass.
    let attached = Attachments::in_order(graph, &[], &reached);
    let (mut order, mut is_listed) = (attached.order.clone(), vec![false; graph.state_count()]);
    order.extend(reached.iter().copied().chain(graph.states()));
    order.retain(|&state| !std::mem::replace(&mut is_listed[state], true));

    if let Ok(Some(attachments)) =
        Search::new(graph, proof.limits.step_budget()).run(order, reached)
    {
        return Solver::new(proof, graph, &attachments).equations(&is_reached).map(Some);
    }
    match peel(graph, &attached, proof.limits)? {
        Ok(chart) => peeled(proof, graph, &chart),
        Err(Obstacle::Headless(_, Some(limit))) => Err(limit),
        Err(_) => Ok(None),
    }
}

/// The same from a chart of the graph. Only two heads need RSP*.
pub fn peeled(proof: &mut Proof, graph: &Graph, chart: &Chart) -> Result<Option<Vec<Equation>>> {
    let (nodes, Attachments { order, parents, .. }) = (&chart.graph, &chart.attachments);
    let (mut forest, exit) = (Forest::new(parents.len()), exit_and_dead(nodes)[0]);
    let attach = |&state: &StateId| {
        let own = |step: &Step| {
            ((step.label.index() < nodes.labels.len()).then_some(step.label), step.target)
        };
        let moves = nodes
            .steps(state)
            .iter()
            .map(own)
            .chain(nodes.accepting[state].then_some((None, exit)));
        let moves = moves.map(|own| (own, forest.root(own.1))).collect();
        forest.attach(state, parents[state]);
        Attachment { state, parent: parents[state], moves }
    };
    let attachments: Vec<Attachment> = order.iter().map(attach).collect();
    let mut equations =
        Solver::new(proof, nodes, &attachments).equations(&vec![true; order.len()])?;
    for twin in &chart.twins {
        if !twin::merge(proof, graph, twin, &mut equations)? {
            return Ok(None);
        }
    }
    equations.truncate(graph.state_count());
    Ok(Some(equations))
}

struct Solver<'p, 'a> {
    proof: &'p mut Proof<'a>,
    graph: &'p Graph,
    actions: Vec<TermId>,
    attachments: Vec<Option<&'p Attachment>>,
    pieces: HashMap<StateId, Piece>,
    paths: HashMap<[StateId; 2], TermId>,
    /// `path(w, p).s(p) = s(w)`
    arrivals: HashMap<[StateId; 2], Equation>,
    equations: HashMap<StateId, Equation>,
}

/// `L*.B`
#[derive(Clone, Copy)]
struct Piece {
    loops: Option<TermId>,
    ways: TermId,
    whole: TermId,
}

impl<'p, 'a> Solver<'p, 'a> {
    fn new(proof: &'p mut Proof<'a>, graph: &'p Graph, done: &'p [Attachment]) -> Self {
        let actions = graph.labels.iter().map(|label| proof.action(label)).collect();
        let mut attachments = vec![None; graph.state_count()];
        done.iter().for_each(|attachment| attachments[attachment.state] = Some(attachment));
        let (pieces, paths, arrivals, equations) = Default::default();
        Self { proof, graph, actions, attachments, pieces, paths, arrivals, equations }
    }

    /// A state that no step reaches is simply the sum of its moves.
    fn equations(mut self, is_reached: &[bool]) -> Result<Vec<Equation>> {
        let graph = self.graph;
        graph
            .states()
            .map(
                |state| {
                    if is_reached[state] {
                        self.equation(state)
                    } else {
                        self.moves(state).map(refl)
                    }
                },
            )
            .collect()
    }

    fn attachment(&self, state: StateId) -> &'p Attachment {
        self.attachments[state].expect("the search attaches all that a reached state leads to")
    }

    fn moves(&mut self, state: StateId) -> Result<TermId> {
        let mut summands = Vec::from_iter(self.graph.accepting[state].then_some(self.proof.one));
        for step in self.graph.steps(state) {
            let summand = Product(self.actions[step.label], self.term(step.target)?);
            summands.push(self.proof.term(summand));
        }
        Ok(self.proof.set(summands))
    }

    /// s(u). Under `dead`, the last piece is not normed, so nothing needs to follow it.
    fn term(&mut self, state: StateId) -> Result<TermId> {
        self.path(state, exit_and_dead(self.graph)[0])
    }

    /// The pieces from a state up to `stop`, or to the top.
    fn path(&mut self, state: StateId, stop: StateId) -> Result<TermId> {
        if state == stop || state.index() >= self.graph.state_count() {
            return Ok(self.proof.one);
        } else if let Some(&path) = self.paths.get(&[state, stop]) {
            return Ok(path);
        }
        self.proof.within_limits()?;
        let (piece, rest) =
            deeply(|| (self.piece(state), self.path(self.attachment(state).parent, stop)));
        let path = self.proof.times(piece?.whole, rest?).right;
        self.paths.insert([state, stop], path);
        Ok(path)
    }

    /// A state's moves back to itself, or its other ones.
    fn moves_of(
        &self,
        state: StateId,
        loops: bool,
    ) -> impl Iterator<Item = (Move, StateId)> + use<'p> {
        self.attachment(state)
            .moves
            .iter()
            .copied()
            .filter(move |&(_, root)| (root == state) == loops)
    }

    /// A move and the path after it.
    fn summand(&mut self, (label, target): Move, root: StateId) -> Result<TermId> {
        let stop = if root.index() < self.graph.state_count() {
            root
        } else {
            exit_and_dead(self.graph)[0]
        };
        let path = self.path(target, stop)?;
        Ok(label.map_or(path, |label| self.proof.times(self.actions[label], path).right))
    }

    fn piece(&mut self, state: StateId) -> Result<Piece> {
        if let Some(&piece) = self.pieces.get(&state) {
            return Ok(piece);
        }
        let mut summands = |loops: bool| -> Result<Vec<TermId>> {
            self.moves_of(state, loops).map(|(step, root)| self.summand(step, root)).collect()
        };
        let (entries, ways) = (summands(true)?, summands(false)?);
        let loops = (!entries.is_empty()).then(|| self.proof.sum_of(entries));
        let (star, ways) =
            (loops.map(|loops| self.proof.term(Star(loops))), self.proof.sum_of(ways));
        let piece = Piece {
            loops,
            ways,
            whole: star.map_or(ways, |star| self.proof.times(star, ways).right),
        };
        self.pieces.insert(state, piece);
        Ok(piece)
    }

    /// From `f.x = r`, `(e times f).x = e.r`.
    fn before(&mut self, e: TermId, f: TermId, x: TermId, p: Equation) -> Equation {
        let (short, inner) = (self.proof.times(e, f), self.proof.prefix(e, p));
        let short = self.proof.product(short, refl(x));
        let back = self.proof.sym(short);
        self.proof.trans(back, inner)
    }

    fn arrival(&mut self, state: StateId, stop: StateId) -> Result<Equation> {
        let x = self.term(stop)?;
        if state == stop || stop.index() >= self.graph.state_count() {
            let path = if state == stop { self.proof.one } else { self.term(state)? };
            return Ok(self.proof.times(path, x));
        } else if let Some(&known) = self.arrivals.get(&[state, stop]) {
            return Ok(known);
        }
        self.proof.within_limits()?;
        let (parent, piece) = (self.attachment(state).parent, self.piece(state)?.whole);
        let (rest, later) = (self.path(parent, stop)?, deeply(|| self.arrival(parent, stop))?);
        let (long, short) =
            (self.before(piece, rest, x, later), self.proof.times(piece, later.right));
        let equation = self.proof.trans(long, short);
        self.arrivals.insert([state, stop], equation);
        Ok(equation)
    }

    /// `L.s(u)`, or `B.s(parent)`, is a sum of moves.
    fn expand(&mut self, state: StateId, loops: bool) -> Result<Equation> {
        let stop = if loops { state } else { self.attachment(state).parent };
        let (x, mut parts) = (self.term(stop)?, Vec::new());
        for ((label, target), root) in self.moves_of(state, loops) {
            let path = self.summand((None, target), root)?;
            let arrival =
                if root == stop { self.arrival(target, stop)? } else { self.proof.absorb(path, x) };
            parts.push(match label {
                Some(label) => self.before(self.actions[label], path, x, arrival),
                None if target.index() >= self.graph.state_count() => arrival,
                None => {
                    let handed = deeply(|| self.equation(target))?;
                    self.proof.trans(arrival, handed)
                }
            });
        }
        Ok(self.proof.distribute_right(&parts, x))
    }

    fn equation(&mut self, state: StateId) -> Result<Equation> {
        if let Some(&known) = self.equations.get(&state) {
            return Ok(known);
        }
        let (Piece { loops, ways, whole }, x) =
            (self.piece(state)?, self.term(self.attachment(state).parent)?);
        let (short, onward) = (self.proof.times(whole, x), self.expand(state, false)?);
        let mut expanded = self.proof.sym(short);
        let rest = match loops {
            None => onward,
            // s(u) = L*.y = (1 + L.L*).y = y + L.s(u), where y is B.s(parent)
            Some(loops) => {
                let (star, y, again) =
                    (self.proof.term(Star(loops)), onward.left, self.expand(state, true)?);
                let open = self.before(star, ways, x, refl(y));
                expanded = self.proof.trans(expanded, open);
                let (unfolded, back) =
                    (self.proof.axiom(Axiom::StarUnfold, Star(loops)), self.proof.sym(expanded));
                let (unit, round) =
                    (self.proof.times(self.proof.one, y), self.proof.prefix(loops, back));
                let (unfolded, apart) = (
                    self.proof.product(unfolded, refl(y)),
                    self.proof.distribute_right(&[unit, round], y),
                );
                let inner = self.proof.sum(onward, again);
                self.proof.chain([unfolded, apart, inner])
            }
        };
        let sorted = self.proof.sorted(rest.right);
        let equation = self.proof.chain([expanded, rest, sorted]);
        self.equations.insert(state, equation);
        Ok(equation)
    }
}
