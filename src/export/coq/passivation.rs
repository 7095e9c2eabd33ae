//! Claims about HOP. Coq derives its own moves and normal forms, and enumerates a fragment itself.

use super::abbreviations::Abbreviations;
use super::folder::{Fact, Folder, refuse};
use super::hop_base;
use super::script::Script;
use crate::cert::claim::Verdict;
use crate::cert::passivation::Fragment;
use crate::cert::passivation::{
    Argument, Attack, Closure, Evidence, Inference, Members, Pair, Rule,
};
use crate::cert::statement::passivation::Bisimilarity;
use crate::check::Context;
use crate::check::passivation::closure;
use crate::error::Result;
use crate::prove::replay::{Arena, Enumeration, Head, Ledger, Name, Process, deeply, stop};
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::passivation::{Calculus, Node, NodeId, Operator, Role, Terms, is_variable};
use crate::syntax::source;
use crate::syntax::term::Language;

/// Coq's parser recurses on the depth of a notation, so larger terms are written in named parts.
const NOTATED_NODES: usize = 100;

pub fn export(
    folder: &mut Folder,
    cx: &Context,
    bisimilarity: Bisimilarity,
    fragment: Option<&Fragment>,
    evidence: &Evidence,
) -> Result<Fact> {
    if bisimilarity.calculus == Calculus::Hopi {
        return refuse("a claim about HOπP");
    } else if cx.claim.verdict == Verdict::Unknown {
        return refuse("a bounded claim");
    } else if fragment.is_some_and(|fragment| fragment.relation.is_some()) {
        return refuse("Howe's closure of a given relation");
    }
    folder.import("Hop");
    folder.import("HopNotation");
    let mut arena = Arena::new(bisimilarity, Ledger::of(evidence), cx.limits)?;
    let strength = if arena.weak { "Weakly" } else { "Strongly" };
    match fragment {
        Some(fragment) => define_fragment(folder, &mut arena, &fragment.members)?,
        None => define_subjects(folder, &mut arena, cx)?,
    }
    if let Argument::Chain(chain) = &evidence.argument {
        return hop_base::export(folder, &mut arena, evidence, &chain.base);
    }
    let bisimilar = format!("normal_bisimilar {strength} t u");
    let related = format!("howe {strength} F t u");
    let mut writer = Writer { arena, script: &mut folder.evidence };
    let (statement, theorem, data) = match &evidence.argument {
        Argument::Relation { pairs, .. } => (
            bisimilar,
            "HopCheck.bisimilar_by_relation",
            format!("{} t u", writer.relation(pairs)?),
        ),
        Argument::Strategy(attacks) => (
            format!("~ {bisimilar}"),
            "HopCheck.different_by_strategy",
            format!("{} t u", writer.strategy(attacks)?),
        ),
        Argument::Chain(_) | Argument::ChainedClosure { .. } => {
            return refuse("Howe's closure with classes that rest on a chain");
        }
        Argument::Barb(_) => return refuse("a refutation by a prefix that occurs nowhere"),
        Argument::Closure(closure) => (
            format!("forall t u, {related} -> closed t -> closed u -> {bisimilar}"),
            "HoweCheck.adds_no_closed_pair",
            format!("F {}", writer.closure(closure)?),
        ),
        Argument::Counterexample { pairs, derivation, strategy } => (
            format!("exists t u, {related} /\\ closed t /\\ closed u /\\ ~ {bisimilar}"),
            "HoweCheck.adds_a_closed_pair",
            format!(
                "F {} {} {}",
                writer.derivation(derivation),
                writer.relation(pairs)?,
                writer.strategy(strategy)?
            ),
        ),
    };
    let proof = folder.checked("confirmed", &statement, theorem, &[strength, &data]);
    Ok(Fact::new(statement, proof))
}

