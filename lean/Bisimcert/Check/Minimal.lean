import Bisimcert.Check.Graph
/-!
Confirms that no two states of a table are bisimilar. `docs/bisimulation.md` has the argument.

Each boundary between two consecutive states has a depth, and cutting at the depths up to k leaves
the k-classes. Each class is named by its first state.
-/

namespace Bisimcert

/-- The boundaries, with two pointers each by which classes are found in logarithmic time. -/
structure Line where
  states : Nat
  /-- Of the boundary to the left of each state. -/
  depths : Vec
  parents : Vec
  jumps : Vec
  deriving Inhabited

namespace Line
variable (line : @& Line)

@[inline] def depth (s : Nat) : Nat := if 0 < s && s < line.states then line.depths.get s else 0

def classOf (line : @& Line) (k s : Nat) : Nat :=
  if line.depth s ≤ k then s else
    let jump := line.jumps.get s
    let next := if k ≤ line.depth jump then jump else line.parents.get s
    if next < s then line.classOf k next else s

/-- The parent is the class before the cut, and the jump is a class of an earlier round. -/
def pointers (s : Nat) : Bool :=
  let (parent, jump) := (line.parents.get s, line.jumps.get s)
  0 < line.depth s && parent < s && jump < s && line.depth jump < line.depth s &&
  line.classOf (line.depth s - 1) (s - 1) == parent && line.classOf (line.depth jump) parent == jump

variable (m : @& Labels) (q : @& Table) (k base : Nat)

/-- In round k + 1, from a state of the k-class `base`, a step is seen up to the k-class of its
target; but a silent one that stays in `base` is seen up to the next finer class. -/
def see (step : Nat) : Nat :=
  let isInside := m.hides (labelOf step) && base ≤ targetOf step
  key (labelOf step) (line.classOf (if isInside then k + 1 else k) (targetOf step))

/-- Silent steps go to the left, so a loop is the last step. -/
def loops (s : Nat) : Bool :=
  m.silent && q.low s < q.high s && q.keyAt (q.high s - 1) == key m.tau s

/-- The end of the other steps. -/
def top (s : Nat) : Nat := if loops m q s then q.high s - 1 else q.high s

/-- A silent loop is seen as an entry between acceptance and the other steps. -/
@[inline] def divergence : Nat := q.states + 1

/-- Whether the signature of a state has an entry. -/
def has (s entry : Nat) : Bool :=
  let high := top m q s
  let i := q.search entry (q.low s) high
  (i < high && line.see m k base (q.keyAt i) == entry) || (entry == divergence q && loops m q s)

/-- One state may be compared with many, so steps that are seen alike are passed over at once. -/
@[specialize] def allSteps (holds : Nat → Bool) (floor low high : Nat) : Bool :=
  if low < high && floor ≤ q.keyAt (high - 1) then
    let entry := line.see m k base (q.keyAt (high - 1))
    let next := if low < high - 1 && entry ≤ q.keyAt (high - 2) then q.search entry low (high - 1)
      else high - 1
    (entry < floor || holds entry) && if _ : next < high then allSteps holds floor low next
    else false
  else true
termination_by high
decreasing_by assumption

/-- Whether something holds of all entries of a signature, from `floor` up. -/
@[inline] def all (s floor : Nat) (holds : Nat → Bool) : Bool :=
  line.allSteps m q k base holds floor (q.low s) (top m q s) &&
  (!loops m q s || divergence q < floor || holds (divergence q))

@[inline] def any (s : Nat) (holds : Nat → Bool) : Bool :=
  (anyIn (q.low s) (top m q s) fun i => holds (line.see m k base (q.keyAt i))) ||
  (loops m q s && holds (divergence q))

/-- `line-equal`: s has the signature of its class, or follows that by a silent step. -/
def isLike (s parent : Nat) : Bool :=
  (line.all m q k base s 0 fun entry =>
    (m.silent && entry == key m.tau parent) || line.has m q k base parent entry) &&
  ((m.silent && line.has m q k base s (key m.tau parent)) ||
    line.all m q k base parent 0 (line.has m q k base s))

/-- `line-rises`: the highest entry in which the two signatures differ is one of s. -/
def rises (left s : Nat) : Bool :=
  line.any m q k base s fun entry =>
    !line.has m q k base left entry && line.all m q k base left entry (line.has m q k base s)

/-- `line-inert`: s follows no class. -/
def leads (s : Nat) : Bool :=
  !m.silent || line.all m q k base s (key m.tau base) fun silent =>
    line.any m q k base s fun entry =>
      entry != silent && !line.has m q k base (targetOf silent) entry

/-- The boundary before s is made in the round that its depth says. -/
def boundary (s : Nat) : Bool :=
  let (k, parent) := (line.depth s - 1, line.parents.get s)
  (k == 0 || line.isLike m q (k - 1) (line.classOf (k - 1) parent) s parent) &&
  line.rises m q k parent (line.classOf (k + 1) (s - 1)) s && line.leads m q k parent s

end Line

/-- Each row is sorted, and just `accept` leads to the sink. -/
def Table.isTidy (q : @& Table) : Bool :=
  q.states + 1 < 2147483648 && allIn 0 q.states fun s =>
    allIn (q.low s) (q.high s) fun i =>
      let step := q.keyAt i
      (i == q.low s || q.keyAt (i - 1) < step) &&
      if labelOf step == 0 then targetOf step == q.states else targetOf step < q.states

/-- `line-silent`: silent steps come last, and go to the left. Only divergence is a loop. -/
def Table.goesLeft (q : @& Table) (m : @& Labels) : Bool :=
  !m.silent || allIn 0 q.states fun s =>
    allIn (q.low s) (q.high s) fun i => q.keyAt i < key m.tau (if m.divergence then s + 1 else s)

/-- each boundary is made in its round  ⊢  no two states are bisimilar -/
def Line.check (line : Line) (m : Labels) (q : Table) : Result Unit := do
  ensure (line.states == q.states && allIn 1 q.states line.pointers)
    (.rejected "line-shape" "there is not one positive depth for each two neighbours")
  ensure q.isTidy (.rejected "partition-shape" "the quotient is malformed")
  ensure (q.goesLeft m) (.rejected "line-silent" "a silent step goes to the right")
  ensure (allOf 1 q.states (line.boundary m q))
    (.rejected "line-rises" "two neighbours are not separated in the round that their depth says")

/-- A path from the start to each state. -/
structure Tree where
  times : Vec
  parents : Vec
  /-- Where the parent's row has the step. -/
  places : Vec
  deriving Inhabited

def Tree.spans (tree : @& Tree) (q : @& Table) (start : Nat) : Bool :=
  start < q.states && allIn 0 q.states fun s =>
    let (parent, i) := (tree.parents.get s, tree.places.get s)
    s == start || (parent < q.states && tree.times.get parent < tree.times.get s &&
      q.low parent ≤ i && i < q.high parent && targetOf (q.keyAt i) == s)

def Table.transitions (q : Table) : Nat :=
  q.states.fold (fun s _ sum => sum + (q.row s).countP (labelOf · != 0)) 0

end Bisimcert
