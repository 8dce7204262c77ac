//! The schema-level diagram: schemas, and what they take from each other.

use std::collections::HashMap;

use express_parser::model::{Import, InterfaceKind, LongForm};

use super::diagram::{Diagram, LineStyle, Node, Shape, Stroke};

/// A longer list of imports is shown as a count, and in full in the tooltip.
const LABEL_COLUMNS: usize = 26;

pub(crate) fn diagram(form: &LongForm) -> Diagram {
    let mut diagram = Diagram::default();
    let mut boxes = HashMap::new();
    for (id, schema) in form.schemas.iter() {
        let node = Node::new(Shape::Schema, schema.name.text.clone());
        let node = Node { tooltip: schema.name.remark.clone(), is_focus: id == form.root, ..node };
        boxes.insert(id, diagram.add(node));
    }
    for (id, schema) in form.schemas.iter() {
        for interface in schema.interfaces.iter().filter(|interface| interface.from != id) {
            let stroke = match interface.kind {
                InterfaceKind::Use => Stroke::Solid,
                InterfaceKind::Reference => Stroke::Dashed,
            };
            diagram.connect(
                boxes[&id],
                boxes[&interface.from],
                style(form, stroke, &interface.imports),
            );
        }
    }
    diagram
}

fn style(form: &LongForm, stroke: Stroke, imports: &[Import]) -> LineStyle {
    let name = |import: &Import| {
        let name = &form.name_of(import.target).text;
        import.alias.as_ref().map_or_else(|| name.clone(), |alias| format!("{name} > {alias}"))
    };
    let names = imports.iter().map(name).collect::<Vec<_>>().join(", ");
    if imports.len() < 2 || names.len() <= LABEL_COLUMNS {
        return LineStyle::new(stroke, names);
    }
    LineStyle { tooltip: Some(names), ..LineStyle::new(stroke, format!("{} names", imports.len())) }
}
