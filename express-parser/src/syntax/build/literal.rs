use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::ExprKind;
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::{Kind, Token};

const DIGITS_PER_CHARACTER: usize = 8;

impl Builder<'_> {
    pub(super) fn literal(&mut self, token: Token) -> Option<ExprKind> {
        Some(match token.kind {
            Kind::String => ExprKind::String(self.string(token)),
            Kind::Number => self.number(token),
            Kind::Mark(b'?') => ExprKind::Indeterminate,
            Kind::Keyword(Rule::SELF) => ExprKind::SelfValue,
            Kind::Keyword(Rule::TRUE) => ExprKind::Logical(Some(true)),
            Kind::Keyword(Rule::FALSE) => ExprKind::Logical(Some(false)),
            Kind::Keyword(Rule::UNKNOWN) => ExprKind::Logical(None),
            Kind::Keyword(Rule::PI) => ExprKind::Pi,
            Kind::Keyword(Rule::CONST_E) => ExprKind::ConstE,
            _ => return None,
        })
    }

    fn number(&mut self, token: Token) -> ExprKind {
        let text = self.text(token);
        if let Some(bits) = text.strip_prefix('%') {
            return ExprKind::Binary(bits.to_owned());
        }
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return ExprKind::Integer(text.parse().unwrap_or_else(|_| {
                let help = format!("the greatest is {}; a `.` after it makes it a real", i64::MAX);
                self.invalid(token, "the integer is too large", &help);
                i64::MAX
            }));
        }
        if !text.contains('.') {
            self.nonstandard(self.span(token), "a real needs a `.` before its exponent");
        }
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        ExprKind::Real(value.unwrap_or_else(|| {
            self.invalid(token, "the real is too large", "the greatest is about 1.797E308");
            f64::MAX
        }))
    }

    pub(super) fn string(&mut self, token: Token) -> String {
        let text = self.text(token);
        let content = &text[1..text.len() - 1];
        if text.starts_with('\'') {
            if !content.is_ascii() {
                let message = "a string between `'` may hold only ASCII";
                let warning = Diagnostic::warning(Code::Nonstandard, self.span(token), message);
                let help =
                    "an encoded string means the same in any encoding: `\"000000E9\"` is `é`";
                self.report(
                    warning.with_note(format!("it was read as `{content}`")).with_help(help),
                );
            }
            return if content.contains('\'') {
                content.replace("''", "'")
            } else {
                content.to_owned()
            };
        }
        decode(content).unwrap_or_else(|| {
            let help = "between `\"`, each character is eight hexadecimal digits; \
                        plain text is written between `'`";
            self.invalid(token, "malformed encoded string", help);
            content.to_owned()
        })
    }

    fn invalid(&mut self, token: Token, message: &str, help: &str) {
        self.report(
            Diagnostic::error(Code::InvalidLiteral, self.span(token), message).with_help(help),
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
