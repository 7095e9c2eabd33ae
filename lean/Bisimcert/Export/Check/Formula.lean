import Bisimcert.Export.Check.Cover
import Bisimcert.Export.Definitions.Formula
/-! Evaluates formulas backwards, on all states of a net. That tells processes apart, and shows that
a quotient is minimal. The same steps confirm a weak bisimulation. -/
namespace Bisimcert.Export
variable {S T : Type} {g : LTS S Action} {h : LTS T Action} {sense : Sense} {f : Formula}

/-- Whether none of its operators tells equivalent states apart. -/
def Formula.Fits (sense : Sense) : Formula → Prop
  | .top => True
  | .not f => f.Fits sense
  | .and f f' => f.Fits sense ∧ f'.Fits sense
  | .diamond _ f => sense = .strong ∧ f.Fits sense
  | .weakDiamond _ f => sense = .weak ∧ f.Fits sense
  | .justBefore f _ f' => (sense = .branching ∨ sense = .dpBranching) ∧ f.Fits sense ∧ f'.Fits sense
  | .diverges f => sense = .dpBranching ∧ f.Fits sense

theorem Formula.Fits.keeps {s : S} {t : T} (fits : f.Fits sense) (same : sense.Relates g h s t)
    (holds : f.Holds g s) : f.Holds h t := by
  induction f generalizing S T with
  | top => trivial
  | not f ih => exact fun there => holds (ih fits same.symm there)
  | and f f' ih ih' => exact ⟨ih fits.1 same holds.1, ih' fits.2 same holds.2⟩
  | diamond a f ih =>
    obtain ⟨⟨rfl, fits⟩, _, step, holds⟩ := And.intro fits holds
    obtain ⟨r, related, is⟩ := same
    obtain ⟨t', step, related⟩ := (is related a).1 _ step
    exact ⟨t', step, ih fits ⟨r, related, is⟩ holds⟩
  | weakDiamond a f ih =>
    obtain ⟨⟨rfl, fits⟩, _, step, holds⟩ := And.intro fits holds
    obtain ⟨r, related, is⟩ := same
    obtain ⟨t', step, related⟩ := is.1.weakly related step
    exact ⟨t', step, ih fits ⟨r, related, is⟩ holds⟩
  | justBefore f a f' ih ih' =>
    obtain ⟨⟨which, fits, fits'⟩, x, path, before, last⟩ := And.intro fits holds
    have silent : sense.mode.silent := by rcases which with rfl | rfl <;> rfl
    have alike := (Sense.relates_iff (by grind)).1 same
    obtain ⟨y, path', alike⟩ := Alike.answers.silently alike (quiet_eq (g := g) silent ▸ path)
    rw [quiet_eq silent] at path'
    obtain ⟨tau, after⟩ | ⟨x', step, after⟩ := last
    · exact ⟨y, path', ih fits alike.relates before, .inl ⟨tau, ih' fits' alike.relates after⟩⟩
    · obtain ⟨z, more, alike, last⟩ := Alike.answers.step alike step
      rw [quiet_eq silent] at more
      exact ⟨z, path'.trans more, ih fits alike.relates before, last.imp
        (fun stays => ⟨stays.1.2, ih' fits' stays.2.relates after⟩)
        (.imp fun _ moves => ⟨moves.1, ih' fits' moves.2.relates after⟩)⟩
  | diverges f ih =>
    obtain ⟨⟨rfl, fits⟩, x, path, set, here, on⟩ := And.intro fits holds
    obtain ⟨y, path, alike⟩ :=
      Alike.answers.silently (alike_dpBranching.2 same) (path.mono fun _ _ step => ⟨rfl, step⟩)
    have goesOn := Alike.goesOn (m := .dpBranching) (g := g) (h := h) (set := set) rfl
      fun x there => (on x there).imp fun _ next => ⟨⟨rfl, next.1.1⟩, next.2⟩
    refine ⟨y, path.mono fun _ _ => And.right, fun y => ∃ x, set x ∧ Alike .dpBranching g h x y,
      ⟨x, here, alike⟩, fun y there => (goesOn y there).imp fun _ next => ⟨⟨next.1.2, ?_⟩, next.2⟩⟩
    obtain ⟨x, there, alike⟩ := there
    exact (on x there).elim fun _ next => ih fits (alike_dpBranching.1 alike) next.1.2

