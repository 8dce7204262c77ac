//! Looks for a schema, by the name that it declares, in the places that `-I` gave.

use std::mem;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::{Loader, files};
use crate::diagnostic::{Code, Diagnostic};
use crate::phrase::{nearest, suggesting};
use crate::source::Span;
use crate::syntax::{self, ast};

/// A file or folder to search. Its files are read when it is first searched.
pub(super) struct Place {
    unread: Vec<PathBuf>,
    declared: FxHashMap<ast::Name, Vec<Span>>,
}

impl Loader<'_> {
    pub(super) fn list_places(&mut self) {
        for path in self.includes {
            match files::candidates(path) {
                Ok(unread) => {
                    if unread.first() != Some(path) {
                        self.loaded.paths_read.push(path.clone());
                    }
                    self.places.push(Place { unread, declared: FxHashMap::default() });
                }
                Err(cause) => self.unreadable(path, &cause),
            }
        }
    }

    /// The position of a schema's file, and its position in that file.
    pub(super) fn search(&mut self, name: &ast::Name) -> Result<(usize, usize), Diagnostic> {
        for place in 0..self.places.len() {
            match self.declarations(place, name)[..] {
                [] => {}
                [only] => return self.take(name, only),
                ref several => return Err(self.ambiguous(name, several)),
            }
        }
        Err(self.not_found(name))
    }

    fn declarations(&mut self, place: usize, name: &ast::Name) -> Vec<Span> {
        for path in mem::take(&mut self.places[place].unread) {
            let Some(file) = self.read(&path) else { continue };
            for schema in syntax::schema_names(&self.loaded.sources[file]) {
                let spans = self.places[place].declared.entry(schema.name).or_default();
                if !spans.contains(&schema.span) {
                    spans.push(schema.span);
                }
            }
        }
        let mut spans = self.places[place].declared.get(name).cloned().unwrap_or_default();
        // An editor's `a.exp~` is no rival to `a.exp`.
        let is_exp = |span: &Span| files::is_named_express(self.loaded.sources[span.file()].path());
        if spans.iter().any(is_exp) {
            spans.retain(is_exp);
        }
        spans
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
        let named = self.loaded.sources.files().take(self.loaded.named_files);
        let searched = named.map(|file| file.path()).chain(self.includes.iter().map(AsRef::as_ref));
        let searched: Vec<_> = searched.map(|path| path.display().to_string()).collect();
        let error = error
            .with_note(format!("searched {}", searched.join(", ")))
            .with_help("give the file or folder that declares it with `-I`");

        let in_places = self.places.iter().flat_map(|place| place.declared.keys());
        let known = self.loaded.schemas().map(|(_, schema)| &schema.name.name).chain(in_places);
        suggesting(error, nearest(name.as_str(), known.map(ast::Name::as_str)))
    }
}
