//! Creating, changing and removing instances.

use express_runtime::schema::Entity;
use express_runtime::{Constructed, EditError, Population, Value};

use crate::garden::{BED, CLIMBER, NAME, OUTLINE, PLANT, RINGS, SCHEMA, SUPPORT, TREE, WEED};
use crate::{file, read_sound, values, written};

fn data(population: &Population) -> Vec<String> {
    written(population).lines().filter(|line| line.starts_with('#')).map(str::to_owned).collect()
}

#[test]
fn a_population_can_be_shared_between_threads() {
    let population = read_sound(file("#1=PLANT('');"));
    let count = std::thread::scope(|scope| scope.spawn(|| population.extent(&PLANT).len()).join());
    assert_eq!(count.unwrap(), 1);
}

#[test]
fn simple_and_complex_instances_from_nothing() {
    let mut population = Population::new(&SCHEMA);
    let oak = [(&NAME, "oak".into()), (&OUTLINE, Value::from_iter([1, 2])), (&RINGS, 3.into())];
    let oak = population.create(&[&PLANT, &TREE], oak).unwrap();
    population.create(&[&WEED, &CLIMBER], [(&SUPPORT, oak.into())]).unwrap();
    assert_eq!(data(&population), ["#1=TREE('oak',(1.,2.),3);", "#2=(CLIMBER(#1)PLANT(*)WEED());"]);
    assert!(read_sound(written(&population)).header().schemas().eq(["GARDEN"]));
    assert_eq!(population.line(oak), None);
}

#[test]
fn extents_hold_subtypes_and_follow_edits() {
    let mut population =
        read_sound(file("#5=WEED(*);#2=BED($,$);#3=PLANT('');#4=(PLANT('')ROSE());#1=WEED(*);"));
    let ids =
        |p: &Population| p.extent(&PLANT).iter().map(|&index| p.id(index)).collect::<Vec<_>>();
    assert_eq!(ids(&population), [5, 3, 1]);
    population.remove(population.find(3).unwrap()).unwrap();
    population.create(&[&TREE], []).unwrap();
    assert_eq!(ids(&population), [5, 1, 6]);
}

#[test]
fn references_to_a_removed_instance_dangle_and_its_id_is_not_reused() {
    let mut population = read_sound(file("#1=CLIMBER('',#2);#2=PLANT('');#3=CLIMBER('',#7);"));
    let plant = population.find(2).unwrap();
    population.remove(plant).unwrap();
    assert_eq!((population.len(), population.find(2)), (2, None));
    assert_eq!(values(&population, 1)[1], Value::Dangling(2));
    assert_eq!(population.remove(plant), Err(EditError::NoSuchInstance));
    population.create(&[&BED], []).unwrap();
    assert_eq!(data(&population), ["#1=CLIMBER('',#2);", "#3=CLIMBER('',#7);", "#8=BED($,$);"]);
}

#[test]
fn a_constructed_value_becomes_an_instance() {
    let mut population = read_sound(file("#1=CLIMBER('ivy',$);"));
    let elm = Value::Constructed(Constructed::new(vec![&PLANT], vec![(&NAME, "elm".into())]));
    population.set(population.find(1).unwrap(), &SUPPORT, elm).unwrap();
    assert_eq!(data(&population), ["#1=CLIMBER('ivy',#2);", "#2=PLANT('elm');"]);
}

#[test]
fn a_refused_edit_changes_nothing() {
    static ALIEN: Entity = Entity::new(0, "plant");
    let text = file("#1=PLANT('');\n#2=WEED(*);\n#3=PLANT();\n#4=ROSE('');");
    let mut population = read_sound(&text);
    let mut set =
        |id, attribute, value| population.set(population.find(id).unwrap(), attribute, value);
    let built = Value::Constructed(Constructed::new(vec![&BED], vec![]));
    let deep = (0..65).fold(Value::Absent, |inner, _| Value::List(vec![inner]));
    let half_sound = Value::List(vec![built, f64::INFINITY.into()]);
    assert_eq!(set(1, &NAME, half_sound), Err(EditError::NotFinite(f64::INFINITY)));
    assert_eq!(set(1, &NAME, deep), Err(EditError::TooDeep));
    assert_eq!(
        set(1, &NAME, Value::ForeignItem("a b".into())),
        Err(EditError::BadName("a b".into()))
    );
    assert_eq!(set(1, &RINGS, 1.into()), Err(EditError::NotStored(&RINGS)));
    assert_eq!(set(2, &NAME, "".into()), Err(EditError::NotStored(&NAME)));
    assert_eq!(set(3, &NAME, "".into()), Err(EditError::Untyped(3)));
    assert_eq!(set(4, &NAME, "".into()), Err(EditError::Untyped(4)));
    assert_eq!(population.create(&[], []), Err(EditError::NoEntity));
    assert_eq!(population.create(&[&ALIEN], []), Err(EditError::ForeignEntity(&ALIEN)));
    assert_eq!(written(&population), text);

    let mut full = read_sound(file(&format!("#{}=PLANT('');", u64::MAX)));
    assert_eq!(full.create(&[&BED], []), Err(EditError::Full));
}
