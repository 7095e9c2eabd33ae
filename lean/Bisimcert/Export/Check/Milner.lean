import Bisimcert.Export.Check.Table
import Bisimcert.Export.Laws.Milner
/-! A derivation is a proof term. These give it the rules that have a list of premises. -/
namespace Bisimcert.Export.Check
variable {S : System}

structure Derived (S : System) where
  (left right : Expr)
  proof : Derivable S left right

def variables (pairs : List (Derived S × Derived S)) : List Variable :=
  pairs.map fun (x, y) => ⟨x.left, x.right, y.left, y.right⟩

theorem unique (x y : Expr) (pairs : List (Derived .milUsp × Derived .milUsp))
    (ok : (variables pairs).all (fun v => parallel (variables pairs) v.X v.Y) &&
      (variables pairs).any fun v => v.x = x && v.y = y) : Derivable .milUsp x y := by
  simp only [Bool.and_eq_true, List.all_eq_true, List.any_eq_true, decide_eq_true_eq] at ok
  obtain ⟨same, v, here, rfl, rfl⟩ := ok
  exact .usp rfl (List.forall_mem_map.2 fun pair _ => pair.1.proof)
    (List.forall_mem_map.2 fun pair _ => pair.2.proof) same here

theorem solves {e : Expr} {g : Graph} {accept} (equations : Nat → Derived S)
    (ok : (equations g.start).left = e && (g.start :: g.transitions.map (·.2.2)).all fun s =>
      force s fun s =>
      let (found, wanted) := ((equations s).right.summands,
        equation g accept (equations · |>.left) s)
      found.all wanted.contains && wanted.all found.contains) : Solves S e g accept := by
  simp only [force_eq, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq,
    List.contains_iff_mem] at ok
  exact ⟨(equations · |>.left), ok.1, fun s here =>
    ⟨_, (equations s).proof, fun x => ⟨(ok.2 s here).1 x, (ok.2 s here).2 x⟩⟩⟩

end Bisimcert.Export.Check
