(** Proofs: checkers for both verdicts on Howe's closure within a fragment. *)

From Coq Require Import Lia PeanoNat.
From Bisimcert Require Export Howe HopProfile.

Definition unary_eq_dec (a b : unary) : {a = b} + {a <> b}.
Proof. decide equality; auto using string_dec, N.eq_dec. Defined.

Definition binary_eq_dec (a b : binary) : {a = b} + {a <> b}.
Proof. decide equality; apply string_dec. Defined.

Definition term_eq_dec (t u : term) : {t = u} + {t <> u}.
Proof. decide equality; auto using N.eq_dec, unary_eq_dec, binary_eq_dec. Defined.

Definition has {A} (dec : forall x y : A, {x = y} + {x <> y}) (x : A) (l : list A) : bool :=
  if in_dec dec x l then true else false.

Lemma has_In {A} dec (x : A) l : has dec x l = true <-> In x l.
Proof. unfold has. now destruct (in_dec dec x l). Qed.

Definition is_closed (t : term) : bool := match free_variables t with [] => true | _ => false end.

Lemma is_closed_closed t : is_closed t = true <-> closed t.
Proof. unfold is_closed, closed. now destruct (free_variables t). Qed.

(** * The terms of a fragment *)

Fixpoint is_built_from xs us bs (t : term) : bool :=
  match t with
  | Inert => true
  | Use x => has N.eq_dec x xs
  | Op1 o t => has unary_eq_dec o us && is_built_from xs us bs t
  | Op2 o t u => has binary_eq_dec o bs && is_built_from xs us bs t && is_built_from xs us bs u
  end.

Definition is_inside (F : fragment) (t : term) : bool :=
  match F with
  | AllTerms size xs us bs => Nat.leb (nodes t) size && is_built_from xs us bs t
  | SubtermsOf terms => has term_eq_dec t (flat_map subterms terms)
  end.

Lemma is_inside_inside F t : is_inside F t = true -> inside F t.
Proof.
  destruct F; simpl; [|apply has_In]. intro H. apply andb_prop in H as [S H].
  split; [now apply Nat.leb_le|]. clear S.
  induction t; simpl in *; split_checks; rewrite ?has_In in *; auto.
Qed.

Fixpoint all_terms xs us bs (size : nat) : list term :=
  match size with
  | O => []
  | S room =>
      let smaller := all_terms xs us bs room in
      let within := map (fun n => filter (fun u => Nat.leb (nodes u) (room - n)) smaller) (seq 0 (S room)) in
      Inert :: map Use xs ++
      flat_map (fun t => map (fun o => Op1 o t) us ++
                         flat_map (fun u => map (fun o => Op2 o t u) bs) (nth (nodes t) within [])) smaller
  end.

Definition members (F : fragment) : list term :=
  match F with
  | AllTerms size xs us bs => all_terms xs us bs size
  | SubtermsOf terms => flat_map subterms terms
  end.

Lemma members_complete F t : inside F t -> In t (members F).
Proof.
  destruct F as [size xs us bs|]; trivial. cbn [inside members]. revert t.
  induction size as [|room IH]; intros t [S B]; [destruct t; simpl in S; lia|].
  cbn [all_terms]. destruct t as [|x|o t|o t u]; simpl in S, B; [now left | right; apply in_or_app ..].
  - left. now apply in_map.
  - right. apply in_flat_map. exists t. split; [apply IH; intuition lia|].
    apply in_or_app. left. now apply (in_map (fun o => Op1 o t)).
  - right. apply in_flat_map. exists t. split; [apply IH; intuition lia|].
    apply in_or_app. right. apply in_flat_map. exists u. split; [|now apply (in_map (fun o => Op2 o t u))].
    set (f := fun n : nat => filter _ _).
    rewrite (nth_indep _ [] (f 0)), (map_nth f), seq_nth; try lia.
    + apply filter_In. split; [apply IH; intuition lia | apply Nat.leb_le; lia].
    + apply nth_error_Some. rewrite nth_error_map.
      assert (H : nth_error (seq 0 (Datatypes.S room)) (nodes t) <> None).
      { apply nth_error_Some. enough (forall n k, length (seq k n) = n) as -> by lia.
        induction n; simpl; auto. }
      now destruct (nth_error _ _).
Qed.

(** * The closure adds no closed pair *)

Local Open Scope N_scope.

Definition unary_code (o : unary) (rest : positive) : positive :=
  hop_code (Op1 o Inert) match o with Receiving _ x => number_code x rest | _ => rest end.

Definition binary_code (o : binary) : positive -> positive := hop_code (Op2 o Inert Inert).

Fixpoint term_code (t : term) (rest : positive) : positive :=
  match t with
  | Inert => xO (xO rest)
  | Use x => xO (xI (number_code x rest))
  | Op1 o t => xI (xO (unary_code o (term_code t rest)))
  | Op2 o t u => xI (xI (binary_code o (term_code t (term_code u rest))))
  end.

Section Closure.
  Variables (class : term -> N) (added : term -> list N).

  (** The classes that the closure relates a term to. *)
  Definition above (t : term) : list N := class t :: added t.

  (** A term's operator, with each choice of classes for its operands. *)
  Definition shapes (choices : term -> list N) (t : term) : list N :=
    match t with
    | Op1 o t => map (fun c => Npos (xO (unary_code o (N.succ_pos c)))) (choices t)
    | Op2 o t u =>
        flat_map (fun c => map (fun d => Npos (xI (binary_code o (number_code c (N.succ_pos d))))) (choices u))
                 (choices t)
    | _ => []
    end.

  Definition is_compatible (terms : list term) : bool :=
    let results :=
      group (flat_map (fun u => map (fun key => (key, class u)) (shapes (fun t => [class t]) u)) terms) in
    forallb (fun t => let known := above t in
                      forallb (fun c => has N.eq_dec c known) (flat_map results (shapes above t))) terms.

  Lemma closure_above s F : is_compatible (members F) = true ->
    (forall t u, inside F t -> inside F u -> normal_bisimilar s t u -> class t = class u) ->
    forall t u, howe s F t u -> inside F t /\ inside F u /\ In (class u) (above t).
  Proof.
    intros C K.
    assert (step : forall t u key, inside F t -> inside F u -> In key (shapes above t) ->
                     In key (shapes (fun t => [class t]) u) -> In (class u) (above t)).
    { intros t u key It Iu Ht Hu. apply members_complete in It, Iu.
      apply (has_In N.eq_dec), (forallb_In (forallb_In C It)), in_flat_map. exists key. split; trivial.
      apply group_In, in_flat_map. exists u. split; trivial. now apply (in_map (fun key => (key, _))). }
    induction 1; cases; repeat split; trivial.
    - left. auto.
    - now rewrite <- (K u v).
    - eapply step; trivial; [|now left]. apply in_map_iff. eauto.
    - eapply step; trivial; [|now left]. apply in_flat_map. exists (class u). split; trivial.
      apply in_map_iff. eauto.
  Qed.
End Closure.

(** Each term with its class and the classes that the closure adds; the first term of each class; a
    relation between each term and that one; and the rounds that tell all classes apart. *)
Definition check_closure (s : strength) (F : fragment) (entries : list (term * (N * list N)))
    (firsts : list term) (evidence : rows) (rounds : N) : bool :=
  let terms := members F in
  let entries := group (map (fun row => (Npos (term_code (fst row) xH), snd row)) entries) in
  let entry t := hd (0, []) (entries (Npos (term_code t xH))) in
  let class t := fst (entry t) in
  let added t := snd (entry t) in
  let firsts := map (fun t : term => normal t) firsts in
  let first := lookup Nil firsts in
  let table := positions evidence in
  let find := locate table in
  let profile := profiles s (N.to_nat rounds) firsts in
  let owner := group (map (fun c => (match profile (first c) with Some n => n | None => 0 end, c))
                          (range (count firsts))) in
  let inhabited := member (map class (filter is_closed terms)) in
  is_bisimulation s table && is_compatible class added terms &&
  forallb (fun t : term =>
    let c := class t in
    relates find t (first c) && given (profile (first c)) (fun n => hd 0 (owner n) =? c) &&
    (if is_closed t then forallb (fun d => negb (inhabited d)) (added t) else true)) terms.

Theorem adds_no_closed_pair s F entries firsts evidence rounds :
  check_closure s F entries firsts evidence rounds = true ->
  forall t u, howe s F t u -> closed t -> closed u -> normal_bisimilar s t u.
Proof.
  unfold check_closure. set (entry := group _). set (first := lookup _ _). set (profile := profiles _ _ _).
  set (class := fun t => fst (hd (0, []) (entry (Npos (term_code t xH))))).
  intro H. apply andb_prop in H as [H T]. apply andb_prop in H as [B C].
  assert (A : forall t : term, inside F t -> normal_bisimilar s t (first (class t))).
  { intros t I. apply members_complete, (forallb_In T) in I. split_checks. eauto using relation_sound. }
  intros t u H Ct Cu. apply (closure_above _ _ _ _ C) in H as (It & Iu & [E|I]).
  - apply A in It, Iu. change (class t = class u) in E. rewrite E in It.
    eauto using bisimilar_chained, bisimilar_turned.
  - apply members_complete, (forallb_In T), andb_prop in It as [_ N].
    apply is_closed_closed in Ct, Cu. rewrite Ct in N. apply (forallb_In N), negb_true_iff in I.
    rewrite (proj2 (member_In _ _)) in I; [easy|]. apply (in_map class), filter_In. auto using members_complete.
  - clear t u H Ct Cu. intros t u It Iu H.
    assert (E : normal_bisimilar s (first (class t)) (first (class u))).
    { apply A in It, Iu. eauto using bisimilar_chained, bisimilar_turned. }
    apply members_complete, (forallb_In T), andb_prop, proj1, andb_prop, proj2, given_true in It, Iu.
    destruct It as (a & Pa & Oa), Iu as (b & Pb & Ob). apply N.eqb_eq in Oa, Ob.
    etransitivity; [symmetry; exact Oa|]. etransitivity; [|exact Ob].
    now rewrite (profiles_invariant _ _ _ _ _ _ _ E Pa Pb).
Qed.

(** * The closure adds a closed pair *)

Inductive derivation :=
| ByBase (t u : term)
| ByComposition (d : derivation) (v : term)
| ByUnary (o : unary) (d : derivation)
| ByBinary (o : binary) (d e : derivation).

Fixpoint left_of (d : derivation) : term :=
  match d with
  | ByBase t _ => t
  | ByComposition d _ => left_of d
  | ByUnary o d => Op1 o (left_of d)
  | ByBinary o d e => Op2 o (left_of d) (left_of e)
  end.

Fixpoint right_of (d : derivation) : term :=
  match d with
  | ByBase _ u | ByComposition _ u => u
  | ByUnary o d => Op1 o (right_of d)
  | ByBinary o d e => Op2 o (right_of d) (right_of e)
  end.

Fixpoint derives (F : fragment) (base : hop -> hop -> bool) (d : derivation) : bool :=
  is_inside F (left_of d) && is_inside F (right_of d) &&
  match d with
  | ByBase t u => base t u
  | ByComposition d v => derives F base d && base (right_of d) v
  | ByUnary _ d => derives F base d
  | ByBinary _ d e => derives F base d && derives F base e
  end.

Definition check_counterexample s F (d : derivation) (related attacks : rows) : bool :=
  let table := positions related in
  is_bisimulation s table && derives F (relates (locate table)) d &&
  is_closed (left_of d) && is_closed (right_of d) &&
  check_strategy s attacks (left_of d) (right_of d).

Theorem adds_a_closed_pair s F d related attacks :
  check_counterexample s F d related attacks = true ->
  exists t u, howe s F t u /\ closed t /\ closed u /\ ~ normal_bisimilar s t u.
Proof.
  intro H. apply andb_prop in H as [H S]. apply andb_prop in H as [H Cu].
  apply andb_prop in H as [H Ct]. apply andb_prop in H as [B D]. exists (left_of d), (right_of d).
  repeat split; [|now apply is_closed_closed ..|eauto using different_by_strategy].
  pose proof (relation_sound _ _ B) as R. clear - D R. revert D R. generalize (relates (locate (positions related))).
  intros base D R.
  induction d; cbn [derives left_of right_of] in *; split_checks; eauto 7 using howe, is_inside_inside.
Qed.
