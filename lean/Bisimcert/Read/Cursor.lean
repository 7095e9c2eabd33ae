import Bisimcert.Check.Basic
/-! Reading from a place in some bytes. Nothing in `Read` is proved. -/

namespace Bisimcert

abbrev Cursor := ReaderT ByteArray (EStateM Failure Nat)

namespace Cursor

def malformed {α : Type} (cause : String) : Cursor α := do
  let i ← get
  throw (.input (if i < (← read).size then s!"malformed at byte {i}: {cause}" else "it is cut off"))

@[inline] def byte : Cursor UInt8 := do
  let (bytes, i) := (← read, ← get)
  if _ : i < bytes.size then set (i + 1); return bytes[i] else malformed ""

def bytes (count : Nat) : Cursor ByteArray := do
  let i ← modifyGet fun i => (i, i + count)
  if i + count ≤ (← read).size then return (← read).extract i (i + count) else malformed ""

/-- A number in so many bytes, least first. -/
@[inline] def littleEndian (count : Nat) : Cursor Nat := do
  let (bytes, i) := (← read, ← modifyGet fun i => (i, i + count))
  if bytes.size < i + count then malformed ""
  return count.foldRev (fun k _ value => 256 * value + bytes[i + k]!.toNat) 0

def utf8 (text : ByteArray) : Cursor String :=
  (String.fromUTF8? text).elim (malformed "not UTF-8") pure

/-- Reads all the bytes from `start` on. -/
def whole {α : Type} (cursor : Cursor α) (bytes : ByteArray) (start := 0) : Result α :=
  match cursor bytes start with
  | .ok value stop =>
    if stop == bytes.size then .ok value
    else .error (.input s!"{bytes.size - stop} trailing bytes")
  | .error failure _ => .error failure

end Cursor
end Bisimcert
