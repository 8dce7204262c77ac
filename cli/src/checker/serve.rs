//! The `main` of a checker, which does one job. Part of each checker, so it uses only the runtime.
//!
//! The job comes as arguments: the path, then the options. The answer on standard output is any number
//! of `progress FRACTION` lines, then a line that says how the job ended, then its text.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Mutex;

use express_runtime::schema::Schema;

use super::job::{Job, Options};

#[cfg_attr(test, expect(dead_code, reason = "only checkers call it"))]
pub(crate) fn serve(schema: &'static Schema) -> ExitCode {
    let job = job(std::env::args_os().skip(1));
    match job.map(|job| answer(&job, schema, io::stdout())) {
        Some(Ok(())) => ExitCode::SUCCESS,
        Some(Err(_)) | None => ExitCode::FAILURE,
    }
}

pub(super) fn job(mut words: impl Iterator<Item = OsString>) -> Option<Job> {
    let path = words.next()?.into();
    let mut options = Options::default();
    while let Some(name) = words.next() {
        let mut text = || words.next()?.into_string().ok();
        match name.to_str()? {
            "json" => options.json = true,
            "all" => options.all = true,
            "colour" => options.colour = true,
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
    Some(Job { path, options })
}

pub(super) fn answer(job: &Job, schema: &'static Schema, out: impl Write + Send) -> io::Result<()> {
    let out = Mutex::new(out);
    let lock = || out.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let progress = |fraction| {
        // No one is left to hear the answer.
        if writeln!(lock(), "progress {fraction}").is_err() {
            std::process::exit(1);
        }
    };
    let answer = match job.run(schema, &progress) {
        Ok(done) => {
            let ending = if done.was_opened { "done" } else { "unopened" };
            let it = done.summary;
            let counts = [
                it.instances,
                it.evaluations,
                it.violations,
                it.undecided,
                it.warnings,
                it.unknown,
            ];
            format!("{ending} {}\n{}", counts.map(|count| count.to_string()).join(" "), done.text)
        }
        Err(refusal) => format!("refused\n{refusal}"),
    };
    let mut out = lock();
    out.write_all(answer.as_bytes()).and_then(|()| out.flush())
}
