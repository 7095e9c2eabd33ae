(** Proofs: a checker that decides whether the levels of a graph are a witness of LEE. *)

From Coq Require Import Lia.
From Bisimcert Require Import Loops Table ProcessFacts GraphFacts Search Reachable LoopFacts.
Local Open Scope N_scope.

Section Cycles.
  Variables (height : N -> N) (next : N -> list N).

  Fixpoint peel (fuel l : list N) : list N :=
    let has := member l in
    let kept := filter (fun s => existsb has (next s)) l in
    match fuel with
    | _ :: fuel => if count kept =? count l then l else peel fuel kept
    | [] => l
    end.

  (** Whether no infinite path starts in [l]. Falling heights show that in linear time. *)
  Definition acyclic (l : list N) : option bool :=
    if forallb (fun s => forallb (fun t => height t <? height s) (next s)) l then Some true else
    match peel l l with
    | [] => Some true
    | core => let has := member core in
              if forallb (fun s => existsb has (next s)) core then Some false else None
    end.

  Variable r : N -> N -> Prop.
  Context (next_In : forall s t, In t (next s) <-> r s t).

  Lemma peel_spec fuel : forall l,
    incl (peel fuel l) l /\
    ((forall s t, In s l -> r s t -> endless r t -> In t l) ->
     forall s, In s l -> endless r s -> In s (peel fuel l)).
  Proof.
    induction fuel as [|x fuel IH]; intros l; simpl; [auto using incl_refl|].
    destruct (_ =? _); [auto using incl_refl|]. set (kept := filter _ l).
    destruct (IH kept) as [Sub On].
    split; [intros s ?%Sub%filter_In; tauto|]. intros C.
    assert (K : forall s, In s l -> endless r s -> In s kept).
    { intros s I (D & Ds & Go). destruct (Go _ Ds) as (t & St & Dt). apply filter_In.
      split; trivial.
      apply existsb_exists. exists t. rewrite next_In, member_In. split; trivial.
      apply (C s); trivial. exists D. auto. }
    intros s I E. apply On; auto. intros u v [? _]%filter_In. eauto.
  Qed.

  Lemma acyclic_spec l b : (forall s t, In s l -> r s t -> In t l) -> acyclic l = Some b ->
    (b = true <-> forall s, In s l -> ~ endless r s).
  Proof.
    intros C. unfold acyclic. destruct (forallb _ l) eqn:F.
    { intros [= <-]. split; trivial. intros _ s I (D & Ds & Go).
      induction s as [s IH] using (by_rank height).
      destruct (Go _ Ds) as (t & St & Dt). apply (IH t); eauto.
      apply N.ltb_lt, (forallb_In (forallb_In F I)), next_In, St. }
    destruct (peel_spec l l) as [Sub On]. destruct (peel l l) as [|x rest].
    { intros [= <-]. split; trivial. intros _ s I E. apply On with (s := s); eauto. }
    cbv zeta. destruct (forallb _ (x :: rest)) eqn:G; intros [= <-]. split; [discriminate|].
    intros N. destruct (N x); [apply Sub; left; trivial|]. exists (fun s => In s (x :: rest)).
    split; [left; trivial|]. intros s (t & ?%next_In & ?%member_In)%(forallb_In G)%existsb_exists.
    eauto.
  Qed.
End Cycles.

(** The conjunction of answers, if all are there. *)
Definition every {A} (f : A -> option bool) (l : list A) : option bool :=
  fold_right (fun x b => match f x, b with Some a, Some b => Some (a && b) | _, _ => None end)
             (Some true) l.

Lemma every_spec {A} (f : A -> option bool) (P : A -> Prop) l :
  (forall x b, f x = Some b -> (b = true <-> P x)) ->
  forall b, every f l = Some b -> (b = true <-> forall x, In x l -> P x).
Proof.
  intros H. induction l as [|y l IH]; simpl; intros b; [intros [= <-]; easy|].
  destruct (f y) eqn:E, (every f l); intros [= <-].
  rewrite andb_true_iff, (H _ _ E), (IH _ eq_refl).
  split; [intros [] x [<-|]|]; auto.
