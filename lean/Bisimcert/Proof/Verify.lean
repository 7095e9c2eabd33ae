import Bisimcert.Check.Verify
import Bisimcert.Proof.Formula
import Bisimcert.Proof.Inclusion
import Bisimcert.Proof.Load
import Bisimcert.Proof.Minimal
import Bisimcert.Proof.Partition
import Bisimcert.Proof.Refutation
import Bisimcert.Proof.Size
/-! From the rules to the claim. -/

namespace Bisimcert

def Relation.mode : Relation → Mode
  | .bisimilar sense => sense.mode
  | .refines preorder | .bothWays preorder => preorder.mode

theorem Relation.congr {S T S' T' : Type} {g : LTS S Action} {h : LTS T Action} {g' : LTS S' Action}
    {h' : LTS T' Action} {s t s' t'} (relation : Relation) (left : Alike relation.mode g g' s s')
    (right : Alike relation.mode h h' t t') : relation.Relates g h s t ↔
    relation.Relates g' h' s' t' := by
  cases relation with
  | bisimilar sense =>
    exact ⟨fun is => (left.symm.relates.trans is).trans right.relates,
      fun is => (left.relates.trans is).trans right.symm.relates⟩
  | refines preorder =>
    exact ⟨fun is => (left.symm.refines.trans is).trans right.refines,
      fun is => (left.refines.trans is).trans right.symm.refines⟩
  | bothWays preorder =>
    exact ⟨fun is => ⟨(left.symm.refines.trans is.1).trans right.refines,
      (right.symm.refines.trans is.2).trans left.refines⟩,
      fun is => ⟨(left.refines.trans is.1).trans right.symm.refines,
        (right.refines.trans is.2).trans left.symm.refines⟩⟩

variable {tau : Nat} {m : Mode} {q : Table} {s t : Nat} {sense : Sense} {left right side : Side}

private theorem Side.fit_sound {p} (N : Names tau) (done : side.fit ⟨m, tau⟩ p q = .ok s) :
    side.start < p.blocks.size ∧ p.blocks.get side.start = s ∧
      Image m (side.edges.lts N) (q.lts N) (· < p.blocks.size) p.blocks.get p.ranks.get := by
  simp only [fit, bind_ok, ensure_ok, exists_unit, pure_ok, decide_eq_true_eq] at done
  exact ⟨done.1, done.2.2, Blocks.check_sound N done.2.1⟩

private theorem Side.fit_alike {p} (N : Names tau) (done : side.fit ⟨m, tau⟩ p q = .ok s) :
    Alike m (side.edges.lts N) (q.lts N) side.start s :=
  have ⟨counts, block, image⟩ := fit_sound N done
  block ▸ image.alike counts

private theorem merge_sound {given} (N : Names tau) (relation : Relation)
    (done : merge ⟨relation.mode, tau⟩ left right given = .ok (q, s, t)) :
    relation.Relates (left.edges.lts N) (right.edges.lts N) left.start right.start ↔
      relation.Relates (q.lts N) (q.lts N) s t := by
  simp only [merge, bind_ok, both_ok, pure_ok] at done
  obtain ⟨_, -, _, ⟨one, other⟩, ⟨⟩⟩ := done
  exact relation.congr (Side.fit_alike N one) (Side.fit_alike N other)

private theorem sameBlocks_sound {states p} (done : sameBlocks states = .ok p) :
    p.blocks.size = states + 1 ∧ ∀ s < p.blocks.size, p.blocks.get s = s := by
  simp only [sameBlocks, bind_ok, ensure_ok, exists_unit, pure_ok] at done
  obtain ⟨fine, rfl⟩ := done
  simpa using fine

private theorem weakClasses_sound {given weak classes} (N : Names tau)
    (done : weakClasses tau q given = .ok (weak, classes)) (inside : s ≤ q.states) :
    Alike .strong (q.lts N).saturated (weak.lts N) s (classes.get s) := by
  simp only [weakClasses, bind_ok, ensure_ok, exists_unit, pure_ok, decide_eq_true_eq] at done
  obtain ⟨_, -, counts, _, saturated, fits, ⟨⟩⟩ := done
  exact (Table.saturate_sound N saturated inside).alike.trans
    ((Blocks.check_sound N fits).alike (Nat.lt_of_le_of_lt inside counts))

private theorem classify_sound {classes depths} (N : Names tau)
    (done : classify sense tau q classes depths s t = .ok ()) :
    sense.Relates (q.lts N) (q.lts N) s t ↔ depths.isNone := by
  have decided {m q s t} (done : decideClasses ⟨m, tau⟩ q depths s t = .ok ()) :
      Alike m (q.lts N) (q.lts N) s t ↔ depths.isNone := by
    cases depths <;> simp [decideClasses] at done
    · simpa [done] using .refl
    · simpa using fun alike => done.2.1.1 (Line.check_sound N done.1 done.2.1.2 done.2.2 alike)
  unfold classify at done
  split at done
  case isFalse notWeak => exact (Sense.relates_iff notWeak).trans (decided done)
  subst sense
  simp only [bind_ok, ensure_ok, exists_unit, Bool.and_eq_true, decide_eq_true_eq] at done
  obtain ⟨⟨weak, classes⟩, found, inside, done⟩ := done
  have one := weakClasses_sound N found inside.1
  have other := weakClasses_sound N found inside.2
  refine weak_iff.trans (Iff.trans ?_ (decided done))
  exact ⟨fun alike => (one.symm.trans alike).trans other, fun alike =>
    (one.trans alike).trans other.symm⟩

