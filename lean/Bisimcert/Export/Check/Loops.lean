import Bisimcert.Export.Check.Net
import Bisimcert.Export.Laws.Loops
/-! Confirms LEE by a sequence of eliminations, and refutes it by states that are stuck. -/
namespace Bisimcert.Export.Check
noncomputable section
variable {A : Alphabet} {n : Net} {start : Nat}

def edges (n : Net) (s : Nat) : List (Nat × Nat) := (n.row s).filter (!·.1.beq 1)

@[simp] theorem mem_edges {s c t} : (c, t) ∈ edges n s ↔ (c, t) ∈ n.row s ∧ c ≠ 1 := by
  simp [edges, Bool.eq_false_iff]

/-- Each state but 0 and the start has a step to it from its `parent`, which is less deep. -/
def reaches (n : Net) (start : Nat) (parent depth : Nat → Nat) : Bool := allBelow n.size fun s =>
  s.beq 0 || s.beq start || (depth (parent s)).blt (depth s) && (edges n (parent s)).any (·.2.beq s)

def Live (A : Alphabet) (n : Net) : Steps Nat := fun s a t => ∃ c, (c, t) ∈ edges n s ∧ A.act c = a

theorem lee_iff {p : Process} {parent depth} (shape : SameShape p (n.process A start))
    (ok : (n.row 0).isEmpty && reaches n start parent depth) :
    (LEE p ↔ Eliminable (n.offers · 1) start (Live A n)) ∧
      ∀ s e, e ∈ n.row s → Star (Edge (Live A n)) start s := by
  simp only [reaches, Bool.and_eq_true, allBelow_iff, Bool.or_eq_true, Nat.beq_eq, Nat.blt_eq,
    List.any_eq_true, List.isEmpty_iff] at ok
  have reached s e (h : e ∈ n.row s) : Star (Edge (Live A n)) start s := by
    induction s using (measure depth).wf.induction generalizing e with | _ s ih
    obtain (rfl | rfl) | ⟨less, ⟨c, t⟩, step, same⟩ := ok.2 s (Net.source_lt h)
    · simp [ok.1] at h
    · exact .refl
    · exact (ih _ less _ (mem_edges.1 step).1).tail ⟨_, c, same ▸ step, rfl⟩
  refine ⟨Iff.trans ⟨shape.lee, shape.symm.lee⟩ ?_, reached⟩
  have accepts : (fun s => (n.lts A).Offers s .accept) = fun s => n.offers s 1 = true :=
    funext fun s => propext (A.accept ▸ Net.offers_iff.symm)
  have steps : (fun s a t => (n.lts A).Reachable start s ∧ a ≠ .accept ∧
    (n.lts A).Tr s a t) = Live A n := by
    ext s a t
    refine ⟨fun ⟨_, other, c, step, act⟩ => ⟨c,
      by simpa [step, ← act] using other, act⟩, fun ⟨c, step, act⟩ => ?_⟩
    have ⟨step, other⟩ := mem_edges.1 step
    refine ⟨(reached s _ step).mono ?_, by simpa [← act], c, step, act⟩
    exact fun _ _ ⟨_, c, step, _⟩ => ⟨A.act c, by simpa [and_comm] using step⟩
  rw [← accepts, ← steps]; rfl

/-- The entries that elimination `k` removes have the level `k`, from 1 on. The others have 0. -/
structure Eliminations where
  count : Nat
  level : (s c t : Nat) → Nat
  /-- It falls along the steps of level 0. -/
  height : Nat → Nat
  (head inside : Nat → Nat)
  /-- The states of a way round the loop, after its head. -/
  round : Nat → List Nat

def levelIn (n : Net) (levels : Nat → List Nat) (s c t : Nat) : Nat :=
  force s fun s => force c fun c => force t fun t =>
    once ((levels s).getD ((n.row s).findIdx fun e => e.2.beq t && e.1.beq c) 0)

namespace Eliminations
variable (E : Eliminations) (n)

def leads (v : Nat) : (level s : Nat) → List Nat → Bool
  | k, s, [] => (edges n s).any fun e => e.2.beq v && (E.level s e.1 e.2).beq k
  | k, s, t :: rest =>
    !t.beq v && (edges n s).any (fun e => e.2.beq t && (E.level s e.1 e.2).beq k) &&
      leads v 0 t rest

