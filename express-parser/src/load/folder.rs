//! A folder that is named in place of its files.

use std::path::Path;

use super::search::Index;
use super::{Loader, files};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;

impl Loader<'_> {
    /// The files to compile: those with a schema that no other file of the folder wins, and any
    /// `.exp` without a schema, so that its fault is reported.
    pub(super) fn read_folder(&mut self, folder: &Path) -> Vec<FileId> {
        self.has_folder = true;
        self.loaded.paths_read.push(folder.to_owned());
        let Ok(listing) = files::list(folder).map_err(|cause| self.unreadable(folder, &cause))
        else {
            return Vec::new();
        };
        let (deeper, failures) = files::below(&listing.folders);
        failures.iter().for_each(|(path, cause)| self.unreadable(path, cause));

        let mut index = Index::default();
        let mut read = Vec::new();
        for path in listing.files.iter().chain(&deeper) {
            if let Some(file) = self.read(path) {
                read.push((file, path, index.add(&self.loaded.sources, file)));
            }
        }
        let mut chosen = Vec::new();
        for (file, path, schemas) in read {
            let lost = schemas.iter().filter(|it| !index.best(&it.name).contains(&it.span));
            let lost: Vec<_> = lost.map(|it| it.span).collect();
            if lost.len() < schemas.len() || schemas.is_empty() && files::is_named_express(path) {
                chosen.push(file);
                self.outranked.extend(lost);
            }
        }
        if chosen.is_empty() {
            let message = format!("there is no schema in {}", folder.display());
            self.loaded.faults.push(Diagnostic::error(Code::NoRoot, None, message).into());
        }
        chosen
    }
}
