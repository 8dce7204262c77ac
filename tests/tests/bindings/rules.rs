//! Derived attributes, single rules and functions.

use express_runtime::view::ErrorKind;
use express_runtime::{Value, Verdict};
use express_tests::workshop::*;

use crate::{model, records};

const BOLTS: &str = "#1=BOLT('m6',$,6.);#2=BOLT('long',$,200.);#3=STANDARD_BOLT('m8',$,*);";

#[test]
fn derived_attributes_are_computed_also_through_a_supertype() {
    let model: Model = model(BOLTS);
    let bolt = model.by_id::<Bolt>(3).unwrap();
    assert_eq!((bolt.size(), bolt.head()), (Ok(PositiveDistance(8.0)), Ok(Distance(12.0))));
    assert_eq!(bolt.title(), Ok("bolt m8"));
}

#[test]
fn an_instance_that_a_derivation_builds_is_a_view_like_any_other() {
    let mut model: Model = model(BOLTS);
    let washer = model.by_id::<Bolt>(1).unwrap().washer().unwrap();
    assert_eq!((washer.name(), washer.rim()), (Ok(Label("m6")), Ok(Distance(12.0))));
    assert_eq!((washer.finish(), washer.index()), (Ok(None), None));
    model.add(Kit::new([washer])).unwrap();
    assert_eq!(records(&model)[3..], ["#4=WASHER('m6',$,6.);", "#5=KIT((#4));"]);
}

#[test]
fn one_rule_is_checked_on_one_subject() {
    let model: Model = model(BOLTS);
    assert_eq!(Bolt::SHORT.check(model.by_id::<StandardBolt>(3).unwrap()), Verdict::True);
    assert!(matches!(Bolt::SHORT.check(model.by_id::<Bolt>(2).unwrap()), Verdict::False { .. }));
    assert!(matches!(PositiveDistance::POSITIVE.check_in(&model, -1.0), Ok(Verdict::False { .. })));
    assert_eq!(Bolt::SHORT.rule().remark(), Some("The shelves take nothing longer."));
}

#[test]
fn a_rule_is_found_by_name_for_a_subject_that_it_holds_for() {
    let model: Model = model(BOLTS);
    assert_eq!(model.check("BOLT.short", Some(1)), Some(Verdict::True));
    assert_eq!(model.check("few_kits.wr1", None), Some(Verdict::True));
    assert_eq!((model.check("bolt.short", None), model.check("bolt.wr9", Some(1))), (None, None));
}

#[test]
fn functions_take_and_give_typed_values() {
    let model: Model = model(BOLTS);
    let bolt = model.by_id::<StandardBolt>(3).unwrap();
    assert_eq!((passes(9.0, bolt), passes(7.0, bolt)), (Ok(true), Ok(false)));
    assert_eq!(doubled(&model, [1.0]).unwrap().0, [1.0, 1.0]);
    assert_eq!(first_of(&model, ["a", "b"]), Ok(Value::from("a")));
    assert_eq!(is_distance(&model, Distance(1.0)), Ok(true));
    assert_eq!(is_distance(&model, Count(1)), Ok(false));
}

#[test]
fn a_function_that_cannot_answer_says_why() {
    let (model, other): (Model, Model) = (model(BOLTS), model(BOLTS));
    assert_eq!(endless(&model, 0).unwrap_err().kind(), ErrorKind::Undecided);
    let strange = other.by_id::<Bolt>(1).unwrap();
    assert_eq!(first_of(&model, [strange]).unwrap_err().kind(), ErrorKind::NoSuchInstance);
}
