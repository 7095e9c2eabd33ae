//! Random pairs of processes that are bisimilar by construction: true laws, within each other and in
//! any context. The benchmarks use them too.

use fastrand::Rng;

/// Which calculus, and whether the laws may add silent steps. There are then no sums.
#[derive(Clone, Copy)]
pub struct Laws {
    pub hopi: bool,
    pub weak: bool,
}

/// P and Q stand for bisimilar pairs, R for P with its sides exchanged, and @ for a prefix.
const COMMON: [[&str; 2]; 8] = [
    ["!P | R", "!P"],
    ["!@.@", "!@"],
    ["!@.(P | @.R)", "!@.P"],
    ["!@.(P | !@.R)", "!@.P"],
    ["@.P | @.R", "@.(P | @.P)"],
    ["a[0]", "'a<0>"],
    ["m | !a[m] | !a[0]", "!a[m] | !a[0]"],
    // Recursion by self-application.
    [
        "r(Z).(P | Z | 'r<Z>) | 'r<r(Z).(P | Z | 'r<Z>)>",
        "r(Z).(P | Z | 'r<Z>) | 'r<r(Z).(R | Z | 'r<Z>)>",
    ],
];

const SUMS: [[&str; 2]; 4] = [
    ["P + R", "P"],
    ["!(P + Q)", "!P | !Q"],
    ["m.P | n.Q", "m.(P | n.Q) + n.(m.P | Q)"],
    ["m.P | 'm.Q", "m.(P | 'm.Q) + 'm.(m.P | Q) + tau.(P | Q)"],
];

const RESTRICTIONS: [[&str; 2]; 7] = [
    ["new c. (c.P | 'c.Q)", "tau.(P | Q)"],
    ["new c. ('c<P> | c(Z).(Z | Q))", "tau.(P | Q)"],
    ["new c. (!c.P | !'c)", "!tau.P"],
    ["new c. c[P]", "P"],
    ["P | new c. c", "P"],
    ["new m. new n. P", "new n. new m. P"],
    ["new n. m.P", "m.new n. P"],
];

const SILENT: [[&str; 2]; 2] = [["tau.P", "P"], ["P | tau", "P"]];

const CONTEXTS: [&str; 8] = ["@.P", "@.P", "a(V).P", "'a<P>.Q", "a[P]", "!P", "P | Q", "P | Q"];

impl Laws {
    /// Two subjects, each made of about `size` laws and operators, and a law among them.
    pub fn subjects(self, rng: &mut Rng, size: usize) -> [String; 2] {
        let pairs = std::iter::repeat_with(|| self.pair(rng, size, &[]));
        // The prover takes 400 nodes by default.
        let mut fitting =
            pairs.filter(|[left, right]| left != right && left.len() + right.len() < 500);
        fitting
            .next()
            .unwrap()
            .map(|term| format!("{}:{term}", if self.hopi { "hopi" } else { "hop" }))
    }

    fn pair(self, rng: &mut Rng, size: usize, scope: &[&str]) -> [String; 2] {
        if size == 0 {
            let leaf = rng.choice([&["0", "m", "'m", "n"], scope, scope].concat()).unwrap();
            return [leaf; 2].map(String::from);
        }
        let own = if self.hopi { "new m. P" } else { "P + Q" };
        let mut shapes = if rng.u8(..3) == 0 {
            let more: &[_] = if self.hopi {
                &RESTRICTIONS
            } else if self.weak {
                &[]
            } else {
                &SUMS
            };
            let silent = SILENT.repeat(if self.weak { 3 } else { 0 });
            rng.choice([&COMMON[..], more, &silent].concat()).unwrap()
        } else {
            let more = (self.hopi || !self.weak).then_some(own);
            [rng.choice(Vec::from_iter(CONTEXTS.into_iter().chain(more))).unwrap(); 2]
        };
        rng.shuffle(&mut shapes);
        let variable = rng.choice(["X", "Y"]).unwrap();
        let scope = [scope, &[variable][..usize::from(shapes[0].contains('V'))]].concat();
        let split = if shapes[0].contains('Q') { rng.usize(..size) } else { size - 1 };
        let [p, q] = [split, size - 1 - split].map(|size| self.pair(rng, size, &scope));
        let prefix = rng.choice(["m", "'m", "n", "tau", "'a<n>"]).unwrap();
        [0, 1].map(|side| {
            let fill = |sign: char| match sign {
                'P' => format!("({})", p[side]),
                'R' => format!("({})", p[1 - side]),
                'Q' => format!("({})", q[side]),
                'V' => variable.to_owned(),
                '@' => prefix.to_owned(),
                _ => sign.into(),
            };
            shapes[side].chars().map(fill).collect()
        })
    }
}
