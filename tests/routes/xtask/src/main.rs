//! Uses a schema that `cargo xtask gen` compiled for the build script.

mod garden {
    express_runtime::include_schema!("garden");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = garden::Model::new();
    model.add(garden::Bed::new(2.0, 3.5))?;
    for bed in model.all::<garden::Bed>() {
        println!("area {}", bed.area()?);
    }
    Ok(())
}
