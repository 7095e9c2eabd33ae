(** Proofs: splitting blocks, as Groote and Vaandrager do, never parts bisimilar states.

    Strong bisimilarity is the case in which no step is silent. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph Silent Table ProcessFacts.
Local Open Scope N_scope.

Section Refinement.
  Variables (quiet : bool) (g : graph).

  Definition hidden (s t : N) : Prop := quiet = true /\ silent g s t.

  Definition matches (R : N -> N -> Prop) : Prop :=
    forall s t, R s t ->
      (accepts g s -> exists t1, path hidden t t1 /\ R s t1 /\ accepts g t1) /\
      (forall a s', step g s a s' ->
         quiet = true /\ a = tau /\ R s' t \/
         exists t1 t2, path hidden t t1 /\ R s t1 /\ step g t1 a t2 /\ R s' t2).

  Variable colour : N -> N.

  Definition inert (s t : N) : Prop := hidden s t /\ colour s = colour t.

  (** Silent steps never leave a block and come back. *)
  Definition convex : Prop :=
    forall x y z, path hidden x y -> path hidden y z -> colour x = colour z -> colour x = colour y.

  Definition leads_to (seed : N -> Prop) (s : N) : Prop := exists t, path inert s t /\ seed t.

  Lemma inert_hidden s t : path inert s t -> path hidden s t /\ colour s = colour t.
  Proof. induction 1 as [|? ? ? [? ->] _ []]; eauto using path_nil, path_cons. Qed.

  Context (is_convex : convex).

  Lemma hidden_inert s t : path hidden s t -> colour s = colour t -> path inert s t.
  Proof.
    induction 1 as [|s t u H P IH]; intros E; [constructor|].
    assert (colour s = colour t) by (apply (is_convex s t u); eauto using path_cons, path_nil).
    apply (path_cons _ _ t); [split; trivial | apply IH; congruence].
  Qed.

  Lemma leads_back seed s t :
    path hidden s t -> colour s = colour t -> leads_to seed t -> leads_to seed s.
  Proof. intros P E (u & ? & ?). exists u. eauto using @path_trans, hidden_inert. Qed.

  Variable R : N -> N -> Prop.
  Context (R_matches : matches R) (R_colour : forall s t, R s t -> colour s = colour t).

  Lemma matches_path s s' : path hidden s s' ->
    forall t, R s t -> exists t', path hidden t t' /\ R s' t'.
  Proof.
    induction 1 as [|s x y [Q St] _ IH]; intros t H; [eauto using path_nil|].
    destruct (proj2 (R_matches _ _ H) _ _ St) as [(_ & _ & ?)|(t1 & t2 & P & _ & St' & H')]; auto.
    destruct (IH _ H') as (v & ? & ?). exists v. split; trivial.
    apply (path_trans _ _ _ _ P), (path_cons _ _ t2); [split|]; trivial.
  Qed.

  Lemma leads_invariant (seed : N -> Prop) :
    (forall s t, R s t -> seed s -> exists t1, path hidden t t1 /\ R s t1 /\ seed t1) ->
    forall s t, R s t -> leads_to seed s -> leads_to seed t.
  Proof.
    intros answer s t H (s' & [P E]%inert_hidden & S).
    destruct (matches_path _ _ P _ H) as (t' & P' & H'), (answer _ _ H' S) as (t1 & ? & H1 & ?).
    exists t1. split; trivial. apply hidden_inert; [eapply path_trans; eassumption|].
    apply R_colour in H, H1. congruence.
  Qed.

  Lemma accepts_invariant s t : R s t -> leads_to (accepts g) s -> leads_to (accepts g) t.
  Proof. apply leads_invariant. intros x y H. apply (R_matches _ _ H). Qed.

  (** A step by [a] into the block [b], unless that step is inert. *)
  Definition enters (a : action) (b s : N) : Prop :=
    (exists t, step g s a t /\ colour t = b) /\ ~ (quiet = true /\ a = tau /\ colour s = b).

  Lemma enters_invariant a b s t : R s t -> leads_to (enters a b) s -> leads_to (enters a b) t.
  Proof.
    apply leads_invariant. intros x y H [(x' & St & <-) V].
    destruct (proj2 (R_matches _ _ H) _ _ St) as [(? & ? & H')|(t1 & t2 & P & H1 & St' & H2)].
    - destruct V. apply R_colour in H, H'. repeat split; congruence.
    - exists t1. unfold enters. rewrite <- (R_colour _ _ H1), (R_colour _ _ H2) in *. eauto 7.
  Qed.

  Variable height : N -> N.

  (** Every silent cycle has such a state. *)
  Definition climbs (s : N) : Prop := exists t, hidden s t /\ height s <= height t.

  Lemma climbs_invariant :
    quiet = true -> keeps_divergence g g R ->
    (forall s, leads_to climbs s -> exists t, inert s t /\ leads_to climbs t) ->
    forall t s, R s t -> leads_to climbs s -> ~ ~ leads_to climbs t.
  Proof.
    intros Q K goes_on t. induction t as [t IH] using (by_rank height). intros s H X not.
    assert (lower : forall x y, path hidden t x -> hidden x y -> colour t = colour y ->
                                height y < height t /\ ~ leads_to climbs y).
    { intros x y P St E. pose proof (path_snoc _ _ _ _ P St) as P'.
      split; [|intros L; apply not, (leads_back _ _ y); trivial].
      clear IH H. induction P as [x|t u x St' P IH].
      - apply N.lt_nge. intros L. apply not. exists x. split; [constructor | exists y; auto].
      - assert (E' : colour t = colour u).
        { apply (is_convex t u y); eauto using path_cons, path_nil, @path_snoc. }
        apply (N.lt_trans _ (height u)).
        + apply IH; eauto using @path_snoc; [|congruence].
          intros L. apply not, (leads_back _ _ u); eauto using path_cons, path_nil.
        + apply N.lt_nge. intros L. apply not. exists t. split; [constructor | exists u; auto]. }
    destruct (K s t H) as (D & Dt & On).
    - exists (fun x => R x t /\ leads_to climbs x). split; auto.
      intros x [Hx (y & [[_ St] E] & Y)%goes_on]. exists y.
      destruct (proj2 (R_matches _ _ Hx) _ _ St) as [(_ & _ & ?)|(t1 & t2 & P & _ & St' & H2)];
        auto.
      destruct (lower t1 t2 P (conj Q St')) as [L N]; [apply R_colour in Hx, H2; congruence|].
      destruct (IH t2 L y H2 Y N).
    - destruct (On t Dt) as (u & [St H'] & _).
      destruct (lower t u (path_nil _ _) (conj Q St)) as [L N];
        [apply R_colour in H, H'; congruence|].
      exact (IH u L s H' X N).
  Qed.
End Refinement.

Lemma split_convex quiet g colour colour' (X : N -> Prop) :
  convex quiet g colour ->
  (forall s t, path (hidden quiet g) s t -> colour s = colour t -> X t -> X s) ->
  (forall s t, colour' s = colour' t <-> colour s = colour t /\ (X s <-> X t)) ->
  convex quiet g colour'.
Proof.
  intros C back split x y z P P' [E Same]%split. pose proof (C _ _ _ P P' E) as E'. apply split.
  split; trivial. split; [|apply back; assumption].
  intros L%Same. revert L. apply back; trivial. congruence.
Qed.

Lemma strong_matches (g : graph) R : simulation g g R -> matches false g R.
Proof.
  intros S s t H. destruct (S _ _ H) as [A M]. split; [eauto using path_nil|].
  intros a s' (u & ? & ?)%M. right. exists t, u. auto using path_nil.
Qed.

Lemma branching_matches (g : graph) R : branching_simulation g g R -> matches true g R.
Proof.
  assert (W : forall s t, path (silent g) s t -> path (hidden true g) s t).
  { intros s t. apply path_weaken. split; trivial. }
  intros S s t [A M]%S. split.
  - intros (u & ? & ?)%A. eauto.
  - intros a s' [|(u & v & ? & ?)]%M; eauto 6.
Qed.
