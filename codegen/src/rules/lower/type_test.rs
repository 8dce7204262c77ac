//! Tests on `TYPEOF`, which need no set of strings.

use express_parser::model::{BuiltIn, Expression, ExpressionKind, NamedType, Operator};
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::code::Code;

impl<'p> Body<'p> {
    /// `name IN TYPEOF(x)`
    pub(super) fn type_test(&mut self, name: &'p Expression, set: &'p Expression) -> Option<Code> {
        let subject = self.subject_of(set)?;
        let text = self.form.constant_string(name);
        Some(match text.as_deref().map(|text| (text, self.form.type_named(text))) {
            Some((_, Some(NamedType::Entity(id)))) => {
                let (subject, entity) = (self.operand(subject), self.names.entity(id));
                Code::bool(quote!(cx.is(#subject, &entity::#entity)))
            }
            Some((_, Some(NamedType::Defined(id)))) => {
                let (subject, defined) = (self.subject(subject), self.names.defined(id));
                Code::bool(quote!(cx.has_type(#subject, &defined::#defined)))
            }
            Some((text, None)) if text.contains('.') => {
                let subject = self.operand(subject);
                Code::bool(quote!(cx.has_undeclared_type(#subject)))
            }
            _ => {
                let (name, subject) = (self.operand(name), self.subject(subject));
                Code::logical(quote!(cx.has_type_named(#subject, #name)))
            }
        })
    }

    /// `names * TYPEOF(x)`
    pub(super) fn types_among(
        &mut self,
        left: &'p Expression,
        right: &'p Expression,
    ) -> Option<TokenStream> {
        let (names, subject) = self.names_and_subject(left, right)?;
        let (names, subject) = (self.operand(names), self.subject(subject));
        Some(quote!(cx.types_among(#subject, #names)))
    }

    /// The size of `[...] * TYPEOF(x)`, where the strings name no defined or simple type.
    pub(super) fn count_entities(&mut self, aggregate: &'p Expression) -> Option<TokenStream> {
        let ExpressionKind::Infix(Operator::Multiply, left, right) = &aggregate.kind else {
            return None;
        };
        let (names, subject) = self.names_and_subject(left, right)?;
        let ExpressionKind::Aggregate(elements) = &names.kind else { return None };
        let mut entities = Vec::new();
        for element in elements {
            let text = self.form.constant_string(&element.value)?;
            match self.form.type_named(&text) {
                _ if element.repetition.is_some() => return None,
                Some(NamedType::Entity(id)) if !entities.contains(&id) => entities.push(id),
                Some(NamedType::Entity(_)) => {}
                None if text.contains('.') => {}
                _ => return None,
            }
        }
        let subject = self.operand(subject);
        let entities = entities.into_iter().map(|id| self.names.entity(id));
        Some(quote!(cx.count_entities(#subject, &[#(&entity::#entities),*])))
    }

    /// The argument of `TYPEOF`, with the type that is declared for it.
    pub(super) fn subject(&mut self, subject: &'p Expression) -> TokenStream {
        let value = self.operand(subject);
        match &subject.kind {
            ExpressionKind::Variable(_) | ExpressionKind::Index(..) => {
                self.typed(value, &subject.ty)
            }
            _ => value,
        }
    }

    fn names_and_subject(
        &self,
        left: &'p Expression,
        right: &'p Expression,
    ) -> Option<(&'p Expression, &'p Expression)> {
        let subject_last = self.subject_of(right).map(|subject| (left, subject));
        subject_last.or_else(|| self.subject_of(left).map(|subject| (right, subject)))
    }

    fn subject_of(&self, set: &'p Expression) -> Option<&'p Expression> {
        match &set.kind {
            ExpressionKind::BuiltIn(BuiltIn::TypeOf, arguments) if self.optimise => {
                arguments.first()
            }
            _ => None,
        }
    }
}
