//! The keywords and enumeration items of a population, each looked up in the schema once.

use rustc_hash::FxHashMap;

use crate::schema::{DefinedType, Item, Schema};

/// A name in a population: see [`Population::name`](super::Population::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameId(pub(crate) u32);

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// In upper case.
    pub(crate) text: Box<str>,
    pub(crate) item: Option<&'static Item>,
    pub(crate) defined: Option<&'static DefinedType>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    names: Vec<Name>,
    ids: FxHashMap<Box<str>, NameId>,
}

impl Names {
    pub(crate) fn intern(&mut self, schema: &Schema, text: &str) -> NameId {
        let text: Box<str> = text.to_ascii_uppercase().into();
        *self.ids.entry(text).or_insert_with_key(|text| {
            let (item, defined) = (schema.item(text), schema.defined_type(text));
            self.names.push(Name { text: text.clone(), item, defined });
            NameId(self.names.len() as u32 - 1)
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(crate) fn get(&self, id: NameId) -> &Name {
        &self.names[id.0 as usize]
    }
}
