//! The built-in functions.

use express_parser::model::{AggregateKind, BuiltIn, Expression, ExpressionKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::code::{Code, Repr};
use crate::rules::analysis::types;

impl<'p> Body<'p> {
    pub(super) fn built_in(&mut self, function: BuiltIn, arguments: &'p [Expression]) -> Code {
        if let Some(code) = self.special_form(function, arguments) {
            return code;
        }
        let (repr, name) = match function {
            BuiltIn::Abs => (Repr::Operand, quote!(abs)),
            BuiltIn::Acos => (Repr::Operand, quote!(acos)),
            BuiltIn::Asin => (Repr::Operand, quote!(asin)),
            BuiltIn::Atan => (Repr::Operand, quote!(atan)),
            BuiltIn::BLength | BuiltIn::Length => (Repr::Operand, quote!(length)),
            BuiltIn::Cos => (Repr::Operand, quote!(cos)),
            BuiltIn::Exists => (Repr::Bool, quote!(exists)),
            BuiltIn::Exp => (Repr::Operand, quote!(exp)),
            BuiltIn::Format => (Repr::Operand, quote!(format)),
            BuiltIn::HiBound => (Repr::Operand, quote!(hi_bound)),
            BuiltIn::HiIndex => (Repr::Operand, quote!(hi_index)),
            BuiltIn::LoBound => (Repr::Operand, quote!(lo_bound)),
            BuiltIn::LoIndex => (Repr::Operand, quote!(lo_index)),
            BuiltIn::Log => (Repr::Operand, quote!(log)),
            BuiltIn::Log2 => (Repr::Operand, quote!(log2)),
            BuiltIn::Log10 => (Repr::Operand, quote!(log10)),
            BuiltIn::Nvl => (Repr::Operand, quote!(nvl)),
            BuiltIn::Odd => (Repr::Logical, quote!(odd)),
            BuiltIn::RolesOf => (Repr::Operand, quote!(roles_of)),
            BuiltIn::Sin => (Repr::Operand, quote!(sin)),
            BuiltIn::SizeOf => (Repr::Operand, quote!(size_of)),
            BuiltIn::Sqrt => (Repr::Operand, quote!(sqrt)),
            BuiltIn::Tan => (Repr::Operand, quote!(tan)),
            BuiltIn::TypeOf => (Repr::Operand, quote!(type_of)),
            BuiltIn::UsedIn => (Repr::Operand, quote!(used_in_role_named)),
            BuiltIn::Value => (Repr::Operand, quote!(value)),
            BuiltIn::ValueIn => (Repr::Logical, quote!(value_in)),
            BuiltIn::ValueUnique => (Repr::Logical, quote!(value_unique)),
        };
        let arguments = match function {
            BuiltIn::TypeOf => vec![self.subject(&arguments[0])],
            BuiltIn::Nvl => {
                let value = self.operand(&arguments[0]);
                let substitute = self.operand(&arguments[1]);
                vec![value, quote!(&|| #substitute)]
            }
            _ => self.operands(arguments),
        };
        Code::new(repr, quote!(cx.#name(#(#arguments),*)))
    }

    /// The calls of which part is known here.
    fn special_form(&mut self, function: BuiltIn, arguments: &'p [Expression]) -> Option<Code> {
        let first = &arguments[0];
        let tokens = match function {
            BuiltIn::SizeOf => self.count(first).or_else(|| self.count_entities(first)),
            BuiltIn::UsedIn => self.used_in(first, &arguments[1]),
            BuiltIn::LoBound | BuiltIn::HiBound => self.declared_bound(function, first),
            _ => None,
        };
        tokens.map(Code::operand)
    }

    fn used_in(&mut self, instance: &'p Expression, role: &Expression) -> Option<TokenStream> {
        let role = self.form.constant_string(role)?;
        if role.is_empty() {
            return Some(self.method(quote!(users), [instance]));
        }
        let (entity, attribute) = self.form.role_named(&role)?;
        let (entity, attribute) = (self.names.entity(entity), self.names.attribute(attribute));
        let instance = self.operand(instance);
        Some(quote!(cx.used_in(#instance, &entity::#entity, &attribute::#attribute)))
    }

    /// A variable's bounds are those of its declaration. An attribute's come with its value.
    fn declared_bound(
        &mut self,
        function: BuiltIn,
        aggregate: &'p Expression,
    ) -> Option<TokenStream> {
        let is_own = match &aggregate.kind {
            ExpressionKind::Variable(_) => true,
            ExpressionKind::Attribute(base, _) => matches!(base.kind, ExpressionKind::SelfValue),
            _ => false,
        };
        let declared = types::aggregate(self.form, &aggregate.ty)
            .filter(|declared| is_own && declared.kind != AggregateKind::Array)?;
        let bounds = declared.bounds.as_ref()?;
        let bound = if function == BuiltIn::LoBound { &bounds.lower } else { &bounds.upper };
        // A bound that asks for a bound could be asking for itself.
        let is_plain = !crate::rules::analysis::walk::any(bound, |kind| {
            matches!(kind, ExpressionKind::BuiltIn(BuiltIn::LoBound | BuiltIn::HiBound, _))
        });
        (is_plain && self.can_evaluate(bound)).then(|| self.operand(bound))
    }
}
