//! All that is done for one file.

use std::cell::OnceCell;
use std::path::Path;

use express_dynamic::LoadedSchema;
use express_runtime::Population;
use express_runtime::validate::{Finding, Kind, Report, Severity};

use super::baseline::Baseline;
use super::choice::{Candidate, Choice};
use super::engine::{Engine, EngineKind};
use super::informal::Informal;
use super::source::Source;
use crate::checker::job::{Checked, Options, Progress, Unchecked};
use crate::library::identity::Identity;
use crate::status::Failure;

/// The checks that mean something for instances of unknown entities.
const WITHOUT_SCHEMA: [Kind; 6] = [
    Kind::Syntax,
    Kind::Encoding,
    Kind::Spelling,
    Kind::Header,
    Kind::DuplicateId,
    Kind::DanglingReference,
];

pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) engine: EngineKind,
    pub(crate) informal: Option<Informal>,
    /// How many findings of each check the report shows in full. `None` is its examples.
    pub(crate) shown: Option<usize>,
    /// Whether it shows their records too.
    pub(crate) shows_records: bool,
}

pub(crate) struct Validation<'a> {
    settings: Settings,
    choice: &'a Choice,
    /// By candidate.
    engines: Vec<OnceCell<Result<Engine<'a>, Failure>>>,
}

/// What there is to say of one file.
pub(crate) struct Outcome<'a> {
    pub(crate) report: Report,
    /// Why it has no verdict.
    pub(crate) error: Option<String>,
    /// How many findings a baseline has taken out of the report.
    pub(super) known: usize,
    pub(super) wanted: Vec<Identity>,
    pub(super) candidate: Option<&'a Candidate>,
    pub(super) population: Option<Population>,
}

impl Outcome<'_> {
    pub(crate) fn failed(cause: impl ToString) -> Self {
        let (report, error) = (Report::new(Vec::new(), 0, 0), Some(cause.to_string()));
        Self { report, error, known: 0, wanted: Vec::new(), candidate: None, population: None }
    }
}

impl<'a> Validation<'a> {
    /// Fails if there is one schema for all files, and that cannot be had.
    pub(crate) fn new(settings: Settings, choice: &'a Choice) -> Result<Self, Failure> {
        let engines = choice.candidates.iter().map(|_| OnceCell::new()).collect();
        let validation = Self { settings, choice, engines };
        if choice.candidates.len() == 1 {
            validation.engine(0)?;
        }
        Ok(validation)
    }

