(** Proofs: a checker for a base of open terms of HOP. *)

From Coq Require Import Lia.
From Bisimcert Require Export Equated HopBase HopOpen.
Local Open Scope N_scope.

Definition unary_eq_dec (o o' : unary) : {o = o'} + {o <> o'}.
Proof. decide equality; auto using string_dec, N.eq_dec. Defined.

Definition binary_eq_dec (o o' : binary) : {o = o'} + {o <> o'}.
Proof. decide equality; apply string_dec. Defined.

Definition actor_eq_dec (g h : actor) : {g = h} + {g <> h}.
Proof. decide equality; auto using prefix_eq_dec, name_eq_dec, hop_eq_dec, N.eq_dec. Defined.

Definition partner_eq_dec (x y : option N) : {x = y} + {x <> y}.
Proof. decide equality; apply N.eq_dec. Defined.

(** A base pair has two variables for what its steps leave open. *)
Definition base := list (term * term * (N * N)).

(** A row follows from the operands of its terms, or by an exchange of two variables. *)
Inductive row := ByOperator (t u : term) | BySwap (x y : N) (t u : term).

Definition unfilled (n : N) : hop := trigger (Numbered n) (Numbered (n + 1)).

Definition swap (x y : N) : hop -> hop := fill (setting x (Use y) (setting y (Use x) unfilled)).

Section Rules.
  Variable related : hop -> hop -> bool.

  Fixpoint derivable (t u : term) : bool :=
    if related t u then true else
    match t, u with
    | Op1 o t, Op1 o' u => if unary_eq_dec o o' then derivable t u else false
    | Op2 o t t', Op2 o' u u' => if binary_eq_dec o o' then derivable t u && derivable t' u' else false
    | _, _ => false
    end.

  Definition conclusion (r : row) : option (hop * hop) :=
    match r with
    | ByOperator t u => if derivable t u then Some (hop_of t, hop_of u) else None
    | BySwap x y t u =>
        if related (swap x y t) (swap x y u) then Some (swap x y (swap x y t), swap x y (swap x y u))
        else None
    end.

  Fixpoint rest_names (c : rest) : list name :=
    match c with
    | Kept p | Body p => names p
    | Residue => []
    | Own c | Partner c | Within _ c => rest_names c
    | Fed s c => names s ++ rest_names c
    | Beside c d => rest_names c ++ rest_names d
    end.

  Definition lacks (x : N) (c : rest) : bool :=
    if in_dec name_eq_dec (Numbered (2 * x)) (rest_names c) then false else true.

  Definition fit (g h : actor) : bool :=
    match g, h with
    | Sends a s, Sends b t => if name_eq_dec a b then related s t else false
    | _, _ => if actor_eq_dec g h then true else false
    end.

  Definition answers (x y : N) (p q : hop) : bool :=
    let target := plug (fun p => p) (Use x) (Use y) in
    let offered := steps (normal q) in
    negb (x =? y) &&
    forallb (fun '(g, partner, c) =>
      existsb (fun '(h, partner', d) =>
        if partner_eq_dec partner partner' then
          if fit g h then lacks x (Beside c d) && lacks y (Beside c d) && related (target c) (target d)
          else false
        else false) offered) (steps (normal p)).
End Rules.

Definition check_base (pairs : base) (rows : list row) (t u : term) : bool :=
  let equated := equated hop_eq_dec normal in
  let listed := map (fun '(t, u, _) => (hop_of t, hop_of u)) pairs in
  let related := equated (conclusions hop_eq_dec normal (fun table => conclusion (equated table)) listed rows) in
  related t u &&
  forallb (fun '(t, u, (x, y)) => answers related x y (hop_of t) (hop_of u) && answers related x y u t) pairs.

Lemma fill_plug values c : all_closed values -> forall v w,
  fill values (plug (fun p => p) v w c) = plug (fill values) (fill values v) (fill values w) c.
Proof. intro. induction c; simpl; intros; rewrite ?fill_substitute by trivial; congruence. Qed.

Lemma plug_unused x s values c : ~ In (Numbered (2 * x)) (rest_names c) ->
  forall v w, plug (fill (setting x s values)) v w c = plug (fill values) v w c.
Proof.
  induction c; cbn [plug rest_names]; rewrite ?in_app_iff; intros;
    rewrite ?fill_unused, ?IHc, ?IHc1, ?IHc2 by tauto; trivial.
Qed.

Lemma unfilled_nameless t : forall bound, fill unfilled (nameless bound t) = nameless bound t.
Proof.
  induction t as [|x|[]|[]]; simpl; intro bound; try congruence.
  generalize O. induction bound; intro i; cbn [variable]; [|destruct (x =? a)]; trivial.
Qed.

Section Sound.
  Variable pairs : base.

  Definition instances (p q : hop) : Prop :=
    exists t u fresh values, In (t, u, fresh) pairs /\ all_closed values /\
                             p = fill values (hop_of t) /\ q = fill values (hop_of u).

  Notation equal := (equal instances).

  Definition valid (p q : hop) : Prop :=
    forall values, all_closed values -> equal (fill values p) (fill values q).

  Local Instance valid_equivalence : Equivalence valid.
  Proof. split; unfold valid; red; eauto using equal_same, equal_turned, equal_chained. Qed.

  Lemma equal_plug f c : forall v v' w w', equal v v' -> equal w w' -> equal (plug f v w c) (plug f v' w' c).
  Proof. induction c; simpl; auto using equal_same, equal_value, equal_par, equal_locality. Qed.

  Variable related : hop -> hop -> bool.
  Hypothesis Related : forall p q, related p q = true -> valid p q.

  Lemma derivable_valid t : forall u, derivable related t u = true -> valid t u.
  Proof.
    induction t; intros u; cbn [derivable]; (destruct (related _ _) eqn:R; [auto | clear R]);
      destruct u; try discriminate.
    - destruct (unary_eq_dec _ _) as [<-|]; [|easy]. intros K%IHt values V.
      destruct o; simpl; auto using equal_act, equal_locality, equal_bang.
      apply equal_bodies; try (apply fill_scoped, (nameless_scoped _ [x]); trivial).
      intros s S. pose proof (fun t => fill_bound values x s t V []) as B. simpl in B. rewrite !B.
      now apply K, setting_closed.
    - destruct (binary_eq_dec _ _) as [<-|]; [|easy]. intros [K%IHt1 K'%IHt2]%andb_prop values V.
      destruct o; simpl; auto using equal_output, equal_par, equal_sum.
  Qed.

  Lemma conclusion_valid r p q : conclusion related r = Some (p, q) -> valid p q.
  Proof.
    destruct r; simpl.
    - destruct (derivable _ _ _) eqn:K; [intros [= <- <-] | easy]. now apply derivable_valid.
    - destruct (related _ _) eqn:K; [intros [= <- <-] values V | easy]. apply Related in K.
      unfold swap at 1 3. rewrite !(fill_twice values). apply K. intro n. apply fill_scoped; trivial.
      now repeat apply setting_closed.
  Qed.

  Lemma fit_fires values g h l v : all_closed values -> fit related g h = true -> fires values g l v ->
    exists l', fires values h l' v /\ alike equal l l'.
  Proof.
    intro V. destruct g, h; unfold fit;
      try (destruct (actor_eq_dec _ _) as [<-|]; [eauto using alike_equal | easy]).
    destruct (name_eq_dec _ _) as [<-|]; [|easy]. intros K%Related (s & -> & E & ->).
    exists (Send a (fill values message0)). simpl. split; [eauto using same|].
    eexists. split; trivial. rewrite E. now apply K.
  Qed.

  Lemma fit_happens values g h partner l v w : all_closed values -> fit related g h = true ->
    happens values (g, partner) l v w ->
    exists l' w', happens values (h, partner) l' v w' /\ alike equal l l' /\ equal w w'.
  Proof.
    intros V K. destruct partner; unfold happens; simpl.
    - intros (-> & k & k' & M & (j & F & A)%(fit_fires _ _ _ _ _ V K) & D). exists (Do Tau).
      destruct D; simpl in A; cases.
      3: eapply equal_received in M as (? & ? & ?); [|eassumption].
      all: eexists; split; [split; trivial; do 2 eexists; split; [eassumption | eauto using dual] | easy].
    - intros [(j & F & A)%(fit_fires _ _ _ _ _ V K) ->]. now exists j, v.
  Qed.

  Lemma answers_follows values x y (t u : term) : all_closed values ->
    answers related x y t u = true -> follows instances (fill values t) (fill values u).
  Proof.
    intros V [Apart All]%andb_prop l r M L. pose proof (instance_closed values t V) as C.
    rewrite <- (normal_congruent t) in M, C. setoid_rewrite <- (normal_congruent u).
    destruct (steps_complete _ V _ _ _ M C L) as ([g partner] & c & v & w & I & H & Cv & Cw & E).
    apply (forallb_In All), existsb_exists in I as ([[h partner'] d] & I & K).
    destruct (partner_eq_dec _ _) as [<-|]; [|easy]. destruct (fit _ _ _) eqn:F; [|easy].
    destruct (fit_happens _ _ _ _ _ _ _ V F H) as (l' & w' & H' & A & W).
    exists l', (plug (fill values) v w' d). split; [now apply (steps_sound _ _ _ _ _ _ _ I)|]. split; trivial.
    rewrite E, <- (equal_plug _ d v v w w') by easy.
    apply andb_prop in K as [[X Y]%andb_prop K%Related]. unfold lacks in X, Y.
    destruct (in_dec _ _ _) as [|Nx] in X; [easy|]. destruct (in_dec _ _ _) as [|Ny] in Y; [easy|].
    cbn [rest_names] in Nx, Ny. rewrite in_app_iff in Nx, Ny.
    assert (V' : all_closed (setting x v (setting y w values))) by auto using setting_closed.
    specialize (K _ V'). rewrite !fill_plug, !plug_unused in K by tauto.
    cbn [hop_of nameless variable trigger fill] in K. unfold setting in K. rewrite !N.eqb_refl in K.
    destruct (N.eqb_spec (2 * y) (2 * x)); trivial. destruct (N.eqb_spec x y); [easy | lia].
  Qed.
End Sound.

Theorem bisimilar_by_base pairs rows (t u : term) :
  check_base pairs rows t u = true -> normal_bisimilar Strongly t u.
Proof.
  unfold check_base. set (related := equated _ _ (conclusions _ _ _ _ _)).
  assert (Related : forall p q, related p q = true -> valid pairs p q).
  { apply conclusions_sound; [apply valid_equivalence | intros p values _; now rewrite normal_congruent | |].
    - intros both ([[p q] fresh] & <- & I)%in_map_iff values V.
      apply equal_listed; try now apply instance_closed. now exists p, q, fresh, values.
    - intros table r p q K. now apply conclusion_valid. }
  intros [Goal%Related All]%andb_prop. apply (equal_bisimilar (instances pairs)).
  - intros p q (t' & u' & [x y] & values & [A B]%(forallb_In All)%andb_prop & V & -> & ->).
    split; eapply answers_follows; eassumption.
  - unfold hop_of. rewrite <- (unfilled_nameless t), <- (unfilled_nameless u). now apply Goal.
  - apply (nameless_scoped t []).
Qed.
