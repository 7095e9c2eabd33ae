(** Proofs: what it takes for a minimal graph to be bisimilar to a star expression.

    A table gives each set [Y] of moves a row of states, read as "may be an expression followed by a
    process with the moves [Y]". If it keeps two laws, then each state of an expression's collapse is
    in the row of acceptance. So a lawful table that leaves a state out refutes every expression. *)

From Bisimcert Require Import Graph Expression ProcessFacts ExpressionFacts.

(** A step, or else acceptance. *)
Definition move := option (action * N).

Definition within (Y Z : move -> Prop) : Prop := forall m, Y m -> Z m.

Definition into (S : N -> Prop) (m : move) : Prop :=
  match m with Some (_, t) => S t | None => False end.

Definition same_step (p q : action * N) : bool :=
  if N.eqb (snd p) (snd q) then String.eqb (fst p) (fst q) else false.

Lemma same_step_eq p q : same_step p q = true <-> p = q.
Proof.
  destruct p as [a s], q as [b t]. unfold same_step. simpl.
  destruct (N.eqb_spec s t), (String.eqb_spec a b); split; congruence.
Qed.

Section Tables.
  Variables (g : graph) (T : (move -> Prop) -> N -> Prop).

  Definition has (s : N) (m : move) : Prop :=
    match m with Some (a, t) => step g s a t | None => accepts g s end.

  (** [Z] may be the moves of [L* B] followed by [Y]. *)
  Definition yields (Z Y : move -> Prop) : Prop :=
    forall m, Z m -> into (T Y) m \/ into (T Z) m \/ Y m /\ within Y Z.

  Record lawful : Prop := {
    own_row : forall Y s, (forall m, has s m <-> Y m) -> T Y s;
    closed_rows : forall Y Z s, yields Z Y -> T Z s -> T Y s
  }.

  (** [I e s] says that [e], followed by the moves [Y], is the state [s]. *)
  Definition moves_of (I : expression -> N -> Prop) (Y : move -> Prop) e (m : move) : Prop :=
    (exists a e' t, m = Some (a, t) /\ transition Product e a e' /\ I e' t) \/
    terminates e = true /\ Y m.

  Definition context (I : expression -> N -> Prop) (Y : move -> Prop) : Prop :=
    forall e s, I e s -> forall m, has s m <-> moves_of I Y e m.

  Lemma context_before I Y f :
    context I Y -> context (fun e => I (Product e f)) (moves_of I Y f).
  Proof.
    intros C e s H m. rewrite (C _ _ H). unfold moves_of. simpl. rewrite andb_true_iff. split.
    - intros [(a & x & t & E & St & It)|[[] ?]]; [|auto].
      invert_steps; [left | right; split; [|left]]; eauto 6.
    - intros [(a & x & t & E & St & It)|[Te [(a & x & t & E & St & It)|[]]]]; [left..|auto];
        eauto 7 using transition.
  Qed.

  Hypothesis laws : lawful.

  Lemma yields_of (I : expression -> N -> Prop) Y f :
    (forall a f' t, transition Product f a f' -> I f' t -> T Y t \/ T (moves_of I Y f) t) ->
    yields (moves_of I Y f) Y.
  Proof.
    intros H m [(a & x & t & -> & St & It)|[Te Ym]].
    - simpl. destruct (H _ _ _ St It); auto.
    - do 2 right. split; trivial. intros m' ?. right. auto.
  Qed.

  Lemma steps_in_row e : forall I Y, context I Y ->
    forall a e' t, transition Product e a e' -> I e' t -> T Y t.
  Proof.
    induction e as [| |b|e IHe f IHf|e IHe f IHf|e IHe]; intros I Y C a x t St It; invert_steps;
      eauto.
    - apply (own_row laws). intros m. rewrite (C _ _ It). split; [|right; auto].
      intros [(? & ? & ? & _ & St & _)|[]]; [inversion St | trivial].
    - apply (closed_rows laws Y (moves_of I Y f)); [apply yields_of; eauto|].
      eapply IHe; [apply context_before, C | eassumption..].
    - assert (Body := IHe _ _ (context_before I Y (Star e) C)).
      apply (closed_rows laws Y (moves_of I Y (Star e))); [apply yields_of | eauto].
      intros. invert_steps. eauto.
  Qed.

  Theorem in_row_of_acceptance e s :
    minimal bisimilar g -> bisimilar g (interpretation e) -> reachable g s -> T (eq None) s.
  Proof.
    intros Min (R & Bis & Start) Reach. pose proof Bis as [F B].
    set (I x w := R w x /\ reachable g w).
    assert (C : context I (eq None)).
    { intros x w [H W] m. destruct (F _ _ H) as [Fa Fs], (B _ _ H) as [Ba Bs]. split.
      - destruct m as [[a t]|]; intros M; [left | right; split; [apply Fa, M | trivial]].
        destruct (Fs _ _ M) as (x' & ? & ?). exists a, x', t. repeat split; trivial.
        exact (reachable_step g w a t W M).
      - intros [(a & x' & t & -> & St & Rt & Wt)|[Te <-]]; [|apply Ba, Te].
        destruct (Bs _ _ St) as (u & Su & Ru). replace t with u; trivial.
        apply Min; [exact (reachable_step g w a u W Su) | trivial|].
        exists (compose R (converse R)). split; [|exists x'; auto].
        exact (bisimulation_compose _ _ _ _ _ Bis (bisimulation_converse _ _ _ Bis)). }
    destruct (simulation_reachable _ _ _ F Start s Reach) as [x H].
    apply (closed_rows laws _ (moves_of I (eq None) x)).
    - apply yields_of. eauto using steps_in_row.
    - apply (own_row laws), C. split; trivial.
  Qed.
End Tables.

Corollary refuted {p} {g : graph} T s :
  bisimilar p g -> minimal bisimilar g -> lawful g T -> reachable g s -> ~ T (eq None) s ->
  forall e, ~ bisimilar p (interpretation e).
Proof.
  intros B M L R N e E. exact (N (in_row_of_acceptance g T L e s M
    (bisimilar_trans (bisimilar_sym B) E) R)).
Qed.
