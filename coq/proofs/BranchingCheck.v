(** Proofs: a checker that two graphs have the same quotient by a branching bisimilarity. *)

From Bisimcert Require Import Graph Silent Table ProcessFacts GraphFacts Search.
Local Open Scope N_scope.

Section Cover.
  (** With [divergence], a block that has a silent cycle has a silent loop in the quotient [q]. *)
  Variables (divergence : bool) (g q : indexed) (block rank : N -> N).

  Definition inert (s t : N) : Prop := silent g s t /\ block t = block s.

  Definition inert_steps (s : N) : list N := filter (fun t => block t =? block s) (after g tau s).

  Lemma inert_steps_In s t : In t (inert_steps s) <-> inert s t.
  Proof. unfold inert_steps. rewrite filter_In, after_step, N.eqb_eq. reflexivity. Qed.

  (** All that a state does, its block does. *)
  Definition within (has : N -> action * N -> bool) (s : N) : bool :=
    implb (final g s) (final q (block s)) &&
    forallb (fun '(a, t) =>
      String.eqb a tau && (block t =? block s) && implb divergence (rank t <? rank s) ||
      has (block s) (a, block t)) (moves g s).

  (** Inert steps lead to rank 0, and from there to all that the block does. *)
  Definition shows (s : N) : bool :=
    if rank s =? 0 then
      given (explore inert_steps [s]) (fun near =>
        implb (final q (block s)) (existsb (final g) near) &&
        forallb (among (retarget block (flat_map (moves g) near))) (moves q (block s)))
    else existsb (fun t => rank t <? rank s) (inert_steps s).

  Definition covers : bool :=
    let has := get (store (states q) (fun b => among (moves q b)) (empty (fun _ => false))) in
    forallb (fun s => within has s && shows s) (states g).

  Context (checked : covers = true).

  Lemma cover_within s : In s (states g) ->
    (accepts g s -> accepts q (block s)) /\
    forall a t, step g s a t ->
      a = tau /\ block t = block s /\ (divergence = true -> rank t < rank s) \/
      step q (block s) a (block t).
  Proof.
    intros [[A M]%andb_prop _]%(forallb_In checked)%andb_prop. split.
    - rewrite <- !final_accepts. intros F. rewrite F in A. exact A.
    - intros a t [H|H]%moves_step%(forallb_In M)%orb_prop; [left | right].
      + split_checks. rewrite <- String.eqb_eq, <- N.eqb_eq, <- N.ltb_lt.
        repeat split; trivial. intros ->. assumption.
      + destruct (get_store (states q) (fun b => among (moves q b)) (empty (fun _ => false))
                            (block s))
          as [[_ E]|[_ E]]; rewrite E in H; [apply moves_step, among_In, H | discriminate].
  Qed.

  Lemma cover_shows s : In s (states g) ->
    (accepts q (block s) -> exists t, path inert s t /\ accepts g t) /\
    forall a b, step q (block s) a b -> exists t u, path inert s t /\ step g t a u /\ block u = b.
  Proof.
    induction s as [s IH] using (by_rank rank). intros [_ H]%(forallb_In checked)%andb_prop.
    unfold shows in H. destruct (rank s =? 0).
    - apply given_true in H as (near & E & [A M]%andb_prop).
      pose proof (explore_from inert inert_steps_In E) as P. split.
      + intros F%final_accepts. rewrite F in A.
        apply existsb_exists in A as (t & ?%P & ?%final_accepts). eauto.
      + intros a b St%moves_step%(forallb_In M)%among_In%retarget_In.
        destruct St as (u & (t & ?%P & ?%moves_step)%in_flat_map & ?). eauto.
    - apply existsb_exists in H as (t & I%inert_steps_In & L%N.ltb_lt).
      destruct (IH t L (states_target _ _ _ _ (proj1 I))) as [A M]. rewrite <- (proj2 I). split.
      + intros (u & ? & ?)%A. eauto using path_cons.
      + intros a b (u & v & ? & ?)%M. eauto using path_cons.
  Qed.

  Lemma inert_path s t : path inert s t -> In s (states g) ->
    path (silent g) s t /\ In t (states g) /\ block t = block s.
  Proof.
    induction 1 as [|s t u [St E] _ IH]; [auto using path_nil|]. intros _.
    destruct (IH (states_target _ _ _ _ St)) as (? & ? & ?). rewrite <- E. eauto using path_cons.
  Qed.

  Lemma divergence_loop b s : divergence = true -> In s (states g) -> block s = b ->
    endless (fun x y => silent g x y /\ block y = b) s -> step q b tau b.
  Proof.
    intros V I B (D & Ds & On). induction s as [s IH] using (by_rank rank).
    destruct (On s Ds) as (t & [St Bt] & Dt).
    destruct (proj2 (cover_within s I) _ _ St) as [(_ & _ & L)|H]; [|congruence].
    apply (IH t); auto. eapply states_target, St.
  Qed.

  Lemma loop_divergence b s : step q b tau b -> In s (states g) -> block s = b ->
    endless (fun x y => silent g x y /\ In y (states g) /\ block y = b) s.
  Proof.
    intros Loop I B. exists (fun x => In x (states g) /\ block x = b). split; auto.
    intros x [Ix <-]. destruct (proj2 (cover_shows x Ix) _ _ Loop) as (t & u & P & St & E).
    destruct P as [|x y t [St' E'] _].
    - pose proof (states_target _ _ _ _ St). eauto 6.
    - pose proof (states_target _ _ _ _ St'). eauto 6.
  Qed.
End Cover.

Section Pair.
  Context {divergence : bool} {g h q : indexed} {f k r r' : N -> N}.
  Context (left : covers divergence g q f r = true) (right : covers divergence h q k r' = true).
  Context {R : N -> N -> Prop}.
  Context (same_block : forall s t, R s t <-> In s (states g) /\ In t (states h) /\ f s = k t).

  Lemma covers_simulation : branching_simulation g h R.
  Proof.
    intros s t (Is & It & E)%same_block.
    destruct (cover_within _ _ _ _ _ left s Is) as [A M].
    destruct (cover_shows _ _ _ _ _ right t It) as [A' M'].
    rewrite <- E in A', M'. split.
    - intros (u & P & ?)%A%A'. apply inert_path in P as (? & ? & ?); trivial.
      exists u. rewrite same_block. repeat split; trivial. congruence.
    - intros a s' St. pose proof (states_target _ _ _ _ St).
      destruct (M _ _ St) as [(? & ? & _)|(u & v & P & St' & ?)%M'].
      + left. rewrite same_block. repeat split; trivial. congruence.
      + apply inert_path in P as (? & ? & ?); trivial. pose proof (states_target _ _ _ _ St').
        right. exists u, v. rewrite !same_block. repeat split; trivial; congruence.
  Qed.

  Lemma covers_divergence : divergence = true -> keeps_divergence g h R.
  Proof.
    intros V s t (Is & It & E)%same_block (D & Ds & On).
    destruct (loop_divergence _ _ _ _ _ right (k t) t) as (D' & Dt & On'); trivial.
    - apply (divergence_loop _ _ _ _ _ left _ s); trivial. exists D. split; trivial.
      intros x (y & [? (_ & _ & ?)%same_block] & ?)%On. eauto.
    - exists D'. split; trivial. intros x (y & (? & ? & ?) & ?)%On'.
      exists y. rewrite same_block. repeat split; trivial. congruence.
  Qed.
End Pair.

Definition pair (divergence : bool) (g h q : graph) (f r k r' : N -> N) : bool :=
  let Q := index q in
  (f (initial g) =? k (initial h)) &&
  covers divergence (index g) Q f r && covers divergence (index h) Q k r'.

Lemma pair_sound divergence (g h q : graph) f r k r' : pair divergence g h q f r k r' = true ->
  if divergence then dp_branching_bisimilar g h else branching_bisimilar g h.
Proof.
  intros [[E%N.eqb_eq G]%andb_prop H]%andb_prop.
  set (R s t := In s (states (index g)) /\ In t (states (index h)) /\ f s = k t).
  assert (forth : forall s t, R s t <-> R s t) by reflexivity.
  assert (back : forall t s, converse R t s <->
                             In t (states (index h)) /\ In s (states (index g)) /\ k t = f s).
  { split; intros (? & ? & ?); repeat split; auto. }
  assert (R (initial g) (initial h)) by (repeat split; trivial; apply mentioned_start).
  pose proof (covers_simulation G H forth). pose proof (covers_simulation H G back).
  pose proof (covers_divergence G H forth). pose proof (covers_divergence H G back).
  destruct divergence; exists R; auto 6.
Qed.

(** Each graph comes with the block and the rank of each of its states. *)
Theorem common_quotient divergence (g h q : graph) blocks ranks blocks' ranks' :
  pair divergence g h q (lookup 0 blocks) (lookup 0 ranks)
                        (lookup 0 blocks') (lookup 0 ranks') = true ->
  if divergence then dp_branching_bisimilar g h else branching_bisimilar g h.
Proof. apply pair_sound. Qed.

Theorem quotient divergence (g q : graph) blocks ranks :
  pair divergence g q q (lookup 0 blocks) (lookup 0 ranks) (fun b => b) (fun _ => 0) = true ->
  if divergence then dp_branching_bisimilar g q else branching_bisimilar g q.
Proof. apply pair_sound. Qed.
