//! Decides the claim `howe`.

use super::arena::{Arena, stop};
use super::chain::Joiner;
use super::classes::{Classes, Classifier};
use super::closure::Closure;
use super::fragment::Enumeration;
use super::given::{Given, Simulation};
use super::ledger::Ledger;
use super::store::{Bounded, Process};
use super::witness;
use crate::cert::claim::Verdict;
use crate::cert::passivation::{
    self as evidence, Argument, ClassId, Construct, Grammar, Inference, Lemma, Members, Rule,
};
use crate::cert::sentence::mention;
use crate::cert::statement::passivation::Howe;
use crate::cert::{Certificate, Evidence};
use crate::check::passivation::{closure, table::Table};
use crate::error::{Error, Result};
use crate::prove::{Context, Prove};
use crate::syntax::ids::{HashMap, Interner, ids};
use crate::syntax::passivation::{Calculus, NodeId, Role, Terms};
use crate::syntax::source::Source;

impl Prove for Howe<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { bisimilarity, fragment, verdict: _, lemmas: _ } = self;
        // Weak bisimilarity is no congruence for sums. Small terms without replication show that, even
        // where the whole fragment cannot be classified.
        if let (Members::All(grammar), Calculus::Hop, None) =
            (&fragment.members, fragment.calculus, &fragment.relation)
            && bisimilarity.weak
            && !grammar.without.contains(&Construct::Sum)
        {
            let without = [&grammar.without[..], &[Construct::Replication]].concat();
            for size in 1..=grammar.size {
                let smaller =
                    Members::All(Grammar { size, without: without.clone(), ..grammar.clone() });
                let survey = Survey::new(cx, self, &smaller, None)?;
                let is_whole =
                    size == grammar.size && grammar.without.contains(&Construct::Replication);
                if survey.counterexample.is_some() || is_whole {
                    return survey.certify(cx);
                }
            }
        }
        let by_games = || Survey::new(cx, self, &fragment.members, None)?.certify(cx);
        let by_chain =
            || Survey::new(cx, self, &fragment.members, Some(Joiner::default()))?.certify(cx);
        match (&fragment.relation, fragment.calculus) {
            (Some(_), _) => by_games(),
            // Finite relations export to Coq.
            (None, Calculus::Hop) => by_games().or_else(|_| by_chain()),
            (None, Calculus::Hopi) => by_chain().or_else(|error| by_games().map_err(|_| error)),
        }
    }
}

enum Base {
    Bisimilar(Box<Classifier>),
    Given(Given),
}

/// A fragment, its classes, and what Howe's closure adds to them.
struct Survey<'a> {
    /// The first rows of its table are the fragment.
    arena: Arena<'a>,
    processes: Vec<Process>,
    is_closed: Vec<bool>,
    base: Base,
    classes: Classes,
    /// Of all that is added; or of the counterexample, if there is one.
    derivation: Vec<Inference>,
    counterexample: Option<[NodeId; 2]>,
}

