import Bisimcert.Spec.Aut
import Bisimcert.Spec.Preorder
/-! What `bisimcert-verify` prints, and what that means. -/
namespace Bisimcert

structure Subject where
  file : ByteArray
  /-- `--start`, in place of the start that the file names. -/
  start : Option Nat
  reading : Reading

/-- The file is well formed, and stands for this state of this system. -/
def Subject.Means (subject : Subject) (g : LTS (Option Nat) Action) (s : Option Nat) : Prop :=
  ∃ text graph, Aut.text subject.file = some text ∧ Aut.Denotes text.data.toList graph ∧
    g = graph.lts subject.reading ∧ s = some (subject.start.getD graph.start)

inductive Relation
  | bisimilar (sense : Sense)
  | refines (preorder : Preorder)
  /-- `equiv` by a preorder. -/
  | bothWays (preorder : Preorder)

def Relation.Relates {S T : Type} : Relation → LTS S Action → LTS T Action → S → T → Prop
  | .bisimilar sense, g, h, s, t => sense.Relates g h s t
  | .refines preorder, g, h, s, t => preorder.Relates g h s t
  | .bothWays preorder, g, h, s, t => preorder.Relates g h s t ∧ preorder.Relates h g t s

inductive Claim
  /-- `equiv` and `refines`, with the verdict `holds` or `fails`. -/
  | compare (relation : Relation) (holds : Bool) (left right : Subject)
  /-- `reduce`, perhaps with the file to which the quotient was written. -/
  | reduce (sense : Sense) (states transitions : Nat) (subject : Subject) (written : Option Subject)

def Claim.Holds : Claim → Prop
  | .compare relation holds left right =>
    ∃ g s h t, left.Means g s ∧ right.Means h t ∧ (relation.Relates g h s t ↔ holds)
  | .reduce sense states transitions subject written =>
    ∃ g s, subject.Means g s ∧ ∃ (quotient : LTS Nat Action) (start : Nat),
      sense.Relates g quotient s start ∧ Minimal sense quotient start ∧
      HasSize quotient start states transitions ∧
      ∀ file ∈ written, ∃ h t, file.Means h t ∧ Isomorphic h quotient t start
