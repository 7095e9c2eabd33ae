import Bisimcert.Spec.Claim
/-! A file has at most one meaning. -/

namespace Bisimcert.Aut

/-- A text has one longest prefix that passes a test. -/
private theorem split_unique {passes : UInt8 → Bool} {x y r s : Bytes} (same : x ++ r = y ++ s)
    (one : x.all passes) (other : y.all passes) (stops : r.head?.all (!passes ·))
    (too : s.head?.all (!passes ·)) :
    x = y ∧ r = s := by
  induction x generalizing y <;> cases y <;> grind

private theorem blank_or_digit {b : UInt8} : ¬ (isBlank b ∧ isDigit b) := by
  simp only [isBlank, Bool.or_eq_true, beq_iff_eq]
  rintro ⟨(rfl | rfl) | rfl, digit⟩ <;> revert digit <;> decide

private theorem Numeral.all {x n} (numeral : Numeral x n) : x.all fun b =>
    isBlank b || isDigit b := by
  obtain ⟨_, _, _, rfl, _⟩ := numeral
  grind

private theorem Numeral.unique {x n m} (one : Numeral x n) (other : Numeral x m) : n = m := by
  have digits {before digits after : Bytes} (one : before.all isBlank) (middle : digits.all isDigit)
    (other : after.all isBlank) :
      (before ++ digits ++ after).filter isDigit = digits := by
    have none {blanks : Bytes} (all : blanks.all isBlank) : blanks.filter isDigit = [] :=
      List.filter_eq_nil_iff.2 fun b mem digit =>
        blank_or_digit ⟨List.all_eq_true.1 all b mem, digit⟩
    simp only [List.filter_append, none one, none other,
      List.filter_eq_self.2 (List.all_eq_true.1 middle)]
    simp
  obtain ⟨_, _, _, rfl, before, -, middle, after, rfl⟩ := one
  obtain ⟨_, _, _, same, before', -, middle', after', rfl⟩ := other
  rw [← digits before middle after, same, digits before' middle' after']

/-- A numeral ends at a comma or a bracket. -/
private theorem Numeral.split {x y n m} {r s : Bytes} {c : UInt8} (one : Numeral x n)
    (other : Numeral y m)
    (same : x ++ c :: r = y ++ c :: s) (stops : (isBlank c || isDigit c) = false) :
    n = m ∧ r = s := by
  obtain ⟨rfl, rest⟩ :=
    split_unique same one.all other.all (by simpa using stops) (by simpa using stops)
  exact ⟨one.unique other, (List.cons.inj rest).2⟩

/-- A label ends at the last comma of its line. -/
private theorem label_unique {y y' z z' r r' : Bytes} {n n'} (one : Numeral z n)
    (other : Numeral z' n') (ends : EndsLine r) (ends' : EndsLine r') (line : y.all (!isLineEnd ·))
    (line' : y'.all (!isLineEnd ·))
    (same : y ++ byte ',' :: (z ++ byte ')' :: r) = y' ++ byte ',' :: (z' ++ byte ')' :: r')) :
    y = y' := by
  have last {z r n} (numeral : Numeral z n) (ends : EndsLine r) (y : Bytes) {more}
    (line : y.all (!isLineEnd ·)) :
      z ++ byte ')' :: r ≠ y ++ byte ',' :: more := by
    have all := numeral.all
    clear numeral same
    induction z generalizing y with
    | cons b z ih =>
      have : (isBlank (byte ',') || isDigit (byte ',')) = false := by decide
      cases y <;> grind
    | nil =>
      have : byte ')' ≠ byte ',' ∧ isBlank (byte ',') = false ∧ isLineEnd (byte ',') = false := by
        decide
      suffices ∀ y : Bytes, y.all (!isLineEnd ·) → ¬ EndsLine (y ++ byte ',' :: more) by
        cases y <;> grind
      intro y
      induction y with
      | nil => simp [EndsLine, this]
      | cons b y ih => by_cases blank : isBlank b <;> simp_all [EndsLine]
  induction y generalizing y' with
  | nil => cases y' with
    | nil => rfl
    | cons b y' => exact (last one ends y' (by grind) (List.cons.inj same).2).elim
  | cons b y ih => cases y' with
    | nil => exact (last other ends' y (by grind) (List.cons.inj same).2.symm).elim
    | cons b' y' =>
      rw [(List.cons.inj same).1, ih (y' := y') (by grind) (by grind) (List.cons.inj same).2]

private theorem Lines.unique {x y steps others} (one : Lines x steps) (other : Lines y others)
    (same : x = y) : steps = others := by
  induction one generalizing y others with
  | done => cases other <;> first | rfl | cases same
  | space space _ ih =>
    cases other with
    | done => cases same
    | space _ rest => exact ih rest (List.cons.inj same).2
    | step => rw [(List.cons.inj same).1] at space; cases space
  | step source line label target ends _ ih =>
    cases other with
    | done => cases same
    | space space => rw [← (List.cons.inj same).1] at space; cases space
    | step source' line' label' target' ends' rest =>
      obtain ⟨rfl, more⟩ := source.split source' (List.cons.inj same).2 rfl
      cases label_unique target target' ends ends' line line' more
      obtain ⟨rfl, more⟩ :=
        target.split target' (List.cons.inj (List.append_cancel_left more)).2 rfl
      cases label.symm.trans label'
      rw [ih rest more]

theorem Denotes.unique {text one other} (first : Denotes text one) (second : Denotes text other) :
    one = other := by
  obtain ⟨_, _, _, _, _, _, _, rfl, spaces, blanks, start, count, states, -, body⟩ := first
  obtain ⟨_, _, _, _, _, _, _, same, spaces', blanks', start', count', states', -, body'⟩ := second
  have header := (split_unique same spaces spaces' rfl rfl).2
  simp only [List.cons.injEq, true_and] at header
  obtain ⟨starts, more⟩ :=
    start.split start' (List.cons.inj (split_unique header blanks blanks' rfl rfl).2).2 rfl
  have steps := body.unique body' (states.split states' (count.split count' more rfl).2 rfl).2
  cases one; cases other; simp_all

end Aut

theorem Subject.Means.unique {subject : Subject} {g h s t} (one : subject.Means g s)
    (other : subject.Means h t) : g = h ∧ s = t := by
  obtain ⟨text, _, decoded, denotes, rfl, rfl⟩ := one
  obtain ⟨_, _, decoded', denotes', rfl, rfl⟩ := other
  cases decoded.symm.trans decoded'
  simp [denotes.unique denotes']

end Bisimcert
