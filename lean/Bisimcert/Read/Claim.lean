import Bisimcert.Spec.Claim
import Bisimcert.Advice.Text
import Bisimcert.Read.Json
/-! From a stored claim to one of `Spec`, and from that to a sentence. -/

namespace Bisimcert

/-- With its name, and its words in a sentence. -/
def senses : List (Sense × String × String) := [
  (.strong, "strong", "strongly bisimilar"),
  (.dpBranching, "dp-branching", "divergence-preserving branching bisimilar"),
  (.branching, "branching", "branching bisimilar"),
  (.weak, "weak", "weakly bisimilar")]

def preorders : List (Preorder × String) := [
  (.simulation, "simulation"), (.readySimulation, "ready-simulation"),
  (.coupledSimulation, "coupled-simulation"), (.trace, "trace"), (.weakTrace, "weak-trace"),
  (.language, "language"), (.failures, "failures"), (.weakFailures, "weak-failures"),
  (.failuresDivergence, "failures-divergence"), (.impossibleFutures, "impossible-futures")]

/-- How a claim names a file. -/
structure Read.File where
  path : String
  digest : String
  text : Option String
  subject : ByteArray → Subject

namespace Read
open Json (toText toOption toList toPair)

/-- A field that is not obeyed must not be printed as if it were. -/
private def only (json : Json) (known : List String) : Result Unit :=
  match json with
  | .null | .object _ =>
    json.fields.forM fun (name, _) =>
      ensure (known.contains name) (.uncovered s!"the field `{name}`")
  | _ => Json.expected "an object"

private def listed {α : Type} (item : Json → Result α) (json : Json) : Result (List α) :=
  (·.getD []) <$> json.toOption (toList item)

private def reading (claim : Json) : Result Reading := do
  let rename ← listed (toPair toText toText) (claim.get "rename")
  let keep ← listed toText (claim.get "keep")
  let names := keep ++ rename.flatMap fun (old, new) => [old, new]
  ensure (names.all fun name => name.length ≤ 5000 && Text.normal name.toList == name.toList)
    (.rejected "claim-field" "a name to keep or rename is not in normal form")
  ensure ((rename.zip rename.tail).all (fun (one, next) => one.1 < next.1) &&
    rename.all (·.2 != "tau"))
    (.rejected "claim-field"
      "the names to rename are not distinct and in order, or one becomes `tau`")
  -- A new name may become a part of any label.
  for (_, new) in rename do
    let causes := [new ++ "|a", new ++ " !"].filterMap Advice.unfit
    ensure causes.isEmpty (.uncovered s!"the new name {Json.quote new}, which has a rare character")
  return { rename, keep, accept := ← (claim.get "accept").toOption toText, hide := ← listed toText (claim.get "tau") }

private def file (reading : Reading) (json : Json) : Result File := do
  let advice := "; `bisimcert graph --out` converts it to `.aut`"
  if let .string _ := json then throw (.uncovered ("a subject that is a term" ++ advice))
  let format ← (json.get "format").toText
  ensure (format == "aut") (.uncovered (s!"a subject in the format `{format}`" ++ advice))
  only json ["path", "format", "sha256", "start", "text", "reading"]
  only (json.get "reading") ["silent"]
  let silent ← listed toText ((json.get "reading").get "silent")
  let start ← (json.get "start").toOption fun start => do
    let digits := (← start.toText).trimAscii
    ensure (digits.all Char.isDigit && !digits.isEmpty && digits.utf8ByteSize < 20)
      (.input "a start is not a number")
    return digits.toNat!
  return { path := ← (json.get "path").toText, digest := ← (json.get "sha256").toText
           text := ← (json.get "text").toOption toText
           subject := (⟨·, start, { reading with silent }⟩) }

