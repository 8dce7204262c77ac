//! Which attributes `x.a` can mean.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Types;
use crate::model::{AttributeId, EntityId, Type};
use crate::syntax::ast::Name;

/// The declarations and redeclarations of each name, in the order of their entities.
#[derive(Default)]
pub(crate) struct Attributes(FxHashMap<Name, Vec<(EntityId, AttributeId)>>);

impl Attributes {
    /// Adds an attribute. Entities must come in order.
    pub(crate) fn insert(&mut self, name: &Name, entity: EntityId, attribute: AttributeId) {
        self.0.entry(name.clone()).or_default().push((entity, attribute));
    }

    pub(crate) fn named(&self, name: &Name) -> &[(EntityId, AttributeId)] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Types<'a> {
    /// The attributes with a name that an entity declares or inherits. One hides those above it,
    /// so there are several only where they come down different lines.
    pub(crate) fn attributes_of(self, entity: EntityId, name: &Name) -> Vec<AttributeId> {
        let hierarchy = &self.typing.hierarchy;
        let named = self.typing.attributes.named(name);
        let mut found: Vec<AttributeId> = Vec::new();
        if named.is_empty() {
            return found;
        }
        for &ancestor in hierarchy.lineage(entity) {
            if let Ok(position) = named.binary_search_by_key(&ancestor, |&(owner, _)| owner) {
                found.retain(|&above| !hierarchy.is_a(ancestor, self.model[above].entity));
                found.push(named[position].1);
            }
        }
        found
    }

    /// The attributes with a name that a value of a type can have: those of the type, or else
    /// those of any entity that the value can also be.
    pub(crate) fn possible_attributes(self, ty: &'a Type, name: &Name) -> Vec<AttributeId> {
        let named = self.typing.attributes.named(name).iter();
        let Some(entities) = self.entities(ty) else {
            return named.map(|&(_, attribute)| attribute).collect();
        };
        let (mut found, mut lacking) = (Vec::new(), Vec::new());
        for &entity in entities {
            match self.attributes_of(entity, name) {
                own if own.is_empty() => lacking.push(entity),
                own => found.extend(own),
            }
        }
        if !lacking.is_empty() {
            let hierarchy = &self.typing.hierarchy;
            let possible = named
                .filter(|(owner, _)| lacking.iter().any(|&e| hierarchy.can_combine(e, *owner)));
            found.extend(possible.map(|&(_, attribute)| attribute));
        }
        found
    }

    /// The names of the attributes of a type's entities and of their subtypes.
    pub(crate) fn possible_attribute_names(self, ty: &'a Type) -> Vec<&'a str> {
        let Some(entities) = self.entities(ty) else {
            return self.typing.attributes.0.keys().map(Name::as_str).collect();
        };
        let mut seen = FxHashSet::default();
        let mut open = entities.to_vec();
        let mut names: Vec<_> =
            entities.iter().flat_map(|&entity| self.attribute_names(entity)).collect();
        while let Some(entity) = open.pop() {
            let entity = &self.model[entity];
            names.extend(entity.attributes.iter().map(|&each| self.model[each].name.text.as_str()));
            open.extend(entity.subtypes.iter().filter(|&&subtype| seen.insert(subtype)));
        }
        names
    }

    /// The names of all that an entity declares or inherits.
    pub(crate) fn attribute_names(self, entity: EntityId) -> impl Iterator<Item = &'a str> {
        let lineage = self.typing.hierarchy.lineage(entity).iter();
        let attributes = lineage.flat_map(move |&ancestor| &self.model[ancestor].attributes);
        attributes.map(move |&attribute| self.model[attribute].name.text.as_str())
    }
}
