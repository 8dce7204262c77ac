//! `rewrite`

use crate::scratch::{Scratch, part21};

#[test]
fn a_file_of_any_schema_is_rewritten_in_place_and_then_stays() {
    let scratch = Scratch::new();
    scratch.write("a.stp", part21("#007 = thing ( 'a' , /* b */ 1.50 ) ;"));
    scratch.run("rewrite a.stp --out a.stp").exits(0);
    let once = scratch.run("rewrite a.stp --out -").exits(0).prints("#7=THING('a',1.5);").stdout;
    assert_eq!(scratch.read("a.stp"), once);
}

#[test]
fn nothing_is_written_if_something_would_be_lost() {
    let scratch = Scratch::new();
    scratch.write("a.stp", part21("#1=THING(1 2);")).write("b.stp", "old");
    scratch.run("rewrite a.stp --out b.stp").exits(2).notes("a.stp: line 8: #1");
    scratch.run("rewrite absent.stp --out b.stp").exits(2).notes("absent.stp");
    assert_eq!(scratch.read("b.stp"), "old");
}

#[test]
fn the_name_of_the_output_chooses_its_packing() {
    let scratch = Scratch::new();
    scratch.write("a.stp", part21("#1=THING(1);"));
    for (name, start) in [("b.stp.gz", &b"\x1f\x8b"[..]), ("b.ifcZIP", b"PK"), ("b.stp", b"ISO")] {
        scratch.run(&format!("rewrite a.stp --out {name}")).exits(0);
        assert!(std::fs::read(scratch.path(name)).unwrap().starts_with(start), "{name}");
        scratch.run(&format!("rewrite {name} --out -")).exits(0).prints("#1=THING(1);");
    }
}
