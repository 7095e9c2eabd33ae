import Bisimcert.Spec.Lts
/-! Finite and infinite paths of a relation. -/

namespace Bisimcert
variable {S T : Type} {step step' : S → S → Prop} {s t u : S}

theorem Star.single (h : step s t) : Star step s t := .tail .refl h

theorem Star.trans (h : Star step s t) (h' : Star step t u) : Star step s u := by
  induction h' with
  | refl => exact h
  | tail _ last ih => exact ih.tail last

theorem Star.head (first : step s t) (h : Star step t u) : Star step s u :=
  (Star.single first).trans h

theorem Star.cases_head (h : Star step s u) : s = u ∨ ∃ t, step s t ∧ Star step t u := by
  induction h with
  | refl => exact .inl rfl
  | tail _ last ih =>
    rcases ih with rfl | ⟨t, first, rest⟩
    · exact .inr ⟨_, last, .refl⟩
    · exact .inr ⟨t, first, rest.tail last⟩

theorem Star.mono (imp : ∀ s t, step s t → step' s t) (h : Star step s t) : Star step' s t := by
  induction h with
  | refl => exact .refl
  | tail _ last ih => exact ih.tail (imp _ _ last)

theorem Star.keeps {set : S → Prop} (h : Star step s t) (start : set s)
    (closed : ∀ s t, set s → step s t → set t) : set t := by
  induction h with
  | refl => exact start
  | tail _ last ih => exact closed _ _ ih last

/-- From each member of the set, a step leads to a member. -/
def GoesOn (step : S → S → Prop) (set : S → Prop) : Prop := ∀ t, set t → ∃ u, step t u ∧ set u

theorem Endless.mono (imp : ∀ s t, step s t → step' s t) : Endless step s → Endless step' s
  | ⟨set, here, on⟩ => ⟨set, here, fun t ht => (on t ht).imp fun _ h => ⟨imp _ _ h.1, h.2⟩⟩

theorem Endless.next : Endless step s → ∃ t, step s t ∧ Endless step t
  | ⟨set, here, on⟩ => (on s here).imp fun _ h => ⟨h.1, set, h.2, on⟩

/-- A path either comes to an end, or can go on for ever. -/
theorem ends_or_endless (step : S → S → Prop) (s : S) :
    (∃ t, Star step s t ∧ ∀ u, ¬ step t u) ∨ Endless step s := by
  refine Classical.or_iff_not_imp_left.2 fun none => ⟨Star step s, .refl, fun t path => ?_⟩
  have ⟨u, next⟩ : ∃ u, step t u := Classical.not_forall_not.1 fun ends => none ⟨t, path, ends⟩
  exact ⟨u, next, path.tail next⟩

end Bisimcert
