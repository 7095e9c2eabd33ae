(** Proofs: bisimilar states satisfy the same formulas; a checker for distinguishing formulas. *)

From Bisimcert Require Import Graph HennessyMilner Table ProcessFacts GraphFacts Search.
From Bisimcert Require Import BranchingFacts.
Local Open Scope N_scope.

Lemma bisimulation_satisfies f : forall g h R,
  bisimulation g h R -> forall s t, R s t -> satisfies g s f -> satisfies h t f.
Proof.
  induction f as [| |f IH|f IH f' IH'|f IH f' IH'|a f IH|f IH|f IH]; intros g h R B s t H; simpl.
  - trivial.
  - apply (proj1 B _ _ H).
  - intros N Y. apply N, (IH _ _ _ (bisimulation_converse _ _ _ B) _ _ H Y).
  - intros []. eauto.
  - intros []; eauto.
  - intros (x & (y & ? & ?)%(proj1 B _ _ H) & Sat). eauto.
  - intros (x & P & Sat). destruct (simulation_path _ _ _ _ _ (proj1 B) P _ H) as (y & ? & ?).
    eauto.
  - intros (D & Ds & On). exists (fun y => exists x, R x y /\ D x). split; eauto.
    intros y (x & Rxy & (x' & [St ?] & ?)%On).
    destruct (proj2 (proj1 B _ _ Rxy) _ _ St) as (y' & ? & ?). exists y'. eauto 6.
Qed.

Theorem bisimilar_satisfies {g h} f :
  bisimilar g h -> satisfies g (start g) f -> satisfies h (start h) f.
Proof. intros (R & B & S). exact (bisimulation_satisfies f _ _ _ B _ _ S). Qed.

Theorem not_bisimilar {f g h} : distinguishes f g h -> ~ bisimilar g h.
Proof. intros [Y N] B. exact (N (bisimilar_satisfies f B Y)). Qed.

Theorem not_isomorphic {f g h} : distinguishes f g h -> ~ isomorphic g h.
Proof. intros D I. exact (not_bisimilar D (isomorphic_bisimilar I)). Qed.

Theorem carry {f g g' h h'} :
  bisimilar g g' -> bisimilar h h' -> distinguishes f g' h' -> distinguishes f g h.
Proof.
  intros G H [Y N]. split; [exact (bisimilar_satisfies f (bisimilar_sym G) Y)|].
  intros Sat. exact (N (bisimilar_satisfies f H Sat)).
Qed.

(** The states of [l] at which [rule] can be applied, again and again. *)
Section Least.
  Variables (rule : (N -> bool) -> N -> bool) (P : N -> Prop).

  Definition sweep (l : list N) (t : table bool) : list N * table bool :=
    fold_right (fun s '(open, t) =>
      if rule (get t) s then (open, put t s true) else (s :: open, t)) ([], t) l.

  (** It turns round after each sweep, so that a chain takes two at most. *)
  Fixpoint sweeps (fuel : list N) (l : list N) (t : table bool) : list N * table bool :=
    match fuel with
    | [] => (l, t)
    | _ :: fuel =>
        let next := sweep l t in
        if count (fst next) =? count l then next else sweeps fuel (rev' (fst next)) (snd next)
    end.

  Let sound (t : table bool) := forall s, get t s = true -> P s.

  Lemma sweeps_sound : (forall X s, (forall t, X t = true -> P t) -> rule X s = true -> P s) ->
    forall fuel l t, sound t -> sound (snd (sweeps fuel l t)).
  Proof.
    intros R. assert (S : forall l t, sound t -> sound (snd (sweep l t))).
    { intros l t T. induction l as [|x l IH]; simpl; trivial. destruct (sweep l t) as [open u].
      destruct (rule (get u) x) eqn:E; trivial. intros s. simpl. rewrite get_put.
      destruct (N.eqb_spec s x) as [->|]; eauto. }
    induction fuel; intros l t T; simpl; trivial. destruct (_ =? _); auto.
  Qed.
End Least.

Section Evaluation.
  Variable g : indexed.

  (** Where each row's value is needed, from the last row down. Soundness does not rest on this. *)
  Definition needed (rows : list operator) : N -> list N :=
    let ask i l t := put t i (l ++ get t i) in
    let add '(seen, l) s := if get seen s : bool then (seen, l) else (put seen s true, s :: l) in
    let visit o '(i, t) :=
      let here := snd (fold_left add (get t i) (empty false, [])) in
      let here := match o with
                  | OEventually _ | OForever _ =>
                      match explore (after g tau) here with Some all => all | None => [] end
                  | _ => here
                  end in
      let t := put t i here in
      (N.pred i,
       match o with
       | OTop | OAccepts => t
       | ONot j | OEventually j | OForever j => ask j here t
       | OAnd j k | OOr j k => ask j here (ask k here t)
       | ODiamond a j => ask j (flat_map (after g a) here) t
       end) in
    let last := N.pred (count rows) in
    get (snd (fold_right visit (last, ask last [initial g] (empty [])) rows)).

  (** Whether a formula is known to have a truth value at a state. *)
  Definition knowledge := N -> bool -> bool.

  Definition correct (k : knowledge) (f : formula) : Prop :=
    forall s b, k s b = true -> if b then satisfies g s f else ~ satisfies g s f.

  Definition quantify (b : bool) (X : N -> bool) (l : list N) : bool :=
    if b then existsb X l else forallb X l.

  (** [Eventually] has the value [true] on a least fixed point, and [Forever] the value [false].
      The other value holds on what is left of [asked], if that is closed. *)
  Definition fixed (least : bool) (k : knowledge) (asked : list N) : knowledge :=
    let rule X s := k s least || quantify least X (after g tau s) in
    let found := sweeps rule asked asked (empty false) in
    let rest := member (fst found) in
    let stays s := k s (negb least) && quantify (negb least) rest (after g tau s) in
    let is_closed := forallb stays (fst found) in
    fun s b => if Bool.eqb b least then get (snd found) s else is_closed && rest s.

  Lemma fixed_cases least k asked s b (P : N -> Prop) :
    (forall X s, (forall t, X t = true -> P t) ->
                 k s least || quantify least X (after g tau s) = true -> P s) ->
    fixed least k asked s b = true ->
    b = least /\ P s \/
    b = negb least /\ exists X, X s = true /\ forall t, X t = true ->
      k t (negb least) && quantify (negb least) X (after g tau t) = true.
  Proof.
    intros R. unfold fixed. destruct (Bool.eqb b least) eqn:E.
    - intros H. left. split; [apply eqb_prop, E|]. revert H. apply (sweeps_sound _ P R).
      discriminate.
    - intros [C H]%andb_prop. right. split; [now destruct b, least|]. eexists. split; [exact H|].
      intros t I%member_In. exact (forallb_In C I).
  Qed.

  Lemma eventually_correct k f asked : correct k f -> correct (fixed true k asked) (Eventually f).
  Proof.
    intros K s b H. apply (fixed_cases _ _ _ _ _ (fun s => satisfies g s (Eventually f))) in H.
    - destruct H as [[-> H]|(-> & X & Xs & C)]; [exact H|]. intros (t & P & Sat).
      apply (path_invariant _ (fun s => X s = true)) in P; trivial.
      + apply C, andb_prop in P as [N%K _]. auto.
      + intros x y [_ A]%C%andb_prop St%after_step. exact (forallb_In A St).
    - intros X x XP [Y%K|(y & St%after_step & (z & ? & ?)%XP)%existsb_exists]%orb_prop; simpl;
        eauto using path_nil, path_cons.
  Qed.

  Lemma forever_correct k f asked : correct k f -> correct (fixed false k asked) (Forever f).
  Proof.
    intros K s b H. apply (fixed_cases _ _ _ _ _ (fun s => ~ satisfies g s (Forever f))) in H.
    - destruct H as [[-> H]|(-> & X & Xs & C)]; [exact H|]. exists (fun s => X s = true).
      split; trivial. intros x [Y%K (y & St%after_step & ?)%existsb_exists]%C%andb_prop. eauto.
    - intros X x XP H' (D & Dx & On). destruct (On _ Dx) as (y & [St%after_step Y] & Dy).
      apply orb_prop in H' as [N%K|A]; [auto|]. apply (XP _ (forallb_In A St)). exists D. auto.
  Qed.

  Definition infer (known : N -> knowledge) (asked : list N) (o : operator) : knowledge :=
    match o with
    | OTop => fun _ b => b
    | OAccepts => fun s b => Bool.eqb (final g s) b
    | ONot i => fun s b => known i s (negb b)
    | OAnd i j => fun s b => (if b then andb else orb) (known i s b) (known j s b)
    | OOr i j => fun s b => (if b then orb else andb) (known i s b) (known j s b)
    | ODiamond a i => fun s b => quantify b (fun t => known i t b) (after g a s)
    | OEventually i => fixed true (known i) asked
    | OForever i => fixed false (known i) asked
    end.

  Lemma infer_correct known earlier asked o : (forall j, correct (known j) (earlier j)) ->
    correct (infer known asked o) (apply_operator earlier o).
  Proof.
    intros K. destruct o as [| |i|i j|i j|a i|i|i];
      [..|apply eventually_correct, K|apply forever_correct, K];
      intros s b H; simpl in H; cbn [apply_operator satisfies].
    - subst b. trivial.
    - apply eqb_prop in H. destruct b; rewrite <- final_accepts; congruence.
    - apply K in H. destruct b; simpl in H; auto.
    - destruct b; [apply andb_prop in H as [H%K H'%K] | apply orb_prop in H as [H%K|H%K]]; tauto.
    - destruct b; [apply orb_prop in H as [H%K|H%K] | apply andb_prop in H as [H%K H'%K]]; tauto.
    - destruct b.
      + apply existsb_exists in H as (t & St%after_step & H%K). eauto.
      + intros (t & St%after_step%(forallb_In H)%K & Sat). auto.
  Qed.

  Definition remember (l : list N) (k : knowledge) : knowledge :=
    let t := store l (fun s => (k s true, k s false)) (empty (false, false)) in
    fun s b => if b then fst (get t s) else snd (get t s).

  Lemma remember_correct l k f : correct k f -> correct (remember l k) f.
  Proof.
    intros K s b H. apply K. unfold remember in H.
    destruct (get_store l (fun s => (k s true, k s false)) (empty (false, false)) s)
      as [[_ E]|[_ E]]; rewrite E in H; destruct b; trivial; discriminate.
  Qed.

  Definition values (rows : list operator) : N -> knowledge :=
    let asked := needed rows in
    tabulate (fun _ _ => false)
             (fun known i o => remember (asked i) (infer known (asked i) o)) rows.

  Lemma values_correct rows i :
    correct (values rows i) (nth (N.to_nat i) (evaluate Top apply_operator rows) Top).
  Proof.
    apply (tabulate_related correct); [discriminate|].
    intros. apply remember_correct, infer_correct. trivial.
  Qed.
End Evaluation.

Definition separates (g h : graph) (rows : list operator) : bool :=
  let last := N.pred (count rows) in
  values (index g) rows last (initial g) true && values (index h) rows last (initial h) false.

Theorem tells (g h : graph) rows :
  separates g h rows = true -> distinguishes (formula_of rows) g h.
Proof. intros [G%values_correct H%values_correct]%andb_prop. split; [exact G | exact H]. Qed.
