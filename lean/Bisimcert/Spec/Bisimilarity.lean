import Bisimcert.Spec.Lts
/-! The bisimilarities. -/
namespace Bisimcert
variable {S T L : Type}

def IsBisimulation (g : LTS S L) (h : LTS T L) (r : S → T → Prop) : Prop :=
  ∀ ⦃s t⦄, r s t → ∀ a,
    (∀ s', g.Tr s a s' → ∃ t', h.Tr t a t' ∧ r s' t') ∧
    (∀ t', h.Tr t a t' → ∃ s', g.Tr s a s' ∧ r s' t')

def Bisimilarity (g : LTS S L) (h : LTS T L) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ IsBisimulation g h r

/-- The reachable parts are the same, but for the names of their states. -/
def Isomorphic (g : LTS S L) (h : LTS T L) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ IsBisimulation g h r ∧ ∀ s t s' t', r s t → r s' t' → (s = s' ↔ t = t')

/-- Van Glabbeek and Weijland, "Branching time and abstraction in bisimulation semantics". -/
def IsBranchingSimulation (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) : Prop :=
  ∀ ⦃s t⦄, r s t → ∀ a s', g.Tr s a s' →
    (a = .tau ∧ r s' t) ∨ ∃ u t', Star h.Tau t u ∧ r s u ∧ h.Tr u a t' ∧ r s' t'

def BranchingBisimilarity (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ IsBranchingSimulation g h r ∧ IsBranchingSimulation h g (flip r)

/-- If one of two related states diverges among states related to the other, so does the other. -/
def KeepsDivergence (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) : Prop :=
  ∀ ⦃s t⦄, r s t →
    Endless (fun u v => g.Tau u v ∧ r v t) s → Endless (fun u v => h.Tau u v ∧ r s v) t

def DpBranchingBisimilarity (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ IsBranchingSimulation g h r ∧ IsBranchingSimulation h g (flip r) ∧
    KeepsDivergence g h r ∧ KeepsDivergence h g (flip r)

def IsWeakSimulation (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) : Prop :=
  ∀ ⦃s t⦄, r s t → ∀ a s', g.Tr s a s' → ∃ t', h.WeakStep t a t' ∧ r s' t'

def WeakBisimilarity (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ IsWeakSimulation g h r ∧ IsWeakSimulation h g (flip r)

inductive Sense
  | strong | dpBranching | branching | weak
  deriving DecidableEq

def Sense.Relates : Sense → LTS S Action → LTS T Action → S → T → Prop
  | .strong => Bisimilarity
  | .dpBranching => DpBranchingBisimilarity
  | .branching => BranchingBisimilarity
  | .weak => WeakBisimilarity

/-- No two states of the process are equivalent. -/
def Minimal (sense : Sense) (g : LTS S Action) (start : S) : Prop :=
  ∀ s t, g.Reachable start s → g.Reachable start t → sense.Relates g g s t → s = t

def HasCount (set : S → Prop) (count : Nat) : Prop :=
  ∃ list : List S, list.Nodup ∧ list.length = count ∧ ∀ x, x ∈ list ↔ set x

def HasSize (g : LTS S Action) (start : S) (states transitions : Nat) : Prop :=
  HasCount (g.Reachable start) states ∧
  HasCount (fun (s, a, t) => g.Tr s a t ∧ g.Reachable start s ∧ a ≠ Action.accept) transitions
