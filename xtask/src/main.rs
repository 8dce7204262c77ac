//! `cargo xtask`: regenerates bindings and runs the benchmarks.

mod bench;
mod build_schemas;
mod bundled;
mod compare_engines;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use express_codegen::RuntimeSource;
use express_codegen::command::Gen;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compile schemas to a Rust crate; alone or with --check, regenerate generated/
    Gen(Box<Gen>),
    BuildSchemas(build_schemas::BuildSchemas),
    CompareEngines(compare_engines::CompareEngines),
    Bench(Box<bench::Bench>),
}

fn main() -> ExitCode {
    match Task::parse_from(bundled::complete(std::env::args_os().collect())) {
        Task::Gen(options) => options.run(RuntimeSource::Path(workspace().join("runtime"))),
        Task::BuildSchemas(options) => options.run(),
        Task::CompareEngines(options) => options.run(),
        Task::Bench(options) => options.run(),
    }
}

fn workspace() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}
