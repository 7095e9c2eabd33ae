import Bisimcert.Export.Check.Table
import Bisimcert.Export.Laws.Process
/-! The finite systems that the checkers work on. States and actions are numbers. -/
namespace Bisimcert.Export.Check
noncomputable section
variable {s t c X : Nat}

structure Alphabet where
  act : Nat → Action
  tau : act 0 = .tau
  accept : act 1 = .accept
  injective : ∀ c d, act c = act d → c = d

section
variable {A : Alphabet}
@[simp] theorem Alphabet.eq {d : Nat} : A.act c = A.act d ↔ c = d := ⟨A.injective c d, congrArg _⟩
@[simp] theorem Alphabet.eq_tau : A.act c = .tau ↔ c = 0 := A.tau ▸ A.eq
@[simp] theorem Alphabet.eq_accept : A.act c = .accept ↔ c = 1 := A.accept ▸ A.eq
end

/-- Beyond the names come ones that are longer than any. -/
def nameAt (count : Nat) (name : Nat → String) (c : Nat) : String :=
  if c < count then name c
  else String.ofList (List.replicate (((List.range count).map (name · |>.length)).sum + 1 + c) 'x')

def Alphabet.of (count : Nat) (name : Nat → String)
    (distinct : injectiveBelow count (fun c => textKey (name c)) = true) : Alphabet where
  act c := force c fun | 0 => .tau | 1 => .accept | c + 2 => .visible (nameAt count name c)
  tau := rfl
  accept := by simp
  injective c d := by
    have le (l : List Nat) : ∀ x ∈ l, x ≤ l.sum := by induction l <;> grind
    have short c (h : c < count) := le ((List.range count).map (name · |>.length)) (name c).length
      (List.mem_map.2 ⟨c, List.mem_range.2 h, rfl⟩)
    simp only [force_eq]
    rcases c with _ | _ | c <;> rcases d with _ | _ | d <;> simp
    intro same
    have lengths := congrArg String.length same
    unfold nameAt at same lengths
    by_cases hc : c < count <;> by_cases hd : d < count <;> simp [hc, hd] at same lengths
    · exact injectiveBelow_sound distinct hc hd (congrArg textKey same)
    · have := short c hc; omega
    · have := short d hd; omega
    · exact lengths

/-- A row has an action and a target for each step. -/
structure Net where
  size : Nat
  rows : Nat → List (Nat × Nat)

namespace Net
variable {A : Alphabet} {n : Net} {m : Mode}

def row (n : Net) (s : Nat) : List (Nat × Nat) :=
  force s fun s => bif s.blt n.size then n.rows s else []

theorem source_lt {e} (h : e ∈ n.row s) : s < n.size := by
  simp only [row, force_eq, Bool.cond_eq_ite, Nat.blt_eq] at h; grind

def lts (n : Net) (A : Alphabet) : LTS Nat Action :=
    ⟨fun s a t => ∃ c, (c, t) ∈ n.row s ∧ A.act c = a⟩

def process (n : Net) (A : Alphabet) (s : Nat) : Process := ⟨n.lts A, s⟩

@[simp] theorem tr_act : (n.lts A).Tr s (A.act c) t ↔ (c, t) ∈ n.row s := by simp [lts]
@[simp] theorem tr_tau : (n.lts A).Tr s .tau t ↔ (0, t) ∈ n.row s := by simp [lts]
@[simp] theorem tr_accept : (n.lts A).Tr s .accept t ↔ (1, t) ∈ n.row s := by simp [lts]

theorem quiet_iff : Quiet m (n.lts A) s t ↔ m.silent ∧ (0, t) ∈ n.row s := by simp [Quiet]

def has (n : Net) (s c t : Nat) : Bool := (n.row s).any fun e => e.1.beq c && e.2.beq t

@[simp] theorem has_iff : n.has s c t ↔ (c, t) ∈ n.row s := by simp [has]

def offers (n : Net) (s c : Nat) : Bool := (n.row s).any (·.1.beq c)

@[simp] theorem offers_iff : n.offers s c ↔ (n.lts A).Offers s (A.act c) := by
  simp [offers, LTS.Offers]

/-- The targets of a state's steps by one action. -/
def next (n : Net) (c s : Nat) : Nat := force c fun c => force s fun s =>
  once (union (fun e => bif e.1.beq c then bit e.2 else 0) (n.row s))

@[simp] theorem mem_next : mem t (n.next c s) ↔ (c, t) ∈ n.row s := by
  simp only [next, force_eq, once_eq, mem_union, Bool.cond_eq_ite, Nat.beq_eq, apply_ite (mem t)]
  simp

def post (n : Net) (c X : Nat) : Nat := force c fun c => force X fun X =>
  once (union (n.next c) (members n.size X))

@[simp] theorem mem_post : mem t (n.post c X) ↔ ∃ s, mem s X ∧ (c, t) ∈ n.row s := by
  simp only [post, force_eq, once_eq, mem_union, mem_members, mem_next, mem_zero]
  have := @source_lt; grind

def close (n : Net) (reach : Nat → Nat) (X : Nat) : Nat :=
  force X fun X => once (union reach (members n.size X))

/-- `reach` has where silent steps lead. Apart from loops, these must have no cycle. -/
def closes (n : Net) (m : Mode) (reach : Nat → Nat) : Bool := allBelow n.size fun s =>
  let next := (n.row s).filter fun e => m.silent && e.1.beq 0 && !e.2.beq s
  (n.row s).all (·.2.blt n.size) && next.all (fun e => (reach e.2).blt (reach s)) &&
    (reach s).beq (union (reach ·.2) next (bit s))

