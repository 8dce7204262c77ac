use super::Writer;
use crate::syntax::ast::{BinaryOp, Element, Expr, ExprKind, Precedence, UnaryOp};
use crate::syntax::grammar::Reserved;

/// How tightly a form of expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Operation(Precedence),
    Unary,
    /// It may be the operand of an operator with two, but not of one with one (rule 306).
    Bracketed,
    Primary,
}

const ANY: Binding = Binding::Operation(Precedence::Relation);
const SIMPLE: Binding = Binding::Operation(Precedence::Addition);

impl Binding {
    fn of(expr: &Expr) -> Self {
        match expr.kind {
            ExprKind::Operation { operator, .. } => Self::Operation(operator.precedence()),
            ExprKind::Unary { .. } | ExprKind::Integer(..0) => Self::Unary,
            ExprKind::Real(value) if value.is_sign_negative() => Self::Unary,
            ExprKind::Aggregate(_) | ExprKind::Interval(_) | ExprKind::Query(_) => Self::Bracketed,
            _ => Self::Primary,
        }
    }

    /// What the left and right operands of an operator need.
    fn around(precedence: Precedence) -> (Self, Self) {
        let product = Self::Operation(Precedence::Multiplication);
        match precedence {
            Precedence::Relation => (SIMPLE, SIMPLE),
            Precedence::Addition => (SIMPLE, product),
            Precedence::Multiplication => (product, Self::Operation(Precedence::Power)),
            Precedence::Power => (Self::Unary, Self::Unary),
        }
    }
}

impl Writer {
    pub fn expression(&mut self, expr: &Expr) {
        self.operand(expr, ANY);
    }

    /// An expression where the grammar takes no bare comparison.
    pub(super) fn simple_expression(&mut self, expr: &Expr) {
        self.operand(expr, SIMPLE);
    }

    fn operand(&mut self, expr: &Expr, needed: Binding) {
        let expr = if self.is_normal { expr.unparenthesized() } else { expr };
        if self.is_normal
            && let Some(text) = constant_string(expr)
        {
            return self.string(&text);
        }
        let is_loose = Binding::of(expr) < needed;
        self.put_if(is_loose, "(");
        self.form(&expr.kind);
        self.put_if(is_loose, ")");
    }

    fn form(&mut self, kind: &ExprKind) {
        match kind {
            ExprKind::Integer(value) => self.put(&value.to_string()),
            ExprKind::Real(value) => self.real(*value),
            ExprKind::String(text) => self.string(text),
            ExprKind::Binary(digits) => self.text.extend(["%", digits]),
            ExprKind::Logical(Some(true)) => self.put("TRUE"),
            ExprKind::Logical(Some(false)) => self.put("FALSE"),
            ExprKind::Logical(None) => self.put("UNKNOWN"),
            ExprKind::Indeterminate | ExprKind::Error => self.put("?"),
            ExprKind::SelfValue => self.put("SELF"),
            ExprKind::Pi => self.put("PI"),
            ExprKind::ConstE => self.put("CONST_E"),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call { callee, arguments } => {
                match Reserved::of(callee.as_str()) {
                    Some(Reserved::BuiltIn) => self.put(&callee.as_str().to_ascii_uppercase()),
                    _ => self.name(&callee.name),
                }
                self.put("(");
                self.separated(arguments, ", ", Self::expression);
                self.put(")");
            }
            ExprKind::Attribute { base, name } => {
                self.qualified(base);
                self.named(".", name, "");
            }
            ExprKind::Group { base, entity } => {
                self.qualified(base);
                self.named("\\", entity, "");
            }
            ExprKind::Index { base, index, end } => {
                self.qualified(base);
                self.put("[");
                self.simple_expression(index);
                self.optional(":", end.as_deref());
                self.put("]");
            }
            ExprKind::Unary { operator, operand } => {
                self.put(operator.symbol());
                self.put_if(*operator == UnaryOp::Not, " ");
                self.operand(operand, Binding::Primary);
            }
            ExprKind::Operation {
                operator: operator @ (BinaryOp::And | BinaryOp::Or),
                left,
                right,
            } if self.is_normal => {
                self.associated(*operator, left, right);
            }
            ExprKind::Operation { operator, left, right } => {
                let (left_needs, right_needs) = Binding::around(operator.precedence());
                self.operand(left, left_needs);
                self.text.extend([" ", operator.symbol(), " "]);
                self.operand(right, right_needs);
            }
            ExprKind::Aggregate(elements) => {
                self.put("[");
                self.separated(elements, ", ", |writer, Element { value, repetition }| {
                    writer.expression(value);
                    writer.optional(" : ", repetition.as_deref());
                });
                self.put("]");
            }
            ExprKind::Interval(interval) => {
                let below = |inclusive| if inclusive { " <= " } else { " < " };
                self.optional("{", Some(&interval.low));
                self.optional(below(interval.low_inclusive), Some(&interval.item));
                self.optional(below(interval.high_inclusive), Some(&interval.high));
                self.put("}");
            }
            ExprKind::Query(query) => {
                self.named("QUERY(", &query.variable, " <* ");
                self.simple_expression(&query.source);
                self.put(" | ");
                self.expression(&query.condition);
                self.put(")");
            }
            ExprKind::Parenthesized(inner) => {
                self.put("(");
                self.expression(inner);
                self.put(")");
            }
        }
    }

    /// The operands of an associative operator as one run, however they are grouped.
    fn associated(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) {
        for (operand, after) in [(left, operator.symbol()), (right, "")] {
            match &operand.unparenthesized().kind {
                ExprKind::Operation { operator: inner, left, right } if *inner == operator => {
                    self.associated(operator, left, right);
                }
                _ => self.operand(operand, Binding::around(operator.precedence()).1),
            }
            if !after.is_empty() {
                self.text.extend([" ", after, " "]);
            }
        }
    }

    fn qualified(&mut self, base: &Expr) {
        // `1.a` would start with a real.
        let is_integer = matches!(base.unparenthesized().kind, ExprKind::Integer(_));
        self.operand(base, Binding::Bracketed);
        self.put_if(is_integer, " ");
    }

    /// A simple expression after some text, if there is one.
    pub(super) fn optional(&mut self, before: &str, expr: Option<&Expr>) {
        if let Some(expr) = expr {
            self.put(before);
            self.simple_expression(expr);
        }
    }

    fn real(&mut self, value: f64) {
        let shortest = format!("{value:?}");
        match shortest.split_once('e') {
            Some((digits, exponent)) => {
                self.text.extend([
                    digits,
                    if digits.contains('.') { "E" } else { ".0E" },
                    exponent,
                ]);
            }
            None => self.put(&shortest),
        }
    }

    pub(super) fn string(&mut self, text: &str) {
        if text.chars().all(|c| matches!(c, ' '..='~' | '\n' | '\t')) {
            self.text.extend(["'", &text.replace('\'', "''"), "'"]);
        } else {
            self.put("\"");
            self.text.extend(text.chars().map(|c| format!("{:08X}", u32::from(c))));
            self.put("\"");
        }
    }
}

/// The value of a string, or of a sum of strings.
fn constant_string(expr: &Expr) -> Option<String> {
    match &expr.unparenthesized().kind {
        ExprKind::String(text) => Some(text.clone()),
        ExprKind::Operation { operator: BinaryOp::Add, left, right } => {
            let end = constant_string(right)?;
            Some(constant_string(left)? + &end)
        }
        _ => None,
    }
}
