//! All the instances of one file.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::extents::Extents;
use super::form::Forms;
use super::names::Names;
use super::users::Users;
use super::{Arena, Cell, Data, Form, FormId, Ids, List, NameId, Tag, Text, Use};
use crate::part21::{Envelope, Fault, Header};
use crate::schema::{Combination, Entity, Lease, Schema};
use crate::{Binary, Logical, Value};

/// An instance's place in its population, which no edit changes. It is not the instance's id, and
/// means nothing in another population.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceIndex(u32);

impl InstanceIndex {
    #[inline]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its position from 0, in the order of the file and then of creation.
    #[inline]
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

/// An instance's form and the first of its cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub(crate) form: FormId,
    pub(crate) start: u32,
}

/// The instances of one exchange file under one schema, with all else that the file held.
///
/// An instance is *foreign* if the schema lacks any of its entities. It is kept and written back,
/// and counts among the users of what it refers to, but is in no entity's extent.
///
/// A method that reads by [`InstanceIndex`] may panic on an index from another population.
#[derive(Clone)]
pub struct Population {
    schema: &'static Schema,
    pub(crate) lease: Lease,
    pub(crate) records: Vec<Record>,
    pub(crate) ids: Vec<u64>,
    /// 0 for an instance that was not read from a file.
    pub(crate) lines: Vec<u32>,
    pub(crate) arena: Arena,
    /// How long each list that was pushed onto can grow in place, by its start in the arena.
    pub(super) capacities: FxHashMap<usize, usize>,
    pub(crate) forms: Forms,
    pub(crate) names: Names,
    pub(crate) by_id: Ids,
    /// The greatest id that an instance has had or a reference has named.
    pub(crate) last_id: u64,
    /// Whether the ids ascend along the records. New instances keep it so.
    pub(crate) is_in_id_order: bool,
    pub(super) removed: usize,
    /// Whether a reference was ever left unresolved.
    pub(crate) has_unresolved: bool,
    pub(crate) envelope: Envelope,
    pub(crate) faults: Vec<Fault>,
    pub(super) users: OnceLock<Users>,
    pub(super) extents: OnceLock<Extents>,
}

