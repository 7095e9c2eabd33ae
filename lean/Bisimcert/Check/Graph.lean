import Std.Data.HashSet
import Bisimcert.Check.Basic
import Bisimcert.Check.Mode
/-!
Graphs whose labels are numbers. Label 0 is `accept`, and it leads to state `states`, the *sink*.
-/

namespace Bisimcert

/-- Transitions in any order. -/
structure Edges where
  sources : Vec := {}
  labels : Vec := {}
  targets : Vec := {}
  deriving Inhabited

@[inline] def Edges.size (g : Edges) : Nat := g.sources.size

@[inline] def Edges.push : Edges → (source label target : Nat) → Edges
  | ⟨sources, labels, targets⟩, s, a, t => ⟨sources.push s, labels.push a, targets.push t⟩

/-- A step, as one number that orders steps by label and then by target. -/
@[inline] def key (label target : Nat) : Nat := 2147483648 * label + target
@[inline] def labelOf (key : Nat) : Nat := key / 2147483648
@[inline] def targetOf (key : Nat) : Nat := key % 2147483648

/-- A row of steps for each state. -/
structure Table where
  states : Nat
  offsets : Vec
  keys : Array Nat
  deriving Inhabited

namespace Table

@[inline] def low (q : Table) (s : Nat) : Nat := q.offsets.get s
@[inline] def high (q : Table) (s : Nat) : Nat := if s ≤ q.states then q.offsets.get (s + 1) else 0
@[inline] def keyAt (q : Table) (i : Nat) : Nat := q.keys.getD i 0

def row (q : Table) (s : Nat) : List Nat := (List.range' (q.low s) (q.high s - q.low s)).map q.keyAt

def targets (q : Table) (s label : Nat) : List Nat :=
  (q.row s).filterMap fun k => if labelOf k = label then some (targetOf k) else none

def offers (q : Table) (s label : Nat) : Bool :=
  anyIn (q.low s) (q.high s) fun i => labelOf (q.keyAt i) == label

/-- In a sorted part of the keys, the place of the first that is not below `bound`. -/
def search (q : @& Table) (bound low high : Nat) : Nat :=
  if low < high then
    let middle := (low + high) / 2
    if q.keyAt middle < bound then q.search bound (middle + 1) high else q.search bound low middle
  else low
termination_by high - low

end Table

/-- How labels are seen. -/
structure Labels extends Mode where
  tau : Nat

@[inline] def Labels.hides (m : Labels) (label : Nat) : Bool := m.silent && label == m.tau

/-- All that `next` leads to from `todo`, beside what has been `seen`. -/
@[specialize] def explore (next : Nat → List Nat) :
    (fuel : Nat) → (todo : List Nat) → (seen : Std.HashSet Nat) → Option (Std.HashSet Nat)
  | _, [], seen => some seen
  | 0, _, _ => none
  | fuel + 1, x :: todo, seen =>
    if seen.contains x then explore next fuel todo seen
    else explore next fuel (next x ++ todo) (seen.insert x)

/-- More steps than one search has memory for. -/
def ample : Nat := 4000000000

/-- The states that silent steps lead to. -/
def Table.close (q : Table) (m : Labels) (states : List Nat) : Option (Std.HashSet Nat) :=
  explore (fun s => if m.silent then q.targets s m.tau else []) ample states {}

/-- Where a step by this label takes a closed set. A silent one leaves it as it is. -/
def Table.after (q : Table) (m : Labels) (set : Std.HashSet Nat) (label : Nat) :
    Option (Std.HashSet Nat) :=
  if m.hides label then some set else q.close m (set.toList.flatMap (q.targets · label))

end Bisimcert
