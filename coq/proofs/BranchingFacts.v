(** Proofs: the branching bisimilarities do not depend on how a process is presented. *)

From Bisimcert Require Import Silent ProcessFacts.

Lemma simulation_path g h R s s' : simulation g h R -> path (silent g) s s' ->
  forall t, R s t -> exists t', path (silent h) t t' /\ R s' t'.
Proof.
  intros S. induction 1 as [|s x y St _ IH]; intros t H; [eauto using path_nil|].
  destruct (proj2 (S _ _ H) _ _ St) as (u & ? & (v & ? & ?)%IH). eauto using path_cons.
Qed.

Section Sandwich.
  Context {g g' h h' : process}.
  Context {A : state g -> state g' -> Prop} {R : state g' -> state h' -> Prop}.
  Context {B : state h' -> state h -> Prop} {Q : state g -> state h -> Prop}.
  Context (left : simulation g g' A) (right : simulation h' h B).
  Context (through : forall s t, Q s t <-> exists x y, A s x /\ R x y /\ B y t).

  Lemma sandwich_branching : branching_simulation g' h' R -> branching_simulation g h Q.
  Proof.
    intros S s t (x & y & a & r & b)%through.
    destruct (left _ _ a) as [LA LM], (S _ _ r) as [SA SM]. split.
    - intros (y1 & P & r1 & F)%LA%SA.
      destruct (simulation_path _ _ _ _ _ right P _ b) as (t1 & ? & b1).
      exists t1. rewrite through. apply (right _ _ b1) in F. eauto 7.
    - intros l s' (x' & [[-> r']|(y1 & y2 & P & r1 & St & r2)]%SM & a')%LM.
      + left. rewrite through. eauto 6.
      + destruct (simulation_path _ _ _ _ _ right P _ b) as (t1 & ? & b1).
        destruct (proj2 (right _ _ b1) _ _ St) as (t2 & ? & ?).
        right. exists t1, t2. rewrite !through. repeat split; eauto 6.
  Qed.

  Lemma simulation_endless {p q} S (P : state p -> Prop) (P' : state q -> Prop) s t :
    simulation p q S -> (forall x y, S x y -> P x -> P' y) -> S s t ->
    endless (fun x y => silent p x y /\ P y) s -> endless (fun x y => silent q x y /\ P' y) t.
  Proof.
    intros Sim keeps H (D & Ds & On). exists (fun y => exists x, S x y /\ D x). split; eauto.
    intros y (x & Sxy & (x' & [St ?] & ?)%On).
    destruct (proj2 (Sim _ _ Sxy) _ _ St) as (y' & ? & ?). exists y'. repeat split; eauto.
  Qed.

  Lemma sandwich_divergence :
    one_to_one A -> one_to_one B -> keeps_divergence g' h' R -> keeps_divergence g h Q.
  Proof.
    intros OA OB K s t (x & y & a & r & b)%through E.
    apply (simulation_endless B (R x) (Q s) y t right); trivial.
    { intros. apply through. eauto. }
    apply K; trivial. revert E.
    apply (simulation_endless A (fun s => Q s t) (fun x => R x y)); trivial.
    intros s1 x1 a1 (x2 & y2 & a2 & r2 & b2)%through.
    rewrite (proj1 (OA _ _ _ _ a1 a2) eq_refl), (proj2 (OB _ _ _ _ b b2) eq_refl). exact r2.
  Qed.
End Sandwich.

Lemma sandwich_converse {S S' T T'}
    (A : S -> S' -> Prop) (R : S' -> T' -> Prop) (B : T -> T' -> Prop) t s :
  converse (fun s t => exists x y, A s x /\ R x y /\ converse B y t) t s <->
  exists y x, B t y /\ converse R y x /\ converse A x s.
Proof. unfold converse. split; intros (? & ? & ? & ? & ?); eauto. Qed.

Theorem branching_respects : respects bisimilar branching_bisimilar.
Proof.
  enough (H : forall g g' h h', bisimilar g g' -> bisimilar h h' ->
                                branching_bisimilar g' h' -> branching_bisimilar g h).
  { split; apply H; auto using @bisimilar_sym. }
  intros g g' h h' (A & [A1 A2] & a) (B & [B1 B2] & b) (R & R1 & R2 & r).
  exists (fun s t => exists x y, A s x /\ R x y /\ converse B y t). split; [|split; [|eauto]].
  - exact (sandwich_branching A1 B2 (fun _ _ => iff_refl _) R1).
  - exact (sandwich_branching B1 A2 (sandwich_converse A R B) R2).
Qed.

Theorem dp_branching_respects : respects isomorphic dp_branching_bisimilar.
Proof.
  enough (H : forall g g' h h', isomorphic g g' -> isomorphic h h' ->
                                dp_branching_bisimilar g' h' -> dp_branching_bisimilar g h).
  { split; apply H; auto using @isomorphic_sym. }
  intros g g' h h' (A & [A1 A2] & a & OA) (B & [B1 B2] & b & OB) (R & R1 & R2 & K1 & K2 & r).
  exists (fun s t => exists x y, A s x /\ R x y /\ converse B y t).
  split; [|split; [|split; [|split; [|eauto]]]].
  - exact (sandwich_branching A1 B2 (fun _ _ => iff_refl _) R1).
  - exact (sandwich_branching B1 A2 (sandwich_converse A R B) R2).
  - exact (sandwich_divergence A1 B2 (fun _ _ => iff_refl _) OA (one_to_one_converse _ OB) K1).
  - exact (sandwich_divergence B1 A2 (sandwich_converse A R B) OB (one_to_one_converse _ OA) K2).
Qed.
