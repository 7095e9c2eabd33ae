import Bisimcert.Check.Aut
import Bisimcert.Proof.Basic
/-! The parser reads a file as the grammar does. -/

namespace Bisimcert.Aut
variable {text : ByteArray} {i j : Nat} {c : Char} {passes : UInt8 → Bool}

/-- The text from a place on. -/
def rest (text : ByteArray) (i : Nat) : Bytes := text.data.toList.drop i

private theorem rest_inside (inside : i < text.size) : rest text i = text[i] :: rest text (i + 1) :=
  List.drop_eq_getElem_cons inside

private theorem rest_past (past : text.size ≤ i) : rest text i = [] := List.drop_eq_nil_of_le past

private theorem rest_has (found : has text i c) : rest text i = byte c :: rest text (i + 1) := by
  unfold has at found
  split at found
  · rw [rest_inside ‹_›, eq_of_beq found]
  · cases found

private theorem skip_eq (passes text i) :
    skip passes text i = i + ((rest text i).takeWhile passes).length ∧
    rest text (skip passes text i) = (rest text i).dropWhile passes := by
  fun_induction skip with
  | case1 i inside is ih => rw [rest_inside inside, ih.2]; simp [is, ih.1]; omega
  | case2 i inside is => rw [rest_inside inside]; simp [is]
  | case3 i past => simp [rest_past (Nat.le_of_not_lt past)]

private theorem rest_skip (passes text i) :
    rest text i = (rest text i).takeWhile passes ++ rest text (skip passes text i) := by
  rw [(skip_eq ..).2, List.takeWhile_append_dropWhile]

private theorem digits_eq (text i value) : digits text i value =
    ((rest text i).takeWhile isDigit).foldl (fun n digit => 10 * n + (digit.toNat - 48)) value := by
  fun_induction digits with
  | case1 i _ inside is ih => rw [rest_inside inside]; simp [is, ih]
  | case2 i _ inside is => rw [rest_inside inside]; simp [is]
  | case3 i _ past => simp [rest_past (Nat.le_of_not_lt past)]

private theorem numeral_sound (found : afterNumeral text i c ≠ 0) :
    ∃ x, Numeral x (numeral text i) ∧ rest text i = x ++
        byte c :: rest text (afterNumeral text i c) := by
  unfold afterNumeral at found ⊢
  extract_lets first last stop at found
  split at found <;> try contradiction
  rename_i fine
  rw [if_pos fine]
  simp only [Bool.and_eq_true, decide_eq_true_eq] at fine
  refine ⟨_, ⟨(rest text i).takeWhile isBlank, (rest text first).takeWhile isDigit,
    (rest text last).takeWhile isBlank, rfl, List.all_takeWhile, fun empty =>
    ?_, List.all_takeWhile,
    List.all_takeWhile, (digits_eq ..).symm⟩, ?_⟩
  · have := (skip_eq isDigit text first).1
    simp only [empty, List.length_nil] at this
    omega
  · rw [← rest_has fine.2, List.append_assoc, List.append_assoc, ← rest_skip, ← rest_skip,
      ← rest_skip]

private theorem endsLine_sound (ends : endsLine text i) : EndsLine (rest text i) := by
  rw [EndsLine, ← (skip_eq ..).2]
  simp only [endsLine] at ends
  split at ends
  · rw [rest_inside ‹_›]; exact ends
  · rw [rest_past (by omega)]; rfl

private theorem field_sound (low : i ≤ j) (high : j ≤ skip passes text i) :
    rest text i = (text.extract i j).data.toList ++ rest text j ∧
        (text.extract i j).data.toList.all passes := by
  have same : (text.extract i j).data.toList = (rest text i).take (j - i) := by simp [rest]
  rw [same]
  constructor
  · rw [show rest text j = (rest text i).drop (j - i) by simp [rest]; omega, List.take_append_drop]
  · rw [rest_skip passes,
      List.take_append_of_le_length (by have := (skip_eq passes text i).1; omega)]
    exact List.all_eq_true.2 fun b mem =>
      List.all_eq_true.1 List.all_takeWhile b (List.mem_of_mem_take mem)

private theorem Lines.spaces {steps} (after : Lines (rest text (skip isSpace text i)) steps) :
    Lines (rest text i) steps := by
  fun_induction skip isSpace text i with
  | case1 i inside space ih => rw [rest_inside inside]; exact .space space (ih after)
  | case2 | case3 => exact after

def transitions (edges : Edges) (labels : Array String) : List (Nat × String × Nat) :=
  edges.toList.map fun (s, a, t) => (s, labels.getD a "", t)

def IsLabelled (edges : Edges) (count : Nat) : Prop := ∀ step ∈ edges.toList, step.2.1 < count

/-- Each label is one of the fields, and each field is well formed. -/
private structure Known (edges : Edges) (fields : Fields) : Prop where
  even : edges.IsEven
  labels : IsLabelled edges fields.texts.size
  texts : ∀ field ∈ fields.texts, (unquote field.data.toList).isSome

