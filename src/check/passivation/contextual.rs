//! The contextual semantics: a process steps to a process, an abstraction or a concretion.
//!
//! A variable *runs* if it is under no prefix and in no message. It then stands for any move of its
//! value. In HOP these steps describe every step of every instance; in HOπP they do not.

use super::process::{Head, Image, Name, ProcessId, Processes};
use crate::error::Result;

/// The variable of every abstraction, and what is left of a variable that has run.
pub const RECEIVED: Name = Name::Fresh(0);

/// What is left of the partner of a step.
pub const RESIDUE: Name = Name::Fresh(u32::MAX);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Tau,
    Prefix(Name),
    Coprefix(Name),
    Input(Name),
    /// A channel, and the message that is sent on it.
    Output(Name, ProcessId),
    /// The value of this variable moves.
    Run(Name),
}

impl Action {
    /// The prefix, or the variable, that acts.
    pub fn head(self) -> Head {
        match self {
            Self::Tau => Head::Tau,
            Self::Prefix(m) => Head::Prefix(m),
            Self::Coprefix(m) => Head::Coprefix(m),
            Self::Input(a) => Head::Input(a, ()),
            Self::Output(a, _) => Head::Output(a),
            Self::Run(x) => Head::Variable(x),
        }
    }
}

/// An action and its agent. For an input that is `(RECEIVED) continuation`, and for an output
/// `new extruded. <message> continuation`.
#[derive(Clone)]
pub struct Step {
    pub action: Action,
    /// Innermost first.
    pub extruded: Vec<Name>,
    pub continuation: ProcessId,
    /// A running variable whose value communicates with the action, so that the step is silent.
    pub partner: Option<Name>,
}

impl Step {
    fn new(action: Action, continuation: ProcessId) -> Self {
        Self { action, extruded: Vec::new(), continuation, partner: None }
    }
}

/// Derives steps. Every scope that it opens gets a name of its own.
pub struct Derivation<'a> {
    processes: &'a mut Processes,
    last_fresh: u32,
}

impl<'a> Derivation<'a> {
    pub fn new(processes: &'a mut Processes) -> Self {
        Self { processes, last_fresh: 0 }
    }

    /// Goes on from a step, whose extruded names are the only ones that are still open.
    pub fn after(processes: &'a mut Processes, step: &Step) -> Self {
        let number = |name: &Name| if let Name::Fresh(number) = *name { number } else { 0 };
        Self { processes, last_fresh: step.extruded.iter().map(number).max().unwrap_or(0) }
    }

    fn fresh(&mut self) -> Name {
        // Each is followed by work that the budget counts, and that is below 2^31.
        self.last_fresh += 1;
        Name::Fresh(self.last_fresh)
    }

    pub fn steps(&mut self, process: ProcessId) -> Result<Vec<Step>> {
        self.processes.budget.spend(1)?;
        let axiom = |action, continuation| Ok(vec![Step::new(action, continuation)]);
        let (head, operands) = self.processes.shape(process);
        match (head, &operands[..]) {
            // l.P -l-> P
            (Head::Tau, &[continuation]) => axiom(Action::Tau, continuation),
            (Head::Prefix(m), &[continuation]) => axiom(Action::Prefix(m), continuation),
            (Head::Coprefix(m), &[continuation]) => axiom(Action::Coprefix(m), continuation),
            // a(X).P -a-> (X)P
            (Head::Input(a, ()), &[body]) => {
                axiom(Action::Input(a), self.processes.open(body, RECEIVED)?)
            }
            // 'a<Q>.P -'a-> <Q>P
            (Head::Output(a), &[message, continuation]) => {
                axiom(Action::Output(a, message), continuation)
            }
            (Head::Variable(x), _) => {
                axiom(Action::Run(x), self.processes.make(Head::Variable(RECEIVED), &[])?)
            }
            (Head::Locality(a), &[inner]) => self.locality(a, inner),
            (Head::New(()), &[body]) => self.restriction(body),
            (Head::Bang, &[copy]) => self.replication(process, copy),
            (Head::Par, parts) => self.parallel(parts),
            // P + Q -α-> A  if  P -α-> A  or  Q -α-> A
            (Head::Sum, summands) => Ok(self.steps_of_each(summands)?.concat()),
            _ => Ok(Vec::new()),
        }
    }

    fn steps_of_each(&mut self, processes: &[ProcessId]) -> Result<Vec<Vec<Step>>> {
        processes.iter().map(|&process| self.steps(process)).collect()
    }

    /// a[P] -α-> a[A]  if  P -α-> A,  and  a[P] -'a-> <P>0
    fn locality(&mut self, a: Name, inner: ProcessId) -> Result<Vec<Step>> {
        let mut steps = self.steps(inner)?;
        for step in &mut steps {
            step.continuation = self.processes.make(Head::Locality(a), &[step.continuation])?;
        }
        let continuation = self.processes.make(Head::Nil, &[])?;
        steps.push(Step::new(Action::Output(a, inner), continuation));
        Ok(steps)
    }

    /// new x. P -α-> new x. A  if  P -α-> A  and α is neither x nor 'x
    fn restriction(&mut self, body: ProcessId) -> Result<Vec<Step>> {
        let x = self.fresh();
        let opened = self.processes.open(body, x)?;
        let mut steps = self.steps(opened)?;
        steps.retain(|step| step.action.head().name() != Some(x));
        steps.iter_mut().try_for_each(|step| self.restrict(x, step))?;
        Ok(steps)
    }

