(** Definitions: terms with signals and guards (Baeten and Luttik), and their process graphs.

    The rules have negative premises, so they are given as functions: what a term does, from what
    its parts do. The result is [None] where a question leads back to itself. *)

From Bisimcert Require Export Process.

Module Tsp.
  Inductive term :=
  | Zero
  | One
  | Prefix (a : action) (x : term)
  | Signal (d : string) (x : term) (* d ^ x *)
  | Guard (d : string) (x : term) (* d -> x *)
  | Sum (summands : list term)
  | Product (x y : term) (* x . y *)
  | Star (x : term)
  | Sequence (x y : term) (* x ; y *)
  | BinaryStar (x y : term) (* x *; y *)
  | Name (name : string).

  Record specification := { equations : list (string * term); init : term }.

  (** The value of a term, or the condition of an acceptance or a move. *)
  Inductive value := Blank | Is (d : string) | Clash.

  Definition same (v w : value) : bool :=
    match v, w with
    | Blank, Blank | Clash, Clash => true
    | Is d, Is e => String.eqb d e
    | _, _ => false
    end.

  Definition join (v w : value) : value :=
    match v, w with
    | Blank, v | v, Blank => v
    | _, _ => if same v w then v else Clash
    end.

  (** Acceptances or moves, each with its condition. *)
  Definition guarded (A : Type) : Type := list (value * A).

  Definition has {A} (c : value) (l : guarded A) : bool := existsb (fun e => same (fst e) c) l.

  (** Those that can happen under [c], now under [c]. *)
  Definition under {A} (c : value) (l : guarded A) : guarded A :=
    flat_map (fun e => match join c (fst e) with Clash => [] | c => [(c, snd e)] end) l.

  (** A value meets the conditions that equal it, and drops the others. *)
  Definition settle {A} (v : value) (l : guarded A) : guarded A :=
    map (fun e => (if same (fst e) v then Blank else fst e, snd e)) (under v l).

  Record status := { value_of : value; acceptances : guarded unit }.

  Definition status_of (v : value) (l : guarded unit) : option status :=
    Some {| value_of := v; acceptances := settle v l |}.

  Definition accepting (s : status) : bool := has Blank (acceptances s).

  (** What y does after x: for each acceptance of x under a condition that joins with y's value. *)
  Definition after {A} (x y : status) (l : guarded A) : guarded A :=
    let add e cs := if existsb (same (fst e)) cs then cs else fst e :: cs in
    let conditions := fold_right add [] (acceptances x) in
    let open := filter (fun c => negb (same (join c (value_of y)) Clash)) conditions in
    flat_map (fun e => flat_map (fun c => under c [e]) open) l.

  Definition bind {A B} (x : option A) (f : A -> option B) : option B :=
    match x with Some x => f x | None => None end.

  Local Notation "x <- e ;; f" := (bind e (fun x => f))
    (at level 61, e at next level, right associativity).

  Fixpoint collect {A B} (f : A -> option (list B)) (l : list A) : option (list B) :=
    match l with
    | [] => Some []
    | x :: l => first <- f x ;; others <- collect f l ;; Some (first ++ others)
    end.

  Section Rules.
    Variable spec : specification.
    (** What is known of the parts. *)
    Variable status' : term -> option status.
    Variable moves' : term -> option (guarded (action * term)).

    Definition body (name : string) : option term :=
      option_map snd (find (fun e => String.eqb (fst e) name) (equations spec)).

    (** The status of [x ; y] if [waits], or else of [x . y]. That of y is asked for only if needed. *)
    Definition composed (waits : bool) (x : term) (y : unit -> option status) : option status :=
      sx <- status' x ;;
      match acceptances sx with
      | [] => Some sx
      | _ =>
          sy <- y tt ;;
          let own := value_of sx in
          let v := if accepting sx then join own (value_of sy) else own in
          if waits && negb (same v own) && negb (accepting sy)
          then mx <- moves' x ;; status_of (if has Blank mx then own else v) []
          else status_of v (after sx sy (acceptances sy))
      end.

    Definition status_rule (t : term) : option status :=
      match t with
      | Zero | Prefix _ _ => status_of Blank []
      | One => status_of Blank [(Blank, tt)]
      | Signal d x => s <- status' x ;; status_of (join (Is d) (value_of s)) (acceptances s)
      | Guard d x =>
          s <- status' x ;;
          status_of (if same (join (Is d) (value_of s)) Clash then Clash else Blank)
                    (under (Is d) (acceptances s))
      | Sum xs =>
          all <- collect (fun x => s <- status' x ;; Some [s]) xs ;;
          status_of (fold_right join Blank (map value_of all)) (flat_map acceptances all)
      | Star x => s <- status' x ;; status_of (value_of s) [(Blank, tt)]
      | BinaryStar x y =>
          sx <- status' x ;; sy <- status' y ;;
          status_of (join (value_of sx) (value_of sy)) (acceptances sy)
      | Product x y => composed false x (fun _ => status' y)
      | Sequence x y => composed true x (fun _ => status' y)
      | Name name => x <- body name ;; status' x
      end.

    (** The moves of x, each to [x' ; y] or [x' . y], unless that is inconsistent. *)
    Definition followed (waits : bool) (mx : guarded (action * term)) (y : term) sy :=
      collect (fun '(c, (a, x')) =>
        s <- composed waits x' sy ;;
        Some (if same (value_of s) Clash then []
              else [(c, (a, (if waits then Sequence else Product) x' y))])) mx.

    (** After [;], y moves under c only if x has no move that is unconditional or under c. *)
    Definition composed_moves (waits : bool) (x y : term) :=
      sx <- status' x ;; mx <- moves' x ;;
      first <- followed waits mx y (fun _ => status' y) ;;
      match acceptances sx, waits && has Blank mx with
      | [], _ | _, true => Some first
      | _, false =>
          sy <- status' y ;; my <- moves' y ;;
          Some (first ++ filter (fun e => negb (waits && has (fst e) mx)) (after sx sy my))
      end.

    Definition moves_rule (t : term) : option (guarded (action * term)) :=
      s <- status' t ;;
      if same (value_of s) Clash then Some [] else
      found <- match t with
      | Zero | One => Some []
      | Prefix a x => sx <- status' x ;; Some (if same (value_of sx) Clash then [] else [(Blank, (a, x))])
      | Signal _ x => moves' x
      | Guard d x => mx <- moves' x ;; Some (under (Is d) mx)
      | Sum xs => collect moves' xs
      | Star x => mx <- moves' x ;; followed false mx t (fun _ => Some s)
      | BinaryStar x y =>
          mx <- moves' x ;; again <- followed true mx t (fun _ => Some s) ;;
          my <- moves' y ;; Some (again ++ my)
      | Product x y => composed_moves false x y
      | Sequence x y => composed_moves true x y
      | Name name => x <- body name ;; moves' x
      end ;;
      Some (settle (value_of s) found).
  End Rules.

  (** The rules, applied to a depth of at most [n]. *)
  Fixpoint status_within spec (n : nat) (t : term) {struct n} : option status :=
    match n with
    | O => None
    | S n => status_rule spec (fun x => status_within spec n x) (fun x => moves_within spec n x) t
    end
  with moves_within spec (n : nat) (t : term) {struct n} : option (guarded (action * term)) :=
    match n with
    | O => None
    | S n => moves_rule spec (fun x => status_within spec n x) (fun x => moves_within spec n x) t
    end.

  (** The graph has only what is unconditional. *)
  Definition graph (spec : specification) : process :=
    {| start := init spec;
       step := fun t a t' => exists n l, moves_within spec n t = Some l /\ In (Blank, (a, t')) l;
       accepts := fun t => exists n s, status_within spec n t = Some s /\ accepting s = true |}.
End Tsp.
