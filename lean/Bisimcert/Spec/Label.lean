import Bisimcert.Spec.Lts
/-! From a label, as a file has it, to its action: multi-actions, renaming and hiding. -/
namespace Bisimcert

abbrev Text := List Char

namespace Text

def tau : Text := ['t', 'a', 'u']

def depthAfter (depth : Int) (c : Char) : Int :=
  if c = '(' then depth + 1 else if c = ')' then depth - 1 else depth

/-- Cuts a text at each separator that has as many `(` as `)` before it. -/
def cut (separator : Char) (text : Text) (depth : Int := 0) (part : Text := []) : List Text :=
  match text with
  | [] => [part.reverse]
  | c :: rest =>
    if c = separator ∧ depth = 0 then part.reverse :: cut separator rest
    else cut separator rest (depthAfter depth c) (c :: part)

def closesAtEnd (depth : Int) : Text → Bool
  | [] => depth = 0
  | c :: rest => depth > 0 && closesAtEnd (depthAfter depth c) rest

/-- Nothing, or a bracket that the last character closes. -/
def isArguments : Text → Bool
  | [] => true
  | c :: rest => c = '(' && closesAtEnd 1 rest

/-- CADP's arguments, as in `SEND !1`. -/
def isOffer : Text → Bool
  | '!' :: _ => true
  | ' ' :: rest => (rest.dropWhile Char.isWhitespace).head?.any fun c => c = '!' || c = '?'
  | _ => false

/-- All that is not ASCII counts as a letter. -/
def isLetter (c : Char) : Bool := c.isAlpha || c = '_' || c.toNat ≥ 128

def isAction (text : Text) : Bool :=
  text.head?.any isLetter &&
    isArguments (text.dropWhile fun c => isLetter c || c.isDigit || c = '\'')

def isMultiAction (label : Text) : Bool := (cut '|' label).all isAction

/-- The actions of `p|q(1)`. Any other label is one part. -/
def parts (label : Text) : List Text := if isMultiAction label then cut '|' label else [label]

def join (parts : List Text) : Text := ['|'].intercalate parts

/-- The parts of a multi-action have no order, so they are sorted. -/
def normal (label : Text) : Text :=
  let insert part sorted := sorted.takeWhile (· < part) ++ part :: sorted.dropWhile (· < part)
  join (((parts label).map fun part => if part = ['τ'] then tau else part).foldr insert [])

/-- Splits `a(1) @ 2` into `a(1)` and ` @ 2`. Most labels have no time. -/
def withoutTime (label : Text) : Text × Text :=
  match cut '@' label with
  | front :: _ :: _ =>
    let actions := (front.reverse.dropWhile (· = ' ')).reverse
    if isMultiAction actions then (actions, label.drop actions.length) else (label, [])
  | _ => (label, [])

/-- A name stands for its action with any arguments. -/
def names (name action : Text) : Bool :=
  let rest := action.drop name.length
  name.isPrefixOf action && (isArguments rest || isOffer rest)

/-- Removes the named parts of a label. -/
def hide (hidden : List Text) (label : Text) : Text :=
  let isHidden text := hidden.any (names · text)
  let (actions, time) := withoutTime label
  let left := (parts actions).filter (!isHidden ·)
  if left.isEmpty || [label, actions, join left, join left ++ time].any isHidden then tau
  else join left ++ time

/-- What `whole` makes of a label, or else what `part` leaves of each of its parts. -/
def byParts (whole part : Text → Option Text) (label : Text) : Text :=
  let (actions, time) := withoutTime label
  match whole label, (parts actions).filterMap part with
  | some new, _ => normal new
  | none, [] => tau
  | none, left => normal (join left ++ time)

/-- The longest old name that fits counts, and the arguments stay. -/
def renamed (pairs : List (Text × Text)) (action : Text) : Option Text :=
  let fitting := pairs.filter (names ·.1 action)
  let longest := fitting.find? fun (old, _) => fitting.all (·.1.length ≤ old.length)
  longest.map fun (old, new) => new ++ action.drop old.length

def rename (pairs : List (Text × Text)) (label : Text) : Text :=
  if pairs.isEmpty then label
  else byParts (renamed pairs) (fun part => (renamed pairs part).getD part) label

def keep (kept : List Text) (label : Text) : Text :=
  let ifKept text := if kept.any (names · text) then some text else none
  if kept.isEmpty then label else byParts ifKept ifKept label

end Text

/-- The options that say what labels mean, in the order in which they apply. `hide` is `--tau`. -/
structure Reading where
  /-- A step with this label means that its source accepts. -/
  accept : Option String := none
  /-- What the file's own tool writes for a silent step, such as CADP's `i`. -/
  silent : List String := []
  rename : List (String × String) := []
  hide : List String := []
  /-- If there are any, all other actions are hidden. -/
  keep : List String := []

def Reading.action (reading : Reading) (label : String) : Action :=
  let written := Text.normal label.toList
  let seen := written
    |> Text.hide (reading.silent.map (·.toList))
    |> Text.rename (reading.rename.map fun (old, new) => (old.toList, new.toList))
    |> Text.hide (reading.hide.map (·.toList))
    |> Text.keep (reading.keep.map (·.toList))
    |> Text.hide (reading.hide.map (·.toList))
  if reading.accept.any (Text.normal ·.toList = written) then .accept
  else if seen = Text.tau then .tau
  else .visible (String.ofList seen)

/-- A graph as a file lists it. -/
structure Graph where
  start : Nat
  transitions : List (Nat × String × Nat)

/-- The states are the file's numbers, and `none`, to which acceptance leads. -/
def Graph.lts (graph : Graph) (reading : Reading) : LTS (Option Nat) Action where
  Tr s a t := ∃ source label target, (source, label, target) ∈ graph.transitions ∧
    s = some source ∧ a = reading.action label ∧ t = if a = .accept then none else some target
