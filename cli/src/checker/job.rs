//! Validating one file. Part of each checker too, so it uses only the runtime.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::{fs, io};

use express_runtime::Population;
use express_runtime::part21::{Encoding, ReadError, Reader};
use express_runtime::schema::Schema;
use express_runtime::validate::{Kind, Report, Summary, Validator};

/// The part of the whole work that reading is taken to be.
const READING_SHARE: f64 = 0.2;

/// Is told how much is done, from 0 to 1.
pub(crate) type Progress<'a> = &'a (dyn Fn(f64) + Sync);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Job {
    pub(crate) path: PathBuf,
    pub(crate) options: Options,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub(crate) json: bool,
    pub(crate) all: bool,
    pub(crate) colour: bool,
    pub(crate) strict: bool,
    pub(crate) unknown: bool,
    /// 0 is one for each core.
    pub(crate) jobs: usize,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) skipped_kinds: Vec<Kind>,
    pub(crate) entities: Vec<String>,
    pub(crate) rules: Vec<String>,
    pub(crate) skipped_rules: Vec<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) short_names: Option<PathBuf>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Done {
    /// The report, in the form asked for.
    pub(crate) text: String,
    pub(crate) summary: Summary,
    /// If not, the fault is not the file's own.
    pub(crate) was_opened: bool,
}

impl Job {
    /// Fails only if the options are at fault.
    pub(crate) fn run(&self, schema: &'static Schema, progress: Progress) -> Result<Done, String> {
        let (reader, validator) = (self.options.reader(schema)?, self.options.validator(schema)?);
        Ok(match read(&reader, &self.path) {
            Ok(population) => {
                let progress = |done| progress(READING_SHARE + done * (1.0 - READING_SHARE));
                progress(0.0);
                self.done(&validator.validate_with_progress(&population, &progress), true)
            }
            Err(error) => {
                self.done(&Report::unreadable(error.message(), error.line()), !error.is_io())
            }
        })
    }

    pub(crate) fn unopened(&self, cause: impl Display) -> Done {
        self.done(&Report::unreadable(cause, None), false)
    }

    fn done(&self, report: &Report, was_opened: bool) -> Done {
        let (path, Options { json, all, colour, .. }) =
            (self.path.to_string_lossy(), &self.options);
        let text = match json {
            true => report.json(&path).to_string(),
            false => report.text().path(&path).all(*all).colour(*colour).to_string(),
        };
        Done { text, summary: report.summary(), was_opened }
    }
}

/// `-` is standard input.
pub(crate) fn read(reader: &Reader, path: &Path) -> Result<Population, ReadError> {
    if path == Path::new("-") { reader.read(io::stdin()) } else { reader.read_path(path) }
}

impl Options {
    pub(crate) fn reader(&self, schema: &'static Schema) -> Result<Reader, String> {
        let mut reader = Reader::new(schema).jobs(self.jobs);
        if let Some(name) = &self.encoding {
            reader = reader.encoding(name.parse::<Encoding>().map_err(|cause| format!("{cause}"))?);
        }
        if let Some(path) = &self.short_names {
            let at_path = |cause: &dyn Display| format!("{}: {cause}", path.display());
            let table = fs::read_to_string(path).map_err(|cause| at_path(&cause))?;
            reader = reader.short_names(table.parse().map_err(|cause| at_path(&cause))?);
        }
        Ok(reader)
    }

    fn validator(&self, schema: &'static Schema) -> Result<Validator, String> {
        let mut validator = Validator::new().strict(self.strict).list_unknown(self.unknown);
        validator = validator.jobs(self.jobs);
        validator = self.kinds.iter().copied().fold(validator, Validator::only_kind);
        validator = self.skipped_kinds.iter().copied().fold(validator, Validator::skip_kind);
        for name in &self.entities {
            let lacks = || format!("the schema has no entity `{name}`");
            validator = validator.only_entity(schema.entity(name).ok_or_else(lacks)?);
        }
        for name in &self.rules {
            validator = validator.only_rule(schema, name).map_err(|it| it.to_string())?;
        }
        for name in &self.skipped_rules {
            validator = validator.skip_rule(schema, name).map_err(|it| it.to_string())?;
        }
        Ok(validator)
    }
}
