import Bisimcert.Export.Definitions.Expression
import Bisimcert.Export.Laws.Process
/-! For users: the steps of each operator, and that the two interpretations are bisimilar. -/
namespace Bisimcert.Export.Expr
variable {join join' : Expr → Expr → Expr} {e f x y : Expr} {a b : String}

@[simp] theorem step_zero : ¬ Step join zero a x := nofun
@[simp] theorem step_one : ¬ Step join one a x := nofun

@[simp] theorem step_act : Step join (act b) a x ↔ a = b ∧ x = one :=
  ⟨fun | .act => ⟨rfl, rfl⟩, fun ⟨same, last⟩ => same ▸ last ▸ .act⟩

@[simp] theorem step_sum : Step join (e ⊹ f) a x ↔ Step join e a x ∨ Step join f a x :=
  ⟨fun | .left h => .inl h | .right h => .inr h, (·.elim .left .right)⟩

@[simp] theorem step_product : Step join (e ⬝ f) a x ↔
    (∃ y, Step join e a y ∧ x = join y f) ∨ e.terminates ∧ Step join f a x := by
  refine ⟨fun h => ?_, (·.elim (fun ⟨_, h, same⟩ => same ▸ .first h) fun h => .second h.1 h.2)⟩
  cases h <;> grind

@[simp] theorem step_star : Step join (star e) a x ↔ ∃ y, Step join e a y ∧ x = join y (star e) :=
  ⟨fun h => by cases h; grind, fun ⟨_, h, same⟩ => same ▸ .star h⟩

/-- A bisimulation on labels is one on actions, however they are read. -/
theorem bisimilar_of {r : Expr → Expr → Prop} (reading : Reading) (related : r e f)
    (is : ∀ e f, r e f → e.terminates = f.terminates ∧
      (∀ a x, Step join e a x → ∃ y, Step join' f a y ∧ r x y) ∧
      ∀ a y, Step join' f a y → ∃ x, Step join e a x ∧ r x y) :
    Bisimilarity (lts join reading) (lts join' reading) (some e) (some f) := by
  refine ⟨Option.Rel r, .some related, ?_⟩
  rintro _ _ (@⟨e, f, related⟩ | _) a
  · obtain ⟨same, forth, back⟩ := is e f related
    constructor <;> rintro _ ⟨_, ⟨⟩, ⟨label, x, step, rfl, rfl⟩ | ⟨ends, rfl, rfl⟩⟩
    · obtain ⟨y, answer, related⟩ := forth _ _ step
      exact ⟨_, ⟨f, rfl, .inl ⟨label, y, answer, rfl, rfl⟩⟩, .some related⟩
    · exact ⟨_, ⟨f, rfl, .inr ⟨same ▸ ends, rfl, rfl⟩⟩, .none⟩
    · obtain ⟨y, answer, related⟩ := back _ _ step
      exact ⟨_, ⟨e, rfl, .inl ⟨label, y, answer, rfl, rfl⟩⟩, .some related⟩
    · exact ⟨_, ⟨e, rfl, .inr ⟨same ▸ ends, rfl, rfl⟩⟩, .none⟩
  · simp [lts]

theorem normed_of_terminates : e.terminates → e.normed := by
  induction e <;> grind [terminates, normed]

private theorem normed_of_step (step : Step trim e a x) : x.normed → e.normed := by
  have := @normed_of_terminates
  induction step <;> grind [trim, normed]

private inductive Trimmed : Expr → Expr → Prop
  | refl {e : Expr} : Trimmed e e
  | keep {e x f : Expr} : Trimmed e x → Trimmed (e ⬝ f) (x ⬝ f)
  | drop {e x f : Expr} : Trimmed e x → x.normed = false → Trimmed (e ⬝ f) x

private theorem Trimmed.trim (h : Trimmed e x) : Trimmed (e ⬝ f) (x.trim f) := by
  unfold Expr.trim; split
  · exact h.keep
  · exact h.drop (Bool.eq_false_iff.2 ‹_›)

private theorem Trimmed.terminates (h : Trimmed e x) : e.terminates = x.terminates := by
  have := @normed_of_terminates
  induction h <;> grind [Expr.terminates]

private theorem Trimmed.forth (h : Trimmed e x) (step : Step product e a f) :
    ∃ y, Step Expr.trim x a y ∧ Trimmed f y := by
  induction step generalizing x with
  | act => cases h; exact ⟨_, .act, .refl⟩
  | left _ ih => cases h; exact (ih .refl).imp fun _ => .imp_left .left
  | right _ ih => cases h; exact (ih .refl).imp fun _ => .imp_left .right
  | star _ ih => cases h; exact (ih .refl).elim fun _ h => ⟨_, .star h.1, h.2.trim⟩
  | first _ ih =>
    cases h with
    | refl => exact (ih .refl).elim fun _ h => ⟨_, .first h.1, h.2.trim⟩
    | keep h => exact (ih h).elim fun _ h => ⟨_, .first h.1, h.2.trim⟩
    | drop h dead =>
      exact (ih h).imp fun _ h => ⟨h.1, h.2.drop (by have := normed_of_step h.1; grind)⟩
  | second ends _ ih =>
    cases h with
    | refl => exact (ih .refl).imp fun _ => .imp_left (.second ends)
    | keep h => exact (ih .refl).imp fun _ => .imp_left (.second (h.terminates ▸ ends))
    | drop h dead => simp [normed_of_terminates (h.terminates ▸ ends)] at dead

private theorem Trimmed.back (h : Trimmed e x) (step : Step Expr.trim x a y) :
    ∃ f, Step product e a f ∧ Trimmed f y := by
  induction e generalizing x y with
  | zero | one => cases h; cases step
  | act => cases h; cases step; exact ⟨_, .act, .refl⟩
  | sum _ _ ih ih' =>
    cases h
    exact (step_sum.1 step).elim (fun h => (ih .refl h).imp fun _ => .imp_left .left)
      fun h => (ih' .refl h).imp fun _ => .imp_left .right
  | star _ ih =>
    cases h
    obtain ⟨_, first, same⟩ := step_star.1 step
    exact (ih .refl first).elim fun _ h => ⟨_, .star h.1, same ▸ h.2.trim⟩
  | product e f ih ih' =>
    have kept {x} (h : Trimmed e x) (step : Step Expr.trim (x ⬝ f) a y) :
        ∃ z, Step product (e ⬝ f) a z ∧ Trimmed z y := by
      obtain ⟨_, first, same⟩ | ⟨ends, second⟩ := step_product.1 step
      · exact (ih h first).elim fun _ h => ⟨_, .first h.1, same ▸ h.2.trim⟩
      · exact (ih' .refl second).imp fun _ => .imp_left (.second (h.terminates ▸ ends))
    cases h with
    | refl => exact kept .refl step
    | keep h => exact kept h step
    | drop h dead =>
      exact (ih h step).elim fun _ h => ⟨_, .first h.1,
        h.2.drop (by have := normed_of_step step; grind)⟩

theorem compact_bisimilar (e : Expr) (reading : Reading := {}) :
    Equivalent .strong (e.process reading) (e.compact reading) :=
  bisimilar_of reading Trimmed.refl fun _ _ h =>
    ⟨h.terminates, fun _ _ => h.forth, fun _ _ => h.back⟩

end Bisimcert.Export.Expr
