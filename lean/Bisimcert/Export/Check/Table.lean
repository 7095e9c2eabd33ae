/-!
Tables and sets for the kernel, which computes fast on large numbers and slowly on all else.

The kernel is lazy, and remembers what each term came to. So a function that first `force`s its
arguments is computed once for each. Nothing is proved about the tables: the checkers take any
function.
-/
namespace Bisimcert.Export.Check
noncomputable section
variable {α : Type} {s t n X Y : Nat}

def force (n : Nat) (k : Nat → α) : α := Nat.rec (k 0) (fun m _ => k m.succ) n

@[simp] theorem force_eq {k : Nat → α} : force n k = k n := by cases n <;> rfl

/-- Computes a number in a place where the kernel remembers it. -/
def once (n : Nat) : Nat := force n id

@[simp] theorem once_eq : once n = n := force_eq

/-- Sixty-four numbers of so many bits each. -/
structure Chunk where
  (bits data : Nat)

def field (bits data place : Nat) : Nat :=
  (data.shiftRight (bits.mul place)).mod (Nat.shiftLeft (nat_lit 1) bits)

def numbers (chunks : List Chunk) (i : Nat) : Nat :=
  force i fun i => once <| force (i.div (nat_lit 64)) fun c =>
    (chunks.getD c ⟨0, 0⟩).rec fun bits data => field bits data (i.mod (nat_lit 64))

/-- A number holds the items of a list, from the last up, and below them its length. -/
def unpack (bits : Nat) (item : (Nat → Nat) → Nat → α) (data : Nat) : List α :=
  force data fun data => Nat.rec [] (fun k rest => item (field bits data) k :: rest)
    (field bits data 0)

def lists (bits : Nat) (chunks : List Chunk) (i : Nat) : List Nat :=
  unpack bits (fun field k => field k.succ) (numbers chunks i)

def pairs (bits : Nat) (chunks : List Chunk) (i : Nat) : List (Nat × Nat) :=
  unpack bits (fun field k => (field (k.add k).succ.succ, field (k.add k).succ)) (numbers chunks i)

/-- An item of a list that comes in parts of sixteen. -/
def item (default : α) (parts : List (List α)) (i : Nat) : α :=
  force i fun i => (force (i / 16) (parts.getD · [])).getD (i % 16) default

def allBelow (n : Nat) (f : Nat → Bool) : Bool := Nat.rec true (fun m rest => f m && rest) n

@[simp] theorem allBelow_iff {f : Nat → Bool} : allBelow n f ↔ ∀ i < n, f i := by
  induction n with
  | zero => exact iff_of_true rfl nofun
  | succ n ih =>
    show (f n && allBelow n f) ↔ _
    grind

/-- Splits by one bit after another. It may miss that numbers of more bits are distinct. -/
def distinct : (bits : Nat) → List Nat → Bool
  | _, [] | _, [_] => true
  | 0, _ => false
  | bits + 1, keys =>
    distinct bits (keys.filter fun k => (k.shiftRight bits).mod 2 |>.beq 0) &&
    distinct bits (keys.filter fun k => !((k.shiftRight bits).mod 2).beq 0)

theorem distinct_sound {bits : Nat} {keys : List Nat} (h : distinct bits keys) : keys.Nodup := by
  fun_induction distinct bits keys with
  | case1 | case2 => simp
  | case3 => contradiction
  | case4 bits keys _ _ even odd =>
    rw [Bool.and_eq_true] at h
    refine (List.filter_append_perm (fun k => ((k.shiftRight bits).mod 2).beq 0) keys).nodup_iff.1 ?_
    exact List.nodup_append.2 ⟨even h.1, odd h.2, by grind⟩

/-- Spreads the bits of a key over 61 places. -/
def mix (key next : Nat) : Nat :=
  (((key.add next).succ.pow 3).mul 0x9e3779b97f4a7c15).mod 0x1fffffffffffffff

def injectiveBelow (n : Nat) (key : Nat → Nat) : Bool :=
  allBelow n.pred (fun i => (key i).blt (key i.succ)) ||
    distinct 61 ((List.range n).map fun i => mix (key i) 1000003)

theorem injectiveBelow_sound {key : Nat → Nat} (h : injectiveBelow n key) (hs : s < n) (ht : t < n)
    (same : key s = key t) : s = t := by
  suffices ∀ s t, s < t → t < n → key s ≠ key t by grind
  intro s t less ht
  simp only [injectiveBelow, Bool.or_eq_true, allBelow_iff, Nat.blt_eq] at h
  obtain h | h := h
  · suffices key s < key t by omega
    induction t with
    | zero => omega
    | succ t ih => have := h t (by simp; omega); grind
  · have := List.pairwise_iff_getElem.1 (distinct_sound h) s t (by simp; omega) (by simpa) less
    simp at this; grind

