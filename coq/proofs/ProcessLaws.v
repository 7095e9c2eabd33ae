(** Proofs, for users: bisimilarity and isomorphism are equivalences. So [reflexivity], [symmetry],
    [transitivity] and [rewrite] work on them. *)

From Coq Require Export Setoid Morphisms.
From Bisimcert Require Export Process ProcessFacts.

#[global] Instance bisimilar_equivalence : Equivalence bisimilar :=
  Build_Equivalence _ bisimilar_refl (@bisimilar_sym) (@bisimilar_trans).

#[global] Instance isomorphic_equivalence : Equivalence isomorphic :=
  Build_Equivalence _ isomorphic_refl (@isomorphic_sym) (@isomorphic_trans).
