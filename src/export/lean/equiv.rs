//! The claims `equiv` and `reduce`.

use super::common::{Pair, mode, sense};
use super::formula::Formulas;
use super::net::place;
use super::package::{KERNEL, Package, refuse};
use super::set::Set;
use super::splitting;
use super::subject::Subject;
use crate::cert::bisimulation::{Different, Equivalent, Formula, Quotient};
use crate::cert::claim::Equivalence;
use crate::check::bisimulation::{as_claimed, partition};
use crate::error::Result;
use crate::prove::replay;

impl Pair {
    /// States that an equivalence holds, or that it fails.
    pub fn equiv(
        &mut self,
        package: &mut Package,
        equivalence: Equivalence,
        holds: bool,
    ) -> Result<()> {
        if let Some(preorder) = equivalence.preorder() {
            return self.refines(package, preorder, true, holds);
        }
        let both = self.processes(false);
        if equivalence == Equivalence::Isomorphism {
            return self.shapes(package, &both);
        }
        let statement = format!("Equivalent {} {both}", sense(equivalence));
        if holds {
            let proof = self.equivalent(package, equivalence)?;
            package.state(statement, proof);
        } else {
            let [told, formula] = self.different(package, equivalence)?;
            package.state(format!("¬ {statement}"), format!("{told}.1"));
            package.state(formula, format!("{told}.2"));
        }
        Ok(())
    }

    /// A proof that a bisimilarity holds.
    pub fn equivalent(
        &mut self,
        package: &mut Package,
        equivalence: Equivalence,
    ) -> Result<String> {
        let common = self.common(package, mode(equivalence))?;
        let (_, likes) = common.ordered(false);
        let proof = if equivalence == Equivalence::Weak {
            let (found, weak) =
                replay::quotient(&common.graph, equivalence, package.view.cx.limits)?;
            let kinds = common.graph.states().map(|state| place(found.class(state)));
            let kinds = Vec::from_iter([0].into_iter().chain(kinds));
            let mut sets = vec![Set::default(); weak.state_count() + 1];
            for (state, &kind) in kinds.iter().enumerate() {
                sets[kind].insert(state);
            }
            let (_, reversed) = common.net.reversed(package, common.mode)?;
            let (kinds, table) =
                (package.evidence.numbers("kind", kinds), package.evidence.sets("set", &sets));
            format!("Check.weak {kinds} {table} {} {likes} {reversed} {KERNEL}", sets.len())
        } else {
            format!("Check.equivalent {likes}")
        };
        let statement = format!("Equivalent {} {}", sense(equivalence), self.processes(false));
        Ok(package.lemma("same", statement, proof))
    }

    /// A proof that a bisimilarity fails and that a formula tells why, and the statement of the latter.
    pub fn different(
        &mut self,
        package: &mut Package,
        equivalence: Equivalence,
    ) -> Result<[String; 2]> {
        let rows = match replay::settle(&self.union(), equivalence, package.view.cx.limits)? {
            Err(Different::Formula(rows)) => Some(rows),
            _ => None,
        };
        self.tell(package, equivalence, rows.as_deref(), false)
            .map(|told| [told.proof, told.statement])
    }

    /// The same by a given formula, or else by one that refinement finds.
    pub fn tell(
        &mut self,
        package: &mut Package,
        equivalence: Equivalence,
        rows: Option<&[Formula]>,
        is_turned: bool,
    ) -> Result<super::formula::Told> {
        let common = self.common(package, mode(equivalence))?;
        let (starts, likes) = common.ordered(is_turned);
        let (back, reversed) = common.net.reversed(package, common.mode)?;
        let mut formulas = Formulas::new(&back, package.view.cx.limits);
        let last = match rows {
            Some(rows) => formulas.translate(package, rows)?,
            None => splitting::separate(&mut formulas, equivalence, Some(starts))?[starts[0]],
        };
        Ok(formulas.tell(
            package,
            last,
            sense(equivalence),
            &self.processes(is_turned),
            &format!("{likes} {reversed}"),
        ))
    }

    fn shapes(&mut self, package: &mut Package, both: &str) -> Result<()> {
        package.import("Cover");
        match replay::settle(&self.union(), Equivalence::Isomorphism, package.view.cx.limits)? {
            Ok(Equivalent::Bijection(image)) => {
                let image = package
                    .evidence
                    .numbers("image", [0].into_iter().chain(image.into_iter().map(place)));
                let [left, right] = self.sides.each_ref().map(|side| &side.shape);
                package.state(
                    format!("SameShape {both}"),
                    format!("Check.sameShape {image} {left} {right} {KERNEL}"),
                );
            }
            Err(Different::Formula(_) | Different::Apart(_)) => {
                let [told, formula] = self.different(package, Equivalence::Strong)?;
                package.state(
                    format!("¬ SameShape {both}"),
                    format!("mt SameShape.equivalent {told}.1"),
                );
                package.state(formula, format!("{told}.2"));
            }
            _ => return refuse("a claim that bisimilar processes are not isomorphic"),
        }
        Ok(())
    }
}

/// Lists the first subject's quotient as `q`, and states that it is equivalent and minimal.
pub fn collapse(
    package: &mut Package,
    subject: &Subject,
    equivalence: Equivalence,
    evidence: &Quotient,
) -> Result<Subject> {
    let cx = package.view.cx;
    let graph = partition::quotient(&*cx.graph(0)?, equivalence, &evidence.partition, cx.limits)?;
    let graph = as_claimed(graph, equivalence, cx.claim.size, cx.limits)?;
    let written = cx.claim.subjects.get(1).map_or(String::new(), |file| format!(", as in {file}"));
    package
        .subjects
        .comment(&cx.claim.with_whole_digests(&format!("`q` is the quotient{written}.")));
    let q = Subject::listed(package, "q", graph);
    Pair::new(subject, &q).equiv(package, equivalence, true)?;

    let (back, reversed) = q.net.reversed(package, sense(mode(equivalence)))?;
    let mut formulas = Formulas::new(&back, cx.limits);
    let own = splitting::separate(&mut formulas, equivalence, None)?;
    let ([rows, values], count) = (formulas.write(package), formulas.len());
    let own = package.evidence.numbers("own", own);
    let proof =
        format!("Check.minimal {rows} {values} {count} {own} {} {reversed} {KERNEL}", q.shape);
    let statement = format!("IsMinimal {} {}", sense(equivalence), q.process);
    let proof = package.lemma("minimal", &statement, proof);
    package.state(statement, proof);
    Ok(q)
}
