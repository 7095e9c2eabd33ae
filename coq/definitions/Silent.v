(** Definitions: the bisimilarities that abstract from silent steps. Acceptance counts as a visible
    move. *)

From Bisimcert Require Export Process.

Definition tau : action := "tau"%string.

Definition silent (g : process) (s t : state g) : Prop := step g s tau t.

(** Van Glabbeek and Weijland, "Branching time and abstraction in bisimulation semantics". *)
Definition branching_simulation (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t, R s t ->
    (accepts g s -> exists t1, path (silent h) t t1 /\ R s t1 /\ accepts h t1) /\
    (forall a s', step g s a s' ->
       a = tau /\ R s' t \/
       exists t1 t2, path (silent h) t t1 /\ R s t1 /\ step h t1 a t2 /\ R s' t2).

Definition branching_bisimilar (g h : process) : Prop :=
  exists R, branching_simulation g h R /\ branching_simulation h g (converse R) /\
            R (start g) (start h).

(** If one of two related states diverges among states that are related to the other, so does the
    other. *)
Definition keeps_divergence (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t, R s t ->
    endless (fun x y => silent g x y /\ R y t) s -> endless (fun x y => silent h x y /\ R s y) t.

Definition dp_branching_bisimilar (g h : process) : Prop :=
  exists R, branching_simulation g h R /\ branching_simulation h g (converse R) /\
            keeps_divergence g h R /\ keeps_divergence h g (converse R) /\
            R (start g) (start h).

Definition weak_step (g : process) (s : state g) (a : action) (t : state g) : Prop :=
  a = tau /\ path (silent g) s t \/
  exists s1 s2, path (silent g) s s1 /\ step g s1 a s2 /\ path (silent g) s2 t.

Definition weakly_accepts (g : process) (s : state g) : Prop :=
  exists t, path (silent g) s t /\ accepts g t.

Definition weak_simulation (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t, R s t ->
    (accepts g s -> weakly_accepts h t) /\
    (forall a s', step g s a s' -> exists t', weak_step h t a t' /\ R s' t').

Definition weakly_bisimilar (g h : process) : Prop :=
  exists R, weak_simulation g h R /\ weak_simulation h g (converse R) /\ R (start g) (start h).
