import Bisimcert.Export.Definitions.Milner
import Bisimcert.Export.Laws.Expression
/-! For users: an equation between actions is a law, and what is derivable is true. -/
namespace Bisimcert.Export
open Expr
variable {S : System} {e e' f f' g x y : Expr} {a : String} {w : List String}

instance : Trans (Derivable S) (Derivable S) (Derivable S) := ⟨.trans⟩

def Expr.substitute (value : String → Expr) : Expr → Expr
  | zero => zero
  | one => one
  | act a => value a
  | e ⊹ f => e.substitute value ⊹ f.substitute value
  | e ⬝ f => e.substitute value ⬝ f.substitute value
  | star e => star (e.substitute value)

/-- The fixed-point rule needs values that do not terminate at once, as actions do not. `milUsp` is
left out: its systems of equations must begin with actions. -/
theorem Derivable.substitute (value : String → Expr) (derived : Derivable S e f)
    (guarded : S = .milMinus ∨ S ≠ .milUsp ∧ ∀ a, (value a).terminates = false) :
    Derivable S (e.substitute value) (f.substitute value) := by
  induction derived with
  | law h => exact .law (by cases h <;> constructor)
  | languageLaw is h => exact .languageLaw is (by cases h <;> constructor)
  | refl => exact .refl _
  | symm _ ih => exact ih.symm
  | trans _ _ ih ih' => exact ih.trans ih'
  | sum _ _ ih ih' => exact ih.sum ih'
  | product _ _ ih ih' => exact ih.product ih'
  | star _ ih => exact ih.star
  | rsp has goes _ ih =>
    have same (e : Expr) : (e.substitute value).terminates = e.terminates := by
      induction e <;> simp only [Expr.substitute, terminates, (guarded.resolve_left has).2, *]
    exact .rsp has ((same _).trans goes) ih
  | usp is => grind

/-! Derivability is a bisimulation. -/

private def Matches (S : System) (e f : Expr) : Prop :=
  ∀ a x, Step product e a x → ∃ y, Step product f a y ∧ Derivable S x y

private def Akin (S : System) (e f : Expr) : Prop :=
  e.terminates = f.terminates ∧ Matches S e f ∧ Matches S f e

private theorem Akin.symm (h : Akin S e f) : Akin S f e := ⟨h.1.symm, h.2.2, h.2.1⟩

