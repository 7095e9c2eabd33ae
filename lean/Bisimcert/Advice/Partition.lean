import Bisimcert.Advice.Subject
import Bisimcert.Check.Evidence
import Bisimcert.Check.Partition
/-! From the blocks of the evidence to their table, and to witnesses of its steps. -/

namespace Bisimcert.Advice

/-- A search from all anchors at once. `i` runs through the inert steps of the state at `head`. -/
private partial def grow (g : @& Edges) (p : @& Blocks) (inert : @& Index)
    (times entries roots queue : Vec) (head tail i : Nat) : Forest :=
  let s := queue.get head
  if tail ≤ head || tail == p.blocks.size then ⟨times, entries, roots⟩
  else if inert.offsets.get (s + 1) ≤ i then
    grow g p inert times entries roots queue (head + 1) tail
      (inert.offsets.get (queue.get (head + 1)))
  else
    let e := inert.edges.get i
    let t := g.targets.get e
    if p.ranks.get t == 0 || times.get t > 0 then
      grow g p inert times entries roots queue head tail (i + 1)
    else grow g p inert (times.set t tail) (entries.set t e) (roots.set t (roots.get s))
      (queue.set tail t) head (tail + 1) (i + 1)

def forest (m : @& Labels) (g : @& Edges) (p : @& Blocks) : Forest := Id.run do
  let states := p.blocks.size
  if allIn 0 p.ranks.size (p.ranks.get · == 0) then return {}
  let inert := index g states fun e => g.sources.get e < states && p.isInert m g e
  let mut (queue, anchors) := (Vec.zeros states, 0)
  for s in [0:states] do
    if p.ranks.get s == 0 then (queue, anchors) := (queue.set anchors s, anchors + 1)
  let first := inert.offsets.get (queue.get 0)
  return grow g p inert (.zeros states) (.zeros states) (.ofFn states id) queue 0 anchors first

/-- The blocks of one side, whose states the evidence numbers from `first`. -/
def blocks (m : Labels) (side : Side) (partition : Evidence.Partition) (first sink : Nat) :
    Blocks :=
  let own (v : Vec) := v.slice first (first + side.states)
  let p : Blocks := ⟨(own partition.blocks).push sink, own partition.ranks, {}⟩
  { p with forest := forest m side.edges p }

def identity (states : Nat) : Evidence.Partition := ⟨.ofFn states id, {}, {}⟩

def blockCount (partition : @& Evidence.Partition) (states : Nat) : Result Nat := do
  let mut count := 0
  for s in [0:partition.blocks.size] do count := max count (partition.blocks.get s + 1)
  ensure (partition.blocks.size == states && count ≤ states)
    (.rejected "partition-shape"
      s!"{partition.blocks.size} states are put in {count} blocks, but there are {states}")
  return count

/-- Makes a set of each row. `i` runs through the row of s, and the steps that stay move down. -/
private partial def compact (states : Nat) (ends : @& Vec) (offsets : Vec) (keys : Array Nat)
    (s i kept : Nat) : Table :=
  let step := keys.getD i 0
  if states < s then ⟨states, offsets, keys⟩
  else if ends.get (s + 1) ≤ i then
    compact states ends (offsets.set (s + 1) kept) (sort keys i (ends.get (s + 2))) (s + 1) i kept
  else if offsets.get s < kept && keys.getD (kept - 1) 0 == step then
    compact states ends offsets keys s (i + 1) kept
  else compact states ends offsets (keys.setIfInBounds kept step) s (i + 1) (kept + 1)

def tidy (states : Nat) (ends : @& Vec) (keys : Array Nat) : Table :=
  compact states ends (.zeros (states + 2)) (sort keys 0 (ends.get 1)) 0 0 0

/-- The steps of a block are the moves in the tree of its first anchor. -/
def table (m : @& Labels) (sink : Nat) (sides : @& List (Edges × Blocks)) : Table := Id.run do
  let mut hasAnchor := Vec.zeros (sink + 1)
  let mut ends := Vec.zeros (sink + 2)
  let mut chosen : Array Vec := #[]
  for (g, p) in sides do
    let mut isFirst := Vec.zeros p.blocks.size
    for s in [0:p.blocks.size] do
      if p.ranks.get s == 0 && hasAnchor.get (p.blocks.get s) == 0 then
        hasAnchor := hasAnchor.set (p.blocks.get s) 1
        isFirst := isFirst.set s 1
    for e in [0:g.size] do
      let s := g.sources.get e
      if isFirst.get (p.forest.root s) == 1 && p.isMove m g e then
        ends := ends.set (p.blocks.get s) (ends.get (p.blocks.get s) + 1)
    chosen := chosen.push isFirst
  for b in [0:sink + 1] do ends := ends.set (b + 1) (ends.get (b + 1) + ends.get b)
  let mut keys := Array.replicate (ends.get sink) 0
  for (g, p) in sides, isFirst in chosen do
    for back in [0:g.size] do
      let e := g.size - 1 - back
      let s := g.sources.get e
      if isFirst.get (p.forest.root s) == 1 && p.isMove m g e then
        let place := ends.get (p.blocks.get s) - 1
        ends := ends.set (p.blocks.get s) place
        keys := keys.setIfInBounds place (key (g.labels.get e) (p.blocks.get (g.targets.get e)))
  return tidy sink ends keys

def witnesses (m : @& Labels) (g : @& Edges) (p : @& Blocks) (q : @& Table) : Witnesses := Id.run do
  let mut (starts, total) := (Vec.zeros p.blocks.size, 0)
  for s in [0:p.blocks.size] do
    if p.ranks.get s == 0 then
      starts := starts.set s total
      total := total + (q.high (p.blocks.get s) - q.low (p.blocks.get s))
  let mut places := Vec.zeros g.size
  let mut makers := Vec.zeros (min total g.size + 1)
  for e in [0:g.size] do
    let s := g.sources.get e
    if s < p.blocks.size then
      if p.isMove m g e then
        let (block, root) := (p.blocks.get s, p.forest.root s)
        let step := key (g.labels.get e) (p.blocks.get (g.targets.get e))
        let place := q.search step (q.low block) (q.high block)
        places := places.set e place
        if p.ranks.get root == 0 then
          makers := makers.set (starts.get root + (place - q.low block)) e
      else if p.descends g e then starts := starts.set s e
  return ⟨places, starts, makers⟩

end Bisimcert.Advice
