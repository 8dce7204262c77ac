//! The points of a curve or a surface that are nearest to a point in space.

use std::f64::consts::{PI, TAU};

use super::{Axis, Curve, CurveShape, Interval, Patch, Surface, SurfaceShape, Uv, Vector, descend};
use crate::doubt::Budget;

/// The most samples from which a surface is searched for one point.
const STARTS: usize = 64;
/// The most lines of a surface's grid in one direction.
const GRID_LINES: usize = 400;

/// A point of a patch, and its distance from the point that was asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub(crate) at: Uv,
    pub(crate) gap: f64,
}

impl Foot {
    /// Goes downhill from `start`.
    fn from(patch: &impl Patch, start: Uv, target: Vector, enough: f64, budget: &Budget) -> Self {
        let residual = |at| {
            budget.spend(2);
            let jet = patch.charged_jet(at, budget);
            (jet.point - target, jet.slopes)
        };
        let (at, gap) = descend(residual, start, patch.axes().map(Axis::limits), enough);
        Self { at, gap }
    }
}

impl Curve {
    /// The nearest point of each piece of the curve that passes `target`, the nearest first. Those
    /// that are further off than the nearest by more than `slack` are left out.
    pub(crate) fn feet(&self, target: Vector, slack: f64, budget: &Budget) -> Vec<Foot> {
        let exactly = |at| vec![Foot { at: [at, 0.0], gap: self.point(at).distance(target) }];
        match &self.shape {
            CurveShape::Line { origin, step } => {
                return exactly((target - *origin).dot(*step) / step.dot(*step));
            }
            CurveShape::Ellipse { frame, radii: [a, b], radians } if a == b => {
                let Vector([x, y, _]) = frame.local_point(target);
                return exactly(y.atan2(x).rem_euclid(TAU) / radians);
            }
            _ => {}
        }
        let cuts = self.axis.cuts(self.window(target, budget), 4);
        budget.spend(cuts.len() * self.cost());
        if budget.check().is_err() {
            return Vec::new();
        }
        let points: Vec<_> = cuts.iter().map(|&it| self.point(it)).collect();
        let nearest = points.iter().map(|it| it.distance(target)).fold(f64::INFINITY, f64::min);
        let mut feet = Vec::new();
        for (ends, points) in cuts.windows(2).zip(points.windows(2)) {
            let [before, after] = [points[0], points[1]].map(|it| it.distance(target));
            let is_in_reach = before.min(after) - points[0].distance(points[1]) <= nearest + slack;
            if is_in_reach && budget.check().is_ok() {
                let piece = Interval::between(ends[0], ends[1]);
                feet.push(self.foot_in(piece, target, budget));
            }
        }
        feet.sort_by(|a, b| a.gap.total_cmp(&b.gap));
        feet.truncate(feet.partition_point(|it| it.gap <= feet[0].gap + slack));
        feet
    }

    fn foot_in(&self, piece: Interval, target: Vector, budget: &Budget) -> Foot {
        let residual = |[at]: [f64; 1]| {
            let jet = self.charged_jet([at, 0.0], budget);
            (jet.point - target, [jet.slopes[0]])
        };
        let ([at], gap) = descend(residual, [piece.at(0.5)], [piece], 0.0);
        Foot { at: [at, 0.0], gap }
    }

