//! Has a checker do a job: our side of the exchange that `serve.rs` describes.

use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use express_runtime::validate::Summary;

use super::job::{Done, Job, Progress};

/// A checker that dies, as for want of memory, costs only the file that it was reading.
pub(super) fn call(checker: &Path, job: &Job, progress: Progress) -> Result<Done, String> {
    let cannot_run = |cause| format!("cannot run the checker {}: {cause}", checker.display());
    let mut child = Command::new(checker)
        .args(words(job))
        .stdout(Stdio::piped())
        .spawn()
        .map_err(cannot_run)?;
    let answer = child.stdout.take().and_then(|out| answer(BufReader::new(out), progress));
    let status = child.wait().map_err(cannot_run)?;
    match answer {
        Some(answer) if status.success() => answer,
        _ => {
            Ok(job.unopened(format_args!("the checker {} ended with {status}", checker.display())))
        }
    }
}

fn words(job: &Job) -> Vec<OsString> {
    let options = &job.options;
    let mut words = vec![job.path.clone().into()];
    let flags = [
        ("json", options.json),
        ("all", options.all),
        ("colour", options.colour),
        ("strict", options.strict),
        ("unknown", options.unknown),
    ];
    words.extend(flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| name.into()));
    let mut add = |name: &str, value: OsString| words.extend([name.into(), value]);
    add("jobs", options.jobs.to_string().into());
    options.kinds.iter().for_each(|kind| add("kind", kind.name().into()));
    options.skipped_kinds.iter().for_each(|kind| add("skip-kind", kind.name().into()));
    options.entities.iter().for_each(|name| add("entity", name.into()));
    options.rules.iter().for_each(|name| add("rule", name.into()));
    options.skipped_rules.iter().for_each(|name| add("skip-rule", name.into()));
    options.encoding.iter().for_each(|label| add("encoding", label.into()));
    options.short_names.iter().for_each(|path| add("short-names", path.into()));
    words
}

/// `None` if it breaks off or makes no sense.
fn answer(mut input: impl BufRead, progress: Progress) -> Option<Result<Done, String>> {
    let mut line = String::new();
    loop {
        line.clear();
        input.read_line(&mut line).ok()?;
        match line.strip_prefix("progress ") {
            Some(fraction) => progress(fraction.trim_end().parse().ok()?),
            None => break,
        }
    }
    let mut text = String::new();
    input.read_to_string(&mut text).ok()?;
    let mut words = line.split_whitespace();
    let was_opened = match words.next()? {
        "done" => true,
        "unopened" => false,
        "refused" => return Some(Err(text)),
        _ => return None,
    };
    let mut it = Summary::default();
    for count in [
        &mut it.instances,
        &mut it.evaluations,
        &mut it.violations,
        &mut it.undecided,
        &mut it.warnings,
        &mut it.unknown,
    ] {
        *count = words.next()?.parse().ok()?;
    }
    Some(Ok(Done { text, summary: it, was_opened }))
}

#[cfg(test)]
mod tests {
    use express_runtime::schema::Schema;
    use express_runtime::validate::Kind;

    use super::*;
    use crate::checker::job::Options;
    use crate::checker::serve;

    #[test]
    fn every_option_reaches_the_checker() {
        let options = Options {
            json: true,
            all: true,
            colour: true,
            strict: true,
            unknown: true,
            jobs: 3,
            kinds: vec![Kind::Where, Kind::Unique],
            skipped_kinds: vec![Kind::Header],
            entities: vec!["json".into()],
            rules: vec!["face.wr2".into()],
            skipped_rules: vec!["edge".into()],
            encoding: Some("gbk".into()),
            short_names: Some("a b.csv".into()),
        };
        let job = Job { path: "all".into(), options };
        assert_eq!(serve::job(words(&job).into_iter()), Some(job));
    }

    #[test]
    fn answers_and_refusals_come_back_whole() {
        let absent = Job { path: "absent.stp".into(), options: Options::default() };
        let mut refused = absent.clone();
        refused.options.entities.push("absent".into());
        for job in [absent, refused] {
            let mut sent = Vec::new();
            serve::answer(&job, Schema::none(), &mut sent).unwrap();
            assert_eq!(answer(&sent[..], &|_| ()), Some(job.run(Schema::none(), &|_| ())));
        }
        assert_eq!(answer(&b"progress 0.5\n"[..], &|_| ()), None);
    }
}
