use super::{Builder, Children};
use crate::syntax::ast::{
    Attribute, AttributeKind, AttributeRef, DomainRule, Entity, Ident, QualifiedAttribute,
    SubtypeConstraint, SupertypeExpr, UniqueRule,
};
use crate::syntax::grammar::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn entity(&self, mut children: Children) -> Entity {
        let mut clause = children.optional(Rule::supertype_clause).map(Children::of);
        let is_abstract = clause.as_mut().is_some_and(|clause| clause.has(Rule::ABSTRACT));
        let subtypes = clause.and_then(|mut clause| clause.next()).map(|of| self.subtypes(of));
        let supertypes = children.inside(Rule::subtype_clause).next();
        let supertypes = supertypes.map(|list| self.idents(list)).unwrap_or_default();

        let mut attributes = Vec::new();
        let explicit: Vec<_> = children.repeated(Rule::explicit_attribute).collect();
        let derived = children.inside(Rule::derive_clause);
        let inverse = children.inside(Rule::inverse_clause);
        for pair in explicit.into_iter().chain(derived).chain(inverse) {
            self.attributes(pair, &mut attributes);
        }
        let unique = children.inside(Rule::unique_clause).map(|r| self.unique_rule(r)).collect();
        let rules = self.where_clause(&mut children);
        Entity { is_abstract, subtypes, supertypes, attributes, unique, rules }
    }

    fn attributes(&self, pair: Pair, attributes: &mut Vec<Attribute>) {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let mut children = Children::of(pair);
        let names: Vec<_> =
            children.repeated(Rule::attribute).map(|name| self.attribute_name(name)).collect();
        let optional = children.has(Rule::OPTIONAL);
        let ty = self.ty(children.required());
        let kind = match rule {
            Rule::explicit_attribute => AttributeKind::Explicit { optional },
            Rule::derived_attribute => AttributeKind::Derived(self.expression(children.required())),
            _ => AttributeKind::Inverse(self.inverted_attribute(children.required())),
        };
        let shared = std::iter::repeat_n((ty, kind), names.len());
        attributes.extend(names.into_iter().zip(shared).map(|((name, redeclares), (ty, kind))| {
            Attribute { name, redeclares, ty, kind, remark: None, span }
        }));
    }

    fn attribute_name(&self, pair: Pair) -> (Ident, Option<QualifiedAttribute>) {
        let mut children = Children::of(pair);
        if let Some(name) = children.optional(Rule::name) {
            return (self.declared(name), None);
        }
        let mut names = Children::of(children.required());
        names.has(Rule::SELF);
        let (entity, attribute) = (self.ident(names.required()), self.ident(names.required()));
        let name = children.next().map_or_else(|| attribute.clone(), |new| self.declared(new));
        (name, Some(QualifiedAttribute { entity, attribute }))
    }

    fn inverted_attribute(&self, pair: Pair) -> AttributeRef {
        if pair.as_str().starts_with("SELF") {
            self.nonstandard(self.span(&pair), "`FOR` takes `entity.attribute`, with no `SELF\\`");
        }
        self.attribute_ref(Children::of(pair))
    }

    /// From `attribute`, `entity.attribute` or `SELF\entity.attribute`.
    fn attribute_ref(&self, mut children: Children) -> AttributeRef {
        if let Some(qualified) = children.optional(Rule::qualified_attribute) {
            children = Children::of(qualified);
            children.has(Rule::SELF);
        }
        let first = self.ident(children.required());
        match children.next() {
            Some(second) => AttributeRef { entity: Some(first), attribute: self.ident(second) },
            None => AttributeRef { entity: None, attribute: first },
        }
    }

    fn unique_rule(&self, pair: Pair) -> UniqueRule {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let label = self.label(&mut children);
        let attributes = children.map(|pair| self.attribute_ref(Children::of(pair))).collect();
        UniqueRule { label, attributes, remark: None, span }
    }

    pub(super) fn where_clause(&self, children: &mut Children) -> Vec<DomainRule> {
        let rule = |pair| {
            let span = self.span(&pair);
            let mut children = Children::of(pair);
            let label = self.label(&mut children);
            DomainRule {
                label,
                condition: self.expression(children.required()),
                remark: None,
                span,
            }
        };
        children.inside(Rule::where_clause).map(rule).collect()
    }

    fn label(&self, children: &mut Children) -> Option<Ident> {
        children.inside(Rule::label).next().map(|label| self.declared(label))
    }

    pub(super) fn subtype_constraint(&self, mut children: Children) -> SubtypeConstraint {
        SubtypeConstraint {
            entity: self.ident(children.required()),
            is_abstract: children.has(Rule::abstract_supertype),
            total_over: children.inside(Rule::total_over).flat_map(|l| self.idents(l)).collect(),
            subtypes: children.next().map(|subtypes| self.subtypes(subtypes)),
        }
    }

    fn subtypes(&self, pair: Pair) -> SupertypeExpr {
        let rule = pair.as_rule();
        if rule == Rule::name {
            return SupertypeExpr::Entity(self.ident(pair));
        }
        let mut operands: Vec<_> = Children::of(pair).map(|pair| self.subtypes(pair)).collect();
        match rule {
            Rule::one_of => SupertypeExpr::OneOf(operands),
            _ if operands.len() == 1 => operands.swap_remove(0),
            Rule::supertype_factor => SupertypeExpr::And(operands),
            _ => SupertypeExpr::AndOr(operands),
        }
    }
}
