(** Definitions: the calculus HOP and its normal bisimilarities, after Lenglet, Schmitt and Stefani,
    Normal Bisimulations in Calculi with Passivation. *)

From Bisimcert Require Export Process.

(** Numbered names are never written in a term, so there are always fresh ones. *)
Inductive name := Named (text : string) | Numbered (n : N).

Inductive prefix := Tau | Name (m : name) | Coname (m : name).

(** [Var i] is bound by the input that has [i] other inputs between it and the variable. *)
Inductive hop :=
| Nil
| Var (i : nat)
| Act (a : prefix) (p : hop)
| Input (a : name) (p : hop)
| Output (a : name) (message p : hop)
| Locality (a : name) (p : hop)
| Bang (p : hop)
| Par (p q : hop)
| Sum (p q : hop).

Fixpoint names (p : hop) : list name :=
  match p with
  | Nil | Var _ => []
  | Act Tau p | Bang p => names p
  | Act (Name a) p | Act (Coname a) p | Input a p | Locality a p => a :: names p
  | Output a p q => a :: names p ++ names q
  | Par p q | Sum p q => names p ++ names q
  end.

(** Puts the closed process [r] for the variable [i]. *)
Fixpoint substitute (i : nat) (r p : hop) : hop :=
  match p with
  | Nil => Nil
  | Var j => if Nat.eqb j i then r else Var j
  | Act a p => Act a (substitute i r p)
  | Input a p => Input a (substitute (S i) r p)
  | Output a p q => Output a (substitute i r p) (substitute i r q)
  | Locality a p => Locality a (substitute i r p)
  | Bang p => Bang (substitute i r p)
  | Par p q => Par (substitute i r p) (substitute i r q)
  | Sum p q => Sum (substitute i r p) (substitute i r q)
  end.

(** * Transitions

    The paper's step to an abstraction [F] is a step [Receive a r] to [F] applied to [r], for each
    [r]. Its step to the concretion of [r] and [p] is the step [Send a r] to [p]. *)

Inductive label := Do (a : prefix) | Receive (a : name) (r : hop) | Send (a : name) (r : hop).

Inductive dual : label -> label -> Prop :=
| dual_name m : dual (Do (Name m)) (Do (Coname m))
| dual_coname m : dual (Do (Coname m)) (Do (Name m))
| dual_receive a r : dual (Receive a r) (Send a r)
| dual_send a r : dual (Send a r) (Receive a r).

Inductive transition : hop -> label -> hop -> Prop :=
| by_prefix a p : transition (Act a p) (Do a) p
| by_input a p r : transition (Input a p) (Receive a r) (substitute 0 r p)
| by_output a r p : transition (Output a r p) (Send a r) p
| by_passivation a p : transition (Locality a p) (Send a p) Nil
| by_locality a p l p' : transition p l p' -> transition (Locality a p) l (Locality a p')
| by_replication p l p' : transition (Par p (Bang p)) l p' -> transition (Bang p) l p'
| by_par_left p q l p' : transition p l p' -> transition (Par p q) l (Par p' q)
| by_par_right p q l q' : transition q l q' -> transition (Par p q) l (Par p q')
| by_communication p q l k p' q' :
    transition p l p' -> transition q k q' -> dual l k -> transition (Par p q) (Do Tau) (Par p' q')
| by_sum_left p q l p' : transition p l p' -> transition (Sum p q) l p'
| by_sum_right p q l q' : transition q l q' -> transition (Sum p q) l q'.

(** * Normal bisimilarity: Definitions 6 and 7 *)

Inductive strength := Strongly | Weakly.

Definition silent_steps : hop -> hop -> Prop := path (fun p => transition p (Do Tau)).

Definition answer (s : strength) (q : hop) (l : label) (q' : hop) : Prop :=
  match s with
  | Strongly => transition q l q'
  | Weakly =>
      l = Do Tau /\ silent_steps q q' \/
      exists q1 q2, silent_steps q q1 /\ transition q1 l q2 /\ silent_steps q2 q'
  end.

Definition trigger (m n : name) : hop := Act (Name m) (Act (Name n) Nil).

Definition fresh (m n : name) (p q : hop) : Prop :=
  m <> n /\ ~ In m (names p ++ names q) /\ ~ In n (names p ++ names q).

Definition normal_bisimulation (s : strength) (R : hop -> hop -> Prop) : Prop :=
  forall p q, R p q ->
    R q p /\
    forall l p', transition p l p' ->
      match l with
      | Do _ => exists q', answer s q l q' /\ R p' q'
      | Receive _ r =>
          forall m n, fresh m n p q -> r = trigger m n -> exists q', answer s q l q' /\ R p' q'
      | Send a r => exists r' q', answer s q (Send a r') q' /\ R r r' /\ R p' q'
      end.

Definition normal_bisimilar (s : strength) (p q : hop) : Prop :=
  exists R, normal_bisimulation s R /\ R p q.

(** * Terms as they are written. Variables are told apart by numbers. *)

Inductive unary :=
| Silent | Prefixed (m : string) | Coprefixed (m : string)
| Receiving (a : string) (x : N) | Located (a : string) | Replicated.

Inductive binary := Sending (a : string) | Parallel | Choice.

Inductive term := Inert | Use (x : N) | Op1 (o : unary) (t : term) | Op2 (o : binary) (t u : term).

(** A free variable stands for a trigger of its own. So [normal_bisimilar] on open terms is the open
    extension of bisimilarity, by Theorem 6 of the paper. *)
Fixpoint variable (x : N) (i : nat) (bound : list N) : hop :=
  match bound with
  | [] => trigger (Numbered (2 * x)) (Numbered (2 * x + 1))
  | y :: bound => if N.eqb x y then Var i else variable x (S i) bound
  end.

Fixpoint nameless (bound : list N) (t : term) : hop :=
  match t with
  | Inert => Nil
  | Use x => variable x 0 bound
  | Op1 Silent t => Act Tau (nameless bound t)
  | Op1 (Prefixed m) t => Act (Name (Named m)) (nameless bound t)
  | Op1 (Coprefixed m) t => Act (Coname (Named m)) (nameless bound t)
  | Op1 (Receiving a x) t => Input (Named a) (nameless (x :: bound) t)
  | Op1 (Located a) t => Locality (Named a) (nameless bound t)
  | Op1 Replicated t => Bang (nameless bound t)
  | Op2 (Sending a) t u => Output (Named a) (nameless bound t) (nameless bound u)
  | Op2 Parallel t u => Par (nameless bound t) (nameless bound u)
  | Op2 Choice t u => Sum (nameless bound t) (nameless bound u)
  end.

Coercion hop_of (t : term) : hop := nameless [] t.
