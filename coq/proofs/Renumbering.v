(** Proofs: a graph with a file's own numbers is isomorphic to one that is numbered from 0. *)

From Bisimcert Require Import Graph Table ProcessFacts GraphFacts StrongCheck.
Local Open Scope N_scope.

(** [numbers] lists a state of [g] for each of [h]. Nothing here counts up to those of [g]. *)
Definition renumbers (g h : graph) (numbers : list N) : bool :=
  let f := lookup 0 numbers in
  let H := index h in
  let next := successors g in
  let stops := member (accepting g) in
  (f (initial h) =? initial g) &&
  forallb (fun s => Bool.eqb (final H s) (stops (f s)) &&
                    same_moves (retarget f (moves H s)) (next (f s))) (states H) &&
  injective f (states H).

Theorem listed (g h : graph) numbers : renumbers g h numbers = true -> isomorphic g h.
Proof. intros H. exact (isomorphic_sym (image_isomorphic h g numbers H)). Qed.

Theorem renamed names (g h : graph) numbers :
  renumbers (rename_graph names g) h numbers = true -> isomorphic (rename names g) h.
Proof. intros H%listed. exact (isomorphic_trans (rename_graph_isomorphic names g) H). Qed.
