import Bisimcert.Export.Definitions.Process
/-! Hennessy-Milner logic, with operators that pass over silent steps. -/
namespace Bisimcert.Export

inductive Formula
  | top
  | not (f : Formula)
  | and (f f' : Formula)
  | diamond (a : Action) (f : Formula)
  | weakDiamond (a : Action) (f : Formula)
  | justBefore (f : Formula) (a : Action) (f' : Formula)
  | diverges (f : Formula)
  deriving DecidableEq

def Formula.Holds {S : Type} (g : LTS S Action) : Formula → S → Prop
  | .top, _ => True
  | .not f, s => ¬ f.Holds g s
  | .and f f', s => f.Holds g s ∧ f'.Holds g s
  | .diamond a f, s => ∃ t, g.Tr s a t ∧ f.Holds g t
  | .weakDiamond a f, s => ∃ t, g.WeakStep s a t ∧ f.Holds g t
  | .justBefore f a f', s => ∃ t, Star g.Tau s t ∧ f.Holds g t ∧
      ((a = .tau ∧ f'.Holds g t) ∨ ∃ u, g.Tr t a u ∧ f'.Holds g u)
  | .diverges f, s => ∃ t, Star g.Tau s t ∧ Endless (fun u v => g.Tau u v ∧ f.Holds g u) t

def Distinguishes (f : Formula) (p q : Process) : Prop :=
  f.Holds p.lts p.start ∧ ¬ f.Holds q.lts q.start

end Bisimcert.Export
