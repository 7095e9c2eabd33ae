import Bisimcert.Proof.Signature
/-! The states and transitions of a table are counted rightly. -/

namespace Bisimcert
variable {q : Table} {tau start : Nat}

theorem Tree.spans_sound {tree : Tree} (N : Names tau) (tidy : q.Tidy) (fine : tree.spans q start)
    (s) : (q.lts N).Reachable start s ↔ s < q.states := by
  simp only [spans, Bool.and_eq_true, decide_eq_true_eq, allIn_iff, Bool.or_eq_true, beq_iff_eq,
    and_assoc] at fine
  constructor
  · refine fun path =>
      Star.keeps (set := (· < q.states)) path fine.1 fun s t inside ⟨a, goesOn, step⟩ => ?_
    obtain ⟨x, mem, rfl, rfl⟩ := Table.tr_row.1 step
    simpa [mt N.eq_accept.2 goesOn] using tidy.targets inside mem
  · intro inside
    induction time : tree.times.get s using Nat.strongRecOn generalizing s with | _ _ ih
    obtain rfl | ⟨parent, earlier, low, high, leads⟩ := fine.2 s (by omega) inside
    · exact .refl
    have mem := Table.mem_row.2 ⟨_, low, high, rfl⟩
    refine .tail (ih _ (time ▸ earlier) _ parent rfl)
      ⟨_, fun accepts => ?_, Table.tr_row.2 ⟨_, mem, rfl, leads⟩⟩
    have := tidy.targets parent mem
    rw [if_pos (N.eq_accept.1 accepts)] at this
    omega

theorem Table.hasSize (N : Names tau) (tidy : q.Tidy) (states : ∀ s, (q.lts N).Reachable start s ↔
    s < q.states) :
    HasSize (q.lts N) start q.states q.transitions := by
  let steps s := ((q.row s).filter (labelOf · != 0)).map fun x =>
    (s, N.action (labelOf x), targetOf x)
  refine ⟨⟨.range q.states, List.nodup_range, by simp, by simp [states]⟩,
    (List.range q.states).flatMap steps, ?_, ?_, ?_⟩
  · refine List.pairwise_flatMap.2 ⟨fun s inside => ?_, List.nodup_range.imp (by grind)⟩
    refine List.pairwise_map.2
      (.filter _ (List.pairwise_map.2 ((List.pairwise_lt_range' ..).imp_of_mem ?_)))
    intro i j low high order
    rw [List.mem_range'_1] at low high
    have := tidy.sorted (List.mem_range.1 inside) i j low.1 order (by omega)
    simp only [ne_eq, Prod.mk.injEq, N.injective, labelOf, targetOf]
    omega
  · unfold transitions
    generalize q.states = count
    induction count with
    | zero => rfl
    | succ count ih =>
      rw [Nat.fold_succ, ← ih]; simp [List.range_succ, steps, List.countP_eq_length_filter]
  · rintro ⟨s, a, t⟩
    simp only [states, tr_row, steps, List.mem_flatMap, List.mem_map, List.mem_filter,
      List.mem_range]
    have := @N.eq_accept
    constructor
    · grind
    · rintro ⟨⟨x, mem, rfl, rfl⟩, inside, goesOn⟩
      exact ⟨s, inside, x, by grind⟩

end Bisimcert
