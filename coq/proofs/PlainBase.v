(** Proofs: the base rule for terms with no signal and no guard.

    The least congruence that has the laws and the pairs of a base is a bisimulation, by induction
    on its derivations. So there is no need to count rounds. *)

From Bisimcert Require Export Equated.
From Bisimcert Require Import ProcessFacts.

(** A name of a specification, or a state of a graph. *)
Inductive name := Defined (text : string) | State (n : N).

(** [Then true] is [;], and [Then false] is [.]. A name belongs to one of two subjects. *)
Inductive plain :=
| Zero | One | Name (side : bool) (n : name) | Prefix (a : action) (x : plain) | Star (x : plain)
| Sum (x y : plain) | Then (waits : bool) (x y : plain) | BinaryStar (x y : plain).

Definition plain_eq_dec (x y : plain) : {x = y} + {x <> y}.
Proof.
  decide equality; auto using bool_dec, string_dec. decide equality; auto using string_dec, N.eq_dec.
Defined.

Definition is_nil {A} (l : list A) : bool := match l with [] => true | _ => false end.

Definition before (waits : bool) (y : plain) : list (action * plain) -> list (action * plain) :=
  map (fun m => (fst m, Then waits (snd m) y)).

(** Whether each name accepts, and its moves. *)
Definition meanings := name -> bool * list (action * plain).

Fixpoint pushed (waits : bool) (x y : plain) : plain :=
  match x with
  | One => y
  | Then w first rest => if Bool.eqb w waits then Then w first (pushed waits rest y) else Then waits x y
  | _ => Then waits x y
  end.

Fixpoint normal (t : plain) : plain :=
  match t with
  | Then w x y => match normal y with One => normal x | y => pushed w (normal x) y end
  | _ => t
  end.

