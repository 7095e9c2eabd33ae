(** Proofs, for users: derivability is a congruence, and an equation between actions is a law. *)

From Bisimcert Require Export Milner ProcessLaws.
Local Open Scope expression_scope.

#[global] Instance derivable_equivalence S : Equivalence (derivable S) :=
  Build_Equivalence _ (by_refl S) (by_sym S) (by_trans S).

#[global] Instance sum_congruence S : Proper (derivable S ==> derivable S ==> derivable S) Sum.
Proof. repeat intro. apply in_sum; assumption. Qed.

#[global] Instance product_congruence S :
  Proper (derivable S ==> derivable S ==> derivable S) Product.
Proof. repeat intro. apply in_product; assumption. Qed.

#[global] Instance star_congruence S : Proper (derivable S ==> derivable S) Star.
Proof. repeat intro. apply in_star; assumption. Qed.

Fixpoint substitute (value : action -> expression) (e : expression) : expression :=
  match e with
  | Zero => Zero
  | One => One
  | Act a => value a
  | e + f => substitute value e + substitute value f
  | e · f => substitute value e · substitute value f
  | Star e => Star (substitute value e)
  end.

Lemma substitute_terminates value e :
  (forall a, terminates (value a) = false) -> terminates (substitute value e) = terminates e.
Proof. intros G. induction e; simpl; auto; congruence. Qed.

(** The fixed-point rule needs values that do not terminate at once, as actions do not. [MilUsp] is
    left out: its systems of equations must begin with actions. *)
Theorem substitution {S e f} value : derivable S e f ->
  S = MilMinus \/ S <> MilUsp /\ (forall a, terminates (value a) = false) ->
  derivable S (substitute value e) (substitute value f).
Proof.
  intros D G. induction D as [e f L|e f E L| | | | | | |e f g N T|]; simpl.
  - apply by_law. destruct L; constructor.
  - apply (by_language_law _ _ _ E). destruct L; constructor.
  - apply by_refl.
  - apply by_sym; assumption.
  - eapply by_trans; eassumption.
  - apply in_sum; assumption.
  - apply in_product; assumption.
  - apply in_star; assumption.
  - destruct G as [|[_ G]]; [contradiction|]. apply by_rsp; trivial.
    rewrite substitute_terminates; assumption.
  - destruct G as [|[]]; congruence.
Qed.
