import Bisimcert.Check.Minimal
import Bisimcert.Proof.Saturate
/-! The classes of a line, and how a round sees a step. -/

namespace Bisimcert.Line
variable {line : Line} {m : Labels} {j k s t base x y : Nat}

/-- The first state of a k-class. -/
def first (line : Line) (k : Nat) : Nat → Nat
  | 0 => 0
  | s + 1 => if line.depth (s + 1) ≤ k then s + 1 else line.first k s

theorem first_le (line : Line) (k s) : line.first k s ≤ s := by
  fun_induction first <;> omega

theorem depth_first (line : Line) (k s) : line.depth (line.first k s) ≤ k := by
  fun_induction first <;> first | assumption | simp [depth]

theorem le_first (cut : line.depth t ≤ k) : t ≤ line.first k s ↔ t ≤ s := by
  fun_induction first <;> grind

theorem first_self (cut : line.depth s ≤ k) : line.first k s = s :=
  Nat.le_antisymm (first_le ..) ((le_first cut).2 (Nat.le_refl _))

theorem first_mono (line : Line) (k) (order : s ≤ t) : line.first k s ≤ line.first k t :=
  (le_first (depth_first ..)).2 (Nat.le_trans (first_le ..) order)

theorem first_finer (line : Line) (s) (order : j ≤ k) : line.first j s ≤ line.first k s :=
  (le_first (Nat.le_trans (depth_first ..) order)).2 (first_le ..)

theorem first_first (order : j ≤ k) : line.first j (line.first k s) = line.first j s :=
  Nat.le_antisymm (first_mono _ _ (first_le ..))
    ((le_first (depth_first ..)).2 (first_finer _ _ order))

theorem first_pred (deep : k < line.depth s) : line.first k (s - 1) = line.first k s := by
  cases s <;> simp [first, Nat.not_le.2 deep]

theorem inside_of_depth (deep : 0 < line.depth s) : 0 < s ∧ s < line.states := by
  unfold depth at deep; grind

theorem classOf_eq (fine : ∀ s, 1 ≤ s → s < line.states → line.pointers s) (s) :
    ∀ k, line.classOf k s = line.first k s := by
  induction s using Nat.strongRecOn with | _ s ih
  intro k
  rw [classOf]
  split
  · exact (first_self ‹_›).symm
  obtain ⟨positive, inside⟩ := inside_of_depth (line := line) (s := s) (by omega)
  have pointers := fine s positive inside
  simp only [Line.pointers, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq, and_assoc] at pointers
  obtain ⟨deep, parentLeft, jumpLeft, -, parent, jump⟩ := pointers
  rw [ih _ (by omega), first_pred (by omega)] at parent
  rw [ih _ parentLeft] at jump
  have up : line.first k (line.parents.get s) = line.first k s := by
    rw [← parent, first_first (by omega)]
  by_cases far : k ≤ line.depth (line.jumps.get s)
  · simp only [if_pos far, if_pos jumpLeft, ih _ jumpLeft]
    rw [← jump, first_first far, up]
  · simp only [if_neg far, if_pos parentLeft, ih _ parentLeft, up]

/-- The class up to which a target is seen. -/
def view (line : Line) (isSilent : Bool) (k base target : Nat) : Nat :=
  line.first (if isSilent ∧ base ≤ target then k + 1 else k) target

theorem view_le {isSilent} : line.view isSilent k base x ≤ x := first_le ..

theorem view_mono {isSilent} (order : x ≤ y) :
    line.view isSilent k base x ≤ line.view isSilent k base y :=
  Nat.le_trans (first_mono _ _ order) (first_finer _ _ (by grind))

theorem view_view {isSilent} (order : j ≤ k) :
    line.view isSilent j (line.first j s) (line.view isSilent k (line.first k s) x) =
      line.view isSilent j (line.first j s) x := by
  have inside (round) (finer : j ≤ round) : line.first j s ≤ line.first round x ↔
      line.first j s ≤ x :=
    le_first (Nat.le_trans (depth_first ..) finer)
  unfold view
  simp only [inside (if isSilent ∧ line.first k s ≤ x then k + 1 else k) (by grind)]
  exact first_first (by by_cases j = k <;> grind)

/-- `see`, with the classes as they are defined. -/
def seen (line : Line) (m : Labels) (k base step : Nat) : Nat :=
  key (labelOf step) (line.view (m.hides (labelOf step)) k base (targetOf step))

theorem labelOf_seen : labelOf (line.seen m k base x) = labelOf x :=
  labelOf_key (Nat.lt_of_le_of_lt view_le targetOf_lt)

theorem targetOf_seen :
    targetOf (line.seen m k base x) = line.view (m.hides (labelOf x)) k base (targetOf x) :=
  targetOf_key (Nat.lt_of_le_of_lt view_le targetOf_lt)

theorem seen_le : line.seen m k base x ≤ x := by
  have := @view_le line k base (targetOf x) (m.hides (labelOf x))
  unfold seen key labelOf targetOf at *; omega

theorem seen_mono (order : x ≤ y) : line.seen m k base x ≤ line.seen m k base y := by
  by_cases same : labelOf x = labelOf y
  · have : targetOf x ≤ targetOf y := by unfold labelOf targetOf at *; omega
    simp only [seen, key, same]
    exact Nat.add_le_add_left (view_mono this) _
  · refine Nat.le_trans seen_le ?_
    unfold seen key labelOf at *; omega

theorem seen_seen (order : j ≤ k) :
    line.seen m j (line.first j s) (line.seen m k (line.first k s) x) =
        line.seen m j (line.first j s) x := by
  rw [seen, labelOf_seen, targetOf_seen, view_view order, seen]

theorem seen_inside (silent : m.silent) (small : x < 2147483648) (inside : base ≤ x) :
    line.seen m k base (key m.tau x) = key m.tau (line.first (k + 1) x) := by
  simp [seen, view, labelOf_key small, targetOf_key small, Labels.hides, silent, inside]

end Bisimcert.Line
