(** Proofs: the set of all that a list of numbers leads to. *)

From Bisimcert Require Import Process Table ProcessFacts.

Section Search.
  Variable next : N -> list N.

  Record search := { todo : list N; seen : table bool; found : list N }.

  Definition advance (x : search) : search :=
    match todo x with
    | [] => x
    | s :: rest =>
        if get (seen x) s then {| todo := rest; seen := seen x; found := found x |}
        else {| todo := next s ++ rest; seen := put (seen x) s true; found := s :: found x |}
    end.

  (** Up to 2 to the power [n] steps. *)
  Fixpoint hurry (n : nat) (x : search) : search :=
    match todo x, n with
    | [], _ => x
    | _, O => advance x
    | _, S n => hurry n (hurry n x)
    end.

  (** Doubles its pace, so that a small search pays nothing for the bound. *)
  Fixpoint persist (fuel n : nat) (x : search) : option (list N) :=
    match todo x, fuel with
    | [], _ => Some (found x)
    | _, O => None
    | _, S fuel => persist fuel (S n) (hurry n x)
    end.

  Definition explore (starts : list N) : option (list N) :=
    persist 64 0 {| todo := starts; seen := empty false; found := [] |}.

  Let reached starts t := exists s, In s starts /\ path (fun x y => In y (next x)) s t.

  Record progress (starts : list N) (x : search) : Prop := {
    seen_found : forall s, get (seen x) s = true -> In s (found x);
    only_reached : forall s, In s (todo x) \/ In s (found x) -> reached starts s;
    none_lost : forall t, In t starts \/ (exists s, In s (found x) /\ In t (next s)) ->
                          In t (todo x) \/ In t (found x)
  }.

  Lemma advance_progress starts x : progress starts x -> progress starts (advance x).
  Proof.
    intros P. unfold advance. destruct (todo x) as [|s rest] eqn:E; trivial.
    destruct P as [A B C]. rewrite E in *. simpl in B, C.
    destruct (get (seen x) s) eqn:G; split; simpl; trivial.
    - intros t H. apply B. tauto.
    - intros t [[<-|]|]%C; auto.
    - intros t. rewrite get_put. destruct (N.eqb_spec t s); auto.
    - intros t [[H|H]%in_app_or|H]; try (apply B; tauto).
      destruct (B s) as (r & ? & ?); auto. exists r. eauto using @path_snoc.
    - intros t. rewrite in_app_iff.
      intros [H|(r & [<-|H] & H')]; auto; destruct (C t); eauto; tauto.
  Qed.

  Lemma hurry_progress starts n : forall x, progress starts x -> progress starts (hurry n x).
  Proof. induction n; intros x P; simpl; destruct (todo x); auto using advance_progress. Qed.

  Lemma persist_progress starts l fuel : forall n x,
    progress starts x -> persist fuel n x = Some l -> forall t, In t l <-> reached starts t.
  Proof.
    assert (done : forall x, progress starts x -> todo x = [] ->
                             forall t, In t (found x) <-> reached starts t).
    { intros x [_ B C] E t. rewrite E in C. split; auto. intros (s & I & P).
      apply (path_invariant _ (fun s => In s (found x)) _ _) with (2 := P).
      - intros u v ? ?. destruct (C v) as [[]|]; eauto.
      - destruct (C s) as [[]|]; auto. }
    induction fuel; intros n x P; simpl; destruct (todo x) eqn:E;
      try (intros [= <-]; auto); try discriminate.
    apply IHfuel, hurry_progress, P.
  Qed.

  Theorem explore_In {starts l} : explore starts = Some l ->
    forall t, In t l <-> exists s, In s starts /\ path (fun x y => In y (next x)) s t.
  Proof.
    apply persist_progress. split; simpl.
    - discriminate.
    - intros s [H|[]]. exists s. auto using path_nil.
    - intros t [|(_ & [] & _)]. auto.
  Qed.
End Search.

(** The same, for the relation that [next] lists. *)
Theorem explore_path (r : N -> N -> Prop) {next starts l} :
  (forall x y, In y (next x) <-> r x y) -> explore next starts = Some l ->
  forall t, In t l <-> exists s, In s starts /\ path r s t.
Proof.
  intros H E t. rewrite (explore_In _ E).
  split; intros (s & I & P); exists s; (split; [exact I|]); revert P; apply path_weaken, H.
Qed.

Corollary explore_from (r : N -> N -> Prop) {next s l} :
  (forall x y, In y (next x) <-> r x y) -> explore next [s] = Some l ->
  forall t, In t l <-> path r s t.
Proof.
  intros H E t. rewrite (explore_path r H E). split.
  - intros (? & [<-|[]] & P). exact P.
  - exists s. simpl. auto.
Qed.

Arguments explore : simpl never.
