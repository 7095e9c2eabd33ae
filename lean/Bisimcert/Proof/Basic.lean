import Bisimcert.Check.Graph
/-! What the loops, the packed numbers and the search compute. -/

namespace Bisimcert
variable {α β : Type} {low high : Nat} {holds : Nat → Bool}

@[simp] theorem ensure_ok {condition failure done} : ensure condition failure = .ok done ↔
    condition := by
  cases condition <;> simp [ensure]

@[simp] theorem bind_ok {first : Result α} {rest : α → Result β} {b} :
    first >>= rest = .ok b ↔ ∃ a, first = .ok a ∧ rest a = .ok b := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem map_ok {first : Result α} {f : α → β} {b} :
    f <$> first = .ok b ↔ ∃ a, first = .ok a ∧ f a = b := by
  cases first <;> simp [Functor.map, Except.map]

@[simp] theorem pure_ok {a b : α} : (pure a : Result α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem mapError_ok {ε : Type} {first : Except ε α} {f : ε → Failure} {a} :
    first.mapError f = .ok a ↔ first = .ok a := by
  cases first <;> simp [Except.mapError]

@[simp] theorem exists_unit {p : Unit → Prop} : (∃ u, p u) ↔ p () :=
  ⟨fun ⟨_, h⟩ => h, fun h => ⟨_, h⟩⟩

@[simp] theorem discard_ok {first : Result α} {done} : discard first = .ok done ↔
    ∃ a, first = .ok a := by
  cases first <;> simp [discard, Functor.mapConst, Except.map]

@[simp] theorem both_ok {ε : Type} {first : Unit → Except ε α} {second : Unit → Except ε β} {pair} :
    both first second = .ok pair ↔ first () = .ok pair.1 ∧ second () = .ok pair.2 := by
  simp only [both, Task.spawn, pure_bind]
  cases first () <;> cases second () <;> simp
    [Prod.ext_iff, throw, throwThe, MonadExceptOf.throw, bind, Except.bind, pure, Except.pure]

@[simp] theorem allIn_iff : allIn low high holds ↔ ∀ i, low ≤ i → i < high → holds i := by
  fun_induction allIn <;> grind

@[simp] theorem allOf_iff : allOf low high holds ↔ ∀ i, low ≤ i → i < high → holds i := by
  have isOk {result : Result (Unit × Unit)} : result.isOk ↔ ∃ pair, result = .ok pair := by
    cases result <;> simp [Except.isOk, Except.toBool]
  simp only [allOf, inHalves]
  split
  · exact allIn_iff
  · simp only [isOk, both_ok, ensure_ok, allIn_iff, exists_const]; grind

@[simp] theorem anyIn_iff : anyIn low high holds ↔ ∃ i, low ≤ i ∧ i < high ∧ holds i := by
  fun_induction anyIn <;> grind

def Vec.Has (v : Vec) (count : Nat) : Prop := v.bytes.size = 4 * count

theorem Vec.Has.push {v : Vec} {count value : Nat} (has : v.Has count) :
    (v.push value).Has (count + 1) := by
  simp only [Has, Vec.push, ByteArray.size_push] at *; omega

private theorem getElem_push (bytes : ByteArray) (b i) (inside : i < (bytes.push b).size) :
    (bytes.push b)[i] = if old : i < bytes.size then bytes[i] else b := by
  simp only [ByteArray.getElem_eq_getElem_data, ByteArray.data_push, Array.getElem_push]; rfl

/-- Below 2³⁰ no place wraps round. -/
private theorem Vec.Has.get_eq {v : Vec} {count i : Nat} (has : v.Has count)
    (few : count < 1073741824) (inside : i < count) :
    let byte k (small : k < 4) := (v.bytes[4 * i + k]'(by unfold Has at has; omega)).toUInt32
    v.get i = (byte 0 (by omega) ||| byte 1 (by omega) <<< 8 ||| byte 2 (by omega) <<< 16 ||| byte 3
        (by omega) <<< 24).toNat := by
  unfold Has at has
  have place (k : USize) (small : k.toNat < 4) : (4 * i.toUSize + k).toNat = 4 * i + k.toNat := by
    simp [USize.toNat_add, USize.toNat_mul]
    obtain bits | bits := System.Platform.numBits_eq <;> rw [bits] <;> omega
  have last : 4 * i.toUSize + 3 < v.bytes.usize := by
    rw [USize.lt_iff_toNat_lt, place 3 (by simp)]
    simp [ByteArray.usize]
    obtain bits | bits := System.Platform.numBits_eq <;> rw [bits] <;> omega
  have byte (k : USize) (small : k.toNat < 4) h :
      v.bytes.uget (4 * i.toUSize + k) h = v.bytes[4 * i + k.toNat]'(by omega) := by
    simp only [← place k small]; rfl
  simp only [get, dif_pos last]
  rw [byte 0 (by simp), byte 1 (by simp), byte 2 (by simp), byte 3 (by simp)]
  simp

theorem Vec.Has.get_old {v : Vec} {count value i : Nat} (has : v.Has count)
    (few : count + 1 < 1073741824) (old : i < count) : (v.push value).get i = v.get i := by
  rw [has.push.get_eq few (by omega), has.get_eq (by omega) old]
  unfold Has at has
  simp (disch := omega) only [Vec.push, getElem_push, ByteArray.size_push, dif_pos]

theorem Vec.Has.get_new {v : Vec} {count value : Nat} (has : v.Has count)
    (few : count + 1 < 1073741824)
    (fits : value ≤ 4294967295) : (v.push value).get count = value := by
  have whole (x : UInt32) : x.toUInt8.toUInt32 ||| (x >>> 8).toUInt8.toUInt32 <<< 8 |||
      (x >>> 16).toUInt8.toUInt32 <<< 16 ||| (x >>> 24).toUInt8.toUInt32 <<< 24 = x := by
    apply UInt32.eq_of_toBitVec_eq
    apply BitVec.eq_of_getLsbD_eq fun i inside => ?_
    simp only [UInt32.toBitVec_or, UInt32.toBitVec_shiftLeft, UInt8.toBitVec_toUInt32,
      UInt32.toBitVec_toUInt8,
      UInt32.toBitVec_shiftRight, BitVec.getLsbD_or, BitVec.shiftLeft_eq', BitVec.ushiftRight_eq',
      BitVec.getLsbD_shiftLeft, BitVec.getLsbD_setWidth, BitVec.getLsbD_ushiftRight]
    generalize x.toBitVec.getLsbD = bit
    simp
    grind
  rw [has.push.get_eq few (by omega)]
  unfold Has at has
  simp (disch := omega) only [Vec.push, getElem_push, ByteArray.size_push, dif_pos, dif_neg, whole]
  simp; omega

def Edges.toList (g : Edges) : List (Nat × Nat × Nat) :=
  (List.range g.size).map fun e => (g.sources.get e, g.labels.get e, g.targets.get e)

/-- Its three columns have one length. -/
def Edges.IsEven (g : Edges) : Prop := ∃ n, g.sources.Has n ∧ g.labels.Has n ∧ g.targets.Has n

theorem Edges.IsEven.push {g : Edges} {s a t : Nat} (even : g.IsEven)
    (fits : s ≤ 4294967295 ∧ a ≤ 4294967295 ∧ t ≤ 4294967295 ∧ g.size + 1 < 1073741824) :
    (g.push s a t).IsEven ∧ (g.push s a t).toList = g.toList ++ [(s, a, t)] := by
  obtain ⟨n, sources, labels, targets⟩ := even
  have size {v : Vec} {n} (has : v.Has n) : v.size = n := by
    unfold Vec.Has at has; simp [Vec.size, has]
  have few : n + 1 < 1073741824 := size sources ▸ fits.2.2.2
  refine ⟨⟨n + 1, sources.push, labels.push, targets.push⟩, ?_⟩
  simp only [toList, Edges.push, Edges.size, size sources, size sources.push, List.range_succ,
    List.map_append, List.map, sources.get_new few fits.1, labels.get_new few fits.2.1,
    targets.get_new few fits.2.2.1]
  congr 1
  refine List.map_congr_left fun e old => ?_
  have old := List.mem_range.1 old
  rw [sources.get_old few old, labels.get_old few old, targets.get_old few old]

end Bisimcert
