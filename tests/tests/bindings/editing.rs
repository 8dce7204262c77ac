//! Typed constructors, changes and removal.

use express_runtime::view::{ErrorKind, Given};
use express_runtime::{Binary, EditError, Logical};
use express_tests::workshop::*;

use crate::{model, records};

#[test]
fn constructors_take_the_required_attributes_in_the_order_of_part_21() -> Result<(), EditError> {
    let mut model = Model::new();
    let bolt = model.add(Bolt::new("m6", 6.0).with(Item::FINISH, Finish::Raw))?;
    let standard = model.add(StandardBolt::new(String::from("m8")))?;
    model.add(OfferedBolt::new("m9", PositiveDistance(9.0), "sale", 0.5))?;
    model.add(BoltKit::new([bolt, standard.upcast()]))?;
    let bits = Binary::from_iter([true, false, true]);
    model.add(Reading::new(1, 2.5, true, Logical::Unknown, bits, [[Some(1.0), None]]))?;
    let expected = [
        "#1=BOLT('m6',.RAW.,6.);",
        "#2=STANDARD_BOLT('m8',$,*);",
        "#3=OFFERED_BOLT('m9',$,9.,'sale',0.5);",
        "#4=BOLT_KIT((#1,#2));",
        "#5=READING(1,2.5,.T.,.U.,\"15\",((1.,$)),$,$);",
    ];
    assert_eq!(records(&model), expected);
    Ok(())
}

#[test]
fn a_value_names_its_type_exactly_where_a_select_is_first_declared() -> Result<(), EditError> {
    let mut model = Model::new();
    let washer = model.add(Washer::new("w", PositiveDistance(1.0)))?;
    model.add(Note::new(washer.upcast::<Item>()))?;
    model.add(Note::new(Sizes(vec![Distance(1.0)])))?;
    model.add(Note::new(Subject::InnerFinish(InnerFinish(Finish::Raw))))?;
    model.add(DistanceNote::new(2.0))?;
    let item = model.get(washer).unwrap().upcast();
    model.add(Note::new(Subjects(vec![Subject::Count(Count(1)), Subject::Item(item)])))?;
    model.add(Agenda::new([Given::new(Count(1)), Given::new(washer.upcast::<Item>())]))?;
    let expected = [
        "#1=WASHER('w',$,1.);",
        "#2=NOTE(#1);",
        "#3=NOTE(SIZES((1.)));",
        "#4=NOTE(INNER_FINISH(.RAW.));",
        "#5=DISTANCE_NOTE(DISTANCE(2.));",
        "#6=NOTE(SUBJECTS((COUNT(1),#1)));",
        "#7=AGENDA((COUNT(1),#1));",
    ];
    assert_eq!(records(&model), expected);
    assert_eq!(model.by_id::<DistanceNote>(5).unwrap().about(), Ok(Distance(2.0)));
    Ok(())
}

#[test]
fn parts_make_a_complex_instance() -> Result<(), EditError> {
    let mut model = Model::new();
    model.add(Bolt::new("a", 1.0).and(Coated::part(2).with(Coated::COLOUR, "red")))?;
    model.add(Bolt::new("b", 1.0).and(Coated::new("ignored", 3)).and(StandardBolt::part()))?;
    let expected = [
        "#1=(BOLT(1.)COATED(2,'red')ITEM('a',$));",
        "#2=(BOLT(*)COATED(3,$)ITEM('b',$)STANDARD_BOLT());",
    ];
    assert_eq!(records(&model), expected);
    Ok(())
}

#[test]
fn instances_of_a_file_can_be_changed_and_removed() -> Result<(), EditError> {
    let mut model: Model = model("#5=BOLT('a',.RAW.,1.);#7=WASHER('w',$,2.);#9=KIT((#7));");
    let bolt = model.by_id::<Bolt>(5).unwrap().handle();
    model.set(bolt, Item::NAME, "b")?;
    model.unset(bolt, Item::FINISH)?;
    let copy = Kit::new([model.get(bolt).unwrap()]);
    let kit = model.add(copy)?;
    assert_eq!(model.get(bolt).unwrap().kits().unwrap()[0].handle(), kit);

    model.remove(model.by_id::<Washer>(7).unwrap().handle())?;
    assert_eq!(model.by_id::<Kit>(9).unwrap().items().unwrap_err().kind(), ErrorKind::Dangling);
    assert_eq!(records(&model), ["#5=BOLT('b',$,1.);", "#9=KIT((#7));", "#10=KIT((#5));"]);
    Ok(())
}

#[test]
fn a_handle_of_another_model_or_of_a_removed_instance_is_refused() -> Result<(), EditError> {
    let (mut one, mut other) = (Model::new(), Model::new());
    let (own, strange) = (one.add(Bolt::new("a", 1.0))?, other.add(Bolt::new("b", 1.0))?);
    assert_eq!(one.add(Kit::new([own, strange])).unwrap_err(), EditError::NoSuchInstance);
    assert_eq!(one.set(strange, Item::NAME, "c"), Err(EditError::NoSuchInstance));
    assert!(one.get(strange).is_none());
    one.remove(own)?;
    assert_eq!(one.add(Kit::new([own])).unwrap_err(), EditError::NoSuchInstance);
    assert!(one.get(own).is_none() && one.is_empty());
    Ok(())
}
