import Bisimcert.Proof.Moves
/-! A path to a fault, or a strategy, refutes a refinement. -/

namespace Bisimcert.Moves
open Std (HashSet)
variable {v : Moves} {N : Names v.tau} {s t : Nat} {set : HashSet Nat} {word : List Action}

/-- The set has just the states that the word takes t to. -/
private def Reaches (v : Moves) (N : Names v.tau) (t : Nat) (word : List Action)
    (set : HashSet Nat) : Prop :=
  (· ∈ set) = Run v.preorder.mode (v.q.lts N) t word

private def longer (v : Moves) (N : Names v.tau) (word : List Action) (label : Nat) : List Action :=
  if v.labels.hides label then word else word ++ [N.action label]

private theorem reaches_close (done : v.q.close v.labels [t] = some set) :
    Reaches v N t [] set := by
  funext x; simp [Table.mem_close N done, run_nil]

private theorem Reaches.after {label next} (reaches : Reaches v N t word set)
    (done : v.q.after v.labels set label = some next) :
    Reaches v N t (longer v N word label) next := by
  funext x
  rw [Table.mem_after N done, reaches, after_run]
  simp only [longer, labels, N.hides]; rfl

private theorem follow_sound {start steps result} (exact : v.IsExact N)
    (done : v.follow s set steps = some result)
    (reaches : Reaches v N t word set) (run : Run v.preorder.mode (v.q.lts N) start word s)
    (earlier : ∀ front a, word = front ++ [a] →
    ¬ (v.preorder = .failuresDivergence ∧ (v.q.lts N).Divergence t front)) :
    ∃ word, Run v.preorder.mode (v.q.lts N) start word result.1 ∧ Reaches v N t word result.2 ∧
      ¬ (v.preorder = .failuresDivergence ∧ (v.q.lts N).Divergence t word) := by
  have calm {word set} (reaches : Reaches v N t word set) (none : ¬ set.any v.diverges)
      (earlier : ∀ front a, word = front ++ [a] →
        ¬ (v.preorder = .failuresDivergence ∧ (v.q.lts N).Divergence t front)) :
      ¬ (v.preorder = .failuresDivergence ∧ (v.q.lts N).Divergence t word) := by
    rintro ⟨sees, front, x, ⟨rest, rfl⟩, path, endless⟩
    obtain rfl | ⟨middle, a, rfl⟩ := rest.eq_nil_or_concat
    · refine none (HashSet.any_eq_true_iff_exists_mem.2
        ⟨x, (congrFun reaches x).mpr ?_, (exact x).2 ⟨sees, endless⟩⟩)
      rw [sees, List.append_nil]; exact (weakPath_eq ▸ path :)
    · exact earlier (front ++ middle) a (by simp)
        ⟨sees, front, x, List.prefix_append .., path, endless⟩
  induction steps generalizing s set word with
  | nil =>
    rw [follow] at done
    split at done <;> cases done
    exact ⟨word, run, reaches, calm reaches ‹_› earlier⟩
  | cons step rest ih =>
    rw [follow] at done
    repeat split at done <;> try contradiction
    rename_i none taken _ next after
    have step : (v.q.lts N).Tr s _ _ :=
      Table.tr_row.2 ⟨step, by simpa [Table.mem_row] using taken, rfl, rfl⟩
    have calm := calm reaches none earlier
    refine ih done (reaches.after after) ?_ ?_ <;> unfold longer <;> split
    · have hides : v.preorder.mode.Hides _ := N.hides.2 ‹_›
      exact run.quiet ⟨hides.1, hides.2 ▸ step⟩
    · exact run.letter step (mt N.hides.1 ‹_›)
    · exact earlier
    · exact fun front a same => (List.append_singleton_inj.1 same).1 ▸ calm

private theorem can_sound {labels able} (done : v.can s labels = some able) :
    able ↔ ∃ x, Run v.preorder.mode (v.q.lts N) s (labels.foldl (longer v N) []) x := by
  simp [can, Option.bind_eq_some_iff] at done
  obtain ⟨set, closed, last, done, rfl⟩ := done
  have reaches := reaches_close (N := N) closed
  clear closed
  generalize ([] : List Action) = word at *
  induction labels generalizing set word with
  | nil => cases done; rw [List.foldl, ← reaches]; simp [HashSet.any_eq_true_iff_exists_mem]
  | cons label rest ih =>
    obtain ⟨next, after, done⟩ := Option.bind_eq_some_iff.1 done
    exact ih next done _ (reaches.after after)

