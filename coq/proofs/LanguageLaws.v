(** Proofs, for users: having the same words is an equivalence. *)

From Bisimcert Require Export Language ProcessLaws.

#[global] Instance same_words_equivalence : Equivalence same_words.
Proof.
  split; [intros g w; reflexivity | intros g h E w; symmetry; apply E|].
  intros g h k E E' w. rewrite (E w). apply E'.
Qed.

#[global] Instance language_equivalence : Equivalence language_equivalent.
Proof.
  split; [intros g w; reflexivity | intros g h E w; symmetry; apply E|].
  intros g h k E E' w. rewrite (E w). apply E'.
Qed.
