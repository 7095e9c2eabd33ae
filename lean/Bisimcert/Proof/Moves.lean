import Bisimcert.Check.Refinement
import Bisimcert.Proof.Graph
/-! Divergence and faults are decided exactly. -/

namespace Bisimcert
open Std (HashSet)
variable {v : Moves} {s : Nat}

def Moves.IsExact (v : Moves) (N : Names v.tau) : Prop :=
  ∀ s, v.diverges s ↔ v.preorder = .failuresDivergence ∧ Endless (v.q.lts N).Tau s

theorem Moves.checkHeights_sound (N : Names v.tau) (fine : v.checkHeights) : v.IsExact N := by
  by_cases sees : v.preorder = .failuresDivergence
  case neg => simp [IsExact, diverges, sees]
  simp only [checkHeights, sees, bne_self_eq_false, Bool.false_or, allIn_iff, Nat.zero_le,
    true_implies] at fine
  simp only [IsExact, sees, true_and]
  refine fun s => ⟨fun here => ⟨(v.diverges ·), here, fun t here => ?_⟩, fun endless => ?_⟩
  · simpa [here, Table.tau_iff] using fine t (by simp [diverges] at here; omega)
  induction height : v.heights.get s using Nat.strongRecOn generalizing s with | _ _ ih
  obtain ⟨t, step, endless⟩ := endless.next
  have step := Table.tau_iff.1 step
  obtain ⟨_, mem, -⟩ := Table.mem_targets.1 step
  obtain ⟨i, -, high, -⟩ := Table.mem_row.1 mem
  have fine := fine s (by unfold Table.high at high; grind)
  refine Classical.byContradiction fun ends => ?_
  simp [ends] at fine
  simpa [(fine t step).1] using ih _ (height ▸ (fine t step).2) t endless rfl

theorem Moves.allows_iff {N} {set : HashSet Nat} (exact : v.IsExact N) :
    v.allows s set ↔ Allowed v.preorder (v.q.lts N) (v.q.lts N) s (· ∈ set) := by
  have less t : (∀ step ∈ v.q.row t, (v.q.lts N).Offers s (N.action (labelOf step))) ↔
      ∀ a, (v.q.lts N).Offers t a → (v.q.lts N).Offers s a :=
    ⟨fun all a ⟨_, step⟩ => have ⟨x, mem, is, _⟩ := Table.tr_row.1 step; is ▸ all x mem,
      fun all x mem => all _ ⟨_, Table.tr_row.2 ⟨x, mem, rfl, rfl⟩⟩⟩
  have stable : (∀ t, ¬ Quiet v.preorder.mode (v.q.lts N) s t) ↔
      ¬ (v.preorder.mode.silent ∧ (v.q.lts N).Offers s .tau) := by unfold Quiet LTS.Offers; grind
  have parts {g : LTS Nat Action} {p} {set : Nat → Prop} : Allowed p g g s set ↔ _ ∧ _ ∧ _ ∧ _ :=
    ⟨fun is => And.intro is.1 (And.intro is.2 (And.intro is.3 is.4)), fun ⟨a, b, c, d⟩ =>
      ⟨a, b, c, d⟩⟩
  simp only [allows, parts, stable, labels, Bool.and_eq_true, Bool.or_eq_true, Bool.not_eq_true',
    ← Bool.not_eq_true,
    Bool.ite_eq_true_distrib, HashSet.any_eq_true_iff_exists_mem, List.all_eq_true,
      Table.offers_iff (N := N), less,
    exact s, N.silent, N.accept, beq_iff_eq]
  clear less stable parts exact
  grind

variable {S : Type} {m : Mode} {g : LTS S Action} {t : S} {word : List Action} {a : Action}

theorem after_run : After m g (Run m g t word) a =
    open Classical in Run m g t (if m.Hides a then word else word ++ [a]) := by
  ext x; split <;> simp [After, run_snoc, *]

end Bisimcert
