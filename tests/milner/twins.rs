//! Expressions whose collapses are hard to solve. The benchmarks use them too.

use fastrand::Rng;

use super::{Rx, product, star, sum};

fn action(rng: &mut Rng, actions: u8) -> Rx {
    Rx::parse(&char::from(b'a' + rng.u8(..actions)).to_string())
}

/// It often accepts where it may also go on by `optional`.
fn ending(rng: &mut Rng, size: usize, actions: u8, optional: &Rx) -> Rx {
    if size <= 1 {
        return if rng.bool() { sum(Rx::One, optional.clone()) } else { action(rng, actions) };
    }
    let left = rng.usize(1..size);
    let rest = ending(rng, size - left, actions, optional);
    match rng.u8(..8) {
        0..=3 => sum(ending(rng, left, actions, optional), rest),
        4..=6 => product(action(rng, actions), rest),
        _ => product(Rx::random(rng, left + 1), rest),
    }
}

/// Nested stars whose bodies may end and go on, so that the collapse often lacks LEE.
pub fn returning(rng: &mut Rng, depth: usize) -> Rx {
    let (actions, size) = (rng.u8(1..=4), rng.usize(1..6));
    let optional = if depth == 0 { action(rng, actions) } else { returning(rng, depth - 1) };
    let body = star(product(action(rng, actions), ending(rng, size, actions, &optional)));
    match rng.u8(..6) {
        0 => product(body, Rx::Zero),
        1 => sum(Rx::One, product(action(rng, actions), body)),
        2 => product(body, Rx::random(rng, size)),
        3 => product(optional, body),
        _ => body,
    }
}

/// Solves `x = c.x + a.y + f.y` and `y = a.y + c.x + e.x` for x, in both orders. Since `(1 + f).y` is
/// `(1 + e).x`, states inside `a` and `c` fall together, as in Grabmayer's twin-crystals. A mutant has
/// another ending on one side, or a further summand.
pub fn twins(rng: &mut Rng, is_mutant: bool) -> [Rx; 2] {
    let actions = rng.u8(3..=12);
    let [e, f] = [(); 2].map(|()| {
        let (first, size) = (action(rng, actions), rng.usize(1..4));
        if rng.u8(..4) == 0 { product(first, Rx::random(rng, size)) } else { first }
    });
    let [mut a, c] = [&f, &e].map(|optional| {
        let [first, second] = [(); 2].map(|()| {
            let size = rng.usize(1..6);
            product(action(rng, actions), ending(rng, size, actions, optional))
        });
        sum(first, second)
    });
    if is_mutant {
        let other = [e.clone(), sum(e.clone(), f.clone()), Rx::random(rng, 4), returning(rng, 0)];
        let other = rng.choice(other).unwrap();
        a = sum(a, product(action(rng, actions), ending(rng, 2, actions, &other)));
    }
    let (to_y, to_x) = (sum(a.clone(), f), sum(c.clone(), e));
    let round = |out: &Rx, stay: &Rx, back: &Rx| {
        product(out.clone(), product(star(stay.clone()), back.clone()))
    };
    let x = product(star(sum(c.clone(), round(&to_y, &a, &to_x))), Rx::Zero);
    let y = product(star(sum(a, round(&to_x, &c, &to_y))), Rx::Zero);
    [x, product(star(c), product(to_y, y))]
}
