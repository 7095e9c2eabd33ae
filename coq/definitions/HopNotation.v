(** Definitions: a notation for the terms of HOP. The term a(X).(X | 'b<0>.tau.0) is written
    [<{ "a"(#1) · (#1 | '"b"< ∅ > · τ · ∅) }>], and [{ t }] stands for any term of Coq. *)

From Bisimcert Require Export Hop.

Declare Custom Entry hop.

Notation "<{ t }>" := t (t custom hop at level 99).
Notation "( t )" := t (in custom hop at level 10, t custom hop at level 99).
Notation "{ t }" := t (in custom hop at level 10, t constr).
Notation "∅" := Inert (in custom hop at level 10).
Notation "# x" := (Use x%N) (in custom hop at level 10, x constr at level 0, format "# x").
Notation "'τ' · t" := (Op1 Silent t) (in custom hop at level 10, t custom hop at level 10).
Notation "! t" := (Op1 Replicated t) (in custom hop at level 10, t custom hop at level 10).
Notation "m · t" := (Op1 (Prefixed m%string) t)
  (in custom hop at level 10, m constr at level 0, t custom hop at level 10).
Notation "a ( # x ) · t" := (Op1 (Receiving a%string x%N) t)
  (in custom hop at level 10, a constr at level 0, x constr at level 0, t custom hop at level 10).
Notation "a [ t ]" := (Op1 (Located a%string) t)
  (in custom hop at level 10, a constr at level 0, t custom hop at level 99).
Notation "' m · t" := (Op1 (Coprefixed m%string) t)
  (in custom hop at level 10, m constr at level 0, t custom hop at level 10).
Notation "' a < t > · u" := (Op2 (Sending a%string) t u)
  (in custom hop at level 10, a constr at level 0, t custom hop at level 99,
   u custom hop at level 10).
Notation "t | u" := (Op2 Parallel t u) (in custom hop at level 40, left associativity).
Notation "t + u" := (Op2 Choice t u) (in custom hop at level 50, left associativity).
