(** Proofs: bisimilar states satisfy the same formulas; a checker for distinguishing formulas. *)

From Bisimcert Require Import Graph HennessyMilner Table GraphFacts.
Local Open Scope N_scope.

Lemma bisimulation_satisfies g h R f :
  bisimulation g h R -> forall s t, R s t -> (satisfies g s f <-> satisfies h t f).
Proof.
  intros [F B]. induction f as [| |f IH|f IH f' IH'|a f IH]; intros s t H; simpl.
  - tauto.
  - split; [apply (F _ _ H) | apply (B _ _ H)].
  - rewrite (IH _ _ H). tauto.
  - rewrite (IH _ _ H), (IH' _ _ H). tauto.
  - split; intros (x & St & Sat).
    + destruct (proj2 (F _ _ H) _ _ St) as (y & ? & H'). exists y. rewrite <- (IH _ _ H'). auto.
    + destruct (proj2 (B _ _ H) _ _ St) as (y & ? & H'). exists y. rewrite (IH _ _ H'). auto.
Qed.

Theorem distinguished_not_bisimilar f g h : distinguishes f g h -> ~ bisimilar g h.
Proof. intros [Y N] (R & B & S). apply N, (bisimulation_satisfies _ _ _ _ B _ _ S), Y. Qed.

(** A formula with sharing is a list of operators, whose operands are earlier rows. *)
Inductive operator :=
  OTop | OAccepts | ONot (i : N) | OAnd (i j : N) | ODiamond (a : action) (i : N).

Definition apply_operator (earlier : N -> formula) (o : operator) : formula :=
  match o with
  | OTop => Top
  | OAccepts => Accepts
  | ONot i => Not (earlier i)
  | OAnd i j => And (earlier i) (earlier j)
  | ODiamond a i => Diamond a (earlier i)
  end.

Section Evaluation.
  Variable g : indexed.

  (** Where each row's value is needed, from the last row down. Soundness does not rest on this. *)
  Definition needed (rows : list operator) : N -> list N :=
    let ask i l t := put t i (l ++ get t i) in
    let add '(seen, l) s := if get seen s : bool then (seen, l) else (put seen s true, s :: l) in
    let visit o '(i, t) :=
      let here := snd (fold_left add (get t i) (empty false, [])) in
      let t := put t i here in
      (N.pred i,
       match o with
       | OTop | OAccepts => t
       | ONot j => ask j here t
       | OAnd j k => ask j here (ask k here t)
       | ODiamond a j => ask j (flat_map (after g a) here) t
       end) in
    let last := N.pred (count rows) in
    get (snd (fold_right visit (last, ask last [initial g] (empty [])) rows)).

  (** Whether a formula is known to have a truth value at a state. *)
  Definition knowledge := N -> bool -> bool.

  Definition correct (k : knowledge) (f : formula) : Prop :=
    forall s b, k s b = true -> if b then satisfies g s f else ~ satisfies g s f.

  Definition infer (known : N -> knowledge) (o : operator) : knowledge := fun s b =>
    match o with
    | OTop => b
    | OAccepts => Bool.eqb (final g s) b
    | ONot i => known i s (negb b)
    | OAnd i j => (if b then andb else orb) (known i s b) (known j s b)
    | ODiamond a i => (if b then @existsb N else @forallb N) (fun t => known i t b) (after g a s)
    end.

  Lemma infer_correct known earlier o :
    (forall j, correct (known j) (earlier j)) -> correct (infer known o) (apply_operator earlier o).
  Proof.
    intros K s b H. destruct o as [| |i|i j|a i]; simpl in H; cbn [apply_operator satisfies].
    - subst b. trivial.
    - apply eqb_prop in H. destruct b; rewrite <- final_accepts; congruence.
    - apply K in H. destruct b; simpl in H; auto.
    - destruct b.
      + apply andb_prop in H as [H%K H'%K]. auto.
      + apply orb_prop in H as [H%K|H%K]; tauto.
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
    tabulate (fun _ _ => false) (fun known i o => remember (asked i) (infer known o)) rows.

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

Theorem separates_distinguishes (g h : graph) rows :
  separates g h rows = true -> exists f, distinguishes f g h.
Proof.
  intros [G%values_correct H%values_correct]%andb_prop. eexists. split; [exact G | exact H].
Qed.

Theorem not_bisimilar (g h : graph) rows : separates g h rows = true -> ~ bisimilar g h.
Proof. intros [f D]%separates_distinguishes. exact (distinguished_not_bisimilar f _ _ D). Qed.
