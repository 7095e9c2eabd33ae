import Bisimcert.Check.Partition
import Bisimcert.Proof.Graph
/-! Each state is bisimilar to its block. -/

namespace Bisimcert

/-- On the states that count, `block` takes g to q. -/
structure Image (m : Mode) (g q : LTS Nat Action) (counts : Nat → Prop) (block rank : Nat → Nat) :
    Prop where
  forth {s a t} : counts s → g.Tr s a t → counts t ∧
    (q.Tr (block s) a (block t) ∨ m.Hides a ∧ block t = block s ∧ (m.divergence → rank t < rank s))
  back {s a b} : counts s → q.Tr (block s) a b →
    ∃ u t, Star (Quiet m g) s u ∧ counts u ∧ block u = block s ∧ g.Tr u a t ∧ block t = b

variable {m : Mode} {counts : Nat → Prop} {block rank : Nat → Nat}

theorem Image.alike {g q s} (image : Image m g q counts block rank) (here : counts s) :
    Alike m g q s (block s) := by
  refine ⟨fun s b => counts s ∧ block s = b, ⟨here, rfl⟩, ⟨?_, ?_⟩, ?_, ?_⟩
  · rintro s _ a t ⟨here, rfl⟩ step
    have := image.forth here step
    exact ⟨_, .refl, ⟨here, rfl⟩, by grind⟩
  · rintro s _ set sees ⟨here, rfl⟩ there on
    induction low : rank s using Nat.strongRecOn generalizing s with | _ _ ih
    obtain ⟨t, step, next⟩ := on s there
    obtain ⟨counted, moves | ⟨-, same, lower⟩⟩ := image.forth here step.2
    · exact ⟨t, _, _, next, ⟨step.1, moves⟩, .refl, counted, rfl⟩
    · exact same ▸ ih _ (low ▸ lower sees) counted next rfl
  · rintro _ s a b ⟨here, rfl⟩ step
    obtain ⟨u, t, path, counted, same, step, lands⟩ := image.back here step
    exact ⟨u, path, ⟨counted, same⟩, .inr ⟨t, step, (image.forth counted step).1, lands⟩⟩
  · rintro _ s set - ⟨here, rfl⟩ there on
    obtain ⟨b, ⟨silent, step⟩, next⟩ := on _ there
    obtain ⟨u, t, path, counted, -, step, lands⟩ := image.back here step
    have related := And.intro (image.forth counted step).1 lands
    obtain rfl | ⟨v, first, rest⟩ := path.cases_head
    · exact ⟨b, t, t, next, ⟨silent, step⟩, .refl, related⟩
    · exact ⟨b, v, t, next, first, rest.tail ⟨silent, step⟩, related⟩

theorem Image.isomorphic {g q s} (image : Image .strong g q counts block rank) (here : counts s)
    (same : ∀ s, counts s → block s = s) : Isomorphic g q s (block s) := by
  refine ⟨fun s b => counts s ∧ block s = b, ⟨here, rfl⟩, ?_, by grind⟩
  rintro s _ ⟨here, rfl⟩ a
  constructor
  · intro t step
    obtain ⟨counted, step | ⟨⟨⟨⟩, -⟩, -⟩⟩ := image.forth here step
    exact ⟨_, step, counted, rfl⟩
  · intro b step
    obtain ⟨u, t, path, counted, -, step, lands⟩ := image.back here step
    exact ⟨t, path.eq_of_strong rfl ▸ step, (image.forth counted step).1, lands⟩

theorem Blocks.check_sound {p : Blocks} {tau g q w} (N : Names tau)
    (done : p.check ⟨m, tau⟩ g q w = .ok ()) :
    Image m (g.lts N) (q.lts N) (· < p.blocks.size) p.blocks.get p.ranks.get := by
  simp only [check, bind_ok, ensure_ok, exists_unit, movesAreSteps, isForest, stepsAreMade,
    allOf_iff,
    Nat.zero_le, true_implies] at done
  obtain ⟨moves, forest, made⟩ := done
  have inert e (inside : e < g.size) (is : p.isInert ⟨m, tau⟩ g e) :
      Quiet m (g.lts N) (g.sources.get e) (g.targets.get e) ∧
      p.blocks.get (g.targets.get e) = p.blocks.get (g.sources.get e) := by
    simp only [isInert, Bool.and_eq_true, beq_iff_eq, ← N.hides] at is
    exact ⟨⟨is.1.1, e, inside, rfl, is.1.2, rfl⟩, is.2⟩
  have rooted u (counted : u < p.blocks.size) :
      Star (Quiet m (g.lts N)) (p.forest.root u) u ∧ p.blocks.get u =
          p.blocks.get (p.forest.root u) := by
    induction time : p.forest.times.get u using Nat.strongRecOn generalizing u with | _ _ ih
    have entry := forest u counted
    simp only [Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, and_assoc] at entry
    obtain root | ⟨inside, enters, is, parent, earlier, tree⟩ := entry
    · simpa [Forest.root, root] using .refl
    · obtain ⟨path, same⟩ := ih _ (time ▸ earlier) _ parent rfl
      obtain ⟨step, stays⟩ := inert _ inside is
      rw [enters] at step stays
      exact tree ▸ ⟨path.tail step, stays.trans same⟩
  have forth {s a t} (here : s < p.blocks.size) (step : (g.lts N).Tr s a t) : t < p.blocks.size ∧
      ((q.lts N).Tr (p.blocks.get s) a (p.blocks.get t) ∨
        m.Hides a ∧ p.blocks.get t = p.blocks.get s ∧
            (m.divergence → p.ranks.get t < p.ranks.get s)) := by
    obtain ⟨e, inside, rfl, rfl, rfl⟩ := step
    have move := moves e inside
    simp [Nat.not_le.2 here, isMove, isInert, descends, makes] at move
    refine ⟨move.1, ?_⟩
    obtain stays | ⟨⟨low, high⟩, label, target⟩ := move.2
    · exact .inr (by rw [N.hides]; grind)
    · exact .inl (Table.tr_row.2 ⟨_, Table.mem_row.2 ⟨_, low, high, rfl⟩, by rw [label], target⟩)
  refine ⟨forth, fun {s a b} here step => ?_⟩
  induction low : p.ranks.get s using Nat.strongRecOn generalizing s with | _ _ ih
  have made := made s here
  split at made
  · simp only [Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, and_assoc, descends] at made
    obtain ⟨inside, leaves, is, lower⟩ := made
    obtain ⟨first, same⟩ := inert _ inside is
    rw [leaves] at first same lower
    obtain ⟨u, t, path, rest⟩ := ih _ (low ▸ lower) (forth here first.2).1 (same ▸ step) rfl
    exact ⟨u, t, path.head first, same ▸ rest⟩
  · obtain ⟨_, mem, rfl, rfl⟩ := Table.tr_row.1 step
    obtain ⟨i, low, high, rfl⟩ := Table.mem_row.1 mem
    have maker := allIn_iff.1 made i low high
    simp only [Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, and_assoc, makes] at maker
    obtain ⟨inside, counted, root, label, target⟩ := maker
    obtain ⟨path, same⟩ := rooted _ counted
    rw [root] at path same
    exact ⟨_, _, path, counted, same, ⟨_, inside, rfl, by rw [label], rfl⟩, target.symm⟩

end Bisimcert