fn define_subjects(folder: &mut Folder, arena: &mut Arena, cx: &Context) -> Result<()> {
    for (index, name) in ["t", "u"].into_iter().enumerate() {
        let root = arena.parse(&cx.term(index, &[Language::Hop])?.source, Role::Open)?;
        let process = arena.process(root).map_err(|bound| stop(bound, arena.limits))?;
        let names = arena.store().names(process);
        let is_free = |name: &Name| matches!(*name, Name::Free(x) if is_variable(&arena.ledger.terms.symbols[x]));
        let open = " In the theorem, each free variable stands for a trigger.";
        let note = if names.iter().any(is_free) { open } else { "" };
        folder.subjects.comment(&format!("[{name}] is {}.{note}", cx.claim.subject(index)));
        let body = TermWriter::new(&mut folder.subjects, name, &arena.ledger.terms).subject(root);
        folder.subjects.define(name, "term", body);
    }
    Ok(())
}

fn define_fragment(folder: &mut Folder, arena: &mut Arena, members: &Members) -> Result<()> {
    folder.import("Howe");
    let script = &mut folder.subjects;
    script.comment("The fragment.");
    let body = match members {
        Members::All(grammar) => {
            let operators =
                Enumeration::new(Calculus::Hop, grammar, &mut arena.ledger.terms).operators;
            let mut writer = TermWriter::new(script, "F", &arena.ledger.terms);
            let lists = [(0, "N"), (1, "unary"), (2, "binary")].map(|(arity, sort)| {
                let chosen =
                    operators.iter().filter(|&&it| it != Operator::Nil && it.arity() == arity);
                let items = chosen.map(|&operator| writer.operator(operator)).collect();
                writer.parts.list(sort, items)
            });
            format!("AllTerms {} {}", grammar.size, lists.join(" "))
        }
        Members::Subterms(texts) => {
            let read = |text| arena.parse(&source::Source::new("a term", text), Role::Open);
            let roots = texts.iter().map(read).collect::<Result<Vec<NodeId>>>()?;
            let mut writer = TermWriter::new(script, "F", &arena.ledger.terms);
            let items = roots.into_iter().map(|root| writer.subject(root)).collect();
            format!("SubtermsOf {}", writer.parts.list("term", items))
        }
    };
    script.define("F", "fragment", body);
    Ok(())
}

/// Writes terms as they stand. A variable is the number of its symbol.
pub struct TermWriter<'a> {
    parts: Abbreviations<'a>,
    terms: &'a Terms,
    written: HashMap<NodeId, String>,
}

impl<'a> TermWriter<'a> {
    pub fn new(script: &'a mut Script, prefix: &'a str, terms: &'a Terms) -> Self {
        Self {
            parts: Abbreviations::new(script, prefix, "term"),
            terms,
            written: HashMap::default(),
        }
    }

    fn operator(&mut self, operator: Operator) -> String {
        let mut text = |symbol| self.parts.script.label(&self.terms.symbols[symbol]);
        match operator {
            Operator::Variable(x) => x.to_string(),
            Operator::Tau => "Silent".to_owned(),
            Operator::Prefix(m) => format!("(Prefixed {})", text(m)),
            Operator::Coprefix(m) => format!("(Coprefixed {})", text(m)),
            Operator::Input(a, x) => format!("(Receiving {} {x})", text(a)),
            Operator::Output(a) => format!("(Sending {})", text(a)),
            Operator::Locality(a) => format!("(Located {})", text(a)),
            Operator::Bang => "Replicated".to_owned(),
            Operator::Par => "Parallel".to_owned(),
            Operator::Sum => "Choice".to_owned(),
            // No term of HOP is written with the other two.
            Operator::Nil | Operator::New(_) | Operator::Trigger(_) => "Inert".to_owned(),
        }
    }

    /// In the notation of `HopNotation.v`, if it is short.
    fn subject(&mut self, term: NodeId) -> String {
        let (mut todo, mut room) = (vec![term], NOTATED_NODES);
        while let Some(next) = todo.pop() {
            let Some(left) = room.checked_sub(1) else { return self.term(term) };
            room = left;
            todo.extend(self.terms.nodes[next].1.iter());
        }
        format!("<{{ {} }}>", self.notation(term, 0))
    }

