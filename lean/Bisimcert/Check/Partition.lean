import Bisimcert.Check.Graph
/-!
Confirms that each state is bisimilar to its block in a table.

A step is *inert* if it is silent and stays in its block. An *anchor* is a state of rank 0.
-/

namespace Bisimcert

/-- For each anchor, a tree of inert steps that starts there. -/
structure Forest where
  /-- 0 for a root, and otherwise later than the state's parent. -/
  times : Vec := {}
  /-- The transition from the parent. -/
  entries : Vec := {}
  roots : Vec := {}
  deriving Inhabited

@[inline] def Forest.root (forest : Forest) (s : Nat) : Nat :=
  if forest.times.get s == 0 then s else forest.roots.get s

structure Blocks where
  /-- A block for each state that counts. -/
  blocks : Vec
  ranks : Vec
  forest : Forest
  deriving Inhabited

/-- Where to look, so that the rules need not search. -/
structure Witnesses where
  /-- For each transition, its place in the table. -/
  places : Vec
  /-- For each state, a transition if it is no anchor, and else where its `makers` start. -/
  starts : Vec
  /-- For each anchor and each step of its block, a transition in the anchor's tree. -/
  makers : Vec
  deriving Inhabited

namespace Blocks
variable (p : @& Blocks) (m : @& Labels) (g : @& Edges) (q : @& Table) (w : @& Witnesses)

@[inline] def isInert (e : Nat) : Bool :=
  m.hides (g.labels.get e) && p.blocks.get (g.targets.get e) == p.blocks.get (g.sources.get e)

@[inline] def descends (e : Nat) : Bool :=
  p.ranks.get (g.targets.get e) < p.ranks.get (g.sources.get e)

/-- With divergence, an inert step that does not lower the rank is a silent loop of the block. -/
@[inline] def isMove (e : Nat) : Bool := !p.isInert m g e || (m.divergence && !p.descends g e)

@[inline] def makes (e key : Nat) : Bool :=
  labelOf key == g.labels.get e && targetOf key == p.blocks.get (g.targets.get e)

/-- Each move of a state is a step of its block. -/
def movesAreSteps : Bool :=
  allOf 0 g.size fun e =>
    let (s, place) := (g.sources.get e, w.places.get e)
    p.blocks.size ≤ s || (g.targets.get e < p.blocks.size && (!p.isMove m g e ||
      (q.low (p.blocks.get s) ≤ place && place < q.high (p.blocks.get s) &&
        p.makes g e (q.keyAt place))))

/-- Inert steps lead from each root to its tree. -/
def isForest : Bool :=
  allOf 0 p.blocks.size fun s =>
    p.forest.times.get s == 0 ||
      let e := p.forest.entries.get s
      let parent := g.sources.get e
      e < g.size && g.targets.get e == s && p.isInert m g e && parent < p.blocks.size &&
      p.forest.times.get parent < p.forest.times.get s && p.forest.root parent == p.forest.root s

/-- Each state comes nearer to an anchor, and each anchor's tree makes all steps of its block. -/
def stepsAreMade : Bool :=
  allOf 0 p.blocks.size fun s =>
    let start := w.starts.get s
    if p.ranks.get s > 0 then
      start < g.size && g.sources.get start == s && p.isInert m g start && p.descends g start
    else
      let low := q.low (p.blocks.get s)
      allIn low (q.high (p.blocks.get s)) fun i =>
        let e := w.makers.get (start + (i - low))
        e < g.size && g.sources.get e < p.blocks.size && p.forest.root (g.sources.get e) == s &&
        p.makes g e (q.keyAt i)

def check : Result Unit := do
  ensure (p.movesAreSteps m g q w)
    (.rejected "block-moves" "a state has a move that its block lacks")
  ensure (p.isForest m g) (.rejected "anchors-apart" "two anchors reach one state")
  ensure (p.stepsAreMade m g q w)
    (.rejected "block-moves"
      "a state cannot make a move of its block, and has no inert step to a lower rank")

end Blocks
end Bisimcert
