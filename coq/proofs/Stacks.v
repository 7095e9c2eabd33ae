(** Proofs: the steps of an expression, found by a machine on stacks of its subterms.

    A state [(e · f1) · f2] has nothing in common with [(e' · f1) · f2] as a term. As the stack
    [e · (f1 · (f2 · One))] it has, so stacks fill a table of linear size. *)

From Bisimcert Require Import Expression ProcessFacts ExpressionFacts.
Local Open Scope expression_scope.

Fixpoint plug (join : expression -> expression -> expression) (e K : expression) : expression :=
  match K with f · K => plug join (join e f) K | _ => e end.

(** The expression that a stack stands for. *)
Definition whole (K : expression) : expression :=
  match K with e · K => plug Product e K | _ => One end.

Fixpoint ends (K : expression) : bool :=
  match K with e · K => terminates e && ends K | _ => true end.

Lemma whole_terminates K : terminates (whole K) = ends K.
Proof.
  destruct K as [| | | |e K|]; trivial. simpl. revert e.
  induction K; intros e; simpl; rewrite ?andb_true_r; trivial. rewrite IHK2, andb_assoc. trivial.
Qed.

Fixpoint is_stack (K : expression) : bool :=
  match K with One => true | _ · K => is_stack K | _ => false end.

(** An expression has just one stack of this form. *)
Definition normal (K : expression) : Prop :=
  match K with _ · _ · _ => False | _ · K => is_stack K = true | _ => False end.

Fixpoint unwound (e K : expression) : expression :=
  match e with e · f => unwound e (f · K) | _ => e · K end.

Lemma normal_unwound K : normal K -> unwound (whole K) One = K.
Proof.
  assert (H : forall K e, is_stack K = true -> unwound (plug Product e K) One = unwound e K).
  { intros L. induction L; try discriminate; trivial. intros e S. apply (IHL2 (e · L1) S). }
  destruct K as [| | | |[] K|]; simpl; try tauto; intros S; rewrite (H _ _ S); trivial.
Qed.

Section Machine.
  Variable compact : bool.

  Definition join : expression -> expression -> expression := if compact then trim else Product.

  Definition semantics (e : expression) : process :=
    {| start := e; step := transition join; accepts := fun e => terminates e = true |}.

  Fixpoint goes (K : expression) (a : action) (x : expression) : Prop :=
    match K with
    | e · K => (exists e', transition join e a e' /\ x = plug join e' K) \/
               terminates e = true /\ goes K a x
    | _ => False
    end.

  Lemma goes_assoc e f K a x : goes (e · f · K) a x <-> goes (e · (f · K)) a x.
  Proof.
    simpl. rewrite andb_true_iff. split; intros H; invert_steps; eauto 6 using transition.
  Qed.

  Lemma whole_goes K a x : transition join (whole K) a x <-> goes K a x.
  Proof.
    destruct K as [| | | |e K|]; try apply (transition_cases join One). cbn [whole]. revert e.
    induction K; intros e; try (simpl; split; [eauto | intros H; invert_steps; trivial]; fail).
    cbn [plug]. rewrite IHK2. apply goes_assoc.
  Qed.

  (** The compact interpretation forgets what lies under such a factor. *)
  Definition blocks (f : expression) : bool := compact && negb (normed f).

  Definition push (f K : expression) : expression := f · (if blocks f then One else K).

  Lemma plug_unnormed e K : normed e = false -> plug trim e K = e.
  Proof. intros U. induction K; trivial. simpl. unfold trim at 2. rewrite U. trivial. Qed.

  Lemma blocks_true f : blocks f = true -> join = trim /\ normed f = false.
  Proof. intros [C U%negb_true_iff]%andb_prop. unfold join. rewrite C. auto. Qed.

  Lemma plug_push e f K : plug join e (push f K) = plug join (join e f) K.
  Proof.
    unfold push. destruct (blocks f) eqn:B; trivial. apply blocks_true in B as [-> U].
    symmetry. apply (plug_unnormed (trim e f)). rewrite normed_trim, U. apply andb_false_r.
  Qed.

  Lemma goes_push f K a x : goes (push f K) a x -> goes (f · K) a x.
  Proof.
    unfold push. destruct (blocks f) eqn:B; trivial. apply blocks_true in B as [J U].
    simpl. rewrite J. intros [(e' & St & ->)|[_ []]]. left. exists e'.
    rewrite plug_unnormed; eauto using step_unnormed.
  Qed.

  (** The stacks that the machine goes on to, without a step. *)
  Definition unfoldings (K : expression) : list expression :=
    match K with
    | One · K => [K]
    | (e + f) · K => [e · K; f · K]
    | e · f · K => e · push f K :: if terminates e then [f · K] else []
    | Star e · K => [e · push (Star e) K; K]
    | _ => []
    end.

  Definition unfolds (K L : expression) : Prop := In L (unfoldings K).

  Lemma unfolds_goes K L a x : unfolds K L -> goes L a x -> goes K a x.
  Proof.
    destruct K as [| | | |[| | |e f|e f|e] K|]; unfold unfolds; cbn [unfoldings In]; try tauto.
    - intros [<-|[]]. simpl. auto.
    - intros [<-|[<-|[]]] H; simpl in *; rewrite orb_true_iff; invert_steps; eauto using transition.
    - rewrite goes_assoc. intros [<-|I] H.
      + destruct H as [(e' & ? & ->)|[? ?%goes_push]]; [left | right; auto].
        rewrite plug_push. eauto.
      + destruct (terminates e) eqn:E; [destruct I as [<-|[]] | destruct I]. right. auto.
    - intros [<-|[<-|[]]] H; [|right; auto].
      destruct H as [(e' & ? & ->)|[_ ?%goes_push]]; trivial.
      left. rewrite plug_push. eauto using transition.
  Qed.

  Ltac unfold_to L := apply (path_cons _ _ L); [unfold unfolds; simpl; auto|].

  Lemma unfolds_past e : terminates e = true -> forall K, path unfolds (e · K) K.
  Proof.
    induction e as [| | |e IH f IH'|e _ f IH|e _]; simpl; try discriminate; intros H K.
    - unfold_to K. constructor.
    - apply orb_prop in H as [H|H]; [unfold_to (e · K) | unfold_to (f · K)]; auto.
    - apply andb_prop in H as [H H']. unfold_to (f · K); auto. rewrite H. simpl. auto.
    - unfold_to K. constructor.
  Qed.

  Lemma unfolds_step e a e' : transition join e a e' ->
    forall K, exists L, path unfolds (e · K) (Act a · L) /\ plug join e' K = plug join One L.
  Proof.
    induction 1 as [|e f a x _ IH|e f a x _ IH|e f a x _ IH|e f a x E _ IH|e a x _ IH]; intros K.
    - eauto using path_nil.
    - destruct (IH K) as (L & P & Q). exists L. split; trivial. unfold_to (e · K). trivial.
    - destruct (IH K) as (L & P & Q). exists L. split; trivial. unfold_to (f · K). trivial.
    - destruct (IH (push f K)) as (L & P & Q). exists L. rewrite <- plug_push. split; trivial.
      unfold_to (e · push f K). trivial.
    - destruct (IH K) as (L & P & Q). exists L. split; trivial. unfold_to (f · K); trivial.
      rewrite E. simpl. auto.
    - destruct (IH (push (Star e) K)) as (L & P & Q). exists L. rewrite <- plug_push.
      split; trivial. unfold_to (e · push (Star e) K). trivial.
  Qed.

  Theorem machine_steps K a x :
    transition join (whole K) a x <-> exists L, path unfolds K (Act a · L) /\ x = plug join One L.
  Proof.
    rewrite whole_goes. split.
    - induction K as [| | | |e _ K IH|]; simpl; try tauto.
      intros [(e' & St & ->)|[E (L & P & ->)%IH]]; [apply unfolds_step, St|].
      eauto using @path_trans, unfolds_past.
    - intros (L & P & ->). remember (Act a · L) as M. induction P; [|eauto using unfolds_goes].
      subst. left. eauto using transition.
  Qed.

  Definition is_one (e : expression) : bool := match e with One => true | _ => false end.

  (** Nothing lies under a factor that blocks. *)
  Fixpoint tidy (K : expression) : bool :=
    match K with f · K => if blocks f then is_one K else tidy K | _ => true end.

  Lemma tidy_plug K : tidy K = true -> plug join One K = whole (One · K).
  Proof.
    simpl. assert (B : blocks One = false) by apply andb_false_r. revert B. generalize One.
    induction K as [| | | |f _ K IH|]; trivial. intros e B. simpl.
    replace (join e f) with (e · f)
      by (revert B; unfold blocks, join, trim; destruct compact, (normed e); easy).
    destruct (blocks f) eqn:F; [destruct K; easy|]. apply IH.
    revert B F. unfold blocks. simpl. destruct compact, (normed e), (normed f); trivial.
  Qed.
End Machine.
