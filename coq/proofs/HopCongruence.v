(** Proofs: the structural congruence of HOP, with three more laws of replication, and its normal
    form. *)

From Coq Require Export Setoid Morphisms.
From Coq Require Import Ascii PeanoNat.
From Bisimcert Require Export Hop.

Reserved Infix "==" (at level 70).

Inductive congruent : hop -> hop -> Prop :=
| same p : p == p
| turned p q : p == q -> q == p
| chained p q r : p == q -> q == r -> p == r
| in_act a p q : p == q -> Act a p == Act a q
| in_input a p q : p == q -> Input a p == Input a q
| in_output a p q p' q' : p == q -> p' == q' -> Output a p p' == Output a q q'
| in_locality a p q : p == q -> Locality a p == Locality a q
| in_bang p q : p == q -> Bang p == Bang q
| in_par p q p' q' : p == q -> p' == q' -> Par p p' == Par q q'
| in_sum p q p' q' : p == q -> p' == q' -> Sum p p' == Sum q q'
| par_assoc p q r : Par (Par p q) r == Par p (Par q r)
| par_comm p q : Par p q == Par q p
| par_nil p : Par Nil p == p
| sum_assoc p q r : Sum (Sum p q) r == Sum p (Sum q r)
| sum_comm p q : Sum p q == Sum q p
| sum_nil p : Sum Nil p == p
| bang_copy p : Par p (Bang p) == Bang p
| bang_nil : Bang Nil == Nil
| bang_bang p : Bang (Bang p) == Bang p
| bang_par p q : Bang (Par p q) == Par (Bang p) (Bang q)
where "p == q" := (congruent p q).

#[export] Instance congruent_equivalence : Equivalence congruent.
Proof. split; [exact same | exact turned | exact chained]. Qed.
#[export] Instance act_proper a : Proper (congruent ==> congruent) (Act a).
Proof. exact (in_act a). Qed.
#[export] Instance input_proper a : Proper (congruent ==> congruent) (Input a).
Proof. exact (in_input a). Qed.
#[export] Instance output_proper a : Proper (congruent ==> congruent ==> congruent) (Output a).
Proof. repeat intro. now apply in_output. Qed.
#[export] Instance locality_proper a : Proper (congruent ==> congruent) (Locality a).
Proof. exact (in_locality a). Qed.
#[export] Instance bang_proper : Proper (congruent ==> congruent) Bang.
Proof. exact in_bang. Qed.
#[export] Instance par_proper : Proper (congruent ==> congruent ==> congruent) Par.
Proof. repeat intro. now apply in_par. Qed.
#[export] Instance sum_proper : Proper (congruent ==> congruent ==> congruent) Sum.
Proof. repeat intro. now apply in_sum. Qed.

(** For a map that commutes with every operator. *)
Ltac by_laws := simpl; solve [constructor; auto | symmetry; auto | etransitivity; eauto].

#[export] Instance substitute_proper i :
  Proper (congruent ==> congruent ==> congruent) (substitute i).
Proof.
  intros r r' Hr p q H. transitivity (substitute i r q).
  - revert i. induction H; intro; by_laws.
  - clear H. revert i. induction q; intro k; simpl; try destruct (Nat.eqb _ _); trivial;
      solve [constructor; auto].
Qed.

Lemma congruent_names p q : p == q -> forall x, In x (names p) <-> In x (names q).
Proof.
  induction 1; intro x; try destruct a; simpl; rewrite ?in_app_iff;
    repeat match goal with H : forall _, _ |- _ => specialize (H x) end; tauto.
Qed.

(** * Equality, and codes to sort and to look up by. No proof needs the codes to be distinct. *)

Definition name_eq_dec (a b : name) : {a = b} + {a <> b}.
Proof. decide equality; [apply string_dec | apply N.eq_dec]. Defined.

Definition prefix_eq_dec (a b : prefix) : {a = b} + {a <> b}.
Proof. decide equality; apply name_eq_dec. Defined.

Definition hop_eq_dec (p q : hop) : {p = q} + {p <> q}.
Proof. decide equality; auto using name_eq_dec, prefix_eq_dec, Nat.eq_dec. Defined.

Fixpoint positive_code (p rest : positive) : positive :=
  match p with
  | xH => rest~0
  | xO p => (positive_code p rest)~0~1
  | xI p => (positive_code p rest)~1~1
  end%positive.

