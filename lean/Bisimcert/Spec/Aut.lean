import Bisimcert.Spec.Label
/-! The grammar of Aldebaran files. -/
namespace Bisimcert.Aut

abbrev Bytes := List UInt8

@[inline] def byte (c : Char) : UInt8 := c.toUInt8
@[inline] def isDigit (b : UInt8) : Bool := byte '0' ≤ b && b ≤ byte '9'
@[inline] def isBlank (b : UInt8) : Bool := b == byte ' ' || b == byte '\t' || b == byte '\x0c'
@[inline] def isLineEnd (b : UInt8) : Bool := b == byte '\n' || b == byte '\r'
@[inline] def isSpace (b : UInt8) : Bool := isBlank b || isLineEnd b

/-- A decimal number, with blanks round it. -/
def Numeral (text : Bytes) (n : Nat) : Prop :=
  ∃ before digits after, text = before ++ digits ++ after ∧
    before.all isBlank ∧ digits ≠ [] ∧ digits.all isDigit ∧ after.all isBlank ∧
    digits.foldl (fun n digit => 10 * n + (digit.toNat - '0'.toNat)) 0 = n

/-- A label has blanks round it, and perhaps quotes. Inside those, nothing is escaped. -/
def unquote (field : Bytes) : Option String :=
  match ((field.dropWhile isBlank).reverse.dropWhile isBlank).reverse with
  | [] => none
  | first :: rest =>
    if first ≠ byte '"' then String.fromUTF8? (first :: rest).toByteArray
    else if rest.getLast? = some (byte '"') then String.fromUTF8? rest.dropLast.toByteArray
    else none

/-- `(x,y,z)`, and then the rest of the file. -/
def triple (x y z rest : Bytes) : Bytes :=
  byte '(' :: (x ++ byte ',' :: (y ++ byte ',' :: (z ++ byte ')' :: rest)))

/-- Nothing but blanks is left on the line. -/
def EndsLine (rest : Bytes) : Prop := (rest.dropWhile isBlank).head?.all isLineEnd

inductive Lines : Bytes → List (Nat × String × Nat) → Prop
  | done : Lines [] []
  | space {b rest steps} : isSpace b → Lines rest steps → Lines (b :: rest) steps
  | step {x y z rest source label target steps} :
    Numeral x source → y.all (!isLineEnd ·) → unquote y = some label → Numeral z target →
    EndsLine rest → Lines rest steps → Lines (triple x y z rest) ((source, label, target) :: steps)

/-- `des (start, transitions, states)`, and then a line for each transition. -/
def Denotes (text : Bytes) (graph : Graph) : Prop :=
  ∃ spaces blanks x y z rest states,
    text = spaces ++ byte 'd' :: byte 'e' :: byte 's' :: (blanks ++ triple x y z rest) ∧
    spaces.all isSpace ∧ blanks.all isBlank ∧
    Numeral x graph.start ∧ Numeral y graph.transitions.length ∧ Numeral z states ∧
    EndsLine rest ∧ Lines rest graph.transitions

/-- UTF-16, whose units have their high byte at this offset, 0 or 1. -/
def fromUtf16 (file : ByteArray) (high : Nat) : Option ByteArray := do
  let mut (text, lead) := ("", none)
  for i in [0 : file.size / 2] do
    let unit := 256 * file[2 * i + high]!.toNat + file[2 * i + 1 - high]!.toNat
    match lead, unit / 0x400 with
    | none, 0x36 => lead := some (unit % 0x400)
    | some first, 0x37 =>
      (text, lead) := (text.push (.ofNat (0x10000 + 0x400 * first + unit % 0x400)), none)
    | some _, _ | none, 0x37 => failure
    | none, _ => if i > 0 ∨ unit ≠ 0xfeff then text := text.push (.ofNat unit)
  if lead.isNone ∧ file.size % 2 = 0 then some text.toUTF8 else none

/-- The text of a file, as UTF-8 without a byte-order mark. -/
def text (file : ByteArray) : Option ByteArray :=
  match (file.extract 0 3).toList with
  | [0xef, 0xbb, 0xbf] => some (file.extract 3 file.size)
  | [0xff, 0xfe, _] | [_, 0, _] => fromUtf16 file 1
  | [0xfe, 0xff, _] | [0, _, _] => fromUtf16 file 0
  | _ => some file
