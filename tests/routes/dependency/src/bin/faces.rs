//! Lists the faces of a STEP file by the type of their surface.

use std::collections::BTreeMap;
use std::error::Error;

use step_aic::{AdvancedFace, CylindricalSurface, Plane};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: faces FILE.stp")?;
    let model = step_aic::read(path)?;

    let mut by_surface = BTreeMap::<_, Vec<_>>::new();
    for face in model.all::<AdvancedFace>() {
        by_surface.entry(face.face_geometry()?.entity_name()).or_default().push(face);
    }
    for (name, faces) in by_surface {
        println!("{name}: {}", faces.len());
        for face in faces {
            let surface = face.face_geometry()?;
            if let Some(plane) = surface.downcast::<Plane>() {
                let origin = plane.position()?.location()?.coordinates()?;
                println!("  #{} through {origin:?}", face.id());
            } else if let Some(cylinder) = surface.downcast::<CylindricalSurface>() {
                println!("  #{} of radius {}", face.id(), cylinder.radius()?);
            } else {
                println!("  #{}", face.id());
            }
        }
    }
    Ok(())
}