    /// A sum binds at 0, a parallel composition at 1, and all else at 2.
    fn notation(&mut self, term: NodeId, needed: u8) -> String {
        let Node(operator, operands) = &self.terms.nodes[term];
        let (binds, places) = match operator {
            Operator::Sum => (0, [0, 1]),
            Operator::Par => (1, [1, 2]),
            Operator::Output(_) | Operator::Locality(_) => (2, [0, 2]),
            _ => (2, [2, 2]),
        };
        let parts = operands.iter().zip(places).map(|(&it, place)| self.notation(it, place));
        let mut parts = Vec::from_iter(parts).into_iter();
        let [p, q] = [(); 2].map(|()| parts.next().unwrap_or_default());
        let mut name = |symbol| self.parts.script.label(&self.terms.symbols[symbol]);
        let text = match *operator {
            Operator::Variable(x) => format!("#{x}"),
            Operator::Tau => format!("τ · {p}"),
            Operator::Prefix(m) => format!("{} · {p}", name(m)),
            Operator::Coprefix(m) => format!("'{} · {p}", name(m)),
            Operator::Input(a, x) => format!("{}(#{x}) · {p}", name(a)),
            Operator::Output(a) => format!("'{}< {p} > · {q}", name(a)),
            Operator::Locality(a) => format!("{}[ {p} ]", name(a)),
            Operator::Bang => format!("! {p}"),
            Operator::Par => format!("{p} | {q}"),
            Operator::Sum => format!("{p} + {q}"),
            Operator::Nil | Operator::New(_) | Operator::Trigger(_) => "∅".to_owned(),
        };
        if binds < needed { format!("({text})") } else { text }
    }

    pub fn term(&mut self, term: NodeId) -> String {
        if let Some(known) = self.written.get(&term) {
            return known.clone();
        }
        let Node(operator, operands) = &self.terms.nodes[term];
        let head = self.operator(*operator);
        let operands: Vec<String> = operands.iter().map(|&it| deeply(|| self.term(it))).collect();
        let text = match (operator, operands.len()) {
            (Operator::Nil, _) => head,
            (_, 0) => format!("(Use {head})"),
            (_, 1) => self.parts.term(format!("Op1 {head} {}", operands[0])),
            // In evidence, `|` and `+` may have more than two operands.
            _ => {
                let join = |left, right| self.parts.term(format!("Op2 {head} {left} {right}"));
                operands.into_iter().reduce(join).unwrap_or_default()
            }
        };
        self.written.entry(term).or_insert(text).clone()
    }
}

/// Writes the evidence. Each method gives the arguments for a checker.
struct Writer<'a> {
    arena: Arena<'a>,
    script: &'a mut Script,
}

