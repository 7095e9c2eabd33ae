import Bisimcert.Check.Verify
import Bisimcert.Read.Binary
import Bisimcert.Read.Claim
import Bisimcert.Read.Evidence
import Bisimcert.Read.Gzip
import Bisimcert.Read.Sha256
/-! `bisimcert-verify`: reads a claim and its files, calls `verify`, and prints that claim. -/

open Bisimcert System

def help : String := "\
Checks bisimcert certificates about .aut files, with a checker that is proved correct.

Usage: bisimcert-verify [OPTIONS] CERT...

Exit status: 0 all are valid, whichever verdict they certify; 1 one is rejected;
2 one cannot be read, or is not covered; 3 a limit was reached.

Options:
  --json          Print one JSON object
  --subject FILE  A graph file, wherever it lies now, that a claim must be about
  -h, --help      Print this help
  -V, --version   Print the version"

abbrev Job := EIO Failure

def mostCertificateBytes : Nat := 2 ^ 30
def mostSubjectBytes : Nat := 2 ^ 33

def attempt {α : Type} (path : FilePath) (action : IO α) : Job α :=
  action.toEIO fun error => .input s!"{path}: {(error.toString.splitOn "\n").head!}"

/-- A pipe or device could block for ever. -/
def readFile (limit : Nat) (path : FilePath) : Job ByteArray := do
  let data ← attempt path path.metadata
  .ofExcept (ensure (data.type == .file) (.input s!"{path}: not a regular file"))
  .ofExcept (ensure (data.byteSize.toNat ≤ limit) (.limit s!"{path}: more than {limit} bytes"))
  attempt path (IO.FS.readBinFile path)

def readCertificate (path : String) : Job (Json × (Unit → Result Json)) := do
  let mut bytes := ByteArray.empty
  if path != "-" then bytes ← readFile mostCertificateBytes path
  while path == "-" do
    let more ← attempt path do (← IO.getStdin).read 65536
    if more.isEmpty then break
    bytes := bytes ++ more
    .ofExcept (ensure (bytes.size ≤ mostCertificateBytes)
      (.limit s!"more than {mostCertificateBytes} bytes"))
  EIO.ofExcept do
    let bytes ← if Gzip.isPacked bytes then Gzip.unpack mostCertificateBytes bytes else pure bytes
    let (format, claim, evidence) ←
      if (bytes.extract 0 8).toList == Binary.magic then Binary.parse bytes else do
        let text := (Aut.text bytes).getD bytes
        ensure (Aut.has text (Aut.skip Aut.isSpace text 0) '{')
          (.input "not a certificate: it is neither JSON nor our binary format")
        let json ← Json.parse text
        ensure (json.fields.size == 3)
          (.input "malformed certificate: expected `format`, `claim` and `evidence`")
        pure (json.get "format", json.get "claim", fun _ => pure (json.get "evidence"))
    ensure (format matches .number 1)
      (.input s!"this is format {format.print}; this release reads 1")
    return (claim, evidence)

/-- A file's subject, its name and a remark, and whether it is the one that the claim names. -/
def readSubject (moved : List (String × String)) (directory : FilePath) (file : Read.File) :
    Job (Subject × (String × String) × Task (Result Unit)) := do
  let found := moved.lookup file.digest
  let path := found.getD (directory / file.path).toString
  let bytes ← match file.text with
    | some text => pure text.toUTF8
    | none =>
      if found.isNone && (FilePath.mk file.path).isAbsolute then
        throw (.input s!"{file.path}: a subject's path must be relative")
      readFile mostSubjectBytes path
  let name := if file.text.isSome then "an embedded file" else s!"`{path}`"
  let isSame := Task.spawn fun _ =>
    let digest := Sha256.digest bytes
    ensure (digest == file.digest) (.rejected "subject-digest"
      s!"{name} is not the file that the claim is about: its SHA-256 is {digest}, not {file.digest}")
  let remark := s!"SHA-256 {file.digest.take 12}…"
  if Gzip.isPacked bytes then
    let text ← .ofExcept (isSame.get *> Gzip.unpack mostSubjectBytes bytes)
    return (file.subject text, (name, remark ++ "; unpacked by code that is not proved"), isSame)
  return (file.subject bytes, (name, remark), isSame)

def withoutText : Json → Json
  | .object fields => .object <| fields.map fun
    | ("subjects", .list files) =>
      ("subjects", .list (files.map (.object <| ·.fields.filter (·.1 != "text"))))
    | field => field
  | json => json

