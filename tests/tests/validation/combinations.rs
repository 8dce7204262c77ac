//! Which entities one instance may be of.

use crate::{expect, message};

const FORBIDDEN: &str = "violation supertype #1";

#[test]
fn abstract_one_of_and_and() {
    expect(&[
        ("#1=CAR(4);#2=(BOAT()VEHICLE(0));#3=(INSURED()LEASED()VEHICLE(4));", ""),
        ("#1=(CAR()INSURED()LEASED()VEHICLE(4));", ""),
        ("#1=VEHICLE(4);", FORBIDDEN),
        ("#1=(BOAT()CAR()VEHICLE(4));", FORBIDDEN),
        ("#1=LEASED(4);", FORBIDDEN),
        ("#1=(CAR()LEASED()VEHICLE(4));", FORBIDDEN),
    ]);
    assert_eq!(message("#1=(BOAT()CAR()VEHICLE(4));"), "no vehicle can be car and boat at once");
    assert_eq!(message("#1=LEASED(4);"), "every vehicle that is leased must also be insured");
}

#[test]
fn an_entity_may_stand_in_several_operands() {
    expect(&[
        ("#1=TOOL();#2=SAW();#3=(DRILL()SAW()TOOL());#4=(DRILL()PRESS()TOOL());", ""),
        ("#1=DRILL();", FORBIDDEN),
        ("#1=(PRESS()SAW()TOOL());", FORBIDDEN),
        ("#1=(DRILL()PRESS()SAW()TOOL());", FORBIDDEN),
    ]);
}

#[test]
fn total_over() {
    expect(&[
        ("#1=BOLT();#2=(FASTENER()NUT()PLATED());", ""),
        ("#1=FASTENER();", FORBIDDEN),
        ("#1=PLATED();", FORBIDDEN),
    ]);
}

#[test]
fn the_parts_of_a_complex_instance() {
    expect(&[
        ("#1=(CAR());", FORBIDDEN),
        ("#1=(CAR()CAR()VEHICLE(4));", FORBIDDEN),
        ("#1=(CAR()TOOL()VEHICLE(4));", FORBIDDEN),
        ("#1=(CAR(4)VEHICLE());", "violation attribute-count #1"),
        ("#1=(CAR()TRAILER()VEHICLE(4));", "violation unknown-entity #1"),
    ]);
}

#[test]
fn a_referenced_entity_does_not_stand_alone() {
    expect(&[("#1=LABEL('');#2=PARCEL(#1);", ""), ("#1=LABEL('');", "warning implicit-entity #1")]);
}
