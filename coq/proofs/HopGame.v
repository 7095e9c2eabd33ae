(** Proofs: normal bisimilarity may be shown up to congruence and renaming, with one trigger for
    each pair; and it is an equivalence. *)

From Bisimcert Require Export HopRenaming.

Inductive drift : hop -> hop -> Prop :=
| drift_stop p q : q == p -> drift p q
| drift_on p p' q : move p (Do Tau) p' -> drift p' q -> drift p q.

(** [answer], up to congruence. *)
Definition reply (s : strength) (q : hop) (l : label) (q' : hop) : Prop :=
  match s with
  | Strongly => move q l q'
  | Weakly => l = Do Tau /\ drift q q' \/ exists q1 q2, drift q q1 /\ move q1 l q2 /\ drift q2 q'
  end.

Lemma drift_chained p q r : drift p q -> drift q r -> drift p r.
Proof.
  induction 1 as [p q E|]; [|eauto using drift].
  destruct 1 as [|? ? ? M]; [|rewrite E in M]; eauto using drift, chained.
Qed.

Lemma reply_source s p q l r : q == p -> reply s q l r -> reply s p l r.
Proof.
  intro E. destruct s; simpl; [now rewrite E|]. intro. cases; eauto 8 using drift_chained, drift_stop.
Qed.

Lemma move_reply s p l r : move p l r -> reply s p l r.
Proof. destruct s; simpl; eauto 8 using drift_stop, same. Qed.

Lemma reply_rename s f q l r : reply s q l r -> reply s (rename f q) (rename_label f l) (rename f r).
Proof.
  assert (forall p q, drift p q -> drift (rename f p) (rename f q)).
  { induction 1 as [? ? E|? ? ? M]; [apply drift_stop; now rewrite E|].
    apply (move_rename f) in M. eauto using drift_on. }
  destruct s; simpl; intro; cases; eauto 9 using move_rename.
Qed.

Lemma answer_reply s q l r : answer s q l r -> reply s q l r.
Proof.
  assert (forall p q, silent_steps p q -> drift p q)
    by (induction 1; eauto using drift, same, transition_move).
  destruct s; simpl; intro; cases; eauto 9 using transition_move.
Qed.

Lemma drift_steps p q : drift p q -> forall p0, p == p0 -> exists q0, silent_steps p0 q0 /\ q == q0.
Proof.
  induction 1 as [|p p' q M _ IH]; intros p0 E.
  - exists p0. split; [constructor | eauto using chained].
  - rewrite E in M. apply move_transition in M as (l & p1 & T & A & E1). simpl in A. subst.
    destruct (IH _ E1) as (q0 & ? & ?). exists q0. split; [econstructor|]; eassumption.
Qed.

Lemma reply_answer s q l r :
  reply s q l r -> exists l0 r0, answer s q l0 r0 /\ alike congruent l l0 /\ r == r0.
Proof.
  destruct s; simpl; [apply move_transition|]. intros [[-> D]|(q1 & q2 & D & M & D')].
  all: destruct (drift_steps _ _ D q (same _)) as (q0 & S & E).
  - exists (Do Tau), q0. simpl. auto.
  - rewrite E in M. apply move_transition in M as (l0 & q3 & T & A & E3).
    destruct (drift_steps _ _ D' _ E3) as (q4 & ? & ?). eauto 11.
Qed.

Lemma alike_chained (R S T : hop -> hop -> Prop) l k j :
  (forall p q r, R p q -> S q r -> T p r) -> alike R l k -> alike S k j -> alike T l j.
Proof. destruct l; simpl; intros; cases; simpl in *; cases; eauto. Qed.

Lemma alike_weaken (R S : hop -> hop -> Prop) l k :
  (forall p q, R p q -> S p q) -> alike R l k -> alike S l k.
Proof. destruct l; simpl; intros; cases; eauto. Qed.

Lemma alike_receives R t l k : alike R l k -> receives t l -> receives t k.
Proof. destruct l; simpl; intros; cases; simpl; trivial. Qed.

Section Game.
  Variable s : strength.
  Notation bisimilar := (normal_bisimilar s).

  (** [q] matches the move of a process by [l] to [p']. *)
  Definition matches (R : hop -> hop -> Prop) (q : hop) (l : label) (p' : hop) : Prop :=
    exists k q', reply s q k q' /\ alike R l k /\ R p' q'.

  Definition follows (R : hop -> hop -> Prop) (t p q : hop) : Prop :=
    forall l p', move p l p' -> receives t l -> matches R q l p'.

  Definition up_to (R : hop -> hop -> Prop) (p q : hop) : Prop :=
    p == q \/ exists p0 q0, R p0 q0 /\ renamed p0 q0 p q.

  Lemma up_to_base (R : hop -> hop -> Prop) p q : R p q -> up_to R p q.
  Proof. right. eauto using renamed_congruent, same. Qed.

  Lemma up_to_renamed R p q p' q' : up_to R p q -> renamed p q p' q' -> up_to R p' q'.
  Proof.
    intros [E|(p0 & q0 & H0 & Rn)] H; [left | right; eauto using renamed_chained].
    destruct H as (f & _ & _ & -> & ->). now rewrite E.
  Qed.

  Lemma up_to_left R p q r : p == q -> up_to R q r -> up_to R p r.
  Proof. eauto using up_to_renamed, renamed_congruent, same. Qed.

  Lemma up_to_right R p q r : up_to R p q -> q == r -> up_to R p r.
  Proof. eauto using up_to_renamed, renamed_congruent, same, turned. Qed.

  Lemma matches_source R q l p' l0 p0 :
    alike congruent l l0 -> p' == p0 -> matches (up_to R) q l0 p0 -> matches (up_to R) q l p'.
  Proof.
    intros A E (k & q' & ? & B & ?). exists k, q'.
    repeat split; [|eapply (alike_chained _ _ _ _ _ _ (up_to_left R))|]; eauto using up_to_left.
  Qed.

  Lemma follows_renamed R f g t p0 q0 p q : inverse f g -> p == rename f p0 -> q == rename f q0 ->
    follows (up_to R) t p0 q0 -> follows (up_to R) (rename f t) p q.
  Proof.
    intros I Ep Eq F l p' M T. rewrite Ep in M. apply (move_rename g) in M.
    rewrite rename_back in M by apply I.
    assert (back : forall x y, up_to R (rename g x) y -> up_to R x (rename f y)).
    { intros x y H. apply (up_to_renamed _ _ _ _ _ H). exists f, g. now rewrite rename_back by apply I. }
    destruct (F _ _ M) as (k & q' & Y & A & H).
    - destruct l; simpl in *; subst; trivial. apply rename_back, I.
    - exists (rename_label f k), (rename f q'). repeat split; auto.
      + apply (reply_source _ _ (rename f q0)); [easy | now apply reply_rename].
      + destruct l as [[]| |]; simpl in *; cases; simpl;
          rewrite ?(proj2 (I _)), ?(rename_back g f) by apply I; eauto.
  Qed.

  (** A permutation can take one fresh trigger to another, and rename the pair as before. *)
  Lemma move_trigger p0 q0 p q m0 n0 m n : renamed p0 q0 p q -> fresh m0 n0 p0 q0 -> fresh m n p q ->
    exists f g, inverse f g /\ p == rename f p0 /\ q == rename f q0 /\ f m0 = m /\ f n0 = n.
  Proof.
    intros (f & g & I & Ep & Eq) (D0 & M0 & N0) (D & M & N).
    assert (used : forall x, In x (names p0 ++ names q0) -> In (f x) (names p ++ names q)).
    { intro. rewrite !in_app_iff, (congruent_names _ _ Ep), (congruent_names _ _ Eq), !rename_names.
      intros []; auto using in_map. }
    destruct (redirect f g m0 m I) as (f1 & g1 & I1 & Hm & A1).
    destruct (redirect f1 g1 n0 n I1) as (f2 & g2 & I2 & Hn & A2).
    assert (forall x, In x (names p0 ++ names q0) -> f2 x = f x).
    { intros x Hx. pose proof (used _ Hx). rewrite A2; rewrite ?A1; congruence. }
    exists f2, g2. rewrite !(rename_agree f2 f) by auto using in_or_app.
    repeat split; trivial; try apply I2. rewrite A2; congruence.
  Qed.

  Theorem bisimilar_up_to (R : hop -> hop -> Prop) :
    (forall p q, R p q ->
       R q p /\ exists m n, fresh m n p q /\ follows (up_to R) (trigger m n) p q) ->
    forall p q, up_to R p q -> bisimilar p q.
  Proof.
    intros H p1 q1 H1. exists (up_to R). split; trivial. clear p1 q1 H1. intros p q U. split.
    { destruct U as [|(p0 & q0 & H0 & f & g & ? & ? & ?)]; [now left | right].
      exists q0, p0. split; [now apply H | now exists f, g]. }
    intros l p' T.
    assert (A : forall m n, fresh m n p q -> receives (trigger m n) l ->
                exists k q', answer s q k q' /\ alike (up_to R) l k /\ up_to R p' q').
    { intros m n Fr Rc. apply transition_move in T.
      assert (matches (up_to R) q l p') as (k & q' & Y & A & U').
      { destruct U as [E|(p0 & q0 & H0 & Rn)].
        - rewrite E in T. exists l, p'. split; [now apply move_reply|]. split; [|now left].
          apply (alike_weaken congruent); [now left | apply alike_same].
        - destruct (H _ _ H0) as (_ & m0 & n0 & Fr0 & F).
          destruct (move_trigger _ _ _ _ _ _ _ _ Rn Fr0 Fr) as (f & g & I & Ep & Eq & <- & <-).
          now apply (follows_renamed R f g _ _ _ _ _ I Ep Eq F). }
      apply reply_answer in Y as (k0 & q0 & ? & ? & ?). exists k0, q0.
      repeat split; [|eapply (alike_chained _ _ _ _ _ _ (up_to_right R))|]; eauto using up_to_right. }
    destruct (fresh_exists (names p ++ names q)) as (m0 & n0 & Fr0).
    destruct l; [|intros m n Fr E; destruct (A m n Fr E) as (? & ? & ? & B & ?)|];
      try destruct (A m0 n0 Fr0 I) as (? & ? & ? & B & ?); simpl in B; cases; eauto.
  Qed.

  Lemma bisimilar_turned p q : bisimilar p q -> bisimilar q p.
  Proof. intros (R & B & H). exists R. split; trivial. now apply B. Qed.

  Lemma bisimilar_follows_up_to p q m n :
    bisimilar p q -> fresh m n p q -> follows (up_to bisimilar) (trigger m n) p q.
  Proof.
    intros (R & B & H) Fr l p' M Rc. apply move_transition in M as (l0 & p0 & T & A & E).
    apply (matches_source _ _ _ _ _ _ A E). apply (alike_receives _ _ _ _ A) in Rc.
    assert (forall p q, R p q -> up_to bisimilar p q) by (intros; apply up_to_base; now exists R).
    apply (proj2 (B _ _ H)) in T. destruct l0; [|specialize (T m n Fr Rc)|]; cases;
      do 2 eexists; (split; [apply answer_reply; eassumption | simpl; eauto 7]).
  Qed.

  Theorem bisimilar_closed p q : up_to bisimilar p q -> bisimilar p q.
  Proof.
    apply bisimilar_up_to. clear. intros p q H. split; [now apply bisimilar_turned|].
    destruct (fresh_exists (names p ++ names q)) as (m & n & Fr). eauto using bisimilar_follows_up_to.
  Qed.

  Lemma bisimilar_congruent p q : p == q -> bisimilar p q.
  Proof. intro. apply bisimilar_closed. now left. Qed.

  Lemma bisimilar_renamed p q p' q' : bisimilar p q -> renamed p q p' q' -> bisimilar p' q'.
  Proof. intros. apply bisimilar_closed. right. eauto. Qed.

  Theorem bisimilar_follows p q m n :
    bisimilar p q -> fresh m n p q -> follows bisimilar (trigger m n) p q.
  Proof.
    intros H Fr l p' M Rc. destruct (bisimilar_follows_up_to _ _ _ _ H Fr _ _ M Rc) as (k & q' & ?).
    cases. exists k, q'. repeat split; [|apply (alike_weaken _ _ _ _ bisimilar_closed)|]; auto using bisimilar_closed.
  Qed.
End Game.

Lemma drift_names x p q : drift p q -> In x (names q) -> In x (names p).
Proof.
  induction 1 as [? ? E|? ? ? M]; [now rewrite (congruent_names _ _ E)|].
  pose proof (move_names x _ _ _ M). simpl in *. destruct (in_dec name_eq_dec x (names p)); tauto.
Qed.

Lemma bisimilar_drift p p' : drift p p' ->
  forall q, normal_bisimilar Weakly p q -> exists q', drift q q' /\ normal_bisimilar Weakly p' q'.
Proof.
  induction 1 as [p p' E|p p1 p' M _ IH]; intros q H.
  - exists q. eauto using drift_stop, same, bisimilar_renamed, renamed_congruent.
  - destruct (fresh_exists (names p ++ names q)) as (m & n & Fr).
    destruct (bisimilar_follows _ _ _ _ _ H Fr _ _ M I) as (k & q1 & Y & A & H1).
    destruct (IH _ H1) as (q' & ? & ?). exists q'. simpl in *. cases; eauto 7 using drift_chained, drift_on.
Qed.

(** The attacker gains nothing by playing a whole answer as one move. *)
Theorem bisimilar_replies s p q m n l p' : normal_bisimilar s p q -> fresh m n p q ->
  reply s p l p' -> receives (trigger m n) l -> matches s (normal_bisimilar s) q l p'.
Proof.
  intros H Fr Y Rc. destruct s; [now apply (bisimilar_follows _ _ _ _ _ H Fr)|].
  destruct Y as [[-> D]|(p1 & p2 & D & M & D')]; destruct (bisimilar_drift _ _ D _ H) as (q1 & Dq & H1).
  - exists (Do Tau), q1. simpl. auto.
  - assert (Fr1 : fresh m n p1 q1).
    { unfold fresh in *. rewrite !in_app_iff in *. intuition eauto using drift_names. }
    destruct (bisimilar_follows _ _ _ _ _ H1 Fr1 _ _ M Rc) as (k & q2 & Y & A & H2).
    destruct (bisimilar_drift _ _ D' _ H2) as (q' & ? & ?). exists k, q'. split; auto.
    simpl in *. cases; eauto 9 using drift_chained.
Qed.

Theorem bisimilar_chained s p q r :
  normal_bisimilar s p q -> normal_bisimilar s q r -> normal_bisimilar s p r.
Proof.
  set (R := fun p r => exists q, normal_bisimilar s p q /\ normal_bisimilar s q r).
  assert (C : forall p q r, normal_bisimilar s p q -> normal_bisimilar s q r -> up_to R p r)
    by (intros; apply up_to_base; red; eauto).
  intros H H'. apply (bisimilar_up_to s R); [clear p q r H H' | eauto].
  intros p r (q & H & H'). split; [exists q; auto using bisimilar_turned|].
  destruct (fresh_exists (names p ++ names q ++ names r)) as (m & n & Fr).
  assert (fresh m n p r /\ fresh m n p q /\ fresh m n q r) as (? & Fp & Fq)
    by (unfold fresh; rewrite !in_app_iff in *; tauto).
  exists m, n. split; trivial. intros l p' M Rc.
  destruct (bisimilar_follows _ _ _ _ _ H Fp _ _ M Rc) as (k & q' & Y & A & H1).
  destruct (bisimilar_replies _ _ _ _ _ _ _ H' Fq Y (alike_receives _ _ _ _ A Rc)) as (j & r' & ? & ? & ?).
  exists j, r'. repeat split; [|eapply (alike_chained _ _ _ _ _ _ C)|]; eauto.
Qed.
