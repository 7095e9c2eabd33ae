(** Definitions: a finite process graph, given by the list of its transitions. *)

From Bisimcert Require Export Process.

Record graph := {
  initial : N;
  accepting : list N;
  transitions : list (N * action * N)
}.

Definition process_of (g : graph) : process :=
  {| start := initial g;
     step := fun s a t => In (s, a, t) (transitions g);
     accepts := fun s => In s (accepting g) |}.

Coercion process_of : graph >-> process.
