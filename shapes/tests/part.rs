//! A shape becomes a part.

use step_aic::runtime::view::Handle;
use step_aic::*;
use step_shapes::{Part, PartError, informal};

/// A model with just one item of a file, and what that needs.
fn shape(name: &str, id: u64) -> (Model, Handle<runtime::view::Instance<'static>>) {
    let whole = read(format!("{}/tests/cases/{name}.stp", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut model = Model::new();
    let item = whole.by_id::<RepresentationItem>(id).unwrap();
    let copy = model.copy(item).unwrap();
    let handle = model.get_instance(copy).unwrap().handle();
    (model, handle)
}

fn written(model: &Model) -> String {
    String::from_utf8(model.to_bytes().unwrap()).unwrap()
}

#[test]
fn each_kind_of_shape_gets_the_representation_whose_rules_it_meets() {
    for (name, id, expected) in [
        ("cone-with-apex", 33, "advanced_brep_shape_representation"),
        ("cone-with-apex", 34, "advanced_brep_shape_representation"),
        ("cone-with-apex", 32, "manifold_surface_shape_representation"),
        ("cone-with-apex", 10, "edge_based_wireframe_shape_representation"),
        ("outer-bound-with-hole", 54, "non_manifold_surface_shape_representation"),
    ] {
        let (mut model, shape) = shape(name, id);
        let representation = Part::new("sample").add(&mut model, shape).unwrap();
        assert_eq!(model.get(representation).unwrap().entity_name(), expected);
        let report = validate(&Model::from_bytes(written(&model)).unwrap());
        assert!(report.is_valid(), "{report}");
    }
}

#[test]
fn the_product_leads_to_the_shape_and_the_header_names_both() {
    let (mut model, shape) = shape("outer-bound-with-hole", 53);
    let representation = Part::new("plate").owner("Works").add(&mut model, shape).unwrap();
    let link = model.get(representation).unwrap().users().next().unwrap();
    assert!(link.closure().any(|it| it.entity_name() == "product"));
    let text = written(&model);
    for part in ["FILE_NAME('plate',", "'AUTOMOTIVE_DESIGN {", "ORGANIZATION($,'Works',$)"] {
        assert!(text.contains(part), "{text}");
    }

    // A second part of the same shape keeps the representation and the name of the file.
    assert_eq!(Part::new("twin").add(&mut model, representation).unwrap(), representation);
    assert!(written(&model).contains("FILE_NAME('plate',"));
}

#[test]
fn the_unit_and_the_uncertainty_are_those_of_the_context() {
    use step_shapes::Unit;
    for (unit, expected) in
        [(Unit::Millimetre, "0.002 mm"), (Unit::Metre, "0.002 m"), (Unit::Inch, "0.002 in")]
    {
        let (mut model, shape) = shape("cube-lifted-plane", 150);
        Part::new("lid").unit(unit).uncertainty(2e-6).add(&mut model, shape).unwrap();
        assert!(validate(&model).is_valid());
        let message = &informal::check(&model)[0].message;
        assert!(message.ends_with(expected), "{message}");
    }
}

#[test]
fn what_is_refused_changes_nothing() {
    let (mut model, shape) = shape("cone-with-apex", 33);
    let point = model.add(CartesianPoint::new("", [0.0; 3])).unwrap();
    let before = written(&model);
    let error = Part::new("dot").add(&mut model, point).unwrap_err().to_string();
    assert!(error.contains("cartesian_point is no shape"), "{error}");
    let error = Part::new("cone").uncertainty(0.0).add(&mut model, shape);
    assert!(matches!(error, Err(PartError::BadUncertainty(_))));
    assert!(matches!(Part::new("cone").add(&mut Model::new(), shape), Err(PartError::Edit(_))));
    assert_eq!(written(&model), before);
}
