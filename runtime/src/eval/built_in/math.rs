//! Functions of numbers. Outside its domain, each is `?`.

use std::f64::consts::FRAC_PI_2;

use crate::Logical;
use crate::eval::{Context, Operand};

macro_rules! real_functions {
    ($($name:ident => $function:expr,)*) => {$(
        #[doc = concat!("The built-in function `", stringify!($name), "`.")]
        pub fn $name(&self, value: Operand) -> Operand {
            value.as_real().map($function).map(|result| self.finite(result)).into()
        }
    )*};
}

fn of_positive(logarithm: fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    move |real| if real > 0.0 { logarithm(real) } else { f64::NAN }
}

impl Context<'_> {
    real_functions! {
        acos => f64::acos,
        asin => f64::asin,
        cos => f64::cos,
        exp => f64::exp,
        log => of_positive(f64::ln),
        log2 => of_positive(f64::log2),
        log10 => of_positive(f64::log10),
        sin => f64::sin,
        sqrt => f64::sqrt,
        tan => f64::tan,
    }

    /// `ABS(value)`
    pub fn abs(&self, value: Operand) -> Operand {
        value.as_real().map(|real| if real < 0.0 { self.negate(value) } else { value }).into()
    }

    /// `ATAN(rise, run)`, from -π/2 to π/2.
    pub fn atan(&self, rise: Operand, run: Operand) -> Operand {
        let angle = match rise.as_real().zip(run.as_real()) {
            None | Some((0.0, 0.0)) => None,
            Some((rise, 0.0)) => Some(FRAC_PI_2.copysign(rise)),
            Some((rise, run)) => Some((rise / run).atan()),
        };
        angle.map(Operand::real).into()
    }

    /// `ODD(value)`
    pub fn odd(&self, value: Operand) -> Logical {
        value.as_integer().map_or(Logical::Unknown, |integer| (integer % 2 != 0).into())
    }

    /// `VALUE(text)`: the number that it spells as an EXPRESS literal with any sign.
    pub fn value(&self, text: Operand) -> Operand {
        let number = self.string(text).and_then(|text| {
            let text = text.trim();
            let is_numeral =
                text.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
            let real = || text.parse().ok().filter(|_| is_numeral).map(|real| self.finite(real));
            text.parse().ok().map(Operand::integer).or_else(real)
        });
        number.into()
    }
}
