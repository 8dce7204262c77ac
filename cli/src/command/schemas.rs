//! `expressc schemas`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use express_parser::source::decode;
use serde_json::{Value, json};

use crate::diagnostics::Diagnostics;
use crate::library::identity::{self, Identity};
use crate::library::{Library, catalogue, fetch};
use crate::output::{self, Format};
use crate::schemas::{SchemaOptions, Search};
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Schemas {
    /// Put schemas into the library; one that imports others goes in as its long form
    Add(SchemaOptions),
    /// Show what the library has, and what can be fetched
    List {
        /// The form of the output
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Take schemas out of the library
    Remove {
        /// As `list` shows it
        #[arg(value_name = "NAME", required = true)]
        names: Vec<String>,
    },
    /// Download published schemas into the library
    Fetch {
        /// Such as ifc4 or ap242e2; `list` shows all
        #[arg(value_name = "NAME", required = true)]
        names: Vec<String>,
        /// A server that has REPOSITORY/COMMIT/PATH as GitHub does [default: $EXPRESSC_MIRROR, or GitHub]
        #[arg(long, value_name = "URL")]
        mirror: Option<String>,
    },
}

impl Schemas {
    pub(crate) fn run(self) -> Outcome {
        let mut library = Library::open()?;
        Ok(match self {
            Self::List { format } => return list(&library, format),
            Self::Add(options) => each(&options.files, |file| add(&mut library, file, &options)),
            Self::Remove { names } => each(&names, |name| {
                let entry = library.remove(name)?;
                done(format!("removed {}: {}", entry.name, entry.identity))
            }),
            Self::Fetch { names, mirror } => {
                let mirror = mirror.or_else(|| std::env::var("EXPRESSC_MIRROR").ok());
                let host = mirror.as_deref().filter(|it| !it.is_empty()).unwrap_or(fetch::GITHUB);
                each(&names, |name| fetch(&mut library, name, host))
            }
        })
    }
}

/// One that fails does not stop the rest.
fn each<T>(all: &[T], mut job: impl FnMut(&T) -> Outcome) -> Status {
    let statuses = all.iter().map(|it| {
        job(it).unwrap_or_else(|failure| {
            output::error(&failure.to_string());
            Status::Failed
        })
    });
    statuses.fold(Status::Fine, Status::max)
}

fn done(what: String) -> Outcome {
    output::print(format_args!("{what}\n")).map(|()| Status::Fine)
}

fn add(library: &mut Library, file: &Path, all: &SchemaOptions) -> Outcome {
    let others = all.files.iter().filter(|&it| it != file && it.is_file());
    let includes: Vec<PathBuf> = others.chain(&all.search.includes).cloned().collect();
    let search = Search { includes, ..all.search.clone() };
    let compilation =
        SchemaOptions { files: vec![file.to_owned()], search }.compiler().lints(false).compile();
    let (Some(form), Some(source)) = (&compilation.long_form, compilation.sources.files().next())
    else {
        let diagnostics = Diagnostics::of(&compilation);
        if compilation.could_not_start() {
            return Err(diagnostics.into_failure());
        }
        diagnostics.note_errors();
        return Ok(Status::Faults);
    };
    let text = match identity::is_long_form(source.text()) && all.search.aliases.is_empty() {
        true => source.encode(source.text()),
        false => form.to_express().into_bytes(),
    };
    let identity = Identity::of_schema_text(&decode(&text))
        .ok_or_else(|| Failure::at(file)("it holds no schema"))?;
    done(library.add(file, identity, &text)?)
}

fn fetch(library: &mut Library, name: &str, host: &str) -> Outcome {
    let all = catalogue::all();
    let is_meant = |it: &&catalogue::Published| {
        [it.name, &it.identity.schema].iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    let published = all.iter().rfind(is_meant).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|it| it.name).collect();
        Failure::new(format_args!(
            "no source is known for `{name}`; there is one for {}",
            names.join(", ")
        ))
    })?;
    let address = fetch::address(published, host);
    output::note(format_args!("fetching {address}"));
    let text = fetch::download(published, &address)?;
    let added = library.add(Path::new(published.name), published.identity.clone(), &text)?;
    let (repository, terms) = (published.repository, published.terms());
    done(format!("{added}\n  This copy is from the GitHub repository {repository}.\n  {terms}"))
}

fn list(library: &Library, format: Format) -> Outcome {
    let mut published = catalogue::all();
    published.retain(|it| library.entries.iter().all(|entry| entry.identity != it.identity));
    let fetchable: Vec<_> = published.iter().map(|it| it.name).collect();
    if format == Format::Json {
        let entries = library.entries.iter().map(|it| {
            let (Identity { schema, edition }, path) = (&it.identity, it.path.to_string_lossy());
            json!({ "name": it.name, "schema": schema, "edition": edition, "path": path })
        });
        let folder = library.folder.to_string_lossy();
        output::print_json(
            &json!({ "folder": folder, "schemas": entries.collect::<Value>(), "fetchable": fetchable }),
        )?;
        return Ok(Status::Fine);
    }
    let count = output::count(library.entries.len(), "schema");
    let mut text = format!("{count} in {}\n", output::shown(&library.folder));
    let width = library.entries.iter().map(|it| it.name.len()).max().unwrap_or(0);
    for entry in &library.entries {
        let edition =
            entry.identity.edition.map(|it| format!(", edition {it}")).unwrap_or_default();
        _ = writeln!(
            text,
            "  {:width$}  {}{edition}",
            output::shown(entry.name.as_ref()),
            entry.identity.schema
        );
    }
    output::print(text)?;
    if !fetchable.is_empty() {
        output::note(format_args!("`expressc schemas fetch NAME` gets: {}", fetchable.join(", ")));
    }
    Ok(Status::Fine)
}
