//! Following references, and the edits that go along them.

use express_runtime::view::{Given, Instance};
use express_runtime::{EditError, Value};
use express_tests::workshop::*;

use crate::{model, records};

const SHELF: &str = "#1=BOLT('a',$,1.);#2=WASHER('w',$,2.);#3=KIT((#2,#1,#2));#4=CRATE(#3);
                     #5=BOLT_KIT((#1));#6=NOTE(SUBJECTS((COUNT(1),#1)));#7=ORDER(#4,(#1,#2));";

fn ids<'m>(all: impl IntoIterator<Item: Into<Instance<'m>>>) -> Vec<u64> {
    all.into_iter().map(|it| it.into().id()).collect()
}

#[test]
fn references_lead_both_ways() {
    let model: Model = model(SHELF);
    let at = |id| model.instance(id).unwrap();
    assert_eq!(ids(at(3).references()), [2, 1]);
    assert_eq!(ids(at(7).closure()), [1, 2, 3, 4, 7]);
    assert_eq!(ids(at(1).users_of::<Kit>()), [3, 5]);
    assert_eq!(ids(at(1).users_by(Kit::ITEMS)), [3, 5]);
    assert_eq!(ids(at(1).users_by(BoltKit::BOLTS)), [5]);
    assert_eq!(ids(at(1).users_by(Crate::KIT)), [0; 0]);

    let attributes = at(1).attributes().unwrap().into_iter().map(|(it, value)| (it.name(), value));
    let expected = [("name", "a".into()), ("finish", Value::Absent), ("size", 1.0.into())];
    assert_eq!(attributes.collect::<Vec<_>>(), expected);
    assert!(at(7).attributes().is_err());
}

#[test]
fn a_copy_brings_all_that_it_needs_once() -> Result<(), EditError> {
    let source: Model = model(&format!("{SHELF}#8=LOOP(#9);#9=LOOP(#8);#10=KIT((#99));"));
    let mut target: Model = model("#20=OFFER('o',1.);");
    let bolts = target.copy(source.by_id::<BoltKit>(5).unwrap())?;
    assert_eq!(target.get(bolts).unwrap().bolts().unwrap()[0].name().unwrap(), "a");
    let copies = target.copy_all([9, 3, 6].map(|id| source.instance(id).unwrap()))?;
    assert_eq!(copies.iter().map(|it| it.id()).collect::<Vec<_>>(), [28, 25, 26]);
    let expected = [
        "#21=BOLT('a',$,1.);",
        "#22=BOLT_KIT((#21));",
        "#23=BOLT('a',$,1.);",
        "#24=WASHER('w',$,2.);",
        "#25=KIT((#24,#23,#24));",
        "#26=NOTE(SUBJECTS((COUNT(1),#23)));",
        "#27=LOOP(#28);",
        "#28=LOOP(#27);",
    ];
    assert_eq!(target.copy(source.by_id::<Kit>(10).unwrap()), Err(EditError::Unresolved(10)));
    assert_eq!(records(&target)[1..], expected);
    Ok(())
}

#[test]
fn a_deep_removal_leaves_nothing_dangling_and_nothing_unused() {
    let removed = |data: &str, id| {
        let mut model: Model = model(data);
        let gone = model.remove_deep(model.instance(id).unwrap().handle()).unwrap();
        (gone, records(&model).concat())
    };
    let rest = "#2=WASHER('w',$,2.);#3=KIT((#2,#2));#4=CRATE(#3);\
                #6=NOTE(SUBJECTS((COUNT(1))));#7=ORDER(#4,(#2));";
    assert_eq!(removed(SHELF, 1), (vec![1, 5], rest.to_owned()));
    assert_eq!(removed(SHELF, 3).0, [2, 3, 4, 7]);
    // What only the removed used may be a cycle.
    assert_eq!(removed("#1=A(#2,#4);#2=A(#3);#3=A(#2);#4=A();#5=A(#4);", 1).0, [1, 2, 3]);
    let optional = "#1=A();#2=READING(1,1.,.T.,.T.,\"0\",((#1,2.)),#1,$);";
    assert_eq!(removed(optional, 1).1, "#2=READING(1,1.,.T.,.T.,\"0\",(($,2.)),$,$);");
}

#[test]
fn every_use_is_replaced_at_any_depth() -> Result<(), EditError> {
    let mut model: Model = model(SHELF);
    let (old, new) = (model.by_id::<Bolt>(1).unwrap().handle(), model.add(Bolt::new("b", 2.0))?);
    assert_eq!(model.replace_uses(old, new), Ok(4));
    assert_eq!(model.get(old).unwrap().users().count(), 0);
    assert_eq!(records(&model)[2], "#3=KIT((#2,#8,#2));");
    assert_eq!(records(&model)[5], "#6=NOTE(SUBJECTS((COUNT(1),#8)));");
    Ok(())
}

#[test]
fn an_element_is_pushed_with_the_name_of_its_type() -> Result<(), EditError> {
    let mut model: Model = model("#1=AGENDA($);#2=BOLT('a',$,1.);");
    let agenda = model.by_id::<Agenda>(1).unwrap().handle();
    let bolt = model.by_id::<Bolt>(2).unwrap().handle();
    model.push(agenda, Agenda::POINTS, Count(1))?;
    model.push(agenda, Agenda::POINTS, bolt)?;
    model.push(agenda, Agenda::POINTS, Distance(2.0))?;
    assert_eq!(records(&model)[0], "#1=AGENDA((COUNT(1),#2,DISTANCE(2.)));");
    let index = model.find(2).unwrap();
    let refused = model.population_mut().push(index, Bolt::SIZE.attribute(), 1.into());
    assert_eq!(refused.unwrap_err().to_string(), "bolt.size holds no aggregate");
    Ok(())
}

/// A list of 65,535 elements or more keeps its length in another place.
#[test]
fn an_aggregate_grows_and_shrinks_past_the_limit_of_a_short_list() -> Result<(), EditError> {
    let mut model = Model::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| model.add(Bolt::new(name, 1.0)).unwrap());
    let kit = model.add(Kit::new([Given::new(b), Given::new(c)]))?;
    for _ in 0..65_534 {
        model.push(kit, Kit::ITEMS, a)?;
    }
    let len = |model: &Model| model.get(kit).unwrap().items().unwrap().len();
    assert_eq!(len(&model), 65_536);
    for (bolt, expected) in [(b, 65_535), (c, 65_534)] {
        model.remove_deep(bolt)?;
        assert_eq!(len(&model), expected);
    }
    model.push(kit, Kit::ITEMS, a)?;
    assert_eq!(len(&model), 65_535);
    Ok(())
}