/-- Whether it holds of all that simulates where it holds. -/
def Formula.Grows (ready : Bool) : Formula → Prop
  | .top => True
  | .not (.diamond _ .top) => ready
  | .and f f' => f.Grows ready ∧ f'.Grows ready
  | .diamond _ f => f.Grows ready
  | _ => False

theorem Formula.Grows.keeps {ready : Bool} {r : S → T → Prop} (is : IsSimulation g h r)
    (offers : ready → ∀ ⦃s t⦄, r s t → ∀ a, h.Offers t a → g.Offers s a) (grows : f.Grows ready)
    {s t} (related : r s t) (holds : f.Holds g s) : f.Holds h t := by
  fun_induction Formula.Grows ready f generalizing s t with
  | case1 => trivial
  | case2 a =>
    exact fun ⟨_, step, _⟩ => (offers grows related a ⟨_, step⟩).elim fun _ step =>
      holds ⟨_, step, trivial⟩
  | case3 _ _ ih ih' => exact ⟨ih grows.1 related holds.1, ih' grows.2 related holds.2⟩
  | case4 a _ ih =>
    obtain ⟨_, step, holds⟩ := holds
    exact (is related a _ step).imp fun _ next => ⟨next.1, ih grows next.2 holds⟩
  | case5 => contradiction

namespace Check
noncomputable section
variable {A : Alphabet} {n back : Net} {above : Nat → Nat} {m : Mode} {s t c X : Nat}

def turns (n back : Net) : Bool :=
  allBelow n.size fun s => (n.row s).all fun e => mem s (back.next e.1 e.2)

/-- `back` has the steps of `n` turned round, and `above` where its silent steps lead. -/
def reverses (m : Mode) (n back : Net) (above : Nat → Nat) : Bool :=
  back.size.beq n.size && turns n back && turns back n && back.closes m above

structure Reversed (A : Alphabet) (m : Mode) (n back : Net) (above : Nat → Nat) : Prop where
  bound {s c t : Nat} : (c, t) ∈ n.row s → t < n.size
  path_bound {s t : Nat} : Star (n.lts A).Tau s t → s < n.size → t < n.size
  pre {s c X : Nat} : mem s (back.post c X) ↔ ∃ t, (c, t) ∈ n.row s ∧ mem t X
  eventually {s X : Nat} : m.silent → s < n.size →
    (mem s (back.close above X) ↔ ∃ t, Star (n.lts A).Tau s t ∧ mem t X)
  loop {s : Nat} {set : Nat → Prop} : m.silent → GoesOn (n.lts A).Tau set → set s →
    ∃ t, Star (n.lts A).Tau s t ∧ set t ∧ (0, t) ∈ n.row t

theorem reverses_sound (A) (ok : reverses m n back above) : Reversed A m n back above := by
  simp only [reverses, turns, Bool.and_eq_true, Nat.beq_eq, allBelow_iff, List.all_eq_true,
    Net.mem_next] at ok
  obtain ⟨⟨⟨size, forth⟩, round⟩, closes⟩ := ok
  have turn {s c t} : (c, s) ∈ back.row t ↔ (c, t) ∈ n.row s :=
    ⟨fun h => round t (Net.source_lt h) _ h, fun h => forth s (Net.source_lt h) _ h⟩
  have bound {s c t} (h : (c, t) ∈ n.row s) : t < n.size := size ▸ Net.source_lt (turn.2 h)
  have path_bound {s t} (path : Star (n.lts A).Tau s t) (h : s < n.size) : t < n.size :=
    path.keeps (set := (· < n.size)) h fun _ _ _ step => bound (Net.tr_tau.1 step)
  have quiet {s t} (silent : m.silent) : Quiet m (back.lts A) t s ↔ (n.lts A).Tau s t := by
    simp [Net.quiet_iff, silent, turn, LTS.Tau]
  have paths {s t} (silent : m.silent) : Star (Quiet m (back.lts A)) t s ↔ Star (n.lts A).Tau s t :=
    by
    constructor <;> intro path <;> induction path with
    | refl => exact .refl
    | tail _ step ih => exact .head (by simpa [quiet silent] using step) ih
  refine ⟨bound, path_bound, by simp [turn, and_comm], fun silent hs => ?_, fun {s set} silent on here => ?_⟩
  · simp only [Net.mem_close closes A, paths silent, size]
    grind
  · induction s using (measure fun s => union above
      (List.range n.size) - above s).wf.induction with | _ s ih
    obtain ⟨u, step, there⟩ := on s here
    by_cases same : s = u
    · exact ⟨s, .refl, here, Net.tr_tau.1 (show (n.lts A).Tau s s from same ▸ step)⟩
    refine (ih u ?_ there).imp fun _ => .imp_left (.head step)
    have less := Net.reach_lt closes ((quiet silent).2 step) same
    have : above u ≤ union above (List.range n.size) := Nat.le_of_testBit fun i h => by
      rw [← mem_eq] at h ⊢
      exact mem_union.2 (.inr ⟨u, List.mem_range.2 (bound (Net.tr_tau.1 step)), h⟩)
    show _ - above u < _ - above s
    omega

