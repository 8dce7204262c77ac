//! Literals, qualifiers, arithmetic and calls.

use express_parser::model::{
    AlgorithmId, AttributeId, Element, Expression, ExpressionKind, NamedType, Operator,
    UnaryOperator,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::Code;
use super::{Body, Sense};
use crate::rules::analysis::{Unit, types};

impl<'p> Body<'p> {
    pub(super) fn operand(&mut self, expression: &'p Expression) -> TokenStream {
        self.condition(expression, Sense::Either).into_operand()
    }

    pub(super) fn operands(&mut self, expressions: &'p [Expression]) -> Vec<TokenStream> {
        expressions.iter().map(|expression| self.operand(expression)).collect()
    }

    /// Compiles an expression to the simplest Rust type that holds all its values.
    pub(super) fn condition(&mut self, expression: &'p Expression, sense: Sense) -> Code {
        self.hoisted(expression).unwrap_or_else(|| self.in_place(expression, sense))
    }

    pub(super) fn in_place(&mut self, expression: &'p Expression, sense: Sense) -> Code {
        use ExpressionKind as Kind;
        if let Some(value) = expression.as_integer() {
            return Code::operand(integer(value));
        }
        if let Some(text) = self.form.constant_string(expression).filter(|_| self.optimise) {
            return Code::operand(self.string(&text));
        }
        Code::operand(match &expression.kind {
            Kind::Indeterminate => quote!(Operand::INDETERMINATE),
            Kind::Integer(value) => integer(*value),
            Kind::Real(value) => real(*value),
            Kind::Pi => quote!(Operand::PI),
            Kind::ConstE => quote!(Operand::CONST_E),
            Kind::Logical(Some(true)) => quote!(Operand::TRUE),
            Kind::Logical(Some(false)) => quote!(Operand::FALSE),
            Kind::Logical(None) => quote!(Operand::UNKNOWN),
            Kind::String(text) => self.string(text),
            Kind::Binary(digits) => quote!(cx.binary(#digits)),
            Kind::Item(ty, item) => {
                let (ty, item) = (self.names.defined(*ty), self.names.item(*item));
                quote!(Operand::item(&item::#item).typed(&defined::#ty))
            }
            Kind::SelfValue if self.has_self => quote!(this),
            Kind::SelfValue => quote!(Operand::INDETERMINATE),
            Kind::Variable(id) => self.read(*id),
            Kind::Constant(id) => {
                let (name, captures) =
                    (self.names.constant(*id), self.captures(Unit::Constant(*id)));
                quote!(constant::#name(cx, #(#captures),*))
            }
            Kind::Population(id) => {
                let entity = self.names.entity(*id);
                quote!(cx.population(&entity::#entity))
            }
            Kind::Attribute(base, attributes) => self.attribute(base, attributes),
            Kind::Group(base, id) => {
                let (base, entity) = (self.operand(base), self.names.entity(*id));
                quote!(cx.group(#base, &entity::#entity))
            }
            Kind::Index(base, index) => self.method(quote!(index), [base, index]),
            Kind::Slice(base, first, last) => self.method(quote!(slice), [base, first, last]),
            Kind::Unary(UnaryOperator::Plus, operand) => self.operand(operand),
            Kind::Unary(UnaryOperator::Minus, operand) => self.method(quote!(negate), [operand]),
            Kind::Unary(UnaryOperator::Not, operand) => {
                return self.condition(operand, sense.flipped()).not();
            }
            Kind::Infix(operator, left, right) => return self.infix(*operator, left, right, sense),
            Kind::Interval(interval) => return self.interval(interval),
            Kind::Aggregate(elements) => self.initializer(elements, Self::operand),
            Kind::Query(query) => self.query(query, Sense::Either, quote!(query), None),
            Kind::BuiltIn(function, arguments) => return self.built_in(*function, arguments),
            Kind::Call(id, arguments) => self.call(*id, arguments, None),
            Kind::Construct(id, arguments) => {
                let (entity, arguments) = (self.names.entity(*id), self.operands(arguments));
                quote!(cx.construct(&entity::#entity, &[#(#arguments),*]))
            }
        })
    }

    /// A call of a method of the context.
    pub(super) fn method<const N: usize>(
        &mut self,
        name: TokenStream,
        arguments: [&'p Expression; N],
    ) -> TokenStream {
        let arguments = arguments.map(|argument| self.operand(argument));
        quote!(cx.#name(#(#arguments),*))
    }

    /// A string that names a type is that name, whichever schema it is prefixed with.
    fn string(&self, text: &str) -> TokenStream {
        match self.form.type_named(text) {
            Some(NamedType::Entity(id)) => {
                let entity = self.names.entity(id);
                quote!(Operand::entity_name(&entity::#entity))
            }
            Some(NamedType::Defined(id)) => {
                let defined = self.names.defined(id);
                quote!(Operand::type_name(&defined::#defined))
            }
            None => quote!(cx.text(#text)),
        }
    }

    fn attribute(&mut self, mut base: &'p Expression, attributes: &[AttributeId]) -> TokenStream {
        // Only an instance of the group's entity has its attribute.
        if let (ExpressionKind::Group(inner, entity), [only]) = (&base.kind, attributes)
            && self.form[*only].entity == *entity
        {
            base = inner;
        }
        let base = self.operand(base);
        let idents = attributes.iter().map(|&id| self.names.attribute(id));
        match attributes {
            [_] => quote!(cx.get(#base, #(&attribute::#idents)*)),
            _ => quote!(cx.get_any(#base, &[#(&attribute::#idents),*])),
        }
    }

    fn infix(
        &mut self,
        operator: Operator,
        left: &'p Expression,
        right: &'p Expression,
        sense: Sense,
    ) -> Code {
        let is_element =
            |it: &Expression, of: &Expression| types::is_element_of(self.form, &it.ty, &of.ty);
        let name = match operator {
            Operator::Add if is_element(right, left) => quote!(append),
            Operator::Add if is_element(left, right) => quote!(prepend),
            Operator::Add => quote!(add),
            Operator::Subtract if is_element(right, left) => quote!(without),
            Operator::Subtract => quote!(subtract),
            Operator::Multiply => match self.types_among(left, right) {
                Some(types) => return Code::operand(types),
                None => quote!(multiply),
            },
            Operator::Divide => quote!(divide),
            Operator::Div => quote!(quotient),
            Operator::Mod => quote!(modulo),
            Operator::Power => quote!(power),
            Operator::Join => {
                let (left, right) = (self.partial(left), self.partial(right));
                return Code::operand(quote!(cx.join(#left, #right)));
            }
            _ => return self.logical_infix(operator, left, right, sense),
        };
        Code::operand(self.method(name, [left, right]))
    }

    /// In an operand of `||`, `x\e` is only that part of `x`.
    fn partial(&mut self, operand: &'p Expression) -> TokenStream {
        let ExpressionKind::Group(base, id) = &operand.kind else { return self.operand(operand) };
        let (base, entity) = (self.operand(base), self.names.entity(*id));
        quote!(cx.part(#base, &entity::#entity))
    }

    pub(super) fn initializer(
        &mut self,
        elements: &'p [Element],
        mut value: impl FnMut(&mut Self, &'p Expression) -> TokenStream,
    ) -> TokenStream {
        let values: Vec<_> = elements.iter().map(|element| value(self, &element.value)).collect();
        if elements.iter().all(|element| element.repetition.is_none()) {
            return quote!(cx.aggregate(&[#(#values),*]));
        }
        let counts = elements.iter().map(|element| match &element.repetition {
            Some(count) => self.operand(count),
            None => integer(1),
        });
        quote!(cx.repeated(&[#((#values, #counts)),*]))
    }

    /// With `probe`, the argument at that position is a probe.
    pub(super) fn call(
        &mut self,
        id: AlgorithmId,
        arguments: &'p [Expression],
        probe: Option<usize>,
    ) -> TokenStream {
        let mut passed = Vec::new();
        for (&parameter, argument) in self.form[id].parameters.iter().zip(arguments) {
            passed.push(match probe == Some(passed.len()) {
                true => quote!(Operand::PROBE),
                false => self.argument(argument, &self.form[parameter].ty),
            });
        }
        passed.extend(self.captures(Unit::Algorithm(id)));
        let name = self.names.algorithm(id);
        quote!(algorithm::#name(cx, #(#passed),*))
    }
}

pub(super) fn integer(value: i64) -> TokenStream {
    let value = Literal::i64_unsuffixed(value);
    quote!(Operand::integer(#value))
}

fn real(value: f64) -> TokenStream {
    // The shortest form that reads back the same, with an exponent where that is shorter.
    match format!("{value:?}").parse::<TokenStream>() {
        Ok(literal) if value.is_finite() => quote!(Operand::real(#literal)),
        _ => quote!(Operand::real(f64::INFINITY)),
    }
}
