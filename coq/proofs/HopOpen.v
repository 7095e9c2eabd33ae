(** Proofs: finitely many steps of an open process tell every move of every instance. *)

From Bisimcert Require Export HopScope.

(** What acts in a step: a prefix, a locality, or the value of a variable that runs. *)
Inductive actor := Does (a : prefix) | Gets (a : name) | Sends (a : name) (message : hop) | Runs (n : N).

(** What a step leaves. It has a place for one value: what is received, or what is left of a
    variable that has run. A step with a partner has a second, for what is left of that. *)
Inductive rest :=
| Kept (p : hop) | Body (p : hop) | Residue
| Own (c : rest) | Partner (c : rest) | Fed (message : hop) (c : rest)
| Beside (c d : rest) | Within (a : name) (c : rest).

Fixpoint plug (f : hop -> hop) (v w : hop) (c : rest) : hop :=
  match c with
  | Kept p => f p
  | Body p => substitute 0 v (f p)
  | Residue => v
  | Own c => plug f v v c
  | Partner c => plug f w w c
  | Fed s c => plug f (f s) (f s) c
  | Beside c d => Par (plug f v w c) (plug f v w d)
  | Within a c => Locality a (plug f v w c)
  end.

Definition around {A} (g : rest -> rest) : list (A * rest) -> list (A * rest) :=
  map (fun m => (fst m, g (snd m))).

Fixpoint solos (p : hop) : list (actor * rest) :=
  match p with
  | Nil | Var _ => []
  | Act (Name (Numbered n)) _ => [(Runs n, Residue)]
  | Act a p => [(Does a, Kept p)]
  | Input a p => [(Gets a, Body p)]
  | Output a s p => [(Sends a s, Kept p)]
  | Locality a p => (Sends a p, Kept Nil) :: around (Within a) (solos p)
  | Bang q => around (fun c => Beside c (Kept p)) (solos q)
  | Par p q => around (fun c => Beside c (Kept q)) (solos p) ++ around (Beside (Kept p)) (solos q)
  | Sum p q => solos p ++ solos q
  end.

(** An actor, and the variable that it communicates with, if any. *)
Definition open_label : Type := actor * option N.

Definition meeting (m n : actor * rest) : list (open_label * rest) :=
  let talk a b s := if name_eq_dec a b then [(Does Tau, None, Beside (Fed s (snd m)) (Fed Nil (snd n)))] else [] in
  match fst m, fst n with
  | _, Does Tau => []
  | Runs x, other => [(other, Some x, Beside (Partner (snd m)) (Own (snd n)))]
  | Does (Name a), Does (Coname b) => talk a b Nil
  | Gets a, Sends b s => talk a b s
  | _, _ => []
  end.

Definition meetings (p q : hop) : list (open_label * rest) :=
  flat_map (fun m => flat_map (meeting m) (solos q)) (solos p).

Fixpoint joint (p : hop) : list (open_label * rest) :=
  match p with
  | Locality a p => around (Within a) (joint p)
  | Bang q => around (fun c => Beside c (Kept p)) (joint q ++ meetings q q)
  | Par p q =>
      around (fun c => Beside c (Kept q)) (joint p) ++ around (Beside (Kept p)) (joint q) ++
      meetings p q ++ meetings q p
  | Sum p q => joint p ++ joint q
  | _ => []
  end.

Definition steps (p : hop) : list (open_label * rest) :=
  map (fun m => (fst m, None, snd m)) (solos p) ++ joint p.

Lemma around_In {A} g (l : list (A * rest)) a c : In (a, c) (around g l) <-> exists d, In (a, d) l /\ c = g d.
Proof.
  unfold around. rewrite in_map_iff. split.
  - intros ([b d] & [= <- <-] & H). eauto.
  - intros (d & H & ->). now exists (a, d).
Qed.

