(** Proofs: a listed graph is the graph of a specification. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph ValuePassing Table ProcessFacts GraphFacts Listing.
Import Tsp.

(** * A deeper derivation gives the same answers *)

Definition below {A} (x y : option A) : Prop := forall a, x = Some a -> y = Some a.

Lemma below_refl {A} (x : option A) : below x x.
Proof. intros a H. exact H. Qed.

Lemma below_bind {A B} (x y : option A) (f g : A -> option B) :
  below x y -> (forall a, below (f a) (g a)) -> below (bind x f) (bind y g).
Proof. intros H K b E. destruct x as [a|]; [rewrite (H a eq_refl); apply K, E | discriminate]. Qed.

Lemma below_collect {A B} (f g : A -> option (list B)) l :
  (forall a, below (f a) (g a)) -> below (collect f l) (collect g l).
Proof. intros H. induction l; simpl; auto using below_refl, below_bind. Qed.

Local Ltac monotone :=
  repeat first
    [ solve [auto using below_refl]
    | apply below_bind; [|intro]
    | apply below_collect; intro
    | match goal with |- below (match ?x with _ => _ end) _ => destruct x end
    | progress cbv zeta ].

Lemma within_deeper spec n : forall m, (n <= m)%nat ->
  (forall t, below (status_within spec n t) (status_within spec m t)) /\
  (forall t, below (moves_within spec n t) (moves_within spec m t)).
Proof.
  induction n as [|n IH]; [split; discriminate|]. intros [|m] Le; [lia|].
  destruct (IH m) as [Status Moves]; [lia|]. clear IH.
  split; intro t; cbn [status_within moves_within];
    unfold status_rule, moves_rule, composed_moves, followed, composed; monotone.
Qed.

Lemma unique {A} (f : nat -> option A) : (forall n m, (n <= m)%nat -> below (f n) (f m)) ->
  forall n m a b, f n = Some a -> f m = Some b -> a = b.
Proof.
  intros Up n m a b Ha Hb. apply (Up n (Nat.max n m)) in Ha; [|lia].
  apply (Up m (Nat.max n m)) in Hb; [congruence|lia].
Qed.

(** * Equality of terms *)

(** [if] spares the rest of a comparison that has failed; [&&] would compute it. *)
Fixpoint same_term (t u : term) {struct t} : bool :=
  match t, u with
  | Zero, Zero | One, One => true
  | Prefix a x, Prefix b y | Signal a x, Signal b y | Guard a x, Guard b y =>
      if String.eqb a b then same_term x y else false
  | Product x x', Product y y' | Sequence x x', Sequence y y' | BinaryStar x x', BinaryStar y y' =>
      if same_term x y then same_term x' y' else false
  | Star x, Star y => same_term x y
  | Name a, Name b => String.eqb a b
  | Sum xs, Sum ys =>
      (fix all xs ys :=
         match xs, ys with
         | [], [] => true
         | x :: xs, y :: ys => if same_term x y then all xs ys else false
         | _, _ => false
         end) xs ys
  | _, _ => false
  end.

Lemma same_term_eq : forall t u, same_term t u = true <-> t = u.
Proof.
  fix recur 1. intros [] []; simpl; try (split; (reflexivity || discriminate));
    rewrite <- ?andb_lazy_alt, ?andb_true_iff, ?String.eqb_eq, ?recur;
    try (clear recur; intuition congruence).
  rename summands into xs, summands0 into ys. transitivity (xs = ys); [|split; congruence].
  revert ys. induction xs as [|x xs IH]; intros [|y ys]; try (split; (reflexivity || discriminate)).
  rewrite <- andb_lazy_alt, andb_true_iff, recur, IH. clear. intuition congruence.
Qed.

(** * The listing *)

Section Check.
  Variables (spec : specification) (depth : N) (g : Graph.graph).
  Let n := N.to_nat depth.

  Definition unconditional (l : guarded (action * term)) : list (action * term) :=
    flat_map (fun e => match fst e with Blank => [snd e] | _ => [] end) l.

  Lemma unconditional_In l m : In m (unconditional l) <-> In (Blank, m) l.
  Proof.
    unfold unconditional. rewrite in_flat_map. split.
    - intros ([[] m'] & I & H); simpl in H; intuition congruence.
    - exists (Blank, m). simpl. auto.
  Qed.

  Definition next_within (t : term) : list (action * term) :=
    match moves_within spec n t with Some l => unconditional l | None => [] end.

  Definition stops_within (t : term) : bool := given (status_within spec n t) accepting.

  (** The graph as far as derivations of this depth show it. *)
  Definition shallow : process :=
    {| start := init spec;
       step := fun t a t' => In (a, t') (next_within t);
       accepts := fun t => stops_within t = true |}.

  Definition shallow_computable : computable shallow :=
    Build_computable shallow same_term next_within stops_within same_term_eq
      (fun _ _ _ => iff_refl _) (fun _ => iff_refl _).

  (** The terms in the order in which a breadth-first search meets them, which is how the listing
      numbers them. Soundness does not rest on this. *)
  Fixpoint explore (count : nat) (done queue : list term) : list term :=
    match count, queue with
    | S count, t :: queue =>
        let done := t :: done in
        let add queue m :=
          if existsb (same_term (snd m)) done then queue
          else if existsb (same_term (snd m)) queue then queue else queue ++ [snd m] in
        explore count done (fold_left add (next_within t) queue)
    | _, _ => rev' done
    end.

  Definition is_defined (t : term) : bool :=
    given (status_within spec n t) (fun _ => given (moves_within spec n t) (fun _ => true)).

  Lemma defined_agrees t : is_defined t = true ->
    (accepts shallow t <-> accepts (graph spec) t) /\
    (forall a t', step shallow t a t' <-> step (graph spec) t a t').
  Proof.
    intros (s & Status & (l & Moves & _)%given_true)%given_true.
    simpl. unfold stops_within, next_within. rewrite Status, Moves. split; [|intros a t'].
    - split; [eauto|]. intros (m & s' & E & A).
      now rewrite (unique _ (fun i j L => proj1 (within_deeper spec i j L) t) _ _ _ _ Status E).
    - rewrite unconditional_In. split; [eauto|]. intros (m & l' & E & I).
      now rewrite (unique _ (fun i j L => proj2 (within_deeper spec i j L) t) _ _ _ _ Moves E).
  Qed.

  Definition check_listing : bool :=
    let terms := explore (length (mentioned g)) [] [init spec] in
    let term := lookup (init spec) terms in
    lists shallow shallow_computable g terms &&
    distinct shallow shallow_computable g terms (fun _ => 0%N) &&
    forallb (fun s => is_defined (term s)) (mentioned g).

  Theorem listed : check_listing = true -> isomorphic (graph spec) g.
  Proof.
    unfold check_listing. generalize (explore (length (mentioned g)) [] [init spec]).
    intros terms [Listed Defined]%andb_prop.
    refine (isomorphic_trans (isomorphic_sym _) (listed_isomorphic _ _ _ _ _ Listed)).
    apply andb_prop in Listed as [(Start & Init & H)%lists_homomorphism _].
    set (D t := exists s, In s (mentioned g) /\ lookup (init spec) terms s = t).
    apply (@homomorphism_isomorphic shallow (graph spec) D (fun t => t)); [|auto].
    split; [eexists; split; [exact Start | exact Init]|]. split; [reflexivity|].
    intros t (s & I & <-). destruct (H s I) as (_ & Forth & Back).
    destruct (defined_agrees _ (forallb_In Defined I)) as [Accepts Steps].
    split; [exact Accepts|]. split.
    - intros a t' St. split; [|apply Steps, St].
      destruct (Back _ _ St) as (s' & St' & <-). exists s'. split; [apply (Forth _ _ St')|reflexivity].
    - intros a t' St%Steps. eauto.
  Qed.
End Check.
