//! What the writer puts, and where.

use std::fs;

use express_runtime::part21::{Reader, WriteError};
use express_runtime::schema::Schema;

use crate::forms::clean;
use crate::{file, read, read_sound, written};

#[test]
fn no_schema_is_needed() {
    let population = Reader::new(Schema::none()).read_bytes(clean().as_bytes()).unwrap();
    assert_eq!(written(&population), clean());
}

#[test]
fn what_does_not_fit_the_schema_is_kept() {
    let text = file("#9=TREE(1);\n#2=(TREE()PLANT(1,2)ROSE(#77));\n#2=(PLANT(''));");
    assert_eq!(written(&read(&text)), text);
}

#[test]
fn reals_and_binaries_are_spelt_as_the_grammar_wants() {
    let text = file(r#"#1=NOTE(0.,-0.,100.,0.0001,1.E-5,1.5E300,-1.E15,5.E-324,"0","31","0F0");"#);
    assert_eq!(written(&read_sound(&text)), text);
}

#[test]
fn a_loss_must_be_accepted_before_writing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.stp");
    fs::write(&path, "old").unwrap();
    let mut population = read(file("#1=PLANT('');\n#2=PLANT(;"));
    assert!(matches!(population.write_path(&path), Err(WriteError::Incomplete(f)) if f.line == 9));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");

    population.discard_faults();
    population.write_path(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), file("#1=PLANT('');"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_error_names_the_path() {
    let error = read_sound(clean()).write_path("no/such/out.stp").unwrap_err();
    assert!(error.to_string().starts_with("no/such/out.stp: "), "{error}");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("a.stp"), folder.path().join("b.stp"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&target, &link).unwrap();
    read_sound(clean()).write_path(&link).unwrap();
    assert_eq!(fs::read_to_string(&target).unwrap(), clean());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);
}
