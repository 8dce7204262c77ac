//! A name that stands alone in an expression.

use super::checks::IGNORED;
use super::expression::Typed;
use super::lookup::{Site, Wanted};
use super::{Lowerer, Target};
use crate::Question;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AggregateKind, AlgorithmKind, DefinedTypeId, EntityId, Expression, ExpressionKind, ItemId,
    Type, Underlying, index,
};
use crate::resolve::symbols::DeclarationId;
use crate::resolve::typing::{Shapes, aggregate_of};
use crate::source::Span;
use crate::syntax::ast::{DeclarationKind, Ident, Name};

impl Lowerer<'_> {
    pub(super) fn self_value(&mut self, span: Span) -> Typed {
        if self.context.subject.is_none() {
            let message = "`SELF` is outside any entity or type";
            self.report(Diagnostic::warning(Code::Misplaced, span, message).with_label(IGNORED));
        }
        Some((ExpressionKind::SelfValue, self.context.subject.clone()?))
    }

    pub(super) fn value_name(&mut self, name: &Name, span: Span, expected: &Type) -> Typed {
        if let Some(&(_, variable)) = self.context.variables.iter().rfind(|(each, _)| each == name)
        {
            return Some((ExpressionKind::Variable(variable), self.model[variable].ty.clone()));
        }
        let name = &Ident { name: name.clone(), span };
        let subject = self.subject_entity();
        if let Some(entity) = subject {
            let found = self.types().attributes_of(entity, &name.name);
            if !found.is_empty() {
                self.check_ambiguity(&found, name);
                let access = self.access_to(&found);
                let subject =
                    Expression { kind: ExpressionKind::SelfValue, ty: Type::Entity(entity), span };
                return self.attribute_of(subject, name, access, span);
            }
        }
        if !self.is_declared_value(&name.name) {
            if let Some((enumeration, item)) = self.item_named(&name.name, expected) {
                if self.enumeration_with(expected, item).is_none() {
                    self.check_item_ambiguity(name, enumeration);
                }
                return self.item_value(enumeration, item);
            }
            if subject.is_some_and(|entity| self.types().is_incomplete(entity)) {
                return None;
            }
        }
        match self.resolve(name, Wanted::Value, Site::Body) {
            Target::Constant(id) => Some((ExpressionKind::Constant(id), self.model[id].ty.clone())),
            Target::Algorithm(function) => self.function_call(name, function, &[]),
            Target::Entity(entity) => self.population(name, entity),
            _ => None,
        }
    }

    fn subject_entity(&self) -> Option<EntityId> {
        match self.context.subject {
            Some(Type::Entity(entity)) => Some(entity),
            _ => None,
        }
    }

    /// Whether a declaration gives the name a value here. If not, an item may have the name.
    fn is_declared_value(&self, name: &Name) -> bool {
        let Some(found) = self.symbols.lookup(self.current, name) else { return false };
        match (self.targets[found.0], self.symbols[found].kind()) {
            (Target::Entity(entity), _) => {
                self.populations().is_some_and(|all| all.contains(&entity))
            }
            (_, Some(DeclarationKind::Function(function))) => function.parameters.is_empty(),
            (_, kind) => matches!(kind, Some(DeclarationKind::Constant(_))),
        }
    }

    /// The type of the variable or attribute that has a name.
    fn local_type(&self, name: &Name) -> Option<&Type> {
        let variable = self.context.variables.iter().rfind(|(each, _)| each == name);
        variable.map(|&(_, variable)| &self.model[variable].ty).or_else(|| {
            Some(&self.model[self.types().attributes_of(self.subject_entity()?, name).pop()?].ty)
        })
    }

    pub(super) fn may_name_instance(&self, name: &Name) -> bool {
        self.local_type(name).is_some_and(|ty| self.types().shapes(ty).contains(Shapes::INSTANCE))
    }

    pub(super) fn may_name_item(&self, name: &Name) -> bool {
        self.items.contains_key(name) && self.local_type(name).is_none()
    }

    /// The entities after `FOR`, within a global rule.
    fn populations(&self) -> Option<&[EntityId]> {
        let enclosing = std::iter::successors(self.context.algorithm, |&id| self.model[id].parent);
        match &self.model[enclosing.last()?].kind {
            AlgorithmKind::Rule { populations, .. } => Some(populations),
            _ => None,
        }
    }

    fn population(&mut self, name: &Ident, entity: EntityId) -> Typed {
        let is_asked = self.symbols[self.current].name.name.is(Question::FUNCTION).then_some(true);
        match is_asked.or(self.populations().map(|populations| populations.contains(&entity))) {
            Some(true) => {}
            Some(false) => {
                let message = format!(
                    "the rule reads all instances of `{name}`, which is not after its `FOR`"
                );
                self.warn(Code::Nonstandard, name.span, message);
            }
            None => {
                let message = format!("`{name}` is an entity, not a value");
                let warning =
                    Diagnostic::warning(Code::WrongKind, name.span, message).with_label(IGNORED);
                self.report(
                    warning
                        .with_note("only in a global rule does an entity stand for its instances"),
                );
                return None;
            }
        }
        Some((
            ExpressionKind::Population(entity),
            aggregate_of(AggregateKind::Set, Type::Entity(entity)),
        ))
    }

    /// An item of the expected enumeration, or else of one that is visible here, or else of one
    /// that an imported schema has, since an implicit import may have brought that in.
    fn item_named(&self, name: &Name, expected: &Type) -> Option<(DefinedTypeId, ItemId)> {
        let (item, listers) = self.items.get(name)?;
        if let Some(enumeration) = self.enumeration_with(expected, *item) {
            return Some((enumeration, *item));
        }
        let symbols = self.symbols;
        let declaration = |ty: DefinedTypeId| self.types[index(ty)].0;
        let is_visible =
            |id: DeclarationId| symbols.lookup(self.current, &symbols[id].name.name) == Some(id);
        let lister = listers.iter().find(|&&ty| is_visible(declaration(ty))).or_else(|| {
            let schemas = symbols.imported_by(symbols[self.current].schema);
            listers.iter().find(|&&ty| schemas.contains(&symbols[declaration(ty)].schema))
        });
        Some((*lister?, *item))
    }

    fn check_item_ambiguity(&mut self, name: &Ident, taken: DefinedTypeId) {
        let is_rival = |&&other: &&DefinedTypeId| {
            let declaration = self.types[index(other)].0;
            let visible = self.symbols.lookup(self.current, &self.symbols[declaration].name.name);
            !self.is_kin(other, taken) && visible == Some(declaration)
        };
        if let Some(&other) = self.items[&name.name].1.iter().find(is_rival) {
            let [taken, other] = [taken, other].map(|id| &self.model[id].name);
            let message =
                format!("`{name}` is an item of both `{}` and `{}`", taken.text, other.text);
            self.report(
                Diagnostic::warning(Code::AmbiguousItem, name.span, message)
                    .with_related(taken.span, "this one is taken")
                    .with_help(format!("say which, as in `{}.{name}`", taken.text)),
            );
        }
    }

    pub(super) fn enumeration_with(&self, ty: &Type, item: ItemId) -> Option<DefinedTypeId> {
        self.types().enumerations(ty).iter().copied().find(|&enumeration| {
            matches!(&self.model[enumeration].underlying, Underlying::Enumeration(items) if items.contains(&item))
        })
    }

    pub(super) fn item_value(&mut self, enumeration: DefinedTypeId, item: ItemId) -> Typed {
        // The item may be an extension's, which the enumeration has only along with that.
        let listers = &self.items[&Name::new(&self.model[item].name.text)].1;
        if !listers.contains(&enumeration) {
            let extension = listers.iter().find(|&&lister| self.is_kin(lister, enumeration));
            self.needs[self.current.0].extend(extension.map(|&ty| self.types[index(ty)].0));
        }
        self.need(self.types[index(enumeration)].0);
        Some((ExpressionKind::Item(enumeration, item), Type::Defined(enumeration)))
    }

    /// Whether one type is based on the other, at any remove.
    fn is_kin(&self, a: DefinedTypeId, b: DefinedTypeId) -> bool {
        let extends = |ty: DefinedTypeId, base| {
            std::iter::successors(Some(ty), |&ty| self.bases[index(ty)]).any(|ty| ty == base)
        };
        extends(a, b) || extends(b, a)
    }

    /// What a name might have been meant as, besides a declaration.
    pub(super) fn value_names(&self) -> impl Iterator<Item = &str> {
        let variables = self.context.variables.iter().map(|(name, _)| name);
        let attributes = self
            .subject_entity()
            .into_iter()
            .flat_map(|entity| self.types().attribute_names(entity));
        variables.chain(self.items.keys()).map(Name::as_str).chain(attributes)
    }
}