Qed.

Section Checker.
  Variables (g : indexed) (height : N -> N) (out : N -> list (N * (action * N))).
  Variables (follows allows : N -> N -> bool).

  Definition targets (wanted : N -> bool) (s : N) : list N :=
    map (fun x => snd (snd x)) (filter (fun x => wanted (fst x)) (out s)).

  Definition loop_holds (v n : N) : option bool :=
    let others := filter (fun t => negb (t =? v)) in
    let entries := targets (N.eqb n) v in
    let next s := others (targets (follows n) s) in
    match explore next (others entries) with
    | None => None
    | Some inner =>
        option_map (fun finite =>
          (existsb (N.eqb v) entries ||
            existsb (fun w => existsb (N.eqb v) (targets (follows n) w)) inner) &&
          finite &&
          forallb (fun w => negb (final g w) && forallb (fun x => allows n (fst x)) (out w)) inner)
          (acyclic height next inner)
    end.

  Definition loops (all : list N) : list (N * N) :=
    flat_map (fun v => map (pair v) (nodup N.eq_dec (filter (N.ltb 0) (map fst (out v))))) all.

  Definition is_witness (all : list N) : option bool :=
    match acyclic height (targets (N.eqb 0)) all,
          every (fun x => loop_holds (fst x) (snd x)) (loops all) with
    | Some a, Some b => Some (a && b)
    | _, _ => None
    end.

  Context {level : N -> steps g}.
  Context (out_In : forall n s a t, In (n, (a, t)) (out s) <-> level n s a t).
  Context {follow allowed : N -> N -> Prop}.
  Context (follows_spec : forall n m, follows n m = true <-> follow n m).
  Context (allows_spec : forall n m, allows n m = true <-> allowed n m).

  Lemma targets_In wanted s t :
    In t (targets wanted s) <-> exists m a, wanted m = true /\ level m s a t.
  Proof.
    unfold targets. rewrite in_map_iff. split.
    - intros ([m [a u]] & <- & [?%out_In ?]%filter_In). eauto.
    - intros (m & a & ? & ?%out_In). exists (m, (a, t)). rewrite filter_In. auto.
  Qed.

  Lemma level_In n s t : In t (targets (N.eqb n) s) <-> edge g (level n) s t.
  Proof.
    rewrite targets_In. split; [intros (m & a & <-%N.eqb_eq & L); exists a; exact L|].
    intros [a L]. eauto using N.eqb_refl.
  Qed.

  Lemma exists_eqb v l : existsb (N.eqb v) l = true <-> In v l.
  Proof.
    rewrite existsb_exists. split; [now intros (? & ? & ->%N.eqb_eq) | eauto using N.eqb_refl].
  Qed.

  Lemma loop_holds_spec v n b : loop_holds v n = Some b ->
    let body s a t := exists m, follow n m /\ level m s a t in
    b = true <-> loop g v (level n v) body /\
                 forall w m x, inside g v (level n v) body w -> edge g (level m) w x -> allowed n m.
  Proof.
    intros H body. unfold loop_holds in H. set (r x y := edge g body x y /\ y <> v).
    assert (B : forall s t, In t (targets (follows n) s) <-> edge g body s t).
    { intros s t. rewrite targets_In. split.
      - intros (m & a & ?%follows_spec & ?). exists a, m. auto.
      - intros (a & m & ?%follows_spec & ?). eauto. }
    assert (Next : forall s t, In t (filter (fun t => negb (t =? v)) (targets (follows n) s)) <->
      r s t).
    { intros s t. rewrite filter_In, B, negb_true_iff, N.eqb_neq. reflexivity. }
    destruct (explore _ _) as [inner|] eqn:E; [|discriminate].
    assert (I : forall w, In w inner <-> inside g v (level n v) body w).
    { intros w. rewrite (explore_path r Next E). split.
      - intros (s & [[a L]%level_In ?%negb_true_iff%N.eqb_neq]%filter_In & P).
        apply (path_invariant _ _ _ _) with (2 := P); [intros x y ? []|]; eauto using inside.
      - induction 1 as [a w L N|w x _ (s & ? & P) ? ?]; [exists w | exists s].
        + rewrite filter_In, level_In, negb_true_iff, N.eqb_neq.
          repeat split; [exists a| |constructor]; trivial.
        + split; trivial. apply (path_snoc _ _ _ _ P). split; trivial. }
    destruct (acyclic _ _ inner) as [finite|] eqn:A; [injection H as <- | discriminate].
    apply (acyclic_spec _ _ r Next) in A;
      [|intros s t; rewrite !I; intros ? []; eauto using continued].
    rewrite !andb_true_iff, orb_true_iff, A, exists_eqb, level_In, existsb_exists, forallb_forall.
    split.
    - intros [[Ret Fin] Ok]. split; [split|].
      + destruct Ret as [|(w & ?%I & ?%exists_eqb%B)]; eauto.
      + intros w W%I. split; [|exact (Fin w W)]. apply Ok, andb_prop, proj1, negb_true_iff in W.
        rewrite <- final_accepts. congruence.
      + intros w m x [_ W]%I%Ok%andb_prop [a L%out_In]. apply allows_spec, (forallb_In W L).
    - intros [[Ret Ins] Low]. split; [split|].
      + destruct Ret as [|(w & ?%I & ?%B%exists_eqb)]; eauto.
      + intros w W%I. apply Ins, W.
      + intros w W%I. rewrite andb_true_iff, negb_true_iff, <- not_true_iff_false, final_accepts,
          forallb_forall.
        split; [apply Ins, W|]. intros [m [a x]] L%out_In. apply allows_spec, (Low w m x W).
        exists a. exact L.
  Qed.

  Lemma is_witness_spec all b : (forall s, In s all <-> reachable g s) -> labelling g level ->
    is_witness all = Some b -> (b = true <-> witness_with g follow allowed level).
  Proof.
    intros All L. unfold is_witness.
    assert (Live : forall n s t, edge g (level n) s t -> In s all /\ In t all).
    { intros n s t [a H]. destruct (proj2 (proj1 L s a t)); eauto. rewrite !All.
      eauto using reachable_step. }
    assert (Loops : forall v n, In (v, n) (loops all) <-> 0 < n /\ exists t, edge g (level n) v t).
    { intros v n. unfold loops. rewrite in_flat_map. split.
      - intros (s & _ & (m & [= -> ->] & [H ?%N.ltb_lt]%nodup_In%filter_In)%in_map_iff).
        apply in_map_iff in H. destruct H as ([? [a t]] & <- & ?%out_In).
        split; [|exists t, a]; trivial.
      - intros (P%N.ltb_lt & t & E). exists v. split; [apply (Live _ _ _ E)|].
        destruct E as [a E%out_In].
        apply in_map, nodup_In, filter_In. split; [exact (in_map fst _ _ E) | exact P]. }
    destruct (acyclic _ _ _) eqn:A; [|discriminate]. destruct (every _ _) eqn:E; intros [= <-].
    apply (acyclic_spec _ _ _ (level_In 0)) in A; [|intros s t _; apply Live].
    apply (every_spec _ _ _ (fun x => loop_holds_spec (fst x) (snd x))) in E.
    rewrite andb_true_iff, A, E. split.
    - intros [Body Ok]. split; [exact L|]. split.
      + intros s End. apply (Body s); trivial.
        destruct End as (D & Ds & On), (On _ Ds) as (t & St & _).
        apply (Live _ _ _ St).
      + intros n v t P St. apply (Ok (v, n)), Loops. eauto.
    - intros (_ & Body & Ok). split; auto. intros [v n] (P & t & St)%Loops. exact (Ok n v t P St).
  Qed.
