//! Choosing checks by kind, entity and rule.

use express_runtime::validate::{Kind, UnknownName, Validator};
use express_tests::checks::schema::SCHEMA;

use crate::{report, strict, verdicts};

const DATA: &str = "#1=POINT((0.,0.,0.,0.));#2=SEGMENT((#1,#1),-1.);#3=PART('a',$,$);\
                    #4=SPARE('a',$,1,2);#5=SPARE('a',$,$);#6=DRAWING(());#7=DRAWING(());";

fn found(validator: Validator) -> String {
    verdicts(&report(&validator, DATA)).replace("violation ", "")
}

#[test]
fn by_kind() {
    let chosen = strict().only_kind(Kind::Bounds).only_kind(Kind::Global);
    assert_eq!(found(chosen), "bounds #1, few_drawings.wr1");
    let without_rules = strict().skip_kind(Kind::Where).skip_kind(Kind::Global);
    assert_eq!(report(&without_rules, DATA).summary().evaluations, 0);
    assert_eq!(found(without_rules), "bounds #1, attribute-count #4, part.ur1 #5");
}

#[test]
fn by_entity_with_its_subtypes_and_global_rules() {
    let only = |name| found(strict().only_entity(SCHEMA.entity(name).unwrap()));
    assert_eq!(only("part"), "attribute-count #4, part.ur1 #5");
    assert_eq!(only("segment"), "segment.flat #2, segment.2 #2");
    assert_eq!(only("drawing"), "few_drawings.wr1");
}

#[test]
fn by_rule_or_its_owner() -> Result<(), UnknownName> {
    let only = |name| strict().only_rule(&SCHEMA, name);
    assert_eq!(found(only("Segment.FLAT")?), "segment.flat #2");
    assert_eq!(found(only("segment")?.skip_rule(&SCHEMA, "segment.flat")?), "segment.2 #2");
    assert_eq!(found(only("part")?.only_rule(&SCHEMA, "door.frame")?), "part.ur1 #5");
    for name in ["seg", "segment.wr9", "point", ""] {
        assert_eq!(only(name).err(), Some(UnknownName::Rule(name.into())));
    }
    Ok(())
}

#[test]
fn a_fault_of_syntax_shows_unless_skipped() {
    let found = |validator| verdicts(&report(&validator, "#1=POINT(;"));
    assert_eq!(found(strict().only_kind(Kind::Where)), "violation syntax #1");
    assert_eq!(found(strict().skip_kind(Kind::Syntax)), "");
}
