//! The bounds of a face in the parameters of its surface: by its pcurves, or else by projection.

use std::sync::Arc;

use express_runtime::view::Instance;
use rustc_hash::FxHashMap;
use step_aic as aic;

use super::portion::Portion;
use crate::doubt::{Budget, Doubt, Result};
use crate::geometry::{Curve, CurveShape, Foot, Patch, Surface, Uv, Vector};
use crate::read::Reader;
use crate::read::topology::{self, Circuit, Directed};

/// How often a step of a stroke may be halved.
const HALVINGS: usize = 8;

/// One bound. Its parameters do not jump at the end of a period, but go on.
pub(super) struct Trace<'m> {
    pub(super) bound: aic::FaceBound<'m>,
    pub(super) strokes: Vec<Stroke>,
}

/// One edge of a bound, one side of a polygon, or a lone vertex.
pub(super) struct Stroke {
    /// Whether the face is on both sides of it, as of a seam, or all around it, as of a vertex.
    pub(super) is_inner: bool,
    curve: Arc<Curve>,
    /// The parameter of the curve, and those of the surface.
    steps: Vec<(f64, Uv)>,
}

/// Puts curves on one surface.
pub(super) struct Tracer<'a> {
    pub(super) surface: &'a Arc<Surface>,
    /// Points that are within this of the surface are on it.
    pub(super) slack: f64,
    pub(super) budget: &'a Budget,
}

impl Trace<'_> {
    pub(super) fn points(&self) -> impl DoubleEndedIterator<Item = Uv> + Clone {
        self.strokes.iter().flat_map(Stroke::points)
    }
}

impl Stroke {
    pub(super) fn points(&self) -> impl DoubleEndedIterator<Item = Uv> + Clone {
        self.steps.iter().map(|it| it.1)
    }
}

