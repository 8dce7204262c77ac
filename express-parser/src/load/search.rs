//! Looks for a schema, by the name that it declares, in the places that `-I` gave.

use std::mem;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::{Input, Loader, files};
use crate::diagnostic::{Code, Diagnostic};
use crate::phrase::{nearest, suggesting};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, ast};

/// Files to search together. They are read when they are first searched.
#[derive(Default)]
pub(super) struct Place {
    unread: Vec<PathBuf>,
    unlisted: Vec<PathBuf>,
    index: Index,
}

/// Where some files declare each schema.
#[derive(Default)]
pub(super) struct Index(FxHashMap<ast::Name, Vec<Declared>>);

struct Declared {
    span: Span,
    /// The higher wins. An editor's `a.exp~` is no rival to `a.exp`, nor is a concatenation to a
    /// file that holds only the schema.
    rank: (bool, bool),
}

impl Index {
    /// Gives the names of the schemas in the file.
    pub(super) fn add(&mut self, sources: &Sources, file: FileId) -> Vec<ast::Ident> {
        let names = syntax::schema_names(&sources[file]);
        let rank = (files::is_named_express(sources[file].path()), names.len() == 1);
        for &ast::Ident { ref name, span } in &names {
            let rivals = self.0.entry(name.clone()).or_default();
            if rivals.iter().all(|rival| rival.span != span) {
                rivals.push(Declared { span, rank });
            }
        }
        names
    }

    /// The declarations of a schema that no other wins over.
    pub(super) fn best(&self, name: &ast::Name) -> Vec<Span> {
        let all = self.0.get(name).map_or(&[][..], Vec::as_slice);
        let best = all.iter().map(|it| it.rank).max();
        all.iter().filter(|it| Some(it.rank) == best).map(|it| it.span).collect()
    }
}

impl Loader<'_> {
    /// The files that stand directly in any place come before those in the folders below.
    pub(super) fn list_places(&mut self) {
        let mut deeper = Vec::new();
        for path in self.includes {
            match files::list(path) {
                Ok(files::Listing { files, folders }) => {
                    if files.first() != Some(path) {
                        self.loaded.paths_read.push(path.clone());
                    }
                    self.places.push(Place { unread: files, ..Place::default() });
                    deeper.push(Place { unlisted: folders, ..Place::default() });
                }
                Err(cause) => self.unreadable(path, &cause),
            }
        }
        self.places.extend(deeper);
    }

    /// The position of a schema's file, and its position in that file.
    pub(super) fn search(&mut self, name: &ast::Name) -> Result<(usize, usize), Diagnostic> {
        for place in 0..self.places.len() {
            self.read_place(place);
            match self.places[place].index.best(name)[..] {
                [] => {}
                [only] => return self.take(name, only),
                ref several => return Err(self.ambiguous(name, several)),
            }
        }
        Err(self.not_found(name))
    }

    /// What cannot be read below a folder may have nothing to do with schemas, so it is told only
    /// where a schema is missing.
    fn read_place(&mut self, place: usize) {
        let unread = mem::take(&mut self.places[place].unread);
        let mut read: Vec<_> = unread.iter().filter_map(|path| self.read(path)).collect();
        let (deeper, failures) = files::below(&mem::take(&mut self.places[place].unlisted));
        self.passed_over.extend(failures);
        for path in deeper {
            match self.try_read(&path) {
                Ok(file) => read.push(file),
                Err(cause) => self.passed_over.push((path, cause)),
            }
        }
        for file in read {
            self.places[place].index.add(&self.loaded.sources, file);
        }
    }

    fn take(&mut self, name: &ast::Name, declared: Span) -> Result<(usize, usize), Diagnostic> {
        let file = self.parse(declared.file());
        let schemas = &self.loaded.files[file].tree.schemas;
        match schemas.iter().position(|schema| schema.name.name == *name) {
            Some(position) => Ok((file, position)),
            None => {
                let message = format!("schema `{name}` is lost in a syntax error");
                Err(Diagnostic::error(Code::MissingSchema, None, message)
                    .with_related(declared, "declared here"))
            }
        }
    }

    fn ambiguous(&self, name: &ast::Name, spans: &[Span]) -> Diagnostic {
        let paths = spans.iter().map(|span| self.loaded.sources[span.file()].path().display());
        let paths: Vec<_> = paths.map(|path| path.to_string()).collect();
        let message = format!("schema `{name}` is declared in {}", paths.join(" and in "));
        let error = Diagnostic::error(Code::AmbiguousSchema, None, message)
            .with_help("name the file that you want with an earlier `-I`");
        spans.iter().fold(error, |error, &span| error.with_related(span, "declared here"))
    }

    fn not_found(&self, name: &ast::Name) -> Diagnostic {
        let message = format!("cannot find schema `{name}`");
        let error = Diagnostic::error(Code::MissingSchema, None, message);
        let searched = self.inputs.iter().map(Input::path).chain(self.includes);
        let searched: Vec<_> = searched.map(|path| path.display().to_string()).collect();
        let error = error
            .with_note(format!("searched {}", searched.join(", ")))
            .with_help("give the file or folder that declares it with `-I`");

        let error = self.passed_over.iter().take(3).fold(error, |error, (path, cause)| {
            error.with_note(format!("cannot read {}: {cause}", path.display()))
        });

        let in_places = self.places.iter().flat_map(|place| place.index.0.keys());
        let known = self.loaded.schemas().map(|(_, schema)| &schema.name.name).chain(in_places);
        suggesting(error, nearest(name.as_str(), known.map(ast::Name::as_str)))
    }
}
