(** Proofs: weak bisimilarity is bisimilarity of weak steps, and those of a graph can be listed. *)

From Bisimcert Require Import Graph Silent Table ProcessFacts GraphFacts Search BranchingFacts.
Local Open Scope N_scope.

Definition saturation (g : process) : process :=
  {| start := start g; step := weak_step g; accepts := weakly_accepts g |}.

Lemma weak_step_one g s a t : step g s a t -> weak_step g s a t.
Proof. right. eauto 6 using path_nil. Qed.

Lemma weak_step_silent g s t : weak_step g s tau t -> path (silent g) s t.
Proof. intros [[_ P]|(x & y & P & St & P')]; eauto using @path_trans, path_cons. Qed.

Lemma weak_path g h R s s' : weak_simulation g h R -> path (silent g) s s' ->
  forall t, R s t -> exists t', path (silent h) t t' /\ R s' t'.
Proof.
  intros S. induction 1 as [|s x y St _ IH]; intros t H; [eauto using path_nil|].
  destruct (proj2 (S _ _ H) _ _ St) as (u & ?%weak_step_silent & (v & ? & ?)%IH).
  eauto using @path_trans.
Qed.

Lemma weak_simulation_saturation g h R :
  weak_simulation g h R <-> simulation (saturation g) (saturation h) R.
Proof.
  split; intros S s t H; split.
  - intros (x & P & A). destruct (weak_path _ _ _ _ _ S P _ H) as (y & P' & H').
    destruct (proj1 (S _ _ H') A) as (z & ? & ?). exists z. eauto using @path_trans.
  - intros a s' [[-> P]|(x & x' & P & St & P')];
      destruct (weak_path _ _ _ _ _ S P _ H) as (y & Q & H').
    + exists y. split; [left|]; auto.
    + destruct (proj2 (S _ _ H') _ _ St) as (y' & W & H'').
      destruct (weak_path _ _ _ _ _ S P' _ H'') as (z & Q' & ?). exists z. split; trivial.
      destruct W as [[-> ?]|(u & v & ? & ? & ?)]; [left | right; exists u, v];
        eauto 6 using @path_trans.
  - intros A. apply (S _ _ H). exists s. auto using path_nil.
  - intros a s' St. apply (S _ _ H), weak_step_one, St.
Qed.

Theorem weak_saturation g h : weakly_bisimilar g h <-> bisimilar (saturation g) (saturation h).
Proof.
  split.
  - intros (R & F%weak_simulation_saturation & B%weak_simulation_saturation & S).
    exists R. split; [split|]; assumption.
  - intros (R & [F%weak_simulation_saturation B%weak_simulation_saturation] & S). exists R. auto.
Qed.

Lemma weak_sym {g h} : weakly_bisimilar g h -> weakly_bisimilar h g.
Proof. rewrite !weak_saturation. apply bisimilar_sym. Qed.

Lemma weak_trans {g h k} : weakly_bisimilar g h -> weakly_bisimilar h k -> weakly_bisimilar g k.
Proof. rewrite !weak_saturation. apply bisimilar_trans. Qed.

Theorem branching_weak {g h} : branching_bisimilar g h -> weakly_bisimilar g h.
Proof.
  assert (half : forall g h R, branching_simulation g h R -> weak_simulation g h R).
  { intros p q R S s t [A M]%S. split.
    - intros (u & ? & _ & ?)%A. exists u. auto.
    - intros a s' [[? ?]|(u & v & ? & _ & ? & ?)]%M; [exists t | exists v]; unfold weak_step;
        eauto 8 using path_nil. }
  intros (R & F & B & S). exists R. auto.
Qed.

Theorem strong_weak {g h} : bisimilar g h -> weakly_bisimilar g h.
Proof.
  assert (half : forall g h R, simulation g h R -> weak_simulation g h R).
  { intros p q R S s t [A M]%S. split.
    - exists t. auto using path_nil.
    - intros a s' (u & ? & ?)%M. eauto using weak_step_one. }
  intros (R & [F B] & S). exists R. auto.
Qed.

Theorem weak_respects : respects weakly_bisimilar weakly_bisimilar.
Proof. intros g g' h h' G H. split; eauto using @weak_trans, @weak_sym. Qed.

Theorem weak_respects_strong : respects bisimilar weakly_bisimilar.
Proof. exact (respects_finer (@strong_weak) weak_respects). Qed.

Section Saturate.
  Variable g : indexed.

  Definition closed (l : list N) : option (list N) := explore (after g tau) l.
  Definition closure (l : list N) : list N := match closed l with Some l => l | None => [] end.
  Definition closes (l : list N) : bool := given (closed l) (fun _ => true).

  Lemma closure_In l t : closes l = true ->
    In t (closure l) <-> exists s, In s l /\ path (silent g) s t.
  Proof.
    intros (r & E & _)%given_true. unfold closure. rewrite E.
    apply (explore_path (silent g) (after_step g tau) E).
  Qed.

  Lemma closure_from s t : closes [s] = true -> In t (closure [s]) <-> path (silent g) s t.
  Proof.
    intros C. rewrite (closure_In _ _ C). split; [intros (? & [<-|[]] & P); exact P|].
    exists s. simpl. auto.
  Qed.

  (** For each action, where it leads from a state, before the silent steps that may follow. *)
  Definition openings (s : N) : list (action * list N) :=
    let all := flat_map (moves g) (closure [s]) in
    (tau, [s]) :: map (fun a => (a, by_action a all)) (nodup string_dec (map fst all)).

  Definition saturates : bool :=
    forallb (fun s => forallb (fun o => closes (snd o)) (openings s)) (states g).

  Definition saturated : graph :=
    {| initial := initial g;
       accepting := filter (fun s => existsb (final g) (closure [s])) (states g);
       transitions :=
         flat_map (fun s =>
           flat_map (fun o => map (fun t => (s, fst o, t)) (closure (snd o))) (openings s))
           (states g) |}.

  Context (checked : saturates = true).

  Lemma closes_state s : In s (states g) -> closes [s] = true.
  Proof. intros [H _]%(forallb_In checked)%andb_prop. exact H. Qed.

  Lemma openings_step s a t : In s (states g) ->
    (exists l, In (a, l) (openings s) /\ In t (closure l)) <-> weak_step g s a t.
  Proof.
    intros I. pose proof (fun t => closure_from s t (closes_state s I)) as F.
    assert (C : forall a l, In (a, l) (openings s) -> closes l = true).
    { intros b l. apply (forallb_In (x := (b, l)) (forallb_In checked I)). }
    split.
    - intros (l & O & (u & U & P)%(closure_In _ _ (C _ _ O))).
      destruct O as [[= <- <-]|(b & [= -> <-] & _)%in_map_iff].
      + destruct U as [<-|[]]. left. auto.
      + apply by_action_In, in_flat_map in U. destruct U as (x & ?%F & ?%moves_step). right. eauto.
    - intros [[-> P%F]|(x & u & X%F & St%moves_step & P)]; [exists [s]; simpl; auto|].
      set (all := flat_map (moves g) (closure [s])).
      assert (M : In (a, u) all) by (apply in_flat_map; eauto).
      assert (O : In (a, by_action a all) (openings s)).
      { right. apply in_map_iff. exists a. split; trivial. apply nodup_In, (in_map fst _ _ M). }
      eexists. split; [exact O|]. apply (closure_In _ _ (C _ _ O)). exists u.
      rewrite by_action_In. auto.
  Qed.

  Lemma saturated_step s a t : In s (states g) -> step saturated s a t <-> weak_step g s a t.
  Proof.
    intros I. rewrite <- (openings_step _ _ _ I). cbn [step process_of saturated transitions].
    rewrite in_flat_map. split.
    - intros (x & _ & ([b l] & O & (u & [= -> <- ->] & U)%in_map_iff)%in_flat_map). eauto.
    - intros (l & O & U). exists s. split; trivial. apply in_flat_map. exists (a, l).
      split; trivial. apply in_map_iff. eauto.
  Qed.

  Lemma saturated_homomorphism r : In r (states g) ->
    homomorphism (from (saturation g) r) (from saturated r) (fun s => In s (states g)) (fun s => s).
  Proof.
    assert (stays : forall s t, path (silent g) s t -> In s (states g) -> In t (states g)).
    { intros x y. apply (path_invariant _ (fun s => In s (states g))). intros ? ? _.
      apply states_target. }
    intros S. split; [exact S|]. split; trivial. intros s I. split; [|split].
    - simpl. rewrite filter_In, existsb_exists. unfold weakly_accepts.
      pose proof (fun t => closure_from s t (closes_state s I)) as F. split.
      + intros (t & ?%F & ?%final_accepts). eauto.
      + intros (_ & t & ?%F & ?%final_accepts). eauto.
    - intros a t W. split; [|apply saturated_step; assumption].
      destruct W as [[_ P]|(x & y & _ & St%states_target & P)]; eauto.
    - intros a t W%saturated_step; eauto.
  Qed.

  Lemma saturated_bisimilar s : In s (states g) ->
    bisimilar (saturation (from g s)) (from saturated s).
  Proof. intros I. exact (homomorphism_bisimilar (saturated_homomorphism s I)). Qed.
End Saturate.

Definition saturate (g : graph) : graph := saturated (index g).

Lemma weak_saturate (g h : graph) : saturates (index g) && saturates (index h) = true ->
  weakly_bisimilar g h <-> bisimilar (saturate g) (saturate h).
Proof.
  intros [G H]%andb_prop. rewrite weak_saturation. symmetry.
  exact (bisimilar_respects _ _ _ _ (saturated_bisimilar _ G _ (states_start _))
                                    (saturated_bisimilar _ H _ (states_start _))).
Qed.

Theorem weak (g h : graph) : bisimilar (saturate g) (saturate h) ->
  saturates (index g) && saturates (index h) = true -> weakly_bisimilar g h.
Proof. intros B C. apply (weak_saturate _ _ C), B. Qed.

Theorem not_weak (g h : graph) : ~ bisimilar (saturate g) (saturate h) ->
  saturates (index g) && saturates (index h) = true -> ~ weakly_bisimilar g h.
Proof. intros B C. rewrite (weak_saturate _ _ C). exact B. Qed.

Theorem weakly_minimal (g : graph) :
  minimal bisimilar (saturate g) -> saturates (index g) = true -> minimal weakly_bisimilar g.
Proof.
  intros M C.
  assert (reach : forall s, reachable g s -> In s (states (index g)) /\ reachable (saturate g) s).
  { intros s P.
    apply (path_invariant _ (fun s => In s (states (index g)) /\ reachable (saturate g) s) _ _)
      with (2 := P); [|split; [apply mentioned_start | constructor]].
    intros x y [I Q] [a St]. split; [apply (states_target (index g) _ _ _ St)|].
    apply (reachable_step _ _ a _ Q), (saturated_step _ C); trivial. apply weak_step_one, St. }
  intros s t [Is Rs]%reach [It Rt]%reach W%weak_saturation. apply M; trivial.
  apply (bisimilar_respects _ _ _ _ (saturated_bisimilar _ C _ Is) (saturated_bisimilar _ C _ It)).
  exact W.
Qed.
