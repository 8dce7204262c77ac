use std::iter;

use super::Builder;
use crate::syntax::ast::{
    Attribute, AttributeKind, AttributeRef, DomainRule, Entity, Ident, QualifiedAttribute,
    SubtypeConstraint, SupertypeExpr, UniqueRule,
};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Explicit,
    Derive,
    Inverse,
}

impl Builder<'_> {
    pub(super) fn entity(&mut self) -> Option<Entity> {
        let is_abstract = self.has(Rule::ABSTRACT);
        let mut subtypes = None;
        if self.has(Rule::SUPERTYPE) && (!is_abstract || self.sees(Rule::OF)) {
            self.need(Rule::OF)?;
            subtypes = Some(self.within(*b"()", Self::subtypes)?);
        }
        let supertypes = self.after(Rule::SUBTYPE, |this| {
            this.need(Rule::OF)?;
            this.list(Self::ident)
        })?;
        self.need(b';')?;

        let mut attributes = Vec::new();
        if self.sees_attribute() {
            self.clause(|this| this.attributes(Clause::Explicit, &mut attributes))?;
        }
        for (keyword, clause) in [(Rule::DERIVE, Clause::Derive), (Rule::INVERSE, Clause::Inverse)]
        {
            self.after(keyword, |this| {
                this.clause(|this| this.attributes(clause, &mut attributes))
            })?;
        }
        let unique = self.after(Rule::UNIQUE, |this| this.clause(Self::unique_rule))?;
        let (supertypes, unique) = (supertypes.unwrap_or_default(), unique.unwrap_or_default());
        Some(Entity {
            is_abstract,
            subtypes,
            supertypes,
            attributes,
            unique,
            rules: self.where_clause()?,
        })
    }

    fn sees_attribute(&self) -> bool {
        self.sees(Kind::Name) || self.sees(Rule::SELF)
    }

    /// One or more entries that start as an attribute does.
    fn clause<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.sees_attribute() {
            all.push(read(self)?);
        }
        Some(all)
    }

    fn attributes(&mut self, clause: Clause, attributes: &mut Vec<Attribute>) -> Option<()> {
        let start = self.at;
        let names = self.separated(b',', Self::attribute_name)?;
        self.need(b':').filter(|()| names.len() == 1 || clause == Clause::Explicit)?;
        let (ty, kind) = match clause {
            Clause::Explicit => {
                let optional = self.has(Rule::OPTIONAL);
                (self.ty()?, AttributeKind::Explicit { optional })
            }
            Clause::Derive => {
                let ty = self.ty()?;
                self.need_text(":=")?;
                (ty, AttributeKind::Derived(self.expression()?))
            }
            Clause::Inverse => (self.inverse_type()?, AttributeKind::Inverse(self.inverted()?)),
        };
        self.need(b';')?;
        let (span, shared) = (self.since(start), iter::repeat_n((ty, kind), names.len()));
        attributes.extend(iter::zip(names, shared).map(|((name, redeclares), (ty, kind))| {
            Attribute { name, redeclares, ty, kind, remark: None, span }
        }));
        Some(())
    }

    fn attribute_name(&mut self) -> Option<(Ident, Option<QualifiedAttribute>)> {
        let Some(original) = self.after(Rule::SELF, Self::qualified_attribute)? else {
            return Some((self.declared()?, None));
        };
        let name =
            if self.has_text("renamed") { self.declared()? } else { original.attribute.clone() };
        Some((name, Some(original)))
    }

    /// What follows the `SELF`.
    fn qualified_attribute(&mut self) -> Option<QualifiedAttribute> {
        let entity = self.after(b'\\', Self::ident)??;
        Some(QualifiedAttribute { entity, attribute: self.after(b'.', Self::ident)?? })
    }

    fn attribute_ref(&mut self) -> Option<AttributeRef> {
        Some(match self.after(Rule::SELF, Self::qualified_attribute)? {
            Some(it) => AttributeRef { entity: Some(it.entity), attribute: it.attribute },
            None => AttributeRef { entity: None, attribute: self.ident()? },
        })
    }

    fn inverted(&mut self) -> Option<AttributeRef> {
        self.need(Rule::FOR)?;
        let start = self.at;
        let first = self.attribute_ref()?;
        if first.entity.is_some() {
            self.nonstandard(self.since(start), "`FOR` takes `entity.attribute`, with no `SELF\\`");
            return Some(first);
        }
        Some(match self.after(b'.', Self::ident)? {
            Some(attribute) => AttributeRef { entity: Some(first.attribute), attribute },
            None => first,
        })
    }

    fn unique_rule(&mut self) -> Option<UniqueRule> {
        let start = self.at;
        let (label, attributes) = (self.label(), self.separated(b',', Self::attribute_ref)?);
        self.need(b';')?;
        Some(UniqueRule { label, attributes, remark: None, span: self.since(start) })
    }

    /// Empty if there is none.
    pub(super) fn where_clause(&mut self) -> Option<Vec<DomainRule>> {
        let mut rules = Vec::new();
        let mut has_more = self.has(Rule::WHERE);
        while has_more {
            let start = self.at;
            let (label, condition) = (self.label(), self.expression()?);
            self.need(b';')?;
            rules.push(DomainRule { label, condition, remark: None, span: self.since(start) });
            has_more = !self.keyword().is_some_and(Rule::is_closer);
        }
        Some(rules)
    }

    fn label(&mut self) -> Option<Ident> {
        if self.second() != Some(Kind::Mark(b':')) {
            return None;
        }
        self.declared().inspect(|_| self.at += 1)
    }

    pub(super) fn subtype_constraint(&mut self) -> Option<SubtypeConstraint> {
        let entity = self.after(Rule::FOR, Self::ident)??;
        self.need(b';')?;
        let is_abstract = self.after(Rule::ABSTRACT, |this| this.end(Rule::SUPERTYPE))?.is_some();
        let (mut total_over, mut subtypes) = (Vec::new(), None);
        if self.second() == Some(Kind::Mark(b'(')) && self.has_text("total_over") {
            total_over = self.list(Self::ident)?;
            self.need(b';')?;
        }
        if !self.sees(Rule::END_SUBTYPE_CONSTRAINT) {
            subtypes = Some(self.subtypes()?);
            self.need(b';')?;
        }
        Some(SubtypeConstraint { entity, is_abstract, total_over, subtypes })
    }

    fn subtypes(&mut self) -> Option<SupertypeExpr> {
        let joined = |mut operands: Vec<_>, operator: fn(_) -> SupertypeExpr| {
            if operands.len() == 1 { operands.pop() } else { Some(operator(operands)) }
        };
        let factor =
            |this: &mut Self| joined(this.separated(Rule::AND, Self::subtype)?, SupertypeExpr::And);
        joined(self.separated(Rule::ANDOR, factor)?, SupertypeExpr::AndOr)
    }

    fn subtype(&mut self) -> Option<SupertypeExpr> {
        if self.has(Rule::ONEOF) {
            self.list(Self::subtypes).map(SupertypeExpr::OneOf)
        } else if self.sees(b'(') {
            self.within(*b"()", Self::subtypes)
        } else {
            self.ident().map(SupertypeExpr::Entity)
        }
    }
}
