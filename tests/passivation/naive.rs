//! The definitions of the papers, run as they stand: no normal form, and new names by counting.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

use crate::term::{NIL, Op, Term, par, prefix, read};

/// The variable of every abstraction.
const HOLE: &str = "□";

#[derive(Clone)]
enum Agent {
    /// A first-order action, and a process.
    Process(String, Term),
    Abstraction(String, Term),
    /// A channel, the extruded names, the message and the continuation.
    Concretion(String, Vec<String>, Term, Term),
}

impl Agent {
    fn map(self, wrap: impl FnOnce(Term) -> Term) -> Self {
        match self {
            Self::Process(action, rest) => Self::Process(action, wrap(rest)),
            Self::Abstraction(a, rest) => Self::Abstraction(a, wrap(rest)),
            Self::Concretion(a, names, sent, rest) => Self::Concretion(a, names, sent, wrap(rest)),
        }
    }

    fn restrict(self, x: &str) -> Self {
        match self {
            Self::Concretion(a, names, sent, rest) if sent.free().contains(x) => {
                Self::Concretion(a, [names, vec![x.to_owned()]].concat(), sent, rest)
            }
            agent => agent.map(|rest| Term(Op::New(x.into()), vec![rest])),
        }
    }
}

/// A label, a message that is compared apart, and a target.
type Move = (String, Option<Term>, Term);

pub struct Naive {
    weak: bool,
    /// The inputs, and the receivers with their contexts. Absent in HOP.
    tests: Option<(Vec<Term>, Vec<[Term; 2]>)>,
    last_name: Cell<usize>,
    known: RefCell<HashMap<(Term, Term, usize), bool>>,
}

impl Naive {
    /// The game that a stored claim is about.
    pub fn of(claim: &Value) -> Self {
        let term = |text: &Value| read(text.as_str().unwrap());
        let tests = claim.get("tests").map(|tests| {
            let [inputs, outputs] = ["inputs", "outputs"].map(|key| tests[key].as_array().unwrap());
            let output = |test: &Value| [term(&test["receiver"]), term(&test["context"])];
            (inputs.iter().map(term).collect(), outputs.iter().map(output).collect())
        });
        let weak = claim["equivalence"] == "weak";
        Self { weak, tests, last_name: Cell::new(0), known: RefCell::default() }
    }

    pub fn inputs(&self) -> Option<&[Term]> {
        self.tests.as_ref().map(|(inputs, _)| &inputs[..])
    }

    fn fresh(&self) -> String {
        format!("x{}_", self.last_name.replace(self.last_name.get() + 1))
    }

    /// Gives every restriction a name of its own, so that nothing can be captured.
    pub fn refresh(&self, Term(op, operands): &Term) -> Term {
        let operands: Vec<Term> = operands.iter().map(|term| self.refresh(term)).collect();
        let Op::New(x) = op else { return Term(op.clone(), operands) };
        let name = self.fresh();
        Term(Op::New(name.clone()), vec![operands[0].rename(x, &name)])
    }

