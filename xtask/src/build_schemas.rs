//! `cargo xtask build-schemas`: generates a crate for each schema and compiles it.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};
use std::time::Instant;

use express_codegen::{Builder, Package, RuntimeSource};

/// Generate and compile a crate for each schema, print a table, and fail on any warning of rustc
#[derive(clap::Args)]
pub(crate) struct BuildSchemas {
    /// EXPRESS files, each with a root schema of its own
    #[arg(value_name = "FILE.exp", required = true)]
    files: Vec<PathBuf>,
    /// A file or folder in which to look for imported schemas
    #[arg(short = 'I', long = "include", value_name = "PATH")]
    includes: Vec<PathBuf>,
    /// What to run on each crate
    #[arg(long, value_enum, default_value_t = Step::Check)]
    run: Step,
    /// Turn the feature `rules` off
    #[arg(long)]
    no_rules: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Step {
    /// cargo check
    Check,
    /// cargo clippy
    Clippy,
    /// cargo doc
    Doc,
    /// cargo build --release
    Release,
}

impl BuildSchemas {
    pub(crate) fn run(&self) -> ExitCode {
        println!("| Schema | Rules | Lines | Warnings | Generated in | Built in | CPU |");
        println!("|---|--:|--:|--:|--:|--:|--:|");
        let mut status = ExitCode::SUCCESS;
        for file in &self.files {
            if let Err(error) = self.build(file) {
                eprintln!("{}: {error}", file.display());
                status = ExitCode::FAILURE;
            }
        }
        status
    }

    fn build(&self, file: &Path) -> Result<(), Box<dyn Error>> {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let folder = scratch().join(&*name);
        let runtime = RuntimeSource::Path(crate::workspace().join("runtime"));
        let package = Package::new().name("bindings").runtime(runtime).standalone(true);
        let builder = self.includes.iter().fold(Builder::new().file(file), Builder::include);

        let start = Instant::now();
        let generated = builder.package(&package)?;
        generated.write(&folder)?;
        let generation = start.elapsed().as_secs_f64();
        let texts = || generated.files().map(|(_, text)| text);
        let rules: usize = texts().map(|text| text.matches("&rule::").count()).sum();
        let lines: usize = texts().map(|text| text.lines().count()).sum();

        // Only the generated crate is timed, and that from nothing.
        std::fs::copy(crate::workspace().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let (step, clean): (&[&str], &[&str]) = match self.run {
            Step::Check => (&["check"], &["clean"]),
            Step::Clippy => (&["clippy"], &["clean"]),
            Step::Doc => (&["doc", "--no-deps"], &["clean"]),
            Step::Release => (&["build", "--release"], &["clean", "--release"]),
        };
        cargo(&folder, step, &["--package=express-runtime"])?;
        cargo(&folder, clean, &["--package=bindings"])?;
        let features = Vec::from_iter(self.no_rules.then_some("--no-default-features"));
        let (start, cpu_before) = (Instant::now(), cpu_seconds_of_children());
        let output = cargo(&folder, step, &features)?;
        let build = start.elapsed().as_secs_f64();
        let cpu = cpu_seconds_of_children().zip(cpu_before);
        let cpu = cpu.map_or("".into(), |(after, before)| format!("{:.1} s", after - before));

        let messages = String::from_utf8_lossy(&output.stderr);
        let warnings = warnings_of_bindings(&messages);
        println!(
            "| {name} | {rules} | {lines} | {warnings} | {generation:.2} s | {build:.1} s | {cpu} |"
        );
        if output.status.success() && warnings == 0 {
            Ok(())
        } else {
            Err(format!("\n{messages}").into())
        }
    }
}

fn scratch() -> PathBuf {
    crate::workspace().join("target/schemas")
}

fn cargo(folder: &Path, step: &[&str], options: &[&str]) -> std::io::Result<Output> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(folder).args(step).args(options).arg("--color=never");
    cargo.env("CARGO_TARGET_DIR", scratch().join(".target")).env("CARGO_INCREMENTAL", "0").output()
}

/// From Cargo's line "warning: `bindings` (lib) generated 2 warnings".
fn warnings_of_bindings(messages: &str) -> usize {
    let count =
        |line: &str| line.split_once(" generated ")?.1.split(' ').next()?.parse::<usize>().ok();
    messages.lines().filter(|line| line.starts_with("warning: `bindings`")).filter_map(count).sum()
}

/// Known only on Linux, which counts in hundredths of a second.
fn cpu_seconds_of_children() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_warnings_of_the_generated_crate_count() {
        let messages = "warning: `express-runtime` (lib) generated 1 warning\n\
                        warning: unused\n\
                        warning: `bindings` (lib doc) generated 12 warnings (run `cargo fix`)";
        assert_eq!(warnings_of_bindings(messages), 12);
    }
}
