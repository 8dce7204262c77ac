//! How far the bounds of a face are from its surface.

use express_runtime::view::Instance;
use step_aic as aic;

use super::portion::Portion;
use super::verdict::Fault;
use super::{Run, wording};
use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{CurveShape, Foot, Interval, Patch, Surface, SurfaceShape, Vector};
use crate::read::Reader;
use crate::read::topology::{self, Circuit};

pub(super) fn check<'m>(
    run: &Run<'m>,
    reader: &mut Reader<'m, '_>,
    face: aic::FaceSurface<'m>,
) -> Result<Option<Fault<'m>>> {
    let (context, geometry) = (reader.context(), face.face_geometry()?);
    let (surface, tolerance) = (reader.surface(geometry)?, run.tolerance(context));
    let mut gauge =
        Gauge { surface: &surface, tolerance, budget: Budget::new(), last: None, worst: None };
    // A gap is a fault whatever else cannot be read.
    let mut doubt = None;
    let mut note = |outcome: Result<()>| doubt = doubt.take().or(outcome.err());
    for bound in face.bounds()? {
        match topology::circuit(run.model, bound) {
            Ok(Circuit::Edges(edges)) => {
                edges.iter().for_each(|it| note(gauge.edge(reader, it.item)))
            }
            Ok(Circuit::Polygon(corners)) => {
                for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                    let mut measure = |it| gauge.measure(it, bound.instance()).map(drop);
                    note(measure(from).and_then(|()| measure((from + to) * 0.5)));
                }
            }
            Ok(Circuit::Vertex(vertex)) => {
                let point = reader.vertex(vertex);
                note(point.and_then(|it| gauge.measure(it, vertex.instance()).map(drop)));
            }
            Err(doubt) => note(Err(doubt)),
        }
    }
    let Some(Stray { gap, point, part }) = gauge.worst else { return doubt.map_or(Ok(None), Err) };
    let noun = match part {
        _ if part.is::<aic::Edge>() => "edge",
        _ if part.is::<aic::Vertex>() => "vertex",
        _ => "bound",
    };
    let witness = format!(
        "at {}, {noun} #{} is {} from surface #{}; {}",
        wording::point(point),
        part.id(),
        wording::length(gap, context),
        geometry.id(),
        wording::limit(tolerance, run.checker.tolerance.is_some(), context),
    );
    Ok(Some(Fault { witness, stops: vec![part] }))
}

/// A point of a bound that is too far from the surface.
struct Stray<'m> {
    gap: f64,
    point: Vector,
    part: Instance<'m>,
}

/// Measures points of the bounds against the surface, and keeps the worst.
struct Gauge<'s, 'm> {
    surface: &'s Surface,
    tolerance: f64,
    budget: Budget,
    last: Option<Foot>,
    worst: Option<Stray<'m>>,
}

impl<'m> Gauge<'_, 'm> {
    fn edge(&mut self, reader: &mut Reader<'m, '_>, edge: aic::Edge<'m>) -> Result<()> {
        let (portion, part) = (Portion::of(reader, edge, &self.budget)?, edge.instance());
        let is_straight = matches!(portion.curve.shape, CurveShape::Line { .. });
        let stations = match (is_straight, &self.surface.shape) {
            (true, SurfaceShape::Plane(_)) => portion.stations(1),
            (true, SurfaceShape::Spline(_) | SurfaceShape::Offset(..)) => {
                // A line has no pieces of its own, and may cross all those of the surface.
                let pieces = self.surface.axes().map(|it| (it.joints.len() + 1) * it.pieces);
                portion.stations((2 * pieces[0].max(pieces[1])).clamp(7, 256))
            }
            (true, _) => portion.stations(7),
            (false, _) if portion.curve.axis.joints.len() < 4 => portion.stations(5),
            (false, _) => portion.stations(2),
        };
        self.measure(portion.vertices[0], part)?;
        let mut widest = (0.0, 0);
        for (place, &station) in stations.iter().enumerate() {
            self.follow(&portion, stations[place.saturating_sub(1)], station);
            let gap = self.measure(portion.curve.point(station), part)?;
            widest = if gap > widest.0 { (gap, place) } else { widest };
        }
        // The peak lies between the neighbours of the widest sample.
        if let (gap, place) = widest
            && gap > 0.5 * self.tolerance
            && stations.len() > 2
        {
            let mut at = |at| self.measure(portion.curve.point(at), part);
            let after = (place + 1).min(stations.len() - 1);
            let mut around = Interval::between(stations[place.saturating_sub(1)], stations[after]);
            for _ in 0..10 {
                let (low, high) = (around.at(0.45), around.at(0.55));
                around = match at(low)? > at(high)? {
                    true => Interval { high, ..around },
                    false => Interval { low, ..around },
                };
            }
        }
        self.measure(portion.vertices[1], part).map(drop)
    }

    /// Brings the last foot along an edge, from one parameter of its curve to the next. On a
    /// crumpled surface one long step may end on another sheet, and short ones do not.
    fn follow(&mut self, portion: &Portion, from: f64, to: f64) {
        let Some(last) = self.last.filter(|it| it.gap <= self.tolerance) else { return };
        let walk = |steps: u8| {
            (1..=steps).fold(last, |foot, step| {
                let at = from + (to - from) * f64::from(step) / f64::from(steps);
                let point = portion.curve.charged_jet([at, 0.0], &self.budget).point;
                self.surface.foot_near(foot.at, point, 0.25 * self.tolerance, &self.budget)
            })
        };
        if !self.surface.is_elementary() {
            self.last =
                [1, 16].into_iter().map(walk).find(|it| it.gap <= self.tolerance).or(self.last);
        }
    }

    /// The gap, which may be overstated where it is not the widest so far.
    fn measure(&mut self, point: Vector, part: Instance<'m>) -> Result<f64> {
        let to_beat = self.worst.as_ref().map_or(self.tolerance, |it| it.gap).max(point.noise());
        let enough = 0.25 * self.tolerance;
        let near = self.last.map(|it| self.surface.foot_near(it.at, point, enough, &self.budget));
        let foot = match near {
            Some(near) if near.gap <= to_beat => near,
            _ => {
                let anywhere = self.surface.foot(point, enough, &self.budget);
                near.filter(|it| it.gap < anywhere.gap).unwrap_or(anywhere)
            }
        };
        self.budget.check()?;
        if !foot.gap.is_finite() {
            return Err(Doubt::about(part, "has a point that cannot be put on the surface"));
        }
        self.last = Some(foot);
        // Of equal gaps the first is named, whatever the rounding.
        if foot.gap > to_beat * (1.0 + 1e-9) {
            self.worst = Some(Stray { gap: foot.gap, point, part });
        }
        Ok(foot.gap)
    }
}
