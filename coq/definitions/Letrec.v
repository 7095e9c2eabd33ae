(** Definitions: the lambda calculus with letrec, and the infinite unfolding of a term. *)

From Coq Require Export NArith String List.
Export ListNotations.

Inductive term : Type :=
| Word (x : string) (* a variable, a let-bound name or a constant *)
| Lambda (x : string) (body : term)
| Apply (function argument : term)
| Letrec (bindings : list (string * term)) (body : term).

(** The binders around a subterm, innermost first. In the unfolding, an abstraction is known by
    its level: the number of abstractions above it. *)
Inductive environment : Type :=
| Outside
| InLambda (x : string) (level : N) (outer : environment)
| InLetrec (bindings : list (string * term)) (outer : environment).

Inductive meaning : Type :=
| Free
| Bound (level : N)
| Defined (scope : environment) (definition : term).

Fixpoint lookup (x : string) (e : environment) : meaning :=
  match e with
  | Outside => Free
  | InLambda y level outer => if String.eqb x y then Bound level else lookup x outer
  | InLetrec bindings outer =>
      match find (fun binding => String.eqb x (fst binding)) bindings with
      | Some (_, definition) => Defined e definition
      | None => lookup x outer
      end
  end.

Inductive direction : Type := Body | Function | Argument.

Inductive symbol : Type :=
| Abstraction
| Application
| VariableOf (level : N)
| Constant (c : string).

(** [has e d t path s]: under [d] abstractions, the unfolding of [t] has [s] at the end of [path].
    A black hole, such as [let x = x in x], has no symbol. *)
Inductive has : environment -> N -> term -> list direction -> symbol -> Prop :=
| has_letrec e d bindings t p s :
    has (InLetrec bindings e) d t p s -> has e d (Letrec bindings t) p s
| has_defined e d x e' t p s :
    lookup x e = Defined e' t -> has e' d t p s -> has e d (Word x) p s
| has_variable e d x level :
    lookup x e = Bound level -> has e d (Word x) [] (VariableOf level)
| has_constant e d x :
    lookup x e = Free -> has e d (Word x) [] (Constant x)
| has_abstraction e d x t :
    has e d (Lambda x t) [] Abstraction
| has_body e d x t p s :
    has (InLambda x d e) (N.succ d) t p s -> has e d (Lambda x t) (Body :: p) s
| has_application e d t u :
    has e d (Apply t u) [] Application
| has_function e d t u p s :
    has e d t p s -> has e d (Apply t u) (Function :: p) s
| has_argument e d t u p s :
    has e d u p s -> has e d (Apply t u) (Argument :: p) s.

Definition same_unfolding (t u : term) : Prop :=
  forall path s, has Outside 0 t path s <-> has Outside 0 u path s.
