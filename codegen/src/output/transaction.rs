//! Changes to a folder that happen all together or not at all.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use crate::Error;

/// Writes go to a staging folder; committing only renames. Dropping it undoes what is not committed.
pub(super) struct Transaction<'a> {
    folder: &'a Path,
    staging: PathBuf,
    staged: Vec<&'a Path>,
    undo: Vec<Undo>,
}

enum Undo {
    RemoveFolder(PathBuf),
    RemoveFile(PathBuf),
    Restore { saved: PathBuf, target: PathBuf },
}

impl<'a> Transaction<'a> {
    pub(super) fn new(folder: &'a Path) -> Self {
        static RUNS: AtomicU32 = AtomicU32::new(0);
        let run = RUNS.fetch_add(1, Ordering::Relaxed);
        let staging = folder.join(format!(".expressc-staging-{}-{run}", std::process::id()));
        Self { folder, staging, staged: Vec::new(), undo: Vec::new() }
    }

    pub(super) fn write(&mut self, path: &'a Path, text: &str) -> Result<(), Error> {
        self.create_folder(&self.staging.clone())?;
        fs::write(self.staged_path(self.staged.len()), text)
            .map_err(Error::io(&self.folder.join(path)))?;
        self.staged.push(path);
        Ok(())
    }

    pub(super) fn commit(mut self, removed: &[PathBuf]) -> Result<(), Error> {
        for path in removed {
            let target = self.folder.join(path);
            self.save(&target)?;
            fs::remove_file(&target).map_err(Error::io(&target))?;
        }
        for (position, path) in self.staged.clone().into_iter().enumerate() {
            let target = self.folder.join(path);
            self.create_folder(target.parent().unwrap_or(self.folder))?;
            self.save(&target)?;
            fs::rename(self.staged_path(position), &target).map_err(Error::io(&target))?;
        }
        self.undo.clear();
        let parents = removed.iter().flat_map(|path| path.ancestors().skip(1));
        for parent in parents.filter(|parent| !parent.as_os_str().is_empty()) {
            // Fails, as it should, unless the folder is now empty.
            let _ = fs::remove_dir(self.folder.join(parent));
        }
        Ok(())
    }

    fn staged_path(&self, position: usize) -> PathBuf {
        self.staging.join(format!("new-{position}"))
    }

    /// Keeps what `target` holds, and leaves it in place for whoever is reading it.
    fn save(&mut self, target: &Path) -> Result<(), Error> {
        let target = target.to_owned();
        if !target.exists() {
            self.undo.push(Undo::RemoveFile(target));
            return Ok(());
        }
        self.create_folder(&self.staging.clone())?;
        let saved = self.staging.join(format!("old-{}", self.undo.len()));
        fs::hard_link(&target, &saved)
            .or_else(|_| fs::copy(&target, &saved).map(drop))
            .map_err(Error::io(&target))?;
        self.undo.push(Undo::Restore { saved, target });
        Ok(())
    }

    fn create_folder(&mut self, folder: &Path) -> Result<(), Error> {
        let missing: Vec<_> = folder.ancestors().take_while(|it| !it.exists()).collect();
        self.undo.extend(missing.into_iter().rev().map(|it| Undo::RemoveFolder(it.to_owned())));
        let blamed = if folder == self.staging { self.folder } else { folder };
        fs::create_dir_all(folder).map_err(Error::io(blamed))
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        // The error that led here is the one to report, so these are only tried.
        for step in self.undo.iter().rev() {
            let _ = match step {
                Undo::RemoveFolder(folder) if *folder == self.staging => fs::remove_dir_all(folder),
                Undo::RemoveFolder(folder) => fs::remove_dir(folder),
                Undo::RemoveFile(file) => fs::remove_file(file),
                Undo::Restore { saved, target } => fs::rename(saved, target),
            };
        }
        let _ = fs::remove_dir_all(&self.staging);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_halfway_restores_every_file() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for name in ["changed", "removed", "obstacle"] {
            fs::write(folder.join(name), "old").unwrap();
        }
        let mut transaction = Transaction::new(folder);
        for path in ["changed", "fresh/added", "obstacle/file"] {
            transaction.write(Path::new(path), "new").unwrap();
        }
        assert!(transaction.commit(&["removed".into()]).is_err());

        let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let texts: Vec<_> = entries.map(|path| fs::read_to_string(path).unwrap()).collect();
        assert_eq!(texts, ["old"; 3]);
    }
}
