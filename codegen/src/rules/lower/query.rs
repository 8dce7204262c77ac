//! `QUERY`, and the comparisons of its size that need no aggregate.

use express_parser::model::{BuiltIn, Expression, ExpressionKind, Operator, Query};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Code;
use super::condition::compare;
use super::expression::integer;
use super::{Body, Frame, Sense};

impl<'p> Body<'p> {
    /// Calls a method of the context with the query's source, any limit, and its condition.
    pub(super) fn query(
        &mut self,
        query: &'p Query,
        sense: Sense,
        method: TokenStream,
        limit: Option<i64>,
    ) -> TokenStream {
        let (source, conjuncts) = self.joined(query);
        let variable = self.declare(query.variable);
        self.frames.push(Frame::new(query.variable));
        let mut tests = conjuncts.into_iter();
        let condition = self.closure_body(|body| {
            let first = tests.next().map(|first| body.test(first, true, sense));
            let all =
                first.map(|first| tests.fold(first, |all, it| all.and(body.test(it, true, sense))));
            quote!(#all)
        });
        self.leave_frame();
        self.retire(query.variable);
        let limit = limit.map(Literal::i64_unsuffixed).into_iter();
        quote!(cx.#method(#source, #(#limit,)* &|#variable| #condition))
    }

    /// `SIZEOF(QUERY(...))`
    pub(super) fn count(&mut self, aggregate: &'p Expression) -> Option<TokenStream> {
        let ExpressionKind::Query(query) = &aggregate.kind else { return None };
        self.optimise.then(|| self.query(query, Sense::Either, quote!(count), None))
    }

    /// A comparison of `SIZEOF(QUERY(...))`, which stops as soon as it is settled.
    pub(super) fn counted(
        &mut self,
        operator: Operator,
        left: &'p Expression,
        right: &'p Expression,
        sense: Sense,
    ) -> Option<Code> {
        let mirror = mirrored(operator).filter(|_| self.optimise)?;
        let (operator, query, other) = match (sized_query(left), sized_query(right)) {
            (Some(query), _) => (operator, query, right),
            (None, query) => (mirror, query?, left),
        };
        let Some(number) = other.as_integer().filter(|number| (0..i64::MAX).contains(number))
        else {
            return self.counted_against_size(operator, query, other);
        };
        Some(match (operator, number) {
            (Operator::Equal | Operator::LessOrEqual, 0) | (Operator::Less, 1) => {
                self.selects_any(query, sense.flipped()).not()
            }
            (Operator::NotEqual | Operator::Greater, 0) | (Operator::GreaterOrEqual, 1) => {
                self.selects_any(query, sense)
            }
            _ => {
                let more = match operator {
                    Operator::Greater | Operator::GreaterOrEqual => sense,
                    Operator::Less | Operator::LessOrEqual => sense.flipped(),
                    _ => Sense::Either,
                };
                let count = match more {
                    Sense::Helps => self.query(query, more, quote!(count), None),
                    _ => self.query(query, more, quote!(count_up_to), Some(number + 1)),
                };
                let number = integer(number);
                compare(operator, quote!(#count, #number))
            }
        })
    }

    /// `SIZEOF(QUERY(x <* a | ...)) = SIZEOF(a)` says "all", so the fault is with one left out.
    fn counted_against_size(
        &mut self,
        operator: Operator,
        query: &'p Query,
        other: &'p Expression,
    ) -> Option<Code> {
        let is_size =
            matches!(other.kind, ExpressionKind::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, _));
        (is_size && matches!(operator, Operator::Equal | Operator::NotEqual)).then(|| {
            let count = self.query(query, Sense::Helps, quote!(count_expecting_all), None);
            let other = self.operand(other);
            compare(operator, quote!(#count, #other))
        })
    }

    fn selects_any(&mut self, query: &'p Query, sense: Sense) -> Code {
        match sense {
            Sense::Helps => Code::logical(self.query(query, sense, quote!(some), None)),
            _ => Code::logical(self.query(query, sense, quote!(none), None)).not(),
        }
    }
}

fn sized_query(expression: &Expression) -> Option<&Query> {
    let ExpressionKind::BuiltIn(BuiltIn::SizeOf, arguments) = &expression.kind else { return None };
    match &arguments[0].kind {
        ExpressionKind::Query(query) => Some(query),
        _ => None,
    }
}

/// The comparison that says the same with its operands swapped.
fn mirrored(operator: Operator) -> Option<Operator> {
    Some(match operator {
        Operator::Equal | Operator::NotEqual => operator,
        Operator::Less => Operator::Greater,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        _ => return None,
    })
}
