//! Howe's closure as the least set of pairs with the three rules, by iteration.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::naive::Naive;
use crate::term::{NIL, Op, Term, prefix, read};

type Pairs = BTreeSet<(usize, usize)>;

pub struct Howe {
    pub terms: Vec<Term>,
    base: Pairs,
    /// The classes of a given relation, in normal form.
    given: Option<Vec<BTreeSet<Term>>>,
    pub closure: Pairs,
}

fn words(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|word| word.as_str().unwrap().to_owned()).collect()
}

fn enumerate(grammar: &Value, hopi: bool) -> Vec<Term> {
    let [channels, names, variables, without] =
        ["channels", "names", "variables", "without"].map(|key| words(&grammar[key]));
    let mut ops = vec![("", 0, Op::Nil), ("tau", 1, Op::Prefix("tau".into()))];
    ops.extend([("replication", 1, Op::Bang), ("parallel", 2, Op::Par)]);
    ops.extend((!hopi).then_some(("sum", 2, Op::Sum)));
    ops.extend(variables.iter().map(|x| ("", 0, Op::Var(x.clone()))));
    ops.extend(
        names
            .iter()
            .flat_map(|m| [m.clone(), format!("'{m}")])
            .map(|action| ("prefix", 1, Op::Prefix(action))),
    );
    ops.extend(
        names
            .iter()
            .chain(&channels)
            .filter(|_| hopi)
            .map(|x| ("restriction", 1, Op::New(x.clone()))),
    );
    for a in &channels {
        ops.extend([
            ("output", 2, Op::Output(a.clone())),
            ("locality", 1, Op::Locality(a.clone())),
        ]);
        ops.extend(variables.iter().map(|x| ("input", 1, Op::Input(a.clone(), x.clone()))));
    }
    ops.retain(|(kind, ..)| !without.iter().any(|word| word == kind));
    let mut terms = BTreeSet::<Term>::new();
    for size in 1..=grammar["size"].as_u64().unwrap() as usize {
        let mut tuples = vec![vec![]];
        tuples.extend(terms.iter().map(|term| vec![term.clone()]));
        for left in &terms {
            let rights = terms.iter().filter(|right| left.size() + right.size() < size);
            tuples.extend(rights.map(|right| vec![left.clone(), right.clone()]));
        }
        for (_, arity, op) in &ops {
            terms.extend(
                tuples
                    .iter()
                    .filter(|it| it.len() == *arity)
                    .map(|it| Term(op.clone(), it.clone())),
            );
        }
    }
    terms.into_iter().collect()
}

/// Sorts compositions and sums, and drops their units. That is the normal form of a term with one
/// variable, and with neither replication nor restriction.
fn sorted(Term(op, operands): &Term) -> Term {
    let operands = operands.iter().map(sorted);
    if !matches!(op, Op::Par | Op::Sum) {
        return Term(op.clone(), operands.collect());
    }
    let spread = |term: Term| if term.0 == *op || term == NIL { term.1 } else { vec![term] };
    let mut parts: Vec<Term> = operands.flat_map(spread).collect();
    parts.sort();
    if parts.len() < 2 { parts.pop().unwrap_or(NIL) } else { Term(op.clone(), parts) }
}

/// Howe's closure of given classes, on all normal forms: one operator, and then the base.
fn is_in_closure(given: &[BTreeSet<Term>], p: &Term, q: &Term) -> bool {
    let splits = |op: &Op, term: &Term| -> Vec<[Term; 2]> {
        let parts = if term.0 == *op || *term == NIL { term.1.clone() } else { vec![term.clone()] };
        let half = |choice: usize| {
            let chosen = (0..parts.len()).filter(|index| choice >> index & 1 == 1);
            sorted(&Term(op.clone(), chosen.map(|index| parts[index].clone()).collect()))
        };
        (0..1 << parts.len()).map(|choice| [half(choice), half(!choice)]).collect()
    };
    let all = |ps: &[Term], qs: &[Term]| ps.iter().zip(qs).all(|(p, q)| is_in_closure(given, p, q));
    given.iter().filter(|class| class.contains(q)).flatten().chain([q]).any(|middle| match &p.0 {
        _ if p == middle => true,
        op @ (Op::Par | Op::Sum) => (splits(op, p).iter().filter(|halves| !halves.contains(&NIL)))
            .any(|ps| splits(op, middle).iter().any(|qs| all(ps, qs))),
        op => *op == middle.0 && all(&p.1, &middle.1),
    })
}

fn transitive(mut pairs: Pairs, with: &Pairs) -> Pairs {
    let mut todo: Vec<_> = pairs.iter().copied().collect();
    while let Some((first, middle)) = todo.pop() {
        let next = with.range((middle, 0)..(middle + 1, 0)).map(|&(_, last)| (first, last));
        todo.extend(next.filter(|&pair| pairs.insert(pair)));
    }
    pairs
}

