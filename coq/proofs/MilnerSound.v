(** Proofs: what Milner's system derives is bisimilar, since derivability is a bisimulation. *)

From Bisimcert Require Import Milner ProcessFacts ExpressionFacts.
Local Open Scope expression_scope.

Create HintDb steps.

Section Soundness.
  Variable S : system.
  Context (for_processes : S <> Salomaa).

  Definition answers (e f : expression) : Prop :=
    forall a e', transition Product e a e' ->
                 exists f', transition Product f a f' /\ derivable S e' f'.

  Definition alike (e f : expression) : Prop :=
    terminates e = terminates f /\ answers e f /\ answers f e.

  Local Hint Constructors transition law : steps.
  Local Hint Resolve by_law by_refl in_product in_star : steps.

  Lemma law_back e f : law f e -> derivable S e f.
  Proof. auto using by_sym, by_law. Qed.

  Local Hint Resolve law_back : steps.

  Lemma law_alike e f : law e f -> alike e f.
  Proof.
    intros L. split; [destruct L; simpl; repeat destruct (terminates _); reflexivity|].
    destruct L; split; intros a x H; invert_steps; simpl in *; try discriminate;
      rewrite ?andb_true_iff, ?orb_true_iff in *; invert_steps; eauto 7 with steps;
      eexists; (split; [|apply by_refl]); apply by_second; trivial; simpl;
      rewrite ?andb_true_iff, ?orb_true_iff; auto.
  Qed.

  Lemma parallel_alike (paired : expression -> expression -> Prop) X Y :
    (forall x y, paired x y -> derivable S x y) -> parallel paired X Y -> alike X Y.
  Proof.
    intros P. induction 1 as [| |a x y D%P|X Y X' Y' _ (T & F & B) _ (T' & F' & B')];
      (split; [simpl; congruence|]); split; intros b z H; invert_steps; try discriminate.
    1, 2: eauto 6 using by_sym with steps.
    all: apply F in H || apply F' in H || apply B in H || apply B' in H;
      invert_steps; eauto with steps.
  Qed.

  Lemma alike_sym e f : alike e f -> alike f e.
  Proof. intros (? & ? & ?). repeat split; auto. Qed.

  Lemma alike_trans e f g : alike e f -> alike f g -> alike e g.
  Proof.
    assert (A : forall e f g, answers e f -> answers f g -> answers e g).
    { intros x y z F G a x' (y' & (z' & ? & ?)%G & ?)%F. eauto using by_trans. }
    intros (? & ? & ?) (? & ? & ?). split; [congruence | eauto].
  Qed.

  Lemma sum_answers e e' f f' : answers e e' -> answers f f' -> answers (e + f) (e' + f').
  Proof.
    intros E F a x [(? & ? & ?)%E|(? & ? & ?)%F]%transition_cases; eauto with steps.
  Qed.

  Lemma product_answers e e' f f' :
    terminates e = terminates e' -> derivable S f f' -> answers e e' -> answers f f' ->
    answers (e · f) (e' · f').
  Proof.
    intros T D E F a x [(y & (? & ? & ?)%E & ->)|[H (? & ? & ?)%F]]%transition_cases;
      [|rewrite T in H]; eauto with steps.
  Qed.

  Lemma star_answers e f : derivable S e f -> answers e f -> answers (Star e) (Star f).
  Proof. intros D E a x (y & (? & ? & ?)%E & ->)%transition_cases. eauto 6 with steps. Qed.

  (** With [e] equal to [Star f · g], the one side of the premise is like the conclusion's. *)
  Lemma rsp_alike e f g :
    terminates f = false -> derivable S e (Star f · g) -> alike (f · e + g) (Star f · g).
  Proof.
    intros T D. assert (R : forall x, derivable S (x · e) (x · Star f · g)).
    { intros x. apply (by_trans _ _ (x · (Star f · g))); auto with steps. }
    split; [simpl; rewrite T; reflexivity|].
    split; intros a x H; invert_steps; try congruence; eauto 6 using by_sym with steps.
  Qed.

  Lemma derivable_alike e f : derivable S e f -> alike e f.
  Proof.
    induction 1 as [| |e| | |e e' f f' _ (T & F & B) _ (T' & F' & B')
                    |e e' f f' _ (T & F & B) D (T' & F' & B')|e f D (_ & F & B)|e f g M T D IH
                    |I variables x X y Y i U DX AX DY AY P V].
    - apply law_alike. assumption.
    - contradiction.
    - repeat split; intros a x H; eauto using by_refl.
    - apply alike_sym. assumption.
    - eapply alike_trans; eassumption.
    - split; [simpl; congruence | auto using sum_answers].
    - split; [simpl; congruence | split; apply product_answers; auto using by_sym].
    - split; [trivial | auto using star_answers, by_sym].
    - apply (alike_trans _ _ _ IH), rsp_alike, by_rsp; trivial.
    - apply (alike_trans _ _ _ (AX i V)), (alike_trans _ (Y i)); [|apply alike_sym; auto].
      apply parallel_alike with (2 := P i V). intros ? ? (k & K & -> & ->).
      apply (by_usp S I variables x X y Y); trivial.
  Qed.

  Theorem sound_for_processes e f :
    derivable S e f -> bisimilar (interpretation e) (interpretation f).
  Proof.
    exists (derivable S). split; trivial. split; intros s t (T & F & B)%derivable_alike; simpl.
    - split; [congruence | exact F].
    - split; [congruence|]. intros a x (y & ? & ?%by_sym)%B. eauto.
  Qed.
End Soundness.

Theorem Mil_sound {e f} : derivable Mil e f -> bisimilar (interpretation e) (interpretation f).
Proof. apply sound_for_processes. discriminate. Qed.

Theorem MilMinus_sound {e f} :
  derivable MilMinus e f -> bisimilar (interpretation e) (interpretation f).
Proof. apply sound_for_processes. discriminate. Qed.

Theorem MilUsp_sound {e f} :
  derivable MilUsp e f -> bisimilar (interpretation e) (interpretation f).
Proof. apply sound_for_processes. discriminate. Qed.
