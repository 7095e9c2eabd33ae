import Bisimcert.Check.Graph
/-! The weak steps of a table. -/

namespace Bisimcert

/-- Goes on from a weak step by one more step. At most one of the two may be visible. -/
def Table.prolong (q : Table) (tau weak : Nat) : List Nat :=
  (q.row (targetOf weak)).filterMap fun step =>
    if labelOf step = tau then some (key (labelOf weak) (targetOf step))
    else if labelOf weak = tau then some step
    else none

/-- There can be quadratically many weak steps, and all are listed. -/
def mostWeakSteps : Nat := 100000000

/-- Adds the weak steps of the states below `count`. -/
def Table.saturate (q : Table) (tau : Nat) : (count : Nat) → Edges → Result Edges
  | 0, edges => .ok edges
  | s + 1, edges =>
    match explore (q.prolong tau) ample [key tau s] {} with
    | none => .error (.limit "a search for weak steps is too long")
    | some found =>
      let steps := found.toList
      if s < 2147483648 && edges.size + found.size ≤ mostWeakSteps &&
          steps.all fun k => labelOf k < 2147483648 && targetOf k ≤ q.states then
        q.saturate tau s (steps.foldl (fun edges k => edges.push s (labelOf k) (targetOf k)) edges)
      else .error (.limit s!"the branching quotient has more than {mostWeakSteps} weak steps")

end Bisimcert
