import Bisimcert.Advice.Partition
import Bisimcert.Check.Minimal
/-! What the rules about a minimal quotient need beside the evidence. -/

namespace Bisimcert.Advice

/-- The jumps are skew-binary, as in Myers, "An applicative random-access stack". -/
def line (given : @& Vec) : Line := Id.run do
  let states := given.size + 1
  let depths := Vec.ofFn states fun s => if s == 0 then 0 else given.get (s - 1)
  let mut parents := Vec.zeros states
  let mut jumps := Vec.zeros states
  let mut heights := Vec.zeros states
  for s in [1:states] do
    let mut parent := s - 1
    while parent > 0 && depths.get parent ≥ depths.get s do parent := parents.get parent
    let once := jumps.get parent
    let twice := jumps.get once
    let isEven := heights.get parent - heights.get once == heights.get once - heights.get twice
    parents := parents.set s parent
    jumps := jumps.set s (if isEven then twice else parent)
    heights := heights.set s (heights.get parent + 1)
  return ⟨states, depths, parents, jumps⟩

/-- `i` runs through the row of the state at `head`. -/
private partial def span (q : @& Table) (times parents places queue : Vec) (head tail i : Nat) :
    Tree :=
  let (s, t) := (queue.get head, targetOf (q.keyAt i))
  if tail ≤ head || tail == q.states then ⟨times, parents, places⟩
  else if q.high s ≤ i then
    span q times parents places queue (head + 1) tail (q.low (queue.get (head + 1)))
  else if q.states ≤ t || times.get t > 0 then span q times parents places queue head tail (i + 1)
  else span q (times.set t (tail + 1)) (parents.set t s) (places.set t i) (queue.set tail t) head
    (tail + 1) (i + 1)

def tree (q : @& Table) (start : Nat) : Tree :=
  let zeros := Vec.zeros q.states
  span q (zeros.set start 1) zeros zeros (zeros.set 0 start) 0 1 (q.low start)

/-- The image of the branching quotient in its weak classes. Unless that has the claimed size, it
loses each step for which there is a longer way. `weak` has the weak steps of the classes. -/
def weakQuotient (tau : Nat) (q weak : Table) (classes : Vec) (transitions : Nat) :
    Table := Id.run do
  let sink := weak.states
  let ofRows (rows : Array (List Nat)) :=
    let ends := rows.foldl (fun ends row => ends.push (ends.get (ends.size - 1) + row.length))
      (Vec.zeros 1)
    tidy sink ends (rows.flatMap List.toArray)
  let mut rows := Array.replicate (sink + 1) []
  for s in [0:q.states] do
    let steps := (q.row s).map fun step => key (labelOf step) (classes.get (targetOf step))
    rows := rows.modify (classes.get s) (steps.filter (· != key tau (classes.get s)) ++ ·)
  let image := ofRows rows
  if image.transitions == transitions then return image
  let can (s step : Nat) :=
    let place := weak.search step (weak.low s) (weak.high s)
    place < weak.high s && weak.keyAt place == step
  return ofRows <| (Array.range (sink + 1)).map fun s =>
    let row := image.row s
    row.filter fun step => labelOf step == 0 || !row.any fun other => other != step &&
      ((labelOf other == tau && can (targetOf other) step) ||
        (labelOf other == labelOf step && can (targetOf other) (key tau (targetOf step))))

end Bisimcert.Advice
