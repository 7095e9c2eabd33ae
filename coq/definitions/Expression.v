(** Definitions: regular expressions, and their process interpretation after Milner, "A complete
    inference system for a class of regular behaviours". *)

From Bisimcert Require Export Process.

Inductive expression :=
| Zero
| One
| Act (a : action)
| Sum (e f : expression)
| Product (e f : expression)
| Star (e : expression).

Declare Scope expression_scope.
Bind Scope expression_scope with expression.
Infix "+" := Sum : expression_scope.
Infix "·" := Product (at level 40, left associativity) : expression_scope.
Local Open Scope expression_scope.

Fixpoint terminates (e : expression) : bool :=
  match e with
  | Zero | Act _ => false
  | One | Star _ => true
  | e + f => terminates e || terminates f
  | e · f => terminates e && terminates f
  end.

(** [join e' f] is what is left when a step has led to [e'] and [f] still waits. *)
Inductive transition (join : expression -> expression -> expression) :
  expression -> action -> expression -> Prop :=
| by_act a : transition join (Act a) a One
| by_left e f a e' : transition join e a e' -> transition join (e + f) a e'
| by_right e f a f' : transition join f a f' -> transition join (e + f) a f'
| by_first e f a e' : transition join e a e' -> transition join (e · f) a (join e' f)
| by_second e f a f' :
    terminates e = true -> transition join f a f' -> transition join (e · f) a f'
| by_star e a e' : transition join e a e' -> transition join (Star e) a (join e' (Star e)).

Definition interpretation (e : expression) : process :=
  {| start := e; step := transition Product; accepts := fun e => terminates e = true |}.

(** Whether termination can be reached. *)
Fixpoint normed (e : expression) : bool :=
  match e with
  | Zero => false
  | One | Act _ | Star _ => true
  | e + f => normed e || normed f
  | e · f => normed e && normed f
  end.

(** Grabmayer's compact interpretation drops what waits for a part that cannot terminate. *)
Definition compact_interpretation (e : expression) : process :=
  {| start := e;
     step := transition (fun e' f => if normed e' then e' · f else e');
     accepts := fun e => terminates e = true |}.

(** No [One], and every star has a factor after it, however the products are bracketed. *)
Inductive one_free : expression -> Prop :=
| free_zero : one_free Zero
| free_act a : one_free (Act a)
| free_sum e f : one_free e -> one_free f -> one_free (e + f)
| free_product e f : factors e -> one_free f -> one_free (e · f)
with factors : expression -> Prop :=
| factor_free e : one_free e -> factors e
| factor_star e : one_free e -> factors (Star e)
| factor_product e f : factors e -> factors f -> factors (e · f).

Fixpoint under_star_one_free (e : expression) : Prop :=
  match e with
  | Zero | One | Act _ => True
  | e + f | e · f => under_star_one_free e /\ under_star_one_free f
  | Star e => one_free e
  end.

(** An expression that is too large to write out is listed as rows, which count from 0 and refer
    to earlier rows. *)
Inductive row :=
  RZero | ROne | RAct (a : action) | RSum (i j : N) | RProduct (i j : N) | RStar (i : N).

Definition build (earlier : N -> expression) (r : row) : expression :=
  match r with
  | RZero => Zero
  | ROne => One
  | RAct a => Act a
  | RSum i j => earlier i + earlier j
  | RProduct i j => earlier i · earlier j
  | RStar i => Star (earlier i)
  end.

Definition term (rows : list row) (i : N) : expression :=
  let entry built j := nth (N.to_nat j) built Zero in
  entry (fold_left (fun built r => built ++ [build (entry built) r]) rows []) i.
