import Bisimcert.Proof.Verify
import Bisimcert.Sanity.Aut
/-! The theorem about `bisimcert-verify`. This file builds only if it rests on just these axioms. -/

namespace Bisimcert

/-- If `verify` succeeds, with whatever evidence, the claim holds of the bytes of its files. -/
theorem soundness (claim : Claim) (evidence : Evidence) : verify claim evidence = .ok () → claim.Holds :=
  verify_sound claim evidence

/-- info: 'Bisimcert.soundness' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms soundness

/-- info: 'Bisimcert.Subject.Means.unique' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Subject.Means.unique

end Bisimcert
