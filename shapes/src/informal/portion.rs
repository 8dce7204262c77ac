//! The portion of its curve that an edge uses, which a file gives only by the vertices.

use std::sync::Arc;

use step_aic as aic;

use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{Curve, Foot, Interval, Vector};
use crate::read::{Context, Reader, topology};

/// The most passes of a curve through one vertex that are told apart.
const PASSES: usize = 16;

pub(super) struct Portion {
    pub(super) curve: Arc<Curve>,
    /// The parameter at the start and at the end of the edge. On a closed curve one of them may be
    /// past the end of the period.
    pub(super) ends: [f64; 2],
    pub(super) vertices: [Vector; 2],
    /// How far each vertex is from the curve.
    pub(super) gaps: [f64; 2],
}

impl Portion {
    /// Of an edge that is not an oriented one.
    pub(super) fn of<'m>(
        reader: &mut Reader<'m, '_>,
        edge: aic::Edge<'m>,
        budget: &Budget,
    ) -> Result<Self> {
        let carrier = topology::edge_curve(edge)?;
        let curve = reader.curve(carrier.item.edge_geometry()?)?;
        let vertices = [reader.vertex(edge.edge_start()?)?, reader.vertex(edge.edge_end()?)?];
        let is_rising = carrier.item.same_sense()? == carrier.is_forward;
        Self::between(curve, vertices, is_rising, reader.context(), budget)
    }

    pub(super) fn between(
        curve: Arc<Curve>,
        vertices: [Vector; 2],
        is_rising: bool,
        context: &Context,
        budget: &Budget,
    ) -> Result<Self> {
        fn turned<T>([a, b]: [T; 2], keeps_order: bool) -> [T; 2] {
            if keeps_order { [a, b] } else { [b, a] }
        }
        let feet = rising(&curve, turned(vertices, is_rising), context.uncertainty(), budget);
        budget.check()?;
        let feet = feet.ok_or_else(|| Doubt::new("its curve has no point that can be computed"))?;
        let feet = turned(feet, is_rising);
        Ok(Self { curve, ends: feet.map(|it| it.at[0]), vertices, gaps: feet.map(|it| it.gap) })
    }

    pub(super) fn interval(&self) -> Interval {
        Interval::between(self.ends[0], self.ends[1])
    }

    /// From the start of the edge to its end, with `density` steps in each piece of the curve.
    pub(super) fn stations(&self, density: usize) -> Vec<f64> {
        let mut all = self.curve.axis.cuts(self.interval(), density);
        if self.ends[0] > self.ends[1] {
            all.reverse();
        }
        all
    }
}

/// The feet of two vertices, of which the curve should come to the first before the second.
fn rising(
    curve: &Curve,
    [from, to]: [Vector; 2],
    uncertainty: f64,
    budget: &Budget,
) -> Option<[Foot; 2]> {
    let range = curve.axis.range;
    let foot = |at, vertex| Foot { at: [at, 0.0], gap: curve.point(at).distance(vertex) };
    let is_loop = from.distance(to) <= 1e-3 * uncertainty;
    let whole = range.is_bounded().then(|| [foot(range.low, from), foot(range.high, to)]);
    let whole_within = |gap: f64| whole.filter(|feet| feet.iter().all(|it| it.gap <= gap));
    if let Some(whole) = whole_within(uncertainty).filter(|_| is_loop || !curve.axis.is_closed) {
        return Some(whole);
    }

    let [starts, ends] = [from, to].map(|it| curve.feet(it, uncertainty, budget));
    let nearest = [*starts.first()?, *ends.first()?];
    if !nearest.iter().all(|it| it.gap.is_finite()) {
        return None;
    }
    // A vertex where the curve crosses itself has several feet. The shortest way is taken, so
    // that no fault comes of a guess.
    let pairs = starts
        .iter()
        .take(PASSES)
        .flat_map(|&start| ends.iter().take(PASSES).map(move |&end| [start, end]));
    let span = |[start, end]: &[Foot; 2]| end.at[0] - start.at[0];
    let by_span = |a: &[Foot; 2], b: &[Foot; 2]| span(a).total_cmp(&span(b));
    let leaves = |feet: &[Foot; 2]| {
        let between = Interval::between(feet[0].at[0], feet[1].at[0]).at(0.43);
        curve.point(between).distance(from) > 10.0 * uncertainty + feet[0].gap
    };
    let onward = |[start, end]: [Foot; 2]| match curve.axis.period() {
        Some(period) => {
            let span = span(&[start, end]).rem_euclid(period);
            [start, Foot { at: [start.at[0] + span, 0.0], ..end }]
        }
        None => [start, end],
    };
    let pairs = pairs.map(onward).filter(|it| span(it) > 0.0);
    Some(match (is_loop, curve.axis.period()) {
        (true, Some(period)) => {
            [nearest[0], Foot { at: [nearest[0].at[0] + period, 0.0], ..nearest[1] }]
        }
        // A curve that is meant to be closed may not quite be.
        (true, None) => (pairs.filter(leaves).min_by(by_span))
            .or_else(|| whole_within(1000.0 * uncertainty))
            .unwrap_or(nearest),
        (false, _) => pairs.min_by(by_span).unwrap_or(nearest),
    })
}
