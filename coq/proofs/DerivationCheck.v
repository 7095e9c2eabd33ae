(** Proofs: a checker for derivations. *)

From Bisimcert Require Import Milner Table Terms.
Local Open Scope N_scope.

(** Terms are rows of a table. A premise [p] is the step [p] places back: small numbers load
    fast. *)
Inductive inference :=
| SumAssoc (e f g : N) | SumComm (e f : N) | SumIdem (e : N) | SumZero (e : N)
| ProductAssoc (e f g : N) | RightDist (e f g : N) | LeftOne (e : N) | RightOne (e : N)
| LeftZero (e : N) | StarUnfold (e : N) | StarOne (e : N) | LeftDist (e f g : N) | RightZero (e : N)
| Refl (e : N) | Sym (p : N) | Trans (p q : N)
| InSum (p q : N) | InProduct (p q : N) | InStar (p : N)
| Rsp (p f g : N) | Usp (premises : list (N * N)).

Definition equation : Set := option (N * N).

Definition equate (l r : option N) : equation :=
  match l, r with Some l, Some r => Some (l, r) | _, _ => None end.

Definition lhs (q : equation) : option N := option_map fst q.
Definition rhs (q : equation) : option N := option_map snd q.
Definition same (i j : option N) : bool := given i (fun i => given j (N.eqb i)).

Lemma same_true i j : same i j = true -> exists k, i = Some k /\ j = Some k.
Proof. intros (k & -> & (l & -> & <-%N.eqb_eq)%given_true)%given_true. eauto. Qed.

