//! Has a checker do a job: our side of the exchange that `serve.rs` describes.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;

use super::job::{Checked, Options, Progress, Unchecked};
use super::wire::Wire;
use crate::status;

/// What a checker is to read.
pub(crate) enum Input<'a> {
    File(File),
    Bytes(&'a [u8]),
}

/// A checker that dies, as for want of memory, costs only the file that it was reading.
pub(super) fn call(
    checker: &Path,
    options: &Options,
    input: Input,
    progress: Progress,
) -> Result<Checked, Unchecked> {
    let name = checker.display();
    let cannot_run = |cause| Unchecked::File(format!("cannot run the checker {name}: {cause}"));
    let (len, stdin, bytes) = match input {
        Input::File(file) => (file.metadata().ok().map(|it| it.len()), file.into(), &[][..]),
        Input::Bytes(bytes) => (Some(bytes.len() as u64), Stdio::piped(), bytes),
    };
    let mut command = Command::new(checker);
    command.args(words(options, len)).stdin(stdin).stdout(Stdio::piped());
    let mut child = command.spawn().map_err(cannot_run)?;
    let answer = thread::scope(|scope| {
        // If the checker stops reading, its answer says why.
        child.stdin.take().map(|mut stdin| scope.spawn(move || stdin.write_all(bytes)));
        child.stdout.take().and_then(|out| answer(BufReader::new(out), progress))
    });
    let status = child.wait().map_err(cannot_run)?;
    answer.filter(|_| status.success()).unwrap_or_else(|| {
        let cause = format!("the checker {name} ended with {status}");
        Err(Unchecked::File(format!("{cause}. Unless memory ran out, {}", status::PLEASE_REPORT)))
    })
}

fn words(options: &Options, len: Option<u64>) -> Vec<OsString> {
    let flags = [("strict", options.strict), ("unknown", options.unknown)];
    let mut words = Vec::from_iter(flags.into_iter().filter(|it| it.1).map(|it| it.0.into()));
    let mut add = |name: &str, value: OsString| words.extend([name.into(), value]);
    add("jobs", options.jobs.to_string().into());
    len.iter().for_each(|len| add("length", len.to_string().into()));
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
fn answer(mut input: impl BufRead, progress: Progress) -> Option<Result<Checked, Unchecked>> {
    let mut line = String::new();
    while line != "done\n" {
        line.clear();
        input.read_line(&mut line).ok()?;
        if line != "done\n" {
            progress(line.strip_prefix("progress ")?.trim_end().parse().ok()?);
        }
    }
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).ok()?;
    Wire::take(&mut &bytes[..])
}

#[cfg(test)]
mod tests {
    use express_runtime::validate::Kind;
    use step_aic::schema::SCHEMA;

    use super::*;
    use crate::checker::serve;

    #[test]
    fn every_option_reaches_the_checker() {
        let options = Options {
            strict: true,
            unknown: true,
            jobs: 3,
            kinds: vec![Kind::Where, Kind::Unique],
            skipped_kinds: vec![Kind::Header],
            entities: vec!["strict".into()],
            rules: vec!["face.wr2".into()],
            skipped_rules: vec!["edge".into()],
            encoding: Some("gbk".into()),
            short_names: Some("a b.csv".into()),
        };
        assert_eq!(serve::job(words(&options, Some(7)).into_iter()), Some((options, Some(7))));
    }

    #[test]
    fn reports_and_refusals_come_back_whole() {
        let file = b"ISO-10303-21;HEADER;ENDSEC;DATA;#1=DIRECTION('up',(0,0));#2=VECTOR('',#1,-1);
            #3=DIRECTION('',(1.,1E3));\n#4=LINE('edge',#9,#2);ENDSEC;END-ISO-10303-21;";
        let refused = Options { entities: vec!["absent".into()], ..Options::default() };
        for options in [Options::default(), refused] {
            let mut sent = Vec::new();
            serve::answer(&options, (Box::new(&file[..]), None), &SCHEMA, &mut sent).unwrap();
            let direct = options.run(&SCHEMA, (Box::new(&file[..]), None), &|_| ());
            assert_eq!(answer(&sent[..], &|_| ()), Some(direct.map(|(checked, _)| checked)));
            assert_eq!(answer(&sent[..sent.len() - 1], &|_| ()), None);
        }
    }
}
