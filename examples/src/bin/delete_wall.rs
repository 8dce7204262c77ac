//! Deletes a wall from an IFC4 file, with its geometry, its properties and its relations.

use express_examples::ifc4::*;
use express_examples::{Result, arguments};

fn main() -> Result {
    let [input, name, output] = arguments(["IN.ifc", "NAME", "OUT.ifc"])?;
    let mut model = read(input)?;
    let wall = model.all::<IfcWall>().find(|wall| wall.name() == Ok(Some(IfcLabel(&name))));
    let removed = model.remove_deep(wall.ok_or("no wall has that name")?.handle())?;
    println!("removed {} instances", removed.len());
    println!("{}", validate(&model).summary());
    Ok(model.write_path(output)?)
}
