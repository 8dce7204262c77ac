//! Values against their declared types.

use crate::{expect, message};

#[test]
fn simple_types() {
    expect(&[
        ("#1=SIMPLE_VALUES(1,2.5,.T.,.U.,.RED.,$);", ""),
        ("#1=SIMPLE_VALUES(1,2,.F.,$,.T.,.LEFT.);", "warning spelling.integer-for-real"),
        ("#1=SIMPLE_VALUES(1.,2.5,.T.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES(1,'2',.T.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES(1,2.,.U.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES((1),2.,.T.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES(#1,2.,.T.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES(TALLY(1),2.,.T.,$,$,$);", "violation type #1"),
        ("#1=SIMPLE_VALUES($,2.,$,$,$,$);", "violation required #1, violation required #1"),
    ]);
}

#[test]
fn enumerations() {
    expect(&[
        ("#1=SIMPLE_VALUES(1,2.,.T.,$,.BLUE.,$);", "violation enumeration #1"),
        ("#1=SIMPLE_VALUES(1,2.,.T.,$,.LEFT.,$);", "violation enumeration #1"),
        ("#1=SIMPLE_VALUES(1,2.,.T.,$,'red',$);", "violation enumeration #1"),
        ("#1=SIMPLE_VALUES(1,2.,.T.,$,$,.T.);", "violation enumeration #1"),
    ]);
}

#[test]
fn widths_count_characters_and_bits() {
    expect(&[
        (r#"#1=WIDTHS('\X2\00E900E900E9\X0\','ab',"0F");"#, ""),
        ("#1=WIDTHS('abcd',$,$);", "violation width #1"),
        ("#1=WIDTHS('','a',$);", "violation width #1"),
        (r#"#1=WIDTHS('',$,"17");"#, "violation width #1"),
    ]);
}

#[test]
fn selects() {
    expect(&[
        ("#1=CHOICE(DISTANCE(1.));#2=CHOICE(COLOUR(.RED.));#3=CHOICE(#4);#4=POINT((0.,0.));", ""),
        ("#1=CHOICE(RADIUS(1.));", ""),
        ("#1=CHOICE(1.);", "violation select #1"),
        ("#1=CHOICE(ANGLE(1.));", "violation select #1"),
        ("#1=CHOICE(VOLUME(1.));", "violation select #1"),
        ("#1=CHOICE(MEASURE(DISTANCE(1.)));", "violation select #1"),
        ("#1=CHOICE(#1);", "violation select #1"),
        ("#1=CHOICE(TALLY('1'));", "violation type #1"),
        ("#1=CHOICE(COLOUR(.BLUE.));", "violation enumeration #1"),
    ]);
}

#[test]
fn a_redeclared_attribute_is_written_as_first_declared() {
    expect(&[
        ("#1=LENGTH_CHOICE(DISTANCE(1.));#2=LENGTH_CHOICE(RADIUS(1.));", ""),
        ("#1=LENGTH_CHOICE(1.);", "violation select #1"),
        ("#1=LENGTH_CHOICE(TALLY(1));", "violation type #1"),
    ]);
}

#[test]
fn a_star_stands_for_what_is_derived() {
    expect(&[
        ("#1=FIXED_CHOICE(*,1);#2=(CHOICE(*)FIXED_CHOICE(1));", ""),
        ("#1=FIXED_CHOICE(TALLY(1),1);", "warning derived #1"),
        ("#1=FIXED_CHOICE($,1);", "warning derived #1"),
        ("#1=CHOICE(*);", "violation derived #1"),
        ("#1=WIDTHS('',*,$);", "violation derived #1"),
        ("#1=POINT((*,1.));", "violation derived #1"),
    ]);
}

#[test]
fn bounds() {
    expect(&[
        ("#1=POINT((1.));", "violation bounds #1"),
        ("#1=POINT((1.,2.,3.,4.));", "violation bounds #1"),
        ("#1=POINT((1.,$));", "violation required #1"),
        ("#1=AGGREGATES((),($,$),(),(()));", ""),
        ("#1=AGGREGATES($,(1.),$,$);", "violation bounds #1"),
        ("#1=AGGREGATES($,$,(('a'),()),$);", "violation bounds #1"),
    ]);
}

#[test]
fn elements_are_unique_by_identity_or_value() {
    expect(&[
        ("#1=AGGREGATES((#2,#3),$,$,$);#2=POINT((0.,0.));#3=POINT((0.,0.));", ""),
        ("#1=AGGREGATES((#2,#2),$,$,$);#2=POINT((0.,0.));", "violation duplicate-element #1"),
        ("#1=AGGREGATES($,(1.0,1.),$,$);", "violation duplicate-element #1"),
        ("#1=AGGREGATES($,(0.,-0.),$,$);", "violation duplicate-element #1"),
        ("#1=AGGREGATES($,$,(('a','b'),('b','a')),$);", "violation duplicate-element #1"),
        ("#1=AGGREGATES($,$,(('a','b'),('a','B')),$);", ""),
    ]);
}

#[test]
fn a_long_set_is_searched_to_its_end() {
    let points: String = (2..500).map(|id| format!("#{id}=POINT((0.,0.));")).collect();
    let members: String = (3..500).map(|id| format!("#{id},")).collect();
    let data = |last| format!("#1=AGGREGATES(({members}#{last}),$,$,$);{points}");
    expect(&[(&data(2), ""), (&data(499), "violation duplicate-element #1")]);
}

#[test]
fn messages_say_where_in_the_value_and_what_is_wanted() {
    assert_eq!(
        message("#1=AGGREGATES($,$,$,((1.),(2.,'x','y')));"),
        "lengths[2][2] is 'x', but must be of type radius (REAL)"
    );
    assert_eq!(message("#1=POINT((1.));"), "coordinates has 1 element, but must have 2 to 3");
    assert_eq!(message("#1=PARCEL(#1);"), "tag is #1 parcel (line 8), but must be of type label");
    assert_eq!(
        message("#1=POINT();"),
        "point has 1 attribute (coordinates), but is given 0 values"
    );
}
