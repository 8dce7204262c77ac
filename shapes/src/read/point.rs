//! Points, directions and placements.

use express_runtime::view::Instance;
use step_aic as aic;

use super::{Reader, modest, positive};
use crate::doubt::{Doubt, Result};
use crate::geometry::{Frame, Patch, Vector};

impl<'m> Reader<'m, '_> {
    pub(crate) fn vertex(&mut self, vertex: aic::Vertex<'m>) -> Result<Vector> {
        match vertex.downcast::<aic::VertexPoint>() {
            Some(vertex) => self.point(vertex.vertex_geometry()?),
            None => Err(Doubt::unknown(vertex.instance(), "point")),
        }
    }

    fn point(&mut self, point: aic::Point<'m>) -> Result<Vector> {
        if let Some(point) = point.downcast::<aic::CartesianPoint>() {
            return cartesian(point);
        }
        let instance = point.instance();
        let found = self.inside(instance, |reader| {
            if let Some(point) = point.downcast::<aic::PointOnCurve>() {
                Ok(reader.curve(point.basis_curve()?)?.point(*point.point_parameter()?))
            } else if let Some(point) = point.downcast::<aic::PointOnSurface>() {
                let at = [*point.point_parameter_u()?, *point.point_parameter_v()?];
                Ok(reader.surface(point.basis_surface()?)?.jet(at).point)
            } else if let Some(point) = point.downcast::<aic::PointReplica>() {
                Ok(transformation(point.transformation()?)?
                    .point(reader.point(point.parent_pt()?)?))
            } else if let Some(point) = point.downcast::<aic::EvaluatedDegeneratePcurve>() {
                cartesian(point.equivalent_point()?)
            } else if let Some(point) = point.downcast::<aic::DegeneratePcurve>() {
                let Vector([u, v, _]) = reader.path(point.reference_to_curve()?)?.point(0.0);
                Ok(reader.surface(point.basis_surface()?)?.jet([u, v]).point)
            } else {
                Err(Doubt::unknown(instance, "coordinates"))
            }
        })?;
        padded(instance, found.0)
    }
}

fn padded(instance: Instance, components: impl IntoIterator<Item = f64>) -> Result<Vector> {
    let mut vector = Vector::ZERO;
    for (place, component) in vector.0.iter_mut().zip(components) {
        *place = modest(instance, component)?;
    }
    Ok(vector)
}

pub(super) fn cartesian(point: aic::CartesianPoint) -> Result<Vector> {
    padded(point.instance(), point.coordinates()?.into_iter().map(|it| *it))
}

pub(super) fn direction(direction: aic::Direction) -> Result<Vector> {
    let ratios = padded(direction.instance(), direction.direction_ratios()?)?;
    ratios.unit().ok_or_else(|| Doubt::about(direction.instance(), "points nowhere"))
}

fn optional(given: Option<aic::Direction>) -> Result<Option<Vector>> {
    given.map(direction).transpose()
}

pub(super) fn vector(vector: aic::Vector) -> Result<Vector> {
    let magnitude = positive(vector.instance(), "magnitude", *vector.magnitude()?)?;
    Ok(direction(vector.orientation()?)? * magnitude)
}

// The schema derives these axes too, but at the price of building an instance for each.
pub(super) fn placement(placement: aic::Placement) -> Result<Frame> {
    let (z, x) = if let Some(placement) = placement.downcast::<aic::Axis2Placement3d>() {
        (placement.axis()?, placement.ref_direction()?)
    } else if let Some(placement) = placement.downcast::<aic::Axis2Placement2d>() {
        (None, placement.ref_direction()?)
    } else if let Some(placement) = placement.downcast::<aic::Axis1Placement>() {
        (placement.axis()?, None)
    } else {
        return Err(Doubt::unknown(placement.instance(), "axes"));
    };
    let origin = cartesian(placement.location()?)?;
    Ok(Frame::around(origin, optional(z)?.unwrap_or(Vector::Z), optional(x)?))
}

pub(super) fn transformation(operator: aic::CartesianTransformationOperator) -> Result<Frame> {
    let Some(operator) = operator.downcast::<aic::CartesianTransformationOperator3d>() else {
        return Err(Doubt::unknown(operator.instance(), "axes"));
    };
    let z = optional(operator.axis3()?)?.unwrap_or(Vector::Z);
    let origin = cartesian(operator.local_origin()?)?;
    let [x, y, z] = Frame::around(origin, z, optional(operator.axis1()?)?).axes;
    let is_mirror = optional(operator.axis2()?)?.unwrap_or(Vector::Y).dot(y) < 0.0;
    let scale = positive(operator.instance(), "scale", operator.scale()?.unwrap_or(1.0))?;
    Ok(Frame { origin, axes: [x, if is_mirror { y * -1.0 } else { y }, z].map(|it| it * scale) })
}
