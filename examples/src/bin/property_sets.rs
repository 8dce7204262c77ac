//! Lists the properties of each wall of an IFC4 file, and adds one to each property set.

use std::collections::BTreeSet;

use express_examples::ifc4::*;
use express_examples::{Result, arguments};

fn main() -> Result {
    let [input, output] = arguments(["IN.ifc", "OUT.ifc"])?;
    let mut model = read(input)?;
    let mut sets = BTreeSet::new();
    for wall in model.all::<IfcWall>() {
        println!("{}", wall.name()?.unwrap_or_default());
        for relation in wall.is_defined_by()? {
            let definition = relation.relating_property_definition()?;
            let Some(set) = definition.downcast::<IfcPropertySet>() else { continue };
            for property in set.has_properties()? {
                if let Some(single) = property.downcast::<IfcPropertySingleValue>()
                    && let Some(value) = single.nominal_value()?
                {
                    println!("  {}.{} = {value}", set.name()?.unwrap_or_default(), single.name()?);
                }
            }
            sets.insert(set.handle());
        }
    }
    for set in sets {
        let checked = IfcPropertySingleValue::new("Checked")
            .with(IfcPropertySingleValue::NOMINAL_VALUE, IfcBoolean(true));
        let checked = model.add(checked)?;
        model.push(set, IfcPropertySet::HAS_PROPERTIES, checked)?;
    }
    Ok(model.write_path(output)?)
}
