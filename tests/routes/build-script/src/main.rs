//! Uses two schemas that the build script compiled.

mod library {
    express_runtime::include_schema!("library");
}

mod bicycles {
    express_runtime::include_schema!("bicycles");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut shelf = library::Model::new();
    shelf.add(library::Book::new("Blank", 0))?;
    for finding in library::validate(&shelf).violations() {
        println!("{finding}");
    }

    let mut shed = bicycles::Model::new();
    let front = shed.add(bicycles::Wheel::new(1.3))?;
    let rear = shed.add(bicycles::Wheel::new(0.4))?;
    shed.add(bicycles::Bicycle::new([front, rear]))?;
    for bicycle in shed.all::<bicycles::Bicycle>() {
        println!("{bicycle:?}");
    }
    println!("{:?}", shed.schema().entities());
    Ok(())
}
