(** Definitions: Hennessy-Milner logic, with an atom for acceptance and operators for silent
    paths. *)

From Bisimcert Require Export Process Silent.

Inductive formula :=
| Top
| Accepts
| Not (f : formula)
| And (f f' : formula)
| Or (f f' : formula)
| Diamond (a : action) (f : formula)
| Eventually (f : formula)
| Forever (f : formula).

Fixpoint satisfies (g : process) (s : state g) (f : formula) : Prop :=
  match f with
  | Top => True
  | Accepts => accepts g s
  | Not f => ~ satisfies g s f
  | And f f' => satisfies g s f /\ satisfies g s f'
  | Or f f' => satisfies g s f \/ satisfies g s f'
  | Diamond a f => exists t, step g s a t /\ satisfies g t f
  | Eventually f => exists t, path (silent g) s t /\ satisfies g t f
  | Forever f => endless (fun x y => silent g x y /\ satisfies g x f) s
  end.

Definition WeakDiamond a f := Eventually (Diamond a (Eventually f)).
Definition Until f a f' := Eventually (And f (Diamond a f')).
Definition UntilSilent f f' := Eventually (And f (Or f' (Diamond "tau" f'))).

Definition distinguishes (f : formula) (g h : process) : Prop :=
  satisfies g (start g) f /\ ~ satisfies h (start h) f.

(** A formula that is too large to write out is the last of some rows, which count from 0 and refer
    to earlier rows. *)
Inductive operator :=
| OTop | OAccepts | ONot (i : N) | OAnd (i j : N) | OOr (i j : N)
| ODiamond (a : action) (i : N) | OEventually (i : N) | OForever (i : N).

Definition apply_operator (earlier : N -> formula) (o : operator) : formula :=
  match o with
  | OTop => Top
  | OAccepts => Accepts
  | ONot i => Not (earlier i)
  | OAnd i j => And (earlier i) (earlier j)
  | OOr i j => Or (earlier i) (earlier j)
  | ODiamond a i => Diamond a (earlier i)
  | OEventually i => Eventually (earlier i)
  | OForever i => Forever (earlier i)
  end.

Definition formula_of (rows : list operator) : formula :=
  let entry built j := nth (N.to_nat j) built Top in
  entry (fold_left (fun built o => built ++ [apply_operator (entry built) o]) rows [])
        (N.pred (fold_right (fun _ => N.succ) 0%N rows)).
