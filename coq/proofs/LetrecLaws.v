(** Proofs, for users: having the same unfolding is an equivalence. *)

From Coq Require Export Setoid Morphisms.
From Bisimcert Require Export Letrec.

#[global] Instance same_unfolding_equivalence : Equivalence same_unfolding.
Proof.
  split; [intros t p s; reflexivity | intros t u E p s; symmetry; apply E|].
  intros t u v E E' p s. rewrite (E p s). apply E'.
Qed.
