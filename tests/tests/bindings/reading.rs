//! Views, selects, enumerations and newtypes.

use std::collections::HashSet;

use express_runtime::view::ErrorKind;
use express_runtime::{Logical, Value};
use express_tests::workshop::*;

use crate::model;

const SHELF: &str = "#1=BOLT('m6',.PAINTED.,6.);
#2=WASHER('w',$,6.5);
#3=(BOLT(4.)COATED(2,'red')ITEM('both',.POLISHED.));
#4=KIT((#1,#2,#1));
#5=OFFERED_BOLT('m9',$,9.,'sale',0.25);
#6=CRATE(#4);
#7=BOLT_KIT((#1));";

#[test]
fn an_extent_has_subtypes_and_complex_instances_in_the_order_of_the_file() {
    let model: Model = model(SHELF);
    assert_eq!(Vec::from_iter(model.all::<Item>().map(|it| it.id())), [1, 2, 3, 5]);
    assert_eq!(Vec::from_iter(model.all::<Bolt>().map(|it| it.id())), [1, 3, 5]);
    assert_eq!(model.by_id::<Bolt>(2), None::<Bolt>);
    assert_eq!(model.instance(8), None);
}

#[test]
fn a_view_has_its_own_and_its_inherited_attributes() {
    let model: Model = model(SHELF);
    let bolt = model.by_id::<Bolt>(1).unwrap();
    assert_eq!(bolt.name().unwrap(), "m6");
    assert_eq!(bolt.size().unwrap(), 6.0);
    assert_eq!(bolt.finish().unwrap(), Some(Finish::Painted));
    assert_eq!(model.by_id::<Washer>(2).unwrap().finish().unwrap(), None);
    assert_eq!((bolt.line(), Finish::Painted.to_string().as_str()), (Some(2), "painted"));
}

#[test]
fn the_second_of_two_inherited_namesakes_is_qualified() {
    let model: Model = model(SHELF);
    let bolt = model.by_id::<OfferedBolt>(5).unwrap();
    assert_eq!((bolt.name().unwrap().0, bolt.offer_name().unwrap().0), ("m9", "sale"));
    assert_eq!(bolt.upcast::<Offer>().name().unwrap(), "sale");
    assert_eq!(bolt.price().unwrap(), 0.25);
}

#[test]
fn a_redeclared_attribute_has_its_narrower_type_under_both_names() {
    let model: Model = model(SHELF);
    let kit = model.by_id::<BoltKit>(7).unwrap();
    let (renamed, inherited): (Vec<Bolt>, Vec<Bolt>) = (kit.bolts().unwrap(), kit.items().unwrap());
    assert_eq!(renamed, inherited);
    assert_eq!(renamed[0].id(), 1);
}

#[test]
fn casts_cross_the_parts_of_a_complex_instance() {
    let model: Model = model(SHELF);
    let bolt = model.by_id::<Bolt>(3).unwrap();
    let coated = bolt.downcast::<Coated>().unwrap();
    assert_eq!((coated.layers().unwrap(), coated.name().unwrap()), (Count(2), Label("both")));
    assert!(bolt == coated && !bolt.is::<Washer>());
    assert_eq!(bolt.entity_name(), "bolt+coated");
    assert_eq!(HashSet::from([bolt.upcast::<Item>(), coated.upcast()]).len(), 1);
}

#[test]
fn a_view_of_another_schema_matches_nothing() {
    let model: Model = model(SHELF);
    for instance in model.instances() {
        assert!(!instance.is::<express_tests::deep::E0>());
    }
}

#[test]
fn users_and_inverse_attributes_count_each_instance_once() {
    let model: Model = model(SHELF);
    let bolt = model.by_id::<Bolt>(1).unwrap();
    assert_eq!(Vec::from_iter(bolt.users().map(|it| it.id())), [4, 7]);
    assert_eq!(Vec::from_iter(bolt.kits().unwrap().iter().map(|it| it.id())), [4, 7]);
    assert_eq!(model.by_id::<Kit>(4).unwrap().crate_().unwrap().id(), 6);
    assert_eq!(model.by_id::<Kit>(7).unwrap().crate_().unwrap_err().kind(), ErrorKind::Missing);
}

