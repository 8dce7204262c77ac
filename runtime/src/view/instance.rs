//! An instance of any entity, and the views that type one.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::datum::{Datum, Source};
use super::model::Store;
use super::{Error, ErrorKind, Result};
use crate::schema::{Bindings, Entity};
use crate::{Constructed, InstanceIndex, Value};

/// The generated type of an entity.
pub trait View<'m>: Copy + 'm {
    /// Stands for its schema.
    type Schema: Bindings;

    /// The same view with another lifetime.
    type In<'a>: View<'a, Schema = Self::Schema>;

    /// The entity.
    // Not a constant: for each that it evaluates, rustc follows every reference through the tables.
    fn entity() -> &'static Entity;

    #[doc(hidden)]
    fn __wrap(instance: Instance<'m>) -> Self;

    /// The instance that it is a view of.
    fn as_instance(&self) -> Instance<'m>;
}

/// An instance of any entity. Every view dereferences to one.
///
/// Two are equal when they are the same instance, as with `:=:`, and they are ordered by id.
/// `Display` gives the id and the entity; `Debug` adds the values.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(super) store: &'m Store,
    pub(super) place: Place<'m>,
}

#[derive(Clone, Copy)]
pub(super) enum Place<'m> {
    Stored(InstanceIndex),
    Constructed(&'m Constructed),
}

impl<'m> Instance<'m> {
    pub(super) fn new(store: &'m Store, place: Place<'m>) -> Self {
        Self { store, place }
    }

    /// Itself: the way from a view to the methods here that an attribute's name hides.
    #[inline]
    pub fn instance(&self) -> Instance<'m> {
        *self
    }

    /// The number after its `#`. An instance that a function built has none, and gives `u64::MAX`.
    pub fn id(&self) -> u64 {
        self.index().map_or(u64::MAX, |index| self.store.population.id(index))
    }

    /// Its place in the population, unless a function built it.
    pub fn index(&self) -> Option<InstanceIndex> {
        match self.place {
            Place::Stored(index) => Some(index),
            Place::Constructed(_) => None,
        }
    }

    /// The line on which it starts, if it was read from a file.
    pub fn line(&self) -> Option<u32> {
        self.store.population.line(self.index()?)
    }

    /// Whether it is of the entity `T`, directly or as a subtype or a complex instance.
    pub fn is<T: View<'m>>(&self) -> bool {
        self.is_a(T::entity())
    }

    /// Its view as a `T`, if it [is](Self::is) one.
    pub fn downcast<T: View<'m>>(&self) -> Option<T> {
        self.is::<T>().then(|| T::__wrap(*self))
    }

    /// Like [`is`](Self::is), for an entity that is known only at run time.
    pub fn is_a(&self, entity: &Entity) -> bool {
        let population = &self.store.population;
        match self.place {
            Place::Stored(index) => {
                population.combination(index).is_some_and(|it| it.contains(entity))
                    && population.declares(entity)
            }
            Place::Constructed(built) => built.entities().iter().any(|it| it.is_a(entity)),
        }
    }

    /// Whether the schema cannot type it: it lacks one of its entities, or the record is broken.
    ///
    /// An attribute that refers to such an instance still gives a view of it. That view casts to
    /// nothing, and reading its explicit attributes is an error.
    pub fn is_foreign(&self) -> bool {
        self.index().is_some_and(|index| self.store.population.combination(index).is_none())
    }

    #[cfg(feature = "serde")]
    pub(crate) fn population(&self) -> &'m crate::Population {
        &self.store.population
    }

    pub(super) fn is_broken(&self) -> bool {
        self.index().is_some_and(|index| self.store.population.is_broken(index))
    }

    /// All the entities that it is of, supertypes first; none if it is foreign.
    pub fn entities(&self) -> Vec<&'static Entity> {
        match self.place {
            Place::Stored(index) => self
                .store
                .population
                .combination(index)
                .map_or(Vec::new(), |it| it.entities().into()),
            Place::Constructed(built) => {
                let mut all = Vec::new();
                for entity in built.entities().iter().flat_map(|it| it.lineage()) {
                    if !all.contains(&entity) {
                        all.push(entity);
                    }
                }
                all
            }
        }
    }

    /// The name of its most specific entity in lower case, also if that is foreign. Those of a
    /// complex instance are joined with `+`.
    pub fn entity_name(&self) -> String {
        let entities = self.entities();
        let is_leaf = |it: &&&Entity| entities.iter().all(|other| !other.supertypes().contains(it));
        let mut names: Vec<_> = match self.index().filter(|_| self.is_foreign()) {
            Some(index) => self.store.population.keywords(index).collect(),
            None => entities.iter().filter(is_leaf).map(|it| it.name()).collect(),
        };
        names.sort_by_key(|name| name.to_ascii_lowercase());
        names.join("+").to_ascii_lowercase()
    }

    /// The instances that refer to it, each once, in the order of the file.
    pub fn users(&self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let store = self.store;
        let uses = self.index().map_or(&[][..], |index| store.population.users(index));
        uses.chunk_by(|a, b| a.user == b.user).map(move |uses| store.instance(uses[0].user))
    }

    /// The value of an explicit, derived or inverse attribute, by its name in any letter case.
    pub fn attribute(&self, name: &str) -> Result<Value> {
        let mut attributes = self.entities().into_iter().flat_map(Entity::attributes);
        match attributes.find(|it| it.name().eq_ignore_ascii_case(name)) {
            Some(attribute) => self.read(attribute),
            None if self.is_foreign() => Err(self.locate(self.untyped())),
            None => {
                let cause = format_args!("{} has no attribute {name}", self.entity_name());
                Err(self.locate(Error::new(ErrorKind::NoSuchAttribute, cause)))
            }
        }
    }

    /// Why the values of a foreign or miscounted instance cannot be told apart.
    pub(super) fn untyped(&self) -> Error {
        if self.is_broken() {
            Error::new(ErrorKind::BrokenRecord, "the record could not be read")
        } else if self.is_foreign() {
            Error::new(ErrorKind::Foreign, format_args!("the schema lacks {}", self.entity_name()))
        } else {
            Error::new(ErrorKind::BrokenRecord, "the record has the wrong number of values")
        }
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        if self.index().is_some() { error.in_instance(self.id(), self.line()) } else { error }
    }

    pub(super) fn to_value(self) -> Value {
        match self.place {
            Place::Stored(index) => Value::Instance(index),
            Place::Constructed(built) => Value::Constructed(built.clone()),
        }
    }

    fn key(&self) -> (*const Store, Option<InstanceIndex>, *const Constructed) {
        match self.place {
            Place::Stored(index) => (self.store, Some(index), std::ptr::null()),
            Place::Constructed(built) => (self.store, None, built),
        }
    }
}

