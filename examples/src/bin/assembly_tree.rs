//! Prints the assembly tree of an AP214 file, with where each part stands in its parent.

use express_examples::ap214::{NextAssemblyUsageOccurrence as Usage, *};
use express_examples::{Result, arguments};

fn main() -> Result {
    let [path] = arguments(["FILE.stp"])?;
    for definition in read(path)?.all::<ProductDefinition>() {
        if definition.users_by(Usage::RELATED_PRODUCT_DEFINITION).next().is_none() {
            println!("{}", name(definition)?);
            print_children(&[definition])?;
        }
    }
    Ok(())
}

/// `path` leads from a root to the parent.
fn print_children(path: &[ProductDefinition]) -> Result {
    let parent = path[path.len() - 1];
    for usage in parent.users_by(Usage::RELATING_PRODUCT_DEFINITION) {
        let child = usage.related_product_definition()?;
        if path.contains(&child) {
            return Err(format!("{child} is a part of itself").into());
        }
        let at = position(usage)?.map_or(String::new(), |at| format!(" at {at:.2?}"));
        println!("{}{}{at}", "  ".repeat(path.len()), name(child)?);
        print_children(&[path, &[child]].concat())?;
    }
    Ok(())
}

fn name(definition: ProductDefinition<'_>) -> Result<Label<'_>> {
    Ok(definition.formation()?.of_product()?.name()?)
}

fn position(usage: Usage) -> Result<Option<Vec<LengthMeasure>>> {
    let shapes = usage.users_of::<ProductDefinitionShape>();
    for link in shapes.flat_map(|it| it.users_of::<ContextDependentShapeRepresentation>()) {
        let relation = link.representation_relation()?;
        if let Some(moved) = relation.downcast::<RepresentationRelationshipWithTransformation>()
            && let Transformation::ItemDefinedTransformation(by) =
                moved.transformation_operator()?
            && let Some(target) = by.transform_item_2()?.downcast::<Axis2Placement3d>()
        {
            return Ok(Some(target.location()?.coordinates()?));
        }
    }
    Ok(None)
}
