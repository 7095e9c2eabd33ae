import Bisimcert.Sanity.Order
/-! The implications of van Glabbeek's spectrum. `Order.lean` has those from strong bisimilarity. -/

namespace Bisimcert
variable {S T : Type} {g : LTS S Action} {h : LTS T Action} {s : S} {t : T} {p : Preorder}

theorem DpBranchingBisimilarity.branching :
    DpBranchingBisimilarity g h s t → BranchingBisimilarity g h s t
  | ⟨r, related, forth, back, _⟩ => ⟨r, related, forth, back⟩

theorem BranchingBisimilarity.weak (related : BranchingBisimilarity g h s t) :
    WeakBisimilarity g h s t :=
  (alike_branching.2 related).weak rfl

theorem DpBranchingBisimilarity.refines (related : DpBranchingBisimilarity g h s t)
    (weak : p.mode = .dpBranching) : p.Relates g h s t :=
  Alike.refines (weak ▸ alike_dpBranching.2 related)

private theorem IsSimulation.path {r : S → T → Prop} {word s'} (is : IsSimulation g h r)
    (related : r s t) (path : g.Path s word s') : ∃ t', h.Path t word t' ∧ r s' t' := by
  induction path with
  | nil => exact ⟨t, .nil, related⟩
  | snoc _ step ih =>
    obtain ⟨u, path, related⟩ := ih
    exact (is related _ _ step).imp fun _ => .imp_left path.snoc

private theorem IsWeakSimulation.path {r : S → T → Prop} {word s'} (is : IsWeakSimulation g h r)
    (related : r s t) (path : g.WeakPath s word s') : ∃ t', h.WeakPath t word t' ∧ r s' t' := by
  simp only [weakPath_eq] at path ⊢
  induction path with
  | nil => exact ⟨t, .nil, related⟩
  | quiet _ step ih =>
    obtain ⟨u, run, related⟩ := ih
    exact (is.silently related (.single step.2)).imp fun _ => .imp_left fun path =>
      run.silently (quiet_eq (m := .dpBranching) rfl ▸ path)
  | letter _ step seen ih =>
    obtain ⟨u, run, related⟩ := ih
    obtain ⟨t', ⟨tau, -⟩ | ⟨x, y, before, step, after⟩, related⟩ := is related _ _ step
    · exact (seen ⟨rfl, tau⟩).elim
    · rw [← quiet_eq (m := .dpBranching) rfl] at before after
      exact ⟨t', ((run.silently before).letter step seen).silently after, related⟩

/-- Each preorder, and one that it implies. -/
def implications : List (Preorder × Preorder) := [
  (.readySimulation, .simulation), (.readySimulation, .failures), (.simulation, .trace),
    (.failures, .trace),
  (.trace, .weakTrace), (.coupledSimulation, .impossibleFutures), (.impossibleFutures, .weakTrace),
  (.weakFailures, .weakTrace), (.weakTrace, .language)]

theorem Preorder.Relates.implies {coarser} (refines : p.Relates g h s t)
    (listed : (p, coarser) ∈ implications) : coarser.Relates g h s t := by
  simp only [implications, List.mem_cons, Prod.mk.injEq, List.not_mem_nil, or_false] at listed
  rcases listed with is | is | is | is | is | is | is | is | is <;> obtain ⟨rfl, rfl⟩ := is
  · exact refines.imp fun _ => .imp_right And.left
  · obtain ⟨r, related, is, ready⟩ := refines
    exact fun word refused ⟨s', path, refuses⟩ => (is.path related path).imp fun _ => .imp_right
      fun related a is offers => refuses a is (ready related a offers)
  · obtain ⟨r, related, is⟩ := refines
    exact fun word ⟨_, path⟩ => (is.path related path).imp fun _ => And.left
  · exact fun word ⟨s', path⟩ => (refines word (fun _ => False) ⟨s', path, nofun⟩).imp fun _ =>
      And.left
  · exact fun word ⟨s', steps, path, seen⟩ => (refines steps ⟨s', path⟩).imp fun _ path =>
      ⟨steps, path, seen⟩
  · obtain ⟨r, back, related, forth, converse⟩ := refines
    intro word s' path
    obtain ⟨u, path, related⟩ := forth.1.path related path
    obtain ⟨t', more, related⟩ := forth.2 related
    refine ⟨t', ?_, fun future ⟨_, path⟩ => (converse.1.path related path).imp fun _ => And.left⟩
    rw [weakPath_eq] at path ⊢
    exact path.silently (quiet_eq (m := .dpBranching) rfl ▸ more)
  · exact fun word ⟨s', path⟩ => (refines word s' path).imp fun _ => And.left
  · exact refines.1
  · exact fun word => refines _

end Bisimcert
