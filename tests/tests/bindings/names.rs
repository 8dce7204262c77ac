//! Any legal name works. Each of these schemas also compiles with warnings denied.

use express_runtime::Verdict;

use crate::{model, records};

#[test]
fn a_keyword_gets_an_underscore() {
    use express_tests::keywords::crate_::*;
    let model: express_tests::keywords::Model =
        model("#1=SELF_('c',2,.FN.,ENUM(.SELF_.));#2=LOOP('d',1,.SUPER.,$,#1);");
    let it = model.by_id::<Self_>(1).unwrap();
    assert_eq!((it.crate_(), it.type_(), it.move_()), (Ok("c"), Ok(Enum::Fn), Ok(3)));
    assert_eq!(it.gen_(), Ok(Some(Dyn::Enum(Enum::Self_))));
    assert_eq!(it.ref_().unwrap()[0].mut_().unwrap(), it);
    assert_eq!(impl_(&model, 1, 2), Ok(3));
}

#[test]
fn names_of_the_prelude_are_kept() {
    use express_tests::prelude as schema;
    let mut model = schema::Model::new();
    let some = model.add(schema::Some::new()).unwrap();
    let option = schema::Option::new([[Some(1), None]], "s", true, 0.5);
    let option = model.add(option.with(schema::Option::SOME, some)).unwrap();
    assert_eq!(records(&model), ["#1=SOME();", "#2=OPTION(#1,((1,$)),'s',.T.,0.5,$);"]);
    let option = model.get(option).unwrap();
    assert_eq!(schema::drop(option).unwrap().0, [option]);
}

#[test]
fn our_own_names_come_first() {
    use express_tests::own_names::*;
    let mut model = Model::new();
    let handle = model.add(Model_::new("m", 1, 7).with(Model_::WR1, 5)).unwrap();
    let it = model.get(handle).unwrap();
    assert_eq!((it.id(), it.id_(), it.new_(), it.wr1()), (1, Ok("m"), Ok(1), Ok(Some(5))));
    assert_eq!((it.line(), it.instance().line()), (Ok(7), None));
    assert_eq!(Model_::WR1_.check(it), Verdict::True);
    assert_eq!((read_(&model, 1, 2), validate_(it)), (Ok(3), Ok(true)));
}

#[test]
fn of_names_that_merge_the_shortest_keeps_the_plain_form() {
    use express_tests::merged_names::*;
    let model: Model = model("#1=POINT2D();#2=POINT_2D(1,2,.X_1.);#3=LEFT(3);#4=LEFT_HAND(4);");
    assert_eq!(model.all::<Point2d>().next().unwrap().id(), 1);
    let point = model.all::<Point2d_>().next().unwrap();
    assert_eq!((point.a_b(), point.a_b_(), point.size()), (Ok(1), Ok(2), Ok(Size::X1_)));
    assert_eq!(Point2d_::RULE_3.check(point), Verdict::True);
    assert_eq!(model.by_id::<Left>(3).unwrap().hand_side(), Ok(3));
    assert_eq!(model.by_id::<LeftHand>(4).unwrap().side(), Ok(4));
    assert_eq!(f_x_(&model), Ok(2));
}

#[test]
fn use_from_is_a_re_export() {
    use express_runtime::view::View;
    use express_tests::interfaces::*;
    assert_eq!(top::Beam::entity(), bottom::Beam::entity());
    assert_eq!(top::Pillar::entity().name(), "pillar");
    assert_eq!(middle::Post::entity(), top::Pillar::entity());
    assert_eq!(middle::Board_::entity(), bottom::Plank::entity());
    assert_eq!(Board::entity(), other::Board::entity());
}

#[test]
fn a_deep_subtype_has_the_attributes_of_the_first() {
    use express_tests::deep::*;
    let model: Model = model("#1=E35(7);");
    let last = model.by_id::<E35>(1).unwrap();
    assert_eq!((last.first(), last.upcast::<E0>().first()), (Ok(7), Ok(7)));
}
