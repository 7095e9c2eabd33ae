(** Proofs: paths; bisimilarity and isomorphism are equivalences, and renaming keeps them. *)

From Bisimcert Require Import Process.

Lemma path_trans {S} (r : S -> S -> Prop) s t u : path r s t -> path r t u -> path r s u.
Proof. induction 1; eauto using path_cons. Qed.

Lemma path_snoc {S} (r : S -> S -> Prop) s t u : path r s t -> r t u -> path r s u.
Proof. eauto using path_trans, path_cons, path_nil. Qed.

Lemma path_weaken {S} (r r' : S -> S -> Prop) s t :
  (forall x y, r x y -> r' x y) -> path r s t -> path r' s t.
Proof. induction 2; eauto using path_cons, path_nil. Qed.

Lemma path_invariant {S} (r : S -> S -> Prop) (P : S -> Prop) s t :
  (forall x y, P x -> r x y -> P y) -> path r s t -> P s -> P t.
Proof. induction 2; eauto. Qed.

Lemma path_reverse {S} (r : S -> S -> Prop) s t : path r s t -> path (converse r) t s.
Proof. induction 1; eauto using path_nil, path_snoc. Qed.

Lemma reachable_step g s a t : reachable g s -> step g s a t -> reachable g t.
Proof. intros. eapply path_snoc; eauto. Qed.

Lemma bisimulation_converse g h R : bisimulation g h R -> bisimulation h g (converse R).
Proof. intros [H1 H2]. split; assumption. Qed.

Lemma bisimulation_eq g : bisimulation g g eq.
Proof. split; unfold converse; intros s t E; subst; eauto. Qed.

Definition compose {S T U} (R : S -> T -> Prop) (R' : T -> U -> Prop) : S -> U -> Prop :=
  fun s u => exists t, R s t /\ R' t u.

Lemma bisimulation_compose g h k R R' :
  bisimulation g h R -> bisimulation h k R' -> bisimulation g k (compose R R').
Proof.
  intros [F B] [F' B']. split.
  - intros s u (t & H & H'). destruct (F _ _ H) as [A M], (F' _ _ H') as [A' M']. split; auto.
    intros a s' St. destruct (M _ _ St) as (t' & St' & ?), (M' _ _ St') as (u' & ? & ?).
    exists u'. split; [|exists t']; auto.
  - intros u s (t & H & H'). destruct (B _ _ H) as [A M], (B' _ _ H') as [A' M']. split; auto.
    intros a u' St. destruct (M' _ _ St) as (t' & St' & ?), (M _ _ St') as (s' & ? & ?).
    exists s'. split; [|exists t']; auto.
Qed.

Lemma one_to_one_converse {S T} (R : S -> T -> Prop) : one_to_one R -> one_to_one (converse R).
Proof. intros O t s t' s' H H'. symmetry. apply O; assumption. Qed.

Lemma simulation_reachable g h R :
  simulation g h R -> R (start g) (start h) -> forall s, reachable g s -> exists t, R s t.
Proof.
  intros S H s P. apply (path_invariant _ (fun s => exists t, R s t) _ _) with (2 := P); eauto.
  intros x y [t Hx] [a (u & _ & ?)%(S _ _ Hx)]. eauto.
Qed.

Lemma isomorphic_reachable g h : isomorphic g h ->
  exists R, bisimulation g h R /\ R (start g) (start h) /\ one_to_one R /\
            forall s t, R s t -> reachable g s /\ reachable h t.