Section Instance.
  Variable values : N -> hop.
  Notation f := (fill values).

  (** The actor can make a move by [l], with the value [v]. *)
  Definition fires (h : actor) (l : label) (v : hop) : Prop :=
    match h with
    | Does a => l = Do a /\ v = Nil
    | Gets a => l = Receive a v
    | Sends a s => exists s', l = Send a s' /\ s' == f s /\ v = Nil
    | Runs n => move (values n) l v
    end.

  Definition happens (o : open_label) (l : label) (v w : hop) : Prop :=
    match snd o with
    | None => fires (fst o) l v /\ w = v
    | Some x => l = Do Tau /\ exists k k', move (values x) k w /\ fires (fst o) k' v /\ dual k k'
    end.

  Lemma solos_sound p : forall h c l v, In (h, c) (solos p) -> fires h l v -> move (f p) l (plug f v v c).
  Proof.
    induction p as [| |[|[]|]| | | | | |]; simpl; intros h c l v; rewrite ?in_app_iff, ?around_In;
      intros I F; cases; try (injection H as <- <-; simpl in F; cases); simpl; eauto 8 using same.
  Qed.

  Lemma meetings_sound p q o c l v w : In (o, c) (meetings p q) -> happens o l v w ->
    l = Do Tau /\ exists k k' p' q',
      move (f p) k p' /\ move (f q) k' q' /\ dual k k' /\ plug f v w c = Par p' q'.
  Proof.
    intros ([g d] & P & ([h e] & Q & I)%in_flat_map)%in_flat_map.
    pose proof (fun l v => solos_sound _ _ _ l v P) as Mp.
    pose proof (fun l v => solos_sound _ _ _ l v Q) as Mq. clear P Q.
    destruct g as [[]| | |], h as [[]| | |]; unfold meeting in I; simpl in I;
      try destruct (name_eq_dec _ _) as [<-|]; simpl in I; cases; injection H as <- <-;
      unfold happens; cbn [fst snd plug]; intros [L H]; (split; [apply L|]).
    1: exists (Do (Name m)), (Do (Coname m)).
    2: exists (Receive a (f message)), (Send a (f message)).
    3-7: destruct H as (k & k' & ? & ? & ?); exists k, k'.
    all: do 2 eexists; repeat split; try apply Mp; try apply Mq; trivial; simpl; eauto using dual, same.
  Qed.

  Lemma joint_sound p : forall o c l v w, In (o, c) (joint p) -> happens o l v w ->
    move (f p) l (plug f v w c).
  Proof.
    induction p; cbn [joint]; intros o c l v w; rewrite ?in_app_iff, ?around_In;
      try setoid_rewrite in_app_iff; intros I F; try contradiction; cases; cbn [plug fill];
      try match goal with H : In _ (meetings _ _) |- _ =>
        destruct (meetings_sound _ _ _ _ _ _ _ H F) as (-> & ? & ? & ? & ? & ? & ? & ? & ->); follows end;
      simpl; eauto 8 using same.
  Qed.

  Theorem steps_sound p o c l v w : In (o, c) (steps p) -> happens o l v w -> move (f p) l (plug f v w c).
  Proof.
    intros [([h d] & [= <- <-] & I)%in_map_iff|I]%in_app_or; [|now apply joint_sound].
    intros [F ->]. eapply solos_sound; eassumption.
  Qed.

  Hypothesis Values : all_closed values.

  Definition by_solo (p : hop) (l : label) (r : hop) : Prop :=
    exists h c v, In (h, c) (solos p) /\ fires h l v /\ r == plug f v v c.

  Definition by_one_of (all : list (open_label * rest)) (l : label) (r : hop) : Prop :=
    exists o c v w, In (o, c) all /\ happens o l v w /\ closed v /\ closed w /\ r == plug f v w c.

  Lemma fires_closed h l v : fires h l v -> receives_closed l -> closed v.
  Proof. destruct h; simpl; intros; cases; simpl; eauto using move_closed. Qed.

  Lemma meeting_complete g d h e k k' v w :
    fires g k v -> fires h k' w -> dual k k' -> receives_closed k -> receives_closed k' ->
    by_one_of (meeting (g, d) (h, e) ++ meeting (h, e) (g, d)) (Do Tau) (Par (plug f v v d) (plug f w w e)).
  Proof.
    assert (Value : forall c s s', s == s' -> forall t t', t == t' -> plug f s t c == plug f s' t' c).
    { induction c; simpl; intros; auto using same, in_par, in_locality. now rewrite H. }
    assert (Run : forall x d h e k k' v w, move (values x) k v -> fires h k' w -> dual k k' ->
      closed v -> closed w -> by_one_of (meeting (Runs x, d) (h, e)) (Do Tau) (Par (plug f v v d) (plug f w w e))).
    { clear. intros x d h e k k' v w M F D V W. exists (h, Some x), (Beside (Partner d) (Own e)), w, v.
      split; [|unfold happens; simpl; eauto 10 using same].
      destruct h as [[]| | |]; try now left. simpl in F. cases. }
    intros G H D K K'. pose proof (fires_closed _ _ _ G K) as V. pose proof (fires_closed _ _ _ H K') as W.
    unfold by_one_of in *. setoid_rewrite in_app_iff.
    destruct g; [| | | edestruct (Run n d h e) as (? & ? & ? & ? & ? & ?); eauto 8].
    all: destruct h; [| | | apply dual_turned in D; setoid_rewrite par_comm;
      match goal with |- context [meeting _ (?g, _) ] =>
        edestruct (Run n e g d k' k w v) as (? & ? & ? & ? & ? & ?); solve [eauto 8] end].
    all: clear Run; simpl in G, H; cases; inversion D; subst; unfold meeting; cbn [fst snd];
      (destruct (name_eq_dec _ _); [|congruence]); exists (Does Tau, None); eexists; exists Nil, Nil;
      (split; [simpl; solve [eauto]|]); repeat split; cbn [plug fill].
    all: (apply in_par + (rewrite par_comm; apply in_par)); solve [auto using same].
  Qed.

  Lemma meetings_complete p q k k' p' q' : by_solo p k p' -> by_solo q k' q' -> dual k k' ->
    receives_closed k /\ receives_closed k' -> by_one_of (meetings p q ++ meetings q p) (Do Tau) (Par p' q').
  Proof.
    intros (g & d & v & P & G & Ep) (h & e & w & Q & H & Eq) D [K K'].
    destruct (meeting_complete _ d _ e _ _ _ _ G H D K K') as (o & c & s & t & I & R).
    exists o, c, s, t. rewrite Ep, Eq. split; trivial. unfold meetings.
    apply in_or_app. apply in_app_or in I as [I|I]; [left | right];
      apply in_flat_map; eexists; (split; [eassumption|]); apply in_flat_map; eauto.
  Qed.

  Lemma either_complete p : forall l r, move (f p) l r -> closed (f p) ->
    by_solo p l r \/ l = Do Tau /\ by_one_of (joint p) l r.
  Proof.
    induction p as [| |[|[]|]| | | | | |]; cbn [fill]; intros l r M C.
    5: { left. exists (Runs n), Residue, r. simpl. auto using same. }
    all: simpl in M, C; cases.
    all: try match goal with D : dual ?k ?k', M : move (f ?p) ?k ?p', M' : move (f ?q) ?k' ?q' |- _ =>
      assert (T : by_one_of (meetings p q ++ meetings q p) (Do Tau) (Par p' q'));
      [ apply (meetings_complete _ _ k k'); [ | | exact D | now apply (dual_closed _ _ _ _ _ _ M M')];
        match goal with |- by_solo ?p ?k _ => match goal with IH : forall _ _, move (f p) _ _ -> _ |- _ =>
          edestruct (IH k) as [S|[-> _]]; [eassumption | assumption | exact S | cases] end end
      | clear M M'; destruct T as (o & c & v & w & I%in_app_or & ? & ? & ? & E); right; split; trivial ]
      end.
    all: try match goal with M : move (f ?p) _ _, IH : forall _ _, move (f ?p) _ _ -> _ |- _ =>
      apply IH in M as [(h & c & v & ? & ? & ?)|(-> & o & c & v & w & ? & ? & ? & ? & ?)];
      [ left; exists h; eexists; exists v | right; split; trivial; exists o; eexists; exists v, w | assumption ];
      cbn [solos joint In]; rewrite ?in_app_iff, ?around_In; try setoid_rewrite in_app_iff;
      (split; [solve [eauto 7] | repeat split; trivial; now unfold_targets]) end.
    all: try solve [left; do 3 eexists; split; [now left | simpl; eauto 6]].
    - exists o, (Beside c (Kept (Bang p))), v, w. cbn [joint plug fill]. rewrite around_In, <- E, par_assoc.
      setoid_rewrite in_app_iff. split; [exists c; tauto | auto].
    - exists o, c, v, w. cbn [joint]. rewrite !in_app_iff, <- E. tauto.
  Qed.

  Theorem steps_complete p l r : move (f p) l r -> closed (f p) -> receives_closed l -> by_one_of (steps p) l r.
  Proof.
    intros M C L. unfold by_one_of, steps. setoid_rewrite in_app_iff.
    destruct (either_complete _ _ _ M C) as [(h & c & v & I & F & E)|(_ & o & c & v & w & ? & ?)]; [|eauto 7].
    exists (h, None), c, v, v. repeat split; eauto using fires_closed. left. apply in_map_iff. now exists (h, c).
  Qed.
End Instance.
