//! What the built-in functions take and give (ISO 10303-11, clause 15).

use super::Lowerer;
use super::expression::Typed;
use crate::model::{AggregateKind, BuiltIn, Expression, ExpressionKind, NamedType, Type};
use crate::resolve::typing::{ANY, Shapes, aggregate_of};
use crate::syntax::ast;

fn parameters(function: BuiltIn) -> &'static [Shapes] {
    use BuiltIn::*;
    const ALL: Shapes = Shapes::all();
    match function {
        Abs | Acos | Asin | Cos | Exp | Log | Log2 | Log10 | Odd | Sin | Sqrt | Tan => {
            &[Shapes::NUMBER]
        }
        Atan => &[Shapes::NUMBER, Shapes::NUMBER],
        BLength => &[Shapes::BINARY],
        Length | Value => &[Shapes::STRING],
        Format => &[Shapes::NUMBER, Shapes::STRING],
        HiBound | HiIndex | LoBound | LoIndex | SizeOf | ValueUnique => &[Shapes::AGGREGATE],
        ValueIn => &[Shapes::AGGREGATE, ALL],
        Exists | RolesOf | TypeOf => &[ALL],
        Nvl => &[ALL, ALL],
        UsedIn => &[ALL, Shapes::STRING],
    }
}

impl Lowerer<'_> {
    pub(super) fn built_in(
        &mut self,
        function: BuiltIn,
        callee: &ast::Ident,
        syntax: &[ast::Expr],
    ) -> Typed {
        let shapes = parameters(function);
        let arguments = self.arguments(callee, syntax, &[ANY; 2][..shapes.len()], None)?;
        for (argument, &wanted) in arguments.iter().zip(shapes) {
            self.require(argument, wanted, function.name())?;
        }
        let ty = self.built_in_result(function, &arguments);
        Some((ExpressionKind::BuiltIn(function, arguments), ty))
    }

    fn built_in_result(&self, function: BuiltIn, arguments: &[Expression]) -> Type {
        use BuiltIn::*;
        match function {
            Abs => self.types().number(&arguments[0].ty),
            Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt | Tan => {
                Type::Real(None)
            }
            BLength | HiBound | HiIndex | Length | LoBound | LoIndex | SizeOf => Type::Integer,
            Value => Type::Number,
            Format => Type::String(None),
            Exists => Type::Boolean,
            Odd | ValueIn | ValueUnique => Type::Logical,
            Nvl => self.types().join(&arguments[0].ty, &arguments[1].ty),
            RolesOf | TypeOf => aggregate_of(AggregateKind::Set, Type::String(None)),
            UsedIn => {
                let role = self.model.constant_string(&arguments[1]);
                let user = role.and_then(|role| self.model.role_named(&role));
                let user = user.map_or(Type::GenericEntity(None), |(entity, _)| {
                    NamedType::Entity(entity).into()
                });
                aggregate_of(AggregateKind::Bag, user)
            }
        }
    }
}
