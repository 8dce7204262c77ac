//! Compiles each schema of `schemas/` twice: as a user gets it, and with its rules taken literally.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::Builder;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=schemas");
    println!("cargo::rerun-if-changed=../schemas");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Warnings are not passed on, as these schemas have faults on purpose.
    let module = |builder: Builder, name: &str, folder: &str| -> Result<_, Box<dyn Error>> {
        builder.module()?.write(out.join(folder))?;
        Ok(format!("pub mod {name} {{ express_runtime::include_schema!({folder:?}); }}\n"))
    };
    let literal = |builder: Builder, name: &str| {
        module(builder.views(false).optimise(false), name, &format!("literal_{name}"))
    };

    let bundled = Builder::new().file("../schemas/aic_shapes.exp").include("../schemas");
    let (mut modules, mut literal_modules) = (String::new(), literal(bundled, "aic_shapes")?);
    let mut all = String::new();
    let mut paths =
        fs::read_dir("schemas")?.map(|it| Ok(it?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "exp")) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        modules += &module(Builder::new().file(path), &name, &name)?;
        literal_modules += &literal(Builder::new().file(path), &name)?;
        all += &format!("({name:?}, [&{name}::schema::SCHEMA, &literal::{name}::schema::SCHEMA]),");
    }
    let workshop = || Builder::new().file("schemas/workshop.exp");
    let views = workshop().view("crate").subtypes("bolt");
    modules += &module(views, "workshop_views", "workshop_views")?;
    modules += &module(workshop().read_only(true), "workshop_read_only", "workshop_read_only")?;
    fs::write(out.join("all.rs"), format!("&[{all}]"))?;
    fs::write(out.join("modules.rs"), modules)?;
    fs::write(out.join("literal.rs"), literal_modules)?;
    Ok(())
}