theorem refutes_sound {steps futures} (exact : v.IsExact N) (fine : v.refutes steps futures s t) :
    ¬ v.preorder.Relates (v.q.lts N) (v.q.lts N) s t := by
  intro refines
  simp only [refutes, Bool.and_eq_true, Option.any_eq_true, Option.bind_eq_some_iff,
    Bool.or_eq_true, beq_iff_eq,
    List.all_eq_true, List.any_eq_true, HashSet.all_eq_true_iff_forall_mem,
      Bool.not_eq_true'] at fine
  obtain ⟨linear, ⟨last, set⟩, ⟨_, closed, followed⟩, fault⟩ := fine
  obtain ⟨word, run, reaches, calm⟩ :=
    follow_sound exact followed (reaches_close closed) .nil (by simp)
  obtain fault | ⟨⟨is, lacks⟩, each⟩ := fault
  · have allowed := (refines.follows linear word last run).resolve_left calm
    rw [← reaches, ← allows_iff exact] at allowed
    exact absurd allowed (by simpa using fault)
  have mode : v.preorder.mode = .dpBranching := by rw [is]; rfl
  rw [is] at refines
  simp only [Preorder.Relates, LTS.WeakTrace, weakPath_eq, ← mode] at refines
  obtain ⟨x, there, less⟩ := refines word last run
  obtain ⟨future, mem, has⟩ := each x ((congrFun reaches x).mpr there)
  cases (can_sound (N := N) (lacks future mem)).2 (less _ ((can_sound has).1 rfl))

private theorem wins_sound {won : HashSet (Nat × Nat)} {attack}
    (coupled : v.preorder = .coupledSimulation) (fine : v.wins won attack)
    (lost : ∀ s t, (s, t) ∈ won →
    ¬ Preorder.coupledSimulation.Relates (v.q.lts N) (v.q.lts N) s t) :
    ¬ Preorder.coupledSimulation.Relates (v.q.lts N) (v.q.lts N) attack.state attack.other := by
  rintro ⟨r, back, related, forth, converse⟩
  have silent : v.preorder.mode.silent := by rw [coupled]; rfl
  obtain ⟨set, closed, fine⟩ := (Option.any_eq_true ..).1 fine
  have below x : x ∈ set ↔ Star (v.q.lts N).Tau attack.other x := by
    simp [Table.mem_close N closed, quiet_eq silent]
  split at fine <;> simp [Option.any_eq_true, HashSet.all_eq_true_iff_forall_mem] at fine
  · obtain ⟨x, path, related⟩ := forth.2 related
    exact lost _ _ (fine x ((below x).2 path)) ⟨back, r, related, converse, forth⟩
  obtain ⟨mem, next, after, all⟩ := fine
  obtain ⟨x, step, related⟩ := forth.1 related _ _ (Table.tr_row.2 ⟨_, mem, rfl, rfl⟩)
  refine lost _ _ (all x ((Table.mem_after N after x).2 ?_)) ⟨r, back, related, forth, converse⟩
  simp only [After, Mode.Hides, silent, true_and, below, quiet_eq silent]
  generalize N.action _ = a at step
  by_cases tau : a = .tau
  · exact .inl ⟨tau, LTS.weakStep_tau.1 (tau ▸ step)⟩
  · exact .inr ⟨tau, step.resolve_left fun both => tau both.1⟩

theorem strategy_sound {won : HashSet (Nat × Nat)} {attacks}
    (coupled : v.preorder = .coupledSimulation) (fine : v.strategy s t won attacks)
    (lost : ∀ s t, (s, t) ∈ won →
    ¬ Preorder.coupledSimulation.Relates (v.q.lts N) (v.q.lts N) s t) :
    ¬ Preorder.coupledSimulation.Relates (v.q.lts N) (v.q.lts N) s t := by
  induction attacks generalizing won with
  | nil => exact lost s t fine
  | cons attack rest ih =>
    obtain ⟨wins, fine⟩ := Bool.and_eq_true_iff.1 fine
    have := wins_sound coupled wins lost
    exact ih fine (by grind)

end Bisimcert.Moves
