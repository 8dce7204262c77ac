//! Prints the name of each product that an AP214 file defines.

use express_examples::products::*;
use express_examples::{Result, arguments};

fn main() -> Result {
    let [path] = arguments(["FILE.stp"])?;
    for definition in read(path)?.all::<ProductDefinition>() {
        println!("{}", definition.formation()?.of_product()?.name()?);
    }
    Ok(())
}
