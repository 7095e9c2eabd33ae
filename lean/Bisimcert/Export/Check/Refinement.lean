import Bisimcert.Export.Check.Cover
/-! Confirms and refutes the preorders, between two states of one net. -/
namespace Bisimcert.Export.Check
noncomputable section
variable {A : Alphabet} {n : Net} {reach : Nat → Nat} {m : Mode} {p : Preorder} {s t c X : Nat}
  {word : List Action}

theorem refines_iff {x y : Process} (left : Like p.mode x A n s) (right : Like p.mode y A n t) :
    Refines p x y ↔ p.Relates (n.lts A) (n.lts A) s t :=
  ⟨fun h => ((Alike.symm left).refines.trans h).trans (Alike.refines right),
    fun h => ((Alike.refines left).trans h).trans (Alike.symm right).refines⟩

def hides (m : Mode) (c : Nat) : Bool := m.silent && c.beq 0

@[simp] theorem hides_iff : m.Hides (A.act c) ↔ hides m c := by simp [hides, Mode.Hides]

/-- Where a step takes a set that is closed under silent steps. -/
def after (m : Mode) (n : Net) (reach : Nat → Nat) (c X : Nat) : Nat :=
  bif hides m c then X else bif m.silent then n.close reach (n.post c X) else n.post c X

def extend (A : Alphabet) (m : Mode) (word : List Action) (c : Nat) : List Action :=
  bif hides m c then word else word ++ [A.act c]

theorem run_extend (run : Run m (n.lts A) s word t) {u} (step : (c, u) ∈ n.row t) :
    Run m (n.lts A) s (extend A m word c) u := by
  cases h : hides m c <;> simp only [extend, h, cond]
  · exact run.letter (Net.tr_act.2 step) (by simp [h])
  · simp only [hides, Bool.and_eq_true, Nat.beq_eq] at h
    exact run.quiet (Net.quiet_iff.2 ⟨h.1, h.2 ▸ step⟩)

theorem mem_after (A) (ok : n.closes m reach) (seen : hides m c = false) :
    mem t (after m n reach c X) ↔ ∃ u v, mem u X ∧ (c, v) ∈ n.row u ∧
      Star (Quiet m (n.lts A)) v t := by
  have := @Net.target_lt (n := n) (ok := ok)
  cases silent : m.silent <;> simp only [after, seen, silent, cond, Net.mem_close ok A,
    Net.mem_post]
  · exact ⟨fun ⟨u, here, step⟩ => ⟨u, t, here, step, .refl⟩,
      fun ⟨u, _, here, step, path⟩ => ⟨u, here, path.eq_of_strong silent ▸ step⟩⟩
  · exact ⟨fun ⟨v, _, ⟨u, here, step⟩, path⟩ => ⟨u, v, here, step, path⟩,
      fun ⟨u, v, here, step, path⟩ => ⟨v, Net.target_lt ok step, ⟨u, here, step⟩, path⟩⟩

theorem after_sound (ok : n.closes m reach) (all : ∀ u, mem u X → Run m (n.lts A) s word u) (u)
    (here : mem u (after m n reach c X)) : Run m (n.lts A) s (extend A m word c) u := by
  cases h : hides m c
  · obtain ⟨x, y, here, step, path⟩ := (mem_after A ok h).1 here
    exact (run_extend (all x here) step).silently path
  · simp only [after, extend, h, cond] at here ⊢; exact all u here

theorem after_exact (ok : n.closes m reach) (all : ∀ u, mem u X ↔ Run m (n.lts A) s word u) (u) :
    mem u (after m n reach c X) ↔ Run m (n.lts A) s (extend A m word c) u := by
  cases h : hides m c
  · simp [mem_after A ok h, extend, h, run_snoc, all]
  · simp only [after, extend, h, cond, all]

