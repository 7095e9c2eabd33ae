import Bisimcert.Check.Formula
import Bisimcert.Proof.Graph
import Bisimcert.Sanity.Order
/-! States at which a row has different values are not related. -/

namespace Bisimcert.Valuation
variable {v : Valuation} {q : Table} {tau i s t f g a : Nat}

private def Justified (v : Valuation) (q : Table) (tau : Nat) : Prop :=
  ∀ {holds i s}, v.is holds i s → i < v.nodes.size ∧ v.justifies q tau i s holds

private theorem isJustified_sound (fine : v.isJustified q tau) : Justified v q tau := by
  intro holds i s is
  simp only [isJustified, Bool.and_eq_true, decide_eq_true_eq, allIn_iff, List.all_eq_true] at fine
  obtain ⟨value, found, same⟩ := Option.any_eq_true .. |>.1 is
  have inside : i < v.values.size := Classical.byContradiction fun past => by
    simp [Valuation.value, past] at found
  have := fine.2 i (by omega) inside (s, value)
    (Std.HashMap.mem_toList_iff_getElem?_eq_some.2 found)
  exact ⟨by omega, by simpa [found, eq_of_beq same] using this⟩

private def Separates (v : Valuation) (r : Nat → Nat → Prop) (i : Nat) : Prop :=
  ∀ s t, v.is true i s → v.is false i t → ¬ r s t

section
variable (justified : Justified v q tau) (N : Names tau) {r : Nat → Nat → Prop}
include justified

private theorem never_false (top : v.isTrue f) : ¬ v.is false f s := fun is => by
  have := (justified is).2
  unfold isTrue at top
  split at top <;> simp_all [justifies]

private theorem all_separates {operands} (node : v.node i = .all operands)
    (ih : ∀ f < i, Separates v r f) : Separates v r i := fun s t left right => by
  have left := (justified left).2; have right := (justified right).2
  simp [justifies, node] at left right
  obtain ⟨f, mem, earlier, right⟩ := right
  exact ih f earlier s t (left f mem).2 right

