import Bisimcert.Proof.Moves
/-! A table of justified rows shows a refinement. -/

namespace Bisimcert
open Std (HashSet)
variable {v : Moves} {N : Names v.tau} {rows : Array Row} {s t : Nat} {set : Nat → Prop}

private def Covered (rows : Array Row) (s : Nat) (set : Nat → Prop) : Prop :=
  set s ∨ ∃ row ∈ rows, row.state = s ∧ ∀ x ∈ row.set, set x

private theorem Covered.mono {larger : Nat → Prop} (covered : Covered rows s set)
    (sub : ∀ x, set x → larger x) : Covered rows s larger := by unfold Covered at *; grind

private theorem covers_sound {link} {set : HashSet Nat} (fine : covers rows link s set) :
    Covered rows s (· ∈ set) := by
  simp [covers, Option.any_eq_true, Option.bind_eq_some_iff] at fine
  exact fine.imp_right fun ⟨row, ⟨_, _, found⟩, rest⟩ => ⟨row, Array.mem_of_getElem? found, rest⟩

/-- The states that silent steps lead to. -/
private abbrev Below (v : Moves) (N : Names v.tau) := Star (Quiet v.preorder.mode (v.q.lts N))

private theorem startsAt_sound {link} (fine : v.startsAt rows link s t) :
    Covered rows s (Below v N t) := by
  obtain ⟨set, closed, fine⟩ := (Option.any_eq_true ..).1 fine
  exact (covers_sound fine).mono fun x mem => by simpa using (Table.mem_close N closed x).1 mem

private theorem within {states found} (done : v.q.close v.labels states = some found)
    (all : ∀ x ∈ states, set x)
    (closed : ∀ x y, set x → Below v N x y → set y) (x) (mem : x ∈ found) : set x :=
  have ⟨_, first, path⟩ := (Table.mem_close N done x).1 mem
  closed _ _ (all _ first) path

private theorem converse_sound {converses} (fine : rows.all (v.hasConverse converses))
    (covered : Covered rows s set) (closed : ∀ x y, set x → Below v N x y → set y) :
    ∃ t, set t ∧ Covered converses t (Below v N s) := by
  obtain here | ⟨row, mem, rfl, all⟩ := covered
  · exact ⟨s, here, .inl .refl⟩
  have fine := Array.all_eq_true'.1 fine row mem
  simp only [Moves.hasConverse, Bool.and_eq_true, Option.any_eq_true] at fine
  obtain ⟨⟨found, done, has⟩, starts⟩ := fine
  exact ⟨_, within done all closed _ has, startsAt_sound starts⟩

section
variable (exact : v.IsExact N) (justified : rows.all (v.justifies rows))
include exact justified

private theorem covered_sound (covered : Covered rows s set)
    (closed : ∀ x y, set x → Below v N x y → set y) :
    (∃ x, set x ∧ v.diverges x) ∨ Allowed v.preorder (v.q.lts N) (v.q.lts N) s set ∧
      ∀ a s', (v.q.lts N).Tr s a s' →
          Covered rows s' (After v.preorder.mode (v.q.lts N) set a) := by
  obtain here | ⟨row, mem, rfl, all⟩ := covered
  · by_cases diverges : v.diverges s
    · exact .inl ⟨s, here, diverges⟩
    refine .inr ⟨⟨fun _ => ⟨s, here⟩, fun _ accepts =>
      ⟨s, here, accepts⟩, not_and.1 (mt (exact s).2 diverges),
      fun _ _ => ⟨s, here, fun _ => id⟩⟩, fun a s' step => .inl ?_⟩
    by_cases hides : v.preorder.mode.Hides a
    · exact .inl ⟨hides, closed _ _ here (.single ⟨hides.1, hides.2 ▸ step⟩)⟩
    · exact .inr ⟨hides, s, s', here, step, .refl⟩
  have fine := Array.all_eq_true'.1 justified row mem
  simp only [Moves.justifies, Bool.and_eq_true, Bool.or_eq_true, Option.any_eq_true, allIn_iff,
    HashSet.any_eq_true_iff_exists_mem] at fine
  obtain ⟨-, found, done, ⟨x, has, diverges⟩ | ⟨allows, steps⟩⟩ := fine
  · exact .inl ⟨x, within done all closed x has, diverges⟩
  have sub := within done all closed
  refine .inr ⟨((Moves.allows_iff exact).1 allows).mono sub, fun a s' step => ?_⟩
  obtain ⟨_, mem, rfl, rfl⟩ := Table.tr_row.1 step
  obtain ⟨i, low, high, rfl⟩ := Table.mem_row.1 mem
  obtain ⟨next, done, covers⟩ := steps i low high
  exact (covers_sound covers).mono fun x mem =>
    ((Table.mem_after N done x).1 mem).imp (.imp_right (sub x))
    (.imp_right fun ⟨u, w, has, rest⟩ => ⟨u, w, sub u has, rest⟩)

