import Bisimcert.Proof.Runs
/-! Each equivalence of `Spec` is one, each preorder is one, and bisimilarity keeps the
preorders. -/

namespace Bisimcert
variable {S T U : Type} {g : LTS S Action} {h : LTS T Action} {k : LTS U Action}
  {s : S} {t : T} {u : U} {sense : Sense} {p : Preorder}

theorem Sense.Relates.refl : sense.Relates g g s s := Alike.refl.relates

theorem Sense.Relates.symm (related : sense.Relates g h s t) : sense.Relates h g t s := by
  by_cases weak : sense = .weak
  · subst weak; exact weak_iff.2 (weak_iff.1 related).symm
  · exact ((Sense.relates_iff weak).1 related).symm.relates

theorem Sense.Relates.trans (first : sense.Relates g h s t) (second : sense.Relates h k t u) :
    sense.Relates g k s u := by
  by_cases weak : sense = .weak
  · subst weak; exact weak_iff.2 ((weak_iff.1 first).trans (weak_iff.1 second))
  · exact (((Sense.relates_iff weak).1 first).trans ((Sense.relates_iff weak).1 second)).relates

theorem Bisimilarity.relates (related : Bisimilarity g h s t) : sense.Relates g h s t :=
  related.alike.relates

theorem WeakBisimilarity.coupled :
    WeakBisimilarity g h s t → Preorder.coupledSimulation.Relates g h s t
  | ⟨r, related, forth, back⟩ =>
    ⟨r, flip r, related, ⟨forth, fun _ t related => ⟨t, .refl, related⟩⟩,
      back, fun _ s related => ⟨s, .refl, related⟩⟩

theorem Alike.refines (alike : Alike p.mode g h s t) : p.Relates g h s t := by
  have simulates : IsSimulation g h (Alike .strong g h) := fun _ _ alike _ _ =>
    alike.step_strong rfl
  cases p
  case simulation => exact ⟨_, alike, simulates⟩
  case readySimulation =>
    exact ⟨_, alike, simulates,
      fun _ _ alike _ ⟨_, step⟩ => (alike.symm.step_strong rfl step).imp fun _ => And.left⟩
  case coupledSimulation => exact (alike.weak rfl).coupled
  case impossibleFutures =>
    simp only [Preorder.Relates, LTS.WeakTrace, weakPath_eq]
    exact fun word s' run => (alike.run run).imp fun t' => .imp_right
      fun alike future ⟨_, run⟩ => (alike.symm.run run).imp fun _ => And.left
  all_goals exact alike.follows.relates rfl nofun

theorem Bisimilarity.refines (related : Bisimilarity g h s t) : p.Relates g h s t :=
  related.alike.refines

theorem Preorder.Relates.refl : p.Relates g g s s := Alike.refl.refines

private theorem IsCoupled.comp {r : S → T → Prop} {r' : T → U → Prop} {back back'}
    (first : IsCoupled g h r back) (second : IsCoupled h k r' back') :
    IsCoupled g k (fun s u => ∃ t, r s t ∧ r' t u) fun u s => ∃ t, back' u t ∧ back t s := by
  constructor
  · rintro s u ⟨t, st, tu⟩ a s' step
    obtain ⟨t', step, st⟩ := first.1 st a s' step
    obtain ⟨u', step, tu⟩ := second.1.weakly tu step
    exact ⟨u', step, t', st, tu⟩
  · rintro s u ⟨t, st, tu⟩
    obtain ⟨t', path, ts⟩ := first.2 st
    obtain ⟨u₁, before, tu⟩ := second.1.silently tu path
    obtain ⟨u₂, after, ut⟩ := second.2 tu
    exact ⟨u₂, before.trans after, t', ut, ts⟩

private theorem IsSimulation.comp {r : S → T → Prop} {r' : T → U → Prop}
    (first : IsSimulation g h r) (second : IsSimulation h k r') :
    IsSimulation g k fun s u => ∃ t, r s t ∧ r' t u := by
  rintro s u ⟨t, st, tu⟩ a s' step
  obtain ⟨t', step, st⟩ := first st a s' step
  obtain ⟨u', step, tu⟩ := second tu a t' step
  exact ⟨u', step, t', st, tu⟩

theorem Preorder.Relates.trans (first : p.Relates g h s t) (second : p.Relates h k t u) :
    p.Relates g k s u := by
  cases p
  case simulation =>
    obtain ⟨⟨r, st, is⟩, r', tu, is'⟩ := And.intro first second
    exact ⟨_, ⟨t, st, tu⟩, is.comp is'⟩
  case readySimulation =>
    obtain ⟨⟨r, st, is, ready⟩, r', tu, is', ready'⟩ := And.intro first second
    exact ⟨_, ⟨t, st, tu⟩, is.comp is', fun _ _ ⟨_, st, tu⟩ a offers =>
      ready st a (ready' tu a offers)⟩
  case coupledSimulation =>
    obtain ⟨⟨r, _, st, forth, back⟩, r', _, tu, forth', back'⟩ := And.intro first second
    exact ⟨_, _, ⟨t, st, tu⟩, forth.comp forth', back'.comp back⟩
  all_goals simp only [Preorder.Relates] at *; grind

end Bisimcert
