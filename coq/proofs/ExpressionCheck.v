(** Proofs: a checker that a listed graph is the graph of an expression. *)

From Bisimcert Require Import Graph Expression Table ProcessFacts GraphFacts StrongCheck Search.
From Bisimcert Require Import Terms Stacks.
Local Open Scope N_scope.

Record traits := {
  t_terminates : bool; t_normed : bool; t_one : bool; t_stack : bool; t_ends : bool; t_tidy : bool
}.

Definition traits_of (compact : bool) (e : expression) : traits :=
  Build_traits (terminates e) (normed e) (is_one e) (is_stack e) (ends e) (tidy compact e).

Definition all_traits (compact : bool) : list row -> N -> traits :=
  tabulate (traits_of compact Zero) (fun v _ r =>
    match r with
    | RSum i j =>
        let (e, f) := (v i, v j) in
        Build_traits (t_terminates e || t_terminates f) (t_normed e || t_normed f)
                     false false true true
    | RProduct i j =>
        let (e, f) := (v i, v j) in
        Build_traits (t_terminates e && t_terminates f) (t_normed e && t_normed f)
                     false (t_stack f) (t_terminates e && t_ends f)
                     (if compact && negb (t_normed e) then t_one f else t_tidy f)
    | _ => traits_of compact (build (fun _ => Zero) r)
    end).

Lemma all_traits_term compact rows i : all_traits compact rows i = traits_of compact (term rows i).
Proof.
  apply (attribute (traits_of compact)); trivial. intros v w _ [] H; rewrite ?H; reflexivity.
Qed.

Definition present (l : list (option N)) : list N :=
  flat_map (fun i => match i with Some i => [i] | None => [] end) l.

Lemma present_In l i : In i (present l) <-> In (Some i) l.
Proof.
  unfold present. rewrite in_flat_map. split.
  - intros ([j|] & I & H); [destruct H as [<-|[]]; trivial | destruct H].
  - exists (Some i). simpl. auto.
Qed.

