//! Entities and subtype constraints.

use super::Raiser;
use crate::model::{
    Attribute, AttributeId, AttributeKind, Entity, EntityId, SubtypeConstraint,
    SupertypeExpression, Type, UniqueRule,
};
use crate::syntax::ast::{self, DeclarationKind, SupertypeExpr};

impl<'a> Raiser<'a> {
    pub(super) fn entity(self, id: EntityId, entity: &Entity) -> ast::Declaration {
        let syntax = ast::Entity {
            is_abstract: entity.is_abstract,
            subtypes: entity.supertype_of.as_ref().map(|each| self.supertype_expression(each)),
            supertypes: self.entity_names(&entity.supertypes),
            attributes: entity
                .attributes
                .iter()
                .map(|&each| self.attribute(&self.model[each]))
                .collect(),
            unique: entity.unique_rules.iter().map(|rule| self.unique_rule(id, rule)).collect(),
            rules: self.where_rules(&entity.where_rules),
        };
        self.declaration(&entity.name, DeclarationKind::Entity(syntax))
    }

    pub(super) fn constraint(self, constraint: &SubtypeConstraint) -> ast::Declaration {
        let syntax = ast::SubtypeConstraint {
            entity: self.entity_name(constraint.entity),
            is_abstract: constraint.is_abstract,
            total_over: self.entity_names(&constraint.total_over),
            subtypes: constraint.expression.as_ref().map(|each| self.supertype_expression(each)),
        };
        self.declaration(&constraint.name, DeclarationKind::SubtypeConstraint(syntax))
    }

    fn entity_name(self, entity: EntityId) -> ast::Ident {
        self.ident(&self.model[entity].name)
    }

    pub(super) fn entity_names(self, entities: &[EntityId]) -> Vec<ast::Ident> {
        entities.iter().map(|&entity| self.entity_name(entity)).collect()
    }

    fn supertype_expression(self, expression: &SupertypeExpression) -> SupertypeExpr {
        let operands =
            expression.operands().iter().map(|each| self.supertype_expression(each)).collect();
        match expression {
            SupertypeExpression::Entity(entity) => SupertypeExpr::Entity(self.entity_name(*entity)),
            SupertypeExpression::OneOf(_) => SupertypeExpr::OneOf(operands),
            SupertypeExpression::And(_) => SupertypeExpr::And(operands),
            SupertypeExpression::AndOr(_) => SupertypeExpr::AndOr(operands),
        }
    }

    fn attribute(self, attribute: &Attribute) -> ast::Attribute {
        let redeclares = attribute.redeclares.map(|first| {
            let lineage = self.model.lineage(attribute.entity);
            let inherited = self.last_naming(&lineage[..lineage.len() - 1], first);
            ast::QualifiedAttribute {
                entity: self.entity_name(inherited.entity),
                attribute: self.ident(&inherited.name),
            }
        });
        let kind = match &attribute.kind {
            AttributeKind::Explicit { optional } => {
                ast::AttributeKind::Explicit { optional: *optional }
            }
            AttributeKind::Derived(value) => ast::AttributeKind::Derived(self.expression(value)),
            AttributeKind::Inverse(forward) => {
                ast::AttributeKind::Inverse(self.inverted(&attribute.ty, *forward))
            }
        };
        ast::Attribute {
            name: self.ident(&attribute.name),
            redeclares,
            ty: self.ty(&attribute.ty),
            kind,
            remark: self.remark(&attribute.name.remark),
            span: self.span(),
        }
    }

    fn inverted(self, ty: &Type, forward: AttributeId) -> ast::AttributeRef {
        let lineage = match ty {
            Type::Aggregate(aggregate) => return self.inverted(&aggregate.element, forward),
            Type::Entity(user) => self.model.lineage(*user),
            _ => Vec::new(),
        };
        let named = self.last_naming(&lineage, forward);
        let has_namesake = self.attributes(&lineage).any(|other| {
            other.redeclares.is_none() && other.entity != named.entity && is_same_name(other, named)
        });
        self.reference(named, has_namesake)
    }

    fn unique_rule(self, entity: EntityId, rule: &UniqueRule) -> ast::UniqueRule {
        let lineage = self.model.lineage(entity);
        let named = rule.attributes.iter().map(|&first| self.last_naming(&lineage, first));
        ast::UniqueRule {
            label: rule.label.as_deref().map(|label| self.word(label)),
            attributes: named.map(|named| self.reference(named, named.entity != entity)).collect(),
            remark: self.remark(&rule.remark),
            span: self.span(),
        }
    }

    fn reference(self, attribute: &Attribute, is_qualified: bool) -> ast::AttributeRef {
        let entity = is_qualified.then(|| self.entity_name(attribute.entity));
        ast::AttributeRef { entity, attribute: self.ident(&attribute.name) }
    }

    fn attributes(self, entities: &[EntityId]) -> impl Iterator<Item = &'a Attribute> {
        let model = self.model;
        entities
            .iter()
            .flat_map(move |&entity| &model[entity].attributes)
            .map(move |&each| &model[each])
    }

    /// The declaration that gives an attribute the name that it has at the end of a lineage.
    fn last_naming(self, lineage: &[EntityId], first: AttributeId) -> &'a Attribute {
        let redeclarations = self.attributes(lineage).filter(|each| each.redeclares == Some(first));
        redeclarations.fold(&self.model[first], |named, next| {
            if is_same_name(next, named) { named } else { next }
        })
    }
}

fn is_same_name(a: &Attribute, b: &Attribute) -> bool {
    a.name.text.eq_ignore_ascii_case(&b.name.text)
}
