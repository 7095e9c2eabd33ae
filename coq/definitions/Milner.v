(** Definitions: Milner's proof system for regular expressions, and its variants. *)

From Bisimcert Require Export Expression.
Local Open Scope expression_scope.

(** [MilMinus] has no fixed-point rule. [MilUsp] has the unique solvability of guarded systems of
    equations besides that of [Mil]. [Salomaa] has two more laws, which hold only for languages. *)
Inductive system := MilMinus | Mil | MilUsp | Salomaa.

Inductive law : expression -> expression -> Prop :=
| sum_assoc e f g : law (e + (f + g)) ((e + f) + g)
| sum_comm e f : law (e + f) (f + e)
| sum_idem e : law (e + e) e
| sum_zero e : law (e + Zero) e
| product_assoc e f g : law ((e · f) · g) (e · (f · g))
| right_dist e f g : law ((e + f) · g) (e · g + f · g)
| left_one e : law (One · e) e
| right_one e : law (e · One) e
| left_zero e : law (Zero · e) Zero
| star_unfold e : law (Star e) (One + e · Star e)
| star_one e : law (Star e) (Star (One + e)).

Inductive language_law : expression -> expression -> Prop :=
| left_dist e f g : language_law (e · (f + g)) (e · f + e · g)
| right_zero e : language_law (e · Zero) Zero.

(** One guarded right-hand side, with two solutions put in for its variables. *)
Inductive parallel (paired : expression -> expression -> Prop) : expression -> expression -> Prop :=
| parallel_zero : parallel paired Zero Zero
| parallel_one : parallel paired One One
| parallel_prefix a x y : paired x y -> parallel paired (Act a · x) (Act a · y)
| parallel_sum X Y X' Y' :
    parallel paired X Y -> parallel paired X' Y' -> parallel paired (X + X') (Y + Y').

Inductive derivable (S : system) : expression -> expression -> Prop :=
| by_law e f : law e f -> derivable S e f
| by_language_law e f : S = Salomaa -> language_law e f -> derivable S e f
| by_refl e : derivable S e e
| by_sym e f : derivable S e f -> derivable S f e
| by_trans e f g : derivable S e f -> derivable S f g -> derivable S e g
| in_sum e e' f f' : derivable S e e' -> derivable S f f' -> derivable S (e + f) (e' + f')
| in_product e e' f f' : derivable S e e' -> derivable S f f' -> derivable S (e · f) (e' · f')
| in_star e f : derivable S e f -> derivable S (Star e) (Star f)
| by_rsp e f g :
    S <> MilMinus -> terminates f = false ->
    derivable S e (f · e + g) -> derivable S e (Star f · g)
(** Each variable [i] of a finite system has the equations [x i = X i] and [y i = Y i]. *)
| by_usp (I : Set) (variables : list I) (x X y Y : I -> expression) i :
    S = MilUsp ->
    (forall j, In j variables -> derivable S (x j) (X j)) ->
    (forall j, In j variables -> derivable S (y j) (Y j)) ->
    (forall j, In j variables ->
       parallel (fun x' y' => exists k, In k variables /\ x' = x k /\ y' = y k) (X j) (Y j)) ->
    In i variables -> derivable S (x i) (y i).

Fixpoint summands (e : expression) : list expression :=
  match e with
  | Zero => []
  | e + f => summands e ++ summands f
  | _ => [e]
  end.

(** [e] is the value at the start of a solution of the equations of [g]: each state's value provably
    is the sum of its steps, each followed by the value of its target, and of [One] if it
    accepts. *)
Definition solves (S : system) (e : expression) (g : process) : Prop :=
  exists value : state g -> expression,
    value (start g) = e /\
    forall s, reachable g s -> exists sum,
      derivable S (value s) sum /\
      forall x, In x (summands sum) <->
        x = One /\ accepts g s \/ exists a t, x = Act a · value t /\ step g s a t.
