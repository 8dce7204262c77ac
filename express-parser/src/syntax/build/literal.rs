use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::ExprKind;
use crate::syntax::grammar::{Pair, Rule, spelling};

/// An encoded character is four octets.
const DIGITS_PER_CHARACTER: usize = 8;

impl Builder<'_> {
    pub(super) fn literal(&self, pair: &Pair) -> ExprKind {
        match (pair.as_rule(), spelling(pair)) {
            (Rule::string | Rule::encoded_string, _) => ExprKind::String(self.string(pair)),
            (Rule::integer, digits) => ExprKind::Integer(digits.parse().unwrap_or_else(|_| {
                let help = format!("the greatest is {}; a `.` after it makes it a real", i64::MAX);
                self.invalid(pair, "the integer is too large", &help);
                i64::MAX
            })),
            (Rule::real, _) => ExprKind::Real(self.real(pair)),
            (Rule::binary, text) => ExprKind::Binary(text[1..].to_owned()),
            (_, "?") => ExprKind::Indeterminate,
            (_, "SELF") => ExprKind::SelfValue,
            (_, "TRUE") => ExprKind::Logical(Some(true)),
            (_, "FALSE") => ExprKind::Logical(Some(false)),
            (_, "UNKNOWN") => ExprKind::Logical(None),
            (_, "PI") => ExprKind::Pi,
            (_, "CONST_E") => ExprKind::ConstE,
            _ => ExprKind::Error,
        }
    }

    fn real(&self, pair: &Pair) -> f64 {
        if !spelling(pair).contains('.') {
            self.nonstandard(self.span(pair), "a real needs a `.` before its exponent");
        }
        let value = spelling(pair).parse().ok().filter(|value: &f64| value.is_finite());
        value.unwrap_or_else(|| {
            self.invalid(pair, "the real is too large", "the greatest is about 1.797E308");
            f64::MAX
        })
    }

    pub(super) fn string(&self, pair: &Pair) -> String {
        let text = self.text(pair);
        let content = &text[1..text.len() - 1];
        if pair.as_rule() == Rule::string {
            if !content.is_ascii() {
                let message = "a string between `'` may hold only ASCII";
                let warning = Diagnostic::warning(Code::Nonstandard, self.span(pair), message);
                let help =
                    "an encoded string means the same in any encoding: `\"000000E9\"` is `é`";
                self.report(
                    warning.with_note(format!("it was read as `{content}`")).with_help(help),
                );
            }
            return content.replace("''", "'");
        }
        decode(content).unwrap_or_else(|| {
            let help = "between `\"`, each character is eight hexadecimal digits; \
                        plain text is written between `'`";
            self.invalid(pair, "malformed encoded string", help);
            content.to_owned()
        })
    }

    fn invalid(&self, pair: &Pair, message: &str, help: &str) {
        self.report(
            Diagnostic::error(Code::InvalidLiteral, self.span(pair), message).with_help(help),
        );
    }
}

fn decode(digits: &str) -> Option<String> {
    let (characters, rest) = digits.as_bytes().as_chunks::<DIGITS_PER_CHARACTER>();
    let character = |digits: &[u8; DIGITS_PER_CHARACTER]| {
        let append = |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?);
        char::from_u32(digits.iter().try_fold(0_u32, append)?)
    };
    rest.is_empty().then(|| characters.iter().map(character).collect())?
}
