//! `expressc graph`

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use express_parser::model::{LongForm, NamedType};

use crate::diagnostics::Diagnostics;
use crate::graph::dot::Dot;
use crate::graph::pages::{self, Pages};
use crate::graph::{Diagram, interfaces, neighbourhood, svg};
use crate::output;
use crate::schemas::SchemaOptions;
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub(crate) struct Graph {
    #[command(flatten)]
    schemas: SchemaOptions,
    /// Draw only what lies around this entity or type
    #[arg(long = "entity", value_name = "NAME", value_delimiter = ',')]
    entities: Vec<String>,
    /// How many lines to follow from each --entity
    #[arg(long, value_name = "N", default_value_t = 1, requires = "entities")]
    depth: u32,
    /// Also draw the attributes and types that refer to each --entity
    #[arg(long, requires = "entities")]
    users: bool,
    /// Draw the schemas and their USE FROM and REFERENCE FROM clauses instead
    #[arg(long, conflicts_with = "entities")]
    interfaces: bool,
    /// The kind of file to write [default: dot if --out ends in .dot or .gv, else svg]
    #[arg(long, value_enum)]
    format: Option<Language>,
    /// The file to write; further pages go beside it, as FILE-2.svg and so on
    #[arg(short, long, value_name = "FILE.svg")]
    out: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Language {
    /// Pictures, laid out and ready to view
    Svg,
    /// One graph for Graphviz to lay out
    Dot,
}

impl Graph {
    pub(crate) fn run(self) -> Outcome {
        let compilation = self.schemas.compiler().lints(false).compile();
        let Some(form) = &compilation.long_form else {
            let diagnostics = Diagnostics::of(&compilation);
            if compilation.could_not_start() {
                return Err(diagnostics.into_failure());
            }
            diagnostics.note_errors();
            return Ok(Status::Faults);
        };
        let schema = &form[form.root].name.text;
        if self.interfaces {
            self.write(&format!("{schema}: schemas"), &interfaces::diagram(form))?;
        } else if !self.entities.is_empty() {
            let diagram = neighbourhood::diagram(form, &self.focus(form)?, self.depth, self.users);
            self.write(&format!("{schema}: {}", self.entities.join(", ")), &diagram)?;
        } else if self.language() == Language::Dot {
            self.write(schema, &neighbourhood::whole(form))?;
        } else {
            self.write_pages(schema, &pages::split(form))?;
        }
        Ok(Status::Fine)
    }

    fn language(&self) -> Language {
        let extension = self.out.extension().map(OsStr::to_ascii_lowercase).unwrap_or_default();
        let is_dot = extension == "dot" || extension == "gv";
        self.format.unwrap_or(if is_dot { Language::Dot } else { Language::Svg })
    }

    fn focus(&self, form: &LongForm) -> Result<Vec<NamedType>, Failure> {
        let schema = &form[form.root].name.text;
        let find = |name: &String| {
            neighbourhood::find(form, name).map_err(|near| {
                let hint = near.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
                Failure::new(format_args!("`{schema}` has no entity or type `{name}`{hint}"))
            })
        };
        self.entities.iter().map(find).collect()
    }

    fn write(&self, title: &str, diagram: &Diagram) -> Result<(), Failure> {
        match self.language() {
            Language::Svg => save(&self.out, svg::Page { title, diagram, place: None }),
            Language::Dot => save(&self.out, Dot { title, diagram }),
        }
    }

    fn write_pages(&self, title: &str, pages: &Pages) -> Result<(), Failure> {
        let Pages { diagrams, index: entries } = pages;
        let index = self.beside("index");
        if let [diagram] = &diagrams[..] {
            self.write(title, diagram)?;
            remove_if_ours(&index)?;
        } else {
            let later = (2..=diagrams.len()).map(|number| self.beside(number));
            let paths: Vec<_> = [self.out.clone()].into_iter().chain(later).collect();
            // The user named only the first file, so no other is ours to replace.
            if let Some(path) =
                paths[1..].iter().chain([&index]).find(|it| it.exists() && !is_ours(it))
            {
                return Err(Failure::at(path)(
                    "a page would replace this file; move it or change --out",
                ));
            }
            let names: Vec<_> = paths.iter().map(|path| file_name(path)).collect();
            let links = svg::Links { pages: &names, index: &file_name(&index) };
            for (page, (diagram, path)) in diagrams.iter().zip(&paths).enumerate() {
                save(path, svg::Page { title, diagram, place: Some((page, links)) })?;
            }
            save(&index, svg::Index { title, entries, pages: &names })?;
            let (count, first, index) =
                (paths.len(), output::shown(&self.out), output::shown(&index));
            output::note(format_args!("wrote {count} pages, starting at {first}, and {index}"));
        }
        // An earlier run may have had more pages.
        let mut number = diagrams.len() + 1;
        while remove_if_ours(&self.beside(number))? {
            number += 1;
        }
        Ok(())
    }

    /// `FILE-suffix.svg`
    fn beside(&self, suffix: impl Display) -> PathBuf {
        let mut name = self.out.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{suffix}.svg"));
        self.out.with_file_name(name)
    }
}

fn save(path: &Path, content: impl Display) -> Result<(), Failure> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Failure::at(folder))?;
    }
    output::replace_file(path, content.to_string().as_bytes())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn is_ours(path: &Path) -> bool {
    path.is_file() && fs::read(path).is_ok_and(|text| text.starts_with(svg::NOTICE.as_bytes()))
}

/// Returns whether it did.
fn remove_if_ours(path: &Path) -> Result<bool, Failure> {
    if !is_ours(path) {
        return Ok(false);
    }
    fs::remove_file(path).map(|()| true).map_err(Failure::at(path))
}