theorem start_exact (ok : n.closes m reach) (hs : s < n.size) (u) :
    mem u (reach s) ↔ Run m (n.lts A) s [] u := (Net.mem_reach ok A hs).trans run_nil.symm

theorem run_lt (ok : n.closes m reach) (hs : s < n.size) (run : Run m (n.lts A) s word t) :
    t < n.size := by
  cases run with
  | nil => exact hs
  | quiet _ step => exact Net.target_lt ok (Net.quiet_iff.1 step).2
  | letter _ step => exact step.elim fun _ step => Net.target_lt ok step.1

/-- Whether a word of letters leads anywhere. -/
def follows (m : Mode) (n : Net) (reach : Nat → Nat) : List Nat → Nat → Bool
  | [], X => !(members n.size X).isEmpty
  | c :: rest, X => force (after m n reach c X) (follows m n reach rest)

theorem follows_iff (ok : n.closes m reach) (hs : s < n.size) (letters : List Nat)
    (all : ∀ u, mem u X ↔ Run m (n.lts A) s word u) :
    follows m n reach letters X ↔ ∃ u, Run m (n.lts A) s (letters.foldl (extend A m) word) u := by
  induction letters generalizing X word with
  | nil =>
    simp only [follows, Bool.not_eq_true', List.isEmpty_eq_false_iff_exists_mem, mem_members, all]
    exact exists_congr fun _ => and_iff_right_of_imp (run_lt ok hs)
  | cons c rest ih => simpa [follows] using ih (after_exact ok all)

theorem otherWords {x y : Process} (reach) (letters : List Nat) (left : Like .strong x A n s)
    (right : Like .strong y A n t)
    (ok : n.closes .strong reach && s.blt n.size && t.blt n.size &&
      follows .strong n reach (letters ++ [1]) (reach s) != follows .strong n reach (letters ++ [1])
        (reach t)) :
    ¬ SameWords x y := by
  simp only [Bool.and_eq_true, Nat.blt_eq, bne_iff_ne] at ok
  obtain ⟨⟨⟨ok, hs⟩, ht⟩, differ⟩ := ok
  have words {x s} (like : Like .strong x A n s) : SameWords x (n.process A s) :=
    Equivalent.sameWords (alike_strong.1 like)
  refine fun same => differ (Bool.eq_iff_iff.2 ?_)
  have := ((words left).symm.trans same).trans (words right) (letters.foldl (extend A .strong) [])
  rw [follows_iff ok hs _ (start_exact (A := A) ok hs),
    follows_iff ok ht _ (start_exact (A := A) ok ht),
    List.foldl_append, ← path_eq]
  rw [← A.accept] at this
  exact this

def loops (n : Net) (X : Nat) : Bool := (members n.size X).any fun s => n.has s 0 s

theorem loops_iff : loops n X ↔ ∃ s, mem s X ∧ (0, s) ∈ n.row s := by
  simp only [loops, List.any_eq_true, mem_members, Net.has_iff]
  exact exists_congr fun _ => and_congr_left fun loop => and_iff_right (Net.source_lt loop)

theorem endless_iff (ok : n.closes .dpBranching reach) :
    Endless (n.lts A).Tau s ↔ ∃ t, Star (Quiet .dpBranching (n.lts A)) s t ∧ (0, t) ∈ n.row t := by
  constructor
  · rintro ⟨set, here, on⟩
    rw [← quiet_eq (m := .dpBranching) rfl] at on
    exact (Net.finds_loop ok on here).imp fun _ => .imp_right And.right
  · rintro ⟨t, path, loop⟩
    rw [quiet_eq rfl] at path
    refine ⟨(Star (n.lts A).Tau · t), path, fun x path => ?_⟩
    obtain rfl | next := path.cases_head
    · exact ⟨x, Net.tr_tau.2 loop, .refl⟩
    · exact next

def offersLess (n : Net) (t s : Nat) : Bool := (n.row t).all fun e => n.offers s e.1

theorem offersLess_iff (A) : offersLess n t s ↔ ∀ a, (n.lts A).Offers t a → (n.lts A).Offers s a :=
    by
  simp only [offersLess, List.all_eq_true, Net.offers_iff (A := A)]
  exact ⟨fun all _ ⟨_, _, step, act⟩ => act ▸ all _ step, fun all e step =>
    all _ ⟨e.2, Net.tr_act.2 step⟩⟩

def allowed (p : Preorder) (n : Net) (reach : Nat → Nat) (s X : Nat) : Bool := force X fun X =>
  (bif p = .language then !n.offers s 1 || (members n.size X).any (n.offers · 1)
    else !(members n.size X).isEmpty) &&
  (p != .failuresDivergence || !loops n (reach s)) &&
  (!p.seesRefusals || p.mode.silent && n.offers s 0 || (members n.size X).any (offersLess n · s))

theorem allowed_iff (A) (ok : n.closes p.mode reach) (hs : s < n.size) :
    allowed p n reach s X ↔ Allowed p (n.lts A) (n.lts A) s fun t => t < n.size ∧ mem t X := by
  have diverges (h : p = .failuresDivergence) : loops n (reach s) ↔ Endless (n.lts A).Tau s := by
    subst h; simp only [loops_iff, endless_iff ok, Net.mem_reach ok A hs]; rfl
  have stable : (∀ s', ¬ Quiet p.mode (n.lts A) s s') ↔ ¬ (p.mode.silent ∧ n.offers s 0) := by
    simp [Net.quiet_iff, Net.offers]; grind
  have accepts {s} : (n.lts A).Offers s .accept ↔ n.offers s 1 := A.accept ▸ Net.offers_iff.symm
  have shape {set} : Allowed p (n.lts A) (n.lts A) s set ↔ _ ∧ _ ∧ _ ∧ _ :=
    ⟨fun h => ⟨h.1, h.2, h.3, h.4⟩, fun h => ⟨h.1, h.2.1, h.2.2.1, h.2.2.2⟩⟩
  simp only [shape, stable, accepts, ← offersLess_iff, allowed, force_eq, Bool.and_eq_true,
    and_assoc]
  rw [← and_assoc (a := p ≠ .language → _)]
  refine and_congr ?_ (and_congr ?_ ?_)
  · by_cases h : p = .language <;> simp [h, List.eq_nil_iff_forall_not_mem] <;> grind
  · by_cases h : p = .failuresDivergence <;> simp [h, ← diverges]
  · simp; grind

/-- Pairs of a state and a set, of which the state does nothing that the set forbids. -/
structure Table where
  count : Nat
  (state set : Nat → Nat)
  /-- The rows that a row needs. -/
  links : Nat → List Nat
  /-- For a simulation, the state whose closure is the set. -/
  other : Nat → Nat := id
  /-- A state of the set that refines the row's state, and the rows that show it. -/
  partner : Nat → Nat := id
  backLinks : Nat → List Nat := fun _ => []

namespace Table
variable (T : Table)

def covers (links : List Nat) (s X : Nat) : Bool := force X fun X =>
  mem s X || links.any fun k => (T.state k).beq s && k.blt T.count && subset (T.set k) X

def Covers (s : Nat) (set : Nat → Prop) : Prop :=
  set s ∨ ∃ k < T.count, T.state k = s ∧ ∀ t, mem t (T.set k) → set t

variable {T} in
theorem covers_sound {links} {set : Nat → Prop} (ok : T.covers links s X) (sub : ∀ t, mem t X →
    set t) :
    T.Covers s set := by
  simp only [covers, force_eq, Bool.or_eq_true, List.any_eq_true, Bool.and_eq_true, Nat.beq_eq,
    Nat.blt_eq] at ok
  exact ok.imp (sub s) fun ⟨k, _, ⟨same, hk⟩, less⟩ =>
    ⟨k, hk, same, fun t h => sub t (subset_mem less h)⟩

def steps (m : Mode) (n : Net) (reach : Nat → Nat) (k : Nat) : Bool :=
  (n.row (T.state k)).all fun e => T.covers (T.links k) e.2 (after m n reach e.1 (T.set k))

def converse (back : Table) (reach : Nat → Nat) (k : Nat) : Bool :=
  mem (T.partner k) (T.set k) && back.covers (T.backLinks k) (T.partner k) (reach (T.state k))

def linear (p : Preorder) (n : Net) (reach : Nat → Nat) : Bool := allBelow T.count fun k =>
  p = .failuresDivergence && loops n (T.set k) ||
    (T.state k).blt n.size && allowed p n reach (T.state k) (T.set k) && T.steps p.mode n reach k

variable {T}

theorem linear_runs (closes : n.closes p.mode reach) (ok : T.linear p n reach) {s'}
    (starts : T.Covers s (Run p.mode (n.lts A) t [])) (run : Run p.mode (n.lts A) s word s') :
    (p = .failuresDivergence ∧ (n.lts A).Divergence t word) ∨
      T.Covers s' (Run p.mode (n.lts A) t word) := by
  have next {word s' c u} (step : (c, u) ∈ n.row s')
      (ih : (p = .failuresDivergence ∧ (n.lts A).Divergence t word) ∨
        T.Covers s' (Run p.mode (n.lts A) t word)) :
      (p = .failuresDivergence ∧ (n.lts A).Divergence t (extend A p.mode word c)) ∨
        T.Covers u (Run p.mode (n.lts A) t (extend A p.mode word c)) := by
    have front : word <+: extend A p.mode word c := by unfold extend; cases hides p.mode c <;> simp
    obtain ⟨sees, diverges⟩ | run | ⟨k, hk, rfl, sub⟩ := ih
    · exact .inl ⟨sees, diverges.mono front⟩
    · exact .inr (.inl (run_extend run step))
    have ok := allBelow_iff.1 ok k hk
    simp only [steps, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, loops_iff,
      List.all_eq_true] at ok
    obtain ⟨rfl, x, here, loop⟩ | ⟨-, steps⟩ := ok
    · exact .inl ⟨rfl, .mono front (.here (sub x here) ((endless_iff closes).2 ⟨x, .refl, loop⟩))⟩
    · exact .inr (covers_sound (steps _ step) (after_sound closes sub))
  induction run with
  | nil => exact .inr starts
  | quiet _ step ih =>
    obtain ⟨silent, step⟩ := Net.quiet_iff.1 step
    simpa [extend, hides, silent] using next step ih
  | letter _ step seen ih =>
    obtain ⟨c, step, rfl⟩ := step
    simpa [extend, show hides p.mode c = false by simpa using seen] using next step ih

theorem linear_sound (closes : n.closes p.mode reach) (ok : T.linear p n reach)
    (starts : T.Covers s (Run p.mode (n.lts A) t [])) : Follows p (n.lts A) (n.lts A) s t := by
  intro word s' run
  obtain diverges | run | ⟨k, hk, rfl, sub⟩ := linear_runs closes ok starts run
  · exact .inl diverges
  · by_cases diverges : p = .failuresDivergence ∧ Endless (n.lts A).Tau s'
    · obtain ⟨rfl, endless⟩ := diverges
      exact .inl ⟨rfl, .here run endless⟩
    · exact .inr ⟨fun _ => ⟨s', run⟩, fun _ offers => ⟨s', run, offers⟩, not_and.1 diverges,
        fun _ _ => ⟨s', run, fun _ => id⟩⟩
  have ok := allBelow_iff.1 ok k hk
  simp only [Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, loops_iff, Nat.blt_eq] at ok
  obtain ⟨rfl, x, here, loop⟩ | ⟨⟨hs, allows⟩, -⟩ := ok
  · exact .inl ⟨rfl, .here (sub x here) ((endless_iff closes).2 ⟨x, .refl, loop⟩)⟩
  · exact .inr (((allowed_iff A closes hs).1 allows).mono fun t h => sub t h.2)

theorem futures_sound {traces : Table} (closes : n.closes .dpBranching reach)
    (ok : T.linear .weakTrace n reach) (okTraces : traces.linear .weakTrace n reach)
    (converses : allBelow T.count (T.converse traces reach))
    (starts : T.Covers s (Run .dpBranching (n.lts A) t [])) :
    Preorder.impossibleFutures.Relates (n.lts A) (n.lts A) s t := by
  intro word s' run
  rw [weakPath_eq] at run ⊢
  obtain ⟨⟨⟩, -⟩ | run | ⟨k, hk, rfl, sub⟩ := linear_runs (p := .weakTrace) closes ok starts run
  · exact ⟨s', run, fun _ => id⟩
  have hs : T.state k < n.size := by have := allBelow_iff.1 ok k hk; simp at this; exact this.1.1
  have ⟨here, back⟩ := Bool.and_eq_true_iff.1 (allBelow_iff.1 converses k hk)
  exact ⟨_, sub _ here, (linear_sound (p := .weakTrace) closes okTraces
    (covers_sound back fun u => (start_exact closes hs u).1)).relates rfl nofun⟩

variable (T) in
def simulates (p : Preorder) (n : Net) (reach : Nat → Nat) : Bool := allBelow T.count fun k =>
  (T.state k).blt n.size && (T.other k).blt n.size && (T.set k).beq (reach (T.other k)) &&
    T.steps p.mode n reach k && (p != .readySimulation || offersLess n (T.other k) (T.state k)) &&
    (p != .coupledSimulation || T.converse T reach k)

theorem simulates_sound (is : p.isSimulation) (closes : n.closes p.mode reach)
    (ok : T.simulates p n reach)
    (starts : T.Covers s (Run p.mode (n.lts A) t [])) : p.Relates (n.lts A) (n.lts A) s t := by
  simp only [simulates, steps, converse, allBelow_iff, Bool.and_eq_true, Bool.or_eq_true,
    Nat.blt_eq,
    Nat.beq_eq, List.all_eq_true, bne_iff_ne, and_assoc] at ok
  let base s t := s = t ∨ ∃ k < T.count, T.state k = s ∧ T.other k = t
  let r s t := ∃ u, Star (Quiet p.mode (n.lts A)) t u ∧ base s u
  have set {k} (hk : k < T.count) u : mem u (T.set k) ↔ Run p.mode (n.lts A) (T.other k) [] u :=
    (ok k hk).2.2.1 ▸ start_exact closes (ok k hk).2.1 u
  have pick {s} {set' : Nat → Prop} : T.Covers s set' → ∃ u, set' u ∧ base s u
    | .inl here => ⟨s, here, .inl rfl⟩
    | .inr ⟨k, hk, same, sub⟩ => ⟨_, sub _ ((set hk _).2 .nil), .inr ⟨k, hk, same, rfl⟩⟩
  have silently {s t} (h : T.Covers s (Run p.mode (n.lts A) t [])) : r s t :=
    (pick h).imp fun _ => .imp_left run_nil.1
  have answer {s t c s'} (related : base s t) (step : (c, s') ∈ n.row s) :
      ∃ t', Run p.mode (n.lts A) t (extend A p.mode [] c) t' ∧ base s' t' := by
    obtain rfl | ⟨k, hk, rfl, rfl⟩ := related
    · exact ⟨s', run_extend .nil step, .inl rfl⟩
    · exact pick (covers_sound ((ok k hk).2.2.2.1 _ step) (after_sound closes fun u =>
        (set hk u).1))
  have strong (h : p.mode.silent = false) : base s t ∧ IsSimulation (n.lts A) (n.lts A) base := by
    refine ⟨(silently starts).elim fun _ x => x.1.eq_of_strong h ▸ x.2, ?_⟩
    rintro s t related _ s' ⟨c, step, rfl⟩
    obtain ⟨t', run, related⟩ := answer related step
    simp only [extend, hides, h, Bool.false_and, cond] at run
    obtain ⟨-, u, v, before, step, after⟩ := run_snoc.1 run
    exact ⟨t', (run_nil.1 before).eq_of_strong h ▸ after.eq_of_strong h ▸ step, related⟩
  cases p <;> try contradiction
  · exact ⟨base, strong rfl⟩
  · refine ⟨base, (strong rfl).1, (strong rfl).2, ?_⟩
    rintro s t (rfl | ⟨k, hk, rfl, rfl⟩)
    · exact fun _ => id
    · exact (offersLess_iff A).1 ((ok k hk).2.2.2.2.1.resolve_left (by simp))
  have tau {x y} (path : Star (Quiet .dpBranching (n.lts A)) x y) : Star (n.lts A).Tau x y :=
    path.mono fun _ _ => And.right
  suffices half : IsCoupled (n.lts A) (n.lts A) r r from ⟨r, r, silently starts, half, half⟩
  constructor
  · rintro s t ⟨u, path, related⟩ _ s' ⟨c, step, rfl⟩
    obtain ⟨t', run, related⟩ := answer related step
    refine ⟨t', .before (tau path) ?_, t', .refl, related⟩
    cases h : hides Preorder.coupledSimulation.mode c <;> simp only [extend, h, cond] at run
    · obtain ⟨-, x, y, before, step, after⟩ := run_snoc.1 run
      exact .inr ⟨x, y, tau (run_nil.1 before), step, tau after⟩
    · exact .inl ⟨(hides_iff.2 h).2, tau (run_nil.1 run)⟩
  · rintro s t ⟨u, path, rfl | ⟨k, hk, rfl, rfl⟩⟩
    · exact ⟨s, tau path, s, .refl, .inl rfl⟩
    obtain ⟨here, back⟩ := (ok k hk).2.2.2.2.2.resolve_left (by simp)
    exact ⟨_, tau (path.trans (run_nil.1 ((set hk _).1 here))),
      silently (covers_sound back fun u => (start_exact closes (ok k hk).1 u).1)⟩

end Table

/-- `traces` serves impossible futures, and `first` has the row for the starts. -/
theorem refines {x y : Process} (T traces : Table) (first : List Nat) (left : Like p.mode x A n s)
    (right : Like p.mode y A n t) (closes : n.closes p.mode reach)
    (ok : t.blt n.size && T.covers first s (reach t) &&
      bif p.isSimulation then T.simulates p n reach
      else bif p != .impossibleFutures then T.linear p n reach
      else T.linear .weakTrace n reach && traces.linear .weakTrace n reach &&
        allBelow T.count (T.converse traces reach)) : Refines p x y := by
  simp only [Bool.and_eq_true, Nat.blt_eq, Bool.cond_eq_ite, bne_iff_ne] at ok
  obtain ⟨⟨ht, starts⟩, ok⟩ := ok
  have starts := Table.covers_sound starts fun u => (start_exact (A := A) closes ht u).1
  rw [refines_iff left right]
  split at ok
  · exact Table.simulates_sound ‹_› closes ok starts
  split at ok
  · exact (Table.linear_sound closes ok starts).relates (by simp_all only [Bool.not_eq_true]) ‹_›
  · obtain rfl : p = .impossibleFutures := Decidable.not_not.1 ‹_›
    simp only [Bool.and_eq_true] at ok
    exact Table.futures_sound closes ok.1.1 ok.1.2 ok.2 starts

/-- Follows steps of a state, and with them a set that never allows all. At their end, the state has
a fault; or each state of the set has one of the `futures`, which the state lacks. -/
def strays (p : Preorder) (n : Net) (reach : Nat → Nat) (futures : List (List Nat)) :
    List (Nat × Nat) → (s X : Nat) → Bool
  | steps, s, X => (p != .failuresDivergence || !loops n X) && match steps with
    | [] => !allowed p n reach s X || p = .impossibleFutures && (members n.size X).all fun t =>
      futures.any fun w => follows p.mode n reach w (reach t) && !follows p.mode n reach w (reach s)
    | (c, s') :: rest =>
      n.has s c s' && force (after p.mode n reach c X) (strays p n reach futures rest s')

theorem strays_sound {futures steps s'} (linear : p.isSimulation = false)
    (closes : n.closes p.mode reach)
    (hs : s < n.size) (ht : t < n.size) (ok : strays p n reach futures steps s' X)
    (run : Run p.mode (n.lts A) s word s') (all : ∀ u, mem u X ↔ Run p.mode (n.lts A) t word u)
    (earlier : p = .failuresDivergence → ∀ front u, front <+: word → front ≠ word →
      Run p.mode (n.lts A) t front u → ¬ Endless (n.lts A).Tau u) :
    ¬ p.Relates (n.lts A) (n.lts A) s t := by
  have calm {word X} (all : ∀ u, mem u X ↔ Run p.mode (n.lts A) t word u)
      (ok : (p != .failuresDivergence || !loops n X) = true) (sees : p = .failuresDivergence) u
      (run : Run p.mode (n.lts A) t word u) : ¬ Endless (n.lts A).Tau u := by
    subst sees
    rw [endless_iff closes]
    exact fun ⟨x, path, loop⟩ => by simp [loops_iff.2 ⟨x, (all x).2 (run.silently path), loop⟩] at ok
  induction steps generalizing s' X word <;> unfold strays at ok <;> rw [Bool.and_eq_true] at ok <;>
    have never sees front u (h : front <+: word) (run : Run p.mode (n.lts A) t front u) :
      ¬ Endless (n.lts A).Tau u :=
      if same : front = word then calm all ok.1 sees u
        (same ▸ run) else earlier sees front u h same run
  case nil =>
    intro refines
    have hs' := run_lt closes hs run
    obtain fault | futures := Bool.or_eq_true_iff.1 ok.2
    · obtain ⟨rfl, front, u, h, path, endless⟩ | allows := refines.follows linear word s' run
      · exact never rfl front u h (weakPath_eq ▸ path :) endless
      · simp [(allowed_iff A closes hs').2 (allows.mono fun u run =>
          ⟨run_lt closes ht run, (all u).2 run⟩)] at fault
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, List.any_eq_true,
      mem_members] at futures
    obtain ⟨rfl, futures⟩ := futures
    simp only [Preorder.Relates, LTS.WeakTrace, weakPath_eq] at refines
    obtain ⟨u, path, less⟩ := refines word s' run
    have hu := run_lt closes ht path
    obtain ⟨w, -, yes, no⟩ := futures u ⟨hu, (all u).2 path⟩
    have := (follows_iff closes hs' w (start_exact closes hs')).2
      (less _ ((follows_iff closes hu w (start_exact closes hu)).1 yes))
    simp [this] at no
  case cons e rest ih =>
    obtain ⟨step, rest⟩ := Bool.and_eq_true_iff.1 ok.2
    refine ih (force_eq.symm.trans rest) (run_extend run (Net.has_iff.1 step))
      (after_exact closes all)
      fun sees front u h other => never sees front u ?_
    unfold extend at h other
    cases hidden : hides p.mode e.1 <;> simp only [hidden, cond] at h other
    · exact (List.prefix_concat_iff.1 h).resolve_left other
    · exact h

theorem refuted {x y : Process} (steps futures) (left : Like p.mode x A n s)
    (right : Like p.mode y A n t)
    (closes : n.closes p.mode reach)
    (ok : !p.isSimulation && s.blt n.size && t.blt n.size &&
      strays p n reach futures steps s (reach t)) :
    ¬ Refines p x y := by
  simp only [Bool.and_eq_true, Nat.blt_eq, Bool.not_eq_true'] at ok
  rw [refines_iff left right]
  exact strays_sound ok.1.1.1 closes ok.1.1.2 ok.1.2 ok.2 .nil (start_exact closes ok.1.2)
    (by simp +contextual)

/-- Attack `k` shows that `other k` does not simulate `state k`. It is by a step or, if it has none,
by a change of sides. Each answer meets one of the earlier attacks that it links to. -/
def attacks (n : Net) (reach state other : Nat → Nat) (step : Nat → List (Nat × Nat))
    (links : Nat → List Nat) (count : Nat) : Bool := allBelow count fun k =>
  let won s t := (links k).any fun j => (other j).beq t && (state j).beq s && j.blt k
  (other k).blt n.size && match step k with
  | [] => (members n.size (reach (other k))).all (won · (state k))
  | (c, s) :: _ => n.has (state k) c s &&
    (members n.size (after .dpBranching n reach c (reach (other k)))).all (won s)

theorem uncoupled {x y : Process} (state other step links) (goal : Nat)
    (left : Like .dpBranching x A n s)
    (right : Like .dpBranching y A n t) (closes : n.closes .dpBranching reach)
    (ok : attacks n reach state other step links goal.succ && (state goal).beq s &&
      (other goal).beq t) :
    ¬ Refines .coupledSimulation x y := by
  simp only [attacks, Bool.and_eq_true, Nat.beq_eq, allBelow_iff, Nat.blt_eq] at ok
  obtain ⟨⟨ok, rfl⟩, rfl⟩ := ok
  rw [refines_iff (p := .coupledSimulation) left right]
  have quiet {x y} (path : Star (n.lts A).Tau x y) : Star (Quiet .dpBranching (n.lts A)) x y :=
    path.mono fun _ _ => .intro rfl
  suffices ∀ k < goal.succ, ¬ Preorder.coupledSimulation.Relates (n.lts A) (n.lts A) (state k)
    (other k) from
    this goal goal.lt_succ_self
  intro k
  induction k using Nat.strongRecOn with | _ k ih
  rintro hk ⟨r, back, related, forth, round⟩
  obtain ⟨ht, ok⟩ := ok k hk
  split at ok <;>
    simp only [Bool.and_eq_true, List.all_eq_true, List.any_eq_true, Nat.beq_eq, Nat.blt_eq,
      mem_members] at ok
  · obtain ⟨u, path, related⟩ := forth.2 related
    obtain ⟨j, -, ⟨same, rfl⟩, less⟩ :=
      ok u ⟨Net.path_lt closes (quiet path) ht, (Net.mem_reach closes A ht).2 (quiet path)⟩
    exact ih j less (by omega) ⟨back, r, same ▸ related, round, forth⟩
  · rename_i c s _ _
    obtain ⟨u, answer, related⟩ := forth.1 related _ s (Net.tr_act.2 (Net.has_iff.1 ok.1))
    have run : Run .dpBranching (n.lts A) (other k) (extend A .dpBranching [] c) u := by
      obtain ⟨tau, path⟩ | ⟨v, w, before, step, after⟩ := answer
      · rw [Alphabet.eq_tau.1 tau]; exact run_nil.2 (quiet path)
      · exact (run_extend (run_nil.2 (quiet before)) (Net.tr_act.1 step)).silently (quiet after)
    obtain ⟨j, -, ⟨rfl, rfl⟩, less⟩ :=
      ok.2 u ⟨run_lt closes ht run, (after_exact closes (start_exact closes ht) u).2 run⟩
    exact ih j less (by omega) ⟨r, back, related, forth, round⟩

end
end Bisimcert.Export.Check
