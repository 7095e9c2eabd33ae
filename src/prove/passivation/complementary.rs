//! The complementary semantics: a process always steps to a process, because the label of an
//! output carries its receiver and its context. Rules are named as in "Howe's Method for Calculi
//! with Passivation".

use std::rc::Rc;

use super::store::{Bounded, Edit, Head, NIL, Name, Process, Store};
use crate::prove::deeply;
use crate::syntax::ids::HashMap;

/// What is left of the partner of a site.
pub const RESIDUE: Name = Name::Captured(u32::MAX);

/// One layer of an evaluation context.
#[derive(Clone, Copy)]
pub enum Frame {
    /// The other components of a composition, whose component at this index is the hole.
    Among(Process, usize),
    Beside(Process),
    Locality(Name),
    New(Name),
}

/// A prefix, a locality or a variable that can act, and the context that `Par`, `Loc` and `Restr`
/// gather round it, from the hole outwards.
#[derive(Clone)]
pub struct Site {
    pub head: Head,
    /// What an output or a passivation sends.
    pub message: Option<Process>,
    /// A running variable whose value communicates with this site.
    pub partner: Option<Name>,
    /// It has `Name::Hole` for what an input receives, and for what is left of a variable.
    continuation: Process,
    frames: Vec<Frame>,
}

/// All that a process can do.
#[derive(Default)]
pub struct Offers {
    pub silent: Vec<Process>,
    pub sites: Vec<Site>,
}

pub struct Semantics {
    pub store: Store,
    /// Only of single components: whole states are asked once.
    offers: HashMap<Process, Rc<Offers>>,
}

impl Semantics {
    pub fn new(store: Store) -> Self {
        Self { store, offers: HashMap::default() }
    }

    pub fn offers(&mut self, process: Process) -> Bounded<Rc<Offers>> {
        if let Some(known) = self.offers.get(&process) {
            return Ok(known.clone());
        }
        let offers = Rc::new(deeply(|| self.derive(process))?);
        if self.store.head(process) != Head::Par {
            self.offers.insert(process, offers.clone());
        }
        Ok(offers)
    }

    fn derive(&mut self, process: Process) -> Bounded<Offers> {
        let (head, operands) = (self.store.head(process), self.store.operands(process));
        let site = |head, message, continuation| Site {
            head,
            message,
            partner: None,
            continuation,
            frames: vec![],
        };
        let mut offers = Offers::default();
        match head {
            Head::Nil | Head::Trigger(_) => {}
            Head::Variable(_) => {
                offers.sites.push(site(
                    head,
                    None,
                    self.store.make(Head::Variable(Name::Hole), &[])?,
                ));
            }
            Head::Tau => offers.silent.push(operands[0]),
            Head::Prefix(_) | Head::Coprefix(_) => offers.sites.push(site(head, None, operands[0])),
            Head::Input(..) => {
                let body = self.store.edit(operands[0], Edit::Open(Name::Hole))?;
                offers.sites.push(site(head, None, body));
            }
            Head::Output(_) => offers.sites.push(site(head, Some(operands[0]), operands[1])),
            Head::Locality(a) => {
                offers.sites.push(site(Head::Output(a), Some(operands[0]), NIL));
                self.lift(operands[0], Some(Frame::Locality(a)), &mut offers)?;
            }
            Head::New(()) => {
                let x = Name::Local(process);
                let body = self.store.edit(operands[0], Edit::Open(x))?;
                self.lift(body, Some(Frame::New(x)), &mut offers)?;
                offers.sites.retain(|site| site.head.name() != Some(x));
            }
            Head::Sum => {
                operands.iter().try_for_each(|&summand| self.lift(summand, None, &mut offers))?;
            }
            Head::Bang => {
                self.lift(operands[0], Some(Frame::Beside(process)), &mut offers)?;
                self.meet(operands[0], operands[0], || vec![process], &mut offers)?;
                for result in self.communications(operands[0], operands[0])? {
                    offers.silent.push(self.store.make(Head::Par, &[result, process])?);
                }
            }
            Head::Par => self.compose(process, &operands, &mut offers)?,
        }
        offers.silent.sort_unstable();
        offers.silent.dedup();
        Ok(offers)
    }

    fn compose(&mut self, whole: Process, parts: &[Process], offers: &mut Offers) -> Bounded<()> {
        let is_first = |&i: &usize| i == 0 || parts[i] != parts[i - 1];
        let distinct: Vec<usize> = (0..parts.len()).filter(is_first).collect();
        for &i in &distinct {
            self.lift(parts[i], Some(Frame::Among(whole, i)), offers)?;
            if !self.offers(parts[i])?.sites.iter().any(|site| site.sends() || site.runs()) {
                continue;
            }
            for &first in &distinct {
                // A component may talk to a copy of itself.
                let j = first + usize::from(first == i);
                if parts.get(j) != Some(&parts[first]) {
                    continue;
                }
                let others =
                    || (0..parts.len()).filter(|&k| k != i && k != j).map(|k| parts[k]).collect();
                self.meet(parts[i], parts[j], others, offers)?;
                for result in self.communications(parts[i], parts[j])? {
                    let mut next = parts.to_vec();
                    (next[i], next[j]) = (result, NIL);
                    offers.silent.push(self.store.make(Head::Par, &next)?);
                }
            }
        }
        Ok(())
    }

