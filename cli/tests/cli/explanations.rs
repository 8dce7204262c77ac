//! What a report says of why a rule is FALSE.

use crate::scratch::{Run, Scratch, part21};

const SCHEMA: &str = "SCHEMA s;
ENTITY Bolt; Name : STRING; Size : INTEGER; END_ENTITY;
ENTITY Kit; Name : STRING; Bolts : LIST OF Bolt; Price : INTEGER; Mass : INTEGER;
WHERE
  Sold : (Mass > 0) AND (Price > 0);
  Sized : SIZEOF(QUERY(b <* Bolts | b.Size <= 0)) = 0;
  Distinct : HasDistinctNames(Bolts);
END_ENTITY;
ENTITY Tag; Length : INTEGER; WHERE Long : Length > 0; END_ENTITY;
ENTITY Label; Name : STRING; Content : Tag;
WHERE Typed : (Name = '') OR ('S.TAGG' IN TYPEOF(Content));
END_ENTITY;
FUNCTION HasDistinctNames (Bolts : LIST OF Bolt) : BOOLEAN;
  LOCAL Names : SET OF STRING := []; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(Bolts); Names := Names + Bolts[i].Name; END_REPEAT;
  RETURN (SIZEOF(Names) = SIZEOF(Bolts));
END_FUNCTION;
END_SCHEMA;";

const BOLTS: &str = "#1=BOLT('m6',6);#2=BOLT('m8',-8);#3=BOLT('m6',7);#4=BOLT('m9',9);";

fn report(data: &str, options: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("s.exp", SCHEMA).write("a.stp", part21(&format!("{BOLTS}{data}")));
    scratch.run(&format!("validate a.stp --express s.exp {options}")).exits(1)
}

#[test]
fn only_the_deciding_part_is_shown() {
    let findings = report("#9=KIT('box',(#1),-5,77);", "--format json").findings();
    let facts = findings[0]["facts"].to_string();
    assert!(facts.contains("Price") && facts.contains("-5") && !facts.contains("Mass"), "{facts}");
    assert_eq!((&findings[0]["spelling"], &findings[0]["name"]), (&"Kit".into(), &"box".into()));
}

#[test]
fn the_trail_leads_to_the_element_at_fault() {
    let data = "#9=KIT('box',(#1,#2,#4),1,1);";
    assert_eq!(report(data, "--format json").findings()[0]["trail"], serde_json::json!([2]));
    report(data, "").prints("Bolts[2]").prints("-8").prints("#2 Bolt 'm8'");
}

#[test]
fn two_instances_that_clash_are_both_named() {
    let run = report("#9=KIT('box',(#1,#4,#3),1,1);", "").prints("#1").prints("#3").prints("'m6'");
    assert!(!run.stdout.contains("#4 Bolt"), "{}", run.stdout);
}

#[test]
fn a_nameless_instance_is_found_by_its_named_user() {
    let findings = report("#8=TAG(0);#9=LABEL('',#8);#10=LABEL('front',#8);", "--format json");
    assert_eq!(findings.findings()[0]["named_user"]["name"], "front");
}

#[test]
fn a_doubtful_rule_gets_a_note_and_its_verdict_stands() {
    let findings = report("#8=TAG(1);#9=LABEL('front',#8);", "--format json").findings();
    assert_eq!(findings[0]["severity"], "violation");
    assert!(findings[0]["notes"].to_string().contains("TAGG"), "{findings:?}");
    assert!(!findings[0]["message"].to_string().contains("S.TAGG"), "{findings:?}");
}