private theorem step_separates (node : v.node i = .step a f) (ih : ∀ f < i, Separates v r f)
    (simulates : IsSimulation (q.lts N) (q.lts N) r) : Separates v r i :=
    fun s t left right related => by
  have left := (justified left).2; have right := (justified right).2
  simp [justifies, node, ← Table.tr_iff (N := N)] at left right
  obtain ⟨earlier, s', step, left⟩ := left
  obtain ⟨t', step, related⟩ := simulates related _ _ step
  exact ih f earlier s' t' left (right t' step) related

private theorem until_true (node : v.node i = .until f a g) (is : v.is true i s) :
    f < i ∧ g < i ∧ ∃ u, Star (q.lts N).Tau s u ∧ v.is true f u ∧
      (a = tau ∧ v.is true g u ∨ ∃ w, (q.lts N).Tr u (N.action a) w ∧ v.is true g w) := by
  induction rank : v.rank i s using Nat.strongRecOn generalizing s with | _ _ ih
  have here := (justified is).2
  simp [justifies, node, ← Table.tr_iff (N := N), N.silent] at here
  refine ⟨here.1.1, here.1.2, ?_⟩
  obtain ⟨s', step, is, lower⟩ | now := here.2
  · obtain ⟨-, -, u, path, rest⟩ := ih _ (rank ▸ lower) is rfl
    exact ⟨u, path.head step, rest⟩
  · exact ⟨s, .refl, now⟩

private theorem until_false {u} (node : v.node i = .until f a g) (is : v.is false i t)
    (path : Star (q.lts N).Tau t u) : v.is false i u ∧ (v.is false f u ∨
      (a = tau → v.is false g u) ∧ ∀ w, (q.lts N).Tr u (N.action a) w → v.is false g w) := by
  have here {x} (is : v.is false i x) := (justified is).2
  simp [justifies, node, ← Table.tr_iff (N := N), N.silent] at here
  have is := path.keeps (set := (v.is false i ·)) is fun _ y is => (here is).1 y
  exact ⟨is, (here is).2.imp_right (.imp_left fun either same => either.resolve_left (absurd same))⟩

private theorem until_separates {m : Mode} (node : v.node i = .until f a g) (silent : m.silent)
    (ih : ∀ f < i, Separates v (Alike m (q.lts N) (q.lts N)) f) :
    Separates v (Alike m (q.lts N) (q.lts N)) i := by
  intro s t left right alike
  obtain ⟨before, after, u, path, holds, last⟩ := until_true justified N node left
  obtain ⟨x, path, alike⟩ := Alike.answers.silently alike (quiet_eq silent ▸ path)
  have fails {y} (more : Star (Quiet m (q.lts N)) x y) (alike : Alike m (q.lts N) (q.lts N) u y) :=
    (until_false justified N node right (quiet_eq silent ▸ path.trans more)).2.resolve_left
      (ih f before u y holds · alike)
  obtain ⟨stays, holds⟩ | ⟨w, step, holds⟩ := last
  · exact ih g after u x holds ((fails .refl alike).1 stays) alike
  obtain ⟨y, more, related, ⟨hides, alike⟩ | ⟨z, step, alike⟩⟩ := Alike.answers.step alike step
  · exact ih g after w y holds ((fails more related).1 (N.eq_tau.1 hides.2)) alike
  · exact ih g after w z holds ((fails more related).2 z step) alike

private theorem weak_separates (node : v.node i = .until f a g) (top : v.isTrue f)
    (closed : a = tau ∨ ∃ x y z, v.node g = .until x y z)
    (simulates : IsWeakSimulation (q.lts N) (q.lts N) r)
    (ih : ∀ f < i, Separates v r f) : Separates v r i := by
  intro s t left right related
  obtain ⟨-, after, u, path, -, last⟩ := until_true justified N node left
  obtain ⟨w, step, holds⟩ : ∃ w, (q.lts N).WeakStep s (N.action a) w ∧ v.is true g w := by
    obtain ⟨stays, holds⟩ | ⟨w, step, holds⟩ := last
    · exact ⟨u, .inl ⟨N.eq_tau.2 stays, path⟩, holds⟩
    · exact ⟨w, .before path (.single step), holds⟩
  obtain ⟨z, step, related⟩ := simulates.weakly related step
  have fails {y} path :=
    (until_false justified N (u := y) node right path).2.resolve_left (never_false justified top)
  refine ih g after w z holds ?_ related
  by_cases silent : a = tau
  · exact (fails (LTS.weakStep_tau.1 (N.eq_tau.2 silent ▸ step))).1 silent
  obtain ⟨x, y, before, step, rest⟩ := step.resolve_left fun both => silent (N.eq_tau.1 both.1)
  obtain ⟨_, _, _, inner⟩ := closed.resolve_left silent
  exact (until_false justified N inner ((fails before).2 y step) rest).1

private theorem forever_separates (node : v.node i = .forever f)
    (ih : ∀ f < i, Separates v (Alike .dpBranching (q.lts N) (q.lts N)) f) :
    Separates v (Alike .dpBranching (q.lts N) (q.lts N)) i := by
  have here {holds x} (is : v.is holds i x) := (justified is).2
  have holds := @here true; have fails := @here false
  simp [justifies, node, ← Table.tau_iff (N := N)] at holds fails
  intro s t left right alike
  induction rank : v.rank i t using Nat.strongRecOn generalizing s t with | _ _ lower
  obtain now | later := fails right
  · exact ih f (holds left).1.1 s t (holds left).1.2 now alike
  obtain ⟨s', t', left, step, alike⟩ := alike.diverges (set := (v.is true i ·)) rfl left
    fun _ is => (holds is).2.imp fun _ => .imp_left (.intro rfl)
  exact lower _ (rank ▸ (later t' step.2).2) s' t' left (later t' step.2).1 alike rfl

end

private theorem separates {admits} {r : Nat → Nat → Prop}
    (done : v.distinguishes q tau s t admits = .ok ())
    (step : Justified v q tau → ∀ i, admits i → (∀ f < i, Separates v r f) → Separates v r i) :
    ¬ r s t := by
  simp only [distinguishes, bind_ok, ensure_ok, exists_unit, allIn_iff] at done
  obtain ⟨admitted, fine, left, right⟩ := done
  have justified : Justified v q tau := isJustified_sound fine
  suffices all : ∀ i, Separates v r i from all _ s t left right
  intro i
  induction i using Nat.strongRecOn with | _ i ih
  exact fun s t left => step justified i (admitted i (by omega) (justified left).1) ih s t left

theorem respects_sound {sense} (N : Names tau)
    (done : v.distinguishes q tau s t (v.respects sense tau) = .ok ()) :
    ¬ sense.Relates (q.lts N) (q.lts N) s t := by
  refine separates done fun justified i admitted ih => ?_
  have alike (notWeak : sense ≠ .weak) :
      sense.Relates (q.lts N) (q.lts N) = Alike sense.mode (q.lts N) (q.lts N) := by
    ext; exact Sense.relates_iff notWeak
  cases node : v.node i with
  | all => exact all_separates justified node ih
  | not f =>
    intro s t left right related
    have left := (justified left).2; have right := (justified right).2
    simp [justifies, node] at left right
    exact ih f left.1 t s right.2 left.2 related.symm
  | step =>
    cases sense <;> simp [respects, node] at admitted
    rw [alike nofun] at ih ⊢
    exact step_separates justified N node ih fun _ _ alike _ _ => alike.step_strong rfl
  | forever =>
    cases sense <;> simp [respects, node] at admitted
    rw [alike nofun] at ih ⊢
    exact forever_separates justified N node ih
  | «until» =>
    cases sense <;> simp [respects, node] at admitted
    case weak =>
      refine weak_separates justified N node admitted.1 (admitted.2.imp_right (by grind)) ?_ ih
      exact fun _ _ related _ _ step => ((weak_iff.1 related).step_strong rfl (.single step)).imp
        fun _ => .imp_right weak_iff.2
    all_goals rw [alike nofun] at ih ⊢; exact until_separates justified N node rfl ih

theorem isPreserved_sound {ready} (N : Names tau)
    (done : v.distinguishes q tau s t (v.isPreserved ready) = .ok ())
    {r} (simulates : IsSimulation (q.lts N) (q.lts N) r)
    (offers : ready → ∀ ⦃s t⦄, r s t → ∀ a, (q.lts N).Offers t a → (q.lts N).Offers s a) :
    ¬ r s t := by
  refine separates done fun justified i admitted ih => ?_
  cases node : v.node i <;> simp [isPreserved, node] at admitted
  case all => exact all_separates justified node ih
  case step => exact step_separates justified N node ih simulates
  case not f =>
    intro s t left right related
    have left := (justified left).2; have right := (justified right).2
    simp [justifies, node] at left right
    obtain ⟨isReady, top⟩ := admitted
    split at top <;> try contradiction
    rename_i inner
    have left := (justified left.2).2; have right := (justified right.2).2
    simp [justifies, inner, ← Table.tr_iff (N := N)] at left right
    obtain ⟨s', step⟩ := offers isReady related _ (right.2.imp fun _ => And.left)
    exact never_false justified top (left s' step)

end Bisimcert.Valuation