Section Checker.
  Variables (S : system) (T : terms).

  Local Notation "i [+] j" := (find2 T RSum i j) (at level 50).
  Local Notation "i [.] j" := (find2 T RProduct i j) (at level 40).
  Local Notation star := (find1 T RStar).
  Local Notation "# i" := (Some i) (at level 9).

  Fixpoint alongside (fuel : nat) (paired : N -> N -> bool) (X Y : N) : bool :=
    match fuel, node T X, node T Y with
    | O, _, _ => false
    | _, RZero, RZero | _, ROne, ROne => true
    | _, RProduct a x, RProduct b y =>
        match node T a with RAct _ => (a =? b) && paired x y | _ => false end
    | Datatypes.S fuel, RSum X X', RSum Y Y' =>
        alongside fuel paired X Y && alongside fuel paired X' Y'
    | _, _, _ => false
    end.

  Definition unique_solution (fuel : nat) (system : list (equation * equation)) : equation :=
    let side q := match q with Some (x, _) => x | None => 0 end in
    let partners := group (map (fun '(p, q) => (side p, side q)) system) in
    let holds '(p, q) := given (rhs p) (fun X => given (rhs q)
                           (alongside fuel (fun x y => existsb (N.eqb y) (partners x)) X)) in
    match system with
    | (p, q) :: _ => if forallb holds system then equate (lhs p) (lhs q) else None
    | [] => None
    end.

  Definition conclude (fuel : nat) (proved : N -> equation) here (step : inference) : equation :=
    let at_ p := proved (here - p) in
    let salomaa q := match S with Salomaa => q | _ => None end in
    match step with
    | SumAssoc e f g => equate (#e [+] (#f [+] #g)) ((#e [+] #f) [+] #g)
    | SumComm e f => equate (#e [+] #f) (#f [+] #e)
    | SumIdem e => equate (#e [+] #e) #e
    | SumZero e => equate (#e [+] find T RZero) #e
    | ProductAssoc e f g => equate ((#e [.] #f) [.] #g) (#e [.] (#f [.] #g))
    | RightDist e f g => equate ((#e [+] #f) [.] #g) (#e [.] #g [+] #f [.] #g)
    | LeftOne e => equate (find T ROne [.] #e) #e
    | RightOne e => equate (#e [.] find T ROne) #e
    | LeftZero e => equate (find T RZero [.] #e) (find T RZero)
    | StarUnfold e => equate (star #e) (find T ROne [+] #e [.] star #e)
    | StarOne e => equate (star #e) (star (find T ROne [+] #e))
    | LeftDist e f g => salomaa (equate (#e [.] (#f [+] #g)) (#e [.] #f [+] #e [.] #g))
    | RightZero e => salomaa (equate (#e [.] find T RZero) (find T RZero))
    | Refl e => equate #e #e
    | Sym p => equate (rhs (at_ p)) (lhs (at_ p))
    | Trans p q =>
        if same (rhs (at_ p)) (lhs (at_ q)) then equate (lhs (at_ p)) (rhs (at_ q)) else None
    | InSum p q => equate (lhs (at_ p) [+] lhs (at_ q)) (rhs (at_ p) [+] rhs (at_ q))
    | InProduct p q => equate (lhs (at_ p) [.] lhs (at_ q)) (rhs (at_ p) [.] rhs (at_ q))
    | InStar p => equate (star (lhs (at_ p))) (star (rhs (at_ p)))
    | Rsp p f g =>
        match S with
        | MilMinus => None
        | _ => if negb (stops T f) && same (rhs (at_ p)) (#f [.] lhs (at_ p) [+] #g)
               then equate (lhs (at_ p)) (star #f [.] #g) else None
        end
    | Usp premises =>
        match S with
        | MilUsp => unique_solution fuel (map (fun '(p, q) => (at_ p, at_ q)) premises)
        | _ => None
        end
    end.

  Definition conclusions (steps : list inference) : N -> equation :=
    tabulate None (conclude (N.to_nat (size T))) steps.

  Context {m : N -> expression} (D : describes T m).

  Definition valid (q : equation) : Prop := forall l r, q = Some (l, r) -> derivable S (m l) (m r).

  Lemma equate_valid l r e f :
    @names m l e -> @names m r f -> derivable S e f -> valid (equate l r).
  Proof.
    destruct l, r; try discriminate. intros L R H ? ? [= <- <-].
    rewrite (L _ eq_refl), (R _ eq_refl). exact H.
  Qed.

  (** A step that failed counts as an equation between no rows. *)
  Lemma valid_sides q : valid q ->
    exists e f, @names m (lhs q) e /\ @names m (rhs q) f /\ derivable S e f.
  Proof.
    destruct q as [[l r]|]; intros V;
    [exists (m l), (m r) | exists Zero, Zero];
      repeat split; try apply names_some; try discriminate; auto using by_refl.
  Qed.

  Lemma same_names i j e f : same i j = true -> @names m i e -> @names m j f -> e = f.
  Proof. intros (k & -> & ->)%same_true E F. rewrite <- (E _ eq_refl). apply F. reflexivity. Qed.

  Lemma alongside_parallel paired (P : expression -> expression -> Prop) fuel :
    (forall x y, paired x y = true -> P (m x) (m y)) ->
    forall X Y, alongside fuel paired X Y = true -> parallel P (m X) (m Y).
  Proof.
    intros H. induction fuel as [|fuel IH]; intros X Y; [discriminate|]. simpl.
    rewrite (node_meaning _ _ D X), (node_meaning _ _ D Y).
    destruct (node T X) as [| | | |a x|], (node T Y); try discriminate; simpl; try constructor.
    1, 2: split_checks; auto.
    destruct (node T a) eqn:E; try discriminate. intros [<-%N.eqb_eq ?]%andb_prop.
    rewrite (node_is D E). constructor. auto.
  Qed.

  Lemma unique_solution_valid fuel system : S = MilUsp ->
    (forall p q, In (p, q) system -> valid p /\ valid q) -> valid (unique_solution fuel system).
  Proof.
    intros U V l r. unfold unique_solution.
    destruct system as [|[p q] others] eqn:E; [discriminate|].
    assert (I : In (p, q) system) by (rewrite E; left; trivial). rewrite <- E in *. clear E.
    destruct (forallb _ system) eqn:C; [|discriminate].
    set (x (q : equation) := m match q with Some (x, _) => x | None => 0 end).
    set (X (q : equation) := m match q with Some (_, X) => X | None => 0 end).
    assert (solved : forall q, valid q -> derivable S (x q) (X q)).
    { intros [[? ?]|] H; [apply H; trivial | apply by_refl]. }
    intros H. replace (m l) with (x p) by (destruct p as [[]|], q as [[]|]; inversion H; trivial).
    replace (m r) with (x q) by (destruct p as [[]|], q as [[]|]; inversion H; trivial).
    apply (by_usp S _ system (fun j => x (fst j)) (fun j => X (fst j))
                  (fun j => x (snd j)) (fun j => X (snd j)) (p, q)); trivial.
    1, 2: intros [? ?] [? ?]%V; auto.
    intros [[[? ?]|] [[? ?]|]] J%(forallb_In C); try discriminate. revert J.
    apply alongside_parallel.
    intros u v (? & G%group_In%in_map_iff & <-%N.eqb_eq)%existsb_exists.
    destruct G as ([p' q'] & [= <- <-] & K). exists (p', q'). auto.
  Qed.

  Ltac name :=
    repeat first [ eassumption | apply names_some | apply (names_sum D) | apply (names_product D)
                 | apply (names_star D) | apply (names_find D) ].

  Ltac conclusion := eapply equate_valid; [name | name | simpl].

  Lemma conclude_valid fuel proved here step :
    (forall i, valid (proved i)) -> valid (conclude fuel proved here step).
  Proof.
    intros V. pose proof (fun p => valid_sides _ (V (here - p))) as P.
    destruct step; cbn [conclude];
      try destruct (P p) as (l & r & L & R & H); try destruct (P q) as (l' & r' & L' & R' & H').
    1-11: conclusion; apply by_law; constructor.
    1-2: destruct S eqn:E at 1; try discriminate; conclusion; apply by_language_law;
      [trivial | constructor].
    - conclusion. apply by_refl.
    - conclusion. apply by_sym, H.
    - destruct (same _ _) eqn:E; [|discriminate]. conclusion.
      rewrite (same_names _ _ _ _ E R L') in H. eapply by_trans; eassumption.
    - conclusion. apply in_sum; assumption.
    - conclusion. apply in_product; assumption.
    - conclusion. apply in_star, H.
    - destruct (_ && _) eqn:C; [|destruct S at 1; discriminate].
      apply andb_prop in C as [N%negb_true_iff E]. rewrite (stops_meaning _ _ D) in N.
      erewrite (same_names _ _ _ _ E R) in H by name.
      destruct S eqn:M at 1; try discriminate; conclusion; apply by_rsp; trivial; congruence.
    - destruct S eqn:E at 1; try discriminate. apply unique_solution_valid; trivial.
      intros p q ([? ?] & [= <- <-] & _)%in_map_iff. auto.
  Qed.

  Lemma conclusions_valid steps i : valid (conclusions steps i).
  Proof.
    apply (tabulate_related (fun q (_ : unit) => valid q) None tt _ (fun _ _ => tt));
      [discriminate|].
    intros. apply conclude_valid. trivial.
  Qed.
End Checker.

(** The last step must be the equation. *)
Definition check (S : system) (left right : terms -> option N) rows steps : bool :=
  let T := load rows in
  let last := conclusions S T steps (N.pred (count steps)) in
  ordered T && same (lhs last) (left T) && same (rhs last) (right T).

Theorem derives S {left e right f} (E : finds left e) (F : finds right f) rows steps :
  check S left right rows steps = true -> derivable S e f.
Proof.
  intros [[D%load_describes L]%andb_prop R]%andb_prop.
  destruct (valid_sides _ _ (conclusions_valid S _ D steps (N.pred (count steps))))
    as (l & r & L' & R' & H).
  rewrite <- (same_names _ _ _ _ L L' (E _ _ D)), <- (same_names _ _ _ _ R R' (F _ _ D)). exact H.
Qed.
