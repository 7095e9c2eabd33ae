import Bisimcert.Check.Load
import Bisimcert.Proof.Aut
import Bisimcert.Proof.Graph
/-! A side is isomorphic to what its file means. -/

namespace Bisimcert

section
variable {S T U : Type} {g : LTS S Action} {h : LTS T Action} {k : LTS U Action} {s : S} {t : T}
  {u : U}

theorem Isomorphic.bisimilar : Isomorphic g h s t → Bisimilarity g h s t
  | ⟨r, related, is, _⟩ => ⟨r, related, is⟩

theorem Isomorphic.trans : Isomorphic g h s t → Isomorphic h k t u → Isomorphic g k s u := by
  rintro ⟨r, st, is, one⟩ ⟨r', tu, is', one'⟩
  refine ⟨fun s u => ∃ t, r s t ∧ r' t u, ⟨t, st, tu⟩, ?_, ?_⟩
  · rintro s u ⟨t, st, tu⟩ a
    have := is st a; have := is' tu a
    grind
  · rintro s u s' u' ⟨t, st, tu⟩ ⟨t', st', tu'⟩
    exact (one _ _ _ _ st st').trans (one' _ _ _ _ tu tu')
end

def Alphabet.Fits (alphabet : Alphabet) (N : Names alphabet.tau) : Prop :=
  ∀ i a, alphabet.actions[i]? = some a → N.action i = a

/-- The numbers that are not in use get names that are longer than all others. -/
theorem Alphabet.check_sound {alphabet : Alphabet} (fine : alphabet.check) :
    ∃ N, alphabet.Fits N := by
  simp only [check, Bool.and_eq_true, beq_iff_eq, allIn_iff] at fine
  obtain ⟨⟨⟨accept, silent⟩, -⟩, numbered⟩ := fine
  let length : Action → Nat := fun | .visible name => name.length | _ => 0
  obtain ⟨bound, shorter⟩ : ∃ bound, ∀ a ∈ alphabet.actions.toList, length a < bound := by
    induction alphabet.actions.toList with
    | nil => simp
    | cons a _ ih => obtain ⟨bound, _⟩ := ih; exact ⟨bound + length a + 1, by grind⟩
  let fresh (i : Nat) := Action.visible (String.ofList (List.replicate (bound + i) 'x'))
  have long i : length (fresh i) = bound + i := by simp [length, fresh]
  clear_value fresh length
  refine ⟨⟨fun i => alphabet.actions[i]?.getD (fresh i), fun {a b} => ?_, by
    simp [silent], by simp [accept]⟩,
    fun i a found => by simp [found]⟩
  have := numbered a; have := numbered b; have := long a; have := long b
  have shorter i (inside : i < alphabet.actions.size) := shorter alphabet.actions[i] (by simp)
  by_cases one : a < alphabet.actions.size <;> by_cases other : b < alphabet.actions.size <;>
    simp [one, other, -Nat.not_lt] <;> simp only [Array.getD_eq_getD_getElem?] at * <;> grind

def Source.lts (source : Source) : LTS (Option Nat) Action where
  Tr s a t := ∃ e < source.edges.size, s = some (source.edges.sources.get e) ∧
    source.actions[source.edges.labels.get e]? = some a ∧
    t = if a = .accept then none else some (source.edges.targets.get e)

def Source.IsLabelled (source : Source) : Prop :=
  ∀ e < source.edges.size, source.edges.labels.get e < source.actions.size

theorem Subject.read_sound {subject : Subject} {name source}
    (done : subject.read name = .ok source) :
    source.IsLabelled ∧ subject.Means source.lts source.start := by
  obtain ⟨bytes, start, reading⟩ := subject
  simp only [read] at done
  split at done <;> try contradiction
  rename_i text decoded
  simp only [bind_ok, mapError_ok, pure_ok] at done
  obtain ⟨file, parsed, -, -, -, -, rfl⟩ := done
  obtain ⟨known, denotes⟩ := Aut.parse_sound parsed
  have labelled e (inside : e < file.edges.size) : file.edges.labels.get e < file.labels.size :=
    known _ (List.mem_map_of_mem (List.mem_range.2 inside))
  refine ⟨by simpa [Source.IsLabelled] using labelled, text, _, decoded, denotes, ?_, rfl⟩
  simp only [Source.lts, Graph.lts, Aut.transitions, Edges.toList, List.map_map, List.mem_map,
    List.mem_range]
  congr; ext s a t; constructor
  · rintro ⟨e, inside, rfl, action, rfl⟩
    exact ⟨_, _, _, ⟨e, inside, rfl⟩, rfl, by simpa [labelled e inside, eq_comm] using action, rfl⟩
  · rintro ⟨_, _, _, ⟨e, inside, ⟨⟩⟩, rfl, rfl, rfl⟩
    exact ⟨e, inside, rfl, by simp [labelled e inside], rfl⟩

theorem Numbering.check_sound {n : Numbering} {alphabet : Alphabet} {source : Source} {N}
    (fine : n.check alphabet source) (fits : alphabet.Fits N) (labelled : source.IsLabelled) :
    Isomorphic source.lts (n.side.edges.lts N) (some source.start) n.side.start := by
  simp only [check, Bool.and_eq_true, beq_iff_eq, allIn_iff, allOf_iff] at fine
  obtain ⟨⟨⟨start, size⟩, labels⟩, edges⟩ := fine
  have pairs old new : n.pairs old new ↔
      new < n.side.states ∧ n.new old = new ∧ n.old new = old := by
    simp [pairs, and_assoc]
  let r (s : Option Nat) (t : Nat) : Prop := s.elim (t = n.side.states) (n.pairs · t)
  have edge {s t} e (inside : e < source.edges.size) (related : r s t)
      (either : s = some (source.edges.sources.get e) ∨ n.side.edges.sources.get e = t) :
      s = some (source.edges.sources.get e) ∧ n.side.edges.sources.get e = t ∧
      source.actions[source.edges.labels.get e]? = some (N.action (n.side.edges.labels.get e)) ∧
      r (if N.action (n.side.edges.labels.get e) = .accept then none
        else some (source.edges.targets.get e))
        (n.side.edges.targets.get e) := by
    have edge := edges e (Nat.zero_le _) inside
    have label := labels _ (Nat.zero_le _) (labelled e inside)
    rw [Array.getElem?_eq_getElem (labelled e inside)] at label ⊢
    have := fits _ _ label
    clear edges labels label
    simp only [N.eq_accept]
    cases s <;> grind
  refine ⟨r, start, fun s t related a => ⟨?_, ?_⟩, fun s t s' t' => ?_⟩
  · rintro _ ⟨e, inside, from_, action, rfl⟩
    obtain ⟨-, from_, same, next⟩ := edge e inside related (.inl from_)
    cases action.symm.trans same
    exact ⟨_, ⟨e, size ▸ inside, from_, rfl, rfl⟩, next⟩
  · rintro _ ⟨e, inside, from_, rfl, rfl⟩
    obtain ⟨from_, -, same, next⟩ := edge e (size ▸ inside) related (.inr from_)
    exact ⟨_, ⟨e, size ▸ inside, from_, same, rfl⟩, next⟩
  · clear edge edges labels
    cases s <;> cases s' <;> grind

/-- The side is what the file means, but for the names of states. -/
def Subject.Is (subject : Subject) {tau} (N : Names tau) (side : Side) : Prop :=
  ∃ g s, subject.Means g s ∧ Isomorphic g (side.edges.lts N) s side.start

private theorem side_sound {subject : Subject} {name source alphabet side N}
    (read : subject.read name = .ok source) (numbered : source.number alphabet = .ok side)
    (fits : alphabet.Fits N) : subject.Is N side := by
  simp only [Source.number, bind_ok, ensure_ok, pure_ok] at numbered
  obtain ⟨n, -, -, fine, rfl⟩ := numbered
  obtain ⟨labelled, means⟩ := Subject.read_sound read
  exact ⟨_, _, means, n.check_sound fine fits labelled⟩

private theorem alphabetOf_sound {actions alphabet} (done : alphabetOf actions = .ok alphabet) :
    ∃ N, alphabet.Fits N := by
  simp only [alphabetOf, bind_ok, ensure_ok, pure_ok] at done
  obtain ⟨-, fine, rfl⟩ := done
  exact Alphabet.check_sound fine

theorem loadOne_sound {subject alphabet side} (done : loadOne subject = .ok (alphabet, side)) :
    ∃ N : Names alphabet.tau, subject.Is N side := by
  simp only [loadOne, bind_ok, pure_ok] at done
  obtain ⟨_, read, _, named, _, numbered, ⟨⟩⟩ := done
  exact (alphabetOf_sound named).imp fun _ => side_sound read numbered

theorem loadTwo_sound {left right isQuotient alphabet one other}
    (done : loadTwo left right isQuotient = .ok (alphabet, one, other)) :
    ∃ N : Names alphabet.tau, left.Is N one ∧ right.Is N other := by
  simp only [loadTwo, bind_ok, both_ok, pure_ok] at done
  obtain ⟨_, read, _, named, _, numbered, -, -, ⟨⟩⟩ := done
  exact (alphabetOf_sound named).imp fun _ fits =>
    ⟨side_sound read.1 numbered.1 fits, side_sound read.2 numbered.2 fits⟩

end Bisimcert
