//! What runs the rules of one schema.

use std::cell::OnceCell;

use express_dynamic::LoadedSchema;
use express_runtime::Population;
use express_runtime::schema::Schema;

use super::choice::Candidate;
use super::source::Source;
use crate::checker::Checker;
use crate::checker::job::{Checked, Options, Progress, Unchecked};
use crate::diagnostics::Diagnostics;
use crate::status::Failure;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum EngineKind {
    /// Compiled rules if they are at hand, and else dynamic; nothing is built
    #[default]
    Auto,
    /// Run the rules directly
    Dynamic,
    /// Compile the rules, once for each schema; this needs cargo
    Compiled,
}

pub(super) struct Engine<'a> {
    candidate: &'a Candidate,
    runner: Runner,
    pub(super) options: Options,
    /// Compiled rules need this only to explain a finding.
    loaded: OnceCell<Result<LoadedSchema, Failure>>,
}

enum Runner {
    /// The bundled schemas, which are compiled into expressc.
    Linked,
    Dynamic,
    Checker(Checker),
}

impl<'a> Engine<'a> {
    pub(super) fn start(
        candidate: &'a Candidate,
        kind: EngineKind,
        options: &Options,
    ) -> Result<Self, Failure> {
        let runner = match (kind, &candidate.schemas) {
            (EngineKind::Dynamic, _) => Runner::Dynamic,
            (_, None) => Runner::Linked,
            (EngineKind::Auto, Some(schemas)) => {
                Checker::cached(schemas).map_or(Runner::Dynamic, Runner::Checker)
            }
            (EngineKind::Compiled, Some(schemas)) => Runner::Checker(Checker::built(schemas)?),
        };
        let options = Options { strict: candidate.schemas.is_some(), ..options.clone() };
        let engine = Self { candidate, runner, options, loaded: OnceCell::new() };
        // A checker has its tables to itself, and finds fault with the options when it runs.
        if !matches!(engine.runner, Runner::Checker(_)) {
            _ = engine.options.validator(engine.tables()?).map_err(Failure::new)?;
        }
        Ok(engine)
    }

    pub(super) fn loaded(&self) -> Result<&LoadedSchema, Failure> {
        let loaded = self.loaded.get_or_init(|| {
            let compilation = self.candidate.compiler().compile();
            let loaded = match self.runner {
                Runner::Linked => LoadedSchema::beside(compilation, &step_aic::schema::SCHEMA),
                _ => LoadedSchema::of_compilation(compilation, true),
            };
            loaded.map_err(|error| Diagnostics::of(error.compilation()).into_failure())
        });
        loaded.as_ref().map_err(Failure::clone)
    }

    /// The report, and the population unless another process had it or there is none.
    pub(super) fn check(
        &self,
        source: &mut Source,
        progress: Progress,
    ) -> Result<(Checked, Option<Population>), Unchecked> {
        let unread = |cause: &dyn std::fmt::Display| Unchecked::File(cause.to_string());
        if let Runner::Checker(checker) = &self.runner {
            let input = source.for_checker().map_err(|it| unread(&it))?;
            return Ok((checker.run(&self.options, input, progress)?, None));
        }
        let tables = self.tables().map_err(|it| unread(&it))?;
        self.options.run(tables, source.content().map_err(|it| unread(&it))?, progress)
    }

    /// Reads a file once more, for what a report says beyond its verdicts.
    pub(super) fn read(&self, source: &mut Source) -> Result<Population, Failure> {
        let reader = self.options.reader(self.tables()?).map_err(Failure::new)?;
        reader.read(source.content().map_err(Failure::new)?.0).map_err(Failure::new)
    }

    fn tables(&self) -> Result<&'static Schema, Failure> {
        match self.runner {
            Runner::Linked => Ok(&step_aic::schema::SCHEMA),
            _ => Ok(self.loaded()?.tables()),
        }
    }
}
