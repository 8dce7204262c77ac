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

/// Each of these changes one field and keeps the others. They can be chained.
impl Header {
    /// Makes `FILE_SCHEMA` name one schema, as in `AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }`.
    /// The name is written in upper case.
    pub fn set_schema(&mut self, identifier: &str) -> &mut Self {
        let (name, rest) = identifier.split_at(identifier.find('{').unwrap_or(identifier.len()));
        self.set_field("FILE_SCHEMA", 0, Value::from_iter([name.to_ascii_uppercase() + rest]))
    }

    /// Sets the lines of `FILE_DESCRIPTION`.
    pub fn set_description(&mut self, lines: impl IntoIterator<Item: AsRef<str>>) -> &mut Self {
        self.set_field("FILE_DESCRIPTION", 0, strings(lines))
    }

    /// Sets `FILE_NAME.name`.
    pub fn set_name(&mut self, name: &str) -> &mut Self {
        self.set_field("FILE_NAME", 0, name.into())
    }

    /// Sets `FILE_NAME.time_stamp`, which has the form `2026-01-31T12:00:00`.
    pub fn set_time_stamp(&mut self, time_stamp: &str) -> &mut Self {
        self.set_field("FILE_NAME", 1, time_stamp.into())
    }

    /// Sets `FILE_NAME.author`, which is a list.
    pub fn set_author(&mut self, lines: impl IntoIterator<Item: AsRef<str>>) -> &mut Self {
        self.set_field("FILE_NAME", 2, strings(lines))
    }

    /// Sets `FILE_NAME.organization`, which is a list.
    pub fn set_organization(&mut self, lines: impl IntoIterator<Item: AsRef<str>>) -> &mut Self {
        self.set_field("FILE_NAME", 3, strings(lines))
    }

    /// Sets `FILE_NAME.preprocessor_version`: the software that wrote the file.
    pub fn set_preprocessor_version(&mut self, version: &str) -> &mut Self {
        self.set_field("FILE_NAME", 4, version.into())
    }

    /// Sets `FILE_NAME.originating_system`: the software that the data comes from.
    pub fn set_originating_system(&mut self, system: &str) -> &mut Self {
        self.set_field("FILE_NAME", 5, system.into())
    }

    /// Sets `FILE_NAME.authorization`: who approved the sending of the file.
    pub fn set_authorization(&mut self, authorization: &str) -> &mut Self {
        self.set_field("FILE_NAME", 6, authorization.into())
    }

    /// What a file's header lacks of the entity is taken from the least header.
    fn set_field(&mut self, name: &str, position: usize, value: Value) -> &mut Self {
        let least = Header::new("");
        let least = least.entity(name).map_or(&[][..], HeaderEntity::values);
        let mut values = self.entity(name).map_or(Vec::new(), |it| it.values.clone());
        values.extend(least.iter().skip(values.len()).cloned());
        values[position] = value;
        self.set(HeaderEntity::new(name, values));
        self
    }
}

/// The lists of the header have at least one element.
fn strings(lines: impl IntoIterator<Item: AsRef<str>>) -> Value {
    let lines: Vec<_> = lines.into_iter().map(|line| Value::from(line.as_ref())).collect();
    if lines.is_empty() { Value::from_iter([""]) } else { Value::List(lines) }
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
