(** Proofs: a checker that states are not bisimilar, which replays a list of splitters. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph Silent Table ProcessFacts GraphFacts StrongCheck Search.
From Bisimcert Require Import Refinement.
Local Open Scope N_scope.

Inductive sense := Strong | Branching | DpBranching.

Definition equivalence (k : sense) : process -> process -> Prop :=
  match k with
  | Strong => bisimilar
  | Branching => branching_bisimilar
  | DpBranching => dp_branching_bisimilar
  end.

(** Splits every block by whether inert steps lead to acceptance, or to a silent cycle; or, for each
    of some actions, to such a step into the present block of a state. *)
Inductive splitter := ByAcceptance | ByDivergence | BySteps (s : N) (actions : list action).

Inductive test := Accepting | Diverging | Entering (a : action) (block : N).

(** Each state has a colour, and a list that includes all states of that colour. *)
Record partition := { entries : table (N * list N); fresh : N }.

Definition colour (p : partition) (s : N) : N := fst (get (entries p) s).
Definition mates (p : partition) (s : N) : list N := snd (get (entries p) s).

Definition split (p : partition) (moved : list N) : partition :=
  let parts := group (map (fun s => (colour p s, s)) moved) in
  let entry s := let part := parts (colour p s) in (fresh p + hd 0 part, part) in
  {| entries := store moved entry (entries p); fresh := fresh p + maximum moved + 1 |}.

Section Split.
  Variables (all : list N) (p : partition) (moved : list N).

  Definition tidy (p : partition) : Prop :=
    forall s, colour p s < fresh p /\
              forall t, In t all -> colour p t = colour p s -> In t (mates p s).

  Let part s := group (map (fun s => (colour p s, s)) moved) (colour p s).

  Lemma part_In s t : In t (part s) <-> In t moved /\ colour p t = colour p s.
  Proof.
    unfold part. rewrite group_In, in_map_iff. split; [intros (x & [= ? ->] & ?); auto|].
    intros [? <-]. eauto.
  Qed.

  Lemma split_cases s :
    In s moved /\ get (entries (split p moved)) s = (fresh p + hd 0 (part s), part s) /\
      In (hd 0 (part s)) moved /\ colour p (hd 0 (part s)) = colour p s \/
    ~ In s moved /\ get (entries (split p moved)) s = get (entries p) s.
  Proof.
    edestruct (@get_store (N * list N) moved) as [[I E]|H]; [left | right; exact H].
    split; [exact I|]. split; [exact E|]. apply part_In.
    pose proof (proj2 (part_In s s) (conj I eq_refl)). destruct (part s); simpl in *; tauto.
  Qed.

  Context (was_tidy : tidy p).

  Lemma split_colour s t :
    colour (split p moved) s = colour (split p moved) t <->
    colour p s = colour p t /\ (In s moved <-> In t moved).
  Proof.
    pose proof (proj1 (was_tidy s)). pose proof (proj1 (was_tidy t)). unfold colour at 1 2.
    destruct (split_cases s) as [(? & -> & _ & S)|[? ->]],
             (split_cases t) as [(? & -> & _ & T)|[? ->]];
      fold (colour p s) (colour p t); simpl; try tauto; split; try tauto; try lia.
    - intros E%N.add_cancel_l. split; [congruence | tauto].
    - intros [E _]. unfold part. rewrite E. reflexivity.
  Qed.

  Lemma split_tidy : tidy (split p moved).
  Proof.
    intros s. destruct (was_tidy s) as [L M]. split.
    - unfold colour in *. destruct (split_cases s) as [(_ & -> & ?%maximum_In & _)|[_ ->]]; simpl;
        lia.
    - intros t I [E X]%split_colour. unfold mates.
      destruct (split_cases s) as [(? & -> & _)|[_ ->]]; [apply part_In; tauto | apply M; trivial].
  Qed.
End Split.

Section Checker.
  Variables (k : sense) (g : indexed) (incoming : N -> list (action * N)) (height : N -> N).

  Definition quiet : bool := match k with Strong => false | _ => true end.

  Definition inert_among (p : partition) (s : N) (l : list (action * N)) : list N :=
    if quiet then filter (fun t => colour p s =? colour p t) (by_action tau l) else [].

  (** The tests of a splitter, each with the states that pass it at once. *)
  Definition tests (p : partition) (x : splitter) : list (test * list N) :=
    match x with
    | ByAcceptance => [(Accepting, accepting g)]
    | ByDivergence =>
        let climbs s := quiet && existsb (fun t => height s <=? height t) (after g tau s) in
        [(Diverging, filter climbs (states g))]
    | BySteps s actions =>
        let b := colour p s in
        let steps := flat_map incoming (filter (fun t => colour p t =? b) (mates p s)) in
        let filed := group (map (fun m => (spelling (fst m), m)) steps) in
        let counts a s := negb (quiet && (String.eqb a tau && (colour p s =? b))) in
        map (fun a => (Entering a b, filter (counts a) (by_action a (filed (spelling a))))) actions
    end.

  Definition allowed (p : partition) (x : test) (moved : list N) : bool :=
    match x, k with
    | Diverging, DpBranching =>
        let has := member moved in
        forallb (fun s => existsb has (inert_among p s (moves g s))) moved
    | Diverging, _ => false
    | _, _ => true
    end.

  (** Splits [q] by a test on the coarser [p]. A test that breaks a condition splits nothing. *)
  Definition apply_test (p : partition) (x : test * list N) (q : partition) : partition :=
    match explore (fun s => inert_among p s (incoming s)) (snd x) with
    | Some moved => if allowed p (fst x) moved then split q moved else q
    | None => q
    end.

  Definition refine (p : partition) (x : splitter) : partition :=
    fold_right (apply_test p) p (tests p x).

  Definition refined (splitters : list splitter) : partition :=
    fold_left refine splitters {| entries := empty (0, states g); fresh := 1 |}.

  Context (incoming_step : forall s a t, In (a, s) (incoming t) <-> step g s a t).

  Definition lawful (R : N -> N -> Prop) : Prop :=
    matches quiet g R /\ (k = DpBranching -> keeps_divergence g g R).

  Definition seed (p : partition) (x : test) : N -> Prop :=
    match x with
    | Accepting => accepts g
    | Diverging => climbs quiet g height
    | Entering a b => enters quiet g (colour p) a b
    end.

  Lemma inert_among_In p s l t :
    In t (inert_among p s l) <-> quiet = true /\ In (tau, t) l /\ colour p s = colour p t.
  Proof.
    unfold inert_among. destruct quiet; [|easy]. rewrite filter_In, by_action_In, N.eqb_eq. tauto.
  Qed.

  Lemma tests_seeds p splitter x seeds : tidy (states g) p -> In (x, seeds) (tests p splitter) ->
    forall s, In s seeds <-> seed p x s.
  Proof.
    intros T H s. destruct splitter as [| |r actions];
      [destruct H as [[= <- <-]|[]].. | apply in_map_iff in H; destruct H as (a & [= <- <-] & _)];
      cbn [seed]; [reflexivity| |]; rewrite filter_In.
    - rewrite andb_true_iff, existsb_exists. split.
      + intros (_ & Q & t & St%after_step & L%N.leb_le). exists t. repeat split; trivial.
      + intros (t & [Q St] & L%N.leb_le). split; [apply (states_step _ _ _ _ St)|].
        apply after_step in St. eauto.
    - unfold enters.
      rewrite negb_true_iff, <- not_true_iff_false, !andb_true_iff, String.eqb_eq, N.eqb_eq.
      apply and_iff_compat_r. rewrite by_action_In, group_In, in_map_iff. split.
      + intros (m & [= _ ->] & (t & [_ E%N.eqb_eq]%filter_In & St%incoming_step)%in_flat_map).
        eauto.
      + intros (t & St & E). exists (a, s). split; trivial. apply in_flat_map. exists t.
        rewrite filter_In, N.eqb_eq, incoming_step.
        repeat split; trivial. apply T; trivial. eapply states_target, St.
  Qed.

  Lemma moved_In p x seeds moved : (forall s, In s seeds <-> seed p x s) ->
    explore (fun s => inert_among p s (incoming s)) seeds = Some moved ->
    forall s, In s moved <-> leads_to quiet g (colour p) (seed p x) s.
  Proof.
    intros Seeds E s. rewrite (explore_path (converse (inert quiet g (colour p)))) with (2 := E).
    - split.
      + intros (t & S%Seeds & P%path_reverse). exists t. split; assumption.
      + intros (t & P%path_reverse & S%Seeds). eauto.
    - intros u v. rewrite inert_among_In, incoming_step. unfold converse, inert, hidden, silent.
      split; [intros (? & ? & ?) | intros ([? ?] & ?)]; auto.
  Qed.

  Lemma moved_invariant p x moved R :
    convex quiet g (colour p) -> lawful R -> (forall s t, R s t -> colour p s = colour p t) ->
    (forall s, In s moved <-> leads_to quiet g (colour p) (seed p x) s) ->
    allowed p x moved = true -> forall s t, R s t -> In s moved -> In t moved.
  Proof.
    intros C [M K] E X A s t H I%X. destruct x.
    - eapply X, accepts_invariant; eassumption.
    - assert (k = DpBranching /\ quiet = true) as [V Q]
        by (unfold quiet, allowed in *; destruct k; easy).
      unfold allowed in A. rewrite V in A. destruct (in_dec N.eq_dec t moved) as [|N]; trivial.
      rewrite X in N. exfalso. revert N.
      apply (climbs_invariant _ _ _ C R M E _ Q (K V)) with (s := s); trivial.
      intros u (v & Inert & ?%member_In%X)%X%(forallb_In A)%existsb_exists.
      apply inert_among_In in Inert as (_ & St%moves_step & ?).
      exists v. repeat split; trivial.
    - eapply X, enters_invariant; eassumption.
  Qed.

  Definition respectful (R : N -> N -> Prop) (p : partition) : Prop :=
    tidy (states g) p /\ convex quiet g (colour p) /\ forall s t, R s t -> colour p s = colour p t.

  Lemma refine_respectful R p splitter :
    lawful R -> lawful (converse R) -> respectful R p -> respectful R (refine p splitter).
  Proof.
    intros L L' P. pose proof P as (Tidy & Convex & Related).
    set (q := refine p splitter).
    enough (respectful R q /\ forall s t, colour q s = colour q t -> colour p s = colour p t)
      by tauto.
    pose proof (fun x seeds => tests_seeds p splitter x seeds Tidy) as Seeds. unfold q, refine.
    clear q. induction (tests p splitter) as [|[x seeds] l IH]; [auto|]. simpl in *.
    specialize (IH (fun x seeds I => Seeds x seeds (or_intror I))).
    set (q := fold_right _ p l) in *. unfold apply_test. simpl.
    destruct (explore _ _) as [moved|] eqn:E; trivial.
    destruct (allowed p x moved) eqn:A; trivial. destruct IH as [(T & C & Same) Finer].
    pose proof (moved_In p x _ _ (Seeds _ _ (or_introl eq_refl)) E) as X.
    split; [split; [|split]|].
    - apply split_tidy, T.
    - apply (split_convex _ _ _ _ (fun s => In s moved) C); [|apply (split_colour _ _ _ T)].
      intros s t Path Eq%Finer. rewrite !X. apply leads_back; assumption.
    - intros s t H. apply (split_colour _ _ _ T). split; auto. split.
      + apply (moved_invariant p x moved R); trivial.
      + apply (moved_invariant p x moved (converse R)); trivial.
        intros u v H'. symmetry. apply Related, H'.
    - intros s t [Eq _]%(split_colour _ _ _ T). auto.
  Qed.

  Lemma refined_colour R splitters : lawful R -> lawful (converse R) ->
    forall s t, R s t -> colour (refined splitters) s = colour (refined splitters) t.
  Proof.
    intros L L'. enough (H : respectful R (refined splitters)) by apply H.
    induction splitters as [|x l IH] using rev_ind; [repeat split; trivial|].
    unfold refined. rewrite fold_left_app. apply refine_respectful; assumption.
  Qed.
End Checker.

(** [heights] fall along every silent step that lies on no silent cycle. *)
Definition colours (k : sense) (g : graph) heights splitters : N -> N :=
  colour (refined k (index g) (predecessors g) (lookup 0 heights) splitters).

Lemma colours_sound k (g : graph) heights splitters s t :
  equivalence k (from g s) (from g t) ->
    colours k g heights splitters s = colours k g heights splitters t.
Proof.
  intros E. assert (exists R, lawful k (index g) R /\ lawful k (index g) (converse R) /\ R s t)
    as (R & L & L' & H).
  { pose proof (strong_matches g) as S. pose proof (branching_matches g) as B.
    destruct k; [destruct E as (R & [] & ?) | destruct E as (R & ? & ? & ?) |
                 destruct E as (R & ? & ? & ? & ? & ?)];
      exists R; (split; [|split; [|assumption]]); (split; [apply S || apply B|]); easy. }
  exact (refined_colour k (index g) _ _ (predecessors_step g) R _ L L' _ _ H).
Qed.

Theorem all_apart k (g : graph) heights splitters :
  injective (colours k g heights splitters) (mentioned g) = true -> minimal (equivalence k) g.
Proof.
  intros I s t S%(states_reachable (index g)) T%(states_reachable (index g)) E.
  apply (injective_sound _ _ I); trivial. apply colours_sound, E.
Qed.

(** Two graphs side by side, on the even and on the odd numbers. *)
Definition union (g h : graph) : graph :=
  let shift f := map (fun '(s, a, t) => (f s, a, f t)) in
  {| initial := 0;
     accepting := map N.double (accepting g) ++ map N.succ_double (accepting h);
     transitions := shift N.double (transitions g) ++ shift N.succ_double (transitions h) |}.

Definition embeds (g u : graph) (f : N -> N) : bool :=
  maps_onto (index g) (index (restart u (f (initial g)))) f && injective f (mentioned g).

Definition parts (k : sense) (g h : graph) heights splitters : bool :=
  let u := union g h in
  let c := colours k u heights splitters in
  embeds g u N.double && embeds h u N.succ_double &&
  negb (c (N.double (initial g)) =? c (N.succ_double (initial h))).

Theorem apart k (g h : graph) heights splitters :
  respects isomorphic (equivalence k) -> parts k g h heights splitters = true ->
    ~ equivalence k g h.
Proof.
  assert (iso : forall (g u : graph) f, embeds g u f = true ->
    isomorphic g (from u (f (initial g)))).
  { intros p u f [M I]%andb_prop.
    exact (homomorphism_isomorphic (maps_onto_sound _ _ _ M) (injective_sound _ _ I)). }
  intros R [[G%iso H%iso]%andb_prop N%negb_true_iff%N.eqb_neq]%andb_prop E.
  apply N, colours_sound, (R _ _ _ _ G H), E.
Qed.
