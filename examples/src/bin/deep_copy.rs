//! Copies the shapes of a STEP file into a new one, and leaves all else behind.

use express_examples::{Result, arguments};
use step_aic::*;

fn main() -> Result {
    let [input, output] = arguments(["IN.stp", "OUT.stp"])?;
    let (source, mut target) = (read(&input)?, Model::new());
    let copies = target.copy_all(source.all::<ShapeRepresentation>())?;
    target.header_mut().set_name(&output).set_originating_system("deep_copy");
    if let Some(schema) = source.header().schemas().next() {
        target.header_mut().set_schema(schema);
    }
    println!("shapes: {}, instances: {}", copies.len(), target.len());
    Ok(target.write_path(output)?)
}
