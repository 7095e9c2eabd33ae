(** Proofs: the reachable states of a graph, as a list. *)

From Bisimcert Require Import Graph Table GraphFacts Search.

Definition reach (g : indexed) : option (list N) :=
  explore (fun s => map snd (moves g s)) [initial g].

Lemma reach_In {g all} : reach g = Some all -> forall s, In s all <-> reachable g s.
Proof.
  apply explore_from. intros s t. rewrite in_map_iff. split.
  - intros ([a u] & <- & St%moves_step). eauto.
  - intros [a St%moves_step]. exists (a, t). auto.
Qed.

Lemma reach_decides {g all} : reach g = Some all -> forall s, reachable g s \/ ~ reachable g s.
Proof. intros E s. rewrite <- (reach_In E). destruct (in_dec N.eq_dec s all); auto. Qed.
