//! Shells, and what a finding says.

use step_aic::Model;
use step_shapes::informal::{self, Checker, Rule};

use crate::cases::{read, text};
use crate::sketch::{Sketch, labels, list};

fn faceted(triangles: &[[usize; 3]]) -> Vec<String> {
    let corners = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
    let mut sketch = Sketch::default();
    let faces = list(triangles.iter().map(|triangle| {
        let points = sketch.points(&triangle.map(|it| corners[it]));
        let polygon = sketch.add(format!("POLY_LOOP('',{points})"));
        let bound = sketch.add(format!("FACE_OUTER_BOUND('',{polygon},.T.)"));
        sketch.add(format!("FACE('',({bound}))"))
    }));
    let shell = sketch.add(format!("CLOSED_SHELL('',{faces})"));
    labels(&sketch.check(&shell))
}

#[test]
fn polygons_are_joined_where_their_corners_are() {
    let [a, b, c, d] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    assert_eq!(faceted(&[a, b, c, d]), [""; 0]);
    assert_eq!(faceted(&[a, b, c]), ["closed_shell.watertight"]);
    assert_eq!(faceted(&[a, b, c, [0, 2, 3]]), ["closed_shell.orientation"]);
    assert_eq!(faceted(&[a, b, c, d, d]), ["closed_shell.manifold"]);
}

#[test]
fn a_shell_that_is_wrapped_is_named_once() {
    let wrapped = "#900=ORIENTED_CLOSED_SHELL('',*,#139,.F.);\nENDSEC;\nEND-";
    let model = Model::from_bytes(text("cube-open-top").replace("ENDSEC;\nEND-", wrapped)).unwrap();
    assert!(model.instance(900).is_some());
    assert_eq!(labels(&informal::check(&model)), ["closed_shell.watertight"]);
}

#[test]
fn a_finding_has_a_witness_and_a_trail_of_references() {
    let model = read("cubic-loop");
    let [finding] = &informal::check(&model)[..] else { panic!() };
    assert_eq!(finding.kind.name(), "informal");
    assert!(
        finding.message.starts_with("curve #7 passes through (0, 8.57143, 0) twice"),
        "{finding}"
    );
    let ids: Vec<_> =
        finding.instance.into_iter().chain(finding.trail.iter().map(|it| it.id)).collect();
    assert_eq!((ids.len(), ids[ids.len() - 1]), (9, 7));
    for pair in ids.windows(2) {
        assert!(model.instance(pair[1]).unwrap().users().any(|it| it.id() == pair[0]), "{ids:?}");
    }
}

#[test]
fn a_rule_can_be_skipped() {
    let checker = Checker::new().skip(Rule::Ip3);
    assert_eq!(labels(&checker.check(&read("offset-trough"))), ["ip4"]);
}

#[test]
fn the_findings_do_not_depend_on_the_threads() {
    let mut sketch = Sketch::default();
    let line = sketch.line(&[0., 0., 0.], &[1., 0., 0.]);
    let edges = list(
        (0..600).map(|it| sketch.edge_between([0., f64::from(it % 3), 0.], [1., 0., 0.], &line)),
    );
    let set = sketch.add(format!("CONNECTED_EDGE_SET('',{edges})"));
    let model = sketch.model("SHAPE_REPRESENTATION", &set);
    let findings = Checker::new().jobs(1).check(&model);
    assert_eq!(findings.len(), 401);
    assert_eq!(Checker::new().jobs(4).check(&model), findings);
}

#[test]
fn lengths_are_in_the_unit_of_the_context_and_the_tolerance_in_millimetres() {
    let in_metres =
        text("cube-lifted-plane").replace("SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT($,.METRE.)");
    let model = Model::from_bytes(in_metres).unwrap();
    assert!(informal::check(&model)[0].message.contains(" is 0.05 m from "));
    assert_eq!(Checker::new().tolerance(49.0).check(&model).len(), 1);
    assert_eq!(Checker::new().tolerance(51.0).check(&model), []);
}

#[test]
fn a_foreign_representation_gives_its_context_too() {
    let foreign = text("cone-with-apex").replace("ADVANCED_BREP_SHAPE", "SOME_OTHER");
    assert_eq!(informal::check(&Model::from_bytes(foreign).unwrap()), []);
}
