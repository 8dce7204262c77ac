//! Views, handles, selects and newtypes as plain Rust values.

use std::collections::BTreeSet;

use express_runtime::EditError;
use express_tests::workshop::*;
use express_tests::{comparisons, reexports};

use crate::{model, records};

#[test]
#[allow(
    clippy::mutable_key_type,
    reason = "the order of views does not depend on the model's caches"
)]
fn views_and_handles_go_by_their_ids() {
    let model: Model = model("#9=BOLT('a',$,1.);#2=BOLT('b',$,1.);");
    let views: BTreeSet<Bolt> = model.all().collect();
    assert_eq!(views.iter().map(|it| format!("{it}")).collect::<Vec<_>>(), ["#2 bolt", "#9 bolt"]);
    let handles: BTreeSet<_> = model.all::<Bolt>().map(|it| it.handle()).collect();
    assert_eq!(handles.iter().map(|it| format!("{it}")).collect::<Vec<_>>(), ["#2", "#9"]);
}

#[test]
fn ord_hides_no_accessor() {
    let model: comparisons::Model = model("#1=RANGE(1.,2.,3.);");
    let range = model.by_id::<comparisons::Range>(1).unwrap();
    assert_eq!([range.lt(), range.min(), range.max()], [Ok(1.0), Ok(2.0), Ok(3.0)]);
}

#[test]
fn a_select_gives_up_what_it_holds() {
    let model: Model = model(
        "#1=BOLT('a',$,1.);#2=NOTE(#1);#3=NOTE(COUNT(3));#4=NOTE(DISTANCE(2.5));
         #5=NOTE(LABEL('x'));#6=NOTE(INNER_FINISH(.RAW.));#7=NOTE(SIZES((1.,2.)));",
    );
    let all: Vec<Subject> = model.all::<Note>().map(|it| it.about().unwrap()).collect();
    let shown: Vec<_> = all.iter().map(|it| it.to_string()).collect();
    assert_eq!(shown, ["#1 bolt", "3", "2.5", "x", "raw", "[1.0, 2.0]"]);
    assert!(all[0].is::<Item>() && !all[0].is::<Washer>() && !all[1].is::<Item>());
    assert_eq!(all.iter().filter_map(Subject::as_f64).collect::<Vec<_>>(), [3.0, 2.5]);
    assert_eq!(all.iter().filter_map(Subject::as_i64).collect::<Vec<_>>(), [3]);
    assert_eq!(all.iter().filter_map(Subject::as_str).collect::<Vec<_>>(), ["x"]);
    assert_eq!(all[1], Subject::from(Count(3)));
}

#[test]
fn measures_compute_as_reals() {
    let (a, b) = (Distance::from(6.0), PositiveDistance(2.0));
    assert_eq!([a + b, a - 1.0, 3.0 * b, a / b, -a, b.into()], [8.0, 5.0, 6.0, 3.0, -6.0, 2.0]);
    assert!(a > 5.0 && a <= 6.0 && a > Distance::default());
    assert_eq!([a, a].into_iter().sum::<f64>(), 12.0);
    assert_eq!(<&str>::from(Label::default()), "");
    // Inference for plain reals is as it is without this crate.
    assert_eq!(3.0, [1.0, 2.0_f64].iter().sum());
}

#[test]
fn a_subtype_names_the_attributes_that_it_inherits() -> Result<(), EditError> {
    let mut model = Model::new();
    let new = OfferedBolt::new("a", 1.0, "b", 2.0).with(OfferedBolt::FINISH, Finish::Raw);
    let bolt = model.add(new)?;
    model.set(bolt, OfferedBolt::NAME, "c")?;
    model.set(bolt, OfferedBolt::OFFER_NAME, "d")?;
    assert_eq!(records(&model), ["#1=OFFERED_BOLT('c',.RAW.,1.,'d',2.);"]);
    Ok(())
}

#[test]
fn a_module_has_all_that_its_schema_uses_through_a_cycle() {
    use express_runtime::view::View;
    use reexports::{east, reexports as root, west};
    let entities =
        [west::Truck::entity(), root::Truck::entity(), east::Dusk::entity(), root::Dusk::entity()];
    assert_eq!(entities[..2], [reexports::Truck::entity(); 2]);
    assert_eq!(entities[2..], [west::Dusk::entity(); 2]);
}