End Checker.

Section Levels.
  Variables (g : graph) (levels : list N).

  Definition levelled : N -> list (N * (action * N)) :=
    group (map (fun '((s, a, t), n) => (s, (n, (a, t)))) (combine (transitions g) levels)).

  Lemma levelled_In n s a t : In (n, (a, t)) (levelled s) <-> with_levels g levels n s a t.
  Proof.
    unfold levelled. rewrite group_In, in_map_iff. split.
    - intros ([[[? ?] ?] ?] & [= -> -> -> ->] & H). exact H.
    - exists (s, a, t, n). auto.
  Qed.

  Definition one_level_each (l : list (N * (action * N))) : bool :=
    let alike := group (map (fun x => (snd (snd x), x)) l) in
    forallb (fun '(n, (a, t)) =>
      forallb (fun '(m, (b, _)) => implb (String.eqb a b) (n =? m)) (alike t)) l.

  Definition is_labelling (G : indexed) (out : N -> list (N * (action * N))) (all : list N) :
    bool :=
    let has := member all in
    forallb (fun x => has (fst (fst x))) (transitions g) &&
    forallb (fun s => forallb (among (map snd (out s))) (moves G s) && one_level_each (out s)) all.

  Lemma is_labelling_sound all : reach (index g) = Some all ->
    is_labelling (index g) levelled all = true -> labelling g (with_levels g levels).
  Proof.
    intros E [Src H]%andb_prop. pose proof (reach_In E) as All.
    assert (Live : forall n s a t, with_levels g levels n s a t -> In s all /\ step g s a t).
    { intros n s a t St%in_combine_l. split; [apply member_In, (forallb_In Src St) | exact St]. }
    split.
    - intros s a t. split; [|intros [n [?%All ?]%Live]; split; assumption].
      intros [[M _]%All%(forallb_In H)%andb_prop St%(moves_step (index g))].
      apply (forallb_In M), among_In, in_map_iff in St.
      destruct St as ([n ?] & [= ->] & L%levelled_In). eauto.
    - intros m n s a t M N. destruct (Live _ _ _ _ M) as [[_ U]%(forallb_In H)%andb_prop _].
      apply levelled_In in M, N. apply (forallb_In U), (forallb_In (x := (n, (a, t)))) in M.
      + cbv beta iota in M. rewrite String.eqb_refl in M. apply N.eqb_eq, M.
      + apply group_In, in_map_iff. exists (n, (a, t)). auto.
  Qed.

  (** [heights] only save time, where they fall along the body. *)
  Definition check (layered answer : bool) (heights : list N) : bool :=
    let G := index g in
    let out := levelled in
    given (reach G) (fun all =>
      is_labelling G out all &&
      given (is_witness G (lookup 0 heights) out
               (fun n m => (m =? 0) || negb layered && (n <? m))
               (fun n m => if layered then m <? n else negb (m =? n)) all) (Bool.eqb answer)).

  Lemma check_spec layered answer heights : check layered answer heights = true ->
    (answer = true <-> (if layered then layered_witness else witness) g (with_levels g levels)).
  Proof.
    intros (all & E & [L%(is_labelling_sound _ E) C]%andb_prop)%given_true.
    apply given_true in C as (b & W & ->%eqb_prop).
    destruct layered; revert W; apply (is_witness_spec (index g) _ _ _ _ levelled_In);
      trivial; try exact (reach_In E); intros n m; simpl;
      rewrite ?orb_true_iff, ?negb_true_iff, ?N.eqb_eq, ?N.eqb_neq, ?N.ltb_lt; lia.
  Qed.

  Theorem is_a layered heights : check layered true heights = true ->
    (if layered then layered_witness else witness) g (with_levels g levels).
  Proof. intros H. apply (check_spec _ _ _ H). reflexivity. Qed.

  Theorem is_no layered heights : check layered false heights = true ->
    ~ (if layered then layered_witness else witness) g (with_levels g levels).
  Proof. intros H. rewrite <- (check_spec _ _ _ H). discriminate. Qed.

  Theorem has_LEE {p} (I : isomorphic p g) heights :
    check true true heights = true -> LEE p /\ has_layered_witness p.
  Proof.
    intros H. pose proof (is_a _ _ H) as W. apply given_true in H as (all & E & _).
    split; [apply (isomorphic_LEE (isomorphic_sym I)), (witness_LEE g _ W (reach_decides E))|].
    apply (isomorphic_witness (isomorphic_sym I)). eexists. exact W.
  Qed.
End Levels.