private theorem bisimilarity_sound {alphabet : Alphabet} {holds evidence} (N : Names alphabet.tau)
    (done : bisimilarity sense alphabet left right holds evidence = .ok ()) :
    (Relation.bisimilar sense).Relates (left.edges.lts N)
    (right.edges.lts N) left.start right.start ↔ holds := by
  unfold bisimilarity at done
  split at done <;> try contradiction
  all_goals obtain ⟨⟨q, s, t⟩, merged, done⟩ :=
    bind_ok.1 done; rw [merge_sound N (.bisimilar sense) merged]
  · exact classify_sound N done
  · exact classify_sound N done
  · obtain ⟨v, -, done⟩ := bind_ok.1 done
    exact iff_of_false (Valuation.respects_sound N done) nofun

private theorem Moves.refuted_sound {v : Moves} {N alphabet refutation} (exact : v.IsExact N)
    (tau : alphabet.tau = v.tau) (done : v.refuted alphabet s t refutation = .ok ()) :
    ¬ v.preorder.Relates (v.q.lts N) (v.q.lts N) s t := by
  cases refutation <;>
    simp only [refuted, ensure_ok, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq] at done
  case path => exact done.elim (refutes_sound exact) (refutes_sound exact)
  case strategy => rw [done.1]; exact strategy_sound done.1 done.2 (by simp)
  case formula =>
    split at done <;> try contradiction
    obtain ⟨_, -, done⟩ := bind_ok.1 done
    rw [tau] at done
    obtain is | is := ‹_ ∨ _› <;> rw [is] at done ⊢
    · exact fun ⟨_, related, simulates⟩ =>
        Valuation.isPreserved_sound N done simulates nofun related
    · exact fun ⟨_, related, simulates, ready⟩ =>
        Valuation.isPreserved_sound N done simulates (fun _ => ready) related

private theorem refinement_sound {preorder bothWays} {alphabet : Alphabet} {holds evidence}
    (N : Names alphabet.tau)
    (done : refinement preorder bothWays alphabet left right holds evidence = .ok ()) :
    (if bothWays then Relation.bothWays preorder else .refines preorder).Relates
      (left.edges.lts N) (right.edges.lts N) left.start right.start ↔ holds := by
  have merged {given q s t}
      (found : merge ⟨preorder.mode, alphabet.tau⟩ left right given = .ok (q, s, t)) :=
    merge_sound (given := given) (left := left) (right := right) (q := q) (s := s) (t := t) N
      (if bothWays then .bothWays preorder else .refines preorder)
        (by cases bothWays <;> exact found)
  have moves {q v} (done : movesOf q preorder alphabet.tau = .ok v) :
      ∃ heights, v = ⟨q, preorder, alphabet.tau, heights⟩ ∧
          Moves.IsExact ⟨q, preorder, alphabet.tau, heights⟩ N := by
    simp only [movesOf, bind_ok, ensure_ok, exists_unit, pure_ok] at done
    exact ⟨_, done.2.symm, Moves.checkHeights_sound N done.1⟩
  unfold refinement at done
  split at done <;> try contradiction
  all_goals simp only [bind_ok, ensure_ok, exists_unit] at done
  · obtain ⟨⟨q, s, t⟩, found, v, made, forth, back⟩ := done
    obtain ⟨_, rfl, exact⟩ := moves made
    refine (merged found).trans (iff_of_true ?_ rfl)
    cases bothWays
    · exact Moves.includes_sound exact forth
    · exact ⟨Moves.includes_sound exact forth, Moves.includes_sound exact back⟩
  · obtain ⟨direction, ⟨q, s, t⟩, found, v, made, done⟩ := done
    obtain ⟨_, rfl, exact⟩ := moves made
    refine (merged found).trans (iff_of_false ?_ nofun)
    split at done <;> have refuted := Moves.refuted_sound exact rfl done <;> cases bothWays
    · simp [*] at direction
    · exact fun is => refuted is.2
    · exact refuted
    · exact fun is => refuted is.1

