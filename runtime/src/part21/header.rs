//! The header section.

use crate::Value;

/// The entities that every header starts with, in order.
const REQUIRED: [&str; 3] = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];

/// The header of an exchange file: its entities as they were read, the three required ones first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    entities: Vec<HeaderEntity>,
}

/// One record of the header, such as `FILE_NAME(...)`.
#[derive(Clone, Debug)]
pub struct HeaderEntity {
    name: String,
    values: Vec<Value>,
    pub(super) line: Option<u32>,
}

impl Header {
    /// The least header that is valid. Its time stamp is empty, so that output is reproducible.
    pub(crate) fn new(schema: &str) -> Self {
        let (blank, blanks) = (|| Value::from(""), || Value::from_iter([""]));
        let system = Value::from("expressc");
        let values = [
            vec![blanks(), Value::from("2;1")],
            vec![blank(), blank(), blanks(), blanks(), system, blank(), blank()],
            vec![Value::from_iter([schema.to_ascii_uppercase()])],
        ];
        let entity = |(name, values)| HeaderEntity::new(name, values);
        Self { entities: REQUIRED.into_iter().zip(values).map(entity).collect() }
    }

    /// All its entities.
    pub fn entities(&self) -> &[HeaderEntity] {
        &self.entities
    }

    /// The first entity of that name, in any letter case.
    pub fn entity(&self, name: &str) -> Option<&HeaderEntity> {
        self.entities.iter().find(|entity| entity.name.eq_ignore_ascii_case(name))
    }

    /// Replaces the first entity of the same name, or adds this one if there is none.
    pub fn set(&mut self, entity: HeaderEntity) {
        match self.entities.iter_mut().find(|own| own.name == entity.name) {
            Some(own) => *own = entity,
            None => self.push(entity),
        }
    }

    /// Adds an entity, even if there is one of the same name.
    pub fn push(&mut self, entity: HeaderEntity) {
        let at = self.entities.partition_point(|own| own.rank() <= entity.rank());
        self.entities.insert(at, entity);
    }

    /// The names in `FILE_SCHEMA`, without their object identifiers.
    pub fn schemas(&self) -> impl Iterator<Item = &str> {
        let names = match self.entity("FILE_SCHEMA").and_then(|entity| entity.values.first()) {
            Some(Value::List(names)) => &names[..],
            _ => &[],
        };
        names.iter().filter_map(|name| match name {
            Value::String(name) => Some(schema_name(name)),
            _ => None,
        })
    }
}

/// The name in `NAME { 1 0 10303 }`.
pub(crate) fn schema_name(identifier: &str) -> &str {
    identifier.split('{').next().unwrap_or_default().trim()
}

impl HeaderEntity {
    /// An entity with its values in the order of the file.
    pub fn new(name: &str, values: Vec<Value>) -> Self {
        Self { name: name.to_ascii_uppercase(), values, line: None }
    }

    /// Its keyword, in upper case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its values.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The line, from 1, on which it starts, if it was read from a file.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    fn rank(&self) -> usize {
        REQUIRED.iter().position(|&name| name == self.name).unwrap_or(REQUIRED.len())
    }
}

/// Where an entity stood does not count.
impl PartialEq for HeaderEntity {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.values == other.values
    }
}
