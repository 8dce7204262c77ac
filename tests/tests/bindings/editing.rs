//! Typed constructors, changes and removal.

use express_runtime::view::{ErrorKind, Given, Record};
use express_runtime::{Binary, EditError, Logical, Value};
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

#[test]
fn a_clone_shares_only_the_handles_of_what_was_there_before() -> Result<(), EditError> {
    let mut original = Model::new();
    let shared = original.add(Bolt::new("shared", 1.0))?;
    let mut clone = original.clone();
    let (ours, theirs) = (original.add(Bolt::new("a", 1.0))?, clone.add(Bolt::new("b", 1.0))?);
    let mut second = clone.clone();
    assert_ne!(ours, theirs);
    assert_eq!(clone.get(shared).unwrap().handle(), shared);
    assert_eq!(original.remove(theirs), Err(EditError::NoSuchInstance));
    assert_eq!(original.add(Kit::new([shared, theirs])).unwrap_err(), EditError::NoSuchInstance);
    assert_eq!(clone.set(ours, Item::NAME, "c"), Err(EditError::NoSuchInstance));
    assert_eq!(second.add(Kit::new([ours, shared])).unwrap_err(), EditError::NoSuchInstance);
    second.add(Kit::new([theirs, shared]))?;
    assert_eq!(records(&second)[2], "#3=KIT((#2,#1));");
    assert_eq!(records(&original), ["#1=BOLT('shared',$,1.);", "#2=BOLT('a',$,1.);"]);
    Ok(())
}

#[test]
fn foreign_and_typed_instances_can_refer_to_each_other() -> Result<(), EditError> {
    let mut model = Model::new();
    let bolt = model.add(Bolt::new("m6", 6.0))?;
    let order = Record::new("order").with([bolt]).with(Value::Absent).with(Finish::Raw);
    let order = model.add_record(order.with(Distance(2.0)))?;
    let rivet = model.add_record(Record::new("rivet").with(3).and(Record::new("Part")))?;
    model.add(Kit::new([Given::untyped(rivet), Given::new(bolt)]))?;
    let washer = model.add_record(Record::new("washer").with("w").with(Value::Absent).with(1))?;
    let expected = [
        "#1=BOLT('m6',$,6.);",
        "#2=ORDER((#1),$,.RAW.,DISTANCE(2.));",
        "#3=(PART()RIVET(3));",
        "#4=KIT((#3,#1));",
        "#5=WASHER('w',$,1.);",
    ];
    assert_eq!(records(&model), expected);
    assert!(model.get_instance(order).unwrap().is_foreign());
    assert!(model.get_instance(washer).unwrap().is::<Washer>());
    assert_eq!(model.get(bolt).unwrap().users().map(|it| it.id()).collect::<Vec<_>>(), [2, 4]);

    let mut refusal = |record| model.add_record(record).unwrap_err().to_string();
    assert_eq!(refusal(Record::new("washer")), "the record of washer must have 3 values");
    assert_eq!(refusal(Record::new("a b")), "Part 21 cannot hold the name \"a b\"");
    assert!(Model::new().add_record(Record::new("order").with(bolt)).is_err());
    assert_eq!(model.len(), 5);
    Ok(())
}

#[test]
fn the_fields_of_the_header_are_set_by_name() {
    let text = "ISO-10303-21;HEADER;FILE_NAME('old','then');ENDSEC;DATA;ENDSEC;END-ISO-10303-21;";
    let mut model = Model::from_bytes(text).unwrap();
    let header = model.header_mut().set_schema("shop { iso 1 }").set_description(["d"]);
    header.set_name("n").set_author(["a", "b"]).set_organization([""; 0]);
    header.set_originating_system("o").set_authorization("z");
    let expected = "FILE_DESCRIPTION(('d'),'2;1');\n\
                    FILE_NAME('n','then',('a','b'),(''),'expressc','o','z');\n\
                    FILE_SCHEMA(('SHOP { iso 1 }'));";
    let written = String::from_utf8(model.to_bytes().unwrap()).unwrap();
    assert!(written.contains(expected), "{written}");
}
