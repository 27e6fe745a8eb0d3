//! Numbers against 128-bit and arbitrary-precision arithmetic, around the edges of a word.

use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::*;

fn samples() -> Vec<i128> {
    let centres = [0, 6, 1 << 31, 1 << 32, 1 << 62, 1 << 63, 1 << 64, 3 << 70];
    centres.into_iter().flat_map(|c: i128| [c - 1, c, c + 1]).flat_map(|n| [n, -n]).collect()
}

fn int(value: i128) -> Int {
    IBig::from(value).into()
}

#[test]
fn operations_are_exact_across_the_word_boundary() {
    for (a, b) in samples().into_iter().flat_map(|a| samples().into_iter().map(move |b| (a, b))) {
        let (x, y) = (int(a), int(b));
        assert_eq!((&x + &y, &x - &y, -&x), (int(a + b), int(a - b), int(-a)));
        assert_eq!(IBig::from(&x * &y), IBig::from(a) * IBig::from(b));
        assert_eq!(x.cmp(&y), a.cmp(&b));
        let (mut common, mut rest) = (a.abs(), b.abs());
        while rest > 0 {
            (common, rest) = (rest, common % rest);
        }
        assert_eq!(x.gcd(&y), int(common));
        if b != 0 {
            let floor = |a: i128, b: i128| (a * b.signum()).div_euclid(b.abs());
            assert_eq!((&x / &y, &x % &y), (int(a / b), int(a % b)));
            assert_eq!(x.div_floor(&y), int(floor(a, b)));
            assert_eq!(x.div_ceil(&y), int(-floor(-a, b)));
            assert_eq!(x.div_round(&y), int(floor(2 * a + b, 2 * b)));
        }
    }
}

#[test]
fn sums_add_coefficient_by_coefficient() {
    let random = &mut Rng::with_seed(0);
    let sum = |row: &[i64]| (0..).zip(row).map(|(v, &a)| (IntVar(v), Int::from(a))).collect();
    for _ in 0..2000 {
        let mut row = || (0..random.usize(..12)).map(|_| random.i64(-2..=2)).collect::<Vec<_>>();
        let (a, b) = (row(), row());
        let at = |row: &[i64], index: usize| row.get(index).copied().unwrap_or(0);
        let expected: Vec<i64> = (0..12).map(|index| at(&a, index) - 2 * at(&b, index)).collect();
        let mut total: Linear = sum(&a);
        total.add_scaled(&sum(&b), &Int::from(-2));
        assert_eq!(total, sum(&expected));
        let (factor, primitive) = total.primitive();
        assert_eq!(primitive.scale(&factor), total);
    }
}

/// After one step of Euclid's algorithm these differ widely in length, so that a long division
/// needs more room than the first step did.
#[test]
fn long_numbers_of_one_length_have_a_greatest_common_divisor() {
    let [threes, sevens] = [3, 7].map(|base| Int::from(dashu_int::IBig::from(base).pow(4000)));
    let smaller = &threes * &sevens + Int::ONE;
    assert_eq!((&smaller + &threes).gcd(&smaller), Int::ONE);
}
