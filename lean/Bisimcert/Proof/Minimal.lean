import Bisimcert.Proof.Signature
/-! Bisimilar states share a class in every round, and in the end each class is one state. -/

namespace Bisimcert
open Line
variable {line : Line} {m : Labels} {q : Table} {j k s t : Nat}

/-- The signature of a state in round k + 1. -/
private abbrev Sig (line : Line) (m : Labels) (q : Table) (k s : Nat) : Nat → Prop :=
  line.Signature m q k (line.first k s) s

private theorem coarser (order : j ≤ k) (entry) :
    Sig line m q j s entry ↔
        ∃ fine, Sig line m q k s fine ∧ line.seen m j (line.first j s) fine = entry :=
  ⟨fun ⟨x, move, is⟩ => ⟨_, ⟨x, move, rfl⟩, (seen_seen order).trans is⟩,
    fun ⟨_, ⟨x, move, fine⟩, is⟩ => ⟨x, move, by rw [← is, ← fine, seen_seen order]⟩⟩

/-- s has the signature of t, or can go on silently in its class and has no more than t. -/
private def Like (line : Line) (m : Labels) (q : Table) (k s t : Nat) : Prop :=
  let inert entry := m.silent ∧ entry = key m.tau (line.first (k + 1) s)
  (∀ entry, Sig line m q k s entry → Sig line m q k t entry ∨ inert entry) ∧
  ((∃ entry, Sig line m q k s entry ∧ inert entry) ∨ ∀ entry, Sig line m q k t entry →
    Sig line m q k s entry)

private theorem Like.coarser (like : Like line m q k s (line.first (k + 1) s)) (order : j ≤ k)
    (small : s < 2147483648) : Like line m q j s (line.first (k + 1) s) := by
  have inert (silent : m.silent) := (seen_inside (line := line) (k := j) silent
    (Nat.lt_of_le_of_lt (line.first_le (k + 1) s) small)
    (line.first_finer s (by omega : j ≤ k + 1))).trans
    (congrArg _ (first_first (by omega)))
  simp only [Like, Bisimcert.coarser order, first_first (by omega : j ≤ k + 1)] at like ⊢
  refine ⟨by grind, like.2.imp (fun ⟨fine, has, silent, is⟩ => ?_) (by grind)⟩
  exact ⟨_, ⟨fine, has, rfl⟩, silent, is ▸ inert silent⟩

private structure Checked (line : Line) (m : Labels) (q : Table) : Prop extends Ready line m q where
  parent {s : Nat} : 0 < line.depth s → line.parents.get s = line.first (line.depth s - 1) s
  deep {s : Nat} : 0 < s → s < q.states → 0 < line.depth s
  boundary {s : Nat} : 0 < s → s < q.states → line.boundary m q s

variable (checked : Checked line m q)
include checked

private theorem like_class (inside : s < q.states) : Like line m q k s (line.first (k + 1) s) := by
  induction s using Nat.strongRecOn with | _ s ih
  by_cases cut : line.depth s ≤ k + 1
  · rw [first_self cut]; exact ⟨fun _ => .inl, .inr fun _ => id⟩
  obtain ⟨round, depth⟩ : ∃ round, line.depth s = round + 2 := ⟨line.depth s - 2, by omega⟩
  have positive := (inside_of_depth (line := line) (s := s) (by omega)).1
  have left : line.first (round + 1) s < s := by
    have := line.first_le (round + 1) (s - 1); rw [first_pred (by omega)] at this; omega
  have fine := checked.boundary positive inside
  simp only [boundary, checked.parent (s := s) (by omega), depth, checked.classOf, Bool.and_eq_true]
    at fine
  have like := fine.1.1
  simp [first_first, isLike] at like
  have base : line.first round (line.first (round + 1) s) = line.first round s :=
    first_first (by omega)
  have own : Like line m q round s (line.first (round + 1) s) := by
    simp only [Like, Sig, base]
    refine ⟨fun entry has =>
      ?_, like.2.imp (fun has => ⟨_, (checked.has_iff inside).1 has.2, has.1, rfl⟩) ?_⟩
    · simpa [checked.has_iff (Nat.lt_trans left inside), or_comm]
        using checked.all_sound inside like.1 has (by omega)
    · exact fun all entry has =>
        (checked.has_iff inside).1 (checked.all_sound (by omega) all has (by omega))
  have own := own.coarser (j := k) (by omega) (by have := checked.small; omega)
  have rest := ih _ left (by omega)
  simp only [Like, first_first (by omega : k + 1 ≤ round + 1)] at own rest ⊢
  clear ih fine like
  grind

