import Bisimcert.Read.Cursor
/-! Undoes gzip, as RFC 1951 and 1952 describe it. The place in the input counts bits. -/

namespace Bisimcert.Gzip

def isPacked (bytes : ByteArray) : Bool := (bytes.extract 0 2).toList == [0x1f, 0x8b]

private def damaged {α : Type} : Cursor α := throw (.input "its gzip stream is damaged or cut off")

/-- At most 16. -/
@[inline] private def peek (count : Nat) : Cursor Nat := do
  let (bytes, i) := (← read, ← get)
  let byte (k : Nat) := (bytes[i / 8 + k]?.getD 0).toUInt32
  if 8 * bytes.size ≤ i && count > 0 then damaged
  return (((byte 0 ||| byte 1 <<< 8 ||| byte 2 <<< 16) >>> (i % 8).toUInt32) &&&
    (1 <<< count.toUInt32 - 1)).toNat

@[inline] private def bits (count : Nat) : Cursor Nat := peek count <* modify (· + count)

/-- For each value of the next `width` bits, 16 times the symbol and the length of its code. -/
private structure Code where
  width : Nat
  table : Array Nat

private def Code.ofLengths (lengths : Array Nat) : Code := Id.run do
  let width := lengths.foldl max 1
  let mut (table, code) := (Array.replicate (2 ^ width) 0, 0)
  for length in [1:width + 1] do
    for symbol in [0:lengths.size] do
      if lengths[symbol]! == length then
        let reversed := length.fold (fun bit _ value => 2 * value + (code >>> bit) % 2) 0
        for high in [0:2 ^ (width - length)] do
          table := table.set! (high <<< length + reversed) (16 * symbol + length)
        code := code + 1
    code := 2 * code
  return ⟨width, table⟩

@[inline] private def Code.symbol (code : Code) : Cursor Nat := do
  let entry := code.table.getD (← peek code.width) 0
  if entry == 0 then damaged
  modify (· + entry % 16)
  return entry / 16

private def dynamicLengths : Cursor (Array Nat × Array Nat) := do
  let (literals, distances, given) := (257 + (← bits 5), 1 + (← bits 5), 4 + (← bits 4))
  let mut short := Array.replicate 19 0
  for symbol in [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15].take given do
    short := short.set! symbol (← bits 3)
  let mut (code, lengths) := (Code.ofLengths short, #[])
  while lengths.size < literals + distances do
    lengths := lengths ++ (← match ← code.symbol with
      | 16 => do pure (Array.replicate (3 + (← bits 2)) (lengths.back?.getD 0))
      | 17 => do pure (.replicate (3 + (← bits 3)) 0)
      | 18 => do pure (.replicate (11 + (← bits 7)) 0)
      | length => pure #[length])
  return (lengths.take literals, lengths.drop literals)

private partial def symbols (limit : Nat) (literals distances : Code) (out : ByteArray) :
    Cursor ByteArray := do
  let symbol ← literals.symbol
  if symbol < 256 then return ← symbols limit literals distances (out.push symbol.toUInt8)
  if symbol == 256 then return out
  -- Each further bit of an argument doubles the step between `group` symbols.
  let spread (n group : Nat) : Cursor Nat :=
    if n < group then pure n
    else return (group + n % group) <<< (n / group - 1) + (← bits (n / group - 1))
  let length ← if symbol == 285 then pure 258 else (3 + ·) <$> spread (symbol - 257) 4
  let distance := 1 + (← spread (← distances.symbol) 2)
  if distance > out.size then damaged
  if out.size > limit then throw (.limit s!"it unpacks to more than {limit} bytes")
  symbols limit literals distances
    (length.fold (fun _ _ out => out.push out[out.size - distance]!) out)

private def align : Cursor Unit := modify fun i => (i + 7) / 8 * 8

private def member (limit : Nat) (out : ByteArray) : Cursor ByteArray := do
  unless (← bits 16) == 0x8b1f && (← bits 8) == 8 do damaged
  let flags ← bits 8 <* modify (· + 48)
  if flags.testBit 2 then modify (· + 8 * (← bits 16))
  for text in [3, 4] do
    if flags.testBit text then while (← bits 8) != 0 do pure ()
  if flags.testBit 1 then discard (bits 16)
  let mut (first, out, isLast) := (out.size, out, false)
  while !isLast do
    isLast := (← bits 1) == 1
    match ← bits 2 with
    | 0 =>
      let length ← align *> bits 16 <* bits 16
      for _ in [0:length] do out := out.push (← bits 8).toUInt8
    | 1 =>
      let lengths := .replicate 144 8 ++ .replicate 112 9 ++ .replicate 24 7 ++ .replicate 8 8
      out ← symbols limit (.ofLengths lengths) (.ofLengths (.replicate 30 5)) out
    | 2 =>
      let (literals, distances) ← dynamicLengths
      out ← symbols limit (.ofLengths literals) (.ofLengths distances) out
    | _ => damaged
  -- The checksum is passed over: a subject has its digest, and evidence is checked.
  align *> modify (· + 32)
  unless (← bits 16) + (← bits 8) <<< 16 + (← bits 8) <<< 24 == (out.size - first) % 2 ^ 32 do
    damaged
  return out

def unpack (limit : Nat) (bytes : ByteArray) : Result ByteArray :=
  Cursor.whole (bytes := bytes) do
    let mut out := ByteArray.empty
    while (← get) < 8 * bytes.size do out ← member limit out
    set bytes.size
    return out

end Bisimcert.Gzip
