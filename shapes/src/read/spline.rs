//! B-splines, with the knots that each subtype implies.

use express_runtime::view::Instance;
use step_aic as aic;

use super::point::cartesian;
use crate::doubt::{Doubt, Result};
use crate::geometry::{Knots, Net};

enum Spacing {
    Listed(Vec<aic::ParameterValue>, Vec<i64>),
    Uniform,
    QuasiUniform,
    Bezier,
}

impl Spacing {
    fn knots(self, instance: Instance, degree: i64, count: usize) -> Result<Knots> {
        // What does not fit is left for `Knots::new` to refuse.
        let (order, points) = (degree.clamp(1, 1 << 10) + 1, count as i64);
        let clamped = |last: i64, inner: i64| {
            let multiplicity = move |it| if it == 0 || it == last { order } else { inner };
            Knots::new(degree, count, (0..=last).map(|it| (it as f64, multiplicity(it))))
        };
        let knots = match self {
            Self::Listed(knots, multiplicities) if knots.len() != multiplicities.len() => {
                Err("has not one multiplicity for each knot")
            }
            Self::Listed(knots, multiplicities) => {
                Knots::new(degree, count, knots.into_iter().map(|it| *it).zip(multiplicities))
            }
            Self::Uniform => {
                Knots::new(degree, count, (1 - order..=points).map(|it| (it as f64, 1)))
            }
            Self::QuasiUniform => clamped(points + 1 - order, 1),
            Self::Bezier => clamped((points - 1) / (order - 1), order - 1),
        };
        knots.map_err(|fault| Doubt::about(instance, fault))
    }
}

fn net(
    instance: Instance,
    knots: [Knots; 2],
    points: Vec<aic::CartesianPoint>,
    weights: Option<Vec<f64>>,
) -> Result<Net> {
    let points = points.into_iter().map(cartesian).collect::<Result<Vec<_>>>()?;
    Net::new(knots, &points, weights).map_err(|fault| Doubt::about(instance, fault))
}

pub(super) fn polyline(polyline: aic::Polyline) -> Result<Net> {
    let (instance, points) = (polyline.instance(), polyline.points()?);
    let knots = Spacing::QuasiUniform.knots(instance, 1, points.len())?;
    net(instance, [knots, Knots::none()], points, None)
}

pub(super) fn curve(curve: aic::BSplineCurve) -> Result<Net> {
    let instance = curve.instance();
    let spacing = match curve.downcast::<aic::BSplineCurveWithKnots>() {
        Some(curve) => Spacing::Listed(curve.knots()?, curve.knot_multiplicities()?),
        None if curve.is::<aic::UniformCurve>() => Spacing::Uniform,
        None if curve.is::<aic::QuasiUniformCurve>() => Spacing::QuasiUniform,
        None if curve.is::<aic::BezierCurve>() => Spacing::Bezier,
        None => return Err(Doubt::unknown(instance, "knots")),
    };
    let points = curve.control_points_list()?;
    let knots = spacing.knots(instance, curve.degree()?, points.len())?;
    let weights = curve.downcast::<aic::RationalBSplineCurve>().map(|it| it.weights_data());
    net(instance, [knots, Knots::none()], points, weights.transpose()?)
}

pub(super) fn surface(surface: aic::BSplineSurface) -> Result<Net> {
    let instance = surface.instance();
    let (u, v) = match surface.downcast::<aic::BSplineSurfaceWithKnots>() {
        Some(surface) => (
            Spacing::Listed(surface.u_knots()?, surface.u_multiplicities()?),
            Spacing::Listed(surface.v_knots()?, surface.v_multiplicities()?),
        ),
        None if surface.is::<aic::UniformSurface>() => (Spacing::Uniform, Spacing::Uniform),
        None if surface.is::<aic::QuasiUniformSurface>() => {
            (Spacing::QuasiUniform, Spacing::QuasiUniform)
        }
        None if surface.is::<aic::BezierSurface>() => (Spacing::Bezier, Spacing::Bezier),
        None => return Err(Doubt::unknown(instance, "knots")),
    };
    let rows = surface.control_points_list()?;
    let weights = surface.downcast::<aic::RationalBSplineSurface>().map(|it| it.weights_data());
    let (weights, columns) = (weights.transpose()?, rows.first().map_or(0, Vec::len));
    let lengths = rows.iter().map(Vec::len).chain(weights.iter().flatten().map(Vec::len));
    if lengths.into_iter().any(|it| it != columns) {
        return Err(Doubt::about(instance, "has rows that differ in length"));
    }
    let u = u.knots(instance, surface.u_degree()?, rows.len())?;
    let v = v.knots(instance, surface.v_degree()?, columns)?;
    net(instance, [u, v], rows.concat(), weights.map(|it| it.concat()))
}