/-- The rules for a boundary of depth k + 1. -/
private theorem boundary_sound (depth : line.depth s = k + 1) :
    line.rises m q k (line.first k s) (line.first (k + 1) (s - 1)) s ∧
        line.leads m q k (line.first k s) s := by
  obtain ⟨positive, inside⟩ := inside_of_depth (line := line) (s := s) (by omega)
  have fine := checked.boundary positive (checked.states ▸ inside)
  simp only [boundary, checked.parent (s := s) (by omega), depth, checked.classOf, Bool.and_eq_true]
    at fine
  exact ⟨fine.1.2, fine.2⟩

omit checked in
private theorem depth_eq (order : t < s) (cut : line.depth s ≤ k + 1)
    (same : line.first k t = line.first k s) : line.depth s = k + 1 := by
  have := @first_self line k s; have := line.first_le k t; omega

/-- Within a k-class, the signatures of the next finer classes rise. -/
private theorem rising (order : t < s) (inside : s < q.states) (left : line.depth t ≤ k + 1)
    (cut : line.depth s ≤ k + 1) (same : line.first k t = line.first k s) :
    ∃ entry, Sig line m q k s entry ∧ ¬ Sig line m q k t entry ∧
      ∀ higher, entry ≤ higher → Sig line m q k t higher → Sig line m q k s higher := by
  induction s using Nat.strongRecOn with | _ s ih
  have depth := depth_eq order cut same
  have rises := (boundary_sound checked depth).1
  have near : t ≤ line.first (k + 1) (s - 1) := (le_first left).2 (by omega)
  have below := line.first_le (k + 1) (s - 1)
  have base : line.first k (line.first (k + 1) (s - 1)) = line.first k s := by
    rw [first_first (by omega), first_pred (by omega)]
  have flat := line.depth_first (k + 1) (s - 1)
  generalize line.first (k + 1) (s - 1) = x at *
  obtain ⟨entry, has, fine⟩ := checked.any_sound inside rises
  simp only [Bool.and_eq_true, Bool.not_eq_true',
    ← Bool.not_eq_true, checked.has_iff (s := x) (by omega)] at fine
  have over higher (order : entry ≤ higher) has : Sig line m q k s higher :=
    (checked.has_iff inside).1 (checked.all_sound (s := x) (by omega) fine.2 has order)
  obtain rfl | near := Nat.eq_or_lt_of_le near
  · exact ⟨entry, has, by simpa only [Sig, same] using And.intro fine.1 over⟩
  obtain ⟨other, before⟩ := ih x (by omega) near (by omega) flat (same.trans base.symm)
  have lacks := fine.1
  simp only [Sig, base, same] at before over ⊢
  clear ih rises fine
  by_cases entry ≤ other
  · exact ⟨other, by grind⟩
  · exact ⟨entry, by grind⟩

private theorem differs (order : t < s) (inside : s < q.states) (left : line.depth t ≤ k + 1)
    (cut : line.depth s ≤ k + 1) (same : line.first k t = line.first k s) :
    ∃ entry, Sig line m q k s entry ∧ ¬ Sig line m q k t entry ∧
        ¬ (m.silent ∧ entry = key m.tau t) := by
  obtain ⟨entry, has, lacks, -⟩ := rising checked order inside left cut same
  by_cases inert : m.silent ∧ entry = key m.tau t
  case neg => exact ⟨entry, has, lacks, inert⟩
  obtain ⟨silent, rfl⟩ := inert
  have leads := (boundary_sound checked (depth_eq order cut same)).2
  simp only [Line.leads, silent, Bool.not_true, Bool.false_or] at leads
  obtain ⟨entry, has, fine⟩ := checked.any_sound inside
    (checked.all_sound inside leads has (Nat.add_le_add_left (same ▸ first_le ..) _))
  rw [targetOf_key (by have := checked.small; omega)] at fine
  simp only [Bool.and_eq_true, Bool.not_eq_true',
    ← Bool.not_eq_true, checked.has_iff (s := t) (by omega)] at fine
  exact ⟨entry, has, by simpa only [Sig, same] using fine.2, by grind⟩

private theorem quiet_left (N : Names m.tau) (inside : s < q.states)
    (step : Quiet m.toMode (q.lts N) s t) : t ≤ s ∧ key m.tau t ∈ q.row s := by
  obtain ⟨x, mem, label, rfl⟩ := Table.mem_targets.1 (Table.tau_iff.1 step.2)
  have whole : key m.tau (targetOf x) = x := by rw [← label]; exact Nat.div_add_mod ..
  have := (checked.left step.1 inside mem).1
  exact ⟨by unfold key at *; omega, whole.symm ▸ mem⟩

