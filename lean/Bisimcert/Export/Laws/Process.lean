import Bisimcert.Export.Definitions.Process
import Bisimcert.Sanity.Order
/-! For users: each equivalence is one, and each preorder is one. They work in `calc`. -/
namespace Bisimcert.Export
variable {p q r : Process} {sense : Sense} {preorder : Preorder}

theorem Equivalent.refl (p) : Equivalent sense p p := Sense.Relates.refl
theorem Equivalent.symm : Equivalent sense p q → Equivalent sense q p := Sense.Relates.symm
theorem Equivalent.trans : Equivalent sense p q → Equivalent sense q r → Equivalent sense p r :=
  Sense.Relates.trans

theorem Refines.refl (p) : Refines preorder p p := Preorder.Relates.refl
theorem Refines.trans : Refines preorder p q → Refines preorder q r → Refines preorder p r :=
  Preorder.Relates.trans

theorem BothWays.refl (p) : BothWays preorder p p := ⟨.refl p, .refl p⟩
theorem BothWays.symm : BothWays preorder p q → BothWays preorder q p := And.symm
theorem BothWays.trans (first : BothWays preorder p q) (second : BothWays preorder q r) :
    BothWays preorder p r := ⟨first.1.trans second.1, second.2.trans first.2⟩

theorem SameWords.refl (p) : SameWords p p := fun _ => .rfl
theorem SameWords.symm (same : SameWords p q) : SameWords q p := fun word => (same word).symm
theorem SameWords.trans (first : SameWords p q) (second : SameWords q r) : SameWords p r :=
  fun word => (first word).trans (second word)

theorem SameShape.refl (p) : SameShape p p :=
  ⟨Eq, rfl, by rintro s _ rfl a; simp, by rintro _ _ _ _ rfl rfl; rfl⟩

theorem SameShape.symm : SameShape p q → SameShape q p
  | ⟨r, starts, is, one⟩ =>
    ⟨flip r, starts, fun _ _ related a => (is related a).symm,
      fun _ _ _ _ first second => (one _ _ _ _ first second).symm⟩

theorem SameShape.trans : SameShape p q → SameShape q r → SameShape p r
  | ⟨r, starts, is, one⟩, ⟨r', starts', is', one'⟩ => by
    refine ⟨fun s u => ∃ t, r s t ∧ r' t u, ⟨_, starts, starts'⟩, ?_, ?_⟩
    · rintro s u ⟨t, st, tu⟩ a
      refine ⟨fun _ step => ?_, fun _ step => ?_⟩
      · obtain ⟨t', step, st⟩ := (is st a).1 _ step
        obtain ⟨u', step, tu⟩ := (is' tu a).1 _ step
        exact ⟨u', step, t', st, tu⟩
      · obtain ⟨t', step, tu⟩ := (is' tu a).2 _ step
        obtain ⟨s', step, st⟩ := (is st a).2 _ step
        exact ⟨s', step, t', st, tu⟩
    · rintro s u s' u' ⟨t, st, tu⟩ ⟨t', st', tu'⟩
      exact (one _ _ _ _ st st').trans (one' _ _ _ _ tu tu')

instance : Trans (Equivalent sense) (Equivalent sense) (Equivalent sense) := ⟨.trans⟩
instance : Trans (Refines preorder) (Refines preorder) (Refines preorder) := ⟨.trans⟩
instance : Trans (BothWays preorder) (BothWays preorder) (BothWays preorder) := ⟨.trans⟩

theorem SameShape.equivalent : SameShape p q → Equivalent sense p q
  | ⟨r, starts, is, _⟩ => Bisimilarity.relates ⟨r, starts, is⟩

/-- Strong bisimilarity implies the other bisimilarities, and the preorders. -/
theorem Equivalent.weaken (same : Equivalent .strong p q) : Equivalent sense p q :=
  Bisimilarity.relates same

theorem Equivalent.refines (same : Equivalent .strong p q) : Refines preorder p q :=
  Bisimilarity.refines same

theorem Equivalent.sameWords (same : Equivalent .strong p q) : SameWords p q :=
  fun _ => ⟨same.refines (preorder := .trace) _, same.symm.refines (preorder := .trace) _⟩

end Bisimcert.Export
