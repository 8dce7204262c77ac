//! Where checkers are kept between runs.
//!
//! ```text
//! inputs/HASH     the name of the checker for these schemas and this expressc
//! checkers/HASH   an executable, named after its source
//! sums/HASH       a hash of that executable
//! builds/HASH/    one version of the runtime, and cargo's target folder for it
//! ```
//!
//! Files come into being by rename alone, so a killed run leaves nothing half written.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use xxhash_rust::xxh3::Xxh3;

use crate::status::Failure;
use crate::{folders, output};

/// Build folders are large, and of use only to the expressc that made them.
const BUILD_LIFE: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// The file in a build folder that is locked during a build.
pub(super) const LOCK: &str = "lock";

pub(super) struct Cache {
    root: PathBuf,
}

/// A hash of everything that an entry depends on.
#[derive(Default)]
pub(super) struct Key(Xxh3);

impl Key {
    pub(super) fn add(&mut self, part: impl AsRef<[u8]>) {
        self.0.update(&part.as_ref().len().to_le_bytes());
        self.0.update(part.as_ref());
    }

    pub(super) fn name(&self) -> String {
        format!("{:032x}", self.0.digest128())
    }
}

impl Cache {
    pub(super) fn locate() -> Result<Self, Failure> {
        let root = folders::CACHE.locate().ok_or_else(|| {
            Failure::new("there is no cache folder to keep checkers in; set EXPRESSC_CACHE_DIR")
        })?;
        Ok(Self { root: std::path::absolute(&root).map_err(Failure::at(&root))? })
    }

    pub(super) fn has_checkers(&self) -> bool {
        self.root.join("inputs").is_dir()
    }

    /// The checker that an earlier run built from the same inputs.
    pub(super) fn find(&self, inputs: &Key) -> Option<PathBuf> {
        let name = fs::read_to_string(self.root.join("inputs").join(inputs.name())).ok()?;
        self.sound_checker(&name)
    }

    /// A checker, unless it is missing or is no longer what was built.
    pub(super) fn sound_checker(&self, name: &str) -> Option<PathBuf> {
        let (checker, expected) =
            (self.checker(name), fs::read(self.root.join("sums").join(name)).ok()?);
        (sum(&checker).ok()?.as_bytes() == expected).then_some(checker)
    }

    pub(super) fn remember(&self, inputs: &Key, source: &Key) -> Result<(), Failure> {
        let entry = self.folder("inputs")?.join(inputs.name());
        output::replace_file(&entry, source.name().as_bytes())
    }

    pub(super) fn checker(&self, name: &str) -> PathBuf {
        self.root.join("checkers").join(name).with_extension(env::consts::EXE_EXTENSION)
    }

    /// Moves a new executable into place.
    pub(super) fn install(&self, built: &Path, source: &Key) -> Result<(), Failure> {
        self.folder("checkers")?;
        File::open(built).and_then(|file| file.sync_all()).ok();
        let sum = sum(built).map_err(Failure::at(built))?;
        output::replace_file(&self.folder("sums")?.join(source.name()), sum.as_bytes())?;
        let checker = self.checker(&source.name());
        fs::rename(built, &checker).map_err(Failure::at(&checker))
    }

    /// The folder in which checkers are built against one version of the runtime.
    pub(super) fn build_folder(&self, runtime: &Key) -> Result<PathBuf, Failure> {
        self.remove_old_builds();
        self.folder(Path::new("builds").join(runtime.name()))
    }

    fn folder(&self, name: impl AsRef<Path>) -> Result<PathBuf, Failure> {
        let folder = self.root.join(name);
        fs::create_dir_all(&folder).map_err(|cause| {
            Failure::new(format_args!(
                "cannot create {}: {cause}; set EXPRESSC_CACHE_DIR to a folder that can be written",
                folder.display()
            ))
        })?;
        Ok(folder)
    }

    /// Each build adds an entry to its folder, and so dates it. What cannot be removed now is
    /// tried again next time.
    fn remove_old_builds(&self) {
        for build in fs::read_dir(self.root.join("builds")).into_iter().flatten().flatten() {
            let age = build.metadata().and_then(|it| it.modified()).map(|time| time.elapsed());
            let is_ours = build.path().join(LOCK).is_file();
            if is_ours && matches!(age, Ok(Ok(age)) if age > BUILD_LIFE) {
                _ = fs::remove_dir_all(build.path());
            }
        }
    }
}

/// Of the content, and of the right to run it.
fn sum(executable: &Path) -> std::io::Result<String> {
    let mut key = Key::default();
    key.add(fs::read(executable)?);
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        key.add([u8::from(fs::metadata(executable)?.permissions().mode() & 0o100 != 0)]);
    }
    Ok(key.name())
}
