(** Proofs: a graph, or a specification with no signal and no guard, as a subject of the base rule. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph ValuePassing ProcessFacts ValuePassingCheck PlainBase.

(** * Each state of a graph is a name *)

Definition of_graph (side : bool) (g : graph) : presentation :=
  let accepting := member (accepting g) in
  let steps := group (map (fun '(s, a, t) => (s, (a, Name side (State t)))) (transitions g)) in
  (fun n => match n with State s => (accepting s, steps s) | _ => (false, []) end,
   Name side (State (initial g))).

Theorem graph_presented side (g : graph) : presents side (of_graph side g) g.
Proof.
  intros names K.
  apply (@homomorphism_bisimilar g (semantics names _) (fun _ => True) (fun s => Name side (State s))).
  do 2 (split; trivial). intros s _. simpl. rewrite K. simpl. rewrite member_In.
  setoid_rewrite group_In. setoid_rewrite in_map_iff. split; [easy|]. split.
  - intros a t I. split; trivial. now exists (s, a, t).
  - intros a x ([[u b] t] & [= -> -> <-] & I). eauto.
Qed.

(** * Where nothing has a value, the rules for values do nothing *)

Definition blank {A} : list A -> Tsp.guarded A := map (pair Tsp.Blank).

Definition valueless (u : list unit) : option Tsp.status :=
  Some {| Tsp.value_of := Tsp.Blank; Tsp.acceptances := blank u |}.

Lemma settle_blank {A} (l : list A) : Tsp.settle Tsp.Blank (blank l) = blank l.
Proof. induction l; [trivial | exact (f_equal _ IHl)]. Qed.

Lemma status_blank u : Tsp.status_of Tsp.Blank (blank u) = valueless u.
Proof. unfold Tsp.status_of. now rewrite settle_blank. Qed.

Lemma has_blank {A} (l : list A) : Tsp.has Tsp.Blank (blank l) = negb (is_nil l).
Proof. now destruct l. Qed.

Lemma after_blank {A} u v (l : list A) :
  Tsp.after (Tsp.Build_status Tsp.Blank (blank (tt :: u))) (Tsp.Build_status Tsp.Blank v) (blank l) =
  blank l.
Proof.
  unfold Tsp.after. cbn [Tsp.acceptances Tsp.value_of].
  replace (fold_right _ _ _) with [Tsp.Blank]; [induction l; [trivial | exact (f_equal _ IHl)]|].
  induction u as [|[] u IH]; trivial. cbn [blank map fold_right] in *. now rewrite <- IH.
Qed.

Lemma composed_blank status moves waits x y u v : status x = valueless u -> y tt = valueless v ->
  Tsp.composed status moves waits x y = valueless (if is_nil u then [] else v).
Proof.
  unfold Tsp.composed. intros -> ->. destruct u as [|[] u]; trivial.
  cbn -[Tsp.after Tsp.status_of]. rewrite andb_false_r. cbn [andb].
  rewrite <- status_blank. f_equal. apply (after_blank u).
Qed.

Definition wrapped (waits : bool) (y : Tsp.term) : list (action * Tsp.term) -> list (action * Tsp.term) :=
  map (fun m => (fst m, (if waits then Tsp.Sequence else Tsp.Product) (snd m) y)).

Lemma followed_blank status moves waits y sy v l : sy tt = valueless v ->
  Forall (fun m => exists u, status (snd m) = valueless u) l ->
  Tsp.followed status moves waits (blank l) y sy = Some (blank (wrapped waits y l)).
Proof.
  intro Y. unfold Tsp.followed. induction 1 as [|[a x] l [u X] _ IH]; trivial.
  unfold blank in *. cbn [map Tsp.collect]. now rewrite (composed_blank _ _ _ _ _ u v), IH.
Qed.

Lemma composed_moves_blank status moves waits x y u v l k :
  status x = valueless u -> status y = valueless v ->
  moves x = Some (blank l) -> moves y = Some (blank k) ->
  Forall (fun m => exists u, status (snd m) = valueless u) l ->
  Tsp.composed_moves status moves waits x y =
  Some (blank (wrapped waits y l ++ if negb (is_nil u) && (negb waits || is_nil l) then k else [])).
Proof.
  unfold Tsp.composed_moves. intros -> Y -> -> F. cbn [Tsp.bind valueless].
  rewrite (followed_blank _ _ _ _ _ v), has_blank, Y by trivial. cbn [Tsp.bind valueless].
  destruct u as [|[] u]; [now rewrite app_nil_r|]. rewrite after_blank. cbn [Tsp.acceptances].
  assert (All : forall (f : Tsp.value * (action * Tsp.term) -> bool),
            (forall e, f e = true) -> filter f (blank k) = blank k).
  { intros f T. induction (blank k) as [|e j IH]; trivial. simpl. now rewrite T, IH. }
  destruct waits, l; cbn -[blank wrapped]; rewrite ?app_nil_r; trivial; rewrite All by trivial;
    unfold blank; now rewrite map_app.
Qed.

(** * True of all derivations that are deep enough *)

Definition eventually (P : nat -> Prop) : Prop := exists n, forall m, (n <= m)%nat -> P m.

Lemma eventually_and {P Q} : eventually P -> eventually Q -> eventually (fun n => P n /\ Q n).
Proof. intros [n A] [k B]. exists (n + k)%nat. split; [apply A | apply B]; lia. Qed.

Lemma eventually_weaken {P Q : nat -> Prop} : eventually P -> (forall n, P n -> Q n) -> eventually Q.
Proof. intros [n A] K. exists n. auto. Qed.

Lemma eventually_next {P Q : nat -> Prop} : eventually P -> (forall n, P n -> Q (S n)) -> eventually Q.
Proof. intros [n A] K. exists (S n). intros [|m] L; [lia|]. apply K, A. lia. Qed.

Lemma always : eventually (fun _ => True).
Proof. now exists O. Qed.

Section Specification.
  Variables (side : bool) (renaming : list (action * action)).
  Variables (spec : Tsp.specification) (depth : N).

  Notation status_at := (Tsp.status_within spec).
  Notation moves_at := (Tsp.moves_within spec).

  Fixpoint embed (t : Tsp.term) : plain :=
    match t with
    | Tsp.Zero | Tsp.Signal _ _ | Tsp.Guard _ _ => Zero
    | Tsp.One => One
    | Tsp.Name text => Name side (Defined text)
    | Tsp.Prefix a x => Prefix (renamed renaming a) (embed x)
    | Tsp.Star x => Star (embed x)
    | Tsp.Sum xs => fold_right (fun x => Sum (embed x)) Zero xs
    | Tsp.Product x y => Then false (embed x) (embed y)
    | Tsp.Sequence x y => Then true (embed x) (embed y)
    | Tsp.BinaryStar x y => BinaryStar (embed x) (embed y)
    end.

  Definition embed_all : list (action * Tsp.term) -> list (action * plain) :=
    map (fun m => (renamed renaming (fst m), embed (snd m))).

  Fixpoint is_plain (t : Tsp.term) : bool :=
    match t with
    | Tsp.Zero | Tsp.One => true
    | Tsp.Signal _ _ | Tsp.Guard _ _ => false
    | Tsp.Name text => existsb (fun e => String.eqb (fst e) text) (Tsp.equations spec)
    | Tsp.Prefix _ x | Tsp.Star x => is_plain x
    | Tsp.Sum xs => forallb is_plain xs
    | Tsp.Product x y | Tsp.Sequence x y | Tsp.BinaryStar x y => is_plain x && is_plain y
    end.

  Definition are_plain : list (action * Tsp.term) -> bool := forallb (fun m => is_plain (snd m)).

  Definition of_specification : presentation :=
    (fun n => match n with
       | Defined text =>
           (stops_within spec depth (Tsp.Name text), embed_all (next_within spec depth (Tsp.Name text)))
       | _ => (false, [])
       end,
     embed (Tsp.init spec)).

  Definition are_blank {A} : Tsp.guarded A -> bool := forallb (fun e => Tsp.same (fst e) Tsp.Blank).

  (** The rules answer for each name within the depth, and no answer has a value. *)
  Definition check_names : bool :=
    is_plain (Tsp.init spec) &&
    forallb (fun e =>
      given (status_at (N.to_nat depth) (Tsp.Name (fst e))) (fun s =>
        Tsp.same (Tsp.value_of s) Tsp.Blank && are_blank (Tsp.acceptances s)) &&
      given (moves_at (N.to_nat depth) (Tsp.Name (fst e))) (fun l =>
        are_blank l && are_plain (unconditional l))) (Tsp.equations spec).

  Lemma are_blank_blank {A} (l : Tsp.guarded A) : are_blank l = true -> exists k, l = blank k.
  Proof.
    induction l as [|[[] x] l IH]; [now exists [] | | easy ..]. intros [k ->]%IH. now exists (x :: k).
  Qed.

  Lemma unconditional_blank l : unconditional (blank l) = l.
  Proof. induction l; [trivial | exact (f_equal _ IHl)]. Qed.

  Section Checked.
    Variable names : bool -> meanings.
    Hypotheses (Names : names side = fst of_specification) (Checked : check_names = true).

    Definition has_status (t : Tsp.term) : Prop :=
      exists u, ends names (embed t) = negb (is_nil u) /\ eventually (fun n => status_at n t = valueless u).

    Definition has_moves (t : Tsp.term) : Prop :=
      exists l, moves names (embed t) = embed_all l /\ are_plain l = true /\
                eventually (fun n => moves_at n t = Some (blank l)).

    Lemma name_known text : is_plain (Tsp.Name text) = true ->
      has_status (Tsp.Name text) /\ has_moves (Tsp.Name text).
    Proof.
      intros (e & I & <-%String.eqb_eq)%existsb_exists. apply andb_prop in Checked as [_ All].
      apply (forallb_In All), andb_prop in I as [([v a] & S & A)%given_true (l & M & B)%given_true].
      apply andb_prop in A as [V [u U]%are_blank_blank], B as [[k ->]%are_blank_blank P].
      simpl in U, V. subst a. destruct v; try discriminate. rewrite unconditional_blank in P.
      split; [exists u | exists k]; cbn [embed ends moves]; rewrite Names; cbn [of_specification fst snd].
      - unfold stops_within. rewrite S. split; [apply has_blank|].
        exists (N.to_nat depth). intros m L. now apply (within_deeper _ _ _ L).
      - unfold next_within. rewrite M, unconditional_blank. do 2 (split; trivial).
        exists (N.to_nat depth). intros m L. now apply (within_deeper _ _ _ L).
    Qed.

    Lemma plain_induction (P : Tsp.term -> Prop) :
      (forall t, is_plain t = true ->
         match t with
         | Tsp.Prefix _ x | Tsp.Star x => is_plain x = true /\ P x
         | Tsp.Sum xs => Forall P xs
         | Tsp.Product x y | Tsp.Sequence x y | Tsp.BinaryStar x y => is_plain y = true /\
             is_plain x = true /\ P x /\ P y
         | _ => True
         end -> P t) ->
      forall t, is_plain t = true -> P t.
    Proof.
      intro Step. fix recur 1. intros t K. apply Step; trivial.
      destruct t; simpl in K; split_checks; try exact I; try (repeat split; try apply recur; assumption).
      induction summands; simpl in K; split_checks; constructor; [apply recur | apply IHsummands]; assumption.
    Qed.

    Ltac by_rule known :=
      apply (eventually_next known); intros n ?; cbn [Tsp.status_within Tsp.moves_within];
      repeat match goal with H : _ /\ _ |- _ => destruct H end.

    Lemma status_known t : is_plain t = true -> has_status t.
    Proof.
      revert t. apply plain_induction. intros [] K IH; try discriminate.
      - exists []. split; trivial. now by_rule always.
      - exists [tt]. split; trivial. now by_rule always.
      - exists []. split; trivial. now by_rule always.
      - clear K. assert (exists us, ends names (embed (Tsp.Sum summands)) = negb (is_nil (concat us)) /\
          eventually (fun n => Tsp.collect (fun x => Tsp.bind (status_at n x) (fun s => Some [s])) summands =
                               Some (map (fun u => Tsp.Build_status Tsp.Blank (blank u)) us))) as (us & Ends & All).
        { induction IH as [|x xs (u & U & X) _ (us & Us & Xs)]; [exists []; split; trivial; now exists O|].
          exists (u :: us). simpl in *. rewrite U, Us. split; [now destruct u|].
          apply (eventually_weaken (eventually_and X Xs)). now intros n [-> ->]. }
        exists (concat us). split; trivial. by_rule All. unfold Tsp.status_rule. rewrite H. cbn [Tsp.bind].
        rewrite <- status_blank. clear. f_equal; induction us; trivial; simpl; rewrite IHus; trivial.
        symmetry. apply map_app.
      - destruct IH as (_ & _ & (u & U & X) & (v & V & Y)). exists (if is_nil u then [] else v).
        split; [simpl; rewrite U, V; now destruct u|]. by_rule (eventually_and X Y). now apply composed_blank.
      - destruct IH as (_ & u & _ & X). exists [tt]. split; trivial. by_rule X. simpl. now rewrite H.
      - destruct IH as (_ & _ & (u & U & X) & (v & V & Y)). exists (if is_nil u then [] else v).
        split; [simpl; rewrite U, V; now destruct u|]. by_rule (eventually_and X Y). now apply composed_blank.
      - destruct IH as (_ & _ & (u & _ & X) & (v & V & Y)). exists v. split; trivial.
        by_rule (eventually_and X Y). simpl. rewrite H, H0. apply status_blank.
      - now apply name_known.
    Qed.

    Lemma targets_known l : are_plain l = true ->
      eventually (fun n => Forall (fun m => exists u, status_at n (snd m) = valueless u) l).
    Proof.
      induction l as [|m l IH]; [now exists O|]. intros [(u & _ & X)%status_known L%IH]%andb_prop.
      apply (eventually_weaken (eventually_and X L)). intros n []. eauto.
    Qed.

    Lemma embed_wrapped w y l : before w (embed y) (embed_all l) = embed_all (wrapped w y l).
    Proof. unfold before, embed_all, wrapped. rewrite !map_map. now destruct w. Qed.

    Lemma plain_wrapped w y l : is_plain y = true -> are_plain l = true -> are_plain (wrapped w y l) = true.
    Proof. intro Y. induction l; trivial. simpl. intros [X ->%IHl]%andb_prop. destruct w; simpl; now rewrite X, Y. Qed.

    Lemma plain_app l k : are_plain l = true -> are_plain k = true -> are_plain (l ++ k) = true.
    Proof. unfold are_plain. rewrite forallb_app. now intros -> ->. Qed.

    Lemma moves_known t : is_plain t = true -> has_moves t.
    Proof.
      assert (Composed : forall (w : bool) x y, let t := (if w then Tsp.Sequence else Tsp.Product) x y in
        is_plain t = true -> is_plain y = true /\ is_plain x = true /\ has_moves x /\ has_moves y -> has_moves t).
      { intros w x y t0 (z & _ & T)%status_known (Py & Px & (l & L & Pl & X) & (k & K & Pk & Y)).
        destruct (status_known _ Px) as (u & U & Sx), (status_known _ Py) as (v & _ & Sy).
        exists (wrapped w y l ++ if negb (is_nil u) && (negb w || is_nil l) then k else []).
        split; [|split; [apply plain_app; [now apply plain_wrapped | now destruct (_ && _)]|]].
        - replace (embed t0) with (Then w (embed x) (embed y)) by now destruct w.
          cbn [moves]. rewrite L, K, U, embed_wrapped. unfold embed_all at 4. rewrite map_app. f_equal.
          now destruct u, w, l.
        - by_rule (eventually_and (eventually_and T (targets_known _ Pl))
                                  (eventually_and (eventually_and X Y) (eventually_and Sx Sy))).
          unfold Tsp.moves_rule. rewrite H.
          destruct w; cbn [t0 Tsp.bind valueless Tsp.same Tsp.value_of];
            rewrite (composed_moves_blank _ _ _ _ _ u v l k) by trivial; apply (f_equal Some), settle_blank. }
      revert t. apply plain_induction. intros t K IH. destruct (status_known _ K) as (z & _ & T).
      destruct t; try discriminate.
      - exists []. do 2 (split; trivial). by_rule T. unfold Tsp.moves_rule. now rewrite H.
      - exists []. do 2 (split; trivial). by_rule T. unfold Tsp.moves_rule. now rewrite H.
      - destruct IH as [P _], (status_known _ P) as (u & _ & X). exists [(a, t)].
        split; trivial. split; [simpl; now rewrite P|].
        by_rule (eventually_and T X). unfold Tsp.moves_rule. now rewrite H, H0.
      - assert (exists l, moves names (embed (Tsp.Sum summands)) = embed_all l /\ are_plain l = true /\
          eventually (fun n => Tsp.collect (fun x => moves_at n x) summands = Some (blank l))) as (l & L & P & All).
        { clear K T. induction IH as [|x xs (l & L & Pl & X) _ (k & K & Pk & Xs)].
          - exists []. do 2 (split; trivial). now exists O.
          - exists (l ++ k). simpl in *. rewrite L, K. split; [symmetry; apply map_app|].
            split; [now apply plain_app|]. apply (eventually_weaken (eventually_and X Xs)).
            intros n [-> ->]. unfold blank. now rewrite map_app. }
        exists l. do 2 (split; trivial). by_rule (eventually_and T All). unfold Tsp.moves_rule.
        rewrite H, H0. apply (f_equal Some), settle_blank.
      - now apply (Composed false).
      - destruct IH as (_ & l & L & P & X). exists (wrapped false (Tsp.Star t) l).
        split; [rewrite <- embed_wrapped, <- L; reflexivity|]. split; [now apply plain_wrapped|].
        by_rule (eventually_and T (eventually_and X (targets_known _ P))). unfold Tsp.moves_rule.
        rewrite H, H0. cbn [Tsp.bind valueless Tsp.same Tsp.value_of].
        rewrite (followed_blank _ _ _ _ _ z) by trivial. apply (f_equal Some), settle_blank.
      - now apply (Composed true).
      - destruct IH as (_ & _ & (l & L & Pl & X) & (k & M & Pk & Y)).
        exists (wrapped true (Tsp.BinaryStar t1 t2) l ++ k). split; [|split; [auto using plain_app, plain_wrapped|]].
        + unfold embed_all. rewrite map_app. fold embed_all. now rewrite <- embed_wrapped, <- L, <- M.
        + by_rule (eventually_and (eventually_and T Y) (eventually_and X (targets_known _ Pl))).
          unfold Tsp.moves_rule. rewrite H, H0, H2. cbn [Tsp.bind valueless Tsp.same Tsp.value_of].
          rewrite (followed_blank _ _ _ _ _ z) by trivial. cbn [Tsp.bind]. unfold blank at 1 2.
          rewrite <- map_app. apply (f_equal Some), settle_blank.
      - now apply name_known.
    Qed.
  End Checked.

  Theorem renamed_presented :
    check_names = true -> presents side of_specification (rename renaming (Tsp.graph spec)).
  Proof.
    intros Checked names Names.
    apply (@homomorphism_bisimilar (rename renaming (Tsp.graph spec)) (semantics names _)
                                   (fun t => is_plain t = true) embed).
    split; [now apply andb_prop in Checked|]. split; trivial. intros t P.
    destruct (status_known _ Names Checked _ P) as (u & U & n & S).
    destruct (moves_known _ Names Checked _ P) as (l & L & Pl & k & M).
    specialize (S n (le_n _)). specialize (M k (le_n _)). simpl. rewrite U, L, <- has_blank. split; split.
    - intros (m & s & K & A).
      now rewrite (unique _ (fun i j L => proj1 (within_deeper spec i j L) t) _ _ _ _ K S) in A.
    - exists n. eexists. now split; [exact S|].
    - intros b t' (a & (m & l' & K & I) & ->).
      rewrite (unique _ (fun i j L => proj2 (within_deeper spec i j L) t) _ _ _ _ K M) in I.
      apply in_map_iff in I as (? & [= ->] & I). split; [apply (forallb_In Pl I)|].
      apply in_map_iff. now exists (a, t').
    - intros b x ([a t'] & [= <- <-] & I)%in_map_iff. exists t'. split; trivial.
      exists a. split; trivial. exists k, (blank l). split; trivial. now apply in_map.
  Qed.
End Specification.

Theorem specification_presented side spec depth :
  check_names spec depth = true -> presents side (of_specification side [] spec depth) (Tsp.graph spec).
Proof.
  intros K%(renamed_presented side []). revert K. apply presents_bisimilar.
  exists eq. split; trivial. split; intros s t K; red in K || idtac; subst; split; trivial.
  - intros a t' ?. exists t'. split; trivial. now exists a.
  - intros a t' (? & ? & ->). now exists t'.
Qed.
