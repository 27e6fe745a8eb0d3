//! Integers of any size that cost little while they fit a machine word.

use alloc::boxed::Box;
use core::cmp::Ordering;
use core::fmt;
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

/// An exact integer. `/` and `%` truncate, as for Rust's own integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// Never a value that fits `Small`.
    Big(Box<IBig>),
}

use Repr::{Big, Small};

impl Int {
    pub const ZERO: Int = Int(Small(0));
    pub const ONE: Int = Int(Small(1));

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        *self > Int::ZERO
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The memory that the number takes.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Small(_) => size_of::<Int>(),
            Big(big) => size_of::<Int>() + big.bit_len() / 8,
        }
    }

    /// Roughly the work of one operation on numbers of this size.
    #[inline]
    pub fn cost(&self) -> usize {
        match &self.0 {
            Small(_) => 1,
            Big(big) => {
                let words = big.bit_len() / 64;
                8 + words.saturating_mul(words / 16 + 2).min(1 << 16)
            }
        }
    }

    /// The quotient rounded down.
    pub fn div_floor(&self, divisor: &Int) -> Int {
        if divisor.is_one() {
            return self.clone();
        }
        let rounded_up = self.is_negative() != divisor.is_negative() && !(self % divisor).is_zero();
        if rounded_up { self / divisor - Int::ONE } else { self / divisor }
    }

    /// The quotient rounded up.
    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -(-self).div_floor(divisor)
    }

    /// The integer nearest to the quotient. Halves go up.
    pub fn div_round(&self, divisor: &Int) -> Int {
        (self + self + divisor).div_floor(&(divisor + divisor))
    }

    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        let (&Small(a), &Small(b)) = (&self.0, &other.0) else {
            return self.widened(other, |a, b| a.gcd(b).into());
        };
        let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
        while b > 1 {
            (a, b) = (b, a % b);
        }
        Int::from(if b == 1 { 1 } else { a })
    }

    #[cold]
    fn widened(&self, other: &Int, operation: fn(&IBig, &IBig) -> IBig) -> Int {
        Int::from(match (&self.0, &other.0) {
            (Big(a), Big(b)) => operation(a, b),
            (Big(a), Small(b)) => operation(a, &IBig::from(*b)),
            (Small(a), Big(b)) => operation(&IBig::from(*a), b),
            (Small(a), Small(b)) => operation(&IBig::from(*a), &IBig::from(*b)),
        })
    }

    #[cold]
    fn compare_widened(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Big(a), Big(b)) => a.cmp(b),
            (Big(a), Small(_)) => (**a).cmp(&IBig::ZERO),
            (Small(_), Big(b)) => IBig::ZERO.cmp(b),
            (Small(a), Small(b)) => a.cmp(b),
        }
    }
}

impl Default for Int {
    fn default() -> Self {
        Int::ZERO
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.compare_widened(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => fmt::Display::fmt(value, f),
            Big(value) => fmt::Display::fmt(value, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_primitives {
    ($($source:ty),*) => {$(
        impl From<$source> for Int {
            #[inline]
            fn from(value: $source) -> Int {
                i64::try_from(value).map_or_else(|_| IBig::from(value).into(), |v| Int(Small(v)))
            }
        }
    )*};
}

from_primitives!(i32, u32, i64, u64, usize);

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        Int(i64::try_from(&value).map_or_else(|_| Big(Box::new(value)), Small))
    }
}

impl From<&IBig> for Int {
    fn from(value: &IBig) -> Int {
        value.clone().into()
    }
}

impl From<&Int> for Int {
    fn from(value: &Int) -> Int {
        value.clone()
    }
}

impl From<&Int> for IBig {
    fn from(value: &Int) -> IBig {
        match &value.0 {
            Small(value) => IBig::from(*value),
            Big(value) => (**value).clone(),
        }
    }
}

impl From<Int> for IBig {
    fn from(value: Int) -> IBig {
        IBig::from(&value)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:path $(, $assign:ident, $assign_method:ident)?) => {
        impl $name<&Int> for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(result) = $checked(*a, *b)
                {
                    return Int(Small(result));
                }
                self.widened(other, |a, b| a.$method(b))
            }
        }

        operator!(@forward $name, $method, Int, Int);
        operator!(@forward $name, $method, Int, &Int);
        operator!(@forward $name, $method, &Int, Int);

        $(impl<T: core::borrow::Borrow<Int>> $assign<T> for Int {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                *self = (&*self).$method(other.borrow());
            }
        })?
    };
    (@forward $name:ident, $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Int;

            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $name<&Int>>::$method(&self, &other)
            }
        }
    };
}

/// Wasm checks a product for overflow by a call that works in 128 bits. Most factors need no check.
#[inline]
fn checked_mul(a: i64, b: i64) -> Option<i64> {
    let is_short = |factor| i32::try_from(factor).is_ok();
    if is_short(a) && is_short(b) { Some(a * b) } else { a.checked_mul(b) }
}

operator!(Add, add, i64::checked_add, AddAssign, add_assign);
operator!(Sub, sub, i64::checked_sub, SubAssign, sub_assign);
operator!(Mul, mul, checked_mul, MulAssign, mul_assign);
operator!(Div, div, i64::checked_div);
operator!(Rem, rem, i64::checked_rem);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}
