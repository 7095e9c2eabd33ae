import Bisimcert.Check.Aut
/-! Words for a fault in a file, and the labels that `Spec` does not cover. -/

namespace Bisimcert.Advice

def located (name : String) (text : @& ByteArray) (fault : Aut.Fault) : Failure := Id.run do
  let mut (line, start) := (1, 0)
  for i in [0:fault.place] do
    if Aut.has text i '\n' || (Aut.has text i '\r' && !Aut.has text (i + 1) '\n') then
      (line, start) := (line + 1, i + 1)
  return .input s!"{name}, line {line}, byte {fault.place - start + 1}: {fault.cause}"

/-- Letters of the Latin, Greek, Cyrillic, Japanese, Chinese and Korean scripts. -/
private def isKnownLetter (c : Char) : Bool :=
  [(0xc0, 0xd6), (0xd8, 0xf6), (0xf8, 0x2af), (0x391, 0x3a1), (0x3a3, 0x3f5), (0x400, 0x481),
    (0x3041, 0x3096), (0x30a1, 0x30fa), (0x4e00, 0x9fff), (0xac00, 0xd7a3)].any
    fun (low, high) => low ≤ c.toNat && c.toNat ≤ high

private def isRareSpace (c : Char) : Bool :=
  [0xb, 0xc, 0x85, 0xa0, 0x1680, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000].contains c.toNat ||
    (0x2000 ≤ c.toNat && c.toNat ≤ 0x200a)

/-- `bisimcert` asks Unicode what a letter or a space is, and `Spec` has no such tables. So a label
is refused where that could matter. -/
def unfit (label : String) : Option String :=
  let text := label.toList
  let names := (Text.parts (Text.withoutTime text).1).flatMap (·.takeWhile (· != '('))
  if text.count '|' > 1000 then some "has more than 1,000 parts"
  else if text.any isRareSpace && text.contains ' ' && text.any (['!', '?'].contains ·) then
    some "has an offer and a rare kind of space"
  else if text.any (['|', '@'].contains ·) && Text.isMultiAction (Text.withoutTime text).1 &&
      names.any fun c => c.toNat ≥ 128 && !isKnownLetter c then
    some "is a multi-action only if a rare character is a letter"
  else none

end Bisimcert.Advice
