//! The declarations of one edition, by name. Nothing here trusts it to be free of cycles.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::usage::Usage;
use crate::syntax::ast::{
    Attribute, Declaration, DeclarationKind, DefinedType, Entity, Name, Schema, Type, TypeKind,
    Underlying,
};

pub(super) struct Declarations<'a> {
    schema: &'a Schema,
    by_name: FxHashMap<&'a Name, &'a Declaration>,
    subtypes: FxHashMap<&'a Name, Vec<&'a Name>>,
    /// What is known to be a valid prefix in its strings.
    pub(super) prefixes: FxHashSet<&'a Name>,
    usage: OnceCell<Usage>,
}

impl<'a> Declarations<'a> {
    /// What the other edition imports, this one may well reach too.
    pub(super) fn new(schema: &'a Schema, other: &'a Schema) -> Self {
        let by_name = schema.declarations.iter().map(|it| (&it.name.name, it)).collect();
        let mut subtypes = FxHashMap::<_, Vec<_>>::default();
        for Declaration { name, kind, .. } in &schema.declarations {
            if let DeclarationKind::Entity(entity) = kind {
                for supertype in &entity.supertypes {
                    subtypes.entry(&supertype.name).or_default().push(&name.name);
                }
            }
        }
        let imported = schema.interfaces.iter().chain(&other.interfaces).map(|it| &it.schema.name);
        let prefixes = imported.chain([&schema.name.name]).collect();
        Self { schema, by_name, subtypes, prefixes, usage: OnceCell::new() }
    }

    /// Whether there are declarations that it cannot see.
    pub(super) fn has_imports(&self) -> bool {
        !self.schema.interfaces.is_empty()
    }

    pub(super) fn usage(&self) -> &Usage {
        self.usage.get_or_init(|| Usage::new(self))
    }

    /// The direct subtypes of an entity.
    pub(super) fn subtypes(&self, name: &Name) -> &[&'a Name] {
        self.subtypes.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        self.schema.declarations.iter()
    }

    pub(super) fn get(&self, name: &Name) -> Option<&'a Declaration> {
        self.by_name.get(name).copied()
    }

    pub(super) fn entity(&self, name: &Name) -> Option<&'a Entity> {
        match &self.get(name)?.kind {
            DeclarationKind::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub(super) fn defined(&self, name: &Name) -> Option<&'a DefinedType> {
        match &self.get(name)?.kind {
            DeclarationKind::Type(defined) => Some(defined),
            _ => None,
        }
    }

    /// An entity's supertypes at any remove and then itself, in the order of Part 21.
    pub(super) fn lineage(&self, name: &Name) -> Vec<Name> {
        let supertypes = |name| self.entity(name).map_or(&[][..], |it| &it.supertypes).iter();
        let mut lineage = Vec::new();
        let mut seen = FxHashSet::from_iter([name]);
        let mut open = vec![(name, supertypes(name))];
        while let Some((current, rest)) = open.last_mut() {
            match rest.find(|supertype| seen.insert(&supertype.name)) {
                Some(next) => open.push((&next.name, supertypes(&next.name))),
                None => {
                    lineage.push((*current).clone());
                    open.pop();
                }
            }
        }
        lineage
    }

    /// The attributes that an entity declares or inherits, redeclarations included.
    pub(super) fn attributes(&self, name: &Name) -> Vec<&'a Attribute> {
        let lineage = self.lineage(name);
        lineage.iter().filter_map(|name| self.entity(name)).flat_map(|it| &it.attributes).collect()
    }

    /// A named type, and the named types that it is defined as in turn.
    pub(super) fn renamings<'n>(&self, name: &'n Name) -> Vec<&'n Name>
    where
        'a: 'n,
    {
        let mut chain = vec![name];
        while let Some(defined) = self.defined(chain[chain.len() - 1])
            && let Underlying::Type(Type { kind: TypeKind::Named(next), .. }) = &defined.underlying
            && !chain.contains(&&next.name)
        {
            chain.push(&next.name);
        }
        chain
    }

    /// What a named type is in the end defined as; `None` for an entity or an unknown name.
    pub(super) fn underlying(&self, name: &Name) -> Option<&'a Underlying> {
        Some(&self.defined(self.renamings(name).pop()?)?.underlying)
    }

    /// The types that a select admits, seen through the selects in it; any other type itself.
    pub(super) fn choices(&self, name: &Name) -> Vec<Name> {
        let mut choices = Vec::new();
        let mut seen = FxHashSet::from_iter([name]);
        let mut open = vec![name];
        while let Some(name) = open.pop() {
            match self.underlying(name) {
                Some(Underlying::Select(select)) => {
                    let members = select.members.iter().chain(&select.based_on);
                    open.extend(members.map(|it| &it.name).filter(|name| seen.insert(name)));
                }
                _ => choices.push(name.clone()),
            }
        }
        choices
    }
}
