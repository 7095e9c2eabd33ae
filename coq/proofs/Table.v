(** Proofs: tables indexed by numbers, with logarithmic access.

    Computation is by value, so [let f := lookup d l in ...] builds its table once. *)

From Coq Require Import Bool NArith List Lia.
From Coq Require String.
Import ListNotations.
Local Open Scope N_scope.

(** Splits every hypothesis that a conjunction of booleans is true. *)
Ltac split_checks :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; let H' := fresh H in destruct H as [H H']
  end.

Lemma forallb_In {A} {f : A -> bool} {l x} : forallb f l = true -> In x l -> f x = true.
Proof. intros H. apply forallb_forall, H. Qed.

(** A test of a result that may be missing. *)
Definition given {A} (x : option A) (test : A -> bool) : bool :=
  match x with Some x => test x | None => false end.

Lemma given_true {A} {x : option A} {test} :
  given x test = true -> exists y, x = Some y /\ test y = true.
Proof. destruct x; [eauto | discriminate]. Qed.

Section Tables.
  Context {A : Type}.

  Inductive tree := Leaf | Branch (even : tree) (here : option A) (odd : tree).

  Fixpoint tree_get (t : tree) (p : positive) : option A :=
    match t, p with
    | Leaf, _ => None
    | Branch _ x _, xH => x
    | Branch l _ _, xO p => tree_get l p
    | Branch _ _ r, xI p => tree_get r p
    end.

  Fixpoint tree_put (t : tree) (p : positive) (y : A) {struct p} : tree :=
    match p, t with
    | xH, Leaf => Branch Leaf (Some y) Leaf
    | xH, Branch l _ r => Branch l (Some y) r
    | xO p, Leaf => Branch (tree_put Leaf p y) None Leaf
    | xO p, Branch l x r => Branch (tree_put l p y) x r
    | xI p, Leaf => Branch Leaf None (tree_put Leaf p y)
    | xI p, Branch l x r => Branch l x (tree_put r p y)
    end.

  Lemma tree_get_put p : forall t q y,
    tree_get (tree_put t p y) q = if Pos.eqb q p then Some y else tree_get t q.
  Proof. induction p; intros [] [] y; simpl; rewrite ?IHp; reflexivity. Qed.

  Record table := { fallback : A; contents : tree }.

  Definition empty (d : A) : table := {| fallback := d; contents := Leaf |}.

  Definition get (t : table) (i : N) : A :=
    match tree_get (contents t) (N.succ_pos i) with Some x => x | None => fallback t end.

  Definition put (t : table) (i : N) (x : A) : table :=
    {| fallback := fallback t; contents := tree_put (contents t) (N.succ_pos i) x |}.

  Lemma get_empty d i : get (empty d) i = d.
  Proof. reflexivity. Qed.

  Lemma get_put t i x j : get (put t i x) j = if j =? i then x else get t j.
  Proof.
    unfold get. simpl. rewrite tree_get_put.
    pose proof (N.succ_pos_spec i). pose proof (N.succ_pos_spec j).
    destruct (Pos.eqb_spec (N.succ_pos j) (N.succ_pos i)), (N.eqb_spec j i); trivial; lia.
  Qed.

  (** Sets the listed entries to their values under [f]. *)
  Definition store (l : list N) (f : N -> A) (t : table) : table :=
    fold_right (fun i t => put t i (f i)) t l.

  Lemma get_store l f t i :
    In i l /\ get (store l f t) i = f i \/ ~ In i l /\ get (store l f t) i = get t i.
  Proof.
    induction l as [|j l IH]; simpl; [tauto|]. rewrite get_put.
    destruct (N.eqb_spec i j) as [->|]; [tauto|]. assert (j <> i) by congruence. tauto.
  Qed.

  (** Computes each entry from its number, its row and the earlier entries. *)
  Definition tabulate {Row} (d : A) (f : (N -> A) -> N -> Row -> A) (rows : list Row) : N -> A :=
    get (snd (fold_left (fun '(i, t) row => (N.succ i, put t i (f (get t) i row)))
                        rows (0, empty d))).

  Definition lookup (d : A) (l : list A) : N -> A := tabulate d (fun _ _ x => x) l.
End Tables.

Arguments table : clear implicits.
Arguments get : simpl never.
Arguments put : simpl never.

(** What [tabulate] computes, on plain lists. *)
Definition evaluate {Row B} (e : B) (g : (N -> B) -> Row -> B) (rows : list Row) : list B :=
  fold_left (fun earlier row => earlier ++ [g (fun j => nth (N.to_nat j) earlier e) row]) rows [].

Lemma evaluate_snoc {Row B} (e : B) g (rows : list Row) row :
  evaluate e g (rows ++ [row]) =
  evaluate e g rows ++ [g (fun j => nth (N.to_nat j) (evaluate e g rows) e) row].
Proof. unfold evaluate. rewrite fold_left_app. reflexivity. Qed.

Lemma length_snoc {A} (l : list A) x : length (l ++ [x]) = S (length l).
Proof. induction l; simpl; congruence. Qed.

Lemma nth_snoc {A} (l : list A) x d : forall i,
  nth i (l ++ [x]) d = if Nat.eqb i (length l) then x else nth i l d.
Proof. induction l; intros [|i]; simpl; trivial. destruct i; trivial. Qed.

Lemma tabulate_related {Row A B} (P : A -> B -> Prop) d e f g (rows : list Row) :
  P d e ->
  (forall v w i row, (forall j, P (v j) (w j)) -> P (f v i row) (g w row)) ->
  forall i, P (tabulate d f rows i) (nth (N.to_nat i) (evaluate e g rows) e).
Proof.
  intros Hd Hf. unfold tabulate.
  set (next := fun '(i, t) row => (N.succ i, put t i (f (get t) i row))).
  enough (N.to_nat (fst (fold_left next rows (0, empty d))) = length (evaluate e g rows) /\
          forall i, P (get (snd (fold_left next rows (0, empty d))) i)
                      (nth (N.to_nat i) (evaluate e g rows) e)) by tauto.
  induction rows as [|row rows IH] using rev_ind.
  - split; trivial. intros i. simpl. destruct (N.to_nat i); exact Hd.
  - rewrite fold_left_app, evaluate_snoc, length_snoc.
    destruct (fold_left next rows _) as [n t], IH as [Hn IH]. simpl in *. split; [lia|].
    intros i. rewrite get_put, nth_snoc, <- Hn.
    destruct (N.eqb_spec i n), (PeanoNat.Nat.eqb_spec (N.to_nat i) (N.to_nat n)); auto; lia.
Qed.

Lemma lookup_nth {A} (d : A) l i : lookup d l i = nth (N.to_nat i) l d.
Proof.
  replace l with (evaluate d (fun _ x => x) l) at 2; [apply (tabulate_related eq); trivial|].
  induction l using rev_ind; trivial. rewrite evaluate_snoc. congruence.
Qed.

Definition member (l : list N) : N -> bool := get (store l (fun _ => true) (empty false)).

Lemma member_In l i : member l i = true <-> In i l.
Proof.
  unfold member. destruct (get_store l (fun _ => true) (empty false) i) as [[H ->]|[H ->]].
  - tauto.
  - split; [discriminate | tauto].
Qed.

(** The values that are listed with each key. *)
Definition group {A} (l : list (N * A)) : N -> list A :=
  get (fold_right (fun p t => put t (fst p) (snd p :: get t (fst p))) (empty []) l).

Lemma group_In {A} (l : list (N * A)) i x : In x (group l i) <-> In (i, x) l.
Proof.
  unfold group. induction l as [|[j y] l IH]; simpl; [tauto|]. rewrite get_put.
  destruct (N.eqb_spec i j) as [->|]; simpl; rewrite IH.
  - split; (intros [|]; [left; congruence | auto]).
  - split; [auto | intros [|]; [congruence | trivial]].
Qed.

(** A string as an index. *)
Fixpoint spelling (a : String.string) : N :=
  match a with
  | String.EmptyString => 1
  | String.String c a => N.shiftl (spelling a) 8 + Ascii.N_of_ascii c
  end.

(** The numbers below [n]. *)
Definition range (n : N) : list N := N.recursion [] cons n.

Lemma range_In n i : In i (range n) <-> i < n.
Proof.
  unfold range, N.recursion. induction n as [|n IH] using N.peano_ind; [simpl; lia|].
  rewrite N.peano_rect_succ. simpl. rewrite IH. lia.
Qed.

Definition count {A} (l : list A) : N := fold_right (fun _ => N.succ) 0 l.

Lemma count_length {A} (l : list A) : N.to_nat (count l) = length l.
Proof. unfold count. induction l; simpl; lia. Qed.

Definition maximum (l : list N) : N := fold_right N.max 0 l.

Lemma maximum_In l i : In i l -> i <= maximum l.
Proof. unfold maximum. induction l; simpl; [tauto|]. intros [|H]; [|apply IHl in H]; lia. Qed.

(** Induction on a rank. *)
Lemma by_rank {S} (rank : S -> N) (P : S -> Prop) :
  (forall s, (forall t, rank t < rank s -> P t) -> P s) -> forall s, P s.
Proof.
  intros H s. remember (rank s) as n eqn:E. revert s E.
  induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros s ->. eauto.
Qed.