private theorem Known.push {edges fields s a t} (known : Known edges fields)
    (fits : s ≤ 4294967295 ∧ a ≤ 4294967295 ∧ t ≤ 4294967295 ∧ edges.size + 1 < 1073741824)
    (inside : a < fields.texts.size) :
    Known (edges.push s a t) fields ∧ ∃ label, unquote fields.texts[a].data.toList = some label ∧
      transitions (edges.push s a t) fields.labels = transitions edges fields.labels ++
          [(s, label, t)] := by
  obtain ⟨even, list⟩ := known.even.push fits
  obtain ⟨label, spelt⟩ := Option.isSome_iff_exists.1 (known.texts _ (Array.getElem_mem inside))
  refine ⟨⟨even, by have := known.labels; grind [IsLabelled], known.texts⟩, label, ?_⟩
  simp [transitions, list, Fields.labels, inside, spelt]

private theorem Known.extend {edges fields field} numbers (known : Known edges fields)
    (spelt : (unquote field.data.toList).isSome) : Known edges ⟨fields.texts.push field, numbers⟩ ∧
      transitions edges (Fields.labels ⟨fields.texts.push field, numbers⟩) =
          transitions edges fields.labels := by
  obtain ⟨even, labels, texts⟩ := known
  refine ⟨⟨even, by grind [IsLabelled], by grind⟩, List.map_congr_left fun step mem => ?_⟩
  simp [Fields.labels, Array.getElem?_push, Nat.ne_of_lt (labels step mem)]

private theorem lines_sound {states last fuel} {edges : Edges} {fields result}
    (done : lines text states last edges.sources edges.labels edges.targets fields fuel i =
    .ok result)
    (known : Known edges fields) :
    Known result.1 result.2 ∧ ∃ steps,
      (∀ more, Lines (rest text last) more → Lines (rest text i) (steps ++ more)) ∧
      transitions result.1 result.2.labels = transitions edges fields.labels ++ steps := by
  induction fuel generalizing i edges fields with
  | zero => cases done
  | succ fuel ih =>
    have past {c : Prop} [Decidable c] {fault x}
      (h : (if c then Except.error fault else x) = Except.ok (ε := Fault) result) :
        ¬ c ∧ x = .ok result := by split at h <;> simp_all
    unfold lines at done
    extract_lets first label lineEnd comma stop source target field count number at done
    by_cases ends : first == last
    · rw [if_pos ends] at done
      cases done
      exact ⟨known, [], fun _ more => .spaces (by rwa [← eq_of_beq ends] at more), by simp⟩
    rw [if_neg ends] at done
    obtain ⟨bracket, done⟩ := past done
    obtain ⟨from_, done⟩ := past done
    obtain ⟨middle, done⟩ := past done
    obtain ⟨to_, done⟩ := past done
    obtain ⟨range, done⟩ := past done
    obtain ⟨few, done⟩ := past done
    simp at bracket from_ middle to_ range few
    have line {name steps} (spelt : unquote field.data.toList = some name)
      (more : Lines (rest text stop) steps) :
        Lines (rest text i) ((source, name, target) :: steps) := by
      obtain ⟨x, isSource, before⟩ := numeral_sound from_
      obtain ⟨z, isTarget, after⟩ := numeral_sound to_.1
      obtain ⟨between, oneLine⟩ :=
        field_sound (text := text) (i := label) (j := comma) (passes := (!isLineEnd ·))
        (by grind) (by grind [endOfLine])
      apply Lines.spaces
      rw [rest_has bracket, before, between, rest_has (c := ',') (i := comma) (by grind), after]
      exact .step isSource oneLine spelt isTarget (endsLine_sound to_.2) more
    clear_value source target field stop number
    clear bracket from_ middle to_
    have size : edges.size = edges.sources.size := rfl
    split at done
    · rename_i old
      obtain ⟨inside, same⟩ := Bool.and_eq_true_iff.1 old
      have inside : number < fields.texts.size := of_decide_eq_true inside
      have same : fields.texts[number] = field :=
        ByteArray.ext (by simpa [ByteArray.beq, inside] using same)
      obtain ⟨known, name, spelt, list⟩ := known.push (s := source) (t := target) (by omega) inside
      obtain ⟨known, steps, before, all⟩ := ih (edges := edges.push ..) done known
      exact ⟨known, _ :: steps, fun _ more => line (same ▸ spelt) (before _ more), by
        simp [all, list]⟩
    · obtain ⟨-, done⟩ := past done
      split at done <;> try contradiction
      obtain ⟨known, kept⟩ := known.extend (fields.numbers.insert field count) ‹_›
      obtain ⟨known, name, spelt, list⟩ :=
        known.push (s := source) (a := count) (t := target) (by omega) (by simp [count])
      obtain ⟨known, steps, before, all⟩ := ih (edges := edges.push ..) done known
      exact ⟨known, _ :: steps, fun _ more =>
        line (name := name) (by simpa [count] using spelt) (before _ more),
        by simp [all, list, kept]⟩

