(** Proofs: what Salomaa's system derives accepts the same words. *)

From Coq Require Import Lia Wf_nat.
From Bisimcert Require Import Milner Language ExpressionFacts MilnerSound LanguageCheck.
Local Open Scope expression_scope.

Fixpoint word (e : expression) (w : list action) : Prop :=
  match w with
  | [] => terminates e = true
  | a :: w => exists e', transition Product e a e' /\ word e' w
  end.

Lemma word_spells r w : forall e, spells (interpretation r) e w <-> word e w.
Proof.
  intros e. split; [induction 1; simpl; eauto|]. revert e.
  induction w; simpl; [constructor; trivial|]. intros e (x & ? & ?).
  eauto using (spells_cons (interpretation r)).
Qed.

Lemma word_zero w : ~ word Zero w.
Proof. destruct w; simpl; [discriminate|]. intros H. invert_steps. Qed.

Lemma word_sum e f w : word (e + f) w <-> word e w \/ word f w.
Proof.
  destruct w; simpl; [apply orb_true_iff|]. split; intros H; invert_steps; eauto using transition.
Qed.

Lemma word_product f w :
  forall e, word (e · f) w <-> exists u v, w = u ++ v /\ word e u /\ word f v.
Proof.
  induction w as [|a w IH]; intros e; split.
  - intros H%andb_prop. exists [], []. auto.
  - intros ([] & [] & [=] & H). apply andb_true_iff, H.
  - intros (x & [(e' & St & ->)|[T St]]%transition_cases & W).
    + apply IH in W as (u & v & -> & ? & ?). exists (a :: u), v. simpl. eauto 6.
    + exists [], (a :: w). simpl. eauto 6.
  - intros ([|b u] & v & E & U & V); simpl in E.
    + subst v. destruct V as (x & ? & ?). exists x. auto using transition.
    + injection E as <- ->. destruct U as (x & ? & ?). exists (x · f). rewrite IH.
      eauto 7 using transition.
Qed.

Lemma word_star e a w :
  word (Star e) (a :: w) <-> exists u v, w = u ++ v /\ word e (a :: u) /\ word (Star e) v.
Proof.
  split.
  - intros (x & (e' & St & ->)%transition_cases & (u & v & ? & ? & ?)%word_product). simpl. eauto 7.
  - intros (u & v & ? & (x & ? & ?) & ?). exists (x · Star e). rewrite word_product.
    eauto 7 using transition.
Qed.

Lemma by_length (P : list action -> Prop) :
  (forall w, (forall a u v, w = a :: u ++ v -> P v) -> P w) -> forall w, P w.
Proof.
  intros H w. induction w as [w IH] using (induction_ltof1 _ (@length action)). apply H.
  intros a u v ->. apply IH. unfold ltof. clear. induction u; simpl in *; lia.
Qed.

Definition equal (e f : expression) : Prop := forall w, word e w <-> word f w.

Lemma law_equal e f : law e f -> equal e f.
Proof.
  intros L%(by_law Mil)%Mil_sound%bisimilar_same_words w.
  rewrite <- (word_spells e), <- (word_spells f w f). apply L.
Qed.

Lemma star_included e f :
  (forall w, word e w -> word f w) -> forall w, word (Star e) w -> word (Star f) w.
Proof.
  intros H w. induction w as [[|a w] IH] using by_length; trivial. rewrite !word_star.
  intros (u & v & -> & ? & ?). exists u, v. eauto.
Qed.

(** Arden's rule: two solutions of a guarded equation have the same words. *)
Lemma solutions_included f g x y : terminates f = false ->
  equal x (f · x + g) -> equal y (f · y + g) -> forall w, word x w -> word y w.
Proof.
  intros T X Y w. induction w as [w IH] using by_length.
  rewrite (X w), (Y w), !word_sum, !word_product. intros [([|a u] & v & E & U & V)|]; auto.
  - simpl in U. congruence.
  - left. exists (a :: u), v. eauto.
Qed.

Lemma star_solves f g : equal (Star f · g) (f · (Star f · g) + g).
Proof.
  assert (D : derivable Mil (Star f · g) (f · (Star f · g) + g)).
  { eapply by_trans; [apply in_product; [apply by_law, star_unfold | apply by_refl]|].
    eapply by_trans; [apply by_law, right_dist|]. eapply by_trans; [apply by_law, sum_comm|].
    apply in_sum; apply by_law; constructor. }
  intros w. pose proof (bisimilar_same_words (Mil_sound D) w) as E. rewrite !word_spells in E.
  exact E.
Qed.

Lemma derivable_equal e f : derivable Salomaa e f -> equal e f.
Proof.
  induction 1 as [|e f _ []| | | |e e' f f' _ E _ F|e e' f f' _ E _ F|e f _ E|e f g _ T _ E|];
    try discriminate; intros w.
  - apply law_equal. assumption.
  - rewrite word_sum, !word_product. split.
    + intros (u & v & ? & ? & [|]%word_sum); eauto 7.
    + intros [(u & v & ? & ? & ?)|(u & v & ? & ? & ?)]; exists u, v; rewrite word_sum; auto.
  - rewrite word_product. split; [intros (u & v & _ & _ & []%word_zero) | intros []%word_zero].
  - reflexivity.
  - symmetry. auto.
  - etransitivity; eauto.
  - rewrite !word_sum, (E w), (F w). reflexivity.
  - rewrite !word_product. split; intros (u & v & ? & ?%E & ?%F); eauto.
  - split; apply star_included; intros v; apply E.
  - split; apply (solutions_included f g); auto using star_solves.
Qed.

Theorem Salomaa_sound {e f} :
  derivable Salomaa e f -> same_words (interpretation e) (interpretation f).
Proof. intros D w. rewrite !word_spells. apply derivable_equal, D. Qed.
