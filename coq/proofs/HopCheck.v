(** Proofs: checkers for a normal bisimulation and for an attacker's strategy. *)

From Coq Require Import Lia.
From Bisimcert Require Export HopGame Table.
Local Open Scope N_scope.

Definition equal (p q : hop) : bool := if hop_eq_dec p q then true else false.

Definition listed (p : hop) (l : list hop) : bool := if in_dec hop_eq_dec p l then true else false.

(** A table whose keys are processes. *)
Definition index {A} (rows : list (hop * A)) : hop -> option A :=
  let buckets := group (map (fun row => (code (fst row), row)) rows) in
  fun p => option_map snd (find (fun row => equal (fst row) p) (buckets (code p))).

Lemma index_In {A} (rows : list (hop * A)) p x : index rows p = Some x -> In (p, x) rows.
Proof.
  unfold index. destruct (find _ _) as [[q y]|] eqn:F; [|easy]. intros [= <-].
  apply find_some in F as [H E]. unfold equal in E. simpl in E. destruct (hop_eq_dec q p) as [->|]; [|easy].
  apply group_In, in_map_iff in H as (? & [= _ ->] & H). exact H.
Qed.

(** * Positions: pairs whose numbered names count from 2, so that one trigger is fresh for all *)

Definition probe : hop := trigger (Numbered 0) (Numbered 1).

Definition renumber (f : N -> N) (x : name) : name :=
  match x with Numbered n => Numbered (f n) | _ => x end.

Definition position (p q : hop) : hop * hop :=
  let all := names p ++ names q in
  let used := nodup N.eq_dec (flat_map (fun x => match x with Numbered n => [n] | _ => [] end) all) in
  let rank n := 2 + count (filter (fun k => k <? n) used) in
  let back r := hd 0 (filter (fun k => rank k =? r) used) in
  if forallb (fun x => if name_eq_dec (renumber back (renumber rank x)) x then true else false) all
  then (normal (rename (renumber rank) p), normal (rename (renumber rank) q))
  else (p, q).

Lemma position_renamed p q : renamed p q (fst (position p q)) (snd (position p q)).
Proof.
  unfold position. destruct (forallb _ _) eqn:H; cbn [fst snd]; [|now apply renamed_congruent].
  eapply renamed_chained; [|apply renamed_congruent; apply normal_congruent].
  eapply renamed_by. intros x Hx. apply (forallb_In H) in Hx. cbv beta in Hx.
  destruct (name_eq_dec _ x) as [E|]; [exact E | easy].
Qed.

Definition is_position (p q : hop) : bool :=
  forallb (fun x => match x with Numbered n => 2 <=? n | _ => true end) (names p ++ names q).

Lemma position_fresh p q : is_position p q = true -> fresh (Numbered 0) (Numbered 1) p q.
Proof. intro H. repeat split; [easy | ..]; intro I; now apply (forallb_In H) in I. Qed.

Lemma fresh_turned m n p q : fresh m n p q -> fresh m n q p.
Proof. unfold fresh. rewrite !in_app_iff. tauto. Qed.

(** Evidence: pairs of processes, each with a number. *)
Definition rows := list (hop * hop * N).

Definition positions (evidence : rows) : rows :=
  map (fun '(p, q, n) => (position p q, n)) evidence.

(** Finds the number of a pair, in either order. *)
Definition locate (table : rows) : hop -> hop -> option N :=
  let find := index (map (fun '(p, q, n) => (Par p q, n)) table) in
  fun p q =>
    let (p, q) := position p q in
    match find (Par p q) with None => find (Par q p) | found => found end.

Lemma locate_In table p q n : locate table p q = Some n ->
  exists p0 q0, (In (p0, q0, n) table \/ In (q0, p0, n) table) /\ renamed p q p0 q0.
Proof.
  unfold locate. pose proof (position_renamed p q) as R. destruct (position p q) as [p0 q0].
  intro H. exists p0, q0. split; trivial. destruct (index _ (Par p0 q0)) eqn:E; [left | right].
  1: rewrite H in E; clear H; rename E into H.
  all: apply index_In, in_map_iff in H as ([[? ?] ?] & [= -> -> ->] & H); exact H.
Qed.

(** * Answers *)

Definition silent (p : hop) : list hop := having (Do Tau) (moves Nil p).

(** What at most [delay] silent steps lead to. *)
Fixpoint spread (delay : nat) (seen frontier : list hop) : list hop :=
  match delay, frontier with
  | S delay, _ :: _ =>
      let new := filter (fun p => negb (listed p seen)) (nodup hop_eq_dec (flat_map silent frontier)) in
      spread delay (new ++ seen) new
  | _, _ => seen
  end.

Definition reach (delay : nat) (p : hop) : list hop := spread delay [p] [p].

Definition answers (s : strength) (delay : nat) (q : hop) : list (label * hop) :=
  match s with
  | Strongly => moves probe q
  | Weakly =>
      let before := reach delay q in
      map (pair (Do Tau)) before ++
      flat_map (fun m => if label_eq_dec (fst m) (Do Tau) then [] else map (pair (fst m)) (reach delay (snd m)))
               (flat_map (moves probe) before)
  end.

Definition settles (delay : nat) (p : hop) : bool :=
  let all := reach delay p in forallb (fun q => listed q all) (p :: flat_map silent all).

(** Whether [answers] has all answers whose labels pass a test. *)
Definition exhausts (s : strength) (delay : nat) (q : hop) (wanted : label -> bool) : bool :=
  match s with
  | Strongly => true
  | Weakly =>
      settles delay q &&
      forallb (fun m => if label_eq_dec (fst m) (Do Tau) then true
                        else if wanted (fst m) then settles delay (snd m) else true)
              (flat_map (moves probe) (reach delay q))
  end.

Lemma reach_sound delay p q : In q (reach delay p) -> drift p q.
Proof.
  assert (forall seen frontier, (forall q, In q (frontier ++ seen) -> drift p q) ->
            In q (spread delay seen frontier) -> drift p q) as H.
  { induction delay as [|delay IH]; intros seen [|x frontier] H; auto using in_or_app.
    apply IH. intro r. rewrite !in_app_iff, filter_In, nodup_In, in_flat_map.
    intro; cases; auto using in_or_app;
      match goal with M : In _ (silent ?x) |- _ => apply having_In, moves_sound in M as [] end;
      (eapply drift_chained; [apply H, in_or_app; left; eassumption|]); eauto using drift, same. }
  apply H. simpl. intros; cases; now apply drift_stop.
Qed.

Lemma reach_complete delay p p1 q : settles delay p = true -> p1 == p -> drift p1 q ->
  exists q0, In q0 (reach delay p) /\ q == q0.
Proof.
  intros S E D.
  assert (C : forall r, In r (p :: flat_map silent (reach delay p)) -> In r (reach delay p)).
  { intros r H. apply (forallb_In S) in H. unfold listed in H. now destruct (in_dec _ _ _). }
  assert (exists p0, In p0 (reach delay p) /\ p1 == p0) as H by eauto using in_eq. clear E.
  induction D as [p1 q Eq|p1 p2 q M _ IH]; destruct H as (p0 & H & E); [eauto using chained|].
  apply IH. rewrite E in M. apply (moves_complete Nil) in M as (l & r & M & A & ?); [|easy].
  simpl in A. subst. exists r. split; trivial. apply C, in_cons, in_flat_map.
  exists p0. split; trivial. now apply having_In.
Qed.

Lemma answers_sound s delay q l r : In (l, r) (answers s delay q) -> reply s q l r /\ receives probe l.
Proof.
  destruct s; [apply moves_sound|]. cbn [answers]. rewrite in_app_iff, in_flat_map.
  intros [H|([k q2] & M & H)].
  - apply in_map_iff in H as (? & [= <- <-] & H). simpl. eauto using reach_sound.
  - destruct (label_eq_dec _ _); [easy|]. apply in_map_iff in H as (? & [= <- <-] & H).
    apply in_flat_map in M as (q1 & ? & M). apply moves_sound in M as [].
    split; trivial. right. eauto 7 using reach_sound.
Qed.

Lemma answers_complete s delay q wanted l r : exhausts s delay q wanted = true ->
  (forall k, alike congruent l k -> wanted k = true) -> reply s q l r -> receives probe l ->
  exists l0 r0, In (l0, r0) (answers s delay q) /\ alike congruent l l0 /\ r == r0.
Proof.
  destruct s; [intros _ _; apply moves_complete|]. cbn [exhausts answers]. intros X W Y Rc.
  apply andb_prop in X as [S X]. setoid_rewrite in_app_iff.
  destruct (label_eq_dec l (Do Tau)) as [->|V].
  - assert (D : drift q r) by (simpl in Y; cases; eauto using drift_chained, drift_on).
    destruct (reach_complete _ _ _ _ S (same _) D) as (r0 & ? & ?).
    exists (Do Tau), r0. simpl. auto using in_map.
  - destruct Y as [[]|(q1 & q2 & D & M & D')]; [easy|].
    destruct (reach_complete _ _ _ _ S (same _) D) as (q0 & H0 & E). rewrite E in M.
    apply (moves_complete probe) in M as (k & q3 & M & A & E3); trivial.
    assert (I : In (k, q3) (flat_map (moves probe) (reach delay q))) by (apply in_flat_map; eauto).
    assert (k <> Do Tau) by (destruct l; simpl in A; cases; congruence).
    pose proof (forallb_In X I) as S3. cbn [fst snd] in S3. rewrite (W _ A) in S3.
    destruct (label_eq_dec k (Do Tau)) eqn:K; [easy|].
    destruct (reach_complete _ _ _ _ S3 E3 D') as (r0 & ? & ?). exists k, r0. split; auto.
    right. apply in_flat_map. exists (k, q3). cbn [fst snd]. rewrite K. auto using in_map.
Qed.

(** Whether two labels are equal, messages aside. *)
Definition bare (l : label) : label := match l with Send a _ => Send a Nil | _ => l end.

Definition fits (l k : label) : bool := if label_eq_dec (bare l) (bare k) then true else false.

(** The pairs that must be related if one move is to match another. *)
Definition successors (m a : label * hop) : list (hop * hop) :=
  (snd m, snd a) :: match fst m, fst a with Send _ r, Send _ r' => [(r, r')] | _, _ => [] end.

Lemma successors_alike (R : hop -> hop -> Prop) l p k q :
  alike R l k /\ R p q <->
  fits l k = true /\ forall pair, In pair (successors (l, p) (k, q)) -> R (fst pair) (snd pair).
Proof.
  unfold fits. split.
  - intros [A H]. destruct l; simpl in A; cases; (split; [now destruct (label_eq_dec _ _)|]);
      simpl; intros; cases; trivial.
  - intros [E H]. destruct (label_eq_dec _ _) as [F|]; [|easy]. split; [|apply (H (p, q)); now left].
    destruct l, k; simpl in *; try congruence. injection F as ->. eexists. split; trivial.
    apply (H (_, _)). auto.
Qed.

(** * A relation. The number of a pair bounds the silent steps of its answers. *)

Definition relates (find : hop -> hop -> option N) (p q : hop) : bool :=
  if equal (normal p) (normal q) then true else given (find p q) (fun _ => true).

Definition simulates (s : strength) (find : hop -> hop -> option N) (delay : N) (p q : hop) : bool :=
  let all := answers s (N.to_nat delay) q in
  forallb (fun m =>
    existsb (fun a => forallb (fun pair => relates find (fst pair) (snd pair)) (successors m a))
            (filter (fun a => fits (fst m) (fst a)) all))
    (moves probe p).

Definition is_bisimulation (s : strength) (table : rows) : bool :=
  let find := locate table in
  forallb (fun '(p, q, delay) =>
    is_position p q && simulates s find delay p q && simulates s find delay q p) table.

Theorem relation_sound s table :
  is_bisimulation s table = true ->
  forall p q, relates (locate table) p q = true -> normal_bisimilar s p q.
Proof.
  intro B. set (R := fun p q => exists n, In (p, q, n) table \/ In (q, p, n) table).
  assert (U : forall p q, relates (locate table) p q = true -> up_to R p q).
  { intros p q. unfold relates, equal. destruct (hop_eq_dec _ _) as [E|]; intro H.
    - left. now rewrite <- (normal_congruent p), E, normal_congruent.
    - apply given_true in H as (k & H & _). apply locate_In in H as (p0 & q0 & ? & ?).
      right. exists p0, q0. split; [now exists k | now apply renamed_turned]. }
  assert (F : forall delay p q, simulates s (locate table) delay p q = true -> follows s (up_to R) probe p q).
  { intros delay p q S l p' M Rc. apply (moves_complete probe) in M as (l0 & p0 & M & A & E); trivial.
    apply (matches_source _ _ _ _ _ _ _ A E).
    apply (forallb_In S), existsb_exists in M as ([k q'] & M & H). apply filter_In in M as [M ?].
    apply answers_sound in M as [M _]. exists k, q'. split; trivial. apply successors_alike.
    split; trivial. intros pair I. apply U, (forallb_In H I). }
  intros p1 q1 H1. apply (bisimilar_up_to s R); [clear p1 q1 H1 | auto].
  intros p q [n H]. split; [exists n; tauto|]. exists (Numbered 0), (Numbered 1).
  destruct H as [H|H]; apply (forallb_In B) in H; cbv beta iota in H; split_checks;
    eauto using position_fresh, fresh_turned.
Qed.

Definition check_relation (s : strength) (evidence : rows) (p q : hop) : bool :=
  let table := positions evidence in is_bisimulation s table && relates (locate table) p q.

Theorem bisimilar_by_relation s evidence p q :
  check_relation s evidence p q = true -> normal_bisimilar s p q.
Proof. intro H. apply andb_prop in H as []. eauto using relation_sound. Qed.

(** * A strategy. The attacker moves on the left, and answers lead to lower numbers. *)

(** No proof rests on this bound: [exhausts] confirms that it was enough. *)
Definition patience : nat := N.to_nat 100000.

Definition attacks (s : strength) (find : hop -> hop -> option N) (rank : N) (p q : hop) : bool :=
  let all := answers s patience q in
  existsb (fun m =>
    if forallb (fun a => existsb (fun pair => given (find (fst pair) (snd pair)) (fun n => n <? rank))
                                 (successors m a))
               (filter (fun a => fits (fst m) (fst a)) all)
    then exhausts s patience q (fits (fst m)) else false)
    (moves probe p).

Definition check_strategy (s : strength) (evidence : rows) (p q : hop) : bool :=
  let table := positions evidence in
  let find := locate table in
  given (find p q) (fun _ => true) &&
  forallb (fun '(p, q, rank) => is_position p q && attacks s find rank p q) table.

(** Some listed answer matches each answer of a bisimilar process. *)
Lemma listed_answer s delay wanted p q l p' :
  normal_bisimilar s p q -> is_position p q = true -> exhausts s delay q wanted = true ->
  (forall k, fits l k = true -> wanted k = true) -> reply s p l p' -> receives probe l ->
  exists k q', In (k, q') (answers s delay q) /\
               alike (normal_bisimilar s) l k /\ normal_bisimilar s p' q'.
Proof.
  intros H P X W Y Rc.
  destruct (bisimilar_replies _ _ _ _ _ _ _ H (position_fresh _ _ P) Y Rc) as (k & q' & Y' & A & H').
  assert (C : forall p q r, normal_bisimilar s p q -> q == r -> normal_bisimilar s p r)
    by eauto using bisimilar_chained, bisimilar_congruent.
  pose proof (fun j => alike_chained _ _ _ l k j C A) as A'.
  destruct (answers_complete _ _ _ _ k q' X) as (j & r & ? & ? & ?); trivial.
  - intros j B. apply W, (successors_alike (normal_bisimilar s) l p' j q'). auto.
  - apply (alike_receives _ _ _ _ A Rc).
  - exists j, r. eauto.
Qed.

Theorem different_by_strategy s evidence p q :
  check_strategy s evidence p q = true -> ~ normal_bisimilar s p q.
Proof.
  unfold check_strategy. generalize (positions evidence). intros table H. apply andb_prop in H as [G T].
  apply given_true in G as (n & G & _). revert p q G.
  induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros p1 q1 G H1.
  assert (exists p q, In (p, q, n) table /\ normal_bisimilar s p q) as (p & q & I & H).
  { apply locate_In in G as (p & q & [] & ?); eauto 6 using bisimilar_renamed, bisimilar_turned. }
  apply (forallb_In T), andb_prop in I as [P A]. apply existsb_exists in A as ([l p'] & M & X).
  destruct (forallb _ (filter _ _)) eqn:F in X; [|easy]. apply moves_sound in M as [M Rc].
  destruct (listed_answer _ _ _ _ _ l p' H P X) as (k & q' & I & B); auto using move_reply.
  apply successors_alike in B as [E B].
  pose proof (forallb_In F (proj2 (filter_In _ _ _) (conj I E))) as W.
  apply existsb_exists in W as (pair & S & W). apply given_true in W as (j & W & L).
  apply (IH j) in W; [auto | now apply N.ltb_lt].
Qed.