section
variable {reach : Nat → Nat} (ok : n.closes m reach)
include ok

theorem target_lt (h : (c, t) ∈ n.row s) : t < n.size := by
  have := allBelow_iff.1 ok s (source_lt h)
  simp only [Bool.and_eq_true, List.all_eq_true, Nat.blt_eq] at this
  exact this.1.1 _ h

theorem path_lt (path : Star (Quiet m (n.lts A)) s t) (h : s < n.size) : t < n.size :=
  path.keeps (set := (· < n.size)) h fun _ _ _ step => target_lt ok (quiet_iff.1 step).2

theorem reach_lt (step : Quiet m (n.lts A) s t) (other : t ≠ s) : reach t < reach s := by
  obtain ⟨silent, h⟩ := quiet_iff.1 step
  have := allBelow_iff.1 ok s (source_lt h)
  simp only [Bool.and_eq_true, List.all_eq_true, Nat.blt_eq] at this
  exact this.1.2 (0, t) (by simp [h, silent, Bool.eq_false_iff, other])

theorem mem_reach (A) (h : s < n.size) : mem t (reach s) ↔ Star (Quiet m (n.lts A)) s t := by
  have unfold {s} (h : s < n.size) :
      mem t (reach s) ↔ t = s ∨ ∃ u, Quiet m (n.lts A) s u ∧ u ≠ s ∧ mem t (reach u) := by
    have := allBelow_iff.1 ok s h
    simp only [Bool.and_eq_true, Nat.beq_eq] at this
    rw [this.2]
    simp [quiet_iff, Bool.eq_false_iff]; grind
  constructor
  · induction s using (measure reach).wf.induction with | _ s ih
    rw [unfold h]
    rintro (rfl | ⟨u, step, other, rest⟩)
    · exact .refl
    · exact .head step (ih u (reach_lt ok step other) (target_lt ok (quiet_iff.1 step).2) rest)
  · intro path
    suffices ∀ x, Star (Quiet m (n.lts A)) s x → mem t (reach x) → mem t (reach s) from
      this t path ((unfold (path_lt ok path h)).2 (.inl rfl))
    intro x path
    induction path with
    | refl => exact id
    | @tail x y _ step ih =>
      refine fun there => ih ?_
      by_cases same : y = x
      · exact same ▸ there
      · exact (unfold (source_lt (quiet_iff.1 step).2)).2 (.inr ⟨y, step, same, there⟩)

theorem mem_close (A) :
    mem t (n.close reach X) ↔ ∃ s, s < n.size ∧ mem s X ∧ Star (Quiet m (n.lts A)) s t := by
  simp only [close, force_eq, once_eq, mem_union, mem_members, mem_zero]
  have := fun s => @mem_reach s t n m reach ok A; grind

/-- An infinite silent path comes to a loop. -/
theorem finds_loop {set : Nat → Prop} (on : GoesOn (Quiet m (n.lts A)) set) (here : set s) :
    ∃ t, Star (Quiet m (n.lts A)) s t ∧ set t ∧ (0, t) ∈ n.row t := by
  induction s using (measure reach).wf.induction with | _ s ih
  obtain ⟨u, step, there⟩ := on s here
  by_cases same : u = s
  · exact ⟨s, .refl, here, same ▸ (quiet_iff.1 step).2⟩
  · exact (ih u (reach_lt ok step same) there).imp fun _ => .imp_left (.head step)

end
end Net

/-- A process is that of a net, if its states can be listed so. -/
theorem listed {p : Process} {A : Alphabet} {n : Net} {start : Nat} (state : Nat → p.State)
    (starts : start < n.size ∧ state start = p.start)
    (injective : ∀ s t, s < n.size → t < n.size → state s = state t → s = t)
    (bounded : ∀ s c t, (c, t) ∈ n.row s → t < n.size)
    (steps : ∀ s < n.size, ∀ a x, p.lts.Tr (state s) a x ↔
      ∃ c t, (c, t) ∈ n.row s ∧ A.act c = a ∧ state t = x) : SameShape p (n.process A start) := by
  refine ⟨fun x (s : Nat) => s < n.size ∧ state s = x, starts, ?_, ?_⟩
  · rintro _ s ⟨h, rfl⟩ a
    refine ⟨fun x step => ?_, fun t ⟨c, step, act⟩ => ?_⟩
    · obtain ⟨c, t, move, act, same⟩ := (steps s h a x).1 step
      exact ⟨t, ⟨c, move, act⟩, bounded _ _ _ move, same⟩
    · exact ⟨state t, (steps s h a _).2 ⟨c, t, step, act, rfl⟩, bounded _ _ _ step, rfl⟩
  · rintro _ s _ t ⟨hs, rfl⟩ ⟨ht, rfl⟩
    exact ⟨injective s t hs ht, congrArg state⟩

/-- State 0 of a net is the one that acceptance leads to. -/
def orNone {α : Type} (state : Nat → α) (s : Nat) : Option α :=
  force s fun | 0 => none | s + 1 => some (state s)

theorem orNone_injective {α : Type} {state : Nat → α} {key : α → Nat} {size : Nat}
    (ok : injectiveBelow size.pred (fun s => key (state s))) (s t : Nat) (hs : s < size)
      (ht : t < size) :
    orNone state s = orNone state t → s = t := by
  rcases s with _ | s <;> rcases t with _ | t <;> simp [orNone]
  exact fun same => injectiveBelow_sound ok (by simp; omega) (by simp; omega) (congrArg key same)

end
end Bisimcert.Export.Check