impl<'a> Survey<'a> {
    fn new(
        cx: &Context<'a>,
        statement: Howe,
        members: &Members,
        joiner: Option<Joiner>,
    ) -> Result<Self> {
        let Howe { bisimilarity, fragment, .. } = statement;
        cx.progress.stage("enumerating", 0);
        let mut ledger = Ledger::default();
        list(cx, fragment.calculus, members, &mut ledger.terms)?;
        let count = ledger.terms.nodes.len();
        let mut arena = Arena::new(bisimilarity, ledger, cx.limits)?;
        let stop = |bound| stop(bound, cx.limits);
        let processes = ids(count)
            .map(|term| arena.process(term))
            .collect::<Bounded<Vec<_>>>()
            .map_err(stop)?;
        let is_closed: Vec<bool> =
            processes.iter().map(|&it| arena.variables(&[it]).is_empty()).collect();
        let (classes, base) = match &fragment.relation {
            None => {
                let mut classifier = Box::new(Classifier::new(arena.variables(&processes), joiner));
                (
                    classifier.classify(&mut arena, &processes, cx.progress)?,
                    Base::Bisimilar(classifier),
                )
            }
            Some(pairs) => {
                let (given, mut roots) =
                    (Given::read(&mut arena, pairs)?, Interner::<ClassId, _>::default());
                let of =
                    processes.iter().map(|&process| roots.intern(given.root(process))).collect();
                (Classes { of, rounds: Vec::new(), roots: Vec::new() }, Base::Given(given))
            }
        };
        cx.progress.stage("closing", 0);
        let terms = &arena.ledger.terms;
        let closure = Closure::new(terms, &classes.of, &mut arena.semantics.store).map_err(stop)?;
        let counterexample = closure.counterexample(&is_closed);
        let derivation = match counterexample {
            Some(pair) => closure.derivation([pair]),
            None => closure.derivation(closure.additions()),
        };
        Ok(Self { arena, processes, is_closed, base, classes, derivation, counterexample })
    }

    fn certify(self, cx: &Context) -> Result<Certificate> {
        match self.counterexample {
            Some(pair) => self.refute(cx, pair),
            None => self.confirm(cx),
        }
    }

    fn confirm(self, cx: &Context) -> Result<Certificate> {
        let Self { mut arena, processes, is_closed, base, classes, derivation, .. } = self;
        let stop = |bound| stop(bound, cx.limits);
        let (mut verdict, mut pairs, mut targets) = (Verdict::Holds, Vec::new(), Some(Vec::new()));
        let mut chain = None;
        match base {
            Base::Bisimilar(classifier) if classifier.joiner.is_some() => {
                chain = classifier.joiner.map(|joiner| joiner.write(&mut arena));
            }
            Base::Bisimilar(classifier) => {
                // In HOπP no finite set of instances speaks for an open term.
                let mut firsts = HashMap::default();
                let is_guess = |((class, process), is_closed): ((&ClassId, &Process), &bool)| {
                    let first = *firsts.entry(*class).or_insert((*process, *is_closed));
                    first.0 != *process && !(first.1 && *is_closed)
                };
                let mut members = classes.of.iter().zip(&processes).zip(&is_closed);
                if arena.calculus == Calculus::Hopi && members.any(is_guess)
                    || witness::rests_on_tests(&mut arena, &classifier.game, &classes.roots)
                        .map_err(stop)?
                {
                    verdict = Verdict::Unknown;
                }
                pairs = witness::relation(&mut arena, &classifier.game, &classes.roots, None);
            }
            Base::Given(given) => {
                targets = match given.simulation(&mut arena, &processes) {
                    Ok(Simulation::Holds(targets)) => Some(targets),
                    _ => None,
                };
            }
        }
        let (calculus, simulates) = (arena.calculus, targets.is_some());
        let Classes { of: classes, rounds, .. } = classes;
        let closure = evidence::Closure {
            classes,
            pairs,
            rounds,
            derivation,
            targets: targets.unwrap_or_default(),
        };
        let argument = match chain {
            Some(chain) => Argument::ChainedClosure { closure, chain },
            None => Argument::Closure(closure),
        };
        let mut certificate = cx.certificate(verdict, arena.ledger.evidence(argument));
        if let Evidence::Passivation(evidence) = &certificate.evidence {
            let gaps = gaps(calculus, evidence, cx.limits)?;
            let holding =
                gaps.into_iter().filter_map(|(lemma, gap)| gap.is_none().then_some(lemma));
            certificate.claim.lemmas =
                holding.chain(simulates.then_some(Lemma::Simulation)).collect();
        }
        Ok(certificate)
    }

