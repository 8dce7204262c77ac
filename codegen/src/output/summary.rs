//! What a run changed.

use std::fmt;
use std::path::PathBuf;

use super::api::Changes;

/// How many names of one kind the text shows.
const SHOWN: usize = 12;

/// How generated files differ from what their folder held.
///
/// `Display` counts the files, then names the Rust items that went, changed or came.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(super) written: Vec<PathBuf>,
    pub(super) removed: Vec<PathBuf>,
    pub(super) foreign: Vec<PathBuf>,
    pub(super) lacks_ledger: bool,
    pub(super) unchanged: usize,
    pub(super) api: Changes,
}

impl Summary {
    /// The files that are new or have another text.
    pub fn written(&self) -> &[PathBuf] {
        &self.written
    }

    /// The files of an earlier run that are no longer generated.
    pub fn removed(&self) -> &[PathBuf] {
        &self.removed
    }

    /// The files under a crate's `src` that were not generated. They are never touched.
    pub fn foreign(&self) -> &[PathBuf] {
        &self.foreign
    }

    /// Whether the folder held exactly the generated files.
    pub fn is_current(&self) -> bool {
        [&self.written, &self.removed, &self.foreign].iter().all(|it| it.is_empty())
            && !self.lacks_ledger
    }

    /// A line for each file that keeps the folder from being current, then the changes to the API.
    pub fn differences(&self) -> String {
        let ledger = Vec::from_iter(self.lacks_ledger.then(|| PathBuf::from(super::LEDGER)));
        let kinds = [
            ("stale or missing", &ledger),
            ("stale or missing", &self.written),
            ("no longer generated", &self.removed),
            ("not generated", &self.foreign),
        ];
        let files = kinds.into_iter().flat_map(|(kind, paths)| {
            paths.iter().map(move |path| format!("{kind}: {}", path.display()))
        });
        files.chain(self.api_lines()).collect::<Vec<_>>().join("\n")
    }

    fn api_lines(&self) -> impl Iterator<Item = String> {
        let Changes { removed, changed, added, .. } = &self.api;
        let kinds = [("removed", removed), ("changed", changed), ("added", added)];
        kinds.into_iter().filter(|(_, paths)| !paths.is_empty()).map(|(kind, paths)| {
            let shown = paths[..paths.len().min(SHOWN)].join(", ");
            match paths.len().saturating_sub(SHOWN) {
                0 => format!("API {kind}: {shown}"),
                more => format!("API {kind}: {shown} and {more} more"),
            }
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (written, removed) = (self.written.len(), self.removed.len());
        let files = if written == 1 { "file" } else { "files" };
        write!(f, "{written} {files} written, {removed} removed, {} unchanged", self.unchanged)?;
        self.api_lines().try_for_each(|line| write!(f, "\n{line}"))
    }
}
