import Bisimcert.Sanity.Spectrum
/-! Textbook pairs keep the relations of `Spec` apart, so none is too weak or too strong. -/

namespace Bisimcert.Examples

inductive Term
  | stop
  | pre (a : Action) (next : Term)
  | sum (left right : Term)
  /-- A silent loop. -/
  | spin
  deriving DecidableEq

open Term
local infixr:70 " ⬝ " => Term.pre
local infixl:65 " ⊞ " => Term.sum
local notation "τ" => Action.tau
local notation "𝐚" => Action.visible "a"
local notation "𝐛" => Action.visible "b"
local notation "𝐜" => Action.visible "c"

@[simp] def Term.moves : Term → List (Action × Term)
  | stop => []
  | a ⬝ next => [(a, next)]
  | left ⊞ right => left.moves ++ right.moves
  | spin => [(τ, spin)]

/-- Where one silent step or more leads. -/
@[simp] def Term.later : Term → List Term
  | stop => []
  | a ⬝ next => if a = τ then next :: next.later else []
  | left ⊞ right => left.later ++ right.later
  | spin => [spin]

def terms : LTS Term Action := ⟨fun s a t => (a, t) ∈ s.moves⟩

@[local simp] private theorem tr_iff {s a t} : terms.Tr s a t ↔ (a, t) ∈ s.moves := .rfl

private theorem later_of_move {s t u : Term} (step : (τ, t) ∈ s.moves)
    (more : u = t ∨ u ∈ t.later) : u ∈ s.later := by
  induction s with
  | sum _ _ left right => exact List.mem_append.2 ((List.mem_append.1 step).imp left right)
  | pre a next => obtain ⟨rfl, rfl⟩ : τ = a ∧ t = next := by simpa using step
                  simpa using more
  | stop => cases step
  | spin => simp_all

private theorem path_of_later {s t : Term} (mem : t ∈ s.later) :
    ∃ u, (τ, u) ∈ s.moves ∧ Star terms.Tau u t := by
  induction s with
  | sum _ _ left right =>
    exact (List.mem_append.1 mem).elim (left · |>.imp fun _ => .imp_left (List.mem_append_left _))
      (right · |>.imp fun _ => .imp_left (List.mem_append_right _))
  | pre a next ih =>
    obtain ⟨rfl, rfl | mem⟩ : a = τ ∧ (t = next ∨ t ∈ next.later) := by simpa using mem
    · exact ⟨t, .head _, .refl⟩
    · exact have ⟨_, step, path⟩ := ih mem; ⟨next, .head _, path.head step⟩
  | stop => cases mem
  | spin => cases List.mem_singleton.1 mem; exact ⟨spin, .head _, .refl⟩

@[local simp] private theorem star_iff {s t} : Star terms.Tau s t ↔ t = s ∨ t ∈ s.later := by
  refine ⟨fun path => ?_,
    (·.elim (· ▸ .refl) fun mem => have ⟨_, step, path⟩ := path_of_later mem; path.head step)⟩
  suffices all : ∀ u, u = t ∨ u ∈ t.later → u = s ∨ u ∈ s.later from all t (.inl rfl)
  induction path with
  | refl => exact fun _ => id
  | tail _ step ih => exact fun u more => ih u (.inr (later_of_move step more))

/-- The identity, and some pairs. -/
private abbrev also (pairs : List (Term × Term)) (s t : Term) : Prop := s = t ∨ (s, t) ∈ pairs

private theorem simulation (pairs : List (Term × Term))
    (each : ∀ p ∈ pairs, ∀ m ∈ p.1.moves, ∃ n ∈ p.2.moves, n.1 = m.1 ∧ also pairs m.2 n.2) :
    IsSimulation terms terms (also pairs) := by
  rintro s t (rfl | mem) a s' step
  · exact ⟨s', step, .inl rfl⟩
  · obtain ⟨⟨_, t'⟩, answer, rfl, related⟩ := each _ mem _ step
    exact ⟨t', answer, related⟩