def weakPre (back : Net) (above : Nat → Nat) (c X : Nat) : Nat :=
  bif c.beq 0 then back.close above X else back.close above (back.post c (back.close above X))

theorem mem_weakPre (R : Reversed A m n back above) (silent : m.silent) (hs : s < n.size) :
    mem s (weakPre back above c X) ↔ ∃ t, (n.lts A).WeakStep s (A.act c) t ∧ mem t X := by
  simp only [weakPre, Bool.cond_eq_ite, Nat.beq_eq]
  split
  · subst c; simp only [R.eventually silent hs, A.tau, LTS.weakStep_tau]
  · rename_i visible
    simp only [R.eventually silent hs, R.pre, LTS.WeakStep, Alphabet.eq_tau, visible, false_and,
      false_or, Net.tr_act]
    constructor
    · rintro ⟨u, before, v, step, rest⟩
      obtain ⟨t, after, there⟩ := (R.eventually silent (R.bound step)).1 rest
      exact ⟨t, ⟨u, v, before, step, after⟩, there⟩
    · rintro ⟨t, ⟨u, v, before, step, after⟩, there⟩
      exact ⟨u, before, v, step, (R.eventually silent (R.bound step)).2 ⟨t, after, there⟩⟩

theorem Reversed.weak_bound {a} (R : Reversed A m n back above) (hs : s < n.size) :
    (n.lts A).WeakStep s a t → t < n.size
  | .inl ⟨_, path⟩ => R.path_bound path hs
  | .inr ⟨_, _, _, ⟨_, step, _⟩, after⟩ => R.path_bound after (R.bound step)

/-- Each state is of a `kind`, and `set` has the states of each. -/
def weakClasses (n back : Net) (above kind set : Nat → Nat) (count : Nat) : Bool :=
  allBelow count (fun k => (members n.size (set k)).all fun s => (kind s).beq k) &&
  allBelow n.size fun s => (kind s).blt count && mem s (set (kind s)) &&
    (n.row s).all fun e => subset (set (kind s)) (weakPre back above e.1 (set (kind e.2)))

