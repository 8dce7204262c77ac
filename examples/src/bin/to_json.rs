//! Prints the faces of a STEP file, and what is wrong with the file, as JSON.

use express_examples::{Result, arguments};
use serde_json::json;
use step_aic::*;

fn main() -> Result {
    let [path] = arguments(["FILE.stp"])?;
    let model = read(path)?;
    let faces: Vec<AdvancedFace> = model.all().collect();
    println!("{}", json!({ "faces": faces, "report": validate(&model) }));
    Ok(())
}