    /// Adds what `inner` offers, under one more frame.
    fn lift(&mut self, inner: Process, frame: Option<Frame>, offers: &mut Offers) -> Bounded<()> {
        let own = self.offers(inner)?;
        for &target in &own.silent {
            offers.silent.push(self.plug(frame.as_slice(), target)?);
        }
        for site in &own.sites {
            self.store.spend(1 + site.frames.len())?;
            let frames = [&site.frames, frame.as_slice()].concat();
            offers.sites.push(Site { frames, ..*site });
        }
        Ok(())
    }

    /// `HO`:  P | Q -tau-> P'  if  P -('a, Q, □)-> P'.  First-order communication is alike.
    fn communications(&mut self, sender: Process, receiver: Process) -> Bounded<Vec<Process>> {
        let mut results = Vec::new();
        for site in self.offers(sender)?.sites.iter().filter(|site| site.sends()) {
            results.extend(self.send(site, receiver, &[])?);
        }
        Ok(results)
    }

    /// Adds the sites of `other` once more for each running variable of `runner`, as their partner.
    fn meet(
        &mut self,
        runner: Process,
        other: Process,
        others: impl Fn() -> Vec<Process>,
        offers: &mut Offers,
    ) -> Bounded<()> {
        for run in self.offers(runner)?.sites.iter().filter(|site| site.runs()) {
            let residue = self.store.make(Head::Variable(RESIDUE), &[])?;
            let rest = [others(), vec![self.plug(&run.frames, residue)?]].concat();
            let beside = Frame::Beside(self.store.make(Head::Par, &rest)?);
            for site in self.offers(other)?.sites.iter().filter(|site| site.partner.is_none()) {
                self.store.spend(1 + site.frames.len())?;
                let frames = [&site.frames[..], &[beside]].concat();
                offers.sites.push(Site { frames, partner: run.head.name(), ..*site });
            }
        }
        Ok(())
    }

    fn plug(&mut self, frames: &[Frame], process: Process) -> Bounded<Process> {
        frames.iter().try_fold(process, |inner, &frame| match frame {
            Frame::Among(whole, index) => {
                let mut parts = self.store.operands(whole).to_vec();
                parts[index] = inner;
                self.store.make(Head::Par, &parts)
            }
            Frame::Beside(other) => self.store.make(Head::Par, &[inner, other]),
            Frame::Locality(a) => self.store.make(Head::Locality(a), &[inner]),
            Frame::New(x) => self.store.restrict(x, inner),
        })
    }

    /// What is left once a site has acted, if no name is extruded.
    pub fn residue(&mut self, site: &Site) -> Bounded<Process> {
        self.plug(&site.frames, site.continuation)
    }

    /// `In`:  a(X).P -(a, R)-> P{R/X}.  The scopes are closed first, so they capture nothing of R.
    pub fn receive(&mut self, site: &Site, message: Process) -> Bounded<Process> {
        let abstraction = self.residue(site)?;
        self.store.edit(abstraction, Edit::Substitute(Name::Hole, message))
    }

    /// `Out` and `Passiv`:  'a<R>.S -('a, Q, E)-> Q' | E{S}  if  Q -(a, R)-> Q'.
    /// `Extr` and `Capt` take a restriction of a name of R out of E, and put it round the result.
    pub fn send(
        &mut self,
        site: &Site,
        receiver: Process,
        context: &[Frame],
    ) -> Bounded<Vec<Process>> {
        let dual = match site.head {
            Head::Coprefix(m) => Head::Prefix(m),
            Head::Output(a) => Head::Input(a, ()),
            _ => return Ok(Vec::new()),
        };
        let partners = self.offers(receiver)?;
        self.store.spend(1 + partners.sites.len())?;
        if partners.sites.iter().all(|partner| partner.head != dual) {
            return Ok(Vec::new());
        }
        let (extruded, message, rest) = self.concretion(site, context)?;
        let partners = partners.sites.iter().filter(|it| it.head == dual && it.partner.is_none());
        let result = |partner| {
            let received = self.receive(partner, message)?;
            let whole = self.store.make(Head::Par, &[received, rest])?;
            extruded.iter().try_fold(whole, |scope, &x| self.store.restrict(x, scope))
        };
        partners.map(result).collect()
    }

    /// The names that a site extrudes from a context, innermost first; its message, or else `0`; and
    /// what is left.
    pub fn concretion(
        &mut self,
        site: &Site,
        context: &[Frame],
    ) -> Bounded<(Vec<Name>, Process, Process)> {
        let (mut message, mut rest) = (site.message.unwrap_or(NIL), site.continuation);
        let mut extruded = Vec::new();
        for (depth, &frame) in (0..).zip(site.frames.iter().chain(context)) {
            match frame {
                Frame::New(x) if self.store.mentions(message, x) => {
                    let private =
                        if matches!(x, Name::Free(_)) { Name::Captured(depth) } else { x };
                    message = self.store.edit(message, Edit::Rename(x, private))?;
                    rest = self.store.edit(rest, Edit::Rename(x, private))?;
                    extruded.push(private);
                }
                _ => rest = self.plug(&[frame], rest)?,
            }
        }
        Ok((extruded, message, rest))
    }
}

impl Site {
    fn sends(&self) -> bool {
        self.partner.is_none() && matches!(self.head, Head::Coprefix(_) | Head::Output(_))
    }

    fn runs(&self) -> bool {
        self.partner.is_none() && matches!(self.head, Head::Variable(_))
    }
}
