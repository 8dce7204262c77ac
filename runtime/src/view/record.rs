//! Instances that are given as Part 21 writes them, so that the schema need not have their entities.

use super::{Fits, Handle, Instance, Model, Origin, spell};
use crate::{EditError, Value};

/// An instance by its keyword and its values in the order of the file, for
/// [`Model::add_record`]. This is the way to add a foreign instance: one of an entity that the
/// schema lacks.
#[derive(Clone, Debug)]
#[must_use = "an instance is in no model until it is added"]
pub struct Record {
    parts: Vec<(String, Vec<Value>)>,
    origin: Origin,
}

impl Record {
    /// A record without values. The keyword is the name of an entity, in any letter case.
    pub fn new(keyword: &str) -> Self {
        Self { parts: vec![(keyword.to_owned(), Vec::new())], origin: Origin::default() }
    }

    /// Appends a value: a string, a number, a handle, a view, an array of these, or any [`Value`].
    ///
    /// A newtype is written with its name, as a select holds it: `LENGTH_MEASURE(2.5)`. An
    /// enumeration item is written without. [`Value::Absent`] is `$`.
    pub fn with(mut self, value: impl Fits<Value>) -> Self {
        let value = spell::undeclared(value.__value(&mut self.origin));
        if let Some((_, values)) = self.parts.last_mut() {
            values.push(value);
        }
        self
    }

    /// Makes it a complex instance. Each part holds the attributes that its own entity declares.
    pub fn and(mut self, part: Record) -> Self {
        self.parts.extend(part.parts);
        self.origin.merge(&part.origin);
        self
    }
}

impl<S> Model<S> {
    /// Adds an instance with the next free id. It is foreign if the schema lacks one of its
    /// entities, and else as good as any other.
    ///
    /// [`Given::untyped`](super::Given::untyped) makes the handle fit an attribute of a typed
    /// instance.
    pub fn add_record(&mut self, record: Record) -> Result<Handle<Instance<'static>>, EditError> {
        self.admit(&record.origin)?;
        let parts: Vec<_> = record.parts.iter().map(|(name, all)| (&**name, &**all)).collect();
        let index = self.population_mut().create_record(&parts)?;
        Ok(Handle::at(&self.store, index))
    }
}
