import Bisimcert.Spec.Claim
import Bisimcert.Advice.Subject
import Bisimcert.Advice.Text
/-! From the bytes of the subjects to graphs over one alphabet. -/

namespace Bisimcert

def Subject.read (name : String) : Subject → Result Source
  | ⟨bytes, start, reading⟩ => do
    let some text := Aut.text bytes | throw (.input s!"{name}: neither UTF-8 nor UTF-16")
    let file ← (Aut.parse text).mapError (Advice.located name text)
    let labels := file.labels
    let unfit := labels.findSome? fun label =>
      (Advice.unfit label).map fun cause => s!"{(label.take 60).toString.quote}, which {cause}"
    ensure unfit.isNone (.uncovered s!"the label {unfit.getD ""}")
    let start := start.getD file.start
    ensure (max start file.start < min file.states 4294967296)
      (.input s!"{name}: the start is not one of the {file.states} states")
    return ⟨start, file.states, file.edges, labels.map reading.action⟩

def Source.number (source : Source) (alphabet : Alphabet) : Result Side := do
  let numbering ← Advice.numbering alphabet source
  ensure (numbering.check alphabet source) (.limit "a subject has too many states")
  return numbering.side

def alphabetOf (actions : Array Action) : Result Alphabet := do
  let alphabet := Advice.alphabet actions
  ensure alphabet.check (.limit "there are too many labels")
  return alphabet

def loadOne (subject : Subject) : Result (Alphabet × Side) := do
  let source ← subject.read "the subject"
  let alphabet ← alphabetOf source.actions
  return (alphabet, ← source.number alphabet)

/-- A quotient may have no state that its start does not reach. -/
def loadTwo (left right : Subject) (isQuotient : Bool) : Result (Alphabet × Side × Side) := do
  let (one, other) ← both (fun _ => left.read "the first subject") fun _ =>
    right.read "the second subject"
  let alphabet ← alphabetOf (one.actions ++ other.actions)
  let (first, second) ← both (fun _ => one.number alphabet) fun _ => other.number alphabet
  ensure (!isQuotient || Advice.isWhole other second)
    (.rejected "quotient-size" "in the written quotient, nothing leads to some state")
  return (alphabet, first, second)

end Bisimcert
