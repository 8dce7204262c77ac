//! Validating one file. Part of each checker too, so it uses only the runtime.

use std::fmt::Display;
use std::fs;
use std::io::{self, Read};
use std::path::PathBuf;

use express_runtime::Population;
use express_runtime::part21::{Encoding, Reader, ShortNames};
use express_runtime::schema::Schema;
use express_runtime::validate::{Kind, Report, Validator};

/// The part of the whole work that reading is taken to be.
const READING_SHARE: f64 = 0.4;

/// Is told how much is done, from 0 to 1.
pub(crate) type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The bytes of a file, and how many there are if that is known.
pub(crate) type Content<'a> = (Box<dyn Read + Send + 'a>, Option<u64>);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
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
pub(crate) struct Checked {
    pub(crate) report: Report,
    /// Whether the file has instances, and the schema has the entities of none.
    pub(crate) is_all_foreign: bool,
}

/// Why a file has no report.
#[derive(Debug, PartialEq)]
pub(crate) enum Unchecked {
    /// The options do not fit the schema, and so would fail on every file.
    Options(String),
    /// It could not be opened or read to its end, which is no fault of its content.
    File(String),
}

impl Options {
    pub(crate) fn run(
        &self,
        schema: &'static Schema,
        (stream, len): Content,
        progress: Progress,
    ) -> Result<(Checked, Option<Population>), Unchecked> {
        let reader = self.reader(schema).map_err(Unchecked::Options)?;
        let validator = self.validator(schema).map_err(Unchecked::Options)?;
        let population = match reader.read(Watched { stream, len, done: 0, progress }) {
            Ok(population) => population,
            Err(error) if error.is_io() => return Err(Unchecked::File(error.message().to_owned())),
            Err(error) => {
                let report = Report::unreadable(error.message(), error.line());
                return Ok((Checked { report, is_all_foreign: false }, None));
            }
        };
        let progress = |done| progress(READING_SHARE + done * (1.0 - READING_SHARE));
        let report = validator.validate_with_progress(&population, &progress);
        Ok((Checked { report, is_all_foreign: is_all_foreign(&population) }, Some(population)))
    }

    pub(crate) fn reader(&self, schema: &'static Schema) -> Result<Reader, String> {
        let mut reader = Reader::new(schema).jobs(self.jobs);
        if let Some(name) = &self.encoding {
            reader = reader.encoding(name.parse::<Encoding>().map_err(|cause| format!("{cause}"))?);
        }
        if let Some(path) = &self.short_names {
            let at_path = |cause: &dyn Display| format!("{}: {cause}", path.display());
            let table = fs::read(path).map_err(|cause| at_path(&cause))?;
            reader = reader.short_names(ShortNames::from_bytes(&table).map_err(|it| at_path(&it))?);
        }
        Ok(reader)
    }

    pub(crate) fn validator(&self, schema: &'static Schema) -> Result<Validator, String> {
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

fn is_all_foreign(population: &Population) -> bool {
    let mut readable =
        population.indices().filter(|&it| population.keywords(it).len() > 0).peekable();
    let is_foreign =
        |it| population.keywords(it).any(|name| population.schema().entity(name).is_none());
    readable.peek().is_some() && readable.all(is_foreign)
}

/// A stream that tells how far it has been read.
struct Watched<'a> {
    stream: Box<dyn Read + Send + 'a>,
    len: Option<u64>,
    done: u64,
    progress: Progress<'a>,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// In bytes.
        const STEP: u64 = 2 << 20;
        let count = self.stream.read(buffer)?;
        let before = self.done;
        self.done += count as u64;
        if let Some(len) = self.len.filter(|_| before / STEP != self.done / STEP) {
            (self.progress)(READING_SHARE * (self.done as f64 / len as f64).min(1.0));
        }
        Ok(count)
    }
}
