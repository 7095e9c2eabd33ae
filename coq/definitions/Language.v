(** Definitions: the words that lead a process to acceptance. *)

From Bisimcert Require Export Process.

Inductive spells (g : process) : state g -> list action -> Prop :=
| spells_nil s : accepts g s -> spells g s []
| spells_cons s a t w : step g s a t -> spells g t w -> spells g s (a :: w).

(** Here "tau" is a letter like any other, as it is in Salomaa's system. *)
Definition same_words (g h : process) : Prop :=
  forall w, spells g (start g) w <-> spells h (start h) w.

(** Here it is left out. *)
Definition language (g : process) (w : list action) : Prop :=
  exists v, spells g (start g) v /\ filter (fun a => negb (String.eqb a "tau")) v = w.

Definition language_equivalent (g h : process) : Prop :=
  forall w, language g w <-> language h w.
