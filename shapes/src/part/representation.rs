//! Puts a shape into the representation that fits it, in a context with units.

use express_runtime::EditError;
use express_runtime::view::{Handle, Instance};
use step_aic::{self as aic, Model, SiPrefix, SiUnit, SiUnitName};

use super::{Part, PartError, Unit};

/// In millimetres.
const UNCERTAINTY: f64 = 1e-5;

type Item = Handle<aic::RepresentationItem<'static>>;

/// The AIC whose rules an item is made for.
enum Class {
    AdvancedBrep,
    ManifoldSurface,
    NonManifoldSurface,
    Wireframe,
    /// A solid with faces that are not advanced ones.
    None,
}

pub(super) fn of(
    model: &mut Model,
    shape: Handle<Instance<'static>>,
    part: &Part,
) -> Result<Handle<aic::ShapeRepresentation<'static>>, PartError> {
    let instance = model.get_instance(shape).ok_or(EditError::NoSuchInstance)?;
    if let Some(representation) = instance.downcast::<aic::ShapeRepresentation>() {
        return Ok(representation.handle());
    }
    let (item, class) = item(model, shape)?;
    // An assembly places a part by these axes.
    let origin = model.add(aic::CartesianPoint::new("", [0.0; 3]))?;
    let axes = model.add(aic::Axis2Placement3d::new("", origin))?;
    let (name, items, context) = (part.name.as_str(), [item, axes.upcast()], context(model, part)?);
    Ok(match class {
        Class::AdvancedBrep => {
            model.add(aic::AdvancedBrepShapeRepresentation::new(name, items, context))?.upcast()
        }
        Class::ManifoldSurface => {
            model.add(aic::ManifoldSurfaceShapeRepresentation::new(name, items, context))?.upcast()
        }
        Class::NonManifoldSurface => model
            .add(aic::NonManifoldSurfaceShapeRepresentation::new(name, items, context))?
            .upcast(),
        Class::Wireframe => model
            .add(aic::EdgeBasedWireframeShapeRepresentation::new(name, items, context))?
            .upcast(),
        Class::None => model.add(aic::ShapeRepresentation::new(name, items, context))?,
    })
}

/// Wraps a shape until it is something that a representation can hold.
fn item(model: &mut Model, shape: Handle<Instance<'static>>) -> Result<(Item, Class), PartError> {
    let instance = model.get_instance(shape).ok_or(EditError::NoSuchInstance)?;
    let not_a_shape = || PartError::NotAShape(instance.to_string());
    let own = instance.downcast::<aic::RepresentationItem>().ok_or_else(not_a_shape)?.handle();
    let wrapper: Item = if instance.is::<aic::ManifoldSolidBrep>() {
        let mut faces = instance.closure().filter(|it| it.is::<aic::Face>());
        let is_advanced = faces.all(|it| it.is::<aic::AdvancedFace>());
        return Ok((own, if is_advanced { Class::AdvancedBrep } else { Class::None }));
    } else if instance.is::<aic::ShellBasedSurfaceModel>() {
        return Ok((own, Class::ManifoldSurface));
    } else if instance.is::<aic::FaceBasedSurfaceModel>() {
        return Ok((own, Class::NonManifoldSurface));
    } else if instance.is::<aic::EdgeBasedWireframeModel>() {
        return Ok((own, Class::Wireframe));
    } else if let Some(shell) = instance.downcast::<aic::ClosedShell>().map(|it| it.handle()) {
        model.add(aic::ManifoldSolidBrep::new("", shell))?.upcast()
    } else if let Some(shell) = instance.downcast::<aic::OpenShell>().map(|it| it.handle()) {
        model.add(aic::ShellBasedSurfaceModel::new("", [shell]))?.upcast()
    } else if let Some(set) = instance.downcast::<aic::ConnectedFaceSet>().map(|it| it.handle()) {
        model.add(aic::FaceBasedSurfaceModel::new("", [set]))?.upcast()
    } else if let Some(set) = instance.downcast::<aic::ConnectedEdgeSet>().map(|it| it.handle()) {
        model.add(aic::EdgeBasedWireframeModel::new("", [set]))?.upcast()
    } else if let Some(face) = instance.downcast::<aic::Face>().map(|it| it.handle()) {
        model.add(aic::OpenShell::new("", [face]))?.upcast()
    } else if let Some(edge) = instance.downcast::<aic::Edge>().map(|it| it.handle()) {
        model.add(aic::ConnectedEdgeSet::new("", [edge]))?.upcast()
    } else {
        return Err(not_a_shape());
    };
    let wrapper = model.get_instance(wrapper).ok_or(EditError::NoSuchInstance)?.handle();
    item(model, wrapper)
}

fn context(
    model: &mut Model,
    part: &Part,
) -> Result<Handle<aic::GeometricRepresentationContext<'static>>, EditError> {
    let metre = || SiUnit::new(SiUnitName::Metre);
    let millimetre = metre().with(SiUnit::PREFIX, SiPrefix::Milli).and(aic::LengthUnit::part());
    let (length, millimetres): (Handle<aic::NamedUnit>, _) = match part.unit {
        Unit::Millimetre => (model.add(millimetre)?.upcast(), 1.0),
        Unit::Metre => (model.add(metre().and(aic::LengthUnit::part()))?.upcast(), 1e3),
        Unit::Inch => {
            let millimetre = model.add(millimetre)?.upcast::<aic::NamedUnit>();
            let size =
                model.add(aic::LengthMeasureWithUnit::new(aic::LengthMeasure(25.4), millimetre))?;
            let length = aic::DimensionalExponents::new(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
            let inch = aic::ConversionBasedUnit::new(model.add(length)?, "INCH", size);
            (model.add(inch.and(aic::LengthUnit::part()))?.upcast(), 25.4)
        }
    };
    let radian = model.add(SiUnit::new(SiUnitName::Radian).and(aic::PlaneAngleUnit::part()))?;
    let steradian =
        model.add(SiUnit::new(SiUnitName::Steradian).and(aic::SolidAngleUnit::part()))?;
    let uncertainty = aic::LengthMeasure(part.uncertainty.unwrap_or(UNCERTAINTY / millimetres));
    let uncertainty =
        aic::UncertaintyMeasureWithUnit::new(uncertainty, length, "distance_accuracy_value");
    let uncertainty = aic::GlobalUncertaintyAssignedContext::part([model.add(uncertainty)?]);
    let units = aic::GlobalUnitAssignedContext::part([length, radian.upcast(), steradian.upcast()]);
    model.add(aic::GeometricRepresentationContext::new("", "3D", 3).and(units).and(uncertainty))
}
