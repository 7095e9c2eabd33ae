(** Proofs: the steps of each operator; the two interpretations are bisimilar. *)

From Bisimcert Require Import Expression ProcessFacts.
Local Open Scope expression_scope.

Lemma transition_cases join e a x :
  transition join e a x <->
  match e with
  | Zero | One => False
  | Act b => a = b /\ x = One
  | e + f => transition join e a x \/ transition join f a x
  | e · f => (exists e', transition join e a e' /\ x = join e' f) \/
             terminates e = true /\ transition join f a x
  | Star e => exists e', transition join e a e' /\ x = join e' (Star e)
  end.
Proof.
  split; [destruct 1; eauto|]. destruct e; try tauto.
  - intros [-> ->]. constructor.
  - intros [|]; auto using transition.
  - intros [(? & ? & ->)|[]]; auto using transition.
  - intros (? & ? & ->). auto using transition.
Qed.

(** Takes apart every step of a compound expression among the hypotheses. *)
Ltac invert_steps :=
  repeat match goal with
  | H : transition _ ?e _ _ |- _ =>
      lazymatch e with
      | Zero => idtac | One => idtac | Act _ => idtac
      | _ + _ => idtac | _ · _ => idtac | Star _ => idtac
      end; apply transition_cases in H
  | H : False |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  end; subst.

Definition trim (e f : expression) : expression := if normed e then e · f else e.

Lemma terminates_normed e : terminates e = true -> normed e = true.
Proof. induction e; simpl; rewrite ?orb_true_iff, ?andb_true_iff; tauto. Qed.

Lemma unnormed_goes_on e : normed e = false -> terminates e = false.
Proof. pose proof (terminates_normed e). destruct (terminates e); trivial. rewrite H; auto. Qed.

Lemma normed_trim e f : normed (trim e f) = normed e && normed f.
Proof. unfold trim. destruct (normed e) eqn:E; simpl; rewrite E; reflexivity. Qed.

Lemma step_normed e a x : transition trim e a x -> normed x = true -> normed e = true.
Proof.
  induction 1; simpl; rewrite ?normed_trim, ?orb_true_iff, ?andb_true_iff;
    auto using terminates_normed; tauto.
Qed.

Lemma step_unnormed e a x : transition trim e a x -> normed e = false -> normed x = false.
Proof.
  intros H U. destruct (normed x) eqn:E; trivial. rewrite (step_normed _ _ _ H E) in U. trivial.
Qed.

(** The second is the first without some factors that are never reached. *)
Inductive trimmed : expression -> expression -> Prop :=
| trimmed_refl e : trimmed e e
| trimmed_keep e x f : trimmed e x -> trimmed (e · f) (x · f)
| trimmed_drop e x f : trimmed e x -> normed x = false -> trimmed (e · f) x.

Lemma trimmed_trim e x f : trimmed e x -> trimmed (e · f) (trim x f).
Proof. unfold trim. destruct (normed x) eqn:E; auto using trimmed. Qed.

Lemma trimmed_terminates e x : trimmed e x -> terminates e = terminates x.
Proof.
  induction 1 as [| |e x f _ IH U]; simpl; try congruence. rewrite IH, (unnormed_goes_on _ U).
  trivial.
Qed.

Lemma trimmed_forth e x a : trimmed e x ->
  forall e', transition Product e a e' -> exists x', transition trim x a x' /\ trimmed e' x'.
Proof.
  assert (same : forall e e', transition Product e a e' ->
                              exists x', transition trim e a x' /\ trimmed e' x').
  { induction 1; invert_steps; eauto using transition, trimmed_refl, trimmed_trim. }
  induction 1 as [|e x f T IH|e x f T IH U]; auto; intros e' St;
    apply transition_cases in St as [(e1 & (x1 & St & T')%IH & ->)|[E St]].
  - eauto using transition, trimmed_trim.
  - rewrite (trimmed_terminates _ _ T) in E. apply same in St as (? & ? & ?).
    eauto using transition.
  - eauto using trimmed_drop, step_unnormed.
  - rewrite (trimmed_terminates _ _ T), (unnormed_goes_on _ U) in E. discriminate.
Qed.

Lemma trimmed_back e x a : trimmed e x ->
  forall x', transition trim x a x' -> exists e', transition Product e a e' /\ trimmed e' x'.
Proof.
  assert (same : forall e x', transition trim e a x' ->
                              exists e', transition Product e a e' /\ trimmed e' x').
  { induction 1; invert_steps; eauto using transition, trimmed_refl, trimmed_trim. }
  induction 1 as [|e x f T IH|e x f T IH U]; auto; intros x' St.
  - apply transition_cases in St as [(x1 & (e1 & St & T')%IH & ->)|[E (? & ? & ?)%same]].
    + eauto using transition, trimmed_trim.
    + rewrite <- (trimmed_terminates _ _ T) in E. eauto using transition.
  - destruct (IH _ St) as (e1 & ? & ?). eauto 6 using transition, trimmed_drop, step_unnormed.
Qed.

Theorem compact_bisimilar e : bisimilar (compact_interpretation e) (interpretation e).
Proof.
  apply bisimilar_sym. exists trimmed. split; [|constructor].
  split; intros s t T; simpl; rewrite (trimmed_terminates _ _ T); (split; [trivial|]); intros a.
  - apply (trimmed_forth _ _ a T).
  - apply (trimmed_back _ _ a T).
Qed.
