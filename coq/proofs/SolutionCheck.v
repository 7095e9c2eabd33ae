(** Proofs: a checker that a derivation solves the equations of a graph. *)

From Bisimcert Require Import Graph Milner Table ProcessFacts GraphFacts Search.
From Bisimcert Require Import Terms DerivationCheck.
Local Open Scope N_scope.

Section Checker.
  Variables (S : system) (T : terms) (g : indexed) (equation_of : N -> equation).

  Definition value (s : N) : N := match equation_of s with Some (l, _) => l | None => 0 end.

  Definition halves (i : N) : list N := match node T i with RSum e f => [e; f] | _ => [] end.

  Definition is_summand (i : N) : bool :=
    match node T i with RZero | RSum _ _ => false | _ => true end.

  Definition expected (s : N) : list (option N) :=
    (if final g s then [find T ROne] else []) ++
    map (fun '(a, t) => find2 T RProduct (find T (RAct a)) (Some (value t))) (moves g s).

  Definition solved (s : N) : bool :=
    given (equation_of s) (fun q => given (explore halves [snd q]) (fun parts =>
      let found := filter is_summand parts in
      let has := member found in
      let wanted := expected s in
      forallb (fun i => given i has) wanted &&
      forallb (fun i => existsb (same (Some i)) wanted) found)).

  Context {m : N -> expression} (D : describes T m) (V : forall s, @valid S m (equation_of s)).

  Lemma summands_path i x :
    In x (summands (m i)) <->
    exists j, path (fun i j => In j (halves i)) i j /\ is_summand j = true /\ m j = x.
  Proof.
    split.
    - remember (m i) as e eqn:E. revert i E.
      induction e as [| | |e IH f IH'| |]; intros i E I; [destruct I|..];
        pose proof (node_meaning _ _ D i) as M; rewrite <- E in M;
        try (destruct I as [<-|[]]; exists i; unfold is_summand; destruct (node T i);
          try discriminate;
             auto using path_nil; fail).
      destruct (node T i) as [| | |k l| |] eqn:N; try discriminate. injection M as K L.
      destruct (in_app_or _ _ _ I) as [(j & P & ?)%(IH k K)|(j & P & ?)%(IH' l L)]; exists j; split;
        trivial;
        (eapply path_cons; [|exact P]); unfold halves; rewrite N; simpl; auto.
    - intros (j & P & U & <-). induction P as [i|i k j H _ IH]; rewrite (node_meaning _ _ D i).
      + unfold is_summand in U. destruct (node T i); try discriminate; left; reflexivity.
      + unfold halves in H. destruct (node T i); try easy. apply in_or_app.
        destruct H as [<-|[<-|[]]]; auto.
  Qed.

  Lemma expected_In s x :
    (x = One /\ accepts g s \/ exists a t, x = Product (Act a) (m (value t)) /\ step g s a t) ->
    exists i, In i (expected s) /\ @names m i x.
  Proof.
    unfold expected. intros [[-> ->%final_accepts]|(a & t & -> & St%moves_step)]; eexists.
    - split; [left; reflexivity | apply (names_find D ROne)].
    - split; [apply in_or_app; right; apply (in_map _ _ _ St)|].
      apply (names_product D); [apply (names_find D (RAct a)) | apply names_some].
  Qed.

  Lemma expected_meaning s i : In (Some i) (expected s) ->
    m i = One /\ accepts g s \/ exists a t, m i = Product (Act a) (m (value t)) /\ step g s a t.
  Proof.
    intros [H|([a t] & E & St%moves_step)%in_map_iff]%in_app_or; [left | right; exists a, t].
    - rewrite <- final_accepts.
      destruct (final g s); [destruct H as [H%(find_meaning D)|[]]|]; easy.
    - split; trivial. exact (names_product D _ _ _ _ (names_find D (RAct a)) (names_some _) _ E).
  Qed.

  Lemma solved_sound : forallb solved (states g) = true -> solves S (m (value (initial g))) g.
  Proof.
    intros H. exists (fun s => m (value s)). split; trivial.
    intros s ([l r] & Q & C)%states_reachable%(forallb_In H)%given_true.
    apply given_true in C as (parts & E & [All Only]%andb_prop).
    pose proof (explore_from _ (fun _ _ => iff_refl _) E) as P.
    exists (m r). split; [unfold value; rewrite Q; exact (V s _ _ Q)|]. intros x.
    rewrite summands_path. split.
    - intros (j & I%P & U & <-). apply expected_meaning.
      assert (F : In j (filter is_summand parts)) by (apply filter_In; auto).
      apply (forallb_In Only), existsb_exists in F.
      destruct F as (o & ? & (k & [= <-] & ->)%same_true). trivial.
    - intros (i & I%(forallb_In All)%given_true & N)%expected_In.
      destruct I as (j & -> & [?%P ?]%member_In%filter_In). eauto.
  Qed.
End Checker.

(** [equations] has the step that proves the equation of each state. *)
Definition check_solution (S : system) (seek : terms -> option N) (g : graph)
    rows steps equations : bool :=
  let T := load rows in
  let G := index g in
  let proved := conclusions S T steps in
  let step_of := lookup 0 equations in
  let equation_of s := proved (step_of s) in
  ordered T && same (Some (value equation_of (initial g))) (seek T) &&
  forallb (solved T G equation_of) (states G).

Theorem solution S {seek e} (F : finds seek e) (g : graph) rows steps equations :
  check_solution S seek g rows steps equations = true -> solves S e g.
Proof.
  intros [[D%load_describes E]%andb_prop H]%andb_prop.
  rewrite <- (same_names _ _ _ _ E (names_some _) (F _ _ D)).
  apply (solved_sound S _ (index g) _ D); [|exact H]. intros s. apply (conclusions_valid S _ D).
Qed.
