import Bisimcert.Spec.Preorder
/-! What a relation sees of silent steps. -/

namespace Bisimcert

structure Mode where
  /-- Otherwise `tau` is a letter like any other. -/
  silent : Bool
  divergence : Bool

def Mode.strong : Mode := ⟨false, false⟩
def Mode.branching : Mode := ⟨true, false⟩
def Mode.dpBranching : Mode := ⟨true, true⟩

/-- The bisimilarity that blocks show. Weak classes come on top of branching blocks. -/
def Sense.mode : Sense → Mode
  | .strong => .strong
  | .dpBranching => .dpBranching
  | .branching | .weak => .branching

/-- The bisimilarity that keeps a preorder. -/
def Preorder.mode : Preorder → Mode
  | .simulation | .readySimulation | .trace | .failures => .strong
  | _ => .dpBranching

def Preorder.isSimulation : Preorder → Bool
  | .simulation | .readySimulation | .coupledSimulation => true
  | _ => false

def Preorder.seesRefusals : Preorder → Bool
  | .readySimulation | .failures | .weakFailures | .failuresDivergence => true
  | _ => false

end Bisimcert
