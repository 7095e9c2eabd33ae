import Bisimcert.Export.Check.Net
import Bisimcert.Export.Laws.Expression
/-! The process of an expression is that of a net. -/
namespace Bisimcert.Export.Check
open Expr
noncomputable section
variable {A : Alphabet} {n : Net} {join : Expr → Expr → Expr} {reading : Reading}

def steps (join : Expr → Expr → Expr) : Expr → List (String × Expr)
  | zero | one => []
  | act a => [(a, one)]
  | e ⊹ f => steps join e ++ steps join f
  | e ⬝ f =>
    (steps join e).map (fun x => (x.1, join x.2 f)) ++ bif e.terminates then steps join f else []
  | star e => (steps join e).map fun x => (x.1, join x.2 (star e))

theorem mem_steps {e x a} : (a, x) ∈ steps join e ↔ Step join e a x := by
  induction e generalizing a x <;> simp [steps, Bool.cond_eq_ite, *] <;> grind

def moves (join : Expr → Expr → Expr) (reading : Reading) : Option Expr →
    List (Action × Option Expr)
  | none => []
  | some e => (steps join e).map (fun x => (reading.action x.1, some x.2)) ++
    bif e.terminates then [(.accept, none)] else []

theorem mem_moves {s a t} : (a, t) ∈ moves join reading s ↔ (lts join reading).Tr s a t := by
  cases s <;> simp [moves, lts, Bool.cond_eq_ite, mem_steps]; grind

def key : Expr → Nat
  | zero => 0
  | one => 1
  | act a => mix 2 (textKey a)
  | e ⊹ f => once (mix (mix 3 (key e)) (key f))
  | e ⬝ f => once (mix (mix 4 (key e)) (key f))
  | star e => once (mix 5 (key e))

/-- State `s + 1` of the net is the expression `state s`, and has its steps in their order. -/
theorem expression {e : Expr} (state : Nat → Expr)
    (ok : Nat.blt 1 n.size && state 0 = e && injectiveBelow n.size.pred (fun s => key (state s)) &&
      allBelow n.size fun s => (n.row s).all (·.2.blt n.size) &&
        moves join reading (orNone state s) = (n.row s).map fun x =>
          (A.act x.1, orNone state x.2)) :
    SameShape ⟨lts join reading, some e⟩ (n.process A 1) := by
  simp only [Bool.and_eq_true, Nat.blt_eq, decide_eq_true_eq, allBelow_iff, List.all_eq_true] at ok
  obtain ⟨⟨⟨size, starts⟩, injective⟩, ok⟩ := ok
  refine listed (p := ⟨lts join reading, some e⟩) (orNone state) ⟨size, by simp [orNone, starts]⟩
    (orNone_injective injective) (fun s _ _ step => (ok s (Net.source_lt step)).1 _ step)
      fun s hs a x => ?_
  exact mem_moves.symm.trans (by rw [(ok s hs).2]; simp)

end
end Bisimcert.Export.Check
