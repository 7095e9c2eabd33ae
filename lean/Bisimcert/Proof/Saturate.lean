import Bisimcert.Check.Weak
import Bisimcert.Proof.Graph
/-! `saturate` lists just the weak steps. -/

namespace Bisimcert
variable {tau : Nat} {q : Table} {s t label : Nat}

theorem labelOf_key (small : t < 2147483648) : labelOf (key label t) = label := by
  unfold labelOf key; omega
theorem targetOf_key (small : t < 2147483648) : targetOf (key label t) = t := by
  unfold targetOf key; omega
theorem targetOf_lt {step : Nat} : targetOf step < 2147483648 := Nat.mod_lt _ (by decide)

private theorem weakStep_iff (N : Names tau) (small : s < 2147483648) {a} :
    (q.lts N).WeakStep s a t ↔
      ∃ k, Star (fun x y => y ∈ q.prolong tau x) (key tau s) k ∧ N.action (labelOf k) = a ∧
          targetOf k = t := by
  have prolong {x y} : y ∈ q.prolong tau x ↔ ∃ step ∈ q.row (targetOf x),
      (labelOf step = tau ∧ key (labelOf x) (targetOf step) = y) ∨
          (labelOf step ≠ tau ∧ labelOf x = tau ∧ step = y) := by
    simp only [Table.prolong, List.mem_filterMap]; grind
  constructor
  · have silently {a u v} (path : Star (q.lts N).Tau u v) := path.keeps
      (set := fun t => ∃ k, Star (fun x y => y ∈ q.prolong tau x) (key tau s) k ∧
        N.action (labelOf k) = a ∧ targetOf k = t)
      (closed := by
        rintro _ _ ⟨k, path, rfl, rfl⟩ step
        obtain ⟨x, mem, silent, rfl⟩ := Table.tr_row.1 step
        exact ⟨_, path.tail (prolong.2 ⟨x, mem, .inl ⟨N.eq_tau.1 silent, rfl⟩⟩),
          by rw [labelOf_key targetOf_lt], targetOf_key targetOf_lt⟩)
    have start {u} (path : Star (q.lts N).Tau s u) :=
      silently (a := .tau) path ⟨_, .refl, by rw [labelOf_key small, N.silent], targetOf_key small⟩
    intro weak
    by_cases silent : a = .tau
    · subst silent; exact start (LTS.weakStep_tau.1 weak)
    obtain ⟨u, v, before, step, after⟩ := weak.resolve_left fun both => silent both.1
    obtain ⟨k, path, still, rfl⟩ := start before
    obtain ⟨x, mem, rfl, rfl⟩ := Table.tr_row.1 step
    exact silently after ⟨x,
      path.tail (prolong.2 ⟨x, mem, .inr ⟨mt N.eq_tau.2 silent, N.eq_tau.1 still, rfl⟩⟩), rfl, rfl⟩
  · rintro ⟨k, path, rfl, rfl⟩
    induction path with
    | refl => rw [labelOf_key small, targetOf_key small, N.silent]; exact .inl ⟨rfl, .refl⟩
    | tail _ last ih =>
      obtain ⟨step, mem, ⟨silent, rfl⟩ | ⟨-, still, rfl⟩⟩ := prolong.1 last
      · rw [labelOf_key targetOf_lt, targetOf_key targetOf_lt]
        exact ih.after (.single (Table.tr_row.2 ⟨step, mem, N.eq_tau.2 silent, rfl⟩))
      · rw [still, N.silent, LTS.weakStep_tau] at ih
        exact .before ih (.single (Table.tr_row.2 ⟨step, mem, rfl, rfl⟩))

private theorem tr_iff (N : Names tau) {g : Edges} {a} :
    (g.lts N).Tr s a t ↔ ∃ label, (s, label, t) ∈ g.toList ∧ N.action label = a := by
  simp only [Edges.lts, Edges.toList, List.mem_map, List.mem_range]
  exact ⟨fun ⟨e, _⟩ => ⟨g.labels.get e, ⟨e, by grind⟩, by grind⟩, by grind⟩

private theorem push_all {steps : List Nat} {g : Edges} (even : g.IsEven) (small : s < 2147483648)
    (few : g.size + steps.length ≤ mostWeakSteps) (fit : ∀ k ∈ steps, labelOf k < 2147483648) :
    let more := steps.foldl (fun edges k => edges.push s (labelOf k) (targetOf k)) g
    more.IsEven ∧ more.toList = g.toList ++ steps.map fun k => (s, labelOf k, targetOf k) := by
  induction steps generalizing g with
  | nil => simpa
  | cons k steps ih =>
    have := @targetOf_lt k
    obtain ⟨even, list⟩ :=
      even.push (s := s) (a := labelOf k) (t := targetOf k) (by grind [mostWeakSteps])
    have size := congrArg List.length list
    simp [Edges.toList] at size
    simpa [list] using ih even (by grind) (by grind)

private theorem saturate_steps (N : Names tau) {count g found}
    (done : q.saturate tau count g = .ok found) (even : g.IsEven) (x a y) :
    ((found.lts N).Tr x a y ↔ (g.lts N).Tr x a y ∨ x < count ∧ (q.lts N).WeakStep x a y) ∧
    (x < count → (q.lts N).WeakStep x a y → y ≤ q.states) := by
  induction count generalizing g with
  | zero => cases done; simp
  | succ s ih =>
    simp only [Table.saturate] at done
    split at done <;> try contradiction
    rename_i set explored
    split at done <;> try contradiction
    rename_i fine
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true] at fine
    obtain ⟨even, list⟩ := push_all (s := s) even fine.1.1 (by simpa using fine.1.2) fun k mem =>
      (fine.2 k mem).1
    obtain ⟨all, closed⟩ := ih done even
    have weak : (q.lts N).WeakStep s a y ↔
        ∃ k ∈ set.toList, N.action (labelOf k) = a ∧ targetOf k = y := by
      simp [weakStep_iff N fine.1.1, explore_sound explored]
    rw [all, tr_iff, tr_iff, list]
    clear all list ih done explored
    simp only [List.mem_append, List.mem_map]
    by_cases x = s <;> grind

theorem Table.saturate_sound (N : Names tau) {found}
    (done : q.saturate tau (q.states + 1) {} = .ok found)
    (inside : s ≤ q.states) : Bisimilarity (q.lts N).saturated (found.lts N) s s := by
  refine ⟨fun s t => s ≤ q.states ∧ s = t, ⟨inside, rfl⟩, ?_⟩
  rintro s _ ⟨inside, rfl⟩ a
  have steps := saturate_steps N done ⟨0, rfl, rfl, rfl⟩ s a
  have empty t : ¬ (Edges.lts {} N).Tr s a t := nofun
  simp only [LTS.saturated]
  grind

end Bisimcert
