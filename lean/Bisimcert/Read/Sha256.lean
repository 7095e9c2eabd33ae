import Bisimcert.Check.Basic
/-! SHA-256, as in FIPS 180-4. It only tells whether a file is the one that a certificate names. -/

namespace Bisimcert.Sha256

private structure State where
  (a b c d e f g h : UInt32)
  deriving Inhabited

/-- With the next sixteen words of the schedule. All of it is inlined, so none is ever allocated. -/
private structure Work extends State where
  (w0 w1 w2 w3 w4 w5 w6 w7 x0 x1 x2 x3 x4 x5 x6 x7 : UInt32)

@[inline] private def rotate (x n : UInt32) : UInt32 := (x >>> n) ||| (x <<< (32 - n))

@[inline] private def Work.round : Work → UInt32 → Work
  | ⟨⟨a, b, c, d, e, f, g, h⟩, w0, w1, w2, w3, w4, w5, w6, w7, x0, x1, x2, x3, x4, x5, x6, x7⟩, k =>
    let t := h + (rotate e 6 ^^^ rotate e 11 ^^^ rotate e 25) + (g ^^^ (e &&& (f ^^^ g))) + k + w0
    let u := (rotate a 2 ^^^ rotate a 13 ^^^ rotate a 22) + ((a &&& b) ||| (c &&& (a ||| b)))
    let next := w0 + (rotate w1 7 ^^^ rotate w1 18 ^^^ (w1 >>> 3)) + x1 +
      (rotate x6 17 ^^^ rotate x6 19 ^^^ (x6 >>> 10))
    ⟨⟨t + u, a, b, c, d + t, e, f, g⟩, w1, w2, w3, w4, w5, w6, w7, x0, x1, x2, x3, x4, x5, x6, x7,
      next⟩

@[inline] private def Work.eight (work : Work) (k0 k1 k2 k3 k4 k5 k6 k7 : UInt32) : Work :=
  work |>.round k0 |>.round k1 |>.round k2 |>.round k3
    |>.round k4 |>.round k5 |>.round k6 |>.round k7

@[inline] private def Work.rounds (work : Work) : Work := work
  |>.eight 0x428a2f98 0x71374491 0xb5c0fbcf 0xe9b5dba5 0x3956c25b 0x59f111f1 0x923f82a4 0xab1c5ed5
  |>.eight 0xd807aa98 0x12835b01 0x243185be 0x550c7dc3 0x72be5d74 0x80deb1fe 0x9bdc06a7 0xc19bf174
  |>.eight 0xe49b69c1 0xefbe4786 0x0fc19dc6 0x240ca1cc 0x2de92c6f 0x4a7484aa 0x5cb0a9dc 0x76f988da
  |>.eight 0x983e5152 0xa831c66d 0xb00327c8 0xbf597fc7 0xc6e00bf3 0xd5a79147 0x06ca6351 0x14292967
  |>.eight 0x27b70a85 0x2e1b2138 0x4d2c6dfc 0x53380d13 0x650a7354 0x766a0abb 0x81c2c92e 0x92722c85
  |>.eight 0xa2bfe8a1 0xa81a664b 0xc24b8b70 0xc76c51a3 0xd192e819 0xd6990624 0xf40e3585 0x106aa070
  |>.eight 0x19a4c116 0x1e376c08 0x2748774c 0x34b0bcb5 0x391c0cb3 0x4ed8aa4a 0x5b9cca4f 0x682e6ff3
  |>.eight 0x748f82ee 0x78a5636f 0x84c87814 0x8cc70208 0x90befffa 0xa4506ceb 0xbef9a3f7 0xc67178f2

@[inline] private def word (words : Vec) (i : Nat) : UInt32 :=
  let x : UInt32 := .ofNat (words.get i)
  let middle : UInt32 := 0xff00
  x <<< 24 ||| (x &&& middle) <<< 8 ||| (x >>> 8 &&& middle) ||| x >>> 24

@[noinline] private def block (s : @& State)
    (w0 w1 w2 w3 w4 w5 w6 w7 x0 x1 x2 x3 x4 x5 x6 x7 : UInt32) : State :=
  let t := Work.rounds ⟨s, w0, w1, w2, w3, w4, w5, w6, w7, x0, x1, x2, x3, x4, x5, x6, x7⟩
  ⟨s.a + t.a, s.b + t.b, s.c + t.c, s.d + t.d, s.e + t.e, s.f + t.f, s.g + t.g, s.h + t.h⟩

private partial def blocks (v : @& Vec) (i : Nat) (s : State) : State :=
  if v.size < i + 16 then s else blocks v (i + 16) <| block s
    (word v i) (word v (i + 1)) (word v (i + 2)) (word v (i + 3))
    (word v (i + 4)) (word v (i + 5)) (word v (i + 6)) (word v (i + 7))
    (word v (i + 8)) (word v (i + 9)) (word v (i + 10)) (word v (i + 11))
    (word v (i + 12)) (word v (i + 13)) (word v (i + 14)) (word v (i + 15))

/-- In hexadecimal. -/
def digest (bytes : ByteArray) : String :=
  let last := (bytes.extract (bytes.size / 64 * 64) bytes.size).push 0x80
  let length := (Array.range 8).map fun i => UInt8.ofNat ((8 * bytes.size) >>> (56 - 8 * i))
  let last := last ++ ⟨.replicate ((120 - last.size) % 64) 0 ++ length⟩
  let s := blocks ⟨last⟩ 0 <| blocks ⟨bytes⟩ 0
    ⟨0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19⟩
  String.join ([s.a, s.b, s.c, s.d, s.e, s.f, s.g, s.h].map (·.toBitVec.toHex))

end Bisimcert.Sha256
