(** Proofs: a listed graph represents a process whose steps can be computed. *)

From Bisimcert Require Import Graph Table ProcessFacts GraphFacts.
Local Open Scope N_scope.

Record computable (p : process) := {
  equal : state p -> state p -> bool;
  next : state p -> list (action * state p);
  stops : state p -> bool;
  equal_eq : forall s t, equal s t = true <-> s = t;
  next_step : forall s a t, In (a, t) (next s) <-> step p s a t;
  stops_accepts : forall s, stops s = true <-> accepts p s
}.

Section Listing.
  Variables (p : process) (c : computable p) (g : graph).
  (** What the graph's states 0, 1, 2 and so on stand for. *)
  Variable terms : list (state p).

  Definition included (l l' : list (action * state p)) : bool :=
    forallb (fun m =>
      existsb (fun m' => String.eqb (fst m) (fst m') && equal p c (snd m) (snd m')) l') l.

  Lemma included_In l l' m : included l l' = true -> In m l -> In m l'.
  Proof.
    intros H I. destruct (proj1 (existsb_exists _ _) (forallb_In H I)) as (m' & I' & E).
    apply andb_prop in E as [E%String.eqb_eq E'%equal_eq]. destruct m, m'. simpl in *. congruence.
  Qed.

  Definition lists : bool :=
    let G := index g in
    let term := lookup (start p) terms in
    equal p c (term (initial g)) (start p) &&
    forallb (fun s =>
      let listed := retarget term (moves G s) in
      let computed := next p c (term s) in
      Bool.eqb (final G s) (stops p c (term s)) &&
      included listed computed && included computed listed) (states G).

  Lemma lists_homomorphism :
    lists = true -> homomorphism g p (fun s => In s (states (index g))) (lookup (start p) terms).
  Proof.
    intros [E%equal_eq H]%andb_prop. split; [apply (states_start (index g))|]. split; [exact E|].
    intros s I. pose proof (forallb_In H I) as C. cbv beta zeta in C. split_checks.
    apply eqb_prop in C. split; [|split].
    - rewrite <- (final_accepts (index g)), C. apply stops_accepts.
    - intros a t St. split; [apply (states_target (index g) _ _ _ St)|].
      apply (next_step p c), (included_In _ _ _ C1), retarget_In.
      exists t. split; trivial. apply moves_step, St.
    - intros a u (t & St%moves_step & <-)%(next_step p c)%(included_In _ _ _ C0)%retarget_In. eauto.
  Qed.

  Theorem listed_bisimilar : lists = true -> bisimilar p g.
  Proof. intros H. apply bisimilar_sym, (homomorphism_bisimilar (lists_homomorphism H)). Qed.

  (** Any [hash] is sound. Only terms with the same hash are compared. *)
  Definition distinct (hash : state p -> N) : bool :=
    let term := lookup (start p) terms in
    let alike := group (map (fun s => (hash (term s), s)) (mentioned g)) in
    forallb (fun s =>
      forallb (fun t => if s =? t then true else negb (equal p c (term s) (term t)))
              (alike (hash (term s)))) (mentioned g).

  Theorem listed_isomorphic hash : lists && distinct hash = true -> isomorphic p g.
  Proof.
    intros [H D]%andb_prop. apply isomorphic_sym, (homomorphism_isomorphic (lists_homomorphism H)).
    intros s t Is It E. apply (forallb_In (x := s)) in D; trivial.
    apply (forallb_In (x := t)) in D.
    - apply (equal_eq p c) in E. cbv beta in D. rewrite E in D.
      destruct (N.eqb_spec s t); [trivial | discriminate].
    - apply group_In, in_map_iff. exists t. rewrite E. auto.
  Qed.
End Listing.
