//! Generated files, and how they differ from a folder.

mod api;
mod summary;
mod transaction;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use express_parser::model::LongForm;

use crate::Error;
use crate::render::NOTICE;
pub use summary::Summary;
use transaction::Transaction;

/// Lists the files of the last run, which alone may be removed by the next.
const LEDGER: &str = ".expressc-files";

const WARNINGS_SHOWN: usize = 5;

/// The files of a generated crate or module, not yet written.
#[derive(Clone, Debug)]
pub struct Generated {
    files: BTreeMap<PathBuf, String>,
    /// The name of the root schema, in lower case.
    pub(crate) schema: String,
    warnings: Vec<String>,
}

impl Generated {
    pub(crate) fn new(form: &LongForm, files: Vec<(PathBuf, String)>) -> Self {
        let schema = form[form.root].name.text.to_ascii_lowercase();
        Self { files: files.into_iter().collect(), schema, warnings: Vec::new() }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<String>) -> Self {
        Self { warnings, ..self }
    }

    /// Each file's path within the output folder, and its text, in order of path.
    pub fn files(&self) -> impl Iterator<Item = (&Path, &str)> {
        self.files.iter().map(|(path, text)| (path.as_path(), text.as_str()))
    }

    /// The warnings about the schemas, each as text with an excerpt.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// As many warnings as a person will read, and a count of the rest.
    pub(crate) fn first_warnings(&self) -> String {
        let (shown, rest) = self.warnings.split_at(self.warnings.len().min(WARNINGS_SHOWN));
        let count = (!rest.is_empty())
            .then(|| format!("warning: and {} more, which `expressc check` shows", rest.len()));
        shown.iter().cloned().chain(count).collect::<Vec<_>>().join("\n\n")
    }

    /// What [`write`](Self::write) would change in `folder`.
    pub fn compare(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        let folder = folder.as_ref();
        let listed = read_ledger(folder)?;
        let has_ledger =
            read(&folder.join(LEDGER))?.is_some_and(|it| same_text(&it, &self.ledger()));
        let mut summary = Summary { lacks_ledger: !has_ledger, ..Summary::default() };
        let mut replaced = Vec::new();
        for (path, text) in self.files() {
            match read(&folder.join(path))? {
                Some(old) if same_text(&old, text) => summary.unchanged += 1,
                Some(old) if !is_generated(&old) && !listed.contains(path) => {
                    return Err(Error::ForeignFile(folder.join(path)));
                }
                old => {
                    summary.written.push(path.to_owned());
                    replaced.extend(old.map(|old| (path, old)));
                }
            }
        }
        for path in listed.iter().filter(|path| !self.files.contains_key(*path)) {
            if let Some(old) = read(&folder.join(path))?.filter(|old| is_generated(old)) {
                summary.removed.push(path.clone());
                replaced.push((path, old));
            }
        }
        summary.foreign = files_below(folder, Path::new("src"));
        summary.foreign.retain(|it| !self.files.contains_key(it) && !summary.removed.contains(it));
        let is_changed = !summary.written.is_empty() || !summary.removed.is_empty();
        if !listed.is_empty() && is_changed {
            let kept =
                self.files().filter(|(path, _)| !summary.written.iter().any(|it| it == path));
            let old = replaced.iter().map(|(path, text)| (*path, text.as_str()));
            summary.api = api::changes(old.chain(kept), self.files());
        }
        Ok(summary)
    }

    /// Brings `folder` up to date.
    ///
    /// Only files that changed are written, and only files of an earlier run are replaced or
    /// removed. After an error the folder is as it was.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        let folder = folder.as_ref();
        let summary = self.compare(folder)?;
        let mut transaction = Transaction::new(folder);
        // First, so that a run that is killed leaves no file that the next does not know.
        if summary.lacks_ledger {
            transaction.write(Path::new(LEDGER), &self.ledger())?;
        }
        for path in &summary.written {
            transaction.write(path, &self.files[path])?;
        }
        transaction.commit(&summary.removed)?;
        Ok(summary)
    }

    fn ledger(&self) -> String {
        let line = |path: &PathBuf| format!("{}\n", path.to_string_lossy().replace('\\', "/"));
        format!("# {NOTICE}\n") + &self.files.keys().map(line).collect::<String>()
    }
}

fn is_generated(text: &str) -> bool {
    text.lines().next().is_some_and(|line| line.contains(NOTICE))
}

/// A checkout on Windows may have changed the line ends.
fn same_text(old: &str, new: &str) -> bool {
    old == new || old.replace("\r\n", "\n") == new.replace("\r\n", "\n")
}

fn read(path: &Path) -> Result<Option<String>, Error> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).into_owned())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(path)(error)),
    }
}

fn read_ledger(folder: &Path) -> Result<BTreeSet<PathBuf>, Error> {
    let text = read(&folder.join(LEDGER))?.unwrap_or_default();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let stays_inside =
        |path: &PathBuf| path.components().all(|c| matches!(c, Component::Normal(_)));
    Ok(lines.map(PathBuf::from).filter(stays_inside).collect())
}

/// The files under `folder/start` that are not hidden, relative to `folder`.
fn files_below(folder: &Path, start: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut open = vec![start.to_owned()];
    while let Some(current) = open.pop() {
        for entry in fs::read_dir(folder.join(&current)).into_iter().flatten().flatten() {
            let path = current.join(entry.file_name());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                open.push(path);
            } else if !entry.file_name().to_string_lossy().starts_with('.') {
                files.push(path);
            }
        }
    }
    files.sort();
    files
}