/-- If t is in an earlier class, it has nowhere to go first, and so must answer s at once. -/
private theorem answered (N : Names m.tau) (here : s < q.states) (there : t < q.states)
    (alike : Alike m.toMode (q.lts N) (q.lts N) s t)
    (apart : line.first (k + 1) t < line.first (k + 1) s)
    (coarse : ∀ x y, x < q.states → y < q.states → Alike m.toMode (q.lts N) (q.lts N) x y →
      line.first k x = line.first k y)
    (earlier : ∀ x y, x ≤ s → y ≤ t → x + y < s + t → Alike m.toMode (q.lts N) (q.lts N) x y →
      line.first (k + 1) x = line.first (k + 1) y) (entry) (has : Sig line m q k s entry) :
    Sig line m q k t entry ∨ (m.silent ∧ entry = key m.tau (line.first (k + 1) t)) := by
  have stays {u} (left : u ≤ t) (alike : Alike m.toMode (q.lts N) (q.lts N) s u) : u = t := by
    have := line.first_mono (k + 1) left
    have := (earlier s u (Nat.le_refl s) left · alike)
    omega
  have base := coarse s t here there alike
  have small := checked.small
  obtain ⟨x, ⟨mem, noLoop⟩ | ⟨silent, loop, rfl⟩, rfl⟩ := has
  case inr =>
    have step : Quiet m.toMode (q.lts N) s s := ⟨silent, Table.tr_row.2
      ⟨_, loop, by rw [labelOf_key (by omega), N.silent], targetOf_key (by omega)⟩⟩
    obtain ⟨_, u, rfl, step, alike⟩ := alike.diverges (set := (s = ·))
      ((checked.left silent here loop).2 rfl) rfl fun _ same => ⟨s, same ▸ step, rfl⟩
    obtain ⟨left, loop⟩ := quiet_left checked N there step
    exact .inl ⟨_, .inr ⟨silent, stays left alike ▸ loop, rfl⟩, by rw [base]⟩
  have step : (q.lts N).Tr s _ _ := Table.tr_row.2 ⟨x, mem, rfl, rfl⟩
  have whole (x) : key (labelOf x) (targetOf x) = x := Nat.div_add_mod ..
  have lower (hides : m.toMode.Hides (N.action (labelOf x))) : targetOf x < s := by
    have := (quiet_left checked N here ⟨hides.1, hides.2 ▸ step⟩).1
    have := whole x; have := N.eq_tau.1 hides.2; have := hides.1
    grind
  have inert (hides : m.toMode.Hides (N.action (labelOf x)))
    (alike : Alike m.toMode (q.lts N) (q.lts N) (targetOf x) t) :
      m.silent ∧ line.seen m k (line.first k s) x = key m.tau (line.first (k + 1) t) := by
    have lower := lower hides
    have same := earlier _ t (by omega) (by omega) (by omega) alike
    rw [← whole x, N.eq_tau.1 hides.2, seen_inside hides.1 targetOf_lt, same]
    · exact ⟨hides.1, rfl⟩
    · rw [base, ← coarse _ t (by omega) there alike]; exact first_le ..
  obtain ⟨u, path, related, last⟩ := Alike.answers.step alike step
  cases stays (path.keeps (set := (· ≤ t)) (Nat.le_refl t) fun x y left step =>
    Nat.le_trans (quiet_left checked N (by omega) step).1 left) related
  obtain ⟨hides, alike⟩ | ⟨_, answer, alike⟩ := last
  · exact .inr (inert hides alike)
  obtain ⟨y, found, label, rfl⟩ := Table.tr_row.1 answer
  replace label := N.injective.1 label
  by_cases loop : m.silent ∧ y = key m.tau t
  · obtain ⟨silent, rfl⟩ := loop
    rw [labelOf_key (by omega)] at label
    rw [targetOf_key (by omega)] at alike
    exact .inr (inert ⟨silent, label ▸ N.silent⟩ alike)
  refine .inl ⟨y, .inl ⟨found, loop⟩, ?_⟩
  have ours := checked.targets here mem
  have theirs := checked.targets there found
  rw [seen, seen, label, base]
  congr 1
  rw [label] at theirs
  by_cases accepts : labelOf x = 0
  · rw [if_pos accepts] at ours theirs; rw [ours, theirs]
  rw [if_neg accepts] at ours theirs
  have same := coarse _ _ ours theirs alike
  by_cases hides : m.hides (labelOf x)
  case neg => simp [view, hides, same]
  have inside : line.first k t ≤ targetOf x ↔ line.first k t ≤ targetOf y := by
    rw [← le_first (s := targetOf x) (line.depth_first k t), same, le_first (line.depth_first k t)]
  have hidden : m.toMode.Hides _ := N.hides.2 hides
  have := lower hidden
  have := (quiet_left checked N there ⟨hidden.1, hidden.2 ▸ answer⟩).1
  have finer := earlier _ _ (by omega) this (by omega) alike
  simp only [view, inside]
  split <;> simp only [*]

