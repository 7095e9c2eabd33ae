import Bisimcert.Check.Graph
/-! Confirms that one state of a table refines another, or does not. -/

namespace Bisimcert
open Std (HashSet)

/-- A table, as a preorder sees it. -/
structure Moves where
  q : Table
  preorder : Preorder
  tau : Nat
  /-- 0 for a state that can diverge. Otherwise it falls along each silent step. -/
  heights : Vec

/-- The state does nothing that the states of the set, taken together, forbid. -/
structure Row where
  state : Nat
  set : List Nat
  /-- For each step of the state, the row that covers where it leads. -/
  next : Array (Option Nat)
  /-- A state of the set that refines this row's, and the row that covers that. -/
  converse : Nat × Option Nat := (0, none)

/-- s ∈ U  ⊢  (s, U) is covered          (s, V) is a row, V ⊆ U  ⊢  (s, U) is covered -/
def covers (rows : Array Row) (link : Option Nat) (s : Nat) (set : HashSet Nat) : Bool :=
  set.contains s || (link.bind (rows[·]?)).any fun row => row.state == s && row.set.all set.contains

/-- That the second state does not simulate the first. -/
structure Attack where
  state : Nat
  other : Nat
  /-- Without a step, the second state may take silent steps, and then the two change places. -/
  step : Option Nat

namespace Moves
variable (v : Moves)

def labels : Labels := ⟨v.preorder.mode, v.tau⟩

def diverges (s : Nat) : Bool :=
  v.preorder == .failuresDivergence && s ≤ v.q.states && v.heights.get s == 0

def checkHeights : Bool :=
  v.preorder != .failuresDivergence || allIn 0 (v.q.states + 1) fun s =>
    if v.diverges s then (v.q.targets s v.tau).any v.diverges
    else (v.q.targets s v.tau).all fun t => !v.diverges t && v.heights.get t < v.heights.get s

/-- The one condition of every preorder: s has no fault beside the set. -/
def allows (s : Nat) (set : HashSet Nat) : Bool :=
  (if v.preorder == .language then !v.q.offers s 0 || set.any (v.q.offers · 0) else set.any fun _ =>
    true) &&
  !v.diverges s &&
  (!v.preorder.seesRefusals || (v.labels.silent && v.q.offers s v.tau) ||
    set.any fun t => (v.q.row t).all fun step => v.q.offers s (labelOf step))

/-- U can diverge  ⊢  (s, U) is justified

s has no fault beside U,  (s', U after a) is covered for each s -a-> s'  ⊢  (s, U) is justified -/
def justifies (rows : Array Row) (row : Row) : Bool :=
  (!v.preorder.isSimulation || row.set.length == 1) &&
  (v.q.close v.labels row.set).any fun set =>
    set.any v.diverges || (v.allows row.state set &&
      allIn (v.q.low row.state) (v.q.high row.state) fun i =>
        (v.q.after v.labels set (labelOf (v.q.keyAt i))).any
          (covers rows (row.next.getD (i - v.q.low row.state) none) (targetOf (v.q.keyAt i))))

def startsAt (rows : Array Row) (link : Option Nat) (s t : Nat) : Bool :=
  (v.q.close v.labels [t]).any (covers rows link s)

/-- (t, {s}) is covered for some t ∈ U -/
def hasConverse (converses : Array Row) (row : Row) : Bool :=
  (v.q.close v.labels row.set).any (·.contains row.converse.1) &&
  v.startsAt converses row.converse.2 row.converse.1 row.state

/-- every row is justified, (s, {t}) is covered  ⊢  s refines t -/
def includes (rows traces : Array Row) (link : Option Nat) (s t : Nat) : Result Unit := do
  ensure (v.startsAt rows link s t) (.rejected "table-start" "no row covers the starts")
  ensure (rows.all (v.justifies rows))
    (.rejected "table-step" "a row has a fault, or a step that is not covered")
  ensure (v.preorder != .coupledSimulation || rows.all (v.hasConverse rows))
    (.rejected "table-converse" "the converse of a row is not covered")
  ensure (v.preorder != .impossibleFutures || (rows.all (v.hasConverse traces) &&
      traces.all ({ v with preorder := .weakTrace }.justifies traces)))
    (.rejected "table-converse" "the converse of a row is not covered by the weak traces")

/-- Where steps take a state, and where their labels take a set. The set must never diverge. -/
def follow (s : Nat) (set : HashSet Nat) (steps : List Nat) : Option (Nat × HashSet Nat) :=
  if set.any v.diverges then none else
    match steps with
    | [] => some (s, set)
    | step :: rest =>
      if anyIn (v.q.low s) (v.q.high s) (v.q.keyAt · == step) then
        match v.q.after v.labels set (labelOf step) with
        | some set => follow (targetOf step) set rest
        | none => none
      else none

/-- Whether s has the labels as a weak trace. -/
def can (s : Nat) (word : List Nat) : Option Bool := do
  let set ← word.foldlM (v.q.after v.labels) (← v.q.close v.labels [s])
  return set.any fun _ => true

/-- s -w-> s',  s' has a fault beside {t} after w  ⊢  s does not refine t

For impossible futures, it is a fault too that each state of the set has a future that s' lacks. -/
def refutes (steps : List Nat) (futures : List (List Nat)) (s t : Nat) : Bool :=
  !v.preorder.isSimulation &&
  ((v.q.close v.labels [t]).bind (v.follow s · steps)).any fun (last, set) =>
    !v.allows last set || (v.preorder == .impossibleFutures &&
      futures.all (v.can last · == some false) && set.all fun x =>
        futures.any (v.can x · == some true))

/-- Each answer to the attack leads to a pair that is already won. -/
def wins (won : HashSet (Nat × Nat)) (attack : Attack) : Bool :=
  (v.q.close v.labels [attack.other]).any fun set =>
    match attack.step with
    | none => set.all fun answer => won.contains (answer, attack.state)
    | some step =>
      (v.q.row attack.state).contains step &&
      (v.q.after v.labels set (labelOf step)).any
        (·.all fun answer => won.contains (targetOf step, answer))

/-- Confirms that no coupled simulation holds s and t. -/
def strategy (s t : Nat) (won : HashSet (Nat × Nat)) : List Attack → Bool
  | [] => won.contains (s, t)
  | attack :: rest =>
    v.wins won attack && strategy s t (won.insert (attack.state, attack.other)) rest

end Moves
end Bisimcert
