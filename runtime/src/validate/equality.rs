//! When two stored values count as the same, for SET, UNIQUE aggregates and UNIQUE rules.

use rustc_hash::FxHashSet;

use crate::Population;
use crate::schema::{AggregateKind, Type};
use crate::store::{Cell, Data, Tag};

/// Up to here, comparing each with each is quicker than hashing.
const SHORT: usize = 16;

/// Keys are equal when their values are instance equal (`:=:`).
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key<'p> {
    Integer(i64),
    /// The bits of a real that no integer equals.
    Real(u64),
    Logical(u8),
    Text(&'p str),
    Binary(&'p str),
    Item(usize),
    Instance(usize),
    Aggregate(Vec<Key<'p>>),
    Typed(usize, Box<Key<'p>>),
}

impl<'p> Key<'p> {
    /// `None` if any part of the value is not known, so that it is not known to equal another.
    pub(super) fn new(population: &'p Population, cell: Cell, ty: Type) -> Option<Self> {
        Some(match population.decode(cell) {
            Data::Integer(integer) => Self::Integer(integer),
            Data::Real(real) if real as i64 as f64 == real => Self::Integer(real as i64),
            Data::Real(real) => Self::Real(real.to_bits()),
            Data::Logical(logical) => Self::Logical(logical as u8),
            Data::Text(text) => Self::Text(population.text(text)),
            Data::Binary(bits) => Self::Binary(population.text(bits)),
            Data::Item(item) => Self::Item(item.index()),
            Data::Instance(index) => Self::Instance(index.get()),
            Data::List(list) => {
                let (kind, element) = match ty.resolved() {
                    Type::Aggregate(aggregate) => (aggregate.kind(), aggregate.element()),
                    _ => (AggregateKind::List, Type::Generic),
                };
                let keys =
                    population.list(list).iter().map(|&it| Self::new(population, it, element));
                let mut keys = keys.collect::<Option<Vec<_>>>()?;
                if matches!(kind, AggregateKind::Set | AggregateKind::Bag) {
                    keys.sort_unstable();
                }
                Self::Aggregate(keys)
            }
            Data::Typed(defined, inner) => {
                let inner = Self::new(population, inner, Type::Defined(defined))?;
                Self::Typed(defined.index(), Box::new(inner))
            }
            _ => return None,
        })
    }
}

/// The first element that equals an earlier one.
pub(super) fn repeated(population: &Population, elements: &[Cell], ty: Type) -> Option<Cell> {
    let mut cells = elements.iter().copied();
    if elements.len() < 2 {
        None
    } else if !elements.iter().all(|cell| cell.is(Tag::Instance)) {
        let mut seen = FxHashSet::default();
        cells.find(|&cell| Key::new(population, cell, ty).is_some_and(|key| !seen.insert(key)))
    } else if elements.len() <= SHORT {
        cells.enumerate().find(|(at, cell)| elements[..*at].contains(cell)).map(|(_, cell)| cell)
    } else {
        let mut seen = FxHashSet::with_capacity_and_hasher(elements.len(), Default::default());
        cells.find(|cell| !seen.insert(cell.low()))
    }
}
