(** Proofs: checkers for bisimilarity and isomorphism. *)

From Bisimcert Require Import Graph Table ProcessFacts GraphFacts.
Local Open Scope N_scope.

Definition maps_onto (g h : indexed) (f : N -> N) : bool :=
  (f (initial g) =? initial h) &&
  forallb (fun s => Bool.eqb (final g s) (final h (f s)) &&
                    same_moves (retarget f (moves g s)) (moves h (f s))) (states g).

Lemma maps_onto_sound g h f :
  maps_onto g h f = true -> homomorphism g h (fun s => In s (states g)) f.
Proof.
  intros [E%N.eqb_eq H]%andb_prop. split; [apply states_start|]. split; [exact E|].
  intros s I. destruct (andb_prop _ _ (forallb_In H I)) as [A%eqb_prop M]. split; [|split].
  - rewrite <- !final_accepts, A. reflexivity.
  - intros a t St. split; [eapply states_target, St|].
    apply moves_step, (same_moves_In _ _ _ M), retarget_In. exists t. rewrite moves_step. auto.
  - intros a u (t & St%moves_step & <-)%moves_step%(same_moves_In _ _ _ M)%retarget_In. eauto.
Qed.

(** [image] lists a state of [h] for each state of [g]. *)
Theorem image_bisimilar (g h : graph) image :
  maps_onto (index g) (index h) (lookup 0 image) = true -> bisimilar g h.
Proof. intros H. exact (homomorphism_bisimilar (maps_onto_sound _ _ _ H)). Qed.

Definition injective (f : N -> N) (domain : list N) : bool :=
  let origins := group (map (fun s => (f s, s)) domain) in
  forallb (fun s => hd 0 (origins (f s)) =? s) domain.

Lemma injective_sound f domain :
  injective f domain = true -> forall s t, In s domain -> In t domain -> f s = f t -> s = t.
Proof.
  intros H s t Is%(forallb_In H)%N.eqb_eq It%(forallb_In H)%N.eqb_eq E. congruence.
Qed.

Definition bijection (g h : graph) (image : list N) : bool :=
  let f := lookup 0 image in maps_onto (index g) (index h) f && injective f (mentioned g).

Theorem image_isomorphic (g h : graph) image : bijection g h image = true -> isomorphic g h.
Proof.
  intros [H I]%andb_prop.
  exact (homomorphism_isomorphic (maps_onto_sound _ _ _ H) (injective_sound _ _ I)).
Qed.

Theorem renaming names (g h : graph) :
  maps_onto (index (rename_graph names g)) (index h) (fun s => s) = true ->
  isomorphic (rename names g) h.
Proof.
  intros H%maps_onto_sound. apply (isomorphic_trans (rename_graph_isomorphic names g)).
  apply (homomorphism_isomorphic H). trivial.
Qed.
