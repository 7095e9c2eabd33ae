(** Proofs: isomorphic graphs have the same loops; a layered witness tells how to eliminate them. *)

From Coq Require Import Lia Wf_nat.
From Bisimcert Require Import Loops ProcessFacts.
Local Open Scope N_scope.

Section Copies.
  Context {g h : process} (R : state g -> state h -> Prop).

  Definition copies_entry (e : action -> state g -> Prop) (e' : action -> state h -> Prop) : Prop :=
    forall a t, e a t -> exists t', e' a t' /\ R t t'.

  Definition copies (r : steps g) (r' : steps h) : Prop :=
    forall s s', R s s' -> copies_entry (r s) (r' s').

  Lemma copies_edge {r r' s s' t} :
    copies r r' -> R s s' -> edge g r s t -> exists t', edge h r' s' t' /\ R t t'.
  Proof. intros C H (a & (t' & ? & ?)%(C _ _ H)). exists t'. split; [exists a|]; trivial. Qed.

  Lemma copies_endless (r : state g -> state g -> Prop) (r' : state h -> state h -> Prop) s s' :
    (forall x x' y, R x x' -> r x y -> exists y', r' x' y' /\ R y y') ->
    R s s' -> endless r s -> endless r' s'.
  Proof.
    intros C H (D & Ds & On). exists (fun x' => exists x, R x x' /\ D x). split; eauto.
    intros x' (x & Hx & (y & (y' & ? & ?)%(C _ _ _ Hx) & ?)%On). eauto.
  Qed.

  Lemma copies_inside {v v' e e' r r' w} :
    one_to_one R -> R v v' -> copies_entry e e' -> copies r r' ->
    inside g v e r w -> exists w', inside h v' e' r' w' /\ R w w'.
  Proof.
    intros O V E C. induction 1 as [a w (w' & ? & H)%E N|w x _ (w' & ? & H) St N].
    - rewrite (O _ _ _ _ H V) in N. eauto using entered.
    - destruct (copies_edge C H St) as (x' & ? & H'). rewrite (O _ _ _ _ H' V) in N.
      eauto using continued.
  Qed.
End Copies.

Section Transfer.
  Context {g h : process} {R : state g -> state h -> Prop}.
  Context (B : bisimulation g h R) (O : one_to_one R) (starts : R (start g) (start h)).

  Definition mirrors (r : steps g) (r' : steps h) : Prop :=
    copies R r r' /\ copies (converse R) r' r.

  Lemma mirror_loop {v v' e e' r r'} :
    R v v' -> copies_entry R e e' -> copies_entry (converse R) e' e -> mirrors r r' ->
    loop g v e r -> loop h v' e' r'.
  Proof.
    intros V E E' [C C'] [Ret Ins].
    assert (same : forall x, R v x -> x = v') by (intros x H; apply (O _ _ _ _ H V); trivial).
    split.
    - destruct Ret as [(a & (x & ? & ->%same)%E)|(w & (w' & ? & H)%(copies_inside R O V E C) & St)];
        [eauto|].
      destruct (copies_edge R C H St) as (x & ? & ->%same). eauto.
    - intros w' (w & [A N]%Ins & H)%(copies_inside (converse R) (one_to_one_converse _ O) V E' C').
      split; [intros F; apply A, (proj2 B _ _ H), F|]. contradict N. revert N.
      apply (copies_endless (converse R)); trivial. intros x' x y' Hx [St N].
      destruct (copies_edge _ C' Hx St) as (y & ? & Hy). rewrite <- (O _ _ _ _ Hy V) in N. eauto.
  Qed.

  Lemma mirror_eliminable r : eliminable g r -> forall r',
    (forall s a t, r s a t -> exists s', R s s') -> mirrors r r' -> eliminable h r'.
  Proof.
    induction 1 as [r N|r v e Sub L _ IH]; intros r' Dom [C C'].
    - apply no_infinite_path. contradict N. revert N. apply (copies_endless (converse R)); trivial.
      intros x' x y'. apply (copies_edge _ C').
    - assert (exists v', R v v') as [v' V].
      { destruct L as [[[a ?]|(w & I & _)] _]; [|induction I]; eauto. }
      set (e' a t' := exists t, e a t /\ R t t').
      assert (E : copies_entry R e e').
      { intros a t H. destruct (C _ _ V _ _ (Sub _ _ H)) as (t' & _ & ?). unfold e'. eauto. }
      assert (same : forall s s' t t' a, R s s' -> R t t' ->
        (s = v /\ e a t <-> s' = v' /\ e' a t')).
      { intros s s' t t' a H H'. rewrite (O _ _ _ _ H V). apply and_iff_compat_l.
        split; [exists t; auto|]. intros (u & ? & U). rewrite (proj2 (O _ _ _ _ H' U)); trivial. }
      apply (eliminate h r' v' e').
      + intros a t' (t & (u & St & U)%Sub%(C _ _ V) & H). rewrite (proj1 (O _ _ _ _ H U)); trivial.
      + exact (mirror_loop V E (fun a t' H => H) (conj C C') L).
      + apply IH; [intros s a t []; eauto|]. split.
        * intros s s' H a t [(t' & ? & H')%(C _ _ H) N]. rewrite (same _ _ _ _ a H H') in N. eauto.
        * intros s' s H a t' [(t & ? & H')%(C' _ _ H) N]. rewrite <- (same _ _ _ _ a H H') in N.
          eauto.
  Qed.

  Context (only_reachable : forall s t, R s t -> reachable g s /\ reachable h t).

  Lemma mirror_reachable : mirrors (reachable_steps g) (reachable_steps h).
  Proof.
    split; intros s t H a x [_ St]; destruct (only_reachable _ _ H);
      [destruct (proj2 (proj1 B _ _ H) _ _ St) as (y & ? & ?) |
       destruct (proj2 (proj2 B _ _ H) _ _ St) as (y & ? & ?)]; exists y; repeat split; trivial.
  Qed.

  Lemma mirror_LEE : LEE g -> LEE h.
  Proof.
    intros L. apply (mirror_eliminable _ L); [|apply mirror_reachable].
    intros s a t [P _]. exact (simulation_reachable _ _ _ (proj1 B) starts _ P).
  Qed.

  Lemma mirror_witness : has_layered_witness g -> has_layered_witness h.
  Proof.
    intros (level & [All One] & Body & Loops).
    set (level' n s' a t' := exists s t, R s s' /\ R t t' /\ level n s a t).
    destruct mirror_reachable as [C C'].
    assert (M : forall n, mirrors (level n) (level' n)).
    { split.
      - intros s s' H a t L. destruct (C _ _ H a t) as (t' & _ & ?); [apply All; eauto|].
        exists t'. split; [exists s, t|]; auto.
      - intros s' s H a t' (x & t & X & ? & L). rewrite (proj2 (O _ _ _ _ H X)); eauto. }
    exists level'. split; [split|split].
    - intros s' a t'. split.
      + intros St. destruct (simulation_reachable _ _ _ (proj2 B) starts _ (proj1 St)) as [s H].
        destruct (C' _ _ H _ _ St) as (t & [n ?]%All & ?). exists n, s, t. auto.
      + intros (n & s & t & H & H' & L). destruct (C _ _ H a t) as (u & ? & U); [apply All; eauto|].
        rewrite (proj1 (O _ _ _ _ H' U)); trivial.
    - intros m n s' a t' (s & t & S & T & L) (x & y & X & Y & L').
      rewrite (proj2 (O _ _ _ _ S X)), (proj2 (O _ _ _ _ T Y)) in L; eauto.
    - intros s' E. pose proof E as (D & Ds & On).
      destruct (On _ Ds) as (t' & (a & s & _ & H & _) & _).
      apply (Body s). revert E. apply (copies_endless (converse R)); trivial.
      intros x' x y'. apply (copies_edge _ (proj2 (M 0))).
    - intros n v' t' Pos (a & v & t & V & _ & L).
      destruct (Loops n v t Pos (ex_intro _ a L)) as [Lp Low].
      intros body'. set (body s a t := exists m, m = 0 /\ level m s a t) in *.
      assert (MB : mirrors body body').
      { destruct (M 0) as [M0 M0']. split; intros s s' H b x (m & -> & St);
          [destruct (M0 _ _ H _ _ St) as (y & ? & ?) | destruct (M0' _ _ H _ _ St) as (y & ? & ?)];
          exists y; (split; [exists 0|]); auto. }
      split; [exact (mirror_loop V (proj1 (M n) _ _ V) (proj2 (M n) _ _ V) MB Lp)|].
      intros w' m x' I St.
      apply (copies_inside (converse R) (one_to_one_converse _ O) V (proj2 (M n) _ _ V)
        (proj2 MB)) in I.
      destruct I as (w & I & H), (copies_edge _ (proj2 (M m)) H St) as (x & ? & _). eauto.
  Qed.
End Transfer.

Theorem isomorphic_LEE {g h} : isomorphic g h -> LEE g -> LEE h.
Proof. intros (R & B & S & O & Reach)%isomorphic_reachable. exact (mirror_LEE B O S Reach). Qed.

Theorem isomorphic_witness {g h} : isomorphic g h -> has_layered_witness g -> has_layered_witness h.
Proof. intros (R & B & S & O & Reach)%isomorphic_reachable. exact (mirror_witness B O S Reach). Qed.

Lemma take_least (l : list (N * N)) : l = [] \/
  exists x rest, In x l /\ (forall y, In y l -> fst x <= fst y) /\ (length rest < length l)%nat /\
                 forall y, In y rest <-> In y l /\ y <> x.
Proof.
  assert (dec : forall x y : N * N, {x = y} + {x <> y}) by (decide equality; apply N.eq_dec).
  assert (H : l = [] \/ exists x, In x l /\ forall y, In y l -> fst x <= fst y).
  { induction l as [|z l [->|(x & I & M)]]; auto; right.
    - exists z. split; [left; trivial|]. intros y [<-|[]]. lia.
    - destruct (N.le_gt_cases (fst z) (fst x)); [exists z | exists x]; (split; [simpl; auto|]);
        intros y [<-|?%M]; lia. }
  destruct H as [|(x & I & M)]; auto. right. exists x, (remove dec x l).
  split; [|split; [|split]]; auto using remove_length_lt.
  split; [apply in_remove | intros []; apply in_in_remove; trivial].
Qed.

Section Elimination.
  Variables (g : graph) (level : N -> steps g).
  Context (W : layered_witness g level).

  Definition is_entry (x : N * N) : Prop := 0 < fst x /\ exists t, edge g (level (fst x)) (snd x) t.

  (** The loops in [l] are left, and the lowest of them goes next. *)
  Lemma eliminate_in_order l : (forall x, In x l -> is_entry x) -> forall r : steps g,
    (forall s a t, r s a t <-> exists n, level n s a t /\ (n = 0 \/ In (n, s) l)) -> eliminable g r.
  Proof.
    destruct W as ([_ One] & Body & Loops).
    induction l as [l IH] using (induction_ltof1 _ (@length (N * N))). intros Entries r Left.
    destruct (take_least l) as [->|([n v] & rest & I & Least & Shorter & Rest)].
    { apply no_infinite_path. intros (D & Ds & On). apply (Body (start g)). exists D.
      split; trivial.
      intros s (t & (a & (m & L & [->|[]])%Left) & ?)%On. exists t. split; [exists a|]; trivial. }
    destruct (Entries _ I) as (Pos & t & E), (Loops n v t Pos E) as [[Ret Ins] Low]. simpl in Pos.
    set (body s a t := exists m, m = 0 /\ level m s a t) in *.
    assert (up : forall s t, edge g body s t -> edge g r s t).
    { intros x y (a & m & -> & L). exists a. apply Left. eauto. }
    assert (down : forall s t, inside g v (level n v) body s -> edge g r s t -> edge g body s t).
    { intros x y X (a & (m & L & [->|K%Least])%Left); [exists a, 0; auto|].
      pose proof (Low _ _ _ X (ex_intro _ a L)). simpl in K. lia. }
    assert (same : forall w, inside g v (level n v) r w <-> inside g v (level n v) body w).
    { split; induction 1; eauto using inside. }
    apply (eliminate g r v (level n v)).
    - intros a x L. apply Left. eauto.
    - split; [destruct Ret as [|(w & ?%same & ?)]; eauto|]. intros w X%same.
      destruct (Ins w X) as [A N]. split; trivial. intros (D & Dw & On). apply N.
      exists (fun x => D x /\ inside g v (level n v) body x). split; auto.
      intros x [(y & [] & ?)%On ?]. exists y. eauto 7 using continued.
    - apply (IH rest Shorter); [intros x []%Rest; auto|]. intros s a x. rewrite Left. split.
      + intros [(m & L & [|]) N]; exists m; split; auto. right. apply Rest. split; trivial.
        intros [= -> ->]. auto.
      + intros (m & L & H). rewrite Rest in H. split; [exists m; tauto|].
        intros [-> L']. rewrite (One _ _ _ _ _ L L') in H. destruct H as [|[]]; [lia | auto].
  Qed.

  Theorem witness_LEE : (forall s, reachable g s \/ ~ reachable g s) -> LEE g.
  Proof.
    intros dec. destruct W as ([All One] & _).
    assert (exists l, (forall x, In x l -> is_entry x) /\
              forall s a t n, In (s, a, t) (transitions g) -> level n s a t -> n = 0 \/ In (n, s) l)
      as (l & Entries & Found).
    { assert (sub : incl (transitions g) (transitions g)) by apply incl_refl. revert sub.
      generalize (transitions g) at 1 3. intros part.
      induction part as [|[[s a] t] part IH]; [exists []; easy|].
      intros [St (l & E & F)%IH]%incl_cons_inv.
      destruct (dec s) as [P|P].
      - destruct (proj1 (All s a t) (conj P St)) as [n L], (N.eq_0_gt_0_cases n).
        + exists l. split; trivial. intros ? ? ? m [[= <- <- <-]|] L'; eauto.
          rewrite (One _ _ _ _ _ L' L). auto.
        + exists ((n, s) :: l). split; [intros x [<-|]; auto; split; [|exists t, a]; trivial|].
          intros ? ? ? m [[= <- <- <-]|I] L';
            [rewrite (One _ _ _ _ _ L' L) | destruct (F _ _ _ _ I L')];
            simpl; auto.
      - exists l. split; trivial. intros ? ? ? m [[= <- <- <-]|] L; eauto.
        destruct P. apply (All s a t). eauto. }
    apply (eliminate_in_order l Entries). intros s a t. split.
    - intros St. destruct (proj1 (All _ _ _) St) as [n L]. exists n. split; trivial.
      exact (Found _ _ _ _ (proj2 St) L).
    - intros (n & L & _). apply All. eauto.
  Qed.
End Elimination.
