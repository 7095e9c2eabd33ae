import Bisimcert.Spec.Bisimilarity
import Bisimcert.Check.Mode
import Bisimcert.Proof.Star
/-!
Strong, branching and divergence-preserving branching bisimilarity as one relation, `Alike`.

Its clauses are those that compose: Basten's semi-branching steps, and the weakest of the conditions
on divergence in van Glabbeek, Luttik and Trčka, "Branching bisimilarity with explicit divergence".
The last three theorems show that it is what `Spec` defines.
-/

namespace Bisimcert
variable {S T U : Type} {m : Mode} {g : LTS S Action} {h : LTS T Action} {k : LTS U Action}
  {r : S → T → Prop} {s s' : S} {t t' : T} {u : U}

def Mode.Hides (m : Mode) (a : Action) : Prop := m.silent ∧ a = .tau

def Quiet (m : Mode) (g : LTS S Action) (s t : S) : Prop := m.silent ∧ g.Tr s .tau t

theorem quiet_eq (silent : m.silent) : Quiet m g = g.Tau := by
  funext s t; simp [Quiet, LTS.Tau, silent]

theorem Star.eq_of_strong (path : Star (Quiet m g) s s') (strong : m.silent = false) : s = s' := by
  cases path with
  | refl => rfl
  | tail _ last => simp [Quiet, strong] at last

structure Answers (m : Mode) (g : LTS S Action) (h : LTS T Action) (r : S → T → Prop) : Prop where
  step {s : S} {t : T} {a : Action} {s' : S} :
    r s t → g.Tr s a s' → ∃ u, Star (Quiet m h) t u ∧ r s u ∧
    (m.Hides a ∧ r s' u ∨ ∃ t', h.Tr u a t' ∧ r s' t')
  diverges {s : S} {t : T} {set : S → Prop} :
    m.divergence → r s t → set s → GoesOn (Quiet m g) set →
    ∃ s' u t', set s' ∧ Quiet m h t u ∧ Star (Quiet m h) u t' ∧ r s' t'

def Alike (m : Mode) (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  ∃ r, r s t ∧ Answers m g h r ∧ Answers m h g (flip r)

theorem Answers.silently (answers : Answers m g h r) (related : r s t)
    (path : Star (Quiet m g) s s') : ∃ t', Star (Quiet m h) t t' ∧ r s' t' := by
  induction path with
  | refl => exact ⟨t, .refl, related⟩
  | tail _ last ih =>
    obtain ⟨t₁, before, related⟩ := ih
    obtain ⟨u, more, -, ⟨-, stays⟩ | ⟨t', step, moves⟩⟩ := answers.step related last.2
    · exact ⟨u, before.trans more, stays⟩
    · exact ⟨t', (before.trans more).tail ⟨last.1, step⟩, moves⟩

theorem Answers.comp {r' : T → U → Prop} {both : S → U → Prop} (first : Answers m g h r)
    (second : Answers m h k r') (iff : ∀ s u, both s u ↔ ∃ t, r s t ∧ r' t u) :
    Answers m g k both where
  step {s u a s'} related step := by
    simp only [iff] at related ⊢
    obtain ⟨t, st, tu⟩ := related
    obtain ⟨t₁, path, st₁, last⟩ := first.step st step
    obtain ⟨u₁, before, tu₁⟩ := second.silently tu path
    obtain ⟨hides, stays⟩ | ⟨t', step, moves⟩ := last
    · exact ⟨u₁, before, ⟨t₁, st₁, tu₁⟩, .inl ⟨hides, t₁, stays, tu₁⟩⟩
    · obtain ⟨u₂, more, tu₂, last⟩ := second.step tu₁ step
      exact ⟨u₂, before.trans more, ⟨t₁, st₁, tu₂⟩, by grind⟩
  diverges {s u set} sees related here on := by
    simp only [iff] at related ⊢
    obtain ⟨t, st, tu⟩ := related
    let ahead (x : T) := ∃ y s', Star (Quiet m h) x y ∧ set s' ∧ r s' y
    have goesOn : GoesOn (Quiet m h) ahead := by
      rintro x ⟨y, s', path, there, related⟩
      obtain rfl | ⟨z, step, rest⟩ := path.cases_head
      · obtain ⟨s'', z, y, there, step, rest, related⟩ := first.diverges sees related there on
        exact ⟨z, step, y, s'', rest, there, related⟩
      · exact ⟨z, step, y, s', rest, there, related⟩
    obtain ⟨x, u₁, u₂, ⟨y, s', path, there, related⟩, step, rest, xu⟩ :=
      second.diverges (set := ahead) sees tu ⟨t, s, .refl, here, st⟩ goesOn
    obtain ⟨u₃, more, yu⟩ := second.silently xu path
    exact ⟨s', u₁, u₃, there, step, rest.trans more, y, related, yu⟩

/-- A step is answered by one step. -/
theorem Answers.of_steps
    (answer : ∀ {s t a s'}, r s t → g.Tr s a s' → ∃ t', h.Tr t a t' ∧ r s' t') :
    Answers m g h r where
  step related step := ⟨_, .refl, related, .inr (answer related step)⟩
  diverges _ related here on := by
    obtain ⟨s', ⟨silent, step⟩, there⟩ := on _ here
    obtain ⟨t', step, related⟩ := answer related step
    exact ⟨s', t', t', there, ⟨silent, step⟩, .refl, related⟩

theorem Bisimilarity.alike : Bisimilarity g h s t → Alike m g h s t
  | ⟨r, related, is⟩ =>
    ⟨r, related, .of_steps fun related => (is related _).1 _, .of_steps fun related =>
      (is related _).2 _⟩

namespace Alike

theorem refl : Alike m g g s s :=
  Bisimilarity.alike ⟨Eq, rfl, by rintro s _ rfl a; simp⟩

theorem symm : Alike m g h s t → Alike m h g t s
  | ⟨r, related, forth, back⟩ => ⟨flip r, related, back, forth⟩

theorem trans : Alike m g h s t → Alike m h k t u → Alike m g k s u
  | ⟨r, st, forth, back⟩, ⟨r', tu, forth', back'⟩ =>
    ⟨fun s u => ∃ t, r s t ∧ r' t u, ⟨t, st, tu⟩, forth.comp forth' fun _ _ => .rfl,
      back'.comp back fun _ _ => exists_congr fun _ => and_comm⟩

theorem answers : Answers m g h (Alike m g h) where
  step := by
    rintro s t a s' ⟨r, related, is⟩ step
    have sub (s t) (related : r s t) : Alike m g h s t := ⟨r, related, is⟩
    obtain ⟨u, _⟩ := is.1.step related step
    exact ⟨u, by grind⟩
  diverges := by
    rintro s t set sees ⟨r, related, is⟩ here on
    obtain ⟨s', u, t', there, step, rest, related⟩ := is.1.diverges sees related here on
    exact ⟨s', u, t', there, step, rest, r, related, is⟩

/-- Each can silently come to be like the other. -/
private def Near (m : Mode) (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  (∃ t', Star (Quiet m h) t t' ∧ Alike m g h s t') ∧ ∃ s', Star (Quiet m g) s s' ∧ Alike m h g t s'

private theorem near (alike : Alike m g h s t) : Near m g h s t :=
  ⟨⟨t, .refl, alike⟩, s, .refl, alike.symm⟩

private theorem near_answers : Answers m g h (Near m g h) where
  step := by
    rintro s t a s' ⟨⟨t₁, before, alike⟩, -⟩ step
    obtain ⟨u, more, related, last⟩ := answers.step alike step
    exact ⟨u, before.trans more, near related,
      last.imp (.imp_right near) (.imp fun _ => .imp_right near)⟩
  diverges := by
    rintro s t set sees ⟨⟨t₁, before, alike⟩, -⟩ here on
    obtain ⟨s', u, t', there, step, rest, related⟩ := answers.diverges sees alike here on
    obtain rfl | ⟨v, first, middle⟩ := before.cases_head
    · exact ⟨s', u, t', there, step, rest, near related⟩
    · exact ⟨s', v, t', there, first, (middle.tail step).trans rest, near related⟩

/-- The stuttering lemma. -/
theorem between {x : T} (first : Alike m g h s t) (last : Alike m g h s t')
    (before : Star (Quiet m h) t x) (after : Star (Quiet m h) x t') : Alike m g h s x := by
  refine ⟨Near m g h, ⟨⟨t', after, last⟩, answers.silently first.symm before⟩, near_answers, ?_⟩
  rw [show flip (Near m g h) = Near m h g from funext fun _ => funext fun _ => propext and_comm]
  exact near_answers

/-- A divergence is answered at once. -/
theorem diverges {set : S → Prop} (alike : Alike m g h s t) (sees : m.divergence) (here : set s)
    (on : GoesOn (Quiet m g) set) : ∃ s' t', set s' ∧ Quiet m h t t' ∧ Alike m g h s' t' := by
  refine Classical.byContradiction fun none => ?_
  have stays : GoesOn (Quiet m g) fun x => set x ∧ Alike m g h x t := by
    rintro x ⟨there, alike⟩
    obtain ⟨y, step, next⟩ := on x there
    obtain ⟨u, path, related, last⟩ := answers.step alike step.2
    obtain rfl | ⟨v, first, rest⟩ := path.cases_head
    · obtain ⟨-, alike⟩ | ⟨t', answer, alike⟩ := last
      · exact ⟨y, step, next, alike⟩
      · exact (none ⟨y, t', next, ⟨step.1, answer⟩, alike⟩).elim
    · exact (none ⟨x, v, there, first, between alike related (.single first) rest⟩).elim
  obtain ⟨x, u, t', ⟨there, first⟩, step, rest, last⟩ :=
    answers.diverges (set := fun x => set x ∧ Alike m g h x t) sees alike ⟨here, alike⟩ stays
  exact none ⟨x, u, there, step, between first last (.single step) rest⟩

theorem goesOn {set : S → Prop} (sees : m.divergence) (on : GoesOn (Quiet m g) set) :
    GoesOn (Quiet m h) fun t => ∃ s, set s ∧ Alike m g h s t := by
  rintro t ⟨s, here, alike⟩
  obtain ⟨s', t', there, step, alike⟩ := alike.diverges sees here on
  exact ⟨t', step, s', there, alike⟩

theorem flip_eq : flip (Alike m g h) = Alike m h g :=
  funext fun _ => funext fun _ => propext ⟨symm, symm⟩

theorem isBranching (silent : m.silent) : IsBranchingSimulation g h (Alike m g h) := by
  intro s t alike a s' step
  obtain ⟨u, path, related, last⟩ := answers.step alike step
  rw [← quiet_eq silent]
  obtain ⟨⟨-, rfl⟩, stays⟩ | ⟨t', step, moves⟩ := last
  · cases path with
    | refl => exact .inl ⟨rfl, stays⟩
    | tail path last =>
      exact .inr ⟨_, u, path, between alike related path (.single last), last.2, stays⟩
  · exact .inr ⟨u, t', path, related, step, moves⟩

theorem keepsDivergence : KeepsDivergence g h (Alike .dpBranching g h) := by
  rintro s t alike ⟨set, here, on⟩
  have on : GoesOn (Quiet .dpBranching g) fun x => set x ∧ Alike .dpBranching g h x t :=
    fun x there => (on x there.1).imp fun _ next => ⟨⟨rfl, next.1.1⟩, next.2, next.1.2⟩
  refine ⟨fun y => ∃ x, (set x ∧ Alike .dpBranching g h x t) ∧ Alike .dpBranching g h x y,
    ⟨s, ⟨here, alike⟩, alike⟩, fun y there => ?_⟩
  obtain ⟨z, step, x, xt, xz⟩ := goesOn rfl on y there
  exact ⟨z, ⟨step.2, (alike.trans xt.2.symm).trans xz⟩, x, xt, xz⟩

end Alike

theorem IsBranchingSimulation.answers (is : IsBranchingSimulation g h r) (silent : m.silent)
    (keeps : m.divergence → KeepsDivergence g h r) : Answers m g h r where
  step related step := by
    rw [quiet_eq silent]
    obtain ⟨tau, stays⟩ | ⟨u, t', path, related, last⟩ := is related _ _ step
    · exact ⟨_, .refl, related, .inl ⟨⟨silent, tau⟩, stays⟩⟩
    · exact ⟨u, path, related, .inr ⟨t', last⟩⟩
  diverges {s t set} sees related here on := by
    simp only [quiet_eq silent] at on ⊢
    refine Classical.byContradiction fun none => ?_
    have endless : Endless (fun u v => g.Tau u v ∧ r v t) s := by
      refine ⟨fun x => set x ∧ r x t, ⟨here, related⟩, fun x ⟨there, related⟩ => ?_⟩
      obtain ⟨y, step, next⟩ := on x there
      obtain ⟨-, stays⟩ | ⟨u, t', path, -, last, moves⟩ := is related _ _ step
      · exact ⟨y, ⟨step, stays⟩, next, stays⟩
      · obtain rfl | ⟨v, first, rest⟩ := path.cases_head
        · exact (none ⟨y, t', t', next, last, .refl, moves⟩).elim
        · exact (none ⟨y, v, t', next, first, rest.tail last, moves⟩).elim
    obtain ⟨t', ⟨step, related⟩, -⟩ := (keeps sees related endless).next
    exact none ⟨s, t', t', here, step, .refl, related⟩

theorem Alike.step_strong {a : Action} (alike : Alike m g h s t) (strong : m.silent = false)
    (step : g.Tr s a s') : ∃ t', h.Tr t a t' ∧ Alike m g h s' t' := by
  obtain ⟨u, path, -, last⟩ := Alike.answers.step alike step
  cases path.eq_of_strong strong
  simpa [Mode.Hides, strong] using last

theorem alike_strong : Alike .strong g h s t ↔ Bisimilarity g h s t := by
  refine ⟨fun alike => ⟨Alike .strong g h, alike, fun s t alike a => ?_⟩, Bisimilarity.alike⟩
  exact ⟨fun _ => alike.step_strong rfl,
    fun _ step => (alike.symm.step_strong rfl step).imp fun _ => .imp_right Alike.symm⟩

theorem alike_branching : Alike .branching g h s t ↔ BranchingBisimilarity g h s t where
  mp alike := ⟨_, alike, Alike.isBranching rfl, Alike.flip_eq ▸ Alike.isBranching rfl⟩
  mpr | ⟨r, related, forth, back⟩ => ⟨r, related, forth.answers rfl nofun, back.answers rfl nofun⟩

theorem alike_dpBranching : Alike .dpBranching g h s t ↔ DpBranchingBisimilarity g h s t where
  mp alike := ⟨_, alike, Alike.isBranching rfl, Alike.flip_eq ▸ Alike.isBranching rfl,
    Alike.keepsDivergence, Alike.flip_eq ▸ Alike.keepsDivergence⟩
  mpr | ⟨r, related, forth, back, keeps, kept⟩ =>
      ⟨r, related, forth.answers rfl fun _ => keeps, back.answers rfl fun _ => kept⟩

end Bisimcert