private theorem weakSimulation (pairs : List (Term × Term))
    (each : ∀ p ∈ pairs, ∀ m ∈ p.1.moves, ∃ u ∈ p.2 :: p.2.later,
      (m.1 = τ ∧ also pairs m.2 u) ∨ ∃ n ∈ u.moves, n.1 = m.1 ∧ also pairs m.2 n.2) :
    IsWeakSimulation terms terms (also pairs) := by
  rintro s t (rfl | mem) a s' step
  · exact ⟨s', .single step, .inl rfl⟩
  obtain ⟨u, path, ⟨tau, related⟩ | ⟨⟨_, t'⟩, answer, rfl, related⟩⟩ := each _ mem _ step
  · exact ⟨u, .inl ⟨tau, by simpa using path⟩, related⟩
  · exact ⟨t', .inr ⟨u, t', by simpa using path, answer, .refl⟩, related⟩

private theorem flip_also {pairs} : flip (also pairs) = also (pairs.map Prod.swap) := by
  ext s t; simp [flip, also]; grind

private theorem stop_run {m word t} (run : Run m terms stop word t) : word = [] ∧ t = stop := by
  induction run <;> simp_all [Quiet]

private theorem spin_not_dp : ¬ DpBranchingBisimilarity terms terms spin stop := fun related => by
  obtain ⟨_, _, -, step, -⟩ := (alike_dpBranching.2 related).diverges (set := (· = spin)) rfl rfl
    (by simp [GoesOn, Quiet, Mode.dpBranching])
  simp [Quiet] at step

theorem strong_dpBranching :
    DpBranchingBisimilarity terms terms (τ ⬝ stop) stop ∧
        ¬ Bisimilarity terms terms (τ ⬝ stop) stop := by
  refine ⟨⟨fun s t => (s = τ ⬝ stop ∨ s = stop) ∧ t = stop, by simp, ?_, ?_, ?_, ?_⟩,
    fun ⟨r, related, is⟩ => ?_⟩
  · rintro _ _ ⟨rfl | rfl, rfl⟩ <;> simp +contextual
  · rintro _ _ ⟨-, rfl⟩; simp
  · rintro _ _ ⟨is, rfl⟩ endless
    obtain ⟨_, ⟨first, -⟩, endless⟩ := endless.next
    obtain ⟨_, ⟨second, -⟩, -⟩ := endless.next
    rcases is with rfl | rfl <;> simp_all [LTS.Tau]
  · rintro _ _ ⟨-, rfl⟩ endless; simpa [LTS.Tau] using endless.next
  · simpa using (is related τ).1 stop

theorem dpBranching_branching :
    BranchingBisimilarity terms terms spin stop ∧
        ¬ DpBranchingBisimilarity terms terms spin stop := by
  refine ⟨⟨fun s t => s = spin ∧ t = stop, by simp, ?_, ?_⟩, spin_not_dp⟩ <;>
    rintro _ _ ⟨rfl, rfl⟩ <;> simp +contextual

theorem branching_weak : let (p, q) := (𝐚 ⬝ stop ⊞ τ ⬝ 𝐛 ⬝ stop ⊞ 𝐛 ⬝ stop, 𝐚 ⬝ stop ⊞ τ ⬝ 𝐛 ⬝ stop)
    WeakBisimilarity terms terms p q ∧ ¬ BranchingBisimilarity terms terms p q := by
  refine ⟨⟨also [(_, _)], .inr (.head _), weakSimulation _ (by decide),
    flip_also ▸ weakSimulation _ (by decide)⟩, ?_⟩
  rintro ⟨r, related, is, -⟩
  have answer := is related 𝐛 stop (by simp)
  simp at answer
  simpa using is answer.1 𝐚 stop

