//! A population with the types of its schema.

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;
use std::sync::OnceLock;

use super::computed::Computed;
use super::datum::Source;
use super::instance::Place;
use super::stamp::Stamps;
use super::{Instance, View};
use crate::part21::{Header, ReadError, Reader};
use crate::schema::Bindings;
use crate::store::Cell;
use crate::{InstanceIndex, Population, Value};

/// The instances of one file under the schema `S`.
///
/// It dereferences to its [`Population`], which has the header and writes Part 21. It is `Send`
/// and `Sync`.
pub struct Model<S> {
    pub(super) store: Store,
    schema: PhantomData<fn() -> S>,
}

/// What views borrow.
pub struct Store {
    pub(super) population: Population,
    /// Boxed, as it is large and most models never use it.
    computed: OnceLock<Box<Computed>>,
    pub(super) stamps: Stamps,
}

impl Store {
    pub(super) fn instance(&self, index: InstanceIndex) -> Instance<'_> {
        Instance::new(self, Place::Stored(index))
    }

    pub(super) fn keep(&self, value: Value) -> Source<'_> {
        match value {
            Value::Absent => Source::Cell(Cell::ABSENT),
            Value::Real(real) => Source::Cell(Cell::real(real)),
            Value::Logical(logical) => Source::Cell(Cell::logical(logical)),
            Value::Instance(index) => Source::Cell(Cell::instance(index)),
            _ => Source::Value(self.computed.get_or_init(Box::default).keep(value)),
        }
    }
}

impl<S: Bindings> Model<S> {
    /// A model without instances.
    pub fn new() -> Self {
        Self::of(Population::new(S::schema()))
    }

    /// Reads a Part 21 file. A record that cannot be read is no error here: it is one of the
    /// [`faults`](Population::faults), and a finding of the validator.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Reader::new(S::schema()).read_path(path).map(Self::of)
    }

    /// Reads Part 21 from memory.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self, ReadError> {
        Reader::new(S::schema()).read_bytes(bytes.as_ref()).map(Self::of)
    }

    /// Reads Part 21 from a stream, to its end.
    pub fn from_reader(reader: impl Read + Send) -> Result<Self, ReadError> {
        Reader::new(S::schema()).read(reader).map(Self::of)
    }

    /// The model of a population that was read with options of its own; `None` if that was under
    /// another schema.
    pub fn from_population(population: Population) -> Option<Self> {
        std::ptr::eq(population.schema(), S::schema()).then(|| Self::of(population))
    }

    fn of(population: Population) -> Self {
        Self::stamped(population, Stamps::new())
    }
}

impl<S> Model<S> {
    fn stamped(population: Population, stamps: Stamps) -> Self {
        Self { store: Store { population, computed: OnceLock::new(), stamps }, schema: PhantomData }
    }

    /// The instances of the entity `T` and of its subtypes, in the order of the file.
    pub fn all<'m, T: View<'m, Schema = S>>(
        &'m self,
    ) -> impl ExactSizeIterator<Item = T> + DoubleEndedIterator + Clone {
        self.extent(T::entity()).iter().map(|&index| T::__wrap(self.store.instance(index)))
    }

    /// The instance `#id`, if there is one and it is a `T`.
    pub fn by_id<'m, T: View<'m, Schema = S>>(&'m self, id: u64) -> Option<T> {
        self.instance(id)?.downcast()
    }

    /// The instance `#id`, of whatever entity.
    pub fn instance(&self, id: u64) -> Option<Instance<'_>> {
        self.at(self.find(id)?)
    }

    /// The instance at a place in the population, as a [`Value`] or a trail gives it.
    pub fn at(&self, index: InstanceIndex) -> Option<Instance<'_>> {
        self.contains(index).then(|| self.store.instance(index))
    }

    /// All instances, foreign ones included, in the order of the file.
    pub fn instances(&self) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        self.indices().map(|index| self.store.instance(index))
    }

    /// The header section, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        self.store.population.header_mut()
    }

    /// The population, for edits without types.
    pub fn population_mut(&mut self) -> &mut Population {
        self.store.computed.take();
        &mut self.store.population
    }

    /// Gives up the types.
    pub fn into_population(self) -> Population {
        self.store.population
    }
}

impl<S> Deref for Model<S> {
    type Target = Population;

    fn deref(&self) -> &Population {
        &self.store.population
    }
}

impl<S: Bindings> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// A handle holds for both a model and its clone if the instance was there before the cloning.
/// The handle of an instance that one of them gains later is refused by the other.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self::stamped(self.store.population.clone(), self.store.stamps.branch(self.index_bound()))
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.store.population).finish()
    }
}
