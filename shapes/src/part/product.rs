//! The records by which AP214 gets from a product to its shape.

use express_runtime::view::Handle;
use express_runtime::{EditError, Value};
use step_aic::{Model, ShapeRepresentation};

use super::Part;

pub(super) fn add(
    model: &mut Model,
    shape: Handle<ShapeRepresentation<'static>>,
    part: &Part,
) -> Result<(), EditError> {
    let shape = model.get(shape).and_then(|it| it.index()).ok_or(EditError::NoSuchInstance)?;
    let population = model.population_mut();
    let mut add = |keyword, values: &[Value]| {
        population.create_record(&[(keyword, values)]).map(Value::Instance)
    };
    let (name, text) = (|| Value::from(part.name.as_str()), |it: &str| Value::from(it));
    let one = |it: &Value| Value::List(vec![it.clone()]);

    let purpose = text("core data for automotive mechanical design processes");
    let application = add("APPLICATION_CONTEXT", &[purpose])?;
    let [status, schema] = ["international standard", "automotive_design"].map(text);
    let protocol = [status, schema, Value::Integer(2000), application.clone()];
    add("APPLICATION_PROTOCOL_DEFINITION", &protocol)?;

    let context = add("PRODUCT_CONTEXT", &[text(""), application.clone(), text("mechanical")])?;
    let product = add("PRODUCT", &[name(), name(), text(""), one(&context)])?;
    add("PRODUCT_RELATED_PRODUCT_CATEGORY", &[text("part"), Value::Absent, one(&product)])?;
    let owner = add("ORGANIZATION", &[Value::Absent, text(&part.owner), Value::Absent])?;
    let role = add("ORGANIZATION_ROLE", &[text("id owner")])?;
    add("APPLIED_ORGANIZATION_ASSIGNMENT", &[owner, role, one(&product)])?;

    let version = add("PRODUCT_DEFINITION_FORMATION", &[text(""), text(""), product])?;
    let stage = [text("part definition"), application, text("design")];
    let stage = add("PRODUCT_DEFINITION_CONTEXT", &stage)?;
    let definition = add("PRODUCT_DEFINITION", &[text("design"), text(""), version, stage])?;
    let property = add("PRODUCT_DEFINITION_SHAPE", &[text(""), text(""), definition])?;
    add("SHAPE_DEFINITION_REPRESENTATION", &[property, Value::Instance(shape)]).map(drop)
}
