//! The equivalences and preorders of processes.

use crate::syntax::named::named;

named! {
    /// An equivalence of processes.
    Equivalence {
        /// Equal but for the names of states
        Isomorphism "isomorphism",
        /// Strong bisimilarity
        Strong "strong",
        /// Divergence-preserving branching bisimilarity
        DpBranching "dp-branching",
        /// Branching bisimilarity
        Branching "branching",
        /// Weak bisimilarity
        Weak "weak",
        /// The same accepted words, with silent steps left out
        Language "language",
        /// Every equivalence; the claim says which hold
        All "all",
        /// Weak bisimilarity that sees silent cycles
        DpWeak "dp-weak",
        /// Each is related to the other by a coupled simulation
        CoupledSimulation "coupled-simulation",
        /// Each is related to the other by a ready simulation
        ReadySimulation "ready-simulation",
        /// Each simulates the other
        Simulation "simulation",
        /// The same traces and refusals, with `tau` as a letter
        Failures "failures",
        /// The same traces, with `tau` as a letter
        Trace "trace",
        /// The same weak traces, refusals and divergences, as in CSP
        FailuresDivergence "failures-divergence",
        /// The same weak traces, and the same that can become impossible after each
        ImpossibleFutures "impossible-futures",
        /// The same weak traces, and refusals of states without a silent step
        WeakFailures "weak-failures",
        /// The same traces, with silent steps left out
        WeakTrace "weak-trace",
    }
}

impl Equivalence {
    /// Each implies the next.
    pub(crate) const SPECTRUM: [Self; 6] = [
        Self::Isomorphism,
        Self::Strong,
        Self::DpBranching,
        Self::Branching,
        Self::Weak,
        Self::Language,
    ];

    /// The preorder that gives this equivalence, when it holds both ways.
    pub(crate) fn preorder(self) -> Option<Preorder> {
        Preorder::EACH.into_iter().find(|preorder| preorder.equivalence() == self)
    }

    /// Whether it passes over silent steps.
    pub(crate) fn is_weak(self) -> bool {
        use Equivalence::{Failures, Isomorphism, ReadySimulation, Simulation, Strong, Trace};
        !matches!(self, Isomorphism | Strong | ReadySimulation | Simulation | Failures | Trace)
    }

    /// Whether it is one of those that lie beside [`Self::SPECTRUM`].
    pub(crate) fn is_other(self) -> bool {
        self != Self::All && !Self::SPECTRUM.contains(&self)
    }

    #[cfg(feature = "prover")]
    pub(crate) fn others() -> Vec<Self> {
        let all = [Self::DpWeak].into_iter().chain(Preorder::EACH.map(Preorder::equivalence));
        all.filter(|equivalence| equivalence.is_other()).collect()
    }
}

named! {
    /// A sense in which an implementation does nothing that its specification forbids.
    Preorder {
        /// A simulation in which related states offer the same actions
        ReadySimulation "ready-simulation",
        /// The specification answers each step, and so on for ever
        Simulation "simulation",
        /// Each trace and each refusal after it is allowed, with `tau` as a letter
        Failures "failures",
        /// Each trace is allowed, with `tau` as a letter
        Trace "trace",
        /// A weak simulation in which silent steps let the sides change places
        CoupledSimulation "coupled-simulation",
        /// As weak-failures, and it diverges only where the specification does, which then allows all
        FailuresDivergence "failures-divergence",
        /// After each weak trace, the specification can be in a state with no more weak traces
        ImpossibleFutures "impossible-futures",
        /// Each weak trace is allowed, and each refusal of a state without a silent step
        WeakFailures "weak-failures",
        /// Each trace is allowed, with silent steps left out
        WeakTrace "weak-trace",
        /// Each accepted word is accepted by the specification
        Language "language",
        /// Every preorder; the claim says which hold
        All "all",
    }
}

impl Preorder {
    /// None comes before one that implies it.
    pub(crate) const EACH: [Self; 10] = [
        Self::ReadySimulation,
        Self::Simulation,
        Self::Failures,
        Self::Trace,
        Self::CoupledSimulation,
        Self::FailuresDivergence,
        Self::ImpossibleFutures,
        Self::WeakFailures,
        Self::WeakTrace,
        Self::Language,
    ];

    /// The equivalence of the same name.
    pub(crate) fn equivalence(self) -> Equivalence {
        match self {
            Self::ReadySimulation => Equivalence::ReadySimulation,
            Self::Simulation => Equivalence::Simulation,
            Self::Failures => Equivalence::Failures,
            Self::Trace => Equivalence::Trace,
            Self::CoupledSimulation => Equivalence::CoupledSimulation,
            Self::FailuresDivergence => Equivalence::FailuresDivergence,
            Self::ImpossibleFutures => Equivalence::ImpossibleFutures,
            Self::WeakFailures => Equivalence::WeakFailures,
            Self::WeakTrace => Equivalence::WeakTrace,
            Self::Language => Equivalence::Language,
            Self::All => Equivalence::All,
        }
    }

    pub(crate) fn is_weak(self) -> bool {
        self.equivalence().is_weak()
    }

    pub(crate) fn is_simulation(self) -> bool {
        matches!(self, Self::ReadySimulation | Self::Simulation | Self::CoupledSimulation)
    }
}
