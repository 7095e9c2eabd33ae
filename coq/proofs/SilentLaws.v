(** Proofs, for users: the bisimilarities that abstract from silent steps are equivalences.

    Branching bisimulations do not compose, so this goes by the semi-branching ones of Basten,
    "Branching bisimilarity is an equivalence indeed!", and for divergence by van Glabbeek, Luttik
    and Trčka, "Branching bisimilarity with explicit divergence". *)

From Bisimcert Require Export Silent ProcessLaws.
From Bisimcert Require WeakCheck.

Local Notation quiet g := (path (silent g)).

Definition semi_branching (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t, R s t ->
    (accepts g s -> exists t1, quiet h t t1 /\ R s t1 /\ accepts h t1) /\
    (forall a s', step g s a s' -> exists t1, quiet h t t1 /\ R s t1 /\
       (a = tau /\ R s' t1 \/ exists t2, step h t1 a t2 /\ R s' t2)).

(** If [s] can stay in [D] for ever, [t] takes a step or more, to match a state of [D]. *)
Definition pushes (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t (D : state g -> Prop), R s t -> D s ->
    (forall x, D x -> exists y, silent g x y /\ D y) ->
    exists x t1 t2, D x /\ silent h t t1 /\ quiet h t1 t2 /\ R x t2.

Lemma semi_path {g h R s s'} : semi_branching g h R -> quiet g s s' ->
  forall t, R s t -> exists t', quiet h t t' /\ R s' t'.
Proof.
  intros S. induction 1 as [|s x y St _ IH]; intros t H; [eauto using path_nil|].
  destruct (proj2 (S _ _ H) _ _ St) as (t1 & P & _ & [[_ H']|(t2 & St' & H')]);
    destruct (IH _ H') as (u & P' & ?); eauto using @path_trans, path_cons.
Qed.

Lemma branching_semi {g h R} : branching_simulation g h R -> semi_branching g h R.
Proof.
  intros S s t H. destruct (S _ _ H) as [A M]. split; [exact A|].
  intros a s' [?|(t1 & t2 & ? & ? & ?)]%M; [exists t | exists t1]; eauto 6 using path_nil.
Qed.

Section Divergence.
  (** Whether divergence counts. *)
  Variable counts : Prop.

  Let half g h R := semi_branching g h R /\ (counts -> pushes g h R).

  (** The largest relation of this kind. *)
  Definition akin (g h : process) (s : state g) (t : state h) : Prop :=
    exists R, half g h R /\ half h g (converse R) /\ R s t.

  Lemma akin_sym {g h s t} : akin g h s t -> akin h g t s.
  Proof. intros (R & F & B & H). exists (converse R). auto. Qed.

  Lemma half_compose {g h k R R' Q} : (forall s u, Q s u <-> exists t, R s t /\ R' t u) ->
    half g h R -> half h k R' -> half g k Q.
  Proof.
    intros E [S P] [S' P']. assert (I : forall s t u, R s t -> R' t u -> Q s u).
    { intros. apply E. eauto. }
    split.
    - intros s u (t & H & H')%E. split.
      + intros (t1 & W & H1 & A)%(S _ _ H). destruct (semi_path S' W _ H') as (u1 & W1 & H1').
        destruct (proj1 (S' _ _ H1') A) as (u2 & ? & ? & ?). eauto 6 using @path_trans.
      + intros a s' (t1 & W & H1 & C)%(S _ _ H). destruct (semi_path S' W _ H') as (u1 & W1 & H1').
        destruct C as [[? ?]|(t2 & St & ?)]; [exists u1; repeat split; eauto|].
        destruct (proj2 (S' _ _ H1') _ _ St) as (u2 & ? & ? & [[? ?]|(u3 & ? & ?)]); exists u2;
          repeat split; eauto 6 using @path_trans.
    - intros C s u D (t & H & H')%E Ds On.
      destruct (P' C t u (fun y => exists x y', D x /\ quiet h y y' /\ R x y') H')
        as (y & u1 & u2 & (x & y' & Dx & W & Hx) & St & W' & Hy); [eauto 6 using path_nil| |].
      + intros y (x & y' & Dx & W & Hx). destruct W as [y|y z y' St W]; [|eauto 7].
        destruct (P C _ _ D Hx Dx On) as (x' & z & z' & ? & ? & ? & ?). eauto 7.
      + destruct (semi_path S' W _ Hy) as (u3 & ? & ?). exists x, u1, u3.
        eauto 6 using @path_trans.
  Qed.

  Lemma akin_trans {g h k s t u} : akin g h s t -> akin h k t u -> akin g k s u.
  Proof.
    intros (R & F & B & H) (R' & F' & B' & H'). exists (compose R R').
    split; [exact (half_compose (fun _ _ => iff_refl _) F F')|]. split; [|exists t; auto].
    refine (half_compose _ B' B). unfold converse, compose. firstorder.
  Qed.

  (** A relation is as good as one that it includes, and that silent steps lead it to. *)
  Lemma half_wider {g h} {Q : state g -> state h -> Prop} :
    (forall s t, Q s t -> exists R u, half g h R /\ (forall x y, R x y -> Q x y) /\
                                      quiet h t u /\ R s u) -> half g h Q.
  Proof.
    intros Wider. split.
    - intros s t (R & u & [S _] & I & W & [A M]%S)%Wider. split.
      + intros (v & ? & ? & ?)%A. eauto 6 using @path_trans.
      + intros a s' (v & ? & ? & [[? ?]|(? & ? & ?)])%M; exists v;
          repeat split; eauto 6 using @path_trans.
    - intros C s t D (R & u & [_ P] & I & W & H)%Wider Ds On.
      destruct (P C _ _ D H Ds On) as (x & u1 & u2 & ? & ? & ? & ?).
      destruct W as [t|t t1 u ? ?]; [exists x, u1, u2 | exists x, t1, u2];
        eauto 7 using @path_trans, path_cons.
  Qed.

  Lemma akin_half g h : half g h (akin g h).
  Proof.
    apply half_wider. intros s t (R & F & B & H). exists R, t. split; trivial.
    split; [intros; exists R|]; auto using path_nil.
  Qed.

  Lemma stuttering {g h s t t1 t2} :
    akin g h s t -> quiet h t t1 -> quiet h t1 t2 -> akin g h s t2 -> akin g h s t1.
  Proof.
    intros H W W' H2.
    exists (fun s t => (exists u, quiet h t u /\ akin g h s u) /\
                       (exists v, quiet g s v /\ akin h g t v)).
    split; [|split].
    - apply half_wider. intros x y [(u & ? & ?) _]. exists (akin g h), u.
      split; [apply akin_half|]. split; auto. split; eauto using path_nil, @akin_sym.
    - apply half_wider. intros y x [_ (v & ? & ?)]. exists (akin h g), v.
      split; [apply akin_half|]. split; auto. split; eauto using path_nil, @akin_sym.
    - split; [eauto | exact (semi_path (proj1 (akin_half h g)) W _ (akin_sym H))].
  Qed.

  Section Either.
    Context {g h : process} {R : state g -> state h -> Prop}.
    Context (is_akin : forall s t, R s t <-> akin g h s t).

    Lemma akin_branching : branching_simulation g h R.
    Proof.
      intros s t H%is_akin. destruct (proj1 (akin_half g h) _ _ H) as [A M]. split.
      - intros (u & ? & ?%is_akin & ?)%A. eauto.
      - intros a s' (u & W & Hu & [[-> H'%is_akin]|(v & ? & ?%is_akin)])%M.
        + apply path_reverse in W. destruct W as [|u v t St W%path_reverse]; [auto|].
          right. exists v, u. repeat split; trivial. apply is_akin, (stuttering H W (t2 := u));
            eauto using path_cons, path_nil.
        + apply is_akin in Hu. eauto 8.
    Qed.

    Lemma akin_divergence : counts -> keeps_divergence g h R.
    Proof.
      intros C s t H%is_akin (D & Ds & On). exists (akin g h s). split; trivial. intros y Hy.
      destruct (proj2 (akin_half g h) C s y (fun x => D x /\ akin g h x t) Hy)
        as (x & y1 & y2 & [_ Hx] & St & W & H2); auto.
      - intros x [(x' & [? ?%is_akin] & ?)%On _]. eauto.
      - assert (akin g h s y1); [|exists y1; rewrite is_akin; auto].
        apply (stuttering Hy (path_cons _ _ _ _ St (path_nil _ _)) W).
        exact (akin_trans H (akin_trans (akin_sym Hx) H2)).
    Qed.
  End Either.
End Divergence.

Lemma akin_converse counts g h t s : converse (akin counts g h) t s <-> akin counts h g t s.
Proof. split; apply akin_sym. Qed.

Lemma eq_branching g R : (forall s t, R s t <-> s = t) -> branching_simulation g g R.
Proof.
  intros E s t H. pose proof H as <-%E. split; [eauto using path_nil|].
  intros a s' St. right. exists s, s'. rewrite (E s'). auto using path_nil.
Qed.

Lemma eq_divergence g R : (forall s t, R s t <-> s = t) -> keeps_divergence g g R.
Proof.
  intros E s t <-%E (D & Ds & On). exists D. split; trivial.
  intros x (y & [St ->%E] & ?)%On. exists s. rewrite E. auto.
Qed.

Theorem dp_branching_refl g : dp_branching_bisimilar g g.
Proof.
  exists eq. repeat apply conj; trivial; (apply eq_branching || apply eq_divergence);
    unfold converse; split; auto.
Qed.

Theorem dp_branching_sym {g h} : dp_branching_bisimilar g h -> dp_branching_bisimilar h g.
Proof. intros (R & ? & ? & ? & ? & ?). exists (converse R). auto. Qed.

Theorem dp_branching_branching {g h} : dp_branching_bisimilar g h -> branching_bisimilar g h.
Proof. intros (R & ? & ? & ? & ? & ?). exists R. auto. Qed.

(** Whether an answer to a divergence ever takes a step cannot be told in finite time. So this has
    the excluded middle as a premise; [Classical_Prop.classic] is one. *)
Theorem dp_branching_trans {g h k} : (forall P, P \/ ~ P) ->
  dp_branching_bisimilar g h -> dp_branching_bisimilar h k -> dp_branching_bisimilar g k.
Proof.
  intros middle.
  assert (P : forall g h R, branching_simulation g h R -> keeps_divergence g h R -> pushes g h R).
  { intros p q R S K s t D H Ds On.
    match goal with |- ?goal => destruct (middle goal) as [|N]; [assumption|] end.
    destruct (K s t H) as (E & Et & (t1 & [? ?] & _)%(fun On => On t Et));
      [|exists s, t1, t1; auto using path_nil].
    exists (fun x => D x /\ R x t). split; auto. intros x [(y & St & Dy)%On Hx].
    destruct (proj2 (S _ _ Hx) _ _ St) as [[_ ?]|(t1 & t2 & W & _ & ? & ?)]; [eauto|].
    destruct N. destruct W as [t|t u t1 ? ?]; [exists y, t2, t2 | exists y, u, t2];
      eauto 6 using path_nil, @path_snoc. }
  assert (A : forall g h, dp_branching_bisimilar g h -> akin True g h (start g) (start h)).
  { intros p q (R & ? & ? & ? & ? & ?). exists R. auto 8 using @branching_semi. }
  intros G%A H%A. exists (akin True g k). repeat apply conj; [..|exact (akin_trans _ G H)];
    (apply (akin_branching True) || apply (akin_divergence True));
    trivial; (reflexivity || apply akin_converse).
Qed.

Theorem branching_refl g : branching_bisimilar g g.
Proof. apply dp_branching_branching, dp_branching_refl. Qed.

Theorem branching_sym {g h} : branching_bisimilar g h -> branching_bisimilar h g.
Proof. intros (R & ? & ? & ?). exists (converse R). auto. Qed.

Theorem branching_trans {g h k} :
  branching_bisimilar g h -> branching_bisimilar h k -> branching_bisimilar g k.
Proof.
  assert (A : forall g h, branching_bisimilar g h -> akin False g h (start g) (start h)).
  { intros p q (R & ?%branching_semi & ?%branching_semi & ?). exists R. tauto. }
  intros G%A H%A. exists (akin False g k). repeat apply conj; [..|exact (akin_trans _ G H)];
    apply (akin_branching False); (reflexivity || apply akin_converse).
Qed.

Theorem bisimilar_branching {g h} : bisimilar g h -> branching_bisimilar g h.
Proof.
  intros B. apply (BranchingFacts.branching_respects _ _ _ _ B (bisimilar_refl h)), branching_refl.
Qed.

Theorem branching_weak {g h} : branching_bisimilar g h -> weakly_bisimilar g h.
Proof. exact WeakCheck.branching_weak. Qed.

#[global] Instance dp_branching_reflexive : Reflexive dp_branching_bisimilar := dp_branching_refl.
#[global] Instance dp_branching_symmetric : Symmetric dp_branching_bisimilar := @dp_branching_sym.

#[global] Instance branching_equivalence : Equivalence branching_bisimilar :=
  Build_Equivalence _ branching_refl (@branching_sym) (@branching_trans).

#[global] Instance weak_equivalence : Equivalence weakly_bisimilar :=
  Build_Equivalence _ (fun g => branching_weak (branching_refl g))
                    (@WeakCheck.weak_sym) (@WeakCheck.weak_trans).
