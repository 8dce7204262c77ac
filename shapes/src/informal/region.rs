//! What is used of a curve or a surface.

use crate::doubt::Budget;
use crate::geometry::{Axis, Interval, Uv};

/// A rectangle of parameters.
pub(super) type Area = [Interval; 2];

/// A point that is this deep in a region is surely in it.
pub(super) const MARGIN: f64 = 1e-3;

pub(super) trait Region {
    /// A rectangle that holds it.
    fn area(&self) -> Area;

    /// How far a point is inside, in parts of its width. Outside, that is negative.
    fn depth(&self, at: Uv, budget: &Budget) -> f64;

    /// Whether it surely has no point of `area`.
    fn excludes(&self, area: Area, budget: &Budget) -> bool {
        let [u, v] = [0, 1].map(|it| share(area[it], self.area()[it]));
        self.depth(area.map(|it| it.at(0.5)), budget) < -0.5 * u.hypot(v)
    }
}

/// The width of `part` over that of `whole`, which is 0 across a curve.
pub(super) fn share(part: Interval, whole: Interval) -> f64 {
    if whole.width() > 0.0 { part.width() / whole.width() } else { 0.0 }
}

/// The region of one edge.
pub(super) struct Span<'a>(pub(super) Interval, pub(super) &'a Axis);

impl Region for Span<'_> {
    fn area(&self) -> Area {
        [self.0, Interval::ZERO]
    }

    fn depth(&self, [at, _]: Uv, budget: &Budget) -> f64 {
        budget.spend(1);
        let middle = self.0.at(0.5);
        0.5 - (at + self.1.shift(at, middle) - middle).abs() / self.0.width()
    }
}

/// Several regions of one curve or surface, which has these axes.
pub(super) struct Union<'a, R>(pub(super) Vec<R>, pub(super) [&'a Axis; 2]);

impl<R: Region> Region for Union<'_, R> {
    fn area(&self) -> Area {
        [0, 1].map(|which| {
            let all = self.0.iter().map(|it| it.area()[which]);
            let hull = all.fold(Interval::EMPTY, |hull, it| hull.with(it.low).with(it.high));
            if self.1[which].is_closed { self.1[which].range } else { hull }
        })
    }

    fn depth(&self, at: Uv, budget: &Budget) -> f64 {
        self.0.iter().map(|it| it.depth(at, budget)).fold(f64::NEG_INFINITY, f64::max)
    }

    fn excludes(&self, area: Area, budget: &Budget) -> bool {
        self.0.iter().all(|it| it.excludes(area, budget))
    }
}