impl Population {
    /// A population without instances, whose header names the schema.
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            lease: schema.lease(),
            records: Vec::new(),
            ids: Vec::new(),
            lines: Vec::new(),
            arena: Arena::default(),
            capacities: FxHashMap::default(),
            forms: Forms::new(),
            names: Names::default(),
            by_id: Ids::default(),
            last_id: 0,
            is_in_id_order: true,
            removed: 0,
            has_unresolved: false,
            envelope: Envelope::new(Header::new(schema.name())),
            faults: Vec::new(),
            users: OnceLock::new(),
            extents: OnceLock::new(),
        }
    }

    /// The schema that types its instances.
    #[inline]
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// How many instances it has, foreign and broken ones included.
    pub fn len(&self) -> usize {
        self.records.len() - self.removed
    }

    /// Whether it has no instance.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All instances, in the order of the file and then of creation.
    pub fn indices(&self) -> impl DoubleEndedIterator<Item = InstanceIndex> + Clone {
        (0..self.index_bound()).map(InstanceIndex::new).filter(|&index| !self.is_removed(index))
    }

    /// Whether the index is that of an instance that has not been removed.
    pub fn contains(&self, index: InstanceIndex) -> bool {
        index.get() < self.index_bound() && !self.is_removed(index)
    }

    /// The instance with that id; the first, if the file gives the id to several.
    pub fn find(&self, id: u64) -> Option<InstanceIndex> {
        self.by_id.get(id).filter(|&index| !self.is_removed(index))
    }

    /// The number after an instance's `#`.
    #[inline]
    pub fn id(&self, index: InstanceIndex) -> u64 {
        self.ids[index.get()]
    }

    /// The line, from 1, on which an instance starts, if it was read from a file.
    pub fn line(&self, index: InstanceIndex) -> Option<u32> {
        Some(self.lines[index.get()]).filter(|&line| line != 0)
    }

    /// The keywords of an instance's record, in upper case: one, or several if it is complex.
    pub fn keywords(&self, index: InstanceIndex) -> impl ExactSizeIterator<Item = &str> {
        self.form(index).parts().iter().map(|part| &*part.name)
    }

    /// The values of an instance's record, in the order of the file. They need no schema.
    pub fn values(&self, index: InstanceIndex) -> impl ExactSizeIterator<Item = Value> {
        let cells = if self.is_broken(index) { &[] } else { self.cells(index) };
        cells.iter().map(|&cell| self.value(cell))
    }

    /// The instances of an entity and of its subtypes, in order.
    pub fn extent(&self, entity: &Entity) -> &[InstanceIndex] {
        if !self.declares(entity) {
            return &[];
        }
        self.extents.get_or_init(|| Extents::new(self)).of(self.forms(), entity)
    }

    /// As [`extent`](Self::extent), in the order of ids. Checks go by that, so that the order of
    /// the records makes no difference to them.
    pub(crate) fn extent_by_id(&self, entity: &Entity) -> &[InstanceIndex] {
        if self.is_in_id_order || !self.declares(entity) {
            return self.extent(entity);
        }
        self.extents.get_or_init(|| Extents::new(self)).by_id(self, entity)
    }

    /// Puts instances into the order of their ids.
    pub(crate) fn sort_by_id(&self, instances: &mut [InstanceIndex]) {
        match self.is_in_id_order {
            true => instances.sort_unstable(),
            false => instances.sort_by_key(|&index| (self.id(index), index)),
        }
    }

    /// The header section.
    pub fn header(&self) -> &Header {
        &self.envelope.header
    }

    /// What was wrong with the text of the file, in the order of its lines.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub(crate) fn declares(&self, entity: &Entity) -> bool {
        self.schema.entities().get(entity.index()).is_some_and(|own| *own == entity)
    }

    /// One more than the greatest index: the size of a table with an entry for each instance.
    #[inline]
    pub(crate) fn index_bound(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(crate) fn is_removed(&self, index: InstanceIndex) -> bool {
        self.removed != 0 && self.form_id(index) == FormId::REMOVED
    }

    /// Whether its record could not be read. One of the [`faults`](Self::faults) says why.
    #[inline]
    pub(crate) fn is_broken(&self, index: InstanceIndex) -> bool {
        self.form_id(index) == FormId::BROKEN
    }

    /// False if no reference dangles. After an edit it may be true although none does.
    pub(crate) fn has_dangling(&self) -> bool {
        self.has_unresolved || self.removed != 0
    }

    /// By [`FormId`].
    #[inline]
    pub(crate) fn forms(&self) -> &[Form] {
        &self.forms.all
    }

    #[inline]
    pub(crate) fn form_id(&self, index: InstanceIndex) -> FormId {
        self.records[index.get()].form
    }

    #[inline]
    pub(crate) fn form(&self, index: InstanceIndex) -> &Form {
        &self.forms()[self.form_id(index).get()]
    }

    /// None for a foreign, broken or removed instance.
    #[inline]
    pub(crate) fn combination(&self, index: InstanceIndex) -> Option<&Combination> {
        self.form(index).combination()
    }

    /// In the order of [`Combination::stored`], unless the form is miscounted.
    #[inline]
    pub(crate) fn cells(&self, index: InstanceIndex) -> &[Cell] {
        let Record { form, start } = self.records[index.get()];
        &self.arena.cells[start as usize..][..self.forms()[form.get()].len()]
    }

    /// The uses of an instance, each once, in the order of user and position.
    #[inline]
    pub(crate) fn users(&self, index: InstanceIndex) -> &[Use] {
        self.users.get_or_init(|| Users::new(self)).of(index)
    }

    #[inline]
    pub(crate) fn list(&self, list: List) -> &[Cell] {
        self.arena.list(list)
    }

    #[inline]
    pub(crate) fn text(&self, text: Text) -> &str {
        self.arena.text(text)
    }

    /// In upper case.
    pub(crate) fn name(&self, name: NameId) -> &str {
        &self.names.get(name).text
    }

    /// The instance that a cell refers to: the quick way to [`Data::Instance`].
    #[inline]
    pub(crate) fn referent(&self, cell: Cell) -> Option<InstanceIndex> {
        let index = InstanceIndex(cell.low());
        (cell.is(Tag::Instance) && !self.is_removed(index)).then_some(index)
    }

    #[inline(always)]
    pub(crate) fn decode(&self, cell: Cell) -> Data {
        if let Some(index) = self.referent(cell) {
            return Data::Instance(index);
        }
        if let Some(real) = cell.as_real() {
            return Data::Real(real);
        }
        match cell.tag() {
            Tag::List => Data::List(self.arena.list_at(cell)),
            Tag::Text => Data::Text(self.arena.text_at(cell)),
            Tag::Integer => Data::Integer(cell.signed_payload()),
            _ => self.decode_rare(cell),
        }
    }

    fn decode_rare(&self, cell: Cell) -> Data {
        let arena = &self.arena;
        match cell.tag() {
            Tag::Instance => Data::Dangling(self.id(InstanceIndex(cell.low()))),
            Tag::Id => Data::Dangling(cell.payload()),
            Tag::WideId => Data::Dangling(arena.wide_at(cell)),
            Tag::WideInteger => Data::Integer(arena.wide_at(cell) as i64),
            Tag::Binary => Data::Binary(arena.text_at(cell)),
            Tag::External => Data::External(arena.text_at(cell)),
            Tag::RawText => Data::Text(arena.text_at(arena.pair_at(cell)[0])),
            Tag::Item => {
                let name = NameId(cell.low());
                self.names.get(name).item.map_or(Data::ForeignItem(name), Data::Item)
            }
            Tag::Typed => {
                let [keyword, value] = arena.pair_at(cell);
                let name = NameId(keyword.low());
                match self.names.get(name).defined {
                    Some(defined) => Data::Typed(defined, value),
                    None => Data::ForeignTyped(name, value),
                }
            }
            _ => match cell {
                Cell::DERIVED => Data::Derived,
                Cell::FALSE => Data::Logical(Logical::False),
                Cell::UNKNOWN => Data::Logical(Logical::Unknown),
                Cell::TRUE => Data::Logical(Logical::True),
                _ => Data::Absent,
            },
        }
    }

    /// An owned copy of what a cell holds.
    pub(crate) fn value(&self, cell: Cell) -> Value {
        match self.decode(cell) {
            Data::Absent => Value::Absent,
            Data::Derived => Value::Derived,
            Data::Integer(integer) => Value::Integer(integer),
            Data::Real(real) => Value::Real(real),
            Data::Logical(logical) => Value::Logical(logical),
            Data::Text(text) => Value::String(self.text(text).to_owned()),
            Data::Binary(bits) => Value::Binary(Binary::from_digits(self.text(bits))),
            Data::Item(item) => Value::Item(item),
            Data::Instance(index) => Value::Instance(index),
            Data::Dangling(id) => Value::Dangling(id),
            Data::External(name) => Value::External(self.text(name).to_owned()),
            Data::List(list) => {
                Value::List(self.list(list).iter().map(|&cell| self.value(cell)).collect())
            }
            Data::Typed(defined, inner) => Value::Typed(defined, Box::new(self.value(inner))),
            Data::ForeignItem(name) => Value::ForeignItem(self.name(name).to_owned()),
            Data::ForeignTyped(name, inner) => {
                Value::ForeignTyped(self.name(name).to_owned(), Box::new(self.value(inner)))
            }
        }
    }
}

impl fmt::Debug for Population {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Population")
            .field("schema", &self.schema.name())
            .field("instances", &self.len())
            .field("faults", &self.faults.len())
            .finish_non_exhaustive()
    }
}
