//! The defender's answers, which in the weak game pass through silent steps.

use std::rc::Rc;

use super::arena::{Arena, Move, Reach};
use super::store::{Bounded, Head, Name, Process};
use crate::cert::passivation::{Bound, Label};
use crate::syntax::ids::HashSet;

/// How many silent steps are followed where they cannot all be.
const PARTIAL_DELAY: u32 = 2;

impl Arena<'_> {
    /// All answers of a process, sorted.
    pub fn answers(&mut self, process: Process) -> Bounded<Rc<Reach<Move>>> {
        if !self.weak {
            let found = self.moves(process)?.iter().map(|&step| (step, 0)).collect();
            return Ok(Rc::new(Reach { found, cut: None }));
        }
        if let Some(known) = self.saturation.answers.get(&process) {
            return Ok(known.clone());
        }
        let before = self.closure(process)?;
        let (mut found, mut visible, mut cut) = (Vec::new(), Vec::new(), before.cut);
        for &(from, delay) in &before.found {
            found.push((Move::new(Label::Tau, from), delay));
            let moves = self.moves(from)?;
            visible.extend(moves.iter().filter(|m| m.label != Label::Tau).map(|&m| (m, delay)));
        }
        keep_quickest(&mut visible);
        for (step, delay) in visible {
            let after = self.closure(step.target)?;
            self.store().spend(after.found.len())?;
            cut = cut.or(after.cut);
            let extend = |&(target, later): &(_, u32)| (Move { target, ..step }, delay.max(later));
            found.extend(after.found.iter().map(extend));
        }
        keep_quickest(&mut found);
        Ok(self.saturation.answers.entry(process).or_insert(Rc::new(Reach { found, cut })).clone())
    }

    /// Whether answers with this label may be missing. Those after a visible step do not matter to
    /// a silent challenge.
    pub fn cut(&mut self, process: Process, label: Label) -> Bounded<Option<Bound>> {
        Ok(match label {
            _ if !self.weak => None,
            Label::Tau => self.closure(process)?.cut,
            _ => {
                let (before, mut cut) = (self.closure(process)?, None);
                if before.cut.is_none() && self.answers(process)?.cut.is_some() {
                    for &(from, _) in &before.found {
                        for step in self.moves(from)?.iter().filter(|step| step.label == label) {
                            cut = cut.or(self.closure(step.target)?.cut);
                        }
                    }
                }
                before.cut.or(cut)
            }
        })
    }

    /// Silent steps from the attacker to a move whose prefix occurs nowhere in the defender.
    pub fn unanswered(
        &mut self,
        [attacker, defender]: [Process; 2],
    ) -> Bounded<Option<Vec<Process>>> {
        let lacking = &self.prefixes(attacker) - &self.prefixes(defender);
        let (mut found, mut seen, mut next) =
            (vec![(attacker, 0)], HashSet::from_iter([attacker]), 0);
        while let Some(&(from, _)) = found.get(next).filter(|_| !lacking.is_empty()) {
            let offers = self.semantics.offers(from)?;
            if offers.sites.iter().any(|site| lacking.contains(&site.head)) {
                let back = std::iter::successors(Some(next), |&i| (i > 0).then(|| found[i].1));
                let mut path: Vec<Process> = back.map(|i| found[i].0).collect();
                path.reverse();
                return Ok(Some(path));
            }
            found.extend(offers.silent.iter().filter(|&&to| seen.insert(to)).map(|&to| (to, next)));
            next += 1;
        }
        Ok(None)
    }

    /// The visible actions that occur in a process. A locality counts as an output.
    pub fn prefixes(&mut self, process: Process) -> HashSet<Head> {
        let heads = self.store().heads(process).into_iter();
        let visible =
            heads.filter(|head| matches!(head.name(), Some(Name::Free(_) | Name::Trigger(_))));
        visible
            .map(|head| if let Head::Locality(a) = head { Head::Output(a) } else { head })
            .collect()
    }

    fn closure(&mut self, process: Process) -> Bounded<Rc<Reach<Process>>> {
        if let Some(known) = self.saturation.closures.get(&process) {
            return Ok(known.clone());
        }
        let (mut found, mut parents) = (vec![(process, 0)], vec![0]);
        let (mut seen, mut next, mut cut) = (HashSet::from_iter([process]), 0, None);
        while let Some(&(from, delay)) = found.get(next) {
            if cut.is_some() && delay >= PARTIAL_DELAY {
                break;
            }
            let moves = match self.moves(from) {
                Err(bound @ (Bound::TermSize | Bound::Shape)) if next > 0 => {
                    // The checker would meet the same bound at this distance.
                    found.retain(|&(_, distance)| distance < delay);
                    cut = Some(bound);
                    break;
                }
                moves => moves?,
            };
            self.store().spend(1 + moves.len())?;
            for step in moves.iter().filter(|step| step.label == Label::Tau) {
                if seen.insert(step.target) {
                    let ancestors =
                        std::iter::successors(Some(next), |&i| (i > 0).then(|| parents[i]));
                    if ancestors.into_iter().any(|i| self.pumps(found[i].0, step.target)) {
                        cut = Some(Bound::Silence);
                    }
                    found.push((step.target, delay + 1));
                    parents.push(next);
                }
            }
            if found.len() as u64 > self.limits.positions {
                cut = cut.or(Some(Bound::Positions));
            }
            next += 1;
        }
        found.retain(|&(_, delay)| cut.is_none() || delay <= PARTIAL_DELAY);
        let reach = Rc::new(Reach { found, cut });
        Ok(self.saturation.closures.entry(process).or_insert(reach).clone())
    }

    /// Whether `later` is `earlier` and more that no replication absorbs, perhaps within a locality.
    /// The steps between them can then be repeated for ever.
    fn pumps(&self, earlier: Process, later: Process) -> bool {
        let store = &self.semantics.store;
        if store.facts(later).size <= store.facts(earlier).size {
            return false;
        }
        let (mut extra, mut lost) = (store.parts(Head::Par, &later).to_vec(), Vec::new());
        for &part in store.parts(Head::Par, &earlier) {
            match extra.binary_search(&part) {
                Ok(index) => drop(extra.remove(index)),
                Err(_) => lost.push(part),
            }
        }
        match (&lost[..], &extra[..]) {
            ([], _) => extra.iter().any(|&part| store.head(part) != Head::Bang),
            (&[old], &[new]) if matches!(store.head(old), Head::Locality(_)) => {
                store.head(old) == store.head(new)
                    && self.pumps(store.operands(old)[0], store.operands(new)[0])
            }
            _ => false,
        }
    }
}

fn keep_quickest(moves: &mut Vec<(Move, u32)>) {
    moves.sort_unstable();
    moves.dedup_by_key(|(step, _)| *step);
}
