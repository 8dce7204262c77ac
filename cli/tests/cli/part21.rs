//! What is said of files that stretch Part 21, or use its rarer parts.

use crate::scratch::{Run, Scratch, part21};

const SCHEMA: &str = "SCHEMA s;
    ENTITY point; x : REAL; END_ENTITY;
    ENTITY link; target : point; END_ENTITY;
    ENTITY note; text : STRING; WHERE short : LENGTH(text) <= 4; END_ENTITY;
    ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
END_SCHEMA;";

fn validate(file: &str, options: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("s.exp", SCHEMA).write("a.stp", file);
    scratch.run(&format!("validate a.stp --express s.exp --format json {options}"))
}

#[test]
fn each_liberty_is_one_warning_with_its_lines() {
    for (record, rule) in [
        (r"NOTE('\X2\')", "broken-escape"),
        (r"NOTE('C:\a')", "bare-backslash"),
        ("NOTE('a\tb')", "control-byte"),
        ("POINT(1E3)", "real"),
        ("POINT(.5)", "real"),
        ("POINT(1)", "integer-for-real"),
        ("Point(1.)", "lower-case"),
        ("(B()A())", "unsorted-parts"),
    ] {
        let file = part21(&format!("#1={record};\n#2=POINT(0.);\n#3={record};"));
        let run = validate(&file, "").exits(0);
        assert_eq!(run.checks("warning"), [format!("spelling.{rule}")], "{record}");
        let finding = &run.findings()[0];
        assert_eq!((&finding["line"], &finding["more_lines"][0]), (&8.into(), &10.into()));
        validate(&file, "--deny-warnings").exits(1);
    }
}

#[test]
fn strict_spelling_has_no_warning() {
    let data = r"#1=NOTE('\X2\00E4\X0\\\\X\09\S\a');#2=POINT(-1.E-3);#3=(A()B());";
    validate(&part21(data), "--deny-warnings").exits(0);
}

#[test]
fn a_bad_level_or_time_stamp_is_a_warning() {
    for (old, new) in [("'2;1'", "'banana'"), ("NAME('',''", "NAME('','2026-02-30T00:00:00'")] {
        let run = validate(&part21("#1=POINT(1.);").replace(old, new), "").exits(0);
        assert_eq!(run.findings().len(), 1, "{run:?}");
        assert_eq!(run.findings()[0]["severity"], "warning");
    }
}

#[test]
fn a_print_directive_adds_nothing_to_a_string() {
    validate(&part21(r"#1=NOTE('ab\N\c\F\d');"), "--deny-warnings").exits(0);
}

#[test]
fn a_scope_is_read_and_written() {
    let file = part21("#1=&SCOPE\n#2=POINT(1.);\nENDSCOPE LINK(#2);");
    assert_eq!(validate(&file, "").exits(0).json()["files"][0]["instances"], 2);
    let scratch = Scratch::new();
    let written = scratch.write("a.stp", file).run("rewrite a.stp --out -").exits(0);
    validate(&written.prints("&SCOPE").prints("ENDSCOPE").stdout, "").exits(0);
}

#[test]
fn constants_and_value_names_must_exist() {
    let run = validate(&part21("#1=LINK(#NO_SUCH);#2=NOTE(@77);"), "").exits(1);
    assert_eq!(run.checks("violation").len(), 2, "{run:?}");
}

#[test]
fn an_anchor_must_lead_somewhere() {
    let with_anchor = |target: &str| {
        let anchors = format!("ANCHOR;\n<top>={target};\nENDSEC;\nDATA;");
        validate(&part21("#1=POINT(1.);").replace("DATA;", &anchors), "")
    };
    with_anchor("#1").exits(0);
    assert_eq!(with_anchor("#9").exits(1).checks("violation"), ["dangling-reference"]);
}

#[test]
fn a_section_of_another_schema_is_not_judged_by_this_one() {
    let file = part21("#1=POINT(1.);\nENDSEC;\nDATA('b',('PUB'));\n#2=POINT('a pint');");
    let file = file.replace("DATA;", "DATA('a',('S'));").replace("(('S'))", "(('S','PUB'))");
    validate(&file, "").exits(0).prints("PUB");
}

#[test]
fn a_table_of_short_names_is_read_as_spreadsheets_save_it() {
    let scratch = Scratch::new();
    scratch.write("s.exp", SCHEMA).write("a.stp", part21("#1=PNT(1.);"));
    let utf16: Vec<u8> =
        "\u{FEFF}POINT\tPNT\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = |table: &[u8]| {
        scratch
            .write("names.csv", table)
            .run("validate a.stp --express s.exp --short-names names.csv")
    };
    for table in [&b"POINT,PNT\n"[..], b"point;pnt\n", &utf16] {
        run(table).exits(0);
    }
    run(b"CRTPNT,CARTESIAN_POINT\n").exits(2).notes("names.csv");
}