Proof.
  intros (R & [F B] & S & O). exists (fun s t => R s t /\ reachable g s /\ reachable h t).
  split; [|split; [|split]]; [|repeat split; trivial; constructor| |tauto].
  - split; intros s t (H & ? & ?); [destruct (F _ _ H) as [A M] | destruct (B _ _ H) as [A M]];
      (split; [exact A|]); intros a x St; destruct (M _ _ St) as (y & ? & ?); exists y;
      repeat split; eauto using reachable_step.
  - intros s t s' t' [H _] [H' _]. apply O; assumption.
Qed.

Lemma isomorphic_refl g : isomorphic g g.
Proof. exists eq. repeat split; try apply bisimulation_eq; congruence. Qed.

Lemma isomorphic_sym {g h} : isomorphic g h -> isomorphic h g.
Proof.
  intros (R & B & S & O). exists (converse R). split; [apply bisimulation_converse, B|].
  split; [exact S | apply one_to_one_converse, O].
Qed.

Lemma isomorphic_trans {g h k} : isomorphic g h -> isomorphic h k -> isomorphic g k.
Proof.
  intros (R & B & S & O) (R' & B' & S' & O'). exists (compose R R').
  split; [apply bisimulation_compose; assumption|]. split; [eexists; eauto|].
  intros s u s' u' (t & H1 & H2) (t' & H1' & H2').
  rewrite (O _ _ _ _ H1 H1'). apply O'; assumption.
Qed.

Lemma isomorphic_bisimilar {g h} : isomorphic g h -> bisimilar g h.
Proof. intros (R & B & S & _). exists R. auto. Qed.

Lemma bisimilar_refl g : bisimilar g g.
Proof. apply isomorphic_bisimilar, isomorphic_refl. Qed.

Lemma bisimilar_sym {g h} : bisimilar g h -> bisimilar h g.
Proof. intros (R & B & S). exists (converse R). auto using bisimulation_converse. Qed.

Lemma bisimilar_trans {g h k} : bisimilar g h -> bisimilar h k -> bisimilar g k.
Proof.
  intros (R & B & S) (R' & B' & S'). exists (compose R R').
  split; [apply bisimulation_compose; assumption | eexists; eauto].
Qed.

Lemma bisimulation_rename names g h R :
  bisimulation g h R -> bisimulation (rename names g) (rename names h) R.
Proof.
  assert (half : forall g h R, simulation g h R -> simulation (rename names g) (rename names h) R).
  { intros p q Q H s t HQ. destruct (H _ _ HQ) as [A M]. split; [exact A|].
    intros b s' (a & St & ->). destruct (M _ _ St) as (t' & ? & ?). simpl. eauto. }
  intros [F B]. split; apply half; assumption.
Qed.

Lemma bisimilar_rename names {g h} : bisimilar g h -> bisimilar (rename names g) (rename names h).
Proof. intros (R & B & S). exists R. auto using bisimulation_rename. Qed.

Lemma isomorphic_rename names {g h} :
  isomorphic g h -> isomorphic (rename names g) (rename names h).
Proof. intros (R & B & S). exists R. auto using bisimulation_rename. Qed.

(** On the states in [D], the function [f] keeps acceptance and steps, in both directions. *)
Definition homomorphism (g h : process) (D : state g -> Prop) (f : state g -> state h) : Prop :=
  D (start g) /\ f (start g) = start h /\
  forall s, D s ->
    (accepts g s <-> accepts h (f s)) /\
    (forall a t, step g s a t -> D t /\ step h (f s) a (f t)) /\
    (forall a u, step h (f s) a u -> exists t, step g s a t /\ f t = u).

Lemma homomorphism_bisimulation {g h D f} :
  homomorphism g h D f -> bisimulation g h (fun s t => D s /\ f s = t).
Proof.
  intros (_ & _ & H). split.
  - intros s t [Ds <-]. destruct (H s Ds) as (A & F & _). split; [apply A|].
    intros a s' St. destruct (F _ _ St). eauto.
  - intros t s [Ds <-]. destruct (H s Ds) as (A & F & B). split; [apply A|].
    intros a u St. destruct (B _ _ St) as (s' & St' & <-), (F _ _ St'). unfold converse. eauto.
Qed.

Lemma homomorphism_bisimilar {g h D f} : homomorphism g h D f -> bisimilar g h.
Proof. intros H. eexists. split; [apply (homomorphism_bisimulation H) | split; apply H]. Qed.

Lemma homomorphism_isomorphic {g h D f} :
  homomorphism g h D f -> (forall s t, D s -> D t -> f s = f t -> s = t) -> isomorphic g h.
Proof.
  intros H I. eexists. split; [apply (homomorphism_bisimulation H)|]. split; [split; apply H|].
  intros s t s' t' [? <-] [? <-]. split; [congruence | auto].
Qed.

(** A relation between processes that does not tell [same] processes apart. Through this, what is
    checked of listed graphs is carried over to the subjects that they list. *)
Definition respects (same E : process -> process -> Prop) : Prop :=
  forall g g' h h', same g g' -> same h h' -> (E g' h' <-> E g h).

Lemma bisimilar_respects : respects bisimilar bisimilar.
Proof. intros g g' h h' G H. split; eauto using @bisimilar_trans, @bisimilar_sym. Qed.

Lemma isomorphic_respects : respects isomorphic isomorphic.
Proof. intros g g' h h' G H. split; eauto using @isomorphic_trans, @isomorphic_sym. Qed.

Lemma carry {same E g g' h h'} : respects same E -> same g g' -> same h h' -> E g' h' -> E g h.
Proof. intros R G H. apply (R _ _ _ _ G H). Qed.

Lemma carry_not {same E g g' h h'} :
  respects same E -> same g g' -> same h h' -> ~ E g' h' -> ~ E g h.
Proof. intros R G H. rewrite (R _ _ _ _ G H). trivial. Qed.

Lemma respects_finer {same same' E : process -> process -> Prop} :
  (forall g h, same' g h -> same g h) -> respects same E -> respects same' E.
Proof. intros F R g g' h h' G H. apply R; auto. Qed.