#[test]
fn a_select_is_flat_and_picks_its_most_specific_member() {
    let model: Model = model(&format!(
        "{SHELF}#10=NOTE(#1);#11=NOTE(#2);#12=NOTE(POSITIVE_DISTANCE(2.));#13=NOTE(SIZES((1.,2)));
         #14=NOTE(INNER_FINISH(.RAW.));#15=NOTE(SUBJECTS((LABEL('a'),COUNT(1))));"
    ));
    let about = |id| model.by_id::<Note>(id).unwrap().about().unwrap();
    assert!(matches!(about(10), Subject::Bolt(bolt) if bolt.id() == 1));
    assert!(matches!(about(11), Subject::Item(_)));
    assert_eq!(about(11).downcast::<Washer>().unwrap().id(), 2);
    assert_eq!(about(12), Subject::Distance(Distance(2.0)));
    assert_ne!(about(12), Subject::Distance(Distance(3.0)));
    assert_eq!(about(11), about(11));
    assert_ne!(about(11), Subject::Item(model.by_id(1).unwrap()));
    assert_eq!(about(12).instance(), None);
    assert_eq!(about(13), Subject::Sizes(Sizes(vec![Distance(1.0), Distance(2.0)])));
    assert_eq!(about(14), Subject::InnerFinish(InnerFinish(Finish::Raw)));
    assert_eq!(format!("{:?}", about(15)), r#"Subjects([Label("a"), Count(1)])"#);
}

#[test]
fn simple_types_are_rust_types() {
    let model: Model = model("#1=READING(-3,4,.T.,.U.,\"15\",((1.,$)),$,$);");
    let reading = model.by_id::<Reading>(1).unwrap();
    assert_eq!((reading.whole(), reading.any_number()), (Ok(-3), Ok(4.0)));
    assert_eq!((reading.flag(), reading.maybe()), (Ok(true), Ok(Logical::Unknown)));
    assert_eq!(reading.bits().unwrap().to_string(), "%101");
    assert_eq!(reading.grid().unwrap(), [[Some(1.0), None]]);
    assert_eq!((reading.nothing(), reading.no_item()), (Ok(None), Ok(None)));
}

#[test]
fn a_bad_value_is_an_error_that_names_the_place_and_the_cause() {
    use ErrorKind::*;
    for (items, kind, cause) in [
        ("$", Missing, "expected LIST [1:?] OF item, found no value"),
        ("*", Missing, "expected LIST [1:?] OF item, found *"),
        ("(#9)", Dangling, "no instance is #9"),
        ("(#1)", WrongType, "expected LIST [1:?] OF item, found #1 kit"),
        ("('\\X\\1B')", WrongType, "expected LIST [1:?] OF item, found \"\\u{1b}\""),
        ("(ODD(1))", Foreign, "expected LIST [1:?] OF item, found ODD(..)"),
        ("(),()", BrokenRecord, "the record has the wrong number of values"),
    ] {
        let model: Model = model(&format!("#1=KIT({items});"));
        let error = model.by_id::<Kit>(1).unwrap().items().unwrap_err();
        assert_eq!(error.to_string(), format!("#1 (line 2): kit.items: {cause}"));
        assert_eq!((error.kind(), error.id(), error.line()), (kind, Some(1), Some(2)));
    }
}

#[test]
fn a_value_without_its_type_is_not_guessed() {
    let model: Model = model("#1=NOTE((1.));");
    assert_eq!(model.by_id::<Note>(1).unwrap().about().unwrap_err().kind(), ErrorKind::WrongType);
}

#[test]
fn a_foreign_element_does_not_hide_the_others() {
    let model: Model = model("#1=KIT((#2,#3));#2=SPRING('s',1);#3=BOLT('b',$,1.);");
    let items = model.by_id::<Kit>(1).unwrap().items().unwrap();
    assert_eq!(items[1].name().unwrap(), "b");
    assert!(items[0].is_foreign() && !items[0].is::<Item>());
    assert_eq!(items[0].name().unwrap_err().kind(), ErrorKind::Foreign);
    assert_eq!(format!("{:?}", items[0]), r#"#2 spring("s", 1)"#);
}

#[test]
fn debug_names_the_attributes_and_follows_no_reference() {
    let model: Model = model(SHELF);
    let shown = |id| format!("{:?}", model.instance(id).unwrap());
    assert_eq!(shown(1), r#"#1 bolt { name: "m6", finish: .painted., size: 6.0 }"#);
    assert_eq!(shown(4), "#4 kit { items: [#1, #2, #1] }");
}

#[test]
fn attributes_can_be_read_by_name() {
    let model: Model = model(SHELF);
    let bolt = model.instance(1).unwrap();
    assert_eq!(bolt.attribute("SIZE"), Ok(Value::Real(6.0)));
    assert!(matches!(bolt.attribute("kits"), Ok(Value::List(kits)) if kits.len() == 2));
    assert_eq!(bolt.attribute("bore").unwrap_err().kind(), ErrorKind::NoSuchAttribute);
}

#[test]
fn threads_share_a_model_and_its_views() {
    let model: Model = model(SHELF);
    let bolt = model.by_id::<Bolt>(1).unwrap();
    let name = std::thread::scope(|scope| scope.spawn(move || bolt.name()).join().unwrap());
    assert_eq!(name.unwrap(), "m6");
    assert_eq!(std::thread::spawn(move || model.len()).join().unwrap(), 7);
}
