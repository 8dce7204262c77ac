//! Logical operators and comparisons.

use express_parser::model::{Expression, ExpressionKind, Interval, Operator, UnaryOperator};
use quote::quote;

use super::Body;
use super::code::Code;

/// What it means for the rule if an expression is TRUE. A trail leads to an element only if being
/// selected by a `QUERY` can be its fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sense {
    Helps,
    Hurts,
    Either,
}

impl Sense {
    pub(super) fn flipped(self) -> Self {
        match self {
            Self::Helps => Self::Hurts,
            Self::Hurts => Self::Helps,
            Self::Either => Self::Either,
        }
    }
}

impl<'p> Body<'p> {
    /// A `bool` that says whether the expression is TRUE, or whether it is FALSE. Asked that way,
    /// three-valued logic comes down to `&&` and `||`.
    pub(super) fn test(&mut self, expression: &'p Expression, wanted: bool, sense: Sense) -> Code {
        match &expression.kind {
            ExpressionKind::Unary(UnaryOperator::Not, operand) => {
                self.test(operand, !wanted, sense.flipped())
            }
            ExpressionKind::Infix(operator @ (Operator::And | Operator::Or), left, right) => {
                let (left, right) =
                    (self.test(left, wanted, sense), self.test(right, wanted, sense));
                if (*operator == Operator::And) == wanted {
                    left.and(right)
                } else {
                    left.or(right)
                }
            }
            _ => self.condition(expression, sense).is(wanted),
        }
    }

    pub(super) fn logical_infix(
        &mut self,
        operator: Operator,
        left: &'p Expression,
        right: &'p Expression,
        sense: Sense,
    ) -> Code {
        if let Some(code) = self.counted(operator, left, right, sense) {
            return code;
        }
        let name = match operator {
            Operator::And => return self.condition(left, sense).and(self.condition(right, sense)),
            Operator::Or => return self.condition(left, sense).or(self.condition(right, sense)),
            Operator::Xor => {
                let left = self.condition(left, Sense::Either);
                return left.xor(self.condition(right, Sense::Either));
            }
            Operator::In => match self.type_test(left, right) {
                Some(code) => return code,
                None => quote!(is_in),
            },
            Operator::Like => quote!(like),
            Operator::Same | Operator::NotSame => quote!(same),
            _ => {
                let (left, right) = (self.operand(left), self.operand(right));
                return compare(operator, quote!(#left, #right));
            }
        };
        let code = Code::logical(self.method(name, [left, right]));
        if operator == Operator::NotSame { code.not() } else { code }
    }

    pub(super) fn interval(&mut self, interval: &'p Interval) -> Code {
        let limit = |operator, value| match operator {
            Operator::Less => quote!(Excluded(#value)),
            _ => quote!(Included(#value)),
        };
        let low = limit(interval.low_operator, self.operand(&interval.low));
        let item = self.operand(&interval.item);
        let high = limit(interval.high_operator, self.operand(&interval.high));
        Code::logical(quote!(cx.within(#low, #item, #high)))
    }
}

/// `operator` is one of the six that compare values.
pub(super) fn compare(operator: Operator, operands: proc_macro2::TokenStream) -> Code {
    let name = match operator {
        Operator::Less => quote!(less),
        Operator::LessOrEqual => quote!(less_or_equal),
        Operator::Greater => quote!(greater),
        Operator::GreaterOrEqual => quote!(greater_or_equal),
        _ => quote!(equal),
    };
    let code = Code::logical(quote!(cx.#name(#operands)));
    if operator == Operator::NotEqual { code.not() } else { code }
}
