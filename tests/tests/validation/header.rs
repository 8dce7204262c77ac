//! The header entities.

use crate::{HEADER, file, read, strict, verdicts};

#[test]
fn each_change_to_a_sound_header_has_its_finding() {
    let (violation, warning) = ("violation header", "warning header");
    let long = format!("FILE_NAME('{}',", "x".repeat(257));
    for (old, new, expected) in [
        ("FILE_DESCRIPTION((''),'2;1');", "", violation),
        ("'2;1');", "'2;1');FILE_SCHEMA(('CHECKS'));", violation),
        (",'2;1'", "", violation),
        ("'2;1'", "'2;1',''", violation),
        ("'2;1'", "$", violation),
        ("((''),'2;1')", "((),'2;1')", violation),
        ("((''),'2;1')", "('','2;1')", violation),
        ("((''),'2;1')", "((4),'2;1')", violation),
        ("'CHECKS'", "'CHECKS','CHECKS'", violation),
        ("'2;1');", "'2;1');SECTION_LANGUAGE($,$);", violation),
        ("'2;1');", "'2;1');SECTION_LANGUAGE($,'eng');!OWN(1);", ""),
        ("'2;1');", "'2;1');FILE_OWNER('');", warning),
        ("FILE_NAME('',", &long, warning),
        ("'CHECKS'", "'checks_lf { 1 2 }'", ""),
        ("'CHECKS'", "'IFC4'", warning),
        ("'2;1'", "'2;1' 1", "violation syntax"),
    ] {
        let header = HEADER.replacen(old, new, 1);
        assert_eq!(verdicts(&strict().validate(&read(&file(&header, "")))), expected, "{header}");
    }
}
