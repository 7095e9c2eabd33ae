(** Proofs: what a letrec term comes to, once [let] and names are stepped through. *)

From Coq Require Import Bool.
From Bisimcert Require Import Letrec.

(** * Equality of syntax *)

Local Open Scope lazy_bool_scope.

Section Bindings.
  Variable same : term -> term -> bool.

  Fixpoint same_bindings (l l' : list (string * term)) : bool :=
    match l, l' with
    | [], [] => true
    | (x, t) :: l, (y, u) :: l' => String.eqb x y &&& same t u &&& same_bindings l l'
    | _, _ => false
    end.
End Bindings.

Fixpoint same_term (t u : term) {struct t} : bool :=
  match t, u with
  | Word x, Word y => String.eqb x y
  | Lambda x t, Lambda y u => String.eqb x y &&& same_term t u
  | Apply t t', Apply u u' => same_term t u &&& same_term t' u'
  | Letrec l t, Letrec l' u => same_bindings same_term l l' &&& same_term t u
  | _, _ => false
  end.

Fixpoint same_environment (e e' : environment) : bool :=
  match e, e' with
  | Outside, Outside => true
  | InLambda x n e, InLambda y m e' => (n =? m)%N &&& String.eqb x y &&& same_environment e e'
  | InLetrec l e, InLetrec l' e' => same_bindings same_term l l' &&& same_environment e e'
  | _, _ => false
  end.

Local Ltac split_tests :=
  repeat match goal with
  | H : _ &&& _ = true |- _ => apply andb_prop in H; destruct H
  | H : String.eqb _ _ = true |- _ => apply String.eqb_eq in H
  | H : (_ =? _)%N = true |- _ => apply N.eqb_eq in H
  end.

Lemma same_bindings_eq l : Forall (fun b => forall u, same_term (snd b) u = true -> snd b = u) l ->
  forall l', same_bindings same_term l l' = true -> l = l'.
Proof.
  induction 1 as [|[x t] l Head _ IH]; intros [|[y u] l'] E; try easy.
  simpl in *. split_tests. f_equal; [f_equal|]; auto.
Qed.

Lemma same_term_eq : forall t u, same_term t u = true -> t = u.
Proof.
  fix recur 1. intros [x|x t|t t'|l t] [] E; try discriminate; simpl in E; split_tests;
    f_equal; auto. apply same_bindings_eq; [clear - recur|assumption].
  induction l as [|[x u] l IH]; constructor; [apply (recur u)|exact IH].
Qed.

Lemma same_environment_eq e : forall e', same_environment e e' = true -> e = e'.
Proof.
  induction e; intros [] E; try easy; simpl in E; split_tests; f_equal; auto.
  apply same_bindings_eq; [apply Forall_forall|]; auto using same_term_eq.
Qed.

Definition symbol_eq_dec : forall s s' : symbol, {s = s'} + {s <> s'}.
Proof. decide equality; [apply N.eq_dec | apply string_dec]. Defined.

Definition closure : Type := environment * term.

Definition same_closure (c c' : closure) : bool :=
  same_term (snd c) (snd c') &&& same_environment (fst c) (fst c').

Lemma among_closures c cs : existsb (same_closure c) cs = true -> In c cs.
Proof.
  intros ([e t] & I & [T%same_term_eq E%same_environment_eq]%andb_prop)%existsb_exists.
  destruct c. simpl in *. congruence.
Qed.

(** * Stepping through [let] and names *)

Inductive head : Type :=
| Hole
| Leaf (s : symbol)
| Binder (e : environment) (x : string) (t : term)
| Fork (e : environment) (t u : term).

Definition same_head (h h' : head) : bool :=
  match h, h' with
  | Hole, Hole => true
  | Leaf s, Leaf s' => if symbol_eq_dec s s' then true else false
  | Binder e x t, Binder e' y u => String.eqb x y &&& same_term t u &&& same_environment e e'
  | Fork e t t', Fork e' u u' => same_term t u &&& same_term t' u' &&& same_environment e e'
  | _, _ => false
  end.

Lemma same_head_eq h h' : same_head h h' = true -> h = h'.
Proof.
  destruct h, h'; try easy; simpl; [destruct (symbol_eq_dec _ _); congruence|..];
    intro E; split_tests; f_equal; auto using same_term_eq, same_environment_eq.
Qed.

Definition step (c : closure) : closure + head :=
  let (e, t) := c in
  match t with
  | Letrec bindings body => inl (InLetrec bindings e, body)
  | Lambda x body => inr (Binder e x body)
  | Apply t u => inr (Fork e t u)
  | Word x =>
      match lookup x e with
      | Defined e' t => inl (e', t)
      | Bound level => inr (Leaf (VariableOf level))
      | Free => inr (Leaf (Constant x))
      end
  end.

(** The closures that follow [c], up to where it comes round again. *)
Fixpoint orbit (fuel : nat) (start c : closure) : list closure :=
  c :: match fuel, step c with
       | S fuel, inl c' => if same_closure c' start then [] else orbit fuel start c'
       | _, _ => []
       end.

Definition is_cycle (cs : list closure) : bool :=
  forallb (fun c => match step c with
                    | inl c' => existsb (same_closure c') cs
                    | inr _ => false
                    end) cs.

Fixpoint resolve (bound fuel : nat) (c : closure) : option head :=
  match step c, fuel with
  | inr h, _ => Some h
  | inl c', S fuel => resolve bound fuel c'
  | inl _, O => if is_cycle (orbit bound c c) then Some Hole else None
  end.

(** Evidence names abstractions by fixed numbers, which [f] turns into their levels. *)
Fixpoint relabel (f : N -> N) (e : environment) : environment :=
  match e with
  | Outside => Outside
  | InLambda x n outer => InLambda x (f n) (relabel f outer)
  | InLetrec bindings outer => InLetrec bindings (relabel f outer)
  end.

Definition head_has (f : N -> N) (h : head) (d : N) (p : list direction) (s : symbol) : Prop :=
  match h, p with
  | Leaf (VariableOf n), [] => s = VariableOf (f n)
  | Leaf leaf, [] => s = leaf
  | Binder _ _ _, [] => s = Abstraction
  | Binder e x t, Body :: p => has (InLambda x d (relabel f e)) (N.succ d) t p s
  | Fork _ _ _, [] => s = Application
  | Fork e t _, Function :: p => has (relabel f e) d t p s
  | Fork e _ u, Argument :: p => has (relabel f e) d u p s
  | _, _ => False
  end.

Definition closure_has f (c : closure) d p s : Prop := has (relabel f (fst c)) d (snd c) p s.

Lemma lookup_relabel f x e :
  lookup x (relabel f e) =
  match lookup x e with
  | Free => Free
  | Bound n => Bound (f n)
  | Defined e' t => Defined (relabel f e') t
  end.
Proof.
  induction e as [|y n e IH|bindings e IH]; simpl; [reflexivity| |].
  - destruct (String.eqb x y); auto.
  - destruct (find _ bindings) as [[y t]|]; auto.
Qed.

Lemma step_sound f c d p s :
  closure_has f c d p s <->
  match step c with inl c' => closure_has f c' d p s | inr h => head_has f h d p s end.
Proof.
  destruct c as [e [x|x t|t u|bindings t]]; unfold closure_has; simpl.
  - pose proof (lookup_relabel f x e) as L. destruct (lookup x e); simpl; split; intro H.
    all: try (inversion H; subst; congruence).
    + destruct p; [subst; constructor; exact L | contradiction].
    + destruct p; [subst; constructor; exact L | contradiction].
    + eapply has_defined; eassumption.
  - split; intro H; [inversion H; subst; auto|].
    destruct p as [|[] p]; try contradiction; subst; constructor; exact H.
  - split; intro H; [inversion H; subst; auto|].
    destruct p as [|[] p]; try contradiction; subst; constructor; exact H.
  - split; intro H; [inversion H; subst; auto | constructor; exact H].
Qed.

Lemma cycle_is_hole f cs : is_cycle cs = true ->
  forall e d t p s, has e d t p s -> forall e0, e = relabel f e0 -> ~ In (e0, t) cs.
Proof.
  intros C e d t p s H. unfold is_cycle in C. rewrite forallb_forall in C.
  induction H; intros e0 -> I; apply C in I; simpl in I; try discriminate;
    try (rewrite lookup_relabel in H; destruct (lookup x e0); try discriminate).
  - refine (IHhas _ _ (among_closures _ _ I)). reflexivity.
  - injection H as <- <-. exact (IHhas _ eq_refl (among_closures _ _ I)).
Qed.

Lemma resolve_sound bound fuel : forall c h, resolve bound fuel c = Some h ->
  forall f d p s, closure_has f c d p s <-> head_has f h d p s.
Proof.
  induction fuel as [|fuel IH]; intros c h R f d p s; simpl in R;
    pose proof (step_sound f c d p s) as S; destruct (step c) as [c'|h'];
    try (injection R as <-; exact S).
  - destruct (is_cycle _) eqn:C; [injection R as <-|discriminate]. split; [|contradiction].
    intro H. apply (cycle_is_hole f _ C _ _ _ _ _ H _ eq_refl).
    destruct c, bound; left; reflexivity.
  - rewrite S. apply IH, R.
Qed.
