//! Exports a derivation as one Metamath database: the system's axioms, and a compressed proof.

mod database;
mod proof;
mod terms;

use self::database::Database;
use self::proof::ProofId;
use self::terms::{Equation, Writer, refl};
use super::laws::{self, RSP};
use super::{File, View};
use crate::cert::milner::{Derivation, Rule, Step, StepId};
use crate::cert::{Evidence, milner};
use crate::check::milner::kernel;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::print::rx as print;
use crate::prove::replay::deeply;
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::rx::{Node, TermId};

/// If the steps have more nodes in all, counted as trees, large terms get names.
const SPELLED_NODES: u64 = 2_000_000;
/// A side of a theorem with no more nodes is written out even then.
const STATED_NODES: u32 = 20_000;

pub fn export(view: &View) -> Result<Vec<File>> {
    let claim = view.cx.claim;
    let (Some(system), Some((derivation, goals))) = (claim.system, goals(view.evidence)) else {
        return Err(Error::input(
            "only a derivation has an export to Metamath: a `derive` or `readback --derive` that holds",
        ));
    };
    let terms = kernel::table(derivation)?;
    let sizes = print::sizes(&terms);
    let sides = derivation.steps.iter().flat_map(|step| [step.left, step.right]);
    let abbreviates = sides.map(|side| u64::from(sizes[side])).sum::<u64>() > SPELLED_NODES;

    let mut database = Database::default();
    database.comment(&format!("The claim: {claim}."));
    database.0 = format!("{}\n", database.0.trim_start());
    database.system(system);
    let writer = Writer::new(&terms, abbreviates, &mut database);
    let budget = view.cx.limits.step_budget();
    let mut replay = Replay { derivation, writer, database, proved: Vec::new(), budget };
    for step in &derivation.steps {
        let equation = replay.step(step)?;
        replay.proved.push(equation);
    }
    for (label, goal) in goals {
        replay.theorem(&label, goal, &sizes)?;
    }
    Ok(vec![File::new("claim.mm", replay.database.0)])
}

/// The derivation, and the steps of it that become theorems.
fn goals(evidence: &Evidence) -> Option<(&Derivation, Vec<(String, StepId)>)> {
    match evidence {
        Evidence::Milner(milner::Evidence::Derivation(derivation)) => {
            let last = StepId::new(derivation.steps.len().checked_sub(1)?);
            Some((derivation, vec![("claim".to_owned(), last)]))
        }
        Evidence::Milner(milner::Evidence::Solution { derivation, equations, .. }) => {
            let labels = (0..).map(|state| format!("claim-state{state}"));
            Some((derivation, labels.zip(equations.iter().copied()).collect()))
        }
        _ => None,
    }
}

struct Replay<'a> {
    derivation: &'a Derivation,
    writer: Writer<'a>,
    database: Database,
    /// The equation of each step so far.
    proved: Vec<Equation>,
    budget: Budget,
}

