(** Proofs: a table of equations between normal forms, closed under symmetry and transitivity. *)

From Coq Require Export Setoid Morphisms.
From Bisimcert Require Export Process Table.

Section Equated.
  Context {T : Type} (same : forall x y : T, {x = y} + {x <> y}) (normal : T -> T).

  (** Terms, each with the one that stands for its class. *)
  Definition classes := list (T * T).

  Definition class (table : classes) (x : T) : T :=
    let x := normal x in
    match find (fun row => if same (fst row) x then true else false) table with
    | Some row => snd row
    | None => x
    end.

  Definition equated (table : classes) (x y : T) : bool :=
    if same (class table x) (class table y) then true else false.

  Definition merge (table : classes) (both : T * T) : classes :=
    let (old, new) := (class table (fst both), class table (snd both)) in
    (old, new) :: map (fun row => if same (snd row) old then (fst row, new) else row) table.

  (** The pairs, and then what [rule] concludes from each row. *)
  Definition conclusions {Row} (rule : classes -> Row -> option (T * T)) pairs rows : classes :=
    let add table row := match rule table row with Some both => merge table both | None => table end in
    fold_left add rows (fold_left merge pairs []).

  Context (E : T -> T -> Prop) `{Equivalence T E} (normal_equal : forall x, E (normal x) x).

  Definition sound (table : classes) : Prop := forall row, In row table -> E (fst row) (snd row).

  Lemma class_sound table x : sound table -> E (class table x) x.
  Proof.
    intro S. unfold class. destruct (find _ _) as [row|] eqn:F; trivial.
    apply find_some in F as [I%S F]. destruct (same _ _) as [K|]; [|easy]. now rewrite <- I, K.
  Qed.

  Lemma equated_sound table x y : sound table -> equated table x y = true -> E x y.
  Proof.
    intro S. unfold equated. destruct (same _ _) as [K|]; [intros _|easy].
    now rewrite <- (class_sound _ x S), K, class_sound.
  Qed.

  Lemma merge_sound table both : sound table -> E (fst both) (snd both) -> sound (merge table both).
  Proof.
    intros S K. rewrite <- (class_sound _ (fst both) S), <- (class_sound _ (snd both) S) in K.
    intros row [<-|(old & <- & I%S)%in_map_iff]; trivial.
    destruct (same _ _) as [J|]; trivial. simpl. now rewrite I, J.
  Qed.

  Theorem conclusions_sound {Row} rule pairs (rows : list Row) :
    (forall both, In both pairs -> E (fst both) (snd both)) ->
    (forall table row x y,
       (forall x y, equated table x y = true -> E x y) -> rule table row = Some (x, y) -> E x y) ->
    forall x y, equated (conclusions rule pairs rows) x y = true -> E x y.
  Proof.
    intros Pairs Rule x y. apply equated_sound. unfold conclusions.
    induction rows as [|row rows IH] using rev_ind; [simpl | rewrite fold_left_app; simpl].
    - induction pairs as [|both pairs IH] using rev_ind; [easy|]. rewrite fold_left_app.
      apply merge_sound; auto using in_or_app, in_eq.
    - destruct (rule _ row) as [[u v]|] eqn:R; trivial. apply merge_sound; trivial.
      eapply Rule, R. eauto using equated_sound.
  Qed.
End Equated.
