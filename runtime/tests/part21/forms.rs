//! Other spellings of a file give the same model as its clean form.

use express_runtime::part21::ShortNames;
use express_runtime::{Binary, Logical, Value};

use crate::{file, garden, literal, read_sound, reader, values, written};

/// It is as the writer would put it.
pub fn clean() -> String {
    file(
        r#"#1=TREE('it''s an oak; /* no comment */',(1.5,-2.5E-7),12);
#2=(CLIMBER(#1)PLANT('\X2\00E9\X0\')TREE((),0));
#3=BED(.ROUND.,.T.);
#4=!PRIVATE($,*,"12",HEIGHT(2.),OTHER((#2,.ODD.)));"#,
    )
}

#[track_caller]
pub fn assert_clean(bytes: impl AsRef<[u8]>) {
    assert_eq!(written(&read_sound(bytes)), clean());
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_clean_form_has_these_values() {
    let population = read_sound(clean());
    let outline = Value::from_iter([1.5, -2.5e-7]);
    assert_eq!(
        values(&population, 1),
        ["it's an oak; /* no comment */".into(), outline, 12.into()]
    );
    let oak = Value::from(population.find(1).unwrap());
    assert_eq!(values(&population, 2), [oak, "é".into(), Value::List(vec![]), 0.into()]);
    assert_eq!(values(&population, 3), [Value::Item(&garden::ROUND), true.into()]);
    let other = vec![population.find(2).unwrap().into(), Value::ForeignItem("ODD".into())];
    let expected = [
        Value::Absent,
        Value::Derived,
        Binary::from_iter([false, true, false]).into(),
        Value::Typed(&garden::HEIGHT, Box::new(2.0.into())),
        Value::ForeignTyped("OTHER".into(), Box::new(Value::List(other))),
    ];
    assert_eq!(values(&population, 4), expected);
}

#[test]
fn byte_order_mark() {
    assert_clean(format!("\u{FEFF}{}", clean()));
}

#[test]
fn utf16_in_either_order_with_or_without_a_mark() {
    let raw = clean().replace(r"\X2\00E9\X0\", "é");
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_clean(utf16(&raw, bytes));
        assert_clean(utf16(&format!("\u{FEFF}{raw}"), bytes));
    }
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r\r\n", "\r"] {
        let text = clean().replace('\n', end);
        assert_clean(&text);
        let population = read_sound(&text);
        assert_eq!(population.line(population.find(3).unwrap()), Some(10));
    }
    assert_clean(clean().replace('\n', ""));
}

#[test]
fn final_ctrl_z_or_nul() {
    for padding in ["\x1A", "\0", "\0\0\0\r\n\x1A"] {
        assert_clean(clean() + padding);
        assert_clean(clean().trim_end().to_owned() + padding);
    }
}

#[test]
fn comments_and_blanks_between_any_tokens() {
    for aside in ["/* it's #9=A();\n */", " \t", "/**/", "/***/", r"\N\"] {
        let (mut text, mut is_in_string) = (aside.to_owned(), false);
        for character in clean().chars() {
            is_in_string ^= character == '\'';
            if !is_in_string && "(),=;".contains(character) {
                text.extend([aside, character.encode_utf8(&mut [0]), aside]);
            } else {
                text.push(character);
            }
        }
        assert_clean(text);
    }
}

#[test]
fn a_line_break_at_any_place() {
    let text = clean().replace("#3=", "/* note */#3=");
    for at in 0..text.len() {
        assert_clean(format!("{}\r\n{}", &text[..at], &text[at..]));
    }
    assert_clean(text.chars().flat_map(|character| [character, '\n']).collect::<String>());
}

#[test]
fn lower_case_keywords() {
    let lower = clean().to_lowercase();
    assert_clean(lower.replace("garden", "GARDEN").replace(r"\x", r"\X"));
}

#[test]
fn numbers() {
    let reals = [
        ("1.", 1.0),
        ("1.E+2", 100.0),
        ("-0.", -0.0),
        ("+007.50e-001", 0.75),
        (".5", 0.5),
        ("1E3", 1000.0),
        ("0.30000000000000004", 0.1 + 0.2),
        ("9007199254740993.", 9_007_199_254_740_992.0),
        ("1.7976931348623157E308", f64::MAX),
        ("4.9E-324", 5e-324),
        ("1.E-00000000000000000000001", 0.1),
    ];
    for (text, expected) in reals {
        assert!(
            matches!(literal(text), Value::Real(r) if r.to_bits() == expected.to_bits()),
            "{text}"
        );
    }
    for integer in [0, -1, (1 << 47) - 1, 1 << 47, -(1 << 47) - 1, i64::MAX, i64::MIN] {
        assert_eq!(literal(&format!("{integer:+}")), Value::Integer(integer));
    }
}

#[test]
fn an_integer_where_a_real_is_declared() {
    let population = read_sound(file("#1=TREE('',(2,9007199254740993,HEIGHT(3)),4);"));
    let typed = Value::Typed(&garden::HEIGHT, Box::new(3.0.into()));
    let outline = Value::List(vec![2.0.into(), 9_007_199_254_740_993.into(), typed]);
    assert_eq!(values(&population, 1)[1..], [outline, 4.into()]);
}

#[test]
fn an_item_that_is_spelt_as_a_logical() {
    let population = read_sound(file("#1=BED(.U.,.U.);"));
    assert_eq!(values(&population, 1), [Value::Item(&garden::U), Logical::Unknown.into()]);
}

#[test]
fn ids_of_any_size() {
    let population = read_sound(file(
        "#0=PLANT('zero');#001=PLANT('one');#99999999999=PLANT('far');
        #18446744073709551615=NOTE(#0,#1,#00099999999999,#18446744073709551615,#18446744073709551614);",
    ));
    let found = [0, 1, 99_999_999_999, u64::MAX].map(|id| population.find(id).unwrap().into());
    assert_eq!(
        values(&population, u64::MAX),
        [&found[..], &[Value::Dangling(u64::MAX - 1)]].concat()
    );
    assert_eq!(values(&population, 1), ["one".into()]);
}

#[test]
fn short_names() {
    let table: ShortNames = "# plants\ntree, TR\n\nHEIGHT,HGHT\nWEED,BED\n".parse().unwrap();
    let text = clean().replace("TREE", "TR").replace("CLIMBER", "CLMBR").replace("HEIGHT", "HGHT");
    assert_eq!(written(&reader().short_names(table).read_bytes(text.as_bytes()).unwrap()), clean());

    let population = read_sound(file("#1=ADVFC();#2=ABSR();"));
    assert_eq!(population.extent(&garden::ADVANCED_FACE), [population.find(1).unwrap()]);
    assert!(population.keywords(population.find(2).unwrap()).eq(["ABSR"]));
}

#[test]
fn bad_tables_of_short_names() {
    let error = |table: &str| table.parse::<ShortNames>().unwrap_err().to_string();
    assert_eq!(error("A,B\nTREE"), "line 2: expected a long name, a comma and a short name");
    assert_eq!(error("A,B\nC,B"), "line 2: this short name is already that of A");
}
