//! 64-bit arithmetic that fails the same way in every build profile.

use super::{Error, ErrorKind, Outcome, Place};

#[inline(always)]
fn fits(result: Option<i64>, place: Place) -> Outcome<i64> {
    match result {
        Some(value) => Ok(value),
        None => Err(Error::at(ErrorKind::Overflow, place)),
    }
}

/// The value of a variable, apart from the variable.
#[inline]
pub fn copied(value: i64) -> i64 {
    value
}

/// `a + b`.
#[inline]
pub fn add(a: i64, b: i64, place: Place) -> Outcome<i64> {
    fits(a.checked_add(b), place)
}

/// `a - b`.
#[inline]
pub fn sub(a: i64, b: i64, place: Place) -> Outcome<i64> {
    fits(a.checked_sub(b), place)
}

/// `a * b`.
#[inline]
pub fn mul(a: i64, b: i64, place: Place) -> Outcome<i64> {
    fits(a.checked_mul(b), place)
}

/// `-a`.
#[inline]
pub fn neg(a: i64, place: Place) -> Outcome<i64> {
    fits(a.checked_neg(), place)
}

/// The quotient, rounded toward zero.
#[inline]
pub fn div(a: i64, b: i64, place: Place) -> Outcome<i64> {
    if b == 0 {
        return Err(Error::at(ErrorKind::DivisionByZero, place));
    }
    fits(a.checked_div(b), place)
}

/// The remainder of [`div`], which has the sign of `a`.
#[inline]
pub fn rem(a: i64, b: i64, place: Place) -> Outcome<i64> {
    if b == 0 {
        return Err(Error::at(ErrorKind::DivisionByZero, place));
    }
    // Only the quotient of `i64::MIN` by -1 overflows; its remainder is 0.
    Ok(a.wrapping_rem(b))
}

/// The quotient, rounded toward minus infinity.
#[inline]
pub fn floor_div(a: i64, b: i64, place: Place) -> Outcome<i64> {
    // For a power of two this form becomes a shift, and in `floor_rem` a mask.
    if b > 0 {
        return Ok(a.div_euclid(b));
    }
    let quotient = div(a, b, place)?;
    Ok(if a % b != 0 && (a < 0) != (b < 0) { quotient - 1 } else { quotient })
}

/// The remainder of [`floor_div`], which has the sign of `b`.
#[inline]
pub fn floor_rem(a: i64, b: i64, place: Place) -> Outcome<i64> {
    if b > 0 {
        return Ok(a.rem_euclid(b));
    }
    let remainder = rem(a, b, place)?;
    Ok(if remainder != 0 && (a < 0) != (b < 0) { remainder + b } else { remainder })
}