private theorem same_class (N : Names m.tau) (k s t) (here : s < q.states) (there : t < q.states)
    (alike : Alike m.toMode (q.lts N) (q.lts N) s t) : line.first k s = line.first k t := by
  induction k generalizing s t with
  | zero =>
    have zero x (inside : x < q.states) : line.first 0 x = 0 := by
      have := line.depth_first 0 x;
        have := line.first_le 0 x; have := @checked.deep (line.first 0 x); omega
    rw [zero s here, zero t there]
  | succ k coarse =>
    induction sum : s + t using Nat.strongRecOn generalizing s t with | _ total ih
    suffices ordered : ∀ s t, s + t = total → s < q.states → t < q.states →
      Alike m.toMode (q.lts N) (q.lts N) s t →
        ¬ line.first (k + 1) t < line.first (k + 1) s by
      have := ordered s t sum here there alike
      have := ordered t s (by omega) there here alike.symm
      omega
    intro s t sum here there alike apart
    have answered := answered checked N here there alike apart coarse fun x y _ _ _ alike =>
      ih (x + y) (by omega) x y (by omega) (by omega) alike rfl
    obtain ⟨entry, has, lacks, other⟩ :=
      differs checked apart (Nat.lt_of_le_of_lt (first_le ..) here)
      (depth_first ..) (depth_first ..)
        (by simpa [first_first] using (coarse s t here there alike).symm)
    obtain ⟨_, inert, silent, rfl⟩ | bottom := (like_class checked (k := k) here).2
    · have before : t < line.first (k + 1) s := by
        have := @le_first line (k + 1) t _ (line.depth_first (k + 1) s); omega
      obtain ⟨x, move, is⟩ | ⟨-, is⟩ := answered _ inert
      · have := is ▸ seen_le (line := line) (m := m) (k := k) (base := line.first k t) (x := x)
        obtain ⟨mem, -⟩ | ⟨-, -, rfl⟩ := move
        · have := (checked.left silent there mem).1; unfold key at *; omega
        · have := checked.small;
            have : 0 ≠ m.tau := fun zero => nomatch N.accept.symm.trans (N.eq_tau.2 zero)
          unfold key at *; omega
      · unfold key at is; omega
    · have := (like_class checked (k := k) there).1 entry
      have := answered entry (bottom entry has)
      clear ih coarse answered bottom
      grind

omit checked in
theorem Line.check_sound {m : Mode} {tau} (N : Names tau) (done : line.check ⟨m, tau⟩ q = .ok ())
    (here : s < q.states) (there : t < q.states) (alike : Alike m (q.lts N) (q.lts N) s t) :
    s = t := by
  simp only [check, bind_ok, ensure_ok, exists_unit, Bool.and_eq_true, beq_iff_eq, allIn_iff,
    allOf_iff] at done
  obtain ⟨⟨states, pointers⟩, tidy, left, boundaries⟩ := done
  have classOf := classOf_eq (line := line) (states ▸ pointers)
  simp only [Line.pointers, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq, and_assoc, classOf]
    at pointers
  have checked : Checked line ⟨m, tau⟩ q := {
    Table.isTidy_sound tidy with
    states, classOf
    left := fun {s step} silent inside mem => by
      obtain ⟨i, low, high, rfl⟩ := Table.mem_row.1 mem
      simp [Table.goesLeft, show m.silent from silent] at left
      have := left s inside i low high
      simp only [key] at this ⊢
      clear pointers boundaries left
      grind
    parent := fun {s} deep => by
      obtain ⟨positive, inside⟩ := inside_of_depth deep
      rw [← (pointers s positive (states ▸ inside)).2.2.2.2.1, first_pred (by omega)]
    deep := fun positive inside => (pointers _ positive inside).1
    boundary := boundaries _ }
  have := same_class checked N (max (line.depth s) (line.depth t)) s t here there alike
  rwa [first_self (by omega), first_self (by omega)] at this

end Bisimcert
