(** Proofs: a checker that an expression is under-star-1-free. *)

From Bisimcert Require Import Expression Table Terms.

Record class := { is_free : bool; is_factors : bool; is_under_star_free : bool }.

Definition classes : list row -> N -> class :=
  tabulate (Build_class false false false) (fun v _ r =>
    match r with
    | RZero | RAct _ => Build_class true true true
    | ROne => Build_class false false true
    | RSum i j =>
        let free := is_free (v i) && is_free (v j) in
        Build_class free free (is_under_star_free (v i) && is_under_star_free (v j))
    | RProduct i j =>
        Build_class (is_factors (v i) && is_free (v j)) (is_factors (v i) && is_factors (v j))
                    (is_under_star_free (v i) && is_under_star_free (v j))
    | RStar i => Build_class false (is_free (v i)) (is_free (v i))
    end).

Definition belongs (c : class) (e : expression) : Prop :=
  (is_free c = true -> one_free e) /\ (is_factors c = true -> factors e) /\
  (is_under_star_free c = true -> under_star_one_free e).

Lemma classes_term rows i : belongs (classes rows i) (term rows i).
Proof.
  rewrite term_evaluate. apply (tabulate_related belongs); [easy|]. intros v w _ r H.
  pose proof (fun j => proj1 (H j)). pose proof (fun j => proj1 (proj2 (H j))).
  pose proof (fun j => proj2 (proj2 (H j))).
  destruct r; repeat split; simpl in *; try discriminate; intros; split_checks;
    auto using one_free, factors.
Qed.

Definition check (seek : terms -> option N) (rows : list row) : bool :=
  let T := load rows in ordered T && given (seek T) (fun i => is_under_star_free (classes rows i)).

Theorem in_class {seek e} (F : finds seek e) rows : check seek rows = true -> under_star_one_free e.
Proof.
  intros [D%load_describes (i & E & H)%given_true]%andb_prop.
  rewrite <- (F _ _ D _ E). apply classes_term, H.
Qed.
