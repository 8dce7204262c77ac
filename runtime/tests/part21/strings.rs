//! Escapes and raw bytes in strings.

use express_runtime::Value;
use express_runtime::part21::{Cause, Encoding};

use crate::{HEAD, TAIL, file, literal, read, read_sound, reader, values, written};

#[track_caller]
fn assert_string(content: &str, expected: &str) {
    assert_eq!(literal(&format!("'{content}'")), Value::from(expected));
}

fn with_strings(strings: &[&[u8]]) -> Vec<u8> {
    [HEAD.as_bytes(), b"#1=NOTE('", &strings.join(&b"','"[..]), b"');\n", TAIL.as_bytes()].concat()
}

#[test]
fn doubled_characters() {
    assert_string(r"''a\\b''", r"'a\b'");
    assert_string(r"\\X\\41", r"\X\41");
}

#[test]
fn hexadecimal_directives() {
    assert_string(r"\X\E4\X\0a", "ä\n");
    assert_string(r"\X2\03B103b2\X0\!", "αβ!");
    assert_string(r"\X2\D83DDE00\X0\", "😀");
    assert_string(r"\X2\D83D\X0\\X2\DE00\X0\", "😀");
    assert_string(r"\X4\0001F600000000E9\X0\", "😀é");
}

#[test]
fn upper_half_and_code_pages() {
    assert_string(r"\S\d\S\\", "äÜ");
    assert_string(r"\PE\\S\*\PB\\S\3\PI\\S\p\PA\\S\p", "Њłğð");
}

#[test]
fn upper_half_of_an_apostrophe() {
    assert_string(r"\S\'", "§");
    assert_string(r"\S\' 5", "§ 5");
    assert_string(r"\S\'' 5", "§ 5");
    assert_string(r"\S\'''s", "§'s");
    assert_string(r"\X2\00E4\X0\\S\'", "ä§");
    assert_string(r"\PA\\S\'", "§");
    assert_string(r"a\\S\\", r"a\S\");
}

#[test]
fn a_lone_backslash_is_itself() {
    for path in
        [r"C:\path", r"C:\path\", r"D:\X\files", r"\X2\12\X0\", r"\X2\0041", r"\PZ\", r"a\é"]
    {
        assert_string(path, path);
    }
}

#[test]
fn raw_utf8_is_read_and_written_as_escapes() {
    let population = read_sound(file("#1=NOTE('Größe 😀');"));
    assert_eq!(values(&population, 1), ["Größe 😀".into()]);
    assert_eq!(written(&population), file(r"#1=NOTE('Gr\X2\00F600DF\X0\e \X4\0001F600\X0\');"));
}

#[test]
fn half_a_surrogate_pair_is_not_lost() {
    let text = file(r"#1=NOTE('a\X2\D83D\X0\');");
    let population = read_sound(&text);
    assert_eq!(values(&population, 1), ["a\u{FFFD}".into()]);
    assert_eq!(written(&population), text);
}

#[test]
fn legacy_bytes_get_one_warning_and_are_written_back() {
    // The last is GBK that happens to be valid UTF-8.
    let bytes = with_strings(&[b"Fl\xE4che", b"it''s \x95\x5C", b"\xCE\xB4\xD6\xAA"]);
    let population = read(&bytes);
    let [fault] = population.faults() else { panic!("{:?}", population.faults()) };
    assert_eq!((fault.line, &fault.cause), (8, &Cause::LegacyBytes { strings: 2 }));
    assert!(fault.cause.is_warning());
    assert_eq!(values(&population, 1)[0], "Fläche".into());
    assert_eq!(population.to_bytes().unwrap(), bytes);
}

#[test]
fn legacy_bytes_in_the_header_are_written_back() {
    let text = file("#1=NOTE();");
    let (before, after) = text.split_once("2;1").unwrap();
    let bytes = [before.as_bytes(), b"\x95W", after.as_bytes()].concat();
    assert_eq!(read(&bytes).to_bytes().unwrap(), bytes);
}

#[test]
fn legacy_bytes_after_the_end_cast_no_doubt_on_utf8() {
    let population = read([file("#1=NOTE('é');").as_bytes(), b"NOTE('\xE9');"].concat());
    let [fault] = population.faults() else { panic!("{:?}", population.faults()) };
    assert_eq!(fault.cause, Cause::TrailingText);
    assert!(crate::written(&population).contains(r"'\X2\00E9\X0\'"));

    let bytes = [file("").as_bytes(), b"#1=NOTE('\xE9');NOTE();ENDSEC;END-ISO-10303-21;"].concat();
    let causes: Vec<_> = read(bytes).faults().iter().map(|it| it.cause.clone()).collect();
    assert!(causes.contains(&Cause::LegacyBytes { strings: 1 }), "{causes:?}");
}

#[test]
fn a_named_encoding_decodes_them() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("GBK", b"\xCE\xB4\xD6\xAA", "未知"),
        ("Shift-JIS", b"\x95\x5C\x95\x5C\\X\\41", "表表A"),
        ("cp1251", b"\xC2\xFB\xF0\xE5\xE7", "Вырез"),
        ("latin-1", b"Fl\xE4che", "Fläche"),
    ];
    for (name, bytes, expected) in cases {
        let reader = reader().encoding(name.parse::<Encoding>().unwrap());
        let population = reader.read_bytes(&with_strings(&[bytes])).unwrap();
        assert_eq!(population.faults(), []);
        assert_eq!(values(&population, 1), [expected.into()]);
        assert_eq!(values(&read_sound(written(&population)), 1), [expected.into()]);
    }
}

#[test]
fn the_wrong_encoding_loses_nothing() {
    let bytes = with_strings(&[b"\x81"]);
    let population = reader().encoding("sjis".parse().ok()).read_bytes(&bytes).unwrap();
    assert_eq!(
        population.faults()[0].cause,
        Cause::WrongEncoding { encoding: "Shift_JIS", strings: 1 }
    );
    assert_eq!(population.to_bytes().unwrap(), bytes);
    assert!("klingon".parse::<Encoding>().is_err() && "utf-16".parse::<Encoding>().is_err());
}
