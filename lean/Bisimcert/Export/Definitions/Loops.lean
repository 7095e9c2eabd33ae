import Bisimcert.Export.Definitions.Process
/-! Loop existence and elimination, after Grabmayer and Fokkink, "A complete proof system for 1-free
regular expressions modulo bisimilarity". -/
namespace Bisimcert.Export
variable {S : Type}

/-- A set of transitions. -/
abbrev Steps (S : Type) := S → Action → S → Prop

def Edge (r : Steps S) (s t : S) : Prop := ∃ a, r s a t

/-- What follows some `entry` transitions of `v`, by those of `r`, until `v` is reached. -/
inductive Inside (r : Steps S) (v : S) (entry : Action → S → Prop) : S → Prop
  | entered {a w} : entry a w → w ≠ v → Inside r v entry w
  | continued {w x} : Inside r v entry w → Edge r w x → x ≠ v → Inside r v entry x

/-- Some path returns to `v`, no state but `v` accepts, and no infinite path avoids `v`. -/
structure IsLoop (accepts : S → Prop) (r : Steps S) (v : S) (entry : Action → S → Prop) : Prop where
  entries : ∀ a t, entry a t → r v a t
  returns : (∃ a, entry a v) ∨ ∃ w, Inside r v entry w ∧ Edge r w v
  rejects : ∀ w, Inside r v entry w → ¬ accepts w
  ends : ∀ w, Inside r v entry w → ¬ Endless (fun x y => Edge r x y ∧ y ≠ v) w

/-- Removing the entries of loops, one loop after another, leaves no infinite path from the start.
What becomes unreachable is not pruned, since it has no bearing on that. -/
inductive Eliminable (accepts : S → Prop) (start : S) : Steps S → Prop
  | done {r} : ¬ Endless (Edge r) start → Eliminable accepts start r
  | eliminate {r v entry} : IsLoop accepts r v entry →
      Eliminable accepts start (fun s a t => r s a t ∧ ¬ (s = v ∧ entry a t)) →
      Eliminable accepts start r

def LEE (p : Process) : Prop :=
  Eliminable (p.lts.Offers · .accept) p.start
    fun s a t => p.lts.Reachable p.start s ∧ a ≠ .accept ∧ p.lts.Tr s a t

end Bisimcert.Export
