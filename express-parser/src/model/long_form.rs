//! One root schema and all that it needs.

use std::ops::Index;

use la_arena::{Arena, Idx};

use rustc_hash::FxHashMap;

use super::names::NameIndex;
use super::{
    Algorithm, Attribute, AttributeId, Constant, DefinedType, DefinedTypeId, Entity, EntityId,
    Item, Name, NamedType, Schema, SchemaId, SubtypeConstraint, Type, Underlying, Variable,
};
use crate::source::Span;
use crate::syntax::ast::ExprKind;

/// A root schema with everything that it reaches, and nothing else.
///
/// Selects and supertype expressions are pruned to what is here. No two entities, types,
/// constants or outermost algorithms have the same name, and there is no cycle of supertypes or of
/// underlying types. Entities and types that an algorithm declares stand among the others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LongForm {
    /// The schema that this is the long form of.
    pub root: SchemaId,
    /// The root and every schema that it reaches. Each is a valid prefix in a string.
    pub schemas: Arena<Schema>,
    /// The entities.
    pub entities: Arena<Entity>,
    /// The attributes of the entities.
    pub attributes: Arena<Attribute>,
    /// The defined types.
    pub types: Arena<DefinedType>,
    /// The items of the enumerations.
    pub items: Arena<Item>,
    /// The subtype constraints.
    pub constraints: Arena<SubtypeConstraint>,
    /// The constants.
    pub constants: Arena<Constant>,
    /// The functions, procedures and global rules.
    pub algorithms: Arena<Algorithm>,
    /// The variables of all algorithms and queries.
    pub variables: Arena<Variable>,
    pub(crate) names: NameIndex,
    /// What the printer cannot tell from an expression: what one that became `?` was, and the name
    /// by which one calls a renamed attribute.
    pub(crate) as_written: FxHashMap<Span, ExprKind>,
}

impl LongForm {
    pub(crate) fn empty() -> Self {
        Self {
            root: Idx::from_raw(0.into()),
            schemas: Arena::new(),
            entities: Arena::new(),
            attributes: Arena::new(),
            types: Arena::new(),
            items: Arena::new(),
            constraints: Arena::new(),
            constants: Arena::new(),
            algorithms: Arena::new(),
            variables: Arena::new(),
            names: NameIndex::default(),
            as_written: FxHashMap::default(),
        }
    }

    /// The name of an entity or defined type.
    pub fn name_of(&self, ty: NamedType) -> &Name {
        match ty {
            NamedType::Entity(entity) => &self[entity].name,
            NamedType::Defined(defined) => &self[defined].name,
        }
    }

    /// The declaration that identifies an attribute: the one that it redeclares, or else itself.
    pub fn first_declaration(&self, attribute: AttributeId) -> AttributeId {
        self[attribute].redeclares.unwrap_or(attribute)
    }

    /// What a type comes to when the defined types that only rename another are seen through. The
    /// result is a defined type only for an enumeration or a select.
    pub fn resolved<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Defined(id) = ty
            && let Underlying::Type(inner) = &self[*id].underlying
        {
            ty = inner;
        }
        ty
    }

    /// A defined type, then each that it renames.
    pub fn renamings(&self, defined: DefinedTypeId) -> impl Iterator<Item = DefinedTypeId> {
        std::iter::successors(Some(defined), |&id| match self[id].underlying {
            Underlying::Type(Type::Defined(inner)) => Some(inner),
            _ => None,
        })
    }

    /// An entity's supertypes at any remove and then itself, in the order in which Part 21 lists
    /// their attributes.
    pub fn lineage(&self, entity: EntityId) -> Vec<EntityId> {
        let mut lineage = Vec::new();
        let mut open = vec![(entity, self[entity].supertypes.iter())];
        while let Some((current, supertypes)) = open.last_mut() {
            match supertypes.find(|supertype| !lineage.contains(*supertype)) {
                Some(&next) => open.push((next, self[next].supertypes.iter())),
                None => {
                    lineage.push(*current);
                    open.pop();
                }
            }
        }
        lineage
    }
}

macro_rules! index_by_id {
    ($($arena:ident: $element:ty),*) => {$(
        impl Index<Idx<$element>> for LongForm {
            type Output = $element;

            fn index(&self, id: Idx<$element>) -> &$element {
                &self.$arena[id]
            }
        }
    )*};
}

index_by_id!(
    schemas: Schema, entities: Entity, attributes: Attribute, types: DefinedType, items: Item,
    constraints: SubtypeConstraint, constants: Constant, algorithms: Algorithm, variables: Variable
);
