(** Proofs: a checker that a graph lacks LEE.

    Some states are stuck: each has two ways out, to another stuck state and to a further one or to
    acceptance, and these ways share no state. No loop has a stuck state inside, so no elimination
    takes a way away, and an infinite path remains. *)

From Bisimcert Require Import Loops Table ProcessFacts GraphFacts Search Reachable LoopFacts.
Local Open Scope N_scope.

Lemma endless_round {S} (r : S -> S -> Prop) (Q : S -> Prop) s k :
  (forall k, Q k -> exists k', Q k' /\ k <> k' /\ path r k k') -> Q k -> path r s k -> endless r s.
Proof.
  intros On K P. exists (fun x => exists k, Q k /\ path r x k). split; eauto.
  intros x (z & Z & Path). destruct Path as [z|]; [|eauto].
  destruct (On _ Z) as (z' & ? & Other & Path). destruct Path; [easy | eauto].
Qed.

(** A refutation may use the excluded middle finitely often. *)
Lemma finitely_decidable {A} (P : A -> Prop) l : ~ ~ forall x, In x l -> P x \/ ~ P x.
Proof.
  induction l as [|y l IH]; intros N; [apply N; easy|]. apply IH. intros H.
  assert (~ P y) by (intros ?; apply N; intros x [<-|]; auto). apply N. intros x [<-|]; auto.
Qed.

Section Obstruction.
  (** A way leads through states with one home: to that state, or for [None] to acceptance. *)
  Variables (g : graph) (home : N -> option N) (stuck : N -> Prop).

  Definition ends_way (h : option N) (z : N) : Prop :=
    match h with Some k => z = k /\ stuck k | None => accepts g z end.

  Definition along (r : steps g) (P : N -> Prop) (x y : N) : Prop := edge g r x y /\ P y.

  Definition way (r : steps g) (k : N) (h : option N) : Prop :=
    h <> Some k /\ exists z, ends_way h z /\ path (along r (fun y => home y = h)) k z.

  Definition obstructed (r : steps g) : Prop :=
    (exists k, stuck k /\ path (along r (fun _ => True)) (initial g) k) /\
    forall k, stuck k -> exists k1 h, h <> Some k1 /\ way r k (Some k1) /\ way r k h.

  Lemma stuck_outside r v e :
    obstructed r -> loop g v e r -> forall k, stuck k -> ~ inside g v e r k.
  Proof.
    intros [_ Ways] [_ Ins] k K I. apply (proj2 (Ins k I)).
    apply (endless_round _ (fun k => stuck k /\ inside g v e r k) k k); auto using path_nil.
    clear k K I. intros k [K I].
    assert (exists h, way r k h /\ home v <> h) as (h & (N & z & Z & P) & Avoids).
    { destruct (Ways k K) as (k1 & h & ? & ? & ?).
      assert (dec : {home v = h} + {home v <> h}) by (decide equality; apply N.eq_dec).
      destruct dec; [exists (Some k1); split; congruence || assumption | eauto]. }
    apply (path_weaken _ (fun x y => edge g r x y /\ y <> v)) in P;
      [|intros x y []; split; congruence || assumption].
    assert (I' : inside g v e r z).
    { apply (path_invariant _ _ _ _) with (2 := P); trivial.
      intros x y ? []. eauto using continued. }
    destruct h; [destruct Z as [-> ?] | destruct (proj1 (Ins z I') Z)].
    eexists. repeat split; eauto. congruence.
  Qed.

  Lemma skip_loop (r : steps g) v (e : action -> N -> Prop) P w z :
    (forall a t, r v a t -> e a t \/ ~ e a t) -> ~ inside g v e r z -> path (along r P) w z ->
    let left := along (fun s a t => r s a t /\ ~ (s = v /\ e a t)) P in
    path left w z /\ (inside g v e r w -> path left v z).
  Proof.
    intros dec Out Path left.
    induction Path as [|w x z [[a St] Px] _ IH]; [split; [constructor | easy]|].
    destruct (IH Out) as [On Back]. split.
    - assert (w = v /\ e a x \/ ~ (w = v /\ e a x)) as [[-> E]|N].
      { destruct (N.eq_dec w v) as [->|]; [destruct (dec _ _ St)|]; tauto. }
      + destruct (N.eq_dec x v) as [->|]; eauto using entered.
      + apply (path_cons _ _ x); trivial. split; [exists a|]; auto.
    - intros I. destruct (N.eq_dec x v) as [->|]; trivial.
      apply Back, (continued g _ _ _ w); trivial.
      exists a. exact St.
  Qed.

  Lemma obstructed_remains r :
    eliminable g r -> (forall s a t, r s a t -> step g s a t) -> ~ obstructed r.
  Proof.
    induction 1 as [r N|r v e _ L _ IH]; intros Sub Ob; pose proof Ob as [(k & K & P) Ways].
    - apply N, (endless_round _ stuck _ k); trivial;
        [|revert P; apply path_weaken; now intros ? ? []].
      intros x (k1 & _ & _ & (? & z & [-> ?] & Q) & _)%Ways. exists k1.
      repeat split; [trivial | congruence|].
      revert Q. apply path_weaken. now intros ? ? [].
    - apply (finitely_decidable (fun '(_, a, t) => e a t) (transitions g)). intros dec.
      pose proof (fun P w z => skip_loop r v e P w z (fun a t St => dec _ (Sub _ _ _ St))) as skip.
      pose proof (stuck_outside _ _ _ Ob L) as Out. apply IH; [intros s a t []; auto|].
      assert (keeps : forall k h, way r k h ->
        way (fun s a t => r s a t /\ ~ (s = v /\ e a t)) k h).
      { intros x h (? & z & Z & Q). split; trivial. exists z. split; trivial. apply skip; trivial.
        destruct h; [destruct Z as [-> ?]; auto | intros I; exact (proj1 (proj2 L z I) Z)]. }
      split; [exists k; split; trivial; apply skip; auto|].
      intros x (k1 & h & ? & ? & ?)%Ways. exists k1, h. auto.
  Qed.
End Obstruction.

Definition same_home (h h' : option N) : bool :=
  match h, h' with Some k, Some k' => k =? k' | None, None => true | _, _ => false end.

Lemma same_home_eq h h' : same_home h h' = true <-> h = h'.
Proof. destruct h, h'; simpl; rewrite ?N.eqb_eq; split; congruence. Qed.

Section Checker.
  Variables (g : indexed) (home : N -> option N) (all : list N).

  Definition roots : list N := filter (fun k => same_home (home k) (Some k)) all.

  (** The states from which a way leads home. *)
  Definition homing : option (list N) :=
    let incoming := predecessors g in
    explore (fun t => filter (fun s => same_home (home s) (home t)) (map snd (incoming t)))
            (filter (fun z => match home z with Some k => z =? k | None => final g z end) all).

  Definition ways (leads : N -> bool) (k : N) : list (option N) :=
    (if final g k then [None] else []) ++
    filter (fun h => negb (same_home h (Some k))) (map home (filter leads (map snd (moves g k)))).

  Definition is_stuck : bool :=
    given homing (fun good =>
      let leads := member good in
      existsb (fun _ => true) roots &&
      forallb (fun k =>
        let l := ways leads k in
        existsb (fun h => given h (fun _ => existsb (fun h' => negb (same_home h' h)) l)) l) roots).

  Context (all_In : forall s, In s all <-> reachable g s).

  Lemma ways_sound good k h : homing = Some good -> In k all -> In h (ways (member good) k) ->
    way g home (fun k => In k roots) (reachable_steps g) k h.
  Proof.
    intros E K%all_In [H|[H N]%filter_In]%in_app_or.
    { destruct (final g k) eqn:F; [destruct H as [<-|[]] | destruct H]. split; [discriminate|].
      exists k. split; [apply final_accepts, F | constructor]. }
    split; [intros ?%same_home_eq; destruct (same_home h _); discriminate|].
    apply in_map_iff in H.
    destruct H as (w & <- & [([a x] & <- & St%moves_step)%in_map_iff G]%filter_In).
    apply member_In, (explore_In _ E) in G. destruct G as (z & [Z End]%filter_In & P%path_reverse).
    simpl in *. assert (X : reachable g x) by exact (reachable_step g k a x K St).
    enough (home x = home z /\ path (along g (reachable_steps g) (fun y => home y = home z)) x z)
      as [H Q].
    { exists z. rewrite H. split;
        [|apply (path_cons _ _ x); trivial; split; [exists a; split|]; trivial].
      destruct (home z) eqn:Hz; [|apply final_accepts, End]. apply N.eqb_eq in End as <-.
      split; trivial. apply filter_In. rewrite same_home_eq. auto. }
    clear - P X. induction P as [|x y z [I H%same_home_eq]%filter_In _ IH]; [auto using path_nil|].
    apply in_map_iff in I. destruct I as ([a ?] & <- & St%predecessors_step).
    destruct (IH (reachable_step _ _ _ _ X St)) as [E Q]. split; [congruence|].
    apply (path_cons _ _ y); trivial. split; [exists a; split|]; trivial.
  Qed.

  Lemma is_stuck_sound : is_stuck = true -> ~ LEE g.
  Proof.
    intros (good & E & [(k & K & _)%existsb_exists H]%andb_prop)%given_true L.
    apply (obstructed_remains g home (fun k => In k roots) _ L); [now intros ? ? ? []|]. split.
    - exists k. split; trivial. apply filter_In, proj1, all_In in K.
      assert (S : reachable g (initial g)) by constructor. red in K. simpl in K. revert S K.
      generalize (initial g). intros s S P. induction P as [|s t u [a St] _ IH]; [constructor|].
      apply (path_cons _ _ t); [split; [exists a; split|]; trivial|].
      exact (IH (reachable_step g s a t S St)).
    - intros x X. pose proof (proj1 (proj1 (filter_In _ _ _) X)) as A.
      apply (forallb_In H), existsb_exists in X.
      destruct X as (? & W & (k1 & -> & (h & W' & N)%existsb_exists)%given_true). exists k1, h.
      split; [|eauto using ways_sound].
      intros ?%same_home_eq. destruct (same_home h _); discriminate.
  Qed.
End Checker.

Definition check (g : graph) (homes : list (option N)) : bool :=
  let G := index g in given (reach G) (is_stuck G (lookup None homes)).

Theorem no_LEE {p} {g : graph} (I : isomorphic p g) homes :
  check g homes = true -> ~ LEE p /\ ~ has_layered_witness p.
Proof.
  intros (all & E & N%(is_stuck_sound _ _ _ (reach_In E)))%given_true. split.
  - intros L%(isomorphic_LEE I). exact (N L).
  - intros [level W]%(isomorphic_witness I). exact (N (witness_LEE g level W (reach_decides E))).
Qed.