def isLoop (k : Nat) : Bool := force k fun k =>
  let stays (t : Nat) := t.beq (E.head k) || mem t (E.inside k)
  E.leads n (E.head k) k (E.head k) (E.round k) &&
  (edges n (E.head k)).all (fun e => !(E.level (E.head k) e.1 e.2).beq k || stays e.2) &&
  (members n.size (E.inside k)).all fun w => !n.offers w 1 && (edges n w).all fun e =>
    (E.level w e.1 e.2).blt k && (Nat.blt 0 (E.level w e.1 e.2) || stays e.2)

def check : Bool :=
  allBelow E.count (fun k => E.isLoop n k.succ) && allBelow n.size fun s => (edges n s).all fun e =>
    force (E.level s e.1 e.2) fun k => e.2.blt n.size &&
      bif k.beq 0 then (E.height e.2).blt (E.height s) else k.ble E.count && (E.head k).beq s

def Left (A : Alphabet) (k : Nat) : Steps Nat := fun s a t =>
  ∃ c, (c, t) ∈ edges n s ∧ A.act c = a ∧ (E.level s c t = 0 ∨ k < E.level s c t)

variable {E n}

theorem sound (ok : E.check n) : Eliminable (n.offers · 1) start (Live A n) := by
  simp only [check, Bool.and_eq_true, allBelow_iff, List.all_eq_true, force_eq, Nat.blt_eq] at ok
  have each {s c t} (step : (c, t) ∈ edges n s) : t < n.size ∧
      (E.level s c t = 0 → E.height t < E.height s) ∧
      (E.level s c t ≠ 0 → E.level s c t ≤ E.count ∧ E.head (E.level s c t) = s) := by
    have := ok.2 s (Net.source_lt (mem_edges.1 step).1) _ step
    simp only [Bool.cond_eq_ite, Nat.beq_eq] at this
    split at this <;> simp only [Bool.and_eq_true, Nat.blt_eq, Nat.ble_eq, Nat.beq_eq] at this <;>
      grind
  have finite {step : Nat → Nat → Prop} (set : Nat → Prop) {s} (here : set s)
      (falls : ∀ s t, set s → step s t → set t ∧ E.height t < E.height s) : ¬ Endless step s := by
    induction s using (measure E.height).wf.induction with | _ s ih
    exact fun endless => endless.next.elim fun t h => (falls s t here h.1).elim fun there less =>
      ih t less there h.2
  rw [show Live A n = E.Left n A 0 by ext; simp only [Live, Left]; grind]
  suffices ∀ todo k, k + todo = E.count → Eliminable (n.offers · 1) start (E.Left n A k) from
    this _ 0 (Nat.zero_add _)
  intro todo
  induction todo with
  | zero =>
    refine fun k last => .done (finite (fun _ => True) trivial fun s t _ ⟨_, c, step, _, _⟩ =>
      ⟨trivial, ?_⟩)
    have := each step; grind
  | succ todo ih =>
    intro k sum
    have loop := ok.1 k (by omega)
    simp only [isLoop, force_eq, Bool.and_eq_true, List.all_eq_true, Bool.or_eq_true, Nat.beq_eq,
      Nat.blt_eq,
      mem_members, Bool.not_eq_true', Bool.eq_false_iff, ne_eq, Nat.succ_eq_add_one] at loop
    obtain ⟨⟨round, entries⟩, inner⟩ := loop
    generalize heads : E.head (k + 1) = v at *
    let entry a t := ∃ c, (c, t) ∈ edges n v ∧ A.act c = a ∧ E.level v c t = k + 1
    let set w := w < n.size ∧ mem w (E.inside (k + 1))
    have falls s t (here : set s) : Edge (E.Left n A k) s t ∧ t ≠ v → set t ∧
      E.height t < E.height s := by
      rintro ⟨⟨_, c, step, -, left⟩, other⟩
      have := each step; have := (inner s here).2 _ step
      simp only [set]; grind
    have within {w} (inside : Inside (E.Left n A k) v entry w) : set w := by
      induction inside with
      | entered h other =>
        obtain ⟨c, step, -, level⟩ := h
        exact ⟨(each step).1, by have := entries _ step; grind⟩
      | continued _ edge other ih => exact (falls _ _ ih ⟨edge, other⟩).1
    have returns (l : List Nat) {w} (inside : Inside (E.Left n A k) v entry w)
      (h : E.leads n v 0 w l) :
        ∃ w, Inside (E.Left n A k) v entry w ∧ Edge (E.Left n A k) w v := by
      induction l generalizing w <;>
        simp only [leads, List.any_eq_true, Bool.and_eq_true, Nat.beq_eq, Bool.not_eq_true',
          Bool.eq_false_iff, ne_eq] at h
      case nil =>
        exact h.elim fun e h => ⟨w, inside, _, e.1, h.2.1 ▸ h.1, rfl, .inl (h.2.1 ▸ h.2.2)⟩
      case cons ih =>
        obtain ⟨⟨other, e, step, rfl, level⟩, rest⟩ := h
        exact ih (inside.continued ⟨_, e.1, step, rfl, .inl level⟩ other) rest
    refine .eliminate (v := v) (entry := entry)
      ⟨fun _ _ ⟨c, step, act, _⟩ => ⟨c, step, act,
        by omega⟩, ?_, fun w inside => (inner w (within inside)).1,
        fun w inside => finite set (within inside) falls⟩ ?_
    · cases way : E.round (k + 1) <;>
        simp only [way, leads, List.any_eq_true, Bool.and_eq_true, Nat.beq_eq, Bool.not_eq_true',
          Bool.eq_false_iff, ne_eq] at round
      · obtain ⟨⟨c, t⟩, step, same, level⟩ := round
        cases same
        exact .inl ⟨_, c, step, rfl, level⟩
      · obtain ⟨⟨other, e, step, rfl, level⟩, rest⟩ := round
        exact .inr (returns _ (.entered ⟨e.1, step, rfl, level⟩ other) rest)
    · suffices same : (fun s a t => E.Left n A k s a t ∧ ¬ (s = v ∧ entry a t)) = E.Left n A
        (k + 1) from
        same ▸ ih (k + 1) (by omega)
      ext s a t
      constructor
      · rintro ⟨⟨c, step, act, left⟩, stays⟩
        refine ⟨c, step, act, ?_⟩
        by_cases level : E.level s c t = k + 1
        · obtain rfl : s = v := by have := each step; grind
          exact (stays ⟨rfl, c, step, act, level⟩).elim
        · omega
      · rintro ⟨c, step, rfl, left⟩
        refine ⟨⟨c, step, rfl, by omega⟩, ?_⟩
        rintro ⟨rfl, d, -, same, level⟩
        cases Alphabet.eq.1 same; omega

end Eliminations

theorem lee {p : Process} (parent depth) (E : Eliminations)
    (shape : SameShape p (n.process A start))
    (reached : (n.row 0).isEmpty && reaches n start parent depth) (ok : E.check n) : LEE p :=
  (lee_iff shape reached).1.2 (Eliminations.sound ok)

/-!
A stuck state has two ways out, to another stuck state and to a further one or to acceptance, and
these share no state. No loop has a stuck state inside, so no elimination takes a way away, and an
infinite path remains. A way leads through states with one `home`: to that state,
  or for 0 to acceptance.
-/
section Stuck
variable (accepts : Nat → Prop) (home : Nat → Nat)

def Stuck (k : Nat) : Prop := k ≠ 0 ∧ home k = k

def Along (r : Steps Nat) (set : Nat → Prop) (x y : Nat) : Prop := Edge r x y ∧ set y

def Way (r : Steps Nat) (k h : Nat) : Prop :=
  h ≠ k ∧ ∃ z, (if h = 0 then accepts z else z = h ∧ Stuck home z) ∧ Star (Along r (home · = h)) k z

def Ways (r : Steps Nat) : Prop :=
  ∀ k, Stuck home k → ∃ h h', h ≠ 0 ∧ h' ≠ h ∧ Way accepts home r k h ∧ Way accepts home r k h'

variable {accepts home} {r : Steps Nat} {v : Nat} {entry : Action → Nat → Prop}

theorem endless_round {step : Nat → Nat → Prop} (set : Nat → Prop) {s k} (path : Star step s k)
    (here : set k)
    (on : ∀ k, set k → ∃ k', set k' ∧ k ≠ k' ∧ Star step k k') : Endless step s := by
  refine ⟨fun x => ∃ k, set k ∧ Star step x k, ⟨k, here, path⟩, fun x ⟨z, here, path⟩ => ?_⟩
  obtain rfl | ⟨y, first, rest⟩ := path.cases_head
  · obtain ⟨z, there, other, path⟩ := on x here
    exact (path.cases_head.resolve_left other).imp fun _ h => ⟨h.1, z, there, h.2⟩
  · exact ⟨y, first, z, here, rest⟩

theorem stuck_outside (ways : Ways accepts home r) (loop : IsLoop accepts r v entry) {k}
    (stuck : Stuck home k) : ¬ Inside r v entry k := by
  refine fun inside => loop.ends k inside
    (endless_round (fun k => Stuck home k ∧ Inside r v entry k) .refl ⟨stuck, inside⟩ fun k
      ⟨stuck, inside⟩ => ?_)
  obtain ⟨h, ⟨other, z, last, path⟩, avoids⟩ : ∃ h, Way accepts home r k h ∧ home v ≠ h := by
    obtain ⟨h, h', _⟩ := ways k stuck; grind
  have path : Star (fun x y => Edge r x y ∧ y ≠ v) k z :=
    path.mono fun _ _ step => ⟨step.1, fun same => avoids (same ▸ step.2)⟩
  have there : Inside r v entry z := path.keeps inside fun _ _ inside step =>
    inside.continued step.1 step.2
  split at last
  · exact (loop.rejects z there last).elim
  · exact ⟨z, ⟨last.2, there⟩, by grind, path⟩

/-- A path that ends outside a loop can do without it. -/
theorem skip_loop {set w z} (path : Star (Along r set) w z) (outside : ¬ Inside r v entry z) :
    Star (Along (fun s a t => r s a t ∧ ¬ (s = v ∧ entry a t)) set) w z := by
  let left := Star (Along (fun s a t => r s a t ∧ ¬ (s = v ∧ entry a t)) set) w
  refine (path.keeps (set := fun x => left x ∨ left v ∧ Inside r v entry x)
    (.inl .refl) ?_).resolve_right
    fun h => outside h.2
  rintro x y here ⟨⟨a, step⟩, there⟩
  by_cases back : y = v <;> obtain here | ⟨head, inside⟩ := here
  · by_cases enters : x = v
    · exact .inl (back ▸ enters ▸ here)
    · exact .inl (here.tail ⟨⟨a, step, fun h => enters h.1⟩, there⟩)
  · exact .inl (back ▸ head)
  · by_cases enters : x = v ∧ entry a y
    · exact .inr ⟨enters.1 ▸ here, .entered enters.2 back⟩
    · exact .inl (here.tail ⟨⟨a, step, enters⟩, there⟩)
  · exact .inr ⟨head, inside.continued ⟨a, step⟩ back⟩

theorem stuck_remains (h : Eliminable accepts start r) (ways : Ways accepts home r) {k}
    (stuck : Stuck home k) (path : Star (Along r fun _ => True) start k) : False := by
  induction h with
  | done finite =>
    refine finite (endless_round (Stuck home) (path.mono fun _ _ => And.left) stuck fun k stuck =>
      ?_)
    obtain ⟨h, -, other, -, ⟨differs, z, last, path⟩, -⟩ := ways k stuck
    rw [if_neg other] at last
    exact ⟨z, last.2, by grind, path.mono fun _ _ => And.left⟩
  | @eliminate r v entry loop _ ih =>
    have keeps {k h} : Way accepts home r k h →
      Way accepts home (fun s a t => r s a t ∧ ¬ (s = v ∧ entry a t)) k h := by
      refine .imp_right (.imp fun z ⟨last, path⟩ => ⟨last, skip_loop path ?_⟩)
      split at last
      · exact (loop.rejects z · last)
      · exact stuck_outside ways loop last.2
    exact ih (fun k stuck => (ways k stuck).imp fun _ => .imp fun _ h =>
      ⟨h.1, h.2.1, keeps h.2.2.1, keeps h.2.2.2⟩)
      (skip_loop path (stuck_outside ways loop stuck))

end Stuck

/-- From a state of positive `rank` a way leads home. -/
def isStuck (n : Net) (home rank : Nat → Nat) : Bool := allBelow n.size fun s =>
  ((rank s).beq 0 || (bif (home s).beq 0 then n.offers s 1 else (home s).beq s) ||
    (edges n s).any fun e => (home e.2).beq (home s) && Nat.blt 0 (rank e.2) &&
      (rank e.2).blt (rank s)) &&
  (edges n s).all (·.2.blt n.size) &&
  (s.beq 0 || !(home s).beq s ||
    let ways := (bif n.offers s 1 then [0] else []) ++
      ((edges n s).filter fun e => Nat.blt 0 (rank e.2) && !(home e.2).beq s).map (home ·.2)
    ways.any fun h => !h.beq 0 && ways.any (!·.beq h))

theorem stuck {p : Process} (parent depth home rank : Nat → Nat) (k : Nat)
    (shape : SameShape p (n.process A start))
    (reached : (n.row 0).isEmpty && reaches n start parent depth)
    (ok : isStuck n (fun s => bif s.blt n.size then home s else 0) rank && Nat.blt 0 k &&
      k.blt n.size &&
      (home k).beq k && !(n.row k).isEmpty) : ¬ LEE p := by
  simp only [Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq, Bool.not_eq_true',
    List.isEmpty_eq_false_iff_exists_mem] at ok
  obtain ⟨⟨⟨⟨ok, positive⟩, hk⟩, root⟩, e, step⟩ := ok
  have ⟨iff, reached⟩ := lee_iff shape reached
  generalize homes : (fun s : Nat => bif s.blt n.size then home s else 0) = home' at ok
  have bound {s} (h : Stuck home' s) : s < n.size := by
    subst homes; simp only [Stuck, Bool.cond_eq_ite, Nat.blt_eq] at h; grind
  have first : Stuck home' k := by subst homes; simp [Stuck, Bool.cond_eq_ite, hk, root]; omega
  refine fun lee => stuck_remains (iff.1 lee) ?_ first ((reached k e step).mono fun _ _ =>
    (⟨·, trivial⟩))
  simp only [isStuck, allBelow_iff, Bool.and_eq_true, Bool.or_eq_true, Nat.beq_eq, Nat.blt_eq,
    List.any_eq_true,
    List.all_eq_true, Bool.not_eq_true', Bool.eq_false_iff, ne_eq, Bool.cond_eq_ite] at ok
  have homing s (hs : s < n.size) (good : 0 < rank s) : ∃ z,
      (if home' s = 0 then n.offers z 1 = true else z = home' s ∧ Stuck home' z) ∧
        Star (Along (Live A n) (home' · = home' s)) s z := by
    induction s using (measure rank).wf.induction with | _ s ih
    obtain (none | here) | ⟨e, step, ⟨same, good⟩, less⟩ := (ok s hs).1.1
    · omega
    · refine ⟨s, ?_, .refl⟩
      split at here <;> rename_i h
      · rwa [if_pos h]
      · have here := Nat.eq_of_beq_eq_true here
        rw [if_neg h]; exact ⟨here.symm, here ▸ h, here⟩
    · rw [← same]
      exact (ih e.2 less ((ok s hs).1.2 e step) good).imp fun _ =>
        .imp_right (.head ⟨⟨_, e.1, step, rfl⟩, rfl⟩)
  intro s stuck
  obtain (zero | other) | ⟨h, one, nonzero, h', two, differs⟩ := (ok s (bound stuck)).2
  · exact (stuck.1 zero).elim
  · exact (other stuck.2).elim
  refine ⟨h, h', nonzero, differs, ?_⟩
  suffices all : ∀ h, h ∈ _ → Way (n.offers · 1) home' (Live A n) s h from ⟨all h one, all h' two⟩
  intro h here
  obtain here | here := List.mem_append.1 here
  · obtain ⟨accepts, rfl⟩ : n.offers s 1 ∧ h = 0 := by simpa using here
    exact ⟨stuck.1.symm, s, accepts, .refl⟩
  · simp only [List.mem_map, List.mem_filter, Bool.and_eq_true, Nat.blt_eq, Bool.not_eq_true',
      Bool.eq_false_iff,
      ne_eq, Nat.beq_eq] at here
    obtain ⟨e, ⟨step, good, other⟩, rfl⟩ := here
    exact ⟨other, (homing e.2 ((ok s (bound stuck)).1.2 e step) good).imp fun _ =>
      .imp_right (.head ⟨⟨_, e.1, step, rfl⟩, rfl⟩)⟩

end
end Bisimcert.Export.Check
