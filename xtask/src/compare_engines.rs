//! `cargo xtask compare-engines`: compiled and dynamic rules, optimised and literal, on random files.

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use express_codegen::Builder;

const MAIN: &str = r#"
mod literal;
mod optimised;

fn main() -> std::process::ExitCode {
    let compiler = express_parser::Compiler::new().file(std::env::args_os().nth(1).unwrap());
    let compiled = [&optimised::schema::SCHEMA, &literal::schema::SCHEMA];
    let tally = express_random::compare(&compiler.lints(false), compiled, (3, 40));
    println!("{tally}");
    u8::from(!tally.differences.is_empty()).into()
}
"#;

/// Check that both engines, optimised and literal, agree on random files around each rule of a long form
#[derive(clap::Args)]
pub(crate) struct CompareEngines {
    #[arg(value_name = "FILE.exp")]
    file: PathBuf,
}

impl CompareEngines {
    pub(crate) fn run(&self) -> ExitCode {
        self.compare().unwrap_or_else(|error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        })
    }

    fn compare(&self) -> Result<ExitCode, Box<dyn Error>> {
        let (workspace, file) = (crate::workspace(), fs::canonicalize(&self.file)?);
        let folder = workspace.join("target/compare-engines");
        for (name, optimise) in [("optimised", true), ("literal", false)] {
            let builder = Builder::new().file(&file).views(false).optimise(optimise);
            builder.module()?.write(folder.join("src").join(name))?;
        }
        let path = |name: &str| format!("{{ path = {:?} }}", workspace.join(name));
        let manifest = format!(
            "[package]\nname = \"compare-engines\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [lints.rust]\nunused = \"allow\"\n\n\
             [profile.release]\nopt-level = 0\npackage.\"*\".opt-level = 3\n\n[dependencies]\n\
             express-parser = {}\nexpress-random = {}\nexpress-runtime = {}\n",
            path("express-parser"),
            path("tests/random"),
            path("runtime"),
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), MAIN)?;
        fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        let status =
            cargo.current_dir(&folder).args(["run", "--release", "--quiet"]).arg(file).status()?;
        Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}
