import Bisimcert.Advice.Formula
import Bisimcert.Check.Refinement
/-! Puts evidence about preorders in terms of a table, in which acceptance is a step. -/

namespace Bisimcert.Advice

def heights (q : Table) (preorder : Preorder) (tau : Nat) : Vec :=
  if preorder != .failuresDivergence then {} else
    let turns := spread q tau (List.range (q.states + 1)) fun _ successors => successors
    .ofFn (q.states + 1) (turns.getD · 0)

/-- The step that accepts is the first of its row, and needs no link. -/
def rows (q : Table) (given : Array Evidence.Row) : Array Row :=
  given.map fun ⟨state, set, next, converse⟩ =>
    ⟨state, set, if q.offers state 0 then #[none] ++ next else next, converse⟩

def step (alphabet : Alphabet) (q : Table) (given : Action × Nat) : Nat :=
  key (alphabet.number given.1) (if given.1 = .accept then q.states else given.2)

def attack (alphabet : Alphabet) (q : Table) (given : Evidence.Attack) : Attack :=
  ⟨given.state, given.other, given.step.map (step alphabet q)⟩

end Bisimcert.Advice
