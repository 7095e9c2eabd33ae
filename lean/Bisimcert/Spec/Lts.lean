/-! Labelled transition systems, and their paths. -/
namespace Bisimcert

structure LTS (State Label : Type) where
  Tr : State → Label → State → Prop

/-- A state that accepts has a step `accept` to a state without steps. So every relation treats
acceptance as it treats a visible action. -/
inductive Action
  | tau | accept | visible (name : String)
  deriving DecidableEq

variable {S : Type}

/-- Any number of steps. -/
inductive Star (step : S → S → Prop) (s : S) : S → Prop
  | refl : Star step s s
  | tail {t u} : Star step s t → step t u → Star step s u

/-- An infinite path starts at `s`: it lies in a set in which one can always go on. -/
def Endless (step : S → S → Prop) (s : S) : Prop :=
  ∃ set : S → Prop, set s ∧ ∀ t, set t → ∃ u, step t u ∧ set u

namespace LTS

def Tau (g : LTS S Action) (s t : S) : Prop := g.Tr s .tau t
def Offers (g : LTS S Action) (s : S) (a : Action) : Prop := ∃ t, g.Tr s a t

def WeakStep (g : LTS S Action) (s : S) (a : Action) (t : S) : Prop :=
  (a = .tau ∧ Star g.Tau s t) ∨ ∃ u v, Star g.Tau s u ∧ g.Tr u a v ∧ Star g.Tau v t

inductive Path (g : LTS S Action) (s : S) : List Action → S → Prop
  | nil : Path g s [] s
  | snoc {word t a u} : Path g s word t → g.Tr t a u → Path g s (word ++ [a]) u

def WeakPath (g : LTS S Action) (s : S) (word : List Action) (t : S) : Prop :=
  ∃ steps, g.Path s steps t ∧ steps.filter (· ≠ .tau) = word

/-- The states of a process. The one that `accept` leads to is not counted. -/
def Reachable (g : LTS S Action) : S → S → Prop :=
  Star fun s t => ∃ a, a ≠ .accept ∧ g.Tr s a t