/// Whether two views are of one instance.
pub fn is_same<'m>(left: &impl View<'m>, right: &impl View<'m>) -> bool {
    left.as_instance() == right.as_instance()
}

/// The caller vouches that `T` is a supertype.
pub fn upcast<'m, T: View<'m>>(view: &impl View<'m>) -> T {
    T::__wrap(view.as_instance())
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Instance<'_> {}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.id(), self.key()).cmp(&(other.id(), other.key()))
    }
}

impl<'m, T: View<'m>> From<T> for Instance<'m> {
    fn from(view: T) -> Self {
        view.as_instance()
    }
}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (_, index, built) = self.key();
        (index, built).hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Stored(_) if self.is_broken() => write!(f, "#{} (unreadable)", self.id()),
            Place::Stored(_) => write!(f, "#{} {}", self.id(), self.entity_name()),
            Place::Constructed(_) => f.write_str(&self.entity_name()),
        }
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { store, place } = *self;
        let population = &store.population;
        let (attributes, sources): (Vec<_>, Vec<_>) = match place {
            Place::Constructed(built) => {
                built.values().iter().map(|(it, value)| (*it, Source::Value(value))).unzip()
            }
            Place::Stored(_) if self.is_broken() => return fmt::Display::fmt(self, f),
            Place::Stored(index) => {
                let known = population
                    .combination(index)
                    .filter(|_| !population.form(index).is_miscounted());
                let slots = known.iter().flat_map(|it| it.stored());
                let cells = population.cells(index).iter().copied();
                (slots.map(|slot| slot.declaration).collect(), cells.map(Source::Cell).collect())
            }
        };
        let values = sources.into_iter().map(|source| Datum::new(store, source));
        if attributes.is_empty() {
            let mut record = f.debug_tuple(&self.to_string());
            return values.fold(&mut record, |record, value| record.field(&value)).finish();
        }
        let mut record = f.debug_struct(&self.to_string());
        for (attribute, value) in attributes.into_iter().zip(values) {
            record.field(attribute.name(), &value);
        }
        record.finish()
    }
}
