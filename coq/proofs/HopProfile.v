(** Proofs: numbers that bisimilar processes share, which tell many processes apart at once. *)

From Coq Require Import Lia.
From Bisimcert Require Export HopCheck.
Local Open Scope N_scope.

(** * Finite sets of numbers, as sorted lists *)

Fixpoint with_number (x : N) (l : list N) : list N :=
  match l with
  | [] => [x]
  | y :: rest => if x <? y then x :: l else if x =? y then l else y :: with_number x rest
  end.

Definition as_set : list N -> list N := fold_right with_number [].

Ltac compare_all :=
  repeat (simpl; match goal with
  | |- context [?x <? ?y] => destruct (N.ltb_spec x y); try lia
  | |- context [?x =? ?y] => destruct (N.eqb_spec x y); try lia
  end); congruence.

Lemma with_number_swap x y l : with_number x (with_number y l) = with_number y (with_number x l).
Proof. induction l; compare_all. Qed.

Lemma with_number_twice x l : with_number x (with_number x l) = with_number x l.
Proof. induction l; compare_all. Qed.

Lemma as_set_same l k : incl l k -> incl k l -> as_set l = as_set k.
Proof.
  assert (A : forall l k, incl l k -> as_set (l ++ k) = as_set k).
  { clear. induction l as [|x l IH]; intros k H; trivial. apply incl_cons_inv in H as [I H].
    simpl. rewrite IH by trivial. clear IH H. induction k; simpl in *; cases.
    - apply with_number_twice.
    - now rewrite with_number_swap, IHk. }
  intros H H'. rewrite <- (A _ _ H), <- (A _ _ H'). clear.
  induction l as [|x l IH]; simpl; [now rewrite app_nil_r|]. rewrite <- IH. clear.
  induction k; simpl; trivial. now rewrite with_number_swap, IHk.
Qed.

(** * Profiles *)

Definition invariant {A} (s : strength) (f : hop -> option A) : Prop :=
  forall p q a b, normal_bisimilar s p q -> f p = Some a -> f q = Some b -> a = b.

(** Makes room for the trigger. *)
Definition shift (p : hop) : hop := rename (renumber (fun n => n + 2)) p.

Definition label_code (l : label) (rest : positive) : positive :=
  match l with
  | Do a => hop_code (Act a Nil) rest
  | Receive a _ => hop_code (Input a Nil) rest
  | Send a _ => hop_code (Locality a Nil) rest
  end.

Definition message (l : label) : hop := match l with Send _ r => r | _ => Nil end.

(** An answer, with the numbers of its message and of its target. *)
Definition observe (f : hop -> option N) (a : label * hop) : option N :=
  match f (message (fst a)), f (snd a) with
  | Some i, Some j => Some (Npos (label_code (fst a) (number_code i (number_code j xH))))
  | _, _ => None
  end.

Definition signature (s : strength) (f : hop -> option N) (p : hop) : option (list N) :=
  let seen := map (observe f) (answers s patience (shift p)) in
  if forallb (fun x => given x (fun _ => true)) seen && exhausts s patience (shift p) (fun _ => true)
  then Some (as_set (map (fun x => match x with Some n => n | None => 0 end) seen))
  else None.

Lemma shift_bisimilar s p q : normal_bisimilar s p q -> normal_bisimilar s (shift p) (shift q).
Proof.
  intro H. apply (bisimilar_renamed _ _ _ _ _ H), (renamed_by _ (renumber (fun n => n - 2))).
  intros [] _; simpl; f_equal. lia.
Qed.

Lemma shift_position p q : is_position (shift p) (shift q) = true.
Proof.
  unfold is_position, shift. rewrite !rename_names, <- map_app. apply forallb_forall.
  intros x H. apply in_map_iff in H as ([] & <- & _); trivial. apply N.leb_le. lia.
Qed.

Lemma signature_included s f p q a b : invariant s f -> normal_bisimilar s p q ->
  signature s f p = Some a -> signature s f q = Some b ->
  incl (map (observe f) (answers s patience (shift p))) (map (observe f) (answers s patience (shift q))).