impl Tracer<'_> {
    /// `geometry` is the instance of the surface.
    pub(super) fn bounds<'m>(
        &self,
        reader: &mut Reader<'m, '_>,
        face: aic::Face<'m>,
        geometry: Instance<'m>,
    ) -> Result<Vec<Trace<'m>>> {
        let mut traces = Vec::new();
        for bound in face.bounds()? {
            let straight = |from: Vector, to: Vector| {
                Arc::new(Curve::new(CurveShape::Line { origin: from, step: to - from }, 0.0))
            };
            let mut strokes: Vec<Stroke> = Vec::new();
            match topology::circuit(reader.model(), bound)? {
                Circuit::Edges(mut edges) => {
                    let mut uses = FxHashMap::<_, usize>::default();
                    edges.iter().for_each(|it| *uses.entry(it.item).or_default() += 1);
                    // Only the edge before it tells which side of the surface a seam is on.
                    let first = edges.iter().position(|it| uses[&it.item] == 1).unwrap_or(0);
                    edges.rotate_left(first);
                    for edge in edges {
                        let (curve, stations) = self.course(reader, edge, geometry)?;
                        self.add(&mut strokes, curve, stations, uses[&edge.item] > 1)?;
                    }
                }
                Circuit::Polygon(corners) => {
                    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                        self.add(&mut strokes, straight(from, to), vec![0.0, 0.5, 1.0], false)?;
                    }
                }
                Circuit::Vertex(vertex) => {
                    let point = reader.vertex(vertex)?;
                    self.add(&mut strokes, straight(point, point), vec![0.0], true)?;
                }
            }
            traces.push(Trace { bound, strokes });
        }
        Ok(traces)
    }

    /// The curve to follow for an edge, and where on it, in the direction of the bound.
    fn course<'m>(
        &self,
        reader: &mut Reader<'m, '_>,
        edge: Directed<aic::Edge<'m>>,
        geometry: Instance<'m>,
    ) -> Result<(Arc<Curve>, Vec<f64>)> {
        let own = Portion::of(reader, edge.item, self.budget)?;
        let portion = self.on_pcurve(reader, edge.item, &own, geometry).unwrap_or(own);
        let mut stations =
            portion.stations(if portion.curve.axis.joints.len() < 4 { 8 } else { 2 });
        if !edge.is_forward {
            stations.reverse();
        }
        Ok((portion.curve, stations))
    }

    /// If the edge has just one pcurve on this surface, and that agrees with its `own` curve.
    fn on_pcurve<'m>(
        &self,
        reader: &mut Reader<'m, '_>,
        edge: aic::Edge<'m>,
        own: &Portion,
        geometry: Instance<'m>,
    ) -> Option<Portion> {
        let carrier = topology::edge_curve(edge).ok()?;
        let curve = carrier.item.edge_geometry().ok()?.downcast::<aic::SurfaceCurve>()?;
        let sides = curve.associated_geometry().ok()?;
        let mut pcurves = sides
            .iter()
            .filter_map(|it| it.downcast::<aic::Pcurve>())
            .filter(|it| it.basis_surface().is_ok_and(|it| it.instance() == geometry));
        let pcurve = pcurves.next().filter(|_| pcurves.next().is_none())?;
        let pcurve = reader.curve(pcurve.upcast()).ok()?;
        let is_rising = own.ends[0] <= own.ends[1];
        let portion =
            Portion::between(pcurve, own.vertices, is_rising, reader.context(), self.budget)
                .ok()?;
        // A closed pcurve that runs against its curve has the right ends, and sets out wrongly.
        let way = |it: &Portion| it.curve.at(it.ends[0]).1 * (it.ends[1] - it.ends[0]);
        let fits = portion.gaps.iter().all(|&it| it <= 100.0 * self.slack);
        (fits && way(&portion).dot(way(own)) > 0.0).then_some(portion)
    }

    fn add(
        &self,
        strokes: &mut Vec<Stroke>,
        curve: Arc<Curve>,
        stations: Vec<f64>,
        is_inner: bool,
    ) -> Result<()> {
        let before = strokes.last().and_then(|it| it.points().next_back());
        let mut feet: Vec<Foot> = Vec::new();
        for &at in &stations {
            let near = feet.last().map(|it| it.at).or(before);
            let expected = feet.last().map_or(0.0, |it| it.gap);
            feet.push(self.foot(&curve, at, near, expected));
            self.budget.check()?;
        }
        // A start at a pole, or where the surface meets itself, is settled by what follows it.
        for place in (1..feet.len()).rev().filter(|_| self.path(&curve).is_none()) {
            let (point, old) = (curve.point(stations[place - 1]), feet[place - 1]);
            let new = self.surface.foot_near(feet[place].at, point, self.slack / 1e4, self.budget);
            let is_as_good = new.gap <= self.slack + 2.0 * old.gap;
            feet[place - 1] =
                if is_as_good { new } else { self.surface.beside(old, feet[place].at) };
        }
        if !feet.iter().all(|it| it.gap.is_finite()) {
            return Err(Doubt::new("a bound cannot be put on the surface"));
        }
        let steps = stations.into_iter().zip(feet.into_iter().map(|it| it.at)).collect();
        strokes.push(Stroke { is_inner, curve, steps });
        Ok(())
    }

    /// The curve in the parameters of the surface, if it is given in those.
    fn path<'c>(&self, curve: &'c Curve) -> Option<&'c Curve> {
        match &curve.shape {
            CurveShape::OnSurface(path, surface) if Arc::ptr_eq(surface, self.surface) => {
                Some(path)
            }
            _ => None,
        }
    }

    fn foot(&self, curve: &Curve, at: f64, near: Option<Uv>, expected: f64) -> Foot {
        let Self { surface, slack, budget } = *self;
        let foot = if let Some(Vector([u, v, _])) = self.path(curve).map(|it| it.point(at)) {
            Foot { at: [u, v], gap: 0.0 }
        } else {
            let point = curve.charged_jet([at, 0.0], budget).point;
            match near.map(|near| surface.foot_near(near, point, slack / 1e4, budget)) {
                Some(close) if close.gap <= slack + 2.0 * expected => close,
                close => {
                    let anywhere = surface.foot(point, slack / 10.0, budget);
                    close.filter(|it| it.gap <= 2.0 * anywhere.gap).unwrap_or(anywhere)
                }
            }
        };
        near.map_or(foot, |near| surface.beside(foot, near))
    }

    /// Adds steps until no chord strays by more than `allowed` of each parameter.
    pub(super) fn refine(&self, stroke: &mut Stroke, allowed: Uv) -> Result<()> {
        let mut ahead: Vec<_> = stroke.steps.drain(1..).rev().map(|it| (it, HALVINGS)).collect();
        while let (Some((to, halvings)), Some(&from)) = (ahead.pop(), stroke.steps.last()) {
            self.budget.check()?;
            let (at, guess) =
                (from.0.midpoint(to.0), [0, 1].map(|it| from.1[it].midpoint(to.1[it])));
            let middle = self.foot(&stroke.curve, at, Some(guess), f64::INFINITY).at;
            let from_start = |point: Uv| [0, 1].map(|it| (point[it] - from.1[it]) / allowed[it]);
            let ([x, y], [dx, dy]) = (from_start(middle), from_start(to.1));
            if halvings > 0 && (x * dy - y * dx).abs() > dx.hypot(dy) {
                ahead.extend([(to, halvings - 1), ((at, middle), halvings - 1)]);
            } else {
                stroke.steps.push(to);
            }
        }
        Ok(())
    }
}
