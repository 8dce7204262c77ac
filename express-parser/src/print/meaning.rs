//! A long form as a tree to compare. What resolves to one thing is spelled in one way.

use std::iter;

use rustc_hash::FxHashMap;

use super::{Purpose, Raiser};
use crate::model::{
    AttributeId, AttributeKind, Entity, EntityId, Expression, ExpressionKind, LongForm, NamedType,
    Type,
};
use crate::syntax::MAX_DEPTH;
use crate::syntax::ast::{self, DeclarationKind, ExprKind, Underlying};

/// Stands in a string for any prefix that is valid. No schema can be called so.
pub(crate) const ANY_SCHEMA: &str = "<schema>";

impl LongForm {
    pub(crate) fn meaning(&self) -> ast::Schema {
        let raiser = Raiser { model: self, purpose: Purpose::Meaning };
        let entities: FxHashMap<_, _> =
            self.entities.values().map(|it| (it.name.text.as_str(), it)).collect();
        let mut schema = raiser.schema();
        for declaration in &mut schema.declarations {
            match &mut declaration.kind {
                DeclarationKind::Entity(syntax) => {
                    raiser.undo_renamings(entities[declaration.name.as_str()], syntax);
                }
                // Every extension has been merged.
                DeclarationKind::Type(defined) => match &mut defined.underlying {
                    Underlying::Select(select) => select.extensible = false,
                    Underlying::Enumeration(enumeration) => enumeration.extensible = false,
                    Underlying::Type(_) => {}
                },
                _ => {}
            }
        }
        schema
    }
}

impl Raiser<'_> {
    /// Gives each redeclaration the first name of its attribute. As in annex G, a new name becomes
    /// a derived attribute.
    fn undo_renamings(self, entity: &Entity, syntax: &mut ast::Entity) {
        let mut aliases = Vec::new();
        for (&id, attribute) in entity.attributes.iter().zip(&mut syntax.attributes) {
            let (Some(first), Some(inherited)) = (self.model[id].redeclares, &attribute.redeclares)
            else {
                continue;
            };
            let first = &self.model[first];
            let name = self.ident(&first.name);
            if inherited.attribute.name != attribute.name.name {
                let value = ast::Expr { kind: self.of_self(name.clone()), span: self.span() };
                let kind = ast::AttributeKind::Derived(value);
                aliases.push(ast::Attribute { redeclares: None, kind, ..attribute.clone() });
            }
            let entity = self.ident(&self.model[first.entity].name);
            attribute.redeclares =
                Some(ast::QualifiedAttribute { entity, attribute: name.clone() });
            attribute.name = name;
        }
        syntax.attributes.extend(aliases);
    }

    /// The one spelling of an expression that has several.
    pub(super) fn meaning(self, expression: &Expression) -> Option<ExprKind> {
        match &expression.kind {
            ExpressionKind::Item(_, item) => {
                Some(ExprKind::Name(ast::Name::new(&self.model[*item].name.text)))
            }
            ExpressionKind::Attribute(base, attributes) if self.hides_another(attributes[0]) => {
                let attribute = &self.model[attributes[0]];
                let entity = self.ident(&self.model[attribute.entity].name);
                let kind = ExprKind::Group { base: self.boxed(base), entity };
                let base = Box::new(ast::Expr { kind, span: self.span() });
                Some(ExprKind::Attribute { base, name: self.ident(&attribute.name) })
            }
            ExpressionKind::Attribute(base, attributes) => {
                let read = match attributes[..] {
                    [only] => self.behind(only),
                    _ => attributes[0],
                };
                let name = || self.ident(&self.model[read].name);
                self.is_self(base, attributes[0]).then(|| self.of_self(name()))
            }
            _ => self.qualified(&self.model.constant_string(expression)?).map(ExprKind::String),
        }
    }

    /// The attribute that is read, seen through derived attributes that only give it a new name.
    fn behind(self, attribute: AttributeId) -> AttributeId {
        let model = self.model;
        let renamed = |&alias: &AttributeId| {
            let AttributeKind::Derived(value) = &model[alias].kind else { return None };
            let ExpressionKind::Attribute(base, named) = &value.kind else { return None };
            let is_final = || model.attributes.values().all(|it| it.redeclares != Some(alias));
            (named.len() == 1 && self.is_self(base, named[0]) && is_final()).then(|| named[0])
        };
        // Such attributes may stand in a circle.
        iter::successors(Some(attribute), renamed).take(MAX_DEPTH).last().unwrap_or(attribute)
    }

    fn is_self(self, base: &Expression, attribute: AttributeId) -> bool {
        match &base.kind {
            ExpressionKind::Group(inner, group) => self.is_needless(inner, *group, attribute),
            other => matches!(other, ExpressionKind::SelfValue),
        }
    }

    fn of_self(self, name: ast::Ident) -> ExprKind {
        let base = Box::new(ast::Expr { kind: ExprKind::SelfValue, span: self.span() });
        ExprKind::Attribute { base, name }
    }

    /// Whether `base\group.attribute` is `SELF.attribute`.
    fn is_needless(self, base: &Expression, group: EntityId, attribute: AttributeId) -> bool {
        let (ExpressionKind::SelfValue, Type::Entity(entity)) = (&base.kind, &base.ty) else {
            return false;
        };
        self.model.lineage(*entity).contains(&group) && !self.has_namesake(*entity, attribute)
    }

    /// If so, its name alone does not say which is read: that hangs on a declared type.
    fn hides_another(self, attribute: AttributeId) -> bool {
        self.has_namesake(self.model[attribute].entity, attribute)
    }

    fn has_namesake(self, entity: EntityId, attribute: AttributeId) -> bool {
        let model = self.model;
        model.lineage(entity).iter().flat_map(|&it| &model[it].attributes).any(|&other| {
            model.first_declaration(other) != attribute
                && model[other].name.text.eq_ignore_ascii_case(&model[attribute].name.text)
        })
    }

    /// A string that starts with a valid prefix, by what it names.
    fn qualified(self, text: &str) -> Option<String> {
        let model = self.model;
        let (schema, rest) = text.split_once('.')?;
        model.schema_named(schema)?;
        let attribute = &rest[rest.find('.').unwrap_or(rest.len())..];
        let rest = match model.type_named_in_any_case(&text[..text.len() - attribute.len()]) {
            // A role whose attribute is gone is not the role that it was.
            Some(ty @ NamedType::Entity(_))
                if attribute.len() > 1 && model.role_named(text).is_none() =>
            {
                format!("{}.?", model.name_of(ty).text)
            }
            Some(ty) => format!("{}{attribute}", model.name_of(ty).text),
            None => rest.to_owned(),
        };
        Some(format!("{ANY_SCHEMA}.{}", rest.to_ascii_uppercase()))
    }
}
