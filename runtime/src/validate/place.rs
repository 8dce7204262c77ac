//! An instance as a person would look for it.

use std::fmt;

use super::wording::{Printable, abridged};
use crate::{InstanceIndex, Population};

/// The characters of a name that are shown.
const NAME: usize = 80;

/// An instance as a reader of the file would look for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The id of the instance.
    pub id: u64,
    /// Its entity in lower case; for a complex instance, its leaf entities joined by `+`.
    pub entity: String,
    /// The line on which it starts, unless it was not read from a file.
    pub line: Option<u32>,
    /// What the schema and the file call it.
    pub title: Title,
}

/// What an instance goes by in the program that made the file.
///
/// It displays as `IfcWall 'North' (GlobalId 0K7w7JN0X3Lu4$1MT8uX2c)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Title {
    /// Its entity as the schema spells it.
    pub entity: String,
    /// The value of its attribute `name`, unless it has none or that is blank.
    pub name: Option<String>,
    /// The value of its attribute `GlobalId`, as IFC has it.
    pub global_id: Option<String>,
}

impl Place {
    /// The place of an instance.
    pub fn of(population: &Population, index: InstanceIndex) -> Self {
        let title = Title {
            entity: population.entity_name(index).to_owned(),
            name: population.given_name(index).map(str::to_owned),
            global_id: population.global_id(index).map(str::to_owned),
        };
        Self::titled(population.id(index), population.line(index), title)
    }

    #[doc(hidden)]
    pub fn titled(id: u64, line: Option<u32>, title: Title) -> Self {
        Self { id, entity: title.entity.to_ascii_lowercase(), line, title }
    }
}

impl Title {
    pub(super) fn is_nameless(&self) -> bool {
        self.name.is_none() && self.global_id.is_none()
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, line: Option<u32>) -> fmt::Result {
        write!(f, "{}", Printable(&self.entity))?;
        if let Some(name) = &self.name {
            write!(f, " '{}'", Printable(&abridged(name, NAME)))?;
        }
        match (self.global_id.as_ref().map(|id| abridged(id, NAME)), line) {
            (Some(id), Some(line)) => write!(f, " (GlobalId {}, line {line})", Printable(&id)),
            (Some(id), None) => write!(f, " (GlobalId {})", Printable(&id)),
            (None, Some(line)) => write!(f, " (line {line})"),
            (None, None) => Ok(()),
        }
    }
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, None)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} ", self.id)?;
        self.title.write(f, self.line)
    }
}