    /// new x. A. Its scope is extruded by need: only if x is free in a message.
    fn restrict(&mut self, x: Name, step: &mut Step) -> Result<()> {
        match step.action {
            Action::Output(_, message) if self.processes.free(message).contains(&x) => {
                step.extruded.push(x);
            }
            _ => step.continuation = self.processes.restrict(x, step.continuation)?,
        }
        Ok(())
    }

    /// !P -α-> A | !P  if  P -α-> A,  or if two copies of P communicate and give A
    fn replication(&mut self, bang: ProcessId, copy: ProcessId) -> Result<Vec<Step>> {
        let mut steps = self.steps(copy)?;
        steps.extend(self.communications(&steps, &steps)?);
        self.beside(steps, &[bang])
    }

    /// P | Q -α-> A | Q  if  P -α-> A,  and P | Q -tau-> R  if they communicate and give R
    fn parallel(&mut self, parts: &[ProcessId]) -> Result<Vec<Step>> {
        let own = self.steps_of_each(parts)?;
        let others = |i: usize, j: usize| -> Vec<ProcessId> {
            (0..parts.len()).filter(|&k| k != i && k != j).map(|k| parts[k]).collect()
        };
        let mut steps = Vec::new();
        // Equal components are neighbours, and the first of them makes every step of the others.
        for i in (0..parts.len()).filter(|&i| i == 0 || parts[i] != parts[i - 1]) {
            steps.extend(self.beside(own[i].clone(), &others(i, i))?);
            for j in (0..parts.len()).filter(|&j| j != i) {
                let silent = self.communications(&own[i], &own[j])?;
                if !silent.is_empty() {
                    steps.extend(self.beside(silent, &others(i, j))?);
                }
            }
        }
        Ok(steps)
    }

    fn beside(&mut self, mut steps: Vec<Step>, others: &[ProcessId]) -> Result<Vec<Step>> {
        for step in &mut steps {
            step.continuation =
                self.processes.make(Head::Par, &[others, &[step.continuation]].concat())?;
        }
        Ok(steps)
    }

    fn communications(&mut self, receivers: &[Step], senders: &[Step]) -> Result<Vec<Step>> {
        self.processes.budget.spend(receivers.len().saturating_mul(senders.len()))?;
        let mut steps = Vec::new();
        for receiver in receivers.iter().filter(|step| step.partner.is_none()) {
            for sender in senders.iter().filter(|step| step.partner.is_none()) {
                steps.extend(match receiver.action {
                    // A running variable may meet any visible move beside it.
                    Action::Run(x) if sender.action != Action::Tau => {
                        let residue = Image::Name(RESIDUE);
                        let left =
                            self.processes.replace(receiver.continuation, RECEIVED, residue)?;
                        let continuation =
                            self.processes.make(Head::Par, &[left, sender.continuation])?;
                        Some(Step { continuation, partner: Some(x), ..sender.clone() })
                    }
                    _ => self.communicate(receiver, sender)?.map(|it| Step::new(Action::Tau, it)),
                });
            }
        }
        Ok(steps)
    }

    /// P' | Q'  for  -m-> P'  and  -'m-> Q'.
    /// F • C = new x̃. (P{R/X} | S)  for  -a-> F = (X)P  and  -'a-> C = new x̃. <R>S.
    pub fn communicate(&mut self, receiver: &Step, sender: &Step) -> Result<Option<ProcessId>> {
        let received = match (receiver.action, sender.action) {
            (Action::Prefix(m), Action::Coprefix(n)) if m == n => receiver.continuation,
            (Action::Input(a), Action::Output(b, message)) if a == b => {
                self.processes.replace(receiver.continuation, RECEIVED, Image::Process(message))?
            }
            _ => return Ok(None),
        };
        let whole = self.processes.make(Head::Par, &[received, sender.continuation])?;
        sender.extruded.iter().try_fold(whole, |p, &x| self.processes.restrict(x, p)).map(Some)
    }

    /// E{C}, for a context whose frames are listed from the hole outwards.
    pub fn fill(&mut self, context: &[Frame], mut step: Step) -> Result<Step> {
        for &frame in context {
            match frame {
                Frame::Beside(other) => {
                    step.continuation =
                        self.processes.make(Head::Par, &[step.continuation, other])?;
                }
                Frame::Locality(a) => {
                    step.continuation =
                        self.processes.make(Head::Locality(a), &[step.continuation])?;
                }
                // It captures the name in the concretion, but must not in the receiver.
                Frame::New(name) => {
                    let x = self.fresh();
                    step.continuation =
                        self.processes.replace(step.continuation, name, Image::Name(x))?;
                    if let Action::Output(_, message) = &mut step.action {
                        *message = self.processes.replace(*message, name, Image::Name(x))?;
                    }
                    self.restrict(x, &mut step)?;
                }
            }
        }
        Ok(step)
    }
}

/// One layer of an evaluation context.
#[derive(Clone, Copy)]
pub enum Frame {
    Beside(ProcessId),
    Locality(Name),
    New(Name),
}