    fn refute(self, cx: &Context, goal: [NodeId; 2]) -> Result<Certificate> {
        let Self { mut arena, processes, is_closed, base, mut derivation, .. } = self;
        let stop = |bound| stop(bound, cx.limits);
        let (mut pairs, mut strategy) = (Vec::new(), Vec::new());
        let terms = arena.ledger.clear();
        if let Base::Bisimilar(mut classifier) = base {
            let (mut roots, mut is_guess) = (Vec::new(), false);
            for Inference { terms: [left, right], rule } in &derivation {
                let pair = match rule {
                    Rule::Base => [*left, *right],
                    Rule::Compose(row) => [derivation[*row].terms[1], *right],
                    Rule::Operator(_) => continue,
                };
                let alike = pair.map(|term| processes[term]);
                is_guess |= alike[0] != alike[1] && pair.iter().any(|&term| !is_closed[term]);
                roots.extend(
                    classifier.compare(&mut arena, alike).map_err(stop)?.into_iter().flatten(),
                );
            }
            if arena.calculus == Calculus::Hopi && is_guess
                || witness::rests_on_tests(&mut arena, &classifier.game, &roots).map_err(stop)?
            {
                let [left, right] = goal.map(|term| mention(&terms.print(term)));
                return Err(Error::limit(format!(
                    "the tests tell {left} from {right}, but not the parts in which they differ; \
                     add tests with --input, --receiver or --context"
                )));
            }
            pairs = witness::relation(&mut arena, &classifier.game, &roots, None);
            let goal = goal.map(|term| processes[term]);
            classifier.compare(&mut arena, goal).map_err(stop)?;
            if let Some(root) = classifier.game.position(&mut arena, goal).map_err(stop)? {
                strategy =
                    witness::strategy(&mut arena, &mut classifier.game, root).map_err(stop)?;
            }
        }
        for row in &mut derivation {
            row.terms = row.terms.map(|term| arena.ledger.copy(&terms, term));
        }
        let argument = Argument::Counterexample { pairs, derivation, strategy };
        Ok(cx.certificate(Verdict::Fails, arena.ledger.evidence(argument)))
    }
}

/// Fills an empty table with a fragment.
fn list(cx: &Context, calculus: Calculus, members: &Members, terms: &mut Terms) -> Result<()> {
    match members {
        Members::Subterms(texts) => texts.iter().try_for_each(|text| {
            let source = Source::new("--terms", text);
            crate::syntax::passivation::parse(&source, calculus, Role::Open, terms, cx.limits)
                .map(drop)
        }),
        Members::All(grammar) => {
            let (mut enumeration, limits) = (Enumeration::new(calculus, grammar, terms), cx.limits);
            if u64::from(grammar.size) > limits.term_size {
                return Err(stop(evidence::Bound::TermSize, limits));
            }
            let count = enumeration.count(grammar.size, limits.states);
            // Classifying a term takes as much as exploring so many states.
            let weight = if calculus == Calculus::Hop { 8 } else { 32 };
            let cost = usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(weight);
            limits.allow_states(cost).map_err(|error| {
                error.within(format_args!(
                    "the fragment is too large, with at least {count} terms of {weight} states each"
                ))
            })?;
            (0..grammar.size).for_each(|_| enumeration.grow(terms));
            Ok(())
        }
    }
}

/// For both halves of Lemma 1, a pair that it needs and that the closure lacks, if there is one.
pub fn gaps(
    calculus: Calculus,
    evidence: &evidence::Evidence,
    limits: &crate::Limits,
) -> Result<Vec<(Lemma, closure::Gap)>> {
    let (Argument::Closure(found) | Argument::ChainedClosure { closure: found, .. }) =
        &evidence.argument
    else {
        return Ok(Vec::new());
    };
    let mut table =
        Table::new(calculus, &evidence.symbols, &evidence.terms[..found.classes.len()], limits)?;
    let closure = closure::Closure::new(&found.classes, &found.derivation);
    Ok(vec![
        (Lemma::Substitutive, closure.substitutive(&mut table)?),
        (Lemma::Symmetric, closure.symmetric(&mut table)?),
    ])
}
