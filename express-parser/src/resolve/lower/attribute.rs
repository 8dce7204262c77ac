//! Declarations and redeclarations of attributes.

use super::Lowerer;
use super::declare::name_of;
use super::lookup::Site;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Attribute, AttributeId, AttributeKind, EntityId, Expression, Type};
use crate::phrase::{nearest, suggesting};
use crate::syntax::ast::{self, Ident};

impl Lowerer<'_> {
    pub(super) fn outline_attributes(&mut self) {
        let mut entities = self.entities.clone();
        for &(declaration, entity, syntax) in &entities {
            self.enter(declaration);
            // Two inherited attributes of one name may both be redeclared.
            let fresh = syntax.attributes.iter().filter(|each| introduces_name(each));
            self.check_distinct("attribute ", fresh.map(|attribute| &attribute.name));
            for attribute in &syntax.attributes {
                self.outline_attribute(entity, attribute);
            }
        }
        // A redeclaration may name another, so supertypes go first.
        entities.sort_by_key(|&(_, entity, _)| self.typing.hierarchy.lineage(entity).len());
        for (declaration, entity, syntax) in entities {
            self.enter(declaration);
            for (id, syntax) in
                self.model[entity].attributes.clone().into_iter().zip(&syntax.attributes)
            {
                match &syntax.redeclares {
                    Some(original) => self.redeclare(id, original),
                    None => self.check_shadowing(entity, &syntax.name),
                }
            }
        }
    }

    fn outline_attribute(&mut self, entity: EntityId, syntax: &ast::Attribute) {
        let kind = match syntax.kind {
            ast::AttributeKind::Explicit { optional } => AttributeKind::Explicit { optional },
            // Until the body is lowered, all that counts is that it is not explicit.
            _ => AttributeKind::Derived(Expression::indeterminate(syntax.span)),
        };
        let name = name_of(&syntax.name, syntax.remark.as_ref());
        let ty = self.outline_type(&syntax.ty);
        let id =
            self.model.attributes.alloc(Attribute { name, entity, redeclares: None, ty, kind });
        self.model.entities[entity].attributes.push(id);
        self.typing.attributes.insert(&syntax.name.name, entity, id);
    }

    fn redeclare(&mut self, id: AttributeId, original: &ast::QualifiedAttribute) {
        let entity = self.model[id].entity;
        let Some(inherited) =
            self.declared_attribute(entity, Some(&original.entity), &original.attribute)
        else {
            return;
        };
        let (new, old) = (&self.model[id], &self.model[inherited]);
        let name = &original.attribute;
        if old.entity == entity {
            let message = format!("`{name}` cannot be redeclared, since it is not inherited");
            let error =
                Diagnostic::error(Code::InvalidRedeclaration, original.entity.span, message);
            return self.report(error.with_help("name the supertype that has the attribute"));
        }
        let fault = match (&old.kind, &new.kind) {
            _ if !self.types().overlap(&new.ty, &old.ty) => Some(format!(
                "`{name}` is redeclared as `{}`, which is no kind of `{}`",
                self.types().describe(&new.ty),
                self.types().describe(&old.ty)
            )),
            (
                AttributeKind::Explicit { optional: false },
                AttributeKind::Explicit { optional: true },
            ) => Some(format!("`{name}` is required, and cannot be redeclared as optional")),
            (AttributeKind::Derived(_), AttributeKind::Explicit { .. }) => {
                Some(format!("`{name}` is computed, and cannot be redeclared as explicit"))
            }
            _ => None,
        };
        if let Some(message) = fault {
            let warning = Diagnostic::warning(Code::InvalidRedeclaration, new.name.span, message);
            self.report(warning.with_related(old.name.span, "inherited from here"));
        }
        self.model.attributes[id].redeclares = Some(self.model.first_declaration(inherited));
    }

    fn check_shadowing(&mut self, entity: EntityId, name: &Ident) {
        let mut supertypes = self.model[entity].supertypes.iter();
        let types = self.types();
        if let Some(hidden) =
            supertypes.find_map(|&each| types.attributes_of(each, &name.name).pop())
        {
            let hidden = &self.model[hidden];
            let owner = &self.model[hidden.entity].name.text;
            let message = format!("`{name}` hides the attribute of that name in `{owner}`");
            self.report(
                Diagnostic::warning(Code::ShadowedAttribute, name.span, message)
                    .with_label("an instance has both")
                    .with_related(hidden.name.span, "inherited from here")
                    .with_help(format!("to redeclare it, write `SELF\\{owner}.{name}`")),
            );
        }
    }

    /// The attribute that a declaration names as `name` or `SELF\supertype.name`.
    pub(super) fn declared_attribute(
        &mut self,
        entity: EntityId,
        supertype: Option<&Ident>,
        name: &Ident,
    ) -> Option<AttributeId> {
        let mut owner = entity;
        if let Some(supertype) = supertype {
            owner = self.entity_named(supertype, Site::Outline)?;
            if !self.typing.hierarchy.is_a(entity, owner) {
                if !self.types().is_incomplete(entity) {
                    let message = format!(
                        "`{}` is not a subtype of `{supertype}`",
                        self.model[entity].name.text
                    );
                    self.report(Diagnostic::error(Code::NotASubtype, supertype.span, message));
                }
                return None;
            }
        }
        let found = self.types().attributes_of(owner, &name.name);
        if found.is_empty() && !self.types().is_incomplete(owner) {
            let message =
                format!("entity `{}` has no attribute `{name}`", self.model[owner].name.text);
            let error = Diagnostic::error(Code::UnknownAttribute, name.span, message);
            self.report(suggesting(
                error,
                nearest(name.as_str(), self.types().attribute_names(owner)),
            ));
        }
        self.check_ambiguity(&found, name);
        found.first().copied()
    }

    /// Warns where the attributes that one entity has by one name are not all the same.
    pub(super) fn check_ambiguity(&mut self, found: &[AttributeId], name: &Ident) {
        let mut firsts = found.iter().map(|&each| self.model.first_declaration(each));
        let Some(first) = firsts.next() else { return };
        if let Some(other) = firsts.find(|&other| other != first) {
            let [first, other] = [first, other].map(|each| &self.model[each]);
            let [owner, rival] = [first, other].map(|each| &self.model[each.entity].name.text);
            let message = format!("`{name}` is inherited from both `{owner}` and `{rival}`");
            self.report(
                Diagnostic::warning(Code::AmbiguousAttribute, name.span, message)
                    .with_related(first.name.span, "this one is taken")
                    .with_related(other.name.span, "this one is not")
                    .with_help(format!("say which, as in `\\{owner}.{name}`")),
            );
        }
    }

    pub(super) fn attribute_body(&mut self, id: AttributeId, syntax: &ast::Attribute) {
        let ty = self.completed_type(&syntax.ty, self.model[id].ty.clone());
        let kind = match &syntax.kind {
            ast::AttributeKind::Explicit { .. } => None,
            ast::AttributeKind::Derived(value) => {
                Some(AttributeKind::Derived(self.value_of(value, &ty)))
            }
            ast::AttributeKind::Inverse(forward) => {
                self.inverse(id, syntax, forward).map(AttributeKind::Inverse)
            }
        };
        let attribute = &mut self.model.attributes[id];
        attribute.ty = ty;
        if let Some(kind) = kind {
            attribute.kind = kind;
        }
    }

    fn inverse(
        &mut self,
        id: AttributeId,
        syntax: &ast::Attribute,
        forward: &ast::AttributeRef,
    ) -> Option<AttributeId> {
        let inverse = &self.model[id];
        let (entity, ty) = (inverse.entity, &inverse.ty);
        let user = match if let Type::Aggregate(aggregate) = ty { &aggregate.element } else { ty } {
            Type::Entity(user) => *user,
            Type::Generic(_) => return None,
            other => {
                let found = self.types().describe(other);
                let message =
                    format!("an inverse attribute must name an entity, and `{found}` is not one");
                self.report(Diagnostic::error(Code::WrongKind, syntax.ty.span, message));
                return None;
            }
        };
        let name = &forward.attribute;
        let found = self.declared_attribute(user, forward.entity.as_ref(), name)?;
        let first = self.model.first_declaration(found);
        let declared = &self.model[found];
        let message = if !matches!(self.model[first].kind, AttributeKind::Explicit { .. }) {
            format!("`{name}` is not an explicit attribute, so it has no inverse")
        } else if !self.types().can_hold(&declared.ty, entity) {
            format!("`{name}` can never refer to `{}`", self.model[entity].name.text)
        } else {
            return Some(first);
        };
        let warning = Diagnostic::warning(Code::TypeMismatch, name.span, message);
        self.report(warning.with_related(declared.name.span, "declared here"));
        Some(first)
    }
}

fn introduces_name(attribute: &ast::Attribute) -> bool {
    attribute.redeclares.as_ref().is_none_or(|old| old.attribute.name != attribute.name.name)
}