private theorem Akin.trans (h : Akin S e f) (h' : Akin S f g) : Akin S e g :=
  have both {e f g} (h : Matches S e f) (h' : Matches S f g) : Matches S e g := fun a x step =>
    (h a x step).elim fun y next => (h' a y next.1).imp fun _ => .imp_right next.2.trans
  ⟨h.1.trans h'.1, both h.2.1 h'.2.1, both h'.2.2 h.2.2⟩

private theorem Akin.of_steps (ends : e.terminates = f.terminates)
    (same : ∀ a x, Step product e a x ↔ Step product f a x) : Akin S e f :=
  ⟨ends, fun a x step => ⟨x, (same a x).1 step, .refl x⟩, fun a x step =>
    ⟨x, (same a x).2 step, .refl x⟩⟩

private theorem Law.akin (law : Law e f) : Akin S e f := by
  cases law
  case productAssoc =>
    refine ⟨by simp [terminates, Bool.and_assoc], ?_, ?_⟩ <;> intro a x <;> rw [step_product]
    · rintro (⟨_, h, rfl⟩ | ⟨ends, h⟩)
      · obtain ⟨_, first, rfl⟩ | ⟨ends, second⟩ := step_product.1 h
        · exact ⟨_, .first first, .law (.productAssoc ..)⟩
        · exact ⟨_, .second ends (.first second), .refl _⟩
      · have ⟨first, second⟩ := Bool.and_eq_true_iff.1 ends
        exact ⟨_, .second first (.second second h), .refl _⟩
    · rintro (⟨_, h, rfl⟩ | ⟨ends, h⟩)
      · exact ⟨_, .first (.first h), .symm (.law (.productAssoc ..))⟩
      · obtain ⟨_, first, rfl⟩ | ⟨too, second⟩ := step_product.1 h
        · exact ⟨_, .first (.second ends first), .refl _⟩
        · exact ⟨_, .second (Bool.and_eq_true_iff.2 ⟨ends, too⟩) second, .refl _⟩
  case rightOne =>
    refine ⟨by simp [terminates], fun a x step => ?_, fun a x h => ⟨_, .first h, .symm (.law (.rightOne _))⟩⟩
    obtain ⟨y, h, rfl⟩ | ⟨-, ⟨⟩⟩ := step_product.1 step
    exact ⟨y, h, .law (.rightOne _)⟩
  case starOne =>
    refine ⟨rfl, ?_, ?_⟩ <;> intro a x <;> rw [step_star] <;> rintro ⟨y, h, rfl⟩
    · exact ⟨_, .star (.right h), .product (.refl _) (.law (.starOne _))⟩
    · exact ⟨_, .star (by simpa using h), .product (.refl y) (.symm (.law (.starOne _)))⟩
  all_goals exact .of_steps (by grind [terminates]) (by simp [terminates] <;> grind)

private theorem Akin.sum (h : Akin S e e') (h' : Akin S f f') : Akin S (e ⊹ f) (e' ⊹ f') :=
  have half {e e' f f'} (h : Matches S e e') (h' : Matches S f f') : Matches S (e ⊹ f) (e' ⊹ f') :=
    fun a x step => (step_sum.1 step).elim (fun step => (h a x step).imp fun _ => .imp_left .left)
      fun step => (h' a x step).imp fun _ => .imp_left .right
  ⟨by simp only [terminates, h.1, h'.1], half h.2.1 h'.2.1, half h.2.2 h'.2.2⟩

private theorem Akin.product (h : Akin S e e') (derived : Derivable S f f')
    (h' : e.terminates → Akin S f f') : Akin S (e ⬝ f) (e' ⬝ f') := by
  have half {e e' f f'} (h : Akin S e e') (derived : Derivable S f f') (h' : e.terminates →
    Akin S f f') :
      Matches S (e ⬝ f) (e' ⬝ f') := by
    intro a x step
    obtain ⟨y, first, rfl⟩ | ⟨ends, second⟩ := step_product.1 step
    · exact (h.2.1 a y first).elim fun _ next => ⟨_, .first next.1, next.2.product derived⟩
    · exact ((h' ends).2.1 a x second).imp fun _ => .imp_left (.second (h.1 ▸ ends))
  refine ⟨?_, half h derived h', half h.symm derived.symm fun ends => (h' (h.1 ▸ ends)).symm⟩
  have := h.1; have := fun ends => (h' ends).1
  grind [terminates]

private theorem Akin.refl : Akin S e e := .of_steps rfl fun _ _ => .rfl

theorem Derivable.unfold (f g : Expr) : Derivable S (Expr.star f ⬝ g) (f ⬝ (Expr.star f ⬝ g) ⊹ g) :=
  (Derivable.product (.law (.starUnfold f)) (.refl g)).trans <|
    (Derivable.law (.rightDist ..)).trans <|
    (Derivable.law (.sumComm ..)).trans <| .sum (.law (.productAssoc ..)) (.law (.leftOne g))

private theorem Derivable.akin (derived : Derivable S e f) (sound : S ≠ .salomaa) : Akin S e f := by
  induction derived with
  | law h => exact h.akin
  | languageLaw => contradiction
  | refl => exact .refl
  | symm _ ih => exact ih.symm
  | trans _ _ ih ih' => exact ih.trans ih'
  | sum _ _ ih ih' => exact ih.sum ih'
  | product _ derived ih ih' => exact ih.product derived fun _ => ih'
  | star derived ih =>
    have half {e f} (derived : Derivable S e f) (h : Matches S e f) :
      Matches S (Expr.star e) (Expr.star f) := by
      intro a x step
      obtain ⟨y, first, rfl⟩ := step_star.1 step
      exact (h a y first).elim fun _ next => ⟨_, .star next.1, next.2.product derived.star⟩
    exact ⟨rfl, half derived ih.2.1, half derived.symm ih.2.2⟩
  | @rsp e f g has goes derived ih =>
    refine (ih.trans ((Akin.refl.product (.rsp has goes derived)
      (by simp [goes])).sum .refl)).trans (.symm ?_)
    exact ((Law.starUnfold f).akin.product (.refl g) fun _ => .refl).trans <|
      (Law.rightDist ..).akin.trans <|
      (Law.sumComm ..).akin.trans <| (Law.productAssoc ..).akin.sum (Law.leftOne g).akin
  | @usp variables v is xs ys same here ih ih' =>
    have middle X Y (h : parallel variables X Y) : Akin S X Y := by
      fun_induction parallel variables X Y with
      | case1 | case2 => exact .refl
      | case3 =>
        simp only [Bool.and_eq_true, decide_eq_true_eq, List.any_eq_true] at h
        obtain ⟨rfl, v, here, rfl, rfl⟩ := h
        exact Akin.refl.product (.usp is xs ys same here) nofun
      | case4 _ _ _ _ ih ih' =>
        exact (Bool.and_eq_true_iff.1 h).elim fun h h' => (ih h).sum (ih' h')
      | case5 => contradiction
    exact ((ih v here).trans (middle _ _ (same v here))).trans (ih' v here).symm

theorem Derivable.bisimilar (derived : Derivable S e f) (sound : S ≠ .salomaa := by decide)
    (reading : Reading := {}) : Equivalent .strong (e.process reading) (f.process reading) :=
  bisimilar_of reading derived fun _ _ derived =>
    have ⟨ends, forth, back⟩ := derived.akin sound
    ⟨ends, forth, fun a y step => (back a y step).imp fun _ => .imp_right .symm⟩

/-! Salomaa's system keeps words. -/

private def Word : Expr → List String → Prop
  | e, [] => e.terminates
  | e, a :: w => ∃ x, Step product e a x ∧ Word x w

private theorem word_zero : ¬ Word zero w := by cases w <;> simp [Word, terminates]

private theorem word_sum : Word (e ⊹ f) w ↔ Word e w ∨ Word f w := by
  cases w <;> simp [Word, terminates]; grind

private theorem word_product : Word (e ⬝ f) w ↔ ∃ u v, w = u ++ v ∧ Word e u ∧ Word f v := by
  induction w generalizing e with
  | nil => simp [Word, terminates, and_assoc]
  | cons a w ih =>
    constructor
    · rintro ⟨x, step, rest⟩
      obtain ⟨y, first, same⟩ | ⟨ends, second⟩ := step_product.1 step
      · obtain ⟨u, v, rfl, front, back⟩ := ih.1 (same ▸ rest)
        exact ⟨a :: u, v, rfl, ⟨y, first, front⟩, back⟩
      · exact ⟨[], a :: w, rfl, ends, x, second, rest⟩
    · rintro ⟨_ | ⟨b, u⟩, v, same, front, back⟩ <;> cases same
      · exact back.imp fun _ => .imp_left (.second front)
      · exact front.elim fun _ h => ⟨_, .first h.1, ih.2 ⟨u, v, rfl, h.2, back⟩⟩

private theorem word_star : Word (star e) (a :: w) ↔ ∃ u v, w = u ++ v ∧ Word e (a :: u) ∧
    Word (star e) v := by
  constructor
  · rintro ⟨x, step, rest⟩
    obtain ⟨y, first, same⟩ := step_star.1 step
    obtain ⟨u, v, same, front, back⟩ := word_product.1 (same ▸ rest)
    exact ⟨u, v, same, ⟨y, first, front⟩, back⟩
  · exact fun ⟨u, v, same, ⟨_, first, front⟩, back⟩ =>
      ⟨_, .star first, word_product.2 ⟨u, v, same, front, back⟩⟩

private theorem Derivable.word_of_mil (derived : Derivable .mil e f) : Word e w ↔ Word f w := by
  suffices ∀ {e f}, Derivable .mil e f → Word e w → Word f w from ⟨this derived, this derived.symm⟩
  induction w with
  | nil => exact fun derived h => (derived.akin nofun).1.symm.trans h
  | cons a w ih =>
    exact fun derived ⟨x, step, rest⟩ => ((derived.akin nofun).2.1 a x step).imp fun _ h =>
      ⟨h.1, ih h.2 rest⟩

private theorem star_less (less : ∀ w, Word e w → Word f w) (w) : Word (star e) w →
    Word (star f) w := by
  induction w using (measure List.length).wf.induction with | _ w ih
  cases w with
  | nil => exact id
  | cons a w =>
    rw [word_star, word_star]
    rintro ⟨u, v, rfl, front, back⟩
    exact ⟨u, v, rfl, less _ front, ih v (by show v.length < (a :: (u ++ v)).length; grind) back⟩

/-- Arden's rule. -/
private theorem solution_less (goes : f.terminates = false) (hx : ∀ w, Word x w ↔
    Word (f ⬝ x ⊹ g) w)
    (hy : ∀ w, Word y w ↔ Word (f ⬝ y ⊹ g) w) (w) : Word x w → Word y w := by
  induction w using (measure List.length).wf.induction with | _ w ih
  rw [hx, hy, word_sum, word_sum, word_product, word_product]
  refine .imp_left ?_
  rintro ⟨_ | ⟨a, u⟩, v, rfl, front, back⟩
  · simp [Word, goes] at front
  · exact ⟨_, v, rfl, front, ih v (by show v.length < (a :: u ++ v).length; grind) back⟩

private theorem Derivable.word (derived : Derivable .salomaa e f) (w) : Word e w ↔ Word f w := by
  induction derived generalizing w with
  | law h => exact (Derivable.law h).word_of_mil
  | languageLaw _ h => cases h <;> simp only [word_product, word_sum, word_zero] <;> grind
  | refl => rfl
  | symm _ ih => exact (ih w).symm
  | trans _ _ ih ih' => exact (ih w).trans (ih' w)
  | sum _ _ ih ih' => simp only [word_sum, ih, ih']
  | product _ _ ih ih' => simp only [word_product, ih, ih']
  | star _ ih => exact ⟨star_less (ih · |>.1) w, star_less (ih · |>.2) w⟩
  | @rsp e f g _ goes _ ih =>
    have solves w := (Derivable.unfold f g).word_of_mil (w := w)
    exact ⟨solution_less goes ih solves w, solution_less goes solves ih w⟩
  | usp => contradiction

private theorem action_ne_accept : Reading.action {} a ≠ .accept := by
  simp only [Reading.action, Option.any_none, Bool.false_eq_true, if_false]
  split <;> exact Action.noConfusion

attribute [local irreducible] Reading.action in
theorem Derivable.sameWords (derived : Derivable .salomaa e f) : SameWords e.process f.process := by
  let g := lts Expr.product {}
  have labels {e word s} (path : g.Path (some e) word s) :
      (s = none → ∃ w, Word e w ∧ w.map (Reading.action {}) ++ [.accept] = word) ∧
      ∀ x, s = some x → ∃ w, (∀ v, Word x v → Word e (w ++ v)) ∧ w.map (Reading.action {}) = word :=
        by
    induction path with
    | nil => exact ⟨nofun, fun _ same => ⟨[], by cases same; exact fun _ => id, rfl⟩⟩
    | snoc _ step ih =>
      obtain ⟨x, here, last⟩ := step
      obtain ⟨w, on, rfl⟩ := ih.2 x here
      obtain ⟨label, y, step, rfl, rfl⟩ | ⟨ends, rfl, rfl⟩ := last
      · exact ⟨nofun, fun _ same => ⟨w ++ [label],
          fun v h => by cases same; simpa using on (label :: v) ⟨y, step, h⟩, by simp⟩⟩
      · exact ⟨fun _ => ⟨w, by simpa using on [] ends, rfl⟩, nofun⟩
  have actions {w : List String} {s word e} (path : g.Path s word (some e)) (h : Word e w) :
      g.Trace s (word ++ (w.map (Reading.action {}) ++ [.accept])) := by
    induction w generalizing word e with
    | nil => exact ⟨none, path.snoc ⟨e, rfl, .inr ⟨h, rfl, rfl⟩⟩⟩
    | cons a w ih =>
      obtain ⟨x, step, rest⟩ := h
      simpa using ih (path.snoc ⟨e, rfl, .inl ⟨a, x, step, rfl, rfl⟩⟩) rest
  have half {e f} (derived : Derivable .salomaa e f) word :
      g.Trace (some e) (word ++ [.accept]) → g.Trace (some f) (word ++ [.accept]) := by
    rintro ⟨_ | x, path⟩
    · obtain ⟨w, h, same⟩ := (labels path).1 rfl
      exact same ▸ actions .nil ((derived.word w).1 h)
    · obtain ⟨w, -, same⟩ := (labels path).2 x rfl
      obtain ⟨label, -, accepts⟩ := List.mem_map.1 (same ▸ List.mem_append_right word (.head _))
      exact (action_ne_accept accepts).elim
  exact fun word => ⟨half derived word, half derived.symm word⟩

end Bisimcert.Export
