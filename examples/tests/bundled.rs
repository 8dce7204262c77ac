//! The programs that need only `step-aic`, and the code that the cookbook quotes.

mod program;

use std::fs;

use program::{COOKBOOK, assert_the_cookbook_shows, run, scratch};
use serde_json::{Value, json};

#[test]
fn a_copy_of_the_shapes_is_valid_and_has_all_faces() {
    let (_folder, out) = scratch("copy.stp");
    assert_the_cookbook_shows(&run(
        env!("CARGO_BIN_EXE_deep_copy"),
        &["../tests/samples/washer.stp", &out],
    ));
    let copy = step_aic::read(out).unwrap();
    assert_eq!(copy.all::<step_aic::AdvancedFace>().len(), 4);
    assert_eq!(step_aic::validate(&copy).findings(), []);
}

#[test]
fn serde_gives_a_report_the_fields_of_its_json() {
    let path = "../tests/samples/washer-faulty.stp";
    let printed: Value = run(env!("CARGO_BIN_EXE_to_json"), &[path]).parse().unwrap();
    let report = step_aic::validate(&step_aic::read(path).unwrap());
    assert!(report.violations().next().is_some());
    let mut expected: Value = report.json(path).to_string().parse().unwrap();
    expected.as_object_mut().unwrap().remove("path");
    assert_eq!(printed["report"], expected);
    assert_eq!(printed["faces"][0]["type"], "advanced_face");
}

#[test]
fn serde_gives_each_kind_of_value_one_form() {
    let model = step_aic::Model::from_bytes(
        "ISO-10303-21;HEADER;ENDSEC;DATA;
         #1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));
         #2=MEASURE_WITH_UNIT(LENGTH_MEASURE(2.5),#1);
         #3=OTHER('a',(1,.T.,.U.),#9);
         ENDSEC;END-ISO-10303-21;",
    );
    let expected = json!([
        { "id": 1, "type": "length_unit+si_unit", "attributes": { "prefix": null, "name": "metre" } },
        { "id": 2, "type": "measure_with_unit", "attributes": {
            "value_component": { "type": "length_measure", "value": 2.5 },
            "unit_component": { "ref": 1 },
        } },
        { "id": 3, "type": "other", "values": ["a", [1, true, "unknown"], { "ref": 9 }] },
    ]);
    assert_eq!(json!(model.unwrap().instances().collect::<Vec<_>>()), expected);
}

#[test]
fn the_code_in_the_cookbook_is_that_of_the_programs() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let paths = fs::read_dir("src/bin").unwrap().map(|it| it.unwrap().path());
    let sources = paths.chain(["build.rs".into()]).map(|it| fs::read_to_string(it).unwrap());
    let sources = words(&sources.collect::<String>());
    let blocks: Vec<_> = COOKBOOK.split("```").filter_map(|it| it.strip_prefix("rust")).collect();
    assert!(blocks.len() >= 7);
    for block in blocks {
        assert!(sources.contains(&words(block)), "no program has{block}");
    }
}
