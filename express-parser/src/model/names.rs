//! What the strings in `TYPEOF` tests and `USEDIN` roles name.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{
    AttributeId, EntityId, Expression, ExpressionKind, LongForm, NamedType, Operator, SchemaId,
};
use crate::syntax::ast::Name;

#[derive(Clone, Debug, Default)]
pub(crate) struct NameIndex {
    schemas: FxHashMap<Name, SchemaId>,
    /// What a name means after any prefix.
    types: FxHashMap<Name, NamedType>,
    /// Where a schema means something else by it.
    exceptions: FxHashMap<(SchemaId, Name), NamedType>,
    /// The name in its declaration, of what the long form calls otherwise.
    pub(crate) declared: FxHashMap<NamedType, Name>,
}

impl LongForm {
    /// The entity or type that `'S.T'` names in a test against `TYPEOF`.
    ///
    /// `S` may be any schema of the long form, and `T` any name that one of them has for the type.
    /// `TYPEOF` gives names in upper case, so a string with a lower-case letter names nothing.
    pub fn type_named(&self, name: &str) -> Option<NamedType> {
        self.type_named_in_any_case(name)
            .filter(|_| !name.bytes().any(|byte| byte.is_ascii_lowercase()))
    }

    /// The string that `TYPEOF` has for an entity or type: the schema that declares it, a dot, and
    /// its name there.
    pub fn qualified_name(&self, ty: NamedType) -> String {
        let schema = match ty {
            NamedType::Entity(entity) => self[entity].schema,
            NamedType::Defined(defined) => self[defined].schema,
        };
        let name = self.names.declared.get(&ty).map_or(&*self.name_of(ty).text, Name::as_str);
        format!("{}.{name}", self[schema].name.text).to_ascii_uppercase()
    }

    /// The names that strings may have for entities and types, besides those in the long form:
    /// `NAME` after any prefix, or `SCHEMA.NAME`. They are in upper case, and in order.
    #[doc(hidden)]
    pub fn other_names(&self) -> Vec<(String, NamedType)> {
        let anywhere =
            self.names.types.iter().filter(|(name, ty)| !name.is(&self.name_of(**ty).text));
        let anywhere = anywhere.map(|(name, &ty)| (name.to_string(), ty));
        let exceptions = self.names.exceptions.iter();
        let exceptions = exceptions
            .map(|((schema, name), &ty)| (format!("{}.{name}", self[*schema].name.text), ty));
        let mut all: Vec<_> =
            anywhere.chain(exceptions).map(|(name, ty)| (name.to_ascii_uppercase(), ty)).collect();
        all.sort_by(|(a, _), (b, _)| a.cmp(b));
        all
    }

    /// The entity and the attribute (its first declaration) that a role `'S.E.A'` names, in any
    /// case. The entity may have inherited the attribute.
    pub fn role_named(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (entity, name) = role.rsplit_once('.')?;
        let NamedType::Entity(entity) = self.type_named_in_any_case(entity)? else { return None };
        let lineage = self.lineage(entity);
        let mut attributes = lineage.iter().rev().flat_map(|&each| &self[each].attributes);
        let found =
            attributes.find(|&&attribute| self[attribute].name.text.eq_ignore_ascii_case(name))?;
        Some((entity, self.first_declaration(*found)))
    }

    pub(crate) fn type_named_in_any_case(&self, name: &str) -> Option<NamedType> {
        let (schema, name) = name.split_once('.')?;
        let key = (self.schema_named(schema)?, Name::new(name));
        self.names.exceptions.get(&key).or_else(|| self.names.types.get(&key.1)).copied()
    }

    pub(crate) fn schema_named(&self, name: &str) -> Option<SchemaId> {
        self.names.schemas.get(&Name::new(name)).copied()
    }

    /// The value of string literals and string constants joined by `+`.
    pub fn constant_string<'a>(&'a self, expression: &'a Expression) -> Option<Cow<'a, str>> {
        match &expression.kind {
            ExpressionKind::String(text) => Some(text.into()),
            ExpressionKind::Constant(constant) => match &self[*constant].value.kind {
                ExpressionKind::String(text) => Some(text.into()),
                _ => None,
            },
            ExpressionKind::Infix(Operator::Add, left, right) => Some(
                (self.constant_string(left)?.into_owned() + &self.constant_string(right)?).into(),
            ),
            _ => None,
        }
    }

    /// Indexes the names that the schemas, entities and types have in the long form.
    pub(crate) fn index_names(&mut self) {
        let schemas = self.schemas.iter().map(|(id, schema)| (Name::new(&schema.name.text), id));
        self.names.schemas = schemas.collect();
        let entities = self.entities.iter().map(|(id, each)| (&each.name, NamedType::Entity(id)));
        let types = self.types.iter().map(|(id, each)| (&each.name, NamedType::Defined(id)));
        for (name, ty) in entities.chain(types) {
            self.names.types.entry(Name::new(&name.text)).or_insert(ty);
        }
    }

    /// Indexes the name by which one schema knows an entity or type.
    pub(crate) fn index_local_name(&mut self, schema: SchemaId, name: &Name, ty: NamedType) {
        match self.names.types.get(name) {
            Some(&known) if known == ty => {}
            Some(_) => drop(self.names.exceptions.insert((schema, name.clone()), ty)),
            None => drop(self.names.types.insert(name.clone(), ty)),
        }
    }
}
