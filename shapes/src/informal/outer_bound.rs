//! IP5 of Part 508: which bound of a face is to be marked as the outer one.

use step_aic as aic;

use super::trace::{Trace, Tracer};
use super::verdict::Fault;
use super::wording;
use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{Patch, Surface};
use crate::read::{DEPTH, Reader};

pub(super) fn check<'m>(
    reader: &mut Reader<'m, '_>,
    face: aic::Face<'m>,
) -> Result<Option<Fault<'m>>> {
    let is_marked = |bound: &aic::FaceBound| bound.is::<aic::FaceOuterBound>();
    let bounds = face.bounds()?;
    if matches!(&bounds[..], [only] if is_marked(only)) {
        return Ok(None);
    }
    let fault = |bound: aic::FaceBound<'m>, witness| {
        Ok(Some(Fault { witness, stops: vec![face.instance(), bound.instance()] }))
    };
    let parents =
        std::iter::successors(Some(face), |it| it.downcast::<aic::Subface>()?.parent_face().ok());
    let carrier = parents.take(DEPTH).find_map(|it| it.downcast::<aic::FaceSurface>());
    let carrier = carrier.ok_or_else(|| Doubt::unknown(face.instance(), "surface"))?;
    let (geometry, budget) = (carrier.face_geometry()?, Budget::new());
    let surface = reader.surface(geometry)?;
    let tracer = Tracer { surface: &surface, slack: reader.context().slack(), budget: &budget };
    let traces = tracer.bounds(reader, face, geometry.instance())?;
    let name = |trace: &Trace| {
        let start = trace.points().next().map(|it| wording::point(surface.jet(it).point));
        let place = start.map_or(String::new(), |it| format!(", through {it},"));
        format!("bound #{}{place}", trace.bound.id())
    };

    let (points, loops): (Vec<_>, Vec<_>) = traces.iter().partition(|it| it.points().count() <= 1);
    let rings: Vec<_> = loops.iter().copied().filter(|it| goes_round(it, &surface)).collect();
    let marked = traces.iter().find(|it| is_marked(&it.bound));
    let outer = match rings[..] {
        [first, second, ..] if !rings.iter().any(|it| has_pole(it, &surface)) => {
            let Some(marked) = marked else { return Ok(None) };
            let witness = format!(
                "{} is marked as outer, but the outer bound of face #{} is not connected: \
                 #{} and #{} each go round the surface",
                name(marked),
                face.id(),
                first.bound.id(),
                second.bound.id(),
            );
            return fault(marked.bound, witness);
        }
        [_, _, ..] => return Err(Doubt::about(face.instance(), "has a bound through a pole")),
        // The apex of a cone can be taken for a part of the outer bound, or not.
        [_] if !points.is_empty() => return Ok(None),
        [ring] => ring,
        [] => {
            let areas = loops.iter().map(|it| (area(it), *it));
            let Some((area, widest)) = areas.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())) else {
                return Ok(None);
            };
            // A torus, or a sphere with several bounds, may have nothing but holes.
            let is_hole = (area > 0.0) != carrier.same_sense()?;
            let [u, v] = surface.axes();
            let is_ball =
                (u.is_closed || v.is_closed) && u.range.is_bounded() && v.range.is_bounded();
            if is_hole && (u.is_closed && v.is_closed || is_ball && loops.len() > 1) {
                return Ok(None);
            }
            widest
        }
    };
    if is_marked(&outer.bound) {
        return Ok(None);
    }
    let instead =
        marked.map_or(String::new(), |it| format!(", while the inner #{} is", it.bound.id()));
    let witness = format!(
        "{} is the outer bound of face #{}, and is not marked as one{instead}",
        name(outer),
        face.id(),
    );
    fault(outer.bound, witness)
}

/// Whether it ends a period from where it starts, and so encloses nothing.
fn goes_round(trace: &Trace, surface: &Surface) -> bool {
    let ends = trace.points().next().zip(trace.points().next_back());
    ends.is_some_and(|(start, end)| {
        (0..2).any(|it| surface.axes()[it].shift(start[it], end[it]) != 0.0)
    })
}

/// Through a pole, a loop may seem to go round the surface when it does not.
fn has_pole(trace: &Trace, surface: &Surface) -> bool {
    trace.points().any(|at| {
        let jet = surface.jet(at);
        let reach =
            |it: usize| jet.slopes[it].length() * surface.axes()[it].period().unwrap_or(1.0);
        (0..2).any(|it| surface.axes()[it].is_closed && reach(it) < 1e-7 * reach(1 - it))
    })
}

/// Twice the area in the parameters, which is positive if the loop runs anticlockwise.
fn area(trace: &Trace) -> f64 {
    let onward = trace.points().skip(1).chain(trace.points().take(1));
    trace.points().zip(onward).map(|(from, to)| (from[0] - to[0]) * (from[1] + to[1])).sum()
}