private theorem join_sound {front back all : Edges} {shift}
    (done : join front back shift = some all) :
    all.toList = front.toList ++ back.toList.map fun (s, a, t) => (s, a + shift, t) := by
  unfold join at done
  simp only [Option.ite_none_right_eq_some, Option.some.injEq] at done
  obtain ⟨fine, joined⟩ := done
  rw [← joined]
  generalize Vec.mk (_ ++ back.sources.bytes) = sources, Vec.mk (_ ++ back.targets.bytes) = targets,
    Vec.mk (_ ++ (Vec.ofFn ..).bytes) = labels at fine
  simp only [Bool.and_eq_true, beq_iff_eq, allOf_iff] at fine
  obtain ⟨⟨size, early⟩, late⟩ := fine
  simp only [Edges.toList, size, List.range_add, List.map_append, List.map_map]
  congr 1 <;> refine List.map_congr_left fun e inside => ?_
  · simpa [and_comm, and_left_comm] using early e (by omega) (List.mem_range.1 inside)
  · simpa [and_comm, and_left_comm] using late e (by omega) (List.mem_range.1 inside)

private theorem body_sound {count states result} (done : body text count states i = .ok result) :
    IsLabelled result.1 result.2.size ∧ Lines (rest text i) (transitions result.1 result.2) ∧
      (transitions result.1 result.2).length = count := by
  have half {i last a b c result}
      (done : lines text states last (.withRoom a) (.withRoom b) (.withRoom c) {}
        (text.size + 1) i = .ok result) :
      IsLabelled result.1 result.2.labels.size ∧
        ∀ more, Lines (rest text last) more →
            Lines (rest text i) (transitions result.1 result.2.labels ++ more) := by
    have empty : (Edges.mk (.withRoom a) (.withRoom b) (.withRoom c)).toList = [] := by
      simp [Edges.toList, Edges.size, Vec.size, show (Vec.withRoom a).bytes.size = 0 from rfl]
    obtain ⟨known, steps, before, all⟩ :=
      lines_sound (edges := ⟨.withRoom a, .withRoom b, .withRoom c⟩) done
        ⟨⟨0, rfl, rfl, rfl⟩, by simp [IsLabelled, empty], by simp⟩
    rw [all, transitions, empty]
    exact ⟨by simpa [Fields.labels] using known.labels, before⟩
  simp only [body] at done
  repeat split at done <;> try contradiction
  cases done
  rename_i front early back late halves _ all joined size
  obtain ⟨⟨one, before⟩, other, after⟩ := (both_ok.1 halves).imp half half
  have list := join_sound joined
  rw [show early.texts.size = early.labels.size by simp [Fields.labels]] at list
  have same : transitions all (early.labels ++ late.labels) = transitions front early.labels ++
      transitions back late.labels := by
    simp only [transitions, list, List.map_append, List.map_map]
    congr 1 <;> refine List.map_congr_left fun step mem => ?_
    · simp [Array.getElem?_append_left (one step mem)]
    · simp [Array.getElem?_append_right]
  refine ⟨?_, same ▸ before _ (by simpa using after [] (rest_past (Nat.le_refl _) ▸ .done)),
    by simpa [transitions, Edges.toList] using size⟩
  simp only [IsLabelled, list, List.mem_append, List.mem_map, Array.size_append] at one other ⊢
  rintro step (mem | ⟨step, mem, rfl⟩)
  · exact Nat.lt_add_right _ (one step mem)
  · exact Nat.lt_of_lt_of_eq (Nat.add_lt_add_right (other step mem) _) (Nat.add_comm ..)

theorem parse_sound {file} (done : parse text = .ok file) :
    IsLabelled file.edges file.labels.size ∧
      Denotes text.data.toList ⟨file.start, transitions file.edges file.labels⟩ := by
  unfold parse at done
  extract_lets first bracket second third stop at done
  split at done <;> try contradiction
  rename_i header
  simp only [Bool.and_eq_true, bne_iff_ne, and_assoc] at header
  obtain ⟨d, e, s, opens, start, count, states, ends⟩ := header
  obtain ⟨x, isStart, start⟩ := numeral_sound start
  obtain ⟨y, isCount, count⟩ := numeral_sound count
  obtain ⟨z, isStates, states⟩ := numeral_sound states
  simp only [Except.map] at done
  split at done <;> cases done
  rename_i result done
  obtain ⟨known, body, length⟩ := body_sound done
  refine ⟨known, (rest text 0).takeWhile isSpace, (rest text (first + 1 + 1 + 1)).takeWhile isBlank,
    x, y, z, _, _, ?_, List.all_takeWhile, List.all_takeWhile, isStart, length.symm ▸ isCount,
    isStates, endsLine_sound ends, body⟩
  rw [triple, ← states, ← count, ← start, ← rest_has opens, ← rest_skip, ← rest_has s, ← rest_has e,
    ← rest_has d, ← rest_skip]
  rfl

end Bisimcert.Aut
