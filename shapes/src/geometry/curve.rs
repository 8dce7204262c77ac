//! Every curve of the bundled schemas.

use std::sync::Arc;

use super::{Axis, Frame, Interval, Jet, Net, Patch, Surface, Uv, Vector};

#[derive(Debug)]
pub(crate) struct Curve {
    pub(crate) shape: CurveShape,
    pub(crate) axis: Axis,
    cost: usize,
}

#[derive(Debug)]
pub(crate) enum CurveShape {
    Line {
        origin: Vector,
        step: Vector,
    },
    /// Or a circle. `radians` is the unit of its parameter.
    Ellipse {
        frame: Frame,
        radii: [f64; 2],
        radians: f64,
    },
    Hyperbola {
        frame: Frame,
        radii: [f64; 2],
    },
    Parabola {
        frame: Frame,
        focus: f64,
    },
    Spline(Net),
    Polyline(Net),
    Offset {
        basis: Arc<Curve>,
        distance: f64,
        reference: Vector,
    },
    Replica(Arc<Curve>, Box<Frame>),
    /// A curve in the parameters of a surface.
    OnSurface(Arc<Curve>, Arc<Surface>),
    /// Bounded segments, each with whether it runs forwards, and the value at which each starts.
    Composite(Vec<(Arc<Curve>, bool)>, Vec<f64>),
}

impl Curve {
    /// Ends that are within `slack` of each other close the curve.
    pub(crate) fn new(shape: CurveShape, slack: f64) -> Self {
        use CurveShape::*;
        let (axis, cost) = match &shape {
            Line { .. } => (Axis::straight(Interval::ALL), 1),
            Ellipse { radians, .. } => (Axis::turn(*radians), 2),
            Hyperbola { .. } | Parabola { .. } => (Axis::straight(Interval::ALL).finer(8), 2),
            Spline(net) | Polyline(net) => (net.axis(0, slack), net.cost()),
            Offset { basis, .. } => (basis.axis.finer(2), basis.cost.saturating_mul(3)),
            Replica(parent, _) => (parent.axis.clone(), parent.cost.saturating_add(1)),
            OnSurface(path, surface) => {
                (axis_on(path, surface), path.cost.saturating_add(surface.cost()))
            }
            Composite(segments, starts) => {
                let cost = segments.iter().map(|it| it.0.cost).max().unwrap_or(0);
                (composite_axis(segments, starts), cost.saturating_add(1))
            }
        };
        let mut curve = Self { shape, axis, cost };
        // These may close, or fail to, whatever their parts do.
        let range = curve.axis.range;
        if matches!(curve.shape, Offset { .. } | OnSurface(..) | Composite(..))
            && range.is_bounded()
        {
            let reach = |at| curve.point(range.low).distance(curve.point(at));
            let gap = reach(range.high);
            curve.axis.is_closed = gap <= slack && reach(range.at(0.43)) > 10.0 * gap;
        }
        curve
    }

    pub(crate) fn point(&self, at: f64) -> Vector {
        self.at(at).0
    }

