import Bisimcert.Proof.Line
/-! The searches in a sorted row decide what is in a signature. -/

namespace Bisimcert
variable {line : Line} {m : Labels} {q : Table} {k s t u x entry low high : Nat}

def Table.Sorted (q : Table) (low high : Nat) : Prop :=
  ∀ i j, low ≤ i → i < j → j < high → q.keyAt i < q.keyAt j

theorem Table.search_sound (sorted : q.Sorted low high) (bound) :
    low ≤ q.search bound low high ∧
    ∀ i, low ≤ i → i < high → (q.search bound low high ≤ i ↔ bound ≤ q.keyAt i) := by
  fun_induction search with
  | case1 low high _ middle _ ih =>
    obtain ⟨_, ih⟩ := ih fun i j _ _ _ => sorted i j (by omega) ‹_› ‹_›
    exact ⟨by omega, fun i => by have := sorted i middle; have := ih i; grind⟩
  | case2 low high _ middle _ ih =>
    obtain ⟨_, ih⟩ := ih fun i j _ _ _ => sorted i j ‹_› ‹_› (by omega)
    have below low high : q.search bound low high ≤ max low high := by
      fun_induction q.search bound low high <;> omega
    have := below low middle
    exact ⟨by omega, fun i => by have := sorted middle i; have := ih i; grind⟩
  | case3 => exact ⟨Nat.le_refl _, by omega⟩

structure Table.Tidy (q : Table) : Prop where
  small : q.states + 1 < 2147483648
  sorted {s : Nat} : s < q.states → q.Sorted (q.low s) (q.high s)
  targets {s step : Nat} : s < q.states → step ∈ q.row s →
    if labelOf step = 0 then targetOf step = q.states else targetOf step < q.states

theorem Table.isTidy_sound (fine : q.isTidy) : q.Tidy := by
  simp only [isTidy, Bool.and_eq_true, decide_eq_true_eq, allIn_iff] at fine
  refine ⟨fine.1, fun {s} inside i j low => ?_, fun {s step} inside mem => ?_⟩
  · induction j with
    | zero => omega
    | succ j ih => have := fine.2 s (by omega) inside (j + 1); by_cases i = j <;> grind
  · obtain ⟨i, low, high, rfl⟩ := mem_row.1 mem
    simpa using (fine.2 s (by omega) inside i low high).2

/-- What the quick rules have confirmed. -/
structure Ready (line : Line) (m : Labels) (q : Table) : Prop extends q.Tidy where
  states : line.states = q.states
  classOf (s k : Nat) : line.classOf k s = line.first k s
  left {s step : Nat} : m.silent → s < q.states → step ∈ q.row s →
    step ≤ key m.tau s ∧ (step = key m.tau s → m.divergence)

/-- A step, or the entry that stands for a silent loop. -/
def Move (m : Labels) (q : Table) (s x : Nat) : Prop :=
  (x ∈ q.row s ∧ ¬ (m.silent ∧ x = key m.tau s)) ∨
    (m.silent ∧ key m.tau s ∈ q.row s ∧ x = q.states + 1)

def Line.Signature (line : Line) (m : Labels) (q : Table) (k base s entry : Nat) : Prop :=
  ∃ x, Move m q s x ∧ line.seen m k base x = entry

namespace Ready
open Line
variable (ready : Ready line m q)
include ready

theorem see_eq {base} : line.see m k base x = line.seen m k base x := by
  simp [see, seen, view, ready.classOf]

theorem seen_divergence {base} : line.seen m k base (q.states + 1) = q.states + 1 := by
  have small := ready.small
  have flat : line.depth (q.states + 1) = 0 := by simp [depth, ready.states]; omega
  rw [seen, show labelOf (q.states + 1) = 0 from Nat.div_eq_of_lt small,
    show targetOf (q.states + 1) = q.states + 1 from Nat.mod_eq_of_lt small, view,
      first_self (by omega)]
  simp [key]

theorem move_iff (inside : s < q.states) : Move m q s x ↔
    (∃ i, q.low s ≤ i ∧ i < top m q s ∧ q.keyAt i = x) ∨ (loops m q s ∧ x = q.states + 1) := by
  have last i (silent : m.silent) (low : q.low s ≤ i) (high : i < q.high s)
    (loop : q.keyAt i = key m.tau s) :
      i = q.high s - 1 := by
    have := ready.sorted inside i (q.high s - 1)
    have := (ready.left silent inside (Table.mem_row.2 ⟨q.high s - 1, by omega, by omega, rfl⟩)).1
    omega
  have loop : loops m q s ↔ m.silent ∧ key m.tau s ∈ q.row s := by
    simp only [loops, Table.mem_row, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq]
    exact ⟨fun is => ⟨is.1.1, q.high s - 1, by omega⟩, by grind⟩
  rw [Move, loop, and_assoc, Table.mem_row]
  refine or_congr_left ?_
  simp only [top, loops]
  grind

