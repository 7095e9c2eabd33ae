import Bisimcert.Check.Evidence
import Bisimcert.Check.Formula
import Bisimcert.Check.Subject
/-! Evaluates a formula: top down to find where each row is needed, and then bottom up. -/

namespace Bisimcert.Advice
open Std (HashMap HashSet)

/-- Node 0 is `true`. -/
def nodes (alphabet : Alphabet) (rows : Array Evidence.Formula) : Array Node := Id.run do
  let mut (nodes, meaning) := (#[Node.all []], (#[] : Array Nat))
  for row in rows do
    let next := nodes.size
    let of (operand : Option Nat) := operand.elim 0 (meaning.getD · (next + 2))
    nodes := nodes ++ match row with
      | .and operands => #[Node.all (operands.map (of <| some ·))]
      | .not f => #[.not (of f)]
      | .diamond a f => #[.step (alphabet.number a) (of f)]
      | .until f a g => #[.until (of f) (alphabet.number a) (of g)]
      | .diverges f => #[.forever (of f), .until 0 alphabet.tau next]
      | .weakDiamond a f => #[.until 0 alphabet.tau (of f), .until 0 (alphabet.number a) next]
    meaning := meaning.push (nodes.size - 1)
  return nodes

/-- The least set that has each state of which `needed` silent successors are in it, with the turn
in which each has joined. `needed` is told how many a state has. -/
def spread (q : Table) (tau : Nat) (states : List Nat) (needed : Nat → Nat → Nat) :
    HashMap Nat Nat := Id.run do
  let mut missing : HashMap Nat Nat := {}
  let mut backward : HashMap Nat (List Nat) := {}
  let mut todo := #[]
  for s in states do
    let targets := q.targets s tau
    let count := needed s targets.length
    if count == 0 then todo := todo.push s
    missing := missing.insert s count
    for t in targets do backward := backward.alter t fun sources => s :: sources.getD []
  let mut turns : HashMap Nat Nat := {}
  while let some t := todo.back? do
    todo := todo.pop
    turns := turns.insert t (turns.size + 1)
    for s in backward.getD t [] do
      if missing[s]? == some 1 then todo := todo.push s
      missing := missing.modify s (· - 1)
  return turns

def mostValues : Nat := 50000000

def valuation (q : Table) (tau : Nat) (nodes : Array Node) (starts : List Nat) :
    Result Valuation := do
  let mut asked := (Array.replicate (nodes.size - 1) []).push starts
  let mut total := 0
  for back in [0:nodes.size] do
    let i := nodes.size - 1 - back
    let node := nodes.getD i (.all [])
    let spreads := node matches .until .. | .forever _
    let states := ((q.close ⟨⟨spreads, false⟩, tau⟩ (asked.getD i [])).getD {}).toList
    let after a := states.flatMap (q.targets · a)
    let needs := match node with
      | .all operands => operands.map (·, states)
      | .not f | .forever f => [(f, states)]
      | .step a f => [(f, after a)]
      | .until f a g => [(f, states), (g, if a == tau then states else after a)]
    asked := asked.setIfInBounds i states
    for (f, states) in needs do
      ensure (f < i) (.rejected "formula-shape" "a row has an operand that is not earlier")
      total := total + states.length
      ensure (total ≤ mostValues) (.limit s!"the formula needs more than {mostValues} values")
      asked := asked.modify f (states ++ ·)
  let mut values := #[]
  for node in nodes, states in asked do
    let holds f s := (Valuation.mk nodes values).is true f s
    let value : Nat → Value ← match node with
      | .all operands => pure fun s => { holds := operands.all (holds · s) }
      | .not f => pure fun s => { holds := !holds f s }
      | .step a f => pure fun s => { holds := (q.targets s a).any (holds f) }
      | .until f a g =>
        let turns := spread q tau states fun s _ =>
          if holds f s && ((a == tau && holds g s) || (q.targets s a).any (holds g)) then 0 else 1
        pure fun s => ⟨turns.contains s, turns.getD s 0⟩
      | .forever f =>
        let turns := spread q tau states fun s successors => if holds f s then successors else 0
        pure fun s => ⟨!turns.contains s, turns.getD s 0⟩
    values := values.push (HashMap.ofList (states.map fun s => (s, value s)))
  return ⟨nodes, values⟩

end Bisimcert.Advice
