(** Proofs: a checker that two graphs are not isomorphic, by colour refinement and backtracking.

    A colour is a hash of what surrounds a state. Any hash is sound: isomorphisms keep it. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph Table ProcessFacts GraphFacts Reachable.
Local Open Scope N_scope.

Definition total {A} (f : A -> N) (l : list A) : N := fold_right (fun x sum => f x + sum) 0 l.

Lemma total_middle {A} (f : A -> N) l x l' : total f (l ++ x :: l') = f x + total f (l ++ l').
Proof. induction l; simpl; lia. Qed.

Definition paired {A} (Q : A -> A -> Prop) (l l' : list A) : Prop :=
  (forall x, In x l -> exists y, In y l' /\ Q x y) /\
    (forall y, In y l' -> exists x, In x l /\ Q x y).

Lemma total_paired {A} (Q : A -> A -> Prop) f f' l :
  one_to_one Q -> (forall x y, Q x y -> f x = f' y) -> NoDup l ->
  forall l', NoDup l' -> paired Q l l' -> total f l = total f' l'.
Proof.
  intros O E. induction 1 as [|x l New _ IH]; intros l' N [F B].
  - destruct l' as [|y l']; trivial. destruct (B y) as (? & [] & _). left. reflexivity.
  - destruct (F x) as (y & (l1 & l2 & ->)%in_split & H); [left; reflexivity|].
    apply NoDup_remove in N as [N New']. rewrite total_middle. simpl. rewrite (E _ _ H). f_equal.
    apply (IH _ N). split.
    + intros u U. destruct (F u) as (v & [->|]%in_elt_inv & H'); [right; trivial| |eauto].
      rewrite (proj2 (O _ _ _ _ H H')) in New; easy.
    + intros v V. destruct (B v) as (u & [<-|] & H');
        [rewrite in_app_iff in *; simpl; tauto| |eauto].
      rewrite (proj1 (O _ _ _ _ H H')) in New'; easy.
Qed.

Lemma range_NoDup n : NoDup (range n).
Proof.
  induction n as [|n IH] using N.peano_ind; [constructor|]. unfold range, N.recursion.
  rewrite N.peano_rect_succ. constructor; trivial. intros H%range_In. lia.
Qed.

Definition mix (x y : N) : N :=
  let z := N.land (2654435761 * x + y + 40503) 1099511627775 in
  N.land (N.shiftr (z * z) 20 + z) 1099511627775.

Fixpoint code (a : string) : N :=
  match a with EmptyString => 1 | String c a => mix (code a) (Ascii.N_of_ascii c) end.

Definition memo {A} (l : list N) (f : N -> A) : N -> A :=
  let t := store l (fun s => Some (f s)) (empty None) in
  fun s => match get t s with Some x => x | None => f s end.

Lemma memo_eq {A} l (f : N -> A) s : memo l f s = f s.
Proof.
  unfold memo. destruct (get_store l (fun s => Some (f s)) (empty None) s) as [[_ ->]|[_ ->]];
    trivial.
Qed.

Definition move_dec (m m' : action * N) : {m = m'} + {m <> m'}.
Proof. decide equality; [apply N.eq_dec | apply string_dec]. Defined.

(** The reachable part of a graph, with nothing listed twice. *)
Record shape := {
  nodes : list N;
  marked : N -> bool;
  ahead : N -> list (action * N);
  behind : N -> list (action * N)
}.

Definition shape_of (g : indexed) (all : list N) : shape :=
  let has := member all in
  let incoming := predecessors g in
  {| nodes := filter has (mentioned g);
     marked := final g;
     ahead := memo all (fun s => nodup move_dec (moves g s));
     behind := memo all (fun s => nodup move_dec (filter (fun m => has (snd m)) (incoming s))) |}.

Definition recolour (x : shape) (c : N -> N) : N -> N :=
  let around := total (fun m => mix (code (fst m)) (c (snd m))) in
  memo (nodes x) (fun s =>
    mix (mix (mix (c s) (N.b2n (marked x s))) (around (ahead x s))) (around (behind x s))).

Definition single (x : shape) (c : N -> N) (s : N) : N -> N :=
  memo (nodes x) (fun t => mix (c t) (N.b2n (t =? s))).

Definition classes (x : shape) (c : N -> N) : N -> list N :=
  group (map (fun s => (c s, s)) (nodes x)).

Definition firsts (x : shape) (c : N -> N) : list N * list N :=
  let class := classes x c in List.partition (fun s => hd 0 (class (c s)) =? s) (nodes x).

(** Refines while that splits a colour. Then it tries each image of a state that shares its
    colour. *)
Fixpoint refutes (fuel : nat) (x y : shape) (c d : N -> N) : bool :=
  match fuel with
  | O => false
  | S fuel =>
      let c' := recolour x c in
      let d' := recolour y d in
      if negb (total c' (nodes x) =? total d' (nodes y)) then true
      else if count (fst (firsts x c)) <? count (fst (firsts x c')) then refutes fuel x y c' d'
      else match snd (firsts x c') with
           | [] => false
           | s :: _ =>
               existsb (N.eqb s) (nodes x) &&
               forallb (fun t => refutes fuel x y (single x c' s) (single y d' t))
                 (classes y d' (c' s))
           end
  end.

Section Soundness.
  Variables (x y : shape) (R : N -> N -> Prop).

  Definition moves_alike (m m' : action * N) : Prop := fst m = fst m' /\ R (snd m) (snd m').

  Definition matched (l l' : list (action * N)) : Prop :=
    NoDup l /\ NoDup l' /\ paired moves_alike l l'.

  Context (O : one_to_one R) (X : NoDup (nodes x)) (Y : NoDup (nodes y)).
  Context (onto : paired R (nodes x) (nodes y)).
  Context (local : forall s t, R s t ->
    marked x s = marked y t /\ matched (ahead x s) (ahead y t) /\
      matched (behind x s) (behind y t)).

  Definition kept (c d : N -> N) : Prop := forall s t, R s t -> c s = d t.

  Lemma recolour_kept c d : kept c d -> kept (recolour x c) (recolour y d).
  Proof.
    intros K s t H. unfold recolour. rewrite !memo_eq, (K _ _ H).
    destruct (local _ _ H) as (-> & A & B).
    assert (E : forall l l', matched l l' -> total (fun m => mix (code (fst m)) (c (snd m))) l =
                                             total (fun m => mix (code (fst m)) (d (snd m))) l').
    { intros l l' (? & ? & ?). apply (total_paired moves_alike); trivial.
      - intros [a u] [b v] [a' u'] [b' v'] [[= ->] U] [[= ->] U']. pose proof (O _ _ _ _ U U').
        simpl in *. split; intros [= -> ?]; f_equal; tauto.
      - intros m m' [-> ->%K]. reflexivity. }
    rewrite (E _ _ A), (E _ _ B). reflexivity.
  Qed.

  Lemma single_kept c d s t : kept c d -> R s t -> kept (single x c s) (single y d t).
  Proof.
    intros K H u v U. unfold single. rewrite !memo_eq, (K _ _ U). pose proof (O _ _ _ _ U H).
    destruct (N.eqb_spec u s), (N.eqb_spec v t); tauto.
  Qed.

  Lemma refutes_sound fuel : forall c d, kept c d -> refutes fuel x y c d <> true.
  Proof.
    induction fuel as [|fuel IH]; [discriminate|]. intros c d K%recolour_kept. cbn [refutes].
    rewrite (total_paired R _ _ _ O K X _ Y onto), N.eqb_refl. cbn [negb].
    destruct (_ <? _); auto. destruct (snd _) as [|s rest]; [discriminate|].
    intros [(? & (t & T & H)%onto & <-%N.eqb_eq)%existsb_exists All]%andb_prop.
    apply (IH _ _ (single_kept _ _ _ _ K H)), (forallb_In All), group_In, in_map_iff.
    exists t. rewrite (K _ _ H). auto.
  Qed.
End Soundness.

Lemma shape_forth (g h : graph) R all all' :
  reach (index g) = Some all -> reach (index h) = Some all' ->
  simulation g h R -> R (initial g) (initial h) -> one_to_one R ->
    (forall s t, R s t -> reachable h t) ->
  let x := shape_of (index g) all in
  let y := shape_of (index h) all' in
  (forall s, In s (nodes x) -> exists t, In t (nodes y) /\ R s t) /\
  forall s t, R s t ->
    (forall m, In m (ahead x s) -> exists m', In m' (ahead y t) /\ moves_alike R m m') /\
    (forall m, In m (behind x s) -> exists m', In m' (behind y t) /\ moves_alike R m m').
Proof.
  intros G H S Start O Reach. cbn [shape_of nodes ahead behind].
  assert (image : forall s, member all s = true -> exists t, member all' t = true /\ R s t).
  { intros s [t ?]%member_In%(reach_In G)%(simulation_reachable g h R S Start).
    exists t. rewrite member_In, (reach_In H). eauto. }
  split; [|intros s t Hs; rewrite !memo_eq; split].
  - intros s [_ (t & M & ?)%image]%filter_In. exists t. rewrite filter_In. repeat split; trivial.
    apply (states_reachable (index h)). eauto.
  - intros [a u] (v & St & ?)%nodup_In%moves_step%(S _ _ Hs). exists (a, v).
    repeat split; trivial. apply nodup_In, moves_step, St.
  - intros [a u] [St%predecessors_step (v & M & U)%image]%nodup_In%filter_In. exists (a, v).
    repeat split; trivial. apply nodup_In, filter_In. split; trivial. apply predecessors_step.
    destruct (proj2 (S _ _ U) _ _ St) as (t' & St' & T). rewrite (proj1 (O _ _ _ _ Hs T)); trivial.
Qed.

Definition check (g h : graph) : bool :=
  given (reach (index g)) (fun all => given (reach (index h)) (fun all' =>
    let x := shape_of (index g) all in
    let y := shape_of (index h) all' in
    refutes (S (length all)) x y
            (single x (fun _ => 0) (initial g)) (single y (fun _ => 0) (initial h)))).

Theorem not_isomorphic (g h : graph) : check g h = true -> ~ isomorphic g h.
Proof.
  intros (all & G & (all' & H & C)%given_true)%given_true
    (R & [F B] & S & O & Reach)%isomorphic_reachable.
  destruct (shape_forth g h R _ _ G H F S O) as [N1 L1]; [apply Reach|].
  destruct (shape_forth h g (converse R) _ _ H G B S (one_to_one_converse _ O)) as [N2 L2];
    [intros t s; apply Reach|].
  revert C. apply (refutes_sound _ _ R O); try apply NoDup_filter, range_NoDup.
  - split; assumption.
  - intros s t Hs. destruct (L1 _ _ Hs) as [A1 B1], (L2 _ _ Hs) as [A2 B2]. split.
    + apply eq_true_iff_eq. cbn [marked shape_of]. rewrite !final_accepts.
      split; [apply (F _ _ Hs) | apply (B _ _ Hs)].
    + split; (split; [|split; [|split; [assumption|]]]);
        try (cbn [ahead behind shape_of]; rewrite memo_eq; apply NoDup_nodup);
        [intros m (m' & ? & ? & ?)%A2 | intros m (m' & ? & ? & ?)%B2]; exists m'; repeat split;
          auto.
  - apply single_kept; easy.
Qed.