    fn engine(&self, position: usize) -> Result<&Engine<'a>, Failure> {
        let Settings { options, engine, .. } = &self.settings;
        let start = || Engine::start(&self.choice.candidates[position], *engine, options);
        self.engines[position].get_or_init(start).as_ref().map_err(Failure::clone)
    }

    /// Fails only if the options would fail on every file.
    pub(crate) fn run(
        &self,
        path: &Path,
        baseline: &mut Baseline,
        progress: Progress,
    ) -> Result<Outcome<'a>, Failure> {
        match Failure::catch(|| Ok(self.outcome(path, baseline, progress))) {
            Ok(Ok(outcome)) => Ok(outcome),
            Ok(Err(Unchecked::Options(cause))) if self.engines.len() == 1 => {
                Err(Failure::new(cause))
            }
            Ok(Err(Unchecked::Options(cause) | Unchecked::File(cause))) => {
                Ok(Outcome::failed(cause))
            }
            Err(panic) => Ok(Outcome::failed(panic)),
        }
    }

    fn outcome(
        &self,
        path: &Path,
        baseline: &mut Baseline,
        progress: Progress,
    ) -> Result<Outcome<'a>, Unchecked> {
        let failed = |failure: Failure| Unchecked::File(failure.to_string());
        let mut source = Source::open(path).map_err(|cause| Unchecked::File(cause.to_string()))?;
        if self.settings.informal.is_some() {
            source.keep().map_err(|cause| Unchecked::File(cause.to_string()))?;
        }
        let wanted = Identity::named_by(&source.header);
        let position = self.choice.of(&wanted);
        let (engine, candidate) =
            (self.engine(position).map_err(failed)?, &self.choice.candidates[position]);
        let (Checked { report, is_all_foreign }, population) =
            engine.check(&mut source, progress)?;
        let mut outcome = Outcome {
            report,
            error: None,
            known: 0,
            wanted,
            candidate: Some(candidate),
            population,
        };
        if is_all_foreign && self.give_up(&mut outcome, candidate) {
            return Ok(outcome);
        }
        self.comment_on_schema(&mut outcome, candidate, &source);

        let Outcome { report, population, known, .. } = &mut outcome;
        if let Some(informal) = &self.settings.informal {
            report
                .extend(informal.check(population, &mut source, &engine.options).map_err(failed)?);
        }
        let needs_more = |it: &Finding| {
            LoadedSchema::can_explain(it)
                || it.instance.is_some() && (self.settings.shows_records || baseline.is_in_use())
        };
        if population.is_none() && report.findings().iter().any(needs_more) {
            *population = Some(engine.read(&mut source).map_err(failed)?);
        }
        *known = baseline.apply(path, report, population.as_ref());
        if let Some(population) =
            population.as_ref().filter(|_| report.findings().iter().any(LoadedSchema::can_explain))
        {
            let shown = shown(report, self.settings.shown);
            engine.loaded().map_err(failed)?.explain_each(population, shown, engine.options.jobs);
        }
        Ok(outcome)
    }

    /// With no instance that the schema knows, "0 violations" would mislead.
    fn give_up(&self, outcome: &mut Outcome, candidate: &Candidate) -> bool {
        let kinds = &self.settings.options.kinds;
        let is_for_another = outcome.report.findings().iter().any(Finding::is_about_the_schema);
        if !kinds.is_empty() && kinds.iter().all(|kind| WITHOUT_SCHEMA.contains(kind))
            || candidate.schemas.is_some() && !is_for_another
        {
            return false;
        }
        let named = outcome
            .wanted
            .first()
            .map_or("names no schema".to_owned(), |it| format!("is for {it}"));
        let lacks = match (&candidate.schemas, &candidate.identity) {
            (None, _) => "the bundled schemas have".to_owned(),
            (_, Some(identity)) => format!("{identity} has"),
            _ => "the schema that was given has".to_owned(),
        };
        let advice = self.choice.advice(&outcome.wanted);
        outcome.error = Some(format!(
            "nothing could be checked: the file {named}, and {lacks} none of its entities\n  To check it, {advice}."
        ));
        outcome
            .report
            .findings_mut()
            .retain(|it| it.kind != Kind::UnknownEntity || it.severity != Severity::Violation);
        true
    }

    fn comment_on_schema(&self, outcome: &mut Outcome, candidate: &Candidate, source: &Source) {
        let Outcome { report, wanted, .. } = outcome;
        let mut findings = report.findings_mut().iter_mut();
        if let Some(rest) = findings
            .find(|it| it.kind == Kind::UnknownEntity)
            .filter(|_| candidate.schemas.is_none())
        {
            rest.notes.push(format!("to check the rest, {}", self.choice.advice(wanted)));
        }
        let Options { kinds, skipped_kinds, .. } = &self.settings.options;
        let has_header = (kinds.is_empty() || kinds.contains(&Kind::Header))
            && !skipped_kinds.contains(&Kind::Header);
        let Some(own) = candidate.identity.as_ref().filter(|it| it.edition.is_some() && has_header)
        else {
            return;
        };
        if let Some(other) = wanted.iter().find(|it| {
            own.fit(it).is_some() && it.edition.is_some_and(|it| Some(it) != own.edition)
        }) {
            let message = format!("the file is for {other}, but is checked against {own}");
            let mut finding = Finding::new(Severity::Warning, Kind::Header, message);
            finding.attribute = Some("schema_identifiers");
            finding.line = source.header.entity("FILE_SCHEMA").and_then(|it| it.line());
            finding.notes.push(format!(
                "some findings may come of that; to rule it out, {}",
                self.choice.advice(wanted)
            ));
            report.extend([finding]);
        }
    }
}

/// The findings that the reader will see in full.
fn shown(report: &mut Report, of_each_check: Option<usize>) -> Vec<&mut Finding> {
    let mut is_shown = vec![of_each_check == Some(usize::MAX); report.findings().len()];
    for group in if of_each_check == Some(usize::MAX) { Vec::new() } else { report.groups() } {
        let count = of_each_check.unwrap_or(group.examples.len());
        group.examples.iter().chain(&group.rest).take(count).for_each(|&it| is_shown[it] = true);
    }
    report
        .findings_mut()
        .iter_mut()
        .zip(is_shown)
        .filter_map(|(it, is_shown)| is_shown.then_some(it))
        .collect()
}
