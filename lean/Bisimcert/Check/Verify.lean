import Bisimcert.Advice.Quotient
import Bisimcert.Advice.Refinement
import Bisimcert.Check.Load
import Bisimcert.Check.Weak
/-! The rule for each claim and each kind of evidence. -/

namespace Bisimcert

def otherKind {α : Type} : Result α :=
  .error (.rejected "claim-kind" "the evidence is for another claim, or another verdict")

/-- Each state that has a block is bisimilar to it. -/
def Blocks.fit (p : Blocks) (m : Labels) (g : Edges) (q : Table) : Result Unit :=
  p.check m g q (Advice.witnesses m g p q)

/-- Gives the block of the start. -/
def Side.fit (side : Side) (m : Labels) (p : Blocks) (q : Table) : Result Nat := do
  ensure (side.start < p.blocks.size) (.rejected "partition-shape" "the start has no block")
  p.fit m side.edges q
  return p.blocks.get side.start

/-- One table for both sides, and their starts in it. Without a partition it is their union. -/
def merge (m : Labels) (left right : Side) (given : Option Evidence.Partition) :
    Result (Table × Nat × Nat) := do
  let partition := given.getD (Advice.identity (left.states + right.states))
  let sink ← Advice.blockCount partition (left.states + right.states)
  let one := Advice.blocks m left partition 0 sink
  let other := Advice.blocks m right partition left.states sink
  let q := Advice.table m sink [(left.edges, one), (right.edges, other)]
  return (q, ← both (fun _ => left.fit m one q) fun _ => right.fit m other q)

/-- Each state, and the sink, is its own block. -/
def sameBlocks (states : Nat) : Result Blocks := do
  let blocks := Vec.ofFn (states + 1) id
  ensure (blocks.size == states + 1 && allIn 0 blocks.size fun s => blocks.get s == s)
    (.limit "there are too many states")
  return ⟨blocks, {}, {}⟩

/-- A table of the weak steps between classes of q's states, and the class of each state. -/
def weakClasses (tau : Nat) (q : Table) (given : Vec) : Result (Table × Vec) := do
  let sink ← Advice.blockCount ⟨given, {}, {}⟩ q.states
  let classes : Blocks := ⟨given.push sink, {}, {}⟩
  ensure (q.states < classes.blocks.size) (.rejected "partition-shape" "a block has no class")
  let steps ← q.saturate tau (q.states + 1) {}
  let weak := Advice.table ⟨.strong, tau⟩ sink [(steps, classes)]
  classes.fit ⟨.strong, tau⟩ steps weak
  return (weak, classes.blocks)

/-- Two states are the same or, if there are depths, two of a minimal quotient. -/
def decideClasses (m : Labels) (q : Table) (depths : Option Vec) (s t : Nat) : Result Unit :=
  match depths with
  | none => ensure (s == t) (.rejected "starts-related" s!"the starts are in classes {s} and {t}")
  | some depths => do
    (Advice.line depths).check m q
    ensure (s != t && s < q.states && t < q.states)
      (.rejected "starts-apart" s!"both starts are in class {s}")

def classify (sense : Sense) (tau : Nat) (q : Table) (classes : Vec) (depths : Option Vec)
    (s t : Nat) : Result Unit := do
  if sense = .weak then
    let (weak, classes) ← weakClasses tau q classes
    ensure (s ≤ q.states && t ≤ q.states) (.rejected "partition-shape" "a start has no class")
    decideClasses ⟨.strong, tau⟩ weak depths (classes.get s) (classes.get t)
  else decideClasses ⟨sense.mode, tau⟩ q depths s t

def distinguish (alphabet : Alphabet) (q : Table) (rows : Array Evidence.Formula) (s t : Nat)
    (admits : Valuation → Nat → Bool) : Result Unit := do
  let v ← Advice.valuation q alphabet.tau (Advice.nodes alphabet rows) [s, t]
  v.distinguishes q alphabet.tau s t (admits v)

def bisimilarity (sense : Sense) (alphabet : Alphabet) (left right : Side) :
    Bool → Evidence → Result Unit
  | true, .equivalent partition => do
    let (q, s, t) ← merge ⟨sense.mode, alphabet.tau⟩ left right partition
    classify sense alphabet.tau q partition.classes none s t
  | false, .quotient partition depths => do
    let (q, s, t) ← merge ⟨sense.mode, alphabet.tau⟩ left right partition
    classify sense alphabet.tau q partition.classes depths s t
  | false, .formula rows => do
    let (q, s, t) ← merge ⟨sense.mode, alphabet.tau⟩ left right none
    distinguish alphabet q rows s t (·.respects sense alphabet.tau)
  | _, _ => otherKind

def movesOf (q : Table) (preorder : Preorder) (tau : Nat) : Result Moves := do
  let v : Moves := ⟨q, preorder, tau, Advice.heights q preorder tau⟩
  ensure v.checkHeights (.limit "there are too many states")
  return v

def Moves.included (v : Moves) (given : Evidence.Inclusion) (s t : Nat) : Result Unit :=
  v.includes (Advice.rows v.q given.rows) (Advice.rows v.q given.traces) given.start s t

