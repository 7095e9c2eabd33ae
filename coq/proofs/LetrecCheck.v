(** Proofs: checkers for equal and for different unfoldings. *)

From Coq Require Import Bool FMapPositive.
From Bisimcert Require Import Letrec LetrecHeads.

(** * Equal unfoldings *)

Definition pairing : Type := list (N * N).

(** One pair of heads: which variables are paired, the numbers of the two heads if they are
    abstractions, and the rows of their children. *)
Record row : Type := Row { paired : pairing; binders : N * N; first : positive; second : positive }.

Definition table : Type := PositiveMap.t (head * head * row).

Definition pair_in (pair : N * N) (ps : pairing) : bool :=
  existsb (fun other => (fst pair =? fst other)%N && (snd pair =? snd other)%N) ps.

Fixpoint is_fresh (n : N) (e : environment) : bool :=
  match e with
  | Outside => true
  | InLambda _ m outer => negb (m =? n)%N && is_fresh n outer
  | InLetrec _ outer => is_fresh n outer
  end.

Section Equal.
  (** More than the steps through [let] and names that lead to any head. *)
  Variable fuel : nat.

  Definition resolves_to (c : closure) (h : head) : bool :=
    match resolve fuel fuel c with
    | Some h' => same_head h' h
    | None => false
    end.

  Definition is_related (T : table) (index : positive) (c c' : closure) (ps : pairing) : bool :=
    match PositiveMap.find index T with
    | Some (h, h', r) =>
        resolves_to c h && resolves_to c' h' && forallb (fun pair => pair_in pair ps) (paired r)
    | None => false
    end.

  (** Under two abstractions, the pairs that mention either go, and theirs comes in. *)
  Definition rebind (n n' : N) (ps : pairing) : pairing :=
    (n, n') :: filter (fun pair => negb (fst pair =? n)%N && negb (snd pair =? n')%N) ps.

  Definition row_ok (T : table) (entry : head * head * row) : bool :=
    let '(h, h', Row ps (n, n') first second) := entry in
    match h, h' with
    | Hole, Hole => true
    | Leaf (VariableOf m), Leaf (VariableOf m') => pair_in (m, m') ps
    | Leaf (Constant c), Leaf (Constant c') => String.eqb c c'
    | Binder e x t, Binder e' x' t' =>
        is_fresh n e && is_fresh n' e' &&
        is_related T first (InLambda x n e, t) (InLambda x' n' e', t') (rebind n n' ps)
    | Fork e t u, Fork e' t' u' =>
        is_related T first (e, t) (e', t') ps && is_related T second (e, u) (e', u') ps
    | _, _ => false
    end.

  (** Finds the heads of the rows, each from an earlier one. Nothing depends on how. *)
  Definition heads (t u : term) (rows : list row) : table :=
    let note index c c' known :=
      match resolve fuel fuel c, resolve fuel fuel c' with
      | Some h, Some h' => PositiveMap.add index (h, h') known
      | _, _ => known
      end in
    let visit '(index, known, T) r :=
      match PositiveMap.find index known with
      | None => (index, known, T)
      | Some (h, h') =>
          let known :=
            match h, h' with
            | Binder e x t, Binder e' x' t' =>
                let (n, n') := binders r in
                note (first r) (InLambda x n e, t) (InLambda x' n' e', t') known
            | Fork e t u, Fork e' t' u' =>
                note (second r) (e, u) (e', u') (note (first r) (e, t) (e', t') known)
            | _, _ => known
            end in
          (Pos.succ index, known, PositiveMap.add index (h, h', r) T)
      end in
    let roots := note 1%positive (Outside, t) (Outside, u) (PositiveMap.empty _) in
    snd (fold_left visit rows (1%positive, roots, PositiveMap.empty _)).

  Definition check_equal (t u : term) (rows : list row) : bool :=
    let T := heads t u rows in
    is_related T 1 (Outside, t) (Outside, u) [] &&
    forallb (fun entry => row_ok T (snd entry)) (PositiveMap.elements T).

  Definition agree (f g : N -> N) (ps : pairing) : Prop :=
    forall pair, In pair ps -> f (fst pair) = g (snd pair).

  Lemma pair_in_agree f g ps pair :
    agree f g ps -> pair_in pair ps = true -> f (fst pair) = g (snd pair).
  Proof.
    intros A H. apply existsb_exists in H as (other & I & E).
    apply andb_prop in E as [E1 E2]. apply N.eqb_eq in E1, E2. rewrite E1, E2. auto.
  Qed.

  Definition update (f : N -> N) (n level m : N) : N := if (m =? n)%N then level else f m.

  Lemma relabel_fresh f n d x e : is_fresh n e = true ->
    relabel (update f n d) (InLambda x n e) = InLambda x d (relabel f e).
  Proof.
    intro F. simpl. unfold update at 1. rewrite N.eqb_refl. f_equal.
    induction e as [|y m e IH|bindings e IH]; simpl in *; [reflexivity| |now rewrite IH].
    apply andb_prop in F as [M F]. rewrite (IH F). unfold update. now destruct (m =? n)%N.
  Qed.

  Lemma rebind_agree f g n n' d ps :
    agree f g ps -> agree (update f n d) (update g n' d) (rebind n n' ps).
  Proof.
    intros A pair [<-|I]; unfold update; simpl; [now rewrite !N.eqb_refl|].
    apply filter_In in I as [I K].
    destruct (fst pair =? n)%N, (snd pair =? n')%N; try discriminate. auto.
  Qed.

  Lemma resolves_to_sound c h : resolves_to c h = true ->
    forall f d p s, closure_has f c d p s <-> head_has f h d p s.
  Proof.
    unfold resolves_to. destruct (resolve fuel fuel c) as [h'|] eqn:R; [|discriminate].
    intros <-%same_head_eq. eapply resolve_sound, R.
  Qed.

  Lemma related_sound T :
    (forall index entry, PositiveMap.find index T = Some entry -> row_ok T entry = true) ->
    forall p index c c' ps f g d s, is_related T index c c' ps = true -> agree f g ps ->
    closure_has f c d p s <-> closure_has g c' d p s.
  Proof.
    intros OK p. induction p as [|way p IH]; intros index c c' ps f g d s R A.
    all: unfold is_related in R; destruct (PositiveMap.find index T) as [[[h h'] r]|] eqn:E;
      [apply OK in E|discriminate].
    all: apply andb_prop in R as [R Sub]; apply andb_prop in R as [R R'].
    all: rewrite (resolves_to_sound _ _ R), (resolves_to_sound _ _ R'); clear R R'.
    all: assert (B : agree f g (paired r))
      by (intros pair I; rewrite forallb_forall in Sub; eauto using pair_in_agree).
    all: destruct r as [qs [n n'] left right], h as [|[]| |], h' as [|[]| |];
      simpl in E, B; try discriminate; simpl; try reflexivity.
    - apply (pair_in_agree _ _ _ _ B) in E. simpl in E. now rewrite E.
    - apply String.eqb_eq in E. now subst.
    - destruct way; try reflexivity. apply andb_prop in E as [F E]. apply andb_prop in F as [F F'].
      rewrite <- (relabel_fresh f n d _ _ F), <- (relabel_fresh g n' d _ _ F').
      exact (IH _ _ _ _ _ _ _ _ E (rebind_agree _ _ _ _ _ _ B)).
    - apply andb_prop in E as [E E'].
      destruct way; [reflexivity | exact (IH _ _ _ _ _ _ _ _ E B) | exact (IH _ _ _ _ _ _ _ _ E' B)].
  Qed.

  Theorem unfold_alike t u rows : check_equal t u rows = true -> same_unfolding t u.
  Proof.
    unfold check_equal. generalize (heads t u rows). intros T C p s.
    apply andb_prop in C as [R OK]. rewrite forallb_forall in OK.
    refine (related_sound T _ p _ _ _ _ (fun n => n) (fun n => n) 0%N s R _); [|intros ? []].
    intros index entry E. exact (OK _ (PositiveMap.elements_correct _ _ E)).
  Qed.
End Equal.

(** * Different unfoldings *)

(** The symbol at the end of a path, or [Some None] for a black hole. *)
Fixpoint observe (fuel : nat) (c : closure) (d : N) (p : list direction) : option (option symbol) :=
  match resolve fuel fuel c, p with
  | Some Hole, [] => Some None
  | Some (Leaf s), [] => Some (Some s)
  | Some (Binder _ _ _), [] => Some (Some Abstraction)
  | Some (Fork _ _ _), [] => Some (Some Application)
  | Some (Binder e x t), Body :: p => observe fuel (InLambda x d e, t) (N.succ d) p
  | Some (Fork e t _), Function :: p => observe fuel (e, t) d p
  | Some (Fork e _ u), Argument :: p => observe fuel (e, u) d p
  | _, _ => None
  end.

Lemma observe_sound fuel p : forall c d found, observe fuel c d p = Some found ->
  forall s, closure_has (fun n => n) c d p s <-> found = Some s.
Proof.
  induction p as [|way p IH]; intros c d found O s; simpl in O;
    (destruct (resolve fuel fuel c) as [h|] eqn:R; [|discriminate]);
    rewrite (resolve_sound _ _ _ _ R).
  - destruct h as [|[]| |]; injection O as <-; simpl; split; easy || congruence.
  - destruct h, way; try discriminate; exact (IH _ _ _ O s).
Qed.

Definition check_different (fuel : nat) (t u : term) (p : list direction) : bool :=
  match observe fuel (Outside, t) 0 p, observe fuel (Outside, u) 0 p with
  | Some (Some s), Some (Some s') => if symbol_eq_dec s s' then false else true
  | Some (Some _), Some None | Some None, Some (Some _) => true
  | _, _ => false
  end.

Theorem unfold_differently fuel t u p :
  check_different fuel t u p = true -> ~ same_unfolding t u.
Proof.
  unfold check_different. intros C Same.
  destruct (observe fuel (Outside, t) 0 p) as [found|] eqn:O; [|discriminate].
  destruct (observe fuel (Outside, u) 0 p) as [found'|] eqn:O'; [|now destruct found].
  assert (E : forall s, found = Some s <-> found' = Some s).
  { intro s. rewrite <- (observe_sound _ _ _ _ _ O), <- (observe_sound _ _ _ _ _ O'). apply Same. }
  destruct found as [s|], found' as [s'|]; try discriminate.
  - destruct (symbol_eq_dec s s') as [|Differ]; [discriminate|].
    apply Differ. pose proof (proj1 (E s) eq_refl). congruence.
  - discriminate (proj1 (E s) eq_refl).
  - discriminate (proj2 (E s') eq_refl).
Qed.
