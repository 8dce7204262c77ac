//! Which schema a file is checked against.

use std::fs;
use std::path::PathBuf;

use express_parser::Compiler;
use express_parser::source::decode;

use crate::library::identity::{self, Identity};
use crate::library::{Library, catalogue};
use crate::output;
use crate::schemas::{SchemaOptions, Search};
use crate::status::Failure;

/// The options that say where schemas come from.
#[derive(clap::Args)]
#[command(
    next_help_heading = "Choice of schema",
    mut_arg("includes", |it| it.requires("express")),
    mut_arg("schema", |it| it.requires("express")),
    mut_arg("aliases", |it| it.requires("express"))
)]
pub(crate) struct ChoiceOptions {
    /// Use this schema; of several long forms, the one that each file names [default: the library's]
    #[arg(long, value_name = "FILE.exp")]
    express: Vec<PathBuf>,
    #[command(flatten)]
    search: Search,
    /// Use the bundled shape schemas, whatever the library has
    #[arg(long, conflicts_with = "express")]
    bundled: bool,
}

/// A schema that a file may get.
pub(crate) struct Candidate {
    /// `None` for the bundled schemas.
    pub(crate) schemas: Option<SchemaOptions>,
    pub(super) identity: Option<Identity>,
    /// Where it is from, if that is not what the user has just said.
    pub(super) origin: Option<String>,
}

pub(crate) struct Choice {
    /// The first is for each file that no other fits.
    pub(crate) candidates: Vec<Candidate>,
    /// Whether the library is passed over.
    is_told: bool,
}

impl Choice {
    pub(crate) fn new(
        ChoiceOptions { express, search, bundled }: ChoiceOptions,
    ) -> Result<Self, Failure> {
        let mut candidates = vec![Candidate { schemas: None, identity: None, origin: None }];
        let is_long_form = |path: &PathBuf| {
            path.is_file()
                && fs::read(path).is_ok_and(|text| identity::is_long_form(&decode(&text)))
        };
        let is_told = bundled || !express.is_empty();
        if express.len() > 1 && search.schema.is_none() && express.iter().all(is_long_form) {
            candidates.extend(express.into_iter().map(|path| Candidate {
                identity: Identity::of_schema_file(&path),
                origin: Some(output::shown(&path)),
                schemas: Some(SchemaOptions::of_file(path)),
            }));
        } else if let Some(first) = express.first() {
            let identity = Identity::of_schema_file(first)
                .filter(|_| express.len() == 1 && search.schema.is_none());
            candidates[0] = Candidate {
                schemas: Some(SchemaOptions { files: express, search }),
                identity,
                origin: None,
            };
        } else if !bundled {
            let entries = Library::find()?.into_iter().flat_map(|library| library.entries);
            candidates.extend(entries.map(|entry| Candidate {
                origin: Some(format!("{} in the library", entry.name)),
                identity: Some(entry.identity),
                schemas: Some(SchemaOptions::of_file(entry.path)),
            }));
        }
        Ok(Self { candidates, is_told })
    }

    /// The position of the candidate for a file that names these schemas.
    pub(crate) fn of(&self, wanted: &[Identity]) -> usize {
        let best = wanted.iter().find_map(|wanted| {
            let fit = |&position: &usize| self.candidates[position].identity.as_ref()?.fit(wanted);
            (1..self.candidates.len()).rev().filter(|it| fit(it).is_some()).max_by_key(fit)
        });
        best.unwrap_or(0)
    }

    /// What the user can do to have a file checked against its own schema.
    pub(crate) fn advice(&self, wanted: &[Identity]) -> String {
        let command = catalogue::command_for(wanted);
        match self.is_told {
            true => format!("give its schema with --express, or run {command} and give no option"),
            false => format!("run {command} once, or give its schema with --express"),
        }
    }
}

impl Candidate {
    pub(crate) fn compiler(&self) -> Compiler {
        let bundled = || {
            let files = step_aic_schemas::FILES.iter();
            files
                .fold(Compiler::new(), |it, (name, text)| it.text(name, *text))
                .schema(step_aic_schemas::ROOT)
        };
        self.schemas.as_ref().map_or_else(bundled, SchemaOptions::compiler).imported_warnings(true)
    }
}
