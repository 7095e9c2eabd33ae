import Bisimcert.Check.Graph
/-! Confirms a numbering of a file's labels and states. -/

namespace Bisimcert

/-- Numbers for the actions of all subjects. -/
structure Alphabet where
  actions : Array Action
  number : Action → Nat
  deriving Inhabited

def Alphabet.tau (alphabet : Alphabet) : Nat := alphabet.actions.size - 1

/-- No action has two numbers, `accept` is the first, and `tau` is the last. -/
def Alphabet.check (alphabet : Alphabet) : Bool :=
  alphabet.actions[0]? == some .accept && alphabet.actions[alphabet.tau]? == some .tau &&
  alphabet.tau < 2147483648 &&
  allIn 0 alphabet.actions.size fun i => alphabet.number (alphabet.actions.getD i .tau) == i

/-- A file's transitions, with each label's action. -/
structure Source where
  start : Nat
  states : Nat
  edges : Edges
  actions : Array Action

/-- The states below `states` are those that the start reaches. Others come after the sink. -/
structure Side where
  start : Nat
  states : Nat
  edges : Edges
  deriving Inhabited

/-- From the numbers of a file to those of a side, and back. -/
structure Numbering where
  side : Side
  labels : Array Nat
  /-- Empty if the states keep their numbers. -/
  back : Vec
  /-- Empty also if the file's numbers are sparse, and then `back` is searched. -/
  forth : Vec
  deriving Inhabited

def Numbering.search (back : @& Vec) (state low high : Nat) : Nat :=
  if low < high then
    let middle := (low + high) / 2
    if back.get middle < state then search back state (middle + 1) high
    else if back.get middle = state then middle
    else search back state low middle
  else back.size + 1
termination_by high - low

@[inline] def Numbering.new (n : Numbering) (state : Nat) : Nat :=
  if n.back.size == 0 then state
  else if n.forth.size == 0 then search n.back state 0 n.back.size
  else n.forth.get state

@[inline] def Numbering.old (n : Numbering) (state : Nat) : Nat :=
  if n.back.size == 0 then state else n.back.get state

@[inline] def Numbering.pairs (n : Numbering) (old new : Nat) : Bool :=
  new < n.side.states && n.new old == new && n.old new == old

/-- each transition keeps its action, and its ends are paired with its old ones  ⊢  the side is
isomorphic to the file -/
def Numbering.check (n : @& Numbering) (alphabet : @& Alphabet) (source : @& Source) : Bool :=
  let (old, new, sink) := (source.edges, n.side.edges, n.side.states)
  n.pairs source.start n.side.start && old.size == new.size &&
  (allIn 0 source.actions.size fun x =>
    alphabet.actions[n.labels.getD x 0]? == source.actions[x]?) &&
  allOf 0 old.size fun e =>
    if sink < new.sources.get e then sink < n.new (old.sources.get e)
    else
      n.pairs (old.sources.get e) (new.sources.get e) &&
      new.labels.get e == n.labels.getD (old.labels.get e) 0 &&
      if new.labels.get e == 0 then new.targets.get e == sink
      else n.pairs (old.targets.get e) (new.targets.get e)

end Bisimcert
