(** Proofs: expressions as rows of a table, so that what is shared is looked at once. *)

From Coq Require Import Lia.
From Bisimcert Require Import Expression Table.
Local Open Scope N_scope.

Lemma term_evaluate rows i : term rows i = nth (N.to_nat i) (evaluate Zero build rows) Zero.
Proof. reflexivity. Qed.

(** A function on expressions that goes by their structure is computed row by row. *)
Lemma attribute {A} (h : expression -> A) d f rows :
  d = h Zero ->
  (forall v w i r, (forall j, v j = h (w j)) -> f v i r = h (build w r)) ->
  forall i, tabulate d f rows i = h (term rows i).
Proof. exact (tabulate_related (fun x e => x = h e) d Zero f build rows). Qed.

Definition terminating : list row -> N -> bool :=
  tabulate false (fun v _ r =>
    match r with
    | RZero | RAct _ => false
    | ROne | RStar _ => true
    | RSum i j => v i || v j
    | RProduct i j => v i && v j
    end).

Lemma terminating_term rows i : terminating rows i = terminates (term rows i).
Proof. apply (attribute terminates); trivial. intros v w _ [] H; simpl; rewrite ?H; trivial. Qed.

Definition same_row (r r' : row) : bool :=
  match r, r' with
  | RZero, RZero | ROne, ROne => true
  | RAct a, RAct b => String.eqb a b
  | RSum i j, RSum k l | RProduct i j, RProduct k l => (i =? k) && (j =? l)
  | RStar i, RStar k => i =? k
  | _, _ => false
  end.

Lemma same_row_eq r r' : same_row r r' = true -> r = r'.
Proof.
  destruct r, r'; simpl; try discriminate;
    rewrite ?andb_true_iff, ?N.eqb_eq, ?String.eqb_eq; intros; f_equal; tauto.
Qed.

(** Where a row is filed. Soundness does not rest on this. *)
Definition address (r : row) : N * N :=
  match r with
  | RZero => (0, 0)
  | ROne => (0, 1)
  | RAct a => (1, spelling a)
  | RStar i => (2, i)
  | RSum i j => (3 + N.double i, j)
  | RProduct i j => (4 + N.double i, j)
  end.

Record terms := {
  size : N;
  node : N -> row;
  find : row -> option N;
  stops : N -> bool
}.

Definition load (rows : list row) : terms :=
  let node := lookup RZero rows in
  let file '(i, t) r :=
    let (x, y) := address r in (N.succ i, put t x (put (get t x) y (Some i))) in
  let filed := snd (fold_left file rows (0, empty (empty None))) in
  {| size := count rows;
     node := node;
     find := fun r =>
       let (x, y) := address r in
       match get (get filed x) y with
       | Some i => if same_row (node i) r then Some i else None
       | None => None
       end;
     stops := terminating rows |}.

(** The table lists the expressions [m 0], [m 1] and so on. *)
Record describes (T : terms) (m : N -> expression) : Prop := {
  node_meaning : forall i, m i = build m (node T i);
  find_node : forall r i, find T r = Some i -> node T i = r;
  stops_meaning : forall i, stops T i = terminates (m i)
}.

Definition below (n : N) (r : row) : bool :=
  match r with
  | RSum i j | RProduct i j => (i <? n) && (j <? n)
  | RStar i => i <? n
  | _ => true
  end.

Definition ordered (T : terms) : bool := forallb (fun i => below i (node T i)) (range (size T)).

Lemma evaluate_length rows : length (evaluate Zero build rows) = length rows.
Proof. induction rows using rev_ind; trivial. rewrite evaluate_snoc, !length_snoc. congruence. Qed.

Lemma term_build rows i :
  below i (nth (N.to_nat i) rows RZero) = true ->
  term rows i = build (term rows) (nth (N.to_nat i) rows RZero).
Proof.
  induction rows as [|r rows IH] using rev_ind;
    [unfold term; simpl; destruct (N.to_nat i); trivial|].
  assert (E : forall j, term (rows ++ [r]) j =
                        if Nat.eqb (N.to_nat j) (length rows)
                          then build (term rows) r else term rows j).
  { intros j. rewrite !term_evaluate, evaluate_snoc, nth_snoc, evaluate_length. reflexivity. }
  assert (old : forall x, below i x = true -> (N.to_nat i <= length rows)%nat ->
                          build (term (rows ++ [r])) x = build (term rows) x).
  { intros [] B L; simpl in *; trivial; rewrite ?andb_true_iff, !N.ltb_lt in B;
      rewrite !E, !(proj2 (PeanoNat.Nat.eqb_neq _ _)) by lia; reflexivity. }
  rewrite E, nth_snoc. destruct (PeanoNat.Nat.eqb_spec (N.to_nat i) (length rows)); intros B.
  - symmetry. apply old; trivial. lia.
  - rewrite (IH B). destruct (PeanoNat.Nat.le_gt_cases (N.to_nat i) (length rows)).
    + symmetry. auto.
    + rewrite nth_overflow by lia. reflexivity.
Qed.

Theorem load_describes rows : ordered (load rows) = true -> describes (load rows) (term rows).
Proof.
  intros O. split.
  - intros i. assert (B : i < count rows -> below i (lookup RZero rows i) = true).
    { intros L%range_In. exact (forallb_In O L). }
    simpl. rewrite lookup_nth in *. apply term_build. pose proof (count_length rows).
    destruct (N.lt_ge_cases i (count rows)); auto. rewrite nth_overflow by lia. reflexivity.
  - intros r i. simpl. destruct (address r), (get _ _) as [j|]; [|discriminate].
    destruct (same_row _ r) eqn:E; intros [= <-]. apply same_row_eq, E.
  - apply terminating_term.
Qed.

Definition find1 (T : terms) (r : N -> row) (i : option N) : option N :=
  match i with Some i => find T (r i) | None => None end.

Definition find2 (T : terms) (r : N -> N -> row) (i j : option N) : option N :=
  match i with Some i => find1 T (r i) j | None => None end.

Section Described.
  Context {T : terms} {m : N -> expression} (D : describes T m).

  Lemma node_is {i r} : node T i = r -> m i = build m r.
  Proof. intros <-. apply D. Qed.

  Lemma find_meaning {r i} : find T r = Some i -> m i = build m r.
  Proof. intros H. apply node_is, D, H. Qed.

  (** If a row was found, it is that of [e]. *)
  Definition names (i : option N) (e : expression) : Prop := forall j, i = Some j -> m j = e.

  Lemma names_some i : names (Some i) (m i).
  Proof. intros j [= <-]. reflexivity. Qed.

  Lemma names_find r : names (find T r) (build m r).
  Proof. intros j. apply find_meaning. Qed.

  Lemma names_sum i j e f : names i e -> names j f -> names (find2 T RSum i j) (e + f).
  Proof.
    destruct i, j; try discriminate. intros I J. rewrite <- (I _ eq_refl), <- (J _ eq_refl).
    apply (names_find (RSum _ _)).
  Qed.

  Lemma names_product i j e f : names i e -> names j f -> names (find2 T RProduct i j) (e · f).
  Proof.
    destruct i, j; try discriminate. intros I J. rewrite <- (I _ eq_refl), <- (J _ eq_refl).
    apply (names_find (RProduct _ _)).
  Qed.

  Lemma names_star i e : names i e -> names (find1 T RStar i) (Star e).
  Proof.
    destruct i; try discriminate. intros I. rewrite <- (I _ eq_refl). apply (names_find (RStar _)).
  Qed.

  (** No row occurs twice. *)
  Definition unique : bool :=
    forallb (fun i => given (find T (node T i)) (N.eqb i)) (range (size T)).

  Lemma meaning_injective :
    ordered T = true -> unique = true -> forall i j, i < size T -> j < size T -> m i = m j -> i = j.
  Proof.
    intros O U i. induction i as [i IH] using (by_rank (fun i => i)). intros j I J E.
    enough (node T i = node T j).
    { apply range_In, (forallb_In U), given_true in I, J.
      destruct I as (? & ? & ?%N.eqb_eq), J as (? & ? & ?%N.eqb_eq). congruence. }
    pose proof (forallb_In O (proj2 (range_In _ _) I)) as B.
    pose proof (forallb_In O (proj2 (range_In _ _) J)) as B'. cbv beta in B, B'.
    rewrite (node_meaning _ _ D i), (node_meaning _ _ D j) in E.
    destruct (node T i), (node T j); try discriminate; trivial; injection E; simpl in B, B';
      rewrite ?andb_true_iff, ?N.ltb_lt in B, B'; intros; f_equal; trivial; apply IH; trivial; lia.
  Qed.
End Described.

(** A way to find the row of [e] in any table. A checker gets that in place of [e], which may be
    too large to compute. *)
Definition finds (seek : terms -> option N) (e : expression) : Prop :=
  forall T m, describes T m -> @names m (seek T) e.

Fixpoint plain (e : expression) (T : terms) : option N :=
  match e with
  | Zero => find T RZero
  | One => find T ROne
  | Act a => find T (RAct a)
  | Sum e f => find2 T RSum (plain e T) (plain f T)
  | Product e f => find2 T RProduct (plain e T) (plain f T)
  | Star e => find1 T RStar (plain e T)
  end.

Lemma finds_plain e : finds (plain e) e.
Proof.
  intros T m D. induction e; simpl; auto using (names_sum D), (names_product D), (names_star D);
    apply (names_find D).
Qed.

Definition shared (rows : list row) (i : N) (T : terms) : option N :=
  tabulate None (fun v _ r =>
    match r with
    | RSum i j => find2 T RSum (v i) (v j)
    | RProduct i j => find2 T RProduct (v i) (v j)
    | RStar i => find1 T RStar (v i)
    | _ => find T r
    end) rows i.

Lemma finds_shared rows i : finds (shared rows i) (term rows i).
Proof.
  intros T m D. rewrite term_evaluate. apply (tabulate_related (@names m)); [discriminate|].
  intros v w _ [] H; simpl; auto using (names_sum D), (names_product D), (names_star D);
    apply (names_find D).
Qed.
