//! `FORMAT`

use crate::eval::operand::Kind;
use crate::eval::{Context, Operand};

/// A wider field, or more decimals, is taken for a mistake.
const MAX_WIDTH: usize = 1000;

impl Context<'_> {
    /// `FORMAT(number, format)`, which is `?` for a format that it cannot read.
    pub fn format(&self, number: Operand, format: Operand) -> Operand {
        let text =
            Number::of(number).zip(self.string(format)).and_then(|(it, format)| match &*format {
                "" => symbolic(it, if it.whole.is_some() { "7I" } else { "10E" }),
                format if format.contains('#') => picture(it, format),
                format => symbolic(it, format),
            });
        text.map(|text| self.owned_text(text)).into()
    }
}

#[derive(Clone, Copy)]
struct Number {
    real: f64,
    /// The size of an integer, of which a real would lose digits.
    whole: Option<u64>,
}

impl Number {
    fn of(value: Operand) -> Option<Self> {
        let whole = value.is(Kind::Integer).then(|| (value.bits() as i64).unsigned_abs());
        Some(Self { real: value.as_real()?, whole })
    }

    /// Its digits without a sign.
    fn fixed(self, decimals: usize) -> String {
        match self.whole {
            Some(whole) if decimals == 0 => whole.to_string(),
            Some(whole) => format!("{whole}.{:0<decimals$}", ""),
            None => format!("{:.decimals$}", self.real.abs()),
        }
    }
}

/// `[+|-][0]width[.decimals]` and then `I`, `F` or `E`.
fn symbolic(number: Number, format: &str) -> Option<String> {
    let fields = format.trim_start_matches(['+', '-']);
    let (fields, style) = fields.split_at_checked(fields.len().checked_sub(1)?)?;
    let count = |digits: &str| digits.parse::<usize>().ok().filter(|&count| count <= MAX_WIDTH);
    let (width, decimals) = match fields.split_once('.') {
        Some((width, decimals)) => (count(width)?, Some(count(decimals)?)),
        None => (count(fields)?, None),
    };
    let has_zeros = fields.starts_with('0');
    let digits = match style {
        "I" => Number { real: number.real.round(), ..number }.fixed(0),
        "F" => number.fixed(decimals.unwrap_or(2)),
        "E" => scientific(
            number.real.abs(),
            decimals.unwrap_or(width.saturating_sub(7).max(1)),
            has_zeros,
        )?,
        _ => return None,
    };
    let sign = match (number.real < 0.0, format.starts_with('+')) {
        (true, _) => "-",
        (_, true) => "+",
        _ => "",
    };
    Some(match has_zeros && style != "E" {
        true => format!("{sign}{digits:0>rest$}", rest = width.saturating_sub(sign.len())),
        false => format!("{:>width$}", format!("{sign}{digits}")),
    })
}

/// With `leading_zero`, the mantissa is below 1.
fn scientific(magnitude: f64, decimals: usize, leading_zero: bool) -> Option<String> {
    let precision = decimals.saturating_sub(leading_zero.into());
    let text = format!("{magnitude:.precision$e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent = exponent.parse::<i32>().ok()? + i32::from(leading_zero && magnitude != 0.0);
    let mantissa =
        if leading_zero { format!("0.{}", mantissa.replace('.', "")) } else { mantissa.into() };
    Some(format!("{mantissa}E{exponent:+03}"))
}

/// `#` is a digit. Of `.` and `,`, the one that comes last is the decimal mark and the other parts
/// groups; a `,` alone parts groups.
fn picture(number: Number, format: &str) -> Option<String> {
    let mark = format.rfind(['.', ',']).filter(|_| format.contains('.'));
    let (whole, fraction) = format.split_at(mark.unwrap_or(format.len()));
    let decimals = Some(fraction.matches('#').count()).filter(|&count| count <= MAX_WIDTH)?;
    let text = number.fixed(decimals);
    let (whole_digits, fraction_digits) = text.split_once('.').unwrap_or((&text, ""));
    let is_negative = number.real < 0.0;
    let literal = |symbol| match symbol {
        '(' | ')' | '-' if !is_negative => ' ',
        '+' if is_negative => '-',
        other => other,
    };

    let sign = (is_negative && !format.contains(['(', '-', '+'])).then_some('-');
    let mut digits = whole_digits.chars().rev().chain(sign).peekable();
    let first_digit = whole.find('#');
    let mut reversed = Vec::new();
    for (at, symbol) in whole.char_indices().rev() {
        reversed.push(match symbol {
            '#' => digits.next().unwrap_or(' '),
            '.' | ',' if !digits.peek().is_some_and(char::is_ascii_digit) => {
                digits.next().unwrap_or(' ')
            }
            other => literal(other),
        });
        // A number that is too long for its picture loses nothing.
        if Some(at) == first_digit {
            reversed.extend(&mut digits);
        }
    }
    reversed.extend(digits.filter(|&digit| digit != '0' || whole_digits != "0"));
    let mut decimals = fraction_digits.chars();
    let fraction = fraction
        .chars()
        .map(|it| if it == '#' { decimals.next().unwrap_or('0') } else { literal(it) });
    Some(reversed.into_iter().rev().chain(fraction).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(real: f64) -> Number {
        Number { real, whole: None }
    }

    #[test]
    fn an_integer_keeps_all_its_digits() {
        let number = Number::of(Operand::integer(-9_007_199_254_740_993)).unwrap();
        assert_eq!(symbolic(number, "1I").unwrap(), "-9007199254740993");
        assert_eq!(symbolic(number, "1.1F").unwrap(), "-9007199254740993.0");
        assert_eq!(picture(number, "#").unwrap(), "-9007199254740993");
    }

    #[test]
    fn symbolic_formats() {
        for (number, format, expected) in [
            (10.0, "+7I", "    +10"),
            (10.0, "+07I", "+000010"),
            (10.0, "10.3E", " 1.000E+01"),
            (123.456789, "8.2F", "  123.46"),
            (123.456789, "8.2E", "1.23E+02"),
            (123.456789, "08.2E", "0.12E+03"),
            (9.876e123, "8.2E", "9.88E+123"),
            (32.777, "6I", "    33"),
            (-5.0, "1I", "-5"),
        ] {
            assert_eq!(symbolic(real(number), format).as_deref(), Some(expected), "{format}");
        }
        for unreadable in ["I", "7", "7X", "é", "99999999I"] {
            assert_eq!(symbolic(real(1.0), unreadable), None, "{unreadable}");
        }
    }

    #[test]
    fn picture_formats() {
        for (number, format, expected) in [
            (10.0, "###", " 10"),
            (10.0, "(###)", "  10 "),
            (-10.0, "(###)", "( 10)"),
            (-10.0, "####", " -10"),
            (7123.456, "###,###.##", "  7,123.46"),
            (7123.456, "###.###,##", "  7.123,46"),
            (12345.0, "##", "12345"),
        ] {
            assert_eq!(picture(real(number), format).as_deref(), Some(expected), "{format}");
        }
    }
}
