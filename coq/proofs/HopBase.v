(** Proofs: a bisimulation up to congruence proves strong bisimilarity in HOP.

    The least congruence that has the laws and some closed pairs is a bisimulation, if the moves of
    those pairs match into it. An input may get any closed process here, not just a trigger. *)

From Bisimcert Require Export HopScope.

Section Base.
  Variable pairs : hop -> hop -> Prop.

  Inductive equal : hop -> hop -> Prop :=
  | equal_laws p q : p == q -> equal p q
  | equal_turned p q : equal p q -> equal q p
  | equal_chained p q r : equal p q -> equal q r -> equal p r
  | equal_listed p q : pairs p q -> closed p -> closed q -> equal p q
  | equal_bodies a p q : scoped 1 p -> scoped 1 q ->
      (forall s, closed s -> equal (substitute 0 s p) (substitute 0 s q)) -> equal (Input a p) (Input a q)
  | equal_input a p q : equal p q -> equal (Input a p) (Input a q)
  | equal_act a p q : equal p q -> equal (Act a p) (Act a q)
  | equal_output a p q p' q' : equal p q -> equal p' q' -> equal (Output a p p') (Output a q q')
  | equal_locality a p q : equal p q -> equal (Locality a p) (Locality a q)
  | equal_bang p q : equal p q -> equal (Bang p) (Bang q)
  | equal_par p q p' q' : equal p q -> equal p' q' -> equal (Par p p') (Par q q')
  | equal_sum p q p' q' : equal p q -> equal p' q' -> equal (Sum p p') (Sum q q').

  Lemma equal_same p : equal p p.
  Proof. apply equal_laws, same. Qed.

  #[export] Instance equal_equivalence : Equivalence equal.
  Proof. split; [exact equal_same | exact equal_turned | exact equal_chained]. Qed.

  #[export] Instance equal_proper : Proper (congruent ==> congruent ==> iff) equal.
  Proof. intros p q E%equal_laws p' q' E'%equal_laws. now rewrite E, E'. Qed.

  Lemma equal_scoped p q : equal p q -> forall k, scoped k p <-> scoped k q.
  Proof.
    induction 1; intro k; simpl; rewrite ?IHequal, ?IHequal1, ?IHequal2; try tauto.
    - now rewrite H.
    - split; auto using closed_scoped.
    - split; eauto using scoped_more, le_n_S, le_0_n.
  Qed.

  Lemma equal_closed p q : equal p q -> closed p -> closed q.
  Proof. intro E. apply (equal_scoped _ _ E). Qed.

  Create HintDb equal.
  Hint Resolve equal_same equal_input equal_act equal_output equal_locality equal_bang equal_par
    equal_sum : equal.

  Lemma equal_substitute s p q : equal p q -> forall k, equal (substitute k s p) (substitute k s q).
  Proof.
    induction 1; intro k; try solve [simpl; auto with equal].
    - now rewrite H.
    - now symmetry.
    - etransitivity; eauto.
    - rewrite !substitute_closed by trivial. now apply equal_listed.
    - rewrite !substitute_closed by trivial. now apply equal_bodies.
  Qed.

  Lemma equal_value s s' p : equal s s' -> forall k, equal (substitute k s p) (substitute k s' p).
  Proof. intro. induction p; intro k; simpl; auto with equal. now destruct (Nat.eqb _ _). Qed.

  Lemma equal_received a s s' p : equal s s' ->
    forall r, move p (Receive a s) r -> exists r', move p (Receive a s') r' /\ equal r r'.
  Proof.
    intro E. induction p; simpl; intros r M; cases; try discriminate.
    1: injection H as <- <-.
    all: try match goal with M : move ?p _ _, IH : forall _, move ?p _ _ -> _ |- _ =>
      apply IH in M as (? & ? & ?) end.
    all: eexists; split; [solve [eauto 7 using same] | unfold_targets; auto using equal_value with equal].
  Qed.

  (** [q] answers each move of [p]. *)
  Definition follows (p q : hop) : Prop :=
    forall l r, move p l r -> receives_closed l ->
      exists l' r', move q l' r' /\ alike equal l l' /\ equal r r'.

  Lemma alike_equal l : alike equal l l.
  Proof. destruct l; simpl; eauto with equal. Qed.

  Lemma follows_laws p q : p == q -> follows p q.
  Proof. intros E l r M _. rewrite E in M. eauto using alike_equal with equal. Qed.

  Lemma follows_chained p q r : follows p q -> follows q r -> follows p r.
  Proof.
    intros A B l p' M L. destruct (A _ _ M L) as (k & q' & M' & K & E).
    destruct (B _ _ M') as (j & r' & ? & J & ?); [destruct l; simpl in *; now cases|].
    exists j, r'. repeat split; [trivial | | eauto using equal_chained].
    destruct l; simpl in *; cases; simpl in *; cases; eauto using equal_chained.
  Qed.

  (** A communication is answered by one: first the message changes, and then what receives it. *)
  Lemma follows_dual p1 p2 q1 q2 k1 k2 r1 r2 :
    follows p1 q1 -> follows p2 q2 -> closed p1 -> closed p2 ->
    move p1 k1 r1 -> move p2 k2 r2 -> dual k1 k2 ->
    exists j1 j2 s1 s2, move q1 j1 s1 /\ move q2 j2 s2 /\ dual j1 j2 /\ equal r1 s1 /\ equal r2 s2.
  Proof.
    intros F1 F2 C1 C2 M1 M2 D. destruct (dual_closed _ _ _ _ _ _ M1 M2 D C1 C2) as [L1 L2].
    destruct (F1 _ _ M1 L1) as (j1 & s1 & N1 & A1 & E1), (F2 _ _ M2 L2) as (j2 & s2 & N2 & A2 & E2).
    destruct D; simpl in A1, A2; cases.
    3: eapply equal_received in N1 as (? & ? & ?); [|eassumption].
    4: eapply equal_received in N2 as (? & ? & ?); [|eassumption].
    all: do 4 eexists; split; [eassumption | split; [eassumption | eauto 6 using dual, equal_chained]].
  Qed.

  (** Answers the moves of the operands, and then looks for the same rule on the other side. *)
  Ltac by_operands :=
    intros l r M L; simpl in M; cases;
    try match goal with
      | D : dual ?k ?k', M : move ?p ?k _, M' : move ?p' ?k' _, F : follows ?p ?q, F' : follows ?p' ?q' |- _ =>
          edestruct (follows_dual p p' q q') as (? & ? & ? & ? & ? & ? & ? & ? & ?);
            [exact F | exact F' | assumption | assumption | exact M | exact M' | exact D | clear M M' D]
      | D : dual ?k ?k', M : move ?p ?k _, M' : move ?p ?k' _, F : follows ?p ?q |- _ =>
          edestruct (follows_dual p p q q) as (? & ? & ? & ? & ? & ? & ? & ? & ?);
            [exact F | exact F | assumption | assumption | exact M | exact M' | exact D | clear M M' D]
      | M : move ?p _ _, F : follows ?p _ |- _ => destruct (F _ _ M L) as (? & ? & ? & ? & ?); clear M
      end;
    do 2 eexists;
    (split; [solve [derive | simpl; eauto 7 using same] | split]);
    solve [ simpl; eauto | eexists; split; [reflexivity | now unfold_targets]
          | unfold_targets; auto using equal_substitute with equal ].

  Theorem equal_follows : (forall p q, pairs p q -> follows p q /\ follows q p) ->
    forall p q, equal p q -> closed p -> follows p q /\ follows q p.
  Proof.
    intro Pairs.
    assert (Both : forall p q, equal p q -> closed p -> closed q -> follows p q /\ follows q p);
      [|eauto using equal_closed].
    induction 1; simpl; intros Cp Cq; cases; auto.
    - split; now apply follows_laws.
    - tauto.
    - pose proof (equal_closed _ _ H Cp). intuition eauto using follows_chained.
    - clear H2. assert (forall s, closed s -> equal (substitute 0 s q) (substitute 0 s p))
        by auto using equal_turned. split; by_operands.
    - pose proof (equal_turned _ _ H). split; by_operands.
    - pose proof (equal_turned _ _ H). split; by_operands.
    - pose proof (equal_turned _ _ H). pose proof (equal_turned _ _ H0). split; by_operands.
    - pose proof (equal_turned _ _ H). destruct IHequal as [F G]; trivial.
      split; [clear G | clear F]; by_operands.
    - pose proof (equal_turned _ _ H). destruct IHequal as [F G]; trivial.
      split; [clear G | clear F]; by_operands.
    - pose proof (equal_turned _ _ H). pose proof (equal_turned _ _ H0).
      destruct IHequal1 as [F G], IHequal2 as [F' G']; trivial. split; [clear G G' | clear F F']; by_operands.
    - destruct IHequal1 as [F G], IHequal2 as [F' G']; trivial. split; [clear G G' | clear F F']; by_operands.
  Qed.

  Theorem equal_bisimilar : (forall p q, pairs p q -> follows p q /\ follows q p) ->
    forall p q, equal p q -> closed p -> normal_bisimilar Strongly p q.
  Proof.
    intros Pairs p0 q0 E0 C0. exists (fun p q => equal p q /\ closed p). split; auto. clear p0 q0 E0 C0.
    intros p q [E C]. split; [eauto using equal_turned, equal_closed|]. intros l p' M%transition_move.
    assert (A : receives_closed l -> exists k q', transition q k q' /\ alike equal l k /\ equal p' q' /\ closed p').
    { intro L. destruct (proj1 (equal_follows Pairs _ _ E C) _ _ M L) as (k & q' & N & A & E').
      apply move_transition in N as (j & q'' & ? & B & K). exists j, q''.
      repeat split; [trivial | | now rewrite <- K | eauto using move_closed].
      destruct l; simpl in A; cases; simpl in *; cases; eauto using equal_chained, equal_laws. }
    destruct l; [|intros m n _ ->|]; destruct A as (k & q' & T & A & ?); simpl; trivial;
      simpl in A; cases; eauto 8 using sent_closed.
  Qed.
End Base.