impl Writer<'_> {
    fn relation(&mut self, pairs: &[Pair]) -> Result<String> {
        let unbounded = pairs.iter().filter(|pair| pair.rounds.is_none());
        self.rows("relation", unbounded.map(|pair| (pair.terms, pair.delay)))
    }

    fn strategy(&mut self, attacks: &[Attack]) -> Result<String> {
        self.rows(
            "strategy",
            attacks.iter().map(|attack| [attack.attacker, attack.defender]).zip(0..),
        )
    }

    fn rows(
        &mut self,
        name: &str,
        rows: impl Iterator<Item = ([NodeId; 2], u32)>,
    ) -> Result<String> {
        let mut parts = Abbreviations::new(self.script, name, "hop");
        let (mut items, mut written, arena) = (Vec::new(), HashMap::default(), &mut self.arena);
        for (terms, number) in rows {
            let [left, right] = terms.map(|term| {
                let process = arena.process(term).map_err(|bound| stop(bound, arena.limits))?;
                Result::Ok(nameless(arena, &mut parts, &mut written, process))
            });
            items.push(format!("({}, {}, {number})", left?, right?));
        }
        Ok(self.script.table(name, "hop * hop * N", items))
    }

    fn closure(&mut self, found: &Closure) -> Result<String> {
        let closure = closure::Closure::new(&found.classes, &found.derivation);
        let mut writer = TermWriter::new(self.script, "fragment", &self.arena.ledger.terms);
        let (mut entries, mut firsts) = (Vec::new(), Vec::new());
        for (term, class) in ids(found.classes.len()).zip(&found.classes) {
            let added = closure.above(term).iter().filter(|other| *other != class);
            let added: Vec<String> = added.map(ToString::to_string).collect();
            entries.push(format!("({}, ({class}, [{}]))", writer.term(term), added.join("; ")));
            firsts.extend((class.index() == firsts.len()).then(|| writer.term(term)));
        }
        let entries = self.script.table("entries", "term * (N * list N)", entries);
        let firsts = self.script.table("firsts", "term", firsts);
        let rounds = found.rounds.iter().max().unwrap_or(&0);
        Ok(format!("{entries} {firsts} {} {rounds}", self.relation(&found.pairs)?))
    }

    fn derivation(&mut self, rows: &[Inference]) -> String {
        let terms = &self.arena.ledger.terms;
        let (mut writer, mut last) =
            (TermWriter::new(self.script, "derived", terms), String::new());
        for (index, &Inference { terms: [left, right], ref rule }) in rows.iter().enumerate() {
            let body = match rule {
                Rule::Compose(row) => {
                    format!("ByComposition inference{row} {}", writer.term(right))
                }
                Rule::Operator(premises) if !premises.is_empty() => {
                    let head = if premises.len() == 1 { "ByUnary" } else { "ByBinary" };
                    let premises: String =
                        premises.iter().map(|row| format!(" inference{row}")).collect();
                    format!("{head} {}{premises}", writer.operator(terms.nodes[left].0))
                }
                _ => format!("ByBase {} {}", writer.term(left), writer.term(right)),
            };
            last = writer.parts.script.define(&format!("inference{index}"), "derivation", body);
        }
        last
    }
}

/// A process as a term of type `hop`.
fn nameless(
    arena: &mut Arena,
    parts: &mut Abbreviations,
    written: &mut HashMap<Process, String>,
    process: Process,
) -> String {
    if let Some(known) = written.get(&process) {
        return known.clone();
    }
    let (head, operands) = (arena.store().head(process), arena.store().operands(process));
    let name = match head.name() {
        Some(Name::Free(x)) => {
            format!("(Named {})", parts.script.label(&arena.ledger.terms.symbols[x]))
        }
        Some(Name::Trigger(number)) => format!("(Numbered {number})"),
        Some(Name::Index(index)) => index.to_string(),
        _ => String::new(),
    };
    let constructor = match head {
        Head::Variable(_) => return format!("(Var {name})"),
        Head::Tau => "Act Tau".to_owned(),
        Head::Prefix(_) => format!("Act (Name {name})"),
        Head::Coprefix(_) => format!("Act (Coname {name})"),
        Head::Input(..) => format!("Input {name}"),
        Head::Output(_) => format!("Output {name}"),
        Head::Locality(_) => format!("Locality {name}"),
        Head::Bang => "Bang".to_owned(),
        Head::Par => "Par".to_owned(),
        Head::Sum => "Sum".to_owned(),
        Head::Nil | Head::New(()) | Head::Trigger(_) => return "Nil".to_owned(),
    };
    let operands: Vec<String> =
        operands.iter().map(|&it| deeply(|| nameless(arena, parts, written, it))).collect();
    let text = match &operands[..] {
        [only] => parts.term(format!("{constructor} {only}")),
        _ => {
            let join =
                |rest: String, first: String| parts.term(format!("{constructor} {first} {rest}"));
            operands.into_iter().rev().reduce(join).unwrap_or_default()
        }
    };
    written.entry(process).or_insert(text).clone()
}
