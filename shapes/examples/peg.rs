//! Builds a solid cylinder from nothing, checks it, and writes it as a part that CAD systems open.
//!
//! `cargo run -p step-shapes --example peg -- peg.stp`

use std::error::Error;

use step_aic::runtime::view::Handle;
use step_aic::*;
use step_shapes::{Part, informal};

const RADIUS: f64 = 5.0;
const HEIGHT: f64 = 20.0;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).ok_or("usage: peg OUT.stp")?;
    let mut model = Model::new();

    let (foot, lower) = rim(&mut model, 0.0)?;
    let (head, upper) = rim(&mut model, HEIGHT)?;

    // Seen from outside, a bound runs anticlockwise around its face.
    let cylinder = model.add(CylindricalSurface::new("", foot, RADIUS))?;
    let (below, above) = (circuit(&mut model, lower)?, circuit(&mut model, upper)?);
    let bounds =
        [model.add(FaceBound::new("", below, true))?, model.add(FaceBound::new("", above, false))?];
    let mut faces = vec![model.add(AdvancedFace::new("wall", bounds, cylinder, true))?];
    for (name, axes, edge, faces_up) in [("bottom", foot, lower, false), ("top", head, upper, true)]
    {
        let (plane, circuit) = (model.add(Plane::new("", axes))?, circuit(&mut model, edge)?);
        let bound = model.add(FaceOuterBound::new("", circuit, faces_up))?;
        faces.push(model.add(AdvancedFace::new(name, [bound], plane, faces_up))?);
    }
    let shell = model.add(ClosedShell::new("", faces))?;

    Part::new("peg").add(&mut model, shell)?;

    let mut report = validate(&model);
    report.extend(informal::check(&model));
    if let Some(finding) = report.violations().next() {
        return Err(finding.to_string().into());
    }
    model.write_path(path)?;
    println!("wrote {} instances", model.len());
    Ok(())
}

/// Axes at a height, and the circular edge around them.
fn rim(
    model: &mut Model,
    z: f64,
) -> Result<(Handle<Axis2Placement3d<'static>>, Handle<EdgeCurve<'static>>)> {
    let centre = model.add(CartesianPoint::new("", [0.0, 0.0, z]))?;
    let axes = model.add(Axis2Placement3d::new("", centre))?;
    let circle = model.add(Circle::new("", axes, RADIUS))?;
    let start = model.add(CartesianPoint::new("", [RADIUS, 0.0, z]))?;
    let vertex = model.add(VertexPoint::new("", start))?;
    Ok((axes, model.add(EdgeCurve::new("", vertex, vertex, circle, true))?))
}

fn circuit(
    model: &mut Model,
    edge: Handle<EdgeCurve<'static>>,
) -> Result<Handle<EdgeLoop<'static>>> {
    let edge = model.add(OrientedEdge::new("", edge, true))?;
    Ok(model.add(EdgeLoop::new("", [edge]))?)
}