theorem sorted_top (inside : s < q.states) : q.Sorted (q.low s) (top m q s) :=
  fun i j low order high => ready.sorted inside i j low order (by unfold top at high; grind)

theorem signature_iff {base} (inside : s < q.states) : line.Signature m q k base s entry ↔
    (∃ i, q.low s ≤ i ∧ i < top m q s ∧ line.seen m k base (q.keyAt i) = entry) ∨
    (loops m q s ∧ entry = q.states + 1) := by
  have := ready.seen_divergence (k := k) (base := base)
  simp only [Signature, ready.move_iff inside]
  constructor
  · grind
  · rintro (⟨i, low, high, is⟩ | ⟨loop, rfl⟩)
    · exact ⟨_, .inl ⟨i, low, high, rfl⟩, is⟩
    · exact ⟨_, .inr ⟨loop, rfl⟩, this⟩

omit ready in
/-- The steps that are seen alike are neighbours. -/
theorem seen_between {y} (low : line.seen m k (line.first k u) y ≤ x) (high : x ≤ y) :
    line.seen m k (line.first k u) x = line.seen m k (line.first k u) y :=
  Nat.le_antisymm (seen_mono high)
    (seen_seen (Nat.le_refl k) ▸ seen_mono (line := line) (m := m) low)

theorem has_iff (inside : s < q.states) :
    line.has m q k (line.first k u) s entry ↔ line.Signature m q k (line.first k u) s entry := by
  obtain ⟨within, place⟩ := q.search_sound (ready.sorted_top inside) entry
  simp only [ready.signature_iff inside, has, ready.see_eq, divergence, Bool.or_eq_true,
    Bool.and_eq_true,
    decide_eq_true_eq, beq_iff_eq]
  refine or_congr ⟨fun found => ⟨_, within, found⟩, ?_⟩ and_comm
  rintro ⟨i, low, high, is⟩
  have before := (place i low high).2 (is ▸ seen_le)
  have above := (place _ within (by omega)).1 (Nat.le_refl _)
  have := ready.sorted_top inside _ i within
  exact ⟨by omega, (seen_between (is ▸ above) (by grind)).trans is⟩

theorem allSteps_sound {holds floor} (sorted : q.Sorted low high)
    (fine : line.allSteps m q k (line.first k u) holds floor low high) (i) (above : low ≤ i)
    (below : i < high)
    (counts : floor ≤ line.seen m k (line.first k u) (q.keyAt i)) :
    holds (line.seen m k (line.first k u) (q.keyAt i)) := by
  induction high using Nat.strongRecOn with | _ high ih
  have under : q.keyAt i ≤ q.keyAt (high - 1) := by have := sorted i (high - 1); grind
  have := @seen_le line m k (line.first k u) (q.keyAt i)
  rw [allSteps, if_pos (by simp; omega), ready.see_eq] at fine
  extract_lets entry next at fine
  simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at fine
  obtain ⟨here, rest⟩ := fine
  split at rest <;> try contradiction
  by_cases later : i < next
  · exact ih next ‹_› (fun i j _ _ _ => sorted i j ‹_› ‹_› (by omega)) rest later
  have reaches : entry ≤ q.keyAt i := by
    by_cases last : i = high - 1
    · exact last ▸ seen_le
    · exact ((q.search_sound (low := low) (high := high - 1)
        (fun i j _ _ _ => sorted i j ‹_› ‹_› (by omega))
        entry).2 i above (by omega)).1 (by grind)
  rw [seen_between reaches under] at counts ⊢
  exact here.resolve_left (Nat.not_lt.2 counts)

theorem all_sound {holds floor} (inside : s < q.states)
    (fine : line.all m q k (line.first k u) s floor holds)
    (has : line.Signature m q k (line.first k u) s entry) (counts : floor ≤ entry) :
    holds entry := by
  simp only [all, Bool.and_eq_true] at fine
  obtain ⟨i, low, high, rfl⟩ | ⟨loop, rfl⟩ := (ready.signature_iff inside).1 has
  · exact ready.allSteps_sound (ready.sorted_top inside) fine.1 i low high counts
  · simpa [loop, divergence, Nat.not_lt.2 counts] using fine.2

theorem any_sound {holds base} (inside : s < q.states) (fine : line.any m q k base s holds) :
    ∃ entry, line.Signature m q k base s entry ∧ holds entry := by
  simp only [any, Bool.or_eq_true, Bool.and_eq_true, anyIn_iff, ready.see_eq,
    ready.signature_iff inside] at fine ⊢
  obtain ⟨i, low, high, is⟩ | ⟨loop, is⟩ := fine
  · exact ⟨_, .inl ⟨i, low, high, rfl⟩, is⟩
  · exact ⟨_, .inr ⟨loop, rfl⟩, is⟩

end Ready
end Bisimcert