    /// A bounded part of the range that has the point nearest to `target`.
    fn window(&self, target: Vector, budget: &Budget) -> Interval {
        if self.axis.range.is_bounded() {
            return self.axis.range;
        }
        let window = match &self.shape {
            CurveShape::Line { origin, step } => {
                Interval::around(0.0, 1.0 + 2.0 * origin.distance(target) / step.length())
            }
            CurveShape::Parabola { frame, focus } => Interval::around(
                0.0,
                1.0 + (2.0 * frame.origin.distance(target) / focus.abs()).sqrt(),
            ),
            CurveShape::Hyperbola { frame, radii: [a, b] } => Interval::around(
                0.0,
                1.0 + (2.0 * frame.origin.distance(target) / a.max(*b)).asinh(),
            ),
            CurveShape::Offset { basis, .. } => basis.window(target, budget),
            CurveShape::Replica(parent, frame) => parent.window(frame.local_point(target), budget),
            CurveShape::OnSurface(path, surface) => {
                let [u, v] = surface.foot(target, 0.0, budget).at;
                let is_open = |it: &usize| !surface.axes()[*it].is_closed;
                match path.shape {
                    // It may wind many times, so only a parameter that does not go round places it.
                    CurveShape::Line { origin, step } if self.axis.stride.is_finite() => {
                        let along = (0..2)
                            .filter(is_open)
                            .map(|it| ([u, v][it] - origin.0[it]) / step.0[it]);
                        let middle = along.into_iter().find(|it| it.is_finite()).unwrap_or(0.0);
                        Interval::around(middle, 16.0 * self.axis.stride)
                    }
                    _ => path.window(Vector([u, v, 0.0]), budget),
                }
            }
            _ => self.axis.range,
        };
        window.within(self.axis.range)
    }
}

impl Surface {
    /// The nearest point of all, or any that is within `enough`.
    pub(crate) fn foot(&self, target: Vector, enough: f64, budget: &Budget) -> Foot {
        if let Some(foot) = self.exact_foot(target, [0.0; 2]) {
            return foot;
        }
        let mut best = Foot { at: [0.0; 2], gap: f64::INFINITY };
        for start in self.starts(target, budget) {
            let foot = Foot::from(self, start, target, enough / 1000.0, budget);
            best = if foot.gap < best.gap { foot } else { best };
            if best.gap <= enough || budget.check().is_err() {
                break;
            }
        }
        best
    }

    /// The nearest point of the sheet that `near` is on, or any that is within `enough`. Its
    /// parameters go on from `near`, also past the end of a period.
    pub(crate) fn foot_near(&self, near: Uv, target: Vector, enough: f64, budget: &Budget) -> Foot {
        let foot = self.exact_foot(target, near);
        self.beside(foot.unwrap_or_else(|| Foot::from(self, near, target, enough, budget)), near)
    }

    /// The same point, in the period that `near` is in.
    pub(crate) fn beside(&self, Foot { at, gap }: Foot, near: Uv) -> Foot {
        Foot { at: [0, 1].map(|it| at[it] + self.axes()[it].shift(at[it], near[it])), gap }
    }

    /// A point on the axis takes its angle from `near`.
    fn exact_foot(&self, target: Vector, near: Uv) -> Option<Foot> {
        let polar = |local: Vector| {
            let Vector([x, y, z]) = local;
            let reach = x.hypot(y);
            let is_on_axis = reach <= 1e-9 * (z.abs() + target.length());
            (if is_on_axis { near[0] } else { y.atan2(x) / self.radians }, reach, z)
        };
        let foot = |at| Foot { at, gap: self.jet(at).point.distance(target) };
        // A profile that crosses the axis also passes on the far side.
        let either_side = |angle: f64, reach: f64, along: &dyn Fn(f64) -> f64| {
            let this = foot([angle, along(reach)]);
            let far = foot([angle + PI / self.radians, along(-reach)]);
            if far.gap < 0.999 * this.gap { far } else { this }
        };
        Some(match &self.shape {
            SurfaceShape::Plane(frame) => {
                let Vector([x, y, z]) = frame.local_point(target);
                Foot { at: [x, y], gap: z.abs() }
            }
            SurfaceShape::Cone { frame, radius, flare } => {
                let (angle, reach, z) = polar(frame.local_point(target));
                match *flare == 0.0 {
                    true => Foot { at: [angle, z], gap: (reach - radius).abs() },
                    false => either_side(angle, reach, &|reach| {
                        (z + (reach - radius) * flare) / (1.0 + flare * flare)
                    }),
                }
            }
            SurfaceShape::Sphere { frame, radius } => {
                let (angle, reach, z) = polar(frame.local_point(target));
                let gap = (reach.hypot(z) - radius).abs();
                Foot { at: [angle, z.atan2(reach) / self.radians], gap }
            }
            SurfaceShape::Torus { frame, major, arc, .. } => {
                let (angle, reach, z) = polar(frame.local_point(target));
                let middle = arc.map_or(0.0, |it| it.at(0.5));
                either_side(angle, reach, &|reach| {
                    Interval::around(middle, PI).wrap(z.atan2(reach - major)) / self.radians
                })
            }
            SurfaceShape::Replica(parent, frame) => {
                foot(parent.exact_foot(frame.local_point(target), near)?.at)
            }
            _ => return None,
        })
    }

