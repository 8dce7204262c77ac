//! `expressc gen`, whose options are those of `cargo xtask gen`.

use std::process::ExitCode;

use express_codegen::RuntimeSource;
use express_codegen::command::Gen;

use crate::status::{Outcome, Status};

pub(super) fn run(options: &Gen) -> Outcome {
    let files = express_runtime::SOURCE.iter().map(|&(path, text)| (path.into(), text.into()));
    Ok(match options.run(RuntimeSource::Vendored(files.collect())) {
        ExitCode::SUCCESS => Status::Fine,
        ExitCode::FAILURE => Status::Faults,
        _ => Status::Failed,
    })
}