theorem weak_coupled : let (a, b, c) := (τ ⬝ 𝐚 ⬝ stop, τ ⬝ 𝐛 ⬝ stop, τ ⬝ 𝐜 ⬝ stop)
    Preorder.coupledSimulation.Relates terms terms (a ⊞ τ ⬝ (b ⊞ c)) (a ⊞ b ⊞ c) ∧
    ¬ WeakBisimilarity terms terms (a ⊞ τ ⬝ (b ⊞ c)) (a ⊞ b ⊞ c) := by
  let (eq := defined) (a, b, c) := (τ ⬝ 𝐚 ⬝ stop, τ ⬝ 𝐛 ⬝ stop, τ ⬝ 𝐜 ⬝ stop)
  let pairs := [(a ⊞ τ ⬝ (b ⊞ c), a ⊞ b ⊞ c), (a ⊞ b ⊞ c, a ⊞ τ ⬝ (b ⊞ c)), (b ⊞ c, a ⊞ b ⊞ c),
    (𝐛 ⬝ stop, b ⊞ c)]
  cases defined
  have coupled : IsCoupled terms terms (also pairs) (also pairs) := by
    refine ⟨weakSimulation _ (by decide), fun s t related => ?_⟩
    obtain rfl | mem := related
    · exact ⟨s, .refl, .inl rfl⟩
    · simpa using (by decide : ∀ p ∈ pairs, ∃ u ∈ p.2 :: p.2.later, also pairs u p.1) _ mem
  refine ⟨⟨_, _, .inr (.head _), coupled, coupled⟩, fun ⟨r, related, forth, back⟩ => ?_⟩
  obtain ⟨t, step, related⟩ := forth related τ (τ ⬝ 𝐛 ⬝ stop ⊞ τ ⬝ 𝐜 ⬝ stop) (by simp)
  have toB := forth.weakly related
    (.before (s := 𝐛 ⬝ stop) (by simp) (.single (a := 𝐛) (s' := stop) (by simp)))
  have toC := forth.weakly related
    (.before (s := 𝐜 ⬝ stop) (by simp) (.single (a := 𝐜) (s' := stop) (by simp)))
  have toA (can : 𝐚 ⬝ stop ∈ t.later) :=
    back.weakly related
      (.before (s := 𝐚 ⬝ stop) (star_iff.2 (.inr can)) (.single (a := 𝐚) (s' := stop) (by simp)))
  simp [LTS.weakStep_tau] at step
  rcases step with rfl | rfl | rfl | rfl <;> simp [LTS.WeakStep] at toA toB toC

/-- The first preorder relates the pair, and the second does not. -/
def Parts (holding failing : Preorder) (s t : Term) : Prop :=
  holding.Relates terms terms s t ∧ ¬ failing.Relates terms terms s t

theorem simulation_failures : Parts .simulation .failures stop (𝐚 ⬝ stop) := by
  refine ⟨⟨also [(_, _)], .inr (.head _), simulation _ (by decide)⟩, fun refines => ?_⟩
  obtain ⟨t, path, refuses⟩ := refines [] (· = 𝐚) ⟨stop, .nil, by simp [LTS.Offers]⟩
  cases (run_nil.1 (path_eq ▸ path)).eq_of_strong rfl
  simp [LTS.Offers] at refuses

theorem simulation_ready : Parts .simulation .readySimulation stop (𝐚 ⬝ stop) :=
  ⟨simulation_failures.1, fun refines => simulation_failures.2 (refines.implies (by decide))⟩

theorem failures_simulation :
    Parts .failures .simulation (𝐚 ⬝ (𝐛 ⬝ stop ⊞ 𝐜 ⬝ stop)) (𝐚 ⬝ 𝐛 ⬝ stop ⊞ 𝐚 ⬝ 𝐜 ⬝ stop) := by
  constructor
  · rintro word refused ⟨s, path, refuses⟩
    have runs : (word, s) ∈ [([], 𝐚 ⬝ (𝐛 ⬝ stop ⊞ 𝐜 ⬝ stop)), ([𝐚], 𝐛 ⬝ stop ⊞ 𝐜 ⬝ stop),
        ([𝐚, 𝐛], stop), ([𝐚, 𝐜], stop)] := by
      clear refuses
      induction path with
      | nil => simp
      | snoc _ step ih => simp at ih; rcases ih with is | is | is | is <;> simp_all <;> grind
    have first (x) (is : x = 𝐛 ∨ x = 𝐜) : terms.Path (𝐚 ⬝ 𝐛 ⬝ stop ⊞ 𝐚 ⬝ 𝐜 ⬝ stop) [𝐚] (x ⬝ stop) :=
      LTS.Path.nil.snoc (by simpa using is)
    simp at runs
    rcases runs with is | is | is | is <;> obtain ⟨rfl, rfl⟩ := is
    · exact ⟨_, .nil, fun a is => by have := refuses a is; simp_all [LTS.Offers]⟩
    · exact ⟨_, first 𝐛 (by simp), fun a is => by
        have := refuses a is; simp [LTS.Offers] at this ⊢; grind⟩
    · exact ⟨stop, (first 𝐛 (by simp)).snoc (by simp), by simp [LTS.Offers]⟩
    · exact ⟨stop, (first 𝐜 (by simp)).snoc (by simp), by simp [LTS.Offers]⟩
  · rintro ⟨r, related, is⟩
    obtain ⟨t, step, related⟩ := is related 𝐚 _ (.head _)
    have := is related 𝐛 stop; have := is related 𝐜 stop
    simp at step
    rcases step with rfl | rfl <;> simp_all

theorem weakTrace_trace : Parts .weakTrace .trace (τ ⬝ stop) stop := by
  refine ⟨strong_dpBranching.1.refines rfl, fun refines => ?_⟩
  obtain ⟨_, path⟩ := refines [τ] ⟨stop, LTS.Path.nil.snoc (by simp)⟩
  cases (stop_run (path_eq ▸ path)).1

theorem language_weakTrace : Parts .language .weakTrace (𝐚 ⬝ stop) stop := by
  have stays {word u} (run : Run .dpBranching terms (𝐚 ⬝ stop) word u) :
      u = 𝐚 ⬝ stop ∨ u = stop := by
    induction run with
    | nil => exact .inl rfl
    | quiet _ step ih | letter _ step _ ih => rcases ih with rfl | rfl <;> simp_all [Quiet]
  simp only [Parts, Preorder.Relates, LTS.WeakTrace, weakPath_eq]
  refine ⟨fun word ⟨_, run⟩ => ?_, fun refines => ?_⟩
  · obtain ⟨-, u, _, run, step, -⟩ := run_snoc.1 run
    rcases stays run with rfl | rfl <;> simp at step
  · obtain ⟨_, run⟩ := refines [𝐚] ⟨stop, Run.nil.letter (by simp) nofun⟩
    cases (stop_run run).1

private theorem stop_below {p} (weak : p = .weakFailures ∨ p = .impossibleFutures) :
    Parts .weakTrace p stop (𝐚 ⬝ stop) := by
  refine ⟨(simulation_failures.1.implies (coarser := .trace) (by decide)).implies (by decide),
    fun refines => ?_⟩
  have stays {t} (path : terms.WeakPath (𝐚 ⬝ stop) [] t) : t = 𝐚 ⬝ stop := by
    simpa [weakPath_eq, run_nil, quiet_eq (m := .dpBranching) rfl] using path
  obtain rfl | rfl := weak
  · obtain ⟨t, path, -, refuses⟩ :=
      refines.2 [] (· = 𝐚) ⟨stop, ⟨[], .nil, rfl⟩, by simp [LTS.Offers]⟩
    simp [stays path, LTS.Offers] at refuses
  · obtain ⟨t, path, less⟩ := refines [] stop ⟨[], .nil, rfl⟩
    obtain ⟨_, path⟩ := less [𝐚] ⟨stop, [𝐚], LTS.Path.nil.snoc (by simp [stays path]), rfl⟩
    cases (stop_run (weakPath_eq ▸ path)).1

theorem weakTrace_weakFailures : Parts .weakTrace .weakFailures stop (𝐚 ⬝ stop) :=
  stop_below (.inl rfl)
theorem weakTrace_futures : Parts .weakTrace .impossibleFutures stop (𝐚 ⬝ stop) :=
  stop_below (.inr rfl)

theorem weakFailures_divergence : Parts .weakFailures .failuresDivergence spin stop := by
  have spins {word t} (run : Run .dpBranching terms spin word t) : word = [] ∧ t = spin := by
    induction run <;> simp_all [Quiet, Mode.Hides, Mode.dpBranching]
  simp only [Parts, Preorder.Relates, LTS.WeakTrace, LTS.StableFailure, LTS.Divergence, weakPath_eq]
  refine ⟨⟨fun word ⟨_, run⟩ => ⟨stop, (spins run).1 ▸ .nil⟩, fun word _ ⟨_, run, stable, _⟩ => ?_⟩,
    fun refines => ?_⟩
  · simp [(spins run).2, LTS.Offers] at stable
  · obtain ⟨_, t, -, run, endless⟩ :=
      refines.1 [] ⟨[], spin, by simp, .nil, (· = spin), rfl, by simp [LTS.Tau]⟩
    simpa [(stop_run run).2, LTS.Tau] using endless.next

end Bisimcert.Examples
