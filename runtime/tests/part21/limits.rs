//! Very deep, very long and very many.

use express_runtime::Value;
use express_runtime::part21::ReadErrorKind;

use crate::{fault_lines, file, literal, read, read_sound, refusal, values, written};

#[test]
fn nesting_up_to_the_limit() {
    let nested =
        |depth: usize| file(&format!("#1=NOTE({}1{});", "(".repeat(depth), ")".repeat(depth)));
    assert_eq!(written(&read_sound(nested(64))), nested(64));
    assert_eq!(read(nested(65)).faults().len(), 1);
}

#[test]
fn a_million_open_parentheses() {
    for opening in ["(", "A("] {
        let population =
            read(file(&format!("#1=NOTE({};\n#2=NOTE(2);", opening.repeat(1_000_000))));
        let expected = "line 8: #1: values are nested more than 64 deep, which is the limit";
        assert_eq!(fault_lines(&population), [expected]);
        assert_eq!(values(&population, 2), [2.into()]);
    }
}

#[test]
fn long_lists_and_strings() {
    for len in [65_534, 65_535, 70_000] {
        assert_eq!(
            literal(&format!("({}7)", "7,".repeat(len - 1))),
            Value::List(vec![7.into(); len])
        );
        let text = ";".repeat(len);
        assert_eq!(literal(&format!("'{text}'")), text.into());
    }
}

#[test]
fn too_many_of_anything_is_refused() {
    let forms: String = (0..20_001).map(|n| format!("#{n}=E{n}();")).collect();
    let names: String = (0..100_001).map(|n| format!(".I{n}.,")).collect();
    let cases = [
        (file(&forms), "20000 different forms"),
        (file(&format!("#1=NOTE({names}$);")), "100000 different enumeration items"),
        (file(&"?;\n".repeat(100_001)), "100000 faults"),
        (file(&"#1=A();".repeat(100_002)), "100000 faults"),
        (file("").replace("HEADER;", &format!("HEADER;{}", "A();".repeat(1_000))), "1000 entities"),
    ];
    for (text, excess) in cases {
        let error = refusal(text);
        assert!(
            error.kind() == ReadErrorKind::Limit && error.message().contains(excess),
            "{error}"
        );
    }
}