private def relation (kind name : String) : Result Relation :=
  match kind, senses.find? (·.2.1 == name), preorders.find? (·.2 == name) with
  | "equiv", some (sense, _), _ | "reduce", some (sense, _), _ => pure (.bisimilar sense)
  | "refines", _, some (preorder, _) => pure (.refines preorder)
  | _, _, found =>
    match found.filter (kind == "equiv" && ·.1 != .language) with
    | some (preorder, _) => pure (.bothWays preorder)
    | none => throw (.uncovered s!"`{kind}` by `{name}`")

/-- The files of a claim, and how their subjects make it up. -/
def claim (json : Json) : Result (List File × (List Subject → Option Claim)) := do
  let (kind, verdict) := (← (json.get "kind").toText, ← (json.get "verdict").toText)
  ensure (["equiv", "reduce", "refines"].contains kind)
    (.uncovered s!"a claim of the kind `{kind}`")
  let options ← reading json
  let subjects ← (json.get "subjects").toList pure
  -- A written quotient has the new names already.
  let files ← subjects.zipIdx.mapM fun (subject, i) =>
    file (if kind == "reduce" && i == 1 then { options with rename := [] } else options) subject
  let field := if kind == "refines" then "preorder" else "equivalence"
  let relation ← relation kind (← (json.get field).toText)
  only json (["kind", "verdict", "subjects", "tau", "accept", "keep", "rename", field] ++
    if kind == "reduce" then ["size"] else [])
  ensure (verdict == "holds" || (verdict == "fails" && kind != "reduce"))
    (.rejected "claim-verdict" s!"this claim cannot be `{verdict}`")
  ensure (files.length ≤ 2) (.rejected "claim-subjects" "there are too many subjects")
  match kind, relation with
  | "reduce", .bisimilar sense =>
    let size := json.get "size"
    only size ["states", "transitions"]
    let (states, transitions) := (← (size.get "states").toNat, ← (size.get "transitions").toNat)
    return (files, fun subjects =>
      subjects.head?.map (.reduce sense states transitions · subjects[1]?))
  | _, _ =>
    return (files, fun
      | [left, right] => some (.compare relation (verdict == "holds") left right)
      | _ => none)

end Read

def Reading.words (reading : Reading) : List String :=
  let list (names : List String) := ", ".intercalate (names.map Json.quote)
  let pairs := reading.rename.map fun (old, new) => s!"{Json.quote old} to {Json.quote new}"
  [(reading.accept.isSome, s!"{list reading.accept.toList} as acceptance"),
    (!reading.silent.isEmpty, s!"{list reading.silent} as silent"),
    (!pairs.isEmpty, s!"renaming {", ".intercalate pairs}"),
    (!reading.hide.isEmpty, s!"hiding {list reading.hide}"),
    (!reading.keep.isEmpty, s!"hiding all but {list reading.keep}")].filterMap
    fun (applies, words) => if applies then some words else none

def Subject.words (subject : Subject) (file : String × String) : String :=
  let start := subject.start.toList.map (s!"from state {·}")
  s!"{file.1} ({"; ".intercalate (file.2 :: start ++ subject.reading.words)})"

/-- Made from the very value that `verify` gets. Each file has a name, and a remark. -/
def Claim.sentence (first second : String × String) : Claim → String
  | .compare relation holds left right =>
    let (left, right) := (left.words first, right.words second)
    let (are, name) := (if holds then "are" else "are not", fun p => (preorders.lookup p).getD "")
    match relation with
    | .bisimilar sense => s!"{left} and {right} {are} {(senses.lookup sense).elim "" (·.2)}"
    | .bothWays preorder => s!"{left} and {right} {are} {name preorder} equivalent"
    | .refines preorder =>
      s!"{left} {if holds then "refines" else "does not refine"} {right} in the {name preorder} preorder"
  | .reduce sense states transitions subject written =>
    let count (n : Nat) (noun : String) := s!"{n} {noun}{if n == 1 then "" else "s"}"
    s!"{subject.words first} is {(senses.lookup sense).elim "" (·.2)} to " ++
      s!"{written.elim "a graph" (·.words second)} with {count states "state"} and " ++
      s!"{count transitions "transition"}, whose number of states is minimal"

end Bisimcert
