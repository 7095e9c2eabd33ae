import Std.Data.HashMap
import Bisimcert.Check.Graph
/-! Confirms the values of a formula, at just the states where they are asked for. -/

namespace Bisimcert

/-- A row of a formula. Its operands are earlier rows. -/
inductive Node
  | all (operands : List Nat)
  | not (operand : Nat)
  | step (label operand : Nat)
  /-- Silent steps lead to `before`, and from there the label to `after`. For `tau`, staying put
  counts as that step. -/
  | until (before label after : Nat)
  /-- The operand holds all along some endless silent path. -/
  | forever (operand : Nat)
  deriving Inhabited

structure Value where
  holds : Bool
  /-- Falls along the silent steps that justify a least fixed point. -/
  rank : Nat := 0

structure Valuation where
  nodes : Array Node
  values : Array (Std.HashMap Nat Value)
  deriving Inhabited

namespace Valuation
variable (v : Valuation)

def node (i : Nat) : Node := v.nodes.getD i (.all [])
def value (i s : Nat) : Option Value := (v.values.getD i {})[s]?
def is (holds : Bool) (i s : Nat) : Bool := (v.value i s).any (·.holds == holds)
def rank (i s : Nat) : Nat := ((v.value i s).map (·.rank)).getD 0

def isTrue (i : Nat) : Bool := v.node i matches .all []

/-- The value of row i at s follows from those of its operands, or of silent successors. -/
def justifies (q : Table) (tau i s : Nat) (holds : Bool) : Bool :=
  let lower t := v.is holds i t && v.rank i t < v.rank i s
  match v.node i, holds with
  | .all operands, true => operands.all fun f => f < i && v.is true f s
  | .all operands, false => operands.any fun f => f < i && v.is false f s
  | .not f, _ => f < i && v.is (!holds) f s
  | .step a f, true => f < i && (q.targets s a).any (v.is true f)
  | .step a f, false => (q.targets s a).all (v.is false f)
  | .until f a g, true =>
    f < i && g < i && ((q.targets s tau).any lower ||
      (v.is true f s && ((a == tau && v.is true g s) || (q.targets s a).any (v.is true g))))
  | .until f a g, false =>
    (q.targets s tau).all (v.is false i) &&
      (v.is false f s || ((a != tau || v.is false g s) && (q.targets s a).all (v.is false g)))
  | .forever f, true => f < i && v.is true f s && (q.targets s tau).any (v.is true i)
  | .forever f, false => v.is false f s || (q.targets s tau).all lower

def isJustified (q : Table) (tau : Nat) : Bool :=
  v.values.size ≤ v.nodes.size &&
  allIn 0 v.values.size fun i => (v.values.getD i {}).toList.all fun (s, _) =>
    (v.value i s).all (v.justifies q tau i s ·.holds)

/-- The row does not tell equivalent states apart. -/
def respects (sense : Sense) (tau i : Nat) : Bool :=
  match v.node i, sense with
  | .all _, _ | .not _, _ | .step .., .strong | .forever _, .dpBranching => true
  | .until .., .branching | .until .., .dpBranching => true
  | .until f a g, .weak => v.isTrue f && (a == tau || v.node g matches .until ..)
  | _, _ => false

/-- Where the row holds, it holds of all that simulates that. -/
def isPreserved (ready : Bool) (i : Nat) : Bool :=
  match v.node i with
  | .all _ | .step .. => true
  | .not f => ready && match v.node f with | .step _ g => v.isTrue g | _ => false
  | _ => false

/-- The last row holds at s and not at t, and each row is admitted. -/
def distinguishes (q : Table) (tau s t : Nat) (admits : Nat → Bool) : Result Unit := do
  ensure (allIn 0 v.nodes.size admits)
    (.rejected "formula-operator" "a row cannot refute this relation")
  ensure (v.isJustified q tau)
    (.rejected "formula-shape" "a row has an operand that is not earlier")
  ensure (v.is true (v.nodes.size - 1) s)
    (.rejected "formula-left" "the formula does not hold for the first subject")
  ensure (v.is false (v.nodes.size - 1) t)
    (.rejected "formula-right" "the formula holds for the second subject too")

end Valuation
end Bisimcert
