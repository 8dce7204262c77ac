//! `base.name`, `base\entity` and `base[index]`.

use super::checks::IGNORED;
use super::expression::Typed;
use super::lookup::Site;
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AttributeId, DefinedTypeId, Expression, ExpressionKind, Type, Underlying, index,
};
use crate::phrase::{listed, nearest, suggesting};
use crate::resolve::typing::{ANY, Shapes};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Ident};

/// The first declarations that `x.a` can mean, and the type of that.
pub(super) type Access = (Vec<AttributeId>, Type);

impl Lowerer<'_> {
    pub(super) fn dot(&mut self, base: &ast::Expr, name: &Ident, span: Span) -> Typed {
        if let ExprKind::Name(prefix) = &base.kind
            && let Some(declaration) = self.symbols.lookup(self.current, prefix)
            && let Target::Type(ty) = self.targets[declaration.0]
            && !self.types().enumerations(&Type::Defined(ty)).is_empty()
            && !self.may_name_instance(prefix)
        {
            return self.qualified_item(ty, name);
        }
        if let ExprKind::Name(prefix) = &base.kind
            && let Some(typed) = self.item_of_implicit(prefix, name)
        {
            return Some(typed);
        }
        let base = self.expression(base);
        if self.model.as_written.contains_key(&base.span)
            && matches!(base.kind, ExpressionKind::Indeterminate)
        {
            return None;
        }
        let access = self.access(&base.ty, name);
        self.attribute_of(base, name, access, span)
    }

    pub(super) fn attribute_of(
        &mut self,
        base: Expression,
        name: &Ident,
        (attributes, ty): Access,
        span: Span,
    ) -> Typed {
        if !name.name.is(&self.model[*attributes.first()?].name.text) {
            self.model.as_written.insert(span, ExprKind::Name(name.name.clone()));
        }
        Some((ExpressionKind::Attribute(Box::new(base), attributes), ty))
    }

    /// `enumeration.item`, where the enumeration is only imported implicitly.
    fn item_of_implicit(&mut self, prefix: &ast::Name, name: &Ident) -> Typed {
        let (item, listers) = self.items.get(&name.name)?;
        let named = listers.iter().find(|&&ty| prefix.is(&self.model[ty].name.text));
        let (enumeration, item) = (*named?, *item);
        let schemas = self.symbols.imported_by(self.symbols[self.current].schema);
        let home = self.symbols[self.types[index(enumeration)].0].schema;
        if self.may_name_instance(prefix) || !schemas.contains(&home) {
            return None;
        }
        self.item_value(enumeration, item)
    }

    fn qualified_item(&mut self, ty: DefinedTypeId, name: &Ident) -> Typed {
        self.need(self.types[index(ty)].0);
        let item = self.items.get(&name.name).map(|&(item, _)| item);
        if let Some(item) = item
            && let Some(enumeration) = self.enumeration_with(&Type::Defined(ty), item)
        {
            return self.item_value(enumeration, item);
        }
        let enumerations = self.types().enumerations(&Type::Defined(ty)).iter();
        let items = enumerations.flat_map(|&each| match &self.model[each].underlying {
            Underlying::Enumeration(items) => &items[..],
            _ => &[],
        });
        let near = nearest(name.as_str(), items.map(|&item| self.model[item].name.text.as_str()));
        let message = format!("enumeration `{}` has no item `{name}`", self.model[ty].name.text);
        let warning =
            Diagnostic::warning(Code::UnknownItem, name.span, message).with_label(IGNORED);
        self.report(suggesting(warning, near));
        None
    }

    fn access(&mut self, ty: &Type, name: &Ident) -> Access {
        let key = match ty {
            Type::Defined(id) => Some((*id, name.name.clone())),
            _ => None,
        };
        if let Some(known) = key.as_ref().and_then(|key| self.accesses.get(key)) {
            return known.clone();
        }
        let found = self.types().possible_attributes(ty, &name.name);
        if found.is_empty() {
            self.no_such_attribute(ty, name);
            // Nothing stops a function from holding a value that is not of its declared type.
            return (self.access_to(&self.types().possible_attributes(&ANY, &name.name)).0, ANY);
        }
        if let Type::Entity(entity) = *ty
            && self.typing.hierarchy.is_a(entity, self.model[found[0]].entity)
        {
            self.check_ambiguity(&found, name);
        }
        let access = self.access_to(&found);
        self.accesses.extend(key.map(|key| (key, access.clone())));
        access
    }

    pub(super) fn access_to(&self, found: &[AttributeId]) -> Access {
        let mut firsts = Vec::with_capacity(found.len());
        for first in found.iter().map(|&each| self.model.first_declaration(each)) {
            if !firsts.contains(&first) {
                firsts.push(first);
            }
        }
        (firsts, self.types().join_all(found.iter().map(|&each| &self.model[each].ty)))
    }

    fn no_such_attribute(&mut self, ty: &Type, name: &Ident) {
        let types = self.types();
        let entities = types.entities(ty);
        let may_be_hidden = match entities {
            Some(entities) => entities.iter().any(|&entity| self.types().is_incomplete(entity)),
            None => self.symbols.has_stand_ins() || matches!(ty, Type::Defined(_)),
        };
        if may_be_hidden {
            return;
        }
        let described = types.describe(ty);
        let message = match entities {
            None => format!("no entity has an attribute `{name}`"),
            Some([]) => format!("`{described}` is not an entity, so it has no attribute `{name}`"),
            Some(_) => format!("no `{described}` can have an attribute `{name}`"),
        };
        let mut warning =
            Diagnostic::warning(Code::UnknownAttribute, name.span, message).with_label(IGNORED);
        let owners = self.typing.attributes.named(&name.name);
        if (1..=3).contains(&owners.len()) {
            let owners = listed(owners.iter().map(|&(owner, _)| &self.model[owner].name.text));
            warning = warning.with_note(format!("`{name}` is an attribute of {owners}"));
        }
        if self.faults.may_suggest() {
            let near = nearest(name.as_str(), types.possible_attribute_names(ty));
            warning = suggesting(warning, near);
        }
        self.report(warning);
    }

    /// Whether the value can be that entity is for the lint `impossible-group` to say.
    pub(super) fn group(&mut self, base: &ast::Expr, entity: &Ident) -> Typed {
        let base = self.expression(base);
        let entity = self.entity_named(entity, Site::Body)?;
        Some((ExpressionKind::Group(Box::new(base), entity), Type::Entity(entity)))
    }

    pub(super) fn index(
        &mut self,
        base: &ast::Expr,
        index: &ast::Expr,
        end: Option<&ast::Expr>,
    ) -> Typed {
        const TEXTS: Shapes = Shapes::STRING.union(Shapes::BINARY);
        let base = Box::new(self.expression(base));
        let index = Box::new(self.operand(index, Shapes::NUMBER, "[ ]"));
        let end = end.map(|end| Box::new(self.operand(end, Shapes::NUMBER, "[ ]")));
        self.require(&base, TEXTS | Shapes::AGGREGATE, "[ ]")?;
        let ty = match self.types().shapes(&base.ty) & (TEXTS | Shapes::AGGREGATE) {
            Shapes::STRING => Type::String(None),
            Shapes::BINARY => Type::Binary(None),
            Shapes::AGGREGATE if end.is_none() => self.types().element(&base.ty),
            _ => ANY,
        };
        match end {
            Some(end) => Some((ExpressionKind::Slice(base, index, end), ty)),
            None => Some((ExpressionKind::Index(base, index), ty)),
        }
    }
}