theorem weak {p q : Process} (kind set : Nat → Nat) (count : Nat)
    (left : Like .branching p A n s) (right : Like .branching q A n t)
    (reversed : reverses .branching n back above)
    (ok : weakClasses n back above kind set count && s.blt n.size && t.blt n.size &&
      (kind s).beq (kind t)) : Equivalent .weak p q := by
  have R := reverses_sound A reversed
  simp only [weakClasses, Bool.and_eq_true, allBelow_iff, List.all_eq_true, mem_members, Nat.beq_eq,
    Nat.blt_eq] at ok
  obtain ⟨⟨⟨⟨only, steps⟩, hs⟩, ht⟩, same⟩ := ok
  let r s t := s < n.size ∧ t < n.size ∧ kind s = kind t
  have is : IsWeakSimulation (n.lts A) (n.lts A) r := by
    rintro s t ⟨hs, ht, same⟩ _ s' ⟨c, step, rfl⟩
    have := subset_mem ((steps s hs).2 _ step) (same ▸ (steps t ht).1.2)
    obtain ⟨t', answer, there⟩ := (mem_weakPre R rfl ht).1 this
    have ht' := R.weak_bound ht answer
    exact ⟨t', answer, R.bound step, ht', (only _ (steps s' (R.bound step)).1.1 t'
      ⟨ht', there⟩).symm⟩
  have symm : flip r = r := by funext s t; simp only [flip, r]; grind
  have middle : Sense.weak.Relates (n.lts A) (n.lts A) s t :=
    ⟨r, ⟨hs, ht, same⟩, is, symm.symm ▸ is⟩
  exact ((Alike.relates (sense := .weak) left).trans middle).trans
    (Alike.relates (sense := .weak) right).symm

/-- An operator, on the formulas of earlier rows. -/
inductive Row
  | top | not (i : Nat) | and (i j : Nat) | diamond (c i : Nat) | weakDiamond (c i : Nat)
  | justBefore (i c j : Nat) | diverges (i : Nat)

def Row.of : List Nat → Row
  | [1, i] => .not i
  | [2, i, j] => .and i j
  | [3, c, i] => .diamond c i
  | [4, c, i] => .weakDiamond c i
  | [5, i, c, j] => .justBefore i c j
  | [6, i] => .diverges i
  | _ => .top

def formula (A : Alphabet) (rows : Nat → Row) : (fuel k : Nat) → Formula
  | 0, _ => .top
  | fuel + 1, k =>
    match rows k with
    | .top => .top
    | .not i => .not (formula A rows fuel i)
    | .and i j => .and (formula A rows fuel i) (formula A rows fuel j)
    | .diamond c i => .diamond (A.act c) (formula A rows fuel i)
    | .weakDiamond c i => .weakDiamond (A.act c) (formula A rows fuel i)
    | .justBefore i c j => .justBefore (formula A rows fuel i) (A.act c) (formula A rows fuel j)
    | .diverges i => .diverges (formula A rows fuel i)

/-- Each row fits the sense, and `value` has the states where it holds. -/
def evaluates (sense : Sense) (n back : Net) (above : Nat → Nat) (rows : Nat → Row)
    (value : Nat → Nat)
    (count : Nat) : Bool := allBelow count fun k =>
  match rows k with
  | .top => (value k).beq (2 ^ n.size - 1)
  | .not i => i.blt k && (value k).beq ((2 ^ n.size - 1) ^^^ value i)
  | .and i j => i.blt k && j.blt k && (value k).beq (value i &&& value j)
  | .diamond c i => sense = .strong && i.blt k && (value k).beq (back.post c (value i))
  | .weakDiamond c i => sense = .weak && i.blt k && (value k).beq (weakPre back above c (value i))
  | .justBefore i c j => (sense = .branching || sense = .dpBranching) && i.blt k && j.blt k &&
    (value k).beq (back.close above
      (value i &&& ((bif c.beq 0 then value j else 0) ||| back.post c (value j))))
  | .diverges i => sense = .dpBranching && i.blt k &&
    (value k).beq (back.close above (union bit ((members n.size (value i)).filter fun s =>
      n.has s 0 s)))

variable {rows : Nat → Row} {value : Nat → Nat} {count : Nat}

theorem evaluates_sound (R : Reversed A sense.mode n back above)
    (ok : evaluates sense n back above rows value count) {fuel k} (enough : k < fuel)
      (hk : k < count) :
    (formula A rows fuel k).Fits sense ∧
      ∀ s < n.size, (mem s (value k) ↔ (formula A rows fuel k).Holds (n.lts A) s) := by
  induction fuel generalizing k with
  | zero => contradiction
  | succ fuel ih =>
    have ih {i} (h : i < k) := @ih i (by omega) (by omega)
    have ok := allBelow_iff.1 ok k hk
    unfold formula
    cases row : rows k <;>
      simp only [row, Bool.and_eq_true, Bool.or_eq_true, Nat.beq_eq, Nat.blt_eq,
        decide_eq_true_eq] at ok <;>
      simp only [Formula.Fits, Formula.Holds]
    · simp [ok]
    · exact ⟨(ih ok.1).1, fun s hs => by simp [ok.2, ← (ih ok.1).2 s hs, mem_all.2 hs]⟩
    · exact ⟨⟨(ih ok.1.1).1, (ih ok.1.2).1⟩, fun s hs => by
        simp [ok.2, (ih ok.1.1).2 s hs, (ih ok.1.2).2 s hs]⟩
    · refine ⟨⟨ok.1.1, (ih ok.1.2).1⟩, fun s _ => ?_⟩
      simp only [ok.2, R.pre, Net.tr_act]
      exact exists_congr fun t => and_congr_right fun step => (ih ok.1.2).2 t (R.bound step)
    · refine ⟨⟨ok.1.1, (ih ok.1.2).1⟩, fun s hs => ?_⟩
      rw [ok.2, mem_weakPre R (by rw [ok.1.1]; rfl) hs]
      exact exists_congr fun t => and_congr_right fun step => (ih ok.1.2).2 t (R.weak_bound hs step)
    · obtain ⟨⟨⟨which, hi⟩, hj⟩, ok⟩ := ok
      refine ⟨⟨which, (ih hi).1, (ih hj).1⟩, fun s hs => ?_⟩
      rw [ok, R.eventually (by rcases which with rfl | rfl <;> rfl) hs]
      refine exists_congr fun t => and_congr_right fun path => ?_
      have ht := R.path_bound path hs
      simp only [mem_and, mem_or, Bool.and_eq_true, Bool.or_eq_true, R.pre, Net.tr_act,
        Alphabet.eq_tau]
      refine and_congr ((ih hi).2 t ht) (or_congr ?_
        (exists_congr fun u => and_congr_right fun step => (ih hj).2 u (R.bound step)))
      rw [← (ih hj).2 t ht, Bool.cond_eq_ite]
      split <;> simp_all only [Nat.beq_eq, mem_zero, true_and, false_and, Bool.false_eq_true]
    · obtain ⟨⟨rfl, hi⟩, same⟩ := ok
      refine ⟨⟨rfl, (ih hi).1⟩, fun s hs => ?_⟩
      simp only [same, R.eventually rfl hs, mem_union, mem_zero, Bool.false_eq_true, false_or,
        List.mem_filter, mem_members, Net.has_iff, mem_bit]
      constructor
      · rintro ⟨t, path, _, ⟨⟨ht, holds⟩, loop⟩, rfl⟩
        exact ⟨t, path, (· = t), rfl, by
          rintro _ rfl; exact ⟨_, ⟨Net.tr_tau.2 loop, ((ih hi).2 _ ht).1 holds⟩, rfl⟩⟩
      · rintro ⟨t, path, set, here, on⟩
        obtain ⟨u, more, there, loop⟩ :=
          R.loop rfl (fun x h => (on x h).imp fun _ => .imp_left And.left) here
        have hu := Net.source_lt loop
        exact ⟨u, path.trans more, u,
          ⟨⟨hu, ((ih hi).2 u hu).2 ((on u there).elim fun _ next => next.1.2)⟩, loop⟩, rfl⟩

theorem apart {p q : Process} (value) (left : Like sense.mode p A n s)
    (right : Like sense.mode q A n t)
    (reversed : reverses sense.mode n back above) {last : Nat}
      (written : f = formula A rows last.succ last)
    (ok : evaluates sense n back above rows value last.succ && s.blt n.size && t.blt n.size &&
      mem s (value last) && !mem t (value last)) : ¬ Equivalent sense p q ∧ Distinguishes f p q :=
        by
  simp only [Bool.and_eq_true, Nat.blt_eq] at ok
  obtain ⟨⟨⟨⟨ok, hs⟩, ht⟩, yes⟩, no⟩ := ok
  have ⟨fits, means⟩ := written ▸ evaluates_sound
    (reverses_sound A reversed) ok last.lt_succ_self last.lt_succ_self
  have yes := fits.keeps (Alike.relates left).symm ((means s hs).1 yes)
  have no : ¬ f.Holds q.lts q.start := fun holds => by
    simp [(means t ht).2 (fits.keeps (Alike.relates right) holds)] at no
  exact ⟨fun same => no (fits.keeps same yes), yes, no⟩

def isOffer (rows : Nat → Row) (i : Nat) : Bool :=
  match rows i with
  | .diamond _ j => (rows j matches .top)
  | _ => false

/-- No row has a negation but, for ready simulation, that of an offer. -/
def grows (ready : Bool) (rows : Nat → Row) (count : Nat) : Bool := allBelow count fun k =>
  match rows k with
  | .top => true
  | .and i j => i.blt k && j.blt k
  | .diamond _ i => i.blt k
  | .not i => ready && i.blt k && isOffer rows i
  | _ => false

theorem grows_sound {ready} (ok : grows ready rows count) {fuel k} (enough : k < fuel)
    (hk : k < count) :
    (formula A rows fuel k).Grows ready := by
  induction fuel generalizing k with
  | zero => contradiction
  | succ fuel ih =>
    have ih {i} (h : i < k) := @ih i (by omega) (by omega)
    have ok := allBelow_iff.1 ok k hk
    unfold formula
    cases row : rows k <;> simp only [row, Bool.and_eq_true, Nat.blt_eq, Bool.false_eq_true] at ok
    · trivial
    · rename_i i
      obtain ⟨⟨isReady, hi⟩, ok⟩ := ok
      obtain _ | fuel := fuel
      · omega
      unfold isOffer at ok
      split at ok <;> try contradiction
      split at ok <;> try contradiction
      cases fuel <;> simp only [formula, *, Formula.Grows]
    · exact ⟨ih ok.1, ih ok.2⟩
    · exact ih ok

theorem unsimulated {p q : Process} {last} (ready : Bool) (rows)
    (told : ¬ Equivalent .strong p q ∧ Distinguishes f p q)
      (written : f = formula A rows last.succ last)
    (ok : grows ready rows last.succ) :
    ¬ Refines (bif ready then .readySimulation else .simulation) p q := by
  have grows := written ▸ grows_sound (A := A) ok last.lt_succ_self last.lt_succ_self
  cases ready
  · exact fun ⟨_, related, is⟩ => told.2.2 (grows.keeps is (Bool.noConfusion ·) related told.2.1)
  · exact fun ⟨_, related, is, offers⟩ => told.2.2
      (grows.keeps is (fun _ => offers) related told.2.1)

/-- Of all states but 0, the row `own s` holds just at `s`. -/
theorem minimal {p : Process} (rows value count) (own : Nat → Nat)
    (shape : SameShape p (n.process A s))
    (reversed : reverses sense.mode n back above)
    (ok : evaluates sense n back above rows value count && Nat.blt 0 s && s.blt n.size &&
      allBelow n.size fun s => s.beq 0 || (own s).blt count &&
        (value (own s) ||| bit 0).beq (bit s ||| bit 0) &&
        (n.row s).all fun e => e.1.beq 1 || Nat.blt 0 e.2) : IsMinimal sense p := by
  have R := reverses_sound A reversed
  simp only [Bool.and_eq_true, Bool.or_eq_true, Nat.blt_eq, Nat.beq_eq, allBelow_iff,
    List.all_eq_true] at ok
  obtain ⟨⟨⟨ok, positive⟩, hs⟩, each⟩ := ok
  have each s (positive : 0 < s) hs := (each s hs).resolve_left (by omega)
  obtain ⟨r, starts, is, one⟩ := shape
  have listed x (path : p.lts.Reachable p.start x) : ∃ s : Nat, r x s ∧ 0 < s ∧ s < n.size := by
    induction path with
    | refl => exact ⟨s, starts, positive, hs⟩
    | tail _ last ih =>
      obtain ⟨⟨s, related, positive, hs⟩, a, other, step⟩ := And.intro ih last
      obtain ⟨t, ⟨c, move, act⟩, related⟩ := (is related a).1 _ step
      exact ⟨t, related, ((each s positive hs).2 _ move).resolve_left
        (by simpa [← act] using other), R.bound move⟩
  intro x y toX toY same
  obtain ⟨⟨s, xs, ps, hs⟩, t, yt, pt, ht⟩ := And.intro (listed x toX) (listed y toY)
  have same : sense.Relates (n.lts A) (n.lts A) s t :=
    ((Bisimilarity.relates ⟨r, xs, is⟩).symm.trans same).trans (Bisimilarity.relates ⟨r, yt, is⟩)
  obtain ⟨⟨hk, single⟩, -⟩ := each s ps hs
  have ⟨fits, means⟩ := evaluates_sound R ok (own s).lt_succ_self hk
  have only u (h : 0 < u) : mem u (value (own s)) ↔ u = s := by
    simpa [Nat.ne_of_gt h] using Bool.eq_iff_iff.1 (congrArg (mem u) single)
  exact (one _ _ _ _ xs yt).2
    ((only t pt).1 ((means t ht).2 (fits.keeps same ((means s hs).1 ((only s ps).2 rfl))))).symm

end
end Check
end Bisimcert.Export