def Moves.refuted (v : Moves) (alphabet : Alphabet) (s t : Nat) : Evidence.Refutation → Result Unit
  | .path steps futures =>
    let refutes steps :=
      v.refutes (steps.map (Advice.step alphabet v.q)) (futures.map (·.map alphabet.number)) s t
    ensure (refutes steps || refutes (steps ++ [(.accept, 0)]))
      (.rejected "path-fault" "this is no path to what the specification forbids")
  | .formula rows =>
    if v.preorder = .simulation ∨ v.preorder = .readySimulation then
      distinguish alphabet v.q rows s t (·.isPreserved (v.preorder == .readySimulation))
    else otherKind
  | .strategy _ attacks =>
    ensure (v.preorder == .coupledSimulation &&
      v.strategy s t {} (attacks.map (Advice.attack alphabet v.q)))
      (.rejected "attack-answer" "the attacks do not refute the starts")

def refinement (preorder : Preorder) (bothWays : Bool) (alphabet : Alphabet) (left right : Side) :
    Bool → Evidence → Result Unit
  | true, .refines reduction forth back => do
    let (q, s, t) ← merge ⟨preorder.mode, alphabet.tau⟩ left right reduction
    let v ← movesOf q preorder alphabet.tau
    v.included forth s t
    if bothWays then v.included back t s
  | false, .refuted reversed refutation => do
    ensure (bothWays || !reversed) (.rejected "comparison-direction" "this refutes the converse")
    let reduction := match refutation with | .strategy reduction _ => reduction | _ => none
    let (q, s, t) ← merge ⟨preorder.mode, alphabet.tau⟩ left right reduction
    let v ← movesOf q preorder alphabet.tau
    if reversed then v.refuted alphabet t s refutation else v.refuted alphabet s t refutation
  | _, _ => otherKind

/-- From a quotient by blocks to the minimal graph that the claim is about, with its start. -/
def minimise (sense : Sense) (tau transitions : Nat) (q : Table) (start : Nat)
    (classes depths : Vec) : Result (Table × Nat) := do
  if sense = .weak then
    let (weak, classes) ← weakClasses tau q classes
    (Advice.line depths).check ⟨.strong, tau⟩ weak
    let w := Advice.weakQuotient tau q weak classes transitions
    ensure (w.states == weak.states && start ≤ q.states && classes.get start ≤ w.states)
      (.rejected "partition-shape" "the start has no class")
    (← sameBlocks w.states).fit ⟨.strong, tau⟩ (← w.saturate tau (w.states + 1) {}) weak
    return (w, classes.get start)
  else
    (Advice.line depths).check ⟨sense.mode, tau⟩ q
    return (q, start)

def hasSize (q : Table) (start states transitions : Nat) : Result Unit := do
  ensure (q.isTidy && (Advice.tree q start).spans q start)
    (.rejected "block-inhabited" "the start of the quotient does not reach all its states")
  ensure (q.states == states && q.transitions == transitions)
    (.rejected "quotient-size"
      s!"the quotient has {q.states} states and {q.transitions} transitions")

def isWritten (tau : Nat) (q : Table) (start : Nat) (file : Side) : Result Unit := do
  let found ← (file.fit ⟨.strong, tau⟩ (← sameBlocks file.states) q).mapError fun _ =>
    .rejected "bijection-steps" "the written quotient has other steps than the quotient"
  ensure (found == start) (.rejected "bijection-start" "the written quotient has another start")

def reduction (sense : Sense) (states transitions tau : Nat) (side : Side) (written : Option Side) :
    Evidence → Result Unit
  | .quotient partition depths => do
    let m : Labels := ⟨sense.mode, tau⟩
    let sink ← Advice.blockCount partition side.states
    let p := Advice.blocks m side partition 0 sink
    let q := Advice.table m sink [(side.edges, p)]
    discard <| both (fun _ => side.fit m p q) fun _ => do
      let (w, start) ←
        minimise sense tau transitions q (p.blocks.get side.start) partition.classes depths
      both (fun _ => hasSize w start states transitions) fun _ =>
        written.elim (pure ()) (isWritten tau w start)
  | _ => otherKind

/-- `Proof/Verify.lean` shows that the claim holds if this succeeds. -/
def verify : Claim → Evidence → Result Unit
  | .compare relation holds left right, evidence => do
    let (alphabet, left, right) ← loadTwo left right false
    match relation with
    | .bisimilar sense => bisimilarity sense alphabet left right holds evidence
    | .refines preorder => refinement preorder false alphabet left right holds evidence
    | .bothWays preorder => refinement preorder true alphabet left right holds evidence
  | .reduce sense states transitions subject none, evidence => do
    let (alphabet, side) ← loadOne subject
    reduction sense states transitions alphabet.tau side none evidence
  | .reduce sense states transitions subject (some written), evidence => do
    let (alphabet, side, written) ← loadTwo subject written true
    reduction sense states transitions alphabet.tau side written evidence

end Bisimcert
