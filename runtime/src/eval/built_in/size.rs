//! Sizes, indices and bounds of aggregates.

use crate::Logical;
use crate::eval::reason::Cause;
use crate::eval::{Context, Operand};
use crate::schema::{Aggregate, AggregateKind, Bound};

impl Context<'_> {
    /// `SIZEOF(whole)`
    #[inline(never)]
    pub fn size_of(&self, whole: Operand) -> Operand {
        whole.is_aggregate().then(|| Operand::size(whole.len())).into()
    }

    /// `SIZEOF(whole) = 0`
    pub fn is_empty(&self, whole: Operand) -> Logical {
        if whole.is_aggregate() { (whole.len() == 0).into() } else { Logical::Unknown }
    }

    /// `LOINDEX(whole)`
    pub fn lo_index(&self, whole: Operand) -> Operand {
        whole.is_aggregate().then(|| Operand::integer(whole.first_index())).into()
    }

    /// `HIINDEX(whole)`
    pub fn hi_index(&self, whole: Operand) -> Operand {
        whole
            .is_aggregate()
            .then(|| Operand::integer(whole.first_index() + whole.len() as i64 - 1))
            .into()
    }

    /// `LOBOUND(whole)`
    pub fn lo_bound(&self, whole: Operand) -> Operand {
        if is_bounded_by_indices(whole) {
            return self.lo_index(whole);
        }
        self.bound(self.declared(whole).map_or(Bound::Fixed(0), Aggregate::lower))
    }

    /// `HIBOUND(whole)`
    pub fn hi_bound(&self, whole: Operand) -> Operand {
        if is_bounded_by_indices(whole) {
            return self.hi_index(whole);
        }
        self.bound(self.declared(whole).map_or(Bound::Open, Aggregate::upper))
    }

    /// Whether an aggregate, string or binary is within bounds. `?` is no bound.
    pub fn has_size(&self, value: Operand, least: Operand, most: Operand) -> Logical {
        let size = if value.is_aggregate() { self.size_of(value) } else { self.length(value) };
        self.unless_in_doubt(
            !self.less(size, least).is_true() && !self.greater(size, most).is_true(),
        )
    }

    /// Whether an array has an element for each index.
    pub fn has_indices(&self, array: Operand, first: Operand, last: Operand) -> Logical {
        let size = self.add(self.subtract(last, first), Operand::integer(1));
        self.has_size(array, size, size)
    }

    /// A bound that could not be computed must not pass for an open one.
    fn unless_in_doubt(&self, fits: bool) -> Logical {
        if self.doubt.get().is_some() { Logical::Unknown } else { fits.into() }
    }

    fn declared(&self, whole: Operand) -> Option<&'static Aggregate> {
        self.shape(whole.shape()).aggregate
    }

    fn bound(&self, bound: Bound) -> Operand {
        match bound {
            Bound::Fixed(bound) => Operand::integer(bound),
            Bound::Open => Operand::INDETERMINATE,
            Bound::Computed => self.in_doubt(Cause::ComputedBound),
        }
    }
}

fn is_bounded_by_indices(whole: Operand) -> bool {
    !whole.is_aggregate() || whole.aggregate_kind() == Some(AggregateKind::Array)
}