private theorem run_sound {word s'} (covered : Covered rows s (Below v N t))
    (run : Run v.preorder.mode (v.q.lts N) s word s') :
    (v.preorder = .failuresDivergence ∧ (v.q.lts N).Divergence t word) ∨
    Covered rows s' (Run v.preorder.mode (v.q.lts N) t word) ∧
      Allowed v.preorder (v.q.lts N) (v.q.lts N) s' (Run v.preorder.mode (v.q.lts N) t word) ∧
      ∀ a u, (v.q.lts N).Tr s' a u →
        Covered rows u
            (After v.preorder.mode (v.q.lts N) (Run v.preorder.mode (v.q.lts N) t word) a) := by
  have finish {word u} (covered : Covered rows u (Run v.preorder.mode (v.q.lts N) t word)) :=
    (covered_sound exact justified covered fun _ _ => .silently).imp
      (fun ⟨x, run, diverges⟩ =>
        have ⟨sees, endless⟩ := (exact x).1 diverges
        And.intro sees (LTS.Divergence.here (s := t) (word := word) (by rwa [sees] at run) endless))
      (And.intro covered)
  induction run with
  | nil => exact finish (covered.mono fun _ => run_nil.2)
  | quiet _ step ih =>
    refine ih.elim .inl fun ih => finish ?_
    simpa [after_run, Mode.Hides, step.1] using ih.2.2 _ _ step.2
  | letter _ step seen ih =>
    refine ih.elim (fun ih => .inl ⟨ih.1, ih.2.mono (List.prefix_append ..)⟩) fun ih => finish ?_
    simpa [after_run, seen] using ih.2.2 _ _ step

private theorem follows (covered : Covered rows s (Below v N t)) :
    Follows v.preorder (v.q.lts N) (v.q.lts N) s t :=
  fun _ _ run => (run_sound exact justified covered run).imp_right (·.2.1)

private theorem simulates (is : v.preorder.isSimulation) (covered : Covered rows s (Below v N t)) :
    Allowed v.preorder (v.q.lts N) (v.q.lts N) s (Below v N t) ∧ ∀ a s', (v.q.lts N).Tr s a s' →
      ∃ t', After v.preorder.mode (v.q.lts N) (Below v N t) a t' ∧
          Covered rows s' (Below v N t') := by
  obtain ⟨x, -, diverges⟩ | ⟨allowed, steps⟩ := covered_sound exact justified covered fun _ _ =>
    .trans
  · rw [((exact x).1 diverges).1] at is; cases is
  refine ⟨allowed, fun a s' step => ?_⟩
  obtain here | ⟨row, mem, state, all⟩ := steps a s' step
  · exact ⟨s', here, .inl .refl⟩
  have fine := Array.all_eq_true'.1 justified row mem
  simp only [Moves.justifies, is, Bool.and_eq_true, Bool.not_true, Bool.false_or, beq_iff_eq]
    at fine
  obtain ⟨t', only⟩ := List.length_eq_one_iff.1 fine.1
  exact ⟨t', all t' (by simp [only]), .inr ⟨row, mem, state, by simpa [only] using .refl⟩⟩

end

theorem Moves.includes_sound {traces link} (exact : v.IsExact N)
    (done : v.includes rows traces link s t = .ok ()) :
    v.preorder.Relates (v.q.lts N) (v.q.lts N) s t := by
  simp only [includes, bind_ok, ensure_ok, exists_unit] at done
  obtain ⟨starts, justified, coupled, futures⟩ := done
  have covered := startsAt_sound (N := N) starts
  have simulates {s t} := simulates (s := s) (t := t) exact justified
  have strongly (is : v.preorder.isSimulation) (strong : v.preorder.mode.silent = false) :
      IsSimulation (v.q.lts N) (v.q.lts N) fun s t => Covered rows s (Below v N t) := by
    intro s t covered a s' step
    obtain ⟨t', ⟨⟨silent, -⟩, -⟩ | ⟨-, u, w, before, step, after⟩, covered⟩ :=
      (simulates is covered).2 a s' step
    · simp [strong] at silent
    · exact ⟨t', before.eq_of_strong strong ▸ after.eq_of_strong strong ▸ step, covered⟩
  obtain ⟨q, preorder, tau, heights⟩ := v
  cases preorder
  case simulation => exact ⟨_, covered, strongly rfl rfl⟩
  case readySimulation =>
    refine ⟨_, covered, strongly rfl rfl, fun s t covered => ?_⟩
    obtain ⟨t', same, less⟩ := (simulates rfl covered).1.refusal rfl nofun
    exact same.eq_of_strong rfl ▸ less
  case coupledSimulation =>
    let r s t := Covered rows s (Below ⟨q, .coupledSimulation, tau, heights⟩ N t)
    have silently {x y} (path : Star (Quiet .dpBranching (q.lts N)) x y) : Star (q.lts N).Tau x y :=
      path.mono fun _ _ => And.right
    suffices is : IsCoupled (q.lts N) (q.lts N) r r from ⟨r, r, covered, is, is⟩
    refine ⟨fun s t covered a s' step => ((simulates rfl covered).2 a s' step).imp fun t' =>
      .imp_left ?_,
      fun s t covered => (converse_sound coupled covered fun _ _ => .trans).imp fun _ =>
        .imp_left silently⟩
    rintro (⟨hides, path⟩ | ⟨-, u, w, before, step, after⟩)
    · exact .inl ⟨hides.2, silently path⟩
    · exact .inr ⟨u, w, silently before, step, silently after⟩
  case impossibleFutures =>
    obtain ⟨converses, words⟩ := Bool.and_eq_true_iff.1 futures
    intro word s' run
    obtain ⟨⟨⟨⟩, -⟩⟩ | ⟨covered, -⟩ := run_sound exact justified covered (weakPath_eq ▸ run :)
    obtain ⟨t', run, covered⟩ := converse_sound converses covered fun _ _ => .silently
    exact ⟨t', weakPath_eq ▸ run,
      (follows (v := ⟨q, .weakTrace, tau, heights⟩) (checkHeights_sound _ rfl)
      words covered).relates rfl nofun⟩
  all_goals exact (follows exact justified covered).relates rfl nofun

end Bisimcert