    /// The point and the derivative.
    pub(crate) fn at(&self, at: f64) -> (Vector, Vector) {
        let at = self.axis.fold(at);
        let placed = |frame: &Frame, [x, y]: [f64; 2], [dx, dy]: [f64; 2]| {
            (frame.point(Vector([x, y, 0.0])), frame.vector(Vector([dx, dy, 0.0])))
        };
        match &self.shape {
            CurveShape::Line { origin, step } => (*origin + *step * at, *step),
            CurveShape::Ellipse { frame, radii: [a, b], radians } => {
                let (sin, cos) = (at * radians).sin_cos();
                placed(frame, [a * cos, b * sin], [-a * sin * radians, b * cos * radians])
            }
            CurveShape::Hyperbola { frame, radii: [a, b] } => {
                let (sinh, cosh) = (at.sinh(), at.cosh());
                placed(frame, [a * cosh, b * sinh], [a * sinh, b * cosh])
            }
            CurveShape::Parabola { frame, focus } => {
                placed(frame, [focus * at * at, 2.0 * focus * at], [2.0 * focus * at, 2.0 * focus])
            }
            CurveShape::Spline(net) | CurveShape::Polyline(net) => {
                let jet = net.jet([at, 0.0]);
                (jet.point, jet.slopes[0])
            }
            CurveShape::Offset { basis, distance, reference } => {
                let side = |tangent| reference.cross(tangent).unit();
                let near = basis.axis.neighbours(at);
                let [before, after] = [near.low, near.high].map(|it| side(basis.at(it).1));
                let turn = before.zip(after).map_or(Vector::ZERO, |(before, after)| after - before);
                let (point, tangent) = basis.at(at);
                // Where the basis stands still, its direction is that of its neighbourhood.
                let side = side(tangent).or(after).or(before).unwrap_or_default();
                (point + side * *distance, tangent + turn * (distance / near.width()))
            }
            CurveShape::Replica(parent, frame) => {
                let (point, tangent) = parent.at(at);
                (frame.point(point), frame.vector(tangent))
            }
            CurveShape::OnSurface(path, surface) => {
                let (Vector([u, v, _]), Vector([du, dv, _])) = path.at(at);
                let Jet { point, slopes } = surface.jet([u, v]);
                (point, slopes[0] * du + slopes[1] * dv)
            }
            CurveShape::Composite(segments, starts) => {
                let place = starts[1..].partition_point(|&it| it <= at);
                let ((segment, is_forward), along) = (&segments[place], at - starts[place]);
                let Interval { low, high } = segment.axis.range;
                let (point, tangent) =
                    segment.at(if *is_forward { low + along } else { high - along });
                (point, if *is_forward { tangent } else { tangent * -1.0 })
            }
        }
    }
}

impl Patch for Curve {
    fn jet(&self, [at, _]: Uv) -> Jet {
        let (point, tangent) = self.at(at);
        Jet { point, slopes: [tangent, Vector::ZERO] }
    }

    fn axes(&self) -> [&Axis; 2] {
        static NO_WIDTH: Axis = Axis::straight(Interval::ZERO);
        [&self.axis, &NO_WIDTH]
    }

    fn cost(&self) -> usize {
        self.cost
    }
}

/// A line in the parameters of a surface ends where the surface does, and may go round it.
fn axis_on(path: &Curve, surface: &Surface) -> Axis {
    let CurveShape::Line { origin, step } = path.shape else { return path.axis.finer(4) };
    let mut axis = Axis::straight(Interval::ALL).finer(4);
    for (which, across) in surface.axes().into_iter().enumerate() {
        let speed = step.0[which];
        if speed.abs() <= 1e-10 * step.length() {
            continue;
        }
        let pieces = (across.joints.len() + 1) * across.pieces;
        axis.stride =
            axis.stride.min(across.stride.min(across.range.width() / pieces as f64) / speed.abs());
        if !across.is_closed || step.0[1 - which].abs() <= 1e-10 * step.length() {
            let reaches = |end: f64| (end - origin.0[which]) / speed;
            let inside = Interval::between(reaches(across.range.low), reaches(across.range.high));
            axis.range = axis.range.within(inside);
        }
    }
    axis
}

fn composite_axis(segments: &[(Arc<Curve>, bool)], starts: &[f64]) -> Axis {
    let mut axis = Axis::straight(Interval::ZERO);
    for ((segment, is_forward), &start) in segments.iter().zip(starts) {
        let Axis { range, joints, pieces, stride, .. } = &segment.axis;
        let along = |it: &f64| start + if *is_forward { it - range.low } else { range.high - it };
        axis.joints.extend(joints.iter().map(along).chain((start > 0.0).then_some(start)));
        (axis.pieces, axis.stride) = (axis.pieces.max(*pieces), axis.stride.min(*stride));
        axis.range.high = start + range.width();
    }
    axis.joints.sort_by(f64::total_cmp);
    axis
}
