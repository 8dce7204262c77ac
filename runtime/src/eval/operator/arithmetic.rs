//! `+ - * / DIV MOD **` on numbers, and which other operation the first three stand for.

use crate::eval::operand::Kind;
use crate::eval::reason::Cause;
use crate::eval::{Context, Operand};

impl Context<'_> {
    /// `left + right`
    pub fn add(&self, left: Operand, right: Operand) -> Operand {
        match (left.is_aggregate(), right.is_aggregate()) {
            (true, true) => self.union(left, right),
            (true, false) => self.append(left, right),
            (false, true) => self.prepend(left, right),
            _ if left.as_real().is_none() => self.concatenate(left, right),
            _ => self.numeric(left, right, i64::checked_add, |a, b| a + b),
        }
    }

    /// `left - right`
    pub fn subtract(&self, left: Operand, right: Operand) -> Operand {
        match (left.is_aggregate(), right.is_aggregate()) {
            (true, true) => self.difference(left, right),
            (true, false) => self.without(left, right),
            _ => self.numeric(left, right, i64::checked_sub, |a, b| a - b),
        }
    }

    /// `left * right`
    pub fn multiply(&self, left: Operand, right: Operand) -> Operand {
        match (left.kind(), right.kind()) {
            (_, Kind::ProbeUsers) => self.intersect_with_probe(left, right),
            (Kind::ProbeUsers, _) => self.intersect_with_probe(right, left),
            _ if left.is_aggregate() && right.is_aggregate() => self.intersection(left, right),
            _ => self.numeric(left, right, i64::checked_mul, |a, b| a * b),
        }
    }

    /// `left / right`, which is real.
    pub fn divide(&self, left: Operand, right: Operand) -> Operand {
        let operands = left.as_real().zip(right.as_real().filter(|&divisor| divisor != 0.0));
        operands.map(|(dividend, divisor)| self.finite(dividend / divisor)).into()
    }

    /// `left DIV right`. It rounds down, so that `MOD` has the sign of `right`.
    pub fn quotient(&self, left: Operand, right: Operand) -> Operand {
        self.divided(left, right, |dividend, divisor| {
            let is_rounded_up =
                dividend.checked_rem(divisor)? != 0 && (dividend < 0) != (divisor < 0);
            Some(dividend / divisor - i64::from(is_rounded_up))
        })
    }

    /// `left MOD right`
    pub fn modulo(&self, left: Operand, right: Operand) -> Operand {
        self.divided(left, right, |dividend, divisor| {
            let rest = dividend.checked_rem(divisor)?;
            Some(if rest != 0 && (rest < 0) != (divisor < 0) { rest + divisor } else { rest })
        })
    }

    /// `left ** right`
    pub fn power(&self, left: Operand, right: Operand) -> Operand {
        match left.as_real().zip(right.as_real()) {
            Some((base, exponent)) if exponent < 0.0 => {
                (base != 0.0).then(|| self.finite(base.powf(exponent))).into()
            }
            _ => self.numeric(
                left,
                right,
                |base, it| base.checked_pow(it.try_into().ok()?),
                f64::powf,
            ),
        }
    }

    /// `-value`
    pub fn negate(&self, value: Operand) -> Operand {
        self.numeric(value, Operand::integer(-1), i64::checked_mul, |a, b| a * b)
    }

    #[inline]
    fn numeric(
        &self,
        left: Operand,
        right: Operand,
        on_integers: impl Fn(i64, i64) -> Option<i64>,
        on_reals: impl Fn(f64, f64) -> f64,
    ) -> Operand {
        if left.is(Kind::Integer) && right.is(Kind::Integer) {
            return self.checked(on_integers(left.bits() as i64, right.bits() as i64));
        }
        left.as_real().zip(right.as_real()).map(|(a, b)| self.finite(on_reals(a, b))).into()
    }

    /// A real operand is truncated first.
    fn divided(
        &self,
        left: Operand,
        right: Operand,
        divide: fn(i64, i64) -> Option<i64>,
    ) -> Operand {
        let whole = |it: Operand| {
            it.as_integer().or_else(|| Operand::real(it.as_real()?.trunc()).as_integer())
        };
        let operands = whole(left).zip(whole(right).filter(|&divisor| divisor != 0));
        operands.map(|(dividend, divisor)| self.checked(divide(dividend, divisor))).into()
    }

    #[inline]
    fn checked(&self, integer: Option<i64>) -> Operand {
        integer.map_or_else(|| self.in_doubt(Cause::Overflow), Operand::integer)
    }

    /// What is mathematically undefined is `?`. What is only too large is unknowable.
    #[inline]
    pub(in crate::eval) fn finite(&self, real: f64) -> Operand {
        match (real.is_finite(), real.is_nan()) {
            (true, _) => Operand::real(real),
            (_, true) => Operand::INDETERMINATE,
            _ => self.in_doubt(Cause::Overflow),
        }
    }
}
