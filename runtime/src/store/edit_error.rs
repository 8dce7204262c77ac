//! Why an edit was refused.

use std::fmt;

use crate::part21::MAX_DEPTH;
use crate::schema::{Attribute, Entity};

/// Why an edit was refused. A refused edit adds, changes and removes no instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EditError {
    /// The instance was removed, or is of another population.
    NoSuchInstance,
    /// An instance was to be of no entity.
    NoEntity,
    /// The entity is not of the population's schema.
    ForeignEntity(&'static Entity),
    /// The instance holds no value for the attribute: it is derived, inverse or another entity's.
    NotStored(&'static Attribute),
    /// The instance with this id is foreign, broken or has the wrong number of values, so that
    /// its attributes cannot be told apart.
    Untyped(u64),
    /// Part 21 cannot write this real: it is infinite or not a number.
    NotFinite(f64),
    /// Part 21 cannot write this name of an entity, an item, a type or an external value.
    BadName(String),
    /// The record of this entity must have this many values, and was given more or fewer.
    WrongCount(&'static Entity, usize),
    /// The attribute holds no aggregate to push onto.
    NoAggregate(&'static Attribute),
    /// The instance with this id refers to something that its model lacks, so that a copy would
    /// refer to whatever has that number in the other model.
    Unresolved(u64),
    /// A value is nested more deeply than a file may nest it.
    TooDeep,
    /// The population has run out of ids or of room.
    Full,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchInstance => f.write_str("the instance was removed or is of another model"),
            Self::NoEntity => f.write_str("an instance must be of at least one entity"),
            Self::ForeignEntity(entity) => write!(f, "{entity} is an entity of another schema"),
            Self::NotStored(attribute) => {
                write!(f, "the instance holds no value for {}.{attribute}", attribute.entity())
            }
            Self::Untyped(id) => write!(f, "the record of #{id} does not fit the schema"),
            Self::NotFinite(real) => write!(f, "Part 21 cannot hold the real {real}"),
            Self::BadName(name) => write!(f, "Part 21 cannot hold the name {name:?}"),
            Self::WrongCount(entity, count) => {
                let values = if *count == 1 { "value" } else { "values" };
                write!(f, "the record of {entity} must have {count} {values}")
            }
            Self::NoAggregate(attribute) => {
                write!(f, "{}.{attribute} holds no aggregate", attribute.entity())
            }
            Self::Unresolved(id) => write!(f, "#{id} refers to something that is not in its model"),
            Self::TooDeep => write!(f, "a value is nested more than {MAX_DEPTH} deep"),
            Self::Full => f.write_str("the model has run out of ids or of room"),
        }
    }
}

impl std::error::Error for EditError {}