impl Howe {
    /// The closure that a stored claim is about.
    pub fn of(claim: &Value) -> Self {
        let (fragment, naive) = (&claim["fragment"], Naive::of(claim));
        let terms = match &fragment["members"]["subterms"] {
            Value::Null => enumerate(&fragment["members"]["all"], fragment["calculus"] == "hopi"),
            listed => Vec::from_iter(BTreeSet::from_iter(
                words(listed).iter().flat_map(|text| read(text).subterms()),
            )),
        };
        let instances = |term: &Term| {
            ["X", "Y"].iter().fold(vec![naive.refresh(term)], |terms, x| {
                let trigger = [prefix(&format!("t{x}"), prefix(&format!("u{x}"), NIL))];
                let values = naive.inputs().unwrap_or(&trigger);
                terms
                    .iter()
                    .flat_map(|term| values.iter().map(|value| term.put(x, value)))
                    .collect()
            })
        };
        let mut given: Vec<BTreeSet<Term>> = Vec::new();
        for pair in fragment["relation"].as_array().into_iter().flatten() {
            let mut class: BTreeSet<Term> =
                words(pair).iter().map(|text| sorted(&read(text))).collect();
            let joined: Vec<_> = given.extract_if(.., |other| !other.is_disjoint(&class)).collect();
            class.extend(joined.into_iter().flatten());
            given.push(class);
        }
        let keys: Vec<Vec<Term>> = match fragment.get("relation") {
            Some(_) => terms.iter().map(|term| vec![sorted(term)]).collect(),
            None => terms.iter().map(instances).collect(),
        };
        let alike = |(p, q): (&Term, &Term)| match fragment.get("relation") {
            Some(_) => p == q || given.iter().any(|class| class.contains(p) && class.contains(q)),
            None => naive.bisimilar(p, q),
        };
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for (index, key) in keys.iter().enumerate() {
            match classes.iter_mut().find(|class| keys[class[0]].iter().zip(key).all(alike)) {
                Some(class) => class.push(index),
                None => classes.push(vec![index]),
            }
        }
        let square = |class: &Vec<usize>| -> Pairs {
            class.iter().flat_map(|&p| class.iter().map(move |&q| (p, q))).collect()
        };
        let base: Pairs = classes.iter().flat_map(square).collect();
        let given = fragment.get("relation").map(|_| given);
        let mut howe = Self { terms, closure: base.clone(), base, given };
        while howe.extend() {}
        howe
    }

    fn index(&self, term: &Term) -> Option<usize> {
        self.terms.binary_search(term).ok()
    }

    /// Applies the rules once more, and says whether that added anything.
    fn extend(&mut self) -> bool {
        let (mut pairs, mut by_op) = (self.closure.clone(), BTreeMap::<_, Vec<_>>::new());
        for (index, Term(op, operands)) in self.terms.iter().enumerate() {
            let operands: Vec<usize> =
                operands.iter().map(|term| self.index(term).unwrap()).collect();
            by_op.entry(op).or_default().push((index, operands));
        }
        for group in by_op.values() {
            for (p, lefts) in group {
                let related = |rights: &[usize]| {
                    lefts.iter().zip(rights).all(|(&l, &r)| self.closure.contains(&(l, r)))
                };
                pairs.extend(
                    group.iter().filter(|(_, rights)| related(rights)).map(|(q, _)| (*p, *q)),
                );
            }
        }
        let before = std::mem::replace(&mut self.closure, transitive(pairs, &self.base));
        before != self.closure
    }

    /// The closed pairs that the closure adds.
    pub fn added(&self) -> Vec<[&Term; 2]> {
        let pairs =
            self.closure.difference(&self.base).map(|&(p, q)| [&self.terms[p], &self.terms[q]]);
        pairs.filter(|pair| pair.iter().all(|term| term.is_closed())).collect()
    }

    /// Each move of a closed pair has an answer, with targets that the sentence admits.
    pub fn answers_first_moves(&self, naive: &Naive) -> bool {
        let trigger = prefix("t_", prefix("u_", NIL));
        let related = |p: &Term, q: &Term| match &self.given {
            Some(given) => is_in_closure(given, &sorted(p), &sorted(q)),
            None => naive.bisimilar(p, q),
        };
        let pairs = self.closure.iter().map(|&(p, q)| (&self.terms[p], &self.terms[q]));
        pairs.filter(|(p, q)| p != q && p.is_closed() && q.is_closed()).all(|(p, q)| {
            let answers = naive.answers(q, &trigger);
            naive.moves(p, &trigger).iter().all(|(label, sent, target)| {
                answers.iter().filter(|answer| answer.0 == *label).any(|(_, other, next)| {
                    sent.iter().zip(other).all(|(p, q)| related(p, q)) && related(target, next)
                })
            })
        })
    }

    pub fn is_symmetric(&self) -> bool {
        let pairs = transitive(self.closure.clone(), &self.closure);
        pairs.iter().all(|&(p, q)| pairs.contains(&(q, p)))
    }

    /// For fragments of HOP with the one variable X.
    pub fn is_substitutive(&self) -> bool {
        let largest = self.terms.iter().map(Term::size).max().unwrap_or(0);
        let instances = |term: &Term| -> Vec<Option<usize>> {
            let fits = |value: &Term| term.is_closed() || term.size() + value.size() <= largest + 1;
            self.terms
                .iter()
                .map(|value| fits(value).then(|| self.index(&term.put("X", value)))?)
                .collect()
        };
        let table: Vec<Vec<Option<usize>>> = self.terms.iter().map(instances).collect();
        let open = self
            .closure
            .iter()
            .filter(|&&(p, q)| !self.terms[p].is_closed() || !self.terms[q].is_closed());
        open.into_iter().all(|&(p, q)| {
            self.closure.iter().all(|&(r, s)| {
                table[p][r].zip(table[q][s]).is_none_or(|pair| self.closure.contains(&pair))
            })
        })
    }
}
