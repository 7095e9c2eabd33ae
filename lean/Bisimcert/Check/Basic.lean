/-! Failures, loops and packed numbers. -/

namespace Bisimcert

/-- Why a claim is not confirmed. -/
inductive Failure
  | rejected (rule cause : String)
  | input (cause : String)
  /-- `Spec` says nothing of this. -/
  | uncovered (what : String)
  | limit (cause : String)
  deriving Inhabited

abbrev Result := Except Failure

@[macro_inline] def ensure (condition : Bool) (failure : Failure) : Result Unit :=
  if condition then .ok () else .error failure

/-- Works out both at once. -/
@[noinline] def both {ε α β : Type} (first : Unit → Except ε α) (second : Unit → Except ε β) :
    Except ε (α × β) := do
  let one ← pure (Task.spawn first)
  let other := second ()
  match other with
  | .ok b => return (← one.get, b)
  | .error failure => one.get >>= fun _ => throw failure

@[specialize] def allIn (low high : Nat) (holds : Nat → Bool) : Bool :=
  if low < high then holds low && allIn (low + 1) high holds else true

@[noinline] def inHalves (low high : Nat) (part : Nat → Nat → Bool) : Bool :=
  let half (low high : Nat) (_ : Unit) := ensure (part low high) default
  if high < low + 10000 then part low high
  else (both (half low ((low + high) / 2)) (half ((low + high) / 2) high)).isOk

/-- `allIn`, on two cores. -/
@[inline] def allOf (low high : Nat) (holds : Nat → Bool) : Bool :=
  inHalves low high (allIn · · holds)

/-- Tries the highest first. -/
@[specialize] def anyIn (low high : Nat) (holds : Nat → Bool) : Bool :=
  if low < high then holds (high - 1) || anyIn low (high - 1) holds else false

/-- Numbers below 2³², in four bytes each. Past its end it has zeros. -/
structure Vec where
  bytes : ByteArray := .empty
  deriving Inhabited

namespace Vec

@[inline] def size (v : Vec) : Nat := v.bytes.size / 4

@[inline] def withRoom (count : Nat) : Vec := ⟨.emptyWithCapacity (4 * count)⟩

/-- Places are machine words, so that the C compiler can join the four bytes. -/
theorem inside {bytes : ByteArray} {i : USize} (last : 4 * i + 3 < bytes.usize) (k : USize)
    (small : k.toNat < 4 := by simp) : (4 * i + k).toNat < bytes.size := by
  rw [USize.lt_iff_toNat_lt] at last
  simp [ByteArray.usize, USize.toNat_add, USize.toNat_mul] at last ⊢
  obtain bits | bits := System.Platform.numBits_eq <;> rw [bits] at last ⊢ <;> omega

@[inline] def get (v : Vec) (index : Nat) : Nat :=
  let (i, b) := (index.toUSize, v.bytes)
  if h : 4 * i + 3 < b.usize then
    ((b.uget _ (inside h 0)).toUInt32 ||| (b.uget _ (inside h 1)).toUInt32 <<< 8 |||
      (b.uget _ (inside h 2)).toUInt32 <<< 16 ||| (b.uget _ (inside h 3)).toUInt32 <<< 24).toNat
  else 0

def push (v : Vec) (value : @& Nat) : Vec :=
  let x := value.toUInt32
  ⟨(((v.bytes.push x.toUInt8).push (x >>> 8).toUInt8).push (x >>> 16).toUInt8).push
    (x >>> 24).toUInt8⟩

@[simp] private theorem size_uset {bytes : ByteArray} {i b h} :
    (bytes.uset i b h).size = bytes.size := by
  cases bytes; simp [ByteArray.uset, ByteArray.size]

/-- Past the end it does nothing. -/
def set (v : Vec) (index value : @& Nat) : Vec :=
  let (i, x) := (index.toUSize, value.toUInt32)
  if h : 4 * i + 3 < v.bytes.usize then
    v.bytes.uset (4 * i + 0) x.toUInt8 (inside h 0)
      |>.uset (4 * i + 1) (x >>> 8).toUInt8 (by simp only [size_uset]; exact inside h 1)
      |>.uset (4 * i + 2) (x >>> 16).toUInt8 (by simp only [size_uset]; exact inside h 2)
      |>.uset (4 * i + 3) (x >>> 24).toUInt8 (by simp only [size_uset]; exact inside h 3)
      |> mk
  else v

def slice (v : Vec) (low high : Nat) : Vec := ⟨v.bytes.extract (4 * low) (4 * high)⟩

private def page : ByteArray := ⟨.replicate 65536 0⟩

def zeros (count : Nat) : Vec := Id.run do
  let mut bytes := ByteArray.emptyWithCapacity (4 * count)
  while bytes.size < 4 * count do
    bytes := page.copySlice 0 bytes bytes.size (4 * count - bytes.size)
  return ⟨bytes⟩

@[inline] def ofFn (count : Nat) (value : Nat → Nat) : Vec := Id.run do
  let mut v := zeros count
  for i in [0:count] do v := v.set i (value i)
  return v

end Vec
end Bisimcert
