//! The value of an attribute: stored, derived or inverse.

use super::datum::{Datum, FromDatum, Source};
use super::instance::Place;
use super::{Error, ErrorKind, Instance, Result, View};
use crate::schema::{AggregateKind, Attribute, AttributeKind, Entity, Type};
use crate::store::{Cell, Use};
use crate::{Value, eval};

/// What an accessor returns.
pub fn read<'m, T: FromDatum<'m>>(
    view: &impl View<'m>,
    attribute: &'static Attribute,
) -> Result<T> {
    view.as_instance().read(attribute)
}

/// [`read`] for an inverse set or bag, which it would keep a copy of.
pub fn inverse<'m, T: View<'m>>(
    view: &impl View<'m>,
    attribute: &'static Attribute,
) -> Result<Vec<T>> {
    Ok(view.as_instance().inverse(attribute).into_iter().map(T::__wrap).collect())
}

impl<'m> Instance<'m> {
    pub(super) fn read<T: FromDatum<'m>>(&self, attribute: &'static Attribute) -> Result<T> {
        T::from_datum(self.datum(attribute)?).map_err(|part| self.misfit(attribute, part))
    }

    fn datum(&self, attribute: &'static Attribute) -> Result<Datum<'m>> {
        let source =
            self.source(attribute).map_err(|it| self.locate(it.in_attribute(attribute)))?;
        Ok(Datum::new(self.store, source).of_attribute(attribute))
    }

    #[cold]
    fn misfit(&self, attribute: &'static Attribute, part: Datum) -> Error {
        self.locate(part.misfit(attribute.ty()).in_attribute(attribute))
    }

    fn source(&self, attribute: &'static Attribute) -> Result<Source<'m>> {
        if let AttributeKind::Inverse(_) = attribute.kind() {
            return self.inverse_source(attribute);
        }
        let population = &self.store.population;
        let index = match self.place {
            Place::Stored(index) => index,
            Place::Constructed(built) => {
                return match built
                    .get(attribute)
                    .filter(|it| !matches!(it, Value::Absent | Value::Derived))
                {
                    Some(value) => Ok(Source::Value(value)),
                    None => self.derive(attribute),
                };
            }
        };
        let form = population.form(index);
        let combination = form.combination().filter(|_| !form.is_miscounted());
        let combination = combination.ok_or_else(|| self.untyped())?;
        let Some(position) = combination.position(attribute) else {
            return Err(Error::new(
                ErrorKind::NoSuchAttribute,
                "the instance has no such attribute",
            ));
        };
        // A complex instance that lacks the record of a supertype has no cell for its attributes.
        let cell = population.cells(index).get(position).copied();
        match (combination.slots()[position].declaration.kind(), cell) {
            (AttributeKind::Explicit, cell) => Ok(Source::Cell(cell.unwrap_or(Cell::ABSENT))),
            (_, Some(cell)) if cell != Cell::DERIVED && !population.schema().has_rules() => {
                Ok(Source::Cell(cell))
            }
            _ => self.derive(attribute),
        }
    }

    fn derive(&self, attribute: &'static Attribute) -> Result<Source<'m>> {
        let population = &self.store.population;
        if !population.schema().has_rules() {
            return Err(Error::new(ErrorKind::NeedsRules, "it is derived, which takes the rules"));
        }
        match eval::attribute(population, &self.to_value(), attribute) {
            Ok(value) => Ok(self.store.keep(value)),
            Err(reason) => Err(Error::new(ErrorKind::Undecided, reason)),
        }
    }

    fn inverse_source(&self, attribute: &'static Attribute) -> Result<Source<'m>> {
        let users = self.inverse(attribute);
        let value = match (attribute.ty(), &users[..]) {
            (Type::Aggregate(_), _) => users.iter().map(|user| user.to_value()).collect(),
            (_, []) => Value::Absent,
            (_, [user]) => user.to_value(),
            (ty, _) => {
                let cause = format_args!("expected one {ty}, found {}", users.len());
                return Err(Error::new(ErrorKind::WrongType, cause));
            }
        };
        Ok(self.store.keep(value))
    }

    fn inverse(&self, attribute: &'static Attribute) -> Vec<Instance<'m>> {
        let population = &self.store.population;
        let element = match attribute.ty() {
            Type::Aggregate(aggregate) => aggregate.element(),
            single => single,
        };
        let (Some(index), AttributeKind::Inverse(forward), Type::Entity(entity)) =
            (self.index(), attribute.kind(), element)
        else {
            return Vec::new();
        };
        let uses = self.uses_through(entity, forward);
        let is_bag =
            matches!(attribute.ty(), Type::Aggregate(it) if it.kind() == AggregateKind::Bag);
        let count = |one| if is_bag { population.count_references(one, index) } else { 1 };
        uses.flat_map(|it| std::iter::repeat_n(self.store.instance(it.user), count(it))).collect()
    }

    /// Its uses by instances of an entity, through one of their attributes.
    pub(super) fn uses_through(
        &self,
        entity: &'static Entity,
        attribute: &'static Attribute,
    ) -> impl Iterator<Item = Use> + use<'m> {
        let population = &self.store.population;
        let index = self.index().filter(|_| population.declares(entity));
        index.map_or(&[][..], |index| population.users(index)).iter().copied().filter(move |it| {
            let form = population.form(it.user);
            form.combination().filter(|_| !form.is_miscounted()).is_some_and(|combination| {
                combination.contains(entity)
                    && combination.position(attribute) == Some(it.position as usize)
            })
        })
    }
}
