//! The user's schemas: a folder with one long form in each `NAME.exp`, and a file with its version.

pub(crate) mod catalogue;
pub(crate) mod fetch;
pub(crate) mod identity;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use self::identity::Identity;
use crate::status::Failure;
use crate::{folders, output};

const MARKER: &str = "expressc-library";
const VERSION: &str = "version 1";

pub(crate) struct Library {
    pub(crate) folder: PathBuf,
    /// By name.
    pub(crate) entries: Vec<Entry>,
}

pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) identity: Identity,
}

impl Library {
    pub(crate) fn open() -> Result<Self, Failure> {
        Self::find()?.ok_or_else(|| {
            Failure::new("there is no folder to keep schemas in; set EXPRESSC_SCHEMAS")
        })
    }

    /// `None` if the user has no home. A folder that is not there yet is an empty library.
    pub(crate) fn find() -> Result<Option<Self>, Failure> {
        let Some(folder) = folders::SCHEMAS.locate() else { return Ok(None) };
        let version =
            fs::read_to_string(folder.join(MARKER)).unwrap_or_else(|_| VERSION.to_owned());
        if version.trim() != VERSION {
            return Err(Failure::at(&folder)(
                "this library is of a later expressc; upgrade to read it",
            ));
        }
        let listing = match fs::read_dir(&folder) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Vec::new(),
            listing => listing.and_then(Iterator::collect).map_err(Failure::at(&folder))?,
        };
        let mut entries = Vec::new();
        for path in listing.iter().map(fs::DirEntry::path) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            if name.starts_with('.')
                || path.extension().is_none_or(|it| !it.eq_ignore_ascii_case("exp"))
            {
                continue;
            }
            match Identity::of_schema_file(&path) {
                Some(identity) => entries.push(Entry { name, path, identity }),
                None => output::warning(&format!(
                    "{} holds no schema that can be read",
                    output::shown(&path)
                )),
            }
        }
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Some(Self { folder, entries }))
    }

    /// Stores a long form in place of any of the same schema and edition, and says what it did.
    pub(crate) fn add(
        &mut self,
        origin: &Path,
        identity: Identity,
        text: &[u8],
    ) -> Result<String, Failure> {
        let name = self.name_for(origin, &identity);
        let path = self.folder.join(format!("{name}.exp"));
        fs::create_dir_all(&self.folder).map_err(Failure::at(&self.folder))?;
        output::replace_file(&self.folder.join(MARKER), format!("{VERSION}\n").as_bytes())?;
        output::replace_file(&path, text)?;
        let mut done = format!("added {name}: {identity}");
        for old in self.entries.extract_if(.., |it| it.identity == identity) {
            if !old.name.eq_ignore_ascii_case(&name) {
                fs::remove_file(&old.path).map_err(Failure::at(&old.path))?;
            }
            done += &format!(", in place of the earlier {}", old.name);
        }
        self.entries.push(Entry { name, path, identity });
        Ok(done)
    }

    /// That of the file, unless it says nothing or another schema has it.
    fn name_for(&self, origin: &Path, identity: &Identity) -> String {
        let is_free = |name: &String| {
            let is_plain = name.starts_with(|c: char| c.is_ascii_alphanumeric())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
            let mut others = self.entries.iter().filter(|it| it.identity != *identity);
            is_plain && others.all(|it| !it.name.eq_ignore_ascii_case(name))
        };
        let stem = origin.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let stem = Some(stem).filter(|it| !matches!(&**it, "mim" | "arm" | "mim_lf" | "arm_lf"));
        let edition = identity.edition.map(|it| format!("_e{it}")).unwrap_or_default();
        let own = identity.schema.to_ascii_lowercase() + &edition;
        let numbered = (2..).map(|number| format!("{own}-{number}"));
        stem.into_iter().chain([own.clone()]).chain(numbered).find(is_free).unwrap_or(own)
    }

    /// Removes the entry of a name, or the only one of a schema.
    pub(crate) fn remove(&mut self, name: &str) -> Result<Entry, Failure> {
        let all = |is_meant: &dyn Fn(&Entry) -> bool| -> Vec<_> {
            (0..self.entries.len()).filter(|&it| is_meant(&self.entries[it])).collect()
        };
        let named = Some(all(&|it| it.name.eq_ignore_ascii_case(name))).filter(|it| !it.is_empty());
        let position = match named
            .unwrap_or_else(|| all(&|it| it.identity.schema.eq_ignore_ascii_case(name)))[..]
        {
            [only] => only,
            [] => {
                return Err(Failure::new(format_args!(
                    "the library has no `{name}`; `expressc schemas list` shows what it has"
                )));
            }
            _ => {
                return Err(Failure::new(format_args!(
                    "the library has several editions of `{name}`; name one as `expressc schemas list` does"
                )));
            }
        };
        let entry = self.entries.remove(position);
        fs::remove_file(&entry.path).map_err(Failure::at(&entry.path))?;
        Ok(entry)
    }
}