    fn steps(&self, term: &Term) -> Vec<Agent> {
        let under = |inner: &Term, wrap: &dyn Fn(Term) -> Term| -> Vec<Agent> {
            self.steps(inner).into_iter().map(|agent| agent.map(wrap)).collect()
        };
        match (&term.0, &term.1[..]) {
            (Op::Prefix(action), [rest]) => vec![Agent::Process(action.clone(), rest.clone())],
            (Op::Input(a, x), [body]) => {
                vec![Agent::Abstraction(a.clone(), body.put(x, &read(HOLE)))]
            }
            (Op::Output(a), [sent, rest]) => {
                vec![Agent::Concretion(a.clone(), vec![], sent.clone(), rest.clone())]
            }
            (Op::Locality(a), [inner]) => {
                let passivation = Agent::Concretion(a.clone(), vec![], inner.clone(), NIL);
                [under(inner, &|rest| Term(term.0.clone(), vec![rest])), vec![passivation]].concat()
            }
            (Op::Sum, [left, right]) => [self.steps(left), self.steps(right)].concat(),
            (Op::Par, [left, right]) => {
                let [lefts, rights] = [left, right].map(|side| self.steps(side));
                let talks = [self.talk(&lefts, &rights), self.talk(&rights, &lefts)].concat();
                let lefts =
                    lefts.into_iter().map(|agent| agent.map(|rest| par(rest, right.clone())));
                let rights =
                    rights.into_iter().map(|agent| agent.map(|rest| par(left.clone(), rest)));
                lefts.chain(rights).chain(talks).collect()
            }
            (Op::Bang, [copy]) => {
                let two = self.talk(&self.steps(copy), &self.steps(copy));
                let all = self.steps(copy).into_iter().chain(two);
                all.map(|agent| agent.map(|rest| par(rest, term.clone()))).collect()
            }
            (Op::New(x), [scope]) => {
                let name = self.fresh();
                let is_visible = |agent: &Agent| {
                    let (Agent::Process(y, _)
                    | Agent::Abstraction(y, _)
                    | Agent::Concretion(y, ..)) = agent;
                    y.trim_start_matches('\'') != name
                };
                let agents = self.steps(&scope.rename(x, &name)).into_iter().filter(is_visible);
                agents.map(|agent| agent.restrict(&name)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn talk(&self, receivers: &[Agent], senders: &[Agent]) -> Vec<Agent> {
        let pairs = receivers.iter().flat_map(|one| senders.iter().map(move |other| (one, other)));
        let results = pairs.filter_map(|pair| match pair {
            (Agent::Process(m, p), Agent::Process(n, q)) if format!("'{m}") == *n => {
                Some(par(p.clone(), q.clone()))
            }
            (Agent::Abstraction(a, body), Agent::Concretion(b, names, sent, rest)) if a == b => {
                let whole = par(self.refresh(body).put(HOLE, sent), rest.clone());
                Some(names.iter().fold(whole, |scope, x| Term(Op::New(x.clone()), vec![scope])))
            }
            _ => None,
        });
        results.map(|result| Agent::Process("tau".into(), result)).collect()
    }

    /// `E{C}`.
    fn fill(&self, context: &Term, concretion: Agent) -> Agent {
        let Some(index) = context.1.iter().position(|operand| operand.free().contains(HOLE)) else {
            return concretion;
        };
        match (&context.0, self.fill(&context.1[index], concretion)) {
            (Op::New(x), Agent::Concretion(a, names, sent, rest)) => {
                let name = self.fresh();
                Agent::Concretion(a, names, sent.rename(x, &name), rest.rename(x, &name))
                    .restrict(&name)
            }
            (_, inner) => inner.map(|rest| {
                let mut filled = context.clone();
                filled.1[index] = rest;
                filled
            }),
        }
    }

    pub fn moves(&self, term: &Term, trigger: &Term) -> Vec<Move> {
        let mut moves = Vec::new();
        for agent in self.steps(term) {
            match (&agent, &self.tests) {
                (Agent::Process(action, rest), _) => {
                    moves.push((action.clone(), None, rest.clone()))
                }
                (Agent::Abstraction(a, body), None) => {
                    moves.push((format!("{a}()"), None, body.put(HOLE, trigger)))
                }
                (Agent::Concretion(a, _, sent, rest), None) => {
                    moves.push((format!("{a}<>"), Some(sent.clone()), rest.clone()))
                }
                (Agent::Abstraction(a, body), Some((inputs, _))) => {
                    let receive = |input| {
                        (format!("{a}({input})"), None, self.refresh(body).put(HOLE, input))
                    };
                    moves.extend(inputs.iter().map(receive));
                }
                (Agent::Concretion(a, names, sent, _), Some((_, outputs))) => {
                    let free: Vec<String> =
                        sent.free().into_iter().filter(|x| !names.contains(x)).collect();
                    for [receiver, context] in outputs {
                        for result in
                            self.talk(&self.steps(receiver), &[self.fill(context, agent.clone())])
                        {
                            let Agent::Process(_, target) = result else { unreachable!() };
                            moves.push((
                                format!("{a}<{receiver}, {context}, {free:?}>"),
                                None,
                                target,
                            ));
                        }
                    }
                }
            }
        }
        moves
    }

    fn silently(&self, term: &Term) -> BTreeSet<Term> {
        let silent = self.steps(term).into_iter().filter_map(|agent| match agent {
            Agent::Process(action, next) if action == "tau" => Some(self.silently(&next)),
            _ => None,
        });
        silent.flatten().chain([term.clone()]).collect()
    }

    pub fn answers(&self, term: &Term, trigger: &Term) -> BTreeSet<Move> {
        if !self.weak {
            return self.moves(term, trigger).into_iter().collect();
        }
        let mut answers = BTreeSet::new();
        for before in self.silently(term) {
            for (label, message, after) in self.moves(&before, trigger) {
                answers.extend(
                    self.silently(&after)
                        .into_iter()
                        .map(|it| (label.clone(), message.clone(), it)),
                );
            }
            answers.insert(("tau".into(), None, before));
        }
        answers
    }

    /// Whether the defender lasts so many rounds.
    pub fn lasts(&self, left: &Term, right: &Term, rounds: usize) -> bool {
        let (left, right) = (&by_depth(left, 0), &by_depth(right, 0));
        if rounds == 0 || left == right {
            return true;
        }
        let key = (left.clone(), right.clone(), rounds);
        if let Some(&known) = self.known.borrow().get(&key) {
            return known;
        }
        // No round before this one has used these names.
        let trigger = prefix(&format!("t{rounds}_"), prefix(&format!("u{rounds}_"), NIL));
        let simulates = |attacker, defender| {
            let answers = self.answers(defender, &trigger);
            self.moves(attacker, &trigger).iter().all(|(label, sent, target)| {
                answers.iter().filter(|answer| answer.0 == *label).any(|(_, other, next)| {
                    sent.iter().zip(other).all(|(sent, other)| self.lasts(sent, other, rounds - 1))
                        && self.lasts(target, next, rounds - 1)
                })
            })
        };
        let lasts = (self.tests.is_none() || left.free() == right.free())
            && simulates(left, right)
            && simulates(right, left);
        self.known.borrow_mut().insert(key, lasts);
        lasts
    }

    /// For processes whose games end, as those of small ones without replication do.
    pub fn bisimilar(&self, left: &Term, right: &Term) -> bool {
        self.lasts(left, right, 1000)
    }
}

/// Names each restriction by its depth, so that terms that differ only in those names are equal.
fn by_depth(Term(op, operands): &Term, depth: usize) -> Term {
    let Op::New(x) = op else {
        return Term(op.clone(), operands.iter().map(|term| by_depth(term, depth)).collect());
    };
    let [open, name] = ["z", "y"].map(|stem| format!("{stem}{depth}_"));
    let scope = by_depth(&operands[0].rename(x, &open), depth + 1);
    Term(Op::New(name.clone()), vec![scope.rename(&open, &name)])
}