def textKey (text : String) : Nat := text.toByteArray.data.toList.foldl
    (fun key b => 257 * key + b.toNat + 1) 0

/-! A set of states is a number, with a bit for each. -/

def mem (s X : Nat) : Bool := ((X.shiftRight s).mod (nat_lit 2)).beq (nat_lit 1)
def bit (s : Nat) : Nat := Nat.shiftLeft (nat_lit 1) s
def subset (X Y : Nat) : Bool := (X.land Y).beq X

theorem mem_eq : mem s X = X.testBit s := by
  rw [Bool.eq_iff_iff, Nat.testBit_eq_decide_div_mod_eq, ← Nat.shiftRight_eq_div_pow]
  simp only [mem, Nat.beq_eq, decide_eq_true_eq]; rfl

@[simp] theorem mem_zero : mem s 0 = false := by simp [mem_eq]
@[simp] theorem mem_or : mem s (X ||| Y) = (mem s X || mem s Y) := by simp [mem_eq]
@[simp] theorem mem_and : mem s (X &&& Y) = (mem s X && mem s Y) := by simp [mem_eq]
@[simp] theorem mem_xor : mem s (X ^^^ Y) = (mem s X ^^ mem s Y) := by simp [mem_eq]
@[simp] theorem mem_all : mem s (2 ^ n - 1) ↔ s < n := by simp [mem_eq]

@[simp] theorem mem_bit : mem s (bit t) ↔ s = t := by
  show mem s (1 <<< t) ↔ _
  simp [mem_eq, Nat.one_shiftLeft, Nat.testBit_two_pow, eq_comm]

theorem subset_mem (h : subset X Y) (here : mem s X) : mem s Y := by
  have same : X &&& Y = X := Nat.eq_of_beq_eq_true h
  rw [← same, mem_and, Bool.and_eq_true] at here; exact here.2

def union (f : α → Nat) : List α → (found : Nat := 0) → Nat
  | [], found => found
  | x :: rest, found => force (found ||| f x) (union f rest ·)

@[simp] theorem mem_union {f : α → Nat} {l : List α} :
    mem s (union f l X) ↔ mem s X ∨ ∃ x ∈ l, mem s (f x) := by
  induction l generalizing X with
  | nil => simp [union]
  | cons x l ih => simp [union, ih, or_assoc]

/-- Halves the range, and passes over an empty half. -/
def membersFrom : (fuel first count X : Nat) → List Nat → List Nat
  | 0, _, _, _, rest => rest
  | fuel + 1, first, count, X, rest => force X fun X => force count fun count =>
    bif X.beq 0 || count.beq 0 then rest
    else bif count.beq 1 then (bif mem 0 X then first :: rest else rest)
    else force (count.div 2) fun half =>
      membersFrom fuel first half (X.mod (Nat.pow 2 half))
        (membersFrom fuel (first.add half) (count.sub half) (X.shiftRight half) rest)

theorem mem_membersFrom {fuel first count : Nat} {rest : List Nat} (enough : count ≤ fuel) :
    s ∈ membersFrom fuel first count X rest ↔
      s ∈ rest ∨ first ≤ s ∧ s < first + count ∧ X.testBit (s - first) := by
  induction fuel generalizing first count X rest with
  | zero => simp [membersFrom]; omega
  | succ fuel ih =>
    simp only [membersFrom, force_eq, Bool.cond_eq_ite, Bool.or_eq_true, Nat.beq_eq, mem_eq]
    split
    · rename_i h; obtain rfl | rfl := h <;> simp; omega
    split
    · by_cases s = first <;> split <;> simp_all <;> omega
    · show s ∈ membersFrom fuel first (count / 2) (X % 2 ^ (count / 2))
        (membersFrom fuel (first + count / 2) (count - count / 2) (X >>> (count / 2)) rest) ↔ _
      rw [ih (by omega), ih (by omega), Nat.testBit_mod_two_pow, Nat.testBit_shiftRight]
      by_cases high : first + count / 2 ≤ s
      · rw [show count / 2 + (s - (first + count / 2)) = s - first by omega]; grind
      · grind

def members (n X : Nat) : List Nat := membersFrom n 0 n X []

@[simp] theorem mem_members : s ∈ members n X ↔ s < n ∧ mem s X := by
  simp [members, mem_membersFrom, mem_eq]

end
end Bisimcert.Export.Check