Section Base.
  Variables (names : bool -> meanings) (pairs : list (plain * plain)).

  Fixpoint ends (t : plain) : bool :=
    match t with
    | Zero | Prefix _ _ => false
    | One | Star _ => true
    | Name side n => fst (names side n)
    | Sum x y => ends x || ends y
    | Then _ x y => ends x && ends y
    | BinaryStar _ y => ends y
    end.

  Fixpoint moves (t : plain) : list (action * plain) :=
    match t with
    | Zero | One => []
    | Name side n => snd (names side n)
    | Prefix a x => [(a, x)]
    | Star x => before false t (moves x)
    | Sum x y => moves x ++ moves y
    | Then w x y =>
        let first := moves x in
        before w y first ++ if ends x && (negb w || is_nil first) then moves y else []
    | BinaryStar x y => before true t (moves x) ++ moves y
    end.

  Definition semantics (t : plain) : process :=
    {| start := t; step := fun t a u => In (a, u) (moves t); accepts := fun t => ends t = true |}.

  Inductive equal : plain -> plain -> Prop :=
  | same x : equal x x
  | turned x y : equal x y -> equal y x
  | chained x y z : equal x y -> equal y z -> equal x z
  | listed x y : In (x, y) pairs -> equal x y
  | in_then w x y u v : equal x u -> equal y v -> equal (Then w x y) (Then w u v)
  | regrouped w x y z : equal (Then w (Then w x y) z) (Then w x (Then w y z))
  | one_left w x : equal (Then w One x) x
  | one_right w x : equal (Then w x One) x.

  Local Instance equal_equivalence : Equivalence equal.
  Proof. split; [exact same | exact turned | exact chained]. Qed.

  Lemma normal_equal t : equal (normal t) t.
  Proof.
    assert (P : forall w y x, equal (pushed w x y) (Then w x y)).
    { induction x; try reflexivity; simpl; [symmetry; apply one_left|].
      destruct (Bool.eqb_spec waits w) as [->|]; [|reflexivity]. rewrite regrouped. auto using in_then, same. }
    induction t; try reflexivity. refine (chained _ _ _ _ (in_then waits _ _ _ _ IHt1 IHt2)). simpl.
    destruct (normal t2); trivial. symmetry. apply one_right.
  Qed.

  Definition covers (l k : list (action * plain)) : Prop :=
    forall a x, In (a, x) l -> exists y, In (a, y) k /\ equal x y.

  Definition agree l k : Prop := covers l k /\ covers k l.

  Local Instance agree_equivalence : Equivalence agree.
  Proof.
    assert (forall l k j, covers l k -> covers k j -> covers l j).
    { intros l k j A B a x (y & (z & ? & ?)%B & ?)%A. eauto using chained. }
    split; [intro l; split; intros a x; eauto using same | now intros l k [] | intros l k j [] []; split; eauto].
  Qed.

  Lemma agree_app l k l' k' : agree l k -> agree l' k' -> agree (l ++ l') (k ++ k').
  Proof.
    intros [A B] [C D].
    split; intros a x [I|I]%in_app_or; [apply A in I | apply C in I | apply B in I | apply D in I];
      destruct I as (y & ? & ?); eauto using in_or_app.
  Qed.

  Lemma agree_map f g l k : agree l k -> (forall x y, equal x y -> equal (f x) (g y)) ->
    agree (map (fun m => (fst m, f (snd m))) l) (map (fun m => (fst m, g (snd m))) k).
  Proof.
    intros [A B] F. split; intros a x ([b u] & [= <- <-] & I)%in_map_iff;
      [apply A in I | apply B in I]; destruct I as (v & I & ?); eexists;
      (split; [apply in_map_iff; now exists (b, v) | simpl; auto using turned]).
  Qed.

  Lemma agree_nil l k : agree l k -> is_nil l = is_nil k.
  Proof.
    destruct l as [|[a x]], k as [|[b y]]; trivial; intros [A B];
      [edestruct B as (? & [] & _) | edestruct A as (? & [] & _)]; apply in_eq.
  Qed.

  Definition alike (x y : plain) : Prop := ends x = ends y /\ agree (moves x) (moves y).

  Theorem equal_alike : (forall x y, In (x, y) pairs -> alike x y) -> forall x y, equal x y -> alike x y.
  Proof.
    intro Pairs. unfold alike in *.
    induction 1 as [|x y _ []|x y z _ [-> ->] _ ?| |w x y u v _ [X A] K [Y B]|w x y z|w x|w x];
      auto; try easy; simpl.
    - rewrite X, Y, (agree_nil _ _ A). split; trivial.
      apply agree_app; [|now destruct (_ && _)].
      apply (agree_map (fun x => Then w x y) (fun x => Then w x v)); auto using in_then.
    - split; [now rewrite andb_assoc|]. unfold before at 1. rewrite map_app, <- app_assoc.
      apply agree_app.
      + unfold before. rewrite map_map.
        apply (agree_map (fun x => Then w (Then w x y) z) (fun x => Then w x (Then w y z))); [easy|].
        intros. rewrite regrouped. auto using in_then, same.
      + destruct (ends x), w, (moves x); simpl; try reflexivity; now rewrite ?andb_false_r.
    - now rewrite orb_true_r.
    - rewrite andb_true_r. split; trivial. destruct (_ && _); rewrite app_nil_r.
      all: transitivity (map (fun m => (fst m, snd m)) (moves x));
        [ apply (agree_map (fun x => Then w x One) (fun x => x)); [easy | intros; now rewrite one_right]
        | now rewrite (map_ext _ (fun m => m)), map_id by now intros [] ].
  Qed.

  (** * The checker *)

  (** Both terms of a row apply one operator to equated operands. *)
  Definition by_operator (table : classes) (row : plain * plain) : option (plain * plain) :=
    let equated := equated plain_eq_dec normal table in
    match row with
    | (Then w x y, Then w' u v) => if Bool.eqb w w' && equated x u && equated y v then Some row else None
    | _ => None
    end.

  Definition check (rows : list (plain * plain)) (x y : plain) : bool :=
    let equated := equated plain_eq_dec normal (conclusions plain_eq_dec normal by_operator pairs rows) in
    let answers (l k : list (action * plain)) :=
      forallb (fun m => existsb (fun n =>
        if String.eqb (fst m) (fst n) then equated (snd m) (snd n) else false) k) l in
    equated x y &&
    forallb (fun '(x, y) =>
      Bool.eqb (ends x) (ends y) && answers (moves x) (moves y) && answers (moves y) (moves x)) pairs.

  Theorem check_sound rows x y : check rows x y = true -> bisimilar (semantics x) (semantics y).
  Proof.
    unfold check. set (related := equated _ _ _).
    assert (Sound : forall x y, related x y = true -> equal x y).
    { apply conclusions_sound; auto using equal_equivalence, normal_equal; [now intros []; constructor|].
      intros table [[] []] u v S; try discriminate. simpl.
      destruct (_ && _) eqn:K; [intros [= <- <-]|easy]. split_checks.
      apply Bool.eqb_prop in K as ->. auto using in_then. }
    intros [Goal Pairs]%andb_prop.
    assert (A : forall x y, equal x y -> alike x y).
    { apply equal_alike. intros u v I%(forallb_In Pairs). cbv beta iota in I. split_checks.
      split; [now apply Bool.eqb_prop|].
      split; intros a t M; [apply (forallb_In I1) in M | apply (forallb_In I0) in M];
        apply existsb_exists in M as ([b t'] & ? & K); simpl in K;
        (destruct (String.eqb_spec a b) as [->|]; [eauto | easy]). }
    exists equal. split; [|now apply Sound].
    split; intros u v K; [|apply turned in K]; destruct (A _ _ K) as [Ends [C _]];
      (split; [simpl; congruence|]); intros a t (t' & ? & ?)%C; exists t'; split; trivial.
    now apply turned.
  Qed.
End Base.

(** The meanings of one subject's names, and its start. *)
Definition presentation : Type := meanings * plain.

Definition presents (side : bool) (own : presentation) (g : process) : Prop :=
  forall names, names side = fst own -> bisimilar g (semantics names (snd own)).

Theorem bisimilar_by_base {p q g h} : presents false p g -> presents true q h -> forall pairs rows,
  check (fun side => if side then fst q else fst p) pairs rows (snd p) (snd q) = true -> bisimilar g h.
Proof.
  intros G H pairs rows K%check_sound. eapply (carry bisimilar_respects), K; [now apply G | now apply H].
Qed.

Lemma presents_bisimilar {side own g h} : bisimilar g h -> presents side own h -> presents side own g.
Proof. intros B P names K. apply (bisimilar_trans B), P, K. Qed.