private theorem minimise_sound {transitions classes depths w start} (N : Names tau)
    (done : minimise sense tau transitions q s classes depths = .ok (w, start)) :
    sense.Relates (q.lts N) (w.lts N) s start ∧
    ∀ x y, x < w.states → y < w.states → sense.Relates (w.lts N) (w.lts N) x y → x = y := by
  unfold minimise at done
  split at done <;> simp only [bind_ok, ensure_ok, exists_unit, pure_ok] at done
  case isFalse notWeak =>
    obtain ⟨minimal, ⟨⟩⟩ := done
    exact ⟨.refl, fun x y here there is =>
      Line.check_sound N minimal here there ((Sense.relates_iff notWeak).1 is)⟩
  subst sense
  obtain ⟨⟨weak, classes⟩, found, minimal, shape, p, same, steps, saturated, fits, result⟩ := done
  simp only [Prod.mk.injEq] at result
  obtain ⟨graph, rfl⟩ := result
  simp only [graph, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq] at shape same saturated
  obtain ⟨size, same⟩ := sameBlocks_sound same
  have alike x (inside : x ≤ w.states) : Alike .strong (w.lts N).saturated (weak.lts N) x x := by
    have alike := (Blocks.check_sound N fits).alike (s := x) (by omega)
    exact (Table.saturate_sound N saturated inside).alike.trans
      (by rwa [same x (by omega)] at alike)
  refine ⟨weak_iff.2 ((weakClasses_sound N found shape.1.2).trans (alike _ shape.2).symm),
    fun x y here there is => ?_⟩
  exact Line.check_sound N minimal (shape.1.1 ▸ here) (shape.1.1 ▸ there)
    (((alike x (by omega)).symm.trans (weak_iff.1 is)).trans (alike y (by omega)))

private theorem reduction_sound {states transitions written evidence} (N : Names tau)
    (done : reduction sense states transitions tau side written evidence = .ok ()) :
    ∃ (quotient : LTS Nat Action) (start : Nat),
      sense.Relates (side.edges.lts N) quotient side.start start ∧
      Minimal sense quotient start ∧ HasSize quotient start states transitions ∧
      ∀ file ∈ written, Isomorphic (file.edges.lts N) quotient file.start start := by
  cases evidence <;> try contradiction
  simp only [reduction, hasSize, bind_ok, discard_ok, both_ok, ensure_ok, exists_unit,
    Bool.and_eq_true, beq_iff_eq] at done
  obtain ⟨_, -, _, fits, ⟨w, start⟩, minimised, ⟨⟨tidy, spans⟩, rfl, rfl⟩, isWritten⟩ := done
  have tidy := Table.isTidy_sound tidy
  have reachable := Tree.spans_sound N tidy spans
  obtain ⟨related, distinct⟩ := minimise_sound N minimised
  rw [(Side.fit_sound N fits).2.1] at related
  refine ⟨w.lts N, start, (Side.fit_alike N fits).relates.trans related,
    fun x y here there => distinct x y ((reachable x).1 here) ((reachable y).1 there),
    Table.hasSize N tidy reachable, ?_⟩
  rintro file rfl
  simp only [Option.elim, Bisimcert.isWritten, bind_ok, mapError_ok, ensure_ok, beq_iff_eq]
    at isWritten
  obtain ⟨p, same, _, fits, rfl⟩ := isWritten
  obtain ⟨counts, rfl, image⟩ := Side.fit_sound N fits
  exact image.isomorphic counts (sameBlocks_sound same).2

theorem verify_sound (claim : Claim) (evidence : Evidence) (done : verify claim evidence = .ok ()) :
    claim.Holds := by
  match claim with
  | .compare relation holds left right =>
    obtain ⟨⟨alphabet, one, other⟩, loaded, done⟩ := bind_ok.1 done
    obtain ⟨N, ⟨g, s, left, first⟩, h, t, right, second⟩ := loadTwo_sound loaded
    refine ⟨g, s, h, t, left, right,
      (relation.congr first.bisimilar.alike second.bisimilar.alike).trans ?_⟩
    cases relation
    · exact bisimilarity_sound N done
    · exact refinement_sound N done
    · exact refinement_sound N done
  | .reduce sense states transitions subject none =>
    obtain ⟨⟨alphabet, side⟩, loaded, done⟩ := bind_ok.1 done
    obtain ⟨N, g, s, means, same⟩ := loadOne_sound loaded
    obtain ⟨quotient, start, related, minimal, size, -⟩ := reduction_sound N done
    exact ⟨g, s, means, quotient, start, same.bisimilar.relates.trans related, minimal, size, nofun⟩
  | .reduce sense states transitions subject (some written) =>
    obtain ⟨⟨alphabet, side, file⟩, loaded, done⟩ := bind_ok.1 done
    obtain ⟨N, ⟨g, s, means, same⟩, h, t, written, copy⟩ := loadTwo_sound loaded
    obtain ⟨quotient, start, related, minimal, size, isFile⟩ := reduction_sound N done
    refine ⟨g, s, means, quotient, start, same.bisimilar.relates.trans related, minimal, size, ?_⟩
    rintro _ ⟨⟩
    exact ⟨h, t, written, copy.trans (isFile file rfl)⟩

end Bisimcert
