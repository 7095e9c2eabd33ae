import Bisimcert.Export.Check.Net
/-! A graph, with a file's own numbers and labels, is that of a net. -/
namespace Bisimcert.Export.Check
noncomputable section
variable (A : Alphabet) (reading : Reading) (n : Net) (number : Nat → Nat)

/-- State `s + 1` of the net has the number `number s`. -/
def spells (source : Nat) (label : String) (target s c t : Nat) : Bool :=
  Nat.blt 0 s && source.beq (number s.pred) && t.blt n.size &&
    force c (fun c => decide (reading.action label = A.act c)) &&
    bif c.beq 1 then t.beq 0 else Nat.blt 0 t && target.beq (number t.pred)

def spellsAll : List (Nat × String × Nat) → List (Nat × Nat × Nat) → Bool
  | [], [] => true
  | (source, label, target) :: lines, (s, c, t) :: steps =>
    spells A reading n number source label target s c t && spellsAll lines steps
  | _, _ => false

theorem spellsAll_sound {lines steps} (ok : spellsAll A reading n number lines steps) :
    (∀ x ∈ lines, ∃ y ∈ steps, spells A reading n number x.1 x.2.1 x.2.2 y.1 y.2.1 y.2.2) ∧
    ∀ y ∈ steps, ∃ x ∈ lines, spells A reading n number x.1 x.2.1 x.2.2 y.1 y.2.1 y.2.2 := by
  fun_induction spellsAll A reading n number lines steps with
  | case1 => simp
  | case2 _ _ _ _ _ _ _ _ ih =>
    rw [Bool.and_eq_true] at ok
    have ⟨forth, back⟩ := ih ok.2
    exact ⟨List.forall_mem_cons.2 ⟨⟨_, .head _, ok.1⟩, fun x h => (forth x h).imp fun _ =>
      .imp_left (.tail _)⟩,
      List.forall_mem_cons.2 ⟨⟨_, .head _, ok.1⟩, fun x h => (back x h).imp fun _ =>
        .imp_left (.tail _)⟩⟩
  | case3 => contradiction

/-- The net has the transitions in the order of the graph. -/
def listsGraph (g : Graph) (start : Nat) : Bool :=
  start.succ.blt n.size && (number start).beq g.start && injectiveBelow n.size.pred number &&
    spellsAll A reading n number g.transitions
      ((List.range n.size).flatMap fun s => (n.row s).map fun e => (s, e))

variable {A reading n} in
theorem graph {g : Graph} {start : Nat} (ok : listsGraph A reading n number g start.pred &&
    Nat.blt 0 start) :
    SameShape (g.process reading) (n.process A start) := by
  simp only [listsGraph, Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq] at ok
  obtain ⟨⟨⟨⟨bound, starts⟩, injective⟩, ok⟩, positive⟩ := ok
  have injective := orNone_injective (key := id) injective
  have some_of {s} (h : 0 < s) : orNone number s = some (number s.pred) := by
    cases s; contradiction; simp [orNone]
  have meaning {source label target s c t} (h :
    spells A reading n number source label target s c t) :
      orNone number s = some source ∧ t < n.size ∧ A.act c = reading.action label ∧
        orNone number t = if reading.action label = .accept then none else some target := by
    simp only [spells, force_eq, Bool.and_eq_true, Nat.blt_eq, Nat.beq_eq, decide_eq_true_eq,
      Bool.cond_eq_ite] at h
    obtain ⟨⟨⟨⟨positive, rfl⟩, bound⟩, act⟩, last⟩ := h
    refine ⟨some_of positive, bound, act.symm, ?_⟩
    simp only [act, Alphabet.eq_accept]
    split <;> rename_i h <;> simp only [h, if_true, if_false, Bool.and_eq_true, Nat.blt_eq,
      Nat.beq_eq] at last
    · simp [last, orNone]
    · rw [some_of last.1, last.2]
  obtain ⟨forth, back⟩ := spellsAll_sound A reading n number ok
  have back {s c t} (h : (c, t) ∈ n.row s) := back (s, c, t) (by simpa using ⟨Net.source_lt h, h⟩)
  refine listed (p := g.process reading) (orNone number)
    ⟨by simp at bound; omega, (some_of positive).trans (congrArg some starts)⟩ injective
    (fun s c t h => (back h).elim fun _ h => (meaning h.2).2.1) fun s hs a x => ⟨?_, ?_⟩
  · rintro ⟨source, label, target, line, here, rfl, rfl⟩
    obtain ⟨⟨s', c, t⟩, step, h⟩ := forth _ line
    have step : s' < n.size ∧ (c, t) ∈ n.row s' := by simpa using step
    obtain ⟨there, -, rest⟩ := meaning h
    cases injective s s' hs step.1 (here.trans there.symm)
    exact ⟨c, t, step.2, rest⟩
  · rintro ⟨c, t, step, rfl, rfl⟩
    obtain ⟨⟨source, label, target⟩, line, h⟩ := back step
    obtain ⟨here, -, act, there⟩ := meaning h
    exact ⟨source, label, target, line, here, act, act ▸ there⟩

end
end Bisimcert.Export.Check