    /// Where to look for the nearest point, the most promising first.
    fn starts(&self, target: Vector, budget: &Budget) -> Vec<Uv> {
        let mut ranked: Vec<(f64, Uv)> = match self.axes().iter().all(|it| it.range.is_bounded()) {
            true => {
                let grid = self.grid.get_or_init(|| self.sampled());
                budget.spend(grid.len() / 4);
                grid.iter()
                    .map(|(at, point)| ((*point - target).dot(*point - target), *at))
                    .collect()
            }
            false => {
                let rank = |at| (self.charged_jet(at, budget).point.distance(target), at);
                let guesses = self.guesses(target, budget).into_iter();
                guesses.take_while(|_| budget.check().is_ok()).map(rank).collect()
            }
        };
        let by_distance = |a: &(f64, Uv), b: &(f64, Uv)| a.0.total_cmp(&b.0);
        if ranked.len() > STARTS {
            ranked.select_nth_unstable_by(STARTS, by_distance);
            ranked.truncate(STARTS);
        }
        ranked.sort_by(by_distance);
        ranked.into_iter().map(|it| it.1).collect()
    }

    /// The middles of the cells, as the sides may be poles, from which no way leads downhill.
    fn sampled(&self) -> Vec<(Uv, Vector)> {
        // The grid is made once for many budgets, so it has a limit of its own.
        let most = ((8e6 / self.cost() as f64).sqrt() as usize).clamp(8, GRID_LINES);
        let [us, vs] = self.axes().map(|axis| {
            let cuts = axis.cuts(axis.range, if axis.joints.len() < 4 { 4 } else { 2 });
            let middles = cuts.windows(2).map(|it| it[0].midpoint(it[1]));
            middles.step_by(cuts.len().div_ceil(most)).collect::<Vec<_>>()
        });
        let all = us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v]));
        all.map(|at| (at, self.jet(at).point)).collect()
    }

    /// Stands in for the grid of a surface without end.
    fn guesses(&self, target: Vector, budget: &Budget) -> Vec<Uv> {
        let along = |curve: &Curve| {
            let cuts = curve.axis.cuts(curve.window(target, budget), 4).into_iter();
            let jets = cuts.map(|at| (at, curve.charged_jet([at, 0.0], budget).point));
            jets.take_while(|_| budget.check().is_ok()).collect::<Vec<_>>().into_iter()
        };
        match &self.shape {
            SurfaceShape::Extrusion(curve, step) => along(curve)
                .map(|(at, point)| [at, (target - point).dot(*step) / step.dot(*step)])
                .collect(),
            SurfaceShape::Revolution(curve, frame) => {
                let angle = |point| {
                    let Vector([x, y, _]) = frame.local_point(point);
                    y.atan2(x) / self.radians
                };
                // A straight profile has few cuts, so its nearest points are tried too.
                let feet = curve.feet(target, 0.0, budget).into_iter().map(|it| it.at[0]);
                let all = along(curve).chain(feet.map(|at| (at, curve.point(at))));
                all.map(|(at, point)| [angle(target) - angle(point), at]).collect()
            }
            SurfaceShape::Offset(basis, _) => basis.guesses(target, budget),
            SurfaceShape::Replica(parent, frame) => {
                parent.guesses(frame.local_point(target), budget)
            }
            // An offset may have gone through the axis.
            _ => (self.exact_foot(target, [0.0; 2]).into_iter())
                .flat_map(|Foot { at: [u, v], .. }| [[u, v], [u + PI / self.radians, v]])
                .collect(),
        }
    }
}
