use super::{Builder, Children};
use crate::syntax::ast::{
    Aggregation, AggregationKind, DefinedType, Enumeration, EnumerationItem, Expr, Ident, Select,
    Type, TypeKind, Underlying, Width,
};
use crate::syntax::grammar::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn defined_type(&self, mut children: Children) -> DefinedType {
        let underlying = Children::of(children.required()).required();
        let underlying = match underlying.as_rule() {
            Rule::select => Underlying::Select(self.select(Children::of(underlying))),
            Rule::enumeration => {
                Underlying::Enumeration(self.enumeration(Children::of(underlying)))
            }
            _ => Underlying::Type(self.ty(underlying)),
        };
        DefinedType { underlying, rules: self.where_clause(&mut children) }
    }

    fn select(&self, mut children: Children) -> Select {
        Select {
            extensible: children.has(Rule::EXTENSIBLE),
            generic_entity: children.has(Rule::GENERIC_ENTITY),
            based_on: children.optional(Rule::name).map(|base| self.ident(base)),
            members: children.inside(Rule::name_list).map(|member| self.ident(member)).collect(),
        }
    }

    fn enumeration(&self, mut children: Children) -> Enumeration {
        let item = |name| EnumerationItem { name: self.declared(name), remark: None };
        Enumeration {
            extensible: children.has(Rule::EXTENSIBLE),
            based_on: children.optional(Rule::name).map(|base| self.ident(base)),
            items: children.inside(Rule::name_list).map(item).collect(),
        }
    }

    /// A `data_type`, an `inverse_type` or a bare name.
    pub(super) fn ty(&self, pair: Pair) -> Type {
        let span = self.span(&pair);
        if pair.as_rule() == Rule::name {
            return Type { kind: TypeKind::Named(self.ident(pair)), span };
        }
        let mut children = Children::of(pair);
        let first = children.required();
        let kind = self.nested(|| match first.as_rule() {
            Rule::BOOLEAN => TypeKind::Boolean,
            Rule::LOGICAL => TypeKind::Logical,
            Rule::INTEGER => TypeKind::Integer,
            Rule::NUMBER => TypeKind::Number,
            Rule::REAL => TypeKind::Real(children.next().map(|digits| self.sole(digits).into())),
            Rule::STRING => TypeKind::String(self.width(children)),
            Rule::BINARY => TypeKind::Binary(self.width(children)),
            Rule::ARRAY => self.aggregation(AggregationKind::Array, children),
            Rule::LIST => self.aggregation(AggregationKind::List, children),
            Rule::BAG => self.aggregation(AggregationKind::Bag, children),
            Rule::SET => self.aggregation(AggregationKind::Set, children),
            Rule::AGGREGATE => TypeKind::Aggregate {
                label: self.type_label(&mut children),
                element: self.ty(children.required()).into(),
            },
            Rule::GENERIC => TypeKind::Generic(self.type_label(&mut children)),
            Rule::GENERIC_ENTITY => TypeKind::GenericEntity(self.type_label(&mut children)),
            _ => TypeKind::Named(self.ident(first)),
        });
        Type { kind, span }
    }

    fn width(&self, mut children: Children) -> Option<Box<Width>> {
        let width = self.sole(children.next()?);
        Some(Box::new(Width { width, fixed: children.has(Rule::FIXED) }))
    }

    fn aggregation(&self, kind: AggregationKind, mut children: Children) -> TypeKind {
        TypeKind::Aggregation(Box::new(Aggregation {
            kind,
            bounds: children.optional(Rule::bounds).map(|bounds| self.bounds(bounds)),
            optional: children.has(Rule::OPTIONAL),
            unique: children.has(Rule::UNIQUE),
            element: self.ty(children.required()),
        }))
    }

    fn bounds(&self, pair: Pair) -> (Expr, Expr) {
        let mut bounds = Children::of(pair);
        (self.expression(bounds.required()), self.expression(bounds.required()))
    }

    fn type_label(&self, children: &mut Children) -> Option<Ident> {
        children.inside(Rule::type_label).next().map(|label| self.ident(label))
    }
}
