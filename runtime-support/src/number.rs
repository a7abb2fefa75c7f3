//! Conversions between Standard ML's numbers, and between its reals and text.

use super::{Error, ErrorKind, Outcome, Place, Str};

/// The same integer in 32 bits, or `Overflow`.
#[inline]
pub fn int_as_int32(integer: i64, place: Place) -> Outcome<i32> {
    integer.try_into().map_err(|_| Error::at(ErrorKind::Overflow, place))
}

/// The integer that a word is, or `Overflow`.
#[inline]
pub fn word_as_int(word: u64, place: Place) -> Outcome<i64> {
    word.try_into().map_err(|_| Error::at(ErrorKind::Overflow, place))
}

/// The integer that a whole real is, or `Overflow`.
#[inline]
pub fn real_as_int(real: f64, place: Place) -> Outcome<i64> {
    match (i64::MIN as f64..-(i64::MIN as f64)).contains(&real) {
        true => Ok(real as i64),
        false => Err(Error::at(ErrorKind::Overflow, place)),
    }
}

/// Past this many, every decimal digit of a real is zero. Rust's formats refuse far more.
const EXACT_DIGITS: i64 = 1100;

fn further_zeros(precision: i64) -> String {
    "0".repeat((precision - EXACT_DIGITS).max(0) as usize)
}

/// As in `1.250e-3`. A negative `precision` asks for as many digits as tell the real apart.
pub fn real_as_scientific(real: f64, precision: i64) -> Str {
    Str::copy(&match usize::try_from(precision.min(EXACT_DIGITS)) {
        Ok(digits) => format!("{real:.digits$e}").replace('e', &(further_zeros(precision) + "e")),
        Err(_) => format!("{real:e}"),
    })
}

/// As in `0.001`.
pub fn real_as_fixed(real: f64, precision: i64) -> Str {
    let digits = precision.clamp(0, EXACT_DIGITS) as usize;
    Str::copy(&(format!("{real:.digits$}") + &further_zeros(precision)))
}

/// The nearest real to a number in Rust's syntax.
pub fn real_from_text(text: &Str) -> f64 {
    text.text().parse().unwrap_or(f64::NAN)
}
