import Bisimcert.Export.Definitions.Loops
import Bisimcert.Export.Laws.Process
/-! For users: LEE depends only on the shape of a process. -/
namespace Bisimcert.Export
variable {S T : Type} {R : S → T → Prop} {r : Steps S} {r' : Steps T}

private def Copies (R : S → T → Prop) (e : Action → S → Prop) (e' : Action → T → Prop) : Prop :=
  ∀ a x, e a x → ∃ y, e' a y ∧ R x y

private theorem endless_copy {step : S → S → Prop} {step' : T → T → Prop} {s t} (related : R s t)
    (copy : ∀ s t x, R s t → step s x → ∃ y, step' t y ∧ R x y) : Endless step s → Endless step' t
  | ⟨set, here, on⟩ => ⟨fun t => ∃ s, R s t ∧ set s, ⟨s, related, here⟩, fun t ⟨s, related, here⟩ =>
    (on s here).elim fun x next => (copy s t x related next.1).imp fun _ h => ⟨h.1, x, h.2, next.2⟩⟩

private theorem inside_copy {v v' e e' w} (one : ∀ s t s' t', R s t → R s' t' → (s = s' ↔ t = t'))
    (heads : R v v') (entries : Copies R e e') (copy : ∀ s t, R s t → Copies R (r s) (r' t))
    (inside : Inside r v e w) : ∃ w', Inside r' v' e' w' ∧ R w w' := by
  induction inside with
  | entered entry other =>
    exact (entries _ _ entry).imp fun _ h => ⟨.entered h.1 (mt (one _ _ _ _ h.2 heads).2 other),
      h.2⟩
  | continued _ edge other ih =>
    obtain ⟨⟨w', inside, related⟩, a, step⟩ := And.intro ih edge
    exact (copy _ _ related a _ step).imp fun _ h =>
      ⟨inside.continued ⟨a, h.1⟩ (mt (one _ _ _ _ h.2 heads).2 other), h.2⟩

private theorem Eliminable.copy {accepts : S → Prop} {accepts' : T → Prop} {start start'}
    (one : ∀ s t s' t', R s t → R s' t' → (s = s' ↔ t = t')) (starts : R start start')
    (ends : ∀ s t, R s t → accepts' t → accepts s) (h : Eliminable accepts start r)
    (domain : ∀ s a x, r s a x → ∃ t, R s t) (forth : ∀ s t, R s t → Copies R (r s) (r' t))
    (back : ∀ t s, R s t → Copies (flip R) (r' t) (r s)) : Eliminable accepts' start' r' := by
  induction h generalizing r' with
  | done finite =>
    exact .done (mt (endless_copy (R := flip R) starts fun t s y related ⟨a, step⟩ =>
      (back t s related a y step).imp fun _ => .imp_left (⟨a, ·⟩)) finite)
  | @eliminate r v e loop _ ih =>
    obtain ⟨v', heads⟩ : ∃ v', R v v' := by
      obtain ⟨a, entry⟩ | ⟨w, inside, -⟩ := loop.returns
      · exact domain _ _ _ (loop.entries _ _ entry)
      · induction inside with
        | entered entry => exact domain _ _ _ (loop.entries _ _ entry)
        | continued _ _ _ ih => exact ih
    let e' a y := ∃ x, e a x ∧ R x y
    have entries : Copies R e e' := fun a x entry =>
      (forth _ _ heads a x (loop.entries a x entry)).imp fun _ h => ⟨⟨x, entry, h.2⟩, h.2⟩
    have inner {w'} := inside_copy (R := flip R) (r := r') (r' := r) (e := e') (e' := e) (w := w')
      (fun _ _ _ _ h h' => (one _ _ _ _ h h').symm) heads (fun _ _ => id) back
    have same {s t x y a} (h : R s t) (h' : R x y) : s = v ∧ e a x ↔ t = v' ∧ e' a y :=
      and_congr (one _ _ _ _ h heads)
        ⟨(⟨x, ·, h'⟩), fun ⟨_, entry, h⟩ => (one _ _ _ _ h h').2 rfl ▸ entry⟩
    refine .eliminate (v := v') (entry := e') ⟨?_, ?_, ?_, ?_⟩
      (ih (fun s a x h => domain s a x h.1) ?_ ?_)
    · rintro a y ⟨x, entry, related⟩
      obtain ⟨_, step, h⟩ := forth _ _ heads a x (loop.entries a x entry)
      exact (one _ _ _ _ h related).1 rfl ▸ step
    · refine loop.returns.imp (.imp fun _ entry => ⟨v, entry, heads⟩) fun ⟨w, inside, a, step⟩ => ?_
      obtain ⟨w', inside, related⟩ := inside_copy one heads entries forth inside
      obtain ⟨_, step, h⟩ := forth _ _ related a v step
      exact ⟨w', inside, a, (one _ _ _ _ h heads).1 rfl ▸ step⟩
    · exact fun _ inside => (inner inside).elim fun w h => mt (ends _ _ h.2) (loop.rejects w h.1)
    · refine fun _ inside => (inner inside).elim fun w h =>
        mt (endless_copy (R := flip R) h.2 ?_) (loop.ends w h.1)
      exact fun t s y related ⟨⟨a, step⟩, other⟩ => (back t s related a y step).imp fun _ h =>
        ⟨⟨⟨a, h.1⟩, mt (one _ _ _ _ h.2 heads).1 other⟩, h.2⟩
    · exact fun s t related a x ⟨step, stays⟩ => (forth s t related a x step).imp fun _ h =>
        ⟨⟨h.1, mt (same related h.2).2 stays⟩, h.2⟩
    · exact fun t s related a y ⟨step, stays⟩ => (back t s related a y step).imp fun _ h =>
        ⟨⟨h.1, mt (same related h.2).1 stays⟩, h.2⟩

theorem SameShape.lee {p q : Process} : SameShape p q → LEE p → LEE q
  | ⟨R, starts, is, one⟩, lee => by
    refine Eliminable.copy (R := fun s t => R s t ∧ p.lts.Reachable p.start s ∧
      q.lts.Reachable q.start t)
      (fun _ _ _ _ h h' => one _ _ _ _ h.1 h'.1) ⟨starts, .refl, .refl⟩
      (fun s t h ⟨_, step⟩ => ((is h.1 _).2 _ step).imp fun _ => And.left) lee ?_ ?_ ?_
    · rintro s - - ⟨path, -⟩
      induction path with
      | refl => exact ⟨_, starts, .refl, .refl⟩
      | tail before last ih =>
        obtain ⟨⟨t, related, -, path⟩, a, other, step⟩ := And.intro ih last
        exact ((is related a).1 _ step).imp fun _ h =>
          ⟨h.2, before.tail last, path.tail ⟨a, other, h.1⟩⟩
    · exact fun s t ⟨related, toS, toT⟩ a x ⟨_, other, step⟩ =>
        ((is related a).1 x step).imp fun _ h =>
        ⟨⟨toT, other, h.1⟩, h.2, toS.tail ⟨a, other, step⟩, toT.tail ⟨a, other, h.1⟩⟩
    · exact fun t s ⟨related, toS, toT⟩ a y ⟨_, other, step⟩ =>
        ((is related a).2 y step).imp fun _ h =>
        ⟨⟨toS, other, h.1⟩, h.2, toS.tail ⟨a, other, h.1⟩, toT.tail ⟨a, other, step⟩⟩

end Bisimcert.Export
