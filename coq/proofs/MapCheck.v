(** Proofs: checkers for functional bisimulations. *)

From Bisimcert Require Import Graph Table ProcessFacts GraphFacts StrongCheck Reachable.
Local Open Scope N_scope.

Theorem functional_respects : respects isomorphic functionally_bisimilar.
Proof.
  assert (trans : forall g h k, functionally_bisimilar g h -> functionally_bisimilar h k ->
                                functionally_bisimilar g k).
  { intros g h k (R & B & S & F) (R' & B' & S' & F'). exists (compose R R').
    split; [apply bisimulation_compose; assumption|]. split; [eexists; eauto|].
    intros s u u' (t & T & U) (t' & T' & U'). rewrite (F _ _ _ T T') in U. eauto. }
  assert (iso : forall g h, isomorphic g h -> functionally_bisimilar g h).
  { intros g h (R & B & S & O). exists R. split; [|split]; trivial.
    intros s t t' H H'. apply (O _ _ _ _ H H'). reflexivity. }
  intros g g' h h' G H. pose proof (isomorphic_sym G). pose proof (isomorphic_sym H).
  split; eauto 6.
Qed.

Theorem functional (g h : graph) image :
  maps_onto (index g) (index h) (lookup 0 image) = true -> functionally_bisimilar g h.
Proof.
  intros H%maps_onto_sound. eexists. split; [apply (homomorphism_bisimulation H)|].
  split; [split; apply H|]. intros s t t' [_ <-] [_ <-]. reflexivity.
Qed.

(** A step leads back to the start of [g], and none to that of [h]. *)
Definition loses_return (g h : graph) : bool :=
  given (reach (index g)) (fun all =>
    let has := member all in existsb (fun m => has (snd m)) (predecessors g (initial g))) &&
  forallb (fun _ => false) (predecessors h (initial h)).

Theorem not_functional (g h : graph) : loses_return g h = true -> ~ functionally_bisimilar g h.
Proof.
  intros [(all & E & Back%existsb_exists)%given_true N]%andb_prop.
  destruct Back as ([a s] & St%predecessors_step & P%member_In).
  intros (R & [F _] & S & Fun). apply (reach_In E), (simulation_reachable g h R F S) in P as [t H].
  destruct (proj2 (F _ _ H) _ _ St) as (u & St' & U). rewrite (Fun _ _ _ U S) in St'.
  apply predecessors_step, (forallb_In N) in St'. discriminate.
Qed.