Definition number_code (n : N) : positive -> positive := positive_code (N.succ_pos n).

Fixpoint string_code (text : string) (rest : positive) : positive :=
  match text with
  | EmptyString => xO rest
  | String (Ascii a b c d e f g h) text =>
      xI (fold_right (fun bit : bool => if bit then xI else xO) (string_code text rest)
                     [a; b; c; d; e; f; g; h])
  end.

Definition name_code (a : name) (rest : positive) : positive :=
  match a with Named text => xO (string_code text rest) | Numbered n => xI (number_code n rest) end.

Fixpoint hop_code (p : hop) (rest : positive) : positive :=
  match p with
  | Nil => number_code 0 rest
  | Act (Name m) p => number_code 1 (name_code m (hop_code p rest))
  | Par p q => number_code 2 (hop_code p (hop_code q rest))
  | Act (Coname m) p => number_code 3 (name_code m (hop_code p rest))
  | Act Tau p => number_code 4 (hop_code p rest)
  | Input a p => number_code 5 (name_code a (hop_code p rest))
  | Locality a p => number_code 6 (name_code a (hop_code p rest))
  | Output a p q => number_code 7 (name_code a (hop_code p (hop_code q rest)))
  | Var i => number_code 8 (number_code (N.of_nat i) rest)
  | Bang p => number_code 9 (hop_code p rest)
  | Sum p q => number_code 10 (hop_code p (hop_code q rest))
  end.

Definition code (p : hop) : N := Npos (hop_code p xH).

(** * The normal form *)

Fixpoint sorted_in (p : hop) (l : list hop) : list hop :=
  match l with
  | q :: rest => if N.leb (code p) (code q) then p :: l else q :: sorted_in p rest
  | [] => [p]
  end.

Fixpoint join (op : hop -> hop -> hop) (l : list hop) : hop :=
  match l with [] => Nil | [p] => p | p :: l => op p (join op l) end.

Fixpoint components (p : hop) : list hop :=
  match p with Nil => [] | Par p q => components p ++ components q | _ => [p] end.

Fixpoint summands (p : hop) : list hop :=
  match p with Nil => [] | Sum p q => summands p ++ summands q | _ => [p] end.

Definition replicate (p : hop) : hop := match p with Bang _ => p | _ => Bang p end.

(** Adds a component. A replication absorbs its copies, and itself. *)
Definition absorb (p : hop) (l : list hop) : list hop :=
  if in_dec hop_eq_dec (replicate p) l then l
  else sorted_in p match p with Bang q => remove hop_eq_dec q l | _ => l end.

Definition compose (l : list hop) : hop := join Par (fold_right absorb [] l).

Fixpoint normal (p : hop) : hop :=
  match p with
  | Nil | Var _ => p
  | Act a p => Act a (normal p)
  | Input a p => Input a (normal p)
  | Output a p q => Output a (normal p) (normal q)
  | Locality a p => Locality a (normal p)
  | Bang p => compose (map replicate (components (normal p)))
  | Par p q => compose (components (normal p) ++ components (normal q))
  | Sum p q => join Sum (fold_right sorted_in [] (summands (normal p) ++ summands (normal q)))
  end.

