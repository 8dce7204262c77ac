//! One root schema and all that it needs.

use std::ops::Index;

use la_arena::{Arena, Idx};

use super::{
    Algorithm, Attribute, Constant, DefinedType, Entity, EntityId, Item, Schema, SchemaId,
    SubtypeConstraint, Variable,
};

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
}

impl LongForm {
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
