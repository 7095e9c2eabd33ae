//! Graphs that are hard on silent steps, each with about as many transitions as is asked. State 0
//! is the start. The benchmarks use them too.

use fastrand::Rng;

pub type Transition = (usize, String, usize);

fn path(first: usize, length: usize, label: &str) -> impl Iterator<Item = Transition> {
    (first..first + length).map(move |state| (state, label.to_owned(), state + 1))
}

/// A silent chain whose last state has a step to every state of a visible chain.
pub fn broom(size: usize) -> Vec<Transition> {
    let n = size / 3;
    let bristles = (0..=n).map(|index| (n, "b".to_owned(), n + 1 + index));
    path(0, n, "tau").chain(bristles).chain(path(n + 1, n, "a")).collect()
}

/// A silent chain whose every state has a step to its own state of a visible chain.
pub fn comb(size: usize) -> Vec<Transition> {
    let n = size / 3;
    let teeth = (0..=n).map(|index| (index, "b".to_owned(), n + 1 + index));
    let mut all: Vec<_> = path(0, n, "tau").chain(teeth).chain(path(n + 1, n, "a")).collect();
    all.sort_by_key(|transition| transition.0);
    all
}

/// A chain whose every step is there both as a silent and as a visible one.
pub fn double_chain(size: usize) -> Vec<Transition> {
    path(0, size / 2, "tau").zip(path(0, size / 2, "a")).flat_map(<[_; 2]>::from).collect()
}

/// A few chains, and bundles of steps between them. The seed fixes the plan, whatever the size.
pub fn tangle(seed: u64, size: usize) -> Vec<Transition> {
    let (mut plan, mut rng) = (Rng::with_seed(seed), Rng::with_seed(seed));
    let (chains, bundles) = (plan.usize(1..=4), plan.usize(1..=5));
    let n = (size / (chains + bundles)).max(2);
    let mut all: Vec<Transition> = Vec::new();
    let label = |kind: u8, index: usize, rng: &mut Rng| match kind {
        0..=3 => "tau".to_owned(),
        4 | 5 => "a".to_owned(),
        6 => "b".to_owned(),
        7 => ["tau", "tau", "a"][index % 3].to_owned(),
        8 => (if rng.u8(..20) == 0 { "a" } else { "tau" }).to_owned(),
        _ => format!("c({})", index / 2),
    };
    for first in (0..chains).map(|chain| 1 + chain * n) {
        let kind = plan.u8(..9);
        all.push((0, "go".to_owned(), first));
        all.extend((1..n).map(|i| (first + i - 1, label(kind, i, &mut rng), first + i)));
    }
    for _ in 0..bundles {
        let [from, to] = [(); 2].map(|()| 1 + plan.usize(..chains) * n);
        let (kind, pattern) = (plan.u8(..10), plan.u8(..13));
        for i in 0..n {
            let (source, target) = match pattern {
                0 | 1 => (i, i),
                2 => (i, (i + 1).min(n - 1)),
                3 => (i, (i + 2).min(n - 1)),
                4 => (i, n - 1 - i),
                5 => (n - 1, i),
                6 => (0, i),
                7 => (i, n - 1),
                8 => (i, rng.usize(i..n)),
                9 => (i, i / 2),
                10 => (i / 2, i),
                11 => (i - i % n.isqrt(), i),
                _ => (i, i - i % 3),
            };
            all.push((from + source, label(kind, i, &mut rng), to + target));
        }
    }
    all.sort_by_key(|transition| transition.0);
    all
}
