(** Proofs: renaming commutes with moves, and moves make up no names. *)

From Coq Require Import Lia.
From Bisimcert Require Export HopMoves.

Definition rename_prefix (f : name -> name) (a : prefix) : prefix :=
  match a with Tau => Tau | Name m => Name (f m) | Coname m => Coname (f m) end.

Fixpoint rename (f : name -> name) (p : hop) : hop :=
  match p with
  | Nil | Var _ => p
  | Act a p => Act (rename_prefix f a) (rename f p)
  | Input a p => Input (f a) (rename f p)
  | Output a p q => Output (f a) (rename f p) (rename f q)
  | Locality a p => Locality (f a) (rename f p)
  | Bang p => Bang (rename f p)
  | Par p q => Par (rename f p) (rename f q)
  | Sum p q => Sum (rename f p) (rename f q)
  end.

Definition rename_label (f : name -> name) (l : label) : label :=
  match l with
  | Do a => Do (rename_prefix f a)
  | Receive a r => Receive (f a) (rename f r)
  | Send a r => Send (f a) (rename f r)
  end.

#[export] Instance rename_proper f : Proper (congruent ==> congruent) (rename f).
Proof. induction 1; by_laws. Qed.

Lemma rename_twice f g p : rename g (rename f p) = rename (fun x => g (f x)) p.
Proof. induction p; simpl; try destruct a; simpl; congruence. Qed.

Lemma rename_agree f g p : (forall x, In x (names p) -> f x = g x) -> rename f p = rename g p.
Proof.
  induction p as [| |[]| | | | | |]; simpl; intro H;
    rewrite ?IHp, ?IHp1, ?IHp2, ?H by auto 7 using in_or_app; trivial.
Qed.

Lemma rename_nothing p : rename (fun x => x) p = p.
Proof. induction p; simpl; try destruct a; simpl; congruence. Qed.

Lemma rename_back f g p : (forall x, g (f x) = x) -> rename g (rename f p) = p.
Proof. intro H. rewrite rename_twice, (rename_agree _ (fun x => x)); auto using rename_nothing. Qed.

Lemma rename_names f p : names (rename f p) = map f (names p).
Proof. induction p as [| |[]| | | | | |]; simpl; rewrite ?map_app; congruence. Qed.

Lemma rename_substitute f r p : forall i,
  rename f (substitute i r p) = substitute i (rename f r) (rename f p).
Proof. induction p; intro k; simpl; try destruct (Nat.eqb _ _); trivial; congruence. Qed.

