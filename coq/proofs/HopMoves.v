(** Proofs: the transitions of HOP up to structural congruence, and a function that lists them. *)

From Bisimcert Require Export HopCongruence.

(** The transitions of a process, with targets and messages up to congruence. *)
Fixpoint move (p : hop) (l : label) (r : hop) : Prop :=
  match p with
  | Nil | Var _ => False
  | Act a p => l = Do a /\ r == p
  | Input a p => exists s, l = Receive a s /\ r == substitute 0 s p
  | Output a s p => exists s', l = Send a s' /\ s' == s /\ r == p
  | Locality a p =>
      (exists s, l = Send a s /\ s == p /\ r == Nil) \/ exists p', move p l p' /\ r == Locality a p'
  | Bang p =>
      (exists p', move p l p' /\ r == Par p' (Bang p)) \/
      exists k k' p1 p2,
        l = Do Tau /\ move p k p1 /\ move p k' p2 /\ dual k k' /\ r == Par p1 (Par p2 (Bang p))
  | Par p q =>
      (exists p', move p l p' /\ r == Par p' q) \/ (exists q', move q l q' /\ r == Par p q') \/
      exists k k' p' q', l = Do Tau /\ move p k p' /\ move q k' q' /\ dual k k' /\ r == Par p' q'
  | Sum p q => move p l r \/ move q l r
  end.

Ltac cases :=
  repeat match goal with
  | H : False |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  | H : dual (Do Tau) _ |- _ => solve [inversion H]
  | H : dual _ (Do Tau) |- _ => solve [inversion H]
  | _ => progress subst
  end.

Lemma dual_turned l k : dual l k -> dual k l.
Proof. destruct 1; constructor. Qed.

Lemma move_target p : forall l r r', move p l r -> r' == r -> move p l r'.
Proof. induction p; simpl; intros; cases; eauto 14 using chained. Qed.

(** Derives a move from those among the hypotheses, in every way, with its target left open. *)
Ltac derive :=
  let duality := solve [eassumption | apply dual_turned; eassumption] in
  let talk := do 4 eexists; split; [reflexivity | split; [derive | split; [derive | split; [duality | apply same]]]] in
  multimatch goal with
  | H : move ?p _ _ |- move ?p _ _ => exact H
  | |- move (Par _ _) _ _ => left; eexists; split; [derive | apply same]
  | |- move (Par _ _) _ _ => right; left; eexists; split; [derive | apply same]
  | |- move (Par _ _) _ _ => right; right; talk
  | |- move (Bang _) _ _ => left; eexists; split; [derive | apply same]
  | |- move (Bang _) _ _ => right; talk
  end.

Ltac unfold_targets :=
  repeat match goal with H : ?x == _ |- context [?x] => is_var x; rewrite H end.

Ltac follows := eapply move_target; [derive | unfold_targets; rearrange].

Theorem congruent_move p q : p == q -> forall l r, move p l r <-> move q l r.
Proof.
  induction 1; intros l t.
  1-3: try rewrite IHcongruent1; solve [auto | reflexivity | symmetry; auto].
  1-4: simpl; try setoid_rewrite IHcongruent; try setoid_rewrite H; try setoid_rewrite H0; reflexivity.
  - simpl. setoid_rewrite IHcongruent. setoid_rewrite H. reflexivity.
  - simpl. setoid_rewrite IHcongruent1. setoid_rewrite IHcongruent2. setoid_rewrite H.
    setoid_rewrite H0. reflexivity.
  - simpl. rewrite IHcongruent1, IHcongruent2. reflexivity.
  - split; intro H; simpl in H; cases; follows.
  - split; intro H; simpl in H; cases; follows.
  - split; intro H; simpl in H; cases; follows.
  - simpl. tauto.
  - simpl. tauto.
  - simpl. tauto.
  - split; intro H; simpl in H; cases; follows.
  - split; intro H; simpl in H; cases.
  - split; intro H; simpl in H; cases; follows.
  - split; intro H; simpl in H; cases; follows.
Qed.

#[export] Instance move_proper : Proper (congruent ==> eq ==> congruent ==> iff) move.
Proof.
  intros p q H l _ <- r r' E. rewrite (congruent_move _ _ H).
  split; intro; eapply move_target; eauto; now rewrite E.
Qed.

(** Equal labels, but that the messages of two outputs need only be related. *)
Definition alike (R : hop -> hop -> Prop) (l k : label) : Prop :=
  match l with Send a r => exists r', k = Send a r' /\ R r r' | _ => k = l end.

Lemma alike_same l : alike congruent l l.
Proof. destruct l; simpl; eauto using same. Qed.

Lemma move_received a s s' p : s == s' -> forall r, move p (Receive a s) r -> move p (Receive a s') r.
Proof.
  intro E. induction p; simpl; intros; cases; try discriminate; eauto 7.
  injection H as <- <-. exists s'. split; trivial. now rewrite <- E.
Qed.

Theorem transition_move p l r : transition p l r -> move p l r.
Proof.
  induction 1; try solve [simpl; eauto 7 using same | follows]. now rewrite <- bang_copy.
Qed.

(** Lets one side of a communication send exactly what [T] gives, and the other receive that. *)
Lemma both_sides (T T' : label -> hop -> Prop) p q k k' p' q' :
  (forall l r, move p l r -> exists l0 r0, T l0 r0 /\ alike congruent l l0 /\ r == r0) ->
  (forall l r, move q l r -> exists l0 r0, T' l0 r0 /\ alike congruent l l0 /\ r == r0) ->
  move p k p' -> move q k' q' -> dual k k' ->
  exists l l' p0 q0, T l p0 /\ T' l' q0 /\ dual l l' /\ p' == p0 /\ q' == q0.
Proof.
  intros Hp Hq Mp Mq D. destruct D.
  1, 2: apply Hp in Mp; apply Hq in Mq.
  3: apply Hq in Mq as (? & ? & ? & (s & -> & E) & ?); apply (move_received _ _ _ _ E), Hp in Mp.
  4: apply Hp in Mp as (? & ? & ? & (s & -> & E) & ?); apply (move_received _ _ _ _ E), Hq in Mq.
  all: simpl in *; cases; do 4 eexists; repeat split; eauto; constructor.
Qed.

Lemma two_copies p k k' p1 p2 : dual k k' -> transition p k p1 -> transition p k' p2 ->
  transition (Bang p) (Do Tau) (Par p1 (Par p2 (Bang p))).
Proof. eauto 6 using transition. Qed.

Theorem move_transition p : forall l r,
  move p l r -> exists l0 r0, transition p l0 r0 /\ alike congruent l l0 /\ r == r0.
Proof.
  induction p; simpl; intros l r H; cases.
  all: try match goal with D : dual _ _, M : move ?p _ _, M' : move ?q _ _ |- _ =>
    edestruct (both_sides (transition p) (transition q) p q) as (? & ? & ? & ? & ? & ? & ? & ? & ?);
      [assumption | assumption | exact M | exact M' | exact D | clear M M' D] end.
  all: try match goal with M : move ?p _ _, IH : forall _ _, move ?p _ _ -> _ |- _ =>
    apply IH in M as (? & ? & ? & ? & ?) end.
  all: do 2 eexists; split;
    [ eapply two_copies + constructor + eapply by_communication + eapply by_replication, by_par_left;
      eassumption
    | solve [split; [simpl; eauto | now unfold_targets]] ].
Qed.

(** * Listing the moves *)

Definition label_eq_dec (l k : label) : {l = k} + {l <> k}.
Proof. decide equality; auto using name_eq_dec, prefix_eq_dec, hop_eq_dec. Defined.

Definition under (f : hop -> hop) : list (label * hop) -> list (label * hop) :=
  map (fun m => (fst m, f (snd m))).

(** The moves that one prefix or locality makes alone. Inputs receive [s]. *)
Fixpoint solo (s p : hop) : list (label * hop) :=
  match p with
  | Nil | Var _ => []
  | Act a p => [(Do a, p)]
  | Input a p => [(Receive a s, substitute 0 s p)]
  | Output a r p => [(Send a r, p)]
  | Locality a p => (Send a p, Nil) :: under (Locality a) (solo s p)
  | Bang q => under (fun r => Par r p) (solo s q)
  | Par p q => under (fun r => Par r q) (solo s p) ++ under (Par p) (solo s q)
  | Sum p q => solo s p ++ solo s q
  end.

Definition having (l : label) (moves : list (label * hop)) : list hop :=
  map snd (filter (fun m => if label_eq_dec (fst m) l then true else false) moves).

(** The communications in which [p] sends to [q]. *)
Definition talks (p q : hop) : list hop :=
  flat_map (fun m =>
    map (Par (snd m))
      match fst m with
      | Do (Coname a) => having (Do (Name a)) (solo Nil q)
      | Send a r => having (Receive a r) (solo r q)
      | _ => []
      end) (solo Nil p).

Fixpoint communications (p : hop) : list hop :=
  match p with
  | Locality a p => map (Locality a) (communications p)
  | Bang q => map (fun r => Par r p) (communications q ++ talks q q)
  | Par p q =>
      map (fun r => Par r q) (communications p) ++ map (Par p) (communications q) ++
      talks p q ++ talks q p
  | Sum p q => communications p ++ communications q
  | _ => []
  end.

(** If the label is an input, it receives [s]. *)
Definition receives (s : hop) (l : label) : Prop :=
  match l with Receive _ r => r = s | _ => True end.

Lemma under_In f ms l r : In (l, r) (under f ms) <-> exists r', In (l, r') ms /\ r = f r'.
Proof.
  unfold under. rewrite in_map_iff. split.
  - intros ([k r'] & [= <- <-] & H). eauto.
  - intros (r' & H & ->). now exists (l, r').
Qed.

Lemma having_In l ms r : In r (having l ms) <-> In (l, r) ms.
Proof.
  unfold having. rewrite in_map_iff. setoid_rewrite filter_In. split.
  - intros ([k r'] & <- & H & E). simpl in *. now destruct (label_eq_dec k l) as [<-|].
  - intro. exists (l, r). simpl. now destruct (label_eq_dec l l).
Qed.

Lemma solo_sound s p : forall l r, In (l, r) (solo s p) -> move p l r /\ receives s l.
Proof.
  induction p; simpl; intros l r; rewrite ?in_app_iff, ?under_In; intro H; cases;
    try match goal with H : (_, _) = _ |- _ => injection H as <- <- end;
    try match goal with H : In _ (solo _ ?p), IH : context [solo _ ?p] |- _ => apply IH in H as [] end;
    simpl; eauto 9 using same.
Qed.

Lemma solo_complete s p : forall l r, move p l r -> l <> Do Tau -> receives s l ->
  exists l0 r0, In (l0, r0) (solo s p) /\ alike congruent l l0 /\ r == r0.
Proof.
  induction p; simpl; intros l r H V S; cases; try congruence;
    try match goal with M : move ?p _ _, IH : forall _ _, move ?p _ _ -> _ |- _ =>
      destruct (IH _ _ M V S) as (? & ? & ? & ? & ?) end;
    simpl in S; subst; do 2 eexists; rewrite ?in_app_iff, ?under_In;
    solve [split; [(left + right + idtac); solve [eauto] | split; [simpl; eauto | now unfold_targets]]].
Qed.

Lemma talks_sound p q r :
  In r (talks p q) -> exists k k' p' q', move p k p' /\ move q k' q' /\ dual k k' /\ r = Par p' q'.
Proof.
  unfold talks. rewrite in_flat_map. intros ([k p'] & Hp & H). apply in_map_iff in H as (q' & <- & H).
  apply solo_sound in Hp as [Hp _]. simpl in H.
  destruct k as [[]| |]; try contradiction; apply having_In, solo_sound in H as [H _];
    eauto 9 using dual.
Qed.

Definition sends (l : label) : Prop :=
  match l with Do (Coname _) | Send _ _ => True | _ => False end.

Lemma talks_sender p q k k' p' q' : dual k k' -> sends k -> move p k p' -> move q k' q' ->
  exists r, In r (talks p q) /\ Par p' q' == r.
Proof.
  intros D S Hp Hq. unfold talks. setoid_rewrite in_flat_map. destruct D; try contradiction.
  all: apply (solo_complete Nil) in Hp as (l & p0 & Hp & A & Ep); try easy; simpl in A.
  2: destruct A as (s & -> & E); apply (move_received _ _ _ _ E), (solo_complete s) in Hq; try easy.
  1: apply (solo_complete Nil) in Hq; try easy.
  all: destruct Hq as (l' & q0 & Hq & B & Eq); simpl in B; subst; exists (Par p0 q0).
  all: split; [|now f_equiv]; eexists; split; [exact Hp|]; now apply in_map, having_In.
Qed.

Lemma talks_complete p q k k' p' q' : move p k p' -> move q k' q' -> dual k k' ->
  exists r, (In r (talks p q) \/ In r (talks q p)) /\ Par p' q' == r.
Proof.
  intros Hp Hq D. assert (sends k \/ sends k') as [S|S] by (destruct D; simpl; auto).
  - destruct (talks_sender _ _ _ _ _ _ D S Hp Hq) as (r & ? & ?). eauto.
  - destruct (talks_sender _ _ _ _ _ _ (dual_turned _ _ D) S Hq Hp) as (r & ? & ?).
    exists r. rewrite par_comm. auto.
Qed.

Lemma communications_sound p : forall r, In r (communications p) -> move p (Do Tau) r.
Proof.
  induction p; cbn [communications]; intro r; rewrite ?in_app_iff, ?in_map_iff;
    try setoid_rewrite in_app_iff; intro H; try contradiction; cases;
    try match goal with H : In _ (talks _ _) |- _ => apply talks_sound in H; cases; follows end;
    simpl; eauto 7 using same.
Qed.

Lemma silent_complete s p : forall r, move p (Do Tau) r ->
  exists r0, (In (Do Tau, r0) (solo s p) \/ In r0 (communications p)) /\ r == r0.
Proof.
  induction p; simpl; intros r H; cases; try discriminate.
  all: try match goal with D : dual ?k ?k', M : move _ ?k _, M' : move _ ?k' _ |- _ =>
    destruct (talks_complete _ _ _ _ _ _ M M' D) as (t & ? & E); clear M M' end.
  all: try match goal with M : move ?p _ _, IH : forall _, move ?p _ _ -> _ |- _ =>
    apply IH in M as (? & [] & ?) end.
  all: try (exists (Par t (Bang p)); split; [|rewrite <- E; unfold_targets; rearrange]).
  all: try (exists t; split; [|now rewrite <- E]).
  all: try (eexists; split; [|unfold_targets; apply same]).
  all: rewrite ?in_app_iff, ?under_In, ?in_map_iff; try setoid_rewrite in_app_iff; cases; eauto 8.
  left. left. congruence.
Qed.

Definition normal_label (l : label) : label :=
  match l with Send a r => Send a (normal r) | _ => l end.

(** All moves in which inputs receive [s], in normal form. *)
Definition moves (s p : hop) : list (label * hop) :=
  map (fun m => (normal_label (fst m), normal (snd m)))
      (solo s p ++ map (pair (Do Tau)) (communications p)).

Lemma move_sent a s s' p : s' == s -> forall r, move p (Send a s) r -> move p (Send a s') r.
Proof.
  intro E. induction p; simpl; intros; cases; try discriminate; eauto 7;
    injection H as <- <-; eauto 7 using chained.
Qed.

Theorem moves_sound s p l r : In (l, r) (moves s p) -> move p l r /\ receives s l.
Proof.
  intro H. apply in_map_iff in H as ([k t] & [= <- <-] & H). rewrite normal_congruent.
  apply in_app_iff in H as [H|H].
  - apply solo_sound in H as []. destruct k; simpl; eauto using move_sent, normal_congruent.
  - apply in_map_iff in H as (? & [= <- <-] & H). simpl. auto using communications_sound.
Qed.

Theorem moves_complete s p l r : move p l r -> receives s l ->
  exists l0 r0, In (l0, r0) (moves s p) /\ alike congruent l l0 /\ r == r0.
Proof.
  intros M S.
  assert (exists k t, In (k, t) (solo s p ++ map (pair (Do Tau)) (communications p)) /\
                      alike congruent l k /\ r == t) as (k & t & H & A & E).
  { setoid_rewrite in_app_iff. destruct (label_eq_dec l (Do Tau)) as [->|V].
    - apply (silent_complete s) in M as (t & [] & ?); exists (Do Tau), t; simpl; auto using in_map.
    - destruct (solo_complete s _ _ _ M V S) as (k & t & ? & ?). eauto. }
  exists (normal_label k), (normal t). repeat split; [| |now rewrite normal_congruent].
  - apply in_map_iff. now exists (k, t).
  - destruct l; simpl in *; cases; trivial. eexists. split; [reflexivity | now rewrite normal_congruent].
Qed.
