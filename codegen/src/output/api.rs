//! How the API of the files in a folder differs from that of their replacements.

use std::path::Path;

use super::Summary;
use crate::api::Api;
pub(super) use crate::api::Changes;

pub(super) fn changes<'a>(
    old: impl Iterator<Item = (&'a Path, &'a str)>,
    new: impl Iterator<Item = (&'a Path, &'a str)>,
) -> Changes {
    api(old).changes_to(&api(new))
}

fn api<'a>(files: impl Iterator<Item = (&'a Path, &'a str)>) -> Api {
    // A file that does not parse was edited by hand, and offered no API.
    let parsed =
        files.filter(|(path, _)| holds_views(path)).flat_map(|(_, text)| syn::parse_file(text));
    parsed.flat_map(|file| file.items).collect()
}

/// Tables and compiled rules change along with the views, and the runtime's source is not ours.
fn holds_views(path: &Path) -> bool {
    let path = path.strip_prefix("src").unwrap_or(path);
    path.extension().is_some_and(|it| it == "rs")
        && !["schema", "rules", "runtime"].iter().any(|folder| path.starts_with(folder))
}

impl Summary {
    /// The Rust items whose users may no longer compile, in order: those that are removed or
    /// changed, and new variants, which a `match` lacks.
    pub fn broken_items(&self) -> Vec<&str> {
        self.api.broken()
    }
}
