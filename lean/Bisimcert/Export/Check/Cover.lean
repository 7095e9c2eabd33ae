import Bisimcert.Export.Check.Net
/-! A net is like its quotient, by strong, branching or divergence-preserving bisimilarity. -/
namespace Bisimcert.Export.Check
noncomputable section

/-- The process is like a state of a net. -/
def Like (m : Mode) (p : Process) (A : Alphabet) (n : Net) (s : Nat) : Prop :=
  Alike m p.lts (n.lts A) p.start s

theorem like {m p A n s} : SameShape p (Net.process n A s) → Like m p A n s
  | ⟨r, starts, is, _⟩ => Bisimilarity.alike ⟨r, starts, is⟩

variable (m : Mode) (n q : Net) (block rank : Nat → Nat) (near : Nat → List Nat)

/-- Each of these states is in the block, and follows silently on the `front` or an earlier one. -/
def spreads (b : Nat) : (front : Nat) → List Nat → Bool
  | _, [] => true
  | front, s :: rest =>
    m.silent && mem s front && (block s).beq b && force (front ||| n.next 0 s) (spreads b · rest)

/-- All that a state does, its block does. Inert steps lead to rank 0, and from there through the
states that are `near` to all that the block does. -/
def covers : Bool := allBelow n.size fun s =>
  let inert (e : Nat × Nat) := m.silent && e.1.beq 0 && (block e.2).beq (block s)
  (n.row s).all (fun e => e.2.blt n.size &&
    (inert e && (!m.divergence || (rank e.2).blt (rank s)) || q.has (block s) e.1 (block e.2))) &&
  bif (rank s).beq 0 then
    spreads m n block (block s) (n.next 0 s) (near s) &&
    (q.row (block s)).all fun move => (s :: near s).any fun t =>
      (n.row t).any fun e => e.1.beq move.1 && (block e.2).beq move.2
  else (n.row s).any fun e => inert e && (rank e.2).blt (rank s)

variable {m n q} {A : Alphabet}

theorem spreads_sound {b s front l} (ok : spreads m n block b front l)
    (reached : m.silent → ∀ t, mem t front → Star (Quiet m (n.lts A)) s t) :
    ∀ t ∈ l, Star (Quiet m (n.lts A)) s t ∧ block t = b := by
  induction l generalizing front with
  | nil => nofun
  | cons x l ih =>
    simp only [spreads, force_eq, Bool.and_eq_true, Nat.beq_eq] at ok
    obtain ⟨⟨⟨silent, here⟩, same⟩, rest⟩ := ok
    refine List.forall_mem_cons.2 ⟨⟨reached silent x here, same⟩, ih rest fun _ t there => ?_⟩
    simp only [mem_or, Bool.or_eq_true, Net.mem_next] at there
    exact there.elim (reached silent t) fun step =>
      (reached silent x here).tail (Net.quiet_iff.2 ⟨silent, step⟩)

