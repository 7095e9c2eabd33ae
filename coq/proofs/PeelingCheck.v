(** Proofs: a checker that no star expression is bisimilar to a minimal graph, since one of its
    components does not peel.

    After some cuts, the states that accept are those that have one move, the key, and they have all
    lost the same moves. The key and the other exits of a component are sealed: they cannot be steps
    of an expression whose continuation steps into the component. So the innermost star round the
    component brings all its exits, and a step into it, to each state that has any exit. *)

From Bisimcert Require Import Graph Expression Table ProcessFacts GraphFacts Search Reachable.
From Bisimcert Require Import Expressible.

Section Sealing.
  Variable g : graph.
  Notation has := (has g).

  (** The states of [S] stay in it, but by the moves [Z], which come all together. *)
  Definition closed (S : N -> Prop) (Z : move -> Prop) : Prop :=
    forall s m, S s -> has s m -> into S m \/ Z m /\ within Z (has s).

  Definition meets (inner : N -> move -> Prop) (Z : move -> Prop) : Prop :=
    exists s m, within Z (has s) /\ Z m /\ inner s m.

  Definition sealed (inner : N -> move -> Prop) (m : move) : Prop :=
    forall S Z, closed S Z -> meets inner Z -> ~ into S m.

  Definition kept (key : move) (lost : list move) (s : N) (m : move) : Prop :=
    has s m /\ ~ (has s key /\ In m lost).

  Definition link (r : N -> move -> Prop) (s t : N) : Prop := exists a, r s (Some (a, t)).

  Lemma sealed_less (inner less : N -> move -> Prop) m :
    (forall s m, less s m -> inner s m) -> sealed inner m -> sealed less m.
  Proof. intros L H S Z C (s & x & ? & ? & ?). apply (H S Z C). exists s, x. auto. Qed.

  (** A step from which the key can be reached, but no inner step's target. *)
  Lemma exit_sealed inner key lost a t z :
    let reaches := path (link (kept key lost)) t in
    sealed inner key -> reaches z -> has z key ->
    (forall s m, inner s m -> kept key lost s m /\ into (fun x => ~ reaches x) m) ->
    sealed inner (Some (a, t)).
  Proof.
    intros reaches Key P Hz Inner S Z C M St. specialize (Key S Z C M).
    destruct M as (v & m & Zv & Zm & [[_ Kept] Away]%Inner).
    assert (Stay : forall s x, S s -> reaches s -> has s x -> into S x).
    { intros s x Ss Ps H. destruct (C s x Ss H) as [|[_ Zs]]; trivial. exfalso.
      destruct m as [[b y]|]; [|exact Away]. apply Away, (path_snoc _ _ s _ Ps). exists b.
      split; auto. intros [[|[]]%(C s key Ss) ?]; auto. }
    enough (S z /\ reaches z) as [] by eauto.
    apply (path_invariant _ (fun s => S s /\ reaches s) _ _) with (2 := P);
      [|split; [exact St | constructor]].
    intros x y [Sx Px] L. split; [|exact (path_snoc _ _ _ _ Px L)].
    destruct L as [b [H _]]. exact (Stay _ _ Sx Px H).
  Qed.

  Definition safe (Y : move -> Prop) (s : N) : Prop := exists S, closed S Y /\ S s.

  Lemma safe_closed Y : closed (safe Y) Y.
  Proof.
    intros s m (S & C & Ss) [H|]%(C _ _ Ss); auto. left. destruct m as [[a t]|]; [exists S|]; auto.
  Qed.

  Variables (R : N -> Prop) (inner : N -> move -> Prop).
  Hypothesis inner_steps : forall s m, inner s m -> R s /\ has s m /\ into R m.
  Hypothesis cyclic : forall s, R s -> exists m, inner s m.
  Hypothesis connected : forall s t, R s -> R t -> path (link inner) s t.

  Definition passes : Prop :=
    exists Z, meets inner Z /\
      forall s m, R s -> has s m -> sealed inner m -> Z m /\ within Z (has s).

  Definition row (Y : move -> Prop) (s : N) : Prop := safe Y s /\ (R s -> ~ ~ meets inner Y).

  Lemma rows_lawful : ~ passes -> lawful g row.
  Proof.
    intros Fails. split.
    - intros Y s E. assert (W : within Y (has s)) by (intros m; apply E). split.
      + exists (eq s). split; trivial. intros ? m <- H%E. auto.
      + intros [m I]%cyclic []. exists s, m. repeat split; trivial. apply E, inner_steps, I.
    - intros Y Z s Yields [Safe Meets]. split.
      + exists (fun x => safe Y x \/ safe Z x). split; auto.
        intros x m [X|X] H; destruct (safe_closed _ x m X H) as [I|[Zm Zx]]; auto;
          try (left; destruct m as [[]|]; simpl in *; tauto).
        destruct (Yields m Zm) as [I|[I|[? W]]]; [left; destruct m as [[]|]; try destruct I; simpl; auto..|].
        right. split; trivial. intros y ?. auto.
      + intros Rs Outer. apply (Meets Rs). intros M. apply Fails. exists Z. split; trivial.
        intros v m Rv H Sealed.
        enough (V : safe Z v).
        { destruct (safe_closed Z v m V H) as [I|]; trivial.
          destruct (Sealed _ _ (safe_closed Z) M I). }
        apply (path_invariant _ _ _ _) with (2 := connected s v Rs Rv); trivial.
        intros x y X [a I]. destruct (inner_steps _ _ I) as (_ & St & Ry).
        destruct (safe_closed Z x _ X St) as [|[Zm Zx]]; trivial.
        destruct (Yields _ Zm) as [[_ N]|[[]|[Ym W]]]; [destruct (N Ry Outer) | trivial|].
        destruct Outer. exists x, (Some (a, y)). repeat split; trivial. intros z ?. auto.
  Qed.
End Sealing.

Definition same_move (m m' : move) : bool :=
  match m, m' with Some p, Some q => same_step p q | None, None => true | _, _ => false end.

Lemma same_move_eq m m' : same_move m m' = true <-> m = m'.
Proof. destruct m, m'; simpl; rewrite ?same_step_eq; split; congruence. Qed.

Definition listed (l : list move) (m : move) : bool := existsb (same_move m) l.

Lemma listed_In l m : listed l m = true <-> In m l.
Proof.
  unfold listed. rewrite existsb_exists. split; [now intros (? & ? & ->%same_move_eq)|].
  exists m. rewrite same_move_eq. auto.
Qed.

Lemma unlisted_In l m : negb (listed l m) = true <-> ~ In m l.
Proof. rewrite <- listed_In. destruct (listed l m); simpl; split; congruence. Qed.

Definition targets (l : list move) : list N :=
  flat_map (fun m : move => match m with Some (_, t) => [t] | None => [] end) l.

Lemma targets_In l t : In t (targets l) <-> exists a, In (Some (a, t)) l.
Proof.
  unfold targets. rewrite in_flat_map. split.
  - intros ([[a x]|] & H & I); simpl in I; [destruct I as [<-|[]]; eauto | easy].
  - intros [a H]. exists (Some (a, t)). simpl. auto.
Qed.

(** A component, in the graph whose states with the key have lost these moves. *)
Record layer := { members : list N; key : move; lost : list move }.

Section Checker.
  Variable g : indexed.

  Definition own (s : N) : list move := (if final g s then [None] else []) ++ map Some (moves g s).

  Lemma own_In s m : In m (own s) <-> has g s m.
  Proof.
    unfold own. rewrite in_app_iff, in_map_iff. destruct m as [[a t]|]; cbn [has].
    - rewrite <- moves_step. split; [|eauto]. intros [H|(? & [= ->] & ?)]; trivial.
      destruct (final g s); [destruct H as [|[]]|]; easy.
    - rewrite <- final_accepts. destruct (final g s); simpl; split; auto; try easy.
      now intros [|(? & ? & _)].
  Qed.

  Definition remaining (l : layer) (s : N) : list move :=
    if listed (own s) (key l) then filter (fun m => negb (listed (lost l) m)) (own s) else own s.

  Lemma remaining_In l s m : In m (remaining l s) <-> kept g (key l) (lost l) s m.
  Proof.
    unfold remaining, kept. rewrite <- (own_In s (key l)), <- (listed_In _ (key l)).
    destruct (listed (own s) (key l)); rewrite ?filter_In, ?unlisted_In, own_In; intuition easy.
  Qed.

  Definition inner (l : layer) (s : N) (m : move) : Prop :=
    In s (members l) /\ kept g (key l) (lost l) s m /\ into (fun t => In t (members l)) m.

  Definition is_exit (l : layer) (m : move) : bool :=
    if same_move m (key l) then true else
    given m (fun '(_, t) =>
    given (explore (fun s => targets (remaining l s)) [t]) (fun found =>
      let is_member := member (members l) in
      existsb (fun z => listed (own z) (key l)) found &&
      forallb (fun x => negb (is_member x)) found)).

  Lemma is_exit_sealed l m :
    sealed g (inner l) (key l) -> is_exit l m = true -> sealed g (inner l) m.
  Proof.
    intros Key. unfold is_exit. destruct (same_move m (key l)) eqn:E.
    { apply same_move_eq in E as ->. trivial. }
    intros ([a t] & -> & (found & Found & [H Away]%andb_prop)%given_true)%given_true.
    apply existsb_exists in H as (z & Z & H%listed_In%own_In).
    assert (Reach : forall x, In x found <-> path (link (kept g (key l) (lost l))) t x).
    { apply explore_from with (2 := Found). intros x y. rewrite targets_In.
      split; intros [b ?%remaining_In]; exists b; trivial. }
    apply (exit_sealed g _ (key l) (lost l) a t z); trivial; [apply Reach, Z|].
    intros s [[b x]|] (_ & K & X); split; trivial. intros P%Reach%(forallb_In Away).
    apply member_In in X. rewrite X in P. discriminate.
  Qed.

  (** The key stays and more is lost; or no state of the component has it, and an exit is the next. *)
  Definition is_inside (l l' : layer) : bool :=
    forallb (member (members l)) (members l') && is_exit l (key l') &&
    (same_move (key l') (key l) && forallb (listed (lost l')) (lost l) ||
     forallb (fun s => negb (listed (own s) (key l))) (members l)).

  Lemma is_inside_sealed l l' :
    sealed g (inner l) (key l) -> is_inside l l' = true -> sealed g (inner l') (key l').
  Proof.
    intros Key [[Sub Exit]%andb_prop Cut]%andb_prop.
    apply sealed_less with (2 := is_exit_sealed _ _ Key Exit).
    assert (Less : forall s, In s (members l') -> In s (members l)).
    { intros s H. apply member_In, (forallb_In Sub H). }
    intros s m (S%Less & [H K] & I). repeat split; trivial; [|destruct m as [[]|]; simpl in *; auto].
    intros [Hk L]. apply orb_prop in Cut as [[E%same_move_eq More]%andb_prop|Free].
    - apply K. rewrite E. split; trivial. apply listed_In, (forallb_In More L).
    - apply (forallb_In Free), unlisted_In in S. apply S, own_In, Hk.
  Qed.

  Section Last.
    Variables (l : layer) (is_member : N -> bool).

    Definition inward (s : N) : list move :=
      if is_member s then filter (fun m => given m (fun p => is_member (snd p))) (remaining l s)
      else [].

    Definition is_component (u : N) : bool :=
      let next s := targets (inward s) in
      let back := group (flat_map (fun s => map (fun t => (t, s)) (next s)) (members l)) in
      let covers found := forallb (member found) (members l) in
      given (explore next [u]) covers && given (explore back [u]) covers &&
      forallb (fun s => existsb (fun _ => true) (inward s)) (members l).

    (** The states that have one of these exits do not all have them all, or share no inner step. *)
    Definition is_headless (exits : list move) : bool :=
      let leavers := filter (fun s => existsb (listed (own s)) exits) (members l) in
      given (hd_error leavers) (fun first =>
        let head := filter (fun m => forallb (fun s => listed (own s) m) leavers) (own first) in
        forallb (fun m => is_exit l m && existsb (fun s => listed (own s) m) leavers) exits &&
        (existsb (fun m => negb (listed head m)) exits ||
         forallb (fun s => forallb (fun m => negb (listed head m)) (inward s)) leavers)).

    Hypothesis is_member_In : forall s, is_member s = true <-> In s (members l).

    Lemma inward_In s m : In m (inward s) <-> inner l s m.
    Proof.
      unfold inward, inner. rewrite <- is_member_In. destruct (is_member s); [|easy].
      rewrite filter_In, remaining_In. destruct m as [[a t]|]; simpl; rewrite ?is_member_In; intuition easy.
    Qed.

    Lemma is_component_sound u : is_component u = true ->
      (forall s, In s (members l) -> exists m, inner l s m) /\
      forall s t, In s (members l) -> In t (members l) -> path (link (inner l)) s t.
    Proof.
      intros [[(fs & F & Fs)%given_true (bs & B & Bs)%given_true]%andb_prop C]%andb_prop. split.
      { intros s (m & ?%inward_In & _)%(forallb_In C)%existsb_exists. eauto. }
      assert (Next : forall x y, In y (targets (inward x)) -> link (inner l) x y).
      { intros x y [a ?%inward_In]%targets_In. exists a. trivial. }
      intros s t S%(forallb_In Bs)%member_In T%(forallb_In Fs)%member_In.
      apply (explore_In _ B) in S as (? & [<-|[]] & S%path_reverse).
      apply (explore_In _ F) in T as (? & [<-|[]] & T).
      apply (path_trans _ _ u); [revert S | revert T]; apply path_weaken; trivial.
      intros x y (? & _ & (? & [= -> ->] & ?)%in_map_iff)%group_In%in_flat_map. auto.
    Qed.

    Lemma is_headless_sound exits : sealed g (inner l) (key l) -> is_headless exits = true ->
      ~ passes g (fun s => In s (members l)) (inner l).
    Proof.
      unfold is_headless. set (leavers := filter _ (members l)).
      intros Key (first & First & H)%given_true (Z & (v & m & Zv & Zm & I) & Pass).
      set (head := filter _ (own first)) in H. apply andb_prop in H as [Exits Fault].
      assert (Leaver : In first leavers) by (destruct leavers; inversion First; simpl; auto).
      assert (Exit : forall s x, In s leavers -> In x exits -> listed (own s) x = true ->
                                 Z x /\ within Z (has g s)).
      { intros s x [S _]%filter_In [X _]%(forallb_In Exits)%andb_prop H%listed_In%own_In.
        auto using is_exit_sealed. }
      assert (All : forall s, In s leavers -> within Z (has g s)).
      { intros s S. pose proof S as [_ (x & ? & ?)%existsb_exists]%filter_In. now apply (Exit s x). }
      assert (Head : forall x, Z x -> In x head).
      { intros x X. apply filter_In. split; [apply own_In, All; trivial|].
        apply forallb_forall. intros s S. apply listed_In, own_In, All; trivial. }
      assert (Zx : forall x, In x exits -> Z x).
      { intros x X. pose proof (forallb_In Exits X) as [_ (s & ? & ?)%existsb_exists]%andb_prop.
        now apply (Exit s x). }
      apply orb_prop in Fault as [(x & X & N%unlisted_In)%existsb_exists|Fault]; [auto|].
      assert (V : In v leavers).
      { apply filter_In in Leaver as [_ (x & X & _)%existsb_exists]. apply filter_In.
        split; [apply I|]. apply existsb_exists. exists x. rewrite listed_In, own_In. auto. }
      apply inward_In, (forallb_In (forallb_In Fault V)), unlisted_In in I. auto.
    Qed.
  End Last.

  Fixpoint innermost (l : layer) (rest : list layer) : option layer :=
    match rest with
    | [] => Some l
    | l' :: rest => if is_inside l l' then innermost l' rest else None
    end.

  Lemma innermost_sealed rest last : forall l,
    sealed g (inner l) (key l) -> innermost l rest = Some last -> sealed g (inner last) (key last).
  Proof.
    induction rest as [|l' rest IH]; simpl; intros l Key; [now intros [= <-]|].
    destruct (is_inside l l') eqn:E; [|discriminate]. eauto using is_inside_sealed.
  Qed.
End Checker.

(** The outermost component, those inside it, one or two exits of the last, and a state of that. *)
Definition check (g : graph) (outer : list N) (layers : list layer) (exits : list move) (u : N) :=
  let G := index g in
  given (reach G) (fun all =>
  given (innermost G {| members := outer; key := None; lost := [] |} layers) (fun l =>
    let is_member := member (members l) in
    member all u && is_member u && is_component G l is_member u &&
    is_headless G l is_member exits)).

Theorem inexpressible {p} {g : graph} (B : bisimilar p g) (M : minimal bisimilar g)
  outer layers exits u :
  check g outer layers exits u = true -> forall e, ~ bisimilar p (interpretation e).
Proof.
  intros (all & All & (l & Last & H)%given_true)%given_true.
  apply andb_prop in H as [[[U%member_In%(reach_In All) L%member_In]%andb_prop C]%andb_prop H].
  apply innermost_sealed in Last; [|now intros S Z _ _].
  apply (is_component_sound _ _ _ (member_In _)) in C as [Cyclic Connected].
  apply (is_headless_sound _ _ _ (member_In _) _ Last) in H.
  apply (rows_lawful g) in H; trivial; [|intros s m (? & [] & ?); auto].
  apply (refuted _ u B M H U). intros [_ N]. apply (N L). now intros (s & ? & _ & <- & _ & _ & I).
Qed.