Section Monoid.
  Context (op : hop -> hop -> hop) `{Proper _ (congruent ==> congruent ==> congruent) op}.
  Hypothesis assoc : forall p q r, op (op p q) r == op p (op q r).
  Hypothesis comm : forall p q, op p q == op q p.
  Hypothesis unit : forall p, op Nil p == p.

  Lemma join_cons p l : join op (p :: l) == op p (join op l).
  Proof. destruct l; simpl; [now rewrite comm, unit | reflexivity]. Qed.

  Lemma join_app l k : join op (l ++ k) == op (join op l) (join op k).
  Proof.
    induction l; [simpl; now rewrite unit|].
    now rewrite <- app_comm_cons, !join_cons, IHl, assoc.
  Qed.

  Lemma join_sorted_in p l : join op (sorted_in p l) == op p (join op l).
  Proof.
    induction l as [|q l IH]; [apply join_cons|]. cbn [sorted_in].
    destruct (N.leb _ _); [apply join_cons|].
    now rewrite !join_cons, IH, <- !assoc, (comm p q).
  Qed.
End Monoid.

Definition par_cons := join_cons Par par_comm par_nil.
Definition par_app := join_app Par par_assoc par_comm par_nil.

Lemma components_congruent p : join Par (components p) == p.
Proof. induction p; try reflexivity. simpl. now rewrite par_app, IHp1, IHp2. Qed.

Lemma summands_congruent p : join Sum (summands p) == p.
Proof.
  induction p; try reflexivity. simpl.
  now rewrite (join_app Sum sum_assoc sum_comm sum_nil), IHp1, IHp2.
Qed.

Lemma replicate_congruent p : replicate p == Bang p.
Proof. destruct p; try reflexivity. symmetry. apply bang_bang. Qed.

Lemma par_swap p q r : Par p (Par q r) == Par q (Par p r).
Proof. now rewrite <- !par_assoc, (par_comm p q). Qed.

Lemma absorb_congruent p l : join Par (absorb p l) == Par p (join Par l).
Proof.
  unfold absorb. destruct (in_dec _ _ l) as [H|_].
  - induction l as [|q l IH]; [easy|]. rewrite par_cons. destruct H as [->|H].
    + now rewrite <- par_assoc, replicate_congruent, bang_copy.
    + now rewrite par_swap, <- IH.
  - rewrite (join_sorted_in Par par_assoc par_comm par_nil). destruct p; try reflexivity.
    induction l as [|q l IH]; [reflexivity|]. cbn [remove]. rewrite par_cons.
    destruct (hop_eq_dec p q) as [<-|].
    + now rewrite IH, <- par_assoc, (par_comm _ p), bang_copy.
    + now rewrite par_cons, par_swap, IH, par_swap.
Qed.

Lemma compose_congruent l : compose l == join Par l.
Proof.
  unfold compose. induction l; [reflexivity|]. cbn [fold_right].
  now rewrite absorb_congruent, IHl, par_cons.
Qed.

Theorem normal_congruent p : normal p == p.
Proof.
  induction p; cbn [normal]; try solve [constructor; assumption].
  - rewrite compose_congruent. transitivity (Bang (join Par (components (normal p)))).
    + induction (components (normal p)) as [|q l IH]; [symmetry; apply bang_nil|].
      cbn [map]. now rewrite !par_cons, bang_par, IH, replicate_congruent.
    + now rewrite components_congruent, IHp.
  - now rewrite compose_congruent, par_app, !components_congruent, IHp1, IHp2.
  - transitivity (join Sum (summands (normal p1) ++ summands (normal p2))).
    + induction (_ ++ _) as [|q l IH]; [reflexivity|]. cbn [fold_right].
      now rewrite (join_sorted_in Sum sum_assoc sum_comm sum_nil), IH, (join_cons Sum sum_comm sum_nil).
    + now rewrite (join_app Sum sum_assoc sum_comm sum_nil), !summands_congruent, IHp1, IHp2.
Qed.

(** * A tactic for equations between compositions and replications of unknown processes *)

Fixpoint instance (values : list hop) (p : hop) : hop :=
  match p with
  | Var i => nth i values Nil
  | Bang p => Bang (instance values p)
  | Par p q => Par (instance values p) (instance values q)
  | Sum p q => Sum (instance values p) (instance values q)
  | _ => Nil
  end.

Lemma by_normal_form values p q : normal p = normal q -> instance values p == instance values q.
Proof.
  intro E. assert (H : p == q) by now rewrite <- (normal_congruent p), E, normal_congruent.
  clear E. induction H; by_laws.
Qed.

Ltac unknowns p found :=
  lazymatch p with
  | Nil => found
  | Bang ?p => unknowns p found
  | Par ?p ?q => let found := unknowns p found in unknowns q found
  | _ => constr:(p :: found)
  end.

Ltac pattern_of p values :=
  let rec place l := lazymatch l with p :: _ => O | _ :: ?l => let i := place l in constr:(S i) end in
  lazymatch p with
  | Nil => Nil
  | Bang ?p => let p := pattern_of p values in constr:(Bang p)
  | Par ?p ?q => let p := pattern_of p values in let q := pattern_of q values in constr:(Par p q)
  | _ => let i := place values in constr:(Var i)
  end.

Ltac rearrange :=
  lazymatch goal with
  | |- ?p == ?q =>
      let values := unknowns (Par p q) (@nil hop) in
      let p := pattern_of p values in
      let q := pattern_of q values in
      apply (by_normal_form values p q); vm_compute; reflexivity
  end.
