//! Curves and surfaces as functions of their parameters, which are those of ISO 10303-42.
//!
//! This knows nothing of instances. It stands on no geometry crate: `docs/informal.md` says why.

mod axis;
mod curve;
mod descent;
mod nearest;
mod space;
mod spline;
mod surface;

pub(crate) use axis::{Axis, Interval};
pub(crate) use curve::{Curve, CurveShape};
pub(crate) use descent::descend;
pub(crate) use nearest::Foot;
pub(crate) use space::{Bounds, Frame, Vector};
pub(crate) use spline::{Knots, Net};
pub(crate) use surface::{Surface, SurfaceShape};

use crate::doubt::Budget;

/// The parameters of a point. On a curve the second is 0.
pub(crate) type Uv = [f64; 2];

/// A point, and its derivative by each parameter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    pub(crate) point: Vector,
    pub(crate) slopes: [Vector; 2],
}

/// A surface, or a curve as a surface of no width, so that one search serves both.
pub(crate) trait Patch {
    fn jet(&self, at: Uv) -> Jet;

    fn axes(&self) -> [&Axis; 2];

    /// The steps that one evaluation takes.
    fn cost(&self) -> usize;

    fn charged_jet(&self, at: Uv, budget: &Budget) -> Jet {
        budget.spend(self.cost());
        self.jet(at)
    }
}
