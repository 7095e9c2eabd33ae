import Bisimcert.Proof.Basic
import Bisimcert.Proof.Runs
/-! The systems that edges and tables stand for, and sets of their states. -/

namespace Bisimcert
open Std (HashSet)

/-- The action of each number. -/
structure Names (tau : Nat) where
  action : Nat → Action
  injective {a b : Nat} : action a = action b ↔ a = b
  silent : action tau = .tau
  accept : action 0 = .accept

variable {tau : Nat} {N : Names tau} {q : Table} {s t label step : Nat}

theorem Names.eq_tau : N.action label = .tau ↔ label = tau := by rw [← N.silent, N.injective]
theorem Names.eq_accept : N.action label = .accept ↔ label = 0 := by rw [← N.accept, N.injective]

theorem Names.hides {m : Mode} : m.Hides (N.action label) ↔ Labels.hides ⟨m, tau⟩ label := by
  simp [Mode.Hides, Labels.hides, N.eq_tau]

def Edges.lts (g : Edges) (N : Names tau) : LTS Nat Action where
  Tr s a t := ∃ e < g.size, g.sources.get e = s ∧ N.action (g.labels.get e) = a ∧ g.targets.get e =
    t

def Table.lts (q : Table) (N : Names tau) : LTS Nat Action where
  Tr s a t := ∃ label, N.action label = a ∧ t ∈ q.targets s label

theorem Table.mem_row : step ∈ q.row s ↔ ∃ i, q.low s ≤ i ∧ i < q.high s ∧ q.keyAt i = step := by
  simp only [row, List.mem_map, List.mem_range'_1]; grind

theorem Table.mem_targets :
    t ∈ q.targets s label ↔ ∃ step ∈ q.row s, labelOf step = label ∧ targetOf step = t := by
  simp [targets]

theorem Table.tr_iff : (q.lts N).Tr s (N.action label) t ↔ t ∈ q.targets s label := by
  simp [lts, N.injective]

theorem Table.tau_iff : (q.lts N).Tau s t ↔ t ∈ q.targets s tau := by
  rw [LTS.Tau, ← N.silent, tr_iff]

theorem Table.tr_row {a} :
    (q.lts N).Tr s a t ↔ ∃ step ∈ q.row s, N.action (labelOf step) = a ∧ targetOf step = t := by
  simp only [lts, mem_targets]; grind

theorem Table.quiet_iff {m : Mode} : Quiet m (q.lts N) s t ↔ m.silent ∧ t ∈ q.targets s tau :=
  and_congr_right fun _ => tau_iff

theorem Table.offers_iff : q.offers s label ↔ (q.lts N).Offers s (N.action label) := by
  simp only [offers, anyIn_iff, LTS.Offers, tr_iff, mem_targets, mem_row]
  exact ⟨fun ⟨i, _⟩ => ⟨_, q.keyAt i, ⟨i, by grind⟩, by grind, rfl⟩, by grind⟩

theorem explore_sound {next : Nat → List Nat} {fuel : Nat} {todo : List Nat} {found : HashSet Nat}
    (done : explore next fuel todo {} = some found) (x : Nat) :
    x ∈ found ↔ ∃ start ∈ todo, Star (fun x y => y ∈ next x) start x := by
  have general (seen : HashSet Nat) (done : explore next fuel todo seen = some found) :
      (∀ x, x ∈ seen ∨ x ∈ todo → x ∈ found) ∧ (∀ x ∈ found, x ∉ seen → ∀ y ∈ next x, y ∈ found) ∧
      ∀ set : Nat → Prop, (∀ x y, set x → y ∈ next x → set y) → (∀ x, x ∈ seen ∨ x ∈ todo → set x) →
        ∀ x ∈ found, set x := by
    rename_i outer; clear outer
    fun_induction explore next fuel todo seen with
    | case1 => grind
    | case2 => cases done
    | case3 _ _ _ _ _ ih | case4 _ _ _ _ _ ih =>
      obtain ⟨has, closed, least⟩ := ih done
      exact ⟨by grind, by grind, fun set keeps start => least set keeps (by grind)⟩
  obtain ⟨has, closed, least⟩ := general {} done
  constructor
  · exact least (fun x => ∃ start ∈ todo, Star (fun x y => y ∈ next x) start x)
      (fun _ _ ⟨start, first, path⟩ step => ⟨start, first, path.tail step⟩)
      (fun x first => ⟨x, by simpa using first, .refl⟩) x
  · rintro ⟨start, first, path⟩
    exact path.keeps (set := (· ∈ found)) (has _ (.inr first)) fun x y here =>
      closed x here (by simp) y

theorem Table.mem_close (N : Names tau) {m : Mode} {states : List Nat} {set : HashSet Nat}
    (done : q.close ⟨m, tau⟩ states = some set) (x : Nat) :
    x ∈ set ↔ ∃ s ∈ states, Star (Quiet m (q.lts N)) s x := by
  rw [explore_sound done]
  have same : Quiet m (q.lts N) = fun x y => y ∈ if m.silent then q.targets x tau else [] := by
    ext x y; rw [quiet_iff]; grind
  rw [same]

/-- Where a step takes a closed set. -/
def After {S : Type} (m : Mode) (g : LTS S Action) (set : S → Prop) (a : Action) (x : S) : Prop :=
  (m.Hides a ∧ set x) ∨ (¬ m.Hides a ∧ ∃ u v, set u ∧ g.Tr u a v ∧ Star (Quiet m g) v x)

theorem Table.mem_after (N : Names tau) {m : Mode} {set next : HashSet Nat}
    (done : q.after ⟨m, tau⟩ set label = some next) (x : Nat) :
    x ∈ next ↔ After m (q.lts N) (· ∈ set) (N.action label) x := by
  simp only [After, N.hides, tr_iff]
  unfold after at done
  split at done
  · grind
  · simp only [mem_close N done, List.mem_flatMap, HashSet.mem_toList]; grind

end Bisimcert
