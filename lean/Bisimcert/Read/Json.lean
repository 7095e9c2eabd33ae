import Std.Data.HashSet
import Bisimcert.Check.Aut
import Bisimcert.Read.Cursor
/-! The JSON that certificates use: its numbers are natural, and long lists of them are packed. -/

namespace Bisimcert

inductive Json
  | null
  | bool (value : Bool)
  | number (value : Nat)
  | string (value : String)
  | numbers (values : Vec)
  | list (items : Array Json)
  | object (fields : Array (String × Json))
  deriving Inhabited

namespace Json
open Cursor

private def accept (c : Char) : Cursor Bool := do
  let i := Aut.skip Aut.isSpace (← read) (← get)
  let found := Aut.has (← read) i c
  set (if found then i + 1 else i)
  return found

private def expect (c : Char) : Cursor Unit := do unless ← accept c do malformed s!"expected `{c}`"

private def unit : Cursor Nat := (4).foldM (init := 0) fun _ _ value => do
  let some digit := "0123456789abcdef".toList.idxOf? (Char.ofUInt8 (← byte)).toLower
    | malformed "expected a hexadecimal digit"
  return 16 * value + digit

private def escape : Cursor Char := do
  match Char.ofUInt8 (← byte) with
  | 'u' =>
    let first ← unit
    if first.isValidChar then return .ofNat first
    let second ← byte *> byte *> unit
    unless first / 0x400 == 0x36 && second / 0x400 == 0x37 do malformed "half a surrogate pair"
    return .ofNat (0x10000 + first % 0x400 * 0x400 + second % 0x400)
  | c =>
    (("bfnrt\"\\/".toList.zip "\x08\x0c\n\r\t\"\\/".toList).lookup c).elim
      (malformed "no escape") pure

private partial def text (sofar := ByteArray.empty) : Cursor String := do
  let b ← byte
  if b == Aut.byte '"' then utf8 sofar
  else if b == Aut.byte '\\' then text (sofar ++ (← escape).toString.toUTF8)
  else text (sofar.push b)

/-- The rest of a list, if that has only numbers of 32 bits. -/
private partial def packed (bytes : @& ByteArray) (i : Nat) (values : Vec) : Option (Vec × Nat) :=
  let first := Aut.skip Aut.isSpace bytes i
  let last := Aut.skip Aut.isDigit bytes first
  let stop := Aut.skip Aut.isSpace bytes last
  if first == last || first + 10 < last || Aut.digits bytes first 0 > 4294967295 then none
  else if Aut.has bytes stop ',' then
    packed bytes (stop + 1) (values.push (Aut.digits bytes first 0))
  else if Aut.has bytes stop ']' then some (values.push (Aut.digits bytes first 0), stop + 1)
  else none

@[inline] private def until_ {α : Type} (closing : Char) (item : Cursor α) : Cursor (Array α) := do
  if ← accept closing then return #[]
  let mut items := #[← item]
  while ← accept ',' do items := items.push (← item)
  expect closing
  return items

private partial def value (depth : Nat) : Cursor Json := do
  if depth > 32 then malformed "it is nested too deeply"
  if ← accept '"' then return .string (← text)
  if ← accept '[' then
    let some (values, stop) := packed (← read) (← get) {}
      | return .list (← until_ ']' (value (depth + 1)))
    set stop
    return .numbers values
  if ← accept '{' then
    let fields ← until_ '}' do return (← expect '"' *> text <* expect ':', ← value (depth + 1))
    if (Std.HashSet.ofArray (fields.map (·.1))).size < fields.size then
      malformed "a field is repeated"
    return .object fields
  let word ← bytes (Aut.skip (Char.ofUInt8 · |>.isAlphanum) (← read) (← get) - (← get)) >>= utf8
  match word with
  | "null" => return .null
  | "true" => return .bool true
  | "false" => return .bool false
  | _ =>
    if word.length ≤ 20 && word.isNat then return .number word.toNat!
    else malformed "expected a value"

def parse : ByteArray → Result Json := whole (value 0 <* accept ' ')

/-- Characters that could forge or hide a part of the output are escaped. -/
def printable (text : String) : String :=
  text.foldl (init := "") fun out c =>
    let n := c.toNat
    if n < 0x20 || (0x7f ≤ n && n < 0xa0) || n == 0x61c || (0x200b ≤ n && n ≤ 0x200f) ||
        (0x2028 ≤ n && n ≤ 0x202e) || (0x2060 ≤ n && n ≤ 0x2069) || n == 0xfeff
    then out ++ "\\u" ++ (BitVec.ofNat 16 n).toHex else out.push c

def quote (text : String) : String :=
  "\"" ++ printable ((text.replace "\\" "\\\\").replace "\"" "\\\"") ++ "\""

def items? : Json → Option (Array Json)
  | .list items => items
  | .numbers values => some ((Array.range values.size).map (number <| values.get ·))
  | _ => none

partial def print : Json → String
  | .null => "null"
  | .bool value => toString value
  | .number value => toString value
  | .string value => quote value
  | .object fields =>
    "{" ++ ",".intercalate
      (fields.toList.map fun (name, value) => s!"{quote name}:{value.print}") ++ "}"
  | other => "[" ++ ",".intercalate ((other.items?.getD #[]).toList.map print) ++ "]"

def expected {α : Type} (what : String) : Result α :=
  throw (.input s!"malformed certificate: expected {what}")

def toNat : Json → Result Nat | .number value => pure value | _ => expected "a number"
def toBool : Json → Result Bool | .bool value => pure value | _ => expected "a boolean"
def toText : Json → Result String | .string value => pure value | _ => expected "a string"

def toArray {α : Type} (item : Json → Result α) (json : Json) : Result (Array α) :=
  json.items?.elim (expected "a list") (·.mapM item)

def toList {α : Type} (item : Json → Result α) (json : Json) : Result (List α) :=
  (·.toList) <$> json.toArray item

def toPair {α β : Type} (first : Json → Result α) (second : Json → Result β) (json : Json) :
    Result (α × β) :=
  match json.items? with
  | some #[one, other] => return (← first one, ← second other)
  | _ => expected "a pair"

def toVec : Json → Result Vec
  | .numbers values => pure values
  | .list #[] => pure {}
  | _ => expected "a list of numbers of 32 bits"

def toOption {α : Type} (item : Json → Result α) : Json → Result (Option α)
  | .null => pure none
  | json => some <$> item json

def fields : Json → Array (String × Json) | .object fields => fields | _ => #[]

/-- `null` if it is missing. -/
def get (json : Json) (name : String) : Json := (json.fields.find? (·.1 == name)).elim .null (·.2)

/-- A variant's name and content. -/
def variant : Json → String × Json
  | .object #[field] => field
  | .string name => (name, .null)
  | _ => ("", .null)

end Json
end Bisimcert
