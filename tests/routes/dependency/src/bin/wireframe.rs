//! Builds the wireframe of a triangle from nothing, validates it and writes it.

use std::error::Error;

use step_aic::*;

const CORNERS: [[f64; 3]; 3] = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [0.0, 30.0, 0.0]];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: wireframe OUT.stp")?;
    let mut model = Model::new();

    let (mut points, mut vertices, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for corner in CORNERS {
        let point = model.add(CartesianPoint::new("", corner))?;
        points.push(point);
        vertices.push(model.add(VertexPoint::new("", point))?);
    }
    for (from, to) in [(0, 1), (1, 2), (2, 0)] {
        let ratios = [0, 1, 2].map(|axis| CORNERS[to][axis] - CORNERS[from][axis]);
        let direction = model.add(Direction::new("", ratios))?;
        let vector = model.add(Vector::new("", direction, 1.0))?;
        let line = model.add(Line::new("", points[from], vector))?;
        edges.push(model.add(EdgeCurve::new("", vertices[from], vertices[to], line, true))?);
    }
    let outline = model.add(ConnectedEdgeSet::new("outline", edges))?;
    let wireframe = model.add(EdgeBasedWireframeModel::new("", [outline]))?;

    let metre = SiUnit::new(SiUnitName::Metre);
    let millimetre =
        model.add(metre.with(SiUnit::PREFIX, SiPrefix::Milli).and(LengthUnit::part()))?;
    let units = GlobalUnitAssignedContext::part([millimetre.upcast::<NamedUnit>()]);
    let context = model.add(GeometricRepresentationContext::new("", "3D", 3).and(units))?;
    model.add(EdgeBasedWireframeShapeRepresentation::new("triangle", [wireframe], context))?;

    if let Some(finding) = validate(&model).violations().next() {
        return Err(finding.to_string().into());
    }
    model.write_path(path)?;
    println!("wrote {} instances", model.len());
    Ok(())
}
