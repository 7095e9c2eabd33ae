(** Proofs, for users: the normal bisimilarities are equivalences. *)

From Coq Require Export Setoid Morphisms.
From Bisimcert Require Export Hop.
From Bisimcert Require HopGame.

#[global] Instance normal_equivalence s : Equivalence (normal_bisimilar s) :=
  Build_Equivalence _ (fun p => HopGame.bisimilar_congruent s p p (HopCongruence.same p))
                    (HopGame.bisimilar_turned s) (HopGame.bisimilar_chained s).
