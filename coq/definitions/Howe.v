(** Definitions: Howe's closure within a finite fragment of HOP, after Definition 5 of Lenglet,
    Schmitt and Stefani, Howe's Method for Calculi with Passivation. *)

From Bisimcert Require Export Hop.

Fixpoint free_variables (t : term) : list N :=
  match t with
  | Inert => []
  | Use x => [x]
  | Op1 (Receiving _ x) t => remove N.eq_dec x (free_variables t)
  | Op1 _ t => free_variables t
  | Op2 _ t u => free_variables t ++ free_variables u
  end.

Definition closed (t : term) : Prop := free_variables t = [].

Fixpoint nodes (t : term) : nat :=
  match t with
  | Inert | Use _ => 1
  | Op1 _ t => S (nodes t)
  | Op2 _ t u => S (nodes t + nodes u)
  end.

Fixpoint subterms (t : term) : list term :=
  t :: match t with
       | Inert | Use _ => []
       | Op1 _ t => subterms t
       | Op2 _ t u => subterms t ++ subterms u
       end.

Fixpoint built_from (xs : list N) (us : list unary) (bs : list binary) (t : term) : Prop :=
  match t with
  | Inert => True
  | Use x => In x xs
  | Op1 o t => In o us /\ built_from xs us bs t
  | Op2 o t u => In o bs /\ built_from xs us bs t /\ built_from xs us bs u
  end.

Inductive fragment :=
| AllTerms (size : nat) (variables : list N) (unaries : list unary) (binaries : list binary)
| SubtermsOf (terms : list term).

Definition inside (F : fragment) (t : term) : Prop :=
  match F with
  | AllTerms size xs us bs => nodes t <= size /\ built_from xs us bs t
  | SubtermsOf terms => In t (flat_map subterms terms)
  end.

(** Every term of a derivation lies in the fragment. An operator without operands needs no rule,
    since bisimilarity is reflexive. *)
Inductive howe (s : strength) (F : fragment) : term -> term -> Prop :=
| howe_base t u : inside F t -> inside F u -> normal_bisimilar s t u -> howe s F t u
| howe_compose t u v : howe s F t u -> inside F v -> normal_bisimilar s u v -> howe s F t v
| howe_unary o t u :
    howe s F t u -> inside F (Op1 o t) -> inside F (Op1 o u) -> howe s F (Op1 o t) (Op1 o u)
| howe_binary o t t' u u' :
    howe s F t u -> howe s F t' u' -> inside F (Op2 o t t') -> inside F (Op2 o u u') ->
    howe s F (Op2 o t t') (Op2 o u u').
