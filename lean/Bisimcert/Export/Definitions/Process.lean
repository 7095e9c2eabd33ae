import Bisimcert.Spec.Label
import Bisimcert.Spec.Preorder
/-! A process is a state of a system. The relations are those of `Spec`, between processes. -/
namespace Bisimcert.Export

structure Process where
  {State : Type}
  lts : LTS State Action
  start : State

def _root_.Bisimcert.Graph.process (graph : Graph) (reading : Reading := {}) : Process :=
  ⟨graph.lts reading, some graph.start⟩

def Equivalent (sense : Sense) (p q : Process) : Prop := sense.Relates p.lts q.lts p.start q.start

def Refines (preorder : Preorder) (p q : Process) : Prop :=
  preorder.Relates p.lts q.lts p.start q.start

def BothWays (preorder : Preorder) (p q : Process) : Prop :=
  Refines preorder p q ∧ Refines preorder q p

def SameShape (p q : Process) : Prop := Isomorphic p.lts q.lts p.start q.start

def IsMinimal (sense : Sense) (p : Process) : Prop := Minimal sense p.lts p.start

/-- Here `tau` is a letter like any other, as it is in Salomaa's system. -/
def SameWords (p q : Process) : Prop :=
  ∀ word, p.lts.Trace p.start (word ++ [.accept]) ↔ q.lts.Trace q.start (word ++ [.accept])

end Bisimcert.Export
