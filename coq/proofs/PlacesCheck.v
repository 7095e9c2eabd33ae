(** Proofs: a checker that no star expression is bisimilar to a minimal graph, by a finite table.

    It has rows only for some sets of steps, the places, and knows only a part of the states. Every
    other set of moves borrows the row of the least place that has it, if the further steps of that
    lead into that row. Else it has the row of the empty place. Other states are in every row. *)

From Bisimcert Require Import Graph Expression Table GraphFacts Reachable Expressible.

Record place := { steps : list (action * N); row : N -> bool }.

(** A refutation may use the excluded middle. *)
Lemma either (P : Prop) : (P -> False) -> (~ P -> False) -> False.
Proof. tauto. Qed.

Lemma stable b : ~ b <> true -> b = true.
Proof. destruct b; [trivial | intros []; discriminate]. Qed.

Section Places.
  Variables (g : graph) (part : N -> bool) (places : list place) (bottom : place).

  Definition seen (Y : move -> Prop) (p : action * N) : Prop := Y (Some p) /\ part (snd p) = true.

  Definition leads (c d : place) (p : action * N) : Prop :=
    row c (snd p) = true \/ row d (snd p) = true \/ In p (steps d) /\ incl (steps d) (steps c).

  Definition below (c d : place) : Prop := forall s, row c s = true -> row d s = true.

  Hypothesis bottom_place : In bottom places.
  Hypothesis bottom_empty : steps bottom = [].
  Hypothesis own_place : forall s, part s = true ->
    exists c, In c places /\ row c s = true /\ forall p, In p (steps c) <-> seen (has g s) p.
  Hypothesis meet_place : forall c d, In c places -> In d places ->
    exists x, In x places /\ forall p, In p (steps x) <-> In p (steps c) /\ In p (steps d).
  Hypothesis closed : forall c d, In c places -> In d places ->
    (forall p, In p (steps c) -> ~ ~ leads c d p) -> below c d.

  Definition covers Y (c : place) : Prop := In c places /\ forall p, seen Y p -> In p (steps c).

  Definition least Y (c : place) : Prop :=
    covers Y c /\ forall d, covers Y d -> incl (steps c) (steps d).

  Definition fits Y (c : place) : Prop :=
    forall p, In p (steps c) -> ~ seen Y p -> row c (snd p) = true.

  Definition extended (Y : move -> Prop) (s : N) : Prop :=
    part s = true -> ~ ~ (row bottom s = true \/ exists c, least Y c /\ fits Y c /\ row c s = true).

  Lemma least_exists Y c : covers Y c -> ~ ~ exists d, least Y d.
  Proof.
    intros C. assert (H : forall l, ~ ~ exists d, covers Y d /\
                            forall x, In x l -> covers Y x -> incl (steps d) (steps x)).
    { induction l as [|x l IH]; intros N; [apply N; now exists c|]. apply IH. intros (d & D & L).
      apply (either (covers Y x)); intros X; apply N.
      - destruct D, X, (meet_place d x) as (m & ? & E); trivial. exists m. split.
        + split; trivial. intros p ?. apply E. auto.
        + intros y [<-|I] Cy p []%E; trivial. now apply (L y).
      - exists d. split; trivial. intros y [<-|]; [easy | auto]. }
    intros N. apply (H places). intros (d & D & L). apply N. exists d. split; trivial.
    intros x X. apply L; [apply X | trivial].
  Qed.

  Lemma in_least Y d s : least Y d -> part s = true -> extended Y s -> row d s = true.
  Proof.
    intros [D L] P E. apply stable. intros N. apply (E P).
    intros [H|(c & [C L'] & _ & H)]; apply N; revert H; apply closed; trivial; try apply D.
    - now rewrite bottom_empty.
    - apply C.
    - intros p I []. do 2 right. split; [apply (L' d D), I | auto].
  Qed.

  Section Rule.
    Variables (Y Z : move -> Prop) (c d : place).
    Hypotheses (Yields : yields extended Z Y) (Least : least Z c) (Fits : fits Z c).
    Hypothesis Row : forall s, part s = true -> extended Y s -> row d s = true.

    Lemma step_cases p : In p (steps c) ->
      ~ ~ (row c (snd p) = true \/ row d (snd p) = true \/ seen Y p /\ within Y Z).
    Proof.
      intros I N. apply (either (seen Z p)); [intros [H P] | auto]. apply N. destruct p as [a t].
      destruct (Yields _ H) as [E|[E|[]]]; [auto | eauto using in_least | unfold seen; auto].
    Qed.

    Lemma rule_below : In d places -> (within Y Z -> least Y d) -> below c d.
    Proof.
      intros D L. destruct Least as [[C Cover] _]. apply closed; trivial. intros p I N.
      apply (step_cases p I). intros [|[|[S W]]]; apply N; unfold leads; auto.
      destruct (L W) as [[_ Has] Min]. do 2 right. split; auto. apply Min. split; trivial.
      intros q []. apply Cover. split; auto.
    Qed.
  End Rule.

  Lemma extended_lawful : lawful g extended.
  Proof.
    split.
    - intros Y s E (c & C & R & Own)%own_place []. right. exists c.
      assert (Same : forall p, In p (steps c) <-> seen Y p).
      { intros p. rewrite Own. unfold seen. rewrite E. tauto. }
      repeat split; trivial; [apply Same | intros d [_ D] p ?%Same; auto | now intros p ?%Same].
    - intros Y Z s Yields E P N. apply (E P). intros [|(c & Least & Fits & R)]; [auto|].
      assert (Below : forall d, least Y d -> below c d).
      { intros d D. apply (rule_below Y Z); eauto using in_least. apply D. }
      assert (Unfit : forall d, least Y d -> ~ fits Y d).
      { intros d D F. apply N. right. exists d. auto using (Below d D). }
      apply N. left. revert R. apply (rule_below Y Z); trivial.
      + intros t Pt Et. apply stable. intros Nt. apply (Et Pt).
        intros [|(d & D & F & _)]; [auto | exact (Unfit d D F)].
      + intros W. exfalso. assert (C : covers Y c).
        { destruct Least as [[? Cover] _]. split; trivial. intros p []. apply Cover. split; auto. }
        apply (least_exists Y c C). intros [d D]. apply (Unfit d D). intros p I Out.
        apply stable. intros Np.
        apply (step_cases Y Z c d Yields Least Fits (fun s => in_least Y d s D) p (proj2 D c C p I)).
        intros [?%(Below d D)|[|[]]]; auto.
  Qed.

  Lemma extended_acceptance s : part s = true -> extended (eq None) s -> row bottom s = true.
  Proof. apply in_least. repeat split; trivial; [now intros p [] | now rewrite bottom_empty]. Qed.
End Places.

Definition has_step (l : list (action * N)) (p : action * N) : bool := existsb (same_step p) l.

Lemma has_step_In l p : has_step l p = true <-> In p l.
Proof.
  unfold has_step. rewrite existsb_exists. split; [now intros (? & ? & ->%same_step_eq)|].
  exists p. rewrite same_step_eq. auto.
Qed.

Lemma all_steps l l' : forallb (has_step l') l = true <-> incl l l'.
Proof. rewrite forallb_forall. split; intros H p ?%H; now apply has_step_In. Qed.

(** The place with just these steps. *)
Definition place_of (places : list place) (l : list (action * N)) : option place :=
  find (fun c => if forallb (has_step l) (steps c) then forallb (has_step (steps c)) l else false)
       places.

Lemma place_of_In places l c :
  place_of places l = Some c -> In c places /\ forall p, In p (steps c) <-> In p l.
Proof.
  intros [I H]%find_some. destruct (forallb (has_step l) (steps c)) eqn:E; [|discriminate].
  apply all_steps in E, H. repeat split; auto.
Qed.

Definition is_closed (part : list N) (c d : place) : bool :=
  let has_all := forallb (has_step (steps c)) (steps d) in
  if forallb (fun p => row c (snd p) || row d (snd p) || has_all && has_step (steps d) p) (steps c)
  then forallb (fun s => implb (row c s) (row d s)) part else true.

(** The part, the row of the empty place, and the other places with their rows. *)
Definition check (g : graph) (part first : list N) (others : list (list (action * N) * list N)) :=
  let (G, in_part) := (index g, member part) in
  let build '(l, states) := {| steps := l; row := member (filter in_part states) |} in
  let bottom := build ([], first) in
  let places := bottom :: map build others in
  given (reach G) (fun all =>
    let is_reached := member all in
    existsb (fun s => is_reached s && negb (row bottom s)) part &&
    forallb (fun s =>
      given (place_of places (filter (fun p => in_part (snd p)) (moves G s))) (fun c => row c s))
      part &&
    forallb (fun c => forallb (fun d =>
      given (place_of places (filter (has_step (steps d)) (steps c))) (fun _ => is_closed part c d))
      places) places).

Theorem inexpressible {p} {g : graph} (B : bisimilar p g) (M : minimal bisimilar g)
  part first others :
  check g part first others = true -> forall e, ~ bisimilar p (interpretation e).
Proof.
  unfold check. set (bottom := Build_place [] _). set (places := bottom :: _).
  intros (all & All & [[Out Own]%andb_prop Pairs]%andb_prop)%given_true.
  apply existsb_exists in Out as (u & U%member_In & [Reach%member_In%(reach_In All) Out]%andb_prop).
  assert (Bottom : In bottom places) by (left; trivial).
  assert (Pair := fun c d C D => given_true (forallb_In (x := d) (forallb_In (x := c) Pairs C) D)).
  assert (Closed : forall c d, In c places -> In d places ->
                     (forall p, In p (steps c) -> ~ ~ leads c d p) -> below c d).
  { intros c d C D L s R. destruct (Pair c d C D) as (_ & _ & H). unfold is_closed in H.
    rewrite (proj2 (forallb_forall _ (steps c))) in H.
    - assert (S : In s part).
      { destruct C as [<-|([] & <- & _)%in_map_iff]; apply member_In, filter_In in R; now apply member_In. }
      apply (forallb_In H) in S. rewrite R in S. exact S.
    - intros q Q. apply stable. intros N. apply (L q Q). intros Leads. apply N.
      rewrite !orb_true_iff, andb_true_iff, all_steps, has_step_In. red in Leads. tauto. }
  apply (refuted (extended (member part) places bottom) u B M); trivial.
  - apply extended_lawful; trivial.
    + intros s (c & [C E]%place_of_In & R)%member_In%(forallb_In Own)%given_true. exists c.
      do 2 (split; trivial). intros [a t]. rewrite E, filter_In, (moves_step (index g)). reflexivity.
    + intros c d C D. destruct (Pair c d C D) as (x & [X E]%place_of_In & _). exists x.
      split; trivial. intros q. rewrite E, filter_In, has_step_In. reflexivity.
  - intros R%extended_acceptance; trivial. rewrite R in Out. discriminate.
Qed.
