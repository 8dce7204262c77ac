//! Every surface of the bundled schemas.

use std::f64::consts::FRAC_PI_2;
use std::sync::{Arc, OnceLock};

use super::{Axis, Curve, Frame, Interval, Jet, Net, Patch, Uv, Vector};

#[derive(Debug)]
pub(crate) struct Surface {
    pub(crate) shape: SurfaceShape,
    axes: [Axis; 2],
    /// The unit of those parameters that are angles.
    pub(super) radians: f64,
    cost: usize,
    /// Points all over it, from which to look for the nearest.
    pub(super) grid: OnceLock<Vec<(Uv, Vector)>>,
}

#[derive(Debug)]
pub(crate) enum SurfaceShape {
    Plane(Frame),
    /// Or a cylinder. The radius grows by `flare` for each unit of height.
    Cone {
        frame: Frame,
        radius: f64,
        flare: f64,
    },
    Sphere {
        frame: Frame,
        radius: f64,
    },
    /// If only an arc of the small circle is used, `arc` is that, in radians.
    Torus {
        frame: Frame,
        major: f64,
        minor: f64,
        arc: Option<Interval>,
    },
    Extrusion(Arc<Curve>, Vector),
    /// Around the z axis of the frame.
    Revolution(Arc<Curve>, Frame),
    Spline(Net),
    Offset(Arc<Surface>, f64),
    Replica(Arc<Surface>, Frame),
}

impl Surface {
    /// Angles are in a unit of `radians`. Sides that are within `slack` of each other close it.
    pub(crate) fn new(shape: SurfaceShape, radians: f64, slack: f64) -> Self {
        use SurfaceShape::*;
        let (endless, turn) = (|| Axis::straight(Interval::ALL), || Axis::turn(radians));
        let (axes, cost) = match &shape {
            Plane(_) => ([endless(), endless()], 1),
            Cone { .. } => ([turn(), endless()], 2),
            Sphere { .. } => ([turn(), Axis::arc(-FRAC_PI_2, FRAC_PI_2, radians)], 3),
            Torus { arc, .. } => {
                ([turn(), arc.map_or_else(turn, |it| Axis::arc(it.low, it.high, radians))], 3)
            }
            Extrusion(curve, _) => ([curve.axis.clone(), endless()], curve.cost()),
            Revolution(curve, _) => ([turn(), curve.axis.clone()], curve.cost().saturating_add(2)),
            Spline(net) => ([net.axis(0, slack), net.axis(1, slack)], net.cost()),
            Offset(basis, _) => (basis.axes().map(|it| it.finer(2)), basis.cost.saturating_mul(6)),
            Replica(parent, _) => (parent.axes.clone(), parent.cost.saturating_add(1)),
        };
        Self { shape, axes, radians, cost, grid: OnceLock::new() }
    }

    /// The surface that it is a copy of, or else itself.
    pub(crate) fn original(&self) -> &Self {
        match &self.shape {
            SurfaceShape::Replica(parent, _) => parent.original(),
            _ => self,
        }
    }

    pub(crate) fn is_elementary(&self) -> bool {
        use SurfaceShape::*;
        matches!(self.shape, Plane(_) | Cone { .. } | Sphere { .. } | Torus { .. })
    }

    /// Turns a point of a profile, and its derivative, around the z axis of a frame.
    fn revolved(&self, frame: &Frame, angle: f64, point: Vector, slope: Vector) -> Jet {
        let (sin, cos) = (angle * self.radians).sin_cos();
        let turned = |Vector([x, y, z])| Vector([x * cos - y * sin, x * sin + y * cos, z]);
        let point = turned(point);
        let round = Vector::Z.cross(point) * self.radians;
        Jet {
            point: frame.point(point),
            slopes: [frame.vector(round), frame.vector(turned(slope))],
        }
    }

    fn tube(&self, frame: &Frame, [u, v]: Uv, major: f64, minor: f64) -> Jet {
        let (sin, cos) = (v * self.radians).sin_cos();
        let point = Vector([major + minor * cos, 0.0, minor * sin]);
        self.revolved(frame, u, point, Vector([-sin, 0.0, cos]) * (minor * self.radians))
    }

    /// A pole has no normal of its own, and takes that of a point just beside it.
    fn normal(&self, at: Uv, jet: Jet) -> Vector {
        let of = |Jet { slopes: [u, v], .. }: Jet| {
            let normal = u.cross(v);
            normal.unit().filter(|_| normal.length() > 1e-12 * (u.dot(u) + v.dot(v)))
        };
        let beside = || {
            let inwards = |which: usize| {
                let (range, near) =
                    (self.axes[which].range, self.axes[which].neighbours(at[which]));
                if at[which] > range.at(0.5) { near.low } else { near.high }
            };
            let [u, v] = self.jet([inwards(0), inwards(1)]).slopes;
            u.cross(v).unit()
        };
        of(jet).or_else(beside).unwrap_or_default()
    }

    fn offset(&self, at: Uv, distance: f64) -> Jet {
        let jet = self.jet(at);
        let slope = |which: usize| {
            let near = self.axes[which].neighbours(at[which]);
            let normal = |value| {
                let mut at = at;
                at[which] = value;
                self.normal(at, self.jet(at))
            };
            jet.slopes[which] + (normal(near.high) - normal(near.low)) * (distance / near.width())
        };
        Jet { point: jet.point + self.normal(at, jet) * distance, slopes: [slope(0), slope(1)] }
    }
}

impl Patch for Surface {
    fn jet(&self, [u, v]: Uv) -> Jet {
        let (u, v) = (self.axes[0].fold(u), self.axes[1].fold(v));
        match &self.shape {
            SurfaceShape::Plane(frame) => Jet {
                point: frame.point(Vector([u, v, 0.0])),
                slopes: [frame.axes[0], frame.axes[1]],
            },
            SurfaceShape::Cone { frame, radius, flare } => self.revolved(
                frame,
                u,
                Vector([radius + v * flare, 0.0, v]),
                Vector([*flare, 0.0, 1.0]),
            ),
            SurfaceShape::Sphere { frame, radius } => self.tube(frame, [u, v], 0.0, *radius),
            SurfaceShape::Torus { frame, major, minor, .. } => {
                self.tube(frame, [u, v], *major, *minor)
            }
            SurfaceShape::Extrusion(curve, step) => {
                let (point, tangent) = curve.at(u);
                Jet { point: point + *step * v, slopes: [tangent, *step] }
            }
            SurfaceShape::Revolution(curve, frame) => {
                let (point, tangent) = curve.at(v);
                self.revolved(frame, u, frame.local_point(point), frame.local_vector(tangent))
            }
            SurfaceShape::Spline(net) => net.jet([u, v]),
            SurfaceShape::Offset(basis, distance) => basis.offset([u, v], *distance),
            SurfaceShape::Replica(parent, frame) => {
                let Jet { point, slopes } = parent.jet([u, v]);
                Jet { point: frame.point(point), slopes: slopes.map(|it| frame.vector(it)) }
            }
        }
    }

    fn axes(&self) -> [&Axis; 2] {
        self.axes.each_ref()
    }

    fn cost(&self) -> usize {
        self.cost
    }
}
