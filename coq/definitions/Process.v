(** Definitions: process graphs over any type of states, bisimilarity, isomorphism, minimality. *)

From Coq Require Export Bool NArith String List.
Export ListNotations.

Notation action := string (only parsing).

(** Spells a byte of a label that cannot stand between quotes. *)
Definition byte (code : N) : string := String (Ascii.ascii_of_N code) EmptyString.

Record process := {
  state : Type;
  start : state;
  step : state -> action -> state -> Prop;
  accepts : state -> Prop
}.

(** The same process, started elsewhere. *)
Definition from (g : process) (s : state g) : process :=
  {| start := s; step := step g; accepts := accepts g |}.

(** Any number of steps of [r]. *)
Inductive path {S : Type} (r : S -> S -> Prop) : S -> S -> Prop :=
| path_nil s : path r s s
| path_cons s t u : r s t -> path r t u -> path r s u.

(** An infinite path of [r] starts at [s]: it lies in a set in which one can always go on. *)
Definition endless {S : Type} (r : S -> S -> Prop) (s : S) : Prop :=
  exists D : S -> Prop, D s /\ forall t, D t -> exists u, r t u /\ D u.

Definition reachable (g : process) : state g -> Prop :=
  path (fun s t => exists a, step g s a t) (start g).

Definition converse {S T : Type} (R : S -> T -> Prop) : T -> S -> Prop := fun t s => R s t.

Definition simulation (g h : process) (R : state g -> state h -> Prop) : Prop :=
  forall s t, R s t ->
    (accepts g s -> accepts h t) /\
    (forall a s', step g s a s' -> exists t', step h t a t' /\ R s' t').

Definition bisimulation (g h : process) (R : state g -> state h -> Prop) : Prop :=
  simulation g h R /\ simulation h g (converse R).

Definition bisimilar (g h : process) : Prop :=
  exists R, bisimulation g h R /\ R (start g) (start h).

Definition one_to_one {S T : Type} (R : S -> T -> Prop) : Prop :=
  forall s t s' t', R s t -> R s' t' -> (s = s' <-> t = t').

(** Such a relation is a bijection between the reachable states that keeps the start, acceptance
    and transitions. *)
Definition isomorphic (g h : process) : Prop :=
  exists R, bisimulation g h R /\ R (start g) (start h) /\ one_to_one R.

(** A bisimulation that is a function from the states of [g] to those of [h]. *)
Definition functionally_bisimilar (g h : process) : Prop :=
  exists R, bisimulation g h R /\ R (start g) (start h) /\ forall s t t', R s t -> R s t' -> t = t'.

(** No two states are equivalent. *)
Definition minimal (equivalent : process -> process -> Prop) (g : process) : Prop :=
  forall s t, reachable g s -> reachable g t -> equivalent (from g s) (from g t) -> s = t.

Fixpoint renamed (names : list (action * action)) (a : action) : action :=
  match names with
  | [] => a
  | (old, new) :: others => if String.eqb a old then new else renamed others a
  end.

(** Gives actions new names. Hiding an action renames it to "tau". *)
Definition rename (names : list (action * action)) (g : process) : process :=
  {| start := start g;
     step := fun s b t => exists a, step g s a t /\ b = renamed names a;
     accepts := accepts g |}.
