import Std.Data.HashMap
import Bisimcert.Spec.Aut
import Bisimcert.Check.Graph
/-! The parser of Aldebaran files. Its functions take and give places in the text. -/

namespace Bisimcert.Aut

@[inline] def has (text : ByteArray) (i : Nat) (c : Char) : Bool :=
  if _ : i < text.size then text[i] == byte c else false

@[specialize] def skip (passes : UInt8 → Bool) (text : @& ByteArray) (i : Nat) : Nat :=
  if _ : i < text.size then if passes text[i] then skip passes text (i + 1) else i else i

def digits (text : @& ByteArray) (i value : Nat) : Nat :=
  if _ : i < text.size then
    if isDigit text[i] then digits text (i + 1) (10 * value + (text[i].toNat - 48)) else value
  else value

/-- The place after a numeral and the character that must follow it, or 0. -/
def afterNumeral (text : @& ByteArray) (i : Nat) (closing : Char) : Nat :=
  let first := skip isBlank text i
  let last := skip isDigit text first
  let stop := skip isBlank text last
  if first < last && last ≤ first + 19 && has text stop closing then stop + 1 else 0

@[inline] def numeral (text : ByteArray) (i : Nat) : Nat := digits text (skip isBlank text i) 0

@[inline] def endsLine (text : ByteArray) (i : Nat) : Bool :=
  let stop := skip isBlank text i
  if _ : stop < text.size then isLineEnd text[stop] else true

def endOfLine (text : @& ByteArray) (i : Nat) : Nat := skip (!isLineEnd ·) text i

/-- The last comma in a range, or else its start. -/
def lastComma (text : @& ByteArray) (low high : Nat) : Nat :=
  if low < high then if has text (high - 1) ',' then high - 1 else lastComma text low (high - 1)
  else low

/-- Each label as it is written, once. -/
structure Fields where
  texts : Array ByteArray := #[]
  numbers : Std.HashMap ByteArray Nat := {}

def Fields.labels (fields : Fields) : Array String :=
  fields.texts.map fun field => (unquote field.data.toList).getD ""

/-- A cause, and the place that it is about. -/
structure Fault where
  place : Nat
  cause : String

def notANumber : String := "expected a number of up to 19 digits"

/-- The columns are apart, so that no record is made for each line. -/
def lines (text : @& ByteArray) (states last : @& Nat) (sources labels targets : Vec)
    (fields : Fields) : (fuel i : Nat) → Except Fault (Edges × Fields)
  | 0, i => .error ⟨i, "the file is too long"⟩
  | fuel + 1, i =>
    let first := skip isSpace text i
    if first == last then .ok (⟨sources, labels, targets⟩, fields) else
    if !has text first '(' then .error ⟨first, "expected `(from, label, to)`"⟩ else
    let label := afterNumeral text (first + 1) ','
    if label == 0 then .error ⟨first + 1, notANumber ++ ", and a comma"⟩ else
    let lineEnd := endOfLine text label
    let comma := lastComma text label lineEnd
    if !(label ≤ comma && comma ≤ lineEnd && has text comma ',') then
      .error ⟨first, "expected `(from, label, to)`"⟩
    else
    let stop := afterNumeral text (comma + 1) ')'
    if stop == 0 || !endsLine text stop then
      .error ⟨comma + 1, notANumber ++ ", a bracket and the end of the line"⟩
    else
    let source := numeral text (first + 1)
    let target := numeral text (comma + 1)
    if !(source < states && target < states && source ≤ 4294967295 && target ≤ 4294967295) then
      .error ⟨first, s!"a state is not below {min states 4294967296}"⟩
    else
    let field := text.extract label comma
    let count := fields.texts.size
    let known := fields.numbers.getD field count
    if count ≥ 2147483647 || sources.size ≥ 1073741823 then
      .error ⟨first, "there are too many transitions"⟩
    else if known < count && (fields.texts.getD known field).beq field then
      lines text states last (sources.push source) (labels.push known)
        (targets.push target) fields fuel stop
    else if field.size > 50000 then .error ⟨label, "the label is longer than 50,000 bytes"⟩
    else if (unquote field.data.toList).isSome then
      lines text states last (sources.push source) (labels.push count) (targets.push target)
        ⟨fields.texts.push field, fields.numbers.insert field count⟩ fuel stop
    else .error ⟨label, "the label is missing, or its quote is not closed, or it is not UTF-8"⟩

/-- The transitions of one part, and then those of the other, whose labels come later by `shift`. -/
def join (front back : @& Edges) (shift : Nat) : Option Edges :=
  let append (one other : Vec) : Vec := ⟨one.bytes.extract 0 one.bytes.size ++ other.bytes⟩
  let all : Edges := ⟨append front.sources back.sources,
    append front.labels (.ofFn back.size (back.labels.get · + shift)),
      append front.targets back.targets⟩
  let has (part : Edges) (first shift : Nat) := allOf 0 part.size fun e =>
    all.sources.get (first + e) == part.sources.get e &&
      all.targets.get (first + e) == part.targets.get e &&
    all.labels.get (first + e) == part.labels.get e + shift
  if all.size == front.size + back.size && has front 0 0 && has back front.size shift then some all
    else none

/-- Reads the two halves at once. A label may then have two numbers. -/
def body (text : ByteArray) (count states start : Nat) : Except Fault (Edges × Array String) :=
  let middle := skip isSpace text (endOfLine text ((start + text.size) / 2))
  -- A transition takes seven bytes at least. Equal columns would be shared, and then copied.
  let room (column first last : Nat) := Vec.withRoom (min count ((last - first) / 7) + column)
  let half first last :=
    lines text states last (room 0 first last) (room 1 first last) (room 2 first last) {}
      (text.size + 1) first
  match both (fun _ => half start middle) fun _ => half middle text.size with
  | .error fault => .error fault
  | .ok ((front, early), back, late) =>
    match join front back early.texts.size with
    | none => .error ⟨start, "there are too many labels"⟩
    | some edges =>
      if edges.size == count then .ok (edges, early.labels ++ late.labels)
      else .error ⟨start,
        s!"the header announces {count} transitions, but the file has {edges.size}" ++
        if edges.size < count then "; is it cut off?" else ""⟩

structure File where
  start : Nat
  /-- As the header has it. -/
  states : Nat
  edges : Edges
  labels : Array String

def parse (text : @& ByteArray) : Except Fault File :=
  let first := skip isSpace text 0
  let bracket := skip isBlank text (first + 1 + 1 + 1)
  let second := afterNumeral text (bracket + 1) ','
  let third := afterNumeral text second ','
  let stop := afterNumeral text third ')'
  if has text first 'd' && has text (first + 1) 'e' && has text (first + 1 + 1) 's' &&
      has text bracket '(' && second != 0 && third != 0 && stop != 0 && endsLine text stop then
    (body text (numeral text second) (numeral text third) stop).map
      fun (edges, labels) => ⟨numeral text (bracket + 1), numeral text third, edges, labels⟩
  else .error ⟨first, "expected `des (start, transitions, states)`"⟩

end Bisimcert.Aut
