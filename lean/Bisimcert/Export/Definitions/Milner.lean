import Bisimcert.Export.Definitions.Expression
/-! Milner's proof system for regular expressions, and its variants. -/
namespace Bisimcert.Export
open Expr

/-- `milMinus` has no fixed-point rule. `milUsp` has the unique solvability of guarded systems of
equations besides that of `mil`. `salomaa` has two more laws, which hold only for languages. -/
inductive System
  | milMinus | mil | milUsp | salomaa
  deriving DecidableEq

inductive Law : Expr → Expr → Prop
  | sumAssoc (e f g) : Law (e ⊹ (f ⊹ g)) (e ⊹ f ⊹ g)
  | sumComm (e f) : Law (e ⊹ f) (f ⊹ e)
  | sumIdem (e) : Law (e ⊹ e) e
  | sumZero (e) : Law (e ⊹ zero) e
  | productAssoc (e f g) : Law (e ⬝ f ⬝ g) (e ⬝ (f ⬝ g))
  | rightDist (e f g) : Law ((e ⊹ f) ⬝ g) (e ⬝ g ⊹ f ⬝ g)
  | leftOne (e) : Law (one ⬝ e) e
  | rightOne (e) : Law (e ⬝ one) e
  | leftZero (e) : Law (zero ⬝ e) zero
  | starUnfold (e) : Law (star e) (one ⊹ e ⬝ star e)
  | starOne (e) : Law (star e) (star (one ⊹ e))

inductive LanguageLaw : Expr → Expr → Prop
  | leftDist (e f g) : LanguageLaw (e ⬝ (f ⊹ g)) (e ⬝ f ⊹ e ⬝ g)
  | rightZero (e) : LanguageLaw (e ⬝ zero) zero

/-- A variable of a system of equations: `x = X` in one solution, and `y = Y` in another. -/
structure Variable where
  (x X y Y : Expr)

/-- One guarded right-hand side, with the two solutions put in for its variables. -/
def parallel (variables : List Variable) : Expr → Expr → Bool
  | zero, zero | one, one => true
  | act a ⬝ x, act b ⬝ y => a = b && variables.any fun v => v.x = x && v.y = y
  | X ⊹ X', Y ⊹ Y' => parallel variables X Y && parallel variables X' Y'
  | _, _ => false

inductive Derivable (S : System) : Expr → Expr → Prop
  | law {e f} : Law e f → Derivable S e f
  | languageLaw {e f} : S = .salomaa → LanguageLaw e f → Derivable S e f
  | refl (e) : Derivable S e e
  | symm {e f} : Derivable S e f → Derivable S f e
  | trans {e f g} : Derivable S e f → Derivable S f g → Derivable S e g
  | sum {e e' f f'} : Derivable S e e' → Derivable S f f' → Derivable S (e ⊹ f) (e' ⊹ f')
  | product {e e' f f'} : Derivable S e e' → Derivable S f f' → Derivable S (e ⬝ f) (e' ⬝ f')
  | star {e f} : Derivable S e f → Derivable S (star e) (star f)
  | rsp {e f g} : S ≠ .milMinus → f.terminates = false →
      Derivable S e (f ⬝ e ⊹ g) → Derivable S e (star f ⬝ g)
  | usp {variables : List Variable} {v} : S = .milUsp →
      (∀ v ∈ variables, Derivable S v.x v.X) → (∀ v ∈ variables, Derivable S v.y v.Y) →
      (∀ v ∈ variables, parallel variables v.X v.Y) → v ∈ variables → Derivable S v.x v.y

def Expr.summands : Expr → List Expr
  | zero => []
  | e ⊹ f => e.summands ++ f.summands
  | e => [e]

/-- The summands of a state's equation. A transition with the label `accept` stands for `one`. -/
def equation (g : Graph) (accept : Option String) (value : Nat → Expr) (s : Nat) : List Expr :=
  (g.transitions.filter (·.1 = s)).map fun (_, label, t) =>
    if some label = accept then one else act label ⬝ value t

/-- `e` is the value at the start of a solution of the equations of `g`. -/
def Solves (S : System) (e : Expr) (g : Graph) (accept : Option String := none) : Prop :=
  ∃ value : Nat → Expr, value g.start = e ∧ ∀ s ∈ g.start :: g.transitions.map (·.2.2),
    ∃ sum, Derivable S (value s) sum ∧ ∀ x, x ∈ sum.summands ↔ x ∈ equation g accept value s

end Bisimcert.Export
