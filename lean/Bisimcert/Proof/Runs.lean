import Bisimcert.Proof.Weak
/-! The preorders that are about words, in one form: what is allowed after each run. -/

namespace Bisimcert
variable {S T : Type} {m : Mode} {p : Preorder} {g : LTS S Action} {h : LTS T Action}
  {s s' x : S} {t : T} {a : Action} {word : List Action}

inductive Run (m : Mode) (g : LTS S Action) (s : S) : List Action → S → Prop
  | nil : Run m g s [] s
  | quiet {word t u} : Run m g s word t → Quiet m g t u → Run m g s word u
  | letter {word t a u} : Run m g s word t → g.Tr t a u → ¬ m.Hides a → Run m g s (word ++ [a]) u

theorem Run.silently (run : Run m g s word s') (path : Star (Quiet m g) s' x) : Run m g s word x :=
  path.keeps run fun _ _ => .quiet

theorem run_nil : Run m g s [] s' ↔ Star (Quiet m g) s s' := by
  refine ⟨fun run => ?_, Run.nil.silently⟩
  generalize empty : [] = word at run
  induction run with
  | nil => exact .refl
  | quiet _ step ih => exact (ih empty).tail step
  | letter => simp at empty

theorem run_snoc : Run m g s (word ++ [a]) s' ↔
    ¬ m.Hides a ∧ ∃ u v, Run m g s word u ∧ g.Tr u a v ∧ Star (Quiet m g) v s' := by
  refine ⟨fun run => ?_, fun ⟨seen, u, v, run, step, after⟩ =>
    (run.letter step seen).silently after⟩
  generalize whole : word ++ [a] = all at run
  induction run with
  | nil => simp at whole
  | quiet _ last ih =>
    obtain ⟨seen, u, v, run, step, after⟩ := ih whole
    exact ⟨seen, u, v, run, step, after.tail last⟩
  | letter run step seen =>
    obtain ⟨rfl, rfl⟩ := List.append_singleton_inj.1 whole
    exact ⟨seen, _, _, run, step, .refl⟩

theorem path_eq : g.Path = Run .strong g := by
  ext s word t; constructor <;> intro path
  · induction path with
    | nil => exact .nil
    | snoc _ step ih => exact ih.letter step nofun
  · induction path with
    | nil => exact .nil
    | quiet _ step => cases step.1
    | letter _ step _ ih => exact ih.snoc step

theorem weakPath_eq : g.WeakPath = Run .dpBranching g := by
  ext s word t; constructor
  · rintro ⟨steps, path, rfl⟩
    induction path with
    | nil => exact .nil
    | @snoc _ _ a _ _ step ih =>
      by_cases tau : a = .tau
      · subst tau; simpa using ih.quiet ⟨rfl, step⟩
      · simpa [tau] using ih.letter step fun hides => tau hides.2
  · intro run
    induction run with
    | nil => exact ⟨[], .nil, rfl⟩
    | quiet _ step ih =>
      obtain ⟨steps, path, rfl⟩ := ih
      exact ⟨_, path.snoc step.2, by simp⟩
    | @letter _ _ a _ _ step seen ih =>
      obtain ⟨steps, path, rfl⟩ := ih
      exact ⟨_, path.snoc step, by simp [show a ≠ .tau from fun tau => seen ⟨rfl, tau⟩]⟩

theorem LTS.Divergence.mono {longer : List Action} (front : word <+: longer) :
    g.Divergence s word → g.Divergence s longer
  | ⟨start, t, first, rest⟩ => ⟨start, t, first.trans front, rest⟩

theorem LTS.Divergence.here (run : Run .dpBranching g s word s') (endless : Endless g.Tau s') :
    g.Divergence s word := ⟨word, s', List.prefix_rfl, weakPath_eq ▸ run, endless⟩

/-- The state has no fault where the specification has come to this set of states. -/
structure Allowed (p : Preorder) (g : LTS S Action) (h : LTS T Action) (s : S) (set : T → Prop) :
    Prop where
  trace : p ≠ .language → ∃ t, set t
  acceptance : p = .language → g.Offers s .accept → ∃ t, set t ∧ h.Offers t .accept
  divergence : p = .failuresDivergence → ¬ Endless g.Tau s
  refusal : p.seesRefusals → (∀ s', ¬ Quiet p.mode g s s') →
    ∃ t, set t ∧ ∀ a, h.Offers t a → g.Offers s a

theorem Allowed.mono {set larger : T → Prop} (allowed : Allowed p g h s set)
    (sub : ∀ t, set t → larger t) : Allowed p g h s larger := by
  obtain ⟨_, _, _, _⟩ := allowed
  constructor <;> grind

/-- What the four preorders with traces and failures ask of each run. -/
def Follows (p : Preorder) (g : LTS S Action) (h : LTS T Action) (s : S) (t : T) : Prop :=
  ∀ word s', Run p.mode g s word s' →
    (p = .failuresDivergence ∧ h.Divergence t word) ∨ Allowed p g h s' (Run p.mode h t word)

private theorem stable_iff : (∀ s', ¬ Quiet .dpBranching g s s') ↔ ¬ g.Offers s .tau := by
  simp [Quiet, LTS.Offers, Mode.dpBranching]

private theorem refusal_of {set : T → Prop} (stable : ¬ g.Offers s .tau)
    (found : ∃ t, set t ∧ ∀ a, h.Offers t a → g.Offers s a) {refused : Action → Prop}
    (refuses : ∀ a, refused a → ¬ g.Offers s a) :
    ∃ t, set t ∧ ¬ h.Offers t .tau ∧ ∀ a, refused a → ¬ h.Offers t a := by grind

theorem Follows.relates (follows : Follows p g h s t) (linear : p.isSimulation = false)
    (plain : p ≠ .impossibleFutures) : p.Relates g h s t := by
  have allowed word s' run (other : p ≠ .failuresDivergence) :=
    (follows word s' run).resolve_left fun both => other both.1
  cases p <;> try contradiction
  all_goals simp only [Preorder.Relates, LTS.Trace, LTS.WeakTrace, LTS.Failure, LTS.StableFailure,
    path_eq, weakPath_eq]
  case trace | weakTrace => exact fun word ⟨s', run⟩ => (allowed word s' run nofun).trace nofun
  case language =>
    rintro word ⟨s', run⟩
    obtain ⟨seen, u, v, run, step, -⟩ := run_snoc.1 run
    obtain ⟨t', run, _, step⟩ := (allowed word u run nofun).acceptance rfl ⟨v, step⟩
    exact ⟨_, Run.letter run step seen⟩
  case failures =>
    rintro word refused ⟨s', run, refuses⟩
    obtain ⟨t', run, less⟩ := (allowed word s' run nofun).refusal rfl nofun
    exact ⟨t', run, fun a is offers => refuses a is (less a offers)⟩
  case weakFailures =>
    refine ⟨fun word ⟨s', run⟩ => (allowed word s' run nofun).trace nofun, ?_⟩
    rintro word refused ⟨s', run, stable, refuses⟩
    exact refusal_of stable ((allowed word s' run nofun).refusal rfl (stable_iff.2 stable)) refuses
  case failuresDivergence =>
    constructor
    · rintro word ⟨front, s', first, run, endless⟩
      obtain ⟨-, diverges⟩ | allowed := follows front s' (weakPath_eq ▸ run :)
      · exact diverges.mono first
      · exact (allowed.divergence rfl endless).elim
    · rintro word refused ⟨s', run, stable, refuses⟩
      obtain ⟨-, diverges⟩ | allowed := follows word s' run
      · exact .inr diverges
      · exact .inl (refusal_of stable (allowed.refusal rfl (stable_iff.2 stable)) refuses)

theorem Preorder.Relates.follows (refines : p.Relates g h s t) (linear : p.isSimulation = false) :
    Follows p g h s t := by
  intro word s' run
  cases p <;> try contradiction
  all_goals simp only [Preorder.Relates, LTS.Trace, LTS.WeakTrace, LTS.Failure, LTS.StableFailure,
    path_eq, weakPath_eq] at refines
  case trace | weakTrace => exact .inr ⟨fun _ => refines word ⟨s', run⟩, nofun, nofun, nofun⟩
  case impossibleFutures =>
    exact .inr ⟨fun _ => (refines word s' run).imp fun _ => And.left, nofun, nofun, nofun⟩
  case language =>
    refine .inr ⟨by simp, fun _ ⟨v, step⟩ => ?_, nofun, nofun⟩
    obtain ⟨t', run⟩ := refines word ⟨v, Run.letter run step nofun⟩
    obtain ⟨-, u, v, run, step, -⟩ := run_snoc.1 run
    exact ⟨u, run, v, step⟩
  case failures =>
    obtain ⟨t', run, less⟩ := refines word (¬ g.Offers s' ·) ⟨s', run, fun _ => id⟩
    exact .inr ⟨fun _ => ⟨t', run⟩, nofun, nofun, fun _ _ => ⟨t', run, by grind⟩⟩
  case weakFailures =>
    refine .inr ⟨fun _ => refines.1 word ⟨s', run⟩, nofun, nofun, fun _ stable => ?_⟩
    obtain ⟨t', run, -, less⟩ :=
      refines.2 word (¬ g.Offers s' ·) ⟨s', run, stable_iff.1 stable, fun _ => id⟩
    exact ⟨t', run, by grind⟩
  case failuresDivergence =>
    by_cases diverges : h.Divergence t word
    · exact .inl ⟨rfl, diverges⟩
    have ends : ¬ Endless g.Tau s' := fun endless => diverges (refines.1 word (.here run endless))
    have answer x (run : Run .dpBranching g s word x) stable :=
      (refines.2 word (¬ g.Offers x ·) ⟨x, run, stable, fun _ => id⟩).resolve_right diverges
    refine .inr ⟨fun _ => ?_, nofun, fun _ => ends, fun _ stable => ?_⟩
    · obtain ⟨x, path, stable⟩ := (ends_or_endless g.Tau s').resolve_right ends
      have run := Run.silently (m := .dpBranching) run (path.mono fun _ _ step => ⟨rfl, step⟩)
      exact (answer x run fun ⟨y, step⟩ => stable y step).imp fun _ => And.left
    · obtain ⟨t', run, -, less⟩ := answer s' run (stable_iff.1 stable)
      exact ⟨t', run, by grind⟩

theorem Alike.run (alike : Alike m g h s t) (run : Run m g s word s') :
    ∃ t', Run m h t word t' ∧ Alike m g h s' t' := by
  induction run with
  | nil => exact ⟨t, .nil, alike⟩
  | quiet _ step ih =>
    obtain ⟨u, run, alike⟩ := ih
    obtain ⟨t', path, alike⟩ := Alike.answers.silently alike (.single step)
    exact ⟨t', run.silently path, alike⟩
  | letter _ step seen ih =>
    obtain ⟨u, run, alike⟩ := ih
    obtain ⟨v, path, -, ⟨hides, -⟩ | ⟨t', step, alike⟩⟩ := Alike.answers.step alike step
    · contradiction
    · exact ⟨t', (run.silently path).letter step seen, alike⟩

/-- What is like a stable state can settle, and then offers no more. -/
theorem Alike.settles (alike : Alike m g h s t) (sees : m.silent → m.divergence)
    (stable : ∀ s', ¬ Quiet m g s s') :
    ∃ t', Star (Quiet m h) t t' ∧ ∀ a, h.Offers t' a → g.Offers s a := by
  have same {x} (path : Star (Quiet m g) s x) : s = x :=
    path.cases_head.resolve_right fun ⟨_, step, _⟩ => stable _ step
  obtain ⟨t', path, ends⟩ | ⟨set, here, on⟩ := ends_or_endless (Quiet m h) t
  · obtain ⟨x, stay, alike⟩ := Alike.answers.silently alike.symm path
    refine ⟨t', path, fun a ⟨v, step⟩ => ?_⟩
    obtain ⟨y, more, -, ⟨⟨silent, rfl⟩, -⟩ | ⟨z, step, -⟩⟩ := Alike.answers.step alike step
    · exact (ends v ⟨silent, step⟩).elim
    · exact ⟨z, same (stay.trans more) ▸ step⟩
  · obtain ⟨_, step, -⟩ := on t here
    obtain ⟨_, _, -, step, -⟩ := alike.symm.diverges (sees step.1) here on
    exact (stable _ step).elim

theorem Alike.follows (alike : Alike p.mode g h s t) : Follows p g h s t := by
  intro word s' run
  obtain ⟨t', run, alike⟩ := alike.run run
  by_cases diverges : p = .failuresDivergence ∧ Endless g.Tau s'
  · obtain ⟨rfl, endless⟩ := diverges
    obtain ⟨set, here, on⟩ := endless.mono (step' := Quiet .dpBranching g) fun _ _ => .intro rfl
    exact .inl ⟨rfl, .here run (Endless.mono (step := Quiet .dpBranching h) (fun _ _ => And.right)
      ⟨_, ⟨s', here, alike⟩, Alike.goesOn rfl on⟩)⟩
  refine .inr ⟨fun _ => ⟨t', run⟩, fun _ ⟨v, step⟩ => ?_, not_and.1 diverges, fun _ stable => ?_⟩
  · obtain ⟨u, path, -, ⟨⟨-, ⟨⟩⟩, -⟩ | ⟨v, step, -⟩⟩ := Alike.answers.step alike step
    exact ⟨u, run.silently path, v, step⟩
  · obtain ⟨u, path, less⟩ := alike.settles (by cases p <;> decide) stable
    exact ⟨u, run.silently path, less⟩

end Bisimcert
