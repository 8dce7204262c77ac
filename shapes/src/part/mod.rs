//! Makes a shape a part: CAD systems look for products, and find nothing in a file without one.

mod product;
mod representation;

use std::fmt;

use express_runtime::EditError;
use express_runtime::view::Handle;
use step_aic::{Model, ShapeRepresentation};

const SCHEMA: &str = "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }";

/// A named part of AP214, the protocol that CAD systems most often read.
///
/// ```
/// use step_aic::*;
/// use step_shapes::Part;
///
/// // A disc of radius 10.
/// let mut model = Model::new();
/// let centre = model.add(CartesianPoint::new("", [0.0, 0.0, 0.0]))?;
/// let axes = model.add(Axis2Placement3d::new("", centre))?;
/// let (circle, plane) = (model.add(Circle::new("", axes, 10.0))?, model.add(Plane::new("", axes))?);
/// let start = model.add(CartesianPoint::new("", [10.0, 0.0, 0.0]))?;
/// let vertex = model.add(VertexPoint::new("", start))?;
/// let edge = model.add(EdgeCurve::new("", vertex, vertex, circle, true))?;
/// let edge = model.add(OrientedEdge::new("", edge, true))?;
/// let rim = model.add(EdgeLoop::new("", [edge]))?;
/// let bound = model.add(FaceOuterBound::new("", rim, true))?;
/// let disc = model.add(AdvancedFace::new("", [bound], plane, true))?;
///
/// Part::new("disc").add(&mut model, disc)?;
///
/// let text = String::from_utf8(model.to_bytes()?)?; // or write_path
/// assert!(text.contains("PRODUCT('disc','disc',"));
/// assert!(validate(&model).is_valid());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Part {
    name: String,
    owner: String,
    unit: Unit,
    uncertainty: Option<f64>,
}

/// The unit of the coordinates of a [`Part`]. Its angles are in radians.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// The default.
    #[default]
    Millimetre,
    /// 1,000 mm.
    Metre,
    /// 25.4 mm.
    Inch,
}

/// Why a [`Part`] was not added. The model is as it was, unless it is full.
#[derive(Debug)]
#[non_exhaustive]
pub enum PartError {
    /// The instance, which this names, is of no entity that a part can be made of.
    NotAShape(String),
    /// The uncertainty is not a positive number.
    BadUncertainty(f64),
    /// The shape is not in the model, or the model can take no more instances.
    Edit(EditError),
}

impl Part {
    /// A part in millimetres.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), owner: String::new(), unit: Unit::default(), uncertainty: None }
    }

    /// The unit that the coordinates are in. They are not converted.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// The distance, in that unit, within which two points are one. By default it is 0.00001 mm.
    pub fn uncertainty(self, uncertainty: f64) -> Self {
        Self { uncertainty: Some(uncertainty), ..self }
    }

    /// The organization that gave the part its name. AP214 demands one; by default it is blank.
    pub fn owner(self, organization: impl Into<String>) -> Self {
        Self { owner: organization.into(), ..self }
    }

    /// Adds the part to `model`, and makes the header name AP214, and the part if it has no name.
    ///
    /// `shape` is a solid, a surface or wireframe model, a shell, a set of faces or of edges, a
    /// face or an edge. It is put into a representation of the kind that fits it, which is
    /// returned. It may also be a shape representation, which keeps its own units.
    ///
    /// The instances of the product are foreign to the model, since no AIC has their entities.
    /// They call the protocol `automotive_design`, as CAD systems do. The published listing of
    /// AP214 has a global rule that wants `AUTOMOTIVE_DESIGN_LF`, and reports that.
    pub fn add<T>(
        &self,
        model: &mut Model,
        shape: Handle<T>,
    ) -> Result<Handle<ShapeRepresentation<'static>>, PartError> {
        if let Some(bad) = self.uncertainty.filter(|it| !(it.is_finite() && *it > 0.0)) {
            return Err(PartError::BadUncertainty(bad));
        }
        let shape = model.get_instance(shape).ok_or(EditError::NoSuchInstance)?.handle();
        let representation = representation::of(model, shape, self)?;
        product::add(model, representation, self)?;

        let header = model.population_mut().header_mut();
        let name = header.entity("FILE_NAME").and_then(|it| it.values().first());
        if name.is_none_or(|it| *it == "".into()) {
            header.set_name(&self.name);
        }
        header.set_schema(SCHEMA);
        Ok(representation)
    }
}

impl From<EditError> for PartError {
    fn from(error: EditError) -> Self {
        Self::Edit(error)
    }
}

impl fmt::Display for PartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAShape(instance) => write!(
                f,
                "{instance} is no shape: give a solid, a surface or wireframe model, a shell, a \
                 face, an edge or a shape representation"
            ),
            Self::BadUncertainty(bad) => {
                write!(f, "the uncertainty must be positive, and is {bad}")
            }
            Self::Edit(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for PartError {}