/-- The stored claim, the digests of its files, and its sentence. -/
def confirm (moved : List (String × String)) (path : String) :
    Job (Json × List String × String) := do
  let (stored, evidence) ← readCertificate path
  let (files, build) ← .ofExcept (Read.claim stored)
  let read ← files.mapM (readSubject moved ((FilePath.mk path).parent.getD "."))
  let (names, digests) := (read.map (·.2.1), read.map (·.2.2))
  let some claim := build (read.map (·.1))
    | throw (.rejected "claim-subjects" "a subject is missing")
  let mode := match claim with
    | .compare (.refines preorder) .. | .compare (.bothWays preorder) .. => preorder.mode
    | _ => .strong
  -- The sentence comes first, so that `verify` can free the files once it has parsed them.
  let sentence ← IO.mkRef (claim.sentence names[0]! (names.getD 1 default))
  let outcome ← IO.mkRef (do verify claim (← Read.evidence mode (← evidence ())))
  for isSame in digests do .ofExcept isSame.get
  .ofExcept (← outcome.get)
  return (withoutText stored, files.map (·.digest), Json.printable (← sentence.get))

/-- The exit status, and the fields of the report. -/
def complain (path : String) (failure : Failure) : IO (Nat × Array (String × Json)) := do
  let (status, verdict, cause, rule) := match failure with
    | .rejected rule cause => (1, "fails", s!"{rule}: {cause}", Json.string rule)
    | .input cause => (2, "error", cause, .null)
    | .uncovered what => (2, "error", s!"the proved checker does not cover {what}", .null)
    | .limit cause => (3, "unknown", cause, .null)
  IO.eprintln (Json.printable
    s!"{path}: {if status == 1 then "rejected" else "not checked"}: {cause}")
  return (status, #[("valid", .bool false), ("verdict", .string verdict), ("error", .string cause),
    ("rule", rule), ("covered", .bool !(failure matches .uncovered _))])

/-- A reader that has left, as `head` does, changes no verdict. -/
def say (line : String) : IO Unit := do
  try IO.println line; (← IO.getStdout).flush catch
    | .resourceVanished .. => pure ()
    | error => throw error

def run (json : Bool) (subjects paths : List String) : ExceptT Failure IO UInt32 := do
  let moved ← subjects.mapM fun (path : String) => do
    return (Sha256.digest (← ExceptT.mk (readFile mostSubjectBytes path).toBaseIO), path)
  let mut (statuses, reports, lines, unused) := (#[], #[], #[], moved)
  for path in paths do
    let mut report := #[]
    match ← (confirm moved path).toBaseIO with
    | .ok (claim, digests, sentence) =>
      lines := lines.push
        s!"{Json.printable path}: valid, {(claim.get "verdict").variant.1}: {sentence}"
      report := #[("valid", .bool true), ("claim", claim), ("statement", .string sentence)]
      unused := unused.filter (!digests.contains ·.1)
    | .error failure =>
      let (status, fields) ← complain path failure
      (statuses, report) := (statuses.push status, fields)
    reports := reports.push (Json.object (report.push ("file", .string path)))
  if let (#[], (_, path) :: _) := (statuses, unused) then
    throw (.input s!"{path}: no claim is about this file, by its SHA-256")
  let all := Json.object #[("valid", .bool statuses.isEmpty), ("certificates", .list reports)]
  for line in if json then #[(if reports.size == 1 then reports[0]! else all).print] else lines do
    say line
  return (statuses.toList.min?.getD 0).toUInt32

def arguments (subjects paths : List String) : List String → Result (List String × List String)
  | [] =>
    if paths.isEmpty then throw (.input "no certificate is given; see --help")
    else pure (subjects, paths)
  | "--" :: rest => arguments subjects (paths ++ rest) []
  | "--json" :: rest => arguments subjects paths rest
  | "--subject" :: path :: rest => arguments (path :: subjects) paths rest
  | word :: rest =>
    if word.startsWith "--subject=" then arguments ((word.drop 10).toString :: subjects) paths rest
    else if word.startsWith "--" then
      throw (.input s!"unknown option {word}, or it needs a value; see --help")
    else arguments subjects (paths ++ [word]) rest
termination_by words => words.length

def main (words : List String) : IO UInt32 := do
  let flags := words.takeWhile (· != "--")
  if flags.any (["-h", "--help"].contains ·) then IO.println help; return 0
  if flags.any (["-V", "--version"].contains ·) then IO.println "bisimcert-verify 0.1.0"; return 0
  let json := flags.contains "--json"
  let job : ExceptT Failure IO UInt32 := do
    let (subjects, paths) ← arguments [] [] words
    run json subjects paths
  match ← job.run.toBaseIO with
  | .ok (.ok status) => return status
  | .ok (.error failure) =>
    let (status, fields) ← complain "bisimcert-verify" failure
    if json then IO.println (Json.object fields).print
    return status.toUInt32
  | .error error => IO.eprintln s!"error: {error}"; return 2
