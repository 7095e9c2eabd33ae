(** Proofs: checkers that two graphs accept the same words, and that they do not. *)

From Bisimcert Require Import Graph Language Table ProcessFacts GraphFacts Search.
Local Open Scope N_scope.

Lemma simulation_spells g h R s w :
  simulation g h R -> spells g s w -> forall t, R s t -> spells h t w.
Proof.
  intros S. induction 1 as [|s a s' w St _ IH]; intros t [A M]%S; [constructor; auto|].
  destruct (M _ _ St) as (t' & ? & ?). eauto using spells.
Qed.

Theorem bisimilar_same_words {g h} : bisimilar g h -> same_words g h.
Proof. intros (R & [F B] & S) w. split; eauto using simulation_spells. Qed.

Theorem same_words_respects : respects bisimilar same_words.
Proof.
  intros g g' h h' G%bisimilar_same_words H%bisimilar_same_words.
  split; intros E w; specialize (E w); specialize (G w); specialize (H w); tauto.
Qed.

Theorem language_respects : respects bisimilar language_equivalent.
Proof.
  assert (L : forall g h, bisimilar g h -> language_equivalent g h).
  { intros g h E%bisimilar_same_words w. split; intros (v & S%E & F); exists v; auto. }
  intros g g' h h' G%L H%L.
  split; intros E w; specialize (E w); specialize (G w); specialize (H w); tauto.
Qed.

Section Words.
  Variables (hides : action -> bool) (g : indexed).

  Definition recognises (s : N) (w : list action) : Prop :=
    exists v, spells g s v /\ filter (fun a => negb (hides a)) v = w.

  Definition unseen (s t : N) : Prop := exists a, hides a = true /\ step g s a t.

  Definition close (l : list N) : option (list N) :=
    explore (fun s => map snd (filter (fun m => hides (fst m)) (moves g s))) l.

  Lemma close_In {l c} :
    close l = Some c -> forall t, In t c <-> exists s, In s l /\ path unseen s t.
  Proof.
    apply explore_path. intros s t. rewrite in_map_iff. split.
    - intros ([a u] & <- & [St%moves_step H]%filter_In). exists a. auto.
    - intros (a & H & St%moves_step). exists (a, t). rewrite filter_In. auto.
  Qed.

  Lemma recognises_cases s w :
    recognises s w <->
    exists t, path unseen s t /\
      match w with
      | [] => accepts g t
      | a :: w => hides a = false /\ exists u, step g t a u /\ recognises u w
      end.
  Proof.
    split.
    - intros (v & S & <-). induction S as [|s a t v St S IH]; simpl; [eauto using path_nil|].
      destruct (hides a) eqn:H; simpl.
      + destruct IH as (u & P & ?). exists u. split; trivial.
        apply (path_cons _ _ t); [exists a|]; auto.
      + exists s. repeat split; trivial; [constructor|]. exists t. split; [|exists v]; auto.
    - intros (t & P & H). induction P as [s|s t u (a & E & St) _ IH].
      + destruct w as [|a w]; [exists []; auto using spells_nil|].
        destruct H as (E & u & St & v & S & <-). exists (a :: v). simpl. rewrite E.
        eauto using spells.
      + destruct (IH H) as (v & S & <-). exists (a :: v). simpl. rewrite E. eauto using spells.
  Qed.

  Definition some (l : list N) (w : list action) : Prop := exists s, In s l /\ recognises s w.

  Lemma some_cases {l c} w : close l = Some c ->
    some l w <->
    match w with
    | [] => existsb (final g) c = true
    | a :: w => hides a = false /\ some (flat_map (after g a) c) w
    end.
  Proof.
    intros E. pose proof (close_In E) as C. split.
    - intros (s & I & (t & P & H)%recognises_cases). assert (In t c) by (apply C; eauto).
      destruct w as [|a w]; [apply existsb_exists; exists t; rewrite final_accepts; auto|].
      destruct H as (? & u & St%after_step & ?). split; trivial. exists u. rewrite in_flat_map.
      eauto.
    - destruct w as [|a w].
      + intros (t & (s & I & P)%C & F%final_accepts)%existsb_exists.
        exists s. rewrite recognises_cases. eauto.
      + intros (H & u & (t & (s & I & P)%C & St%after_step)%in_flat_map & R).
        exists s. rewrite recognises_cases. eauto 8.
  Qed.

  (** Whether it is confirmed that [b] tells if one of the states recognises the word. *)
  Fixpoint answers (b : bool) (l : list N) (w : list action) : bool :=
    given (close l) (fun c =>
      match w with
      | [] => Bool.eqb (existsb (final g) c) b
      | a :: w => negb (hides a) && answers b (flat_map (after g a) c) w
      end).

  Lemma answers_sound b w : forall l, answers b l w = true -> (some l w <-> b = true).
  Proof.
    induction w as [|a w IH]; intros l (c & E & H)%given_true; rewrite (some_cases _ E).
    - apply eqb_prop in H. rewrite H. reflexivity.
    - apply andb_prop in H as [?%negb_true_iff ?%IH]. tauto.
  Qed.

  Lemma some_one s w : some [s] w <-> recognises s w.
  Proof. split; [intros (? & [<-|[]] & H); exact H | exists s; simpl; auto]. Qed.

  (** A pair [(s, l)] says that each word of [s] is a word of one of [l]. *)
  Definition follows (listed : N -> list (list N)) (s : N) (l : list N) : bool :=
    let has := member l in has s || existsb (forallb has) (listed s).

  Definition inclusions (pairs : list (N * list N)) : bool :=
    let listed := group pairs in
    forallb (fun '(s, l) => given (close l) (fun c =>
      implb (final g s) (existsb (final g) c) &&
      forallb (fun '(a, t) => follows listed t (if hides a then c else flat_map (after g a) c))
              (moves g s))) pairs.

  Lemma inclusions_sound pairs s l w :
    inclusions pairs = true -> follows (group pairs) s l = true -> recognises s w -> some l w.
  Proof.
    intros H F (v & S & <-). revert l F.
    assert (use : forall s l w, follows (group pairs) s l = true -> recognises s w ->
                                (forall k, In (s, k) pairs -> some k w) -> some l w).
    { intros x l w [I%member_In|(k & I%group_In & Sub)%existsb_exists]%orb_prop R K;
        [exists x; auto|].
      destruct (K k I) as (y & ?%(forallb_In Sub)%member_In & ?). exists y. auto. }
    induction S as [s A|s a t v St S IH]; intros l F;
      (apply (use _ _ _ F); [eexists; split; [|reflexivity]; eauto using spells|]);
      intros k (c & E & [Acc M]%andb_prop)%(forallb_In H)%given_true.
    - apply (some_cases [] E). apply final_accepts in A. rewrite A in Acc. exact Acc.
    - apply moves_step, (forallb_In M), IH in St. simpl. destruct (hides a) eqn:Q; simpl.
      + destruct St as (x & (y & I & P)%(close_In E) & (z & P' & R)%recognises_cases).
        exists y. rewrite recognises_cases. eauto using @path_trans.
      + apply (some_cases (a :: _) E). auto.
  Qed.
End Words.

Definition is_tau (a : action) : bool := String.eqb a "tau".

Definition equal_languages (g : graph) (s t : N) (pairs : list (N * list N)) : bool :=
  inclusions is_tau (index g) pairs && follows (group pairs) s [t] && follows (group pairs) t [s].

Lemma language_restart (g : graph) s w :
  language (restart g s) w <-> recognises is_tau (index g) s w.
Proof.
  destruct (bisimulation_eq g) as [same _].
  split; intros (v & S & F); exists v; (split; [|exact F]).
  - exact (simulation_spells (restart g s) g eq _ _ same S _ eq_refl).
  - exact (simulation_spells g (restart g s) eq _ _ same S _ eq_refl).
Qed.

Theorem equivalent (g : graph) s t pairs :
  equal_languages g s t pairs = true -> language_equivalent (restart g s) (restart g t).
Proof.
  intros [[I F]%andb_prop B]%andb_prop w. rewrite !language_restart.
  split; intros R; apply some_one; eapply inclusions_sound; eassumption.
Qed.

Definition tells (hides : action -> bool) (g h : graph) (w : list action) : bool :=
  existsb (fun b => answers hides (index g) b [initial g] w &&
                    answers hides (index h) (negb b) [initial h] w) [true; false].

Lemma tells_sound hides (g h : graph) w : tells hides g h w = true ->
  ~ (recognises hides (index g) (initial g) w <-> recognises hides (index h) (initial h) w).
Proof.
  intros (b & _ & [G%answers_sound H%answers_sound]%andb_prop)%existsb_exists.
  rewrite some_one in G, H. rewrite G, H.
  destruct b; simpl; intros [? ?]; auto using diff_false_true.
Qed.

Theorem not_equivalent (g h : graph) w : tells is_tau g h w = true -> ~ language_equivalent g h.
Proof. intros T%tells_sound E. exact (T (E w)). Qed.

Theorem not_same_words (g h : graph) w : tells (fun _ => false) g h w = true -> ~ same_words g h.
Proof.
  intros T%tells_sound E. apply T. split; intros (v & S%E & F); exists v; auto.
Qed.