theorem covers_sound (ok : covers m n q block rank near) {s} (hs : s < n.size) :
    Alike m (n.lts A) (q.lts A) s (block s) := by
  simp only [covers, allBelow_iff, Bool.and_eq_true] at ok
  have within {s c t} (step : (c, t) ∈ n.row s) : t < n.size ∧
      ((m.silent ∧ c = 0 ∧ block t = block s ∧ (m.divergence → rank t < rank s)) ∨
        (c, block t) ∈ q.row (block s)) := by
    have := List.all_eq_true.1 (ok s (Net.source_lt step)).1 _ step
    simp at this; grind
  have shows s (hs : s < n.size) c b (move : (c, b) ∈ q.row (block s)) :
      ∃ t u, Star (Quiet m (n.lts A)) s t ∧ block t = block s ∧ (c, u) ∈ n.row t ∧ block u = b := by
    induction s using (measure rank).wf.induction with | _ s ih
    have here := (ok s hs).2
    rw [Bool.cond_eq_ite] at here
    split at here
    · simp only [Bool.and_eq_true, List.all_eq_true, List.any_eq_true, Nat.beq_eq] at here
      obtain ⟨t, isNear, ⟨_, u⟩, step, rfl, same⟩ := here.2 _ move
      obtain rfl | isNear := List.mem_cons.1 isNear
      · exact ⟨t, u, .refl, rfl, step, same⟩
      · have := spreads_sound (A := A) (s := s) block here.1
          (fun silent t h => .single (Net.quiet_iff.2 ⟨silent, Net.mem_next.1 h⟩)) t isNear
        exact ⟨t, u, this.1, this.2, step, same⟩
    · simp only [Bool.and_eq_true, List.any_eq_true, Nat.beq_eq, Nat.blt_eq] at here
      obtain ⟨⟨_, x⟩, step, ⟨⟨silent, rfl⟩, same⟩, lower⟩ := here
      obtain ⟨t, u, path, stays, rest⟩ := ih x lower (within step).1 (same ▸ move)
      exact ⟨t, u, .head (Net.quiet_iff.2 ⟨silent, step⟩) path, stays.trans same, rest⟩
  refine ⟨fun s b => s < n.size ∧ block s = b, ⟨hs, rfl⟩, ⟨?_, ?_⟩, ⟨?_, ?_⟩⟩
  · rintro s _ _ t ⟨hs, rfl⟩ ⟨c, step, rfl⟩
    refine ⟨_, .refl, ⟨hs, rfl⟩, ?_⟩
    obtain ⟨ht, ⟨silent, rfl, same, -⟩ | move⟩ := within step
    · exact .inl ⟨⟨silent, A.tau⟩, ht, same⟩
    · exact .inr ⟨_, Net.tr_act.2 move, ht, rfl⟩
  · rintro s b set sees ⟨-, same⟩ here on
    induction s using (measure rank).wf.induction with | _ s ih
    obtain ⟨t, step, there⟩ := on s here
    obtain ⟨silent, step⟩ := Net.quiet_iff.1 step
    obtain ⟨ht, ⟨-, -, stays, lower⟩ | move⟩ := within step
    · exact ih t (lower sees) (stays.trans same) there
    · exact ⟨t, _, _, there, Net.quiet_iff.2 ⟨silent, same ▸ move⟩, .refl, ht, rfl⟩
  · rintro _ s _ b ⟨hs, rfl⟩ ⟨c, move, rfl⟩
    obtain ⟨t, u, path, stays, step, same⟩ := shows s hs c b move
    exact ⟨t, path, ⟨Net.source_lt step, stays⟩, .inr ⟨u, Net.tr_act.2 step, (within step).1, same⟩⟩
  · rintro _ s set - ⟨hs, rfl⟩ here on
    obtain ⟨b, move, there⟩ := on _ here
    obtain ⟨silent, move⟩ := Net.quiet_iff.1 move
    obtain ⟨t, u, path, -, step, same⟩ := shows s hs 0 b move
    have last : Quiet m (n.lts A) t u := Net.quiet_iff.2 ⟨silent, step⟩
    obtain rfl | ⟨x, first, rest⟩ := path.cases_head
    · exact ⟨b, u, u, there, last, .refl, (within step).1, same⟩
    · exact ⟨b, x, u, there, first, rest.tail last, (within step).1, same⟩

theorem cover {p : Process} {s b : Nat} (shape : SameShape p (n.process A s))
    (ok : covers m n q block rank near && s.blt n.size && (block s).beq b) : Like m p A q b := by
  simp only [Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq] at ok
  exact Alike.trans (like shape) (ok.2 ▸ covers_sound block rank near ok.1.1 ok.1.2)

theorem equivalent {sense : Sense} {p p' : Process} {b : Nat} (left : Like sense.mode p A q b)
    (right : Like sense.mode p' A q b) : Equivalent sense p p' :=
      (Alike.trans left (Alike.symm right)).relates

/-- Two nets have the same shape, by a bijection that is a strong cover. -/
theorem sameShape {p p' : Process} {s t : Nat} (left : SameShape p (n.process A s))
    (right : SameShape p' (q.process A t))
    (ok : covers .strong n q block (fun _ => 0) (fun _ => []) && s.blt n.size && (block s).beq t &&
      injectiveBelow n.size block) : SameShape p p' := by
  simp only [Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq] at ok
  obtain ⟨⟨⟨ok, starts⟩, same⟩, injective⟩ := ok
  simp [covers, Mode.strong, spreads] at ok
  refine left.trans (right.trans (listed (p := q.process A t) block ⟨starts, same⟩
    (fun _ _ => injectiveBelow_sound injective)
    (fun s c t step => ((ok s (Net.source_lt step)).1 c t step).1) fun s hs a x => ⟨?_, ?_⟩)).symm
  · rintro ⟨c, move, rfl⟩
    have := (ok s hs).2 c x move
    grind
  · rintro ⟨c, t, step, rfl, rfl⟩
    exact ⟨c, ((ok s hs).1 c t step).2, rfl⟩

end
end Bisimcert.Export.Check
