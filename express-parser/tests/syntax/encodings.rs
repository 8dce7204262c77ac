//! However a file was saved, it reads the same, and is written back the way it was saved.

use express_parser::diagnostic::Code;

use crate::parsed::Parsed;

const TEXT: &str = "-- Maß ‘d’\nSCHEMA s;\n\nCONSTANT\n  c : STRING :=\n    'a\nb';\nEND_CONSTANT;\n\nEND_SCHEMA;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved_forms() -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{TEXT}");
    let rest = &TEXT.as_bytes()[TEXT.find('\n').unwrap()..];
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(TEXT, u16::to_le_bytes)),
        ("UTF-16BE", utf16(TEXT, u16::to_be_bytes)),
        ("Windows-1252", [b"-- Ma\xDF \x91d\x92", rest].concat()),
        ("CRLF", TEXT.replace('\n', "\r\n").into()),
    ]
}

#[test]
fn every_form_gives_the_same_text() {
    let damaged = [
        ("CR CR LF", TEXT.replace('\n', "\r\r\n")),
        ("CR", TEXT.replace('\n', "\r")),
        ("Ctrl-Z", format!("{TEXT}\x1A")),
        ("NUL padding", format!("{TEXT}\0\0\0")),
    ];
    for (form, bytes) in saved_forms().into_iter().chain(damaged.map(|(a, b)| (a, b.into()))) {
        let parsed = Parsed::valid(bytes);
        assert_eq!(parsed.sources[parsed.file.id].text(), TEXT, "{form}");
        assert_eq!(parsed.file.schemas[0].remark.as_deref(), Some("Maß ‘d’"), "{form}");
    }
}

#[test]
fn formatting_keeps_the_form() {
    let gbk = ("GBK", b"-- \xB5\xE3\xC2\xB7\x81\x9D\nSCHEMA s;\n\nEND_SCHEMA;\n".to_vec());
    for (form, bytes) in saved_forms().into_iter().chain([gbk]) {
        let parsed = Parsed::valid(&bytes);
        assert_eq!(parsed.sources[parsed.file.id].encode(&parsed.format()), bytes, "{form}");
    }
}

#[test]
fn lines_are_counted_alike_for_every_line_end() {
    for end in ["\n", "\r\n", "\r\r\n", "\r"] {
        let text = ["SCHEMA s;", "", "TYPE t = ;", "END_TYPE;", "END_SCHEMA;"].join(end);
        assert_eq!(Parsed::new(text).errors(), [(Code::Syntax, 3)], "{end:?}");
    }
}

#[test]
fn files_joined_with_their_marks_are_read() {
    let parsed = Parsed::valid("\u{FEFF}SCHEMA a; END_SCHEMA;\n\u{FEFF}SCHEMA b; END_SCHEMA;\n");
    assert_eq!(parsed.file.schemas.len(), 2);
}

#[test]
fn no_control_character_reaches_a_report() {
    let report = Parsed::new("SCHEMA s; \x1B[31m \u{202E} END_SCHEMA;").report();
    assert!(report.contains("U+001B") && !report.contains(['\x1B', '\u{202E}']), "{report}");
}
