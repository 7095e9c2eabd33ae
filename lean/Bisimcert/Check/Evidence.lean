import Bisimcert.Check.Basic
import Bisimcert.Spec.Lts
/-! Evidence, as `schemas/README.md` describes it. States are those of the union of the subjects. -/

namespace Bisimcert.Evidence

structure Partition where
  blocks : Vec
  ranks : Vec
  classes : Vec

inductive Formula
  | and (operands : List Nat)
  | not (operand : Nat)
  | diamond (action : Action) (operand : Option Nat)
  | until (before : Nat) (action : Action) (after : Option Nat)
  | diverges (operand : Nat)
  | weakDiamond (action : Action) (operand : Option Nat)

structure Row where
  state : Nat
  set : List Nat
  next : Array (Option Nat)
  converse : Nat × Option Nat

structure Inclusion where
  start : Option Nat := none
  rows : Array Row := #[]
  traces : Array Row := #[]

structure Attack where
  state : Nat
  other : Nat
  step : Option (Action × Nat)

inductive Refutation
  | path (steps : List (Action × Nat)) (futures : List (List Action))
  | formula (rows : Array Formula)
  | strategy (reduction : Option Partition) (attacks : List Attack)

end Evidence

open Evidence in
inductive Evidence
  | equivalent (partition : Partition)
  | formula (rows : Array Formula)
  /-- A minimal quotient: of the subject of `reduce`, or of two whose starts it keeps apart. -/
  | quotient (partition : Partition) (depths : Vec)
  | refines (reduction : Option Partition) (forth back : Inclusion)
  | refuted (reversed : Bool) (refutation : Refutation)

end Bisimcert
