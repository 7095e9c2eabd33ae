import Bisimcert.Export.Definitions.Process
/-! Regular expressions, and their process interpretation after Milner, "A complete inference system
for a class of regular behaviours". -/
namespace Bisimcert.Export

inductive Expr
  | zero | one | act (label : String) | sum (e f : Expr) | product (e f : Expr) | star (e : Expr)
  deriving DecidableEq

scoped infixl:65 " ⊹ " => Expr.sum
scoped infixl:70 " ⬝ " => Expr.product

namespace Expr

def terminates : Expr → Bool
  | zero | act _ => false
  | one | star _ => true
  | e ⊹ f => e.terminates || f.terminates
  | e ⬝ f => e.terminates && f.terminates

/-- `join e' f` is what is left when a step has led to `e'`, and `f` still waits. -/
inductive Step (join : Expr → Expr → Expr) : Expr → String → Expr → Prop
  | act {a} : Step join (act a) a one
  | left {e f a e'} : Step join e a e' → Step join (e ⊹ f) a e'
  | right {e f a f'} : Step join f a f' → Step join (e ⊹ f) a f'
  | first {e f a e'} : Step join e a e' → Step join (e ⬝ f) a (join e' f)
  | second {e f a f'} : e.terminates → Step join f a f' → Step join (e ⬝ f) a f'
  | star {e a e'} : Step join e a e' → Step join (star e) a (join e' (star e))

/-- Acceptance leads to `none`. -/
def lts (join : Expr → Expr → Expr) (reading : Reading) : LTS (Option Expr) Action where
  Tr s a t := ∃ e, s = some e ∧
    ((∃ label e', Step join e label e' ∧ a = reading.action label ∧ t = some e') ∨
      (e.terminates ∧ a = .accept ∧ t = none))

def process (e : Expr) (reading : Reading := {}) : Process := ⟨lts product reading, some e⟩

/-- Whether termination can be reached. -/
def normed : Expr → Bool
  | zero => false
  | one | act _ | star _ => true
  | e ⊹ f => e.normed || f.normed
  | e ⬝ f => e.normed && f.normed

/-- Grabmayer's compact interpretation drops what waits for a part that cannot terminate. -/
def trim (e f : Expr) : Expr := if e.normed then e ⬝ f else e

def compact (e : Expr) (reading : Reading := {}) : Process := ⟨lts trim reading, some e⟩

/-- No `one`, and every star has a factor after it, however the products are bracketed. -/
def oneFree (e : Expr) (isFollowed := false) : Bool :=
  match e with
  | zero | act _ => true
  | one => false
  | e ⊹ f => e.oneFree && f.oneFree
  | e ⬝ f => e.oneFree true && f.oneFree isFollowed
  | star e => isFollowed && e.oneFree

def underStarOneFree : Expr → Bool
  | zero | one | act _ => true
  | e ⊹ f | e ⬝ f => e.underStarOneFree && f.underStarOneFree
  | star e => e.oneFree

end Bisimcert.Export.Expr