Lemma move_rename f p : forall l r, move p l r -> move (rename f p) (rename_label f l) (rename f r).
Proof.
  assert (D : forall k k', dual k k' -> dual (rename_label f k) (rename_label f k'))
    by (destruct 1; constructor).
  induction p; simpl; intros l r H; cases; simpl;
    repeat match goal with H : _ == _ |- _ => apply (rename_proper f) in H; revert H end;
    simpl; rewrite ?rename_substitute; intros; eauto 14.
Qed.

Lemma substitute_names x r p : forall i,
  In x (names (substitute i r p)) -> In x (names p) \/ In x (names r).
Proof.
  induction p as [| |[]| | | | | |]; intro k; simpl; try destruct (Nat.eqb _ _); simpl;
    rewrite ?in_app_iff; intro; cases; auto;
    match goal with IH : forall _, _, H : In _ _ |- _ => apply IH in H; tauto end.
Qed.

Lemma move_names x p : forall l r, move p l r -> ~ In x (names p) ->
  match l with
  | Do _ => ~ In x (names r)
  | Receive _ s => ~ In x (names s) -> ~ In x (names r)
  | Send _ s => ~ In x (names s) /\ ~ In x (names r)
  end.
Proof.
  induction p as [| |[]| | | | | |]; simpl; intros l r H; rewrite ?in_app_iff; intro N; cases.
  all: repeat match goal with
    | M : move ?p _ _, IH : forall _ _, move ?p _ _ -> _ |- _ => apply IH in M; [|tauto]
    | E : _ == _ |- _ => apply congruent_names with (x := x) in E; simpl in E; rewrite ?in_app_iff in E
    end.
  all: try match goal with D : dual _ _ |- _ => destruct D end; try destruct l; try tauto.
  pose proof (substitute_names x x0 p 0). tauto.
Qed.

(** * Permutations of names *)

Definition inverse (f g : name -> name) : Prop := forall x, g (f x) = x /\ f (g x) = x.

Definition swap (a b x : name) : name :=
  if name_eq_dec x a then b else if name_eq_dec x b then a else x.

Lemma swap_twice a b x : swap a b (swap a b x) = x.
Proof.
  unfold swap. destruct (name_eq_dec x a); [|destruct (name_eq_dec x b)];
    repeat destruct (name_eq_dec _ _); congruence.
Qed.

(** A permutation can be made to send [x] to [y], and still agree on all names that allow it. *)
Lemma redirect f g x y : inverse f g ->
  exists f' g', inverse f' g' /\ f' x = y /\ forall z, z <> x -> f z <> y -> f' z = f z.
Proof.
  intro I. exists (fun z => swap (f x) y (f z)), (fun z => g (swap (f x) y z)). repeat split.
  - rewrite swap_twice. apply I.
  - rewrite (proj2 (I _)). apply swap_twice.
  - unfold swap. now destruct (name_eq_dec _ _).
  - intros z ? ?. pose proof (I x). pose proof (I z).
    unfold swap. repeat destruct (name_eq_dec _ _); intuition congruence.
Qed.

Lemma permutation_like h l : (forall x y, In x l -> In y l -> h x = h y -> x = y) ->
  exists f g, inverse f g /\ forall x, In x l -> f x = h x.
Proof.
  induction l as [|x l IH]; intro H; [now exists (fun x => x), (fun x => x)|].
  destruct IH as (f & g & I & A); [auto using in_cons|].
  destruct (redirect f g x (h x) I) as (f' & g' & I' & Hx & B). exists f', g'. split; trivial.
  intros z Hz. destruct (name_eq_dec z x) as [->|N]; trivial. destruct Hz as [|Hz]; [congruence|].
  rewrite B; auto. rewrite A by trivial. intro E. apply N, H; simpl; auto.
Qed.

Lemma fresh_exists (l : list name) : exists m n, m <> n /\ ~ In m l /\ ~ In n l.
Proof.
  assert (exists k, forall i, In (Numbered i) l -> (i < k)%N) as [k H].
  { induction l as [|[text|j] l [k H]]; [now exists 0%N | exists k | exists (k + j + 1)%N];
      intros i [E|Hi]; try apply H in Hi; try injection E; try discriminate; lia. }
  exists (Numbered k), (Numbered (k + 1)).
  repeat split; intro E; [injection E | apply H in E ..]; lia.
Qed.

(** The second pair is the first under one permutation, up to congruence. *)
Definition renamed (p q p' q' : hop) : Prop :=
  exists f g, inverse f g /\ p' == rename f p /\ q' == rename f q.

Lemma renamed_congruent p q p' q' : p' == p -> q' == q -> renamed p q p' q'.
Proof. exists (fun x => x), (fun x => x). now rewrite !rename_nothing. Qed.

Lemma renamed_turned p q p' q' : renamed p q p' q' -> renamed p' q' p q.
Proof.
  intros (f & g & I & Hp & Hq). exists g, f. rewrite Hp, Hq, !rename_back by apply I.
  repeat split; try apply I; reflexivity.
Qed.

Lemma renamed_chained p q p1 q1 p2 q2 : renamed p q p1 q1 -> renamed p1 q1 p2 q2 -> renamed p q p2 q2.
Proof.
  intros (f & g & I & Hp & Hq) (f' & g' & I' & Hp' & Hq').
  exists (fun x => f' (f x)), (fun x => g (g' x)). rewrite Hp', Hq', Hp, Hq, !rename_twice.
  repeat split; try reflexivity.
  - rewrite (proj1 (I' _)). apply I.
  - rewrite (proj2 (I _)). apply I'.
Qed.

Lemma renamed_by h k p q : (forall x, In x (names p ++ names q) -> k (h x) = x) ->
  renamed p q (rename h p) (rename h q).
Proof.
  intro H. destruct (permutation_like h (names p ++ names q)) as (f & g & I & A).
  - intros x y Hx Hy E. rewrite <- (H x), E; auto.
  - exists f, g. rewrite !(rename_agree f h) by auto using in_or_app. easy.
Qed.
