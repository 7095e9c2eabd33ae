import Bisimcert.Spec.Bisimilarity
/-! The preorders. The implementation comes first, and the specification second. -/
namespace Bisimcert
variable {S T : Type}

def IsSimulation (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) : Prop :=
  ∀ ⦃s t⦄, r s t → ∀ a s', g.Tr s a s' → ∃ t', h.Tr t a t' ∧ r s' t'

/-- One half of a coupled simulation: silent steps let the sides change places. -/
def IsCoupled (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) (back : T → S → Prop) :=
  IsWeakSimulation g h r ∧ ∀ ⦃s t⦄, r s t → ∃ t', Star h.Tau t t' ∧ back t' s

namespace LTS

def Trace (g : LTS S Action) (s : S) (word : List Action) : Prop := ∃ t, g.Path s word t
def WeakTrace (g : LTS S Action) (s : S) (word : List Action) : Prop := ∃ t, g.WeakPath s word t

def Failure (g : LTS S Action) (s : S) (word : List Action) (refused : Action → Prop) : Prop :=
  ∃ t, g.Path s word t ∧ ∀ a, refused a → ¬ g.Offers t a

def StableFailure (g : LTS S Action) (s : S) (word : List Action) (refused : Action → Prop) :=
  ∃ t, g.WeakPath s word t ∧ ¬ g.Offers t .tau ∧ ∀ a, refused a → ¬ g.Offers t a

/-- The process can diverge after some prefix of the word. -/
def Divergence (g : LTS S Action) (s : S) (word : List Action) : Prop :=
  ∃ front t, front <+: word ∧ g.WeakPath s front t ∧ Endless g.Tau t

end LTS

inductive Preorder
  | simulation | readySimulation | coupledSimulation
  | trace | weakTrace | language
  | failures | weakFailures | failuresDivergence | impossibleFutures
  deriving DecidableEq

def Preorder.Relates (p : Preorder) (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  match p with
  | .simulation => ∃ r, r s t ∧ IsSimulation g h r
  | .readySimulation =>
    ∃ r, r s t ∧ IsSimulation g h r ∧ ∀ ⦃s t⦄, r s t → ∀ a, h.Offers t a → g.Offers s a
  | .coupledSimulation => ∃ r back, r s t ∧ IsCoupled g h r back ∧ IsCoupled h g back r
  | .trace => ∀ word, g.Trace s word → h.Trace t word
  | .weakTrace => ∀ word, g.WeakTrace s word → h.WeakTrace t word
  | .language => ∀ word, g.WeakTrace s (word ++ [.accept]) → h.WeakTrace t (word ++ [.accept])
  | .failures => ∀ word refused, g.Failure s word refused → h.Failure t word refused
  | .weakFailures =>
    (∀ word, g.WeakTrace s word → h.WeakTrace t word) ∧
    ∀ word refused, g.StableFailure s word refused → h.StableFailure t word refused
  | .failuresDivergence =>
    (∀ word, g.Divergence s word → h.Divergence t word) ∧
    ∀ word refused, g.StableFailure s word refused →
      h.StableFailure t word refused ∨ h.Divergence t word
  | .impossibleFutures =>
    ∀ word s', g.WeakPath s word s' →
      ∃ t', h.WeakPath t word t' ∧ ∀ future, h.WeakTrace t' future → g.WeakTrace s' future
