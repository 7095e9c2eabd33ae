import Bisimcert.Proof.Alike
/-! Weak bisimilarity is strong bisimilarity of the weak steps. -/

namespace Bisimcert
variable {S T U : Type} {m : Mode} {g : LTS S Action} {h : LTS T Action} {k : LTS U Action}
  {r : S → T → Prop} {s s' x : S} {t : T} {a : Action}

def LTS.saturated (g : LTS S Action) : LTS S Action := ⟨g.WeakStep⟩

theorem LTS.weakStep_tau : g.WeakStep s .tau s' ↔ Star g.Tau s s' where
  mp | .inl ⟨_, path⟩ => path
     | .inr ⟨_, _, before, step, after⟩ => (before.tail step).trans after
  mpr path := .inl ⟨rfl, path⟩

theorem LTS.WeakStep.single (step : g.Tr s a s') : g.WeakStep s a s' :=
  .inr ⟨s, s', .refl, step, .refl⟩

theorem LTS.WeakStep.before (path : Star g.Tau x s) : g.WeakStep s a s' → g.WeakStep x a s'
  | .inl ⟨tau, rest⟩ => .inl ⟨tau, path.trans rest⟩
  | .inr ⟨u, v, before, rest⟩ => .inr ⟨u, v, path.trans before, rest⟩

theorem LTS.WeakStep.after (path : Star g.Tau s' x) : g.WeakStep s a s' → g.WeakStep s a x
  | .inl ⟨tau, rest⟩ => .inl ⟨tau, rest.trans path⟩
  | .inr ⟨u, v, before, step, after⟩ => .inr ⟨u, v, before, step, after.trans path⟩

theorem IsWeakSimulation.silently (is : IsWeakSimulation g h r) (related : r s t)
    (path : Star g.Tau s s') : ∃ t', Star h.Tau t t' ∧ r s' t' := by
  induction path with
  | refl => exact ⟨t, .refl, related⟩
  | tail _ last ih =>
    obtain ⟨u, before, related⟩ := ih
    obtain ⟨t', step, related⟩ := is related _ _ last
    exact ⟨t', before.trans (LTS.weakStep_tau.1 step), related⟩

theorem IsWeakSimulation.weakly (is : IsWeakSimulation g h r) (related : r s t)
    (step : g.WeakStep s a s') : ∃ t', h.WeakStep t a t' ∧ r s' t' := by
  obtain ⟨rfl, path⟩ | ⟨u, v, before, step, after⟩ := step
  · simpa only [LTS.weakStep_tau] using is.silently related path
  · obtain ⟨t₁, before, related⟩ := is.silently related before
    obtain ⟨t₂, step, related⟩ := is related _ _ step
    obtain ⟨t₃, after, related⟩ := is.silently related after
    exact ⟨t₃, (step.before before).after after, related⟩

theorem weak_iff : WeakBisimilarity g h s t ↔ Alike .strong g.saturated h.saturated s t := by
  rw [alike_strong]
  refine exists_congr fun r => and_congr_right fun _ => ⟨fun ⟨forth, back⟩ => ?_, fun is => ?_⟩
  · exact fun s t related a => ⟨fun _ => forth.weakly related, fun _ => back.weakly related⟩
  · exact ⟨fun s t related a _ step => (is related a).1 _ (.single step),
      fun t s related a _ step => (is related a).2 _ (.single step)⟩

theorem IsBranchingSimulation.weak (is : IsBranchingSimulation g h r) : IsWeakSimulation g h r := by
  intro s t related a s' step
  obtain ⟨tau, stays⟩ | ⟨u, t', path, -, step, moves⟩ := is related a s' step
  · exact ⟨t, .inl ⟨tau, .refl⟩, stays⟩
  · exact ⟨t', .inr ⟨u, t', path, step, .refl⟩, moves⟩

theorem Alike.weak (alike : Alike m g h s t) (silent : m.silent) : WeakBisimilarity g h s t :=
  ⟨_, alike, (Alike.isBranching silent).weak, Alike.flip_eq ▸ (Alike.isBranching silent).weak⟩

theorem Sense.relates_iff {sense : Sense} (notWeak : sense ≠ .weak) :
    sense.Relates g h s t ↔ Alike sense.mode g h s t := by
  cases sense
  · exact alike_strong.symm
  · exact alike_dpBranching.symm
  · exact alike_branching.symm
  · contradiction

theorem Alike.relates {sense : Sense} (alike : Alike sense.mode g h s t) :
    sense.Relates g h s t := by
  by_cases weak : sense = .weak
  · subst weak; exact alike.weak rfl
  · exact (Sense.relates_iff weak).2 alike

end Bisimcert
