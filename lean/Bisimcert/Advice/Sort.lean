/-! Sorts a range of numbers in place. `Array.qsort` is quadratic where many are equal. -/

namespace Bisimcert.Advice

private partial def sink (keys : Array Nat) (low i key : Nat) : Array Nat :=
  let before := keys.getD (i - 1) 0
  if low < i && key < before then sink (keys.setIfInBounds i before) low (i - 1) key
  else keys.setIfInBounds i key

private partial def insertionSort (keys : Array Nat) (low i high : Nat) : Array Nat :=
  if i < high then insertionSort (sink keys low i (keys.getD i 0)) low (i + 1) high else keys

partial def sort (keys : Array Nat) (low high : Nat) : Array Nat :=
  if high ≤ low + 24 then insertionSort keys low (low + 1) high else Id.run do
    let pivot := keys.getD (low + (mixHash (hash low) (hash high)).toNat % (high - low)) 0
    let mut (keys, less, i, more) := (keys, low, low, high)
    while i < more do
      let key := keys.getD i 0
      if key < pivot then (keys, less, i) := (keys.swapIfInBounds less i, less + 1, i + 1)
      else if pivot < key then (keys, more) := (keys.swapIfInBounds i (more - 1), more - 1)
      else i := i + 1
    return sort (sort keys low less) more high

end Bisimcert.Advice
