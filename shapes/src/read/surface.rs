//! Surfaces.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use step_aic as aic;

use super::point::{placement, transformation, vector};
use super::{Reader, modest, positive, spline};
use crate::doubt::{Doubt, Result};
use crate::geometry::{Interval, Surface, SurfaceShape};

impl<'m> Reader<'m, '_> {
    pub(super) fn new_surface(&mut self, surface: aic::Surface<'m>) -> Result<Arc<Surface>> {
        let instance = surface.instance();
        let shape = if let Some(surface) = surface.downcast::<aic::ElementarySurface>() {
            self.elementary(surface)?
        } else if let Some(surface) = surface.downcast::<aic::BSplineSurface>() {
            SurfaceShape::Spline(spline::surface(surface)?)
        } else if let Some(surface) = surface.downcast::<aic::SurfaceOfLinearExtrusion>() {
            let step = vector(surface.extrusion_axis()?)?;
            SurfaceShape::Extrusion(self.curve(surface.swept_curve()?)?, step)
        } else if let Some(surface) = surface.downcast::<aic::SurfaceOfRevolution>() {
            let frame = placement(surface.axis_position()?.upcast())?;
            SurfaceShape::Revolution(self.curve(surface.swept_curve()?)?, frame)
        } else if let Some(surface) = surface.downcast::<aic::OffsetSurface>() {
            let distance = modest(instance, *surface.distance()?)?;
            SurfaceShape::Offset(self.surface(surface.basis_surface()?)?, distance)
        } else if let Some(surface) = surface.downcast::<aic::SurfaceReplica>() {
            let frame = transformation(surface.transformation()?.upcast())?;
            SurfaceShape::Replica(self.surface(surface.parent_surface()?)?, frame)
        } else {
            return Err(Doubt::unknown(instance, "geometry"));
        };
        Ok(Arc::new(Surface::new(shape, self.context.radians.unwrap_or(1.0), self.context.slack())))
    }

    fn elementary(&self, surface: aic::ElementarySurface) -> Result<SurfaceShape> {
        let (instance, frame) = (surface.instance(), placement(surface.position()?.upcast())?);
        let radius = |it: aic::PositiveLengthMeasure| positive(instance, "radius", *it);
        Ok(if surface.is::<aic::Plane>() {
            SurfaceShape::Plane(frame)
        } else if let Some(cylinder) = surface.downcast::<aic::CylindricalSurface>() {
            SurfaceShape::Cone { frame, radius: radius(cylinder.radius()?)?, flare: 0.0 }
        } else if let Some(cone) = surface.downcast::<aic::ConicalSurface>() {
            let unknown = || Doubt::about(instance, "has its angle in a unit that cannot be read");
            let angle = *cone.semi_angle()? * self.context.radians.ok_or_else(unknown)?;
            if angle.abs() >= FRAC_PI_2 {
                return Err(Doubt::about(instance, "has a semi-angle of 90 degrees or more"));
            }
            let radius = modest(instance, *cone.radius()?)?;
            SurfaceShape::Cone { frame, radius, flare: angle.tan() }
        } else if let Some(sphere) = surface.downcast::<aic::SphericalSurface>() {
            SurfaceShape::Sphere { frame, radius: radius(sphere.radius()?)? }
        } else if let Some(torus) = surface.downcast::<aic::ToroidalSurface>() {
            let (major, minor) = (radius(torus.major_radius()?)?, radius(torus.minor_radius()?)?);
            // Where the small circle meets the axis.
            let angle = (-major / minor).max(-1.0).acos();
            let arc = match torus.downcast::<aic::DegenerateToroidalSurface>() {
                Some(torus) if torus.select_outer()? => Some(Interval::between(-angle, angle)),
                Some(_) => Some(Interval::between(angle, TAU - angle)),
                None => None,
            };
            SurfaceShape::Torus { frame, major, minor, arc }
        } else {
            return Err(Doubt::unknown(instance, "geometry"));
        })
    }
}
