//! Integers, reals and ids.

use std::str::FromStr;

use super::{Cursor, Stop};

pub(super) enum Number {
    Integer(i64),
    Real(f64),
    /// A real that is not spelt as the grammar has it.
    LooseReal(f64),
}

/// So many decimal digits always fit in an `i64`.
const SAFE_DIGITS: usize = 18;
/// The powers of ten that a real holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
const SCALES: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

impl<const SPLIT: bool> Cursor<'_, SPLIT> {
    /// Appends the next digits to `value`, which may wrap, and returns how many there were.
    #[inline(always)]
    fn digits(&mut self, value: &mut u64) -> usize {
        let (mut ahead, mut count) = (*self, 0);
        while let digit @ 0..=9 = ahead.peek().wrapping_sub(b'0') {
            *value = value.wrapping_mul(10).wrapping_add(digit.into());
            ahead.at += 1;
            count += 1;
        }
        self.at = ahead.at;
        count
    }

    /// As [`digits`](Self::digits), but eight at a time, for where several are likely.
    #[inline(always)]
    fn many_digits(&mut self, value: &mut u64) -> usize {
        let mut total = 0;
        while !SPLIT && let Some(&word) = self.text.get(self.at..).and_then(<[u8]>::first_chunk) {
            let (count, number) = leading_digits(word);
            *value = value.wrapping_mul(SCALES[count]).wrapping_add(number);
            self.at += count;
            total += count;
            if count < word.len() {
                return total;
            }
        }
        total + self.digits(value)
    }

    /// Passes a sign, and says whether it was a minus.
    #[inline(always)]
    fn sign(&mut self) -> bool {
        !self.eat(b'+') && self.eat(b'-')
    }

    /// Passes the digits of an id.
    #[inline(always)]
    pub(super) fn id(&mut self) -> Result<u64, Stop> {
        let (start, mut id) = (self.at, 0);
        match self.many_digits(&mut id) {
            0 => Err(Stop::ExpectedDigit),
            1..=SAFE_DIGITS => Ok(id),
            _ => self.parse_since(start).ok_or(Stop::NumberTooLarge),
        }
    }

    /// Passes a number. `.5` and `1E3` are not in the grammar, but can mean only one thing.
    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<Number, Stop> {
        let (start, mut mantissa, mut exponent) = (self.at, 0, 0);
        let is_negative = self.sign();
        let whole = self.digits(&mut mantissa);
        let has_point = self.eat(b'.');
        let has_fraction = has_point && self.peek().is_ascii_digit();
        let fraction = if has_fraction { self.many_digits(&mut mantissa) } else { 0 };
        if whole + fraction == 0 {
            return Err(Stop::ExpectedDigit);
        }
        let mut is_short = whole + fraction <= SAFE_DIGITS;
        let mut is_loose = whole == 0;
        if matches!(self.peek(), b'E' | b'e') {
            is_loose |= !has_point || self.peek() == b'e';
            self.at += 1;
            let (is_small, mut size) = (self.sign(), 0);
            match self.digits(&mut size) {
                0 => return Err(Stop::ExpectedDigit),
                1..=SAFE_DIGITS => exponent = if is_small { -(size as i64) } else { size as i64 },
                _ => is_short = false,
            }
        } else if !has_point {
            let short = || if is_negative { -(mantissa as i64) } else { mantissa as i64 };
            let integer = if is_short { Some(short()) } else { self.parse_since(start) };
            return integer.map(Number::Integer).ok_or(Stop::NumberTooLarge);
        }
        let real = match exact(mantissa, exponent - fraction as i64) {
            Some(real) if is_short => Some(if is_negative { -real } else { real }),
            _ => self.parse_since(start).filter(|real: &f64| real.is_finite()),
        };
        let real = real.ok_or(Stop::NumberTooLarge)?;
        Ok(if is_loose { Number::LooseReal(real) } else { Number::Real(real) })
    }

    #[inline(never)]
    fn parse_since<T: FromStr>(self, start: usize) -> Option<T> {
        str::from_utf8(&self.since(start)).ok()?.parse().ok()
    }
}

/// How many digits the bytes start with, and the number that those spell.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (usize, u64) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let values = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    // The top bit of each byte that is above 9. A carry spoils only the bytes after such a one.
    let others = (values | values.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    // With zeros in front, neighbours are joined into numbers of two, four and eight digits.
    let ones = values.unbounded_shl(64 - 8 * count);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (count as usize, fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// Where both operands are exact, one operation rounds correctly.
#[inline(always)]
fn exact(mantissa: u64, exponent: i64) -> Option<f64> {
    let power = *POWERS.get(usize::try_from(exponent.unsigned_abs()).ok()?)?;
    let real = (mantissa <= 1 << f64::MANTISSA_DIGITS).then_some(mantissa as i64 as f64)?;
    Some(if exponent < 0 { real / power } else { real * power })
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_end_at_any_other_byte_in_any_place() {
        for (at, byte) in (0..8).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
            let mut bytes = *b"98019273";
            bytes[at] = byte;
            let digits = &bytes[..if byte.is_ascii_digit() { 8 } else { at }];
            let number = digits.iter().fold(0, |it, digit| 10 * it + u64::from(digit - b'0'));
            assert_eq!(super::leading_digits(bytes), (digits.len(), number));
        }
    }
}
