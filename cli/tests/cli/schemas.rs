//! `check`, `longform` and `gen`.

use crate::scratch::Scratch;

const PARTS: &str = "SCHEMA parts; ENTITY bolt; END_ENTITY; ENTITY nut; END_ENTITY; END_SCHEMA;";
const KIT: &str = "SCHEMA kit; USE FROM parts (bolt); END_SCHEMA;";
const FAULTY: &str = "SCHEMA s;\nENTITY a;\n  b : missing;\nEND_ENTITY;\nEND_SCHEMA;";
const DOUBTFUL: &str =
    "SCHEMA s; ENTITY a; WHERE wr1: 'S.AA' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";

#[test]
fn an_error_has_its_place_and_status_1() {
    let scratch = Scratch::new();
    scratch.write("a.exp", FAULTY);
    scratch.run("check a.exp").exits(1).prints("a.exp:3:7").prints("1 error, 0 warnings");
    scratch.run("check a.exp --syntax-only").exits(0);
    let error = &scratch.run("check a.exp --format json").exits(1).json()["diagnostics"][0];
    assert_eq!((&error["file"], &error["severity"]), (&"a.exp".into(), &"error".into()));
    assert_eq!((&error["line"], &error["column"]), (&3.into(), &7.into()));

    assert_eq!(scratch.run("longform a.exp").exits(1).notes("a.exp:3:7").stdout, "");
    scratch.run("gen a.exp --out out").exits(1).notes("a.exp:3:7");
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_lint_can_be_allowed_or_denied() {
    let scratch = Scratch::new();
    scratch.write("a.exp", DOUBTFUL);
    scratch.run("check a.exp").exits(0).prints("0 errors, 1 warning");
    scratch.run("check a.exp --allow unknown-type-name").exits(0).prints("0 warnings");
    scratch.run("check a.exp --deny unknown-type-name").exits(1);
    scratch.run("check a.exp --deny-warnings").exits(1);
    scratch.run("check a.exp --deny no-such-code").exits(2).notes("no-such-code");
}

#[test]
fn json_is_one_document_even_when_the_job_cannot_be_done() {
    let scratch = Scratch::new();
    for (arguments, list, cause) in [
        ("check absent.exp --format json", "diagnostics", "absent.exp"),
        ("check --format=json", "diagnostics", "FILE.exp"),
        ("validate a.stp --format json --bogus", "files", "--bogus"),
        ("validate a.stp --format json --rule bogus", "files", "bogus"),
        ("validate a.stp --format json --express absent.exp", "files", "absent.exp"),
    ] {
        let document = scratch.run(arguments).exits(2).prints(cause).json();
        assert!(document[list].is_array() && document["error"].is_string(), "{document}");
    }
}

#[test]
fn a_long_form_has_what_the_root_reaches_and_stands_alone() {
    let scratch = Scratch::new();
    scratch.write("kit.exp", KIT).write("library/any-name.exp", PARTS);
    let long_form =
        scratch.run("longform kit.exp -I library").exits(0).prints("ENTITY bolt").stdout;
    assert!(!long_form.contains("nut"));
    scratch.run("longform kit.exp -I library --out long.exp").exits(0);
    assert_eq!(scratch.read("long.exp"), long_form);
    scratch.run("check long.exp").exits(0);
}

#[test]
fn a_generated_crate_has_the_runtime_with_it() {
    let scratch = Scratch::new();
    scratch.write("parts.exp", PARTS).run("gen parts.exp --out out").exits(0);
    assert!(scratch.read("out/Cargo.toml").contains(r#"path = "runtime""#));
    assert!(scratch.read("out/runtime/src/lib.rs").contains("pub mod validate;"));
    assert!(!scratch.read("out/runtime/Cargo.toml").contains("workspace = true"));
}

#[test]
fn gen_says_once_that_a_workspace_lacks_the_new_crate() {
    let scratch = Scratch::new();
    scratch.write("a.exp", "SCHEMA a; ENTITY e; END_ENTITY; END_SCHEMA;");
    scratch.write("Cargo.toml", "[workspace]\nmembers = [\"listed\"]\n");
    scratch.run("gen a.exp --out stray").exits(0).notes("--standalone");
    for options in ["stray", "listed", "alone --standalone"] {
        assert_eq!(scratch.run(&format!("gen a.exp --out {options}")).exits(0).stderr, "");
    }
}

const GARDEN: &str = r#"SCHEMA garden;
TYPE colour = ENUMERATION OF (red); END_TYPE;
ENTITY bed; width : REAL; UNIQUE UR1 : width; WHERE WR1 : 'PLOT.BED' IN TYPEOF(SELF); WR2 : width > 0; END_ENTITY;
END_SCHEMA;
(*"garden.bed" A **bed** has a <<express:garden.colour.red,colour>>. *)
(*"garden.bed.ip:IP1" Beds do not overlap. *)
(*"garden.bed.ur:UR1" Each *width* differs. *)
(*"garden.bed.wr:WR2" A <<express:garden.bed,bed>> has stem:[w > 0]. *)
(*"garden.bed.wr:WR2.__note" ASIDE *)"#;

#[test]
fn tagged_remarks_become_rustdoc() {
    let scratch = Scratch::new();
    scratch
        .write("garden.exp", GARDEN)
        .run("gen garden.exp --schema-alias plot --deny-warnings --out out")
        .exits(0);
    let views = scratch.read("out/src/garden.rs");
    for text in
        ["A **bed** has a [colour](type@Colour).", "IP1: Beds do not overlap.", "NOTE: ASIDE"]
    {
        assert!(views.contains(text), "{text}");
    }
}

#[test]
fn tagged_remarks_are_the_messages_of_violations() {
    let scratch = Scratch::new();
    scratch
        .write("garden.exp", GARDEN)
        .write("a.stp", crate::scratch::part21("#1=BED(0.);#2=BED(0.);"));
    let run = scratch.run("validate a.stp --express garden.exp --schema-alias plot").exits(1);
    let run = run.prints("A bed has w > 0.").prints("Each width differs.");
    assert!(!run.stdout.contains("ASIDE") && !run.stdout.contains("bed.wr1"), "{}", run.stdout);
    scratch.run("validate a.stp --express garden.exp").exits(1).prints("bed.wr1");
}
