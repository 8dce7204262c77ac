//! Curves.

use std::sync::Arc;

use step_aic as aic;

use super::point::{cartesian, direction, placement, transformation, vector};
use super::{Reader, modest, positive, spline, too_deep};
use crate::doubt::{Doubt, Result};
use crate::geometry::{Curve, CurveShape};

/// The most joints of a composite curve. Composites of composites could double them at each level.
const JOINTS: usize = 1 << 18;

impl<'m> Reader<'m, '_> {
    pub(super) fn new_curve(&mut self, curve: aic::Curve<'m>) -> Result<Arc<Curve>> {
        let instance = curve.instance();
        let shape = if let Some(line) = curve.downcast::<aic::Line>() {
            CurveShape::Line { origin: cartesian(line.pnt()?)?, step: vector(line.dir()?)? }
        } else if let Some(conic) = curve.downcast::<aic::Conic>() {
            self.conic(conic)?
        } else if let Some(curve) = curve.downcast::<aic::BSplineCurve>() {
            CurveShape::Spline(spline::curve(curve)?)
        } else if let Some(curve) = curve.downcast::<aic::SurfaceCurve>() {
            return self.curve(curve.curve_3d()?);
        } else if let Some(curve) = curve.downcast::<aic::Polyline>() {
            CurveShape::Polyline(spline::polyline(curve)?)
        } else if let Some(curve) = curve.downcast::<aic::Pcurve>() {
            let surface = self.surface(curve.basis_surface()?)?;
            CurveShape::OnSurface(self.path(curve.reference_to_curve()?)?, surface)
        } else if let Some(curve) = curve.downcast::<aic::OffsetCurve3d>() {
            CurveShape::Offset {
                basis: self.curve(curve.basis_curve()?)?,
                distance: modest(instance, *curve.distance()?)?,
                reference: direction(curve.ref_direction()?)?,
            }
        } else if let Some(curve) = curve.downcast::<aic::CurveReplica>() {
            let frame = transformation(curve.transformation()?)?;
            CurveShape::Replica(self.curve(curve.parent_curve()?)?, Box::new(frame))
        } else if let Some(curve) = curve.downcast::<aic::CompositeCurve>() {
            self.composite(curve)?
        } else {
            return Err(Doubt::unknown(instance, "geometry"));
        };
        Ok(Arc::new(Curve::new(shape, self.context.slack())))
    }

    /// The curve of a pcurve, in the parameters of its surface.
    pub(super) fn path(
        &mut self,
        holder: aic::DefinitionalRepresentation<'m>,
    ) -> Result<Arc<Curve>> {
        match holder.items()?.first() {
            Some(item) => match item.downcast() {
                Some(curve) => self.curve(curve),
                None => Err(Doubt::unknown(item.instance(), "curve")),
            },
            None => Err(Doubt::unknown(holder.instance(), "curve")),
        }
    }

    fn conic(&self, conic: aic::Conic) -> Result<CurveShape> {
        let instance = conic.instance();
        let frame = placement(match conic.position()? {
            aic::Axis2Placement::Axis2Placement2d(it) => it.upcast(),
            aic::Axis2Placement::Axis2Placement3d(it) => it.upcast(),
        })?;
        let radius = |it: aic::PositiveLengthMeasure| positive(instance, "radius", *it);
        let radians = self.context.radians.unwrap_or(1.0);
        Ok(if let Some(circle) = conic.downcast::<aic::Circle>() {
            CurveShape::Ellipse { frame, radii: [radius(circle.radius()?)?; 2], radians }
        } else if let Some(ellipse) = conic.downcast::<aic::Ellipse>() {
            let radii = [radius(ellipse.semi_axis_1()?)?, radius(ellipse.semi_axis_2()?)?];
            CurveShape::Ellipse { frame, radii, radians }
        } else if let Some(hyperbola) = conic.downcast::<aic::Hyperbola>() {
            let radii = [radius(hyperbola.semi_axis()?)?, radius(hyperbola.semi_imag_axis()?)?];
            CurveShape::Hyperbola { frame, radii }
        } else if let Some(parabola) = conic.downcast::<aic::Parabola>() {
            let focus = *parabola.focal_dist()?;
            positive(instance, "focal distance", focus.abs())?;
            CurveShape::Parabola { frame, focus }
        } else {
            return Err(Doubt::unknown(instance, "geometry"));
        })
    }

    fn composite(&mut self, curve: aic::CompositeCurve<'m>) -> Result<CurveShape> {
        let (mut segments, mut starts, mut end, mut joints) = (Vec::new(), Vec::new(), 0.0, 0);
        for segment in curve.segments()? {
            let parent = self.curve(segment.parent_curve()?)?;
            if !parent.axis.range.is_bounded() {
                return Err(Doubt::about(segment.instance(), "has a curve without end"));
            }
            joints += parent.axis.joints.len() + 1;
            if joints > JOINTS {
                return Err(too_deep(curve.instance()));
            }
            starts.push(end);
            end += parent.axis.range.width();
            segments.push((parent, segment.same_sense()?));
        }
        match segments.is_empty() {
            true => Err(Doubt::unknown(curve.instance(), "segment")),
            false => Ok(CurveShape::Composite(segments, starts)),
        }
    }
}
