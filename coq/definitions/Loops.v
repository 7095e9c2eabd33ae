(** Definitions: loop existence and elimination (LEE) and its witnesses, after Grabmayer and
    Fokkink, "A complete proof system for 1-free regular expressions modulo bisimilarity". *)

From Bisimcert Require Export Graph.
Local Open Scope N_scope.

Section Loops.
  Variable g : process.

  (** A set of transitions. *)
  Definition steps := state g -> action -> state g -> Prop.

  Definition edge (r : steps) (s t : state g) : Prop := exists a, r s a t.

  Definition reachable_steps : steps := fun s a t => reachable g s /\ step g s a t.

  (** What follows some [entry] transitions of [v], by [body] transitions, until [v] is reached. *)
  Inductive inside v (entry : action -> state g -> Prop) (body : steps) : state g -> Prop :=
  | entered a w : entry a w -> w <> v -> inside v entry body w
  | continued w x : inside v entry body w -> edge body w x -> x <> v -> inside v entry body x.

  (** Some path returns to [v], no state but [v] accepts, and no infinite path avoids [v]. *)
  Definition loop (v : state g) (entry : action -> state g -> Prop) (body : steps) : Prop :=
    ((exists a, entry a v) \/ exists w, inside v entry body w /\ edge body w v) /\
    forall w, inside v entry body w ->
      ~ accepts g w /\ ~ endless (fun x y => edge body x y /\ y <> v) w.

  (** Removing the entries of loops, one loop after another, leaves no infinite path from the start.
      What becomes unreachable is not pruned, since it has no bearing on that. *)
  Inductive eliminable (r : steps) : Prop :=
  | no_infinite_path : ~ endless (edge r) (start g) -> eliminable r
  | eliminate v (entry : action -> state g -> Prop) :
      (forall a t, entry a t -> r v a t) -> loop v entry r ->
      eliminable (fun s a t => r s a t /\ ~ (s = v /\ entry a t)) -> eliminable r.

  Definition LEE : Prop := eliminable reachable_steps.

  (** Each reachable transition has one level. Level 0 is the body, and the others are entries. *)
  Definition labelling (level : N -> steps) : Prop :=
    (forall s a t, reachable_steps s a t <-> exists n, level n s a t) /\
    (forall m n s a t, level m s a t -> level n s a t -> m = n).

  (** The body has no infinite path. A state's entries of level [n], followed by transitions of the
      levels [follow n], form a loop, and what leaves a state inside it has a level [allowed n]. *)
  Definition witness_with (follow allowed : N -> N -> Prop) (level : N -> steps) : Prop :=
    labelling level /\
    (forall s, ~ endless (edge (level 0)) s) /\
    forall n v t, 0 < n -> edge (level n) v t ->
      let body s a t := exists m, follow n m /\ level m s a t in
      loop v (level n v) body /\
      forall w m x, inside v (level n v) body w -> edge (level m) w x -> allowed n m.

  Definition witness := witness_with (fun n m => m = 0 \/ n < m) (fun n m => m <> n).

  Definition layered_witness := witness_with (fun _ m => m = 0) (fun n m => m < n).

  Definition has_layered_witness : Prop := exists level, layered_witness level.
End Loops.

(** Gives the transitions of a graph these levels, in the order in which they are listed. *)
Definition with_levels (g : graph) (levels : list N) : N -> steps g :=
  fun n s a t => In ((s, a, t), n) (combine (transitions g) levels).
