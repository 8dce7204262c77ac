//! A quick way to accept the sound values of which most files are made.

use super::references::Marks;
use crate::Population;
use crate::schema::{Entity, Type, Width};
use crate::store::{Cell, Tag};

/// What nearly every value of a type looks like. One that looks otherwise may be sound too.
#[derive(Clone, Copy)]
pub(super) enum Usual {
    Text,
    Real,
    Boolean,
    Instance(&'static Entity),
    Reals {
        least: usize,
        most: usize,
    },
    /// Each value takes the full check.
    Nothing,
}

impl Usual {
    pub(super) fn of(ty: Type) -> Self {
        match ty.resolved() {
            Type::String(Width::Any) => Self::Text,
            Type::Real | Type::Number => Self::Real,
            Type::Boolean | Type::Logical => Self::Boolean,
            Type::Entity(entity) => Self::Instance(entity),
            Type::Aggregate(aggregate)
                if aggregate.element().resolved() == Type::Real && !aggregate.is_unique() =>
            {
                let (least, most) = aggregate.sizes().into_inner();
                Self::Reals { least, most }
            }
            _ => Self::Nothing,
        }
    }

    /// Marks what an accepted value refers to, as the full check would.
    #[inline]
    pub(super) fn accepts(self, cell: Cell, population: &Population, marks: &Marks) -> bool {
        match self {
            Self::Text => cell.is(Tag::Text),
            Self::Real => cell.as_real().is_some(),
            Self::Boolean => cell == Cell::TRUE || cell == Cell::FALSE,
            Self::Instance(entity) => population.referent(cell).is_some_and(|index| {
                marks.mark_used(index);
                population.combination(index).is_some_and(|it| it.contains(entity))
            }),
            Self::Reals { least, most } if cell.is(Tag::List) => {
                let elements = population.list(population.arena.list_at(cell));
                (least..=most).contains(&elements.len())
                    && elements.iter().all(|it| it.as_real().is_some())
            }
            Self::Reals { .. } | Self::Nothing => false,
        }
    }
}
