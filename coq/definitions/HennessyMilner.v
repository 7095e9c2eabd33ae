(** Definitions: Hennessy-Milner logic, with an atom for acceptance. *)

From Bisimcert Require Export Process.

Inductive formula :=
| Top
| Accepts
| Not (f : formula)
| And (f f' : formula)
| Diamond (a : action) (f : formula).

Fixpoint satisfies (g : process) (s : state g) (f : formula) : Prop :=
  match f with
  | Top => True
  | Accepts => accepts g s
  | Not f => ~ satisfies g s f
  | And f f' => satisfies g s f /\ satisfies g s f'
  | Diamond a f => exists t, step g s a t /\ satisfies g t f
  end.

Definition distinguishes (f : formula) (g h : process) : Prop :=
  satisfies g (start g) f /\ ~ satisfies h (start h) f.
