//! The part of its surface that a face covers.

use std::sync::Arc;

use step_aic as aic;

use super::region::{Area, MARGIN, Region};
use super::trace::{Stroke, Trace, Tracer};
use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{Interval, Patch, Surface, Uv};
use crate::read::Reader;

/// How far the outline may be from the true bounds, as a part of the size of the face.
const ACCURACY: f64 = MARGIN / 5.0;

/// Its lengths are in parts of its area, along each parameter.
pub(super) struct Domain {
    area: Area,
    is_closed: [bool; 2],
    /// Segments. If the surface is closed, the face is on their left.
    outline: Vec<[Uv; 2]>,
}

impl Domain {
    pub(super) fn of<'m>(
        reader: &mut Reader<'m, '_>,
        face: aic::FaceSurface<'m>,
        surface: &Arc<Surface>,
        budget: &Budget,
    ) -> Result<Self> {
        let tracer = Tracer { surface, slack: reader.context().slack(), budget };
        let mut traces = tracer.bounds(reader, face.upcast(), face.face_geometry()?.instance())?;
        let is_closed = surface.axes().map(|it| it.is_closed);
        let allowed = area(surface, &traces)?.map(|it| ACCURACY * it.width());
        for stroke in traces.iter_mut().flat_map(|it| &mut it.strokes) {
            tracer.refine(stroke, allowed)?;
        }

        let mut domain = Self { area: area(surface, &traces)?, is_closed, outline: Vec::new() };
        let is_turned = !face.same_sense()?;
        let mut outline = Vec::new();
        let mut add = |points: Vec<Uv>| {
            let segments = points.windows(2).filter(|it| it[0] != it[1]);
            outline
                .extend(segments.map(|it| if is_turned { [it[1], it[0]] } else { [it[0], it[1]] }));
        };
        for trace in &traces {
            let scaled = |it| domain.scaled(it);
            if is_closed.contains(&true) {
                let strokes = trace.strokes.iter().filter(|it| !it.is_inner);
                strokes.for_each(|it| add(it.points().map(scaled).collect()));
            } else {
                add(trace.points().chain(trace.points().take(1)).map(scaled).collect());
            }
        }
        domain.outline = outline;
        Ok(domain)
    }

    fn scaled(&self, at: Uv) -> Uv {
        [0, 1].map(|it| (at[it] - self.area[it].low) / self.area[it].width())
    }
}

impl Region for Domain {
    fn area(&self) -> Area {
        self.area
    }

    fn depth(&self, at: Uv, budget: &Budget) -> f64 {
        budget.spend(self.outline.len());
        let at = self.scaled(at);
        // Each segment as it is seen from the point, in the nearest period.
        let seen = self.outline.iter().map(|ends| {
            let shift = |it: usize| match self.is_closed[it] {
                true => (at[it] - ends[0][it].midpoint(ends[1][it])).round(),
                false => 0.0,
            };
            ends.map(|end| [0, 1].map(|it| end[it] + shift(it) - at[it]))
        });
        let nearest = seen.clone().map(|it| (distance(it), it)).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((distance, [from, to])) = nearest else { return f64::INFINITY };
        let is_inside = if self.is_closed.contains(&true) {
            // Bounds that go round a surface have no inside but by their direction.
            let ray = [0, 1].map(|it| from[it].midpoint(to[it]));
            let first = hits(seen, ray).min_by(|a, b| a.0.total_cmp(&b.0));
            first.map_or(cross(from, to) > 0.0, |(_, is_on_left)| is_on_left)
        } else {
            hits(seen, [1.0, 0.0]).count() % 2 == 1
        };
        if is_inside { distance } else { -distance }
    }
}

fn cross([ax, ay]: Uv, [bx, by]: Uv) -> f64 {
    ax * by - ay * bx
}

/// Of a segment from the origin.
fn distance([[x, y], to]: [Uv; 2]) -> f64 {
    let (dx, dy) = (to[0] - x, to[1] - y);
    let along = Interval::between(0.0, 1.0).clamp(-(x * dx + y * dy) / (dx * dx + dy * dy));
    let (x, y) = (x + along * dx, y + along * dy);
    (x * x + y * y).sqrt()
}

/// How far along a ray from the origin it meets each segment, and whether it comes from the left.
fn hits(segments: impl Iterator<Item = [Uv; 2]>, ray: Uv) -> impl Iterator<Item = (f64, bool)> {
    segments.filter_map(move |[from, to]| {
        let (before, after) = (cross(ray, from), cross(ray, to));
        let along = cross(from, to) / (after - before);
        ((before > 0.0) != (after > 0.0) && along > 0.0).then_some((along, after > before))
    })
}

fn area(surface: &Surface, traces: &[Trace]) -> Result<Area> {
    let strokes = || traces.iter().flat_map(|it| &it.strokes);
    let goes_round = surface.axes().iter().any(|it| it.is_closed);
    let is_whole = traces.iter().all(|it| it.points().count() <= 1);
    let area = [0, 1].map(|which| {
        let axis = surface.axes()[which];
        let extent = |strokes: &mut dyn Iterator<Item = &Stroke>| {
            strokes.flat_map(Stroke::points).fold(Interval::EMPTY, |all, it| all.with(it[which]))
        };
        let all = extent(&mut strokes()).within(axis.limits());
        if axis.is_closed || is_whole {
            return axis.range;
        }
        if !goes_round || !axis.range.is_bounded() {
            return all;
        }
        // A face may go on to a pole that no bound reaches. A seam or a vertex shows where it ends.
        let (inner, near) =
            (extent(&mut strokes().filter(|it| it.is_inner)), ACCURACY * all.width());
        Interval {
            low: if inner.low <= all.low + near { all.low } else { axis.range.low },
            high: if inner.high >= all.high - near { all.high } else { axis.range.high },
        }
    });
    match area.iter().all(|it| it.width().is_normal() && it.width() > 0.0) {
        true => Ok(area),
        false => Err(Doubt::new("its bounds enclose no area of its surface")),
    }
}