Proof.
  unfold signature. intros V H Hp Hq.
  destruct (_ && _) eqn:Sp in Hp; [|easy]. destruct (_ && _) eqn:Sq in Hq; [|easy]. clear Hp Hq.
  apply andb_prop in Sp as [Sp _]. apply andb_prop in Sq as [Sq X]. intros x Ip.
  pose proof (forallb_In Sp Ip) as Op. apply in_map_iff in Ip as ([l p'] & <- & Y).
  apply answers_sound in Y as [Y Rc]. apply shift_bisimilar in H.
  destruct (listed_answer _ _ _ _ _ l p' H (shift_position _ _) X) as (k & q' & Iq & A & B); trivial.
  apply (in_map (observe f)) in Iq. pose proof (forallb_In Sq Iq) as Oq.
  replace (observe f (l, p')) with (observe f (k, q')); trivial.
  assert (normal_bisimilar s (message l) (message k) /\ label_code k = label_code l) as [M L].
  { destruct l; simpl in A; cases; simpl; auto using bisimilar_congruent, same. }
  unfold observe in *. cbn [fst snd] in *. clear Iq Sp Sq.
  destruct (f (message l)) eqn:E1, (f p') eqn:E2; try easy.
  destruct (f (message k)) eqn:E3, (f q') eqn:E4; try easy.
  now rewrite (V _ _ _ _ M E1 E3), (V _ _ _ _ B E2 E4), L.
Qed.

Lemma signature_invariant s f : invariant s f -> invariant s (signature s f).
Proof.
  intros V p q a b H Hp Hq. pose proof (signature_included _ _ _ _ _ _ V H Hp Hq).
  pose proof (signature_included _ _ _ _ _ _ V (bisimilar_turned _ _ _ H) Hq Hp).
  unfold signature in Hp, Hq. destruct (_ && _) in Hp; [|easy]. destruct (_ && _) in Hq; [|easy].
  apply (f_equal (fun x => match x with Some l => l | None => [] end)) in Hp, Hq.
  rewrite <- Hp, <- Hq. apply as_set_same; now apply incl_map.
Qed.

(** Each process once, if codes are distinct. *)
Definition distinct (ps : list hop) : list hop :=
  fst (fold_left (fun '((kept, seen) : list hop * table bool) p =>
                    let key := code p in
                    if get seen key then (kept, seen) else (p :: kept, put seen key true))
                 ps ([], empty false)).

(** Gives small numbers to some signatures. *)
Definition numbering (signatures : list (option (list N))) : list N -> N :=
  let key (l : list N) := Npos (fold_right number_code xH l) in
  let add '(n, t) signature :=
    match signature with Some l => (N.succ n, put t (key l) n) | None => (n, t) end in
  let numbers := snd (fold_left add signatures (0, empty 0)) in
  fun l => get numbers (key l).

(** Numbers for these processes, by what some rounds of the game can see. *)
Fixpoint profiles (s : strength) (rounds : nat) (ps : list hop) : hop -> option N :=
  match rounds with
  | O => fun _ => Some 0
  | S rounds =>
      let next p := flat_map (fun a => [message (fst a); snd a]) (answers s patience (shift p)) in
      let f := profiles s rounds (distinct (flat_map next ps)) in
      let signatures := map (fun p => (p, signature s f p)) ps in
      let number := numbering (map snd signatures) in
      let find := index (map (fun row => (fst row, option_map number (snd row))) signatures) in
      fun p => match find p with Some found => found | None => None end
  end.

Theorem profiles_invariant s rounds : forall ps, invariant s (profiles s rounds ps).
Proof.
  induction rounds as [|rounds IH]; intros ps p q a b H; cbn [profiles]; [congruence|].
  set (f := profiles s rounds _). generalize (numbering (map snd (map (fun p => (p, signature s f p)) ps))).
  intro number. rewrite map_map. cbn [fst snd].
  destruct (index _ p) as [x|] eqn:Hp; [|easy]. destruct (index _ q) as [y|] eqn:Hq; [|easy].
  apply index_In, in_map_iff in Hp as (? & [= -> <-] & _).
  apply index_In, in_map_iff in Hq as (? & [= -> <-] & _).
  destruct (signature s f p) eqn:Sp; [|easy]. destruct (signature s f q) eqn:Sq; [|easy].
  rewrite (signature_invariant s f (IH _) _ _ _ _ H Sp Sq). congruence.
Qed.