impl Replay<'_> {
    fn step(&mut self, step: &Step) -> Result<Equation> {
        let (writer, proved, left, right) = (&mut self.writer, &self.proved, step.left, step.right);
        let written = |writer: &Writer, values: Vec<TermId>| -> Vec<ProofId> {
            values.into_iter().map(|value| writer.syntax[value]).collect()
        };
        Ok(match step.rule {
            Rule::Axiom(axiom) => {
                let patterns = laws::sides(axiom);
                let values = written(writer, patterns[0].bind(writer.terms, left));
                let (left, right) = (writer.fit(patterns[0], left), writer.fit(patterns[1], right));
                let instance = writer.infer(&axiom.to_string(), &values, [left.right, right.right]);
                writer.between(left, instance, right)
            }
            Rule::Refl => refl(writer.syntax[left]),
            Rule::Sym(p) => writer.sym(proved[p]),
            Rule::Trans(p, q) => writer.trans(proved[p], proved[q]),
            Rule::Sum(..) | Rule::Product(..) | Rule::Star(_) => {
                let premises: Vec<Equation> =
                    step.rule.premises().iter().map(|&p| proved[p]).collect();
                let rights: Vec<Equation> = premises.iter().map(|p| refl(p.right)).collect();
                let (left, right) = (writer.open(left, &premises), writer.open(right, &rights));
                writer.between(left, refl(left.right), right)
            }
            Rule::Rsp(p) => {
                let unfolded = self.derivation.steps[p].right;
                let values = RSP[0].bind(writer.terms, unfolded);
                let (guarded, mut hypotheses) =
                    (writer.guarded[values[1]], written(writer, values));
                let fitted = writer.fit(RSP[0], unfolded);
                let premise = writer.trans(proved[p], fitted);
                hypotheses.extend([writer.proof(premise)].into_iter().chain(guarded));
                let solved = writer.fit(RSP[1], right);
                let conclusion = writer.infer("rsp", &hypotheses, [premise.left, solved.right]);
                writer.between(refl(premise.left), conclusion, solved)
            }
            Rule::Usp(ref pairs) => self.unique_solution(pairs)?,
        })
    }

    /// The rule has one instance for each guarded system, so each use declares its own.
    fn unique_solution(&mut self, pairs: &[[StepId; 2]]) -> Result<Equation> {
        let (label, steps) = (format!("usp{}", self.proved.len()), &self.derivation.steps);
        let unknowns: HashMap<[TermId; 2], usize> =
            pairs.iter().map(|pair| pair.map(|p| steps[p].left)).zip(0..).collect();
        let (mut declarations, mut values, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        self.database.comment("Two solutions of this guarded system are equal.");
        self.database.statement("${");
        for (index, pair) in pairs.iter().enumerate() {
            let mut texts = [String::new(), String::new()];
            let fitted = self.linear(pair.map(|p| steps[p].right), &unknowns, &mut texts)?;
            for (side, letter) in ["x", "y"].into_iter().enumerate() {
                let (x, text) = (format!("{letter}{index}"), &texts[side]);
                self.database.statement(&format!("$v {x} $. {label}.term-{x} $f term {x} $."));
                declarations.push(format!("{label}.{x} $e |- {x} = {text} $."));
                let premise = self.writer.trans(self.proved[pair[side]], fitted[side]);
                values.push(premise.left);
                premises.push(self.writer.proof(premise));
            }
        }
        declarations.iter().for_each(|declaration| self.database.statement(declaration));
        self.database.statement(&format!("{label} $a |- x0 = y0 $. $}}"));
        Ok(self.writer.infer(&label, &[&values[..], &premises].concat(), [values[0], values[1]]))
    }

    /// Spells two right-hand sides with variables, and proves each equal to that instance.
    fn linear(
        &mut self,
        sides: [TermId; 2],
        unknowns: &HashMap<[TermId; 2], usize>,
        texts: &mut [String; 2],
    ) -> Result<[Equation; 2]> {
        self.budget.spend(1)?;
        let say = |texts: &mut [String; 2], symbols: &str| {
            texts.iter_mut().for_each(|text| *text += symbols)
        };
        let operands = match sides.map(|side| self.writer.terms[side]) {
            [Node::Sum(x1, x2), Node::Sum(y1, y2)] => {
                say(texts, " (");
                let first = deeply(|| self.linear([x1, y1], unknowns, texts))?;
                say(texts, " +");
                let second = deeply(|| self.linear([x2, y2], unknowns, texts))?;
                say(texts, " )");
                vec![first, second]
            }
            [Node::Product(a, x), Node::Product(_, y)] => {
                let (action, index) = (self.writer.spell(a, |_| false), unknowns[&[x, y]]);
                texts[0] += &format!(" ( {action} . x{index} )");
                texts[1] += &format!(" ( {action} . y{index} )");
                [[a, a], [x, y]].map(|pair| pair.map(|term| refl(self.writer.syntax[term]))).into()
            }
            _ => {
                say(texts, &format!(" {}", self.writer.spell(sides[0], |_| false)));
                Vec::new()
            }
        };
        Ok([0, 1].map(|side| {
            let operands: Vec<Equation> = operands.iter().map(|pair| pair[side]).collect();
            self.writer.open(sides[side], &operands)
        }))
    }

    /// States a step, with no names in it unless it is too large for that.
    fn theorem(&mut self, label: &str, goal: StepId, sizes: &[u32]) -> Result<()> {
        let Step { left, right, .. } = self.derivation.steps[goal];
        let [(left, left_text), (right, right_text)] = [left, right].map(|side| {
            if sizes[side] <= STATED_NODES {
                (self.unfold(side), self.writer.spell(side, |_| false))
            } else {
                let text = self.writer.spell(side, |term| self.writer.is_named(term));
                (refl(self.writer.syntax[side]), text)
            }
        });
        self.budget.spend(left_text.len() + right_text.len())?;
        let left = self.writer.sym(left);
        let equation = self.writer.trans(left, self.proved[goal]);
        let equation = self.writer.trans(equation, right);
        let proof = self.writer.proof(equation);
        let (labels, letters) = self.writer.proofs.compress(proof, &mut self.budget)?;
        self.database.0.push('\n');
        self.database.theorem(label, &format!("{left_text} = {right_text}"), &labels, &letters);
        Ok(())
    }

    /// That a term equals itself with every name unfolded.
    fn unfold(&mut self, term: TermId) -> Equation {
        let operands = self.writer.terms[term].operands();
        let operands: Vec<Equation> = operands.map(|e| deeply(|| self.unfold(e))).collect();
        self.writer.open(term, &operands)
    }
}
