//! Which member of a select a value is of: the most specific, and of equals the first.

use super::View;
use super::datum::{Datum, FromDatum, Read, Shape};
use crate::schema::{DefinedType, Type, Underlying};

/// The Rust type of an entity or a defined type.
pub trait Named {
    /// Its entry in the tables.
    fn __type() -> Type;
}

impl<'m, T: View<'m>> Named for T {
    fn __type() -> Type {
        Type::Entity(T::entity())
    }
}

/// A value that is being read as the select `S`.
pub struct Choice<'m, S> {
    datum: Datum<'m>,
    ranking: Ranking<'m>,
    best: Read<'m, S>,
}

struct Ranking<'m> {
    /// The type that the value is written with.
    written: Option<&'static DefinedType>,
    shape: Shape<'m>,
    best: Option<Type>,
}

enum Rank {
    Better,
    Worse,
    /// Without the name of the value's type, to pick one would be a guess.
    Ambiguous,
}

impl<'m, S> Choice<'m, S> {
    /// Before any member is offered.
    pub fn new(datum: Datum<'m>) -> Self {
        let types = std::iter::successors(datum.typed(), |(_, inner)| inner.typed());
        let written = types.map(|(defined, _)| defined).find(|defined| !defined.is_select());
        let ranking = Ranking { written, shape: datum.shape(), best: None };
        Self { datum, ranking, best: Err(datum) }
    }

    /// After all have been.
    pub fn best(self) -> Read<'m, S> {
        self.best
    }
}

/// Takes the variant if its member suits the value better than those before.
pub fn offer<'m, T: FromDatum<'m> + Named, S>(choice: &mut Choice<'m, S>, variant: fn(T) -> S) {
    match choice.ranking.rank(T::__type()) {
        Rank::Better => choice.best = T::from_datum(choice.datum).map(variant),
        Rank::Ambiguous => choice.best = Err(choice.datum),
        Rank::Worse => {}
    }
}

impl Ranking<'_> {
    fn rank(&mut self, member: Type) -> Rank {
        let is_better = match (self.written, member, self.best) {
            (Some(written), ..) => {
                let distance = |ty| written.lineage().position(|it| ty == Type::Defined(it));
                let best = self.best.and_then(distance);
                distance(member).is_some_and(|own| best.is_none_or(|best| own < best))
            }
            _ if !self.shape.could_be(member) => false,
            (_, _, None) => true,
            (_, Type::Entity(new), Some(Type::Entity(old))) => new.is_a(old),
            _ => return Rank::Ambiguous,
        };
        if is_better {
            self.best = Some(member);
        }
        if is_better { Rank::Better } else { Rank::Worse }
    }
}

impl Shape<'_> {
    fn could_be(&self, member: Type) -> bool {
        match (self, member.resolved()) {
            (Self::Instance(instance), Type::Entity(entity)) => instance.is_a(entity),
            (Self::Item(item), Type::Defined(defined)) => {
                matches!(defined.underlying(), Underlying::Enumeration(items) if items.contains(item))
            }
            (Self::Integer(_), Type::Integer | Type::Number)
            | (Self::Real(_), Type::Real | Type::Number)
            | (Self::Logical(_), Type::Boolean | Type::Logical)
            | (Self::Text(_), Type::String(_))
            | (Self::Bits(_), Type::Binary(_))
            | (Self::Cells(_) | Self::Values(_), Type::Aggregate(_)) => true,
            _ => false,
        }
    }
}
