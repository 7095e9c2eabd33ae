(** Proofs: a graph with an index of its steps, which is what the checkers work on. *)

From Coq Require Import Lia.
From Bisimcert Require Import Graph Table ProcessFacts.
Local Open Scope N_scope.

Record indexed := {
  source :> graph;
  states : list N;
  moves : N -> list (action * N);
  final : N -> bool;
  states_start : In (initial source) states;
  states_step : forall s a t, step source s a t -> In s states /\ In t states;
  moves_step : forall s a t, In (a, t) (moves s) <-> step source s a t;
  final_accepts : forall s, final s = true <-> accepts source s
}.

Definition mentioned (g : graph) : list N :=
  range (N.succ (maximum (initial g :: map (fun '(s, _, t) => N.max s t) (transitions g)))).

Lemma mentioned_start g : In (initial g) (mentioned g).
Proof. apply range_In, N.lt_succ_r, maximum_In. left. reflexivity. Qed.

Lemma mentioned_step (g : graph) s a t : step g s a t -> In s (mentioned g) /\ In t (mentioned g).
Proof.
  intros H. unfold mentioned. rewrite !range_In, !N.lt_succ_r, <- N.max_lub_iff.
  apply maximum_In. right. apply in_map_iff. exists (s, a, t). auto.
Qed.

Definition successors (g : graph) := group (map (fun '(s, a, t) => (s, (a, t))) (transitions g)).

Lemma successors_step (g : graph) s a t : In (a, t) (successors g s) <-> step g s a t.
Proof.
  unfold successors. rewrite group_In, in_map_iff. split.
  - intros ([[? ?] ?] & [= -> -> ->] & H). exact H.
  - exists (s, a, t). auto.
Qed.

Definition predecessors (g : graph) := group (map (fun '(s, a, t) => (t, (a, s))) (transitions g)).

Lemma predecessors_step (g : graph) s a t : In (a, s) (predecessors g t) <-> step g s a t.
Proof.
  unfold predecessors. rewrite group_In, in_map_iff. split.
  - intros ([[? ?] ?] & [= -> -> ->] & H). exact H.
  - exists (s, a, t). auto.
Qed.

Definition index (g : graph) : indexed :=
  {| source := g;
     states_start := mentioned_start g;
     states_step := mentioned_step g;
     moves_step := successors_step g;
     final_accepts := member_In (accepting g) |}.

Lemma states_target (g : indexed) s a t : step g s a t -> In t (states g).
Proof. apply states_step. Qed.

Lemma states_reachable (g : indexed) s : reachable g s -> In s (states g).
Proof.
  intros H. apply (path_invariant _ (fun s => In s (states g)) _ _) with (2 := H).
  - intros x y _ [a St]. eapply states_target, St.
  - apply states_start.
Qed.

(** The targets of the moves by one action. *)
Definition by_action (a : action) (l : list (action * N)) : list N :=
  map snd (filter (fun m => String.eqb (fst m) a) l).

Lemma by_action_In a l t : In t (by_action a l) <-> In (a, t) l.
Proof.
  unfold by_action. rewrite in_map_iff. split.
  - intros ([b u] & <- & [H E%String.eqb_eq]%filter_In). subst a. exact H.
  - exists (a, t). rewrite filter_In, String.eqb_eq. auto.
Qed.

Definition after (g : indexed) (a : action) (s : N) : list N := by_action a (moves g s).

Lemma after_step g a s t : In t (after g a s) <-> step g s a t.
Proof. unfold after. rewrite by_action_In. apply moves_step. Qed.

(** Membership in a list of moves, by an index of their targets. *)
Definition among (l : list (action * N)) : action * N -> bool :=
  let actions := group (map (fun m => (snd m, fst m)) l) in
  fun m => existsb (String.eqb (fst m)) (actions (snd m)).

Lemma among_In l m : among l m = true -> In m l.
Proof.
  intros (a & H & E%String.eqb_eq)%existsb_exists.
  apply group_In, in_map_iff in H. destruct H as ([] & [= ? ?] & ?). destruct m. simpl in *.
  congruence.
Qed.

Definition same_moves (l l' : list (action * N)) : bool :=
  forallb (among l') l && forallb (among l) l'.

Lemma same_moves_In l l' m : same_moves l l' = true -> (In m l <-> In m l').
Proof. intros [H H']%andb_prop. split; eauto using among_In, @forallb_In. Qed.

Definition retarget {S T} (f : S -> T) (l : list (action * S)) : list (action * T) :=
  map (fun m => (fst m, f (snd m))) l.

Lemma retarget_In {S T} (f : S -> T) l a u :
  In (a, u) (retarget f l) <-> exists t, In (a, t) l /\ f t = u.
Proof.
  unfold retarget. rewrite in_map_iff. split.
  - intros ([b t] & [= <- <-] & H). eauto.
  - intros (t & H & <-). exists (a, t). auto.
Qed.

Definition restart (g : graph) (s : N) : graph :=
  {| initial := s; accepting := accepting g; transitions := transitions g |}.

Definition rename_graph (names : list (action * action)) (g : graph) : graph :=
  {| initial := initial g;
     accepting := accepting g;
     transitions := map (fun '(s, a, t) => (s, renamed names a, t)) (transitions g) |}.

Lemma rename_graph_isomorphic names (g : graph) :
  isomorphic (rename names g) (rename_graph names g).
Proof.
  apply (@homomorphism_isomorphic (rename names g) (rename_graph names g) (fun _ => True) id); auto.
  repeat split; auto; simpl in *.
  - destruct H0 as (b & St & ->). apply in_map_iff. exists (s, b, t). auto.
  - intros a u ([[? b] ?] & [= -> <- ->] & St)%in_map_iff. eauto.
Qed.
