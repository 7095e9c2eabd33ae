import Std.Data.HashMap
import Bisimcert.Advice.Sort
import Bisimcert.Check.Subject
/-!
Numbers labels and states as evidence expects. Nothing in `Advice` is proved: a rule of `Check`
confirms each result.
-/

namespace Bisimcert.Advice

/-- Labels are ordered by their bytes. -/
def alphabet (actions : Array Action) : Alphabet :=
  let names := actions.filterMap fun | .visible name => some name | _ => none
  let names := (Std.HashSet.ofArray names).toArray.mergeSort
  let numbers := names.foldl (fun numbers name => numbers.insert name (numbers.size + 1))
    ({} : Std.HashMap String Nat)
  { actions := #[.accept] ++ names.map .visible ++ #[.tau]
    number := fun
      | .accept => 0
      | .tau => names.size + 1
      | .visible name => numbers.getD name (names.size + 2) }

/-- The chosen transitions, grouped by their sources. -/
structure Index where
  offsets : Vec
  edges : Vec

@[inline] def index (g : Edges) (states : Nat) (isChosen : Nat → Bool) : Index := Id.run do
  let mut offsets := Vec.zeros (states + 1)
  for e in [0:g.size] do
    if isChosen e then offsets := offsets.set (g.sources.get e) (offsets.get (g.sources.get e) + 1)
  for s in [0:states] do offsets := offsets.set (s + 1) (offsets.get (s + 1) + offsets.get s)
  let mut edges := Vec.zeros (offsets.get states)
  for e in [0:g.size] do
    if isChosen e then
      let place := offsets.get (g.sources.get e) - 1
      offsets := offsets.set (g.sources.get e) place
      edges := edges.set place e
  return ⟨offsets, edges⟩

/-- 1 for each state that the start reaches without accepting. -/
def reached (g : @& Edges) (states start : Nat) : Vec := Id.run do
  let mut seen := (Vec.zeros states).set start 1
  -- Most files number their states as a search met them, and then one sweep finds them all.
  for e in [0:g.size] do
    if seen.get (g.sources.get e) == 1 && g.labels.get e != 0 then
      seen := seen.set (g.targets.get e) 1
  if allIn 0 states (seen.get · == 1) then return seen
  let steps := index g states (g.labels.get · != 0)
  let mut todo := (Array.range states).filter (seen.get · == 1)
  while let some s := todo.back? do
    todo := todo.pop
    for i in [steps.offsets.get s : steps.offsets.get (s + 1)] do
      let t := g.targets.get (steps.edges.get i)
      if seen.get t == 0 then (seen, todo) := (seen.set t 1, todo.push t)
  return seen

/-- The states that are mentioned, in order. -/
def mentioned (g : @& Edges) (start : Nat) : Vec :=
  let all := (Array.ofFn (n := 2 * g.size) fun i =>
    if i.1 < g.size then g.sources.get i else g.targets.get (i - g.size)).push start
  let count := all.size
  (sort all 0 count).foldl (init := {}) fun used s =>
    if used.size > 0 && used.get (used.size - 1) == s then used else used.push s

/-- To drop a step that means acceptance must not drop behaviour. -/
def goesOnAfterAccepting (g : @& Edges) (states : Nat) : Bool := Id.run do
  let mut moves := Vec.zeros states
  for e in [0:g.size] do
    if g.labels.get e != 0 then moves := moves.set (g.sources.get e) 1
  return anyIn 0 g.size fun e =>
    g.labels.get e == 0 && g.targets.get e != g.sources.get e && moves.get (g.targets.get e) == 1

def numbering (alphabet : @& Alphabet) (source : @& Source) : Result Numbering := do
  let (old, count, labels) := (source.edges, source.edges.size, source.actions.map alphabet.number)
  let mut largest := source.start
  for e in [0:count] do largest := max largest (max (old.sources.get e) (old.targets.get e))
  let mut g := { old with labels := .ofFn count fun e => labels.getD (old.labels.get e) 0 }
  let mut (start, states, used) := (source.start, largest + 1, ({} : Vec))
  -- Memory follows the size of the file, and not the numbers in it.
  if largest > 2 * count then
    used := mentioned old start
    let rank s := Numbering.search used s 0 used.size
    g := ⟨.ofFn count (rank <| old.sources.get ·), g.labels,
      .ofFn count (rank <| old.targets.get ·)⟩
    (start, states) := (rank start, used.size)
  let accepts := labels.contains 0
  ensure (!accepts || !goesOnAfterAccepting g states)
    (.input "a step that means acceptance leads to a state with further steps")
  let seen := reached g states start
  if !accepts && used.size == 0 && allIn 0 states (seen.get · == 1) then
    return ⟨⟨start, states, g⟩, labels, {}, {}⟩
  let mut back : Vec := {}
  let mut forth := Vec.zeros states
  for s in [0:states] do
    if seen.get s == 1 then
      forth := forth.set s back.size
      back := back.push (if used.size == 0 then s else used.get s)
  let sink := back.size
  for s in [0:states] do
    if seen.get s == 0 then forth := forth.set s (sink + 1)
  let targets := Vec.ofFn count fun e =>
    if g.labels.get e == 0 then sink else forth.get (g.targets.get e)
  let edges := ⟨.ofFn count (forth.get <| g.sources.get ·), g.labels, targets⟩
  return ⟨⟨forth.get start, sink, edges⟩, labels, back, if used.size == 0 then forth else {}⟩

/-- Whether a file has no state but those of its side, and those that mark acceptance. -/
def isWhole (source : @& Source) (side : @& Side) : Bool := source.states ≤ side.states || Id.run do
  let mut states := Std.HashSet.ofList [source.start]
  for e in [0:source.edges.size] do
    let (s, t) := (source.edges.sources.get e, source.edges.targets.get e)
    if side.edges.sources.get e < side.states || (side.edges.labels.get e == 0 && s != t) then
      states := states.insert t
  return source.states ≤ states.size

end Bisimcert.Advice
