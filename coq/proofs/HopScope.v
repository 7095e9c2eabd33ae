(** Proofs: closed processes of HOP, and the instances of open ones. *)

From Coq Require Import Lia PeanoNat.
From Bisimcert Require Export HopMoves.

(** All variables are bound, if [k] inputs stand around the process. *)
Fixpoint scoped (k : nat) (p : hop) : Prop :=
  match p with
  | Nil => True
  | Var i => (i < k)%nat
  | Input _ p => scoped (S k) p
  | Act _ p | Locality _ p | Bang p => scoped k p
  | Output _ p q | Par p q | Sum p q => scoped k p /\ scoped k q
  end.

Notation closed := (scoped O).

#[export] Instance scoped_proper k : Proper (congruent ==> iff) (scoped k).
Proof.
  intros p q H. revert k.
  induction H; intro k; simpl; rewrite ?IHcongruent, ?IHcongruent1, ?IHcongruent2; tauto.
Qed.

Lemma scoped_more p : forall k j, scoped k p -> (k <= j)%nat -> scoped j p.
Proof. induction p; simpl; intros; cases; eauto using le_n_S. lia. Qed.

Lemma closed_scoped p k : closed p -> scoped k p.
Proof. eauto using scoped_more, le_0_n. Qed.

Lemma substitute_scoped s p : forall k, scoped k p -> substitute k s p = p.
Proof.
  induction p; simpl; intros; cases; f_equal; auto. destruct (Nat.eqb_spec i k); [lia | trivial].
Qed.

Lemma substitute_closed s p k : closed p -> substitute k s p = p.
Proof. auto using substitute_scoped, closed_scoped. Qed.

Lemma scoped_substitute s p : closed s -> forall k, scoped (S k) p -> scoped k (substitute k s p).
Proof.
  intro. induction p; simpl; intros; cases; auto.
  destruct (Nat.eqb_spec i k); [now apply closed_scoped | simpl; lia].
Qed.

Definition receives_closed (l : label) : Prop := match l with Receive _ s => closed s | _ => True end.

Lemma sent_closed a s p : forall r, move p (Send a s) r -> closed p -> closed s.
Proof.
  induction p; simpl; intros; cases; try discriminate; eauto; injection H as <- <-; now unfold_targets.
Qed.

Lemma dual_closed p q k k' p' q' : move p k p' -> move q k' q' -> dual k k' -> closed p -> closed q ->
  receives_closed k /\ receives_closed k'.
Proof. destruct 3; simpl; eauto using sent_closed. Qed.

Lemma move_closed p : forall l r, move p l r -> receives_closed l -> closed p -> closed r.
Proof.
  induction p; simpl; intros l r M L C; cases; eauto.
  all: try match goal with D : dual ?k ?k', M : move _ ?k _, M' : move _ ?k' _ |- _ =>
    destruct (dual_closed _ _ _ _ _ _ M M' D); trivial end.
  all: unfold_targets; simpl; eauto using scoped_substitute.
Qed.

(** * Instances

    A free variable is a prefix by a numbered name, as in [hop_of], and all of it is replaced. *)

Fixpoint fill (values : N -> hop) (p : hop) : hop :=
  match p with
  | Nil | Var _ => p
  | Act (Name (Numbered n)) _ => values n
  | Act a p => Act a (fill values p)
  | Input a p => Input a (fill values p)
  | Output a p q => Output a (fill values p) (fill values q)
  | Locality a p => Locality a (fill values p)
  | Bang p => Bang (fill values p)
  | Par p q => Par (fill values p) (fill values q)
  | Sum p q => Sum (fill values p) (fill values q)
  end.

Definition all_closed (values : N -> hop) : Prop := forall n, closed (values n).

Definition setting (x : N) (s : hop) (values : N -> hop) (n : N) : hop :=
  if N.eqb n (2 * x) then s else values n.

Lemma setting_closed x s values : closed s -> all_closed values -> all_closed (setting x s values).
Proof. intros S V n. unfold setting. now destruct (N.eqb _ _). Qed.

#[export] Instance fill_proper values : Proper (congruent ==> congruent) (fill values).
Proof. induction 1; try by_laws. destruct a as [|[]|]; by_laws. Qed.

Lemma fill_scoped values p : all_closed values -> forall k, scoped k p -> scoped k (fill values p).
Proof. intro. induction p as [| |[|[]|]| | | | | |]; simpl; intros; cases; auto using closed_scoped. Qed.

Lemma fill_substitute values s p : all_closed values -> forall k,
  fill values (substitute k s p) = substitute k (fill values s) (fill values p).
Proof.
  intro. induction p as [| |[|[]|]| | | | | |]; simpl; intro k; try congruence;
    [now destruct (Nat.eqb _ _) | now rewrite substitute_closed].
Qed.

Lemma fill_twice outer inner p : fill outer (fill inner p) = fill (fun n => fill outer (inner n)) p.
Proof. induction p as [| |[|[]|]| | | | | |]; simpl; congruence. Qed.

Lemma fill_unused x s values p :
  ~ In (Numbered (2 * x)) (names p) -> fill (setting x s values) p = fill values p.
Proof.
  induction p as [| |[|[]|]| | | | | |]; cbn [fill names In]; rewrite ?in_app_iff; intro; f_equal; auto 6.
  unfold setting. destruct (N.eqb_spec n (2 * x)) as [->|]; tauto.
Qed.

Lemma nameless_scoped t : forall bound, scoped (length bound) (nameless bound t).
Proof.
  induction t as [|x|[]|[]]; simpl; auto; [|intro bound; apply (IHt (_ :: _))].
  assert (H : forall bound i, scoped (i + length bound) (variable x i bound)); [|intro; apply (H _ O)].
  induction bound; intro i; simpl; trivial. rewrite Nat.add_succ_r.
  destruct (N.eqb x a); [simpl; lia | apply (IHbound (S i))].
Qed.

Lemma instance_closed values (t : term) : all_closed values -> closed (fill values t).
Proof. intro. apply fill_scoped, (nameless_scoped t []). trivial. Qed.

(** To receive [s] for a bound variable is to put [s] for it where it is free. *)
Lemma fill_bound values x s t : all_closed values -> forall bound,
  substitute (length bound) s (fill values (nameless (bound ++ [x]) t)) =
  fill (setting x s values) (nameless bound t).
Proof.
  intro V. induction t as [|y|[]|[]]; simpl; intro bound; try congruence;
    [|f_equal; apply (IHt (_ :: _))].
  change (length bound) with (0 + length bound)%nat. generalize O.
  induction bound as [|z bound IH]; intro i; cbn [variable app length].
  - cbn [trigger fill]. unfold setting. destruct (N.eqb_spec y x) as [->|].
    + rewrite N.eqb_refl. simpl. now rewrite Nat.add_0_r, Nat.eqb_refl.
    + destruct (N.eqb_spec (2 * y) (2 * x)); [lia | apply substitute_closed, V].
  - rewrite Nat.add_succ_r. destruct (N.eqb y z); [|apply (IH (S i))].
    cbn [fill substitute]. destruct (Nat.eqb_spec i (S (i + length bound))); [lia | trivial].
Qed.
