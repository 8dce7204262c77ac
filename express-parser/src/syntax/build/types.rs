use super::Builder;
use crate::syntax::ast::{
    Aggregation, AggregationKind, DefinedType, Enumeration, EnumerationItem, Expr, Ident, Select,
    Type, TypeKind, Underlying, Width,
};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::Kind;

impl Builder<'_> {
    pub(super) fn defined_type(&mut self) -> Option<DefinedType> {
        use Rule::{ENUMERATION, GENERIC_ENTITY, SELECT};
        self.need(b'=')?;
        let extensible =
            matches!(self.second(), Some(Kind::Keyword(SELECT | ENUMERATION | GENERIC_ENTITY)))
                && self.has_text("extensible");
        let generic_entity = extensible && self.has(GENERIC_ENTITY);
        let underlying = if !generic_entity && self.has(ENUMERATION) {
            let item =
                |this: &mut Self| Some(EnumerationItem { name: this.declared()?, remark: None });
            let (based_on, items) = match self.has(Rule::OF) {
                true => (None, self.list(item)?),
                false => self.extension(item)?,
            };
            Underlying::Enumeration(Enumeration { extensible, based_on, items })
        } else if extensible || self.sees(SELECT) {
            self.need(SELECT)?;
            let (based_on, members) = match self.sees(b'(') {
                true => (None, self.list(Self::ident)?),
                false => self.extension(Self::ident)?,
            };
            Underlying::Select(Select { extensible, generic_entity, based_on, members })
        } else {
            Underlying::Type(self.ty()?)
        };
        self.need(b';')?;
        Some(DefinedType { underlying, rules: self.where_clause()? })
    }

    /// `BASED_ON base WITH (a, b)`, as far as it is there.
    fn extension<T>(
        &mut self,
        read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<(Option<Ident>, Vec<T>)> {
        let base = if self.has_text("based_on") { Some(self.ident()?) } else { None };
        let listed =
            if base.is_some() && self.has_text("with") { self.list(read)? } else { Vec::new() };
        Some((base, listed))
    }

    /// `: type`
    pub(super) fn typed(&mut self) -> Option<Type> {
        self.after(b':', Self::ty)?
    }

    pub(super) fn ty(&mut self) -> Option<Type> {
        let start = self.at;
        let kind = match self.ident() {
            Some(name) => TypeKind::Named(name),
            None => self.nested(Self::built_in_type)?,
        };
        Some(Type { kind, span: self.since(start) })
    }

    /// An entity, or a set or bag of one.
    pub(super) fn inverse_type(&mut self) -> Option<Type> {
        self.ty().filter(|ty| match &ty.kind {
            TypeKind::Aggregation(it) => {
                matches!(it.kind, AggregationKind::Set | AggregationKind::Bag)
                    && matches!(it.element.kind, TypeKind::Named(_))
            }
            other => matches!(other, TypeKind::Named(_)),
        })
    }

    fn built_in_type(&mut self) -> Option<TypeKind> {
        Some(match self.next()?.keyword()? {
            Rule::BOOLEAN => TypeKind::Boolean,
            Rule::LOGICAL => TypeKind::Logical,
            Rule::INTEGER => TypeKind::Integer,
            Rule::NUMBER => TypeKind::Number,
            Rule::REAL => TypeKind::Real(self.limit()?.map(Box::new)),
            Rule::STRING => TypeKind::String(self.width()?),
            Rule::BINARY => TypeKind::Binary(self.width()?),
            Rule::ARRAY => self.aggregation(AggregationKind::Array)?,
            Rule::LIST => self.aggregation(AggregationKind::List)?,
            Rule::BAG => self.aggregation(AggregationKind::Bag)?,
            Rule::SET => self.aggregation(AggregationKind::Set)?,
            Rule::AGGREGATE => TypeKind::Aggregate {
                label: self.after(b':', Self::ident)?,
                element: self.after(Rule::OF, Self::ty)??.into(),
            },
            Rule::GENERIC => TypeKind::Generic(self.after(b':', Self::ident)?),
            Rule::GENERIC_ENTITY => TypeKind::GenericEntity(self.after(b':', Self::ident)?),
            _ => return None,
        })
    }

    /// A precision or a width, if one is next.
    fn limit(&mut self) -> Option<Option<Expr>> {
        if self.sees(b'(') {
            self.within(*b"()", Self::simple_expression).map(Some)
        } else {
            Some(None)
        }
    }

    fn width(&mut self) -> Option<Option<Box<Width>>> {
        Some(self.limit()?.map(|width| Box::new(Width { width, fixed: self.has(Rule::FIXED) })))
    }

    fn aggregation(&mut self, kind: AggregationKind) -> Option<TypeKind> {
        let bounds = self.after(b'[', |this| {
            let bounds = (this.simple_expression()?, this.after(b':', Self::simple_expression)??);
            this.need(b']').map(|()| bounds)
        })?;
        self.need(Rule::OF)?;
        let optional = kind == AggregationKind::Array && self.has(Rule::OPTIONAL);
        let unique = matches!(kind, AggregationKind::Array | AggregationKind::List)
            && self.has(Rule::UNIQUE);
        let element = self.ty()?;
        Some(TypeKind::Aggregation(Box::new(Aggregation {
            kind,
            bounds,
            optional,
            unique,
            element,
        })))
    }
}
