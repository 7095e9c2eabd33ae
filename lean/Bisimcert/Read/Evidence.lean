import Bisimcert.Check.Verify
import Bisimcert.Read.Json
/-! From JSON to evidence. -/

namespace Bisimcert.Read
open Json (toNat toText toOption toPair toList toArray expected)

private def action (json : Json) : Result Action := do
  let name ← json.toText
  return if name == "tau" then .tau else .visible name

private def partition (json : Json) : Result Evidence.Partition :=
  return ⟨← (json.get "blocks").toVec, ← (json.get "ranks").toVec, ← (json.get "classes").toVec⟩

private def quotient (json : Json) : Result Evidence :=
  return .quotient (← partition (json.get "partition")) (← (json.get "depths").toVec)

private def formula : Json → Result (Array Evidence.Formula) := toArray fun row =>
  match row.variant with
  | ("and", operands) => .and <$> operands.toList toNat
  | ("not", operand) => .not <$> operand.toNat
  | ("accepts", _) => pure (.diamond .accept none)
  | ("diamond", pair) => (fun (a, f) => .diamond a (some f)) <$> pair.toPair action toNat
  | ("until", parts) =>
    return .until (← (parts.get "before").toNat) (← action (parts.get "action"))
      (← (parts.get "after").toNat)
  | ("until-accepts", operand) => (.until · .accept none) <$> operand.toNat
  | ("diverges", operand) => .diverges <$> operand.toNat
  | ("weak-diamond", pair) => (fun (a, f) => .weakDiamond a (some f)) <$> pair.toPair action toNat
  | ("weak-accepts", _) => pure (.weakDiamond .accept none)
  | _ => expected "a row of a formula"

private def table (json : Json) : Result (Array Evidence.Row) := do
  let sets ← (json.get "sets").toArray (toList toNat)
  (json.get "rows").toArray fun row => do
    let some set := sets[← (row.get "set").toNat]?
      | throw (.rejected "table-shape" "a row has no such set")
    let converse ← (row.get "converse").toOption (toPair toNat (toOption toNat))
    return ⟨← (row.get "state").toNat, set,
      ← (row.get "next").toArray (toOption toNat), converse.getD (0, none)⟩

private def inclusion (json : Json) : Result Evidence.Inclusion :=
  return ⟨← (json.get "start").toOption toNat, ← table (json.get "table"),
    ← table (json.get "traces")⟩

private def future (json : Json) : Result (List Action) :=
  return (← (json.get "word").toList action) ++
    if ← (json.get "accepts").toBool then [.accept] else []

private def attack (json : Json) : Result Evidence.Attack := do
  let (state, other) ← (json.get "pair").toPair toNat toNat
  match (json.get "challenge").variant with
  | ("acceptance", _) => return ⟨state, other, some (.accept, 0)⟩
  | ("step", step) => return ⟨state, other, ← step.toPair action toNat⟩
  | ("coupling", _) => return ⟨state, other, none⟩
  | _ => expected "a challenge"

private def refutation (reduction : Option Evidence.Partition) (json : Json) :
    Result Evidence.Refutation :=
  match json.variant with
  | ("path", path) =>
    return .path (← (path.get "steps").toList (toPair action toNat))
      (← (path.get "futures").toList future)
  | ("formula", rows) => .formula <$> formula rows
  | ("strategy", attacks) => .strategy reduction <$> attacks.toList attack
  | _ => expected "a refutation"

private def comparison (mode : Mode) (json : Json) : Result Evidence := do
  let reduction ← (json.get (if mode.silent then "silent" else "strong")).toOption partition
  match (← (json.get "decisions").toList pure).map Json.variant with
  | [("refines", inclusions)] =>
    let inclusions ← inclusions.toArray inclusion
    return .refines reduction (inclusions.getD 0 {}) (inclusions.getD 1 {})
  | [("refuted", how)] =>
    return .refuted (← (how.get "reversed").toBool) (← refutation reduction (how.get "refutation"))
  | _ => otherKind

/-- A comparison may have two reductions, and `mode` chooses one. -/
def evidence (mode : Mode) (json : Json) : Result Evidence :=
  let (theory, kind) := (json.variant.1, json.variant.2.variant)
  match theory, kind.1, kind.2.variant with
  | "bisimulation", "equivalent", ("partition", blocks) => .equivalent <$> partition blocks
  | "bisimulation", "different", ("formula", rows) => .formula <$> formula rows
  | "bisimulation", "different", ("apart", apart) => quotient apart
  | "bisimulation", "quotient", _ => quotient kind.2
  | "refinement", "compared", _ => comparison mode kind.2
  | "", _, _ => expected "evidence"
  | _, _, _ => otherKind

end Bisimcert.Read