Section Checker.
  Variables (compact : bool) (T : terms) (trait : N -> traits) (one : N).
  Variables (g : indexed) (stack : N -> N).

  Definition cell (e K : N) : option N := find T (RProduct e K).

  Definition under (e f K : N) : option N :=
    find2 T RProduct (Some e) (cell f (if compact && negb (t_normed (trait f)) then one else K)).

  Definition next_rows (i : N) : list (option N) :=
    match node T i with
    | RProduct top K =>
        match node T top with
        | ROne => [Some K]
        | RSum e f => [cell e K; cell f K]
        | RProduct e f => under e f K :: if stops T e then [cell f K] else []
        | RStar e => [under e top K; Some K]
        | _ => []
        end
    | _ => []
    end.

  (** The action on top of a stack, and the stack under it. *)
  Definition offer (i : N) : list (action * N) :=
    match node T i with
    | RProduct top K => match node T top with RAct a => [(a, K)] | _ => [] end
    | _ => []
    end.

  (** The stack under the [One] that is on top of a state's stack. *)
  Definition rest (s : N) : option N :=
    match node T (stack s) with
    | RProduct top K => if (top =? one) && t_tidy (trait K) then Some K else None
    | _ => None
    end.

  Definition steps_agree (s first : N) : bool :=
    Bool.eqb (final g s) (t_ends (trait first)) &&
    forallb (fun m => given (rest (snd m)) (fun _ => true)) (moves g s) &&
    given (explore (fun i => present (next_rows i)) [first]) (fun met =>
      forallb (fun i => forallb (fun j => given j (fun _ => true)) (next_rows i)) met &&
      same_moves (retarget (fun t => match rest t with Some K => K | None => 0 end) (moves g s))
                 (flat_map offer met)).

  Definition is_normal (i : N) : bool :=
    (i <? size T) &&
    match node T i with
    | RProduct top K => match node T top with RProduct _ _ => false | _ => t_stack (trait K) end
    | _ => false
    end.

  Definition unwind (i : N) : N :=
    match node T i with
    | RProduct top K =>
        match node T top with
        | RProduct e f =>
            match find2 T RProduct (Some e) (cell f K) with Some j => j | None => i end
        | _ => i
        end
    | _ => i
    end.

  (** The start is run from the stack [first], because its normal stack need not be tidy. *)
  Definition graph_agrees (first : N) : bool :=
    (N.iter (size T) unwind first =? stack (initial g)) &&
    forallb (fun s => is_normal (stack s) &&
                      steps_agree s (if s =? initial g then first else stack s)) (states g) &&
    injective stack (states g) && ordered T && @unique T.

  Context {m : N -> expression} (D : describes T m).
  Context (trait_meaning : forall i, trait i = traits_of compact (m i)) (one_meaning : m one = One).

  Lemma names_cell e K : @names m (cell e K) (m e · m K).
  Proof. apply (names_find D (RProduct e K)). Qed.

  Lemma names_under e f K : @names m (under e f K) (m e · push compact (m f) (m K)).
  Proof.
    apply (names_product D); [apply names_some|]. unfold push, blocks. rewrite trait_meaning. simpl.
    destruct (compact && _); rewrite <- ?one_meaning; apply names_cell.
  Qed.

  Lemma next_rows_names i : Forall2 (@names m) (next_rows i) (unfoldings compact (m i)).
  Proof.
    unfold next_rows. rewrite (node_meaning _ _ D i).
    destruct (node T i) as [| | | |top K|]; simpl; auto.
    pose proof (fun e => names_under e top K) as U. rewrite (node_meaning _ _ D top) in *.
    destruct (node T top); simpl in *; rewrite ?(stops_meaning _ _ D); try destruct (terminates _);
      auto using @names_some, names_cell, names_under.
  Qed.

  Lemma offer_In i a K : In (a, K) (offer i) -> m i = Product (Act a) (m K).
  Proof.
    unfold offer. rewrite (node_meaning _ _ D i). destruct (node T i) as [| | | |top L|]; try easy.
    simpl. rewrite (node_meaning _ _ D top). destruct (node T top); try easy.
    intros [[= -> ->]|[]]. reflexivity.
  Qed.

  Lemma offer_found i a L : m i = Product (Act a) L -> exists K, In (a, K) (offer i) /\ m K = L.
  Proof.
    unfold offer. rewrite (node_meaning _ _ D i). destruct (node T i) as [| | | |top K|]; try easy.
    simpl. rewrite (node_meaning _ _ D top). destruct (node T top); try easy.
    intros [= -> <-]. simpl. eauto.
  Qed.

  Lemma rest_whole s K : rest s = Some K -> whole (m (stack s)) = plug (join compact) One (m K).
  Proof.
    unfold rest. destruct (node T (stack s)) as [| | | |top L|] eqn:E; try easy.
    destruct (_ && _) eqn:C; intros [= <-]. apply andb_prop in C as [->%N.eqb_eq C].
    rewrite trait_meaning in C. rewrite (tidy_plug _ _ C), (node_is D E), <- one_meaning. trivial.
  Qed.

  Lemma met_unfolds first met :
    explore (fun i => present (next_rows i)) [first] = Some met ->
    forallb (fun i => forallb (fun j => given j (fun _ => true)) (next_rows i)) met = true ->
    forall L, path (unfolds compact) (m first) L <-> exists i, In i met /\ m i = L.
  Proof.
    intros E C L.
    pose proof (explore_from (fun i j => In (Some j) (next_rows i)) (fun i => present_In _) E) as M.
    split.
    - intros P. apply (path_invariant _ (fun L => exists i, In i met /\ m i = L) _ _) with (2 := P).
      2: { exists first. rewrite M. auto using path_nil. }
      intros x y (i & I & <-) U.
      enough (exists j, In (Some j) (next_rows i) /\ m j = y) as (j & ? & ?).
      { exists j. rewrite M in *. eauto using @path_snoc. }
      apply (forallb_In C) in I. red in U.
      induction (next_rows_names i) as [|[j|] z l l' H _ IH]; try easy.
      destruct U as [<-|U]; [simpl; eauto|]. destruct (IH I U) as (k & ? & ?). simpl. eauto.
    - intros (i & P%M & <-). clear - P D trait_meaning one_meaning.
      induction P as [|i j k I _ P]; econstructor; [|exact P]. red.
      induction (next_rows_names i) as [|o z l l' H _ IH]; trivial.
      destruct I as [I%H|I]; simpl; auto.
  Qed.

  Lemma steps_agree_sound s first : steps_agree s first = true ->
    (accepts g s <-> terminates (whole (m first)) = true) /\
    forall a x, transition (join compact) (whole (m first)) a x <->
                exists t, step g s a t /\ whole (m (stack t)) = x.
  Proof.
    intros [[A%eqb_prop R]%andb_prop (met & E & [C S]%andb_prop)%given_true]%andb_prop. split.
    { rewrite <- final_accepts, A, trait_meaning, whole_terminates. reflexivity. }
    assert (target : forall a t, In (a, t) (moves g s) -> whole (m (stack t)) =
              plug (join compact) One (m (match rest t with Some K => K | None => 0 end))).
    { intros a t (K & H & _)%(forallb_In R)%given_true.
      simpl in H. rewrite H. apply rest_whole, H. }
    intros a x. rewrite machine_steps. split.
    - intros (L & (i & I & (K & O & <-)%offer_found)%(met_unfolds _ _ E C) & ->).
      assert (H : In (a, K) (flat_map offer met)) by (apply in_flat_map; eauto).
      apply (same_moves_In _ _ _ S), retarget_In in H. destruct H as (t & H & <-).
      exists t. rewrite <- moves_step. eauto.
    - intros (t & H%moves_step & <-). eexists. split; [|apply (target _ _ H)].
      apply (met_unfolds _ _ E C). set (K := match rest t with Some K => K | None => 0 end).
      assert (I : In (a, K) (flat_map offer met))
        by (apply (same_moves_In _ _ _ S), retarget_In; eauto).
      apply in_flat_map in I. destruct I as (i & I & O). exists i. auto using offer_In.
  Qed.

  Lemma is_normal_sound i : is_normal i = true -> i < size T /\ normal (m i).
  Proof.
    intros [L%N.ltb_lt H]%andb_prop. split; trivial. rewrite (node_meaning _ _ D i).
    destruct (node T i) as [| | | |top K|]; try easy. simpl. rewrite (node_meaning _ _ D top).
    rewrite trait_meaning in H. destruct (node T top); easy.
  Qed.

  Lemma unwind_whole i : whole (m (unwind i)) = whole (m i).
  Proof.
    unfold unwind. destruct (node T i) as [| | | |top K|] eqn:E; trivial.
    destruct (node T top) as [| | | |e f|] eqn:E'; trivial.
    destruct (find2 _ _ _ _) eqn:F; trivial.
    rewrite (names_product D _ _ _ _ (names_some e) (names_cell f K) _ F), (node_is D E).
    simpl. rewrite (node_is D E'). reflexivity.
  Qed.

  Lemma graph_agrees_sound first :
    graph_agrees first = true -> isomorphic g (semantics compact (whole (m first))).
  Proof.
    intros [[[[S%N.eqb_eq H]%andb_prop I]%andb_prop O]%andb_prop U]%andb_prop.
    assert (E : whole (m (stack (initial g))) = whole (m first)).
    { rewrite <- S. apply N.iter_invariant; trivial. intros i <-. apply unwind_whole. }
    apply (@homomorphism_isomorphic g (semantics compact _) (fun s => In s (states g))
                                    (fun s => whole (m (stack s)))).
    - split; [apply states_start|]. split; [exact E|].
      intros s [_ [A M]%steps_agree_sound]%(forallb_In H)%andb_prop.
      replace (whole (m (if s =? initial g then first else stack s)))
        with (whole (m (stack s))) in * by (destruct (N.eqb_spec s (initial g)); congruence).
      split; [exact A|]. split; [|apply M].
      intros a t St. split; [eapply states_target, St | apply M; eauto].
    - intros s t Is It W. apply (injective_sound _ _ I); trivial.
      apply (forallb_In H), andb_prop, proj1, is_normal_sound in Is, It.
      apply (meaning_injective D O U); try tauto.
      rewrite <- (normal_unwound _ (proj2 Is)), W. apply normal_unwound, It.
  Qed.
End Checker.

(** [rows] has every stack that the machine meets, and [stacks] the normal stack of each state. *)
Definition check (compact : bool) (seek : terms -> option N) (g : graph) rows stacks : bool :=
  let T := load rows in
  ordered T &&
  given (find T ROne) (fun one =>
  given (find2 T RProduct (seek T) (Some one))
        (graph_agrees compact T (all_traits compact rows) one (index g) (lookup 0 stacks))).

Lemma check_sound compact {seek e} (F : finds seek e) (g : graph) rows stacks :
  check compact seek g rows stacks = true -> isomorphic (semantics compact e) g.
Proof.
  intros [D%load_describes (one & O & (first & E & H)%given_true)%given_true]%andb_prop.
  apply (find_meaning D) in O.
  apply (graph_agrees_sound _ _ _ _ _ _ D (all_traits_term _ _) O) in H.
  rewrite (names_product D _ _ _ _ (F _ _ D) (names_some one) _ E), O in H.
  exact (isomorphic_sym H).
Qed.

Theorem plain_graph {seek e} (F : finds seek e) (g : graph) rows stacks :
  check false seek g rows stacks = true -> isomorphic (interpretation e) g.
Proof. exact (check_sound false F g rows stacks). Qed.

Theorem compact_graph {seek e} (F : finds seek e) (g : graph) rows stacks :
  check true seek g rows stacks = true -> isomorphic (compact_interpretation e) g.
Proof. exact (check_sound true F g rows stacks). Qed.
