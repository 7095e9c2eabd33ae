(** Proofs: strong bisimilarity implies each coarser equivalence. *)

From Bisimcert Require Import ProcessFacts SilentLaws LanguageLaws.
From Bisimcert Require LanguageCheck.

Lemma largest_dp_branching g h (R : state g -> state h -> Prop) :
  (forall s t, R s t <-> bisimilar (from g s) (from h t)) ->
  branching_simulation g h R /\ keeps_divergence g h R.
Proof.
  intro Is. assert (S : simulation g h R).
  { intros s t (Q & B & K)%Is. destruct (proj1 B _ _ K) as [A M]. split; trivial.
    intros a s' (t' & ? & ?)%M. exists t'. split; trivial. apply Is. now exists Q. }
  split.
  - intros s t K. destruct (S _ _ K) as [A M]. split; [eauto using path_nil|].
    intros a s' (t' & ? & ?)%M. eauto 7 using path_nil.
  - intros s t K (D & Ds & Go). exists (fun y => exists x, D x /\ R x y). split; [eauto|].
    intros y (x & (x' & [Step L] & ?)%Go & Kx). apply (S _ _ Kx) in Step as (y' & ? & K').
    exists y'. repeat split; eauto. apply Is in K, L, K'. apply Is.
    exact (bisimilar_trans K (bisimilar_trans (bisimilar_sym L) K')).
Qed.

Theorem to_dp_branching {g h} : bisimilar g h -> dp_branching_bisimilar g h.
Proof.
  intro B. set (R s t := bisimilar (from g s) (from h t)). exists R.
  destruct (largest_dp_branching g h R); [easy|].
  destruct (largest_dp_branching h g (converse R)); [split; apply bisimilar_sym | auto].
Qed.

Theorem to_branching {g h} : bisimilar g h -> branching_bisimilar g h.
Proof. exact bisimilar_branching. Qed.

Theorem to_weak {g h} : bisimilar g h -> weakly_bisimilar g h.
Proof. intro B. apply branching_weak, to_branching, B. Qed.

Theorem to_language {g h} : bisimilar g h -> language_equivalent g h.
Proof. intro B. now apply (LanguageCheck.language_respects _ _ _ _ B (bisimilar_refl h)). Qed.
