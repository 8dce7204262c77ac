//! The `main` of a checker, which does one job. Part of each checker, so it uses only the runtime.
//!
//! The options come as arguments, and the file on standard input. The answer on standard output is
//! any number of `progress FRACTION` lines, then `done` on a line, then the outcome as in `wire.rs`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Mutex;

use express_runtime::schema::Schema;

use super::job::{Content, Options};
use super::wire::Wire;

#[cfg_attr(test, expect(dead_code, reason = "only checkers call it"))]
pub(crate) fn serve(schema: &'static Schema) -> ExitCode {
    let job = job(std::env::args_os().skip(1));
    match job
        .map(|(options, len)| answer(&options, (Box::new(io::stdin()), len), schema, io::stdout()))
    {
        Some(Ok(())) => ExitCode::SUCCESS,
        Some(Err(_)) | None => ExitCode::FAILURE,
    }
}

/// The options, and the length of the file.
pub(super) fn job(mut words: impl Iterator<Item = OsString>) -> Option<(Options, Option<u64>)> {
    let (mut options, mut len) = (Options::default(), None);
    while let Some(name) = words.next() {
        let mut text = || words.next()?.into_string().ok();
        match name.to_str()? {
            "length" => len = Some(text()?.parse().ok()?),
            "strict" => options.strict = true,
            "unknown" => options.unknown = true,
            "jobs" => options.jobs = text()?.parse().ok()?,
            "kind" => options.kinds.push(text()?.parse().ok()?),
            "skip-kind" => options.skipped_kinds.push(text()?.parse().ok()?),
            "entity" => options.entities.push(text()?),
            "rule" => options.rules.push(text()?),
            "skip-rule" => options.skipped_rules.push(text()?),
            "encoding" => options.encoding = Some(text()?),
            "short-names" => options.short_names = Some(words.next()?.into()),
            _ => return None,
        }
    }
    Some((options, len))
}

pub(super) fn answer(
    options: &Options,
    content: Content,
    schema: &'static Schema,
    out: impl Write + Send,
) -> io::Result<()> {
    let out = Mutex::new(out);
    let lock = || out.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let progress = |fraction| {
        // No one is left to hear the answer.
        if writeln!(lock(), "progress {fraction}").is_err() {
            std::process::exit(1);
        }
    };
    let mut answer = b"done\n".to_vec();
    let outcome = options.run(schema, content, &progress).map(|(checked, population)| {
        // The process is about to end, which frees it sooner.
        std::mem::forget(population);
        checked
    });
    outcome.put(&mut answer);
    let mut out = lock();
    out.write_all(&answer).and_then(|()| out.flush())
}
