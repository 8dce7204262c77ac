//! Reads and edits in turn, for the benchmark: names each face after the shell that holds it.

use step_aic::{AdvancedFace, ConnectedFaceSet, RepresentationItem};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = step_aic::read(std::env::args_os().nth(1).ok_or("give a STEP file")?)?;
    let faces: Vec<_> = model.all::<AdvancedFace>().map(|face| face.handle()).collect();
    for &face in &faces {
        let users = model.get(face).ok_or("the face is gone")?.users();
        let shell = users.filter_map(|it| it.downcast::<ConnectedFaceSet>()).next();
        let (shell, shells) =
            (shell.map_or(0, |it| it.id()), model.all::<ConnectedFaceSet>().count());
        model.set(face, RepresentationItem::NAME, format!("in #{shell}, one of {shells}"))?;
    }
    println!("{} faces renamed", faces.len());
    Ok(())
}
