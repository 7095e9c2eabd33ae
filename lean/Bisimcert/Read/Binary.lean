import Bisimcert.Read.Json
/-! Reads the binary encoding of `schemas/README.md` as the JSON that it stands for. -/

namespace Bisimcert.Binary
open Cursor

def magic : List UInt8 := [0x89, 0x42, 0x53, 0x43, 0x0d, 0x0a, 0x1a, 0x0a]

@[inline] private def natural : Cursor Nat := do
  match (← byte).toNat with
  | 251 => littleEndian 2
  | 252 => littleEndian 4
  | 253 => littleEndian 8
  | value => if value < 251 then pure value else malformed "expected a number"

private def flag : Cursor Bool := do
  let b ← byte
  if b < 2 then return b == 1 else malformed "expected 0 or 1"

private def number : Cursor Json := .number <$> natural
private def boolean : Cursor Json := .bool <$> flag
private def text : Cursor Json := .string <$> (natural >>= bytes >>= utf8)

/-- Most of a large certificate is such lists, so this loop stays outside the monad. -/
private def packed (bytes : @& ByteArray) (values : Vec) (i : Nat) :
    (count : Nat) → Option (Vec × Nat)
  | 0 => some (values, i)
  | count + 1 =>
    let byte k := if _ : i + k < bytes.size then bytes[i + k].toNat else 255
    if byte 0 < 251 then packed bytes (values.push (byte 0)) (i + 1) count
    else if byte 0 == 251 then packed bytes (values.push (byte 1 + 0x100 * byte 2)) (i + 3) count
    else if byte 0 == 252 then
      packed bytes (values.push (byte 1 + 0x100 * byte 2 + 0x10000 * byte 3 + 0x1000000 * byte 4))
        (i + 5) count
    else none

private def numbers : Cursor Json := do
  let (count, bytes) := (← natural, ← read)
  match (packed bytes (.withRoom (min count bytes.size)) (← get) count).filter
    (·.2 ≤ bytes.size) with
  | some (values, stop) => set stop; return .numbers values
  | none => malformed "a list of numbers is cut off, or has one of more than 32 bits"

private def list (item : Cursor Json) : Cursor Json := do
  let mut items := #[]
  for _ in [0:← natural] do items := items.push (← item)
  return .list items

private def pair (first second : Cursor Json) : Cursor Json := return .list #[← first, ← second]
private def optional (item : Cursor Json) : Cursor Json := do if ← flag then item else return .null
private def nothing : Cursor Json := pure .null

private def record (fields : Array (String × Cursor Json)) : Cursor Json :=
  .object <$> fields.mapM fun (name, field) => (name, ·) <$> field

/-- The variants that are covered, with their tags. -/
private def variant (cases : List (Nat × String × Cursor Json)) : Cursor Json := do
  let some (name, content) := cases.lookup (← natural)
    | throw (.rejected "claim-kind" "the evidence is for another kind of claim")
  return .object #[(name, ← content)]

private def partition := record #[("blocks", numbers), ("ranks", numbers), ("classes", numbers)]
private def quotient := record #[("partition", partition), ("depths", numbers)]

private def formula := list <| variant [
  (0, "and", numbers), (1, "not", number), (2, "accepts", nothing),
  (3, "diamond", pair text number),
  (4, "until", record #[("before", number), ("action", text), ("after", number)]),
  (5, "until-accepts", number), (6, "diverges", number), (7, "weak-diamond", pair text number),
  (8, "weak-accepts", nothing)]

private def table := record #[("sets", list numbers), ("rows", list <| record #[
  ("state", number), ("set", number), ("next", list (optional number)),
  ("converse", optional (pair number (optional number)))])]

private def refutation := variant [
  (0, "path", record #[("steps", list (pair text number)),
    ("futures", list <| record #[("word", list text), ("accepts", boolean)])]),
  (1, "formula", formula),
  (2, "strategy", list <| record #[("pair", pair number number), ("challenge",
    variant [(0, "acceptance", nothing), (1, "step", pair text number),
      (2, "coupling", nothing)])])]

private def decision := variant [
  (0, "refines", list <| record #[("start", optional number), ("table", table), ("traces", table)]),
  (1, "refuted", record #[("reversed", boolean), ("refutation", refutation)])]

private def evidence := variant [
  (0, "bisimulation", variant [
    (0, "equivalent", variant [(0, "partition", partition)]),
    (1, "different", variant [(0, "formula", formula), (3, "apart", quotient)]),
    (2, "quotient", quotient)]),
  (6, "refinement", variant [(0, "compared", record #[
    ("strong", optional partition), ("silent", optional partition),
    ("decisions", list decision)])])]

/-- The format, the claim, and the evidence, which is decoded only if it is asked for. -/
def parse (file : ByteArray) : Result (Json × Json × (Unit → Result Json)) := do
  let head : Cursor _ := return (← number, ← natural >>= bytes)
  match head file magic.length with
  | .ok (format, claim) stop =>
    return (format, ← Json.parse claim, fun _ => whole evidence file stop)
  | .error failure _ => throw failure

end Bisimcert.Binary
