//! A bad file gets one message for each fault, and the rest of it is read.

use express_runtime::part21::{Cause, ReadErrorKind};

use crate::forms::clean;
use crate::{fault_lines, file, read, reader, refusal, values};

/// Puts the record on line 9, between sound ones that must both be read.
#[track_caller]
fn assert_fault(record: &str, expected: &str) {
    let population = read(file(&format!("#1=PLANT('a');\n{record}\n#3=PLANT('c');")));
    assert_eq!(fault_lines(&population), [expected]);
    assert_eq!([values(&population, 1), values(&population, 3)], [["a".into()], ["c".into()]]);
}

#[test]
fn bad_records() {
    assert_fault("#2=NOTE(1 2);", "line 9: #2: expected `,` or `)`, found `2`");
    assert_fault("#2=NOTE(1,\n,2);", "line 10: #2: expected a value, found `,`");
    assert_fault("#2=NOTE(NaN);", "line 9: #2: expected a value, found `NaN`");
    assert_fault("#2=NOTE(1.#INF);", "line 9: #2: expected `,` or `)`, found `#INF`");
    assert_fault("#2=NOTE((1);", "line 9: #2: expected `,` or `)`, found `;`");
    assert_fault("#2=NOTE(1));", "line 9: #2: expected `;`, found `)`");
    assert_fault(
        "#2=NOTE(.A);",
        "line 9: #2: expected `.` at the end of an enumeration item, found `)`",
    );
    assert_fault(
        "#2=NOTE(A(1,2));",
        "line 9: #2: expected `)` after the one value of a type, found `,`",
    );
    assert_fault("#2=();", "line 9: #2: expected the name of an entity, found `)`");
    assert_fault("#2=NOTE(1.E999);", "line 9: #2: a number does not fit in 64 bits");
    assert_fault("#2=NOTE(\u{1B});", "line 9: #2: expected a value, found the character U+001B");
    assert_fault("#2 NOTE();", "line 9: expected `=`, found `NOTE`");
    assert_fault("NOTE();", "line 9: this record of NOTE has no id such as `#1=`");
}

#[test]
fn a_record_without_its_end_does_not_swallow_the_next() {
    assert_fault("#2=NOTE(1)", "line 9: #2: expected `;`, found `#3`");
    assert_fault("#2=NOTE(1,", "line 9: #2: the record is not closed");
    assert_fault("#2=NOTE('open);", "line 9: #2: a string is not closed");
    let hint = "(an apostrophe in a string must be doubled)";
    assert_fault("#2=NOTE('it's');", &format!("line 9: #2: expected `,` or `)`, found `s` {hint}"));
}

#[test]
fn an_open_string_in_the_last_record_is_not_truncation() {
    assert_eq!(fault_lines(&read(file("#1=NOTE('a);"))), ["line 8: #1: a string is not closed"]);
}

#[test]
fn recovery_within_a_line_and_past_comments() {
    let population = read(file("#1=NOTE(?);#2=NOTE(?) #3=NOTE();#4=NOTE(?);/* #5=NOTE(); */"));
    assert!(population.faults().iter().map(|fault| fault.instance).eq([1, 2, 4].map(Some)));
    assert!(population.indices().map(|index| population.id(index)).eq(1..=4));
}

#[test]
fn a_reference_to_a_broken_record_does_not_dangle() {
    let population = read(file("#1=CLIMBER('',#2);\n#2=PLANT(;"));
    assert_eq!(values(&population, 1)[1], population.find(2).unwrap().into());
    assert_eq!(values(&population, 2), []);
}

#[test]
fn a_bad_header_entity_spares_the_others() {
    let population = read(clean().replace("FILE_NAME(''", "FILE_NAME('Bob's'"));
    assert!(population.faults().iter().map(|fault| fault.line).eq([4]));
    assert!(population.header().schemas().eq(["GARDEN"]));
    assert_eq!(population.len(), 4);
}

#[test]
fn duplicate_ids() {
    let population = read(file("#1=PLANT('first');\n#1=PLANT('second');"));
    assert_eq!(
        fault_lines(&population),
        ["line 9: #1: this id is already that of the instance on line 8"]
    );
    assert_eq!((population.len(), values(&population, 1)), (2, vec!["first".into()]));
}

#[test]
fn misplaced_keywords() {
    let cases = [
        ("ISO-10303-21;\nHEADER", "HEADER", "line 1: the file does not start with ISO-10303-21;"),
        ("ENDSEC;\nDATA", "DATA", "line 6: the HEADER section is not closed by ENDSEC;"),
        ("ENDSEC;\nEND", "END", "line 12: the DATA section is not closed by ENDSEC;"),
        ("DATA;\n", "", "line 7: this belongs in a DATA section, but no DATA; opens one"),
        ("DATA;", "DATA", "line 7: expected `;`, found `#1`"),
        (
            "END-ISO-10303-21;",
            "END-ISO-10303-21;\nBye;\nnow",
            "line 14: text after END-ISO-10303-21; is ignored",
        ),
    ];
    for (sound, faulty, expected) in cases {
        let population = read(clean().replace(sound, faulty));
        assert_eq!((fault_lines(&population), population.len()), (vec![expected.to_owned()], 4));
    }
}

#[test]
fn a_file_cut_at_any_place_is_truncated() {
    let text = clean().replace("#3=", "/* note */ #3=");
    for end in "ISO-10303-21".len()..text.trim_end().len() {
        let population = read(&text[..end]);
        let is_truncated =
            matches!(population.faults(), [f] if matches!(f.cause, Cause::Truncated(_)));
        assert!(is_truncated, "{:?} for {}", population.faults(), &text[..end]);
    }
    let population = read(&text[..text.find("ROUND").unwrap()]);
    assert_eq!(
        fault_lines(&population),
        ["line 10: #3: the file is truncated: it ends inside a record"]
    );
}

#[test]
fn merge_markers() {
    let inside =
        file("#1=NOTE();\n<<<<<<< ours\n#2=NOTE(1);\n=======\n#2=NOTE(2);\n>>>>>>> theirs");
    let within = file("#1=NOTE(1,\n<<<<<<< ours\n2);\n=======\n3);\n>>>>>>> theirs");
    let around = format!("<<<<<<< ours\n{}=======\n>>>>>>> theirs\n", clean());
    for (text, line) in [(inside, 9), (within, 9), (around, 1)] {
        let error = refusal(text);
        assert_eq!((error.kind(), error.line()), (ReadErrorKind::MergeConflict, Some(line)));
    }
}

#[test]
fn other_formats_are_named() {
    let iges = format!("{:72}S      1\n", "A part");
    let cases: [(&[u8], &str); 7] = [
        (b"", "it is empty"),
        (b"\xEF\xBB\xBF \r\n", "it is empty"),
        (b"<?xml version='1.0'?>\n<ifcXML/>", "it is XML"),
        (iges.as_bytes(), "it is IGES"),
        (b"SCHEMA garden;", "it looks like an EXPRESS schema"),
        (b"\x89PNG\r\n\x1A\n\0\0", "it holds binary data"),
        (b"data,more\n1,2\n", "it does not start with ISO-10303-21;"),
    ];
    for (bytes, what) in cases {
        assert_eq!(refusal(bytes).to_string(), format!("this is not a Part 21 file: {what}"));
    }
}

#[test]
fn an_error_names_the_file() {
    let error = reader().read_path("no/such.stp").unwrap_err();
    assert!(error.is_io() && error.to_string().starts_with("no/such.stp: "), "{error}");
}
